"""A model with copies of what it imports in place of its imports."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.cellml.copies import at_line, ids_in, with_free_ids, with_markup_of
from mpfoconv.formats.cellml.hierarchy import children_of, with_children
from mpfoconv.formats.cellml.reader_v2 import Import, Imported
from mpfoconv.formats.cellml.unit_pool import (
    UnitPool,
    with_units_renamed,
)
from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Foreign,
    Unit,
    UnitDefinition,
)
from mpfoconv.model.names import Names
from mpfoconv.system.connections import encapsulation
from mpfoconv.system.routing import joined
from mpfoconv.system.scope import Scope, check_cycles
from mpfoconv.system.unit_forms import UnitFlattener


class ImportedFile:
    """An imported model, itself flattened already."""

    def __init__(self, name: str, document: Document) -> None:
        self.name = name
        self.document = document
        self.scope = Scope.of(document)
        self.components = {c.name: c for c in reversed(document.components)}
        self.children = children_of(encapsulation(document))
        self.connections: dict[str, list[Connection]] = {}
        for connection in document.all(Connection):
            self.connections.setdefault(connection.components.first, []).append(connection)

    def check(self, part: Imported) -> None:
        if part.kind == "units":
            known: Any = self.scope.definitions
            found = part.original in known and not known[part.original].undefined
        else:
            known = self.components
            found = part.original in known
        if not found:
            message = f"'{self.name}' has no {part.kind} '{part.original}' to import"
            remedy = suggestion(part.original, set(known) - {part.original})
            raise ConversionError("dangling-reference", message, part.line, remedy)

    def family(self, name: str) -> list[str]:
        """A component with all that it encapsulates."""
        members = [name]
        for member in members:
            members += (c for c in self.children.get(member, ()) if c in self.components)
        return members


def with_imports_resolved(
    document: Document, files: list[ImportedFile], together: bool, is_input: bool, log: Log
) -> Document:
    """`files` has the file of each import, in order.

    With `together`, as in 1.1, the components that one import lists stay connected to each other.
    Only in the model that `is_input` do copies get their ids and lines, since that takes time.
    """
    return _Flattening(document, files, is_input, log).document(together)


class _Flattening:
    def __init__(
        self, document: Document, files: list[ImportedFile], is_input: bool, log: Log
    ) -> None:
        self._document = document
        self._log = log
        self._imports = list(zip(document.all(Import), files, strict=True))
        self._ids = Names(ids_in(document)) if is_input else None
        models = (document, *(file.document for file in dict.fromkeys(files)))
        local = (unit.name for model in models for c in model.components for unit in c.units)
        reserved = [part.name for part, _ in self._parts("units")]
        self._pool = UnitPool(Scope.of(document), local, reserved)
        named = [c.name for c in document.components] + [
            p.name for p, _ in self._parts("component")
        ]
        self._names = Names(named)
        self._uses = Counter(named)
        for part, file in self._parts("component"):
            self._uses.update(file.family(part.original)[1:])
        self._children: dict[str, list[str]] = {}
        self._contents: dict[tuple[ImportedFile, int], Any] = {}

    def _parts(self, kind: str) -> Iterator[tuple[Imported, ImportedFile]]:
        return ((p, file) for item, file in self._imports for p in item.parts if p.kind == kind)

    def document(self, together: bool) -> Document:
        # Base units come first, then the other units, since each step looks for the earlier ones.
        wanted = sorted(self._parts("units"), key=lambda pair: not _keeps_base(*pair))
        units = [definition for part, file in wanted for definition in self._units(part, file)]
        check_cycles(self._pool.scope)
        copies = {id(item): list(self._markup(item)) for item, _ in self._imports}
        for item, file in self._imports:
            for instance in _instances(item, file, together):
                copies[id(item)] += self._components(instance, file)
                units += self._adopted(instance[0].line)
        copies[id(self._imports[0][0])][:0] = units
        items = (copy for item in self._document.items for copy in copies.get(id(item), [item]))
        document = with_children(replace(self._document, items=tuple(items)), self._children)
        return joined(document, self._log)

    def _markup(self, item: Import) -> Iterator[Any]:
        """The comments and metadata inside an import stay in its place."""
        for name, value in item.about.attributes:
            message = f'the import is replaced by its contents, without its {name}="{value}"'
            self._log.add("dropped", message, item.line)
        for node in (item, *item.parts):
            yield from (Foreign(text, "cellml", line=node.line) for _, text in node.about.foreign)

    def _placed(self, item: Any, line: int) -> Any:
        return item if self._ids is None else at_line(with_free_ids(item, self._ids), line)

    def _adopted(self, line: int) -> list[UnitDefinition]:
        """The definitions that the pool has taken in since the last call."""
        return [
            self._placed(at_line(definition, line), line) for definition in self._pool.take_added()
        ]

    def _units(self, part: Imported, file: ImportedFile) -> list[UnitDefinition]:
        original = file.scope.definitions[part.original]
        assert type(original) is UnitDefinition
        if _keeps_base(part, file):
            definition = original
        else:
            # Over standard and base units alone, it cannot be mistaken for one of this model's.
            unit = UnitFlattener(file.scope).flat(Unit.named(part.original))
            unit = with_units_renamed(unit, partial(self._pool.adopt, file.scope))
            meta = None if original.is_base else original.meta
            definition = UnitDefinition(part.name, unit, meta=meta)
        self._pool.scope.definitions.setdefault(part.name, definition)
        placed = self._placed(at_line(definition, part.line), part.line)
        return [*self._adopted(part.line), with_markup_of(placed, part.meta)]

    def _components(self, instance: list[Imported], file: ImportedFile) -> list[Any]:
        names: dict[str, str] = {}
        copies = []
        for part in instance:
            family = file.family(part.original)
            names[part.original] = part.name
            for child in family[1:]:
                alone = self._uses[child] == 1
                names[child] = self._names.claim(child if alone else f"{part.name}_{child}")
            for member in family:
                copy = self._placed(self._copy(file, member, names[member]), part.line)
                copies.append(with_markup_of(copy, part.meta) if member == part.original else copy)
                if children := [names[c] for c in file.children.get(member, ()) if c in names]:
                    self._children[names[member]] = children
        line = instance[0].line
        for first, name in names.items():
            for connection in file.connections.get(first, ()):
                if second := names.get(connection.components.second):
                    ends = replace(connection.components, first=name, second=second)
                    copies.append(self._placed(replace(connection, components=ends), line))
        return copies

    def _copy(self, file: ImportedFile, original: str, name: str) -> Component:
        component = file.components[original]
        key = file, id(component.items)
        if key not in self._contents:
            own = {unit.name for unit in component.units}
            self._contents[key] = with_units_renamed(
                component, lambda unit: unit if unit in own else self._pool.adopt(file.scope, unit)
            ).items
        return replace(component, name=name, items=self._contents[key])


def _keeps_base(part: Imported, file: ImportedFile) -> bool:
    """Whether it is a base unit under its own name. Under another, it is defined as that base."""
    original = file.scope.definitions[part.original]
    return part.name == part.original and type(original) is UnitDefinition and original.is_base


def _instances(item: Import, file: ImportedFile, together: bool) -> list[list[Imported]]:
    """The components of an import, grouped by the copy of the file that they come from."""
    instances: list[list[Imported]] = []
    present: set[str] = set()
    for part in item.parts:
        if part.kind == "component":
            family = file.family(part.original)
            if not (together and instances and present.isdisjoint(family)):
                instances.append([])
                present = set()
            instances[-1].append(part)
            present.update(family)
    return instances
