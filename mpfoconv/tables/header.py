"""Finds a block's header, and gives each column its name and unit."""

import re
from dataclasses import dataclass, field, replace

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.tables.blocks import Block, Line, number_in
from mpfoconv.tables.groups import joined, row_above
from mpfoconv.tables.headings import Heading, split_heading, unbracketed
from mpfoconv.tables.roles import Role, heads_limits, role_of
from mpfoconv.tables.sheet import is_blank, is_time_stamp
from mpfoconv.tables.units import is_clear, is_unit


@dataclass(frozen=True, eq=False)
class Column:
    """A column, counted from 0. `text` is its heading as written, and `top` the row of that.

    `group` is the heading above that, which it shares with its neighbours.
    """

    position: int
    text: str
    heading: Heading
    top: Line
    group: str = ""


@dataclass(frozen=True)
class Table:
    """A block with its header read. `titles` are the rows above the body that are no headings."""

    block: Block
    columns: list[Column]
    body: list[Line]
    titles: list[Line]
    has_header: bool
    # For each column: how many cells hold amounts, words and time stamps.
    _counts: dict[int, tuple[int, int, int]] = field(default_factory=dict, init=False)
    _negatives: dict[int, bool] = field(default_factory=dict, init=False)

    def _census(self, column: Column) -> tuple[int, int, int]:
        at = column.position
        if at not in self._counts:
            others = [line for line in self.body if line.reading(at) is None]
            words = sum(line.is_words(at) for line in others)
            stamps = sum(is_time_stamp(line.text(at)) for line in others)
            self._counts[at] = len(self.body) - len(others), words, stamps
        return self._counts[at]

    def holds_amounts(self, column: Column) -> bool:
        """Whether a column has numbers or the like, and not mostly words or time stamps."""
        amounts, words, stamps = self._census(column)
        return amounts > 0 and amounts >= words + stamps

    def has_negatives(self, column: Column) -> bool:
        at = column.position
        if at not in self._negatives:
            numbers = (number_in(line.reading(at)) for line in self.body)
            self._negatives[at] = any(number and float(number) < 0 for number in numbers)
        return self._negatives[at]

    def holds_names(self, column: Column) -> bool:
        amounts, words, stamps = self._census(column)
        return words > amounts + stamps


def table_in(block: Block) -> Table:
    """Split a block into titles, header and body. It has numbers or a header of parameters."""
    lines, span = block.lines, block.columns
    start = next(
        (index for index, line in enumerate(lines) if line.has_amount(span)), len(lines) - 1
    )
    roles = next((i for i in range(start) if lines[i].heads_parameters(span)), None)
    # Under "Value" may stand a second row of headings, with "Min" and "Max".
    if roles is not None and roles + 1 < start and heads_limits(lines[roles + 1].cells):
        roles += 1
    names: Line | None
    if roles is not None:
        # The first parameters may have texts as their values.
        has_units = roles + 1 < start and _has_units_of_roles(lines[roles + 1], lines[roles], span)
        start = roles + 1 + has_units
        names, units = lines[roles], lines[roles + 1] if has_units else None
    else:
        start += _is_header_with_numbers(lines, start, span)
        names, units = _header_rows(lines[:start], lines[start:], span)
        # A first row without numbers is still data if it has a time stamp or a dash.
        while start and lines[start - 1] not in (names, units) and not lines[start - 1].words(span):
            start -= 1
    body = lines[start:]
    titles = [line for line in lines[:start] if line is not names and line is not units]
    groups: dict[int, str] = {}
    if names and (upper := row_above(names, titles, block)):
        names, rest, groups = joined(upper, names, block)
        titles = [rest if line is upper else line for line in titles]
        titles = [line for line in titles if line.filled(span)]
    if names:
        _refuse_longer_rows(block, names, body)
    filled = sorted({column for line in body for column in line.filled(span)})
    if names and units and (mark := _shared_mark(names, units, span)):
        names, units = (_without_mark(line, mark, span) for line in (names, units))
    columns = [
        replace(_column(at, names, units, body[0]), group=groups.get(at, "")) for at in filled
    ]
    return Table(block, columns, body, titles, has_header=names is not None)


def _has_units_of_roles(line: Line, names: Line, span: range) -> bool:
    """Whether a row of units follows a header of parameters, and not one such as "T, open, °C"."""
    texts = ((names.text(column), line.text(column)) for column in line.words(span))
    is_parameter = any(
        role_of(heading) in (Role.NAME, Role.SYMBOL, Role.UNIT)
        and role_of(text) is not Role.UNIT
        and unbracketed(text) == text
        for heading, text in texts
    )
    return not is_parameter and _is_unit_row(line, names, span)


def _column(position: int, names: Line | None, units: Line | None, first: Line) -> Column:
    text = " ".join(names.text(position).split()) if names else ""
    unit = unbracketed(units.text(position)) if units else ""
    # "N/A" is seldom meant as newton per ampere.
    if unit in ("", "N/A") or role_of(unit) is Role.UNIT:
        return Column(position, text, split_heading(text), names or first)
    heading = split_heading(text, brackets_only=True)
    is_repeated = heading.unit == unit or (heading.unit and is_blank(unit))
    heading = heading if is_repeated else Heading(text, unit)
    return Column(position, text, heading, names or first)


def _is_header_with_numbers(lines: list[Line], start: int, span: range) -> bool:
    """Whether the first row that has numbers is a header all the same, as "t [s], left, 25" is."""
    first, below = lines[start], lines[start + 1 : start + 3]
    words = first.words(span)
    if not below or not words or (start and len(lines[start - 1].words(span)) >= len(words) + 1):
        return False
    return all(line.reading(column) is not None for line in below for column in words)


def _header_rows(
    head: list[Line], body: list[Line], span: range
) -> tuple[Line | None, Line | None]:
    """Return the row of names and the row of units among the rows above the body."""
    needed = {column for line in body[:50] for column in line.amounts(span)}
    width = max(len(line.filled(span)) for line in body[:50])

    def coverage(line: Line) -> int:
        return len(needed.intersection(line.filled(span)))

    rows = [line for line in head[-4:] if coverage(line) and not _is_all_stamps(line, span)]
    for index in range(1, len(rows)):
        if len(rows[index - 1].filled(span)) >= min(width, 2):
            if _is_unit_row(rows[index], rows[index - 1], span):
                return rows[index - 1], rows[index]
            if _is_unit_row(rows[index - 1], rows[index], span, only_bracketed=True):
                return rows[index], rows[index - 1]
    # One cell at the left of a wider table is its title.
    rows = [
        x
        for x in rows
        if x.words(span) and (width < 2 or x.filled(span) != [min(needed)] or len(needed) < 2)
    ]
    is_named = body[0].is_words(body[0].filled(span)[0]) and len(needed) == 1
    # Of rows that fit equally well, the later ones among parameters have texts as their values.
    ordered = rows if is_named else rows[::-1]

    def fitness(line: Line) -> tuple[int, int, int]:
        units = sum(is_unit(split_heading(line.text(column)).unit) for column in line.words(span))
        return coverage(line), units * (units > 1), len(line.filled(span))

    best = max(ordered, key=fitness, default=None)
    # A last row that names the columns which the best one leaves empty is the lower of two.
    if best and rows[-1].number == best.number + 1:
        unnamed = needed.difference(best.filled(span))
        is_lower = not set(best.words(span)) <= set(rows[-1].filled(span))
        if is_lower and unnamed and unnamed <= set(rows[-1].words(span)):
            return rows[-1], None
    return best, None


def _is_all_stamps(line: Line, span: range) -> bool:
    return all(is_time_stamp(line.text(column)) for column in line.filled(span))


def _is_unit_row(line: Line, names: Line, span: range, *, only_bracketed: bool = False) -> bool:
    """Whether a row holds units. Letters alone do not show it, since "t, T, V" may be symbols."""
    line = _without_mark(line, _shared_mark(names, line, span), span)
    cells = {column: line.text(column) for column in line.filled(span)}
    texts = [text for text in cells.values() if role_of(text) is not Role.UNIT]
    bracketed = [text for text in texts if unbracketed(text) != " ".join(text.split())]
    if len(texts) == 1 and not is_unit(unbracketed(texts[0])):
        # This is a title such as "[Data]".
        return False
    if only_bracketed:
        return bool(texts) and len(bracketed) == len(texts)
    known = [text for text in texts if text in bracketed or is_unit(text) or is_blank(text)]
    is_labelled = len(texts) < len(cells)
    repeats = len(set(known)) < len(known)
    clear = sum(map(is_clear, texts))
    stated = {column: text for column, text in cells.items() if not is_blank(text)}
    agrees = bool(stated) and all(is_clear(text, names.text(c)) for c, text in stated.items())
    agrees |= any(split_heading(names.text(c)).unit == text for c, text in cells.items())
    is_mostly_known = 2 * len(known) > len(texts) or (clear and 3 * len(known) >= len(texts))
    return bool(is_mostly_known and (bracketed or is_labelled or repeats or clear or agrees))


def _shared_mark(names: Line, units: Line, span: range) -> str:
    """Return a letter or sign that marks both rows as comments, such as Fortran's "c "."""
    mark = re.match(r"[cC*!;'$] ", names.text(span.start))
    return mark[0] if mark and units.text(span.start).startswith(mark[0]) else ""


def _without_mark(line: Line, mark: str, span: range) -> Line:
    cells = list(line.cells)
    cells[span.start : span.start + 1] = [line.text(span.start).removeprefix(mark)]
    return line._replace(cells=cells) if mark else line


def _refuse_longer_rows(block: Block, names: Line, body: list[Line]) -> None:
    """Refuse text whose numbers do not stand under their headings.

    That happens with decimal commas between commas, and with a header that lacks its first cell.
    """
    width, delimiter = len(names.cells), block.sheet.delimiter
    longer = [line for line in body if any(line.cells[width:])]
    if not delimiter or block.transposed or block.columns.stop <= width or not longer:
        return
    for line in longer if delimiter == "," else ():
        if re.search(r"(?:^|,)[-+]?\d+,\d+(?:,|$)", ",".join(line.cells)):
            remedy = "put numbers with a comma in quotes, or give each column a heading"
            break
    else:
        line, remedy = longer[0], "give each column a heading"
        if len(longer) < len(body) or not line.has_amount(range(width, len(line.cells))):
            return
    message = f"row {line.number} has {len(line.cells)} cells, but its header has {width}"
    raise ConversionError("malformed-table", message, line.line, remedy)


def transposed(table: Table) -> Block:
    """Return a table's body with its rows as columns."""
    height = range(table.body[0].number - 1, table.body[-1].number)
    if height.stop * len(table.columns) > limits.TABLE_CELLS:
        raise limits.exceeded("the cells of a table", limits.TABLE_CELLS, table.body[0].line)
    lines = []
    for column in table.columns:
        line = Line(column.position + 1, column.top.line, [""] * height.stop, [None] * height.stop)
        for row in table.body:
            line.cells[row.number - 1] = row.text(column.position)
            line.readings[row.number - 1] = row.reading(column.position)
        lines.append(line)
    return replace(table.block, lines=lines, columns=height, transposed=True)
