"""Reads and writes the formulas of level 1, which are text.

They differ from other infix notations in two ways: a sign binds more tightly than `^`, and `^`
binds to the left. So `-2^2` is 4, and `2^3^2` is 64.
"""

import re

from mpfoconv import limits
from mpfoconv.model import Apply, Expression, Name, Number
from mpfoconv.model.expression import apply
from mpfoconv.model.number import UNSIGNED
from mpfoconv.syntax.mathml_out import UnwritableError
from mpfoconv.syntax.tokens import Tokens

_TOKEN = re.compile(
    rf"\s*(?:(?P<number>{UNSIGNED})|(?P<name>[A-Za-z_][A-Za-z0-9_]*)|(?P<sign>[-+*/^(),]))"
)
# These are the binary operators, from those that bind least tightly.
_LEVELS = ({"+": "plus", "-": "minus"}, {"*": "times", "/": "divide"}, {"^": "power"})
_SIGNS = {name: (sign, rank) for rank, row in enumerate(_LEVELS) for sign, name in row.items()}
_SAME_NAMES = ("abs", "cos", "exp", "floor", "sin", "tan")
_FUNCTIONS = {name: name for name in _SAME_NAMES} | {
    "acos": "arccos",
    "asin": "arcsin",
    "atan": "arctan",
    "ceil": "ceiling",
    "log": "ln",
    "log10": "log",
    "sqrt": "root",
}
_SPELLINGS = {operator: spelling for spelling, operator in _FUNCTIONS.items()}


def parse_formula(text: str, line: int = 0) -> Expression:
    tokens = Tokens(_TOKEN, text, "bad-expression", line)
    expression = _read_operation(tokens, 0)
    tokens.expect("")
    return expression


def _read_operation(tokens: Tokens, rank: int) -> Expression:
    """Read a run of the operators of one rank. A run of `+` or of `*` is one operation."""
    if rank == len(_LEVELS):
        return _read_operand(tokens)
    result, depth = _read_operation(tokens, rank + 1), 0
    while name := _LEVELS[rank].get(sign := tokens.text):
        tokens.advance()
        operands = [result, _read_operation(tokens, rank + 1)]
        while sign in "+*" and tokens.take(sign):
            operands.append(_read_operation(tokens, rank + 1))
        result = Apply(name, tuple(operands))
        if (depth := depth + 1) > limits.NESTING:
            raise limits.too_deep(tokens.line)
    return result


def _read_operand(tokens: Tokens) -> Expression:
    tokens.descend()
    result: Expression
    if tokens.take("-"):
        result = apply("minus", _read_operand(tokens))
    elif tokens.take("("):
        result = _read_operation(tokens, 0)
        tokens.expect(")")
    elif tokens.kind == "number":
        result = Number.parse(tokens.advance(), tokens.line)
    elif tokens.kind == "name":
        name = tokens.advance()
        result = _read_call(name, tokens) if tokens.take("(") else Name(name)
    else:
        raise tokens.unexpected("a number, a name or '('")
    tokens.ascend()
    return result


def _read_call(name: str, tokens: Tokens) -> Expression:
    arguments: list[Expression] = []
    while not tokens.take(")"):
        if arguments:
            tokens.expect(",")
        arguments.append(_read_operation(tokens, 0))
    match name, arguments:
        case "pow", [base, exponent]:
            return apply("power", base, exponent)
        case "sqr", [base]:
            return apply("power", base, Number("2"))
        case _, [operand] if name in _FUNCTIONS:
            return apply(_FUNCTIONS[name], operand)
    return apply("apply", Name(name), *arguments)


def format_formula(node: Expression, least: int = 0) -> str:
    """Return the text, in brackets unless its operator has at least the rank `least`."""
    match node:
        case Name(name):
            return name
        case Number(text, None) if node.is_finite and "/" not in text:
            return f"({text})" if least and text[0] == "-" else text.lstrip("+")
        case Apply("minus", (operand,)):
            return "-" + format_formula(operand, len(_LEVELS))
        case Apply("power", (base, exponent)):
            return f"pow({format_formula(base)}, {format_formula(exponent)})"
        case Apply(name, (operand,)) if name in _SPELLINGS:
            return f"{_SPELLINGS[name]}({format_formula(operand)})"
        case Apply("apply", (Name(name), *arguments)):
            return f"{name}({', '.join(map(format_formula, arguments))})"
        case Apply(name, (first, *others)) if name in _SIGNS and others:
            sign, rank = _SIGNS[name]
            texts = [format_formula(first, rank), *(format_formula(o, rank + 1) for o in others)]
            text = f" {sign} ".join(texts)
            return f"({text})" if rank < least else text
    raise UnwritableError("mathematics beyond the formulas of level 1")
