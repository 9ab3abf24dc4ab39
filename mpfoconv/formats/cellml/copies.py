"""Copies of imported items, made fit to stand in the importing file."""

import re
from dataclasses import replace
from typing import Any, TypeVar

from mpfoconv.model import Equation, Foreign, Meta, Node, Unit
from mpfoconv.model.names import Names
from mpfoconv.model.tree import descendants, map_children

T = TypeVar("T")
N = TypeVar("N", bound=Node)

_ID = "cmeta:id"
_DECLARED = re.compile(r'(?<=[\s:]id=")[^"]+')
_MENTIONED = re.compile(r'(?:(?<=[\s:]id=")|(?<==["]#)|(?<=\sxref="))[^"]+')


def ids_in(node: object) -> list[str]:
    """The ids of `node` and of everything in it, markup included."""
    found: list[str] = []
    for part in descendants(node):
        if type(part) is Meta:
            found += filter(None, (part.id, dict(part.attributes).get(_ID)))
            found += (name for _, text in part.foreign for name in _DECLARED.findall(text))
        elif type(part) is Foreign:
            found += _DECLARED.findall(part.text)
    return found


def with_free_ids(node: T, taken: Names) -> T:
    """`node` with new ids in place of those `taken`, also where its metadata refers to them."""
    claimed = {name: taken.claim(name) for name in dict.fromkeys(ids_in(node))}
    copy: T = _with_ids(node, {old: new for old, new in claimed.items() if old != new})
    return copy


def _with_ids(node: Any, ids: dict[str, str]) -> Any:
    def text_of(text: str) -> str:
        return _MENTIONED.sub(lambda match: ids.get(match[0], match[0]), text)

    if not ids:
        return node
    if type(node) is Meta:
        return replace(
            node,
            id=node.id and ids.get(node.id, node.id),
            attributes=tuple((k, ids.get(v, v) if k == _ID else v) for k, v in node.attributes),
            foreign=tuple((place, text_of(text)) for place, text in node.foreign),
        )
    if type(node) is Foreign:
        return replace(node, text=text_of(node.text))
    node = map_children(node, lambda child: _with_ids(child, ids))
    return replace(node, meta=_with_ids(node.meta, ids)) if node.meta else node


def with_markup_of(node: N, meta: Meta | None) -> N:
    """`node` with the attributes that its import has. The importer's id replaces its own."""
    if meta is None or not meta.attributes:
        return node
    old, new = dict(node.about.attributes).get(_ID), dict(meta.attributes).get(_ID)
    node = _with_ids(node, {old: new} if old and new else {})
    attributes = dict(node.about.attributes) | dict(meta.attributes)
    return replace(node, meta=replace(node.about, attributes=tuple(attributes.items())))


def at_line(node: Any, line: int) -> Any:
    """Later messages name the importing file, where an item's own line would mislead."""
    if not isinstance(node, Node) or (type(node) is Unit and node.name):
        return node
    inner = node if type(node) is Equation else map_children(node, lambda n: at_line(n, line))
    return replace(inner, line=line)
