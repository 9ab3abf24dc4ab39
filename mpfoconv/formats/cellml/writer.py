"""Any document as CellML 1.0."""

from dataclasses import replace
from itertools import filterfalse

from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.emitter import Emitter, is_reset
from mpfoconv.model import Component, Document
from mpfoconv.syntax.mathml import NotNativeError


def write(document: Document, context: Context) -> str:
    try:
        # Most documents that go to CellML came from it, and trying is cheaper than asking.
        return Emitter().text(document)
    except NotNativeError:
        return _restated(document, context)


def _restated(document: Document, context: Context) -> str:
    from mpfoconv.annotations.output import annotated
    from mpfoconv.formats.cellml.native import native
    from mpfoconv.restate.components import as_components

    via = as_components(document, context.log)
    base = native(_without_resets(via, context.log), context.log)
    return Emitter().text(annotated(base, original=document, base=base, via=via, context=context))


def _without_resets(document: Document, log: Log) -> Document:
    items = list(document.items)
    for position, item in enumerate(items):
        if type(item) is Component and (resets := [*filter(is_reset, item.items)]):
            message = f"'{item.name}' has a reset, which the equations leave out"
            log.add("behaviour-left-out", message, resets[0].line, "use -t cellml2 to keep it")
            items[position] = replace(item, items=tuple(filterfalse(is_reset, item.items)))
    return replace(document, items=tuple(items))
