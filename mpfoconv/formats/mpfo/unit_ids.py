"""Gives a document's units their MPFO ids, so that each is defined once and then referred to.

A unit that the model names gets the id "units.u", or "units.C.u" if only the component C knows it;
any other gets "unnamed.u". A `Scope` has the unit names of the document or of one component. MPFO
spells a unit out in OpenMath's symbols, which the catalogue lists. A name with a dot is
"dictionary.symbol", and the private dictionary holds the base units that OpenMath lacks.
"""

from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.assembly import model_unit
from mpfoconv.formats.mpfo.convention import UNITS, UNNAMED, UNUSED
from mpfoconv.formats.mpfo.target import is_celsius
from mpfoconv.model import (
    Component,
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
from mpfoconv.model.tree import ModelNode, map_children
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.strict_units import OWN_SCALES, PRIVATE_UNITS
from mpfoconv.syntax.unit_text import typed_text, with_label_as_text
from mpfoconv.system.references import is_plain_numbers
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import UnitExpander, name_for
from mpfoconv.transforms.unit_table import UnitTable


class UnitIds:
    """Tracks which units have been written, so its methods are called in the output's order.

    `definitions` has the unit, with its id, for each name that the whole document defines.
    `model_units` has the model's unit for each id that is in the output so far, and `new_units` the
    units, by id, that each component is the first to use.
    """

    def __init__(self, system: System, log: Log) -> None:
        document, scope = system.document, system.scope
        # Expanding every unit is slow, and is needed only to find those with an offset.
        self._offsets = system.may_have_offsets
        self._scope = scope
        self.definitions: dict[str, Unit] = {}
        self._log = log
        # This is the line of the value or component in hand, for messages.
        self._line = 0
        self._own_scales: set[str] = set()
        self._expanders: dict[Scope, UnitExpander] = {}
        self._local: dict[Scope, dict[str, Unit]] = {}
        self.model_units: dict[str, Unit] = {}
        self.new_units: dict[str, dict[str, Unit]] = {}
        self._component = ""
        # Holding each unit that is used keeps Python from giving its `id()` to another object.
        self._used: dict[tuple[int, Scope], tuple[Unit, Unit]] = {}
        self._unnamed_units = UnitTable[Unit]()
        self._quotients: dict[tuple[str | Unit, str | Unit], Unit] = {}
        self._define(document.all(UnitDefinition), scope, UNITS, self.definitions)

    def rate_unit(self, unit: Unit, over: Unit) -> Unit:
        """The unit `unit` / `over`. Equal quotients are one object, which `in_model` caches."""
        key = unit.name or unit, over.name or over
        if key not in self._quotients:
            self._quotients[key] = Unit((Factor(key[0]), Factor(key[1], exponent=Number("-1"))))
        return self._quotients[key]

    def enter(self, component: Component, scope: Scope) -> None:
        """Start on a component, and define its own units."""
        self._line, self._component = component.line, component.name
        self.new_units[component.name] = {}
        if scope is not self._scope:
            local = self._local[scope] = {}
            self._define(component.units, scope, f"{UNITS}{component.name}.", local)

    def _define(
        self, units: list[UnitDefinition], scope: Scope, prefix: str, table: dict[str, Unit]
    ) -> None:
        """Put each unit into `table` under its name, spelt out and with the id `prefix` + name.

        A unit with an offset, other than Celsius, is reported and left out. The first definition of
        a name wins. A base unit, or one that is defined by its own name, is spelt out from that
        name.
        """
        for definition in units:
            name, unit = definition.name, definition.unit
            if self._offsets and scope.named(name).offset and not is_celsius(scope.named(name)):
                message = f"MPFO has no form for the offset of '{name}', so its values are in SI"
                self._log.add("converted-unit", message, definition.line)
            elif name not in table:
                if definition.is_base and not definition.undefined:
                    dictionary = f"the dictionary '{PRIVATE_UNITS}'"
                    message = f"the base unit '{name}' is a symbol in {dictionary}"
                    self._log.add("private-symbol", message, definition.line)
                if definition.is_base or name in unit.names():
                    unit = Unit.named(name)
                table[name] = self._spell_out(unit, scope)
                table[name].meta = Meta(prefix + name)

    def _spell_out(self, unit: Unit, scope: Scope) -> Unit:
        """Return the unit in terms of OpenMath's symbols and private base units alone.

        Fahrenheit keeps its own symbol, since a product of factors would lose its offset.
        """
        if self._offsets and scope.expand(unit) == catalogue.expansion("fahrenheit"):
            return Unit.named("fahrenheit")
        if scope not in self._expanders:
            self._expanders[scope] = UnitExpander(scope)
        factors = self._expanders[scope].as_product(unit).factors
        return Unit(tuple([_with_dictionary(factor, scope) for factor in factors]))

    def _look_up(self, name: str | None, scope: Scope) -> Unit | None:
        """Return the unit, with its id, that `name` has in `scope`, or None if it has none."""
        if scope is not self._scope and name in scope.definitions:
            return self._local[scope].get(name)
        return self.definitions.get(name or "")

    def in_model(self, unit: Unit, scope: Scope) -> Unit:
        """Note that the component in hand uses a unit, and return it as a reader will find it."""
        key = id(unit), scope
        if used := self._used.get(key):
            return used[1]
        defined = self._look_up(unit.name, scope) or self._unnamed(unit, scope)
        identity = str(defined.about.id)
        if identity not in self.model_units:
            self.new_units[self._component][identity] = defined
            found = model_unit(identity, defined)
            # The document's own object is quick to compare. In a component's scope it may stand
            # for another unit, and each id needs an object of its own.
            self.model_units[identity] = unit if scope is self._scope and unit == found else found
        self._used[key] = unit, self.model_units[identity]
        return self.model_units[identity]

    def _shared(self, defined: Unit) -> Value:
        """Return a named unit in full on its first use, and a reference to that afterwards."""
        identity = str(defined.about.id)
        if identity in self.model_units:
            return Ref("Unit", identity)
        self.model_units[identity] = model_unit(identity, defined)
        return defined

    def _unnamed(self, unit: Unit, scope: Scope) -> Unit:
        """Return the unit with an id "unnamed.…", which all that are spelt alike share."""
        table, factors = self._unnamed_units, self._spell_out(unit, scope).factors
        wanted = UNNAMED + name_for(unit, scope)
        spelt = _with_label(Unit(factors, spelling=unit.spelling))
        self._report_own_scales(unit, scope)
        identity = table.name(spelt, wanted, lambda name: replace(spelt, meta=Meta(name)))
        return table.definitions[identity]

    def _report_own_scales(self, unit: Unit, scope: Scope) -> None:
        """Warn, once for each, of the units that convert to nothing, which OpenMath lacks."""
        for name in unit.names():
            if name not in self._own_scales and name not in scope and catalogue.is_own_scale(name):
                self._own_scales.add(name)
                message = f"'{name}' converts to no SI unit, so it is a symbol in '{OWN_SCALES}'"
                self._log.add("private-symbol", message, unit.line or self._line)

    def _value_unit(self, unit: Unit) -> Value:
        """Return the unit to write in a value that is not part of a component.

        A unit that the document names is written once, unless it has metadata of its own to
        keep. Any other is written in place, and spelt out if MPFO cannot hold it as it stands.
        """
        defined = self._look_up(unit.name, self._scope)
        if defined is not None:
            return replace(defined, meta=unit.meta) if unit.meta else self._shared(defined)
        self._report_own_scales(unit, self._scope)
        if _is_writable(unit, self._scope):
            return _with_label(unit)
        return replace(self._spell_out(unit, self._scope), meta=unit.meta)

    def in_equation(self, unit: Unit | None, scope: Scope) -> Unit | None:
        """Return the unit to write for a number in an equation, or None if it needs none.

        A name that the whole document defines stays, and the XML writer looks it up in
        `definitions`. A component's own unit is replaced by its definition here.
        """
        # MathML has no place for a label.
        unit = replace(unit, spelling="") if unit and unit.spelling else unit
        if unit is None or not unit.factors or unit == DIMENSIONLESS:
            return None
        defined = self._look_up(unit.name, scope)
        if defined is not None:
            return unit if defined is self.definitions.get(str(unit.name)) else defined
        return unit if _is_writable(unit, scope) else self._spell_out(unit, scope)

    def in_value(self, node: ModelNode) -> ModelNode:
        """Return a value with each of its units as MPFO can write it.

        A number of the form "unit" stands for a unit that the source's MathML has alone, and stays
        as it is.
        """
        self._line = getattr(node, "line", 0) or self._line
        if type(node) is Unit:
            return self._value_unit(node)
        if type(node) is Number:
            unit = node.unit and self.in_equation(node.unit, self._scope)
            return node if unit is node.unit or node.form == "unit" else node.with_unit(unit)
        return node if is_plain_numbers(node) else map_children(node, self.in_value)

    def unused(self) -> list[Entry]:
        """Return a load "unused.u", the quantity 1, for each named unit not yet written."""
        return [
            Entry(UNUSED + identity.removeprefix(UNITS), Quantity(Number("1"), unit), name)
            for table in (self.definitions, *self._local.values())
            for name, unit in table.items()
            if (identity := str(unit.about.id)) not in self.model_units
        ]


def _with_label(unit: Unit) -> Unit:
    """Return the unit as a reader will find it, where its typed text travels as its `Label`."""
    is_lost = unit.spelling and (unit.about.label is not None or not typed_text(unit))
    return replace(unit, spelling="") if is_lost else with_label_as_text(unit)


def _is_writable(unit: Unit, scope: Scope) -> bool:
    """Return whether a unit can be written as it stands, and reads back the same."""
    return bool(unit.factors) and all(_is_writable_factor(factor, scope) for factor in unit.factors)


def _is_writable_factor(factor: Factor, scope: Scope) -> bool:
    """Return whether a factor is only a named prefix, numbers and a symbol that OpenMath has.

    A name that the scope redefines would read back as another unit, and "meter" as "metre".
    """
    if factor.offset or factor.meta or (factor.prefix and factor.prefix not in catalogue.PREFIXES):
        return False
    if isinstance(factor.unit, Unit):
        return _is_writable(factor.unit, scope)
    known = factor.unit in catalogue.UNITS and factor.unit not in catalogue.RESPELLINGS
    is_symbol = known or "." in factor.unit or catalogue.is_own_scale(factor.unit)
    return factor.unit not in scope and is_symbol


def _with_dictionary(factor: Factor, scope: Scope) -> Factor:
    """The factor, with its name put in the private dictionary if OpenMath does not have it."""
    name = str(factor.unit)
    if name in catalogue.UNITS and name not in scope:
        return factor
    owner = scope.owner(name)
    definition = owner and owner.definitions[name]
    is_base = isinstance(definition, UnitDefinition) and definition.is_base
    if is_base or not (name in catalogue.UNITS or "." in name or catalogue.is_own_scale(name)):
        return replace(factor, unit=f"{PRIVATE_UNITS}.{name}")
    return factor
