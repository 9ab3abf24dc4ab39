"""Indexes the XML around a mission profile's values by its ids, and finds its references.

The schema is not public, so few names are relied on. A *reference* is an attribute whose value is
an id, or one whose name says that it should be. A *placeholder* is the processing instruction that
stands for a value in a document's frame.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Document, Entry, Include
from mpfoconv.model.values import KINDS
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# <?mpfoconv NAME?> stands for a value, and <?mpfoconv-raw CHECKSUM NAME?> follows the raw data that
# a value was read from. <?mpfoconv-text CHECKSUM?> follows raw data that values do not hold whole.
PLACEHOLDER, RAW_VALUE, RAW_TEXT = "mpfoconv", "mpfoconv-raw", "mpfoconv-text"

# Each version of the schema has a namespace of its own.
_IN_EVERY_NAMESPACE = "mpfo"
_VALUES = KINDS | {f"{kind}Ref" for kind in (*KINDS, "Number")}
_REFERENCE_NAME = re.compile(r"(?:Ref|REF|^ref|^idref)[sS]?$|Ref(?:Id|ID)$")
# These attributes hold names or prose, which may equal an id by chance.
_NEVER_REFERENCES = {"Id", "Symbol", "Label", "Name", "TeX", "Type", "Format", "Revision",
                     "Description", "ShortDescription", "MPFoVersion"}  # fmt: skip


class Reference(NamedTuple):
    """A reference to the id `target`. `attribute` is "" if it is the text of `element`."""

    target: str
    element: Element
    attribute: str


def name_of(node: Element) -> str:
    """Return an element's name if it is MPFO's, in any version or in no namespace; otherwise ""."""
    namespace, local = xml.split(node.tag)
    return local if not namespace or _IN_EVERY_NAMESPACE in namespace else ""


def label(name: str) -> str:
    """Return a name as its placeholder holds it: on one line, without "?>", and never empty."""
    return " ".join(name.replace("?>", "? >").split()) or "-"


def instructions(element: Element, target: str) -> list[Element]:
    """Return the processing instructions with this target, at any depth."""
    return [node for node in element.iter(etree.PI) if getattr(node, "target", "") == target]


def raw_values(element: Element) -> dict[str, str]:
    """Map the label of each value that was read from raw data to its checksum as read."""
    parts = ((node.text or "").partition(" ") for node in instructions(element, RAW_VALUE))
    return {name: checksum for checksum, _, name in parts}


def value_labels(element: Element) -> list[str]:
    """Return the labels of all the values that stand in an element."""
    return [*(node.text or "" for node in instructions(element, PLACEHOLDER)), *raw_values(element)]


def structure(element: Element) -> Iterator[Element]:
    """Yield an element and the profile's elements inside it, without values and foreign XML."""
    if (name := name_of(element)) and name not in _VALUES:
        yield element
        for child in element:
            yield from structure(child)


def parse_tree(text: str | None) -> Element | None:
    """Parse a frame. One that is absent, damaged or a lone placeholder gives None."""
    try:
        return xml.parse(text.encode(errors="replace")) if text else None
    except ConversionError:
        return None


def included_tree(include: Include) -> Element | None:
    """Return what an include keeps of its file besides the values, if anything."""
    return next((parse_tree(text) for _, text in include.about.foreign), None)


class Links:
    """The ids of a profile and of the files that it includes.

    `root` replaces the document's frame, for a caller that has a tree with line numbers. `trees`
    pairs each tree with the include that it came from, which is None for the profile's own.
    """

    def __init__(self, document: Document, root: Element | None = None) -> None:
        self.root = parse_tree(document.frame) if root is None else root
        candidates = [(self.root, None), *((included_tree(i), i) for i in document.all(Include))]
        self.trees: list[tuple[Element, Include | None]] = [
            (tree, include) for tree, include in candidates if tree is not None
        ]
        self.elements: dict[str, Element] = {}
        for element in self.all():
            if (identity := element.get("Id")) and not _refers_by_id(element):
                self.elements.setdefault(identity, element)
        # A library's plain loads are kept as values alone, which bear their ids.
        self.ids = {*self.elements, *document.values}

    def all(self, name: str = "") -> Iterator[Element]:
        """Yield the elements of this name, or all, from the profile and then from its includes."""
        for tree, _ in self.trees:
            yield from (each for each in structure(tree) if not name or name_of(each) == name)

    def references(self, scope: Element) -> Iterator[Reference]:
        """Yield the references of an element and of those inside it."""
        for element in structure(scope):
            yield from self._own_references(element)

    def _own_references(self, element: Element) -> Iterator[Reference]:
        attributes = {
            name: text
            for name, text in element.items()
            if "{" not in name and name not in _NEVER_REFERENCES
        }
        is_pointer = bool(_REFERENCE_NAME.search(name_of(element)))
        if _refers_by_id(element):
            attributes["Id"] = element.get("Id", "")
        elif is_pointer and not attributes:
            attributes[""] = xml.text_of(element)
        for name, text in attributes.items():
            targets = [text] if text in self.ids else text.split()
            is_declared = _REFERENCE_NAME.search(name) or (is_pointer and len(attributes) == 1)
            if is_declared or self.ids.issuperset(targets):
                yield from (Reference(target, element, name) for target in targets)


def deleted_loads(document: Document, frame: Element) -> set[str]:
    """Return the ids of the loads in a frame of whose values the document has none left."""
    present = {label(entry.name) for entry in document.all(Entry)}
    return {
        load.get("Id", "")
        for load in structure(frame)
        if name_of(load) == "Load" and instructions(load, PLACEHOLDER)
        if present.isdisjoint(value_labels(load))
    }


def describe(reference: Reference) -> str:
    """Name a reference by its element and the nearest id, as in "<LoadRef> in 'drive.1'"."""
    element = reference.element
    holders = [element][: reference.attribute != "Id"] + list(element.iterancestors())
    holder = next((each for each in holders if each.get("Id")), None)
    if holder is element:
        return f"the {reference.attribute} of '{element.get('Id')}'"
    return f"<{name_of(element)}>" + ("" if holder is None else f" in '{holder.get('Id')}'")


def _refers_by_id(element: Element) -> bool:
    """Whether this is a reference such as <PortRef Id="x"/>, whose id is not its own."""
    is_empty = not len(element) and not (element.text or "").strip()
    return name_of(element).endswith("Ref") and element.keys() == ["Id"] and is_empty
