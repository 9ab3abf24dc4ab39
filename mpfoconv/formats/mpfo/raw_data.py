"""Reads the CSV in a load's <RawData> as values, and keeps its text in step with them.

The text stays in the frame, which is the XML around a profile's values. After it stands an
instruction with the name and checksum of each value that was read from it. So the writer knows
which values the text already holds, and whether they have been changed since.
"""

import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lxml import etree

from mpfoconv.context import Context, Options
from mpfoconv.diagnostics import ConversionError, Diagnostic, Log
from mpfoconv.formats.mpfo import frame
from mpfoconv.formats.mpfo.vocabulary import XINCLUDE, name_of
from mpfoconv.model import Array, Document, Entry, Meta, Quantity, Table, UnitDefinition
from mpfoconv.model.names import Names
from mpfoconv.model.tree import checksum
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system import profile_links as links
from mpfoconv.system.values import symbol_of


class RawTable(NamedTuple):
    """The values of one <CSV>. `unread` is a checksum of its text if they are not all of it."""

    entries: list[Entry]
    unread: str


class Origin(NamedTuple):
    """Where a text comes from. `line` is that of its first line in `file`."""

    text: str
    file: str
    line: int


def csv_elements(root: Element) -> Iterator[Element]:
    """Yield each <CSV> of a <RawData>, in the file's order."""
    for raw in root.iter("{*}RawData"):
        yield from (child for child in raw if name_of(raw) and name_of(child) == "CSV")


def read_table(
    element: Element, origin: Origin, names: Names, context: Context, log: Log
) -> RawTable:
    """Read the text of a <CSV>. Raw data may be anything, so a failure is only a warning.

    One value is named by its load's id, and several by that and their columns.
    """
    from mpfoconv.tables.reading import read_text

    load = next((each for each in element.iterancestors() if each.get("Id")), element)
    identity, given = load.get("Id", "raw_data"), context.options
    reading = Context(Options(column_units=given.column_units, decimal=given.decimal), Log())
    try:
        entries = read_text(origin.text.encode(errors="replace"), reading).all(Entry)
        found = reading.log.diagnostics
    except ConversionError as error:
        cause = error.diagnostic
        if cause.code == "usage":
            raise
        message = f"it is kept only as text, since {cause.message}"
        entries, found = [], [replace(cause, code="doubtful-table", message=message)]
    # The options are meant for all the raw data, so one table need not have a use for each.
    found = [diagnostic for diagnostic in found if diagnostic.line or not entries]
    log.extend(_located(diagnostic, identity, origin) for diagnostic in found)
    title = load.get("ShortDescription")

    def as_load(entry: Entry) -> Entry:
        name = names.claim(f"{identity}.{entry.name}" if entries[1:] else identity)
        column = entry.about.description or (entry.name if entries[1:] else None)
        description = ": ".join(filter(None, (title, column)))
        meta = Meta(description=description) if description else None
        line, value = xml.line_of(element), entry.value
        if isinstance(value, Table | Quantity | Array):
            value = replace(value, line=line)
        return Entry(name, value, symbol_of(entry), meta=meta, line=line)

    is_whole = entries and not any(diagnostic.severity == "loss" for diagnostic in found)
    return RawTable(list(map(as_load, entries)), "" if is_whole else _text_checksum(origin.text))


def _text_checksum(text: str) -> str:
    return f"{zlib.crc32(' '.join(text.split()).encode(errors='replace')):08x}"


def _located(diagnostic: Diagnostic, load: str, origin: Origin) -> Diagnostic:
    """Place a message in the file that holds the text. The text is kept, so nothing is a loss."""
    return replace(
        diagnostic,
        severity="warning",
        message=f"in the raw data of '{load}', {diagnostic.message}",
        file=origin.file,
        line=origin.line + max(diagnostic.line, 1) - 1,
    )


def mark(element: Element, table: RawTable) -> None:
    """Record after a <CSV> what was read from it."""
    marks = [(links.RAW_VALUE, f"{checksum(e.value)} {links.label(e.name)}") for e in table.entries]
    marks += [(links.RAW_TEXT, table.unread)] if table.unread else []
    for target, text in reversed(marks):
        element.addnext(etree.ProcessingInstruction(target, text))


def with_raw_values(document: Document, tables: list[RawTable]) -> Document:
    """Add the values of each <CSV> in a document's frame, after its other items."""
    root = links.parse_tree(document.frame) if tables else None
    if root is None:
        return document
    for element, table in zip(list(csv_elements(root)), tables, strict=False):
        mark(element, table)
    entries = (entry for table in tables for entry in table.entries)
    return replace(document, items=(*document.items, *entries), frame=_frame_text(root))


def without_raw_values(document: Document, log: Log) -> Document:
    """Return a document without the values that its raw data holds, as the writer needs it.

    Where those values have changed, the text is written anew.
    """
    is_marked = any(f"<?{t} " in (document.frame or "") for t in (links.RAW_VALUE, links.RAW_TEXT))
    root = links.parse_tree(document.frame) if is_marked else None
    if root is None:
        return document
    entries = {links.label(item.name): item for item in document.items if type(item) is Entry}
    held: set[str] = set()
    # A value that its raw data cannot hold needs an id other than that of the load.
    added: list[Entry] = []
    names = Names(entries)
    for element in list(csv_elements(root)):
        as_read, is_whole = _take_marks(element)
        present = [entries[name] for name in as_read if name in entries]
        is_same = {links.label(e.name): checksum(e.value) for e in present} == as_read
        held.update(entry.name for entry in present)
        if not is_same and not _rewrite(element, present, document, log, is_whole=is_whole):
            added += (replace(e, name=names.claim(f"{e.name}.changed")) for e in present)
    items = (item for item in document.items if not (type(item) is Entry and item.name in held))
    return replace(document, items=(*items, *added), frame=_frame_text(root))


def _frame_text(root: Element) -> str:
    frame.indent(root)
    return etree.tostring(root, encoding="unicode")


def _take_marks(element: Element) -> tuple[dict[str, str], bool]:
    """Remove a <CSV>'s marks. Return its values' checksums, and whether they are all of it."""
    checksums: dict[str, str] = {}
    is_whole = True
    while (node := element.getnext()) is not None and (parent := node.getparent()) is not None:
        target = getattr(node, "target", "")
        if target not in (links.RAW_VALUE, links.RAW_TEXT):
            break
        digest, _, name = (node.text or "").partition(" ")
        checksums |= {name: digest} if target == links.RAW_VALUE else {}
        is_whole = is_whole and target == links.RAW_VALUE
        parent.remove(node)
    return checksums, is_whole


def _rewrite(
    element: Element, entries: list[Entry], document: Document, log: Log, *, is_whole: bool
) -> bool:
    """Bring a <CSV> up to date with its values, and return whether it holds them."""
    from mpfoconv.tables.delimited import join_text
    from mpfoconv.tables.writing import pages_of

    columns = [Entry(symbol_of(entry), entry.value) for entry in entries]
    wanted = Document(items=(*document.all(UnitDefinition), *columns))
    line = entries[0].line if entries else 0
    identity = next((each.get("Id") for each in element.iterancestors() if each.get("Id")), "")
    include = element.find(XINCLUDE)
    problems = Log()
    pages = pages_of(wanted, problems, share_arguments=True)
    if not is_whole or len(pages) != 1 or not entries or problems.diagnostics:
        what = "deleted" if not entries else "changed, so they are written as loads of their own"
        message = f"the raw data of '{identity}' stays as it was, although its values were {what}"
        log.add("included-edit", message, line, "make the change in the CSV text")
        return False
    if include is not None:
        file = include.get("href")
        message = f"the values of '{identity}' were changed, so they replace the include '{file}'"
        log.add(
            "broken-include", message, line, "make the change in that file to keep including it"
        )
    element[:] = []
    element.text = join_text(pages[0].rows, ",")
    return True
