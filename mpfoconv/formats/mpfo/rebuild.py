"""Rebuilds a model from the loads and units whose `Id`s follow the rules of `convention`.

A load is MPFO's element for one named value, and an `Entry` here. A conventional id gives a load's
role, component and variable, as in "rate.C.x", or names a unit, as in "units.C.u". A function is a
`Template` whose `Slot`s are its arguments and parameters, with a `Binding` for each parameter's
value. A variable's source is the variable that a connection feeds it from. A private unit is a base
unit that OpenMath lacks, written as "mpfoconv_units.NAME". An expansion is a unit in SI base units.
"""

import re
from collections.abc import Container, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.convention import (
    CONSTANT,
    LOAD,
    NUMBER,
    UNIT,
    UNITS,
    UNNAMED,
    UNUSED,
    source_in,
)
from mpfoconv.model import (
    Binding,
    Document,
    Entry,
    Equation,
    Expansion,
    Expression,
    Factor,
    Function,
    Meta,
    Name,
    Number,
    Quantity,
    Ref,
    Template,
    Tolerance,
    Unit,
    UnitDefinition,
    Value,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import rewrite_sparsely, substitute
from mpfoconv.model.meta import NO_META
from mpfoconv.model.network import equation_for
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.syntax.strict_units import PRIVATE_UNITS
from mpfoconv.system.building import ComponentBuilder, connected_document
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.magnitudes import conversion_expression
from mpfoconv.system.references import Resolver, is_plain_numbers, units_in
from mpfoconv.system.scope import Scope

_PRIVATE = f"{PRIVATE_UNITS}."


class _FunctionLoad(NamedTuple):
    """A load that becomes an equation. Its `role` is "formula", "rate" or "relation"."""

    role: str
    name: str
    template: Template
    bindings: tuple[Binding, ...]
    line: int


def rebuilt(
    document: Document,
    log: Log,
    written: Mapping[str, Unit] | None = None,
    resolver: Resolver | None = None,
) -> Document:
    """Return the document with components in place of the conventional loads. Others stay values.

    The writer passes the unit that it has `written` under each id. Using those objects again makes
    the result quick to compare. Its equations also need no rewriting, as they were never XML. The
    reader passes the document's `resolver`, which would otherwise be made when it is needed.
    """
    entries = [item for item in document.items if type(item) is Entry]
    load_ids = {entry.name: found for entry in entries if (found := LOAD.fullmatch(entry.name))}
    units = _conventional_units(entries, load_ids)
    if not units and not load_ids:
        return document
    rebuilder = _Rebuilder(document, units, log, written)
    if resolver:
        rebuilder.resolver = resolver
    return rebuilder.rebuild(load_ids)


def _conventional_units(entries: list[Entry], load_ids: Container[str]) -> dict[str, Unit]:
    """Return the units that have a conventional id, by that id and in order."""
    found: dict[str, Unit] = {}
    for entry in entries:
        value = entry.value
        if type(value) is Quantity and type(value.unit) is Ref:
            continue
        in_model = entry.name in load_ids
        units: list[Value | None]
        # A model's loads have their units in known fields, so they need not be searched.
        if in_model and type(value) is Function and type(template := value.template) is Template:
            units = [template.unit]
            for slot in template.arguments + template.parameters:
                if type(slot.unit) is Unit:
                    units.append(slot.unit)
        elif type(value) is Quantity and type(value.magnitude) is Number and not value.tolerance:
            units = [value.unit]
        else:
            units = [*units_in(value)]
        for unit in units:
            if type(unit) is not Unit or not unit.meta or not (identity := unit.meta.id):
                continue
            if UNIT.fullmatch(identity) or (identity.startswith(UNNAMED) and in_model):
                found.setdefault(identity, unit)
    return found


class _Rebuilder:
    """Declares the variables of all components first, since equations refer across them."""

    def __init__(
        self,
        document: Document,
        units: dict[str, Unit],
        log: Log,
        written: Mapping[str, Unit] | None,
    ) -> None:
        self._document = document
        self._log = log
        self._from_xml = written is None
        self._definitions = {key: unit for key, unit in units.items() if key.startswith(UNITS)}
        # The model refers to a unit with the id "units.u" by the name u, and spells out any other.
        self._units: dict[str, Unit] = {}
        for key, unit in units.items():
            made = Unit.named(key.rpartition(".")[2]) if key in self._definitions else _bare(unit)
            self._units[key] = written[key] if written and written.get(key) == made else made
        self._items: list[Item | ComponentBuilder] = []
        self._builders: dict[str, ComponentBuilder] = {}
        self._functions: dict[str, list[_FunctionLoad]] = {}
        self._sources: dict[VariableRef, VariableRef] = {}
        self._conversions: dict[object, tuple[tuple[Expansion, Expansion] | None, object]] = {}
        self._scope = Scope()

    @cached_property
    def resolver(self) -> Resolver:
        return Resolver(self._document)

    def rebuild(self, load_ids: Mapping[str, re.Match[str]]) -> Document:
        """Sort the loads into components, define units, then build equations and connections.

        `load_ids` has the parts of each load's id that follows the convention.
        """
        for item in self._document.items:
            if type(item) is not Entry:
                self._items.append(item)
            elif item.name in load_ids and self._add_load(item, *load_ids[item.name].groups()):
                continue
            elif not self._only_carries_unit(item):
                self._items.append(replace(item, value=transformed(item.value, self._inlined)))
        units = self._define_units()
        self._scope = Scope(units)
        for name, builder in self._builders.items():
            scope = Scope(builder.units, self._scope) if builder.units else self._scope
            for load in self._functions[name]:
                builder.equations.append(self._to_equation(builder, scope, load))
        return connected_document(self._document, [*units, *self._items], self._sources)

    def _builder_for(self, name: str, line: int) -> ComponentBuilder:
        """Return the builder of a component, which takes its position from its first mention."""
        if name not in self._builders:
            self._builders[name], self._functions[name] = ComponentBuilder(name, line), []
            self._items.append(self._builders[name])
        return self._builders[name]

    def _define_units(self) -> list[UnitDefinition]:
        """Give the components their own units, and return those of the whole document.

        A unit that is just the private symbol of its own name is a base unit.
        """
        shared: list[UnitDefinition] = []
        for identity, unit in self._definitions.items():
            component, _, name = identity.removeprefix(UNITS).rpartition(".")
            if unit.name == _PRIVATE + name:
                definition = UnitDefinition(name, UNSTATED, base=True, line=unit.line)
            else:
                definition = UnitDefinition(name, _bare(unit), line=unit.line)
            units = self._builder_for(component, unit.line).units if component else shared
            units.append(definition)
        return shared

    def _only_carries_unit(self, entry: Entry) -> bool:
        """Return whether this is a load "unused.u", the quantity 1 that only defines the unit u."""
        unit = self._definitions.get(UNITS + entry.name.removeprefix(UNUSED))
        return unit is not None and entry.value == Quantity(Number("1"), unit)

    def _add_load(self, entry: Entry, role: str, component: str, name: str) -> bool:
        """Add a load to its component, and return whether it has the shape that its role asks for.

        A quantity declares a variable with that value. A function, unless it is an input, is queued
        to become an equation; unless it is a relation, it also declares its variable if that is
        new.
        """
        value, line = entry.value, entry.line
        if not _has_shape(value, role):
            message = f"the load '{entry.name}' is not what its id says, and stays a value"
            self._log.add("unexpected-content", message, line, "give it another id")
            return False
        variables = (self._builders.get(component) or self._builder_for(component, line)).variables
        variable = None
        if type(value) is Quantity and type(value.magnitude) is Number:
            variable = Variable(name, self._model_unit(value.unit), value.magnitude.with_unit(None))
            if value.tolerance:
                tolerance = self.resolver.resolved(value.tolerance)
                variable.tolerance = tolerance if type(tolerance) is Tolerance else None
        elif type(value) is Function and type(template := value.template) is Template:
            if role != "input":
                load = _FunctionLoad(role, name, template, value.values, line)
                self._functions[component].append(load)
            if role == "rate" and name not in variables:
                variable = Variable(name, self._state_unit(template, name))
            elif role != "relation" and name not in variables:
                variable = Variable(name, self._model_unit(template.unit))
        if variable is not None:
            variable.meta = _documentation(entry) if entry.meta or value.meta else None
            variable.line, variables[name] = line, variable
        return True

    def _model_unit(self, unit: Value | None) -> Unit:
        """Return the model's unit for a load's unit, or for a reference to one."""
        identity = unit.target if type(unit) is Ref else unit and unit.about.id
        if identity in self._units:
            return self._units[identity]
        found: Value | None = self.resolver.resolved(unit) if type(unit) is Ref else unit
        return _bare(found) if type(found) is Unit else DIMENSIONLESS

    def _state_unit(self, template: Template, name: str) -> Unit:
        """Return the unit of a state without a start: that of its argument, or rate times time."""
        state = next((slot for slot in template.arguments if slot.symbol == name), None)
        if state is not None:
            return self._model_unit(state.unit)
        rate, time = self._model_unit(template.unit), self._model_unit(template.arguments[0].unit)
        return Unit(rate.factors + time.factors)

    def _with_model_unit(self, node: Expression) -> Expression:
        """Give a number in an equation the model's unit, in place of the one spelt out in MPFO.

        The unit's name is used only if the spelt-out factors still match its definition.
        """
        if type(node) is not Number or node.unit is None or node.unit.name in self._scope:
            return node
        identity = node.unit.about.id or ""
        defined = self._definitions.get(identity)
        same = defined is not None and defined.factors == node.unit.factors
        unit = self._units[identity] if same else _bare(node.unit)
        return Number(node.text, unit, node.form, node.meta, node.origin)

    def _inlined(self, node: ModelNode) -> ModelNode:
        """Return a value that stays outside the model, made independent of the conventional ids.

        Rebuilding removes those ids. So a unit that has one, or refers to one, becomes the model's
        unit, a reference to a constant's number becomes that number, and private units get their
        model names.
        """
        if type(node) is Number:
            return self._with_model_unit(node) if node.unit and node.unit.meta else node
        identity = node.target if type(node) is Ref else node.meta and node.meta.id
        if identity in self._units:
            return replace(self._units[identity])
        if type(node) is Ref and CONSTANT.match(node.target):
            return replace(self.resolver.resolved(node), meta=None)
        if type(node) is Unit:
            private = any(name.startswith(_PRIVATE) for name in node.names())
            return replace(_bare(node), meta=node.meta) if private else node
        return node if is_plain_numbers(node) else map_children(node, self._inlined)

    def _to_equation(
        self, builder: ComponentBuilder, scope: Scope, load: _FunctionLoad
    ) -> Equation:
        """Turn a function load into `x = body`, `dx/dt = body`, or for a relation the body itself.

        Each slot is replaced by what it stands for, and the result is converted from the function's
        unit into that of x or dx/dt.
        """
        role, name, template, _, line = load
        body = template.body
        if self._from_xml and self.resolver.has_shares:
            body = self.resolver.resolved(body)
        if self._from_xml or builder.units:
            body = rewrite_sparsely(body, self._with_model_unit)
        if values := self._resolve_slots(builder, scope, load):
            body = substitute(body, values)
        if role != "relation":
            over = template.arguments[0].symbol if role == "rate" else ""
            unit, wanted = self._model_unit(template.unit), builder.variables[name].unit
            if over or unit is not wanted:
                time = builder.variables[over].unit if over in builder.variables else None
                body = self._converted(body, scope, unit, wanted, time)
            body = equation_for(name, body, over)
        equation = Equation(body)
        equation.line = line
        return equation

    def _converted(
        self, body: Expression, scope: Scope, unit: Unit, wanted: Unit, over: Unit | None = None
    ) -> Expression:
        """Convert `body` from `unit` into `wanted` / `over`. Many rates share all three."""
        key = scope, id(unit), id(wanted), id(over)
        if key not in self._conversions:
            have = scope.expand(unit)
            want = scope.expand(wanted) / scope.expand(over) if over else scope.expand(wanted)
            # Holding the units keeps Python from giving their `id()` to other objects.
            self._conversions[key] = (
                (have, want) if _differ(have, want) else None,
                (unit, wanted, over),
            )
        conversion = self._conversions[key][0]
        return conversion_expression(body, *conversion) if conversion else body

    def _resolve_slots(
        self, builder: ComponentBuilder, scope: Scope, load: _FunctionLoad
    ) -> dict[str, Expression]:
        """Return what replaces each slot's name in the equation, unless the name can stay.

        The target of a parameter's value, or else the slot's id, may link to a variable, as
        "number.C.x" and "….from.C.x" do. A parameter that links to no known variable becomes its
        number. A link within the component gives that variable's name. Any other link declares a
        variable here if there is none, and connects it if its source is known. The variable is
        converted into the slot's unit.
        """
        _, _, template, bindings, line = load
        bound = {binding.symbol: binding.value for binding in bindings} if bindings else {}
        values: dict[str, Expression] = {}
        variables, own_number = builder.variables, f"{NUMBER}{builder.name}."
        for slot in template.arguments + template.parameters:
            name = symbol = slot.symbol
            known_unit = self._units.get(slot.unit.target) if type(slot.unit) is Ref else None
            unit = known_unit or self._model_unit(slot.unit)
            given, variable = bound.get(name), variables.get(name)
            link = given.target if type(given) is Ref else slot.meta and slot.meta.id
            # Most slots are the component's own variables, in the units that those are declared in.
            is_declared = variable is not None and variable.unit is unit and not slot.meta
            if is_declared and (given is None or link == own_number + name):
                continue
            component, source = origin = source_in(link or "")
            known = component in self._builders and source in self._builders[component].variables
            if given is not None and not known:
                number = self.resolver.resolved(given)
                if type(number) is Number:
                    values[symbol] = number.with_unit(None if unit == DIMENSIONLESS else unit)
                    continue
            if known and component == builder.name and source != name:
                name, variable = source, variables[source]
            elif component and variable is None:
                variable = variables[name] = Variable(name, unit)
                variable.line = line
                if known:
                    self._sources[builder.name, name] = origin
            if variable is not None and (variable.unit is not unit or name != symbol):
                value = self._converted(Name(name), scope, variable.unit, unit)
                if value != Name(symbol):
                    values[symbol] = value
        return values


def _has_shape(value: Value, role: str) -> bool:
    """Return whether a load's value is what the convention has for its role."""
    if role == "value":
        return type(value) is Quantity and type(value.magnitude) is Number and bool(value.unit)
    if type(value) is not Function or type(template := value.template) is not Template:
        return False
    return bool(template.unit and (role != "rate" or template.arguments))


def _bare(unit: Unit) -> Unit:
    """Return the unit without its id or MathML, and with private units renamed."""
    return Unit(tuple(map(_bare_factor, unit.factors)), spelling=unit.spelling)


def _bare_factor(factor: Factor) -> Factor:
    """Apply `_bare` to one factor: "mpfoconv_units.cell" becomes "cell".

    Only a name from a dictionary has a dot, so most factors are returned without a copy.
    """
    unit = factor.unit
    if isinstance(unit, Unit):
        return replace(factor, unit=_bare(unit))
    return replace(factor, unit=unit.removeprefix(_PRIVATE)) if "." in unit else factor


def _differ(have: Expansion, want: Expansion) -> bool:
    """Return whether a number needs converting between two units, and can be converted."""
    return have.dimensions == want.dimensions and not have.close_to(want)


def _documentation(entry: Entry) -> Meta | None:
    """Return a variable's label, description and TeX, from its value or else from its load."""
    value, load = entry.value.meta or NO_META, entry.about
    description = value.description if value.description is not None else load.description
    meta = Meta(label=value.label, description=description, tex=value.tex or load.tex)
    return None if meta == NO_META else meta
