"""This module defines the dimensions and unit symbols that a LEMS file needs.

A unit's *meaning*, an `Expansion`, is its scale, offset and dimensions. A LEMS unit is always one
*symbol*, so a product such as mV/ms needs a symbol of its own, `mV_per_ms`. A `ScaledUnit` is a
LEMS <Unit>, and a `UnitDefinition` is a named product from another format. The *catalogue*,
`UNITS`, has the built-in units.
"""

import re
from collections.abc import Hashable
from functools import partial

from mpfoconv.diagnostics import Log
from mpfoconv.model import Dimension, Expansion, Number, ScaledUnit, Unit, UnitDefinition
from mpfoconv.model.catalogue import UNITS, known_dimensions
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.number import Origin
from mpfoconv.model.unit import DIMENSIONLESS, SI_BASES, UNITY, Dimensions
from mpfoconv.syntax.unit_text import format_unit, parse_unit
from mpfoconv.system.magnitudes import base_units, unit_of
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import name_for, warn_of_calendar
from mpfoconv.transforms.unit_table import UnitTable

# Most numbers are spelt like this, and can stay.
_USUAL = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")
# The sign, whole part without leading zeros, point, fraction, "e" and exponent of a number.
_SPELLING = re.compile(r"([-+]?)0*([0-9]*)(\.?)([0-9]*)(?:([eE])\+?(.*))?")


def lems_number(number: Number, unit: Unit | None = None) -> Number:
    """Respell a finite number as the schema and both interpreters need: `+.5e+3` as `0.5e3`.

    The result has the `unit`.
    """
    decimal = number.as_decimal()
    text = _spelling(decimal.text)
    if text == number.text and unit is number.unit and not number.form and not number.meta:
        return number
    return Number(text, unit, origin=Origin(decimal))


def _spelling(decimal: str) -> str:
    if _USUAL.fullmatch(decimal):
        return decimal
    parts = _SPELLING.fullmatch(decimal)
    assert parts is not None
    sign, whole, _, fraction, letter, exponent = parts.groups("")
    return f"{sign.strip('+')}{whole or 0}{'.' * bool(fraction)}{fraction}{letter}{exponent}"


def _expressible(meaning: Expansion) -> Expansion:
    """The same scale in a dimension that LEMS has, which is whole powers of SI base units.

    Other base units are dropped, and a fractional exponent makes the unit dimensionless. If nothing
    changes, the result is the very same object.
    """
    dimensions = tuple(pair for pair in meaning.dimensions if pair[0] in SI_BASES)
    if any(exponent.denominator != 1 for _, exponent in dimensions):
        dimensions = ()
    if dimensions == meaning.dimensions:
        return meaning
    return Expansion(meaning.scale, dimensions, meaning.offset)


class LemsUnits:
    """Defines dimensions and unit symbols on demand, besides those that are `existing`.

    `scope` has the new ones, and resolves symbols as LEMS will. `spelt` has the text of the product
    that a symbol stands for, where the source gave that product no name.
    """

    def __init__(self, existing: Scope, system: System, log: Log) -> None:
        self.table = UnitTable[ScaledUnit](existing)
        self.spelt: dict[str, str] = {}
        self.scope = Scope(outer=existing)
        self._log = log
        self._dimension_names = Names(["none", *existing.dimensions])
        self._dimension_of: dict[Dimensions, str] = {
            existing.dimension(name).dimensions: name for name in reversed(existing.dimensions)
        }
        # A meaning is much quicker to look up than the fractions of its dimensions are.
        self._dimension_by_meaning: dict[Expansion, str] = {}
        self._by_meaning: dict[Expansion, Unit] = {}
        # Many variables and numbers share one unit object. Keeping it here keeps its `id` unique.
        self._symbols: dict[tuple[Scope, int], tuple[Unit, Unit | None]] = {}
        self._unnamed: dict[tuple[Scope, Unit], Unit] = {}
        for scope in dict.fromkeys([system.scope, *(c.scope for c in system.components.values())]):
            for name, definition in scope.definitions.items():
                if type(definition) is UnitDefinition:
                    self._add((scope, name), identifier(name), scope.named(name), definition.line)

    def dimension(self, meaning: Expansion) -> str:
        """The name of a unit's dimension, which is defined if it is new."""
        dimensions = meaning.dimensions
        if not dimensions:
            return "none"
        if name := self._dimension_by_meaning.get(meaning):
            return name
        if dimensions not in self._dimension_of:
            known = known_dimensions().get(dimensions)
            wanted = known.name if known else name_for(base_units(meaning))
            name = self._dimension_names.claim(wanted)
            exponents = tuple((base, Number(str(exponent))) for base, exponent in dimensions)
            self._dimension_of[dimensions] = name
            self.scope.dimensions[name] = Dimension(name, exponents)
        name = self._dimension_by_meaning[meaning] = self._dimension_of[dimensions]
        return name

    def symbol(self, unit: Unit | None, scope: Scope, line: int = 0) -> Unit | None:
        """Return the LEMS unit for one of the document's units, or None for a bare number.

        A unit that is LEMS already keeps its symbol, one that the document defines has had a symbol
        since `__init__`, and any other gets one on first use.
        """
        if unit is None:
            return None
        known = self._symbols.get((scope, id(unit)))
        if known is None:
            known = self._symbols[scope, id(unit)] = unit, self._find_symbol(unit, scope, line)
        return known[1]

    def _find_symbol(self, unit: Unit, scope: Scope, line: int) -> Unit | None:
        if not unit.factors or unit.factors == DIMENSIONLESS.factors:
            return None
        owner = None if unit.name is None else scope.owner(unit.name)
        is_lems_unit = owner and isinstance(owner.definitions[str(unit.name)], ScaledUnit)
        # Even a unit that is LEMS already may have a dimension that nothing defines.
        if is_lems_unit and _expressible(meaning := scope.expand(unit)) is meaning:
            return Unit.named(str(unit.name))
        if defined := self.table.get((owner, unit.name)):
            return Unit.named(defined)
        key = scope, Unit(unit.factors, spelling=unit.spelling)
        if key not in self._unnamed:
            self._unnamed[key] = self._symbol_for(key[1], scope, line)
        return self._unnamed[key]

    def _symbol_for(self, unit: Unit, scope: Scope, line: int) -> Unit:
        """The symbol for a unit that the document does not define: a product or a built-in.

        An existing symbol of the same name and meaning is reused. A product of catalogue units is
        recorded in `spelt` if its text is simple and parses back to the same unit.
        """
        names = unit.names()
        for name in names:
            warn_of_calendar(name, line, self._log)
        known = None if unit.spelling else UNITS.get(unit.name or "")
        wanted = known.symbols[0] if known and known.symbols else name_for(unit, scope)
        meaning = scope.expand(unit)
        if wanted in self.scope and self.scope.named(wanted).close_to(_expressible(meaning)):
            return Unit.named(wanted)
        symbol = self._add((scope, unit), wanted, meaning, line)
        if all(name in UNITS and name not in scope for name in names):
            text = format_unit(unit)
            if "(" not in text and parse_unit(text) == unit:
                self.spelt[str(symbol.name)] = text
        return symbol

    def for_meaning(self, meaning: Expansion, wanted: str = "") -> Unit | None:
        """Return any symbol with this meaning, or else a new one. A bare number has none."""
        if meaning == UNITY:
            return None
        known = self._by_meaning.get(meaning)
        return known or self._add(meaning, wanted or name_for(unit_of(meaning)), meaning, 0)

    def _add(self, key: Hashable, wanted: str, original: Expansion, line: int) -> Unit:
        """Define a symbol, and report it if LEMS has no dimension for the `original` meaning."""
        meaning = _expressible(original)
        if meaning is not original:
            message = (
                f"LEMS has no dimension for '{wanted}', which gets '{self.dimension(meaning)}'"
            )
            self._log.add("dimension-fallback", message, line, about="the unit")
        unit = Unit.named(self.table.name(key, wanted, partial(self._add_definition, meaning)))
        self._by_meaning.setdefault(meaning, unit)
        return unit

    def _add_definition(self, meaning: Expansion, symbol: str) -> ScaledUnit:
        """Add a <Unit> to `scope`, with a `power` if its scale is a power of ten."""
        power, scale = meaning.scale.power_of_ten, meaning.scale.value
        definition = self.scope.definitions[symbol] = ScaledUnit(
            symbol,
            self.dimension(meaning),
            Number(str(power)) if power else None,
            Number.of(scale) if power is None else None,
            Number.of(meaning.offset / scale) if meaning.offset else None,
        )
        return definition
