"""Any document as CellML 2.0."""

from mpfoconv.annotations.comments import Note, with_comments
from mpfoconv.annotations.output import annotated
from mpfoconv.annotations.places import key_of
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.directions import OWNERS, directed, owners, undirected
from mpfoconv.formats.cellml.emitter2 import Version2Emitter
from mpfoconv.formats.cellml.fitting_v2 import native2
from mpfoconv.model import Document
from mpfoconv.transforms.components import as_components


def write(document: Document, context: Context) -> str:
    log, plain = context.log, context.options.plain
    lowered = as_components(document, log)
    sound = native2(lowered, log, omissions=log if plain else Log())
    native = undirected(sound)
    # Where no equation or value shows the owner of a connected set, a reader can only guess.
    guessed = set(owners(native))
    others = [] if plain else [place for place in owners(sound) if place not in guessed]
    base = directed(native, Log(), others)
    if base != document:
        native = annotated(native, original=document, base=base, lowered=lowered, context=context)
    if others:
        note = Note({OWNERS: ["/".join(place) for place in others]})
        native = with_comments(native, [note], key_of)
    return Version2Emitter().text(native)
