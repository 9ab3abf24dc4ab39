"""Walking and rebuilding any part of the model, whatever its class."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass, replace
from operator import is_
from typing import Any, TypeVar

T = TypeVar("T")

REQUIRED: Any = MISSING


_FIELDS: dict[type, dict[str, Any]] = {}


def content_fields(kind: type) -> dict[str, Any]:
    """The fields that count when comparing a model class, each with its default."""
    try:
        return _FIELDS[kind]
    except KeyError:
        found = fields(kind) if is_dataclass(kind) else ()
        return _FIELDS.setdefault(kind, {f.name: f.default for f in found if f.compare})


def descendants(node: object, leaves: tuple[type, ...] = ()) -> Iterator[Any]:
    """Every model object in `node`, parents first, without looking inside `leaves`."""
    stack = [node]
    while stack:
        node = stack.pop()
        if type(node) is tuple:
            stack += node[::-1]
        elif names := content_fields(type(node)):
            yield node
            if type(node) not in leaves:
                stack += [getattr(node, name) for name in reversed(names)]


def map_children(node: T, change: Callable[[Any], Any]) -> T:
    """`node` with `change` applied to each model object directly in it; itself if none changed."""
    changes = {}
    for name in content_fields(type(node)):
        child = getattr(node, name)
        if child is not None and name != "meta" and (new := _mapped(child, change)) is not child:
            changes[name] = new
    return replace(node, **changes) if changes else node  # type: ignore[type-var]


def _mapped(child: Any, change: Callable[[Any], Any]) -> Any:
    if type(child) is tuple:
        new = tuple([_mapped(part, change) for part in child])
        return child if all(map(is_, new, child)) else new
    return change(child) if content_fields(type(child)) else child


def checksum(node: object, stand_in: Callable[[Any], Any] = lambda node: node) -> str:
    """Eight hex digits for the content of `node`, after `stand_in` has replaced each object.

    Stored files hold these, so fields at their default are left out: adding one changes nothing.
    """
    parts: list[str] = []
    _spell(node, stand_in, parts)
    return f"{zlib.crc32(chr(0).join(parts).encode(errors='replace')):08x}"


def _spell(node: Any, stand_in: Callable[[Any], Any], parts: list[str]) -> None:
    if type(node) is not str and content_fields(type(node)):
        node = stand_in(node)
    if type(node) is str:
        parts.append(node)
    elif isinstance(node, (tuple, list)):
        parts.append("(")
        for part in node:
            _spell(part, stand_in, parts)
        parts.append(")")
    elif names := content_fields(type(node)):
        parts.append(type(node).__name__)
        for name in sorted(names):
            if (value := getattr(node, name)) != names[name]:
                parts.append(name)
                _spell(value, stand_in, parts)
    else:
        parts.append(str(node))
