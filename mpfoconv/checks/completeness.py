"""Checks that a model defines each variable exactly once, in an order that can be computed.

A `VariableRef` is (component name, variable name), and its *source* is the variable that gives it
its value through connections. A `Match` pairs an equation with its variable: an explicit equation
`defines` it, an implicit one `determines` it, and a surplus one does neither. A *state* is a
variable whose derivative is what the equation gives.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from mpfoconv.diagnostics import Log
from mpfoconv.model import Name
from mpfoconv.model.expression import arguments_of, names_in, walk
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.matching import Match
from mpfoconv.system.system import System

T = TypeVar("T")
# The equation that determines each variable.
Definitions = Mapping[VariableRef, Match]

_MOST_NAMES_LISTED = 6


def check_completeness(system: System, log: Log) -> None:
    """Report algebraic loops, and variables that are defined twice or never."""
    definitions = {
        system.source(ref): match
        for match in system.matches()
        if (ref := (match.component, match.defines) if match.defines else match.determines)
    }
    in_loops = set()
    for loop in loops({ref: _dependencies(system, ref, definitions) for ref in definitions}):
        in_loops.update(loop)
        report_loop([name for _, name in loop], definitions[loop[0]].solved.line, log)
    for match in system.matches():
        if match.defines:
            _check_extra_value(system, (match.component, match.defines), in_loops, log)
        elif not match.determines:
            _report_surplus(system, match, definitions, log)
    _check_undefined(system, definitions, log)


def report_loop(names: Sequence[str], line: int, log: Log) -> None:
    """Log that the variables `names` depend on each other, listing only the first few."""
    listed = ", ".join(f"'{name}'" for name in names[:_MOST_NAMES_LISTED])
    more = f" and {len(names) - _MOST_NAMES_LISTED} more" * (len(names) > _MOST_NAMES_LISTED)
    how = "depend on each other" if names[1:] else "depends on itself"
    log.add("algebraic-loop", f"{listed}{more} {how}, which only a solver can resolve", line)


def _dependencies(system: System, ref: VariableRef, definitions: Definitions) -> list[VariableRef]:
    """Return the variables that have to be computed before the equation for `ref`.

    A state's value is always known, so a state counts only where its derivative is read. An
    implicit equation always names its own variable, which is no loop.
    """
    match = definitions[ref]
    right, rates = match.solved.statement.right, _differentiated(match)
    read = {name: system.source((match.component, name)) for name in names_in(right)}
    return [
        source
        for name, source in read.items()
        if source in definitions and (source != ref or match.defines)
        if name in rates or not _is_state(definitions[source])
    ]


def _differentiated(match: Match) -> set[str]:
    """The names whose derivatives the right side, or the whole of an implicit equation, reads."""
    operands = (arguments_of(node, "diff")[:1] for node in walk(match.solved.statement.right))
    return {operand.name for first in operands for operand in first if type(operand) is Name}


def _is_state(match: Match) -> bool:
    """Whether the equation gives the derivative of its variable instead of the value."""
    if match.determines:
        return match.determines[1] in _differentiated(match)
    return match.solved.statement.kind == "rate"


def loops(needs: Mapping[T, Sequence[T]]) -> Iterator[list[T]]:
    """The strongly connected components that contain a cycle, by Tarjan's algorithm.

    `needs` maps each key to those that it depends on, and each loop keeps that order of keys.
    `path` replaces recursion. `reached` numbers the keys as they are visited, and `lowest` has, for
    each key still on `stack`, the least such number that it leads back to.
    """
    order = {key: position for position, key in enumerate(needs)}
    reached: dict[T, int] = {}
    lowest: dict[T, int] = {}
    stack: list[T] = []
    for root in needs:
        path = [] if root in reached else [(root, iter(needs[root]))]
        while path:
            key, successors = path[-1]
            if key not in reached:
                reached[key] = lowest[key] = len(reached)
                stack.append(key)
            unvisited = next((other for other in successors if other not in reached), None)
            if unvisited is not None:
                path.append((unvisited, iter(needs[unvisited])))
                continue
            path.pop()
            lowest[key] = min([lowest[key], *(lowest[k] for k in needs[key] if k in lowest)])
            if lowest[key] == reached[key]:
                members = []
                while key in lowest:
                    members.append(stack.pop())
                    del lowest[members[-1]]
                if members[1:] or key in needs[key]:
                    yield sorted(members, key=order.__getitem__)


def _check_extra_value(
    system: System, ref: VariableRef, in_loops: set[VariableRef], log: Log
) -> None:
    """Report a variable with both a formula and a value, unless the value is a solver's guess."""
    variable, formula = system.variable(ref), system.formula(ref)
    if formula and variable.value is not None and system.source(ref) not in in_loops:
        message = f"'{ref[1]}' has a value, and also the equation on line {formula.line}"
        log.add("defined-twice", message, variable.line)


def _report_surplus(system: System, match: Match, definitions: Definitions, log: Log) -> None:
    """Report an equation that has no variable left to determine.

    If it names an undeclared variable or is no equality, that is the fault to report instead.
    """
    equation, variables = match.solved, system.components[match.component].variables
    name, read = equation.statement.name, set(names_in(equation.expression))
    if first := definitions.get(system.source((match.component, name))):
        message = f"'{name}' is defined here, and also by the equation on line {first.solved.line}"
        log.add("defined-twice", message, equation.line)
    elif arguments_of(equation.expression, "eq") and read <= variables.keys():
        message = "every variable of this equation is already defined by something else"
        log.add("defined-twice", message, equation.line)


def _check_undefined(system: System, definitions: Definitions, log: Log) -> None:
    """Report the variables that are read but have no definition, or are states with no start.

    A bound variable, such as the t of dV/dt, needs no definition.
    """
    matches = list(system.matches())
    read = [(m.component, name) for m in matches for name in names_in(m.solved.expression)]
    for component, resolved in system.components.items():
        expressions = [variable.value for variable in resolved.variables.values() if variable.value]
        for event in resolved.events:
            expressions += event.expressions()
        read += ((component, name) for expression in expressions for name in names_in(expression))
    bound = {
        system.source((match.component, variable.name))
        for match in matches
        for node in walk(match.solved.expression)
        for variable in (*arguments_of(node, "diff")[1:2], *arguments_of(node, "bvar"))
        if type(variable) is Name
    }
    for ref in dict.fromkeys(map(system.source, read)):
        variable = system.components[ref[0]].variables.get(ref[1])
        if variable is None or variable.value is not None or ref in bound:
            continue
        if ref not in definitions:
            message = f"'{ref[1]}' of '{ref[0]}' is read, but nothing defines it"
            log.add("never-defined", message, variable.line)
        elif _is_state(definitions[ref]):
            log.add("never-defined", f"the state '{ref[1]}' has no start", variable.line)
