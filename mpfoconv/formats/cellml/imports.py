"""Reading a CellML 1.1 or 2.0 model together with the files that it imports."""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from mpfoconv import limits
from mpfoconv.annotations.comments import Note, take_notes
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.flattening import ImportedFile, with_imports_resolved
from mpfoconv.formats.cellml.interfaces import OWNERS
from mpfoconv.formats.cellml.namespaces import V1_1, V2_0, namespace_of
from mpfoconv.formats.cellml.reader_v2 import Import, ImportReader, Version2Reader
from mpfoconv.formats.cellml.soundness import with_references_checked
from mpfoconv.formats.cellml.unit_pool import (
    with_standard_names_freed,
)
from mpfoconv.model import (
    Document,
    Meta,
    Unit,
)
from mpfoconv.model.tree import descendants
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.routing import directed
from mpfoconv.system.system import System

_READERS = {V1_1: ImportReader, V2_0: Version2Reader}
# Naming and wiring a copy of a component costs about as much as this many nodes in it.
_COMPONENT_COST = 50


def flattened_model(
    root: xml.Element, notes: list[Note], source: Source, context: Context
) -> Document:
    """Takes from `notes` what they say about the direction of connections."""
    files = _Files(context)
    document = files.model(root, source, is_input=True)
    if not files.has_version_2:
        return document
    return directed(System(document, list(_owners(notes))), context.log)


def _owners(notes: list[Note]) -> Iterator[VariableRef]:
    for note in notes:
        if type(note.data.get(OWNERS)) is list:
            for path in note.data.pop(OWNERS):
                component, _, name = str(path).partition("/")
                yield component, name


class _Files:
    """Reads each file once, and counts what the imports copy."""

    def __init__(self, context: Context) -> None:
        self.has_version_2 = False
        self._context = context
        self._read: dict[Path, ImportedFile] = {}
        self._sizes: dict[int, tuple[object, int]] = {}
        self._copied = 0

    def model(self, root: xml.Element, source: Source, is_input: bool = False) -> Document:
        log = self._context.log
        namespace = namespace_of(root, log)
        reader = _READERS.get(namespace, ElementReader)(namespace, log)
        document = reader.model(root)
        if imports := document.all(Import):
            files = [self._file(item, source) for item in imports]
            document = with_imports_resolved(document, files, namespace == V1_1, is_input, log)
        document = with_references_checked(document, reader, log)
        if namespace != V2_0:
            return document
        self.has_version_2 = True
        return with_standard_names_freed(document)

    def _file(self, item: Import, source: Source) -> ImportedFile:
        context = self._context
        path = context.find(item.file, source, item.line)
        path = path or context.find(unquote(item.file), source, item.line)
        if path is None:
            message = f"the imported file '{item.file}' was not found"
            remedy = "put it beside the model, or pass the folder that holds it with -I"
            raise ConversionError("dangling-reference", message, item.line, remedy)
        key = path.resolve()
        if key not in self._read:
            with context.including(path, source, item.line) as imported:
                root = xml.parse(imported.data)
                # An import refers to what the file itself says, which is complete in meaning.
                take_notes(root, imported.data, context.log)
                self._read[key] = ImportedFile(item.file, self.model(root, imported))
        file = self._read[key]
        for part in item.parts:
            file.check(part)
            for name in file.family(part.original) if part.kind == "component" else ():
                self._charge(file, name, part.line)
        return file

    def _charge(self, file: ImportedFile, name: str, line: int) -> None:
        items = file.components[name].items
        if id(items) not in self._sizes:
            self._sizes[id(items)] = items, sum(1 for _ in descendants(items, (Unit, Meta)))
        pairs = sum(len(connection.variables) for connection in file.connections.get(name, ()))
        self._copied += _COMPONENT_COST + self._sizes[id(items)][1] + pairs
        if self._copied > limits.EXPANDED_NODES:
            raise limits.exceeded("the expansion of imports", limits.EXPANDED_NODES, line)
