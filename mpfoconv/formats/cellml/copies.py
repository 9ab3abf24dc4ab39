"""Adjusts the ids, attributes and lines of imported items to the file that imports them.

Markup is XML that the model keeps without interpreting it: further attributes in a node's `Meta`,
and comments or RDF as text, in `Meta.foreign` or a `Foreign` item.
"""

import re
from dataclasses import replace
from typing import TypeVar

from mpfoconv.model import Equation, Foreign, Meta, Node, Unit
from mpfoconv.model.names import Names
from mpfoconv.model.tree import ModelNode, T, descendants, map_children, transformed

N = TypeVar("N", bound=Node)

_ID = "cmeta:id"
# The first matches the x of id="x" or cmeta:id="x"; the second also that of ="#x" and xref="x".
_DECLARED = re.compile(r'(?<=[\s:]id=")[^"]+')
_MENTIONED = re.compile(r'(?:(?<=[\s:]id=")|(?<==["]#)|(?<=\sxref="))[^"]+')


def ids_in(node: object) -> list[str]:
    """The ids of `node` and of everything in it, markup included."""
    ids: list[str] = []
    for descendant in descendants(node):
        if type(descendant) is Meta:
            ids += filter(None, (descendant.id, dict(descendant.attributes).get(_ID)))
            ids += (name for _, text in descendant.foreign for name in _DECLARED.findall(text))
        elif type(descendant) is Foreign:
            ids += _DECLARED.findall(descendant.text)
    return ids


def with_free_ids(node: T, taken: Names) -> T:
    """Rename the ids in `node` that are already `taken`, also where metadata refers to them."""
    claimed = {name: taken.claim(name) for name in dict.fromkeys(ids_in(node))}
    return _with_ids(node, {old: new for old, new in claimed.items() if old != new})


def _with_ids(root: T, ids: dict[str, str]) -> T:
    """Replace the old `ids` by the new ones throughout `root`."""

    def in_text(text: str) -> str:
        return _MENTIONED.sub(lambda match: ids.get(match[0], match[0]), text)

    def in_meta(meta: Meta) -> Meta:
        attributes = tuple((k, ids.get(v, v) if k == _ID else v) for k, v in meta.attributes)
        foreign = tuple((position, in_text(text)) for position, text in meta.foreign)
        identity = meta.id and ids.get(meta.id, meta.id)
        parts = tuple((name, in_meta(part)) for name, part in meta.parts)
        return replace(meta, id=identity, attributes=attributes, foreign=foreign, parts=parts)

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is Foreign:
            return replace(node, text=in_text(node.text))
        node = map_children(node, visit)
        if type(node) is Equation and node.block:
            node = replace(node, block=in_meta(node.block))
        return replace(node, meta=in_meta(node.meta)) if node.meta else node

    return transformed(root, visit) if ids else root


def with_attributes_of(node: N, meta: Meta | None) -> N:
    """Give a copy the attributes that its import has in `meta`.

    If both have an id, that of the import replaces the copy's, also where metadata refers to it.
    """
    if meta is None or not meta.attributes:
        return node
    old, new = dict(node.about.attributes).get(_ID), dict(meta.attributes).get(_ID)
    node = _with_ids(node, {old: new} if old and new else {})
    attributes = dict(node.about.attributes) | dict(meta.attributes)
    return replace(node, meta=replace(node.about, attributes=tuple(attributes.items())))


def at_line(root: T, line: int) -> T:
    """Give a copy the line of its import, since later messages name the importing file.

    Named units are skipped, since all their uses share one object. Expressions have no lines.
    """

    def visit(node: ModelNode) -> ModelNode:
        if not isinstance(node, Node) or (type(node) is Unit and node.name):
            return node
        return replace(node if type(node) is Equation else map_children(node, visit), line=line)

    return transformed(root, visit)
