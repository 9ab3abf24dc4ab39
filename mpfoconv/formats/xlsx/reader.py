"""Reads the sheets of a workbook as tables."""

import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache
from math import isfinite
from typing import NamedTuple, cast
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.worksheet.worksheet import Worksheet

from mpfoconv import limits
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.xlsx.appearance import report_cells, report_hidden, report_notes
from mpfoconv.formats.xlsx.archive import Area, markup_of, unpacked
from mpfoconv.model import Document, Meta
from mpfoconv.source import Source
from mpfoconv.syntax.xml import check_text
from mpfoconv.tables.headings import unbracketed
from mpfoconv.tables.numbers import looks_numeric
from mpfoconv.tables.reading import read_sheets
from mpfoconv.tables.roles import heads_limits
from mpfoconv.tables.sheet import Numeric, Row, Sheet, Uncomputed, Verbatim, listed
from mpfoconv.tables.units import is_clear, is_unit

# A number format's literal text stands in quotes or after a backslash.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_MOST_ROWS = 2**20
_NEAR_ROWS = 10


class _Shown(NamedTuple):
    """What a number format adds: a sign such as "≤", a unit, and the power of ten it scales by."""

    sign: str = ""
    unit: str = ""
    shift: int = 0


def read(source: Source, context: Context) -> Document:
    with _damage_reported():
        file = unpacked(source.data)
        workbook = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        worksheets = cast("list[ReadOnlyWorksheet]", workbook.worksheets)
        reader = _SheetReader(ZipFile(file), context.log)
        sheets = list(map(reader.read, _chosen(worksheets, context.options.sheet)))
    document = read_sheets(sheets, context)
    name, description = (
        check_text(t or "")
        for t in (workbook.properties.identifier, workbook.properties.description)
    )
    description = "\n".join(filter(None, (description, document.about.description)))
    return replace(document, name=name, meta=Meta(description=description) if description else None)


@contextmanager
def _damage_reported() -> Iterator[None]:
    """Report any failure to read the file as damage, since openpyxl raises all kinds of errors.

    Its warnings concern styles and extensions, which hold no values.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (ConversionError, MemoryError):
        raise
    except Exception as error:
        cause = str(error.__cause__ or error).partition("\n")[0][:100]
        raise ConversionError(
            "malformed-table", f"this is no sound Excel workbook: {cause}"
        ) from None


def _chosen(worksheets: list[ReadOnlyWorksheet], wanted: str | None) -> list[ReadOnlyWorksheet]:
    """Return all the sheets, or the one with the `wanted` name, or else with that number."""
    if wanted is None:
        return worksheets
    numbered = {str(number): sheet for number, sheet in enumerate(worksheets, 1)}
    known = numbered | {sheet.title.casefold(): sheet for sheet in worksheets}
    if wanted.casefold() not in known:
        names = [sheet.title for sheet in worksheets]
        remedy = suggestion(wanted, names) or f"choose one of {listed(list(map(repr, names)))}"
        raise ConversionError("usage", f"the workbook has no sheet '{wanted}'", remedy=remedy)
    return [known[wanted.casefold()]]


class _SheetReader:
    """Reads the sheets of one workbook, which share the limit on cells."""

    def __init__(self, archive: ZipFile, log: Log) -> None:
        self._log = log
        self._archive = archive
        self._budget = limits.TABLE_CELLS

    def _spend(self, cells: int, line: int) -> None:
        self._budget -= cells
        if self._budget < 0:
            raise limits.exceeded("the cells of a table", limits.TABLE_CELLS, line)

    def read(self, worksheet: ReadOnlyWorksheet) -> Sheet:
        # openpyxl has no public name for the member that holds a sheet.
        member = vars(worksheet)["_worksheet_path"]
        markup = markup_of(xml := self._archive.read(member))
        struck: list[tuple[int, int]] = []
        scaled: list[tuple[int, int]] = []
        sheet = Sheet(worksheet.title)
        # Some programs state a wrong size, which would cut the sheet short.
        worksheet.reset_dimensions()
        rows_read: Iterator[tuple[object, ...]] = cast("Worksheet", worksheet).iter_rows()
        for number, cells in enumerate(rows_read, 1):
            # Empty cells that only have a style cost a little time too.
            self._spend(len(cells) // 16 + (number > _MOST_ROWS) * limits.TABLE_CELLS, number)
            texts = [_text(cell) if type(cell) is ReadOnlyCell else "" for cell in cells]
            for column, cell in enumerate(cells):
                if texts[column] and type(cell) is ReadOnlyCell and cell.has_style:
                    struck += [(number, column)] * bool(cell.font.strike)
                    shown = _shown(cell.number_format or "")
                    is_scaled = type(texts[column]) is Numeric and shown.shift and not shown.unit
                    scaled += [(number, column)] * bool(is_scaled)
            for column in range(len(texts)) if markup.uncomputed else ():
                if formula := markup.uncomputed.get((number, column)):
                    texts[column] = Uncomputed(formula)
            while texts and not texts[-1]:
                texts.pop()
            self._spend(len(texts), number)
            if texts:
                sheet.rows.append(Row(number, number, texts))
        numbers = [row.number for row in sheet.rows]
        fills = []
        for area in markup.merged:
            first = bisect_left(numbers, area.top)
            rows = sheet.rows[first : bisect_right(numbers, area.bottom)]
            if (
                rows
                and rows[0].number == area.top
                and any(rows[0].cells[area.left : area.left + 1])
            ):
                near = sheet.rows[max(0, first - _NEAR_ROWS) : first + _NEAR_ROWS]
                columns = _columns_to_fill(rows[0], area, near)
                self._spend(len(rows) * (columns[-1] + 1), area.top)
                fills.append((rows, columns))
                if area.right > area.left:
                    sheet.spans |= {(row.number, area.left): area.right for row in rows}
        for rows, columns in fills:
            _fill(rows, columns)
        log = self._log
        what, remedy = "a cell that is struck through is read", "delete it if it no longer holds"
        report_cells(sheet, struck, what, remedy, log)
        what = "a number that its format shows in thousands or millions is read as it is shown"
        report_cells(sheet, scaled, what, "check that its unit is the one for what is shown", log)
        report_hidden(sheet, xml, log, is_visible=worksheet.sheet_state == "visible")
        report_notes(sheet, self._archive, member, log)
        return sheet


def _columns_to_fill(row: Row, area: Area, near: list[Row]) -> list[int]:
    """Return the columns for which a merged cell holds, starting with its own.

    A value or a unit holds for each column that the rows `near` it use. A title does not, nor does
    a cell that is merged only to be wide.
    """
    text = row.cells[area.left]
    is_value = any(row.cells[: area.left]) and (type(text) is Numeric or looks_numeric(text))
    if not is_value and not (unbracketed(text) != text or is_clear(text)):
        return [area.left]
    others = (enumerate(x.cells[area.left : area.right + 1], area.left) for x in near)
    used = sorted({column for cells in others for column, cell in cells if cell})
    # Over Min and Max, a value such as "25 °C" is the heading of their group.
    below = next((x.cells for x in near if x.number == area.bottom + 1), [])
    return [area.left] if heads_limits(below) else used


def _fill(rows: list[Row], columns: list[int]) -> None:
    """Repeat a merged cell, such as a unit or a category, in the rows and columns that it spans."""
    text = rows[0].cells[columns[0]]
    for row in rows:
        # Repeated in the second row of a header, a heading would pass for its own unit.
        if row is rows[0] or any(type(c) is Numeric or looks_numeric(c) for c in row.cells):
            row.cells.extend([""] * (columns[-1] + 1 - len(row.cells)))
            for column in columns:
                row.cells[column] = row.cells[column] or text


def _text(cell: ReadOnlyCell) -> str:
    """Return a cell as text. A number is the shortest decimal of its double."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and isfinite(value):
        return _number(value, _shown(cell.number_format or ""))
    if isinstance(value, timedelta):
        return _number(value.total_seconds(), _Shown(unit="s"))
    text = " ".join(re.split("[\x00-\x08\x0b-\x1f\ufeff]", unescape(str(value)))).strip()
    return Verbatim(text) if cell.style_array.quotePrefix else text


def _number(value: float, shown: _Shown) -> Numeric:
    sign, unit, shift = shown
    text = repr(value).removesuffix(".0")
    if shift or "e" in text:
        exact = Decimal(text).scaleb(shift).normalize()
        text = f"{exact:f}" if -7 < exact.adjusted() < 12 else f"{exact:e}".replace("+", "")
    return Numeric(f"{sign} {text} {unit}".strip())


@lru_cache(maxsize=1024)
def _shown(number_format: str) -> _Shown:
    """Read a format such as `0.0%` or `"≤ "0.0 "kW"`. Each comma at the end divides by 1000."""
    section = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format[:255], maxsplit=1)[0]
    code = _LITERAL.sub("", section).strip()
    start = re.match(r'["\\ ]*([<>]=?|[≤≥±]|\+/-|max|min)', section)
    sign = {"max": "≤", "min": "≥", "+/-": "±"}.get(start[1], start[1]) if start else ""
    if "%" in code:
        return _Shown(sign, "%", 2)
    suffix = re.split(r'[0#?](?=(?:[^"]*"[^"]*")*[^"]*$)', section)[-1].lstrip(",")
    unit = _LITERAL.sub(lambda match: match[1] or match[2] or "", suffix).strip()
    commas = len(code) - len(code.rstrip(","))
    if not re.search("[0#]", code):
        return _Shown(sign)
    # In `0.0,"k"` the letter stands for the thousands, so the number is as it is stored.
    if commas and unit in ("k", "K", "M", "T", "Tsd.", "Mio."):
        return _Shown(sign)
    return _Shown(sign, unit if unit != "-" and is_unit(unit) else "", -3 * commas)
