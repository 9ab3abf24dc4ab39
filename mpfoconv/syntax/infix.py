"""This module parses infix expressions, in the notation of YAML files or that of LEMS.

Beyond arithmetic, YAML's notation has `3 [mV]` for a number with a unit, backquotes around an
unusual name, `(id := x + 1)` to give a subexpression an id, and `@id` to reuse it (a `Share`).
"""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Share, Symbol
from mpfoconv.model.expression import UNKNOWN_FUNCTIONS, Case, apply, piecewise
from mpfoconv.model.number import SPECIAL, UNSIGNED
from mpfoconv.model.operators import CONSTANTS, OPERATORS, Precedence
from mpfoconv.model.unit import UNSTATED
from mpfoconv.syntax.tokens import Tokens, with_plain_minus
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.syntax.xml import check_fragment

NAME = r"[^\W\d]\w*"
_TYPED_NUMBER = UNSIGNED.replace("[-+]", "[-+\u2212\u2013]")
KEYWORDS = frozenset({"and", "or", "xor", "not", "if", "else", "INF", "NaN"})
# A run of one of these operators, as in `a + b + c`, is a single operation.
CHAINING = frozenset({"plus", "times", "and", "or", "xor"})


class Dialect(NamedTuple):
    """A dialect is one notation. `binary` and `functions` map a spelling to its operator.

    A `rich` dialect has keywords, units, constants, chains of one operator, and powers that bind to
    the right.
    """

    token: re.Pattern[str]
    binary: dict[str, str]
    functions: dict[str, str]
    rich: bool


YAML = Dialect(
    re.compile(
        rf"\s*(?:(?P<number>{_TYPED_NUMBER})|(?P<name>{NAME})|(?P<quoted>`(?:[^`]|``)*`)"
        r"|(?P<unit>\[[^\]]*\])|(?P<sign>:=|[<>=!]=|\*\*|[-+*/^<>=(),@·\u00d7\u2212\u2013≤≥≠]))"
    ),
    {row.infix: row.name for row in OPERATORS.values() if row.infix and row.name != "not"}
    | {"**": "power", "·": "times", "\u00d7": "times", "\u2212": "minus", "\u2013": "minus"}
    | {"≤": "leq", "≥": "geq", "≠": "neq"},
    {name: name for name in OPERATORS} | {"sqrt": "root", "log10": "log", "ceil": "ceiling"},
    rich=True,
)

LEMS = Dialect(
    re.compile(
        # In "1.gt.x" the point belongs to the operator.
        rf"\s*(?:(?P<number>[0-9]+(?=\.[a-z]{{2,3}}\.)|{UNSIGNED})|(?P<name>{NAME})"
        r"|(?P<sign>\.[a-z]{2,3}\.|[-+*/^(),]))"
    ),
    {row.lems: row.name for row in OPERATORS.values() if row.lems and row.infix}
    | {".leq.": "leq", ".le.": "leq", ".ge.": "geq", ".ne.": "neq"},
    {row.lems: row.name for row in OPERATORS.values() if row.lems and not row.infix}
    | {"ln": "ln", "factorial": "factorial", "floor": "floor"},
    rich=False,
)

# A call of one of these names never reaches a function that the document defines.
BUILT_IN_CALLS = frozenset({*YAML.functions, "rational", "symbol", "markup", "mathml"})
_POWER_SIGN = re.compile(r"\s*(?:\[[^\]]*\]\s*)?(?:\^|\*\*)")
_ID_SIGN = re.compile(r"\s*:=")


def parse_expression(
    text: str,
    dialect: Dialect = YAML,
    line: int = 0,
    units: Collection[str] = (),
    names: Collection[str] = (),
    functions: Collection[str] = (),
    log: Log | None = None,
) -> Expression:
    """Read an expression or an equation.

    `units` and `names` are those that the document defines. They hide built-in ones, so a variable
    may be called `pi`. Its own `functions` may be called too, but hide no built-in one. An
    ambiguous unit is reported to `log`.
    """
    tokens = Tokens(dialect.token, text, "bad-expression", line)
    parser = _Parser(tokens, dialect, units, names, functions, log)
    expression = parser.expression()
    if dialect.rich and tokens.take("="):
        expression = apply("eq", expression, parser.expression())
    if tokens.text == "," and re.search(r"\d,\d", text):
        raise tokens.error("there is a decimal comma", "write a decimal point")
    tokens.expect("")
    # Each level of the tree takes at least one character, so a short text needs no check.
    if len(text) > limits.NESTING:
        _check_depth(expression, line)
    return expression


def _check_depth(expression: Expression, line: int) -> None:
    """Refuse a tree that is too deep. `a - b - c - ...` nests deeply without any bracket."""
    level = [expression]
    for _ in range(limits.NESTING):
        level = [inner for node in level if type(node) is Apply for inner in node.arguments]
        if not level:
            return
    raise limits.too_deep(line)


class _Parser:
    """This parses by precedence climbing. Each `_read_` method consumes the tokens it reads."""

    def __init__(
        self,
        tokens: Tokens,
        dialect: Dialect,
        units: Collection[str],
        names: Collection[str],
        functions: Collection[str],
        log: Log | None,
    ) -> None:
        self._log = log
        self._tokens = tokens
        self._dialect = dialect
        self._units = units
        self._names = names
        self._functions = functions

    def expression(self) -> Expression:
        """Read an operation, or the cases `a if p else b if q else c`."""
        tokens = self._tokens
        value = self._read_operation(Precedence.OR)
        branches: list[Case] = []
        while self._dialect.rich and tokens.take("if"):
            branches.append((value, self._read_operation(Precedence.OR)))
            if not tokens.take("else"):
                return piecewise(branches)
            value = self._read_operation(Precedence.OR)
        return piecewise([*branches, (value, None)]) if branches else value

    def _read_operation(self, least: int) -> Expression:
        """Read operands and the operators between them whose precedence is at least `least`."""
        tokens, binary, rich = self._tokens, self._dialect.binary, self._dialect.rich
        tokens.descend()
        # In LEMS, a minus after another operator binds first, so `b * -a^2` is `b * (-a)^2`.
        follows_operator = not rich and least > Precedence.OR
        left = self._read_negated() if follows_operator else self._read_signed()
        while (name := binary.get(tokens.text)) and (level := self._precedence(name)) >= least:
            tokens.advance()
            # The right side of a power may carry a sign, and in YAML another power.
            right_level = level if rich and name == "power" else level + 1
            operands = [left, self._read_operation(right_level)]
            chains = rich and (name in CHAINING or level == Precedence.RELATION)
            while chains and binary.get(tokens.text) == name:
                tokens.advance()
                operands.append(self._read_operation(right_level))
            left = Apply(name, tuple(operands))
            if rich and level == Precedence.RELATION:
                left = self._read_comparisons(left)
        tokens.ascend()
        return left

    def _precedence(self, operator: str) -> int:
        """In LEMS, `.and.` binds no more tightly than `.or.`."""
        is_loose = operator == "and" and not self._dialect.rich
        return Precedence.OR if is_loose else OPERATORS[operator].precedence

    def _read_comparisons(self, first: Apply) -> Apply:
        """Read any further comparisons: `a < b <= c` means `a < b and b <= c`."""
        links = [first]
        binary = self._dialect.binary
        while (name := binary.get(self._tokens.text)) and OPERATORS[name].is_comparison:
            self._tokens.advance()
            links.append(apply(name, links[-1].arguments[-1], self._read_operation(Precedence.SUM)))
        return apply("and", *links) if len(links) > 1 else first

    def _read_signed(self) -> Expression:
        """Read an operand with any `not` or sign before it.

        A sign becomes part of a number, except before a power: `-2^2` is `-(2^2)`.
        """
        tokens = self._tokens
        if self._dialect.rich and tokens.take("not"):
            return apply("not", self._read_operation(Precedence.NOT))
        if tokens.text not in ("-", "+", "\u2212", "\u2013"):
            return self._read_atom()
        sign = "+" if tokens.advance() == "+" else "-"
        if (tokens.kind == "number" or tokens.text == "INF") and not tokens.follows(_POWER_SIGN):
            return self._finish_number(sign + tokens.advance())
        return apply("plus" if sign == "+" else "minus", self._read_operation(Precedence.SIGN))

    def _read_negated(self) -> Expression:
        """Read an operand with any minus before it, which takes that operand alone."""
        tokens = self._tokens
        if not tokens.take("-"):
            return self._read_signed()
        if tokens.kind == "number":
            return self._finish_number("-" + tokens.advance())
        tokens.descend()
        operand = self._read_negated()
        tokens.ascend()
        return apply("minus", operand)

    def _finish_number(self, text: str) -> Number:
        """Return the number `text`, with the unit that follows it. Empty brackets state no unit."""
        tokens = self._tokens
        number = Number.parse(with_plain_minus(text), tokens.line)
        if tokens.kind == "unit":
            inside = tokens.advance()[1:-1].strip()
            unit = parse_unit(inside, self._units, tokens.line, self._log) if inside else UNSTATED
            number.unit = unit.without_variant()
        return number

    def _read_atom(self) -> Expression:
        """Read a number, a bracketed expression, an `@id`, a name, a constant or a call."""
        tokens, rich = self._tokens, self._dialect.rich
        if tokens.kind == "number" or (rich and tokens.text in SPECIAL):
            return self._finish_number(tokens.advance())
        if tokens.take("("):
            node_id = None
            if tokens.follows(_ID_SIGN):
                node_id = self._read_identifier()
                tokens.advance()
            inner = self.expression()
            tokens.expect(")")
            return inner if node_id is None else replace(inner, meta=Meta(id=node_id))
        if tokens.take("@"):
            return Share(self._read_identifier())
        if tokens.kind == "quoted":
            return Name(self._read_identifier())
        if tokens.kind != "name" or (rich and tokens.text in KEYWORDS):
            raise tokens.unexpected("a number, a name or '('")
        name = tokens.advance()
        if tokens.take("("):
            return self._read_call(name)
        return Apply(name) if rich and name in CONSTANTS and name not in self._names else Name(name)

    def _read_identifier(self) -> str:
        """Read a name, which may be in backquotes."""
        tokens = self._tokens
        if tokens.kind == "quoted":
            return tokens.advance()[1:-1].replace("``", "`")
        if tokens.kind != "name":
            raise tokens.unexpected("a name")
        return tokens.advance()

    def _read_call(self, name: str) -> Expression:
        """Read the arguments of a call, whose name and opening bracket have been read.

        In LEMS, an unknown function is kept as a `Symbol`, which the operator "apply" calls. In
        YAML, four pseudo-functions spell what has no other notation:
        - `rational(4, 5)` is the exact number 4/5.
        - `symbol(name, dictionary)` is an OpenMath symbol.
        - `markup(xml, format)` is XML that is kept without being interpreted.
        - `mathml(operator, ...)` applies any MathML element to any number of arguments.
        """
        tokens = self._tokens
        arguments: list[Expression] = []
        while not tokens.take(")"):
            if arguments:
                tokens.expect(",")
            arguments.append(self.expression())
        if not self._dialect.rich:
            known = self._dialect.functions.get(name)
            if known and len(arguments) == 1:
                return apply(known, *arguments)
            return apply("apply", Symbol(name, UNKNOWN_FUNCTIONS), *arguments)
        match name, arguments:
            case "rational", [Number(top), Number(bottom)]:
                return self._finish_number(f"{top}/{bottom}")
            case "symbol", [Name(symbol), Name(dictionary)]:
                return Symbol(symbol, dictionary)
            case "markup", [Name(text), Name(source_format)]:
                return Foreign(check_fragment(text, tokens.line), source_format)
            case "mathml", [Name(operator), *rest] if re.fullmatch("[A-Za-z][\\w-]*", operator):
                return apply(operator, *rest)
            case "log", [_]:
                raise tokens.error("'log' is ambiguous", "write ln(x), log10(x) or log(x, base)")
        return self._build_call(name, arguments)

    def _build_call(self, name: str, arguments: list[Expression]) -> Apply:
        """Build the call of a known function. An alias, such as `sqrt`, takes one argument."""
        functions = self._dialect.functions
        if name not in functions:
            if name in self._functions:
                return apply("apply", Name(name), *arguments)
            remedy = suggestion(name, [*self._functions, *functions])
            raise self._tokens.error(f"'{name}' is no function", remedy)
        row = OPERATORS[functions[name]]
        least, most = (row.least, row.most) if name == row.name else (1, 1)
        if not least <= len(arguments) <= most:
            remedy = "give it the arguments that it takes; decimals have a point, not a comma"
            raise self._tokens.error(f"'{name}' cannot take {len(arguments)} arguments", remedy)
        return apply(row.name, *arguments)
