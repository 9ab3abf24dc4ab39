"""A section for each component of a model, with only the variables that are its own."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from mpfoconv.formats.datasheet.notation import Notation, symbol_cell
from mpfoconv.formats.datasheet.values import Limits, Row, limit_cells, parameter_tables
from mpfoconv.formats.datasheet.view import Math, Phrase, Section, listed, phrase
from mpfoconv.model import Name, Node, Number, Quantity, Reaction, Variable
from mpfoconv.model.expression import names_in
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.syntax.tex_boxes import atom
from mpfoconv.system.system import ResolvedComponent, System

# The component in which an instance of a LEMS type keeps the numbers that have units.
_STORE = "_parameters"
_BELOW = "see below"
_MOST_LISTED = 6


class ComponentSections:
    """`in_si` says that the components were made from types, whose equations are in SI."""

    def __init__(
        self, system: System, notation: Notation, describe: Callable[[Node], str], in_si: bool
    ) -> None:
        self._system = system
        self._notation = notation
        self._describe = describe
        self._in_si = in_si
        self._stores = {
            name: store
            for name, part in system.components.items()
            if in_si and (store := system.components.get(name + _STORE))
            if store.variables.keys() <= part.variables.keys() and not store.component.equations
        }
        self._symbols = {
            name: notation.symbols((v.name, v.about.tex, v.line) for v in part.variables.values())
            for name, part in system.components.items()
        }
        self._owners = Counter(
            v.name for part in system.components.values() for v in self._own(part)
        )

    def __iter__(self) -> Iterator[Section]:
        stores = {store.component.name for store in self._stores.values()}
        for name, part in self._system.components.items():
            if name not in stores:
                section = self._section(part)
                if section.tables or section.equations or section.description or section.remarks:
                    yield section

    def _own(self, part: ResolvedComponent) -> list[Variable]:
        name = part.component.name
        return [v for v in part.variables.values() if (name, v.name) not in self._system.sources]

    def _section(self, part: ResolvedComponent) -> Section:
        component = part.component
        symbols = self._symbols[component.name]
        setter = Typesetter(symbols, self._notation.width)
        text = self._describe(component)
        section = Section("component", component.name, [text] if text else [])
        store = self._stores.get(component.name)
        groups: dict[str, list[Row]] = defaultdict(list)
        for variable in [*(store.variables.values() if store else ()), *self._own(part)]:
            row = self._row(variable, part)
            groups[self._role(variable, part)].append(row)
            if row.limits.typical == _BELOW and variable.value is not None:
                start = atom(
                    f"{{{symbols[variable.name]}}}" + "(0)" * (variable.name in part.rates)
                )
                section.equations += map(Math, setter.definition(start, variable.value))
        section.tables += parameter_tables("Constants", groups["constant"])
        section.tables += parameter_tables("States", groups["state"], value="Initial value")
        section.tables += parameter_tables("Variables without a formula", groups["input"])
        section.remarks += map(_independent, groups["independent"])
        computed = groups["computed"]
        if any(row.description or row.limits.typical for row in computed):
            section.tables += parameter_tables(
                "Computed variables", computed, value="Initial value"
            )
        else:
            section.remarks += _units_of(computed)
        for item in component.items:
            if type(item) is Reaction:
                section.remarks.append(_scheme(item, symbols))
        for equation in component.equations:
            section.equations += map(Math, setter.equation(equation.expression))
        section.remarks += self._received(part)
        return section

    def _role(self, variable: Variable, part: ResolvedComponent) -> str:
        if variable.name in part.rates:
            return "state"
        if variable.name in part.formulas:
            return "computed"
        if (part.component.name, variable.name) in self._system.times:
            return "independent"
        return "input" if variable.value is None else "constant"

    def _row(self, variable: Variable, part: ResolvedComponent) -> Row:
        value, limits = variable.value, Limits()
        if type(value) is Number:
            limits = limit_cells(Quantity(value, None, variable.tolerance), self._notation)
        elif type(value) is Name and value.name in part.variables:
            limits = Limits(typical=Math(self._symbols[part.component.name][value.name]))
        elif value is not None:
            limits = Limits(typical=_BELOW)
        limits = limits._replace(unit=self._notation.unit(variable.unit, part.scope))
        symbol = self._symbols[part.component.name][variable.name]
        return Row(symbol_cell(variable.name, symbol), self._describe(variable), limits)

    def _received(self, part: ResolvedComponent) -> list[Phrase]:
        """Where a received variable comes from, if its name and unit alone do not tell."""
        system, here = self._system, part.component.name
        read = (name for e in part.component.equations for name in names_in(e.expression))
        notes = []
        for name in dict.fromkeys(read):
            source = system.sources.get((here, name))
            if source is None or (here in self._stores and source[0] == here + _STORE):
                continue
            converted = not self._in_si and system.declared(source) != system.declared((here, name))
            if converted or name != source[1] or self._owners[name] > 1:
                unit = self._notation.unit(part.variables[name].unit, part.scope) or "1"
                symbol, origin = self._symbols[here][name], self._symbols[source[0]][source[1]]
                renamed = phrase(" is ", Math(origin), " of ") if symbol != origin else " is from "
                change = phrase(", taken in ", unit) if converted else ""
                notes.append(phrase(Math(symbol), renamed, source[0], change))
        return [phrase("Here ", listed(notes, "; "), ".")] if notes else []


def _independent(row: Row) -> Phrase:
    about = f" ({row.description.removesuffix('.')})" if row.description else ""
    unit = phrase(", in ", row.limits.unit) if row.limits.unit else ""
    start = phrase(", starting at ", row.limits.typical) if row.limits.typical else ""
    return phrase("The independent variable is ", row.symbol, about, unit, start, ".")


def _units_of(rows: list[Row]) -> list[Phrase]:
    """One line in place of a table that would only give units."""
    by_unit: dict[Phrase, list[Phrase]] = {}
    for row in rows:
        by_unit.setdefault(row.limits.unit, []).append(row.symbol)
    pure = by_unit.pop("", [])
    parts = [phrase(listed(symbols), " in ", unit) for unit, symbols in by_unit.items()]
    if pure:
        many = ("the other" if parts else "all") + " computed variables"
        parts.append(phrase(listed(pure) if len(pure) <= _MOST_LISTED else many, " dimensionless"))
    return [phrase("Units: ", listed(parts, "; "), ".")] if parts else []


def _scheme(reaction: Reaction, symbols: dict[str, str]) -> Phrase:
    """A + 2 B ⇌ C, with the other participants by their roles."""
    by_role: dict[str, list[Phrase]] = {"reactant": [], "product": []}
    for participant in reaction.participants:
        name = participant.variable
        symbol = Math(symbols[name]) if name in symbols else name
        for role in participant.roles:
            amount = role.stoichiometry
            count = f"{amount} " if amount and amount.value != 1 else ""
            by_role.setdefault(role.role, []).append(phrase(count, symbol))
    left, right = (listed(by_role.pop(side), " + ") or "∅" for side in ("reactant", "product"))
    others = [phrase(f"; {role} ", listed(names)) for role, names in by_role.items()]
    arrow = " → " if reaction.reversible == "no" else " ⇌ "
    return phrase("Reaction: ", left, arrow, right, *others, ".")
