"""Reads a YAML file into a document.

The file is a mapping of sections, and each entry of "includes" holds the sections of an included
file. A value's kind is MPFO's name for it, such as "QuantityVector". An interface is a variable's
`public` or `private` direction, as in CellML.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import chain

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml import network, nodes, types
from mpfoconv.formats.yaml.common import META, VERSION, extras, read_foreign, read_meta, read_xml
from mpfoconv.formats.yaml.components import ComponentReader
from mpfoconv.formats.yaml.definitions import defined_names, read_definition, read_dimension
from mpfoconv.formats.yaml.errors import Errors, read_each, reporting_all
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.sections import read_sections
from mpfoconv.formats.yaml.values import ValueReader
from mpfoconv.model import (
    Component,
    Connection,
    Dimension,
    Document,
    Entry,
    Include,
    UnitDefinition,
)
from mpfoconv.model.document import Item
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import kind_of
from mpfoconv.source import Source
from mpfoconv.syntax.unit_doubts import report_doubts_by_name, subject_of
from mpfoconv.system.connections import check_connections
from mpfoconv.system.references import Resolver
from mpfoconv.system.routing import route_connections, with_starts_at_owners
from mpfoconv.system.scope import Scope, check_cycles
from mpfoconv.system.system import System

_SECTIONS = ("dimensions", "units", "values", "components", "networks", "connections", "groups",
             "assertions", "constants", "types", "instances", "includes", "foreign",
             "order")  # fmt: skip
_ENTRY_KEYS = ("symbol", "load", "name")


def read(source: Source, context: Context) -> Document:
    """Read the file, check its references and connections, and add interfaces if it has none."""
    errors, document = Errors(), Document()
    with reporting_all(context.log):
        with errors.collecting():
            root = nodes.load(source.data.decode(errors="replace"), errors)
            document = _read_document(root, errors, context.log)
        errors.raise_any()
        with errors.collecting():
            # Resolving raises the error for any reference that leads nowhere.
            read_each(Resolver(document).resolved, document.all(Entry))
        with errors.collecting():
            check_connections(document)
        errors.raise_any()
    return _with_interfaces(document, context.log)


def _read_document(root: YamlNode, errors: Errors, log: Log) -> Document:
    """Read all that can be read. The result is complete only if `errors` stays empty."""
    _check_version(root)
    fields, document = root.peek(), Document()
    with errors.collecting():
        root.fields("mpfoconv", "name", *_SECTIONS, "frame", "markup", *META)
    with errors.collecting():
        frame, markup = fields.read("frame", read_xml), fields.choice("markup", XML_FORMATS)
        document = Document(fields.text("name") or "", (), frame, markup, meta=read_meta(fields))
    document.items = _Reader(fields, errors, log).items(fields)
    return document


def _check_version(root: YamlNode) -> None:
    version = root.peek().get("mpfoconv")
    if version is None:
        remedy = f"start the file with the line 'mpfoconv: {VERSION}'"
        raise ConversionError("unknown-format", "the YAML has no format version", root.line, remedy)
    if version.text() != VERSION:
        message = f"the format version is '{version.text()[:20]}', and this release reads {VERSION}"
        raise ConversionError("unsupported-version", message, version.line, "upgrade mpfoconv")


def _with_interfaces(document: Document, log: Log) -> Document:
    """Give a document that has connections but names no interface those that the connections need.

    Each value first moves to the variable that owns it, and the connections are then routed anew.
    """
    variables = (variable for component in document.components for variable in component.variables)
    if any(v.public or v.private for v in variables) or not document.all(Connection):
        return document
    system = System(with_starts_at_owners(System(document), log))
    return route_connections(system.document, system.sources)


def _with_includes(fields: Fields) -> list[Fields]:
    """The document's fields, followed by those of every file that it includes at any depth."""
    includes = (Fields(node, node.pairs()) for node in fields.elements("includes"))
    return [fields, *chain.from_iterable(map(_with_includes, includes))]


class _Reader:
    """Reads the items of a document. Units come first, since all else is written in them."""

    def __init__(self, fields: Fields, errors: Errors, log: Log) -> None:
        self._log = log
        self._files = _with_includes(fields)
        names = {name for file in self._files for name in defined_names(file, "units")}
        self._definitions: dict[YamlNode, Item] = {}
        for file in self._files:
            for key, node in file.pairs("dimensions"):
                self._definitions[node] = Dimension(key, ())
                with errors.collecting():
                    self._definitions[node] = read_dimension(key, node)
            for key, node in file.pairs("units"):
                # If a definition fails, this stands in for it, so that its uses can still be read.
                self._definitions[node] = UnitDefinition(key, DIMENSIONLESS)
                with errors.collecting():
                    self._definitions[node] = read_definition(key, node, names, log)
        self._scope = Scope(self._definitions.values())
        check_cycles(self._scope, catalogue_names=True)
        self._values = ValueReader(self._scope, Notation(self._scope, log=log), self._kind_by_id)
        # This has the kind of value for each id, or "" while that value is being read.
        self._kinds: dict[str, str] = {}

    def items(self, fields: Fields) -> tuple[Item, ...]:
        """Read the sections of the document, or of an include, as items in the source's order."""
        named: dict[str, Callable[[str, YamlNode], Item]] = {
            "dimensions": lambda _, node: self._definitions[node],
            "units": lambda _, node: self._definitions[node],
            "values": self._read_entry,
            "components": self._read_component,
            "networks": self._read_network,
            "types": types.read_type,
        }
        listed: dict[str, Callable[[YamlNode], Item]] = {
            "connections": network.read_connection,
            "groups": network.read_group,
            "assertions": types.read_assertion,
            "constants": types.read_constant,
            "instances": types.read_instance,
            "includes": self._read_include,
            "foreign": read_foreign,
        }
        return tuple(chain(*read_sections(fields, named, listed)))

    def _read_entry(self, key: str, node: YamlNode) -> Entry:
        """Read a named value. "load" has the description and TeX of the MPFO <Load> around it."""
        fields = node.peek()
        meta = read_meta(fields["load"].fields("description", "tex")) if "load" in fields else None
        value = self._values.read(node, other_keys=_ENTRY_KEYS)
        entry = Entry(fields.name(key), value, fields.text("symbol"), meta=meta, line=node.line)
        report_doubts_by_name(value, subject_of(entry), node.line, self._log)
        return entry

    def _read_component(self, key: str, node: YamlNode) -> Component:
        reader = ComponentReader(node, self._scope, self._log)
        if reader.scope is not self._scope:
            check_cycles(reader.scope, catalogue_names=True)
        return reader.read(key)

    def _read_network(self, key: str, node: YamlNode) -> Item:
        # Other documents are spared this import.
        from mpfoconv.formats.yaml.reactions import NetworkReader

        return NetworkReader(node, self._scope, self._log).read(key)

    def _read_include(self, node: YamlNode) -> Include:
        fields = node.fields("checksum", *_SECTIONS, *META, needs=("file", "format"))
        origin, checksum = fields.choice("format", ("lems", "mpfo")), fields.text("checksum") or ""
        file = fields["file"].text()
        return Include(file, origin, self.items(fields), checksum, **extras(fields))

    @cached_property
    def _ids(self) -> dict[str, YamlNode]:
        """Return the first mapping that has each id, among the values of all files."""
        ids: dict[str, YamlNode] = {}
        for file in self._files:
            if "values" in file:
                _index_children(file["values"], ids)
        return ids

    def _kind_by_id(self, target: str, line: int) -> str:
        """The kind of the value with this id, found by reading that value ahead of its turn."""
        if target not in self._ids:
            message, remedy = f"nothing has the id '{target}'", suggestion(target, self._ids)
            raise ConversionError("dangling-reference", message, line, remedy)
        if target not in self._kinds:
            self._kinds[target] = ""
            try:
                value = self._values.read(self._ids[target], other_keys=(*_ENTRY_KEYS, "binding"))
            finally:
                del self._kinds[target]
            self._kinds[target] = kind_of(value)
        if not self._kinds[target]:
            raise ConversionError("cyclic-definition", f"'{target}' refers to itself", line)
        return self._kinds[target]


def _index_children(node: YamlNode, ids: dict[str, YamlNode]) -> None:
    """Add to `ids` each mapping below `node` that has an id."""
    if node.is_text:
        return
    for child in node.pairs().values() if node.is_mapping else node.elements():
        if child.is_mapping and (identity := child.pairs().get("id")) and identity.is_text:
            ids.setdefault(identity.text(), child)
        _index_children(child, ids)
