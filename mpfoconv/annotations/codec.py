"""Converts model objects to and from JSON: `{"Class": [required fields], "optional": ...}`.

For example, the name x is `{"Name": ["x"]}`, and a unit that is only a name is `{"unit": "mV"}`. A
*pointer* is data that refers to a part of the written file instead of copying it (see `changes`).
"""

from collections.abc import Callable
from functools import cache
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from mpfoconv import model
from mpfoconv.annotations.comments import Json
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import (
    Apply,
    Array,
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


def encode(node: object, pointer: Callable[[object], Json] | None = None) -> Json:
    """The data for `node`. Where `pointer` gives data for an object, that stands in its place."""
    if type(node) is tuple:
        return [encode(part, pointer) for part in node]
    fields = content_fields(type(node))
    if not fields:
        return node
    if pointer and (special := pointer(node)) is not None:
        return special
    if type(node) is Unit:
        typed = node.spelling or node.variant
        if node.name and not (node.meta or node.written or typed or node.factors[0].meta):
            return {"unit": node.name}
        # What is inside a unit has no counterpart to point at.
        pointer = None
    required: list[Json] = []
    data = {type(node).__name__: required}
    for name, default in fields.items():
        value = getattr(node, name)
        if default is REQUIRED:
            # Most fields are names, and sparing them the call makes encoding a fifth faster.
            required.append(value if type(value) is str else encode(value, pointer))
        elif value is not default and value != default:
            data[name] = encode(value, pointer)
    # A unit's variant does not count in comparisons, but has to come back.
    if type(node) is Unit and node.variant:
        return {**data, "variant": node.variant}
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
    if data.keys() == {"unit"} and type(data["unit"]) is str:
        return Unit.named(check_text(data["unit"]))
    name = next(iter(data), "")
    if name not in _CLASSES or type(data[name]) is not list:
        raise DamagedError(f"'{name}' is no part of the model")
    kind = _CLASSES[name]
    required = [field for field, default in content_fields(kind).items() if default is REQUIRED]
    if len(required) != len(data[name]):
        raise DamagedError(f"a {name} has {len(required)} parts")
    values = dict(zip(required, data[name], strict=True)) | data
    del values[name]
    values = {field: decode(value, follow) for field, value in values.items()}
    for field, value in values.items():
        check_field(kind, field, value)
    return validated(kind(**values))


@cache
def _field_types(kind: type) -> dict[str, object]:
    return get_type_hints(kind, localns=vars(model))


def check_field(kind: type, field: str, value: object) -> None:
    """Raise `DamagedError` unless the class `kind` has this field and `value` has its type."""
    is_stored = field in content_fields(kind) or (kind, field) == (Unit, "variant")
    if not is_stored or not _conforms(value, _field_types(kind)[field]):
        raise DamagedError(f"'{field}' of a {kind.__name__} is not valid")


def _conforms(value: object, hint: object) -> bool:
    """Whether `value` has exactly the type that `hint` declares."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return type(value) in arguments or any(_conforms(value, part) for part in arguments)
    if origin is not tuple:
        return type(value) is hint
    if type(value) is not tuple:
        return False
    wanted = arguments[:1] * len(value) if arguments[-1] is ... else arguments
    return len(wanted) == len(value) and all(map(_conforms, value, wanted))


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
