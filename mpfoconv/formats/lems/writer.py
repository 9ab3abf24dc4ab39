"""This module writes any document as LEMS."""

from mpfoconv.annotations.includes import report_edited_includes
from mpfoconv.context import Context
from mpfoconv.formats.lems.emitter import emit, is_lems_item
from mpfoconv.formats.lems.includes import is_core, with_edited_models_inlined
from mpfoconv.model import Document, Include


def write(document: Document, context: Context) -> str:
    """Return the LEMS text of a document.

    It is written directly if it holds only LEMS items, needs no simulation, and has nothing that
    <Lems> cannot hold: a name, an MPFO mission profile (`frame`), or root attributes of another
    format (`markup`). Any other document is first rewritten in what LEMS can say.
    """
    document = with_edited_models_inlined(document)
    report_edited_includes(document, "lems", context.log)
    includes = (item for item in document.items if type(item) is Include and item.checksum)
    context.output_includes += (i.file for i in includes if i.format == "lems" and not is_core(i))
    root_fits = document.markup in ("", "lems") and not document.name and document.frame is None
    if root_fits and all(map(is_lems_item, document.items)) and not context.options.simulate:
        return emit(document)
    # This import is late, so that writing a document that is LEMS already loads no transforms.
    from mpfoconv.formats.lems.fitting import fitted_to_lems

    return emit(fitted_to_lems(document, context))
