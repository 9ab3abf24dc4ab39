"""Writes the XML of a document that holds only values."""

from collections.abc import Mapping

from lxml import etree

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.mpfo import frame
from mpfoconv.formats.mpfo.primitives_out import PrimitiveWriter
from mpfoconv.formats.mpfo.vocabulary import NAMESPACE, load_around, name_of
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
    """The file's text. `definitions` has the unit for each unit name in equations."""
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
        _write_framed(document, out, writer)
    else:
        out.lines += frame.default_opening(document.name, document.about.description)
        for item in document.items:
            if type(item) is Entry:
                _write_load(item, out, writer)
            elif type(item) is Foreign:
                out.lines.append(STEP * 3 + item.text)
        out.lines += frame.DEFAULT_CLOSING
        out.lines[0] = out.lines[0].replace(" Id=", f"{out.namespaces()} Id=", 1)
    return xmlout.document(out.lines, document.meta)


def _write_load(entry: Entry, out: XmlOut, writer: PrimitiveWriter) -> None:
    pad, symbol = STEP * 3, _symbol(entry)
    load = f" Id={quote(entry.name)}"
    quantity = "" if symbol is None else f" Symbol={quote(symbol)}"
    if entry.meta:
        load += out.attributes([("ShortDescription", entry.meta.description)])
        quantity += out.attributes([("TeX", entry.meta.tex)])
    out.lines.append(f"{pad}<Load{load}>\n{pad}{STEP}<LoadQuantity{quantity}>")
    writer.write(entry.value, pad + STEP * 2)
    out.lines.append(f"{pad}{STEP}</LoadQuantity>\n{pad}</Load>")


def _symbol(entry: Entry) -> str | None:
    return entry.name if entry.symbol is None else entry.symbol or None


def _write_framed(document: Document, out: XmlOut, writer: PrimitiveWriter) -> None:
    root = xml.parse((document.frame or "").encode())
    if not name_of(root) or root.nsmap.get("mml") != xml.MATHML:
        message = "the frame is not an MPFO document that declares the prefix mml"
        raise ConversionError("bad-structure", message, remedy="restore the frame, or remove it")
    others = root.items()
    root.attrib.clear()
    # The id comes first, and the document's own name and description win over the frame's.
    _set(root, Id=document.name or None)
    root.attrib.update({name: text for name, text in others if name not in root.attrib})
    _set(root, ShortDescription=document.about.description)
    entries = {frame.label(item.name): item for item in document.items if type(item) is Entry}
    _sync_placeholders(root, entries)
    for item in document.items:
        if type(item) is Foreign:
            root.append(etree.Comment(item.text[4:-3]))
    frame.indent(root)
    # The split gives the text before a placeholder, its indentation and its label, in turn.
    parts = frame.PLACEHOLDER.split(etree.tostring(root, encoding="unicode"))
    for position in range(0, len(parts) - 1, 3):
        out.lines.append(parts[position].removesuffix("\n"))
        writer.write(entries[parts[position + 2]].value, parts[position + 1])
    out.lines.append(parts[-1])
    declared = {f"xmlns:{prefix}" for prefix in root.nsmap}
    used = [d for d in out.namespaces().split() if d.partition("=")[0] not in declared]
    out.lines[0] = out.lines[0].replace(" xmlns", "".join(f" {d}" for d in used) + " xmlns", 1)
    out.lines[:] = [line for line in out.lines if line]


def _set(element: Element, **attributes: str | None) -> None:
    for name, value in attributes.items():
        if value is not None:
            element.set(name, value)


def _sync_placeholders(root: Element, entries: dict[str, Entry]) -> None:
    """Remove the placeholders of deleted values, and add a load for each new value."""
    waiting = dict(entries)
    for marker in frame.placeholders(root):
        entry = waiting.pop(marker.text or "", None)
        holder = marker.getparent()
        load = load_around(holder)
        if entry is None:
            alone = load is not None and len(frame.placeholders(load)) == 1
            gone = load if load is not None and alone else marker
            if (parent := gone.getparent()) is not None:
                parent.remove(gone)
        elif holder is not None and load is not None:
            _describe(entry, load, holder)
    for entry in waiting.values():
        loads = _child(_child(root, "LoadDefinition"), "Loads")
        load = etree.SubElement(loads, _tag(loads, "Load"), Id=entry.name)
        holder = _child(load, "LoadQuantity")
        holder.append(frame.placeholder(entry.name))
        _describe(entry, load, holder)


def _describe(entry: Entry, load: Element, holder: Element) -> None:
    _set(load, ShortDescription=entry.about.description)
    _set(holder, Symbol=_symbol(entry), TeX=entry.about.tex)


def _tag(parent: Element, name: str) -> str:
    return f"{{{xml.split(parent.tag)[0]}}}{name}"


def _child(parent: Element, name: str) -> Element:
    """The first child of this name, which is added if there is none."""
    found = parent.find(_tag(parent, name))
    return etree.SubElement(parent, _tag(parent, name)) if found is None else found
