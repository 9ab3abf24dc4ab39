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


def subtree(name: str, children: Children) -> list[str]:
    """A component, followed by all those that it encapsulates at any depth."""
    members = [name]
    for member in members:
        members += children.get(member, ())
    return members


def _tree(name: str, children: Children, metas: Mapping[str, Meta]) -> ComponentRef:
    below = tuple(_tree(child, children, metas) for child in children.get(name, ()))
    return ComponentRef(name, below, meta=metas.get(name))


def _trees(children: Children, metas: Mapping[str, Meta]) -> dict[str, ComponentRef]:
    """The tree of references under each component that has children but no parent."""
    inner = {child for names in children.values() for child in names}
    return {name: _tree(name, children, metas) for name in children if name not in inner}


def with_children(document: Document, children: Children) -> Document:
    """Add encapsulation to a document.

    CellML wants a parent's children listed in one place, so they join any list that it has.
    """
    trees = _trees(children, {})

    def grafted(node: ModelNode) -> ModelNode:
        node = map_children(node, grafted)
        if type(node) is ComponentRef and node.children and node.component in trees:
            return replace(node, children=node.children + trees.pop(node.component).children)
        return node

    items = [
        map_children(item, grafted) if type(item) is Group and item.encapsulates else item
        for item in document.items
    ]
    items += [Group((_ENCAPSULATION, *trees.values()))] if trees else []
    return replace(document, items=tuple(items))


def with_one_encapsulation(document: Document) -> Document:
    """Merge the encapsulation groups into the first of them, and drop all other groups."""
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
