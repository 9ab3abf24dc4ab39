"""The groups that state which component encapsulates which."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mpfoconv.model import ComponentRef, Document, Group, Meta, Relationship
from mpfoconv.model.tree import descendants, map_children
from mpfoconv.system.connections import encapsulation

Children = Mapping[str, list[str]]

_ENCAPSULATION = Relationship("encapsulation")


def children_of(parents: Mapping[str, str]) -> dict[str, list[str]]:
    children: dict[str, list[str]] = {}
    for child, parent in parents.items():
        children.setdefault(parent, []).append(child)
    return children


def _tree(name: str, children: Children, metas: Mapping[str, Meta]) -> ComponentRef:
    below = tuple(_tree(child, children, metas) for child in children.get(name, ()))
    return ComponentRef(name, below, meta=metas.get(name))


def _trees(children: Children, metas: Mapping[str, Meta]) -> dict[str, ComponentRef]:
    inner = {child for names in children.values() for child in names}
    return {name: _tree(name, children, metas) for name in children if name not in inner}


def with_children(document: Document, children: Children) -> Document:
    """The document with more encapsulation. CellML wants a parent's children in one place."""
    trees = _trees(children, {})

    def grafted(node: Any) -> Any:
        node = map_children(node, grafted)
        if type(node) is ComponentRef and node.children and node.component in trees:
            return replace(node, children=node.children + trees.pop(node.component).children)
        return node

    items = [grafted(i) if type(i) is Group and i.encapsulates else i for i in document.items]
    items += [Group((_ENCAPSULATION, *trees.values()))] if trees else []
    return replace(document, items=tuple(items))


def with_one_encapsulation(document: Document) -> Document:
    """One group, in the place of the first that encapsulates, and none of any other kind."""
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
