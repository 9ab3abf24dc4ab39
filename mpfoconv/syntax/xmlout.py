"""The one XML writer: indented lines of text."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from mpfoconv.model.meta import Meta
from mpfoconv.syntax.xml import PREFIXES, split

T = TypeVar("T")

Attributes = Iterable[tuple[str, str | None]]

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
STEP = "  "

_TEXT = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_TEXT_TABLE = str.maketrans(_TEXT)
_VALUE_TABLE = str.maketrans({**_TEXT, '"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
_SPECIAL = re.compile('[&<>"\r\n\t]')


def escape(text: str) -> str:
    return text.translate(_TEXT_TABLE) if _SPECIAL.search(text) else text


def quote(text: str) -> str:
    """`text` as an attribute's value, with its quotes."""
    if text.isidentifier() or not _SPECIAL.search(text):
        return f'"{text}"'
    return f'"{text.translate(_VALUE_TABLE)}"'


class XmlOut:
    """Collects lines. Callers pass each element's indentation as `pad`."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._prefixes: set[str] = set()

    def attributes(self, pairs: Attributes, meta: Meta | None = None) -> str:
        """The text of `pairs` and of the extras in `meta`; a value of None is left out."""
        text = ""
        for name, value in pairs:
            if value is not None:
                text += f" {name}={quote(value)}"
        return self.with_extras(text, meta) if meta is not None and meta.attributes else text

    def with_extras(self, text: str, meta: Meta) -> str:
        """The text of attributes, followed by those in `meta` that it does not have."""
        for index, (name, value) in enumerate(dict(meta.attributes).items()):
            if f' {name}="' not in text:
                text += f" {self._declared(name, index)}={quote(value)}"
        return text

    def _declared(self, name: str, index: int) -> str:
        if name.startswith("{"):
            namespace, local = split(name)
            return f"xmlns:ns{index}={quote(namespace)} ns{index}:{local}"
        if ":" in name and not name.startswith("xml:"):
            self._prefixes.add(name.partition(":")[0])
        return name

    def namespaces(self) -> str:
        """Declarations, for the root, of the prefixes that attributes have used so far."""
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
        """An element with its children, and the foreign content of `meta` between them."""
        lines = self.lines
        lines.append(f"{pad}<{tag}{attributes}>")
        opened = len(lines)
        inner = pad + STEP
        if meta is not None and meta.foreign:
            waiting = list(reversed(meta.foreign))
            for position, child in enumerate(children):
                while waiting and waiting[-1][0] <= position:
                    lines.append(inner + waiting.pop()[1])
                write(child, inner)
            lines += [inner + text for _, text in reversed(waiting)]
        else:
            for child in children:
                write(child, inner)
        if len(lines) == opened:
            lines[-1] = f"{pad}<{tag}{attributes}/>"
        else:
            lines.append(f"{pad}</{tag}>")

    def leaf(self, pad: str, tag: str, attributes: str, content: str, meta: Meta | None) -> None:
        """An element that holds text, which the caller has escaped."""
        foreign = "".join(text for _, text in meta.foreign) if meta and meta.foreign else ""
        self.lines.append(f"{pad}<{tag}{attributes}>{content}{foreign}</{tag}>")


def document(lines: Iterable[str], meta: Meta | None) -> str:
    """The whole file: the declaration, then the root's lines inside their surroundings."""
    around = meta.foreign if meta else ()
    before = [text for place, text in around if place == 0]
    after = [text for place, text in around if place != 0]
    return "\n".join([DECLARATION, *before, *lines, *after, ""])
