"""This module writes expressions as infix text that `infix` reads back to the same tree.

A node's "level" is its precedence. `infix` describes the notation, including `@id`, `(id := x)` and
the pseudo-functions `rational`, `symbol`, `markup` and `mathml`.
"""

import re
from collections.abc import Collection

from mpfoconv.model import Apply, Expression, Foreign, Name, Number, Share, Symbol
from mpfoconv.model.expression import cases, piecewise
from mpfoconv.model.operators import CONSTANTS, OPERATORS, Precedence
from mpfoconv.syntax.infix import BUILT_IN_CALLS, CHAINING, KEYWORDS, NAME
from mpfoconv.syntax.unit_text import format_unit

_NAME = re.compile(NAME)
_SHORT_NAMES = {"root": "sqrt", "log": "log10"}
_P = Precedence


def format_expression(
    expression: Expression,
    units: Collection[str] = (),
    names: Collection[str] = (),
    functions: Collection[str] = (),
) -> str:
    """Return the text with the fewest brackets. Of the metadata, only ids are shown.

    `units`, `names` and `functions` are those that the document defines.
    """
    return _Printer(units, names, functions).text(expression, _P.CHOICE)


def format_equation(
    expression: Expression,
    units: Collection[str] = (),
    names: Collection[str] = (),
    functions: Collection[str] = (),
) -> str:
    """Return `left = right` for an equality without metadata, and else the expression's text."""
    match expression:
        case Apply("eq", (left, right), None):
            sides = (format_expression(side, units, names, functions) for side in (left, right))
            return " = ".join(sides)
    return format_expression(expression, units, names, functions)


def _quote_name(text: str) -> str:
    """Return a name, in backquotes if the parser would take it for something else."""
    is_plain = _NAME.fullmatch(text) and text not in KEYWORDS and text not in CONSTANTS
    return text if is_plain else "`" + text.replace("`", "``") + "`"


class _Printer:
    def __init__(
        self, units: Collection[str], names: Collection[str], functions: Collection[str]
    ) -> None:
        self._functions = functions
        self._units = units
        self._names = names

    def text(self, node: Expression, least: int) -> str:
        """Write `node`, in brackets unless it binds at least as tightly as `least`."""
        text, level = self._unbracketed(node)
        if node.meta is not None and node.meta.id is not None:
            return f"({_quote_name(node.meta.id)} := {text})"
        return f"({text})" if level < least else text

    def _unbracketed(self, node: Expression) -> tuple[str, int]:
        """Return the text of `node` and its precedence."""
        match node:
            case Name(name):
                hides_constant = name in CONSTANTS and name in self._names
                return name if hides_constant else _quote_name(name), _P.ATOM
            case Number(text):
                if "/" in text:
                    text = f"rational({text.replace('/', ', ')})"
                if unit := node.unit:
                    text += f" [{format_unit(unit, self._units) if unit.factors else ''}]"
                return text, _P.SIGN if text[0] in "+-" else _P.ATOM
            case Share(target):
                return f"@{_quote_name(target)}", _P.ATOM
            case Symbol(name, dictionary):
                return f"symbol({_quote_name(name)}, {_quote_name(dictionary)})", _P.ATOM
            case Foreign(text, source_format):
                return f"markup({_quote_name(text)}, {_quote_name(source_format)})", _P.ATOM
            case Apply():
                return self._format_infix(node) or (self._format_call(node), _P.ATOM)

    def _format_infix(self, node: Apply) -> tuple[str, int] | None:
        """Return the infix text and its precedence, or None if it has to be a call.

        A piecewise becomes `a if p else b` only if that text reads back to the same tree.
        """
        name, arguments = node.operator, node.arguments
        branches = cases(node)
        if branches and branches[0][1] is not None and piecewise(branches).arguments == arguments:
            texts = [
                self.text(value, _P.OR) + (f" if {self.text(test, _P.OR)}" if test else "")
                for value, test in branches
            ]
            return " else ".join(texts), _P.CHOICE
        row = OPERATORS.get(name)
        if row is None or not row.infix or not arguments:
            return None
        if len(arguments) == 1:
            return self._format_unary(name, arguments[0])
        level = row.precedence
        chains = name in CHAINING or level == _P.RELATION
        if name == "not" or (len(arguments) > 2 and not chains):
            return None
        if name == "power":
            return f"{self.text(arguments[0], _P.ATOM)}^{self.text(arguments[1], _P.SIGN)}", level
        first = arguments[0]
        # Without brackets, an equal operator on the left would join this one's chain.
        would_chain = chains and type(first) is Apply and first.operator == name
        texts = [self.text(first, level + (would_chain or level == _P.RELATION))]
        texts += [self.text(argument, level + 1) for argument in arguments[1:]]
        return f" {row.infix} ".join(texts), level

    def _format_unary(self, name: str, operand: Expression) -> tuple[str, int] | None:
        """Return the text and precedence of `not x`, `+x` or `-x`, or None for another operator."""
        if name == "not":
            return f"not {self.text(operand, _P.NOT)}", _P.NOT
        if name not in ("plus", "minus"):
            return None
        # A sign straight before a number would become part of it.
        least = _P.ATOM + 1 if type(operand) is Number else _P.POWER
        return OPERATORS[name].infix + self.text(operand, least), _P.SIGN

    def _is_own_function(self, text: str) -> bool:
        """Return whether the parser takes `text(...)` for a call of a defined function."""
        return text in self._functions and text not in BUILT_IN_CALLS

    def _format_call(self, node: Apply) -> str:
        """Write a constant as `pi` and a function as `sin(x)`.

        What the parser would refuse in that form, such as a wrong number of arguments, is written
        as `mathml(sin, x, y)`.
        """
        name, count = node.operator, len(node.arguments)
        if name in CONSTANTS and not count and name not in self._names:
            return name
        texts = [self.text(argument, _P.CHOICE) for argument in node.arguments]
        if name == "apply" and texts and self._is_own_function(texts[0]):
            return f"{texts[0]}({', '.join(texts[1:])})"
        row = OPERATORS.get(name)
        if row is None or not row.least <= count <= row.most or name in KEYWORDS:
            return f"mathml({', '.join([_quote_name(name), *texts])})"
        return f"{_SHORT_NAMES.get(name, name) if count == 1 else name}({', '.join(texts)})"
