"""Equations restated in the MathML that CellML 2.0 allows."""

import math

from mpfoconv.formats.cellml.target import TARGET_V2
from mpfoconv.model import Apply, Expression, Foreign, Number, Symbol
from mpfoconv.model.expression import apply, rewrite, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax.markup import without_parts
from mpfoconv.syntax.qualifiers import unqualified
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.simplification import rewritten, with_usual_arity
from mpfoconv.transforms.operators import in_operators

# The largest number whose factorial a double holds.
_LARGEST_FACTORIAL = 170


def restated(expression: Expression, line: int) -> Expression:
    """The same expression in 2.0's operators and numbers, as far as they can say it."""
    plain = rewritten(expression, _without_wrappers, with_usual_arity, _factorial, _signs)
    return rewrite(in_operators(plain, TARGET_V2, line), _decimal)


def obstacle(expression: Expression) -> str:
    """The first thing in a restated expression that 2.0 has no form for, or ""."""
    for node in walk(expression):
        if type(node) is Symbol:
            return f"the script '{node.name}'"
        if type(node) is Foreign:
            return "markup that is not an operator, a name or a real number"
        if type(node) is not Apply or (node.operator == "apply" and _has_head(node)):
            continue
        if node.operator not in TARGET_V2.operators:
            return f"<{node.operator}>"
        row = OPERATORS[node.operator]
        if not row.least <= len(node.arguments) <= row.most:
            return f"<{node.operator}> with {len(node.arguments)} arguments"
    return ""


def _has_head(node: Apply) -> bool:
    """Whether what is applied will itself be named as the obstacle."""
    return bool(node.arguments) and type(node.arguments[0]) in (Symbol, Foreign)


def _without_wrappers(node: Expression) -> Expression:
    if type(node) is not Apply or not node.arguments:
        return node
    name, arguments = node.operator, node.arguments
    alone = len(arguments) == 1 and name in ("apply", "times", "and", "or", "xor", "min", "max")
    if alone or name == "semantics":
        return arguments[0]
    if name == "diff" and len(arguments) == 3 and constant_value(arguments[2], {}) == 1:
        # Other tools know a first derivative by a degree that is one number, or by none.
        bare = Apply(name, arguments[:2], without_parts(node.meta, ["degree"]))
        degree = arguments[2]
        return node if type(degree) is Number and "/" not in degree.text else bare
    return unqualified(node)


def _factorial(node: Expression) -> Expression:
    match node:
        case Apply("factorial", (Number(text),)) if text.isdigit():
            if int(text) <= _LARGEST_FACTORIAL:
                return Number.of(math.factorial(int(text)))
    return node


def _signs(node: Expression) -> Expression:
    """libCellML's code lacks brackets after a sign: it computes a / -(b / c) as a / -b / c."""
    match node:
        case Apply("plus", (Apply() as operand,)):
            return operand
        case Apply("divide", (above, Apply("minus", (Apply("times" | "divide") as below,))), meta):
            return apply("minus", Apply("divide", (above, below), meta))
    return node


def _decimal(node: Expression) -> Expression:
    """A `cn` is a plain decimal or in e-notation, in base ten and with a unit."""
    if type(node) is not Number:
        return node
    text = node.text.lower().removeprefix("+")
    unit = node.unit if node.unit and node.unit.factors else None
    form = "real" if node.form == "real" and "e" not in text else ""
    if "/" in text:
        top, _, bottom = text.partition("/")
        return apply("divide", Number(top, unit), Number(bottom))
    if (text, unit, form) == (node.text, node.unit, node.form):
        return node
    number = node.respelled(text)
    number.unit, number.form, number.meta = unit, form, node.meta
    return number
