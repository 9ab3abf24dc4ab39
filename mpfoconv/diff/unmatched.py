"""Lowers values and instances that have no partner, so that they compare with components.

To *lower* an item is to rewrite it as components with variables and equations. A document's *own*
items are those that do not come from an include.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.diff.markup import is_prose
from mpfoconv.diff.types import (
    TypeItem,
    item_name,
    kind_and_summary,
    setting_text,
    simulation_items,
)
from mpfoconv.diff.values import value_text
from mpfoconv.model import (
    Assertion,
    Complex,
    ComponentType,
    Document,
    Entry,
    Include,
    Instance,
    Interval,
    Quantity,
    Sparse,
    Table,
    Text,
    Tolerance,
    Unit,
)
from mpfoconv.model.document import Item, with_included
from mpfoconv.model.tree import descendants
from mpfoconv.system.inheritance import Declarations, Types
from mpfoconv.system.lowering import lower
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System


class Unrepresentable(NamedTuple):
    """Something that components cannot hold."""

    place: str
    what: str
    text: str
    line: int


def can_lower(item: Item) -> bool:
    """Whether components can stand for the item: all but an assertion or a vast sparse array."""
    if type(item) is not Entry:
        return type(item) is not Assertion
    numbers = item.value.magnitude if type(item.value) is Quantity else item.value
    return type(numbers) is not Sparse or numbers.size <= limits.SPARSE_ELEMENTS


def lower_chosen(document: Document, chosen: Sequence[Item]) -> System:
    """The document's components, with those that its `chosen` values and instances become.

    The types and instances that are not chosen, or that an include supplies, serve only as a
    library. They go into a made-up include, whose checksum "read" only has to be other than empty.
    A simulation is kept with the instances, as it says which of them make up the model.
    """
    wanted, own_ids = set(map(id, chosen)), set(map(id, document.items))
    has_instances = Instance in map(type, chosen)
    simulation = set(map(id, simulation_items(document)))
    is_whole = all(id(i) in wanted or id(i) in simulation for i in document.all(Instance))
    items: list[Item] = [item for item in chosen if type(item) is Entry]
    library: list[Item] = []
    for item in with_included(document.items):
        if id(item) in simulation and type(item) is not ComponentType:
            library += [item] if is_whole and has_instances else []
        elif isinstance(item, ComponentType | Instance) and not (
            id(item) in wanted and id(item) in own_ids
        ):
            library += [item] if has_instances or type(item) is ComponentType else []
        elif (
            id(item) in wanted if isinstance(item, TypeItem) else type(item) not in (Entry, Include)
        ):
            items.append(item)
    if library and any(isinstance(item, TypeItem) for item in chosen):
        items.append(Include("", "", tuple(library), "read"))
    return lower(replace(document, items=tuple(items)), Log())


def unrepresentable(
    document: Document, chosen: Sequence[Item], scope: Scope
) -> Iterator[Unrepresentable]:
    """What is lost when the `chosen` items are lowered."""
    types, own_ids = Types(document), set(map(id, document.items))
    for item in chosen:
        if type(item) is Entry:
            yield from _lost_from_value(item, scope)
        elif type(item) is Instance:
            yield from _lost_parts(item, item_name(item), types, None)
        elif type(item) is ComponentType and id(item) in own_ids:
            yield from _lost_behaviour(item.name, types)


def _lost_from_value(entry: Entry, scope: Scope) -> Iterator[Unrepresentable]:
    """Yield the strings, complex numbers, open ends and tolerances of tables in a value."""
    for part in descendants(entry.value, (Table, Unit)):
        line = getattr(part, "line", 0) or entry.line
        if isinstance(part, Text | Complex):
            yield Unrepresentable(entry.name, "value", value_text(part, scope), line)
        elif type(part) is Interval and part.has_open_end:
            yield Unrepresentable(entry.name, "open interval", value_text(part, scope), line)
        elif type(part) is Table:
            for cell in descendants(part):
                if type(cell) is Tolerance:
                    yield Unrepresentable(entry.name, "tolerance", value_text(cell, scope), line)


def _lost_behaviour(name: str, types: Types) -> Iterator[Unrepresentable]:
    """The parts of a type that lowering leaves out."""
    declarations = types.declarations(name)
    if declarations.left_out and not declarations.runs_simulation:
        text = ", ".join(declarations.left_out)
        yield Unrepresentable(name, "behaviour", text, types.by_name[name].line)


def _lost_parts(
    instance: Instance, place: str, types: Types, outer: Declarations | None
) -> Iterator[Unrepresentable]:
    """The settings and behaviour that lowering leaves out. A simulation does not count.

    `outer` declares the members of the enclosing instance. An instance of an unknown type is lost
    whole. A setting that names another instance, or a path to one, is held as that connection.
    """
    name = types.type_of(instance, outer)
    if name is None:
        if not is_prose(instance.tag):
            yield Unrepresentable(place, *kind_and_summary(instance), instance.line)
        return
    declarations = types.declarations(name)
    if declarations.runs_simulation:
        return
    yield from _lost_behaviour(name, types)
    held = (
        declarations.variables.keys() | declarations.others - declarations.slots_of("Text").keys()
    )
    for setting in instance.settings:
        if setting.name not in held and setting.name != "extends" and not is_prose(setting.name):
            text = f'"{setting_text(setting)}"'
            yield Unrepresentable(place, f"attribute {setting.name}", text, instance.line)
    for child in instance.items:
        if type(child) is Instance:
            yield from _lost_parts(child, f"{place}.{item_name(child)}", types, declarations)
