"""Reads a CellML file of any version as a document.

Annotations are the comments in which mpfoconv records what CellML cannot express.
"""

from mpfoconv.annotations.comments import take_annotations
from mpfoconv.context import Context
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.namespaces import V1_1, V2_0, namespace_of
from mpfoconv.formats.cellml.soundness import with_references_checked
from mpfoconv.model import Document
from mpfoconv.source import Source
from mpfoconv.syntax import xml


def read(source: Source, context: Context) -> Document:
    """Read a file, and restore what its annotations hold.

    Modules that plain CellML 1.0 does not need are imported late, so that it starts sooner.
    """
    root = xml.parse(source.data)
    annotations = take_annotations(root, source.data, context.log)
    namespace = namespace_of(root, context.log)
    if namespace in (V1_1, V2_0):
        from mpfoconv.formats.cellml.imports import read_with_imports

        document = read_with_imports(root, annotations, source, context)
    else:
        reader = ElementReader(namespace, context.log)
        document = with_references_checked(reader.model(root), reader, context.log)
        if context.owns_document and not annotations:
            document.inventory = reader.take_inventory()
    if not annotations:
        return document
    from mpfoconv.formats.cellml.migration import restored_compatibly

    return restored_compatibly(document, annotations, context.log)
