"""These functions walk and rebuild any node of the model, whatever its class."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass, replace
from functools import cache
from operator import is_
from typing import TypeVar, cast

from mpfoconv.model.expression import Expression
from mpfoconv.model.meta import Meta, Node

# A model node is an object of any class of the model except `Meta`.
ModelNode = Node | Expression
T = TypeVar("T", bound=ModelNode)
# A rule returns the replacement for a node, which has to fit the field that holds the node.
Rule = Callable[[ModelNode], ModelNode]

# `content_fields` gives this as the default of a field that has none.
REQUIRED: object = MISSING

# Most fields hold one of these, in which there is no model object.
_PLAIN = frozenset({type(None), str, int, bool})


def _content_fields(kind: type) -> dict[str, object]:
    """Map each field that counts when comparing a model class to its default.

    Any other class has no such fields.
    """
    return {f.name: f.default for f in fields(kind) if f.compare} if is_dataclass(kind) else {}


# With `@cache` as a decorator, mypy would not accept a class as the argument.
content_fields: Callable[[type], dict[str, object]] = cache(_content_fields)


def descendants(node: object, leaves: tuple[type, ...] = ()) -> Iterator[ModelNode | Meta]:
    """Yield every model object in `node`, parents first.

    An object whose class is in `leaves` is yielded, but its content is not.
    """
    stack = [node]
    while stack:
        node = stack.pop()
        if type(node) in _PLAIN:
            continue
        if type(node) is tuple:
            stack += node[::-1]
        elif names := content_fields(type(node)):
            yield cast("ModelNode | Meta", node)
            if type(node) not in leaves:
                for name in reversed(names):
                    stack.append(getattr(node, name))


def transformed(node: T, rule: Rule) -> T:
    """Apply `rule` to `node`, where the caller knows that the result is of the same kind."""
    return cast("T", rule(node))


def map_children(node: T, rule: Rule) -> T:
    """Apply `rule` to each node directly in `node`, and return `node` itself if none changes."""
    changes = {}
    for name in content_fields(type(node)):
        child = getattr(node, name)
        if type(child) in _PLAIN or type(child) is Meta:
            continue
        if (new := _map_field(child, rule)) is not child:
            changes[name] = new
    return replace(node, **changes) if changes else node  # type: ignore[arg-type]


def _map_field(child: object, rule: Rule) -> object:
    """Apply `rule` to a field's node, or to each node in its tuples. Keep other values."""
    if type(child) is tuple:
        new = tuple([rule(e) if isinstance(e, Node) else _map_field(e, rule) for e in child])
        return child if all(map(is_, new, child)) else new
    return rule(cast("ModelNode", child)) if content_fields(type(child)) else child


def checksum(node: object, stand_in: Callable[[object], object] = lambda node: node) -> str:
    """Return eight hex digits for the content, after `stand_in` has replaced each object.

    Stored files hold these, so fields at their default are left out: adding one changes nothing.
    """
    pieces: list[str] = []
    _serialise(node, stand_in, pieces)
    return f"{zlib.crc32(chr(0).join(pieces).encode(errors='replace')):08x}"


def _serialise(node: object, stand_in: Callable[[object], object], pieces: list[str]) -> None:
    """Append the content of `node` to `pieces`, in the form that `checksum` hashes."""
    if type(node) is not str and _sorted_fields(type(node)):
        node = stand_in(node)
    if type(node) is str:
        pieces.append(node)
    elif defaults := _sorted_fields(type(node)):
        pieces.append(type(node).__name__)
        for name, default in defaults:
            value = getattr(node, name)
            if value is default or (default is not None and value == default):
                continue
            pieces.append(name)
            if type(value) is str:
                pieces.append(value)
            else:
                _serialise(value, stand_in, pieces)
    elif isinstance(node, (tuple, list)):
        pieces.append("(")
        for element in node:
            _serialise(element, stand_in, pieces)
        pieces.append(")")
    else:
        pieces.append(str(node))


_sorted_fields: Callable[[type], list[tuple[str, object]]] = cache(
    lambda kind: sorted(content_fields(kind).items())
)
