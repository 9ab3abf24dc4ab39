"""This module writes expressions as infix text that `infix` reads back to the same tree.

A node's "level" is its precedence. `infix` describes the notation, including `@id`, `(id := x)` and
the pseudo-functions `rational`, `symbol`, `markup` and `mathml`.
"""

import re
from collections.abc import Collection
from functools import lru_cache

from mpfoconv.model import Apply, Expression, Foreign, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import Case, arguments_of, cases, piecewise
from mpfoconv.model.operators import CONSTANTS, OPERATORS, Precedence
from mpfoconv.syntax.infix import BUILT_IN_CALLS, CHAINING, KEYWORDS, NAME
from mpfoconv.syntax.unit_text import format_unit

_NAME = re.compile(NAME)
_SHORT_NAMES = {"root": "sqrt", "log": "log10"}
_P = Precedence
# Looking up a member of an enumeration is slow, and these are needed for nearly every node.
_ATOM, _SIGN, _RELATION = _P.ATOM, _P.SIGN, _P.RELATION


def format_expression(
    expression: Expression,
    units: Collection[str] = (),
    names: Collection[str] = (),
    functions: Collection[str] = (),
) -> str:
    """Return the text with the fewest brackets. Of the metadata, only ids are shown.

    `units`, `names` and `functions` are those that the document defines.
    """
    return Printer(units, names, functions).text(expression, _P.CHOICE)


def format_equation(
    expression: Expression,
    units: Collection[str] = (),
    names: Collection[str] = (),
    functions: Collection[str] = (),
) -> str:
    """Return `left = right` for an equality without metadata, and else the expression's text."""
    return Printer(units, names, functions).equation(expression)


@lru_cache(maxsize=4096)
def _quote_name(text: str) -> str:
    """Return a name, in backquotes if the parser would take it for something else."""
    is_plain = _NAME.fullmatch(text) and text not in KEYWORDS and text not in CONSTANTS
    return text if is_plain else "`" + text.replace("`", "``") + "`"


class Printer:
    """Writes expressions where these `units`, `names` and `functions` are defined.

    `unit_texts` collects the text of each unit that is one name. Printers with the same `units` may
    share it.
    """

    def __init__(
        self,
        units: Collection[str],
        names: Collection[str],
        functions: Collection[str],
        unit_texts: dict[str, str] | None = None,
    ) -> None:
        self._functions = functions
        self._units = units
        self._names = names
        self.unit_texts = {} if unit_texts is None else unit_texts

    def equation(self, node: Expression) -> str:
        """Write `left = right` for an equality without metadata, and else the expression."""
        if len(sides := arguments_of(node, "eq")) == 2 and node.meta is None:
            return f"{self.text(sides[0], _P.CHOICE)} = {self.text(sides[1], _P.CHOICE)}"
        return self.text(node, _P.CHOICE)

    def text(self, node: Expression, least: int) -> str:
        """Write `node`, in brackets unless it binds at least as tightly as `least`."""
        level: int
        if type(node) is Name:
            hides_constant = node.name in CONSTANTS and node.name in self._names
            text, level = node.name if hides_constant else _quote_name(node.name), _ATOM
        elif type(node) is Apply:
            text, level = self._format_infix(node) or (self._format_call(node), _ATOM)
        else:
            text, level = self._format_leaf(node)
        if node.meta is not None and node.meta.id is not None:
            return f"({_quote_name(node.meta.id)} := {text})"
        return f"({text})" if level < least else text

    def _format_unit(self, unit: Unit) -> str:
        name = unit.name
        if name is None or unit.spelling or unit.variant:
            return format_unit(unit, self._units) if unit.factors else ""
        if name not in self.unit_texts:
            self.unit_texts[name] = format_unit(unit, self._units)
        return self.unit_texts[name]

    def _format_leaf(self, node: Expression) -> tuple[str, int]:
        """Return the text and the precedence of anything but a name or an operation."""
        if type(node) is Number:
            text = f"rational({node.text.replace('/', ', ')})" if "/" in node.text else node.text
            if node.unit:
                text += f" [{self._format_unit(node.unit)}]"
            return text, _SIGN if text[0] in "+-" else _ATOM
        match node:
            case Share(target):
                return f"@{_quote_name(target)}", _ATOM
            case Symbol(name, dictionary):
                return f"symbol({_quote_name(name)}, {_quote_name(dictionary)})", _ATOM
        assert type(node) is Foreign
        return f"markup({_quote_name(node.text)}, {_quote_name(node.format)})", _ATOM

    def _format_infix(self, node: Apply) -> tuple[str, int] | None:
        """Return the infix text and its precedence, or None if it has to be a call.

        A piecewise becomes `a if p else b` only if that text reads back to the same tree.
        """
        name, arguments = node.operator, node.arguments
        branches = cases(node) if name == "piecewise" else None
        if branches and branches[0][1] is not None and piecewise(branches).arguments == arguments:
            return " else ".join(map(self._format_case, branches)), _P.CHOICE
        row = OPERATORS.get(name)
        if row is None or not row.infix or not arguments:
            return None
        if len(arguments) == 1:
            return self._format_unary(name, arguments[0])
        level = row.precedence
        chains = name in CHAINING or level == _RELATION
        if name == "not" or (len(arguments) > 2 and not chains):
            return None
        if name == "power":
            return f"{self.text(arguments[0], _ATOM)}^{self.text(arguments[1], _SIGN)}", level
        first = arguments[0]
        # Without brackets, an equal operator on the left would join this one's chain.
        would_chain = chains and type(first) is Apply and first.operator == name
        texts = [self.text(first, level + (would_chain or level == _RELATION))]
        for argument in arguments[1:]:
            texts.append(self.text(argument, level + 1))
        return f" {row.infix} ".join(texts), level

    def _format_case(self, case: Case) -> str:
        value, test = case
        return self.text(value, _P.OR) + (f" if {self.text(test, _P.OR)}" if test else "")

    def _format_unary(self, name: str, operand: Expression) -> tuple[str, int] | None:
        """Return the text and precedence of `not x`, `+x` or `-x`, or None for another operator."""
        if name == "not":
            return f"not {self.text(operand, _P.NOT)}", _P.NOT
        if name not in ("plus", "minus"):
            return None
        # A sign straight before a number would become part of it.
        least = _ATOM + 1 if type(operand) is Number else _P.POWER
        return OPERATORS[name].infix + self.text(operand, least), _SIGN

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
