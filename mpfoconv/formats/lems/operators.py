"""This module rewrites expressions over the few operators that jLEMS and PyLEMS get right.

A `row` is an entry of the operator table: `lems` is its spelling in LEMS, if any, `least` and
`most` bound its arguments, and `units` names its rule for units.
"""

from collections.abc import Iterator, Sequence

from mpfoconv.formats.lems.target import TARGET
from mpfoconv.model import Apply, Expression, Name, Number, Symbol
from mpfoconv.model.expression import apply, cases, piecewise
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.inheritance import ALWAYS
from mpfoconv.transforms.operators import fit_operators

# The operator that says the opposite; "leq" is never written, so "gt" swaps its operands.
_OPPOSITE = {"eq": "neq", "neq": "eq", "lt": "geq", "geq": "lt", "and": "or", "or": "and"}
# The value and the condition of a case. The `otherwise` has no condition.
_Branch = tuple[Expression, Expression | None]
_LONGEST_CHAIN = 64
_CONDITIONS = frozenset(
    name for name, row in OPERATORS.items() if row.units in ("compare", "logic")
)
# The numbers of arguments that each of LEMS's functions and arithmetic operators takes.
_ARITHMETIC = {
    name: range(row.least, row.most + 1)
    for name, row in OPERATORS.items()
    if row.lems and name not in _CONDITIONS
}


class InexpressibleError(Exception):
    """Raised with the name of something that LEMS has no form for."""


def in_lems_operators(expression: Expression) -> Expression:
    """An equal expression of binary operations, LEMS's functions, cases and first derivatives.

    The expression has to be without markup.
    """
    return _as_number(fit_operators(expression, TARGET))


def _is_condition(node: Expression) -> bool:
    """Whether the node is a comparison or a logical operation."""
    return type(node) is Apply and node.operator in _CONDITIONS


def _nested(operator: str, operands: Sequence[Expression]) -> Expression:
    """Nest the operands from the left, but split a long chain in halves to keep it shallow."""
    if len(operands) <= _LONGEST_CHAIN:
        result = operands[0]
        for operand in operands[1:]:
            result = Apply(operator, (result, operand))
        return result
    middle = len(operands) // 2
    halves = operands[:middle], operands[middle:]
    return apply(operator, *(_nested(operator, half) for half in halves))


def _as_number(node: Expression) -> Expression:
    """Rewrite an expression that stands where a number is needed.

    A condition becomes a piecewise of 1 and 0. What LEMS lacks raises `InexpressibleError`.
    """
    if type(node) is Name:
        return node
    if type(node) is Number:
        if not node.is_finite:
            raise InexpressibleError(f"the number {node}")
        return node
    if type(node) is Apply and len(node.arguments) in _ARITHMETIC.get(node.operator, ()):
        operands, is_same = [], True
        for argument in node.arguments:
            operand = argument if type(argument) is Name else _as_number(argument)
            operands.append(operand)
            is_same = is_same and operand is argument
        if len(operands) != 2 and node.operator in ("plus", "times"):
            return _nested(node.operator, operands)
        return node if is_same else Apply(node.operator, tuple(operands))
    if _is_condition(node):
        return piecewise([(Number("1"), _as_condition(node)), (Number("0"), None)])
    match node:
        case Apply("diff", (Name(), Name())):
            return node
        case Apply("piecewise") if branches := cases(node):
            return piecewise(list(_reachable(branches)))
        case Apply("diff", (Name() as state, Name() as over, Number(value=1))):
            return apply("diff", state, over)
        # The operator "apply" calls its first argument, here a function defined elsewhere.
        case Apply("apply", (Symbol(name), *_)) | Symbol(name):
            raise InexpressibleError(f"the script '{name}'")
        case Apply(name):
            raise InexpressibleError(f"'{name}'")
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
