"""Gathers the values that a file's tables hold, with their units, and reports what is left out."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import Component, Entry, Meta, Table, Unit, UnitDefinition, Value, Variable
from mpfoconv.model.catalogue import UNITS
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED, Expansion
from mpfoconv.syntax.unit_doubts import report_doubts_by_name
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.syntax.xml import check_text
from mpfoconv.system.scope import Scope
from mpfoconv.tables.blocks import Block, Line
from mpfoconv.tables.headings import Heading
from mpfoconv.tables.sheet import Uncomputed, column_letters, listed, quoted
from mpfoconv.tables.units import is_unit, may_be_celsius, meant_instead, respelt

_EVERY_COLUMN = "*"
_LONGEST_SUFFIX = 30


class Cell(NamedTuple):
    block: Block
    row: Line
    column: int

    @property
    def text(self) -> str:
        return self.row.text(self.column)

    @property
    def place(self) -> str:
        return self.block.place(self.row, self.column)


def clean_name(label: str) -> str:
    """Return a label as a name that is a valid XML id: "Air density" gives "Air_density"."""
    # A Mac may store an accent apart from its letter, where it would count as a space.
    label = label if label.isascii() else unicodedata.normalize("NFC", label)
    if re.fullmatch(r"[^\W\d][\w.-]*(?<!\.)", label) and not re.search("[²³¹]", label):
        return str(label)
    name = re.sub(r"[\W_²³¹]+", "_", label).strip("_")
    return name if name[:1].isalpha() else f"x_{name}".rstrip("_")


class Collector:
    """Holds what has been read of one file."""

    def __init__(self, context: Context) -> None:
        self.log = context.log
        self.scope = Scope()
        self.titles: list[str] = []
        self._entries: list[Entry] = []
        self._variables: dict[str, dict[str, Variable]] = {}
        self._base_units: dict[str, None] = {}
        self._names = Names()
        self._sheet_of: dict[str, str] = {}
        pairs = (assignment.rpartition("=") for assignment in context.options.column_units)
        self._given_units = {name.strip(): _given_unit(unit.strip()) for name, _, unit in pairs}
        self._unused_names = dict.fromkeys(self._given_units)
        # This is the latest block that has a title, with that title.
        self._title: tuple[Block | None, str] = None, ""
        self._labels: dict[str, None] = {}
        # Each text that was not taken as a unit, with the first cell that has it.
        self._unknown_units: dict[str, Cell] = {}

    @property
    def is_empty(self) -> bool:
        return not self._entries and not self._variables

    def items(self) -> tuple[Item, ...]:
        """Return the values, after reporting what concerns the whole file."""
        for name in self._unused_names:
            remedy = suggestion(name, self._labels) or "give the heading without its unit"
            message = f"--column-unit names '{name}', but no column or parameter is called so"
            self.log.add("doubtful-table", message, remedy=remedy)
        if unknown := self._unknown_units:
            units = listed([f"{quoted(text)} ({cell.place})" for text, cell in unknown.items()])
            message = f"no unit is read from {units}, so those numbers are kept without one"
            remedy = "pass --column-unit NAME=UNIT if a unit is meant"
            line = next(iter(unknown.values())).row.line
            self.log.add("unknown-unit", message, line, remedy, severity="warning")
        return (
            *(UnitDefinition(name, UNSTATED, base=True) for name in self._base_units),
            *self._entries,
            *(Component(name, tuple(each.values())) for name, each in self._variables.items()),
        )

    def add(
        self, names: Iterable[str], value: Value, cell: Cell, notes: Iterable[str], symbol: str = ""
    ) -> None:
        """Add a value under the first of `names` that is free.

        If none is, its sheet's name, its table's title or a number tells it from the earlier value.
        """
        choices = [clean_name(name) for name in names if name] or [clean_name("")]
        sheet = cell.block.sheet.name
        if self._sheet_of.setdefault(choices[0], sheet) != sheet:
            choices.append(clean_name(f"{choices[0]} {sheet}"))
        block, title = self._title
        if isinstance(value, Table) and block is cell.block and len(title) <= _LONGEST_SUFFIX:
            choices.append(clean_name(f"{choices[0]} {title}"))
        name = self._names.claim(next((n for n in choices if n not in self._names), choices[0]))
        meta, line = _described(notes, cell), cell.row.line
        own_symbol = check_text(symbol, line) if symbol and symbol != name else None
        self._entries.append(Entry(name, value, own_symbol, meta=meta, line=line))
        report_doubts_by_name(value, f"{name} {meta.description if meta else ''}", line, self.log)

    def add_variable(
        self, component: str, variable: Variable, cell: Cell, notes: Iterable[str]
    ) -> None:
        variables = self._variables.setdefault(clean_name(component), {})
        variable.meta, variable.line = _described(notes, cell), cell.row.line
        if variables.setdefault(variable.name, variable) is not variable:
            self.skip(cell, f"the second value of '{component}.{variable.name}'")

    def given_unit(self, *labels: str) -> Unit | None:
        """Return the unit that the options give to a column or parameter of these names."""
        self._labels |= dict.fromkeys(filter(None, labels[:1]))
        for label in (*labels, *map(clean_name, filter(None, labels))):
            if label in self._given_units:
                self._unused_names.pop(label, None)
                return self._given_units[label]
        return None

    def column_unit(self, heading: Heading, cell: Cell, in_cells: str = "") -> Unit | None:
        """Return a column's unit: that of the options, of its cells, or of its heading."""
        given = self.given_unit(heading.name, cell.text, column_letters(cell.column))
        return given or self.unit(heading._replace(unit=heading.unit or in_cells), cell)

    def unit(self, heading: Heading, cell: Cell) -> Unit | None:
        """Return the unit of a heading. If it has no known one, warn and return None."""
        text, line = heading.unit, cell.row.line
        if meant := meant_instead(text, heading.name):
            message = (
                f"{cell.place}: the unit '{text}' of {quoted(heading.name)} is read as {meant}"
            )
            self.log.add("doubtful-table", message, line, f"write {meant}, or pass --column-unit")
            text = meant
        elif may_be_celsius(text, heading.name):
            message = f"{cell.place}: the unit 'C' of {quoted(heading.name)} is read as coulomb"
            self.log.add("ambiguous-unit", message, line, "write '°C' or 'coulomb'")
        if text and is_unit(text):
            return self.known_unit(text, line)
        if fallback := self._given_units.get(_EVERY_COLUMN):
            self._unused_names.pop(_EVERY_COLUMN, None)
            return fallback
        if text or heading.guess:
            self._unknown_units.setdefault(text or heading.guess, cell)
        else:
            message = f"{cell.place}: {quoted(heading.name)} has no unit, so it is kept as numbers"
            self.log.add("no-unit", message, line)
        return None

    def known_unit(self, text: str, line: int) -> Unit:
        """Read a unit. A name in backquotes, which a model has defined, is a base unit."""
        if text == "1":
            return DIMENSIONLESS
        self._base_units |= {n: None for n in re.findall("`([^`]+)`", text) if n not in UNITS}
        return parse_unit(respelt(text), line=line, log=self.log)

    def meaning(self, text: str) -> Expansion:
        """Return the size and dimensions of a known unit."""
        return self.scope.expand(parse_unit(respelt(text)))

    def skip(self, cell: Cell, what: str, end: Cell | None = None, remedy: str = "") -> None:
        """Report that the cells from `cell` to `end` are not carried."""
        place = cell.block.place(cell.row, cell.column, (end.row, end.column) if end else None)
        self.log.add("skipped-cells", f"{place}: {what} is not carried", cell.row.line, remedy)

    def skip_cells(self, cells: Sequence[Cell], owner: str) -> None:
        """Report cells of the column or parameter `owner` that hold no number that fits it."""
        if not cells:
            return
        first, *others = cells
        remedy = "correct the cell if it is meant to hold a value"
        what = f"{quoted(first.text)} in {quoted(owner)}"
        if type(first.text) is Uncomputed:
            what = f"the formula {what}, which has no stored value,"
            remedy = "open the workbook in a spreadsheet program, and save it again"
        if others:
            places = listed([cell.place.rpartition(" ")[2] for cell in others])
            what = f"{what.rstrip(',')}, like {places},"
        self.skip(first, what, remedy=remedy)

    def skip_line(self, block: Block, line: Line, noun: str = "the row", why: str = "") -> None:
        first, *rest = (Cell(block, line, column) for column in line.filled(block.columns))
        if type(first.text) is Uncomputed:
            self.skip_cells([first, *rest], "a row without numbers")
        else:
            text = quoted(", ".join(cell.text for cell in (first, *rest[:20])))
            self.skip(first, f"{noun} {text}{why}", rest[-1] if rest else None)

    def add_titles(self, block: Block, lines: Iterable[Line]) -> None:
        """Keep the words above the first table as the description, and report any others."""
        for line in lines:
            texts = [line.text(column) for column in line.filled(block.columns)]
            self._title = block, " ".join(texts)
            is_lost = line.has_amount(block.columns) or Uncomputed in map(type, texts)
            if is_lost or not self.is_empty:
                self.skip_line(block, line, "the row" if is_lost else "the title")
            elif text := " ".join(", ".join(texts).lstrip("#/% ").split()):
                self.titles.append(check_text(text, line.line))


def _described(notes: Iterable[str], cell: Cell) -> Meta | None:
    text = "; ".join(dict.fromkeys(filter(None, notes)))
    return Meta(description=check_text(text, cell.row.line)) if text else None


def _given_unit(text: str) -> Unit:
    try:
        return parse_unit(text)
    except ConversionError as error:
        problem = error.diagnostic
        raise ConversionError(
            "usage", f"--column-unit: {problem.message}", 0, problem.remedy
        ) from None
