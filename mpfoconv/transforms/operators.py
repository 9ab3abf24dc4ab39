"""Writes an operator in terms of simpler ones, for a format that lacks it.

An identity is infix text that expresses an operator through others, with x and y for its operands:
`cot` is `1 / tan(x)`. A qualifier is the second operand of `root` or `log`, its degree or base.
"""

from collections.abc import Container
from functools import cache, reduce
from itertools import islice

from mpfoconv import limits
from mpfoconv.model import Apply, Expression, Number
from mpfoconv.model.expression import rewrite_sparsely, substitute, subterms, walk
from mpfoconv.model.operators import DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.system.simplification import FIXED_ARITY, with_usual_arity
from mpfoconv.transforms.target import Target

# A root's sign is a factor, since libCellML's Python lacks brackets round a choice within a choice.
_SIGN = "(0 - 1 if x < 0 and y - 2 * floor(y / 2) == 1 else 1)"
# The operator table's identities are true of real numbers. The following replace them where
# rounding, or the domain of `^`, would give another value in floating point.
_ACCURATE = {
    "exponentiale": "2.718281828459045",
    "cot": "1 / tan(x)",
    "arcsinh": "x - x^3 / 6 + 3 * x^5 / 40 if abs(x) < 0.001"
    " else x / abs(x) * (ln(abs(x)) + ln(2)) if abs(x) > 1e8"
    " else x / abs(x) * ln(abs(x) + sqrt(x * x + 1))",
    "arccosh": "2 * arcsinh(sqrt((x - 1) / 2))",
    "arctanh": "x + x^3 / 3 + x^5 / 5 if abs(x) < 0.001 else ln((1 + x) / (1 - x)) / 2",
    "root": f"{_SIGN} * ({_SIGN} * x)^(1 / y)",
}
_ODD_ROOT = "(0 - 1 if x < 0 else 1) * abs(x)^(1 / y)"
# ln(1000) / ln(10) is just below 3, so the nearest power of ten is taken out first.
_NEAREST_POWER = "ceiling(ln(x) / ln(10) - 0.5)"
_COMMON_LOGARITHM = f"{_NEAREST_POWER} + ln(x / 10^{_NEAREST_POWER}) / ln(10)"

# The operators whose identity in the operator table is not accurate in floating point.
INEXACT = frozenset({*_ACCURATE, "log", "arcsech", "arccsch", "arccoth"})

# Parses the text of an identity, once.
parse_identity = cache(parse_expression)


def fit_operators(expression: Expression, target: Target, line: int = 0) -> Expression:
    """An equal expression in the target's operators, as far as identities allow."""
    lacking = _lacking(target.operators)
    # Few equations need a change, and looking through the operations is quicker than rewriting.
    if not any(
        node.operator in lacking or with_usual_arity(node) is not node
        for node in subterms(expression)
        if type(node) is Apply and (node.operator in lacking or len(node.arguments) != 2)
    ):
        return expression
    usual = rewrite_sparsely(expression, with_usual_arity, FIXED_ARITY)
    result = through_identities(usual, lacking)
    # Identities repeat their operands, so nested ones grow exponentially.
    most = target.max_nodes
    has_grown = result is not expression and _has_more_nodes(result, most)
    if has_grown and not _has_more_nodes(expression, most):
        raise limits.exceeded("the size of a rewritten equation", most, line)
    return result


@cache
def _lacking(operators: frozenset[str]) -> set[str]:
    return OPERATORS.keys() - operators


def _has_more_nodes(expression: Expression, max_nodes: int) -> bool:
    """Whether it has more than `max_nodes` nodes. Counting stops there, since it may be vast."""
    return next(islice(walk(expression), max_nodes, None), None) is not None


def through_identities(expression: Expression, operators: Container[str]) -> Expression:
    """An equal expression, with each of `operators` that has an identity replaced by it."""
    return rewrite_sparsely(expression, lambda node: _expanded(node, operators), operators)


def _expanded(node: Expression, operators: Container[str]) -> Expression:
    """Replace one operator by its identity, folding from the left over any further operands.

    So `min(a, b, c)` is expanded as `min(min(a, b), c)`, and `min`, `max` or `xor` of one operand
    is that operand. A node stays if it has no identity, or a wrong number of operands.
    """
    if type(node) is not Apply or node.operator not in operators:
        return node
    row, arguments = OPERATORS[node.operator], node.arguments
    if not row.least <= len(arguments) <= row.most or not (text := _identity_text(node)):
        return node
    identity = through_identities(parse_identity(text), operators)
    if len(arguments) < 2 and row.name not in ("min", "max", "xor"):
        return substitute(identity, dict(zip("x", arguments, strict=False)))
    return reduce(lambda x, y: substitute(identity, {"x": x, "y": y}), arguments)


def _identity_text(node: Apply) -> str:
    """The identity that suits this use of an operator, or "" if it is to stay.

    A `root` or `log` with a fixed qualifier has a simpler or more exact form: base 10, an odd
    degree, or degree 2. `sqrt(x)` is itself a `root` without a qualifier, which therefore stays.
    """
    name, usual = node.operator, OPERATORS[node.operator].identity
    qualifier = node.arguments[1] if len(node.arguments) > 1 else None
    if name not in DEFAULT_QUALIFIER or (qualifier and type(qualifier) is not Number):
        return _ACCURATE.get(name, usual)
    degree_or_base = qualifier.value if type(qualifier) is Number else int(DEFAULT_QUALIFIER[name])
    if name == "log":
        return _COMMON_LOGARITHM if degree_or_base == 10 else usual
    if degree_or_base == 2:
        return "sqrt(x)" if qualifier else ""
    return _ODD_ROOT if degree_or_base % 2 == 1 else usual
