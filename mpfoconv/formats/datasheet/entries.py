"""Lays out a document's entries, which are its named values.

Single values share one table, while each function and each array gets a section.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import prod

from mpfoconv.context import Context
from mpfoconv.formats.datasheet.arrays import array_tables
from mpfoconv.formats.datasheet.axes import NoPlot
from mpfoconv.formats.datasheet.columns import with_worded_symbols
from mpfoconv.formats.datasheet.functions import FunctionSection, entry_symbol, metas_of
from mpfoconv.formats.datasheet.notation import Notation, description_of, symbol_cell
from mpfoconv.formats.datasheet.plots import heat_map_of, plot_of
from mpfoconv.formats.datasheet.values import Row, inline, value_cells
from mpfoconv.formats.datasheet.view import Link, Math, Phrase, Section, counted, phrase
from mpfoconv.model import Entry, Table
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.profile import Load
from mpfoconv.system.values import FUNCTIONS, symbol_of


class Entries:
    """Collects the `rows` and `sections` of entries, and `summaries` of them by name.

    An entry of a profile goes by the title of its load, which `loads` gives for the entry's name.
    """

    def __init__(self, loads: Mapping[str, Load], notation: Notation, context: Context) -> None:
        self.rows: list[Row] = []
        self.sections: list[Section] = []
        self.summaries: dict[str, Phrase] = {}
        self._loads, self._notation, self._context = loads, notation, context

    def add(self, entry: Entry) -> None:
        load = self._loads.get(entry.name)
        if isinstance(entry.value, Table):
            entry = replace(entry, value=with_worded_symbols(entry.value, symbol_of(entry)))
        if isinstance(entry.value, FUNCTIONS) or shape_of(entry.value):
            self._add_section(entry, load)
        else:
            self._add_row(entry, load)

    def _add_row(self, entry: Entry, load: Load | None) -> None:
        # The name serves as a description if the entry has none and is shown by another symbol.
        name = entry.name if symbol_of(entry) != entry.name else ""
        text = description_of(*metas_of(entry), more=[load.description] if load else []) or name
        symbol = symbol_cell(symbol_of(entry), entry_symbol(entry, self._notation))
        self.rows.append(Row(symbol, text, value_cells(entry.value, self._notation)))
        if load:
            named = phrase(symbol, ": ") if len(load.values) > 1 else ""
            self.summaries[entry.name] = phrase(named, inline(entry.value, self._notation))

    def _add_section(self, entry: Entry, load: Load | None) -> None:
        notation = self._notation
        if isinstance(entry.value, FUNCTIONS):
            section = FunctionSection(entry, notation).section
        else:
            section = Section("array", entry.name, tables=array_tables(entry.value, notation))
            if entry.symbol or any(meta and meta.tex for meta in metas_of(entry)):
                section.remarks.append(phrase("Symbol: ", Math(entry_symbol(entry, notation)), "."))
        text = description_of(*metas_of(entry), more=[load.description] if load else [])
        if load and load.title != load.id:
            section.title = load.title + f": {symbol_of(entry)}" * (len(load.values) > 1)
            # The reader also gives the load's title to its entry, as a description.
            text = text.removeprefix(section.title).removeprefix(load.title)
            text = text.removeprefix(".").lstrip()
        section.description = [text] if text else []
        section.anchor = notation.anchor(entry.name)
        if notation.medium.has_plots:
            self._add_plot(section, entry)
        self.sections.append(section)
        self.summaries[entry.name] = phrase(_kind(entry), ", ", Link("see below", section.anchor))

    def _add_plot(self, section: Section, entry: Entry) -> None:
        """Plot an entry if possible. A failure is reported only if --plots asked for plots."""
        try:
            section.plot = plot_of(entry, self._notation)
            section.heat_map = heat_map_of(entry, self._notation)
        except NoPlot as reason:
            if self._context.options.plots:
                message = f"'{entry.name}' has no plot: {reason}"
                self._context.log.add("no-plot", message, entry.line)


def _kind(entry: Entry) -> str:
    """Say what an entry that fits no cell is, as in "a table of 5 rows"."""
    if isinstance(entry.value, Table):
        return f"a table of {counted(prod(shape_of(entry.value.values)), 'row')}"
    shape = shape_of(entry.value)
    return counted(prod(shape), "value") if shape else "a function"
