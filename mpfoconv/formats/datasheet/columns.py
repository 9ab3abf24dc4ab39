"""Reads the columns of a table function: as a grid, and for their total and statistics."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod
from typing import NamedTuple

from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.formats.datasheet.numbers import factor_text, number_text, rounded_text
from mpfoconv.formats.datasheet.values import inline, with_unit
from mpfoconv.formats.datasheet.view import Phrase, phrase
from mpfoconv.model import Array, Interval, Meta, Number, Quantity, Table, Text, Unit, Value
from mpfoconv.model.tables import row_names
from mpfoconv.system.arrays import cells, shape_of

# A sparse column of more elements than this is never written out.
_MAX_SPARSE = 10_000
_MEAN_DIGITS = 6
# A capitalised word and further words, of which the last is too long for a usual subscript.
_WORDS = re.compile(r"[A-Z][a-z]{2,}(?:_[^\W\d_]+)*_[^\W\d_]{4,}")


def with_row_names(table: Table) -> Table:
    """The table with texts for its named rows, which the document has as labelled numbers."""
    arguments = (
        replace(slot, points=Array(tuple(map(Text, names)))) if (names := row_names(slot)) else slot
        for slot in table.arguments
    )
    return replace(table, arguments=tuple(arguments))


def with_worded_symbols(table: Table, symbol: str) -> Table:
    """The table in which a name made of whole words, as "Oil_temperature", prints as those words.

    Such names come from a spreadsheet's headings, where no word is a subscript.
    """

    def worded(meta: Meta | None, name: str) -> Meta | None:
        if not _WORDS.fullmatch(name) or (meta and meta.tex):
            return meta
        return replace(meta or Meta(), tex=f"\\text{{{name.replace('_', ' ')}}}")

    arguments = tuple(replace(s, meta=worded(s.meta, s.symbol)) for s in table.arguments)
    return replace(table, meta=worded(table.meta, symbol), arguments=arguments)


def elements_of(column: Value | None) -> list[Value] | None:
    """All the elements of a column, or None if it is missing, or sparse and vast."""
    if column is None:
        return None
    if isinstance(column, Array):
        return list(column.elements)
    is_dense = isinstance(column, Quantity) and isinstance(column.magnitude, Array)
    if not is_dense and prod(shape_of(column)) > _MAX_SPARSE:
        return None
    return [element for _, element in cells(column)]


def nominal(value: Value) -> Number | None:
    """A cell's number without its tolerance, or None if it has no finite one."""
    number = value.magnitude if isinstance(value, Quantity) else value
    return number if isinstance(number, Number) and number.is_finite else None


def _numbers(table: Table) -> list[Number]:
    """The table's values, or none unless all are finite numbers."""
    numbers = [nominal(value) for value in elements_of(table.values) or ()]
    return [number for number in numbers if number] if all(numbers) else []


def _exact_sum(numbers: Sequence[Number]) -> Fraction:
    return sum((number.exact for number in numbers), Fraction(0))


def total(table: Table, notation: Notation) -> Phrase:
    """A sentence on the sum of a histogram, or "" for a table that is not over intervals.

    Values in a unit with an offset, such as °C, have no sum.
    """
    columns = (elements_of(slot.points) or () for slot in table.arguments)
    if not any(isinstance(cell, Interval) for column in columns for cell in column):
        return ""
    has_offset = isinstance(table.unit, Unit) and notation.scope.expand(table.unit).offset
    if has_offset or len(numbers := _numbers(table)) < 2:
        return ""
    amount = with_unit(factor_text(_exact_sum(numbers)), notation.unit_after_number(table.unit))
    return phrase("Total: ", amount, ".")


def statistics(table: Table, notation: Notation) -> Phrase:
    """A sentence on the least, mean and greatest value, or "" unless all are finite numbers."""
    if not (numbers := _numbers(table)):
        return ""
    unit = notation.unit_after_number(table.unit)
    least, most = (with_unit(number_text(pick(numbers, key=float)), unit) for pick in (min, max))
    mean = with_unit(rounded_text(_exact_sum(numbers) / len(numbers), _MEAN_DIGITS), unit)
    count = f"Of all {len(numbers):,} values, the minimum is "
    return phrase(count, least, ", the mean ", mean, " and the maximum ", most, ".")


class Grid(NamedTuple):
    """A table of two arguments, whose `values` are keyed by the labels of row and column."""

    rows: list[Phrase]
    columns: list[Phrase]
    values: dict[tuple[Phrase, Phrase], Value]


def grid_of(table: Table, notation: Notation) -> Grid | None:
    """Arrange a table with a row for each point of its first argument.

    The result is None if a pair of points repeats, or if the pairs fill less than half a grid.
    """
    if len(table.arguments) != 2:
        return None
    first, second = (elements_of(slot.points) or [] for slot in table.arguments)
    values = elements_of(table.values) or []
    if not len(first) == len(second) == len(values):
        return None
    labels = ([inline(point, notation) for point in column] for column in (first, second))
    by_pair = dict(zip(zip(*labels, strict=True), values, strict=True))
    rows, columns = (list(dict.fromkeys(pair[side] for pair in by_pair)) for side in (0, 1))
    is_grid = len(by_pair) == len(values) > len(rows) * len(columns) / 2
    return Grid(rows, columns, by_pair) if is_grid and min(len(rows), len(columns)) > 1 else None
