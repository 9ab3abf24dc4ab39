"""These classes hold MPFO's values. MPFO has an element name for each combination of them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import TYPE_CHECKING

from mpfoconv.model.expression import Expression
from mpfoconv.model.meta import Node
from mpfoconv.model.number import Number
from mpfoconv.model.record import record
from mpfoconv.model.unit import Unit

if TYPE_CHECKING:
    from mpfoconv.model.document import Document


@record
class Text(Node):
    text: str


@record
class Complex(Node):
    real: Number
    imaginary: Number


@record
class Ref(Node):
    """A reference stands for the value whose id is `target` and whose kind is `kind`."""

    kind: str
    target: str


@record
class Tolerance(Node):
    """A tolerance bounds the deviation below and above a nominal value.

    Both bounds are magnitudes, and a relative one is a fraction of the nominal value.
    """

    lower: Value
    upper: Value
    lower_relative: bool = False
    upper_relative: bool = False

    def sides(self) -> tuple[tuple[int, Value, bool], tuple[int, Value, bool]]:
        """Return (sign, bound, whether it is relative) for the lower and the upper side."""
        return (-1, self.lower, self.lower_relative), (1, self.upper, self.upper_relative)


@record
class Quantity(Node):
    """A quantity is a number, or an array of numbers, with a unit, a tolerance or both.

    Beside an array, the unit and the tolerance are each one value or an array of equal shape.
    """

    magnitude: Value
    unit: Value | None = None
    tolerance: Value | None = None

    def to(self, unit: Unit | str, document: Document | None = None) -> Value:
        """Convert exactly into another unit, as in `.to("V")`. `document` supplies named units.

        The result is a quantity, or an array of them if each element has its own unit.
        """
        # This shortcut for callers is the model's one import from a higher layer.
        from mpfoconv.api import convert_value

        return convert_value(self, unit, document)


@record
class Interval(Node):
    """An interval is a range of values. It is a one-sided limit if an end is an open infinity."""

    lower: Value
    upper: Value
    lower_closed: bool = True
    upper_closed: bool = True

    @property
    def has_lower(self) -> bool:
        return self.lower_closed or _number_text(self.lower) != "-INF"

    @property
    def has_upper(self) -> bool:
        return self.upper_closed or _number_text(self.upper) not in ("INF", "+INF")

    @property
    def has_open_end(self) -> bool:
        """Whether it leaves out a number at an end. The infinity of a one-sided limit is none."""
        return (self.has_lower, self.has_upper) != (self.lower_closed, self.upper_closed)


def _number_text(value: Value) -> str:
    number = value.magnitude if isinstance(value, Quantity) else value
    return number.text if isinstance(number, Number) else ""


def one_sided(lower: Value | None, upper: Value | None, *, closed: bool = True) -> Interval:
    """Return the interval from `lower` upwards, or else from `upper` downwards."""
    end, infinity = lower or upper, Number("INF" if lower else "-INF")
    assert end is not None
    far = Quantity(infinity, end.unit) if isinstance(end, Quantity) else infinity
    return Interval(end, far, closed, False) if lower else Interval(far, end, False, closed)


@record
class Array(Node):
    """An array is a vector, or with `row_lengths` a matrix whose `elements` run row by row."""

    elements: tuple[Value, ...]
    row_lengths: tuple[int, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        rows = self.row_lengths
        return (len(rows), max(rows)) if rows else (len(self.elements),)

    def cells(self) -> Iterator[tuple[tuple[int, ...], Value]]:
        """Yield each element with its index, counted from 1."""
        indices: Iterator[tuple[int, ...]]
        if self.row_lengths:
            rows = enumerate(self.row_lengths, 1)
            indices = ((row, column + 1) for row, length in rows for column in range(length))
        else:
            indices = ((index + 1,) for index in range(len(self.elements)))
        return zip(indices, self.elements, strict=False)


@record
class Sparse(Node):
    """A sparse vector or matrix is `default` everywhere but at the indices of `entries`."""

    shape: tuple[int, ...]
    default: Value
    entries: tuple[tuple[tuple[int, ...], Value], ...] = ()

    @property
    def size(self) -> int:
        return prod(self.shape)

    def cells(self) -> Iterator[tuple[tuple[int, ...], Value]]:
        """Yield each element with its index. There may be very many, so check `size` first.

        Indices count from 1. If `entries` has an index twice, the first one wins.
        """
        given = dict(reversed(self.entries))
        for index in product(*(range(1, length + 1) for length in self.shape)):
            yield index, given.get(index, self.default)


@record
class Slot(Node):
    """A slot is an argument or parameter. A table is defined at the `points` of its slots."""

    symbol: str
    unit: Value | None = None
    points: Value | None = None


@record
class Template(Node):
    """A template is an expression over arguments and parameters.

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
    """A binding gives a value to the parameter, or a transformation to the argument, `symbol`."""

    symbol: str
    value: Value


@record
class Function(Node):
    """A function is a template with values for its parameters."""

    template: Template | Ref
    values: tuple[Binding, ...] = ()


@record
class Table(Node):
    """A table is a function of its arguments' points or intervals. The first match wins."""

    symbol: str
    unit: Value
    values: Value
    arguments: tuple[Slot, ...] = ()


@record
class Transformed(Node):
    """This is the function `result(function(a₁(x), …))`, where `arguments` binds each aᵢ."""

    symbol: str
    function: Value
    arguments: tuple[Binding, ...] = ()
    result: Value | None = None


Value = (
    Text | Number | Complex | Unit | Tolerance | Quantity | Interval | Array | Sparse
    | Template | Function | Table | Transformed | Ref
)  # fmt: skip


def kind_of(value: Value) -> str:
    """Return MPFO's name for this kind of value, such as "TolerancedQuantityVector".

    A number is an "SNumber" if it is a simple integer or decimal, and an "MNumber" if it needs
    MathML. An interval or array is named after its first element, or its default if it is sparse.
    """
    # Every value is classified several times, and `match` would take twice as long as these tests.
    if type(value) is Ref:
        return value.kind
    if type(value) is Number:
        return "MNumber" if value.form else number_kind(value.text)
    if type(value) is Template:
        return "SymbolicFunctionTemplate" if value.unit else "FormulaTemplate"
    if type(value) is Function:
        return kind_of(value.template).removesuffix("Template")
    if type(value) is Quantity:
        return _quantity_kind(value)
    if type(value) is Interval:
        return _element_kind(value.lower) + "Interval"
    if type(value) is Array:
        return _element_kind(value.elements[0]) + ("Matrix" if value.row_lengths else "Vector")
    if type(value) is Sparse:
        shape = "SparseMatrix" if value.shape[1:] else "SparseVector"
        return _element_kind(value.default) + shape
    return _FIXED_KINDS[type(value)]


def number_kind(text: str) -> str:
    """Return "SNumber" for the text of an integer or decimal, and otherwise "MNumber"."""
    return "MNumber" if text.strip("+-.0123456789") else "SNumber"


def _quantity_kind(quantity: Quantity) -> str:
    """Return a name such as "Quantity", "TolerancedNumber" or "QuantityVector"."""
    shape = ""
    if type(quantity.magnitude) is not Number:
        shape = next(filter(kind_of(quantity.magnitude).endswith, ("Vector", "Matrix")), "")
    toleranced = "Toleranced" if quantity.tolerance else ""
    return toleranced + ("Quantity" if quantity.unit else "Number") + shape


def _element_kind(value: Value) -> str:
    """Return a value's kind as it appears in the name of an array or interval of such values."""
    kind = kind_of(value)
    return "Number" if kind in ("SNumber", "MNumber") else kind


_FIXED_KINDS = {
    Text: "String",
    Complex: "MNumber",
    Unit: "Unit",
    Tolerance: "Tolerance",
    Table: "TableFunction",
    Transformed: "TransformedFunction",
}

_SCALARS = ("String", "Number", "Tolerance", "TolerancedNumber", "Unit", "Quantity",
            "TolerancedQuantity")  # fmt: skip
_INTERVALS = tuple(f"{end}Interval" for end in _SCALARS if end.endswith(("Number", "Quantity")))

# These are the names of all the elements in which MPFO holds a value.
KINDS = frozenset(
    {"SNumber", "MNumber", "NumberIntervalVector", *_SCALARS, *_INTERVALS}
    | {*map("".join, product(_SCALARS, ("", "Sparse"), ("Vector", "Matrix")))}
    | {"Formula", "FormulaTemplate", "SymbolicFunction", "SymbolicFunctionTemplate"}
    | {"TableFunction", "TransformedFunction"}
) - {"Number"}
