"""Each rule in this module rewrites an expression without something that a format cannot say.

Each rule looks at one node, and `apply_rules` takes it through a whole expression.
"""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise

from mpfoconv.model import Apply, Expression, Number, Symbol
from mpfoconv.model.expression import apply, rewrite
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax.mathml_out import without_meta

_BINARY = ("minus", "divide", "power")
# These are the operators that `with_usual_arity` may change.
FIXED_ARITY = frozenset(
    {"apply", *_BINARY, *(name for name, row in OPERATORS.items() if row.is_comparison)}
)


def apply_rules(expression: Expression, *rules: Callable[[Expression], Expression]) -> Expression:
    """Apply the rules in turn to each node, children first."""

    def in_turn(node: Expression) -> Expression:
        for rule in rules:
            node = rule(node)
        return node

    return rewrite(expression, in_turn)


def without_markup(node: Expression) -> Expression:
    """Drop ids, comments, `semantics` wrappers and unusual forms of numbers."""
    if type(node) is Apply and node.operator == "semantics" and node.arguments:
        return node.arguments[0]
    if type(node) is Number and node.form:
        return node.respelled(node.text)
    return without_meta(node) if node.meta else node


def with_usual_arity(node: Expression) -> Expression:
    """Nest `a - b - c` from the left, and turn a chain of comparisons into a conjunction."""
    if type(node) is not Apply:
        return node
    if node.operator == "apply" and len(node.arguments) == 1:
        # Published models have <apply><pi/></apply>. A symbol there is a call.
        return node if type(node.arguments[0]) is Symbol else node.arguments[0]
    if len(node.arguments) < 3 or node.operator not in OPERATORS:
        return node
    name = node.operator
    if OPERATORS[name].is_comparison:
        return apply("and", *(apply(name, *pair) for pair in pairwise(node.arguments)))
    if name in _BINARY:
        return reduce(lambda left, right: apply(name, left, right), node.arguments)
    return node


def with_finite_numbers(node: Expression) -> Expression:
    """Replace the infinities and NaN by MathML's constants for them."""
    if type(node) is not Number or node.is_finite:
        return node
    constant = Apply("notanumber" if node.text == "NaN" else "infinity")
    return apply("minus", constant) if node.text == "-INF" else constant
