"""Reads sheets into a document, choosing the layout of each table."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import dropwhile, pairwise

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Document, Meta
from mpfoconv.tables.blocks import Block, Line, blocks_in, without_comments
from mpfoconv.tables.collector import Cell, Collector
from mpfoconv.tables.data import declared_functions, is_numbered, read_data
from mpfoconv.tables.delimited import split_text
from mpfoconv.tables.grid import grid_with_numeric_corner, named_grid, numeric_grid, read_grid
from mpfoconv.tables.header import Table, table_in, transposed
from mpfoconv.tables.neighbours import reread
from mpfoconv.tables.numbers import NumberReader, looks_numeric
from mpfoconv.tables.parameter_columns import has_units, roles_in
from mpfoconv.tables.parameters import read_parameters
from mpfoconv.tables.roles import Role, is_parameter_header, role_of
from mpfoconv.tables.sheet import Sheet, Uncomputed
from mpfoconv.tables.unit_columns import has_several, with_units_beside

_SAMPLE_BYTES = 2**18
_FEW_ROWS = 10


def read_text(data: bytes, context: Context) -> Document:
    """Read delimited text. Its start is tried first, so that a long file of prose fails early."""
    start = data[:_SAMPLE_BYTES].decode(errors="replace")
    if len(data) > _SAMPLE_BYTES:
        _refuse_prose(split_text(start, is_cut=True))
        return read_sheets([split_text(data.decode(errors="replace"))], context)
    sheet = split_text(start)
    _refuse_prose(sheet)
    return read_sheets([sheet], context)


def _refuse_prose(sheet: Sheet) -> None:
    """Refuse text in which numbers stand only here and there, as in a report or a program."""
    rows = [row.cells for row in sheet.rows if not row.cells[0].startswith("#") or row.cells[1:]]
    if any(map(is_parameter_header, rows[: _FEW_ROWS * 10])):
        return
    numeric = "".join("01"[any(map(looks_numeric, cells[:100]))] for cells in rows)
    is_sparse = (
        len(rows) > _FEW_ROWS and 4 * numeric.count("1") < len(rows) and "111" not in numeric
    )
    if is_sparse or "1" not in numeric:
        raise _no_table()


def read_sheets(sheets: Iterable[Sheet], context: Context) -> Document:
    """Return the values of all the tables, or raise an error if there is none."""
    collector, uncomputed, has_header = Collector(context), None, False
    for sheet in sheets:
        numbers = NumberReader(sheet, context)
        lines = _lines_of(sheet, numbers)
        whole = Block(sheet, lines, range(max((len(line.cells) for line in lines), default=0)))
        if lines:
            reread(whole, numbers, context.log)
            _read_sheet(whole, collector)
        # A parameter table without rows is what a document without values gives.
        has_header |= len(lines) == 1 and lines[0].heads_parameters(whole.columns)
        if collector.is_empty:
            cells = (Cell(whole, x, c) for x in lines for c in x.filled(whole.columns))
            uncomputed = uncomputed or next((c for c in cells if type(c.text) is Uncomputed), None)
    if collector.is_empty and uncomputed:
        message = f"{uncomputed.place}: the workbook stores no values for its formulas"
        remedy = "open it in a spreadsheet program, and save it again"
        raise ConversionError("malformed-table", message, uncomputed.row.line, remedy)
    if collector.is_empty and not has_header:
        raise _no_table()
    description = "\n".join(collector.titles)
    return Document(
        items=collector.items(), meta=Meta(description=description) if description else None
    )


def _lines_of(sheet: Sheet, numbers: NumberReader) -> list[Line]:
    """Read a sheet's rows and take them out of it, since a long table needs the memory.

    All numbers are made before any line, for the reason that `delimited.split_text` gives.
    """
    readings = [reading for row in sheet.rows for reading in numbers.read(row)]
    lines = []
    while sheet.rows:
        row = sheet.rows.pop()
        start = len(readings) - len(row.cells)
        lines.append(Line(*row, readings[start:]))
        del readings[start:]
    lines.reverse()
    return lines


def _no_table() -> ConversionError:
    remedy = "give it a header, and columns of numbers or a column Value"
    return ConversionError("unknown-format", "the file holds no table of values", 1, remedy)


def _read_sheet(whole: Block, collector: Collector) -> None:
    lines, comments = without_comments(whole.lines)
    top = lines[0].number if lines else 0
    collector.add_titles(whole, (line for line in comments if line.number < top))
    blocks = list(blocks_in(Block(whole.sheet, lines, whole.columns))) if lines else []
    for block in blocks:
        _read_block(block, collector, is_alone=len(blocks) == 1)
    for line in comments:
        if line.number > top:
            collector.skip_line(whole, line, "the comment")


def _read_block(block: Block, collector: Collector, *, is_alone: bool) -> None:
    span = block.columns
    if len(block.lines) == 1 and block.lines[0].heads_parameters(span):
        return
    if not block.data() and not any(line.heads_parameters(span) for line in block.lines[:-1]):
        first, last = block.lines[0], block.lines[-1]
        start, end = (
            Cell(block, first, first.filled(span)[0]),
            Cell(block, last, last.filled(span)[-1]),
        )
        collector.skip(start, "text without numbers", end)
    elif block.data() and (
        grid := numeric_grid(block) or grid_with_numeric_corner(block, collector)
    ):
        read_grid(grid, collector)
    elif rows := _rows_of_roles(block):
        collector.add_titles(block, block.lines[: -len(rows)])
        turned = transposed(replace(table_in(block), body=rows))
        _read_table(table_in(turned), collector, is_alone=True)
    else:
        for table in _repeats_in(table_in(block)):
            _read_table(table, collector, is_alone=is_alone)


def _rows_of_roles(block: Block) -> list[Line]:
    """Return the rows of a table that has a column for each parameter, and a row Min or Value."""
    span = block.columns
    rows = list(dropwhile(lambda line: not line.filled(span)[1:], block.lines))
    if not 2 < len(rows) <= len(Role) or any(line.heads_parameters(span) for line in rows):
        return []
    side = rows[1].filled(span)[0]
    headings = [line.text(side) for line in rows[1:]]
    # As the names of rows, Low and High are levels or phases.
    is_turned = all(role_of(text) and text.lower() not in ("low", "high") for text in headings)
    is_turned &= is_parameter_header(headings)
    return rows if is_turned and block.data() and not rows[0].has_amount(span) else []


def _repeats_in(table: Table) -> list[Table]:
    """Split a table where its first heading returns, as in "t, U, t, I"."""
    texts = [column.text.removeprefix(column.group).strip() for column in table.columns]
    indices = [index for index, text in enumerate(texts) if text and text == texts[0]]
    if len(indices) < 2 or any(b - a < 2 for a, b in pairwise([*indices, len(texts)])):
        return [table]
    block = table.block
    starts = [block.columns.start, *(table.columns[index].position for index in indices[1:])]
    parts = [block.within(range(*ends)) for ends in pairwise([*starts, block.columns.stop])]
    return list(map(table_in, parts)) if all(part.data() for part in parts) else [table]


def _read_table(table: Table, collector: Collector, *, is_alone: bool) -> None:
    """Read a table that has its names in a header, in its first column, or nowhere."""
    if has_several(table):
        table = replace(table, columns=with_units_beside(table, table.columns))
    is_data = is_numbered(table) or bool(declared_functions(table))
    parameters = None if is_data else roles_in(table)
    if not is_data and not parameters and (grid := named_grid(table)):
        read_grid(grid, collector)
        return
    is_named = table.holds_names(table.columns[0])
    is_pair = parameters and not table.body[1:] and not any(role_of(c.text) for c in table.columns)
    if (is_pair or not table.has_header) and not is_alone:
        # Such rows beside a table are its totals, or the date and serial number of an instrument.
        is_aside = not has_units(table, parameters[0]) if parameters else not table.body[1:]
        if is_aside:
            collector.add_titles(table.block, table.block.lines)
            return
    collector.add_titles(table.block, table.titles)
    if parameters:
        read_parameters(table, *parameters, collector)
    elif table.has_header or not is_named or table.block.transposed:
        read_data(table, collector)
    elif sum(map(table.holds_amounts, table.columns)) > 1:
        top = Cell(table.block, table.body[0], table.columns[0].position)
        message = f"{top.place}: the table has no header, so its first column is taken as one"
        collector.log.add("doubtful-table", message, top.row.line)
        _read_table(table_in(transposed(table)), collector, is_alone=True)
    else:
        read_data(table, collector)
