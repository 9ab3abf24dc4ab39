"""Builds the section for a function: its equation or table, and its parameters.

A function is a `Template` (a formula), a `Function` (a template with values for its parameters), a
`model.Table` of points, or a `Transformed` (a composition of functions). A `Slot` declares one
argument or parameter, and an `Entry` is a named value of the document. A symbol that is passed as a
string here is TeX, whereas `Slot.symbol` is the name that the formula uses.
"""

from collections.abc import Sequence

from mpfoconv import model
from mpfoconv.formats.datasheet.arrays import CELL_PADDING, array_tables, first_elements, shown_rows
from mpfoconv.formats.datasheet.columns import Grid, grid_of, statistics, total, with_row_names
from mpfoconv.formats.datasheet.notation import Notation, description_of, in_brackets, symbol_cell
from mpfoconv.formats.datasheet.values import Cells, Row, inline, parameter_tables, value_cells
from mpfoconv.formats.datasheet.view import (
    Column,
    Math,
    Phrase,
    Section,
    Table,
    joined,
    phrase,
    phrase_width,
    sentences,
    tables,
)
from mpfoconv.model import Entry, Function, Interval, Slot, Template, Text, Transformed, Value
from mpfoconv.model.expression import names_in
from mpfoconv.syntax.tex_boxes import Box, atom
from mpfoconv.syntax.tex_forms import call
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.values import FUNCTIONS, arguments_of_function, symbol_of

# This many of a column's points tell whether they are intervals, names or numbers.
_SAMPLE = 200


def metas_of(entry: Entry) -> list[model.Meta | None]:
    """The metadata that may hold an entry's label, description and TeX, most specific first."""
    value = entry.value
    return [entry.meta, value.meta, value.template.meta if isinstance(value, Function) else None]


def entry_symbol(entry: Entry, notation: Notation) -> str:
    """The TeX of an entry's symbol: that in its metadata, or else one made from its name."""
    tex = next((meta.tex for meta in metas_of(entry) if meta and meta.tex), None)
    return notation.symbol(symbol_of(entry), tex, entry.line)


def heading_with_unit(symbol: str, unit: Phrase) -> Phrase:
    """The heading of a column or an axis."""
    return phrase(Math(symbol), " (", unit, ")") if unit else Math(symbol)


class FunctionSection:
    """Builds the section for an entry that holds a function and no references."""

    def __init__(self, entry: Entry, notation: Notation) -> None:
        self.section = Section("function", entry.name)
        self._notation = notation
        self._line = entry.line
        self._symbol_by_identity: dict[int, str] = {}
        self._taken: set[str] = set()
        self._composed = isinstance(entry.value, Transformed)
        self._add(entry.value, self._claim_symbol(entry_symbol(entry, notation)))

    def _claim_symbol(self, symbol: str) -> str:
        """Number a symbol that is taken, since two functions of one composition may share it."""
        name, count = symbol, 1
        while name in self._taken:
            count += 1
            name = f"{{{symbol}}}^{{({count})}}"
        self._taken.add(name)
        return name

    def _symbols(self, *slots: Slot) -> dict[str, str]:
        """Map the name of each slot to its TeX."""
        return self._notation.symbols((s.symbol, s.about.tex, s.line or self._line) for s in slots)

    def _add(self, function: Value, symbol: str) -> None:
        match function:
            case Template():
                self._add_formula(function, {}, symbol)
            case Function(Template() as template, values):
                self._add_formula(template, {given.symbol: given.value for given in values}, symbol)
            case model.Table():
                self._add_table(with_row_names(function), symbol)
            case Transformed():
                self._add_composition(function, symbol)

    def _inner_symbol(self, function: Value) -> Box:
        """Return the symbol of a function inside a composition, defining it on first use."""
        if id(function) not in self._symbol_by_identity:
            entry = Entry("f", function, line=self._line)
            symbol = self._claim_symbol(entry_symbol(entry, self._notation))
            self._symbol_by_identity[id(function)] = symbol
            if text := description_of(*metas_of(entry)):
                self.section.remarks.append(phrase(Math(symbol), ": ", text))
            self._add(function, symbol)
        return atom(self._symbol_by_identity[id(function)])

    def _add_composition(self, composition: Transformed, symbol: str) -> None:
        """Add an equation such as h(x) = r(f(a(x))), above the definitions of its functions.

        There f is `composition.function`, a transforms an argument, and r transforms the result.
        """
        position = len(self.section.equations)
        symbols = self._symbols(*arguments_of_function(composition))
        inputs = [atom(tex) for tex in symbols.values()]
        inner = self._inner_symbol(composition.function)
        maps = {given.symbol: self._inner_symbol(given.value) for given in composition.arguments}
        operands = [call(maps[n], inputs) if n in maps else atom(t) for n, t in symbols.items()]
        right = call(inner, operands)
        if composition.result is not None:
            right = call(self._inner_symbol(composition.result), [right])
        typesetter = self._notation.typesetter(symbols, {})
        displays = typesetter.definition(call(atom(symbol), inputs), right)
        self.section.equations[position:position] = map(Math, displays)

    def _add_formula(self, template: Template, values: dict[str, Value], symbol: str) -> None:
        """Add a formula's equation, its table of parameters, and a remark on its units.

        A parameter that is an array gets its own table, and one that is a function is added in
        turn.
        """
        notation, section = self._notation, self.section
        slots = [*template.arguments, *template.parameters]
        known = {slot.symbol for slot in slots}
        undeclared = [Slot(name) for name in names_in(template.body) if name not in known]
        symbols = self._symbols(*slots, *undeclared)
        inputs = [atom(symbols[slot.symbol]) for slot in template.arguments]
        anchors = {s.symbol: notation.anchor(section.title, s.symbol) for s in template.parameters}
        typesetter = notation.typesetter(symbols, anchors, shows_units=True)
        left = call(atom(symbol), inputs) if inputs else atom(symbol)
        section.equations += map(Math, typesetter.definition(left, template.body))
        rows, arrays, unclaimed = [], [], dict(anchors)
        for slot in template.parameters:
            value = values.get(slot.symbol)
            cells = Cells() if value is None else value_cells(value, notation)
            cells = cells._replace(unit=cells.unit or notation.unit(slot.unit))
            text = description_of(slot.meta, value.meta if value else None)
            shown = symbol_cell(slot.symbol, symbols[slot.symbol])
            # A parameter that is declared twice has its anchor at the first row.
            rows.append(Row(shown, text, cells, unclaimed.pop(slot.symbol, "")))
            if value is not None and shape_of(value):
                arrays += array_tables(value, notation, slot.symbol)
            elif isinstance(value, FUNCTIONS):
                self._add(value, symbols[slot.symbol])
        title = f"Parameters of {template.symbol}" if self._composed else "Parameters"
        section.tables += parameter_tables(title, rows) + arrays
        legend = [(symbol, "", template.unit)]
        legend += [(symbols[s.symbol], description_of(s.meta), s.unit) for s in template.arguments]
        self._add_legend(legend)

    def _add_legend(self, legend: Sequence[tuple[str, str, Value | None]]) -> None:
        """Add a remark that explains each (symbol, description, unit)."""
        clauses = []
        for symbol, text, unit in legend:
            shown = self._notation.unit(unit)
            if text or shown:
                in_unit = phrase(" in ", shown) if shown else ""
                clauses.append(phrase(Math(symbol), in_brackets(text), in_unit))
        if clauses:
            self.section.remarks.append(phrase("With ", joined(clauses), "."))

    def _add_table(self, table: model.Table, symbol: str) -> None:
        """Add a table as a grid if it is one that fits the line, and else row by row."""
        notation, symbols = self._notation, self._symbols(*table.arguments)
        slots = [slot for slot in table.arguments if slot.points]
        headings = [heading_with_unit(symbols[s.symbol], notation.unit(s.unit)) for s in slots]
        headings.append(heading_with_unit(symbol, notation.unit(table.unit)))
        title = f"Values of {table.symbol}" if self._composed else ""
        grid = grid_of(table, notation)
        shown = self._grid_tables(table, grid, title, headings) if grid else []
        self.section.tables += shown or self._row_tables(table, title, headings)
        legend = [(symbols[s.symbol], description_of(s.meta), None) for s in table.arguments]
        self._add_legend(legend)

    def _row_tables(self, table: model.Table, title: str, headings: list[Phrase]) -> list[Table]:
        """Lay out a table with a column for each argument's points, and a last for the values."""
        notation = self._notation
        series = [*(slot.points for slot in table.arguments if slot.points), table.values]
        length = max((shape_of(values) or (1,))[0] for values in series)
        count = shown_rows(length)
        columns = [first_elements(values, count) for values in series]
        rows = [
            [inline(column[row], notation) if row < len(column) else "" for column in columns]
            for row in range(count)
        ]
        heads = [
            Column(heading, numeric=not any(isinstance(cell, Text) for cell in column))
            for heading, column in zip(headings, columns, strict=True)
        ]
        note = self._domain_note(table)
        if count < length:
            summary = f"Summary: the first {count} of {length:,} rows."
            note = sentences(summary, statistics(table, notation), total(table, notation))
        return tables(title, heads, rows, note)

    def _grid_tables(
        self, table: model.Table, grid: Grid, title: str, headings: list[Phrase]
    ) -> list[Table]:
        """Lay out a grid with its first argument down the side, unless that is too large."""
        notation = self._notation
        if shown_rows(len(grid.rows)) < len(grid.rows):
            return []
        texts = {pair: inline(value, notation) for pair, value in grid.values.items()}
        rows = [[row, *(texts.get((row, c), "") for c in grid.columns)] for row in grid.rows]
        down, across, values = headings
        labels = [down, *grid.columns]
        widths = (max(map(phrase_width, cells)) for cells in zip(labels, *rows, strict=True))
        if sum(width * 1.1 + CELL_PADDING for width in widths) > notation.medium.width:
            return []
        legend = phrase("The cells give ", values, ", and each column is for one ", across, ".")
        heads = [Column(label, numeric=True) for label in labels]
        return tables(title, heads, rows, sentences(legend, self._domain_note(table)))

    def _domain_note(self, table: model.Table) -> Phrase:
        """Say where a table is defined, and give a histogram's total."""
        columns = (first_elements(s.points, _SAMPLE) for s in table.arguments if s.points)
        kinds = {type(cell) for column in columns for cell in column}
        if Interval in kinds:
            note = "Defined only on these intervals; where they overlap, the first applies."
            return sentences(total(table, self._notation), note)
        return "" if kinds == {Text} else "Defined only at these points."
