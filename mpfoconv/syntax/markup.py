"""These helpers keep the ids, attributes and comments of MathML, and identify its symbols.

"Markup" is whatever the XML says beyond the mathematics. A node keeps it in its `Meta`:
- `Meta.foreign` holds uninterpreted XML, such as comments, as (position, text) pairs. The position
  is the number of children before the text.
- `Meta.parts` holds, by key, the markup of elements that have no node of their own, such as an
  operator or a `bvar`. An empty `Meta()` there records only that the element was present.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import Expression, Meta, Name, Symbol
from mpfoconv.model.expression import UNKNOWN_FUNCTIONS
from mpfoconv.model.meta import NO_META
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import XmlOut, escape, foreign_text

Parts = list[tuple[str, Meta | None]]

# These keys of `Meta.parts` hold an operator's element and the presentation markup in a `ci`.
OPERATOR, CONTENT = "operator", "content"
# These elements may stand around an operator. Each name is also a key of `Meta.parts`.
WRAPPERS = ("fn", "semantics")

# This maps each OpenMath symbol, written as "dictionary.name", to its operator.
OPERATOR_OF = {row.strict: row.name for row in OPERATORS.values() if row.strict}

_OPENMATH = re.compile(
    r"https?://(?:www\.)?openmath\.org/cd/(\w+)(?:\.(?:ocd|x?html))?[#/]([\w-]+)"
)
_MATHML = re.compile(r"https?://www\.w3\.org/(?:TR|1998/Math)/[^#]*MathML[^#]*#(?:\w+[._])?(\w+)")


def meta_of(
    element: Element, known: tuple[str, ...] = (), foreign: list[tuple[int, str]] | None = None
) -> Meta | None:
    """Return an element's id, its attributes beyond `known`, and the XML in `foreign`."""
    attributes = xml.other_attributes(element, ("id", *known))
    identity = element.get("id")
    if attributes or foreign or identity is not None:
        return Meta(identity, attributes=attributes, foreign=tuple(foreign or ()))
    return None


def leaf_meta(element: Element, *known: str) -> Meta | None:
    """Return an element's id, its attributes beyond `known`, and the comments inside it."""
    comments = [(0, xml.verbatim(child)) for child in element if not isinstance(child.tag, str)]
    return meta_of(element, known, comments)


def has_elements(element: Element) -> bool:
    return any(isinstance(child.tag, str) for child in element)


def with_parts(meta: Meta | None, parts: Iterable[tuple[str, Meta | None]]) -> Meta | None:
    """Add `parts` to `meta`, leaving out those that are None."""
    added = tuple((key, part) for key, part in parts if part is not None)
    return replace(meta or NO_META, parts=(meta or NO_META).parts + added) if added else meta


def without_parts(meta: Meta | None, keys: Iterable[str]) -> Meta | None:
    """Remove the parts with these keys, and return None if that leaves `meta` empty."""
    if meta is None or not meta.parts:
        return meta
    unwanted = set(keys)
    rest = replace(meta, parts=tuple(part for part in meta.parts if part[0] not in unwanted))
    return None if rest == NO_META else rest


def parts_of(node: Expression) -> dict[str, Meta]:
    return dict(node.meta.parts) if node.meta else {}


def attributes_of(out: XmlOut, meta: Meta | None) -> str:
    """Return the id and the attributes in `meta` as text for a start tag."""
    return out.attributes([("id", meta.id)], meta) if meta else ""


def content_of(element: Element) -> list[tuple[int, str]]:
    """Return all that an element holds, as pieces of XML for `Meta.foreign`."""
    pieces = [escape((element.text or "").strip())]
    for child in element:
        pieces += xml.verbatim(child), escape((child.tail or "").strip())
    return [(0, piece) for piece in pieces if piece]


def text_in(content: Meta) -> str:
    """Return the characters in the pieces from `content_of`, without tags or white space."""
    holder = xml.parse(f"<x>{foreign_text(content)}</x>".encode())
    return "".join(str(holder.xpath("string()")).split())


def read_name(element: Element) -> Name:
    """Read a `ci`. If it holds presentation markup, the characters in that are its name."""
    if not has_elements(element):
        return Name(xml.text_of(element).strip(), leaf_meta(element))
    content = Meta(foreign=tuple(content_of(element)))
    return Name(text_in(content), with_parts(meta_of(element), [(CONTENT, content)]))


def write_name(out: XmlOut, pad: str, tag: str, node: Name) -> None:
    """Write a `ci`, with its presentation markup if that still spells the name."""
    attributes, content = attributes_of(out, node.meta), parts_of(node).get(CONTENT)
    if content and text_in(content) == node.name:
        out.leaf(pad, tag, attributes, "", content)
    else:
        out.leaf(pad, tag, attributes, escape(node.name), node.meta)


def unwrap_operator(head: Element) -> tuple[Element, Parts]:
    """Return the element inside any `fn` or `semantics`, and those wrappers, innermost first.

    `<fn><plus/></fn>` gives `<plus/>` and one part, "fn". A wrapper's other children are kept as
    foreign XML at position 0 (before the operator) or 1 (after it). Unwrapping stops at a wrapper
    that is empty, holds text or is the second of its kind.
    """
    wrappers: Parts = []
    while (local := xml.split(head.tag)[1]) in WRAPPERS and local not in dict(wrappers):
        inner = next(head.iterchildren("*"), None)
        if inner is None or xml.text_of(head).strip():
            break
        index = head.index(inner)
        around = [(int(n > index), xml.verbatim(node)) for n, node in enumerate(head) if n != index]
        wrappers.insert(0, (local, meta_of(head, (), around) or Meta()))
        head = inner
    return head, wrappers


def wrap_operator(out: XmlOut, text: str, prefix: str, parts: dict[str, Meta]) -> str:
    """Put the wrappers that `unwrap_operator` took off back around an element's XML."""
    for key, part in parts.items():
        if key in WRAPPERS:
            before = "".join(piece for position, piece in part.foreign if not position)
            after = "".join(piece for position, piece in part.foreign if position)
            text = f"<{prefix}{key}{attributes_of(out, part)}>{before}{text}{after}</{prefix}{key}>"
    return text


def definition_url(meta: Meta | None) -> str:
    return dict(meta.attributes).get("definitionURL", "").strip() if meta else ""


def openmath_url(symbol: Symbol) -> str:
    """Return the `definitionURL` of a symbol from an OpenMath dictionary, or "" for any other."""
    if symbol.dictionary in ("", UNKNOWN_FUNCTIONS):
        return ""
    return f"http://www.openmath.org/cd/{symbol.dictionary}#{symbol.name}"


def symbol_at_url(url: str) -> str:
    """Return the OpenMath symbol that a `definitionURL` points to, or "" if it is unknown.

    The URL may lead into an OpenMath dictionary or into the MathML specification. The result has
    the form "arith1.plus".
    """
    if match := _OPENMATH.fullmatch(url):
        return f"{match[1]}.{match[2]}"
    match = _MATHML.fullmatch(url)
    return OPERATORS[match[1]].strict if match and match[1] in OPERATORS else ""


def is_redefined(symbol: str, meta: Meta | None) -> bool:
    """Return whether a `definitionURL` points anywhere but to the usual meaning of `symbol`.

    OpenMath's `minus` and `unary_minus` count as the same, as MathML has one element for both.
    """
    url = definition_url(meta)
    target = symbol_at_url(url).replace("unary_minus", "minus")
    return bool(url) and (not target or target != symbol.replace("unary_minus", "minus"))


def report_redefinition(name: str, element: Element, log: Log) -> None:
    url = element.get("definitionURL", "")[:80]
    message = f"'{name}' is redefined by '{url}', so it is kept as markup and not computed"
    remedy = f"remove the definitionURL if the ordinary '{name}' is meant"
    log.add("private-symbol", message, xml.line_of(element), remedy)
