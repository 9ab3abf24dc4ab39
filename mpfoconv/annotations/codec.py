"""Converts model objects to and from JSON: `{"Class": [required fields], "optional": ...}`.

For example, the name x is `{"Name": ["x"]}`, and a unit that is only a name is `{"unit": "mV"}`. A
*pointer* is data that refers to a part of the written file instead of copying it (see `changes`).
"""

from collections.abc import Callable
from functools import cache
from operator import call
from types import UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin, get_type_hints

from mpfoconv import model
from mpfoconv.annotations.comments import Json
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import (
    Apply,
    Array,
    Connection,
    Dimension,
    Factor,
    Foreign,
    Member,
    Meta,
    Number,
    Ref,
    Sparse,
    Unit,
)
from mpfoconv.model.catalogue import is_prefix
from mpfoconv.model.tree import REQUIRED, T, content_fields
from mpfoconv.model.types import ROLES
from mpfoconv.model.unit import SI_BASES
from mpfoconv.model.values import KINDS
from mpfoconv.syntax.xml import check_fragment, check_meta, check_text, is_name

_CLASSES = {
    name: kind
    for name in model.__all__
    if isinstance(kind := getattr(model, name), type)
    and name not in ("Document", "Expansion", "Node", "Scale")
}


class DamagedError(Exception):
    """The data is not what an annotation holds."""


class _Layout(NamedTuple):
    """The stored fields of a class: the `required` names, and the `optional` ones' defaults."""

    name: str
    required: tuple[str, ...]
    optional: tuple[tuple[str, object], ...]


def _layout(kind: type) -> _Layout:
    fields = content_fields(kind).items()
    required = tuple(name for name, default in fields if default is REQUIRED)
    return _Layout(kind.__name__, required, tuple(f for f in fields if f[0] not in required))


_LAYOUTS = {kind: _layout(kind) for kind in _CLASSES.values()}


def encode(node: object, pointer: Callable[[object], Json] | None = None) -> Json:
    """The data for `node`. Where `pointer` gives data for an object, that stands in its place."""
    if type(node) is tuple:
        return [part if type(part) is str else encode(part, pointer) for part in node]
    # Connections are most of what a model's annotations hold.
    if type(node) is Connection and node.meta is None and not node.position:
        pairs = [
            encode(pair) if pair.meta else {"Pair": [pair.first, pair.second]}
            for pair in (node.components, *node.variables)
        ]
        return {"Connection": [pairs[0], pairs[1:]]}
    layout = _LAYOUTS.get(type(node))
    if layout is None:
        return node
    if pointer and (special := pointer(node)) is not None:
        return special
    if type(node) is Unit:
        typed = node.spelling or node.variant
        if (name := node.name) and not (node.meta or node.written or typed or node.factors[0].meta):
            return {"unit": name}
        # What is inside a unit has no counterpart to point at.
        pointer = None
    required: list[Json] = []
    data: dict[str, Json] = {layout.name: required}
    # Most fields are text, and sparing them the call makes encoding a fifth faster.
    for name in layout.required:
        value = getattr(node, name)
        required.append(value if type(value) is str else encode(value, pointer))
    for name, default in layout.optional:
        value = getattr(node, name)
        if value is not default and (default is None or value != default):
            data[name] = value if type(value) is str else encode(value, pointer)
    # A unit's variant does not count in comparisons, but has to come back.
    if type(node) is Unit and node.variant:
        data["variant"] = node.variant
    return data


def decode(data: Json, follow: Callable[[Json], object] = lambda data: None) -> Any:
    """The inverse of `encode`, checking every field. `follow` gives the target of a pointer."""
    if type(data) is list:
        return tuple([decode(part, follow) for part in data])
    if type(data) is str:
        return check_text(data)
    if type(data) is not dict:
        return data
    if (special := follow(data)) is not None:
        return special
    if len(data) == 1 and type(data.get("unit")) is str:
        return Unit.named(check_text(data["unit"]))
    name = next(iter(data), "")
    if name not in _CLASSES or type(data[name]) is not list:
        raise DamagedError(f"'{name}' is no part of the model")
    kind = _CLASSES[name]
    required, given = _LAYOUTS[kind].required, data[name]
    if len(required) != len(given):
        raise DamagedError(f"a {name} has {len(required)} parts")
    values = dict(zip(required, given, strict=True)) | data
    del values[name]
    for field, value in values.items():
        values[field] = check_text(value) if type(value) is str else decode(value, follow)
        check_field(kind, field, values[field])
    return validated(kind(**values))


def _field_tests_of(kind: type) -> dict[str, Callable[[object], bool]]:
    """For each stored field of a class, a test of whether a value has its type."""
    hints = get_type_hints(kind, localns=vars(model))
    stored = [*content_fields(kind), *(["variant"] if kind is Unit else [])]
    return {field: _type_test(hints[field]) for field in stored}


_field_tests: Callable[[type], dict[str, Callable[[object], bool]]] = cache(_field_tests_of)


def check_field(kind: type, field: str, value: object) -> None:
    """Raise `DamagedError` unless the class `kind` has this field and `value` has its type."""
    conforms = _field_tests(kind).get(field)
    if conforms is None or not conforms(value):
        raise DamagedError(f"'{field}' of a {kind.__name__} is not valid")


def _type_test(hint: object) -> Callable[[object], bool]:
    """Return a test of whether a value has exactly the type that `hint` declares."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin not in (Union, UnionType, tuple):
        return lambda value: type(value) is hint
    tests = [_type_test(part) for part in arguments]
    if origin is not tuple:
        return lambda value: type(value) in arguments or any(test(value) for test in tests)
    if arguments[-1] is ...:
        return lambda value: type(value) is tuple and all(map(tests[0], value))
    return lambda value: (
        type(value) is tuple and len(value) == len(tests) and all(map(call, tests, value))
    )


# What each class promises beyond the types of its fields.
_INVARIANTS: dict[type, Callable[..., object]] = {
    Number: lambda number: Number.parse(number.text).text == number.text,
    Meta: check_meta,
    Foreign: lambda foreign: check_fragment(foreign.text),
    Factor: lambda factor: is_prefix(factor.prefix),
    Apply: lambda node: is_name(node.operator),
    Array: lambda array: (
        array.elements and (not array.row_lengths or sum(array.row_lengths) == len(array.elements))
    ),
    Sparse: lambda sparse: len(sparse.shape) in (1, 2) and min(sparse.shape) > 0,
    Ref: lambda reference: reference.kind in KINDS or reference.kind == "Number",
    Dimension: lambda dimension: all(base in SI_BASES for base, _ in dimension.exponents),
    Member: lambda member: member.role in ROLES,
}


def validated(node: T) -> T:
    """Return `node` if it keeps the invariants of its class, and raise `DamagedError` if not."""
    try:
        if _INVARIANTS.get(type(node), bool)(node):
            return node
    except ConversionError as error:
        raise DamagedError(error.diagnostic.message) from None
    raise DamagedError(f"a {type(node).__name__} is not valid")
