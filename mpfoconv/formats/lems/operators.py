"""This module rewrites expressions over the few operators that jLEMS and PyLEMS get right.

A `row` is an entry of the operator table: `lems` is its spelling in LEMS, if any, `least` and
`most` bound its arguments, and `units` names its rule for units.
"""

from collections.abc import Iterator, Sequence
from functools import reduce

from mpfoconv.formats.lems.target import TARGET
from mpfoconv.model import Apply, Expression, Name, Number, Symbol
from mpfoconv.model.expression import apply, cases, piecewise, rewrite
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.inheritance import ALWAYS
from mpfoconv.system.simplification import without_markup
from mpfoconv.transforms.operators import fit_operators

# The operator that says the opposite; "leq" is never written, so "gt" swaps its operands.
_OPPOSITE = {"eq": "neq", "neq": "eq", "lt": "geq", "geq": "lt", "and": "or", "or": "and"}
# The value and the condition of a case. The `otherwise` has no condition.
_Branch = tuple[Expression, Expression | None]
_LONGEST_CHAIN = 64


class InexpressibleError(Exception):
    """Raised with the name of something that LEMS has no form for."""


def in_lems_operators(expression: Expression) -> Expression:
    """An equal expression of binary operations, LEMS's functions, cases and first derivatives."""
    return _as_number(fit_operators(rewrite(expression, without_markup), TARGET))


def _is_condition(node: Expression) -> bool:
    """Whether the node is a comparison or a logical operation."""
    row = OPERATORS.get(node.operator) if type(node) is Apply else None
    return row is not None and row.units in ("compare", "logic")


def _nested(operator: str, operands: Sequence[Expression]) -> Expression:
    """Nest the operands from the left, but split a long chain in halves to keep it shallow."""
    if len(operands) <= _LONGEST_CHAIN:
        return reduce(lambda left, right: apply(operator, left, right), operands)
    middle = len(operands) // 2
    halves = operands[:middle], operands[middle:]
    return apply(operator, *(_nested(operator, half) for half in halves))


def _as_number(node: Expression) -> Expression:
    """Rewrite an expression that stands where a number is needed.

    A condition becomes a piecewise of 1 and 0. What LEMS lacks raises `InexpressibleError`.
    """
    if _is_condition(node):
        return piecewise([(Number("1"), _as_condition(node)), (Number("0"), None)])
    match node:
        case Name() | Apply("diff", (Name(), Name())):
            return node
        case Number():
            if not node.is_finite:
                raise InexpressibleError(f"the number {node}")
            return node
        case Apply("piecewise") if branches := cases(node):
            return piecewise(list(_reachable(branches)))
        case Apply("diff", (Name() as state, Name() as over, Number(value=1))):
            return apply("diff", state, over)
        # The operator "apply" calls its first argument, here a function defined elsewhere.
        case Apply("apply", (Symbol(name), *_)) | Symbol(name):
            raise InexpressibleError(f"the script '{name}'")
        case Apply(name, arguments):
            row = OPERATORS.get(name)
            if row is None or not row.lems or not row.least <= len(arguments) <= row.most:
                raise InexpressibleError(f"'{name}'")
            operands = [_as_number(argument) for argument in arguments]
            return _nested(name, operands) if name in ("plus", "times") else apply(name, *operands)
    raise InexpressibleError("foreign markup")


def _reachable(branches: list[_Branch]) -> Iterator[_Branch]:
    """The cases up to the first that always applies, which becomes the `otherwise`."""
    for value, test in branches:
        condition = test and _as_condition(test)
        yield _as_number(value), None if condition == ALWAYS else condition
        if condition == ALWAYS:
            return


def _as_condition(node: Expression, *, negated: bool = False) -> Expression:
    """Rewrite an expression that stands where a condition is needed.

    LEMS has no "not", so a negation is pushed down to the comparisons.

    A number `x` becomes `x != 0`.
    """
    if type(node) is not Apply or not _is_condition(node):
        return apply("eq" if negated else "neq", _as_number(node), Number("0"))
    name, arguments = node.operator, node.arguments
    if not OPERATORS[name].least <= len(arguments) <= OPERATORS[name].most:
        raise InexpressibleError(f"'{name}' with {len(arguments)} arguments")
    if name == "not":
        return _as_condition(arguments[0], negated=not negated)
    if name == "gt" and negated:
        return apply("geq", *map(_as_number, reversed(arguments)))
    name = _OPPOSITE[name] if negated else name
    if name in ("and", "or"):
        return _nested(name, [_as_condition(argument, negated=negated) for argument in arguments])
    return apply(name, *map(_as_number, arguments))
