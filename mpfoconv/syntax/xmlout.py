"""This module writes XML as indented lines of text.

A node's `Meta` holds what its source had beyond the model: further `attributes`, and `foreign` XML
such as comments. Each foreign piece is a (position, text) pair, whose position is the number of
children before it.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

from mpfoconv.model.meta import Meta
from mpfoconv.syntax.xml import PREFIXES, split

T = TypeVar("T")

Attributes = Iterable[tuple[str, str | None]]

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
STEP = "  "

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_TEXT_TABLE = str.maketrans(_ENTITIES)
_VALUE_TABLE = str.maketrans({**_ENTITIES, '"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
_NEEDS_ESCAPE = re.compile('[&<>"\r\n\t]')


def escape(text: str) -> str:
    return text.translate(_TEXT_TABLE) if _NEEDS_ESCAPE.search(text) else text


@lru_cache(maxsize=4096)
def quote(text: str) -> str:
    """Return `text` as an attribute's value, with its quotes. Most values are names that recur."""
    # These tests are several times quicker than a pattern's search.
    if "&" in text or "<" in text or ">" in text or '"' in text or not text.isprintable():
        text = text.translate(_VALUE_TABLE)
    return f'"{text}"'


def foreign_text(meta: Meta | None) -> str:
    """Return all the comments and other foreign XML in `meta` as one text."""
    return "".join(text for _, text in meta.foreign) if meta and meta.foreign else ""


class XmlOut:
    """This collects the lines of a document. Callers pass each element's indentation as `pad`."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._prefixes: set[str] = set()

    def attributes(self, pairs: Attributes, meta: Meta | None = None) -> str:
        """Return the text of `pairs` and of the attributes in `meta`, skipping values of None."""
        text = ""
        for name, value in pairs:
            if value is not None:
                text += f" {name}={quote(value)}"
        return self.with_extras(text, meta) if meta is not None and meta.attributes else text

    def with_extras(self, text: str, meta: Meta) -> str:
        """Append the attributes in `meta` to the attribute text `text`, unless it has them."""
        for index, (name, value) in enumerate(dict(meta.attributes).items()):
            if f' {name}="' not in text:
                text += f" {self._attribute_name(name, index)}={quote(value)}"
        return text

    def _attribute_name(self, name: str, index: int) -> str:
        """Return the name to write, and see to it that its namespace is declared.

        A `{namespace}name` is preceded by its own declaration, with a prefix made from `index`. A
        known prefix is noted for `namespaces` to declare on the root.
        """
        if name.startswith("{"):
            namespace, local = split(name)
            return f"xmlns:ns{index}={quote(namespace)} ns{index}:{local}"
        if ":" in name and not name.startswith("xml:"):
            self._prefixes.add(name.partition(":")[0])
        return name

    def namespaces(self) -> str:
        """Return the root's declarations of the prefixes that attributes have used so far."""
        return "".join(f' xmlns:{p}="{PREFIXES[p]}"' for p in sorted(self._prefixes))

    def element(
        self,
        pad: str,
        tag: str,
        attributes: str,
        meta: Meta | None,
        children: Iterable[T] = (),
        write: Callable[[T, str], None] = lambda child, pad: None,
    ) -> None:
        """Write an element with its children, and the foreign XML in `meta` between them.

        `write` is called with each child and its indentation. An empty element is written `<tag/>`.
        """
        lines = self.lines
        lines.append(f"{pad}<{tag}{attributes}>")
        opened = len(lines)
        inner = pad + STEP
        if meta is None or not meta.foreign:
            for child in children:
                write(child, inner)
        else:
            waiting = list(reversed(meta.foreign))
            for position, child in enumerate(children):
                while waiting and waiting[-1][0] <= position:
                    lines.append(inner + waiting.pop()[1])
                write(child, inner)
            lines += [inner + text for _, text in reversed(waiting)]
        if len(lines) == opened:
            lines[-1] = f"{pad}<{tag}{attributes}/>"
        else:
            lines.append(f"{pad}</{tag}>")

    def leaf(self, pad: str, tag: str, attributes: str, content: str, meta: Meta | None) -> None:
        """Write an element that holds text, which the caller has escaped."""
        self.lines.append(f"{pad}<{tag}{attributes}>{content}{foreign_text(meta)}</{tag}>")


def document(lines: Iterable[str], meta: Meta | None) -> str:
    """Return the whole file: the declaration, the root's `lines` and the comments around them."""
    around = meta.foreign if meta else ()
    before = [text for position, text in around if position == 0]
    after = [text for position, text in around if position != 0]
    return "\n".join([DECLARATION, *before, *lines, *after, ""])
