"""The single values in a vector or matrix, whatever its mix of dense, sparse and shared parts."""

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
    inner = value.magnitude if isinstance(value, Quantity) else value
    return inner.shape if isinstance(inner, Array | Sparse) else ()


def is_sparse(value: Value) -> bool:
    return isinstance(value.magnitude if isinstance(value, Quantity) else value, Sparse)


def cells(value: Value) -> Iterator[tuple[Index, Value]]:
    """Each index with its single value, complete with unit and tolerance.

    `value` holds no references. The iterator is lazy, and a sparse array may be vast.
    """
    if isinstance(value, Array | Sparse):
        yield from value.cells()
    elif isinstance(value, Quantity) and (shape := shape_of(value)):
        units, tolerances = (
            _beside(part, shape, value.line) for part in (value.unit, value.tolerance)
        )
        for (index, number), unit, tolerance in zip(
            cells(value.magnitude), units, tolerances, strict=False
        ):
            yield index, replace(value, magnitude=number, unit=unit, tolerance=tolerance, meta=None)
    else:
        yield (), value


def _beside(part: Value | None, shape: Index, line: int) -> Iterator[Value | None]:
    if not isinstance(part, Array | Sparse):
        return repeat(part)
    if part.shape != shape:
        sizes = (" by ".join(map(str, lengths)) for lengths in (shape, part.shape))
        message = "there are {} numbers but {} units or tolerances".format(*sizes)
        raise ConversionError("bad-structure", message, line, "give the arrays one shape")
    return (element for _, element in part.cells())


class ExpansionBudget:
    """Counts the elements that one document's arrays are written out to."""

    def __init__(self) -> None:
        self._sparse = self._dense = 0

    def cells(self, value: Value, line: int = 0) -> Iterator[tuple[Index, Value]]:
        size = prod(shape_of(value))
        if is_sparse(value):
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
