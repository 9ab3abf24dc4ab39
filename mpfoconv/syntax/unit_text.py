"""This module reads and writes units as text, such as `mV/ms` or `L/(100 km)`.

A unit is a product of factors, each multiplier · (prefix · unit)^exponent. The "catalogue" is the
table of built-in units, and `defined` holds the names of the document's own. Backquotes take a name
literally, and `milli:beat` puts a prefix on any name.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import Factor, Number, Unit
from mpfoconv.model.catalogue import PREFIX_OF_POWER, PREFIXES, UNITS, prefix_power
from mpfoconv.model.number import UNSIGNED, decimal_comma
from mpfoconv.model.unit import grouped, multiplied, negated, reciprocal
from mpfoconv.syntax.tokens import Tokens

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "0123456789-")
_TO_SUPERSCRIPT = str.maketrans("0123456789-", _SUPERSCRIPTS)
_NAME = rf"(?:[^\W\d{_SUPERSCRIPTS}]|[°℃%\u2032\u2033])[^\W{_SUPERSCRIPTS}]*"
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>[-+]?{UNSIGNED})|(?P<raised>⁻?[{_SUPERSCRIPTS[:-1]}]+)"
    rf"|(?P<name>(?:[a-z]+:)?(?:{_NAME}|`[^`]*`))|(?P<sign>\*\*|[*·⋅/^()]))"
)
_TIMES = ("*", "·", "⋅")
_RATIOS = {
    symbol: Factor("dimensionless", multiplier=Number(text))
    for symbol, text in (("%", "0.01"), ("ppm", "1e-6"))
}


@cache
def _spellings() -> dict[str, Factor]:
    """Map every way to name a catalogue unit to its factor.

    An unprefixed unit wins over a prefixed one that is spelt the same.
    """
    table: dict[str, Factor] = {}
    for name, unit in UNITS.items():
        for prefix, (_, marks) in PREFIXES.items() if unit.takes_prefix else ():
            table[prefix + name] = Factor(name, prefix)
            if name == unit.name:
                table |= {m + s: Factor(name, prefix) for m in marks for s in unit.symbols}
    for name, unit in UNITS.items():
        table[name] = Factor(name)
        table |= dict.fromkeys(unit.symbols, Factor(unit.name))
    return table | _RATIOS | {"one": Factor("dimensionless"), "kilohm": Factor("ohm", "kilo")}


def is_catalogue_spelling(name: str) -> bool:
    return name in _spellings()


def parse_unit(text: str, defined: Collection[str] = (), line: int = 0) -> Unit:
    """Read a unit. The names in `defined` take priority over the catalogue's."""
    if text in defined:
        return Unit.named(text)
    if re.search(r"\d,\d", text):
        raise decimal_comma(text, line)
    tokens = Tokens(_TOKEN, text, "bad-unit", line)
    factors = _Parser(tokens, defined).product()
    tokens.expect("")
    return Unit(tuple(factors))


class _Parser:
    def __init__(self, tokens: Tokens, defined: Collection[str]) -> None:
        self._tokens = tokens
        self._defined = defined

    def product(self) -> list[Factor]:
        """Read terms joined by `*`, `/` or a space. A `/` divides by the next term only."""
        tokens = self._tokens
        factors = [] if tokens.text == "/" else self._read_term()
        while tokens.text not in ("", ")"):
            if tokens.take("/"):
                factors += reciprocal(self._read_term(divisor=True))
            elif tokens.kind == "number" and tokens.text[0] in "+-":
                remedy = "write a power as s^-1, and a tolerance as 10 +1/-2 mm"
                raise tokens.error(f"the signed number {tokens.text} follows a unit", remedy)
            else:
                tokens.take(*_TIMES)
                factors += self._read_term()
        return factors

    def _read_term(self, *, divisor: bool = False) -> list[Factor]:
        """Read a power with the number before it: `100 km`, `60*s` or `1/ms`.

        In a `divisor`, a number before an operator stands alone: `m/2*s` is `(m/2)*s`.
        """
        tokens = self._tokens
        if tokens.kind != "number":
            return self._read_power()
        number = Number.parse(tokens.advance(), tokens.line)
        if tokens.text in ("", ")") or (divisor and tokens.text in ("/", *_TIMES)):
            return multiplied(number, [])
        if tokens.take("/"):
            below = reciprocal(self._read_term(divisor=True))
            return below if number.text == "1" else multiplied(number, below)
        tokens.take(*_TIMES)
        return multiplied(number, self._read_power())

    def _read_power(self) -> list[Factor]:
        """Read a name or a bracketed product, with any exponent: `m^2`, `m²`, `(m/s)**2`."""
        tokens = self._tokens
        if tokens.take("("):
            tokens.descend()
            factors = self.product()
            tokens.expect(")")
            tokens.ascend()
        elif tokens.kind == "name":
            factors = [self._look_up(tokens.advance())]
        else:
            raise tokens.unexpected("a unit")
        if tokens.kind == "raised":
            exponent = Number.parse(tokens.advance().translate(_FROM_SUPERSCRIPT), tokens.line)
        elif tokens.take("^", "**"):
            exponent = self._read_exponent()
        else:
            return factors
        return [replace(grouped(factors), exponent=exponent)]

    def _read_exponent(self) -> Number:
        """Read an exponent such as `-2`, `0.5` or `(1/3)`."""
        tokens = self._tokens
        bracketed = tokens.take("(")
        if tokens.kind != "number":
            raise tokens.unexpected("an exponent")
        text = tokens.advance()
        if bracketed:
            text += f"/{tokens.advance()}" if tokens.take("/") else ""
            tokens.expect(")")
        return Number.parse(text, tokens.line)

    def _look_up(self, text: str) -> Factor:
        """Look up a name such as `mV` or `milli:beat`, first among the document's own units."""
        prefix, name = ("", text) if text[0] == "`" or ":" not in text else text.partition(":")[::2]
        if name[0] == "`" or name in self._defined:
            factor = Factor(name.strip("`"))
        elif name in _spellings():
            factor = _spellings()[name]
        else:
            raise self._unknown_unit(name)
        if prefix and (prefix not in PREFIXES or factor.prefix):
            raise self._tokens.error(f"'{prefix}' is no prefix", suggestion(prefix, PREFIXES))
        return replace(factor, prefix=prefix) if prefix else factor

    def _unknown_unit(self, name: str) -> ConversionError:
        """Return the error for an unknown name, suggesting a near one, or `m^2` for `m2`."""
        remedy = suggestion(name, [*self._defined, *_spellings()])
        if (powered := re.fullmatch(r"(\D+)(\d)", name)) and powered[1] in _spellings():
            remedy = f"did you mean '{powered[1]}^{powered[2]}'?"
        message = f"the unit '{name}' is unknown"
        return ConversionError("unknown-unit", message, self._tokens.line, remedy)


class Style(NamedTuple):
    """A style says how to write a prefixed name, an exponent and a product."""

    name: Callable[[Factor, Collection[str]], str]
    power: Callable[[str], str]
    times: str


def _prefix_name(factor: Factor) -> str:
    return PREFIX_OF_POWER.get(prefix_power(factor.prefix), "")


def _ascii_name(factor: Factor, defined: Collection[str]) -> str:
    """Return a spelling of the prefixed unit that `parse_unit` reads back as the same.

    The first that does so is taken from the symbol (`mV`), the full name (`millivolt`) and the
    explicit form (`milli:volt`). An unknown or unusual name is put in backquotes.
    """
    name, prefix = str(factor.unit), _prefix_name(factor)
    known = None if name in defined else UNITS.get(name)
    if known is not None:
        mark = PREFIXES[prefix].symbols[0] if prefix else ""
        for spelling in (*(mark + symbol for symbol in known.symbols[:1]), prefix + name):
            if spelling not in defined and _spellings().get(spelling) == Factor(name, prefix):
                return spelling
    if not (known or name in defined) or not re.fullmatch(_NAME, name):
        name = f"`{name}`"
    return f"{prefix}:{name}" if prefix else name


def _unicode_name(factor: Factor, defined: Collection[str]) -> str:
    """Return the prefixed unit for display, such as `µΩ`, or `10⁻³` if it is dimensionless.

    The second symbol of a unit or a prefix, where there is one, is its typographic form.
    """
    name, prefix = str(factor.unit), _prefix_name(factor)
    known = None if name in defined else UNITS.get(name)
    symbol = known.symbols[:2][-1] if known and known.symbols else name
    if name == "dimensionless":
        return f"10{str(prefix_power(prefix)).translate(_TO_SUPERSCRIPT)}" if prefix else "1"
    if not prefix:
        return symbol
    return PREFIXES[prefix].symbols[:2][-1] + symbol if known and known.symbols else prefix + name


def _unicode_power(text: str) -> str:
    """Write a whole exponent in superscript digits, and any other after `^`."""
    whole = re.fullmatch(r"(-?\d+)(?:\.0*)?", text)
    if whole is None:
        return ASCII.power(text)
    return "" if whole[1] == "1" else whole[1].translate(_TO_SUPERSCRIPT)


ASCII = Style(_ascii_name, lambda text: f"^({text})" if "/" in text else f"^{text}", "*")
UNICODE = Style(_unicode_name, _unicode_power, "·")


def format_unit(unit: Unit, defined: Collection[str] = (), style: Style = ASCII) -> str:
    """Write the factors in their order. Offsets and metadata are not shown.

    A factor with a negative exponent is written as a division, and one that equals `%` or `ppm` as
    that symbol. A multiplier goes before its unit: `100 km`, `60/s`.
    """
    text = ""
    for factor in unit.factors:
        ratio = next((s for s, f in _RATIOS.items() if f == factor and s not in defined), None)
        divides = factor.power < 0
        exponent = negated(factor.exponent) if divides else factor.exponent
        term = ratio or _prefixed_unit(factor, defined, style)
        term += style.power(exponent.text) if exponent else ""
        if factor.multiplier and not ratio:
            number = factor.multiplier.text
            term = (f"({number})" if "/" in number else number) + ("/" if divides else " ") + term
        elif divides:
            text = f"{text or '1'}/{term}"
            continue
        text += style.times + term if text else term
    return text or "1"


def _prefixed_unit(factor: Factor, defined: Collection[str], style: Style) -> str:
    """Write a factor's unit and prefix. A prefix that has no name is a number: `(1e4 m)`."""
    power = prefix_power(factor.prefix)
    if isinstance(factor.unit, Unit):
        inner = format_unit(factor.unit, defined, style)
        return f"(1e{power} {inner})" if power else f"({inner})"
    name = style.name(factor, defined)
    return f"(1e{power} {name})" if power and power not in PREFIX_OF_POWER else name
