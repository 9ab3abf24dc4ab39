"""Walking and rebuilding any part of the model, whatever its class."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass, replace
from functools import cache
from operator import is_
from typing import TypeVar, cast

from mpfoconv.model.expression import Expression
from mpfoconv.model.meta import Meta, Node

# An object of any class of the model.
ModelNode = Node | Expression
T = TypeVar("T", bound=ModelNode)
# Gives the node that is to stand in the place of another. It has to fit the field that holds it.
Rule = Callable[[ModelNode], ModelNode]

# The default of a field that has none.
REQUIRED: object = MISSING


def _content_fields(kind: type) -> dict[str, object]:
    """The fields that count when comparing a model class, each with its default.

    Any other class has none.
    """
    return {f.name: f.default for f in fields(kind) if f.compare} if is_dataclass(kind) else {}


content_fields: Callable[[type], dict[str, object]] = cache(_content_fields)


def descendants(node: object, leaves: tuple[type, ...] = ()) -> Iterator[ModelNode | Meta]:
    """Every model object in `node`, parents first, without looking inside `leaves`."""
    stack = [node]
    while stack:
        node = stack.pop()
        if type(node) is tuple:
            stack += node[::-1]
        elif names := content_fields(type(node)):
            yield cast("ModelNode | Meta", node)
            if type(node) not in leaves:
                stack += [getattr(node, name) for name in reversed(names)]


def transformed(node: T, rule: Rule) -> T:
    """What `rule` gives for `node`, which the caller knows to be of the same kind."""
    return cast("T", rule(node))


def map_children(node: T, rule: Rule) -> T:
    """`node` with `rule` applied to each node directly in it; itself if none changed."""
    changes = {}
    for name in content_fields(type(node)):
        child = getattr(node, name)
        if child is not None and name != "meta" and (new := _mapped(child, rule)) is not child:
            changes[name] = new
    return replace(node, **changes) if changes else node  # type: ignore[arg-type]


def _mapped(child: object, rule: Rule) -> object:
    if type(child) is tuple:
        new = tuple([_mapped(part, rule) for part in child])
        return child if all(map(is_, new, child)) else new
    return rule(cast("ModelNode", child)) if content_fields(type(child)) else child


def checksum(node: object, stand_in: Callable[[object], object] = lambda node: node) -> str:
    """Eight hex digits for the content of `node`, after `stand_in` has replaced each object.

    Stored files hold these, so fields at their default are left out: adding one changes nothing.
    """
    parts: list[str] = []
    _spell(node, stand_in, parts)
    return f"{zlib.crc32(chr(0).join(parts).encode(errors='replace')):08x}"


def _spell(node: object, stand_in: Callable[[object], object], parts: list[str]) -> None:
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
