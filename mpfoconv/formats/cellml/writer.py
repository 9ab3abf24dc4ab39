"""Writes any document as CellML 1.0."""

from contextlib import suppress

from mpfoconv.context import Context
from mpfoconv.formats.cellml.emitter import Emitter
from mpfoconv.formats.cellml.namespaces import V1_0
from mpfoconv.model import Document
from mpfoconv.syntax.mathml import UnwritableError


def write(document: Document, context: Context) -> str:
    if not context.options.plain:
        # Most documents that go to CellML came from it, and can be written as they stand. Finding
        # that out by writing is six times quicker than fitting them first, and spares the
        # imports below.
        with suppress(UnwritableError):
            return Emitter(V1_0).text(document)
    from mpfoconv.annotations.addresses import with_addresses
    from mpfoconv.annotations.output import annotated
    from mpfoconv.formats.cellml.fitting import fit_to_v1
    from mpfoconv.formats.cellml.target import TARGET_V1
    from mpfoconv.transforms.fitting import fit_to_target

    document = with_addresses(document)
    system, lowered = fit_to_target(document, TARGET_V1, context.log)
    base = fit_to_v1(system.document, context.log)
    output = annotated(base, original=document, base=base, lowered=lowered, context=context)
    return Emitter(V1_0).text(output)
