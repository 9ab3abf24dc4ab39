"""A document's units as MPFO writes them: defined where first used, and referred to afterwards."""

from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.convention import UNITS, UNNAMED, UNUSED
from mpfoconv.formats.mpfo.target import is_celsius
from mpfoconv.model import (
    Component,
    Document,
    Entry,
    Factor,
    Meta,
    Number,
    Quantity,
    Ref,
    Unit,
    UnitDefinition,
    Value,
    catalogue,
)
from mpfoconv.model.tree import map_children
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.strict_units import PRIVATE_UNITS
from mpfoconv.system.references import is_plain_numbers
from mpfoconv.system.scope import Scope
from mpfoconv.system.unit_forms import UnitFlattener, name_for
from mpfoconv.transforms.offsets import may_have_offsets
from mpfoconv.transforms.unit_table import UnitTable


class UnitIds:
    """`definitions` has the unit, with its id, for each of the document's own names."""

    def __init__(self, document: Document, scope: Scope, log: Log) -> None:
        # If no unit has an offset, the meaning of none need be worked out.
        self._offsets = may_have_offsets(document)
        self.scope = scope
        self.definitions: dict[str, Unit] = {}
        self._log = log
        self._flatteners: dict[Scope, UnitFlattener] = {}
        self._local: dict[Scope, dict[str, Unit]] = {}
        self._written: set[str] = set()
        self._used: dict[tuple[int, Scope], tuple[Unit, Ref]] = {}
        self._anonymous = UnitTable[Unit]()
        self._quotients: dict[tuple[Factor, ...], Unit] = {}
        self._define(document.all(UnitDefinition), scope, UNITS, self.definitions)

    def rate_unit(self, unit: Unit, over: Unit) -> Unit:
        """The same object for the same quotient, which `use` then works out once."""
        quotient = Factor(unit.name or unit), Factor(over.name or over, exponent=Number("-1"))
        return self._quotients.setdefault(quotient, Unit(quotient))

    def enter(self, component: Component, scope: Scope) -> None:
        if scope is not self.scope:
            local = self._local[scope] = {}
            self._define(component.units, scope, f"{UNITS}{component.name}.", local)

    def _define(
        self, units: list[UnitDefinition], scope: Scope, prefix: str, table: dict[str, Unit]
    ) -> None:
        for definition in units:
            name = definition.name
            if self._offsets and scope.named(name).offset and not is_celsius(scope.named(name)):
                message = f"MPFO has no form for the offset of '{name}', so its values are in SI"
                self._log.add("converted-unit", message, definition.line)
            elif name not in table:
                if definition.is_base and not definition.undefined:
                    message = (
                        f"the base unit '{name}' is a symbol in the dictionary '{PRIVATE_UNITS}'"
                    )
                    self._log.add("private-symbol", message, definition.line)
                unit = (
                    Unit.named(name)
                    if definition.is_base or name in definition.unit.names()
                    else definition.unit
                )
                table[name] = Unit(self.flat(unit, scope).factors, meta=Meta(id=prefix + name))

    def flat(self, unit: Unit, scope: Scope) -> Unit:
        """The unit over OpenMath's symbols and private base units alone."""
        if self._offsets and scope.expand(unit) == catalogue.expansion("fahrenheit"):
            return Unit.named("fahrenheit")
        if scope not in self._flatteners:
            self._flatteners[scope] = UnitFlattener(scope)
        factors = self._flatteners[scope].flat(unit).factors
        return Unit(tuple(_private(factor, scope) for factor in factors))

    def defined(self, name: str | None, scope: Scope) -> Unit | None:
        if scope is not self.scope and name in scope.definitions:
            return self._local[scope].get(name)
        return self.definitions.get(name or "")

    def use(self, unit: Unit, scope: Scope) -> Value:
        """What stands for a model's unit at the next place in the output."""
        key = id(unit), scope
        if key in self._used:
            return self._used[key][1]
        defined = self.defined(unit.name, scope) or self._unnamed(
            self.flat(unit, scope), unit, scope
        )
        identity = str(defined.about.id)
        # Holding the unit keeps its id from being given to another.
        self._used[key] = unit, Ref("Unit", identity)
        if identity in self._written:
            return self._used[key][1]
        self._written.add(identity)
        return defined

    def _unnamed(self, flat: Unit, unit: Unit, scope: Scope) -> Unit:
        table, wanted = self._anonymous, UNNAMED + name_for(unit, scope)
        identity = table.name(
            flat.factors, wanted, lambda name: Unit(flat.factors, meta=Meta(name))
        )
        return table.definitions[identity]

    def _in_place(self, unit: Unit) -> Value:
        """A value's unit keeps its own markup, and only a name of the document's is shared."""
        defined = self.defined(unit.name, self.scope)
        if defined is not None:
            return replace(defined, meta=unit.meta) if unit.meta else self.use(unit, self.scope)
        return (
            unit
            if is_native(unit, self.scope)
            else replace(self.flat(unit, self.scope), meta=unit.meta)
        )

    def in_equation(self, unit: Unit | None, scope: Scope) -> Unit | None:
        """A number's unit. The document's own names stay, and the writer spells them out."""
        if unit is None or not unit.factors or unit == DIMENSIONLESS:
            return None
        defined = self.defined(unit.name, scope)
        if defined is not None:
            return unit if defined is self.definitions.get(str(unit.name)) else defined
        return unit if is_native(unit, scope) else self.flat(unit, scope)

    def in_value(self, node: Any) -> Any:
        """A value with each of its units as MPFO can write it."""
        if type(node) is Unit:
            return self._in_place(node)
        if type(node) is Number:
            unit = node.unit and self.in_equation(node.unit, self.scope)
            return node if unit is node.unit or node.form == "unit" else node.with_unit(unit)
        return node if is_plain_numbers(node) else map_children(node, self.in_value)

    def unused(self) -> list[Entry]:
        """A load for each unit that has not been written."""
        return [
            Entry(UNUSED + identity.removeprefix(UNITS), Quantity(Number("1"), unit), name)
            for table in (self.definitions, *self._local.values())
            for name, unit in table.items()
            if (identity := str(unit.about.id)) not in self._written
        ]


def is_native(unit: Unit, scope: Scope) -> bool:
    """Whether a unit can be written as it stands, and reads back the same."""
    return bool(unit.factors) and all(_is_native(factor, scope) for factor in unit.factors)


def _is_native(factor: Factor, scope: Scope) -> bool:
    if factor.offset or factor.meta or (factor.prefix and factor.prefix not in catalogue.PREFIXES):
        return False
    if isinstance(factor.unit, Unit):
        return is_native(factor.unit, scope)
    known = factor.unit in catalogue.UNITS and factor.unit not in catalogue.RESPELLINGS
    return factor.unit not in scope and (known or "." in factor.unit)


def _private(factor: Factor, scope: Scope) -> Factor:
    name = str(factor.unit)
    owner = scope.owner(name)
    definition = owner and owner.definitions[name]
    is_base = isinstance(definition, UnitDefinition) and definition.is_base
    if is_base or (name not in catalogue.UNITS and "." not in name):
        return replace(factor, unit=f"{PRIVATE_UNITS}.{name}")
    return factor
