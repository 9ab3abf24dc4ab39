"""Writes the XML of a document that holds only values, and the loads of its model.

An entry is a named value, and a load is the <Load> element that holds one. The document's frame is
the source's XML with a placeholder, <?mpfoconv NAME?>, where each value stood. A `Foreign` item is
an XML comment here, such as an annotation, and an empty component marks the place of its loads.
"""

from collections.abc import Callable, Mapping
from functools import partial

from lxml import etree

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.mpfo import frame
from mpfoconv.formats.mpfo.assembly import Load
from mpfoconv.formats.mpfo.loads_out import LoadWriter, load_id, load_symbol
from mpfoconv.formats.mpfo.primitives_out import PrimitiveWriter
from mpfoconv.formats.mpfo.rebuild import WrittenModel
from mpfoconv.formats.mpfo.vocabulary import NAMESPACE, load_around, name_of
from mpfoconv.model import Component, Document, Entry, Foreign, Text, Unit
from mpfoconv.syntax import xml, xmlout
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, quote

_LOAD_PAD, _VALUE_PAD = STEP * 3, STEP * 5
_LOAD_CLOSING = f"{_LOAD_PAD}{STEP}</LoadQuantity>\n{_LOAD_PAD}</Load>"


def is_fragment(document: Document) -> bool:
    """Return whether the document is one value as the root, with one placeholder as its frame."""
    lone = frame.PLACEHOLDER.fullmatch(document.frame or "")
    if not lone or document.components:
        return False
    entries = [item.name for item in document.items if type(item) is Entry]
    return len(entries) == 1 and lone[2] == frame.label(entries[0])


def has_frame(document: Document) -> bool:
    """Return whether the document has a frame that is more than a single placeholder."""
    return document.frame is not None and not frame.PLACEHOLDER.fullmatch(document.frame)


def emit(document: Document, model: WrittenModel, definitions: Mapping[str, Unit]) -> str:
    """Return the file's text: a lone value, the filled frame, or else a default library of loads.

    `definitions` has the unit for each unit name in equations. Namespaces are declared last, by
    editing the root's start tag, since only then is it known which ones the values use.
    """
    out = XmlOut()
    writer = PrimitiveWriter(out, definitions)
    load_writer = LoadWriter(out, writer, model)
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
        _write_framed(document, model, out, writer, load_writer)
    else:
        out.lines += frame.default_opening(document.name, document.about.description)
        for item in document.items:
            if type(item) is Entry:
                _write_load(item, out, writer)
            elif type(item) is Component:
                _write_model_loads(item.name, model.loads[item.name], out, load_writer)
            elif type(item) is Foreign:
                out.lines.append(_LOAD_PAD + item.text)
        out.lines += frame.DEFAULT_CLOSING
        out.lines[0] = out.lines[0].replace(" Id=", f"{out.namespaces()} Id=", 1)
    return xmlout.document(out.lines, document.meta)


def _write_load(entry: Entry, out: XmlOut, writer: PrimitiveWriter) -> None:
    """Write an entry as <Load><LoadQuantity>…, three levels deep in the default library."""
    symbol = _entry_symbol(entry)
    load = quantity = ""
    if symbol is not None:
        quantity = f" Symbol={quote(symbol)}"
    if entry.meta:
        load = out.attributes([("ShortDescription", entry.meta.description)])
        quantity += out.attributes([("TeX", entry.meta.tex)])
    out.lines.append(
        f"{_LOAD_PAD}<Load Id={quote(entry.name)}{load}>\n{_LOAD_PAD}{STEP}<LoadQuantity{quantity}>"
    )
    writer.write(entry.value, _VALUE_PAD)
    out.lines.append(_LOAD_CLOSING)


def _write_model_loads(component: str, loads: list[Load], out: XmlOut, writer: LoadWriter) -> None:
    """Write a component's loads, three levels deep in the default library."""
    for load in loads:
        out.lines.append(
            f'{_LOAD_PAD}<Load Id="{load_id(component, load)}">\n'
            f'{_LOAD_PAD}{STEP}<LoadQuantity Symbol="{load_symbol(load)}">'
        )
        writer.write(component, load, _VALUE_PAD)
        out.lines.append(_LOAD_CLOSING)


def _entry_symbol(entry: Entry) -> str | None:
    """Return the load's `Symbol`. An entry's symbol None stands for its name, and "" for none."""
    return entry.name if entry.symbol is None else entry.symbol or None


def _write_framed(
    document: Document,
    model: WrittenModel,
    out: XmlOut,
    writer: PrimitiveWriter,
    load_writer: LoadWriter,
) -> None:
    """Bring the frame up to date with the document, and write it with its values filled in."""
    root = xml.parse((document.frame or "").encode())
    if not name_of(root) or root.nsmap.get("mml") != xml.MATHML:
        message = "the frame is not an MPFO document that declares the prefix mml"
        raise ConversionError("bad-structure", message, remedy="restore the frame, or remove it")
    attributes = root.items()
    root.attrib.clear()
    # The id comes first, and the document's own name and description win over the frame's.
    _set(root, Id=document.name or None)
    root.attrib.update({name: text for name, text in attributes if name not in root.attrib})
    _set(root, ShortDescription=document.about.description)
    # Both are keyed by a placeholder's text. A function writes the value at an indentation.
    entries: dict[str, Entry] = {}
    write_value: dict[str, Callable[[str], None]] = {}
    for item in document.items:
        if type(item) is Entry:
            label = frame.label(item.name)
            entries[label], write_value[label] = item, partial(writer.write, item.value)
        elif type(item) is Component:
            for load in model.loads[item.name]:
                # The frame needs only the name and the symbol of this entry.
                entry = Entry(load_id(item.name, load), Text(""), load_symbol(load))
                label = frame.label(entry.name)
                entries[label] = entry
                write_value[label] = partial(load_writer.write, item.name, load)
    _sync_placeholders(root, entries)
    for item in document.items:
        if type(item) is Foreign:
            root.append(etree.Comment(item.text[len("<!--") : -len("-->")]))
    frame.indent(root)
    # The split gives the text before a placeholder, its indentation and its label, in turn.
    parts = frame.PLACEHOLDER.split(etree.tostring(root, encoding="unicode"))
    for position in range(0, len(parts) - 1, 3):
        out.lines.append(parts[position].removesuffix("\n"))
        write_value[parts[position + 2]](parts[position + 1])
    out.lines.append(parts[-1])
    # The root gains the namespaces that the values use and the frame does not declare.
    declared = {f"xmlns:{prefix}" for prefix in root.nsmap}
    used = [d for d in out.namespaces().split() if d.partition("=")[0] not in declared]
    out.lines[0] = out.lines[0].replace(" xmlns", "".join(f" {d}" for d in used) + " xmlns", 1)
    out.lines[:] = [line for line in out.lines if line]


def _set(element: Element, **attributes: str | None) -> None:
    """Set those attributes that are not None."""
    for name, value in attributes.items():
        if value is not None:
            element.set(name, value)


def _sync_placeholders(root: Element, entries: dict[str, Entry]) -> None:
    """Remove the placeholders of deleted values, and add a load for each new value.

    `entries` are keyed by their placeholders' text. A load goes with its placeholder if it has no
    other.
    """
    unplaced = dict(entries)
    for marker in frame.placeholders(root):
        entry = unplaced.pop(marker.text or "", None)
        holder = marker.getparent()
        load = load_around(holder)
        if entry is None:
            alone = load is not None and len(frame.placeholders(load)) == 1
            gone = load if load is not None and alone else marker
            if (parent := gone.getparent()) is not None:
                parent.remove(gone)
        elif holder is not None and load is not None:
            _describe(entry, load, holder)
    for entry in unplaced.values():
        loads = _find_or_add(_find_or_add(root, "LoadDefinition"), "Loads")
        load = etree.SubElement(loads, _tag(loads, "Load"), Id=entry.name)
        holder = _find_or_add(load, "LoadQuantity")
        holder.append(frame.placeholder(entry.name))
        _describe(entry, load, holder)


def _describe(entry: Entry, load: Element, holder: Element) -> None:
    """Put an entry's description on its <Load>, and its symbol and TeX on the <LoadQuantity>."""
    _set(load, ShortDescription=entry.about.description)
    _set(holder, Symbol=_entry_symbol(entry), TeX=entry.about.tex)


def _tag(parent: Element, name: str) -> str:
    """Return the tag for `name` in the namespace of `parent`."""
    return f"{{{xml.split(parent.tag)[0]}}}{name}"


def _find_or_add(parent: Element, name: str) -> Element:
    """Return the first child of this name, which is added if there is none."""
    found = parent.find(_tag(parent, name))
    return etree.SubElement(parent, _tag(parent, name)) if found is None else found
