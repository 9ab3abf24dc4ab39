"""Handles the frame: a mission profile's XML text, with a placeholder for each value.

The model does not interpret the rest of a profile, so the frame keeps it for the writer. A
placeholder is the processing instruction <?mpfoconv NAME?>. A load is the <Load> element that holds
one named value.
"""

import re
from collections.abc import Iterator

from lxml import etree

from mpfoconv.formats.mpfo.vocabulary import NAMESPACE, name_of
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, quote
from mpfoconv.system import profile_links as links

TARGET = links.PLACEHOLDER
# The groups are the indentation and the label.
PLACEHOLDER = re.compile(rf"( *)<\?{TARGET} (.*?)\?>\n?")
VERSION = "0.7"
label = links.label


def placeholder(name: str) -> Element:
    return etree.ProcessingInstruction(TARGET, label(name))


def placeholders(root: Element) -> list[Element]:
    return links.instructions(root, TARGET)


def is_default(root: Element) -> bool:
    """Return whether this is the library of loads that is written where a document has no frame.

    Such a frame need not be stored. The reader has already taken out the values, and the attributes
    that the document and its entries hold.
    """
    is_library = root.tag == f"{{{NAMESPACE}}}ExternalDefinition"
    if not is_library or root.items() != [("MPFoVersion", VERSION)]:
        return False
    definition = _only_child(root, "LoadDefinition")
    loads = _only_child(definition, "Loads") if definition is not None else None
    if loads is None or xml.text_of(loads).strip():
        return False
    return all(map(_is_default_load, loads))


def _is_default_load(load: Element) -> bool:
    """Return whether this is just <Load Id="x"><LoadQuantity> around the placeholder for x."""
    quantity = _only_child(load, "LoadQuantity") if name_of(load) == "Load" else None
    if quantity is None or len(quantity) != 1 or load.keys() != ["Id"]:
        return False
    marker = quantity[0]
    return getattr(marker, "target", "") == TARGET and marker.text == load.get("Id")


def _only_child(parent: Element, name: str) -> Element | None:
    """Return the only child, if it has this name and no attributes."""
    alone = len(parent) == 1 and not xml.text_of(parent).strip()
    return parent[0] if alone and name_of(parent[0]) == name and not parent[0].keys() else None


def frame_text(root: Element) -> str:
    """Return the tree, indented, with MPFO's elements in the default namespace."""
    namespace = xml.split(root.tag)[0] or NAMESPACE
    others = {p: uri for p, uri in root.nsmap.items() if p and uri not in (namespace, xml.MATHML)}
    prefixes = {**others, "mml": xml.MATHML}
    clean = etree.Element(f"{{{namespace}}}{name_of(root)}", nsmap={None: namespace} | prefixes)
    _copy_into(clean, root, namespace)
    etree.cleanup_namespaces(clean, keep_ns_prefixes=list(prefixes))
    indent(clean)
    return etree.tostring(clean, encoding="unicode")


def outline_text(root: Element) -> str:
    """Return what an included file holds besides its plain loads, which its values stand for."""
    if not name_of(root):
        return xml.verbatim(root)
    for element in reversed(list(links.structure(root))):
        name, parent = name_of(element), element.getparent()
        is_spent = name in ("Loads", "LoadDefinition") and not len(element) and not element.keys()
        in_list = parent is not None and name_of(parent) == "Loads"
        if parent is not None and (is_spent or (in_list and _is_default_load(element))):
            parent.remove(element)
    if not len(root):
        root.text = None
    return frame_text(root).replace(f' xmlns:mml="{xml.MATHML}"', "", 0 if len(root) else 1)


def _copy_into(copy: Element, node: Element, namespace: str) -> None:
    """Copy the content of `node`, putting MPFO's elements into `namespace`."""
    copy.attrib.update(node.items())
    copy.text, copy.tail = node.text, node.tail
    for child in list(node):
        if name := name_of(child):
            _copy_into(etree.SubElement(copy, f"{{{namespace}}}{name}"), child, namespace)
        else:
            copy.append(child)


def indent(element: Element, pad: str = "\n") -> None:
    """Indent MPFO's structure. Text, mixed content and foreign elements stay as they are."""
    # Space around an include in a <CSV> would become part of its text.
    if not len(element) or name_of(element) in ("", "CSV") or xml.text_of(element).strip():
        return
    element.text = pad + STEP
    for child in element:
        child.tail = pad + STEP
        indent(child, pad + STEP)
    element[-1].tail = pad


def default_opening(name: str, description: str | None) -> Iterator[str]:
    """Return the lines before the loads, for a document that has no frame."""
    described = "" if description is None else f" ShortDescription={quote(description)}"
    yield (
        f'<ExternalDefinition xmlns="{NAMESPACE}" xmlns:mml="{xml.MATHML}"'
        f' Id={quote(name)} MPFoVersion="{VERSION}"{described}>'
    )
    yield f"{STEP}<LoadDefinition>"
    yield f"{STEP * 2}<Loads>"


DEFAULT_CLOSING = (f"{STEP * 2}</Loads>", f"{STEP}</LoadDefinition>", "</ExternalDefinition>")
