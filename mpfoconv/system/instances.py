"""This module turns LEMS's types and their instances into components, which compute in SI units.

`instantiation` has the steps. A variable's *source* is the variable that supplies its value, and a
`VariableRef` is (component, variable).
"""

from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Assertion,
    ComponentType,
    Dimension,
    Document,
    Entry,
    Include,
    Instance,
    Member,
    ScaledUnit,
)
from mpfoconv.model.document import Item, with_included
from mpfoconv.system.building import connected_document
from mpfoconv.system.references import unit_names_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import definition_of

_TYPE_ITEMS = (Dimension, ScaledUnit, Assertion, Member, ComponentType, Instance)


def has_types(document: Document) -> bool:
    """Whether the document holds types, instances, or the units and constants that they use."""
    return any(map(document.all, _TYPE_ITEMS))


def instantiated(document: Document, log: Log) -> Document:
    """The document with components in the place of its types, instances and constants.

    Of the units that its includes define, a model keeps only those that it uses.
    """
    if not has_types(document):
        return document
    # Documents without types are spared the time that this import takes.
    from mpfoconv.system.instantiation.model import model_of

    model, scope = model_of(document, log), Scope.of(document)
    others = [
        item
        for item in with_included(document.items)
        if not isinstance(item, _TYPE_ITEMS) and not _is_include_without_values(item)
    ]
    wanted = unit_names_in(replace(document, items=(*others, *model.items)))
    wanted.update(item.name for item in document.items if type(item) is ScaledUnit)
    kept: list[Item] = []
    for item in with_included(document.items):
        # Of several units with one name, only the one that the scope uses is kept.
        if isinstance(item, ScaledUnit) and scope.definitions[item.name] is item:
            kept += [definition_of(item, scope)] if item.name in wanted or not model.items else []
        elif not isinstance(item, _TYPE_ITEMS) and not _is_include_without_values(item):
            kept.append(item)
    return connected_document(
        document, [*kept, *model.items], System(document).sources | model.sources
    )


def _is_include_without_values(item: Item) -> bool:
    """Whether this is an include without values. One with values stays, for a format to keep."""
    return type(item) is Include and Entry not in map(type, with_included(item.items))
