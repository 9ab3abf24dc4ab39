"""Any document as CellML 1.0."""

from mpfoconv.context import Context
from mpfoconv.formats.cellml.emitter import Emitter
from mpfoconv.model import Document
from mpfoconv.syntax.mathml import NotNativeError


def write(document: Document, context: Context) -> str:
    if context.options.plain:
        return _restated(document, context)
    try:
        # Most documents that go to CellML came from it, and trying is cheaper than asking.
        return Emitter().text(document)
    except NotNativeError:
        return _restated(document, context)


def _restated(document: Document, context: Context) -> str:
    from mpfoconv.annotations.output import annotated
    from mpfoconv.formats.cellml.fitting import native
    from mpfoconv.transforms.components import as_components, without_resets
    from mpfoconv.transforms.solving import for_simulators

    lowered = as_components(document, context.log)
    base = native(for_simulators(without_resets(lowered, context.log), context.log), context.log)
    return Emitter().text(
        annotated(base, original=document, base=base, lowered=lowered, context=context)
    )
