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
from typing import cast
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.worksheet.worksheet import Worksheet

from mpfoconv import limits
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.formats.xlsx.archive import Area, markup_of, unpacked
from mpfoconv.model import Document, Meta
from mpfoconv.source import Source
from mpfoconv.syntax.xml import check_text
from mpfoconv.tables.collector import listed
from mpfoconv.tables.numbers import looks_numeric
from mpfoconv.tables.reading import read_sheets
from mpfoconv.tables.sheet import Numeric, Row, Sheet, Uncomputed, Verbatim
from mpfoconv.tables.units import is_unit

# A number format's literal text stands in quotes or after a backslash.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_MOST_ROWS = 2**20


def read(source: Source, context: Context) -> Document:
    with _damage_reported():
        file = unpacked(source.data)
        workbook = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        worksheets = cast("list[ReadOnlyWorksheet]", workbook.worksheets)
        reader = _SheetReader(ZipFile(file))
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

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._budget = limits.TABLE_CELLS

    def _spend(self, cells: int, line: int) -> None:
        self._budget -= cells
        if self._budget < 0:
            raise limits.exceeded("the cells of a table", limits.TABLE_CELLS, line)

    def read(self, worksheet: ReadOnlyWorksheet) -> Sheet:
        # openpyxl has no public name for the member that holds a sheet.
        markup = markup_of(self._archive.read(vars(worksheet)["_worksheet_path"]))
        sheet = Sheet(worksheet.title)
        # Some programs state a wrong size, which would cut the sheet short.
        worksheet.reset_dimensions()
        rows_read: Iterator[tuple[object, ...]] = cast("Worksheet", worksheet).iter_rows()
        for number, cells in enumerate(rows_read, 1):
            # Empty cells that only have a style cost a little time too.
            self._spend(len(cells) // 16 + (number > _MOST_ROWS) * limits.TABLE_CELLS, number)
            texts = [_text(cell) if type(cell) is ReadOnlyCell else "" for cell in cells]
            for column in range(len(texts)) if markup.uncomputed else ():
                if formula := markup.uncomputed.get((number, column)):
                    texts[column] = Uncomputed(formula)
            while texts and not texts[-1]:
                texts.pop()
            self._spend(len(texts), number)
            if texts:
                sheet.rows.append(Row(number, number, texts))
        numbers = [row.number for row in sheet.rows]
        for area in markup.merged:
            rows = sheet.rows[bisect_left(numbers, area.top) : bisect_right(numbers, area.bottom)]
            self._spend(len(rows) * (area.left + 1), area.top)
            _fill_down(rows, area)
        return sheet


def _fill_down(rows: list[Row], area: Area) -> None:
    """Repeat a merged cell, such as a unit or a category, in each of the `rows` that it spans."""
    if not rows or rows[0].number != area.top or len(rows[0].cells) <= area.left:
        return
    text = rows[0].cells[area.left]
    for row in rows[1:]:
        # Repeated in the second row of a header, a heading would pass for its own unit.
        if any(type(cell) is Numeric or looks_numeric(cell) for cell in row.cells):
            row.cells.extend([""] * (area.left + 1 - len(row.cells)))
            row.cells[area.left] = row.cells[area.left] or text


def _text(cell: ReadOnlyCell) -> str:
    """Return a cell as text. A number is the shortest decimal of its double."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and isfinite(value):
        return _number(value, *_shown_unit(cell.number_format or ""))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    text = " ".join(re.split("[\x00-\x08\x0b-\x1f\ufeff]", unescape(str(value)))).strip()
    return Verbatim(text) if cell.style_array.quotePrefix else text


def _number(value: float, unit: str, shift: int) -> Numeric:
    text = repr(value).removesuffix(".0")
    if shift or "e" in text:
        exact = Decimal(text).scaleb(shift).normalize()
        text = f"{exact:f}" if -7 < exact.adjusted() < 12 else f"{exact:e}".replace("+", "")
    return Numeric(f"{text} {unit}" if unit else text)


@lru_cache(maxsize=1024)
def _shown_unit(number_format: str) -> tuple[str, int]:
    """Return the unit that a number format shows, and the power of ten by which it scales for it.

    `0.0%` gives ("%", 2), and `0.0 "kW"` gives ("kW", 0). Each comma at the end divides by 1000.
    """
    section = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format[:255], maxsplit=1)[0]
    code = _LITERAL.sub("", section).strip()
    if "%" in code:
        return "%", 2
    suffix = re.split(r'[0#?](?=(?:[^"]*"[^"]*")*[^"]*$)', section)[-1].lstrip(",")
    unit = _LITERAL.sub(lambda match: match[1] or match[2] or "", suffix).strip()
    commas = len(code) - len(code.rstrip(","))
    return (
        (unit, -3 * commas)
        if re.search("[0#]", code) and unit != "-" and is_unit(unit)
        else ("", 0)
    )
