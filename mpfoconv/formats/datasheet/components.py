"""Builds a section for each component of a model, listing the variables that it owns.

A component owns a variable unless it receives the value through a connection. `system.sources` maps
each received variable to the owned one behind it, both as (component name, variable name).
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from mpfoconv.formats.datasheet.notation import Notation, in_brackets, symbol_cell
from mpfoconv.formats.datasheet.values import SEE_BELOW, Cells, Row, parameter_tables, value_cells
from mpfoconv.formats.datasheet.view import Math, Phrase, Section, joined, phrase
from mpfoconv.model import Name, Node, Number, Quantity, Reaction, Variable
from mpfoconv.model.expression import names_in
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.syntax.tex_boxes import atom
from mpfoconv.system.system import ResolvedComponent, System

# An instance of a LEMS type keeps its numbers with units in a second component, with this suffix.
_PARAMETERS_SUFFIX = "_parameters"
_MAX_LISTED = 6


class ComponentSections:
    """Iterates over the sections of a system's components, leaving out empty ones.

    `in_si` says that the components were made from types, whose equations are in SI. The component
    that holds an instance's parameters is then merged into the instance's section.
    """

    def __init__(
        self, system: System, notation: Notation, describe: Callable[[Node], str], *, in_si: bool
    ) -> None:
        self._system = system
        self._notation = notation
        self._describe = describe
        self._in_si = in_si
        # "x_parameters" is merged into "x" only if it has no equations and "x" has all its
        # variables.
        self._parameter_components = {
            name: parameters
            for name, resolved in system.components.items()
            if in_si and (parameters := system.components.get(name + _PARAMETERS_SUFFIX))
            if parameters.variables.keys() <= resolved.variables.keys()
            if not parameters.component.equations
        }
        self._symbols = {
            name: notation.symbols((v.name, v.about.tex, v.line) for v in each.variables.values())
            for name, each in system.components.items()
        }
        # A name that several components own does not show where a received value comes from.
        self._owner_counts = Counter(
            v.name for resolved in system.components.values() for v in self._own_variables(resolved)
        )

    def __iter__(self) -> Iterator[Section]:
        merged = {parameters.component.name for parameters in self._parameter_components.values()}
        for name, resolved in self._system.components.items():
            if name not in merged:
                section = self._section(resolved)
                if section.tables or section.equations or section.description or section.remarks:
                    yield section

    def _own_variables(self, resolved: ResolvedComponent) -> list[Variable]:
        """The variables that the component does not receive through a connection."""
        name, sources = resolved.component.name, self._system.sources
        return [v for v in resolved.variables.values() if (name, v.name) not in sources]

    def _section(self, resolved: ResolvedComponent) -> Section:
        """Build a component's section: its variables grouped by role, then its equations.

        A value that is a formula fits no cell, so it is shown among the equations.
        """
        component = resolved.component
        symbols = self._symbols[component.name]
        typesetter = Typesetter(symbols, self._notation.width)
        text = self._describe(component)
        section = Section("component", component.name, [text] if text else [])
        variables = self._own_variables(resolved)
        if parameters := self._parameter_components.get(component.name):
            variables = [*parameters.variables.values(), *variables]
        groups: dict[str, list[Row]] = defaultdict(list)
        for variable in variables:
            row = self._row(variable, resolved)
            groups[self._role(variable, resolved)].append(row)
            if row.cells.typical == SEE_BELOW and variable.value is not None:
                at_start = "(0)" if variable.name in resolved.rates else ""
                start = atom(f"{{{symbols[variable.name]}}}{at_start}")
                section.equations += map(Math, typesetter.definition(start, variable.value))
        section.tables += parameter_tables("Constants", groups["constant"])
        section.tables += parameter_tables("States", groups["state"], value="Initial value")
        section.tables += parameter_tables("Variables without a formula", groups["input"])
        section.remarks += map(_independent_remark, groups["independent"])
        computed = groups["computed"]
        if any(row.description or row.cells.typical for row in computed):
            section.tables += parameter_tables(
                "Computed variables", computed, value="Initial value"
            )
        else:
            section.remarks += _unit_remarks(computed)
        reactions = (item for item in component.items if type(item) is Reaction)
        section.remarks += (_reaction_remark(reaction, symbols) for reaction in reactions)
        for equation in component.equations:
            section.equations += map(Math, typesetter.equation(equation.expression))
        section.remarks += self._source_remarks(resolved)
        return section

    def _role(self, variable: Variable, resolved: ResolvedComponent) -> str:
        """Classify a variable. An "independent" one is what derivatives are taken by, as time."""
        if variable.name in resolved.rates:
            return "state"
        if variable.name in resolved.formulas:
            return "computed"
        if (resolved.component.name, variable.name) in self._system.times:
            return "independent"
        return "input" if variable.value is None else "constant"

    def _row(self, variable: Variable, resolved: ResolvedComponent) -> Row:
        """Build a variable's row. A value that is no number or variable reads "see below"."""
        symbols = self._symbols[resolved.component.name]
        value, cells = variable.value, Cells()
        if type(value) is Number:
            cells = value_cells(Quantity(value, None, variable.tolerance), self._notation)
        elif type(value) is Name and value.name in resolved.variables:
            cells = Cells(typical=Math(symbols[value.name]))
        elif value is not None:
            cells = Cells(typical=SEE_BELOW)
        cells = cells._replace(unit=self._notation.unit(variable.unit, resolved.scope))
        symbol = symbol_cell(variable.name, symbols[variable.name])
        return Row(symbol, self._describe(variable), cells)

    def _source_remarks(self, resolved: ResolvedComponent) -> list[Phrase]:
        """Say where each received variable comes from, unless its name and unit make that clear."""
        system, here = self._system, resolved.component.name
        names_read = (name for e in resolved.component.equations for name in names_in(e.expression))
        merged = here + _PARAMETERS_SUFFIX if here in self._parameter_components else None
        clauses = []
        for name in dict.fromkeys(names_read):
            source = system.sources.get((here, name))
            if source is None or source[0] == merged:
                continue
            owner, name_in_owner = source
            converted = not self._in_si and system.declared_unit(source) != system.declared_unit(
                (here, name)
            )
            if converted or name != name_in_owner or self._owner_counts[name] > 1:
                unit = self._notation.unit(resolved.variables[name].unit, resolved.scope) or "1"
                symbol, origin = self._symbols[here][name], self._symbols[owner][name_in_owner]
                renamed = phrase(" is ", Math(origin), " of ") if symbol != origin else " is from "
                change = phrase(", taken in ", unit) if converted else ""
                clauses.append(phrase(Math(symbol), renamed, owner, change))
        return [phrase("Here ", joined(clauses, "; "), ".")] if clauses else []


def _independent_remark(row: Row) -> Phrase:
    unit = phrase(", in ", row.cells.unit) if row.cells.unit else ""
    start = phrase(", starting at ", row.cells.typical) if row.cells.typical else ""
    about = in_brackets(row.description)
    return phrase("The independent variable is ", row.symbol, about, unit, start, ".")


def _unit_remarks(rows: list[Row]) -> list[Phrase]:
    """List the units in one sentence, to replace a table that would give nothing else."""
    by_unit: dict[Phrase, list[Phrase]] = {}
    for row in rows:
        by_unit.setdefault(row.cells.unit, []).append(row.symbol)
    dimensionless = by_unit.pop("", [])
    clauses = [phrase(joined(symbols), " in ", unit) for unit, symbols in by_unit.items()]
    if dimensionless:
        many = ("the other" if clauses else "all") + " computed variables"
        subject = joined(dimensionless) if len(dimensionless) <= _MAX_LISTED else many
        clauses.append(phrase(subject, " dimensionless"))
    return [phrase("Units: ", joined(clauses, "; "), ".")] if clauses else []


def _reaction_remark(reaction: Reaction, symbols: dict[str, str]) -> Phrase:
    """Write a reaction as A + 2 B ⇌ C, followed by the other participants and their roles."""
    by_role: dict[str, list[Phrase]] = {"reactant": [], "product": []}
    for participant in reaction.participants:
        name = participant.variable
        symbol = Math(symbols[name]) if name in symbols else name
        for role in participant.roles:
            amount = role.stoichiometry
            count = f"{amount} " if amount and amount.value != 1 else ""
            by_role.setdefault(role.role, []).append(phrase(count, symbol))
    left, right = (joined(by_role.pop(side), " + ") or "∅" for side in ("reactant", "product"))
    others = [phrase(f"; {role} ", joined(names)) for role, names in by_role.items()]
    arrow = " → " if reaction.reversible == "no" else " ⇌ "
    return phrase("Reaction: ", left, arrow, right, *others, ".")
