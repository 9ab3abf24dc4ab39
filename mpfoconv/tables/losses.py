"""Reports what tables leave out of a document, since they have no annotations to keep it in."""

from collections.abc import Iterator, Sequence

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.diff.documents import differences
from mpfoconv.model import (
    Array,
    Component,
    Document,
    Entry,
    Foreign,
    Function,
    Meta,
    Number,
    Template,
    Transformed,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.tree import descendants
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.profile_links import Links, name_of
from mpfoconv.system.system import System
from mpfoconv.tables.reading import read_sheets
from mpfoconv.tables.sheet import Numeric, Row, Sheet, Verbatim, listed

_REMEDY = "keep the source, or convert to YAML or MPFO, which hold it all"
# These elements of a profile only hold its values.
_WRAPPERS = {"MPFo", "ExternalDefinition", "LoadDefinition", "Loads", "Load", "LoadQuantity"}


def report_left_out(document: Document, system: System, entries: Sequence[Entry], log: Log) -> None:
    """Report the `entries` that fit no table, and whatever a document has besides values."""
    for entry in entries:
        if shape_of(entry.value):
            what = f"'{entry.name}' as one array"
        elif isinstance(entry.value, Function | Template | Transformed):
            what = f"the formula of '{entry.name}'"
        else:
            what = f"the value '{entry.name}'"
        log.add("inexpressible", f"a table cannot hold {what}", entry.line, _REMEDY)
    if parts := list(_other_parts(document, system)):
        what = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
        message = f"a table holds only values, so it leaves out {what}"
        log.add("inexpressible", message, remedy=_REMEDY)


def _other_parts(document: Document, system: System) -> Iterator[str]:
    components = system.document.all(Component)
    if count := sum(len(component.equations) for component in components):
        yield f"the model's {count} equations" if count > 1 else "the model's equation"
    elif any(type(variable.value) is not Number for _, variable in system.variables()):
        yield "the variables that have no number of their own"
    if any(name_of(element) not in _WRAPPERS for element in Links(document).all()):
        yield "the mission profile around the values"
    parts = (part for part in descendants(document.items, leaves=(Array, Unit)))
    if any(_is_markup(part) for part in (document.about, *parts)):
        yield "markup such as ids or comments"


def _is_markup(part: object) -> bool:
    if type(part) is Meta:
        return bool(part.id or part.label or part.tex or part.attributes or part.foreign)
    return type(part) is Foreign


def report_changes(entries: Sequence[Entry], rows: list[list[str]], log: Log) -> None:
    """Read a table back, and report each of its values that does not return as it was."""
    if not entries:
        return
    cells: Iterator[list[str]] = (
        [c if type(c) is Numeric else Verbatim(c.strip()) for c in row] for row in rows
    )
    sheet = Sheet(rows=[Row(number, number, row) for number, row in enumerate(cells, 1)])
    try:
        returned = read_sheets([sheet], Context())
    except ConversionError:
        returned = Document()
    units = returned.all(UnitDefinition)
    before, after = (Document(items=(*units, *each)) for each in (entries, returned.all(Entry)))
    changes: dict[int, list[str]] = {}
    for difference in differences(before, after):
        # The parameters of a formula return as values of their own.
        if difference.first is not None:
            then = f"becomes {difference.second}" if difference.second else "is left out"
            change = f"the {difference.what} {difference.first} of '{difference.place}' {then}"
            changes.setdefault(difference.line, []).append(change)
    for line, texts in changes.items():
        log.add("inexpressible", f"in a table, {listed(texts)}", line, _REMEDY)
