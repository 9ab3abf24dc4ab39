"""Values: MPFO's primitives, as a few classes whose combinations give its element names."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from math import prod
from typing import Any

from mpfoconv.model.expression import Expression
from mpfoconv.model.meta import Node
from mpfoconv.model.number import Number
from mpfoconv.model.record import record
from mpfoconv.model.unit import Unit


@record
class Text(Node):
    text: str


@record
class Complex(Node):
    real: Number
    imaginary: Number


@record
class Ref(Node):
    """Stands for the value whose id is `target`; `kind` is that value's kind."""

    kind: str
    target: str


@record
class Tolerance(Node):
    """Magnitudes of deviation below and above a nominal value; a relative one is a fraction."""

    lower: Value
    upper: Value
    lower_relative: bool = False
    upper_relative: bool = False

    def sides(self) -> tuple[tuple[int, Value, bool], tuple[int, Value, bool]]:
        """For the lower and the upper side: its sign, its bound, and whether that is relative."""
        return (-1, self.lower, self.lower_relative), (1, self.upper, self.upper_relative)


@record
class Quantity(Node):
    """A number, or an array of numbers, with a unit, a tolerance or both.

    Beside an array, the unit and the tolerance are each one value or an array of equal shape.
    """

    magnitude: Value
    unit: Value | None = None
    tolerance: Value | None = None


@record
class Interval(Node):
    lower: Value
    upper: Value
    lower_closed: bool = True
    upper_closed: bool = True


@record
class Array(Node):
    """A vector, or with `row_lengths` a matrix whose `elements` run row by row."""

    elements: tuple[Value, ...]
    row_lengths: tuple[int, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        rows = self.row_lengths
        return (len(rows), max(rows)) if rows else (len(self.elements),)

    def cells(self) -> Iterator[tuple[tuple[int, ...], Value]]:
        """Each element with its index, counted from 1."""
        indices: Iterator[tuple[int, ...]]
        if self.row_lengths:
            rows = enumerate(self.row_lengths, 1)
            indices = ((row, column + 1) for row, length in rows for column in range(length))
        else:
            indices = ((index + 1,) for index in range(len(self.elements)))
        return zip(indices, self.elements, strict=False)


@record
class Sparse(Node):
    """A vector or matrix that is `default` everywhere but at the indices of `entries`."""

    shape: tuple[int, ...]
    default: Value
    entries: tuple[tuple[tuple[int, ...], Value], ...] = ()

    @property
    def size(self) -> int:
        return prod(self.shape)

    def cells(self) -> Iterator[tuple[tuple[int, ...], Value]]:
        """Each element with its index; look at `size` first."""
        given = dict(reversed(self.entries))
        for index in product(*(range(1, length + 1) for length in self.shape)):
            yield index, given.get(index, self.default)


@record
class Slot(Node):
    """An argument or parameter. In a table, `points` are where the function is defined."""

    symbol: str
    unit: Value | None = None
    points: Value | None = None


@record
class Template(Node):
    """An expression over arguments and parameters.

    With a `unit` it relates magnitudes in the declared units; without one it is a formula,
    which relates quantities.
    """

    symbol: str
    body: Expression
    unit: Value | None = None
    arguments: tuple[Slot, ...] = ()
    parameters: tuple[Slot, ...] = ()


@record
class Binding(Node):
    """The value given to the parameter, or the transformation given to the argument, `symbol`."""

    symbol: str
    value: Value


@record
class Function(Node):
    """A template with values for its parameters."""

    template: Template | Ref
    values: tuple[Binding, ...] = ()


@record
class Table(Node):
    """A function defined only at its arguments' points or intervals; the first match wins."""

    symbol: str
    unit: Value
    values: Value
    arguments: tuple[Slot, ...] = ()


@record
class Transformed(Node):
    """`result(function(a₁(x), …))`, where `arguments` binds each transformed argument's aᵢ."""

    symbol: str
    function: Value
    arguments: tuple[Binding, ...] = ()
    result: Value | None = None


Value = (
    Text | Number | Complex | Unit | Tolerance | Quantity | Interval | Array | Sparse
    | Template | Function | Table | Transformed | Ref
)  # fmt: skip


def kind_of(value: Value) -> str:
    """The name that MPFO gives this kind of value, such as "TolerancedQuantityVector"."""
    return _KINDS[type(value)](value)


def _quantity_kind(quantity: Quantity) -> str:
    inner = "" if type(quantity.magnitude) is Number else kind_of(quantity.magnitude)
    shape = inner[-6:] if inner.endswith(("Vector", "Matrix")) else ""
    toleranced = "Toleranced" if quantity.tolerance else ""
    return toleranced + ("Quantity" if quantity.unit else "Number") + shape


def _general_kind(value: Value) -> str:
    kind = kind_of(value)
    return "Number" if kind in ("SNumber", "MNumber") else kind


_KINDS: dict[type, Callable[[Any], str]] = {
    Text: lambda _: "String",
    Number: lambda n: "MNumber" if n.form or n.kind in ("double", "rational") else "SNumber",
    Complex: lambda _: "MNumber",
    Unit: lambda _: "Unit",
    Ref: lambda reference: reference.kind,
    Tolerance: lambda _: "Tolerance",
    Quantity: _quantity_kind,
    Interval: lambda interval: _general_kind(interval.lower) + "Interval",
    Array: lambda a: _general_kind(a.elements[0]) + ("Matrix" if a.row_lengths else "Vector"),
    Sparse: lambda s: f"{_general_kind(s.default)}Sparse{'Matrix' if s.shape[1:] else 'Vector'}",
    Template: lambda template: "SymbolicFunctionTemplate" if template.unit else "FormulaTemplate",
    Function: lambda function: kind_of(function.template).removesuffix("Template"),
    Table: lambda _: "TableFunction",
    Transformed: lambda _: "TransformedFunction",
}

_SCALARS = ("String", "Number", "Tolerance", "TolerancedNumber", "Unit", "Quantity",
            "TolerancedQuantity")  # fmt: skip
_INTERVALS = tuple(f"{end}Interval" for end in _SCALARS if end.endswith(("Number", "Quantity")))

KINDS = frozenset(
    {"SNumber", "MNumber", "NumberIntervalVector", *_SCALARS, *_INTERVALS}
    | {a + b + c for a, b, c in product(_SCALARS, ("", "Sparse"), ("Vector", "Matrix"))}
    | {a + b for a, b in product(("Formula", "SymbolicFunction"), ("", "Template"))}
    | {"TableFunction", "TransformedFunction"}
) - {"Number"}
