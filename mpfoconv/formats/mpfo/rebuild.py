"""A model rebuilt from the loads and units whose `Id`s follow the convention."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import Log
from mpfoconv.formats.mpfo.convention import LOAD, NUMBER, SOURCE, UNIT, UNITS, UNNAMED, UNUSED
from mpfoconv.model import (
    Document,
    Entry,
    Equation,
    Expansion,
    Expression,
    Function,
    Meta,
    Name,
    Number,
    Quantity,
    Ref,
    Slot,
    Template,
    Tolerance,
    Unit,
    UnitDefinition,
    Value,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import rewrite, substitute
from mpfoconv.model.meta import NO_META
from mpfoconv.model.network import defining
from mpfoconv.model.tree import map_children
from mpfoconv.model.unit import DIMENSIONLESS, UNSTATED
from mpfoconv.syntax.strict_units import PRIVATE_UNITS
from mpfoconv.system.building import ComponentBuilder, built
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.magnitudes import converted
from mpfoconv.system.references import Resolver, is_plain_numbers, units_in
from mpfoconv.system.scope import Scope


def rebuilt(document: Document, log: Log, from_xml: bool = True) -> Document:
    """Components in place of the conventional loads. Any other load stays a value.

    Unless `from_xml`, the numbers in equations still have their units by name.
    """
    entries = [item for item in document.items if type(item) is Entry]
    definitions = _definitions(entries)
    if not definitions and not any(LOAD.fullmatch(entry.name) for entry in entries):
        return document
    return _Rebuilder(document, definitions, log, from_xml).document()


def _definitions(entries: list[Entry]) -> dict[str, Unit]:
    """The units with a conventional id, in order."""
    found: dict[str, Unit] = {}
    for entry in entries:
        value = entry.value
        template = value.template if type(value) is Function else None
        units: Iterable[Value | None]
        in_model = LOAD.fullmatch(entry.name)
        if type(template) is Template and in_model:
            # Most loads are these, and their equations define no unit.
            units = template.unit, *[s.unit for s in (*template.arguments, *template.parameters)]
        else:
            units = (
                [value.unit]
                if type(value) is Quantity and type(value.unit) is Ref
                else units_in(value)
            )
        for unit in units:
            if type(unit) is not Unit or not unit.meta or not (identity := unit.meta.id):
                continue
            if UNIT.fullmatch(identity) or (identity.startswith(UNNAMED) and in_model):
                found.setdefault(identity, unit)
    return found


class _Rebuilder:
    def __init__(
        self, document: Document, definitions: dict[str, Unit], log: Log, from_xml: bool
    ) -> None:
        self._document = document
        self._definitions = {
            key: unit for key, unit in definitions.items() if key.startswith(UNITS)
        }
        self._log = log
        self._from_xml = from_xml
        self._drafts: dict[str, ComponentBuilder] = {}
        # The component, role, name and load of each function, in order.
        self._functions: list[tuple[ComponentBuilder, str, str, Entry]] = []
        self._sources: dict[VariableRef, VariableRef] = {}
        self._named = {
            key: Unit.named(key.rpartition(".")[2])
            if key in self._definitions
            else self._anonymous(unit)
            for key, unit in definitions.items()
        }
        self._known_meanings: dict[object, tuple[Expansion, Expansion]] = {}
        self._resolver: Resolver | None = None
        self._scope = Scope()

    def document(self) -> Document:
        items: list[Item | ComponentBuilder] = []
        for item in self._document.items:
            if type(item) is not Entry:
                items.append(item)
            elif load := self._load(item):
                role, component, name = load
                if component not in self._drafts:
                    items.append(
                        self._drafts.setdefault(component, ComponentBuilder(component, item.line))
                    )
                self._own_variable(self._drafts[component], role, name, item)
            elif not self._carries_unit(item):
                items.append(replace(item, value=self._value(item.value)))
        units = self._unit_definitions(items)
        self._scope = Scope(units)
        scopes = {n: Scope(d.units, self._scope) for n, d in self._drafts.items() if d.units}
        order = {name: position for position, name in enumerate(self._drafts)}
        for draft, role, name, entry in sorted(self._functions, key=lambda f: order[f[0].name]):
            self._equation(draft, scopes.get(draft.name, self._scope), role, name, entry)
        return built(self._document, [*units, *items], self._sources)

    def _unit_definitions(self, items: list[Any]) -> list[UnitDefinition]:
        shared: list[UnitDefinition] = []
        for identity, unit in self._definitions.items():
            component, _, name = identity.removeprefix(UNITS).rpartition(".")
            if unit.name == f"{PRIVATE_UNITS}.{name}":
                definition = UnitDefinition(name, UNSTATED, True, line=unit.line)
            else:
                definition = UnitDefinition(name, self._anonymous(unit), line=unit.line)
            if component and component not in self._drafts:
                items.append(
                    self._drafts.setdefault(component, ComponentBuilder(component, unit.line))
                )
            (self._drafts[component].units if component else shared).append(definition)
        return shared

    def _anonymous(self, unit: Unit) -> Unit:
        """Without its markup, and with base units by the names that they are defined under."""
        return Unit(
            tuple(
                replace(
                    f,
                    unit=self._anonymous(f.unit)
                    if isinstance(f.unit, Unit)
                    else f.unit.removeprefix(f"{PRIVATE_UNITS}."),
                )
                if not isinstance(f.unit, str) or "." in f.unit
                else f
                for f in unit.factors
            )
        )

    def _carries_unit(self, entry: Entry) -> bool:
        identity = UNITS + entry.name.removeprefix(UNUSED)
        return identity in self._definitions and entry.value == Quantity(
            Number("1"), self._definitions[identity]
        )

    def _resolved(self, node: Any) -> Any:
        self._resolver = self._resolver or Resolver(self._document)
        return self._resolver.resolved(node)

    def _load(self, entry: Entry) -> tuple[str, ...] | None:
        """(role, component, name) of a load that has the id and the shape of the convention."""
        match = LOAD.fullmatch(entry.name)
        if match is None:
            return None
        value, role = entry.value, match[1]
        if role == "value":
            fits = type(value) is Quantity and type(value.magnitude) is Number and bool(value.unit)
        else:
            template = value.template if type(value) is Function else None
            fits = type(template) is Template and bool(template.unit)
            fits = fits and (role != "rate" or bool(template.arguments))  # type: ignore[union-attr]
        if not fits:
            message = f"the load '{entry.name}' is not what its id says, and stays a value"
            self._log.add("unexpected-content", message, entry.line, "give it another id")
        return match.groups() if fits else None

    def _unit(self, unit: Any) -> Unit:
        identity = unit.target if type(unit) is Ref else unit and unit.meta and unit.meta.id
        if identity in self._named:
            return self._named[identity]
        unit = self._resolved(unit) if type(unit) is Ref else unit
        return self._anonymous(unit) if type(unit) is Unit else DIMENSIONLESS

    def _in_equation(self, node: Expression) -> Expression:
        if type(node) is not Number or node.unit is None or node.unit.name in self._scope:
            return node
        defined = self._definitions.get(node.unit.about.id or "")
        same = defined is not None and defined.factors == node.unit.factors
        unit = self._named[str(node.unit.about.id)] if same else self._anonymous(node.unit)
        return replace(node, unit=unit)

    def _value(self, node: Any) -> Any:
        """A value outside the model, with the convention's units and numbers written in."""
        if type(node) is Number:
            return self._in_equation(node) if node.unit and node.unit.meta else node
        identity = node.target if type(node) is Ref else node.meta and node.meta.id
        if identity in self._named:
            return replace(self._named[identity])
        if type(node) is Ref and SOURCE.match(node.target):
            return replace(self._resolved(node), meta=None)
        if type(node) is Unit:
            private = any(name.startswith(f"{PRIVATE_UNITS}.") for name in node.names())
            return replace(self._anonymous(node), meta=node.meta) if private else node
        return node if is_plain_numbers(node) else map_children(node, self._value)

    def _own_variable(self, draft: ComponentBuilder, role: str, name: str, entry: Entry) -> None:
        value: Any = entry.value
        if role not in ("value", "input"):
            self._functions.append((draft, role, name, entry))
        if role == "relation" or (role != "value" and name in draft.variables):
            return
        unit = value.unit if role == "value" else value.template.unit
        variable = Variable(name, self._unit(unit), meta=_described(entry), line=entry.line)
        if role == "value":
            variable.value = value.magnitude.with_unit(None)
            tolerance = value.tolerance and self._resolved(value.tolerance)
            variable.tolerance = tolerance if type(tolerance) is Tolerance else None
        elif role == "rate":
            # A state without a start shows its unit only where it is an argument.
            variable.unit = self._state_unit(value.template, name)
        draft.variables[name] = variable

    def _state_unit(self, template: Template, name: str) -> Unit:
        own = next((slot for slot in template.arguments if slot.symbol == name), None)
        if own is not None:
            return self._unit(own.unit)
        return Unit(
            self._unit(template.unit).factors + self._unit(template.arguments[0].unit).factors
        )

    def _equation(
        self, draft: ComponentBuilder, scope: Scope, role: str, name: str, entry: Entry
    ) -> None:
        function: Any = entry.value
        template: Template = function.template
        body = template.body
        if self._from_xml:
            body = self._resolved(body)
        if self._from_xml or draft.units:
            body = rewrite(body, self._in_equation)
        given = {binding.symbol: binding.value for binding in function.values}
        values = {
            slot.symbol: value
            for slot in (*template.arguments, *template.parameters)
            if (value := self._slot(draft, scope, slot, given.get(slot.symbol), entry.line))
        }
        body = substitute(body, values) if values else body
        if role != "relation":
            over = template.arguments[0].symbol if role == "rate" else ""
            unit, wanted = self._unit(template.unit), draft.variables[name].unit
            if over or unit is not wanted:
                time = draft.variables.get(over)
                body = _converted(
                    body, *self._meanings(scope, unit, wanted, time.unit if time else None)
                )
            body = defining(name, body, over)
        draft.equations.append(Equation(body, line=entry.line))

    def _meanings(
        self, scope: Scope, unit: Unit, wanted: Unit, over: Unit | None
    ) -> tuple[Expansion, Expansion]:
        """Of a function's unit, and of the unit that its variable or that variable's rate has."""
        key = scope, unit, wanted, over
        if key not in self._known_meanings:
            meaning = scope.expand(wanted)
            self._known_meanings[key] = (
                scope.expand(unit),
                meaning / scope.expand(over) if over else meaning,
            )
        return self._known_meanings[key]

    def _slot(
        self, draft: ComponentBuilder, scope: Scope, slot: Slot, given: Any, line: int
    ) -> Expression | None:
        """Declare the variable behind a slot; give what replaces its name, if anything does."""
        name, unit = slot.symbol, self._unit(slot.unit)
        link = given.target if type(given) is Ref else slot.meta and slot.meta.id
        variable = draft.variables.get(name)
        if (
            variable is not None
            and variable.unit is unit
            and (given is None or link == f"{NUMBER}{draft.name}.{name}")
            and not slot.meta
        ):
            return None
        found = SOURCE.search(link) if link else None
        source = (found[1], found[2]) if found else None
        known = (
            source is not None
            and source[0] in self._drafts
            and source[1] in self._drafts[source[0]].variables
        )
        if given is not None and not known:
            number = self._resolved(given)
            if type(number) is Number:
                return number.with_unit(None if unit == DIMENSIONLESS else unit)
        if source and known and source[0] == draft.name and source[1] != name:
            name = source[1]
        elif source and name not in draft.variables:
            draft.variables[name] = Variable(name, unit, line=line)
            if known:
                self._sources[draft.name, name] = source
        variable = draft.variables.get(name)
        if variable is None or (variable.unit is unit and name == slot.symbol):
            return None
        value = _converted(Name(name), scope.expand(variable.unit), scope.expand(unit))
        return None if value == Name(slot.symbol) else value


def _converted(number: Expression, have: Expansion, want: Expansion) -> Expression:
    differs = have.dimensions == want.dimensions and not have.close_to(want)
    return converted(number, have, want) if differs else number


def _described(entry: Entry) -> Meta | None:
    if entry.meta is None and entry.value.meta is None:
        return None
    own, load = entry.value.meta or NO_META, entry.about
    description = own.description if own.description is not None else load.description
    meta = Meta(label=own.label, description=description, tex=own.tex or load.tex)
    return None if meta == NO_META else meta
