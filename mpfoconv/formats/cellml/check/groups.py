"""Checks groups and their hierarchies (section 6.4 of CellML 1.0)."""

from collections.abc import Collection
from dataclasses import dataclass, field

from mpfoconv.formats.cellml.check.findings import Findings, cycles
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.scope import cycle_error

# A kind of hierarchy is identified by the namespace, the value and the name of its relationship.
Kind = tuple[str, str, str | None]

_ENCAPSULATION: Kind = ("", "encapsulation", None)


@dataclass(slots=True)
class _Hierarchy:
    """Has each component's children, with the elements that list them, and each one's parent."""

    children: dict[str, list[tuple[str, Element]]] = field(default_factory=dict)
    parents: dict[str, str] = field(default_factory=dict)


def check_groups(components: Collection[str], findings: Findings) -> dict[str, str]:
    """Check every group, and give the parent of each encapsulated component."""
    hierarchies = {_ENCAPSULATION: _Hierarchy()}
    for group in findings.children(findings.root, "group"):
        references = list(group.iter(findings.tag("component_ref")))
        for reference in references:
            name = reference.get("component")
            findings.resolves_component(reference, "6.4.3.3", name, components)
        for kind in _kinds(group, findings):
            hierarchy = hierarchies.setdefault(kind, _Hierarchy())
            if kind != _ENCAPSULATION:
                # Groups may overlap, as when a channel lies in two compartments.
                hierarchy.parents.clear()
            for reference in references:
                _add_children(reference, kind, hierarchy, findings)
    for hierarchy in hierarchies.values():
        for names, reference in cycles(hierarchy.children):
            message = cycle_error(names, 0).diagnostic.message.replace("definitions", "components")
            findings.error("bad-hierarchy", reference, "6.4.3.2", message, "break the cycle")
    return hierarchies[_ENCAPSULATION].parents


def _kinds(group: Element, findings: Findings) -> list[Kind]:
    """Check a group's relationships, and give the kinds of hierarchy that it belongs to."""
    kinds: dict[Kind, None] = {}
    for element in findings.children(group, "relationship_ref"):
        name = element.get("name")
        given = [(*xml.split(key), value) for key, value in element.items()]
        found = [(space, value, name) for space, key, value in given if key == "relationship"]
        if not found:
            message = "<relationship_ref> has no 'relationship' attribute"
            findings.error("bad-structure", element, "6.4.2.1", message)
        if name is not None and element.get("relationship") == "encapsulation":
            message = f"an encapsulation has the name '{name}'"
            findings.error("bad-hierarchy", element, "6.4.2.4", message, "remove the name")
        for kind in found:
            if kind in kinds:
                message = f"the group already has the relationship '{kind[1]}'"
                remedy = "remove one of the two"
                findings.error("bad-hierarchy", element, "6.4.2.5", message, remedy)
            kinds[kind] = None
    return list(dict.fromkeys(_ENCAPSULATION if k[:2] == _ENCAPSULATION[:2] else k for k in kinds))


def _add_children(
    reference: Element, kind: Kind, hierarchy: _Hierarchy, findings: Findings
) -> None:
    """Add the children of a <component_ref> to a hierarchy, and report any conflict."""
    name, children = reference.get("component"), findings.children(reference, "component_ref")
    if name is None:
        return
    namespace, relationship, _ = kind
    if not children:
        is_top = getattr(reference.getparent(), "tag", "") == findings.tag("group")
        if is_top and not namespace:
            message = f"'{name}' is at the top of the {relationship} but has no children"
            remedy = "give it a <component_ref>, or remove it"
            findings.error("bad-hierarchy", reference, "6.4.3.2", message, remedy)
        return
    if name in hierarchy.children:
        message = f"the children of '{name}' in the {relationship} are listed in two places"
        findings.error("bad-hierarchy", reference, "6.4.3.2", message)
    listed = hierarchy.children.setdefault(name, [])
    for child in children:
        if (inner := child.get("component")) is None:
            continue
        if inner in hierarchy.parents:
            earlier = hierarchy.parents[inner]
            message = f"'{inner}' is already a child of '{earlier}' in the {relationship}"
            findings.error("bad-hierarchy", child, "6.4.3.2", message)
        hierarchy.parents.setdefault(inner, name)
        listed.append((inner, child))
