"""Any document as LEMS."""

from mpfoconv.annotations.includes import report_edited_includes
from mpfoconv.context import Context
from mpfoconv.formats.lems.emitter import emit, is_native
from mpfoconv.model import Document


def write(document: Document, context: Context) -> str:
    report_edited_includes(document, "lems", context.log)
    own_markup = document.markup in ("", "lems") and not document.name and document.frame is None
    if own_markup and all(map(is_native, document.items)) and not context.options.simulate:
        return emit(document)
    from mpfoconv.formats.lems.fitting import annotated_native

    return emit(annotated_native(document, context))
