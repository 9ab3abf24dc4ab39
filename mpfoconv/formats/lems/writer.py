"""This module writes any document as LEMS."""

from mpfoconv.annotations.includes import report_edited_includes
from mpfoconv.context import Context
from mpfoconv.formats.lems.emitter import emit, is_lems_item
from mpfoconv.model import Document


def write(document: Document, context: Context) -> str:
    """Return the LEMS text of a document.

    It is written directly if it holds only LEMS items, needs no simulation, and has nothing that
    <Lems> cannot hold: a name, an MPFO mission profile (`frame`), or root attributes of another
    format (`markup`). Any other document is first rewritten in what LEMS can say.
    """
    report_edited_includes(document, "lems", context.log)
    root_fits = document.markup in ("", "lems") and not document.name and document.frame is None
    if root_fits and all(map(is_lems_item, document.items)) and not context.options.simulate:
        return emit(document)
    # This import is late, so that writing a document that is LEMS already loads no transforms.
    from mpfoconv.formats.lems.fitting import fitted_to_lems

    return emit(fitted_to_lems(document, context))
