"""Spells numbers as SBML's tools read them."""

import sys
from dataclasses import replace

from mpfoconv.model import Number

# libsbml reads the parts of an integer or a rational into 32 bits.
_LARGEST_INTEGER = 2**31 - 1


def as_attribute(number: Number) -> Number:
    """Return a bare decimal."""
    number = number.as_decimal()
    return number.with_unit(None) if number.form or number.meta or number.unit else number


def in_math(number: Number) -> Number:
    """Return a finite number in a form that SBML's MathML has, which is its own where possible."""
    if number.form == "integer" or "/" in number.text:
        if any(abs(part) > _LARGEST_INTEGER for part in number.exact.as_integer_ratio()):
            return number.as_decimal().with_unit(number.unit)
        if number.kind == "rational":
            return replace(number, form="")
    if not number.form and _is_misread(number):
        return replace(number, form="plain")
    if number.form in ("plain", "real", "integer") or not (number.form or "E" in number.text):
        return number
    return replace(number.respelled(number.text.lower()), meta=number.meta)


def _is_misread(number: Number) -> bool:
    """Whether libsbml, which multiplies out the two parts of e-notation, gets another double."""
    mantissa, _, exponent = number.text.lower().partition("e")
    is_moderate = bool(exponent) and abs(int(exponent)) <= sys.float_info.max_10_exp
    return is_moderate and float(mantissa) * 10.0 ** int(exponent) != float(number)
