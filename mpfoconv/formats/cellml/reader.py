"""A CellML file as a document."""

from mpfoconv.annotations.comments import take_notes
from mpfoconv.context import Context
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.namespaces import V1_1, V2_0, namespace_of
from mpfoconv.formats.cellml.soundness import with_references_checked
from mpfoconv.model import Document
from mpfoconv.source import Source
from mpfoconv.syntax import xml


def read(source: Source, context: Context) -> Document:
    root = xml.parse(source.data)
    notes = take_notes(root, source.data, context.log)
    namespace = namespace_of(root, context.log)
    if namespace in (V1_1, V2_0):
        from mpfoconv.formats.cellml.imports import flattened_model

        document = flattened_model(root, notes, source, context)
    else:
        reader = ElementReader(namespace, context.log)
        document = with_references_checked(reader.model(root), reader, context.log)
    if not notes:
        return document
    from mpfoconv.formats.cellml.migration import restored_either_way

    return restored_either_way(document, notes, context.log)
