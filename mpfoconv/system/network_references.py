"""This module finds what the items of a reaction network read, change and refer to."""

from collections.abc import Iterator
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.model import (
    Apply,
    Compartment,
    Constraint,
    Equation,
    Event,
    Expression,
    FunctionDefinition,
    InitialAssignment,
    Name,
    NetworkReaction,
    Parameter,
    ReactionNetwork,
    Species,
)
from mpfoconv.model.expression import subterms


class Usage(NamedTuple):
    """An expression on a `line` of a network, where the `local` names hide the network's."""

    expression: Expression
    line: int
    local: tuple[str, ...] = ()


def usages(network: ReactionNetwork) -> Iterator[Usage]:
    """Yield every expression of a network. Of a rule that sets a variable, it is the right side."""
    for item in network.items:
        match item:
            case FunctionDefinition(_, arguments, body):
                yield Usage(body, item.line, arguments)
            case InitialAssignment(_, value) | Constraint(value):
                yield Usage(value, item.line)
            case Equation():
                yield Usage(item.statement.right, item.line)
            case NetworkReaction(_, reactants, products, _, law, parameters):
                if law:
                    local = tuple(parameter.name for parameter in parameters)
                    yield Usage(law.statement.right, law.line or item.line, local)
                for part in (*reactants, *products):
                    if type(part.stoichiometry) in (Name, Apply) and part.stoichiometry:
                        yield Usage(part.stoichiometry, part.line or item.line)
            case Event():
                yield from (Usage(expression, item.line) for expression in item.expressions())


def changed_names(network: ReactionNetwork) -> set[str]:
    """Return the names that a rule or an event assigns to."""
    names = {rule.statement.name for rule in network.all(Equation)} - {""}
    return names | {each.variable for event in network.all(Event) for each in event.assignments}


def check_references(network: ReactionNetwork, log: Log) -> None:
    """Refuse a reference to an item that does not exist, and warn of an undeclared name.

    A package may declare names that only its own markup shows, so they are not reported then.
    """
    kinds = _kinds(network, log)
    if network.packages:
        return
    for name, kind, line in _references(network):
        if name not in kinds or (kind and kinds[name] is not kind):
            message = f"there is no {kind.__name__.lower() if kind else 'variable'} '{name}'"
            choices = [other for other, found in kinds.items() if kind in (None, found)]
            raise ConversionError("dangling-reference", message, line, suggestion(name, choices))
    for expression, line, local in usages(network):
        for node in subterms(expression):
            if type(node) is Name and node.name not in kinds and node.name not in local:
                remedy = suggestion(node.name, [*local, *kinds])
                log.add("undefined-name", f"'{node.name}' is not declared", line, remedy)


def _kinds(network: ReactionNetwork, log: Log) -> dict[str, type]:
    """Return the class of the item that each name stands for, and report a name that repeats."""
    kinds: dict[str, type] = {network.time: Name}
    others = (i for i in network.items if type(i) is FunctionDefinition or type(i) is Event)
    for name, item in (*network.variables(), *((i.name, i) for i in others if i.name)):
        if name in kinds:
            log.add("duplicate-name", f"'{name}' is declared twice; the first is used", item.line)
        kinds.setdefault(name, type(item))
    return kinds


def _references(network: ReactionNetwork) -> Iterator[tuple[str, type | None, int]]:
    """Yield each name outside an expression, with the class that it must have, and its line."""
    if network.conversion_factor:
        yield network.conversion_factor, Parameter, network.line
    for item in network.items:
        match item:
            case Species():
                yield item.compartment, Compartment, item.line
                if item.conversion_factor:
                    yield item.conversion_factor, Parameter, item.line
            case NetworkReaction():
                for part in (*item.reactants, *item.products, *item.modifiers):
                    yield part.species, Species, part.line or item.line
            case InitialAssignment():
                yield item.variable, None, item.line
            case Equation() if name := item.statement.name:
                yield name, None, item.line
            case Event():
                yield from ((each.variable, None, item.line) for each in item.assignments)
