"""This module parses XML safely, and has helpers that let nothing in an element pass unseen."""

import re
from collections.abc import Callable, Container
from copy import copy as copy_of
from functools import lru_cache
from typing import Protocol, TypedDict

from lxml import etree

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model.meta import Meta

Element = etree._Element

MATHML = "http://www.w3.org/1998/Math/MathML"
PREFIXES = {
    "cmeta": "http://www.cellml.org/metadata/1.0#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "xlink": "http://www.w3.org/1999/xlink",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xml": "http://www.w3.org/XML/1998/namespace",
}
_PREFIX_OF = {uri: prefix for prefix, uri in PREFIXES.items()}

_DECLARATION = re.compile(rb"\s*<\?xml\s[^>]*\?>")
# This matches all that may precede the root: space, instructions, comments and a DOCTYPE.
_PROLOG = rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+"
_ROOT = re.compile(_PROLOG + rb"<([^\s/>]+)", re.DOTALL)
_DOCTYPE = re.compile(rb"(?:\s|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", re.DOTALL)
_MANY_ATTRIBUTES = 100
_HUGE_BYTES = 2**23
_CHUNK_BYTES = 2**20


class _ParserOptions(TypedDict):
    encoding: str
    no_network: bool
    collect_ids: bool
    huge_tree: bool
    remove_blank_text: bool


def root_name(data: bytes) -> str:
    """Return the root element's local name, without parsing the document."""
    match = _ROOT.match(data)
    return match[1].decode(errors="replace").rpartition(":")[2] if match else ""


def has_doctype(data: bytes) -> bool:
    return _DOCTYPE.match(data) is not None


class Drain(Protocol):
    """Takes children out of the elements that match `tag` while a large document is parsed."""

    tag: str

    def drain(self, element: Element) -> None:
        """Take any children but the last, which the parser may not have finished."""


def parse(data: bytes, *, trim_bulk: bool = False, drain: Drain | None = None) -> Element:
    """Parse UTF-8 XML, reading no DTD, external entity or network address.

    `trim_bulk` drops the indentation of a large document, which halves the tree's memory. A `drain`
    keeps the whole tree of such a document from ever being in memory.
    """
    # XML allows no space before the declaration, so such a declaration is removed.
    if (declaration := _DECLARATION.match(data)) and not data.startswith(b"<"):
        data = b"\n" * declaration[0].count(b"\n") + data[declaration.end() :]
    if b"<!DOCTYPE" in data:
        from mpfoconv.syntax.doctype import without_doctype

        data = without_doctype(data)
    # Only the relaxed parser takes text over 10 MB.
    huge = len(data) > _HUGE_BYTES
    options: _ParserOptions = {
        "encoding": "utf-8",
        "no_network": True,
        "collect_ids": False,
        "huge_tree": huge,
        "remove_blank_text": huge and trim_bulk,
    }
    try:
        if huge and drain:
            puller = etree.XMLPullParser(("start",), tag=drain.tag, **options)
            root, messages = _parse_in_chunks(data, puller, drain), puller.feed_error_log
        else:
            parser = etree.XMLParser(**options)
            root, messages = etree.fromstring(data, parser), parser.error_log
        # lxml overlooks an error, such as an undeclared prefix, if a mere warning follows it.
        for entry in messages.filter_from_errors():
            raise etree.XMLSyntaxError(entry.message, entry.type, entry.line, entry.column)
    except etree.XMLSyntaxError as error:
        if "prefix mml" in error.msg and (start := _ROOT.match(data)) and b"xmlns:mml" not in data:
            # Fragments pasted from MPFO's documentation leave the prefix undeclared.
            declared = f' xmlns:mml="{MATHML}"'.encode()
            data = data[: start.end()] + declared + data[start.end() :]
            return parse(data, trim_bulk=trim_bulk, drain=drain)
        raise _syntax_error(error) from None
    # The relaxed parser also lifts libxml2's own limit on depth.
    if huge and root.xpath("/*" * (limits.NESTING + 1)):
        raise limits.too_deep()
    return root


def _parse_in_chunks(data: bytes, parser: "etree.XMLPullParser[Element]", drain: Drain) -> Element:
    """After each chunk, drain the matching element that was the last to start."""
    start, latest = 0, None
    while start < len(data):
        # A chunk ends after a tag, so that the parser sees each run of space whole.
        end = data.find(b">", start + _CHUNK_BYTES) + 1 or len(data)
        parser.feed(data[start:end])
        for _, element in parser.read_events():
            latest = element
        if latest is not None:
            drain.drain(latest)
        start = end
    return parser.close()


def _syntax_error(error: etree.XMLSyntaxError) -> ConversionError:
    """Translate an error from lxml, keeping the first line of its message."""
    line = error.lineno or 1
    cause = re.sub(r", line \d+, column \d+$", "", error.msg).strip().partition("\n")[0]
    if "depth" in cause:
        return limits.too_deep(line)
    if re.match("Entity '.*' not defined", cause):
        return ConversionError("malformed-xml", cause, line, "write the character or text itself")
    return ConversionError("malformed-xml", cause, line)


def _split(tag: object) -> tuple[str, str]:
    """Return a tag's namespace and local name, or two empty strings if it is no element's."""
    if not isinstance(tag, str):
        return "", ""
    namespace, _, local = tag.rpartition("}")
    return namespace[1:], local


# The same few tags are split over and over. As a decorator, the cache would hide the signature.
split: Callable[[object], tuple[str, str]] = lru_cache(maxsize=1024)(_split)


def line_of(node: Element) -> int:
    return node.sourceline or 0


def required(element: Element, name: str) -> str:
    """Return the value of an attribute, or raise an error if the element lacks it."""
    value = element.get(name)
    if value is None:
        message = f"<{split(element.tag)[1]}> has no '{name}' attribute"
        raise ConversionError("bad-structure", message, line_of(element))
    return value.strip()


def text_of(element: Element) -> str:
    """Return the element's own text, joined across any comments inside it."""
    if not len(element):
        return element.text or ""
    return (element.text or "") + "".join(child.tail or "" for child in element)


def is_empty(element: Element) -> bool:
    """Return whether an element holds nothing, not even space or a comment."""
    return element.text is None and not len(element)


def children(element: Element, log: Log) -> list[Element]:
    """Return the child nodes of an element that may hold no text, and report any text."""
    if (text := element.text) and not text.isspace():
        stray_text(text, element, log)
    # A slice takes half the time of lxml's iterator.
    nodes = element[:]
    for child in nodes:
        if (text := child.tail) and not text.isspace():
            stray_text(text, element, log)
    return nodes


def stray_text(text: str, parent: Element, log: Log) -> None:
    """Report text that `parent` may not hold."""
    message = f"<{split(parent.tag)[1]}> may not hold the text '{text.strip()[:40]}'"
    log.add("dropped", message, line_of(parent))


def verbatim(node: Element, inherit: str | None = None) -> str:
    """Return a node as XML text that means the same wherever it is put.

    Elements in the namespace `inherit` are written to take the default one of their new place.

    Without `inherit`, a node that has elements in no namespace gets `xmlns=""`, so that they do not
    take that default.
    """
    if not isinstance(node.tag, str):
        return etree.tostring(node, encoding="unicode", with_tail=False)
    copy = copy_of(node)
    if inherit is not None:
        for element in copy.iter(f"{{{inherit}}}*"):
            element.tag = split(element.tag)[1]
        etree.cleanup_namespaces(copy)
    text = etree.tostring(copy, encoding="unicode", with_tail=False)
    if inherit is None and None not in copy.nsmap and next(copy.iter("{}*"), None) is not None:
        return re.sub(r"^<[^\s/>]+", r'\g<0> xmlns=""', text)
    return text


def attributes(element: Element) -> list[tuple[str, str]]:
    """Return `element.items()`, avoiding its quadratic time: a LEMS instance may have thousands."""
    if len(element.attrib) < _MANY_ATTRIBUTES:
        return element.items()
    return list(zip(element.keys(), element.xpath("@*", smart_strings=False), strict=True))


def other_attributes(element: Element, known: Container[str]) -> tuple[tuple[str, str], ...]:
    """Return the attributes outside `known`, named with the usual prefix or as {namespace}name."""
    for name in element.keys():
        if name not in known:
            return tuple(
                [(_prefixed(k), text) for k, text in attributes(element) if k not in known]
            )
    return ()


def _prefixed(name: str) -> str:
    """Turn `{namespace}name` into `prefix:name` if the namespace is one of `PREFIXES`."""
    namespace, local = split(name)
    return f"{_PREFIX_OF[namespace]}:{local}" if namespace in _PREFIX_OF else name


def surroundings(root: Element) -> tuple[tuple[int, str], ...]:
    """Return the comments and processing instructions before (0) and after (1) the root."""
    before = [(0, verbatim(node)) for node in root.itersiblings(preceding=True)]
    return (*reversed(before), *((1, verbatim(node)) for node in root.itersiblings()))


_NAMESPACE_PREFIX = re.compile(rf"^(?:\{{[^{{}}\s<>&\"]+\}}|(?:{'|'.join(PREFIXES)}):)")
_NOT_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def check_text(text: str, line: int = 0) -> str:
    """Refuse characters that no XML document can hold."""
    # Compiling the pattern is slow, and printable text is sure to pass.
    if not text.isprintable() and (bad := re.search(_NOT_XML, text)):
        message = f"the control character U+{ord(bad[0]):04X} cannot be converted"
        raise ConversionError("bad-value", message, line, "remove it")
    return text


def is_name(name: str) -> bool:
    """Return whether `name` is a valid XML name without a prefix or namespace."""
    try:
        return etree.QName(name).localname == name
    except ValueError:
        return False


def check_name(name: str, line: int = 0) -> str:
    """Return `name`, or raise an error if it cannot name an element or attribute."""
    if name == "xmlns" or not is_name(name):
        raise ConversionError("bad-structure", f"'{name[:40]}' is no XML name", line, "rename it")
    return name


def check_fragment(text: str, line: int = 0) -> str:
    """Refuse text that is not one element, comment, processing instruction or run of text."""
    try:
        holder = parse(f"<x>{text}</x>".encode(errors="surrogatepass"))
    except ConversionError as error:
        message = f"the embedded XML is malformed: {error.diagnostic.message}"
        raise ConversionError("malformed-xml", message, line) from None
    if len(holder) + bool(text_of(holder).strip()) != 1:
        raise ConversionError("malformed-xml", "embedded XML must be one element or comment", line)
    return text.strip()


def check_meta(meta: Meta, line: int = 0) -> Meta:
    """Refuse metadata that would not be well-formed XML, as that from a YAML file may be."""
    for name, _ in meta.attributes:
        if name == "xmlns" or not is_name(_NAMESPACE_PREFIX.sub("", name)):
            raise ConversionError("bad-structure", f"'{name}' is no attribute name", line)
    for _, text in meta.foreign:
        check_fragment(text, line)
    return meta
