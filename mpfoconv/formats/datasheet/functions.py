"""A function as a section: its equation or table, and its parameters."""

from mpfoconv import model
from mpfoconv.formats.datasheet.arrays import array_tables, leading, shown_rows
from mpfoconv.formats.datasheet.notation import Notation, described, symbol_cell
from mpfoconv.formats.datasheet.values import Limits, Row, inline, limit_cells, parameter_tables
from mpfoconv.formats.datasheet.view import Column, Math, Phrase, Section, listed, phrase, tables
from mpfoconv.model import Entry, Function, Interval, Slot, Template, Transformed, Value
from mpfoconv.model.expression import names_in
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.syntax.tex_boxes import Box, atom
from mpfoconv.syntax.tex_forms import call
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.values import FUNCTIONS, arguments_of_function, symbol_of


def metas_of(entry: Entry) -> list[model.Meta | None]:
    """Where an entry's label, description and TeX may stand, the nearest first."""
    value = entry.value
    return [entry.meta, value.meta, value.template.meta if isinstance(value, Function) else None]


def entry_symbol(entry: Entry, notation: Notation) -> str:
    tex = next((meta.tex for meta in metas_of(entry) if meta and meta.tex), None)
    return notation.symbol(symbol_of(entry), tex, entry.line)


def labelled(symbol: str, unit: Phrase) -> Phrase:
    """The heading of a column or an axis."""
    return phrase(Math(symbol), " (", unit, ")") if unit else Math(symbol)


class FunctionSection:
    """Builds the section for an entry that holds a function and no references."""

    def __init__(self, entry: Entry, notation: Notation) -> None:
        self.section = Section("function", entry.name)
        self._notation = notation
        self._line = entry.line
        self._seen: dict[int, str] = {}
        self._taken: set[str] = set()
        self._composed = isinstance(entry.value, Transformed)
        self._add(entry.value, self._claim(entry_symbol(entry, notation)))

    def _claim(self, symbol: str) -> str:
        """Two functions of one composition may have the same symbol."""
        name, count = symbol, 1
        while name in self._taken:
            count += 1
            name = f"{{{symbol}}}^{{({count})}}"
        self._taken.add(name)
        return name

    def _symbols(self, *slots: Slot) -> dict[str, str]:
        return self._notation.symbols((s.symbol, s.about.tex, s.line or self._line) for s in slots)

    def _add(self, function: Value, symbol: str) -> None:
        match function:
            case Template():
                self._formula(function, {}, symbol)
            case Function(Template() as template, values):
                self._formula(template, {given.symbol: given.value for given in values}, symbol)
            case model.Table():
                self._table(function, symbol)
            case Transformed():
                self._composition(function, symbol)

    def _part(self, function: Value) -> Box:
        """The symbol of a function that another one uses; it is defined once."""
        if id(function) not in self._seen:
            entry = Entry("f", function, line=self._line)
            symbol = self._seen[id(function)] = self._claim(entry_symbol(entry, self._notation))
            if text := described(*metas_of(entry)):
                self.section.remarks.append(phrase(Math(symbol), ": ", text))
            self._add(function, symbol)
        return atom(self._seen[id(function)])

    def _composition(self, whole: Transformed, symbol: str) -> None:
        place = len(self.section.equations)
        symbols = self._symbols(*arguments_of_function(whole))
        inputs = [atom(tex) for tex in symbols.values()]
        inner = self._part(whole.function)
        steps = {given.symbol: self._part(given.value) for given in whole.arguments}
        moved = [call(steps[n], inputs) if n in steps else atom(t) for n, t in symbols.items()]
        right = call(inner, moved)
        if whole.result is not None:
            right = call(self._part(whole.result), [right])
        setter = Typesetter(symbols, self._notation.width)
        displays = setter.definition(call(atom(symbol), inputs), right)
        self.section.equations[place:place] = map(Math, displays)

    def _formula(self, template: Template, values: dict[str, Value], symbol: str) -> None:
        notation, section = self._notation, self.section
        slots = [*template.arguments, *template.parameters]
        known = {slot.symbol for slot in slots}
        others = [Slot(name) for name in names_in(template.body) if name not in known]
        symbols = self._symbols(*slots, *others)
        inputs = [atom(symbols[slot.symbol]) for slot in template.arguments]
        setter = Typesetter(symbols, notation.width, notation.unit_in_equation)
        left = call(atom(symbol), inputs) if inputs else atom(symbol)
        section.equations += map(Math, setter.definition(left, template.body))
        rows, arrays = [], []
        for slot in template.parameters:
            value = values.get(slot.symbol)
            limits = Limits() if value is None else limit_cells(value, notation)
            limits = limits._replace(unit=limits.unit or notation.unit(slot.unit))
            text = described(slot.meta, value.meta if value else None)
            rows.append(Row(symbol_cell(slot.symbol, symbols[slot.symbol]), text, limits))
            if value is not None and shape_of(value):
                arrays += array_tables(value, notation, slot.symbol)
            elif isinstance(value, FUNCTIONS):
                self._add(value, symbols[slot.symbol])
        title = f"Parameters of {template.symbol}" if self._composed else "Parameters"
        section.tables += parameter_tables(title, rows) + arrays
        meanings = [(symbol, "", template.unit)]
        meanings += [(symbols[s.symbol], described(s.meta), s.unit) for s in template.arguments]
        self._explain(meanings)

    def _explain(self, meanings: list[tuple[str, str, Value | None]]) -> None:
        parts = []
        for symbol, text, unit in meanings:
            shown = self._notation.unit(unit)
            if text or shown:
                about = f" ({text.removesuffix('.')})" if text else ""
                parts.append(phrase(Math(symbol), about, phrase(" in ", shown) if shown else ""))
        if parts:
            self.section.remarks.append(phrase("With ", listed(parts), "."))

    def _table(self, table: model.Table, symbol: str) -> None:
        notation, symbols = self._notation, self._symbols(*table.arguments)
        sources = [(symbols[s.symbol], s.unit, s.points) for s in table.arguments if s.points]
        sources.append((symbol, table.unit, table.values))
        length = max((shape_of(values) or (1,))[0] for _, _, values in sources)
        count = shown_rows(length)
        columns = [leading(values, count) for _, _, values in sources]
        rows = [
            [inline(column[row], notation) if row < len(column) else "" for column in columns]
            for row in range(count)
        ]
        heads = [Column(labelled(tex, notation.unit(unit)), True) for tex, unit, _ in sources]
        ranges = any(isinstance(cell, Interval) for column in columns[:-1] for cell in column)
        note = "Defined only at these points."
        if ranges:
            note = "Defined only on these intervals; where they overlap, the first row applies."
        if count < length:
            note = f"Summary: the first {count} of {length:,} rows."
        title = f"Values of {table.symbol}" if self._composed else ""
        self.section.tables += tables(title, heads, rows, note)
        self._explain([(symbols[s.symbol], described(s.meta), None) for s in table.arguments])
