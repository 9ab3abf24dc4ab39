"""Fits equations to the subset of MathML that CellML 2.0 allows.

A `Symbol` is a `csymbol` that names no known operator, and a `Foreign` is MathML kept as text.
`Apply("apply", ...)` is an <apply> whose first argument stands in place of a known operator. The
qualifiers are `bvar`, `degree` and `logbase`.
"""

import math
from dataclasses import replace

from mpfoconv.formats.cellml.target import TARGET_V2
from mpfoconv.model import Apply, Expression, Foreign, Name, Number, Symbol
from mpfoconv.model.expression import apply, arguments_of, rewrite, subterms, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax.markup import without_parts
from mpfoconv.syntax.qualifiers import unqualified
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.simplification import FIXED_ARITY, apply_rules, with_usual_arity
from mpfoconv.transforms.operators import fit_operators

# The largest number whose factorial a double holds.
_LARGEST_FACTORIAL = 170
# These operators leave a single operand as it is.
_IDEMPOTENT = ("times", "and", "or", "xor", "min", "max")


def _usual_counts(name: str) -> range:
    """The numbers of arguments with which an operator of 2.0 needs no rewriting."""
    row = OPERATORS[name]
    least = 2 if name in (*_IDEMPOTENT, "plus") else row.least
    return range(least, 1 + (min(row.most, 2) if name in (*FIXED_ARITY, "diff") else row.most))


_USUAL_COUNTS = {name: _usual_counts(name) for name in TARGET_V2.operators}


def fits(expression: Expression) -> bool:
    """Whether 2.0 plainly holds the expression as it is, as it does nearly every one.

    If not, `fitted` rewrites it, and `first_unsupported` says whether that was enough.
    """
    for node in subterms(expression):
        if type(node) is Name:
            continue
        if type(node) is Apply:
            if len(node.arguments) not in _USUAL_COUNTS.get(node.operator, ()):
                return False
            if node.operator == "divide" and len(arguments_of(node.arguments[1], "minus")) == 1:
                return False
        elif type(node) is not Number or _as_decimal(node) is not node:
            return False
    return True


def fitted(expression: Expression, line: int) -> Expression:
    """The same expression in 2.0's operators and numbers, as far as they can express it."""
    rules = _without_wrappers, with_usual_arity, _evaluated_factorial, _with_safe_signs
    return rewrite(fit_operators(apply_rules(expression, *rules), TARGET_V2, line), _as_decimal)


def first_unsupported(expression: Expression) -> str:
    """Describe the first thing in a fitted expression that 2.0 has no form for, or give ""."""
    for node in walk(expression):
        if type(node) is Symbol:
            return f"the script '{node.name}'"
        if type(node) is Foreign:
            return "markup that is not an operator, a name or a real number"
        if type(node) is not Apply or (node.operator == "apply" and _applies_unknown(node)):
            continue
        if node.operator not in TARGET_V2.operators:
            return f"<{node.operator}>"
        row = OPERATORS[node.operator]
        if not row.least <= len(node.arguments) <= row.most:
            return f"<{node.operator}> with {len(node.arguments)} arguments"
    return ""


def _applies_unknown(node: Apply) -> bool:
    """Whether it applies a symbol or foreign markup, which a message should name instead."""
    return bool(node.arguments) and type(node.arguments[0]) in (Symbol, Foreign)


def _without_wrappers(node: Expression) -> Expression:
    """Remove `semantics`, and operators that leave their one operand as it is, such as `min(x)`.

    A derivative loses a degree that equals 1 but is not one decimal, such as `2 - 1`. Any other
    node has its qualifiers unwrapped into plain arguments.
    """
    if type(node) is not Apply or not node.arguments:
        return node
    name, arguments = node.operator, node.arguments
    alone = len(arguments) == 1 and name in _IDEMPOTENT
    if alone or name == "semantics":
        return arguments[0]
    if name == "diff" and len(arguments) == 3 and constant_value(arguments[2], {}) == 1:
        # Other tools know a first derivative by a degree that is one number, or by none.
        bare = Apply(name, arguments[:2], without_parts(node.meta, ["degree"]))
        degree = arguments[2]
        return node if type(degree) is Number and "/" not in degree.text else bare
    return unqualified(node)


def _evaluated_factorial(node: Expression) -> Expression:
    """Replace the factorial of a whole number by its value, since 2.0 lacks the operator."""
    match node:
        case Apply("factorial", (Number(n),)) if n.isdigit() and int(n) <= _LARGEST_FACTORIAL:
            return Number.of(math.factorial(int(n)))
    return node


def _with_safe_signs(node: Expression) -> Expression:
    """Move or drop a sign after which libCellML's generated code would lack brackets.

    That code computes a / -(b / c) as a / -b / c.
    """
    match node:
        case Apply("plus", (Apply() as operand,)):
            return operand
        case Apply("divide", (above, Apply("minus", (Apply("times" | "divide") as below,))), meta):
            return apply("minus", Apply("divide", (above, below), meta))
    return node


def _as_decimal(node: Expression) -> Expression:
    """Respell a number as 2.0 wants it: a decimal or in e-notation, in base ten, with a unit.

    A rational such as 4/5 becomes a division. The form "real" stands for an explicit `type="real"`,
    which may stay only on a number without an exponent.
    """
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
    return replace(node.respelled(text), unit=unit, form=form, meta=node.meta)
