"""The step that every XML writer takes between restating a document and writing it."""

from collections.abc import Callable

from mpfoconv.annotations.comments import with_comments
from mpfoconv.annotations.delta import annotations
from mpfoconv.annotations.omissions import report_omissions
from mpfoconv.annotations.places import key_of
from mpfoconv.context import Context
from mpfoconv.model import Document
from mpfoconv.model.document import Item


def annotated(
    native: Document,
    *,
    original: Document,
    base: Document,
    lowered: Document,
    context: Context,
    anchor: Callable[[Item], str] = key_of,
) -> Document:
    """`native` with the annotations that complete it, or with `--plain` a report of the losses.

    `base` is what a reader makes of `native`, and `lowered` is the original as components. `anchor`
    gives the key of the base's item that an item of `native` belongs to.
    """
    if context.options.plain:
        report_omissions(original, base, context.log)
        return native
    return with_comments(native, annotations(original, base, lowered), anchor)
