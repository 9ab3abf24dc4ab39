"""Walking and rebuilding any part of the model, whatever its class."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass, replace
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

    def visit(child: Any) -> Any:
        if type(child) is tuple:
            new = tuple([visit(part) for part in child])
            return child if all(a is b for a, b in zip(new, child, strict=True)) else new
        return change(child) if content_fields(type(child)) else child

    changes = {}
    for name in content_fields(type(node)):
        child = getattr(node, name)
        if child is not None and name != "meta" and (new := visit(child)) is not child:
            changes[name] = new
    return replace(node, **changes) if changes else node  # type: ignore[type-var]


def checksum(node: object, stand_in: Callable[[Any], Any] = lambda node: node) -> str:
    """Eight hex digits for the content of `node`, after `stand_in` has replaced each object.

    Stored files hold these, so fields at their default are left out: adding one changes nothing.
    """
    parts: list[str] = []

    def visit(child: Any) -> None:
        if content_fields(type(child)):
            child = stand_in(child)
        if isinstance(child, tuple | list):
            parts.append("(")
            for part in child:
                visit(part)
            parts.append(")")
        elif names := content_fields(type(child)):
            parts.append(type(child).__name__)
            for name in sorted(names):
                if (value := getattr(child, name)) != names[name]:
                    parts.append(name)
                    visit(value)
        else:
            parts.append(str(child))

    visit(node)
    return f"{zlib.crc32(chr(0).join(parts).encode(errors='replace')):08x}"
