"""Writes units with their usual symbols, and builds the tables of units and dimensions.

A `Unit` is a product of `Factor`s, each a unit with an optional prefix, exponent, multiplier and
offset. A `Scope` holds the units that a document or component defines, and the catalogue holds the
built-in ones. An `Expansion` is a unit reduced to a scale, an offset and powers of base units; it
is coherent if it has scale 1 and no offset.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from mpfoconv.formats.datasheet.numbers import NO_BREAK, factor_text, number_text
from mpfoconv.formats.datasheet.view import Phrase, Table, UnitText, phrase, text_tables
from mpfoconv.model import (
    Dimension,
    Document,
    Expansion,
    Factor,
    Number,
    Scale,
    ScaledUnit,
    Unit,
    UnitDefinition,
    catalogue,
)
from mpfoconv.model.catalogue import PREFIX_OF_POWER, UNITS, prefix_power
from mpfoconv.syntax.unit_text import UNICODE, format_unit
from mpfoconv.system.magnitudes import base_units, factor_of, unit_of
from mpfoconv.system.scope import NamedUnit, Scope
from mpfoconv.system.unit_forms import definition_of

# A unit defined as a product of more factors than this is shown by its name.
_MAX_FACTORS = 6
_NON_SI_NAMES = ("minute", "hour", "day", "celsius", "fahrenheit", "litre")


def _spelt_out(factor: Factor, _: Collection[str]) -> str:
    """A factor's prefix and unit in words, such as "millivolt"."""
    return PREFIX_OF_POWER.get(prefix_power(factor.prefix), "") + str(factor.unit)


# This style of `format_unit` writes names in place of symbols.
_WORDS = UNICODE._replace(name=_spelt_out)
_NON_SI_BY_EXPANSION = {catalogue.expansion(name): name for name in _NON_SI_NAMES}


class UnitSymbols:
    """Writes `microA_per_cm2` as µA/cm², and remembers which units it was asked for."""

    def __init__(self) -> None:
        self._used: dict[tuple[Scope, Unit], UnitText | None] = {}
        self._factors_by_name: dict[tuple[Scope, str], list[Factor]] = {}

    def text(self, unit: Unit, scope: Scope) -> UnitText | None:
        """The unit's symbol, or None for a pure number."""
        if (scope, unit) not in self._used:
            # This refuses a cycle, which the substitution below would follow for ever.
            scope.expand(unit)
            self._used[scope, unit] = _symbol(self._factors(unit, scope))
        return self._used[scope, unit]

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
        name, product = definition.name, _as_product(definition, scope)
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
        # If a document redefines a name such as "day", a star keeps it from the catalogue's symbol.
        differs = name in UNITS and not catalogue.expansion(name).close_to(expansion)
        return [Factor(f"{name}*" if differs else name)]

    def unit_tables(self, document: Document, root: Scope) -> list[Table]:
        """The document's own units, then the others in use that are not coherent SI units."""
        own = [item for item in document.items if isinstance(item, NamedUnit)]
        used = [(scope, unit) for scope, unit in self._used if unit.factors]
        names = {name for _, unit in used for name in unit.names()} | {item.name for item in own}
        rows = [self._row(d, root) for name, d in root.definitions.items() if name in names]
        for component in document.components:
            scope = root.inside(component)
            rows += [self._row(d, scope, f" (in {component.name})") for d in component.units]
        for scope, unit in used:
            expansion, symbol = scope.expand(unit), self._used[scope, unit]
            if symbol and unit.name not in scope and expansion != expansion.coherent:
                rows.append(("", symbol, "", "", _definition_text(unit), _si_equivalent(expansion)))
        headings = ("Name", "Symbol", "Description", "Dimension", "Definition", "SI equivalent")
        return text_tables(headings, list(dict.fromkeys(rows)))

    def _row(self, definition: NamedUnit, scope: Scope, where: str = "") -> tuple[Phrase, ...]:
        """Build the row of a defined unit. `where` follows its name, to tell the component."""
        name, product = definition.name, _as_product(definition, scope)
        symbol = self.text(Unit.named(name), scope) or "1"
        label = name + where, symbol, definition.about.description or ""
        if product.is_base:
            return *label, "", "undefined" if product.undefined else "base unit", ""
        dimension = definition.dimension if isinstance(definition, ScaledUnit) else ""
        equivalent = _si_equivalent(scope.named(name))
        return *label, dimension, _definition_text(product.unit), equivalent


def _as_product(definition: NamedUnit, scope: Scope) -> UnitDefinition:
    """Restate a `ScaledUnit`, which is a dimension with a scale, as a product of factors."""
    return definition_of(definition, scope) if isinstance(definition, ScaledUnit) else definition


def _substitute(factor: Factor, inner: list[Factor]) -> list[Factor]:
    """Put `inner` for the unit of `factor`, turning a power of ten into a prefix if possible.

    For example, milli of [volt] gives [mV], and 1000 times [metre] gives [km]. If no prefix fits or
    there is an offset, `factor` keeps its prefix, multiplier and offset around `inner`.
    """
    power = factor.power
    multiplier = factor.multiplier if factor.multiplier and factor.multiplier.exact != 1 else None
    offset = factor.offset if factor.offset and factor.offset.exact else None
    tens = prefix_power(factor.prefix) * power
    if not any(each.multiplier or each.offset for each in inner):
        factors = [_to_power(each, power) for each in inner]
        extra = Scale(multiplier.exact).power_of_ten if multiplier else 0
        moved = None if offset or extra is None else _with_prefix(factors, tens + extra)
        if moved is not None:
            return moved
    is_one_name = len(inner) == 1 and inner[0] == Factor(inner[0].unit)
    unit = inner[0].unit if is_one_name else Unit(tuple(inner)) if inner else "dimensionless"
    is_bare = not (factor.prefix or multiplier or offset) and power == 1
    return inner if is_bare else [Factor(unit, factor.prefix, factor.exponent, multiplier, offset)]


def _to_power(factor: Factor, power: Fraction) -> Factor:
    return replace(factor, exponent=factor_of("", factor.power * power).exponent)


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


def _as_quotient(factors: Sequence[Factor]) -> Unit:
    """Arrange factors around one slash, as in J/(mol·K), and square a repeated factor.

    A factor with a multiplier stays above the slash, where the multiplier is not inverted.
    """
    merged: list[Factor] = []
    for factor in factors:
        last = merged[-1] if merged else None
        if last and last == factor and factor.power in (1, -1) and not factor.multiplier:
            merged[-1] = _to_power(factor, Fraction(2))
        elif factor.power or factor.multiplier:
            merged.append(factor)
    above = [factor for factor in merged if factor.power >= 0 or factor.multiplier]
    below = [factor for factor in merged if factor.power < 0 and not factor.multiplier]
    if len(below) > 1:
        divisor = Unit(tuple(_to_power(factor, Fraction(-1)) for factor in below))
        below = [Factor(divisor, exponent=Number("-1"))]
    return Unit((*above, *below))


def _symbol(factors: Sequence[Factor]) -> UnitText | None:
    """The symbol of a product with any offsets, or None for a pure number."""
    text = format_unit(_as_quotient(factors), (), UNICODE)
    text += "".join(_offset_notes(Unit(tuple(factors))))
    return None if text == "1" else UnitText(text)


def _offset_notes(unit: Unit) -> Iterator[str]:
    for factor in unit.factors:
        if factor.offset and factor.offset.exact:
            yield f", offset {number_text(factor.offset)}"


def _definition_text(unit: Unit) -> str:
    return format_unit(_as_quotient(unit.factors), (), _WORDS) + "".join(_offset_notes(unit))


def _si_equivalent(expansion: Expansion) -> Phrase:
    """The unit's size in SI, and where its zero lies if it has an offset.

    A reciprocal is written "1000/s" and not "1000 1/s".
    """
    symbol = _symbol(unit_of(expansion.coherent).factors)
    unit = (NO_BREAK, symbol) if symbol else ()
    if symbol and symbol.text.startswith("1/"):
        unit = ("", UnitText(symbol.text[1:]))
    zero = phrase(", zero at ", factor_text(expansion.offset), unit) if expansion.offset else ()
    return phrase(factor_text(expansion.scale.value), unit, zero)


def dimension_tables(document: Document, scope: Scope) -> list[Table]:
    """Tabulate the dimensions that the document itself defines."""
    rows = []
    for item in document.items:
        if type(item) is Dimension:
            expansion = scope.dimension(item.name)
            bases = _symbol(base_units(expansion).factors) or "1"
            unit = _symbol(unit_of(expansion).factors) or "1"
            rows.append([item.name, item.about.description or "", bases, unit])
    return text_tables(("Name", "Description", "Base units", "SI unit"), rows)
