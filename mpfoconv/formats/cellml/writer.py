"""Writes any document as CellML 1.0.

Annotations are the comments in which mpfoconv records what CellML cannot express. Reading them
restores the original. The option `--plain` omits them and reports the losses.
"""

from contextlib import suppress

from mpfoconv.context import Context
from mpfoconv.formats.cellml.emitter import Emitter
from mpfoconv.formats.cellml.namespaces import V1_0
from mpfoconv.model import Document, ReactionNetwork
from mpfoconv.syntax.mathml_out import UnwritableError


def write(document: Document, context: Context) -> str:
    """Write a document as it stands if CellML can hold it, and otherwise fit and annotate it.

    `--plain` always takes the second way, since fitting also makes changes that simulators need,
    such as putting each unknown on the left. That way has four steps:

    `addressed` numbers the nodes, so that annotations can trace what becomes of them.
    `fit_to_target` makes the changes that formats share; `lowered` is its first stage, in which
    everything has become components. `fit_to_v1` makes the changes that only CellML needs.
    `annotated` records how the original differs from the `base`, which is what a reader makes of
    the output. In 1.0, that is the fitted document itself.
    """
    if not context.options.plain:
        # Most documents that go to CellML came from it, and can be written as they stand. Finding
        # that out by writing is six times quicker than fitting them first, and spares the
        # imports below.
        with suppress(UnwritableError):
            return Emitter(V1_0).text(document)
    from mpfoconv.annotations.addresses import addressed
    from mpfoconv.annotations.output import annotated
    from mpfoconv.formats.cellml.fitting import fit_to_v1
    from mpfoconv.formats.cellml.target import TARGET_V1
    from mpfoconv.transforms.fitting import fit_to_target

    document = addressed(document)
    system, lowered = fit_to_target(document, TARGET_V1, context.log)
    fitted = fit_to_v1(system.document, context.log)
    if document.all(ReactionNetwork):
        from mpfoconv.formats.cellml.rdf import with_network_rdf

        fitted = with_network_rdf(fitted, document)
    output = annotated(fitted, original=document, base=fitted, lowered=lowered, context=context)
    return Emitter(V1_0).text(output)
