"""Gives each unit of a document a name, and a definition in SBML's kinds.

A *kind* is one of the units that SBML builds all others from. A definition cannot use another.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.schema import SID, Level
from mpfoconv.formats.sbml.units import EXTRA_KINDS, kinds_at, row_of_factor, with_multiplier
from mpfoconv.model import Expansion, Factor, Number, Unit, UnitDefinition
from mpfoconv.model.catalogue import RESPELLINGS, UNITS, expansion
from mpfoconv.model.names import identifier
from mpfoconv.model.number import exact_text
from mpfoconv.model.unit import DIMENSIONLESS, SI_BASES, reciprocal
from mpfoconv.syntax.mathml_out import UnwritableError
from mpfoconv.system.magnitudes import base_units, factor_of
from mpfoconv.system.scope import Scope
from mpfoconv.system.unit_forms import UnitExpander, name_for, warn_of_calendar
from mpfoconv.transforms.unit_table import UnitTable


class UnitNamer:
    """Collects in `table` the definitions of the units that it is asked to name."""

    def __init__(self, scope: Scope, level: Level, log: Log) -> None:
        self._level = level
        self._kinds = kinds_at(level)
        self._log = log
        self._top = scope
        # The result for each name in each scope, by the scope's identity. Most uses repeat one.
        self._known: dict[tuple[int, str], Unit | None] = {}
        self._scopes: dict[int, Scope] = {}
        # SBML reserves the names of the kinds that it once had, too.
        self.table = UnitTable[UnitDefinition]([*self._kinds, *RESPELLINGS, "celsius", "Celsius"])
        self.add_definitions(scope)

    def add_definitions(self, scope: Scope) -> None:
        """Define a scope's own units, so that they keep their names and their order."""
        if id(scope) not in self._scopes:
            self._scopes[id(scope)] = scope
            for name, definition in scope.definitions.items():
                self.named(Unit.named(name), scope, definition.line)

    def named(self, unit: Unit | None, scope: Scope, line: int = 0) -> Unit | None:
        """Return the name for what `unit` means in `scope`, or None if it states no unit."""
        if unit is None or not unit.factors:
            return None
        name = unit.name or ""
        if not name or id(scope) not in self._scopes:
            return self._looked_up(unit, scope, line)
        if (id(scope), name) not in self._known:
            self._known[id(scope), name] = self._looked_up(unit, scope, line)
        return self._known[id(scope), name]

    def _looked_up(self, unit: Unit, scope: Scope, line: int) -> Unit | None:
        name = unit.name or ""
        if (owner := scope.owner(name)) is None:
            return self._anonymous(unit, scope, line)
        source = owner.definitions[name]
        if self._is_kind(name, scope):
            return Unit.named(name)
        if type(source) is UnitDefinition and source.undefined:
            return None
        meta = source.meta if type(source) is UnitDefinition else None

        def define(chosen: str) -> UnitDefinition:
            is_ready = type(source) is UnitDefinition and self._is_ready(source.unit, owner)
            body = source.unit if is_ready and type(source) is UnitDefinition else None
            body = body or self._in_kinds(unit, owner, source.line)
            return UnitDefinition(chosen, Unit(body.factors), meta=meta, line=source.line)

        # Components often repeat one definition, which is then written once. A meaning is slow to
        # hash, so the document's own units go by their names alone.
        is_own = name in self._top and (
            owner is self._top or self._top.named(name) == owner.named(name)
        )
        key = name if is_own else (name, owner.named(name))
        wanted = name if SID.fullmatch(name) else identifier(name, "unit")
        return Unit.named(self.table.name(key, wanted, define))

    def conversion(self, have: Unit | None, want: Unit | None) -> Number | None:
        """Return the factor between two units of the table, or None if it is 1."""
        have, want = have or DIMENSIONLESS, want or DIMENSIONLESS
        scope = Scope(self.table.definitions.values())
        first, second = scope.expand(have).scale, scope.expand(want).scale
        if first.close_to(second):
            return None
        return Number(Number.of((first / second).value).text, self.quotient(want, have))

    def quotient(self, above: Unit | None, below: Unit | None) -> Unit:
        """Return the name for one unit of the table divided by another."""
        above, below = above or DIMENSIONLESS, below or DIMENSIONLESS
        factors = (
            *(() if above == DIMENSIONLESS else above.factors),
            *reciprocal([*below.factors]),
        )
        return self._anonymous(Unit(factors), Scope(self.table.definitions.values()), 0)

    def _anonymous(self, unit: Unit, scope: Scope, line: int) -> Unit:
        """Name a unit that the document does not define."""
        if unit.name in self._kinds:
            return Unit.named(str(unit.name))
        key = unit.factors, scope.expand(unit)
        if known := self.table.get(key):
            return Unit.named(known)
        body = self._in_kinds(unit, scope, line)
        if body.name:
            return body
        wanted = name_for(unit, scope)
        return Unit.named(self.table.name(key, wanted, lambda name: UnitDefinition(name, body)))

    def _is_kind(self, name: str, scope: Scope) -> bool:
        """Whether a name means in `scope` what it does in SBML."""
        if name not in self._kinds or name not in scope:
            return name in self._kinds
        own = Scope(EXTRA_KINDS.values()).named(name)
        return scope.named(name).close_to(own)

    def _is_ready(self, unit: Unit, scope: Scope) -> bool:
        """Whether a definition's factors can be written as they are."""
        with suppress(UnwritableError):
            rows = [row_of_factor(factor, self._level) for factor in unit.factors]
            is_plain = all(row.offset == "0" and self._is_kind(row.kind, scope) for row in rows)
            return bool(rows) and is_plain
        return False

    def _in_kinds(self, unit: Unit, scope: Scope, line: int) -> Unit:
        """Rewrite a unit in kinds, as close to how it was written as they allow."""
        factors = []
        for factor in UnitExpander(scope).as_product(unit).factors:
            exponent = factor.exponent and factor.exponent.as_decimal()
            bare = Factor(factor.unit, factor.prefix, exponent and Number(exponent.text))
            factors += self._rows_for(bare, scope, line)
        wanted = scope.expand(unit)
        remainder = wanted.scale / Scope().expand(Unit(tuple(factors))).scale
        if not Expansion(remainder).close_to(Expansion()):
            factors = with_multiplier(factors, remainder.value)
        return Unit(tuple(factors)) if factors else DIMENSIONLESS

    def _rows_for(self, factor: Factor, scope: Scope, line: int) -> list[Factor]:
        """Return the rows for one factor of a flat product. Their scale may still be off."""
        name = str(factor.unit)
        if type(factor.unit) is Unit:
            meaning = scope.expand(factor.unit)
        elif self._is_kind(name, scope):
            return [] if name == "dimensionless" else [factor]
        elif name in UNITS and name not in scope:
            warn_of_calendar(name, line, self._log)
            meaning = expansion(name)
        else:
            message = f"SBML has no base units of a model's own, so '{name}' becomes dimensionless"
            remedy = "the numbers are right, but SBML's tools cannot check that dimension"
            self._log.add("dimension-fallback", message, line, remedy, about="the unit")
            return []
        rows = [f for f in base_units(meaning).factors if f.unit in SI_BASES]
        if len(rows) == 1 and rows[0].power == 1 and "/" not in exact_text(meaning.scale.value):
            # A minute is (60 second), whatever its exponent.
            inner = Unit((replace(rows[0], multiplier=Number.of(meaning.scale.value)),))
            return (
                list(inner.factors) if factor.power == 1 else [Factor(inner, "", factor.exponent)]
            )
        return [_decimal(str(row.unit), row.power * factor.power) for row in rows]


def _decimal(name: str, power: Fraction) -> Factor:
    factor = factor_of(name, power)
    return replace(factor, exponent=factor.exponent and Number(factor.exponent.as_decimal().text))
