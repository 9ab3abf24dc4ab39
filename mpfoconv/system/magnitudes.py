"""This module builds units, and expressions that convert between them, from their meanings.

A *meaning*, or `Expansion`, is a unit's scale, offset and dimensions, whereas a `Unit` is the
product of factors that a file spells. A *coherent* unit has scale 1 and no offset.
"""

from dataclasses import replace
from fractions import Fraction

from mpfoconv.model import Expansion, Expression, Factor, Number, Unit
from mpfoconv.model.catalogue import PREFIX_OF_POWER, expansion, known_dimensions
from mpfoconv.model.expression import apply
from mpfoconv.model.number import exact_text
from mpfoconv.model.unit import DIMENSIONLESS, UNITY


def factor_of(name: str, exponent: Fraction | int, prefix: str = "") -> Factor:
    """Return the factor for a named unit. An exponent of 1 is left out."""
    return Factor(name, prefix, None if exponent == 1 else Number(exact_text(exponent)))


def base_units(meaning: Expansion) -> Unit:
    """Return the coherent unit of a dimension in base units, with negative powers last."""
    powers = sorted(meaning.dimensions, key=lambda pair: pair[1] < 0)
    return Unit(tuple(factor_of(*pair) for pair in powers)) if powers else DIMENSIONLESS


def unit_of(meaning: Expansion) -> Unit:
    """A unit with this meaning, built on the usual SI unit of its dimension.

    The scale goes on the first factor: as a prefix where one fits, as in millivolt, and otherwise
    as a multiplier. `kilogram` has a prefix already. An offset counts only on a single factor
    without an exponent, so a product is first wrapped into one.
    """
    if meaning == expansion("celsius"):
        return Unit.named("celsius")
    known = known_dimensions().get(meaning.dimensions)
    factors = [factor_of(*pair) for pair in known.unit] if known else [*base_units(meaning).factors]
    if meaning.offset and (len(factors) > 1 or factors[0].exponent):
        factors = [Factor(Unit(tuple(factors)))]
    first, power = factors[0], meaning.scale.power_of_ten
    prefixable = not first.exponent and first.unit not in ("kilogram", "dimensionless")
    if power in PREFIX_OF_POWER and prefixable and isinstance(first.unit, str):
        factors[0] = Factor(first.unit, PREFIX_OF_POWER[power])
    elif power != 0:
        multiplier = Number(exact_text(meaning.scale.value))
        factors[0] = Factor(first.unit, "", first.exponent, multiplier)
    if meaning.offset:
        offset = Number(exact_text(-meaning.offset / meaning.scale.value))
        factors[0] = replace(factors[0], offset=offset)
    return Unit(tuple(factors))


def number_in_unit(value: Fraction, meaning: Expansion | None = None) -> Number:
    """A computed number for an equation, in the unit with this meaning."""
    unit = unit_of(meaning) if meaning and meaning != UNITY else None
    return Number(Number.of(value).text, unit)


def conversion_expression(number: Expression, have: Expansion, want: Expansion) -> Expression:
    """The expression that turns a number in one unit into the number in another.

    It is `number * factor + shift`, without the parts that change nothing. The shift is a
    difference, so its unit is `want**1`, which has no offset.
    """
    factor, shift = have.conversion(want)
    if factor != 1:
        number = apply("times", number, number_in_unit(factor, want / have))
    if shift:
        number = apply(
            "plus" if shift > 0 else "minus", number, number_in_unit(abs(shift), want**1)
        )
    return number
