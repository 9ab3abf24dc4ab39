"""Writes and reads annotations as XML comments: `<!--mpfoconv:VERSION {JSON}-->`.

An annotation records what the file's format cannot say. `changes` describes its JSON.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from lxml import etree

from mpfoconv.diagnostics import Log
from mpfoconv.model import Document, Foreign
from mpfoconv.model.document import Item
from mpfoconv.syntax.xml import Element, line_of

if TYPE_CHECKING:
    from json import JSONDecoder, JSONEncoder

VERSION = 1
MARK = "mpfoconv:"

# Where a format's tools drop comments, `elements` puts the annotations into an element instead.
_WRITTEN = re.compile(rf"<!--{MARK}.*?-->|<({MARK}annotations)\b.*?</\1>", re.DOTALL)
# The start of a comment's text, as in "mpfoconv:1 ". The group is the version.
_HEAD = re.compile(rf"\s*{MARK}\s*([0-9]{{1,6}})\s")


Json = Any


class Annotation(NamedTuple):
    """One annotation. `anchor` is the key of the item that it stands before, if any."""

    data: dict[str, Json]
    anchor: str = ""
    line: int = 0


@cache
def _json() -> "tuple[JSONEncoder, JSONDecoder]":
    # Most commands start without `json`, so it is imported only here.
    import json

    encoder = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":"))
    return encoder, json.JSONDecoder(strict=False)


def _comment_text(annotation: Annotation) -> str:
    encoder, _ = _json()
    text = encoder.encode(annotation.data)
    # Looking for one character first is many times quicker than looking for two.
    if "\\" in text:
        # Real line breaks keep embedded RDF readable. Splitting protects escaped backslashes.
        text = "\\\\".join([part.replace("\\n", "\n") for part in text.split("\\\\")])
    if "-" in text:
        # XML allows no "--" inside a comment.
        text = text.replace("--", "-\\u002d")
    return f"<!--{MARK}{VERSION} {text}-->"


def with_comments(
    document: Document, annotations: Iterable[Annotation], anchor: Callable[[Item], str]
) -> Document:
    """Insert each annotation as a comment before the first item that has its anchor.

    `anchor` gives the anchor of an item. Annotations that match no item go at the end.
    """
    waiting: dict[str, list[Foreign]] = defaultdict(list)
    for annotation in annotations:
        waiting[annotation.anchor].append(Foreign(_comment_text(annotation)))
    unanchored = waiting.pop("", [])
    items: list[Item] = []
    for item in document.items:
        if (key := anchor(item)) in waiting:
            items += waiting.pop(key)
        items.append(item)
    items += [comment for comments in (*waiting.values(), unanchored) for comment in comments]
    return replace(document, items=tuple(items))


def without_annotations(text: str) -> str:
    """Strip the annotations from written XML, leaving each element on the line that it had."""
    return _WRITTEN.sub(lambda found: "\n" * found[0].count("\n"), text)


def take_annotations(root: Element, data: bytes, log: Log) -> list[Annotation]:
    """Remove the annotations from a tree that was parsed from `data`, and return them."""
    if MARK.encode() not in data:
        return []
    outside = [*reversed(list(root.itersiblings(preceding=True))), *root.itersiblings()]
    comments = [*root.iter(etree.Comment), *(n for n in outside if isinstance(n, etree._Comment))]
    annotations = []
    for node in comments:
        if (node.text or "").lstrip().startswith(MARK):
            if annotation := _parse_comment(node.text or "", line_of(node), log):
                annotations.append(annotation)
            _remove_comment(node)
    return annotations


def _parse_comment(text: str, line: int, log: Log) -> Annotation | None:
    """Parse a comment's text. If it is damaged or of another version, log that and return None."""
    _, decoder = _json()
    # The parser gives the line on which a comment ends.
    line = max(1, line - text.count("\n"))
    head = _HEAD.match(text)
    if head and int(head[1]) != VERSION:
        message = f"the annotation has version {head[1]}, and is ignored"
        log.add("damaged-annotation", message, line, "upgrade mpfoconv")
        return None
    try:
        data = decoder.decode(text[head.end() :]) if head else None
    except (ValueError, RecursionError):
        data = None
    if isinstance(data, dict):
        return Annotation(data, line=line)
    log.add("damaged-annotation", "the annotation cannot be read, and is ignored", line)
    return None


def _remove_comment(node: Element) -> None:
    """Remove a comment from its tree, but keep the text that follows it."""
    parent, previous = node.getparent(), node.getprevious()
    if parent is None:
        # lxml can detach a sibling of the root only by moving it elsewhere.
        etree.Element("discarded").append(node)
        return
    if previous is None:
        parent.text = (parent.text or "").rstrip() + (node.tail or "")
    else:
        previous.tail = (previous.tail or "").rstrip() + (node.tail or "")
    parent.remove(node)
