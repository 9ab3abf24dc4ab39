"""This module builds the boxes for numbers, fractions, powers, calls and conditions.

A box is a piece of TeX with its width in points and its `level`, which is its precedence. A bare
number beside a piece of TeX, as in `suffixed(box, ",", 5)`, is the estimated width of that piece.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from mpfoconv.model import Apply, Expression, Number
from mpfoconv.model.operators import OPERATORS, Precedence
from mpfoconv.syntax.tex_boxes import Box, atom, bracketed, fenced, joined, prefixed, suffixed

_P = Precedence
# A leading minus sign binds like a sum, except in the first factor of a product.
SIGNED = _P.SUM + 0.5
_SPECIAL = {"INF": r"\infty", "NaN": r"\mathrm{NaN}"}
# This is the operator of each comparison once its smaller side is on the left.
_RISING = {"lt": "lt", "leq": "leq", "gt": "lt", "geq": "leq"}

# A bound is a limit with the operator that compares it.
_Bound = tuple[Expression, str]


@lru_cache(maxsize=4096)
def number(text: str) -> Box:
    """Set a number with the digits that it was written with: `2.50e-3` is 2.50 × 10⁻³."""
    sign, digits = "-" * text.startswith("-"), text.lstrip("+-")
    mantissa, _, exponent = digits.lower().partition("e")
    mantissa = re.sub(r"^\.", "0.", mantissa).removesuffix(".")
    if digits in _SPECIAL:
        box = atom(_SPECIAL[digits])
    elif "/" in digits:
        box = fraction(*map(atom, digits.split("/")))
    elif exponent and int(exponent):
        factor = "" if mantissa == "1" else mantissa + r" \times "
        box = atom(f"{factor}10^{{{int(exponent)}}}", _P.PRODUCT)
    else:
        box = atom(mantissa)
    return prefixed(sign, 8, box)._replace(level=SIGNED) if sign else box


def fraction(above: Box, below: Box) -> Box:
    """Set a fraction. One that holds others never shrinks, or those would be too small to read."""
    command = r"\dfrac" if "frac{" in above.tex + below.tex else r"\frac"
    tex = f"{command}{{{above.tex}}}{{{below.tex}}}"
    return Box(tex, max(above.width, below.width) + 4, _P.POWER, tall=True)


def raised(base: Box, exponent: Box) -> Box:
    """Set a power, grouping a base that already has a superscript."""
    if "^" in base.tex or "'" in base.tex:
        base = base if base.tex.endswith(")") else Box(f"{{{base.tex}}}", base.width)
    small = exponent.tex.replace(r"\dfrac", r"\frac")
    box = suffixed(base, f"^{{{small}}}", exponent.width * 0.75)
    return box._replace(level=_P.POWER)


def call(name: Box, arguments: Sequence[Box]) -> Box:
    """Set `name(a, b)`."""
    return prefixed(name.tex, name.width + 2, fenced(listed(arguments)))._replace(level=_P.POWER)


def listed(boxes: Sequence[Box]) -> Box:
    """Join boxes with commas."""
    return joined([*(suffixed(box, ",", 5) for box in boxes[:-1]), *boxes[-1:]])


def infixed(boxes: Sequence[Box], sign: str, width: float, level: float) -> Box:
    """Join boxes with an operator whose TeX is `sign`."""
    return joined([boxes[0], *(prefixed(sign + " ", width, box) for box in boxes[1:])], level)


@lru_cache(maxsize=4096)
def symbol_box(tex: str) -> Box:
    """Set a symbol. One from a `TeX` attribute may itself be a sum or a product.

    It counts as one, and so gets brackets where needed, if it has an operator outside all brackets.
    """
    outermost = re.sub(r"\{[^{}]*\}|\([^()]*\)|\[[^][]*\]", "", tex)
    is_compound = re.search(r"[-+/=]|\\(cdot|times|pm|frac)\b", outermost)
    return atom(tex, _P.SUM if is_compound else _P.ATOM)


def double_inequality(tests: tuple[Expression, ...]) -> tuple[_Bound, Expression, _Bound] | None:
    """Match two comparisons that bound one expression on both sides, as in a ≤ x < b.

    For that example the result is ((a, "leq"), x, (b, "lt")). The comparisons may come in either
    order and direction. Anything else gives None.
    """
    rising = []
    for test in tests:
        if type(test) is not Apply or test.operator not in _RISING or len(test.arguments) != 2:
            return None
        operator = _RISING[test.operator]
        rising.append((operator, test.arguments[:: 1 if operator == test.operator else -1]))
    if len(rising) == 2:
        for (lower, (least, middle)), (upper, (same, most)) in (rising, rising[::-1]):
            if middle == same and type(middle) is not Number:
                return (least, lower), middle, (most, upper)
    return None


def after_word(box: Box) -> Box:
    """Keep TeX from spacing a leading minus sign as a subtraction from the word before it."""
    return prefixed(r"\mathopen{}", 0, box) if box.tex.startswith("-") else box


def logical(name: str, boxes: list[Box]) -> Box:
    """Set a comparison, or a logical operator as a word."""
    row = OPERATORS[name]
    if row.is_comparison:
        sign = {r"\lt": "<", r"\gt": ">"}.get(row.tex, row.tex)
        return infixed([bracketed(box, _P.SUM) for box in boxes], sign, 14, row.precedence)
    # Few readers know which of "and" and "or" binds tighter.
    operands = [box if box.level == row.precedence else bracketed(box, _P.NOT) for box in boxes]
    operands[1:] = map(after_word, operands[1:])
    return infixed(operands, f"\\text{{ {name} }}", 24, row.precedence)


def linked(box: Box, target: str) -> Box:
    """Make a symbol a link, which takes no more room."""
    return box._replace(tex=f"\\href{{{target}}}{{{box.tex}}}")


def full_size(line: Box) -> str:
    """Undo the shrinking of fractions inside `cases`."""
    return r"\displaystyle " + line.tex if line.tall else line.tex


def guarded_row(row: str) -> str:
    """Guard a leading `[` or `*`, which TeX would take for an option of the row before."""
    return "{}" + row if row[:1] in "[*" else row


def stacked(broken: list[Box]) -> str:
    """Join the lines of one equation, in an `aligned` environment if there are several."""
    if len(broken) == 1:
        return broken[0].tex
    body = " \\\\\n".join("& " + line.tex for line in broken)
    return f"\\begin{{aligned}}\n{body}\n\\end{{aligned}}"
