"""Adds the annotations to a document that an XML writer has fitted to its format.

To *fit* a document is to rewrite it with only what the format can say. The annotations are comments
from which a reader restores the `original`.
"""

from collections.abc import Callable

from mpfoconv.annotations.comments import with_comments
from mpfoconv.annotations.delta import delta_annotations
from mpfoconv.annotations.omissions import report_omissions
from mpfoconv.annotations.paths import key_of
from mpfoconv.context import Context
from mpfoconv.model import Document
from mpfoconv.model.document import Item


def annotated(
    fitted: Document,
    *,
    original: Document,
    base: Document,
    lowered: Document,
    context: Context,
    anchor: Callable[[Item], str] = key_of,
) -> Document:
    """`fitted` with the annotations that complete it. With `--plain`, the losses are logged.

    `base` is what a reader makes of `fitted`. `lowered` is the original as components, which shows
    which variable or equation each of its values became. `anchor` gives the key of the base's item
    that an item of `fitted` belongs to.
    """
    if context.options.plain:
        report_omissions(original, base, context.log)
        return fitted
    return with_comments(fitted, delta_annotations(original, base, lowered), anchor)
