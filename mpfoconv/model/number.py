"""Numbers are exact, and keep the spelling that they have in the source."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import field
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model.meta import NO_META, Meta
from mpfoconv.model.record import record

if TYPE_CHECKING:
    from mpfoconv.model.unit import Unit

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
SPECIAL = {"INF": float("inf"), "+INF": float("inf"), "-INF": -float("inf"), "NaN": float("nan")}

# A number that matches this is too short to reach any limit, so it needs no further check.
ORDINARY = re.compile(
    r"[-+]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[eE][-+]?[0-9]{1,3})?"
)
_NUMBER = re.compile(rf"[-+]?(?:{UNSIGNED}|[0-9]+/[0-9]+)")
_EXACT_DIGITS = 34
_DOUBLE_DIGITS = 17
_WIDE = Context(prec=_EXACT_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN)
# Parsing a fraction is slow, and the same few exponents and factors recur.
_fraction: Callable[[str], Fraction] = lru_cache(maxsize=256)(Fraction)


class Address(int):
    """An address is a serial number, given to each number before a document is written.

    It lets a number in the output be traced, through its `origin`, to the one in the source.
    """

    __slots__ = ()


class Origin(NamedTuple):
    """This records how a number was made from another: new = `number` · `factor` + `shift`."""

    number: Number
    factor: Fraction = Fraction(1)
    shift: Fraction = Fraction(0)


def deviation_per_bound(nominal: Number, *, relative: bool) -> Fraction:
    """Return the factor that turns a tolerance's bound into a deviation from `nominal`."""
    return abs(nominal.exact) if relative else Fraction(1)


class Limit(NamedTuple):
    """A limit is `nominal` moved by a tolerance's `bound`, down or up according to `sign`."""

    nominal: Number
    bound: Number
    sign: int
    relative: bool

    @property
    def _step(self) -> Fraction:
        """Return how far the limit moves if the bound grows by 1."""
        return self.sign * deviation_per_bound(self.nominal, relative=self.relative)

    @property
    def exact(self) -> Fraction:
        return self.nominal.exact + self.bound.exact * self._step

    def number(self) -> Number:
        """Return the limit's value as a number that remembers this limit as its origin."""
        return Number(decimal_text(self.exact), origin=self)

    def bound_for(self, limit: Number) -> Number:
        """Return the bound that would give `limit` instead."""
        return Number(decimal_text((limit.exact - self.nominal.exact) / self._step))


@record
class Number:
    """A number is an integer, decimal, double (`1e-3`, `INF`, `NaN`) or rational (`4/5`).

    `text` alone gives the value. `unit` is set inside equations only. `origin` says what a computed
    number was made from. `form` is how MathML wrote the number:
    - "" is the usual way for its text.
    - "integer", "real" or "double" is an explicit `type`.
    - "plain" is a `cn` without a `type`, although its text is like `1e-3`.
    - "unit" is the 1 that stands for a unit written without a number.
    - "hexdouble" and a space are followed by the hexadecimal digits.
    - Anything else is a type, a base and the texts, joined by spaces: "integer 16 FF".
    """

    text: str
    unit: Unit | None = None
    form: str = ""
    meta: Meta | None = None
    origin: Address | Origin | Limit | None = field(default=None, compare=False, repr=False)

    @staticmethod
    def parse(text: str, line: int = 0) -> Number:
        """Check a number's spelling, ignoring space around it, and return the number."""
        text = text.strip()
        if not ORDINARY.fullmatch(text) and text not in SPECIAL:
            _check_unusual(text, line)
        return Number(text)

    @staticmethod
    def of(value: Fraction | int | float) -> Number:
        """Return a computed value, exact if a short decimal holds it and else rounded once."""
        if isinstance(value, float):
            special = {"inf": "INF", "-inf": "-INF", "nan": "NaN"}.get(repr(value))
            return Number(special or decimal_text(Fraction(repr(value))))
        return Number(decimal_text(Fraction(value)))

    @property
    def about(self) -> Meta:
        """Return the metadata, which is empty rather than None if there is none."""
        return self.meta or NO_META

    @property
    def is_finite(self) -> bool:
        return self.text not in SPECIAL

    @property
    def kind(self) -> str:
        """Return "integer", "real", "double" or "rational", according to the spelling."""
        text = self.text
        if "e" in text or "E" in text or text in SPECIAL:
            return "double"
        if "." in text:
            return "real"
        return "rational" if "/" in text else "integer"

    @property
    def exact(self) -> Fraction:
        if self.text in SPECIAL:
            raise ConversionError("bad-number", f"{self.text} stands where a finite number must")
        return _fraction(self.text)

    @property
    def value(self) -> Fraction | float:
        """Return a fraction, or a float for the infinities and NaN."""
        return SPECIAL[self.text] if self.text in SPECIAL else _fraction(self.text)

    def __float__(self) -> float:
        return float(decimal_text(self.exact) if "/" in self.text else self.text)

    def __str__(self) -> str:
        return self.text

    def respelled(self, text: str) -> Number:
        """Return the same number in another spelling, without form or metadata."""
        return Number(text, self.unit, origin=Origin(self))

    def with_unit(self, unit: Unit | None) -> Number:
        """Return the same number with another unit, without form or metadata."""
        # The number is the same, so an address says all that an `Origin` would.
        origin = self.origin if type(self.origin) is Address else Origin(self)
        return Number(self.text, unit, "", None, origin)

    def with_fitting_form(self) -> Number:
        """Drop the form "integer" if an edit has made the text something else."""
        is_stale = self.form == "integer" and self.kind != "integer"
        return Number(self.text, self.unit, "", self.meta) if is_stale else self

    def negated(self) -> Number:
        text = self.text[1:] if self.text[0] == "-" else "-" + self.text.lstrip("+")
        return Number(text, self.unit, origin=Origin(self, Fraction(-1)))

    def as_decimal(self) -> Number:
        """Turn a rational into a decimal, for formats that have no fractions."""
        return self.respelled(decimal_text(self.exact)) if "/" in self.text else self

    def converted(self, factor: Fraction, shift: Fraction = Fraction(0)) -> Number:
        """Return this number · `factor` + `shift`."""
        if (factor == 1 and not shift) or not self.is_finite:
            return self
        value = self.exact * factor + shift
        text = exact_text(value) if "/" in self.text else decimal_text(value)
        return Number(text, self.unit, meta=self.meta, origin=Origin(self, factor, shift))


def _check_unusual(text: str, line: int) -> None:
    """Raise an error if a text that is not `ORDINARY` is no number, or exceeds a limit."""
    if len(text) > limits.DIGITS and re.fullmatch(r"[-+./0-9eE]+", text):
        raise limits.exceeded("the digits of a number", limits.DIGITS, line)
    if len(text) > limits.DIGITS or not _NUMBER.fullmatch(text):
        if re.fullmatch(r"[-+]?[0-9.]*,[0-9]+(?:[eE][-+]?[0-9]+)?", text):
            raise decimal_comma(text, line)
        raise ConversionError("bad-number", f"'{text[:40]}' is not a number", line)
    if abs(int(text.lower().partition("e")[2] or 0)) > limits.EXPONENT:
        raise limits.exceeded("the size of an exponent", limits.EXPONENT, line)
    if re.search("/0+$", text):
        raise ConversionError("bad-number", f"'{text}' divides by zero", line)


def decimal_comma(text: str, line: int = 0) -> ConversionError:
    """Return the error for a number that is written with a decimal comma."""
    remedy = "write a decimal point, and no thousands separator"
    return ConversionError("bad-number", f"'{text[:40]}' has a decimal comma", line, remedy)


def _divide(value: Fraction | int, digits: int) -> tuple[Decimal, bool]:
    """Return `value` as a decimal of at most `digits` digits, and whether that is exact."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    result = context.divide(value.numerator, value.denominator)
    return result, not context.flags[Inexact]


def decimal_text(value: Fraction | int) -> str:
    """Return the exact decimal if there is a short one, and else that of the nearest double.

    A value near or beyond the range of doubles, 1e±300, is rounded to 17 digits instead. The text
    has an exponent if the size is below 1e-6 or at least 1e12.
    """
    if value.denominator == 1 and abs(value.numerator) < 10**12:
        return str(value.numerator)
    number, exact = _divide(value, _EXACT_DIGITS)
    if not exact:
        in_range = abs(number.adjusted()) < 300
        number = Decimal(repr(float(value))) if in_range else _divide(value, _DOUBLE_DIGITS)[0]
    number = _WIDE.normalize(number)
    return f"{number:f}" if -7 < number.adjusted() < 12 else f"{number:e}".replace("+", "")


def exact_text(value: Fraction | int) -> str:
    """Return the same as `decimal_text`, except that 1/3 stays "1/3" instead of being rounded.

    A fraction whose numerator or denominator exceeds 10^30 is still rounded.
    """
    is_exact = value.denominator == 1 or _divide(value, _EXACT_DIGITS)[1]
    if is_exact or max(abs(value.numerator), value.denominator) > 10**30:
        return decimal_text(value)
    return f"{value.numerator}/{value.denominator}"
