"""Writes units with their usual symbols.

A `Unit` is a product of `Factor`s, each a unit with an optional prefix, exponent, multiplier and
offset. A `Scope` holds the units that a document or component defines, and the catalogue holds the
built-in ones. An `Expansion` is a unit reduced to a scale, an offset and powers of base units; it
is coherent if it has scale 1 and no offset.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet.numbers import exact_factor_text, number_text
from mpfoconv.formats.datasheet.view import UnitText
from mpfoconv.model import (
    Factor,
    Number,
    Scale,
    ScaledUnit,
    Unit,
    UnitDefinition,
    catalogue,
)
from mpfoconv.model.catalogue import PREFIX_OF_POWER, UNITS, prefix_power
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.unit_text import UNICODE, format_unit, parse_unit
from mpfoconv.system.magnitudes import factor_of
from mpfoconv.system.scope import NamedUnit, Scope
from mpfoconv.system.unit_forms import definition_of

# A unit defined as a product of more factors than this is shown by its name.
_MAX_FACTORS = 6
_NON_SI_NAMES = ("minute", "hour", "day", "celsius", "fahrenheit", "litre")
_SI_NAMES_BY_SYMBOL = {
    unit.symbols[0]: unit.name
    for unit in UNITS.values()
    if unit.dictionary.startswith("SI_") and unit.symbols
}
_RATIO_SIGNS = {Scale(Fraction(1, 100)): "%", Scale(Fraction(1, 10**6)): "ppm"}
_STARTS_WITH_NUMBER = re.compile(r"[-+−.(≈\s]*\d")
_NON_SI_BY_EXPANSION = {catalogue.expansion(name): name for name in _NON_SI_NAMES}


class UnitSymbols:
    """Writes `microA_per_cm2` as µA/cm², and remembers in `used` which units it was asked for."""

    def __init__(self) -> None:
        self.used: dict[tuple[Scope, Unit], UnitText | None] = {}
        self._factors_by_name: dict[tuple[Scope, str], list[Factor]] = {}

    def text(self, unit: Unit, scope: Scope) -> UnitText | None:
        """The unit's symbol, or None for a pure number."""
        if (scope, unit) not in self.used:
            # This refuses a cycle, which the substitution below would follow for ever.
            scope.expand(unit)
            self.used[scope, unit] = _as_typed(unit, scope) or self._by_factors(unit, scope)
        return self.used[scope, unit]

    def _by_factors(self, unit: Unit, scope: Scope) -> UnitText | None:
        factors = self._factors(unit, scope)
        if factors and set(Unit(tuple(factors)).names()) == {"dimensionless"}:
            # A ratio such as 1/100 is one number, unless it has an offset.
            ratio = scope.expand(unit)
            if not ratio.offset and ratio != UNITY:
                return UnitText(_RATIO_SIGNS.get(ratio.scale) or exact_factor_text(ratio.scale))
        return symbol_of_product(factors)

    def text_after_number(self, unit: Unit, scope: Scope) -> UnitText | None:
        """The symbol to follow a number: 1/min is min⁻¹ there, and 100 km is × 100 km."""
        symbol = self.text(unit, scope)
        if symbol and symbol.text.startswith("1/") and not _as_typed(unit, scope):
            return with_negative_powers(self._factors(unit, scope)) or _as_multiple(symbol)
        return symbol and _as_multiple(symbol)

    def _factors(self, unit: Unit, scope: Scope) -> list[Factor]:
        """Replace each of the document's own names by its definition, if that is a product."""
        factors = []
        for factor in unit.factors:
            if isinstance(factor.unit, str):
                inner = self._factors_of_name(factor.unit, scope)
            else:
                inner = self._factors(factor.unit, scope)
            factors += _substitute(factor, inner)
        return factors

    def _factors_of_name(self, name: str, scope: Scope) -> list[Factor]:
        """The factors to show for a name: those of its definition, or the name if it has none."""
        owner = scope.owner(name)  # This is the scope that defines the name.
        if owner is None:
            return [] if name == "dimensionless" else [Factor(name)]
        if (owner, name) not in self._factors_by_name:
            # A definition that uses its own name, as in `hour: hour`, finds this placeholder.
            self._factors_by_name[owner, name] = [Factor(name)]
            definition = owner.definitions[name]
            self._factors_by_name[owner, name] = self._factors_of_definition(definition, owner)
        return self._factors_by_name[owner, name]

    def _factors_of_definition(self, definition: NamedUnit, scope: Scope) -> list[Factor]:
        """Choose how to show a defined unit.

        A short product of prefixed units is shown as that product. Failing that, a unit that equals
        a familiar one or its inverse is shown as that (60 s as min), and any other by its name.
        """
        name, product = definition.name, as_product(definition, scope)
        expansion = scope.named(name)
        if not product.is_base:
            factors = self._factors(product.unit, scope)
            plain = not any(f.multiplier or f.offset or isinstance(f.unit, Unit) for f in factors)
            if plain and len(factors) <= _MAX_FACTORS:
                return factors
        if known := _NON_SI_BY_EXPANSION.get(expansion):
            return [Factor(known)]
        if known := _NON_SI_BY_EXPANSION.get(expansion**-1):
            return [factor_of(known, -1)]
        if (spelt := _spelt_by(name)) and Scope(()).expand(spelt) == expansion:
            return list(spelt.factors)
        # If a document redefines a name such as "day" or "C", a star tells it from the usual one.
        usual = name if name in UNITS else _SI_NAMES_BY_SYMBOL.get(name)
        differs = usual and not catalogue.expansion(usual).close_to(expansion)
        return [Factor(f"{name}*" if differs else name)]


def _spelt_by(name: str) -> Unit | None:
    """The product of built-in units that a name such as "kohm_cm" spells, if it has several."""
    text = re.sub(r"(?:^|_)per_", "/", name).replace("_", "*")
    with suppress(ConversionError):
        factors = parse_unit(text).factors if text != name else ()
        if factors and not any(f.multiplier or isinstance(f.unit, Unit) for f in factors):
            return Unit(factors)
    return None


def as_product(definition: NamedUnit, scope: Scope) -> UnitDefinition:
    """Restate a `ScaledUnit`, which is a dimension with a scale, as a product of factors."""
    return definition_of(definition, scope) if isinstance(definition, ScaledUnit) else definition


def _substitute(factor: Factor, inner: list[Factor]) -> list[Factor]:
    """Put `inner` for the unit of `factor`, turning a power of ten into a prefix if possible.

    For example, milli of [volt] gives [mV], and 1000 times [metre] gives [km]. If no prefix fits or
    there is an offset, `factor` keeps its prefix, multiplier and offset around `inner`.
    """
    is_plain = not any(each.multiplier or each.offset for each in inner)
    if is_plain and not (factor.prefix or factor.exponent or factor.multiplier or factor.offset):
        return [_to_power(each, 1) if each.exponent else each for each in inner]
    power = factor.power
    multiplier = factor.multiplier if factor.multiplier and factor.multiplier.exact != 1 else None
    offset = factor.offset if factor.offset and factor.offset.exact else None
    tens = prefix_power(factor.prefix) * power
    if is_plain:
        factors = [_to_power(each, power) for each in inner]
        extra = Scale(multiplier.exact).power_of_ten if multiplier else 0
        moved = None if offset or extra is None else _with_prefix(factors, tens + extra)
        if moved is not None:
            return moved
    is_one_name = len(inner) == 1 and inner[0] == Factor(inner[0].unit)
    unit = inner[0].unit if is_one_name else Unit(tuple(inner)) if inner else "dimensionless"
    is_bare = not (factor.prefix or multiplier or offset) and power == 1
    return inner if is_bare else [Factor(unit, factor.prefix, factor.exponent, multiplier, offset)]


def _to_power(factor: Factor, power: Fraction | int) -> Factor:
    exponent = factor_of("", factor.power * power if factor.exponent else power).exponent
    return Factor(factor.unit, factor.prefix, exponent, factor.multiplier, factor.offset)


def _with_prefix(factors: list[Factor], tens: Fraction) -> list[Factor] | None:
    """Fold 10**`tens` into the prefix of one factor, or return None if none can take it."""
    if not tens:
        return factors
    for index, factor in enumerate(factors):
        name, own_tens = factor.unit, prefix_power(factor.prefix)
        if name == "kilogram":
            name, own_tens = "gram", own_tens + 3
        if factor.power and isinstance(name, str) and name in UNITS and UNITS[name].takes_prefix:
            total = own_tens + tens / factor.power
            if total == 0 or total in PREFIX_OF_POWER:
                moved = Factor(name, PREFIX_OF_POWER.get(int(total), ""), factor.exponent)
                return [*factors[:index], moved, *factors[index + 1 :]]
    return None


def _merged(factors: Sequence[Factor]) -> list[Factor]:
    """Square a repeated factor, and drop one that has the power 0."""
    merged: list[Factor] = []
    for factor in factors:
        last = merged[-1] if merged else None
        if last and last == factor and factor.power in (1, -1) and not factor.multiplier:
            merged[-1] = _to_power(factor, Fraction(2))
        elif factor.power or factor.multiplier:
            merged.append(factor)
    return merged


def as_quotient(factors: Sequence[Factor]) -> Unit:
    """Arrange factors around one slash, as in J/(mol·K).

    A factor with a multiplier stays above the slash, where the multiplier is not inverted.
    """
    merged = _merged(factors)
    above = [factor for factor in merged if factor.power >= 0 or factor.multiplier]
    below = [factor for factor in merged if factor.power < 0 and not factor.multiplier]
    if len(below) > 1:
        divisor = Unit(tuple(_to_power(factor, Fraction(-1)) for factor in below))
        below = [Factor(divisor, exponent=Number("-1"))]
    return Unit((*above, *below))


def symbol_of_product(factors: Sequence[Factor]) -> UnitText | None:
    """The symbol of a product with any offsets, or None for a pure number."""
    return _symbol_of(*factors)


@lru_cache(maxsize=1024)
def _symbol_of(*factors: Factor) -> UnitText | None:
    text = format_unit(as_quotient(factors), (), UNICODE).replace("calendar_", "")
    # In print, the 1 of a bare multiplier would run into it: "100 1" would read as 1001.
    text = re.sub(r"(?<=\d) 1(?![\d.⁰¹²³⁴⁵⁶⁷⁸⁹⁻^])", "", text)
    text += "".join(offset_notes(Unit(tuple(factors))))
    return None if text == "1" else UnitText(text)


def offset_notes(unit: Unit) -> Iterator[str]:
    for factor in unit.factors:
        if factor.offset and factor.offset.exact:
            yield f", offset {number_text(factor.offset)}"


def _as_typed(unit: Unit, scope: Scope) -> UnitText | None:
    """The unit as its author wrote it, where that says more than its factors: rpm, or (m/s²)²/Hz.

    A label counts as typed if it is a unit's text that means the same.
    """
    if unit.about.label and not unit.spelling:
        with suppress(ConversionError):
            labelled = parse_unit(unit.about.label, scope)
            if labelled.spelling and scope.expand(labelled) == scope.expand(unit):
                unit = labelled
    has_own_names = any(name in scope for name in unit.names())
    is_grouped = any(isinstance(f.unit, Unit) and abs(f.power) != 1 for f in unit.factors)
    if not (unit.spelling or (is_grouped and not has_own_names)):
        return None
    text = format_unit(unit, scope, UNICODE)
    return None if text == "1" else UnitText(text)


def with_negative_powers(factors: Sequence[Factor]) -> UnitText | None:
    """Write a reciprocal as in mV⁻¹·ms⁻¹, or return None if it is not one of plain names."""
    merged = _merged(factors)
    bases = [format_unit(Unit((replace(f, exponent=None),)), (), UNICODE) for f in merged]
    is_plain = all(f.power < 0 and not f.offset for f in merged)
    if not merged or not is_plain or any(map(_STARTS_WITH_NUMBER.match, bases)):
        return None
    powers = (UNICODE.power(str(factor.exponent)) for factor in merged)
    return UnitText("·".join(map(str.__add__, bases, powers)))


def _as_multiple(symbol: UnitText) -> UnitText:
    """Put a times sign before a symbol that starts with a number."""
    return UnitText(f"× {symbol.text}") if _STARTS_WITH_NUMBER.match(symbol.text) else symbol
