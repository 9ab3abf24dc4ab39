"""Reports what a person sees in a sheet, or does not see, though its cells' values do not tell."""

import posixpath
import re
from zipfile import ZipFile

from mpfoconv.diagnostics import Log
from mpfoconv.tables.sheet import Sheet, column_letters, listed

_HIDDEN_ROW = re.compile(
    rb'[<:]row (?=[^<>]{0,500}\bhidden="(?:1|true)")[^<>]{0,500}?\br="(\d{1,9})"'
)
_NOTES_PART = re.compile(rb'Target="([^"<>]{0,200}comments?\d*\.xml)"')
_NOTE = re.compile(rb'[<:]comment [^<>]{0,200}?\bref="([A-Z]{1,3})(\d{1,9})"')


def report_hidden(sheet: Sheet, xml: bytes, log: Log, *, is_visible: bool) -> None:
    """Warn that a hidden sheet is read, or hidden rows, since they often hold what is outdated."""
    hidden = set(map(int, _HIDDEN_ROW.findall(xml))) if b"hidden=" in xml else set()
    rows = [row.number for row in sheet.rows if row.number in hidden]
    if sheet.rows and not is_visible:
        message = f"the sheet '{sheet.name}' is hidden, but is read like the others"
        log.add("doubtful-table", message, remedy="choose a sheet with --sheet to leave it out")
    elif rows:
        message = f"sheet '{sheet.name}': hidden rows are read too: {listed(list(map(str, rows)))}"
        log.add("doubtful-table", message, rows[0], "delete those that are not meant to count")


def report_cells(
    sheet: Sheet, cells: list[tuple[int, int]], what: str, remedy: str, log: Log
) -> None:
    """Warn once of all the cells, each a row and a column, of which `what` is true."""
    if cells:
        others = listed([f"{column_letters(column)}{row}" for row, column in cells[1:]])
        message = f"{sheet.place(cells[0])}: {what}" + f", like {others}" * bool(others)
        log.add("doubtful-table", message, cells[0][0], remedy)


def report_notes(sheet: Sheet, archive: ZipFile, member: str, log: Log) -> None:
    """Report the notes that are attached to the cells of the sheet in the archive's `member`."""
    folder, name = posixpath.split(member)
    members, relations = archive.namelist(), f"{folder}/_rels/{name}.rels"
    for target in _NOTES_PART.findall(archive.read(relations)) if relations in members else ():
        part = posixpath.normpath(posixpath.join(folder, target.decode())).lstrip("/")
        if part in members and (notes := _NOTE.findall(archive.read(part))):
            cells = listed([(column + row).decode() for column, row in notes])
            message = f"sheet '{sheet.name}': the notes on {cells} are not carried"
            log.add("skipped-cells", message, int(notes[0][1]), "copy them to a column Description")
