"""Any document as YAML. Nothing is restated, and nothing is lost."""

from collections.abc import Callable, Iterable
from typing import Any

from mpfoconv.context import Context
from mpfoconv.formats.yaml import network, types
from mpfoconv.formats.yaml.common import (
    VERSION,
    by_name,
    foreign_data,
    meta_data,
    order_text,
    present,
)
from mpfoconv.formats.yaml.components import ComponentWriter
from mpfoconv.formats.yaml.definitions import definition_data, dimension_data
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.text import Lines, Section, dump
from mpfoconv.formats.yaml.values_out import ValueWriter
from mpfoconv.model import (
    Assertion,
    Component,
    ComponentType,
    Connection,
    Dimension,
    Document,
    Entry,
    Foreign,
    Group,
    Include,
    Instance,
    Member,
    ScaledUnit,
    UnitDefinition,
)
from mpfoconv.model.document import Item
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.scope import Scope

# The field that a named item's short form stands for; None for the items of a list.
_Main = str | None


def write(document: Document, context: Context) -> str:
    head = present(
        mpfoconv=VERSION, name=document.name or None, description=document.about.description
    )
    extras = {key: value for key, value in meta_data(document.meta).items() if key != "description"}
    tail = present(frame=document.frame, markup=document.markup or None) | extras
    return dump(Section(head | _Writer(Scope.of(document)).sections(document.items) | tail))


class _Writer:
    def __init__(self, scope: Scope) -> None:
        self._values = ValueWriter(Notation(scope), ValueText(scope, scope.ratio))
        self._kinds: dict[type, tuple[str, _Main, Callable[[Any], Any]]] = {
            Dimension: ("dimensions", "", dimension_data),
            UnitDefinition: ("units", "unit", lambda unit: definition_data(unit, scope)),
            ScaledUnit: ("units", "unit", lambda unit: definition_data(unit, scope)),
            Entry: ("values", "value", self._entry),
            Component: ("components", "", lambda c: ComponentWriter(c, scope.inside(c)).data()),
            ComponentType: ("types", "", types.type_data),
            Connection: ("connections", None, network.connection_data),
            Group: ("groups", None, network.group_data),
            Assertion: ("assertions", None, types.assertion_data),
            Member: ("constants", None, types.member_data),
            Instance: ("instances", None, types.instance_data),
            Include: ("includes", None, self._include),
            Foreign: ("foreign", None, foreign_data),
        }

    def sections(self, items: Iterable[Item]) -> dict[str, Any]:
        grouped: dict[tuple[str, _Main], list[tuple[str, Any]]] = {}
        names = []
        for item in items:
            name, main, write_item = self._kinds[type(item)]
            names.append(name)
            grouped.setdefault((name, main), []).append(
                (getattr(item, "name", ""), write_item(item))
            )
        order = order_text(names)
        # With an order of its own, what nobody edits can stand last.
        keys = (
            sorted(grouped, key=lambda key: key[0] in ("includes", "foreign")) if order else grouped
        )
        data = {
            name: Lines(data for _, data in grouped[name, main])
            if main is None
            else by_name(grouped[name, main], main)
            for name, main in keys
        }
        return data | present(order=order)

    def _entry(self, entry: Entry) -> dict[str, Any]:
        load = present(symbol=entry.symbol, load=meta_data(entry.meta) or None)
        fields = self._values.fields(entry.value)
        return (
            Section(fields | load)
            if isinstance(fields, Section) or "body" in fields
            else fields | load
        )

    def _include(self, include: Include) -> Section:
        own = present(file=include.file, format=include.format, checksum=include.checksum or None)
        return Section(own | meta_data(include.meta) | self.sections(include.items))
