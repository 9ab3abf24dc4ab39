"""Builds the groups that state which component encapsulates which."""

from collections.abc import Mapping
from dataclasses import replace

from mpfoconv.model import ComponentRef, Document, Group, Meta, Relationship
from mpfoconv.model.tree import ModelNode, descendants, map_children
from mpfoconv.system.connections import encapsulation

Children = Mapping[str, list[str]]

_ENCAPSULATION = Relationship("encapsulation")


def children_of(parents: Mapping[str, str]) -> dict[str, list[str]]:
    """Invert a map from each component to its parent."""
    children: dict[str, list[str]] = {}
    for child, parent in parents.items():
        children.setdefault(parent, []).append(child)
    return children


def with_descendants(name: str, children: Children) -> list[str]:
    """List a component, followed by all those that it encapsulates at any depth."""
    members = [name]
    for member in members:  # also visits the members that it appends
        members += children.get(member, ())
    return members


def _tree(name: str, children: Children, metas: Mapping[str, Meta]) -> ComponentRef:
    """Build the nested references from `name` down, each with its metadata from `metas`."""
    below = tuple(_tree(child, children, metas) for child in children.get(name, ()))
    return ComponentRef(name, below, meta=metas.get(name))


def _trees(children: Children, metas: Mapping[str, Meta]) -> dict[str, ComponentRef]:
    """The tree of references under each component that has children but no parent."""
    encapsulated = {child for names in children.values() for child in names}
    return {name: _tree(name, children, metas) for name in children if name not in encapsulated}


def with_encapsulated(document: Document, children: Children) -> Document:
    """Make each component in `children` encapsulate the components that are listed for it.

    CellML wants a parent's children listed in one place. So if a group already lists children of a
    topmost parent, the new ones are appended there. The remaining trees form one new group.
    """
    unplaced = _trees(children, {})

    def with_new_children(node: ModelNode) -> ModelNode:
        node = map_children(node, with_new_children)
        if type(node) is ComponentRef and node.children and node.component in unplaced:
            placed = unplaced.pop(node.component)
            return replace(node, children=node.children + placed.children)
        return node

    items = [
        map_children(item, with_new_children) if type(item) is Group and item.encapsulates else item
        for item in document.items
    ]
    items += [Group((_ENCAPSULATION, *unplaced.values()))] if unplaced else []
    return replace(document, items=tuple(items))


def with_one_encapsulation(document: Document) -> Document:
    """Merge the encapsulation groups into the first of them, and drop all other groups.

    A link between a parent and a child is also dropped if either is not a component of the
    document.
    """
    known = {component.name for component in document.components}
    parents = {c: p for c, p in encapsulation(document).items() if c in known and p in known}
    groups = tuple(group for group in document.all(Group) if group.encapsulates)
    members = [node for node in descendants(groups) if type(node) is ComponentRef]
    trees = _trees(children_of(parents), {m.component: m.meta for m in members if m.meta})
    items = (
        replace(item, items=(_ENCAPSULATION, *trees.values())) if type(item) is Group else item
        for item in document.items
        if type(item) is not Group or (trees and item is groups[0])
    )
    return replace(document, items=tuple(items))
