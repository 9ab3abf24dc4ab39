"""Carries annotations in elements, for a format whose own tools drop XML comments.

Each element holds the text that the comment would have, so `comments` does the rest.
"""

from collections.abc import Iterable

from lxml import etree

from mpfoconv.annotations.comments import MARK, Annotation, take_annotations
from mpfoconv.diagnostics import Log
from mpfoconv.syntax.xml import Element, line_of, text_of
from mpfoconv.syntax.xmlout import STEP, escape

NAMESPACE = "urn:mpfoconv:annotations"
_HOLDER, _ENTRY = f"{MARK}annotations", f"{MARK}annotation"


def annotations_element(comments: Iterable[str], pad: str) -> str:
    """Return the element that holds these annotations. Its later lines are indented by `pad`.

    Some tools reflow text, and some do not escape an ampersand again, so JSON escapes both.
    """
    texts = (text[4:-3].replace("\n", "\\n").replace("&", "\\u0026") for text in comments)
    entries = "".join(f"{pad}{STEP}<{_ENTRY}>{escape(text)}</{_ENTRY}>\n" for text in texts)
    return f'<{_HOLDER} xmlns:mpfoconv="{NAMESPACE}">\n{entries}{pad}</{_HOLDER}>'


def take_annotation_elements(root: Element, log: Log) -> list[Annotation]:
    """Remove the annotations from a tree, with any parent that held nothing else."""
    comments = etree.Element("comments")
    for holder in list(root.iter(f"{{{NAMESPACE}}}annotations")):
        for entry in holder.iterchildren("*"):
            # The text is set afterwards, because an edit may have put "--" into it.
            comments.append(comment := etree.Comment(""))
            text = text_of(entry).strip()
            comment.text = text if text.startswith(MARK) else MARK
            comment.sourceline = min(line_of(entry), 65535)  # type: ignore[misc]
        parent = holder.getparent()
        doomed = parent if parent is not None and len(parent) == 1 else holder
        if (outer := doomed.getparent()) is not None:
            outer.remove(doomed)
    return take_annotations(comments, MARK.encode(), log)
