"""Checks a reaction network: what may set each variable, and the units that are declared.

An undeclared unit is unknown, as is that of a bare number, so nothing is reported against either.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.checks.components import check_components
from mpfoconv.checks.equations import logging_errors
from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Apply,
    Compartment,
    Document,
    Equation,
    Event,
    Expression,
    FunctionDefinition,
    InitialAssignment,
    Name,
    NetworkReaction,
    Number,
    ReactionNetwork,
    Species,
    UnitDefinition,
)
from mpfoconv.model.expression import arguments_of, names_in, walk
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.model.unit import UNSTATED
from mpfoconv.system.network_references import usages
from mpfoconv.system.networks import network_component

# A problem is a diagnostic code, a message and a line.
_Problem = tuple[str, str, int]
_UNIT_CODES = ("dimension-mismatch", "scale-mismatch", "bad-unit", "cyclic-definition", "limit")
# The lowering reports these of the model itself, and its other messages concern an output.
_MODEL_CODES = {"missing-value": "never-defined", "algebraic-loop": "algebraic-loop"}


def check_networks(document: Document, log: Log) -> None:
    for network in document.all(ReactionNetwork):
        problems = (_assignment_problems, _species_problems, _function_problems)
        for code, message, line in (found for find in problems for found in find(network)):
            log.add(code, message, line, severity="error")
        with logging_errors(log, network.line):
            _check_lowered(network, document, log)


def _check_lowered(network: ReactionNetwork, document: Document, log: Log) -> None:
    """Report missing values, loops, and the declared units that do not fit together."""
    found = Log(log.file)
    component = transformed(network_component(network, found, UNSTATED), _with_unstated_units)
    for each in found.diagnostics if not network.packages else ():
        if each.code in _MODEL_CODES:
            log.add(_MODEL_CODES[each.code], each.message.partition(", and ")[0], each.line)
        elif "no variable left" in each.message:
            log.add("defined-twice", each.message, each.line, severity="error")
    found = Log(log.file)
    check_components(Document(items=(*document.all(UnitDefinition), component)), found)
    # The messages would show each bare number with the empty unit that it was given here.
    log.extend(
        replace(each, message=each.message.replace(" []", ""), rule="")
        for each in found.diagnostics
        if each.code in _UNIT_CODES
    )


def _with_unstated_units(node: ModelNode) -> ModelNode:
    if type(node) is Number:
        return node if node.unit else node.with_unit(UNSTATED)
    is_leaf = type(node) is type(UNSTATED)
    return node if is_leaf else map_children(node, _with_unstated_units)


def _assignment_problems(network: ReactionNetwork) -> Iterator[_Problem]:
    """Find what is set although it is constant, or is set in two ways that exclude each other."""
    items = dict(network.variables())
    rules = [(rule.statement, rule.line) for rule in network.all(Equation) if rule.statement.name]
    formulas = {found.name for found, _ in rules if found.kind == "formula"}
    changes = [(found.name, "a rule", line) for found, line in rules]
    starts = [(s.variable, "an initial assignment", s.line) for s in network.all(InitialAssignment)]
    groups = [changes, starts]
    for event in network.all(Event):
        groups.append([(a.variable, "an event", a.line or event.line) for a in event.assignments])
    for group in groups:
        seen = set()
        for name, what, line in group:
            item = items.get(name)
            if name in seen:
                yield "defined-twice", f"'{name}' is set twice by {what}", line
            elif group is not changes and name in formulas:
                yield "defined-twice", f"'{name}' is set by {what}, and also by a rule", line
            elif type(item) is NetworkReaction or name not in items:
                yield "bad-assignment", f"'{name}' is no variable that {what} can set", line
            elif group is not starts and getattr(item, "constant", False):
                yield "bad-assignment", f"'{name}' is constant, but {what} changes it", line
            seen.add(name)


def _species_problems(network: ReactionNetwork) -> Iterator[_Problem]:
    """Find the species that start in two ways, or that a reaction must not or cannot change."""
    species = {item.name: item for item in network.all(Species)}
    ruled = {rule.statement.name for rule in network.all(Equation)}
    points = {c.name for c in network.all(Compartment) if c.dimensions and not c.dimensions.value}
    for name, item in species.items():
        if item.amount is not None and item.concentration is not None:
            yield "defined-twice", f"'{name}' has both an amount and a concentration", item.line
        elif item.concentration is not None and item.compartment in points and network.level < "3":
            message = f"'{name}' has a concentration in a compartment of no dimensions"
            yield "bad-assignment", message, item.line
    for reaction in network.all(NetworkReaction):
        for part in (*reaction.reactants, *reaction.products):
            found, line = species.get(part.species), part.line or reaction.line
            if found and not found.boundary and (found.constant or found.name in ruled):
                why = "is constant" if found.constant else "has a rule"
                message = f"'{found.name}' {why}, but '{reaction.name}' changes it"
                yield "bad-assignment", f"{message}, as it is no boundary species", line
        for name, count in Counter(parameter.name for parameter in reaction.parameters).items():
            if count > 1:
                message = f"'{reaction.name}' has two local parameters '{name}'"
                yield "duplicate-name", message, reaction.line


def _function_problems(network: ReactionNetwork) -> Iterator[_Problem]:
    """Find the calls of what is no function, and the functions that read the model's variables."""
    functions = {function.name: function for function in network.all(FunctionDefinition)}
    variables = dict(network.variables())
    for function in functions.values():
        for name in names_in(function.body):
            if name in variables and name not in function.arguments:
                message = f"'{function.name}' reads '{name}', which is not one of its arguments"
                yield "undefined-name", message, function.line
    for expression, line, local in usages(network):
        called, uncalled = _called(expression), functions.keys() - local
        for node in walk(expression):
            if type(node) is Name and id(node) in called and node.name in variables:
                yield "bad-expression", f"'{node.name}' is called, but is no function", line
            elif type(node) is Name and id(node) not in called and node.name in uncalled:
                yield "bad-expression", f"the function '{node.name}' is not called", line


def _called(expression: Expression) -> set[int]:
    """Return the identities of the nodes that stand as the function of a call."""
    calls = (node for node in walk(expression) if type(node) is Apply)
    return {id(head) for call in calls for head in arguments_of(call, "apply")[:1]}
