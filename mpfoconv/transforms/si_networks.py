"""Rewrites a reaction network in coherent SI units, keeping its species and reactions.

A number whose unit is undeclared stays as it is. An expression that reads one cannot be shown to
balance, so it is computed from the original numbers, and its result is scaled to SI.
"""

from collections.abc import Mapping
from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Apply,
    Compartment,
    Constraint,
    Document,
    Equation,
    Event,
    Expansion,
    Expression,
    InitialAssignment,
    Name,
    NetworkReaction,
    Number,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Symbol,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.expression import apply, rewrite, walk
from mpfoconv.model.names import Names
from mpfoconv.model.network import equation_for
from mpfoconv.model.reactions import DEFAULT_UNITS, DELAY, NetworkItem
from mpfoconv.model.unit import UNITY
from mpfoconv.system.conversion import in_si
from mpfoconv.system.network_references import usages
from mpfoconv.system.network_variables import is_amount
from mpfoconv.system.networks import network_component
from mpfoconv.system.scope import Scope
from mpfoconv.system.steps import StepInputs, Steps
from mpfoconv.system.system import System
from mpfoconv.transforms.si_equations import Rescaler, every_unit


def networks_in_si(document: Document, log: Log) -> Document:
    items = (
        _NetworkRescaler(item, document, log).network() if type(item) is ReactionNetwork else item
        for item in document.items
    )
    return replace(document, items=tuple(items))


class _NetworkRescaler:
    def __init__(self, network: ReactionNetwork, document: Document, log: Log) -> None:
        self._network = network
        self._scope = scope = Scope.of(document)
        self._items = dict(network.variables())
        self._time = scope.expand(network.time_unit)
        self._units = {network.time: self._time} | {n: self._meaning(n) for n in self._items}
        self._rescaler = Rescaler(scope, self._units, every_unit)
        self._names = Names(self._units)
        self._added: list[NetworkItem] = []
        nodes = (node for usage in usages(network) for node in walk(usage.expression))
        self._numbers_have_units = any(type(node) is Number and node.unit for node in nodes)
        lowered = network_component(network, Log())
        self._system = System(Document(items=(*document.all(UnitDefinition), lowered)))
        self._steps = Steps(self._system)
        for package in network.packages:
            message = f"the numbers that the package '{package}' holds are not converted to SI"
            log.add("inexpressible", message, network.line, "convert those by hand")

    def network(self) -> ReactionNetwork:
        items = tuple(map(self._item, self._network.items))
        result = replace(self._network, items=(*items, *self._added))
        for field in (f"{name}_unit" for name in DEFAULT_UNITS):
            setattr(result, field, self._unit(getattr(result, field)))
        return result

    def _amount(self, species: Species) -> Expansion:
        return self._scope.expand(species.unit or self._network.substance_unit)

    def _meaning(self, name: str) -> Expansion:
        """Return the unit of a name's number, in which each undeclared part counts as 1."""
        match item := self._items.get(name):
            case Compartment():
                return self._scope.expand(self._network.size_unit(item))
            case Species() if type(place := self._items.get(item.compartment)) is Compartment:
                size = UNITY if is_amount(item, place) else self._meaning(place.name)
                return self._amount(item) / size
            case NetworkReaction():
                return self._scope.expand(self._network.extent_unit) / self._time
            case Parameter():
                return self._scope.expand(item.unit)
        return UNITY

    def _unit(self, unit: Unit | None) -> Unit | None:
        return unit and self._rescaler.unit(unit, self._scope.expand(unit))

    def _item(self, item: NetworkItem) -> NetworkItem:
        match item:
            case Compartment(name, size, unit):
                return replace(
                    item, size=size and in_si(size, self._units[name]), unit=self._unit(unit)
                )
            case Species():
                return self._species(item)
            case Parameter():
                return self._parameter(item)
            case InitialAssignment(variable, value):
                return replace(item, value=self._value(variable, value))
            case Equation(expression):
                return replace(item, expression=self._equation(expression, item.statement.name))
            case Constraint(condition):
                return replace(item, condition=self._value("", condition))
            case NetworkReaction():
                return self._reaction(item)
            case Event():
                event = self._rescaler.event(item, self._network.time)
                return event.with_expressions(lambda value: rewrite(value, self._tidied))
        return item

    def _parameter(self, parameter: Parameter) -> Parameter:
        value = parameter.value and in_si(parameter.value, self._scope.expand(parameter.unit))
        return replace(parameter, value=value, unit=self._unit(parameter.unit))

    def _species(self, species: Species) -> Species:
        amount, size = self._amount(species), self._units.get(species.compartment, UNITY)
        return replace(
            species,
            amount=species.amount and in_si(species.amount, amount),
            concentration=species.concentration and in_si(species.concentration, amount / size),
            unit=self._unit(species.unit),
            conversion_factor=self._conversion_factor(species),
        )

    def _conversion_factor(self, species: Species) -> str | None:
        """Return the species' own factor, which is new if its amount is not in the rates' unit.

        A reaction changes the number of an amount whatever its unit, and has to go on doing so.
        """
        old = species.conversion_factor or self._network.conversion_factor
        extent = self._scope.expand(self._network.extent_unit) * self._units.get(old or "", UNITY)
        ratio = (self._amount(species) / extent).scale
        if ratio.close_to(UNITY.scale) or species.boundary or species.constant:
            return species.conversion_factor
        name, number = self._names.claim(f"{species.name}_conversion"), Number.of(ratio.value)
        self._added.append(Parameter(name, None if old else number, line=species.line))
        if old:
            self._added.append(InitialAssignment(name, apply("times", Name(old), number)))
        return name

    def _reaction(self, reaction: NetworkReaction) -> NetworkReaction:
        def part_in_si(part: SpeciesReference) -> SpeciesReference:
            value = part.stoichiometry
            is_fixed = value is None or type(value) is Number
            return (
                part
                if is_fixed or not value
                else replace(part, stoichiometry=self._value("", value))
            )

        local = {each.name: self._scope.expand(each.unit) for each in reaction.parameters}
        law = reaction.law
        return replace(
            reaction,
            reactants=tuple(map(part_in_si, reaction.reactants)),
            products=tuple(map(part_in_si, reaction.products)),
            law=law
            and replace(law, expression=self._equation(law.expression, reaction.name, local)),
            parameters=tuple(map(self._parameter, reaction.parameters)),
        )

    def _value(self, name: str, value: Expression) -> Expression:
        """Rescale an expression whose result is in the unit of `name`, or a bare number for ""."""
        return Equation(self._equation(equation_for(name, value))).statement.right

    def _equation(
        self,
        expression: Expression,
        defines: str = "",
        local: Mapping[str, Expansion] | None = None,
    ) -> Expression:
        """Rescale an equation. `defines` finds its counterpart in the system."""
        resolved = self._system.components[self._network.name]
        lowered = resolved.formulas.get(defines) or resolved.rates.get(defines)
        steps = self._steps.inputs(self._network.name, lowered) if lowered else StepInputs()
        starts = {name: start for name, start in steps.starts.items() if name not in (local or ())}
        units = {**self._units, **local} if local else None
        rescaler = Rescaler(self._scope, units, every_unit) if units else self._rescaler
        result = rescaler.equation(expression, steps._replace(starts=starts))
        return rewrite(result, self._tidied)

    def _tidied(self, node: Expression) -> Expression:
        """Scale the length of a delay, and give numbers units only if the network does so."""
        match node:
            case Apply("apply", (Symbol(DELAY.name) as delay, value, length)):
                factor = Number.of(self._time.scale.value)
                scaled = length if factor.text == "1" else apply("times", length, factor)
                return Apply("apply", (delay, value, scaled), node.meta)
            case _ if self._numbers_have_units:
                return node
            case Number(unit=Unit()):
                return node.with_unit(None)
            case Apply("times" | "divide", (operand, Number("1"))):
                return operand
        return node
