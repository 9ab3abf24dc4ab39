"""Reads a CellML 1.1 or 2.0 model together with the files that it imports.

Annotations are the comments in which mpfoconv records what CellML cannot express. The owner of a
set of connected variables is the one that gives the others their value.
"""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from mpfoconv import limits
from mpfoconv.annotations.comments import Annotation, take_annotations
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.hierarchy import with_descendants
from mpfoconv.formats.cellml.inlining import ImportedFile, Inliner
from mpfoconv.formats.cellml.interfaces import OWNERS
from mpfoconv.formats.cellml.namespaces import V1_1, V2_0, namespace_of
from mpfoconv.formats.cellml.reader_v2 import Import, ImportReader, Version2Reader
from mpfoconv.formats.cellml.soundness import with_references_checked
from mpfoconv.formats.cellml.unit_pool import with_standard_names_freed
from mpfoconv.model import Document, Meta, Unit
from mpfoconv.model.tree import descendants
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.routing import with_directed_connections
from mpfoconv.system.system import System

NOT_FOUND_REMEDY = "put it beside the model, or pass the folder that holds it with -I"

_READERS = {V1_1: ImportReader, V2_0: Version2Reader}
# Naming and wiring a copy of a component costs about as much as this many nodes in it.
_COMPONENT_COST = 50


def read_with_imports(
    root: xml.Element, annotations: list[Annotation], source: Source, context: Context
) -> Document:
    """Read a model with its imports inlined, and give any connections of 2.0 their directions."""
    loader = _ImportLoader(context)
    document = loader.model(root, source, is_input=True)
    if not loader.has_version_2:
        return document
    return with_directed_connections(System(document, list(_take_owners(annotations))), context.log)


def find_import(href: str, source: Source, context: Context, line: int) -> Path | None:
    """Find an imported file by its `href`, taken first as a path and then as a URL's path."""
    return context.find(href, source, line) or context.find(unquote(href), source, line)


def _take_owners(annotations: list[Annotation]) -> Iterator[VariableRef]:
    """Remove from the annotations the variables that they list as owners, and give those."""
    for annotation in annotations:
        if type(annotation.data.get(OWNERS)) is list:
            for path in annotation.data.pop(OWNERS):
                component, _, name = str(path).partition("/")
                yield component, name


class _ImportLoader:
    """Reads each file once, and limits how much the imports may copy."""

    def __init__(self, context: Context) -> None:
        self.has_version_2 = False
        self._context = context
        self._files: dict[Path, ImportedFile] = {}
        # The size of each tuple of items by its `id`, with the tuple to keep that `id` in use.
        self._sizes: dict[int, tuple[object, int]] = {}
        self._copied = 0

    def model(self, root: xml.Element, source: Source, *, is_input: bool = False) -> Document:
        """Read one file and inline its imports. `is_input` marks the file that the user gave."""
        log = self._context.log
        namespace = namespace_of(root, log)
        reader = _READERS.get(namespace, ElementReader)(namespace, log)
        document = reader.model(root)
        if imports := document.all(Import):
            files = [self._load_import(item, source) for item in imports]
            inliner = Inliner(document, files, log, is_input=is_input)
            document = inliner.inlined(keep_connected=namespace == V1_1)
        document = with_references_checked(document, reader, log)
        if namespace != V2_0:
            return document
        self.has_version_2 = True
        return with_standard_names_freed(document)

    def _load_import(self, item: Import, source: Source) -> ImportedFile:
        """Read the file of an import, check that it has what is asked, and count the copies."""
        context = self._context
        path = find_import(item.file, source, context, item.line)
        if path is None:
            message = f"the imported file '{item.file}' was not found"
            raise ConversionError("dangling-reference", message, item.line, NOT_FOUND_REMEDY)
        key = path.resolve()
        if key not in self._files:
            with context.including(path, source, item.line) as imported:
                root = xml.parse(imported.data)
                # Annotations are discarded, since an import refers to the CellML as it is written.
                take_annotations(root, imported.data, context.log)
                self._files[key] = ImportedFile(item.file, self.model(root, imported))
        file = self._files[key]
        for wanted in item.contents:
            file.require(wanted)
            if wanted.kind == "component":
                for name in with_descendants(wanted.original, file.children):
                    self._count_copy(file, name, wanted.line)
        return file

    def _count_copy(self, file: ImportedFile, name: str, line: int) -> None:
        """Count one copy of a component towards the limit on the expansion of imports."""
        items = file.components[name].items
        if id(items) not in self._sizes:
            self._sizes[id(items)] = items, sum(1 for _ in descendants(items, (Unit, Meta)))
        pairs = sum(len(connection.variables) for connection in file.connections.get(name, ()))
        self._copied += _COMPONENT_COST + self._sizes[id(items)][1] + pairs
        if self._copied > limits.EXPANDED_NODES:
            raise limits.exceeded("the expansion of imports", limits.EXPANDED_NODES, line)
