"""Formats vectors and matrices as tables. Large and sparse ones are summarised, with a note.

An array's indices start at 1. A `Sparse` array lists some elements and has a default for the rest.
Functions return a list of tables, since an empty array gives none and a wide matrix several.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from math import prod

from mpfoconv.formats.datasheet.notation import Notation, description_of
from mpfoconv.formats.datasheet.numbers import number_text
from mpfoconv.formats.datasheet.values import Row, inline, parameter_tables, split_unit, value_cells
from mpfoconv.formats.datasheet.view import Column, Phrase, Table, phrase, phrase_width, tables
from mpfoconv.model import Array, Number, Quantity, Sparse, Value
from mpfoconv.system.arrays import Index, cells, shape_of

# An array of up to _MAX_ROWS rows is shown whole. A longer one shows its first _SAMPLE_ROWS.
_MAX_ROWS = 200
_SAMPLE_ROWS = 20
_MAX_COLUMNS = 20
# The space around a cell's text, in points.
CELL_PADDING = 14


def shown_rows(count: int) -> int:
    """How many of `count` rows a table shows."""
    return count if count <= _MAX_ROWS else _SAMPLE_ROWS


def array_tables(value: Value, notation: Notation, title: str = "") -> list[Table]:
    """Tabulate an array: a dense matrix as a grid, and any other with a row for each element."""
    if _has_no_dense_array(value):
        return _sparse_tables(value, notation, title)
    if len(shape := shape_of(value)) == 2:
        return list(_matrix_tables(value, notation, title))
    count = shown_rows(shape[0])
    rows = [_row(index, element, notation) for index, element in islice(cells(value), count)]
    note = f"Summary: the first {count} of {shape[0]:,} elements.{_range_note(value)}"
    return parameter_tables(title, rows, "Index", note=note if count < shape[0] else "")


def first_elements(value: Value, count: int) -> list[Value]:
    """The first elements of a vector. A sparse one is not expanded, as it may be huge."""
    if (shape := shape_of(value)) and _has_no_dense_array(value):
        element = _element_lookup(value)
        return [element((index + 1,)) for index in range(min(count, shape[0]))]
    return [element for _, element in islice(cells(value), count)]


def _has_no_dense_array(value: Value) -> bool:
    return not any(isinstance(field, Array) for field in _fields(value))


def _fields(value: Value) -> list[Value | None]:
    """A quantity's magnitude, unit and tolerance, any of which may be an array; else the value."""
    if isinstance(value, Quantity):
        return [value.magnitude, value.unit, value.tolerance]
    return [value]


def _row(index: Index, element: Value, notation: Notation) -> Row:
    label = ", ".join(map(str, index))
    return Row(label, description_of(element.meta), value_cells(element, notation))


def _range_note(value: Value) -> str:
    """A sentence on the least and greatest element, or "" unless all are real and in one unit."""
    numbers, *others = _fields(value)
    if not isinstance(numbers, Array) or any(isinstance(field, Array | Sparse) for field in others):
        return ""
    real = [each for each in numbers.elements if type(each) is Number and each.text != "NaN"]
    if len(real) < len(numbers.elements):
        return ""
    least, most = (number_text(pick(real, key=float)) for pick in (min, max))
    return f" They range from {least} to {most}."


def _sparse_tables(value: Value, notation: Notation, title: str) -> list[Table]:
    """List the elements that are given, with one row for the default."""
    fields, shape = _fields(value), shape_of(value)
    given = sorted({i for field in fields if isinstance(field, Sparse) for i, _ in field.entries})
    element = _element_lookup(value)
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


def _element_lookup(value: Value) -> Callable[[Index], Value]:
    """Return a function from an index to a sparse value's element there.

    The magnitude, unit and tolerance are each looked up, and a field that is not sparse applies to
    every element. An index that is not listed, such as (), gives the default. If an index is listed
    twice, the first entry wins.
    """
    lookups = [
        (dict(reversed(field.entries)), field.default) if isinstance(field, Sparse) else ({}, field)
        for field in _fields(value)
    ]

    def element(index: Index) -> Value:
        magnitude, *others = (listed.get(index, default) for listed, default in lookups)
        assert magnitude is not None
        return Quantity(magnitude, *others) if others else magnitude

    return element


def _matrix_tables(value: Value, notation: Notation, title: str) -> Iterator[Table]:
    """Lay out a matrix as a grid, split into several tables if it is wider than the line."""
    height, width = shape_of(value)
    rows, columns = shown_rows(height), min(width, _MAX_COLUMNS)
    shown: dict[Index, Value] = {}
    for index, element in cells(value):
        if index[0] > rows:
            break
        if index[1] <= columns:
            shown[index] = element
    separated = {index: split_unit(element, notation) for index, element in shown.items()}
    units = {unit for _, unit in separated.values()}
    common_unit = units.pop() if len(units) == 1 else ""
    texts = {i: separated[i][0] if common_unit else inline(e, notation) for i, e in shown.items()}
    note: Phrase = phrase("All values are in ", common_unit, ".") if common_unit else ""
    if (rows, columns) != (height, width):
        summary = f"Summary: the first {rows} × {columns} of {height:,} × {width:,} elements."
        note = phrase(note, " " if note else "", summary + _range_note(value))
    widest = max(map(phrase_width, texts.values()), default=0) + CELL_PADDING
    per_table = max(2, int((notation.medium.width - 3 * CELL_PADDING) // widest))
    for first in range(1, columns + 1, per_table):
        block = range(first, min(first + per_table, columns + 1))
        heads = [Column("Row"), *(Column(str(column), numeric=True) for column in block)]
        grid = [[str(r), *(texts.get((r, c), "") for c in block)] for r in range(1, rows + 1)]
        yield from tables(title, heads, grid, note if block[-1] == columns else "")
