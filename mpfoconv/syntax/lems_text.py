"""This module reads and writes members and settings in LEMS's notation, which YAML shares.

A member is a declaration or equation of a LEMS type, and a setting is an attribute of an instance.
"""

import re
from collections.abc import Iterable
from keyword import kwlist

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Expression, Foreign, Member, Name, Number, Setting, Symbol
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.infix import LEMS, parse_expression
from mpfoconv.syntax.quantity_text import format_quantity, parse_quantity
from mpfoconv.syntax.xmlout import STEP, quote

# These attributes of a `Dimension` hold the exponents of the base units.
DIMENSION_ATTRIBUTES = {"m": "kilogram", "l": "metre", "t": "second", "i": "ampere", "k": "kelvin",
           "n": "mole", "j": "candela"}  # fmt: skip

TIME = "t"

# A LEMS interpreter takes these names for a function, a number or an attribute of its own objects.
_OWN_WORDS = """t H id type name extends ln floor random factorial sum product self dt time_step
    time_completed time_total children uchildren component array parent groups methods uid debug
    plastic regimes attachments copy reset_time resolve_path single_step NaN Infinity xmlns"""
RESERVED = frozenset({*kwlist, *(row.lems for row in OPERATORS.values()), *_OWN_WORDS.split()})

# The text between two brackets that has no bracket in it.
_INNERMOST = re.compile(r"\(([^()]*)\)")
_AMBIGUITIES = {
    r"(?:[-+*/^]|[a-z]\.)\s*-\s*[\w.]+\s*\^": "jLEMS reads b * -a^2 as b * (-a)^2",
    r"\.or\..*\.and\.": "jLEMS reads a .or. b .and. c as (a .or. b) .and. c",
}
_QUANTITY_ROLES = ("constant", "fixed", "property")


def with_text(member: Member, value: str | None, condition: str | None = None) -> Member:
    """Parse the texts into a new member's value and condition, in place, and return the member.

    The member keeps the texts in `spelling`, so that it can be written back as it was.
    """
    spelling = []
    if value is not None:
        quantity = member.role in _QUANTITY_ROLES and parse_quantity(value.strip(), member.line)
        member.value = quantity[0] if quantity else parse_expression(value, LEMS, member.line)
        spelling.append((member.value, value))
    if condition is not None:
        member.condition = parse_expression(condition, LEMS, member.line)
        spelling.append((member.condition, condition))
    member.spelling = tuple(spelling)
    return member


def ambiguity_in(text: str) -> str:
    """Say what jLEMS reads in an expression otherwise than most would, or return ""."""
    while True:
        for inside in _INNERMOST.findall(text) or [text]:
            for pattern, reading in _AMBIGUITIES.items():
                if re.search(pattern, inside):
                    return reading
        text, count = _INNERMOST.subn("x", text)
        if not count:
            return ""


def format_member(member: Member, expression: Expression | None) -> str | None:
    """Return a member's value or condition as the source spelt it, or else fully bracketed."""
    if expression is None:
        return None
    if member.spelling and (text := member.spelt(expression)) is not None:
        return text
    return format_quantity(expression) if type(expression) is Number else _format(expression)


def condition_xml(test: str, assignments: Iterable[tuple[str, str]], line: int = 0) -> Foreign:
    """Return an `OnCondition` as a document holds it: as XML text, indented for its place."""
    lines = [f"<OnCondition test={quote(test)}>"]
    for name, value in assignments:
        lines.append(f"{STEP * 4}<StateAssignment variable={quote(name)} value={quote(value)}/>")
    text = "\n".join([*lines, f"{STEP * 3}</OnCondition>"])
    return Foreign(xml.verbatim(xml.parse(text.encode()), ""), "lems", line=line)


def parse_setting(name: str, text: str) -> Setting:
    """Read an attribute of an instance, as a quantity if it is one and otherwise as text."""
    try:
        quantity = parse_quantity(text)
    except ConversionError:
        quantity = None  # An id or a colour can look like a number that is too large.
    return Setting(name, *quantity) if quantity else Setting(name, text)


def format_setting(setting: Setting) -> str:
    value = setting.value
    return value if isinstance(value, str) else format_quantity(value, setting.gap)


def _format(node: Expression, *, is_operand: bool = False) -> str:
    """Write an expression for LEMS, or raise an error if LEMS has no notation for it.

    An operand gets brackets if it is an infix operation or has a sign. Precedence is not relied on,
    as PyLEMS gets that of one expression in eight wrong.

    `a <= b` becomes `b .geq. a`, as PyLEMS takes every `.leq.` as true. The operator "apply" calls
    a function that the operator table lacks.
    """
    if type(node) is Name:
        if not node.name.isidentifier():
            message = f"LEMS cannot write the name '{node.name}' in an expression"
            raise ConversionError("inexpressible", message, remedy="give it another name")
        return node.name
    if type(node) is Number:
        return f"({node.text})" if is_operand and node.text[0] in "+-" else node.text
    if type(node) is Apply and node.arguments:
        name, arguments = node.operator, node.arguments
        if name == "apply" and type(arguments[0]) is Symbol:
            return f"{arguments[0].name}({', '.join(map(_format, arguments[1:]))})"
        if row := OPERATORS.get(name):
            if not row.infix:
                return f"{row.lems or name}({', '.join(map(_format, arguments))})"
            operands = []
            for argument in arguments:
                operands.append(_format(argument, is_operand=True))
            if name == "leq" and len(operands) == 2:
                text = f"{operands[1]} .geq. {operands[0]}"
            elif len(operands) > 1:
                text = f" {row.lems} ".join(operands)
            elif type(arguments[0]) is Number:
                text = f"{row.lems}({arguments[0]})"
            else:
                text = row.lems + operands[0]
            return f"({text})" if is_operand else text
    raise ConversionError("inexpressible", "a type's expression holds what LEMS cannot write")
