"""Formats numbers as plain Unicode, keeping the digits that they were written with."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from mpfoconv.model import Number
from mpfoconv.model.number import decimal_text

NO_BREAK = "\u00a0"

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_WIDE_RANGE = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)


def number_text(number: Number) -> str:
    """Format a number for reading: `-3e-05` becomes −3 × 10⁻⁵."""
    sign, digits = "−" * number.text.startswith("-"), number.text.lstrip("+-")
    if not number.is_finite:
        return sign + digits.replace("INF", "∞")
    mantissa, _, exponent = digits.lower().partition("e")
    mantissa = re.sub(r"^\.", "0.", mantissa).removesuffix(".")
    if not int(exponent or 0):
        return sign + mantissa
    factor = "" if mantissa == "1" else f"{mantissa}{NO_BREAK}×{NO_BREAK}"
    return f"{sign}{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def factor_text(value: Fraction) -> str:
    """Format a computed factor, with a power of ten from a million up and below a thousandth."""
    number = Number.of(value)
    if value and not Fraction(1, 1000) <= abs(value) < 10**6:
        number = Number(f"{Decimal(number.text).normalize(_WIDE_RANGE):e}")
    return number_text(number)


def text_in_style_of(value: Fraction, example: Number) -> str:
    """Format a computed value with the power of ten of `example`, and at least its decimals.

    In the style of `4.70e3`, 4200 is 4.20 × 10³. A value more than 20 powers of ten from the
    example's gets its own, to avoid a row of zeros.
    """
    if example.kind == "rational":
        return number_text(Number(str(value)))
    mantissa, _, exponent = example.text.lower().partition("e")
    scaled = Decimal(decimal_text(value / Fraction(10) ** int(exponent or 0)))
    if abs(scaled.adjusted()) > 20:
        return factor_text(value)
    whole, _, decimals = f"{scaled:f}".partition(".")
    decimals = decimals.ljust(len(mantissa.partition(".")[2]), "0")
    return number_text(Number(f"{whole}.{decimals}e{exponent or 0}"))


def percent(number: Number) -> str:
    """Format a fraction as a percentage: 0.05 becomes "5 %"."""
    return number_text(number.converted(Fraction(100))) + f"{NO_BREAK}%"
