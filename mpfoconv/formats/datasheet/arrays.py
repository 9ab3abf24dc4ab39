"""Vectors and matrices as tables; large and sparse ones as summaries that say so."""

from collections.abc import Callable, Iterator
from itertools import islice
from math import prod

from mpfoconv.formats.datasheet.notation import Notation, described
from mpfoconv.formats.datasheet.numbers import number_text
from mpfoconv.formats.datasheet.values import Row, inline, limit_cells, parameter_tables, split
from mpfoconv.formats.datasheet.view import Column, Phrase, Table, phrase, phrase_width, tables
from mpfoconv.model import Array, Number, Quantity, Sparse, Value
from mpfoconv.system.arrays import Index, cells, shape_of

# An array of up to MOST_ROWS rows is shown whole; of a longer one, the first SAMPLE_ROWS.
MOST_ROWS = 200
SAMPLE_ROWS = 20
MOST_COLUMNS = 20
_CELL_PADDING = 14


def shown_rows(count: int) -> int:
    return count if count <= MOST_ROWS else SAMPLE_ROWS


def array_tables(value: Value, notation: Notation, title: str = "") -> list[Table]:
    if _is_all_sparse(value):
        return _sparse(value, notation, title)
    if len(shape := shape_of(value)) == 2:
        return list(_matrix(value, notation, title))
    count = shown_rows(shape[0])
    rows = [_row(index, element, notation) for index, element in islice(cells(value), count)]
    note = f"Summary: the first {count} of {shape[0]:,} elements.{_extremes(value)}"
    return parameter_tables(title, rows, "Index", note=note if count < shape[0] else "")


def leading(value: Value, count: int) -> list[Value]:
    """The first elements of a vector, however long it is."""
    if (shape := shape_of(value)) and _is_all_sparse(value):
        element = _sparse_elements(value)
        return [element((index + 1,)) for index in range(min(count, shape[0]))]
    return [element for _, element in islice(cells(value), count)]


def _is_all_sparse(value: Value) -> bool:
    return not any(isinstance(part, Array) for part in _parts(value))


def _parts(value: Value) -> list[Value | None]:
    if isinstance(value, Quantity):
        return [value.magnitude, value.unit, value.tolerance]
    return [value]


def _row(index: Index, element: Value, notation: Notation) -> Row:
    return Row(", ".join(map(str, index)), described(element.meta), limit_cells(element, notation))


def _extremes(value: Value) -> str:
    numbers, *beside = _parts(value)
    if not isinstance(numbers, Array) or any(isinstance(part, Array | Sparse) for part in beside):
        return ""
    real = [
        number for number in numbers.elements if type(number) is Number and number.text != "NaN"
    ]
    if len(real) < len(numbers.elements):
        return ""
    least, most = (number_text(pick(real, key=float)) for pick in (min, max))
    return f" They range from {least} to {most}."


def _sparse(value: Value, notation: Notation, title: str) -> list[Table]:
    """The elements that are given, and one row for all the others."""
    parts, shape = _parts(value), shape_of(value)
    given = sorted({i for part in parts if isinstance(part, Sparse) for i, _ in part.entries})
    element = _sparse_elements(value)
    count = shown_rows(len(given))
    rows = [_row(index, element(index), notation) for index in given[:count]]
    if len(given) < prod(shape):
        rows.append(_row((), element(()), notation)._replace(symbol="default"))
    size = " × ".join(f"{length:,}" for length in shape)
    note = f"Summary of a sparse {'matrix' if shape[1:] else 'vector'} of {size} elements: "
    if count < len(given):
        note += f"the first {count} of the {len(given):,} that are given, and the default."
    else:
        note += "those not listed have the default."
    return parameter_tables(title, rows, "Row, column" if shape[1:] else "Index", note=note)


def _sparse_elements(value: Value) -> Callable[[Index], Value]:
    lookups = [_lookup(part) for part in _parts(value)]

    def element(index: Index) -> Value:
        first, *beside = (lookup(index) for lookup in lookups)
        assert first is not None
        return Quantity(first, *beside) if beside else first

    return element


def _lookup(part: Value | None) -> Callable[[Index], Value | None]:
    given, default = (
        (dict(reversed(part.entries)), part.default) if isinstance(part, Sparse) else ({}, part)
    )
    return lambda index: given.get(index, default)


def _matrix(value: Value, notation: Notation, title: str) -> Iterator[Table]:
    """A grid, in as many tables as its columns need."""
    height, width = shape_of(value)
    rows, columns = shown_rows(height), min(width, MOST_COLUMNS)
    shown: dict[Index, Value] = {}
    for index, element in cells(value):
        if index[0] > rows:
            break
        if index[1] <= columns:
            shown[index] = element
    halves = {index: split(element, notation) for index, element in shown.items()}
    units = {unit for _, unit in halves.values()}
    common = units.pop() if len(units) == 1 else ""
    texts = {i: halves[i][0] if common else inline(e, notation) for i, e in shown.items()}
    note: Phrase = phrase("All values are in ", common, ".") if common else ""
    if (rows, columns) != (height, width):
        summary = f"Summary: the first {rows} × {columns} of {height:,} × {width:,} elements."
        note = phrase(note, " " if note else "", summary + _extremes(value))
    widest = max(map(phrase_width, texts.values()), default=0) + _CELL_PADDING
    step = max(2, int((notation.width - 3 * _CELL_PADDING) // widest))
    for first in range(1, columns + 1, step):
        block = range(first, min(first + step, columns + 1))
        heads = [Column("Row"), *(Column(str(column), numeric=True) for column in block)]
        grid = [[str(r), *(texts.get((r, c), "") for c in block)] for r in range(1, rows + 1)]
        yield from tables(title, heads, grid, note if block[-1] == columns else "")
