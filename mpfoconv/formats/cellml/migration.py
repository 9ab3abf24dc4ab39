"""Restores files whose annotations describe an OpenMath `csymbol` as an unknown symbol.

Version 0.1.0 read every `csymbol` that way, even one that names a standard operator.
"""

from dataclasses import replace

from mpfoconv.annotations.comments import Annotation
from mpfoconv.annotations.restore import restored
from mpfoconv.diagnostics import Log
from mpfoconv.model import Component, Document, Equation
from mpfoconv.model.document import with_component_items
from mpfoconv.model.expression import rewrite
from mpfoconv.model.network import ComponentItem
from mpfoconv.syntax.mathml import as_unknown_symbol


def restored_compatibly(document: Document, notes: list[Annotation], log: Log) -> Document:
    """Apply the annotations, falling back on the older reading if only that one fits them."""
    newer, older = Log(log.file), Log(log.file)
    result = restored(document, notes, newer)
    if newer.diagnostics and (unread := _with_unread_symbols(document)) != document:
        other = restored(unread, notes, older)
        if not older.diagnostics:
            return other
    log.extend(newer.diagnostics)
    return result


def _with_unread_symbols(document: Document) -> Document:
    def unread(_: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is Equation:
            return [replace(item, expression=rewrite(item.expression, as_unknown_symbol))]
        return [item]

    return with_component_items(document, unread)
