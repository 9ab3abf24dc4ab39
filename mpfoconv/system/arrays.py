"""This module iterates over the elements of vectors and matrices, whether dense or sparse.

A *cell* is one element with its index. A `Quantity` is a magnitude with a unit and a tolerance,
each of which may be an array.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat
from math import prod

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Array, Quantity, Sparse, Value

Index = tuple[int, ...]


def shape_of(value: Value) -> Index:
    """The lengths of an array, or of a quantity over one; empty for a single value."""
    magnitude = value.magnitude if isinstance(value, Quantity) else value
    return magnitude.shape if isinstance(magnitude, Array | Sparse) else ()


def cells(value: Value) -> Iterator[tuple[Index, Value]]:
    """Each index with its single value, complete with unit and tolerance.

    `value` holds no references. The iterator is lazy, and a sparse array may be vast.
    """
    if isinstance(value, Array | Sparse):
        yield from value.cells()
    elif isinstance(value, Quantity) and (shape := shape_of(value)):
        units = _broadcast(value.unit, shape, value.line)
        tolerances = _broadcast(value.tolerance, shape, value.line)
        columns = zip(cells(value.magnitude), units, tolerances, strict=False)
        for (index, number), unit, tolerance in columns:
            yield index, replace(value, magnitude=number, unit=unit, tolerance=tolerance, meta=None)
    else:
        yield (), value


def _broadcast(value: Value | None, shape: Index, line: int) -> Iterator[Value | None]:
    """The unit or tolerance of each element of an array. A single one applies to them all."""
    if not isinstance(value, Array | Sparse):
        return repeat(value)
    if value.shape != shape:
        sizes = (" by ".join(map(str, lengths)) for lengths in (shape, value.shape))
        message = "there are {} numbers but {} units or tolerances".format(*sizes)
        raise ConversionError("bad-structure", message, line, "give the arrays one shape")
    return (element for _, element in value.cells())


class ExpansionBudget:
    """Limits how many elements all of one document's arrays may be written out to."""

    def __init__(self) -> None:
        self._sparse = self._dense = 0

    def cells(self, value: Value, line: int = 0) -> Iterator[tuple[Index, Value]]:
        """Return a value's cells, or raise an error if they take the total past a limit."""
        size = prod(shape_of(value))
        if isinstance(value.magnitude if isinstance(value, Quantity) else value, Sparse):
            self._sparse += size
        else:
            self._dense += size
        if self._sparse > limits.SPARSE_ELEMENTS:
            what = "the elements written out from sparse arrays"
            raise limits.exceeded(what, limits.SPARSE_ELEMENTS, line)
        if self._dense > limits.DENSE_ELEMENTS:
            what = "the array elements written out as variables"
            raise limits.exceeded(what, limits.DENSE_ELEMENTS, line)
        return cells(value)
