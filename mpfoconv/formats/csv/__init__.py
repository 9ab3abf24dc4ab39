"""Reads and writes CSV, and the other kinds of delimited text."""

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import Document
from mpfoconv.source import Source
from mpfoconv.tables.delimited import join_text
from mpfoconv.tables.reading import read_text
from mpfoconv.tables.sheet import listed


def read(source: Source, context: Context) -> Document:
    if source.data.startswith(b"PK\x03\x04"):
        raise ConversionError("unknown-format", "this is a workbook, not CSV", remedy="use -f xlsx")
    return read_text(source.data, context)


def write(document: Document, context: Context) -> str:
    """Return the table that the options name, or else the first. A ".tsv" file gets tabs."""
    from mpfoconv.tables.writing import pages_of

    pages = pages_of(document, context.log, share_arguments=True)
    by_name = {
        name: page for page in pages for name in (page.name, *(e.name for e in page.entries))
    }
    wanted = context.options.table or pages[0].name
    if wanted not in by_name:
        remedy = suggestion(wanted, by_name) or f"choose {listed([page.name for page in pages])}"
        raise ConversionError("usage", f"there is no table '{wanted}' to write", remedy=remedy)
    chosen = by_name[wanted] if context.options.table else pages[0]
    others = [page for page in pages if page is not chosen]
    left_out = [f"'{page.name}'" for page in others]
    if left_out:
        message = f"a CSV file holds one table, so it leaves out {listed(left_out)}"
        remedy = "write a workbook (.xlsx), or choose another table with --table NAME"
        context.log.add("inexpressible", message, remedy=remedy)
    if document.about.description:
        message = "a CSV file has no place for the document's description"
        context.log.add("inexpressible", message, remedy="write a workbook (.xlsx) to keep it")
    has_tabs = context.output is not None and context.output.suffix.lower() == ".tsv"
    text = join_text(chosen.rows, "\t" if has_tabs else ",")
    # Without a byte-order mark, Excel reads a UTF-8 file in the system's code page.
    return text if text.isascii() or context.output is None else f"\ufeff{text}"
