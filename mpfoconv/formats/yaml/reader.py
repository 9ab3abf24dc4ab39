"""A YAML file as a document."""

from collections.abc import Callable
from typing import Any

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml import network, nodes, types
from mpfoconv.formats.yaml.common import (
    META,
    VERSION,
    in_order,
    optional,
    read_foreign,
    read_meta,
    rest,
)
from mpfoconv.formats.yaml.components import ComponentReader
from mpfoconv.formats.yaml.definitions import defined_names, read_definition, read_dimension
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.values import ValueReader
from mpfoconv.model import Connection, Document, Entry, Include
from mpfoconv.model.values import kind_of
from mpfoconv.source import Source
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.syntax.xml import check_fragment
from mpfoconv.system.connections import check_connections
from mpfoconv.system.references import Resolver
from mpfoconv.system.routing import route_connections, with_starts_at_owners
from mpfoconv.system.scope import Scope, check_cycles
from mpfoconv.system.system import System

_SECTIONS = ("dimensions", "units", "values", "components", "connections", "groups", "assertions",
             "constants", "types", "instances", "includes", "foreign", "order")  # fmt: skip
_ENTRY_KEYS = ("symbol", "load", "name")


def read(source: Source, context: Context) -> Document:
    root = nodes.load(source.data.decode(errors="replace"))
    _check_version(root)
    fields = root.fields("mpfoconv", "name", *_SECTIONS, "frame", "markup", *META)
    items = _Reader(fields, context.log).items(fields)
    frame = (
        check_fragment(fields["frame"].text(), fields["frame"].line) if "frame" in fields else None
    )
    markup = fields["markup"].choice(XML_FORMATS) if "markup" in fields else ""
    document = Document(
        optional(fields, "name") or "", items, frame, markup, meta=read_meta(fields)
    )
    resolver = Resolver(document)
    for entry in document.all(Entry):
        resolver.resolved(entry)
    check_connections(document)
    return _with_interfaces(document, context.log)


def _check_version(root: Item) -> None:
    version = root.pairs().get("mpfoconv") if root.is_mapping else None
    if version is None:
        remedy = f"start the file with the line 'mpfoconv: {VERSION}'"
        raise ConversionError("unknown-format", "the YAML has no format version", root.line, remedy)
    if version.text() != VERSION:
        message = f"the format version is '{version.text()[:20]}', and this release reads {VERSION}"
        raise ConversionError("unsupported-version", message, version.line, "upgrade mpfoconv")


def _with_interfaces(document: Document, log: Log) -> Document:
    """A file that names no interface at all gets those that its connections need."""
    named = any(
        v.public or v.private for component in document.components for v in component.variables
    )
    if named or not document.all(Connection):
        return document
    system = System(with_starts_at_owners(System(document), log))
    return route_connections(system.document, system.sources)


class _Reader:
    def __init__(self, fields: dict[str, Item], log: Log) -> None:
        self._log = log
        levels = self._levels(fields)
        names = {name for level in levels for name in defined_names(level.get("units"))}
        # Units come first, since everything else is written in them.
        self._definitions = {
            id(item): read_definition(name, item, names)
            if key == "units"
            else read_dimension(name, item)
            for level in levels
            for key in ("dimensions", "units")
            for name, item in (level[key].pairs() if key in level else {}).items()
        }
        scope = self._scope = Scope(self._definitions.values())
        check_cycles(scope, catalogue_names=True)
        self._values = ValueReader(Notation(scope), ValueText(scope, scope.ratio), self._kind)
        self._levels_read = levels
        self._ids: dict[str, Item] | None = None
        self._open: list[str] = []
        self._kinds: dict[str, str] = {}

    def _levels(self, fields: dict[str, Item]) -> list[dict[str, Item]]:
        includes = fields["includes"].items() if "includes" in fields else ()
        return [fields, *(level for include in includes for level in self._levels(include.pairs()))]

    def items(self, fields: dict[str, Item]) -> tuple[Any, ...]:
        named: dict[str, Callable[[str, Item], Any]] = {
            "dimensions": lambda name, item: self._definitions[id(item)],
            "units": lambda name, item: self._definitions[id(item)],
            "values": self._entry,
            "components": self._component,
            "types": types.read_type,
        }
        listed: dict[str, Callable[[Item], Any]] = {
            "connections": network.read_connection,
            "groups": network.read_group,
            "assertions": types.read_assertion,
            "constants": types.read_constant,
            "instances": types.read_instance,
            "includes": self._include,
            "foreign": read_foreign,
        }
        sections = {
            key: [named[key](*pair) for pair in item.pairs().items()]
            if key in named
            else list(map(listed[key], item.items()))
            for key, item in fields.items()
            if key in named or key in listed
        }
        return tuple(item for run in in_order(sections, fields.get("order")) for item in run)

    def _entry(self, name: str, item: Item) -> Entry:
        fields = item.pairs() if item.is_mapping else {}
        meta = read_meta(fields["load"].fields("description", "tex")) if "load" in fields else None
        value = self._values.value(item, beside=_ENTRY_KEYS)
        return Entry(
            optional(fields, "name") or name,
            value,
            optional(fields, "symbol"),
            meta=meta,
            line=item.line,
        )

    def _component(self, name: str, item: Item) -> Any:
        reader = ComponentReader(item, self._scope, self._log)
        if reader.scope is not self._scope:
            check_cycles(reader.scope, catalogue_names=True)
        return reader.component(name)

    def _include(self, item: Item) -> Include:
        fields = item.fields("checksum", *_SECTIONS, *META, needs=("file", "format"))
        origin, total = (
            fields["format"].choice(("lems", "mpfo")),
            optional(fields, "checksum") or "",
        )
        return Include(
            fields["file"].text(), origin, self.items(fields), total, **rest(item, fields)
        )

    def _kind(self, target: str, line: int) -> str:
        """The kind of the value with this id, found by reading that value ahead of its turn."""
        if self._ids is None:
            self._ids = {}
            for level in self._levels_read:
                _index(level.get("values", Item("", 0)), self._ids, 0)
        if target not in self._ids:
            raise ConversionError(
                "dangling-reference",
                f"nothing has the id '{target}'",
                line,
                suggestion(target, self._ids),
            )
        if target in self._open:
            raise ConversionError("cyclic-definition", f"'{target}' refers to itself", line)
        if target not in self._kinds:
            self._open.append(target)
            self._kinds[target] = kind_of(
                self._values.value(self._ids[target], beside=(*_ENTRY_KEYS, "binding"))
            )
            self._open.pop()
        return self._kinds[target]


def _index(item: Item, ids: dict[str, Item], depth: int) -> None:
    if item.is_mapping:
        if depth and (identity := item.pairs().get("id")) and identity.is_text:
            ids.setdefault(identity.text(), item)
        for inner in item.pairs().values():
            _index(inner, ids, depth + 1)
    elif not item.is_text:
        for inner in item.items():
            _index(inner, ids, depth + 1)
