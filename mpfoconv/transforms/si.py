"""Converts a whole document to coherent SI units, which is what `--units si` does.

A coherent unit is an SI unit without a factor or offset, such as V but not mV. Component types,
their instances and `ScaledUnit` come from LEMS, where a number names its unit by a symbol.
"""

import re
from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    ComponentType,
    Document,
    Foreign,
    Instance,
    Member,
    Number,
    ReactionNetwork,
    ScaledUnit,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.document import Item, with_component_items
from mpfoconv.model.expression import rewrite, unwrapped, walk
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.conversion import in_si
from mpfoconv.system.lowering import lower
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.references import definitions_in, unit_names_in
from mpfoconv.system.resets import with_resets_as_events
from mpfoconv.system.scope import Scope
from mpfoconv.system.unit_forms import name_for
from mpfoconv.transforms.si_equations import components_in_si
from mpfoconv.transforms.si_values import values_in_si
from mpfoconv.transforms.solving import report_mixed_connections

# The items of a LEMS document in which numbers have units.
_UNIT_USERS = (Member, ComponentType, Instance)
_CI_TAG = re.compile(r"<(?:\w+:)?ci\b")


def in_si_units(document: Document, log: Log) -> Document:
    """Convert a document, and remove the units that it then no longer uses.

    Included files stay as they are.
    """
    system = lower(document, log, keep_values=True, keep_types=True, keep_networks=True)
    system = with_resets_as_events(system)
    _warn_of_markup(document, log)
    report_mixed_connections(system, log)
    result = _instances_in_si(values_in_si(components_in_si(system), log))
    if result.all(ReactionNetwork):
        # Other documents are spared this import.
        from mpfoconv.transforms.si_networks import networks_in_si

        result = networks_in_si(result, log)
    return _without_obsolete_units(result, document)


def _warn_of_markup(document: Document, log: Log) -> None:
    """Report variables in MathML that is kept as text, since they cannot be rescaled there."""
    for equation in (e for component in document.components for e in component.equations):
        for node in walk(rewrite(equation.expression, unwrapped)):
            if type(node) is Foreign and _CI_TAG.search(node.text):
                message = "this equation holds markup whose variables are not converted to SI"
                log.add("inexpressible", message, equation.line, "convert those by hand")


def _with_dependencies(names: set[str], document: Document) -> set[str]:
    """Add to the names of some units those of all the units that they are defined through."""
    uses: dict[str, list[str]] = {}
    for definition in definitions_in(document):
        uses.setdefault(definition.name, []).extend(definition.unit.names())
    waiting = list(names)
    for name in waiting:  # also visits the names that it appends
        waiting += uses.pop(name, ())
    return set(waiting)


def _without_obsolete_units(document: Document, original: Document) -> Document:
    """Remove the definitions that `original` used and `document` no longer needs.

    A definition that was never used stays, with those that it is defined through.
    """
    used_before = _with_dependencies(unit_names_in(original), original)
    never_used = {definition.name for definition in definitions_in(document)} - used_before
    needed = _with_dependencies(unit_names_in(document) | never_used, document)

    def is_kept(item: object) -> bool:
        return type(item) is not UnitDefinition or item.name in needed

    document = with_component_items(document, lambda _, item: [item] if is_kept(item) else [])
    return replace(document, items=tuple(filter(is_kept, document.items)))


def _instances_in_si(document: Document) -> Document:
    """Convert the numbers in component types and their instances.

    Their equations compute in SI already. Such a number needs a unit with a symbol, so one is
    defined for each dimension that has none.
    """
    scope = Scope.of(document)
    names = Names(scope)
    si_symbols = {
        unit.dimension: unit.name
        for unit in reversed(document.all(ScaledUnit))
        if scope.named(unit.name) == scope.named(unit.name).coherent
    }
    added: list[Item] = []

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is not Number:
            return map_children(node, visit)
        unit = scope.definitions.get((node.unit and node.unit.name) or "")
        if not isinstance(unit, ScaledUnit) or si_symbols.get(unit.dimension) == unit.name:
            return node
        meaning, dimension = scope.named(unit.name), unit.dimension
        if dimension not in si_symbols:
            si_symbols[dimension] = names.claim(_symbol_for(unit_of(meaning.coherent)))
            added.append(ScaledUnit(si_symbols[dimension], dimension))
        return in_si(node, meaning).with_unit(Unit.named(si_symbols[dimension]))

    items = [transformed(i, visit) if type(i) in _UNIT_USERS else i for i in document.items]
    # A new unit stands with the definitions that come before the first thing that uses it.
    first = next((n for n, item in enumerate(items) if type(item) in _UNIT_USERS), 0)
    # The comments directly above that item belong to it.
    while first and type(items[first - 1]) is Foreign:
        first -= 1
    return replace(document, items=(*items[:first], *added, *items[first:]))


def _symbol_for(unit: Unit) -> str:
    """Make an identifier for a new LEMS unit, from the unit's symbol or from its factors."""
    return identifier(format_unit(unit), "unit") if unit.name else name_for(unit)
