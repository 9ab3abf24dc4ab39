"""Builds the overview and the sections of a reaction network: species, reactions, rules, events."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mpfoconv.formats.datasheet import rules
from mpfoconv.formats.datasheet.network_symbols import NetworkSymbols, given_name, local_key
from mpfoconv.formats.datasheet.notation import Notation, symbol_cell
from mpfoconv.formats.datasheet.numbers import number_text
from mpfoconv.formats.datasheet.overview import listed_counts, role_tables
from mpfoconv.formats.datasheet.values import SEE_BELOW, Cells, Row, parameter_tables
from mpfoconv.formats.datasheet.variables import Role
from mpfoconv.formats.datasheet.view import (
    Column,
    Math,
    Overview,
    Phrase,
    Section,
    Table,
    anchored,
    joined,
    phrase,
    tables,
)
from mpfoconv.model import Equation, Event, Expression, Name, Number, Unit
from mpfoconv.model.expression import apply, substitute
from mpfoconv.model.reactions import (
    Compartment,
    Constraint,
    FunctionDefinition,
    InitialAssignment,
    NetworkReaction,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
)
from mpfoconv.model.unit import reciprocal
from mpfoconv.syntax import tex_symbols
from mpfoconv.syntax.tex_boxes import atom
from mpfoconv.syntax.tex_forms import call

_COUNTED: dict[str, type] = {
    "compartment": Compartment,
    "species": Species,
    "reaction": NetworkReaction,
    "parameter": Parameter,
    "rule": Equation,
    "event": Event,
}


class NetworkSections:
    """Lays out one network as a paper would, with a rate law for each numbered reaction."""

    def __init__(self, network: ReactionNetwork, notation: Notation) -> None:
        self._network, self._notation = network, notation
        self._names = NetworkSymbols(network, notation)
        self._typesetter = notation.typesetter(self._names.symbols, self._names.anchors)
        self._starts = {each.variable: each.value for each in network.all(InitialAssignment)}
        self._rules = {rule.statement.name: rule.statement.kind for rule in network.all(Equation)}
        self._assigned = {name for event in network.all(Event) for name in event.values}

    def overview(self) -> Overview:
        network = self._network
        counts = {noun: len(network.all(kind)) for noun, kind in _COUNTED.items()}
        counts["parameter"] += sum(len(each.parameters) for each in network.all(NetworkReaction))
        unit = self._notation.unit(network.time_unit)
        time = Math(self._names.symbols[network.time])
        summary: list[Phrase] = [
            f"The model has {listed_counts(counts) or 'no content'}.",
            phrase("Time is ", time, phrase(", in ", unit) if unit else "", "."),
        ]
        return Overview(summary + [rules.HOW_RULES_ACT] * bool(counts["event"]), [], [])

    def sections(self) -> Iterator[Section]:
        network, typesetter = self._network, self._typesetter
        constraints = (typesetter.equation(each.condition) for each in network.all(Constraint))
        for section in (
            self._species(),
            self._reactions(),
            Section("network", "Rates of change", equations=list(self._balances())),
            Section("network", "Parameters", tables=self._parameters()),
            Section("network", "Rules", equations=list(self._rule_equations())),
            Section("network", "Initial values", equations=list(self._initial_values())),
            Section("network", "Events", equations=list(self._events())),
            Section("network", "Constraints", equations=[Math(t) for c in constraints for t in c]),
            Section("network", "Functions", equations=list(self._functions())),
        ):
            if section.tables or section.equations:
                section.anchor = self._notation.anchor(section.title.lower())
                yield section

    def _symbol(self, key: str) -> Phrase:
        return symbol_cell(self._names.labels.get(key, key), self._names.symbols[key])

    def _value(self, name: str, number: Number | None) -> Phrase:
        """A variable's own number, unless a formula takes its place."""
        if name in self._starts or self._rules.get(name) == "formula":
            return SEE_BELOW
        return number_text(number) if number else ""

    def _row_anchor(self, name: str) -> str:
        """A variable is defined by its row, unless it has a formula."""
        has_formula = self._rules.get(name) == "formula"
        return "" if has_formula else self._notation.placed(self._names.anchors[name])

    def _species(self) -> Section:
        network, names = self._network, self._names
        columns = [Column(text) for text in ("Species", "Description", "Compartment")]
        columns += [Column(f"Initial {what}", numeric=True) for what in ("amount", "concentration")]
        columns += [Column("Unit"), Column("Remark")]
        species = network.all(Species)
        section = Section("network", "Species" if species else "Compartments")
        section.tables += tables("", columns, [self._species_row(each) for each in species])
        for table in section.tables:
            table.anchors = [self._row_anchor(each.name) for each in species]
            if any(map(names.is_concentration, species)):
                table.note = "In the equations, a name in square brackets is a concentration."
        sizes = [
            self._row(c.name, c, c.size, network.size_unit(c)) for c in network.all(Compartment)
        ]
        section.tables += parameter_tables("Compartments" * bool(species), sizes, value="Size")
        return section

    def _species_row(self, species: Species) -> list[Phrase]:
        """A species starts at an amount or a concentration, whichever its symbol stands for."""
        network, names = self._network, self._names
        value = self._value(species.name, species.amount or species.concentration)
        is_concentration = species.concentration is not None
        if value in ("", SEE_BELOW):
            is_concentration = names.is_concentration(species)
        unit = species.unit or network.substance_unit
        if is_concentration:
            compartment = names.items.get(species.compartment)
            size = network.size_unit(compartment) if type(compartment) is Compartment else None
            unit = unit and size and Unit((*unit.factors, *reciprocal(list(size.factors))))
        remark = "constant" if species.constant else "not changed by reactions" * species.boundary
        return [
            names.labels.get(species.name, species.name),
            names.description(species.name, species),
            names.labels.get(species.compartment, species.compartment),
            *(("", value) if is_concentration else (value, "")),
            self._notation.unit(unit),
            remark,
        ]

    def _row(
        self, key: str, item: Compartment | Parameter, number: Number | None, unit: Unit | None
    ) -> Row:
        cells = Cells(typical=self._value(key, number), unit=self._notation.unit(unit))
        description = self._names.description(key, item)
        return Row(self._symbol(key), description, cells, self._row_anchor(key))

    def _parameters(self) -> list[Table]:
        """Tabulate the parameters by role, with the stoichiometries that have names."""
        groups: dict[Role, list[Row]] = defaultdict(list)
        for name, item in self._network.variables():
            if type(item) is SpeciesReference:
                number = item.stoichiometry if type(item.stoichiometry) is Number else None
                item = Parameter(name, number, meta=item.meta)
            if type(item) is Parameter:
                row = self._row(name, item, item.value, item.unit)
                if self._rules.get(name) == "formula":
                    if row.description or row.cells.unit:
                        groups[Role.COMPUTED].append(row._replace(cells=Cells(unit=row.cells.unit)))
                elif name in self._rules or name in self._assigned:
                    groups[Role.STATE].append(row)
                else:
                    groups[Role.CONSTANT if row.cells.typical else Role.INPUT].append(row)
        return [table for role in Role for table in role_tables(role, groups[role])]

    def _reactions(self) -> Section:
        names, section = self._names, Section("network", "Reactions")
        rows: list[list[Phrase]] = []
        parameters, reactions = [], self._network.all(NetworkReaction)
        for reaction in reactions:
            rate = Math(names.symbols[names.rate_key(reaction)])
            arrow = " ⇌ " if reaction.reversible else " → "
            sides = (self._side(side) for side in (reaction.reactants, reaction.products))
            title = (given_name(reaction) or reaction.name) + " (fast)" * reaction.fast
            modifiers = ", ".join(self._label(each) for each in reaction.modifiers)
            rows.append([rate, title, joined(list(sides), arrow), modifiers])
            keys = {each.name: local_key(reaction, each) for each in reaction.parameters}
            own = {each.name: each for each in reversed(reaction.parameters)}
            for name, key in keys.items():
                row = self._row(key, own[name], own[name].value, own[name].unit)
                parameters.append(row._replace(component=rate))
            if reaction.rate is not None:
                law = substitute(reaction.rate, {name: Name(key) for name, key in keys.items()})
                displays = self._typesetter.definition(atom(rate.tex), law)
                section.equations += anchored(displays, names.anchors[names.rate_key(reaction)])
        columns = [Column(heading) for heading in ("Rate", "Name", "Reaction", "Modifiers")]
        section.tables += tables("", columns, rows, self._rate_unit())
        for table in section.tables:
            table.anchors = [names.anchors[names.rate_key(r)] * (r.rate is None) for r in reactions]
        title = "Parameters of single reactions"
        section.tables += parameter_tables(title, parameters, owner="In rate")
        return section

    def _rate_unit(self) -> Phrase:
        extent, time = self._network.extent_unit, self._network.time_unit
        rate = extent and time and Unit((*extent.factors, *reciprocal(list(time.factors))))
        unit = self._notation.unit(rate)
        return phrase("Each rate is an amount per time", phrase(", in ", unit) if unit else "", ".")

    def _label(self, reference: SpeciesReference) -> str:
        return self._names.labels.get(reference.species, reference.species)

    def _side(self, references: Sequence[SpeciesReference]) -> Phrase:
        """Write the reactants or the products, as in "A + 2 B"."""
        terms: list[Phrase] = []
        for reference in references:
            match _stoichiometry(reference):
                case None:
                    terms.append(self._label(reference))
                case Number() as count:
                    terms.append(f"{number_text(count)} {self._label(reference)}")
                case Name(name) if name in self._names.symbols:
                    terms.append(phrase(self._symbol(name), " ", self._label(reference)))
                case _:
                    terms.append(f"(varying) {self._label(reference)}")
        return joined(terms, " + ") or "∅"

    def _balances(self) -> Iterator[Math]:
        """Yield the differential equation that the reactions give each species."""
        network = self._network
        terms: dict[str, list[Expression]] = defaultdict(list)
        for reaction in network.all(NetworkReaction):
            for sign, side in (("minus", reaction.reactants), ("plus", reaction.products)):
                for reference in side:
                    count, rate = _stoichiometry(reference), Name(self._names.rate_key(reaction))
                    term = rate if count is None else apply("times", count, rate)
                    terms[reference.species].append(apply(sign, term))
        for species in network.all(Species):
            if species.name in terms and not (species.boundary or species.constant):
                balance = self._balance(species, apply("plus", *terms[species.name]))
                yield from map(Math, self._typesetter.equation(balance))

    def _balance(self, species: Species, change: Expression) -> Expression:
        """The equation in which `change` is the rate of a species' amount.

        The size of a compartment that may vary has to stand inside the derivative.
        """
        if factor := species.conversion_factor or self._network.conversion_factor:
            change = apply("times", Name(factor), change)
        name, size, time = map(Name, (species.name, species.compartment, self._network.time))
        rate = apply("diff", name, time)
        if self._names.is_concentration(species):
            is_fixed = getattr(self._names.items.get(species.compartment), "constant", True)
            amount = apply("times", size, name)
            rate = apply("times", size, rate) if is_fixed else apply("diff", amount, time)
        return apply("eq", rate, change)

    def _rule_equations(self) -> Iterator[Math]:
        unclaimed = dict(self._names.anchors)
        for rule in self._network.all(Equation):
            name = rule.statement.name
            anchor = unclaimed.pop(name, "") if self._rules[name] == "formula" else ""
            yield from anchored(self._typesetter.equation(rule.expression), anchor)

    def _initial_values(self) -> Iterator[Math]:
        for name, value in self._starts.items():
            start = atom(f"{{{self._names.symbols.get(name) or tex_symbols.symbol(name)}}}(0)")
            yield from map(Math, self._typesetter.definition(start, value))

    def _events(self) -> Iterator[Math]:
        for event in self._network.all(Event):
            yield from rules.rule(event, self._typesetter)

    def _functions(self) -> Iterator[Math]:
        """Yield each definition. Inside it, its arguments hide the network's names."""
        names, functions = self._names, self._network.all(FunctionDefinition)
        symbols = {each.name: names.symbols[each.name] for each in functions}
        for function in functions:
            arguments = tex_symbols.symbols(function.arguments)
            anchors = {name: names.anchors[name] for name in symbols if name not in arguments}
            typesetter = self._notation.typesetter(symbols | arguments, anchors)
            inputs = [atom(arguments[name]) for name in function.arguments]
            displays = typesetter.definition(
                call(atom(symbols[function.name]), inputs), function.body
            )
            yield from anchored(displays, names.anchors[function.name])


def _stoichiometry(reference: SpeciesReference) -> Expression | None:
    """The number of molecules that take part, or None if that is 1 or is not stated."""
    count = reference.stoichiometry
    if reference.name and not (reference.constant and type(count) is Number):
        return Name(reference.name)
    return None if type(count) is Number and count.value == 1 else count
