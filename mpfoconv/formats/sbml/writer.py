"""Writes any document as SBML.

A reaction network is written as it is, at its own level. Anything else is flattened into
parameters, rules and events, with annotations from which the reader restores the original. The
option `--plain` omits those and reports the losses.
"""

from contextlib import suppress

from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.emitter import Emitter
from mpfoconv.formats.sbml.schema import LEVELS
from mpfoconv.model import Document, ReactionNetwork, UnitDefinition
from mpfoconv.model.meta import NO_META
from mpfoconv.syntax.mathml import UnwritableError


def write(document: Document, context: Context) -> str:
    """Return the text. The imports are late, so that a file from SBML is written without them."""
    others = [item for item in document.items if type(item) is not UnitDefinition]
    if len(others) != 1 or type(network := others[0]) is not ReactionNetwork:
        from mpfoconv.formats.sbml.flat_writer import flattened_text

        return flattened_text(document, context)
    _report_surroundings(document, network, context.log)
    if network.level in LEVELS:
        with suppress(UnwritableError):
            return Emitter(network, document.all(UnitDefinition), LEVELS[network.level]).text()
    from mpfoconv.formats.sbml.fitting import fitted_text

    return fitted_text(document, network, context.log)


def _report_surroundings(document: Document, network: ReactionNetwork, log: Log) -> None:
    """An SBML file is just its model, so it has no place for what is said of the document."""
    if document.about != NO_META or document.frame is not None:
        message = "the document's own description and markup are left out"
        remedy = f"move the description into the network '{network.name}'"
        log.add("dropped", message, network.line, remedy)
