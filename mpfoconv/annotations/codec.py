"""Model objects as JSON data: `{"Class": [required fields], "optional field": ...}`."""

import re
from collections.abc import Callable
from functools import cache
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from mpfoconv import model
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
    Pair,
    Ref,
    Sparse,
    Unit,
)
from mpfoconv.model.catalogue import is_prefix
from mpfoconv.model.tree import REQUIRED, content_fields
from mpfoconv.model.types import ROLES
from mpfoconv.model.unit import SI_BASES
from mpfoconv.model.values import KINDS
from mpfoconv.syntax.xml import check_fragment, check_meta, check_text

_CLASSES = {
    name: kind
    for name in model.__all__
    if isinstance(kind := getattr(model, name), type)
    and name not in ("Document", "Expansion", "Node", "Scale")
}

Hook = Callable[[Any], Any]


class DamagedError(Exception):
    """The data is not what an annotation holds."""


def encode(node: Any, hook: Hook = lambda node: None) -> Any:
    """`hook` may give the data for an object; None leaves it to the general form."""
    kind = type(node)
    if kind is str:
        return node
    if kind is tuple:
        return [encode(part, hook) for part in node]
    if kind is Pair and node.meta is None:
        return {"Pair": [node.first, node.second]}
    fields = content_fields(kind)
    if not fields:
        return node
    if (special := hook(node)) is not None:
        return special
    if kind is Unit and node.meta is None and node.written is None and node.name:
        return {"unit": node.name} if node.factors[0].meta is None else _general(node, hook)
    return _general(node, hook)


def _general(node: Any, hook: Hook) -> dict[str, Any]:
    required: list[Any] = []
    data = {type(node).__name__: required}
    # What is inside a unit has no counterpart to point at.
    hook = (lambda node: None) if type(node) is Unit else hook
    for name, default in content_fields(type(node)).items():
        value = getattr(node, name)
        if default is REQUIRED:
            required.append(value if type(value) is str else encode(value, hook))
        elif value != default:
            data[name] = encode(value, hook)
    return data


def decode(data: Any, hook: Hook = lambda data: None) -> Any:
    """The inverse of `encode`, checking every field. `hook` may give the object for a mapping."""
    if type(data) is list:
        return tuple([decode(part, hook) for part in data])
    if type(data) is str:
        return check_text(data)
    if type(data) is not dict:
        return data
    if (special := hook(data)) is not None:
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
    values = {field: decode(value, hook) for field, value in values.items()}
    for field, value in values.items():
        check_field(kind, field, value)
    return checked(kind(**values))


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, localns=vars(model))


def check_field(kind: type, field: str, value: Any) -> None:
    if field not in content_fields(kind) or not _conforms(value, _hints(kind)[field]):
        raise DamagedError(f"'{field}' of a {kind.__name__} is not valid")


def _conforms(value: Any, hint: Any) -> bool:
    origin, parts = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return type(value) in parts or any(_conforms(value, part) for part in parts)
    if origin is not tuple:
        return type(value) is hint
    if type(value) is not tuple:
        return False
    wanted = parts[:1] * len(value) if parts[-1] is ... else parts
    return len(wanted) == len(value) and all(map(_conforms, value, wanted))


_SOUND: dict[type, Callable[[Any], object]] = {
    Number: lambda number: Number.parse(number.text).text == number.text,
    Meta: check_meta,
    Foreign: lambda foreign: check_fragment(foreign.text),
    Factor: lambda factor: is_prefix(factor.prefix),
    Apply: lambda node: re.fullmatch(r"[A-Za-z][\w-]*", node.operator),
    Array: lambda array: (
        array.elements and (not array.row_lengths or sum(array.row_lengths) == len(array.elements))
    ),
    Sparse: lambda sparse: len(sparse.shape) in (1, 2) and min(sparse.shape) > 0,
    Ref: lambda reference: reference.kind in KINDS or reference.kind == "Number",
    Dimension: lambda dimension: all(base in SI_BASES for base, _ in dimension.exponents),
    Member: lambda member: member.role in ROLES,
}


def checked(node: Any) -> Any:
    """`node`, if it holds to what its class promises beyond the types of its fields."""
    try:
        if _SOUND.get(type(node), bool)(node):
            return node
    except ConversionError as error:
        raise DamagedError(error.diagnostic.message) from None
    raise DamagedError(f"a {type(node).__name__} is not valid")
