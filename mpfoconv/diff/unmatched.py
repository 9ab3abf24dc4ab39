"""Values and instances as components, to compare them with a document that has only those."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.diff.markup import is_prose
from mpfoconv.diff.types import TYPED, described, name_of, setting_text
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
from mpfoconv.model.document import with_included
from mpfoconv.model.tree import descendants
from mpfoconv.system.arrays import shape_of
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


def can_restate(item: Any) -> bool:
    if type(item) is not Entry:
        return type(item) is not Assertion
    numbers = item.value.magnitude if type(item.value) is Quantity else item.value
    return type(numbers) is not Sparse or prod(shape_of(numbers)) <= limits.SPARSE_ELEMENTS


def lowered(document: Document, chosen: list[Any]) -> System:
    """The document's components, with those that its `chosen` values and instances become.

    The types that are not chosen, or that an include supplies, serve only as a library.
    """
    wanted, own = set(map(id, chosen)), set(map(id, document.items))
    items: list[Any] = [item for item in chosen if type(item) is Entry]
    library = []
    for item in with_included(document.items):
        if type(item) is ComponentType and not (id(item) in wanted and id(item) in own):
            library.append(item)
        elif id(item) in wanted if isinstance(item, TYPED) else type(item) not in (Entry, Include):
            items.append(item)
    if library and any(isinstance(item, TYPED) for item in chosen):
        items.append(Include("", "", tuple(library), "read"))
    return lower(replace(document, items=tuple(items)), Log())


def left_over(document: Document, chosen: list[Any], scope: Scope) -> Iterator[Unrepresentable]:
    types, own = Types(document), set(map(id, document.items))
    for item in chosen:
        if type(item) is Entry:
            yield from _of_value(item, scope)
        elif type(item) is Instance:
            yield from _of_instance(item, name_of(item), types, None)
        elif type(item) is ComponentType and id(item) in own:
            yield from _behaviour(item.name, types)


def _of_value(entry: Entry, scope: Scope) -> Iterator[Unrepresentable]:
    """Strings, complex numbers, open ends and a table's tolerances."""
    for part in descendants(entry.value, (Table, Unit)):
        line = getattr(part, "line", 0) or entry.line
        if isinstance(part, Text | Complex):
            yield Unrepresentable(entry.name, "value", value_text(part, scope), line)
        elif type(part) is Interval and not (part.lower_closed and part.upper_closed):
            yield Unrepresentable(entry.name, "open interval", value_text(part, scope), line)
        elif type(part) is Table:
            tolerances = (cell for cell in descendants(part) if type(cell) is Tolerance)
            yield from (
                Unrepresentable(entry.name, "tolerance", value_text(t, scope), line)
                for t in tolerances
            )


def _behaviour(name: str, types: Types) -> Iterator[Unrepresentable]:
    declarations = types.declarations(name)
    if declarations.left_out and not declarations.runs_simulation:
        yield Unrepresentable(
            name, "behaviour", ", ".join(declarations.left_out), types.by_name[name].line
        )


def _of_instance(
    instance: Instance, place: str, types: Types, outer: Declarations | None
) -> Iterator[Unrepresentable]:
    """How a model is run and recorded is no part of it."""
    name = types.type_of(instance, outer)
    if name is None:
        if not is_prose(instance.tag):
            yield Unrepresentable(place, *described(instance), instance.line)
        return
    declarations = types.declarations(name)
    if declarations.runs_simulation:
        return
    yield from _behaviour(name, types)
    held = declarations.variables if outer is None or declarations.has_equations else {}
    for setting in instance.settings:
        if setting.name not in held and setting.name != "extends" and not is_prose(setting.name):
            text = f'"{setting_text(setting)}"'
            yield Unrepresentable(place, f"attribute {setting.name}", text, instance.line)
    for child in instance.items:
        if type(child) is Instance:
            yield from _of_instance(child, f"{place}.{name_of(child)}", types, declarations)
