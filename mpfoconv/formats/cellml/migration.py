"""Restores files whose annotations describe an OpenMath `csymbol` as an unknown symbol.

Version 0.1.0 read every `csymbol` that way, even one that names a standard operator.

Annotations are the comments in which mpfoconv records what CellML cannot express.
"""

from dataclasses import replace

from mpfoconv.annotations.comments import Annotation
from mpfoconv.annotations.restore import restored
from mpfoconv.diagnostics import Log
from mpfoconv.model import Component, Document, Equation
from mpfoconv.model.document import with_component_items
from mpfoconv.model.expression import rewrite
from mpfoconv.model.network import ComponentItem
from mpfoconv.syntax.mathml_out import as_unknown_symbol


def restored_compatibly(document: Document, annotations: list[Annotation], log: Log) -> Document:
    """Apply the annotations, falling back on the older reading if only that one fits them.

    A reading fits if the annotations apply to it without any message.
    """
    current_log, older_log = Log(log.file), Log(log.file)
    result = restored(document, annotations, current_log)
    if current_log.diagnostics and (unread := _with_unread_symbols(document)) != document:
        other = restored(unread, annotations, older_log)
        if not older_log.diagnostics:
            return other
    log.extend(current_log.diagnostics)
    return result


def _with_unread_symbols(document: Document) -> Document:
    """The document as 0.1.0 read it, with each operator from a `csymbol` as an unknown symbol."""

    def unread(_: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is Equation:
            return [replace(item, expression=rewrite(item.expression, as_unknown_symbol))]
        return [item]

    return with_component_items(document, unread)
