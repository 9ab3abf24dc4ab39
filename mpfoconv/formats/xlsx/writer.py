"""Writes a document as a workbook, with a sheet for its parameters and one for each table."""

import io
import re
from datetime import datetime
from decimal import Decimal
from typing import cast
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Document
from mpfoconv.tables.sheet import Numeric, column_letters
from mpfoconv.tables.writing import Page, pages_of

# Every date in the file is the earliest that a zip archive can hold, so its bytes never vary.
_EPOCH = (1980, 1, 1, 0, 0, 0)
# These are Excel's own limits.
_LONGEST_TITLE, _LONGEST_TEXT, _MOST_ROWS, _MOST_COLUMNS = 31, 32_767, 2**20, 2**14
_NARROWEST, _WIDEST = 10, 70


def write(document: Document, context: Context) -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    titles = {"history"}  # Excel reserves this name.
    for page in pages_of(document, context.log):
        _fill(workbook.create_sheet(_title(page.name, titles)), page, context.log)
    properties = workbook.properties
    properties.creator, properties.identifier = "mpfoconv", document.name or None
    properties.description = document.about.description
    properties.created = properties.modified = datetime(*_EPOCH)
    return _packed(workbook)


def _title(name: str, taken: set[str]) -> str:
    """Return a sheet's name that Excel allows, and that differs from `taken` in more than case."""
    stem = re.sub(r"[\\/*?:\[\]'\s]", "_", name) or "Table"
    title, count = stem[-_LONGEST_TITLE:], 1
    while title.casefold() in taken:
        count += 1
        title = f"{stem}_{count}"[-_LONGEST_TITLE:]
    taken.add(title.casefold())
    return title


def _fill(worksheet: Worksheet, page: Page, log: Log) -> None:
    if len(page.rows) > _MOST_ROWS or len(page.rows[0]) > _MOST_COLUMNS:
        message = f"the table '{page.name}' is larger than a sheet can be"
        raise ConversionError("limit", message, remedy="write it as CSV")
    for number, row in enumerate(page.rows, 1):
        for column, text in enumerate(row, 1):
            if len(text) > _LONGEST_TEXT:
                log.add(
                    "inexpressible",
                    f"a cell of '{page.name}' is cut to {_LONGEST_TEXT:,} characters",
                )
            if text:
                _set(cast("Cell", worksheet.cell(number, column)), text)
    for column, texts in enumerate(zip(*page.rows, strict=True)):
        width = min(max(_NARROWEST, *(len(text) + 3 for text in texts)), _WIDEST)
        worksheet.column_dimensions[column_letters(column)].width = width
        heading = worksheet.cell(1, column + 1)
        heading.font, heading.fill = Font(name="Calibri", bold=True), PatternFill("solid", "DDE5EE")
        has_numbers = Numeric in map(type, texts)
        for number, text in enumerate(texts, 1):
            if text and type(text) is not Numeric:
                # Without an indent, a text would touch the number to its left.
                worksheet.cell(number, column + 1).alignment = Alignment(
                    horizontal="right" if has_numbers else "left",
                    indent=int(column > 0 and not has_numbers),
                    wrap_text=len(text) > _WIDEST or "\n" in text,
                )
    worksheet.freeze_panes = "A2"


def _set(cell: Cell, text: str) -> None:
    """Put a real number or a text into a cell, and never a formula."""
    if type(text) is Numeric and _set_number(cell, text):
        return
    cell.value = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
    cell.data_type = "s"
    # This keeps the text from becoming a formula or a number when someone edits it.
    if text[0] in "=+-@#'":
        cell.quotePrefix = True


def _set_number(cell: Cell, text: str) -> bool:
    """Store a number, showing all its decimals. Return False if no double is near it."""
    digits, _, percent = text.partition(" ")
    exact = Decimal(digits).scaleb(-2) if percent else Decimal(digits)
    if exact and not -308 < exact.adjusted() < 308:
        return False
    # openpyxl would round a float to 16 digits, but passes a text through.
    cell.value = repr(float(exact)).removesuffix(".0")
    cell.data_type = "n"
    decimals = len(digits.partition(".")[2])
    if percent or (re.fullmatch(r"[-+]?\d*\.\d*0", digits) and decimals < 16):
        cell.number_format = "0" + f".{'0' * decimals}" * bool(decimals) + percent
    return True


def _packed(workbook: Workbook) -> bytes:
    """Return the file. openpyxl's own `save` would put the time of day into it."""
    loose, packed = io.BytesIO(), io.BytesIO()
    ExcelWriter(workbook, ZipFile(loose, "w")).save()
    with ZipFile(loose) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            member = ZipInfo(name, _EPOCH)
            member.create_system = 0
            target.writestr(member, source.read(name), ZIP_DEFLATED)
    return packed.getvalue()
