"""Writes any document as YAML, which holds all of it without rewriting or loss."""

from collections.abc import Sequence
from functools import partial

from mpfoconv.context import Context
from mpfoconv.formats.yaml import network, types
from mpfoconv.formats.yaml.common import VERSION, foreign_data, meta_data, present
from mpfoconv.formats.yaml.components import ComponentWriter
from mpfoconv.formats.yaml.definitions import definition_data, dimension_data
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.sections import SectionWriters, as_list, as_mapping, sections_data
from mpfoconv.formats.yaml.text import FieldData, Section, dump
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
from mpfoconv.system.scope import Scope


def write(document: Document, context: Context) -> str:
    meta = meta_data(document.meta)
    description = meta.pop("description", None)
    head = present(mpfoconv=VERSION, name=document.name or None, description=description)
    tail = present(frame=document.frame, markup=document.markup or None) | meta
    return dump(Section(head | _Writer(Scope.of(document)).sections(document.items) | tail))


class _Writer:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._values = ValueWriter(scope, Notation(scope))
        units = "units", as_mapping(partial(definition_data, units=scope), "unit")
        self._writers: SectionWriters = {
            Dimension: ("dimensions", as_mapping(dimension_data)),
            UnitDefinition: units,
            ScaledUnit: units,
            Entry: ("values", as_mapping(self._entry, "value")),
            Component: ("components", as_mapping(self._component)),
            ComponentType: ("types", as_mapping(types.type_data)),
            Connection: ("connections", as_list(network.connection_data)),
            Group: ("groups", as_list(network.group_data)),
            Assertion: ("assertions", as_list(types.assertion_data)),
            Member: ("constants", as_list(types.member_data)),
            Instance: ("instances", as_list(types.instance_data)),
            Include: ("includes", as_list(self._include)),
            Foreign: ("foreign", as_list(foreign_data)),
        }

    def sections(self, items: Sequence[Item]) -> FieldData:
        data = sections_data(items, self._writers)
        # If `order` records the source's order anyway, the sections that nobody edits can go last.
        last = ("includes", "foreign", "order") if "order" in data else ()
        return dict(sorted(data.items(), key=lambda pair: pair[0] in last))

    def _component(self, component: Component) -> FieldData:
        return ComponentWriter(component, self._scope.inside(component)).data()

    def _entry(self, entry: Entry) -> FieldData:
        data = self._values.fields(entry.value)
        data |= present(symbol=entry.symbol, load=meta_data(entry.meta) or None)
        return Section(data) if "body" in data else data

    def _include(self, include: Include) -> Section:
        own = present(file=include.file, format=include.format, checksum=include.checksum or None)
        return Section(own | meta_data(include.meta) | self.sections(include.items))
