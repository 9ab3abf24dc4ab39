"""This module says what number each name of a reaction network stands for, and in which unit."""

from collections.abc import Mapping
from dataclasses import replace

from mpfoconv.model import (
    Compartment,
    Equation,
    Factor,
    NetworkReaction,
    Number,
    Parameter,
    ReactionNetwork,
    Species,
    SpeciesReference,
    Unit,
)
from mpfoconv.model.names import Names
from mpfoconv.model.network import equation_for
from mpfoconv.model.reactions import NetworkVariable
from mpfoconv.model.unit import DIMENSIONLESS, reciprocal


def is_amount(species: Species, compartment: Compartment) -> bool:
    """Whether a species' name stands for its amount. A point has no size to divide that by."""
    is_point = compartment.dimensions is not None and compartment.dimensions.value == 0
    return species.only_substance or (
        is_point and compartment.size is None and compartment.constant
    )


def _quotient(above: Unit | None, below: Unit | None) -> Unit | None:
    if above is None or below is None:
        return None
    factors: list[Factor] = [*above.factors, *reciprocal([*below.factors])]
    return Unit(tuple(factors))


def unit_of_variable(
    item: NetworkVariable, network: ReactionNetwork, items: Mapping[str, NetworkVariable]
) -> Unit | None:
    """Return the unit of the number that an item's name stands for, or None if undeclared."""
    match item:
        case Compartment():
            return network.size_unit(item)
        case Species():
            amount, place = item.unit or network.substance_unit, items.get(item.compartment)
            if type(place) is not Compartment or is_amount(item, place):
                return amount
            return _quotient(amount, network.size_unit(place))
        case NetworkReaction():
            return _quotient(network.extent_unit, network.time_unit)
        case SpeciesReference():
            return DIMENSIONLESS
    return item.unit


def stated_number(item: NetworkVariable) -> Number | None:
    """Return the number that an item states. A species' may be in the other of its two forms."""
    match item:
        case Compartment(size=number) | Parameter(value=number):
            return number
        case Species():
            return item.amount if item.amount is not None else item.concentration
        case SpeciesReference(stoichiometry=Number() as number):
            return number
    return None


def with_named_stoichiometries(network: ReactionNetwork) -> ReactionNetwork:
    """Make each computed stoichiometry a variable, with a rule that gives its value."""
    names = Names([network.time, *(name for name, _ in network.variables())])
    rules = []

    def named(part: SpeciesReference, reaction: str) -> SpeciesReference:
        if part.stoichiometry is None or type(part.stoichiometry) is Number:
            return part
        name = part.name or names.claim(f"{reaction}_{part.species}_stoichiometry")
        rules.append(Equation(equation_for(name, part.stoichiometry), line=part.line))
        return replace(part, stoichiometry=None, name=name, constant=False)

    items = [
        replace(
            item,
            reactants=tuple(named(part, item.name) for part in item.reactants),
            products=tuple(named(part, item.name) for part in item.products),
        )
        if type(item) is NetworkReaction
        else item
        for item in network.items
    ]
    return replace(network, items=(*items, *rules))
