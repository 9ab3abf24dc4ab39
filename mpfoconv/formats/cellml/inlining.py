"""Replaces a model's imports by copies of the units and components that they name.

The pool is the importing model's set of units. It adopts each unit that a copy needs, under a new
name if the old one is taken. An instance is a group of imported components that stay connected to
each other.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.cellml.copies import at_line, ids_in, with_attributes_of, with_free_ids
from mpfoconv.formats.cellml.hierarchy import children_of, with_descendants, with_encapsulated
from mpfoconv.formats.cellml.reader_v2 import Import, Imported
from mpfoconv.formats.cellml.unit_pool import UnitPool, with_units_renamed
from mpfoconv.model import Component, Connection, Document, Foreign, Unit, UnitDefinition
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.tree import T
from mpfoconv.system.connections import encapsulation
from mpfoconv.system.routing import with_merged_connections
from mpfoconv.system.scope import Scope, check_cycles
from mpfoconv.system.unit_forms import UnitExpander


class ImportedFile:
    """An imported model, whose own imports are already inlined.

    `connections` are listed by their first component.
    """

    def __init__(self, name: str, document: Document) -> None:
        self.name = name
        self.document = document
        self.scope = Scope.of(document)
        self.components = {c.name: c for c in reversed(document.components)}
        parents = encapsulation(document)
        self.children = children_of({c: p for c, p in parents.items() if c in self.components})
        self.connections: dict[str, list[Connection]] = {}
        for connection in document.all(Connection):
            self.connections.setdefault(connection.components.first, []).append(connection)

    def require(self, imported: Imported) -> None:
        """Raise an error unless the file defines what an import asks of it."""
        original = imported.original
        known = self.scope.definitions if imported.kind == "units" else self.components
        found = known.get(original)
        if found is None or (type(found) is UnitDefinition and found.undefined):
            message = f"'{self.name}' has no {imported.kind} '{original}' to import"
            remedy = suggestion(original, set(known) - {original})
            raise ConversionError("dangling-reference", message, imported.line, remedy)


class Inliner:
    """Inlines the imports of one document. `files` has the file of each import, in order.

    Copies get unique ids and the lines of their imports only where the document `is_input`. In a
    file that is itself imported, that work would be done again by the file that imports it.
    """

    def __init__(
        self, document: Document, files: list[ImportedFile], log: Log, *, is_input: bool
    ) -> None:
        self._document = document
        self._log = log
        self._imports = list(zip(document.all(Import), files, strict=True))
        self._ids = Names(ids_in(document)) if is_input else None
        models = (document, *(file.document for file in dict.fromkeys(files)))
        local = (unit.name for model in models for c in model.components for unit in c.units)
        reserved = [imported.name for imported, _ in self._imported("units")]
        self._pool = UnitPool(Scope.of(document), local, reserved)
        # How many components would have each name if encapsulated ones all kept theirs.
        self._name_counts = Counter(component.name for component in document.components)
        self._name_counts.update(imported.name for imported, _ in self._imported("component"))
        self._names = Names(self._name_counts)
        for imported, file in self._imported("component"):
            self._name_counts.update(with_descendants(imported.original, file.children)[1:])
        self._children: dict[str, list[str]] = {}
        self._shared_items: dict[tuple[ImportedFile, int], tuple[ComponentItem, ...]] = {}

    def _imported(self, kind: str) -> Iterator[tuple[Imported, ImportedFile]]:
        """Each imported "units" or "component", with the file that it comes from."""
        return ((i, file) for item, file in self._imports for i in item.contents if i.kind == kind)

    def inlined(self, *, keep_connected: bool) -> Document:
        """The document with copies in place of its imports.

        With `keep_connected`, as in 1.1, the components of one import keep their connections.
        """
        # Base units come first, since the other units are defined through them.
        wanted = sorted(self._imported("units"), key=lambda pair: not _stays_base(*pair))
        units = [definition for pair in wanted for definition in self._copy_unit(*pair)]
        check_cycles(self._pool.scope)
        copies: dict[int, list[Item]] = {id(i): list(self._salvage(i)) for i, _ in self._imports}
        for item, file in self._imports:
            for instance in _instances(item, file, keep_connected=keep_connected):
                copies[id(item)] += self._copy_instance(instance, file)
                units += self._take_adopted_units(instance[0].line)
        # All the units stand at the first import.
        copies[id(self._imports[0][0])][:0] = units
        items = (copy for item in self._document.items for copy in copies.get(id(item), [item]))
        document = with_encapsulated(replace(self._document, items=tuple(items)), self._children)
        return with_merged_connections(document, self._log)

    def _salvage(self, item: Import) -> Iterator[Foreign]:
        """Give the comments and metadata inside an import, and report its lost attributes."""
        for name, value in item.about.attributes:
            message = f'the import is replaced by its contents, without its {name}="{value}"'
            self._log.add("dropped", message, item.line)
        for node in (item, *item.contents):
            yield from (Foreign(text, "cellml", line=node.line) for _, text in node.about.foreign)

    def _relocated(self, item: T, line: int) -> T:
        """Give a copy unique ids and the line of its import, if this document is the input."""
        return item if self._ids is None else at_line(with_free_ids(item, self._ids), line)

    def _take_adopted_units(self, line: int) -> list[UnitDefinition]:
        """The definitions that the pool has taken in since the last call."""
        return [self._relocated(at_line(unit, line), line) for unit in self._pool.take_added()]

    def _copy_unit(self, imported: Imported, file: ImportedFile) -> list[UnitDefinition]:
        """Copy an imported unit, after the definitions that it needs."""
        definition, line = file.scope.definitions[imported.original], imported.line
        assert type(definition) is UnitDefinition
        if not _stays_base(imported, file):
            # Written in standard and base units, it cannot refer to one of this model's by mistake.
            unit = UnitExpander(file.scope).as_product(Unit.named(imported.original))
            unit = with_units_renamed(unit, partial(self._pool.adopt, file.scope))
            meta = None if definition.is_base else definition.meta
            definition = UnitDefinition(imported.name, unit, meta=meta)
        self._pool.scope.definitions.setdefault(imported.name, definition)
        copy = self._relocated(at_line(definition, line), line)
        return [*self._take_adopted_units(line), with_attributes_of(copy, imported.meta)]

    def _copy_instance(self, instance: list[Imported], file: ImportedFile) -> list[Item]:
        """Copy some components, those that they encapsulate, and the connections among them all.

        An encapsulated component keeps its name if that is unique. Otherwise it gets the name of
        the import in front: `gate` under `sodium` becomes `sodium_gate`.
        """
        names: dict[str, str] = {}
        copies: list[Item] = []
        for imported in instance:
            members = with_descendants(imported.original, file.children)
            names[imported.original] = imported.name
            for child in members[1:]:
                is_unique = self._name_counts[child] == 1
                names[child] = self._names.claim(child if is_unique else f"{imported.name}_{child}")
            for member in members:
                copy = self._relocated(
                    self._copy_component(file, member, names[member]), imported.line
                )
                meta = imported.meta if member == imported.original else None
                copies.append(with_attributes_of(copy, meta))
                if member in file.children:
                    self._children[names[member]] = [names[c] for c in file.children[member]]
        line = instance[0].line
        for first, name in names.items():
            for connection in file.connections.get(first, ()):
                if second := names.get(connection.components.second):
                    ends = replace(connection.components, first=name, second=second)
                    copies.append(self._relocated(replace(connection, components=ends), line))
        return copies

    def _copy_component(self, file: ImportedFile, original: str, name: str) -> Component:
        """Copy one component. Its copies share their items, as nested imports multiply them."""
        component = file.components[original]
        key = file, id(component.items)
        if key not in self._shared_items:
            own = {unit.name for unit in component.units}
            self._shared_items[key] = with_units_renamed(
                component, lambda unit: unit if unit in own else self._pool.adopt(file.scope, unit)
            ).items
        return replace(component, name=name, items=self._shared_items[key])


def _stays_base(imported: Imported, file: ImportedFile) -> bool:
    """Whether a base unit is imported under its own name. Under another, it becomes an alias."""
    unit = file.scope.definitions[imported.original]
    return imported.name == imported.original and type(unit) is UnitDefinition and unit.is_base


def _instances(item: Import, file: ImportedFile, *, keep_connected: bool) -> list[list[Imported]]:
    """Group the components of an import by the instance of the file that they are copied from.

    Components stay connected only within an instance, which holds each of them at most once.
    """
    instances: list[list[Imported]] = []
    in_last_instance: set[str] = set()
    for imported in item.contents:
        if imported.kind == "component":
            members = with_descendants(imported.original, file.children)
            if not (keep_connected and instances and in_last_instance.isdisjoint(members)):
                instances.append([])
                in_last_instance = set()
            instances[-1].append(imported)
            in_last_instance.update(members)
    return instances
