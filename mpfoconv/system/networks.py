"""This module lowers a reaction network to one component, in which each name is a variable.

A variable holds what its name means in the network's mathematics, so that of a species is usually a
concentration. Where the size of its compartment changes, it is the amount that stays, so the
species gets a second variable for that. A *formula* is `x = ...`, a *rate* is `dx/dt = ...`, and a
*start* is an initial value.
"""

from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Apply,
    Assignment,
    Compartment,
    Component,
    Equation,
    Event,
    Expression,
    FunctionDefinition,
    InitialAssignment,
    Meta,
    Name,
    NetworkReaction,
    Node,
    Number,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Symbol,
    Unit,
    Variable,
)
from mpfoconv.model.expression import apply, arguments_of, names_in, rewrite, walk
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem, equation_for
from mpfoconv.model.reactions import DELAY
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.system.algebraic_rules import match_unknowns, solved_for
from mpfoconv.system.network_math import (
    ONE,
    ZERO,
    Inliner,
    as_condition,
    as_number,
    difference,
    product,
)
from mpfoconv.system.network_references import changed_names
from mpfoconv.system.network_variables import (
    is_amount,
    stated_number,
    unit_of_variable,
    with_named_stoichiometries,
)
from mpfoconv.system.scope import cycle_error

_KEEP_IT = "convert to SBML or YAML to keep it in force"


def network_component(
    network: ReactionNetwork, log: Log, undeclared: Unit = DIMENSIONLESS
) -> Component:
    """Lower a network, and log the behaviour that equations and events cannot hold.

    A variable whose unit the network does not declare gets the unit `undeclared`.
    """
    return _Lowering(with_named_stoichiometries(network), log, undeclared).component()


class _Lowering:
    """Collects the variables, formulas, rates and events of one network's component."""

    def __init__(self, network: ReactionNetwork, log: Log, undeclared: Unit) -> None:
        self._network = network
        self._log = log
        self._undeclared = undeclared
        self._items = dict(reversed(list(network.variables())))
        self._names = Names([network.time, *self._items])
        self._inliner = Inliner(network.all(FunctionDefinition))
        self._variables: dict[str, Variable] = {}
        self._formulas: dict[str, Equation] = {}
        self._rates: dict[str, Equation] = {}
        self._relations: list[Equation] = []
        # For each species, the terms that produce it and those that consume it.
        self._fluxes: dict[str, tuple[list[Expression], list[Expression]]] = {}
        # The variable for the amount of each species that needs one.
        self._amounts: dict[str, str] = {}
        # The names that rules and events change.
        self._changed = changed_names(network)
        # The names whose values may change at all, once that is known.
        self._moving: set[str] = set()

    def component(self) -> Component:
        network = self._network
        self._add_variable(network.time, network.time_unit, None, network).meta = None
        for name, item in network.variables():
            if name not in self._variables:
                unit = unit_of_variable(item, network, self._items)
                self._add_variable(name, unit, stated_number(item), item)
        for start in network.all(InitialAssignment):
            if variable := self._variables.get(start.variable):
                variable.value = self._number(start.value, start.line)
        for reaction in network.all(NetworkReaction):
            self._add_reaction(reaction)
        self._add_rules()
        for item in network.all(Species):
            if self._items[item.name] is item:
                self._add_species(item)
        events = [self._event(event) for event in network.all(Event)]
        self._settle_starts()
        for package in network.packages:
            self._lose(f"what the package '{package}' adds to the model is left out", network.line)
        equations = (*self._formulas.values(), *self._relations, *self._rates.values())
        for variable in self._variables.values():
            variable.value = variable.value and self._without_derivatives(variable.value)
        items: list[ComponentItem] = [*self._variables.values()]
        for equation in equations:
            left, right = arguments_of(equation.expression, "eq")
            expression = apply("eq", left, self._without_derivatives(right))
            items.append(replace(equation, expression=expression))
        items += (event.with_expressions(self._without_derivatives) for event in events)
        return Component(network.name, tuple(items), meta=_description(network), line=network.line)

    def _lose(self, message: str, line: int) -> None:
        self._log.add("behaviour-left-out", message, line, _KEEP_IT, about="the behaviour")

    def _add_variable(
        self, name: str, unit: Unit | None, value: Expression | None, source: Node
    ) -> Variable:
        meta, line = _description(source), source.line
        self._variables[name] = Variable(
            name, unit or self._undeclared, value, meta=meta, line=line
        )
        return self._variables[name]

    def _plain(self, value: Expression, line: int, local: Mapping[str, Name]) -> Expression:
        result = self._inliner.inlined(value, line, local)
        for node in walk(result):
            match arguments_of(node, "apply"):
                case (Symbol(DELAY.name), delayed, *_):
                    what = "'" + "', '".join(names_in(delayed)) + "'"
                    message = f"the delayed value of {what} cannot be computed, so it will not run"
                    self._lose(message, line)
            if arguments_of(node, "factorial"):
                message = "the model has a factorial, which many simulators refuse"
                self._log.add("not-runnable", message, line, "write its values as cases")
        return result

    def _number(
        self, value: Expression, line: int, local: Mapping[str, Name] | None = None
    ) -> Expression:
        return as_number(self._plain(value, line, local or {}))

    def _define(self, name: str, right: Expression, source: Node, *, is_rate: bool) -> None:
        """Add a formula or a rate. It keeps the address of the equation that it comes from."""
        expression = equation_for(name, right, self._network.time if is_rate else "")
        equation = Equation(expression, line=source.line, address=source.address)
        if name in self._formulas or name in self._rates:
            message = f"'{name}' has more than one rule, and the first is used"
            self._log.add("defined-twice", message, source.line)
        elif name in self._variables:
            (self._rates if is_rate else self._formulas)[name] = equation

    def _add_reaction(self, reaction: NetworkReaction) -> None:
        """Add the rate's formula and the local parameters, and note the fluxes."""
        name, law = reaction.name, reaction.law
        local = {}
        for parameter in reaction.parameters:
            local[parameter.name] = Name(self._names.claim(f"{name}_{parameter.name}"))
            self._add_variable(
                local[parameter.name].name, parameter.unit, parameter.value, parameter
            )
        if reaction.fast:
            message = f"the fast reaction '{name}' runs at its rate, and is not kept at equilibrium"
            self._lose(message, reaction.line)
        if law is None:
            message = f"the reaction '{name}' has no rate, so it changes nothing"
            self._log.add("missing-value", message, reaction.line)
            self._variables[name].value = ZERO
            return
        self._define(name, self._number(law.statement.right, law.line, local), law, is_rate=False)
        for side, parts in enumerate((reaction.products, reaction.reactants)):
            for part in parts:
                term = product(self._stoichiometry(part, reaction), Name(name))
                self._fluxes.setdefault(part.species, ([], []))[side].append(term)

    def _stoichiometry(self, part: SpeciesReference, reaction: NetworkReaction) -> Expression:
        value, line = part.stoichiometry, part.line or reaction.line
        if part.name:
            return Name(part.name)
        if value is None:
            message = f"'{part.species}' has no stoichiometry in '{reaction.name}', and gets 1"
            self._log.add("missing-value", message, line)
        return value or ONE

    def _add_rules(self) -> None:
        """Add the rules. An algebraic one becomes a formula where it can be solved."""
        algebraic = []
        for rule in self._network.all(Equation):
            kind, name, right, _ = rule.statement
            if kind != "relation":
                self._define(name, self._number(right, rule.line), rule, is_rate=kind == "rate")
                continue
            sides = [self._number(side, rule.line) for side in arguments_of(right, "eq")]
            residual = difference(*([s] * (s != ZERO) for s in sides[::-1])) if sides[1:] else right
            algebraic.append((residual, rule))
        unknowns = match_unknowns([self._unknowns_in(residual) for residual, _ in algebraic])
        self._changed.update(unknowns.values())
        for position, (residual, rule) in enumerate(algebraic):
            name = unknowns.get(position, "")
            if name and (value := solved_for(name, residual)) and not self._reads(value, name):
                self._define(name, value, Node(line=rule.line), is_rate=False)
                continue
            self._relations.append(Equation(apply("eq", ZERO, residual), line=rule.line))
            if name:
                # With a value, the variable would pass for a constant.
                self._variables[name].value = None
                message = f"the rule for '{name}' stays implicit and loses its first guess"
                remedy = "solve it by hand, or use a simulator that solves algebraic equations"
                self._log.add("inexpressible", message, rule.line, remedy)
            else:
                self._lose("an algebraic rule has no variable left to determine", rule.line)

    def _unknowns_in(self, residual: Expression) -> list[str]:
        """Return the names that nothing else determines, with those that events set last."""

        def is_free(name: str) -> bool:
            item = self._items.get(name)
            if item is None or type(item) is NetworkReaction or getattr(item, "constant", True):
                return False
            reacts = type(item) is Species and not item.boundary and name in self._fluxes
            return not (reacts or name in self._formulas or name in self._rates)

        return sorted(filter(is_free, names_in(residual)), key=self._changed.__contains__)

    def _reads(self, expression: Expression, name: str) -> bool:
        """Whether the expression depends on `name`, directly or through formulas."""
        waiting = names_in(expression)
        seen = set(waiting)
        for found in waiting:  # also visits the names that it appends
            read = names_in(self._formulas[found].expression) if found in self._formulas else []
            waiting += (other for other in read if other not in seen)
            seen.update(read)
        return name in seen

    def _add_species(self, species: Species) -> None:
        """Give a species its start and the rate that reactions imply, unless a rule sets it."""
        name, place = species.name, self._items.get(species.compartment)
        if type(place) is not Compartment:
            return
        variable, size, in_amount = (
            self._variables[name],
            Name(place.name),
            is_amount(species, place),
        )
        given = species.amount if species.amount is not None else species.concentration
        is_given = variable.value is given and given is not None
        if is_given and (species.amount is not None) != in_amount:
            variable.value = self._resized(given, place, "times" if in_amount else "divide")
        if name in self._formulas or name in self._rates or self._is_implicit(name):
            return
        flux = None
        if name in self._fluxes and not (species.boundary or species.constant):
            factor = species.conversion_factor or self._network.conversion_factor
            flux = product(Name(factor) if factor else ONE, difference(*self._fluxes[name]))
        if not in_amount and place.name in self._changed:
            start = variable.value and apply("times", variable.value, size)
            start = species.amount if is_given and species.amount else start
            name = self._amounts[species.name] = self._names.claim(f"{name}_amount")
            unit = species.unit or self._network.substance_unit
            self._add_variable(name, unit, start, species).meta = None
            self._define(species.name, apply("divide", Name(name), size), species, is_rate=False)
        elif flux and not in_amount:
            flux = apply("divide", flux, size)
        if flux:
            self._define(name, flux, species, is_rate=True)

    def _is_implicit(self, name: str) -> bool:
        """Whether an unsolved algebraic rule determines the variable."""
        is_open = self._variables[name].value is None and name in self._changed
        return is_open and any(name in names_in(rule.expression) for rule in self._relations)

    def _resized(self, number: Number | None, place: Compartment, operator: str) -> Expression:
        """Multiply or divide by a compartment's size, unless that changes nothing."""
        assert number is not None
        size = self._variables[place.name].value
        is_one = type(size) is Number and size.value == 1 and place.name not in self._formulas
        return number if is_one or not number.value else apply(operator, number, Name(place.name))

    def _event(self, event: Event) -> Event:
        """Lower an event. It assigns amounts in place of concentrations that have one.

        A concentration with a rate has none, so it is rescaled when its compartment is assigned.
        """
        line = event.line
        values = {each.variable: self._number(each.value, line) for each in event.assignments}
        assignments = {}
        for name, value in values.items():
            if name in self._amounts and type(species := self._items[name]) is Species:
                size = Name(species.compartment)
                name, value = self._amounts[name], apply("times", value, size)
            assignments[name] = value
        for name in self._rates:
            item = self._items.get(name)
            if type(item) is Species and item.compartment in values and not item.only_substance:
                amount = apply("times", values.get(name, Name(name)), Name(item.compartment))
                assignments[name] = apply("divide", amount, values[item.compartment])
        return replace(
            event,
            trigger=as_condition(self._plain(event.trigger, line, {})),
            assignments=tuple(Assignment(*pair, line=line) for pair in assignments.items()),
            delay=event.delay and self._number(event.delay, line),
            priority=event.priority and self._number(event.priority, line),
            meta=_description(event),
        )

    def _settle_starts(self) -> None:
        """Drop the values that formulas override, and keep computed constants as formulas.

        Many formats can only start a variable at a number, but a formula follows later edits.
        """
        moving = self._moving = {self._network.time, *self._changed, *self._rates, *self._formulas}
        moving.update(amount for name, amount in self._amounts.items() if name in self._changed)
        assigned = {start.variable for start in self._network.all(InitialAssignment)}
        for name, variable in self._variables.items():
            value = variable.value
            if name in self._formulas:
                variable.value = None
            elif value is None:
                self._fill_gap(variable)
            elif (
                name in assigned and (read := names_in(value)) and moving.isdisjoint([name, *read])
            ):
                self._define(name, value, Node(line=variable.line), is_rate=False)
                variable.value = None
        needs = {name: names_in(found.statement.right) for name, found in self._formulas.items()}
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            names = "', '".join(cycle := error.args[1][1:])
            message = f"'{names}' depend{'s on itself' if len(cycle) == 1 else ' on each other'}"
            self._log.add(
                "algebraic-loop",
                f"{message}, which only a solver can resolve",
                self._variables[cycle[0]].line,
            )

    def _fill_gap(self, variable: Variable) -> None:
        """Report a variable without a value. A size or a stoichiometry gets 1, as in simulators."""
        name, item = variable.name, self._items.get(variable.name)
        if name == self._network.time or self._is_implicit(name):
            return
        message = f"'{name}' has no value"
        if isinstance(item, Compartment | SpeciesReference):
            variable.value, message = ONE, f"{message}, and gets 1"
        if not (type(item) is Compartment and item.dimensions and item.dimensions.value == 0):
            self._log.add("missing-value", message, variable.line)

    def _without_derivatives(
        self, expression: Expression, outer: tuple[str, ...] = ()
    ) -> Expression:
        """Replace each derivative by the right side of its rate, inside those of `outer`."""

        def rule(node: Expression) -> Expression:
            match node:
                case Apply("diff", (Name(name), _)) if name in self._variables:
                    line = self._variables[name].line
                    if name in outer:
                        raise cycle_error([*outer, name], line)
                    if (rate := self._rate_of(name)) is not None:
                        result = self._without_derivatives(rate, (*outer, name))
                        return self._inliner.counted(result, line)
            return node

        return rewrite(expression, rule)

    def _rate_of(self, name: str) -> Expression | None:
        """Return a variable's derivative by time, or None if only calculus could give it."""
        if name in self._rates:
            return self._rates[name].statement.right
        if name in self._amounts and type(species := self._items[name]) is Species:
            time, size = Name(self._network.time), Name(species.compartment)
            dilution = apply("times", Name(name), apply("diff", size, time))
            change = apply("minus", apply("diff", Name(self._amounts[name]), time), dilution)
            return apply("divide", change, size)
        if name == self._network.time:
            return ONE
        if name in self._formulas and name in self._moving:
            self._lose(f"the rate of '{name}' cannot be computed", self._formulas[name].line)
            return None
        return ZERO


def _description(node: Node) -> Meta | None:
    return None if (text := node.about.description) is None else Meta(description=text)
