"""Writes any document as YAML, which holds all of it without rewriting or loss.

The file is a mapping with a section for each kind of item. The frame is the XML around the values
of an MPFO source, and "markup" names the format that the document's XML metadata belongs to.
"""

from collections.abc import Sequence
from functools import partial

from mpfoconv.context import Context
from mpfoconv.formats.yaml import network, types
from mpfoconv.formats.yaml.common import VERSION, compact, write_foreign, write_meta
from mpfoconv.formats.yaml.components import ComponentWriter
from mpfoconv.formats.yaml.definitions import write_definition, write_dimension
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.sections import SectionWriters, as_list, as_mapping, write_sections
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
    ReactionNetwork,
    ScaledUnit,
    UnitDefinition,
)
from mpfoconv.model.document import Item
from mpfoconv.syntax.unit_doubts import subject_of, with_clear_units
from mpfoconv.system.scope import Scope


def write(document: Document, context: Context) -> str:
    """Return the YAML text: version, name and description, the sections, then other metadata."""
    meta = write_meta(document.meta)
    description = meta.pop("description", None)
    head = compact(mpfoconv=VERSION, name=document.name or None, description=description)
    tail = compact(frame=document.frame, markup=document.markup or None) | meta
    return dump(Section(head | _Writer(Scope.of(document)).write_sections(document.items) | tail))


class _Writer:
    """Makes the YAML data of a document's items, whose units are those of `scope`."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._values = ValueWriter(scope, Notation(scope))
        units = "units", as_mapping(partial(write_definition, units=scope), "unit")
        self._writers: SectionWriters = {
            Dimension: ("dimensions", as_mapping(write_dimension)),
            UnitDefinition: units,
            ScaledUnit: units,
            Entry: ("values", as_mapping(self._write_entry, "value")),
            Component: ("components", as_mapping(self._write_component)),
            ReactionNetwork: ("networks", as_mapping(self._write_network)),
            ComponentType: ("types", as_mapping(types.write_type)),
            Connection: ("connections", as_list(network.write_connection)),
            Group: ("groups", as_list(network.write_group)),
            Assertion: ("assertions", as_list(types.write_assertion)),
            Member: ("constants", as_list(types.write_member)),
            Instance: ("instances", as_list(types.write_instance)),
            Include: ("includes", as_list(self._write_include)),
            Foreign: ("foreign", as_list(write_foreign)),
        }

    def write_sections(self, items: Sequence[Item]) -> FieldData:
        """Group the items into one section for each kind.

        The order of the sections is that of the items, unless kinds alternate in the source. Then
        an `order` key records it, and so the sections that nobody edits are free to go last.
        """
        data = write_sections(items, self._writers)
        last = ("includes", "foreign", "order") if "order" in data else ()
        return dict(sorted(data.items(), key=lambda pair: pair[0] in last))

    def _write_component(self, component: Component) -> FieldData:
        return ComponentWriter(component, self._values.inside(component)).write()

    def _write_network(self, network: ReactionNetwork) -> FieldData:
        # Other documents are spared this import.
        from mpfoconv.formats.yaml.reactions_out import NetworkWriter

        return NetworkWriter(network, self._scope).write()

    def _write_entry(self, entry: Entry) -> FieldData:
        """Return a named value's fields. A function with a "body" gets a line for each key.

        The entry's own metadata goes under "load", since in MPFO it is that of the load.
        """
        data = self._values.write_fields(with_clear_units(entry.value, subject_of(entry)))
        data |= compact(symbol=entry.symbol, load=write_meta(entry.meta) or None)
        return Section(data) if "body" in data else data

    def _write_include(self, include: Include) -> Section:
        head = compact(file=include.file, format=include.format, checksum=include.checksum or None)
        return Section(head | write_meta(include.meta) | self.write_sections(include.items))
