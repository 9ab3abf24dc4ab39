"""A CellML file as a document."""

from mpfoconv.annotations.comments import take_notes
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.namespaces import VERSIONS
from mpfoconv.formats.cellml.soundness import with_references_checked
from mpfoconv.model import Document
from mpfoconv.source import Source
from mpfoconv.syntax import xml


def read(source: Source, context: Context) -> Document:
    root = xml.parse(source.data)
    notes = take_notes(root, source.data, context.log)
    reader = ElementReader(_namespace(root, context), context.log)
    document = with_references_checked(reader.model(root), reader, context.log)
    if not notes:
        return document
    from mpfoconv.annotations.restore import restored

    return restored(document, notes, context.log)


def _namespace(root: xml.Element, context: Context) -> str:
    namespace, local = xml.split(root.tag)
    if namespace in VERSIONS and local == "model":
        return namespace
    parts = {xml.split(child.tag) for child in root}
    if local != "model" or not parts & {(namespace, "component"), (namespace, "units")}:
        message = f"<{local}> in the namespace '{namespace}' is not a CellML model"
        raise ConversionError("unknown-format", message, xml.line_of(root))
    message = f"the namespace '{namespace}' is not CellML's, and is read as version 1.0"
    context.log.add("garbled-namespace", message, xml.line_of(root))
    return namespace
