"""A document that holds only values, as MPFO XML."""

from collections.abc import Mapping

from lxml import etree

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.mpfo import frame
from mpfoconv.formats.mpfo.primitives_out import PrimitiveWriter
from mpfoconv.formats.mpfo.vocabulary import NAMESPACE, name_of
from mpfoconv.model import Document, Entry, Foreign, Unit
from mpfoconv.syntax import xml, xmlout
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, quote


def is_fragment(document: Document) -> bool:
    """Whether the document is one value that stands as the root."""
    bare = frame.PLACEHOLDER.fullmatch(document.frame or "")
    entries = [item.name for item in document.items if type(item) is Entry]
    return bool(bare and len(entries) == 1 and bare[2] == frame.label(entries[0]))


def has_frame(document: Document) -> bool:
    return document.frame is not None and not frame.PLACEHOLDER.fullmatch(document.frame)


def emit(document: Document, definitions: Mapping[str, Unit]) -> str:
    """`definitions` gives the unit for each name that numbers in equations use."""
    out = XmlOut()
    writer = PrimitiveWriter(out, definitions)
    if is_fragment(document):
        for item in document.items:
            if type(item) is Entry:
                start = len(out.lines)
                writer.write(item.value, "")
                declarations = f' xmlns="{NAMESPACE}" xmlns:mml="{xml.MATHML}"{out.namespaces()}'
                name = out.lines[start].partition(">")[0].split()[0].rstrip("/")
                out.lines[start] = out.lines[start].replace(name, name + declarations, 1)
            elif type(item) is Foreign:
                out.lines.append(item.text)
    elif has_frame(document):
        _framed(document, out, writer)
    else:
        out.lines += frame.usual_opening(document.name, document.about.description)
        for item in document.items:
            if type(item) is Entry:
                _load(item, out, writer)
            elif type(item) is Foreign:
                out.lines.append(STEP * 3 + item.text)
        out.lines += frame.USUAL_CLOSING
        out.lines[0] = out.lines[0].replace(" Id=", f"{out.namespaces()} Id=", 1)
    return xmlout.document(out.lines, document.meta)


def _load(entry: Entry, out: XmlOut, writer: PrimitiveWriter) -> None:
    pad, symbol = STEP * 3, _symbol(entry)
    load, quantity = (
        f" Id={quote(entry.name)}",
        "" if symbol is None else f" Symbol={quote(symbol)}",
    )
    if entry.meta:
        load += out.attributes([("ShortDescription", entry.meta.description)])
        quantity += out.attributes([("TeX", entry.meta.tex)])
    out.lines.append(f"{pad}<Load{load}>\n{pad}{STEP}<LoadQuantity{quantity}>")
    writer.write(entry.value, pad + STEP * 2)
    out.lines.append(f"{pad}{STEP}</LoadQuantity>\n{pad}</Load>")


def _symbol(entry: Entry) -> str | None:
    return entry.name if entry.symbol is None else entry.symbol or None


def _framed(document: Document, out: XmlOut, writer: PrimitiveWriter) -> None:
    root = xml.parse((document.frame or "").encode())
    if not name_of(root) or root.nsmap.get("mml") != xml.MATHML:
        message = "the frame is not an MPFO document that declares the prefix mml"
        raise ConversionError("bad-structure", message, remedy="restore the frame, or remove it")
    others = dict(root.items())
    root.attrib.clear()
    _set(root, Id=document.name or None, **others, ShortDescription=document.about.description)
    entries = {frame.label(item.name): item for item in document.items if type(item) is Entry}
    _place(root, entries)
    for item in document.items:
        if type(item) is Foreign:
            root.append(etree.Comment(item.text[4:-3]))
    frame.indent(root)
    parts = frame.PLACEHOLDER.split(etree.tostring(root, encoding="unicode"))
    for position in range(0, len(parts) - 1, 3):
        out.lines.append(parts[position].removesuffix("\n"))
        writer.write(entries[parts[position + 2]].value, parts[position + 1])
    out.lines.append(parts[-1])
    used = [d for d in out.namespaces().split() if d.partition("=")[0][6:] not in root.nsmap]
    out.lines[0] = out.lines[0].replace(" xmlns", "".join(f" {d}" for d in used) + " xmlns", 1)
    out.lines[:] = [line for line in out.lines if line]


def _set(element: Element, **attributes: str | None) -> None:
    for name, value in attributes.items():
        if value is not None:
            element.set(name, value)


def _place(root: Element, entries: dict[str, Entry]) -> None:
    """Give each entry one placeholder: take out those of deleted values, and add loads for new."""
    waiting = dict(entries)
    for marker in frame.placeholders(root):
        entry = waiting.pop(marker.text or "", None)
        holder = marker.getparent()
        load = (
            holder.getparent() if holder is not None and name_of(holder) == "LoadQuantity" else None
        )
        if entry is None:
            alone = load is not None and len(frame.placeholders(load)) == 1
            gone = load if load is not None and alone else marker
            gone.getparent().remove(gone)  # type: ignore[union-attr]
        elif holder is not None and load is not None:
            _describe(entry, load, holder)
    for entry in waiting.values():
        load = _child(_loads(root), "Load", fresh=True)
        load.set("Id", entry.name)
        holder = _child(load, "LoadQuantity")
        holder.append(frame.placeholder(entry.name))
        _describe(entry, load, holder)


def _describe(entry: Entry, load: Element, holder: Element) -> None:
    _set(load, ShortDescription=entry.about.description)
    _set(holder, Symbol=_symbol(entry), TeX=entry.about.tex)


def _loads(root: Element) -> Element:
    return _child(_child(root, "LoadDefinition"), "Loads")


def _child(parent: Element, name: str, fresh: bool = False) -> Element:
    tag = f"{{{xml.split(parent.tag)[0]}}}{name}"
    found = None if fresh else parent.find(tag)
    return etree.SubElement(parent, tag) if found is None else found
