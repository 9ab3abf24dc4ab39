"""Spells numbers as SBML's tools read them."""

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
    if number.form in ("plain", "real", "integer") or not (number.form or "E" in number.text):
        return number
    return replace(number.respelled(number.text.lower()), meta=number.meta)
