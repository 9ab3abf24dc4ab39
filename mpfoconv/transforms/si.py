"""A whole document in coherent SI units: what `--units si` does."""

import re
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Component,
    ComponentType,
    Document,
    Foreign,
    Instance,
    Member,
    Number,
    ScaledUnit,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import rewrite, unwrapped, walk
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.tree import map_children
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.conversion import in_si
from mpfoconv.system.lowering import lower
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.references import definitions_in, unit_names_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.unit_forms import name_for
from mpfoconv.transforms.si_equations import components_in_si
from mpfoconv.transforms.si_values import values_in_si
from mpfoconv.transforms.solving import report_mixed_connections

_USERS = (Member, ComponentType, Instance)
_VARIABLE = re.compile(r"<(?:\w+:)?ci\b")


def in_si_units(document: Document, log: Log) -> Document:
    """Definitions that this leaves unused are removed. Included files stay as they are."""
    system = lower(document, log, keep_values=True, keep_types=True)
    for event in (event for resolved in system.components.values() for event in resolved.events):
        remedy = "convert without --units, or remove the reset"
        raise ConversionError(
            "inexpressible", "a reset cannot be converted to SI", event.line, remedy
        )
    _warn_of_markup(document, log)
    report_mixed_connections(system, log)
    result = components_in_si(system)
    result = _instances_in_si(values_in_si(result, log))
    before, after = _units_in_use(document), _units_in_use(result)
    return _without_units(result, before - after)


def _warn_of_markup(document: Document, log: Log) -> None:
    """A variable inside MathML that is kept as text cannot be given its old number."""
    for equation in (e for component in document.components for e in component.equations):
        for node in walk(rewrite(equation.expression, unwrapped)):
            if type(node) is Foreign and _VARIABLE.search(node.text):
                message = "this equation holds markup whose variables are not converted to SI"
                log.add("inexpressible", message, equation.line, "convert those by hand")


def _units_in_use(document: Document) -> set[str]:
    """The names that values and equations need, directly or through definitions."""
    used = unit_names_in(document)
    parts: dict[str, list[str]] = {}
    for definition in definitions_in(document):
        parts.setdefault(definition.name, []).extend(definition.unit.names())
    waiting = list(used)
    while waiting:
        fresh = [name for name in parts.get(waiting.pop(), ()) if name not in used]
        used.update(fresh)
        waiting += fresh
    return used


def _without_units(document: Document, names: set[str]) -> Document:
    definitions = definitions_in(document)
    while needed := {n for d in definitions if d.name not in names for n in d.unit.names()} & names:
        names = names - needed

    def kept(items: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(
            replace(item, items=kept(item.items)) if type(item) is Component else item
            for item in items
            if type(item) is not UnitDefinition or item.name not in names
        )

    return replace(document, items=kept(document.items))


def _instances_in_si(document: Document) -> Document:
    """Types compute in SI already, so only their numbers change, each to a unit with a symbol."""
    scope = Scope.of(document)
    names = Names(scope)
    symbols = {
        unit.dimension: unit.name
        for unit in reversed(document.all(ScaledUnit))
        if scope.named(unit.name) == scope.named(unit.name).coherent
    }
    added: list[Item] = []

    def visit(node: Any) -> Any:
        if type(node) is not Number:
            return map_children(node, visit)
        definition = scope.definitions.get((node.unit and node.unit.name) or "")
        if (
            not isinstance(definition, ScaledUnit)
            or symbols.get(definition.dimension) == definition.name
        ):
            return node
        meaning = scope.named(definition.name)
        if definition.dimension not in symbols:
            symbols[definition.dimension] = names.claim(_symbol_for(unit_of(meaning.coherent)))
            added.append(ScaledUnit(symbols[definition.dimension], definition.dimension))
        return in_si(node, meaning).with_unit(Unit.named(symbols[definition.dimension]))

    items = [visit(i) if type(i) in _USERS else i for i in document.items]
    # A new unit stands with the definitions that come before the first thing that uses it.
    first = next((n for n, item in enumerate(items) if type(item) in _USERS), 0)
    while first and type(items[first - 1]) is Foreign:
        first -= 1
    return replace(document, items=(*items[:first], *added, *items[first:]))


def _symbol_for(unit: Unit) -> str:
    return identifier(format_unit(unit), "unit") if unit.name else name_for(unit)
