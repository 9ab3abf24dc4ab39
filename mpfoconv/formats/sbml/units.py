"""Translates between SBML's units and the model's.

A row of an SBML definition is (multiplier · 10^scale · kind)^exponent, whereas a `Factor` has its
multiplier outside the exponent. So a row with both becomes a factor inside a factor. A *kind* is
one of the units that SBML builds all others from.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.sbml.schema import BUILT_IN, L2, L3V1, Level
from mpfoconv.model import Factor, Meta, Number, Unit, UnitDefinition
from mpfoconv.model.catalogue import (
    CELLML_UNITS,
    PREFIX_OF_POWER,
    RESPELLINGS,
    is_prefix,
    prefix_power,
)
from mpfoconv.model.number import exact_text
from mpfoconv.model.reactions import AVOGADRO_NUMBER
from mpfoconv.model.unit import UNSTATED
from mpfoconv.syntax.mathml_out import UnwritableError

# The catalogue lacks these two kinds, so a document that uses one gets this definition of it.
EXTRA_KINDS = {
    "item": UnitDefinition("item", UNSTATED, base=True),
    "avogadro": UnitDefinition(
        "avogadro", Unit((Factor("dimensionless", multiplier=AVOGADRO_NUMBER),))
    ),
}
# Levels 1 and 2 predefine these names. A model's own definition of one replaces it.
PREDEFINED = {
    "substance": Unit.named("mole"),
    "volume": Unit.named("litre"),
    "area": Unit((Factor("metre", exponent=Number("2")),)),
    "length": Unit.named("metre"),
    "time": Unit.named("second"),
}


@cache
def kinds_at(level: Level) -> frozenset[str]:
    absent = {*(RESPELLINGS if level >= L2 else ()), *(["celsius"] if level > L2 else ())}
    return (CELLML_UNITS - absent) | {"item", *(["avogadro"] if level >= L3V1 else ())}


def implied_definition(name: str, level: Level) -> UnitDefinition | None:
    """Return the definition of a name that SBML knows without one, but the catalogue does not."""
    if name in PREDEFINED and level < L3V1:
        return UnitDefinition(name, PREDEFINED[name], meta=Meta(parts=((BUILT_IN, Meta()),)))
    return EXTRA_KINDS.get(name)


def default_units(defined: Mapping[str, object]) -> dict[str, Unit]:
    """Return the fields of a network that hold the default units of levels 1 and 2."""
    units = {n: Unit.named(n) if n in defined else unit for n, unit in PREDEFINED.items()}
    return {f"{name}_unit": unit for name, unit in (units | {"extent": units["substance"]}).items()}


class Row(NamedTuple):
    """This has the attributes of a `unit` element, as text."""

    kind: str
    exponent: str = "1"
    scale: str = "0"
    multiplier: str = "1"
    offset: str = "0"


def factor_of_row(row: Row, meta: Meta | None, line: int) -> Factor:
    def number(text: str, neutral: str) -> Number | None:
        found = None if text == neutral else Number.parse(text, line)
        if found and not found.is_finite:
            raise ConversionError("bad-unit", f"a unit has the number {text}", line, "correct it")
        return found

    if not row.scale.lstrip("+-").isdecimal() or not is_prefix(row.scale):
        message = f"the scale '{row.scale[:30]}' is not a whole number of at most five digits"
        raise ConversionError("bad-unit", message, line, "write the power of ten, such as -3")
    prefix = "" if row.scale == "0" else PREFIX_OF_POWER.get(int(row.scale), row.scale)
    kind = "celsius" if row.kind == "Celsius" else row.kind
    exponent, multiplier = number(row.exponent, "1"), number(row.multiplier, "1")
    offset = number(row.offset, "0")
    if multiplier and exponent and 1 not in (multiplier.exact, exponent.exact):
        inner = Unit((Factor(kind, prefix, None, multiplier),))
        return Factor(inner, "", exponent, None, offset, meta=meta, line=line)
    return Factor(kind, prefix, exponent, multiplier, offset, meta=meta, line=line)


def row_of_factor(factor: Factor, level: Level) -> Row:
    """This is the inverse of `factor_of_row`. Any other factor raises `UnwritableError`."""
    inner = factor
    match factor:
        case Factor(Unit((Factor(str(), _, None, _, None) as inner,)), "", _, None):
            pass
        case Factor(_, _, Number() as exponent, Number() as multiplier):
            if 1 not in (exponent.exact, multiplier.exact):
                raise UnwritableError("a multiplier outside an exponent")
    numbers = {"exponent": factor.exponent, "multiplier": inner.multiplier, "offset": factor.offset}
    texts = {field: number.text for field, number in numbers.items() if number}
    is_fractional = level < L3V1 and factor.power.denominator > 1
    if inner.unit not in kinds_at(level) or "/" in "".join(texts.values()) or is_fractional:
        raise UnwritableError("a unit that is not made of SBML's kinds")
    kind = "Celsius" if inner.unit == "celsius" else str(inner.unit)
    return Row(kind, scale=str(prefix_power(inner.prefix)), **texts)


def with_multiplier(factors: list[Factor], multiplier: Fraction) -> list[Factor]:
    """Multiply a product of kinds by a number, in a row whose own multiplier is then exact.

    So a sixtieth of a reciprocal second is (60 second)^-1. Failing that, the number gets a
    dimensionless row.
    """
    for position, factor in enumerate(factors):
        if abs(factor.power) == 1 and isinstance(factor.unit, str) and not factor.multiplier:
            number = Number(exact_text(multiplier**factor.power.numerator))
            if "/" not in number.text:
                row = row_of_factor(factor, L3V1)._replace(multiplier=number.text)
                new = replace(factor_of_row(row, None, 0), meta=factor.meta)
                return [*factors[:position], new, *factors[position + 1 :]]
    if "/" not in (reciprocal := exact_text(1 / multiplier)) and "/" in exact_text(multiplier):
        return [*factors, factor_of_row(Row("dimensionless", "-1", "0", reciprocal), None, 0)]
    return [*factors, Factor("dimensionless", multiplier=Number.of(multiplier))]
