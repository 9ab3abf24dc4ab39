"""Reads columns of numbers as table functions of their first column, or else as vectors.

A heading such as `loss(n, M) [W]` says outright of which columns it is a function.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mpfoconv import model
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Array, Interval, Number, Quantity, Slot, Text, Tolerance, Value
from mpfoconv.model.tables import named_slot
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.syntax.xml import check_text
from mpfoconv.tables.bins import are_ends, name_of_bins, start_with_bins
from mpfoconv.tables.blocks import Line, number_in
from mpfoconv.tables.collector import Cell, Collector, clean_name
from mpfoconv.tables.columns import ColumnCells, Series, SeriesRole, as_array, read_series
from mpfoconv.tables.header import Column, Table
from mpfoconv.tables.headings import Heading, split_heading
from mpfoconv.tables.numbers import Phrase
from mpfoconv.tables.sheet import (
    Uncomputed,
    column_letters,
    is_blank,
    is_summary,
    is_time_stamp,
    quoted,
)
from mpfoconv.tables.tolerances import tolerance_text
from mpfoconv.tables.unit_columns import with_units_beside
from mpfoconv.tables.units import is_unit

# A first column with this heading numbers the elements of the vectors beside it.
ELEMENT = "Element"
# In place of a unit, this marks an argument whose points are names, though they look like numbers.
NAMES = "names"
# A column with this heading belongs to the function before it, if that names its arguments.
TOLERANCE = "Tolerance"

_FUNCTION = re.compile(r"(?:(\S+): )?([^\s()\[\]]+)\(([^()]+)\)( .*|)")
_TOTAL = re.compile(r"(?i)(?:total|sum|summe|gesamt)\b")
_NOT_A_NUMBER = Number("NaN")


def declared_functions(table: Table) -> dict[Column, list[Column]]:
    """Map each column whose heading names other columns as its arguments to those columns."""
    by_name = {column.heading.name: column for column in reversed(table.columns)}
    found = {}
    for column in table.columns:
        if match := _FUNCTION.fullmatch(column.text):
            arguments = [by_name.get(name.strip()) for name in match[3].split(",")]
            if all(each and each.position < column.position for each in arguments):
                found[column] = list(filter(None, arguments))
    return found


def is_numbered(table: Table) -> bool:
    return table.columns[0].text == ELEMENT and _counts_rows(table, table.columns[0])


def _counts_rows(table: Table, column: Column) -> bool:
    """Whether a column only counts the rows, from 0 or from 1."""
    start = int(table.body[0].text(column.position) != "0")
    return all(line.text(column.position) == str(n) for n, line in enumerate(table.body, start))


def read_data(table: Table, collector: Collector) -> None:
    _DataReader(table, collector).read()


class _DataReader:
    def __init__(self, table: Table, collector: Collector) -> None:
        self._table = table
        self._collector = collector
        self._rows = table.body
        self._is_numbered = is_numbered(table)

    def read(self) -> None:
        table, columns = self._table, self._table.columns
        if self._is_numbered:
            self._add_vectors(columns[1:])
            return
        self._drop_rows([x for x in self._rows if not x.has_amount(table.block.columns)])
        if not self._rows:
            return
        if declared := declared_functions(table):
            self._add_declared(declared)
            return
        if table.has_header:
            columns = [column for column in columns if not self._is_stray(column)]
            columns = with_units_beside(self._table, columns)
        if not columns:
            return
        first, *others = columns
        is_label = table.holds_names(first) or _counts_rows(self._table, first)
        if is_label and start_with_bins(others, self._rows):
            self._drop_rows([x for x in self._rows if _TOTAL.match(x.text(first.position))])
            self._skip_column(first, f"the column {quoted(first.text)}, which labels the bins,")
            first, *others = columns = others
        if others and self._names_rows(first):
            self._add_named(first, others)
            return
        if table.holds_amounts(first):
            # These are rows such as "Total" or "Mean".
            self._drop_rows([line for line in self._rows if line.is_words(first.position)])
        if others[1:] and are_ends(first, others[0], self._rows):
            self._add_functions([self._bins(first, others[0])], others[1:])
        elif any(map(self._table.holds_amounts, others)) and self._is_argument(first):
            self._add_functions([self._series(first, role="points")], others)
        elif table.holds_names(first) and any(map(self._has_phrases, others)):
            # A vector with a unit has no place for limits, but a function of the names has.
            self._add_named(first, others)
        else:
            self._add_vectors(columns)

    def _names_rows(self, column: Column) -> bool:
        """Whether a column mixes whole numbers with names, as that of the gears 1, 2 and R does."""
        if column.heading.unit or not self._table.holds_amounts(column):
            return False
        if self._collector.given_unit(column.heading.name, column_letters(column.position)):
            return False
        at = column.position
        words = [line.text(at) for line in self._rows if line.is_words(at)]
        are_whole = (line.is_words(at) or line.text(at).isdigit() for line in self._rows)
        return not all(map(is_summary, words)) and all(are_whole)

    def _has_phrases(self, column: Column) -> bool:
        return any(type(line.reading(column.position)) is Phrase for line in self._rows)

    def _add_named(self, names: Column, columns: list[Column]) -> None:
        """Add a table function of the column of `names` for each column of numbers."""
        texts = ((line, line.text(names.position)) for line in self._rows)
        self._drop_rows([line for line, text in texts if not text or _TOTAL.match(text)])
        for column in columns:
            if self._table.holds_amounts(column):
                series = self._series(column, role="values")
                given = [row for row, value in enumerate(series.values) if value]
                self._add_table(column, series, [self._named_slot(names, given)], given)
            else:
                self._add_vectors([column])

    def _named_slot(self, column: Column, rows: list[int]) -> Slot:
        names = [check_text(str(self._rows[row].text(column.position))) for row in rows]
        return named_slot(clean_name(self._heading(column).name), names)

    def _drop_rows(self, lines: list[Line]) -> None:
        """Take rows out of the data, and report those that hold anything."""
        block = self._table.block
        for line in lines:
            if not all(is_blank(line.text(column)) for column in line.filled(block.columns)):
                self._collector.skip_line(block, line)
        numbers = {line.number for line in lines}
        self._rows = [line for line in self._rows if line.number not in numbers]
        self._table = replace(self._table, body=self._rows)

    def _is_stray(self, column: Column) -> bool:
        """Report a column without a heading if it counts the rows or is mostly empty."""
        if column.text:
            return False
        counts = column is self._table.columns[0] and _counts_rows(self._table, column)
        if counts and self._table.columns[2:]:
            self._skip_column(column, "the column of row numbers")
            return True
        if 2 * sum(bool(line.text(column.position)) for line in self._rows) <= len(self._rows):
            self._skip_column(column, "a column without a heading")
            return True
        return False

    def _is_argument(self, column: Column) -> bool:
        """Whether a column has a number or a range in nearly every row, and none twice."""
        readings = list(filter(None, (line.reading(column.position) for line in self._rows)))
        if not readings or len(self._rows) - len(readings) > len(self._rows) // 10 + (
            len(readings) > 2
        ):
            return False
        if Phrase in map(type, readings):
            return len(set(readings)) == len(readings)
        # Doubles are much quicker to compare than exact numbers, and as good for finding repeats.
        points = sorted(float(number) for number in map(number_in, readings) if number)
        return all(a < b for a, b in pairwise(points))

    def _cell(self, line: Line, column: Column) -> Cell:
        return Cell(self._table.block, line, column.position)

    def _heading(self, column: Column) -> Heading:
        letters = str(column.position + 1) if self._table.block.transposed else ""
        fallback = f"row_{letters}" if letters else f"column_{column_letters(column.position)}"
        return column.heading._replace(name=column.heading.name or fallback)

    def _series(
        self, column: Column, heading: Heading | None = None, *, role: SeriesRole = "elements"
    ) -> Series:
        cells = ColumnCells(self._table.block, self._rows, column.position)
        top, heading = self._cell(column.top, column), heading or self._heading(column)
        return read_series(cells, heading, top, self._collector, role=role)

    def _bins(self, start: Column, end: Column) -> Series:
        """Read the columns From and To as intervals. An empty end is open."""
        name = name_of_bins(start)
        headings = [column.heading for column in (start, end)]
        unit = headings[0].unit or headings[1].unit
        lower, upper = (
            self._series(column, heading._replace(name=name, unit=heading.unit or unit))
            for column, heading in zip((start, end), headings, strict=True)
        )
        have, want = (self._collector.scope.expand(s.unit or lower.unit) for s in (upper, lower))
        factor, shift = have.conversion(want)
        bins: list[Value | None] = []
        for line, low, high in zip(self._rows, lower.values, upper.values, strict=True):
            low = Number("-INF") if is_blank(line.text(start.position)) and high else low
            high = Number("INF") if is_blank(line.text(end.position)) and low else high
            if type(low) is Number and type(high) is Number and have.dimensions == want.dimensions:
                bins.append(
                    Interval(low, high.converted(factor, shift), low.is_finite, high.is_finite)
                )
            else:
                bins.append(None)
        return lower._replace(values=bins)

    def _add_functions(self, arguments: list[Series], columns: list[Column]) -> None:
        """Add a table function for each column of numbers."""
        rows = self._rows_with(arguments)
        for column in columns:
            if not self._table.holds_amounts(column):
                self._skip_column(column)
                continue
            series = self._series(column, role="values")
            given = rows if all(series.values) else [row for row in rows if series.values[row]]
            self._add_table(column, series, [each.slot(given) for each in arguments], given)

    def _rows_with(self, arguments: Sequence[Series]) -> Sequence[int]:
        """Return the rows that have a point of each argument, and report the others."""
        if all(all(series.values) for series in arguments):
            return range(len(self._rows))
        rows = []
        for row, line in enumerate(self._rows):
            if all(series.values[row] for series in arguments):
                rows.append(row)
            else:
                self._collector.skip_line(self._table.block, line)
        return rows

    def _add_declared(self, functions: dict[Column, list[Column]]) -> None:
        """Add the functions whose headings name their arguments, which may be columns of names."""
        used = dict.fromkeys(column for each in functions.values() for column in each)
        numeric = {c: self._series(c, role="points") for c in used if self._holds_points(c)}
        rows = self._rows_with(list(numeric.values()))

        def slot(argument: Column, given: list[int]) -> Slot:
            if argument in numeric:
                return numeric[argument].slot(given)
            return self._named_slot(argument, given)

        following = dict(pairwise(self._table.columns))
        for column, arguments in functions.items():
            name, symbol, _, rest = (_FUNCTION.findall(column.text))[0]
            heading = split_heading(symbol + rest)._replace(name=symbol)
            heading = heading if rest else column.heading._replace(name=symbol)
            series = self._series(column, heading, role="values")
            after = following.get(column)
            if after and after not in used and after.text == TOLERANCE:
                used[after] = None
                self._add_tolerances(series, after)
            given = [row for row in rows if series.values[row]]
            self._add_table(column, series, [slot(each, given) for each in arguments], given, name)
        self._add_vectors([c for c in self._table.columns if c not in functions and c not in used])

    def _holds_points(self, column: Column) -> bool:
        is_named = column.heading.unit == NAMES or self._names_rows(column)
        return not is_named and self._table.holds_amounts(column)

    def _add_tolerances(self, series: Series, column: Column) -> None:
        """Give a function's values the tolerances that stand in the column beside them."""
        values, unread = ValueText((), self._collector.scope.ratio), []
        for row, (line, number) in enumerate(zip(self._rows, series.values, strict=True)):
            if is_blank(text := line.text(column.position)):
                continue
            try:
                tolerance = values.parse(tolerance_text(line, column) or text)
            except ConversionError:
                tolerance = None
            if type(number) is Number and type(tolerance) is Tolerance:
                series.values[row] = Quantity(number, None, tolerance)
            else:
                unread.append(self._cell(line, column))
        self._collector.skip_cells(unread, series.heading.name)

    def _add_table(
        self, column: Column, series: Series, slots: list[Slot], rows: Sequence[int], name: str = ""
    ) -> None:
        if rows:
            values = as_array(tuple(filter(None, (series.values[row] for row in rows))))
            unit, symbol = series.unit or DIMENSIONLESS, clean_name(series.heading.name)
            table = model.Table(symbol, unit, values, tuple(slots), line=column.top.line)
            self._add(column, series, table, name)

    def _add_vectors(self, columns: list[Column]) -> None:
        """Add a vector for each column. A gap becomes NaN, so that the rows stay side by side."""
        for column in columns:
            if self._table.holds_amounts(column):
                self._add_vector(column)
            elif column.text and self._table.holds_names(column):
                texts = [check_text(str(x.text(column.position)), x.line) for x in self._rows]
                if is_unit(column.heading.unit) and not self._is_numbered:
                    place = self._cell(column.top, column).place
                    message = f"{place}: {quoted(column.text)} has a unit, but is read as texts"
                    self._collector.log.add(
                        "doubtful-table", message, column.top.line, "correct its cells"
                    )
                name, heading = self._own_name(Heading(column.text))
                series = Series(heading, DIMENSIONLESS, [])
                self._add(column, series, Array(tuple(map(Text, texts))), name)
            else:
                self._skip_column(column)

    def _own_name(self, heading: Heading) -> tuple[str, Heading]:
        """Split a numbered vector's heading, "supply: U [V]", into its name and the rest."""
        name, _, symbol = heading.name.rpartition(": ")
        return (name, heading._replace(name=symbol)) if self._is_numbered else ("", heading)

    def _add_vector(self, column: Column) -> None:
        name, heading = self._own_name(self._heading(column))
        series = self._series(column, heading)
        values = series.values
        while values and values[-1] is None:
            values.pop()
        if gaps := [row for row, value in enumerate(values) if value is None]:
            cell = self._cell(self._rows[gaps[0]], column)
            others = f" and {len(gaps) - 1} more" if gaps[1:] else ""
            message = f"{cell.place}{others}: a gap in {quoted(series.heading.name)} becomes NaN"
            self._collector.log.add("doubtful-table", message, cell.row.line, "fill in the cell")
        if values:
            vector = Array(tuple(value or _NOT_A_NUMBER for value in values))
            self._add(
                column, series, Quantity(vector, series.unit) if series.unit else vector, name
            )

    def _add(self, column: Column, series: Series, value: Value, name: str = "") -> None:
        """Add a column's value. Its heading is its description if the name had to differ."""
        heading = series.heading
        label = heading.name if clean_name(heading.name) != heading.name else ""
        unknown = f"unit: {heading.unit}" if heading.unit and not series.unit else ""
        if isinstance(value, Array | Quantity):
            value = replace(value, line=column.top.line)
        cell = self._cell(column.top, column)
        # Two columns may differ only in a unit at the end of their names.
        own_name = column.text if clean_name(column.text) == column.text else ""
        symbol = heading.name if name and not isinstance(value, model.Table) else ""
        self._collector.add(
            [name or heading.name, own_name], value, cell, [label, heading.note, unknown], symbol
        )

    def _skip_column(self, column: Column, what: str = "") -> None:
        cells = [self._cell(x, column) for x in self._rows if not is_blank(x.text(column.position))]
        if cells and type(cells[0].text) is Uncomputed:
            self._collector.skip_cells(cells, self._heading(column).name)
        elif cells:
            kind = (
                "time stamps"
                if is_time_stamp(cells[0].text)
                else f"texts such as {quoted(cells[0].text)}"
            )
            what = what or f"the column {quoted(self._heading(column).name)}, of {kind},"
            self._collector.skip(cells[0], what, cells[-1])
