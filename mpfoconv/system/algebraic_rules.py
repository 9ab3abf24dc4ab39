"""This module finds the variable that each algebraic rule determines, and solves for it.

An algebraic rule says that an expression is 0. Few simulators can solve one, but most such rules
are conservation laws, which are linear in their unknown.
"""

from collections.abc import Sequence

from mpfoconv.model import Apply, Expression, Name, Number
from mpfoconv.model.expression import apply, arguments_of, names_in
from mpfoconv.system.network_math import ONE, ZERO, difference, product

# This is a · x + b, as (a, b).
_Linear = tuple[Expression, Expression]


def match_unknowns(candidates: Sequence[Sequence[str]]) -> dict[int, str]:
    """Give as many rules as possible one of their candidates each, by augmenting paths.

    The result is keyed by the rule's position. A rule prefers its earlier candidates.
    """
    holders: dict[str, int] = {}

    def assign(rule: int, seen: set[str]) -> bool:
        for name in sorted(candidates[rule], key=holders.__contains__):
            if name not in seen:
                seen.add(name)
                if name not in holders or assign(holders[name], seen):
                    holders[name] = rule
                    return True
        return False

    for rule in range(len(candidates)):
        assign(rule, set())
    return {rule: name for name, rule in holders.items()}


def solved_for(name: str, residual: Expression) -> Expression | None:
    """Return the value of `name` at which `residual` is 0, or None unless it is linear in it."""
    parts = _linear(residual, name)
    if parts is None or parts[0] == ZERO:
        return None
    slope, rest = parts
    if _negated(slope) == ONE:
        return rest
    return _negated(rest) if slope == ONE else apply("divide", _negated(rest), slope)


def _negated(node: Expression) -> Expression:
    match arguments_of(node, "minus"):
        case (operand,):
            return operand
        case (left, right):
            return apply("minus", right, left)
    if type(node) is Number:
        return node.negated() if node.value else node
    return apply("minus", node)


def _linear(node: Expression, name: str) -> _Linear | None:
    if name not in names_in(node):
        return ZERO, node
    if type(node) is Name:
        return ONE, ZERO
    assert type(node) is Apply
    parts = [part for operand in node.arguments if (part := _linear(operand, name))]
    if len(parts) < len(node.arguments):
        return None
    slopes, rests = ([part[index] for part in parts] for index in (0, 1))
    dependent = [index for index, slope in enumerate(slopes) if slope != ZERO]
    match node.operator, dependent:
        case "plus", _:
            return _sum(slopes, []), _sum(rests, [])
        case "minus", _:
            return _sum(slopes[:-1], slopes[-1:]), _sum(rests[:-1], rests[-1:])
        case "times", [index]:
            others = rests[:index] + rests[index + 1 :]
            rest = ZERO if rests[index] == ZERO else product(*rests)
            return product(*others, slopes[index]), rest
        case "divide", [0]:
            rest = ZERO if rests[0] == ZERO else apply("divide", *rests)
            return apply("divide", slopes[0], rests[1]), rest
    return None


def _sum(added: list[Expression], subtracted: list[Expression]) -> Expression:
    return difference(*([term for term in terms if term != ZERO] for terms in (added, subtracted)))
