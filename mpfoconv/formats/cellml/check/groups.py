"""Checks groups and their hierarchies (section 6.4 of CellML 1.0).

A group arranges components in a tree, for each relationship that it names: encapsulation,
containment, or one of the user's own, whose attribute is in another namespace. All groups of one
kind form one hierarchy.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from mpfoconv.formats.cellml.check.findings import Findings, cycles
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.scope import cycle_error


class Kind(NamedTuple):
    """What identifies a hierarchy. `namespace` is "" for the relationships that CellML defines."""

    namespace: str
    relationship: str
    name: str | None


_ENCAPSULATION = Kind("", "encapsulation", None)


@dataclass(slots=True)
class _Hierarchy:
    """The tree that the groups of one kind describe.

    `children` maps a component to its children, each with the <component_ref> that lists it.
    `parents` maps a component to its parent.
    """

    children: dict[str, list[tuple[str, Element]]] = field(default_factory=dict)
    parents: dict[str, str] = field(default_factory=dict)


def check_groups(components: Collection[str], findings: Findings) -> dict[str, str]:
    """Check every group, and give the parent of each encapsulated component."""
    hierarchies = {_ENCAPSULATION: _Hierarchy()}
    for group in findings.children(findings.root, "group"):
        references = list(group.iter(findings.tag("component_ref")))
        for reference in references:
            name = reference.get("component")
            findings.check_component(reference, "6.4.3.3", name, components)
        for kind in _check_relationships(group, findings):
            hierarchy = hierarchies.setdefault(kind, _Hierarchy())
            if kind != _ENCAPSULATION:
                # Outside encapsulation, a component may have another parent in each group.
                hierarchy.parents.clear()
            for reference in references:
                _add_children(reference, kind, hierarchy, findings)
    for hierarchy in hierarchies.values():
        for names, reference in cycles(hierarchy.children):
            # Only the wording is borrowed, so that all cycles are described alike.
            message = cycle_error(names, 0).diagnostic.message.replace("definitions", "components")
            findings.error("bad-hierarchy", reference, "6.4.3.2", message, "break the cycle")
    return hierarchies[_ENCAPSULATION].parents


def _check_relationships(group: Element, findings: Findings) -> list[Kind]:
    """Check a group's relationships, and give the kinds of hierarchy that it belongs to.

    A model has only one encapsulation, so one that is wrongly given a name counts as that one.
    """
    kinds: dict[Kind, None] = {}
    for element in findings.children(group, "relationship_ref"):
        name = element.get("name")
        attributes = [(*xml.split(key), value) for key, value in element.items()]
        found = [Kind(ns, value, name) for ns, key, value in attributes if key == "relationship"]
        if not found:
            message = "<relationship_ref> has no 'relationship' attribute"
            findings.error("bad-structure", element, "6.4.2.1", message)
        if name is not None and element.get("relationship") == "encapsulation":
            message = f"an encapsulation has the name '{name}'"
            findings.error("bad-hierarchy", element, "6.4.2.4", message, "remove the name")
        for kind in found:
            if kind in kinds:
                message = f"the group already has the relationship '{kind.relationship}'"
                remedy = "remove one of the two"
                findings.error("bad-hierarchy", element, "6.4.2.5", message, remedy)
            kinds[kind] = None
    merged = (_ENCAPSULATION if k._replace(name=None) == _ENCAPSULATION else k for k in kinds)
    return list(dict.fromkeys(merged))


def _add_children(
    reference: Element, kind: Kind, hierarchy: _Hierarchy, findings: Findings
) -> None:
    """Add the children of a <component_ref> to a hierarchy, and report any conflict.

    A reference at the top of a group needs children, unless the relationship is the user's own.
    """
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
        if (child_name := child.get("component")) is None:
            continue
        if child_name in hierarchy.parents:
            earlier = hierarchy.parents[child_name]
            message = f"'{child_name}' is already a child of '{earlier}' in the {relationship}"
            findings.error("bad-hierarchy", child, "6.4.3.2", message)
        hierarchy.parents.setdefault(child_name, name)
        listed.append((child_name, child))
