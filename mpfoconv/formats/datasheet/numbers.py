"""Numbers as plain Unicode, with the digits that they were written with."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from mpfoconv.model import Number
from mpfoconv.model.number import decimal_text

NO_BREAK = "\u00a0"

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_WIDE = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)


def number_text(number: Number) -> str:
    """`-3e-05` as −3 × 10⁻⁵."""
    sign, digits = "−" * number.text.startswith("-"), number.text.lstrip("+-")
    if not number.is_finite:
        return sign + digits.replace("INF", "∞")
    mantissa, _, exponent = digits.lower().partition("e")
    mantissa = re.sub(r"^\.", "0.", mantissa).removesuffix(".")
    if not int(exponent or 0):
        return sign + mantissa
    factor = "" if mantissa == "1" else f"{mantissa}{NO_BREAK}×{NO_BREAK}"
    return f"{sign}{factor}10{str(int(exponent)).translate(_RAISED)}"


def factor_text(value: Fraction) -> str:
    """A computed factor; from a million and below a thousandth, with a power of ten."""
    number = Number.of(value)
    if value and not Fraction(1, 1000) <= abs(value) < 10**6:
        number = Number(f"{Decimal(number.text).normalize(_WIDE):e}")
    return number_text(number)


def like(value: Fraction, model: Number) -> str:
    """A computed value in the style of `model`: its power of ten, and no fewer decimals."""
    if model.kind == "rational":
        return number_text(Number(str(value)))
    mantissa, _, exponent = model.text.lower().partition("e")
    scaled = Decimal(decimal_text(value / Fraction(10) ** int(exponent or 0)))
    if abs(scaled.adjusted()) > 20:
        return factor_text(value)
    whole, _, decimals = f"{scaled:f}".partition(".")
    decimals = decimals.ljust(len(mantissa.partition(".")[2]), "0")
    return number_text(Number(f"{whole}.{decimals}e{exponent or 0}"))


def percent(number: Number) -> str:
    return number_text(number.converted(Fraction(100))) + f"{NO_BREAK}%"
