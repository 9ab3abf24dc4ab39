"""Formats numbers as plain Unicode, keeping the digits that they were written with."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from mpfoconv.model import Number, Scale
from mpfoconv.model.number import decimal_text

NO_BREAK = "\u00a0"

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_WIDE_RANGE = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)
# A decimal is short with up to this many digits, and a fraction if its terms are below this.
_MAX_DIGITS, _LARGEST_TERM = 17, 10**5
_ROUNDED_DIGITS = 10
# These are the irrational factors of a `Scale` that have a usual sign.
_CONSTANTS: dict[tuple[str, Fraction | int], str] = {
    ("pi", 1): "π",
    ("pi", 2): "π²",
    ("ln10", 1): "ln(10)",
}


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


def exact_factor_text(scale: Scale) -> str:
    """Format a factor exactly and briefly, as in 0.001, 1/60, π/180 or ln(10)/20.

    A factor that has no short exact form is rounded, and starts with "≈".
    """
    constants = [_CONSTANTS.get(surd, "") for surd in scale.surds]
    if not constants and _rounded(scale.ratio, _MAX_DIGITS) == scale.ratio:
        return factor_text(scale.ratio)
    # Where the terms are long, powers of ten are taken out: 1/3600000000000 is 1/36 × 10⁻¹¹.
    for ratio, tens in ((scale.ratio, 0), _without_tens(scale.ratio)):
        if all(constants) and max(abs(ratio.numerator), ratio.denominator) < _LARGEST_TERM:
            above = [str(ratio.numerator)] * (ratio.numerator != 1 or not constants) + constants
            below = f"/{ratio.denominator}" * (ratio.denominator != 1)
            power = f"{NO_BREAK}×{NO_BREAK}{number_text(Number(f'1e{tens}'))}" * (tens != 0)
            return "·".join(above).replace("-", "−") + below + power
    return f"≈{NO_BREAK}{rounded_text(scale.value, _ROUNDED_DIGITS)}"


def _without_tens(ratio: Fraction) -> tuple[Fraction, int]:
    """Split a ratio into a power of ten, and a fraction whose terms do not end in zero."""
    above, below = (_WIDE_RANGE.normalize(term).as_tuple() for term in ratio.as_integer_ratio())
    tens = int(above.exponent) - int(below.exponent)
    return ratio / Fraction(10) ** tens, tens


def _rounded(value: Fraction, digits: int) -> Fraction:
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return Fraction(context.divide(value.numerator, value.denominator))


def rounded_text(value: Fraction, digits: int) -> str:
    """Format a computed value with at most this many significant digits."""
    return factor_text(_rounded(value, digits))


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
