"""Reads a grid, which has one argument along its first row and another down its first column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mpfoconv import model
from mpfoconv.model import Array, Slot
from mpfoconv.model.tables import named_slot
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.xml import check_text
from mpfoconv.tables.blocks import Block, Line, is_axis, number_in
from mpfoconv.tables.collector import Cell, Collector, clean_name
from mpfoconv.tables.columns import as_array, read_series
from mpfoconv.tables.header import Table
from mpfoconv.tables.headings import Heading, split_heading
from mpfoconv.tables.numbers import Measure, Phrase
from mpfoconv.tables.sheet import is_blank, is_summary, quoted
from mpfoconv.tables.units import is_clear, is_unit

# A corner names the rows and then the columns: "T [°C] \ n [rpm]" or "T [°C] / n [rpm]".
_CORNER = re.compile(r"\s*\\+\s*|(?<=[\])])\s*[/|]\s*(?=[^\W\d].*[\])]$)|\s+vs\.?\s+")


class Grid(NamedTuple):
    """`top` is the row of one axis, and `side` the column of the other. `titles` stand above."""

    block: Block
    top: Line
    side: int
    columns: list[int]
    body: list[Line]
    titles: list[Line]


def numeric_grid(block: Block) -> Grid | None:
    """Find a grid whose first row holds numbers or ranges, beside a corner that holds none."""
    span = block.columns
    top, *body = block.data()
    columns = top.amounts(span)
    side = next(
        (c for c in reversed(range(span.start, columns[0])) if body and body[0].text(c)), None
    )
    if side is None or len(columns) < 2:
        return None
    if not all(is_summary(top.text(c)) for c in top.filled(span) if c > columns[-1]):
        return None
    above = [line for line in block.lines if line.number < top.number]
    # Under a heading for each column, the row is data that lacks its first value.
    if any(line.heads_parameters(span) or set(columns) <= set(line.words(span)) for line in above):
        return None
    readings = [top.reading(column) for column in columns]
    are_ranges = all(type(reading) is Phrase for reading in readings)
    if top.words(range(columns[0], columns[-1])) or not (are_ranges or is_axis(readings)):
        return None
    points = [line.reading(side) or line.text(side) for line in body]
    has_numbers = 2 * sum(line.reading(side) is not None for line in body) > len(body)
    # Beside names, only the corner or units in the first row tell a grid from rows of data.
    is_marked = (
        not top.text(side)
        or "\\" in top.text(side)
        or all(
            type(reading) is Measure and type(body[0].reading(column)) is not Measure
            for column, reading in zip(columns, readings, strict=True)
        )
    )
    if len(set(points)) < len(points) or not (has_numbers or is_marked):
        return None
    below = [line for line in block.lines if line.number > top.number]
    return Grid(block, top, side, columns, below, above)


def grid_with_numeric_corner(block: Block, collector: Collector) -> Grid | None:
    """Find a grid that has only numbers, as calibration tools write it, and report its corner.

    Data without a header looks the same, unless its first row or its corner is out of line.
    """
    span, (top, *body) = block.columns, block.data()
    side, *columns = top.amounts(span)
    above = [line for line in block.lines if line.number < top.number]
    # Without a title, a few numbers are too often in order by chance.
    if top.words(span) or min(len(columns), len(body)) < (2 if above else 3):
        return None
    if any(len(line.words(span)) > 2 or set(columns) <= set(line.words(span)) for line in above):
        return None
    points = [line.reading(side) for line in body]
    if not is_axis([top.reading(column) for column in columns]) or not is_axis(points):
        return None
    corner = Cell(block, top, side)
    apart = sum(_stands_apart(top, body, column) for column in columns)
    if is_axis([top.reading(side), *points]) and 3 * apart < 2 * len(columns):
        if columns[2:]:
            message = f"{corner.place}: the first row is read as data, and not as a grid's axis"
            collector.log.add("doubtful-table", message, top.line, "for a grid, empty that cell")
        return None
    message = (
        f"{corner.place}: {quoted(corner.text)} is taken as the corner of a grid, and left out"
    )
    remedy = "empty that cell, or give the columns a header if the row is data"
    collector.log.add("doubtful-table", message, top.line, remedy)
    cells, readings = list(top.cells), list(top.readings)
    cells[side], readings[side] = "", None
    below = [line for line in block.lines if line.number > top.number]
    return Grid(block, top._replace(cells=cells, readings=readings), side, columns, below, above)


def _stands_apart(top: Line, body: list[Line], column: int) -> bool:
    """Whether a column's first number is much further from the next than the others are apart."""
    readings = (number_in(line.reading(column)) for line in (top, *body))
    first, *rest = (float(number) for number in readings if number)
    return len(rest) > 1 and abs(first - rest[0]) > 3 * (max(rest) - min(rest)) > 0


def named_grid(table: Table) -> Grid | None:
    """Find a grid with names along both sides, whose corner holds the unit of all its numbers.

    A corner that names both axes, as "T [°C] \\ mode" does, shows one whatever its rows are.
    """
    corner, *others = table.columns
    names_axes = re.search(r"[\s\])]\\\s?\w", corner.text)
    if len(others) < 2 or not (names_axes or (corner.heading.unit and table.holds_names(corner))):
        return None
    if not all(c.text and not c.heading.unit and table.holds_amounts(c) for c in others):
        return None
    columns = [column.position for column in others]
    return Grid(table.block, corner.top, corner.position, columns, table.body, table.titles)


def read_grid(grid: Grid, collector: Collector) -> None:
    """Add a grid as a table function of two arguments, leaving out its empty cells."""
    block, top = grid.block, grid.top
    corner = Cell(block, top, grid.side)
    labels = _Labels(grid, collector)
    body = [x for x in grid.body if x.text(grid.side) and any(map(x.reading, grid.columns))]
    if any(line.reading(grid.side) for line in body):
        body = [
            line for line in body if not is_summary(line.text(grid.side)) or line.reading(grid.side)
        ]
    kept = {line.number for line in body}
    inside = {grid.side, *grid.columns}
    margin: list[Cell] = []
    for line in grid.body:
        if line.number not in kept:
            collector.skip_line(block, line)
            continue
        outside = (Cell(block, line, c) for c in line.filled(block.columns) if c not in inside)
        margin += (cell for cell in outside if cell.text != labels.beside)
    collector.skip_cells(margin, "the grid's margin")
    rows = _axis([Cell(block, line, grid.side) for line in body], labels.rows, corner, collector)
    columns = _axis([Cell(block, top, c) for c in grid.columns], labels.columns, corner, collector)
    cells = [Cell(block, line, column) for line in body for column in grid.columns]
    series = read_series(cells, labels.values, labels.values_cell, collector, role="values")
    found = []
    for index, value in enumerate(series.values):
        row, column = divmod(index, len(grid.columns))
        if value and rows[1][row] and columns[1][column]:
            found.append((value, rows[1][row], columns[1][column]))
    if not found:
        return
    values, *points = map(as_array, zip(*found, strict=True))
    symbols = rows[0].symbol, columns[0].symbol + "_2" * (rows[0].symbol == columns[0].symbol)
    slots = tuple(map(Slot, symbols, (rows[0].unit, columns[0].unit), points))
    name = labels.values.name
    table = model.Table(
        clean_name(name), series.unit or DIMENSIONLESS, values, slots, line=top.line
    )
    notes = [name if clean_name(name) != name else "", labels.values.note]
    collector.add([name], table, corner, notes)


def _axis(
    cells: list[Cell], heading: Heading, corner: Cell, collector: Collector
) -> tuple[Slot, Sequence[model.Value | None]]:
    """Return an axis as an argument, and the point of each of its cells."""
    if 2 * sum(cell.row.reading(cell.column) is not None for cell in cells) <= len(cells):
        slot = named_slot(clean_name(heading.name), [check_text(str(cell.text)) for cell in cells])
        return slot, slot.points.elements if isinstance(slot.points, Array) else ()
    given = collector.given_unit(heading.name)
    series = read_series(
        cells, heading, corner if heading.unit or given else cells[0], collector, role="points"
    )
    return series.slot([]), series.values


class _Labels:
    """The headings of a grid's `rows`, `columns` and `values`, from the texts around it.

    `beside` is a text to the left of the first column, which names the rows.
    """

    def __init__(self, grid: Grid, collector: Collector) -> None:
        block, top = grid.block, grid.top
        margin = range(block.columns.start, grid.side)
        texts = {line.text(column) for line in (top, *grid.body) for column in line.words(margin)}
        self.beside = texts.pop() if len(texts) == 1 else ""
        cells = [Cell(block, x, c) for x in grid.titles[-3:] for c in x.words(block.columns)]
        is_numeric = top.has_amount(block.columns)
        over = [
            c for c in cells if is_numeric and c.column > grid.side and c.row is grid.titles[-1]
        ]
        left = [cell for cell in cells if cell not in over]
        title = next((c for c in reversed(left) if is_unit(split_heading(c.text).unit)), None)
        title = title or (left[-1] if left else None)
        corner = "" if is_blank(top.text(grid.side)) else top.text(grid.side)
        parts = _CORNER.split(" ".join(corner.split()), maxsplit=1)
        if len(units := corner.split(" / ")) == 2 and all(map(is_clear, units)):
            parts = units
        rows, columns = parts if parts[1:] else (self.beside, over[0].text if over else "")
        values, self.values_cell = title.text if title else "", title or Cell(block, top, grid.side)
        if corner and not parts[1:]:
            if self.beside or not is_numeric:
                values, self.values_cell, title = corner, Cell(block, top, grid.side), None
            else:
                rows = corner
                if not title and split_heading(corner).unit:
                    _warn_of_corner(self.values_cell, collector)
        self.rows, self.columns = split_heading(rows or "row"), split_heading(columns or "column")
        self.values = split_heading(values or block.sheet.name or "value")
        used = [title, *over[:1]] if not parts[1:] else [title]
        spare = [
            x
            for x in grid.titles
            if any(Cell(block, x, c) not in used for c in x.filled(block.columns))
        ]
        collector.add_titles(block, spare)


def _warn_of_corner(corner: Cell, collector: Collector) -> None:
    message = f"{corner.place}: {quoted(corner.text)} is taken to name the grid's first column"
    remedy = r"write the corner as 'T [°C] \ n [rpm]', and name the values in a title above it"
    collector.log.add("doubtful-table", message, corner.row.line, remedy)
