"""This module parses the text of a unit into its factors.

A unit is a product of factors, each multiplier · (prefix · unit)^exponent. The "catalogue" is the
table of built-in units, and `defined` holds the names of the document's own. Backquotes take a name
literally, and `milli:beat` puts a prefix on any name.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import Factor, Number
from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.model.number import UNSIGNED, decimal_comma
from mpfoconv.model.unit import grouped, multiplied, reciprocal
from mpfoconv.syntax.tokens import Tokens, with_plain_minus
from mpfoconv.syntax.unit_names import Word, everyday_word, spelling_advice, standard_spellings
from mpfoconv.syntax.unit_phrases import JOINER, without_phrases

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
NAME = rf"(?:[^\W\d{SUPERSCRIPTS}]|[°℃%‰\u2032\u2033])[^\W{SUPERSCRIPTS}]*"

_FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS, "0123456789-")
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>[-+]?{UNSIGNED})|(?P<raised>⁻?[{SUPERSCRIPTS[:-1]}]+)"
    rf"|(?P<name>(?:[a-z]+:)?(?:{NAME}|`[^`]*`))|(?P<sign>\*\*|[*·⋅/^(){JOINER}]))"
)
_NUMBER = re.compile(r" +\d")
_OPERATOR = re.compile(r"^1/|[*/]|\^-?\d\b")
_TIMES = ("*", "·", "⋅", JOINER)
_NEGATIVE_EXPONENTS = ("-1", "-2", "-3", "-4")
# After these symbols a digit makes a chemical formula or a label, as in "kg H2", and no power.
_NEVER_RAISED = frozenset("BCFHLMNSTUadlty")


class Parsed(NamedTuple):
    """A unit's factors, and its `text` without phrases.

    `is_everyday` says that it has an everyday word, a phrase, or an exponent without a caret.
    """

    factors: tuple[Factor, ...]
    text: str
    is_everyday: bool


def parse_factors(text: str, defined: Collection[str], line: int = 0) -> Parsed:
    """Read a unit. The names in `defined` take priority over the catalogue's."""
    if text in defined:
        return Parsed((Factor(text),), text, is_everyday=False)
    if text in standard_spellings():
        return Parsed((standard_spellings()[text],), text, is_everyday=False)
    # The standard symbols make no phrase, so their products are spared the search for one.
    is_standard = all(word in standard_spellings() for word in _OPERATOR.split(text) if word)
    if re.search(r"\d,\d", text):
        raise decimal_comma(text, line)
    plain = text if is_standard else without_phrases(with_plain_minus(text), defined)
    tokens = Tokens(_TOKEN, plain, "bad-unit", line, typed=text)
    parser = _Parser(tokens, defined)
    factors = parser.product()
    tokens.expect("")
    return Parsed(tuple(factors), plain, parser.is_everyday or plain != text)


class _Parser:
    def __init__(self, tokens: Tokens, defined: Collection[str]) -> None:
        self.is_everyday = False
        self._tokens = tokens
        self._defined = defined

    def product(self) -> list[Factor]:
        """Read terms joined by `*`, `/` or a space. A `/` divides by the next term only."""
        tokens = self._tokens
        factors = [] if tokens.text == "/" else self._read_term()
        while tokens.text not in ("", ")"):
            if tokens.take("/"):
                factors += reciprocal(self._read_divisor())
            elif tokens.kind == "number" and tokens.text[0] in "+-":
                raise self._signed_number()
            elif tokens.text == "in" and tokens.follows(_NUMBER) and "in" not in self._defined:
                raise tokens.error("'in' would be the inch", "write a rate as 100 K/(10 s)")
            else:
                tokens.take(*_TIMES)
                factors += self._read_term()
        return factors

    def _signed_number(self) -> ConversionError:
        remedy = "write a power as s^-1, a range as [1, 2] mm, and a tolerance as 10 +1/-2 mm"
        return self._tokens.error(f"the signed number {self._tokens.text} follows a unit", remedy)

    def _read_divisor(self) -> list[Factor]:
        """Read the term after a `/`, with the units that touch it, as in `W/m²K` or `J/kg-K`."""
        tokens = self._tokens
        factors = self._read_term(divisor=True)
        while tokens.take(JOINER) or (tokens.kind == "name" and not tokens.follows_space):
            self.is_everyday = True
            factors += self._read_power()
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
            below = reciprocal(self._read_divisor())
            return below if number.text == "1" else multiplied(number, below)
        tokens.take(*_TIMES)
        return multiplied(number, self._read_power())

    def _read_power(self) -> list[Factor]:
        """Read a word or a bracketed product, with any exponent: `m^2`, `m²`, `(m/s)**2`, `m-3`."""
        tokens = self._tokens
        if tokens.take("("):
            tokens.descend()
            word = Word(tuple(self.product()))
            tokens.expect(")")
            tokens.ascend()
        elif tokens.kind == "name":
            word = self._look_up(tokens.advance())
        else:
            raise tokens.unexpected("a unit")
        if tokens.kind == "raised":
            exponent = Number.parse(tokens.advance().translate(_FROM_SUPERSCRIPT), tokens.line)
        elif tokens.take("^", "**"):
            exponent = self._read_exponent()
        elif tokens.text in _NEGATIVE_EXPONENTS and not tokens.follows_space:
            exponent = self._read_bare_exponent(word)
        else:
            return list(word.factors)
        return _raised(word, exponent)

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

    def _read_bare_exponent(self, base: Word) -> Number:
        """Read the -3 of `m-3`. If the same unit follows, as in `1 mV-3 V`, a range was meant."""
        tokens, refusal = self._tokens, self._signed_number()
        exponent = Number(tokens.advance())
        following = self._known_word(tokens.text) if tokens.kind == "name" else None
        if tokens.text == "%" or (following and following.factors[0].unit == base.factors[0].unit):
            raise refusal
        self.is_everyday = True
        return exponent

    def _look_up(self, text: str) -> Word:
        """Look up a word such as `mV`, `milli:beat` or `m2K`, or raise an error."""
        prefix, name = ("", text) if text[0] == "`" or ":" not in text else text.partition(":")[::2]
        word = self._known_word(name) or self._word_with_digits(name)
        if word is None:
            message, remedy = (
                f"the unit '{name[:60]}' is unknown",
                spelling_advice(name, self._defined),
            )
            raise ConversionError("unknown-unit", message, self._tokens.line, remedy)
        if not prefix:
            return word
        if prefix not in PREFIXES or word.factors[0].prefix:
            raise self._tokens.error(f"'{prefix}' is no prefix", suggestion(prefix, PREFIXES))
        is_one = len(word.factors) == 1 and not word.factors[0].exponent
        return Word(
            (replace(word.factors[0] if is_one else grouped([*word.factors]), prefix=prefix),)
        )

    def _known_word(self, name: str) -> Word | None:
        """Look a name up among the document's own units, then the standard and everyday ones."""
        if name[0] == "`" or name in self._defined:
            return Word((Factor(name.strip("`")),))
        if standard := standard_spellings().get(name):
            return Word((standard,))
        word = everyday_word(name)
        self.is_everyday |= word is not None
        return word

    def _word_with_digits(self, name: str) -> Word | None:
        """Read a word whose digits are exponents, such as `cm3` or `m2K`."""
        if not re.fullmatch(r"(?:\D+[2-4])+\D*", name):
            return None
        factors: list[Factor] = []
        for letters, digit in re.findall(r"(\D+)(\d?)", name):
            word = self._known_word(letters)
            if word is None or (digit and letters in _NEVER_RAISED):
                return None
            factors += _raised(word, Number(digit)) if digit else word.factors
        self.is_everyday = True
        return Word(tuple(factors), run_together=True)


def _raised(word: Word, exponent: Number) -> list[Factor]:
    """Return the factors of a word with this exponent."""
    start = len(word.factors) - 1 if word.run_together else 0
    base = grouped(list(word.factors[start:]))
    return [*word.factors[:start], replace(base, exponent=exponent)]
