"""Writes any document as CellML 2.0.

Annotations are the comments in which mpfoconv records what CellML cannot express. The option
`--plain` omits them and reports the losses. The owner of a set of connected variables is the one
that gives the others their value.
"""

from mpfoconv.annotations.addresses import addressed
from mpfoconv.annotations.comments import Annotation, with_comments
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.paths import key_of
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.emitter import Emitter
from mpfoconv.formats.cellml.fitting_v2 import fit_to_v2
from mpfoconv.formats.cellml.interfaces import OWNERS, undirected
from mpfoconv.formats.cellml.namespaces import V2_0
from mpfoconv.formats.cellml.target import TARGET_V2
from mpfoconv.model import Document
from mpfoconv.system.routing import with_directed_connections
from mpfoconv.system.system import System
from mpfoconv.transforms.fitting import fit_to_target


def write(document: Document, context: Context) -> str:
    """Fit a document to 2.0, and annotate what a reader could not otherwise recover.

    `addressed` numbers the nodes, so that annotations can trace what becomes of them.
    `fit_to_target` makes the changes that formats share; `lowered` is its first stage, in which
    everything has become components. `fit_to_v2` makes the changes that only 2.0 needs. `base` is
    what a reader makes of the output, once it has given the connections their directions.
    """
    log, plain = context.log, context.options.plain
    document = addressed(document)
    system, lowered = fit_to_target(document, TARGET_V2, log)
    with_directions = fit_to_v2(system, log, omissions=log if plain else Log())
    output = undirected(with_directions)
    # Where no equation or value shows the owner of a connected set, a reader can only guess.
    # An annotation lists the owners that it would get wrong.
    as_read = system.with_same_variables(output)
    intended = [] if plain else as_read.with_same_variables(with_directions).owners
    owners = [owner for owner in intended if owner not in as_read.owners]
    base = with_directed_connections(System(output, owners) if owners else as_read, Log())
    if base != document:
        output = annotated(output, original=document, base=base, lowered=lowered, context=context)
    if owners:
        output = with_comments(
            output, [Annotation({OWNERS: ["/".join(ref) for ref in owners]})], key_of
        )
    return Emitter(V2_0).text(output)
