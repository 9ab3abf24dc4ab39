"""Divides a sheet into blocks, each of which holds one table with its titles.

An empty row or column alone does not end a table, since people leave them for looks. A new table
needs a header of its own, or columns that can stand without their neighbours.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from mpfoconv.model import Number
from mpfoconv.tables.headings import split_heading
from mpfoconv.tables.numbers import Measure, Reading
from mpfoconv.tables.roles import Role, is_parameter_header, role_of
from mpfoconv.tables.sheet import Sheet, Verbatim, is_blank, is_failure, is_time_stamp

# "#1" and "# of cells" are names, and "%" alone is a unit.
_COMMENT = re.compile(r"#+(?!\d| of )|//|%+(?= ?[^\W\d]{3}| \S)")
# A header may have this many rows, counting those of units and remarks.
_HEADER_ROWS = 4


class Line(NamedTuple):
    """A row with what each of its cells was read as. `line` is its line in the file."""

    number: int
    line: int
    cells: list[str]
    readings: list[Reading]

    def text(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def reading(self, column: int) -> Reading:
        return self.readings[column] if column < len(self.readings) else None

    def filled(self, columns: range) -> list[int]:
        return [c for c in columns[: max(0, len(self.cells) - columns.start)] if self.cells[c]]

    def amounts(self, columns: range) -> list[int]:
        """Return those of the columns in which this row holds a number, range or the like."""
        return [column for column in self.filled(columns) if self.readings[column] is not None]

    def has_amount(self, columns: range) -> bool:
        return any(self.readings[columns.start : columns.stop])

    def words(self, columns: range) -> list[int]:
        """Return those of the columns in which this row holds a name or other words."""
        return [column for column in self.filled(columns) if self.is_words(column)]

    def is_words(self, column: int) -> bool:
        text = self.text(column)
        return not (
            self.reading(column) or is_blank(text) or is_failure(text) or is_time_stamp(text)
        )

    def heads_parameters(self, columns: range) -> bool:
        if self.has_amount(columns):
            return False
        return is_parameter_header([self.cells[column] for column in self.words(columns)])


@dataclass(frozen=True)
class Block:
    """A rectangle of a sheet. In a `transposed` one, each line is one of the sheet's columns."""

    sheet: Sheet
    lines: list[Line]
    columns: range
    transposed: bool = False

    def place(self, line: Line, column: int, end: tuple[Line, int] | None = None) -> str:
        """Name a cell for a message, or the range from it to `end`."""
        corners = [(each.number, at) for each, at in ((line, column), end or (line, column))]
        return self.sheet.place(
            *((c + 1, n - 1) if self.transposed else (n, c) for n, c in corners)
        )

    def within(self, columns: range) -> "Block":
        return replace(self, columns=columns, lines=[x for x in self.lines if x.filled(columns)])

    def data(self) -> list[Line]:
        return [line for line in self.lines if line.has_amount(self.columns)]


def number_in(reading: Reading) -> Number | None:
    """Return the number of a cell that holds exactly one, with or without a unit."""
    return (
        reading.number if type(reading) is Measure else reading if type(reading) is Number else None
    )


def is_axis(readings: list[Reading]) -> bool:
    """Whether these are two or more numbers that only rise or only fall."""
    numbers = [float(number) for number in map(number_in, readings) if number]
    steps = {(a < b) - (a > b) for a, b in pairwise(numbers)}
    return len(numbers) == len(readings) and steps in ({1}, {-1})


def without_comments(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """Return the lines of the tables and the comments. A header behind a mark is no comment."""
    kept: list[Line] = []
    comments: list[Line] = []
    for is_comment, group in groupby(lines, _is_comment):
        if not is_comment:
            kept += group
            continue
        run = list(group)
        end = len(kept) + len(comments) + len(run)
        below = lines[end] if end < len(lines) else None
        headers = _headers_among(run, kept[-1] if kept else None, below)
        comments += run[: len(run) - len(headers)]
        kept += headers
    return kept, comments


def _is_comment(line: Line) -> bool:
    first = line.cells[0]
    if first[:1] not in ("#", "/", "%") or type(first) is Verbatim or is_failure(first):
        return False
    # A "#" alone heads a column of row numbers.
    return bool(_COMMENT.match(first)) and not (first == "#" and line.text(1))


def _headers_among(comments: list[Line], above: Line | None, below: Line | None) -> list[Line]:
    """Return the last comments without their marks, if they are the header of the row below."""
    if below is None:
        return []
    everywhere = range(len(below.cells))
    needed = set(below.amounts(everywhere))
    is_inside = above is not None and len(above.filled(everywhere)) >= len(needed)
    headers: list[Line] = []
    for comment in reversed(comments[-2:]):
        line = comment._replace(cells=[comment.cells[0].lstrip("#/% "), *comment.cells[1:]])
        if line.heads_parameters(everywhere):
            return [line, *headers]
        fits = needed and needed - {0} <= set(line.filled(everywhere)) and not any(line.readings)
        if not fits or (is_inside and above and above.number + 1 == comments[0].number):
            break
        headers.insert(0, line)
        if len(needed) == 1:
            break
    return headers


def blocks_in(block: Block) -> Iterator[Block]:
    """Yield the tables of a block from left to right and from top to bottom."""
    parts = _side_by_side(block)
    if len(parts) == 1:
        parts = _stacked(block)
    if len(parts) == 1:
        yield block
    else:
        for part in parts:
            yield from blocks_in(part)


def _side_by_side(block: Block) -> list[Block]:
    """Split at each empty column that has a table of its own on either side."""
    used: set[int] = set()
    for line in block.lines:
        filled = line.filled(block.columns)
        # A title may stand above the empty column.
        if len(filled) > 1 or line.has_amount(block.columns):
            used.update(filled)
    starts = [block.columns.start]
    runs = [right for left, right in pairwise(sorted(used)) if right > left + 1]
    for start, stop in pairwise([*runs, block.columns.stop]):
        if _stands_clear(block.within(range(starts[-1], start)), block.within(range(start, stop))):
            starts.append(start)
    if len(starts) == 1:
        return [block]
    return [block.within(range(*ends)) for ends in pairwise([*starts, block.columns.stop])]


def _stands_clear(left: Block, right: Block) -> bool:
    """Whether `right` is a table of its own, and not more columns of `left`."""
    rows = [[x for x in side.data() if len(x.filled(side.columns)) > 1] for side in (left, right)]
    if not all(rows):
        return False
    first = right.columns.start
    above = [line for line in right.lines if line.number < rows[1][0].number]
    headings = [line.text(first) for line in above[-_HEADER_ROWS:] if line.text(first)]
    if any(role_of(text) not in (None, Role.NAME, Role.SYMBOL) for text in headings):
        return False
    if not {line.number for line in rows[1]} <= {line.number for line in left.lines}:
        return True
    left_first = rows[0][0].filled(left.columns)[0]
    if any(line.text(left_first) in headings for line in above):
        return True
    if all(line.is_words(first) for line in rows[1]):
        return not any(line.heads_parameters(left.columns) for line in above) or not headings
    is_function = rows[0][0].reading(left_first) is not None
    is_shorter = len(rows[1]) < len(rows[0])
    points = [line.reading(first) for line in rows[1]]
    return (is_function or is_shorter) and is_axis(points) and (is_shorter or len(points) > 2)


def _stacked(block: Block) -> list[Block]:
    """Split before each new header. The titles above it go with it, as far as the last gap."""
    lines, columns = block.lines, block.columns
    starts, last_data, table = [0], -1, _Table()
    for index, line in enumerate(lines):
        is_data = line.has_amount(columns)
        continues = is_data and last_data >= 0 and line.number == lines[last_data].number + 1
        below = lines[index + 1 : index + 1 + _HEADER_ROWS]
        if (
            last_data >= 0
            and not continues
            and table.ends_at(line, lines[last_data], below, columns)
        ):
            start = index
            while start > last_data + 1 and len(lines[start - 1].filled(columns)) < 3:
                start -= 1
            starts.append(start)
            last_data, table = -1, _Table()
        if is_data:
            last_data = index
        elif last_data < 0:
            table = table.with_header(line, columns)
    return [replace(block, lines=lines[a:b]) for a, b in pairwise([*starts, len(lines)])]


class _Table(NamedTuple):
    """What the header of the table that is being scanned shows. `width` is 0 if it has none."""

    width: int = 0
    has_roles: bool = False

    def with_header(self, line: Line, columns: range) -> "_Table":
        width = len(line.words(columns))
        return _Table(
            max(self.width, width if width > 1 else 0),
            self.has_roles or line.heads_parameters(columns),
        )

    def ends_at(self, line: Line, last: Line, below: list[Line], columns: range) -> bool:
        """Whether `line` starts another table, where `last` is this one's last row of data."""
        has_gap = line.number > last.number + 1
        if line.heads_parameters(columns):
            return has_gap or not self.has_roles or len(line.words(columns)) >= self.width
        data = next((each for each in below if each.has_amount(columns)), None)
        if line.has_amount(columns):
            return has_gap and self._is_other_data(line, last, data, columns)
        words = line.words(columns)
        headed = [column for column in words if data and data.reading(column) is not None]
        if data is None or len(words) < 2 or not headed:
            return False
        if self.has_roles and not has_gap and _is_named(data, columns):
            return False
        if any(split_heading(line.text(column)).unit for column in headed):
            return True
        covers_data = len(headed) == len(data.amounts(columns))
        if not _is_named(last, columns):
            return (has_gap or covers_data) and not (self.has_roles and len(words) < self.width - 1)
        # Among parameters, a row of words may be one whose value is a text.
        is_wider = len(headed) > len(last.amounts(columns)) and not self.has_roles
        is_headed = self.width > 0 and not self.has_roles
        return not _is_named(data, columns) or is_wider or (has_gap and is_headed)

    def _is_other_data(self, line: Line, last: Line, below: Line | None, columns: range) -> bool:
        """Whether a row of numbers after a gap is a grid's first row, or has another shape."""
        amounts, before = line.amounts(columns), last.amounts(columns)
        if below and below.amounts(columns)[0] < amounts[0] and not _is_named(below, columns):
            return is_axis([line.reading(column) for column in amounts])
        if self.has_roles:
            return False
        is_other_kind = _is_named(line, columns) != _is_named(last, columns)
        return is_other_kind or len(amounts) > max(len(before), self.width)


def _is_named(line: Line, columns: range) -> bool:
    """Whether a row starts with a name, as that of a parameter does."""
    return line.is_words(line.filled(columns)[0])
