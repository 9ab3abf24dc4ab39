"""Writes any document as SBML.

A reaction network is written as it is, at its own level. Anything else is flattened into
parameters, rules and events, with annotations from which the reader restores the original. The
option `--plain` omits those and reports the losses.
"""

from contextlib import suppress
from dataclasses import replace

from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.emitter import Emitter
from mpfoconv.formats.sbml.schema import LEVELS
from mpfoconv.model import Document, ReactionNetwork, UnitDefinition
from mpfoconv.model.meta import NO_META
from mpfoconv.syntax.mathml_out import UnwritableError


def write(document: Document, context: Context) -> str:
    """Return the text. The imports are late, so that a file from SBML is written without them."""
    others = [item for item in document.items if type(item) is not UnitDefinition]
    if len(others) != 1 or type(network := others[0]) is not ReactionNetwork:
        from mpfoconv.formats.sbml.flat_writer import flattened_text

        return flattened_text(document, context)
    network = _with_surroundings(network, document, context.log)
    if network.level in LEVELS:
        with suppress(UnwritableError):
            return Emitter(network, document.all(UnitDefinition), LEVELS[network.level]).text()
    from mpfoconv.formats.sbml.fitting import fitted_text

    return fitted_text(document, network, context.log)


def _with_surroundings(network: ReactionNetwork, document: Document, log: Log) -> ReactionNetwork:
    """An SBML file is just its model, which takes the document's description if it has none."""
    about = document.about
    if about.description is not None and network.about.description is None:
        network = replace(network, meta=replace(network.about, description=about.description))
        about = replace(about, description=None)
    if about != NO_META or document.frame is not None or document.name not in ("", network.name):
        message = (
            f"the model is '{network.name}', and the document's own name or metadata is left out"
        )
        log.add("dropped", message, network.line, "move it into the network, or remove it")
    return network
