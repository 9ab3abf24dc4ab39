"""This module writes the XML of a document that holds only what LEMS can say.

A `Foreign` item is XML that the model has no class for, and is written as it was read.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mpfoconv.formats.lems.vocabulary import MEMBER_ELEMENTS, NAMESPACE
from mpfoconv.model import (
    Assertion,
    ComponentType,
    Dimension,
    Document,
    Foreign,
    Include,
    Instance,
    Member,
    ScaledUnit,
)
from mpfoconv.model.document import Item
from mpfoconv.syntax import xmlout
from mpfoconv.syntax.lems_text import DIMENSION_ATTRIBUTES, format_member, format_setting
from mpfoconv.syntax.xmlout import STEP, XmlOut

# The classes that LEMS has an element for, in the order that its schema requires.
SCHEMA_ORDER = (Foreign, Include, Dimension, ScaledUnit, Assertion, Member, ComponentType, Instance)

_LETTER_OF = {base: letter for letter, base in DIMENSION_ATTRIBUTES.items()}
_WRAP_WIDTH = 100


class _Layout(NamedTuple):
    """The XML element for an item. An attribute whose value is None is left out."""

    tag: str
    attributes: Iterable[tuple[str, object]]
    children: Iterable[Item] = ()


def _layout(item: Item) -> _Layout:
    """Return the tag, attributes and children to write for any item but a `Foreign`."""
    match item:
        case Member():
            spec = MEMBER_ELEMENTS[item.role]
            pairs = [
                (spec.name, item.name),
                ("dimension", item.dimension),
                ("condition", format_member(item, item.condition)),
                (spec.value, format_member(item, item.value)),
            ]
            return _Layout(spec.tag, pairs, item.items)
        case Instance(tag, name, type_name, settings, children):
            texts = ((setting.name, format_setting(setting)) for setting in settings)
            return _Layout(tag, [("id", name), ("type", type_name), *texts], children)
        case ComponentType(name, extends, members):
            return _Layout("ComponentType", [("name", name), ("extends", extends)], members)
        case Dimension(name, exponents):
            letters = ((_LETTER_OF[base], exponent) for base, exponent in exponents)
            return _Layout("Dimension", [("name", name), *letters])
        case ScaledUnit():
            rest = ((key, getattr(item, key)) for key in ("dimension", "power", "scale", "offset"))
            return _Layout("Unit", [("name", item.about.label), ("symbol", item.name), *rest])
        case Assertion(dimension, matches):
            return _Layout("Assertion", [("dimension", dimension), ("matches", matches)])
    assert isinstance(item, Include)
    return _Layout("Include", [("file", item.file or None)])


def is_lems_item(item: Item) -> bool:
    """Whether the item is LEMS as it stands. A comment from any format counts."""
    if isinstance(item, Foreign | Include):
        return item.format == "lems" or (isinstance(item, Foreign) and item.is_comment)
    return type(item) in SCHEMA_ORDER


def emit(document: Document) -> str:
    """Return the text of the LEMS file, with the items in the document's order."""
    out = XmlOut()

    def write(item: Item, pad: str) -> None:
        if type(item) is Foreign:
            out.lines.append(pad + item.text)
            return
        tag, pairs, children = _layout(item)
        pairs = [*pairs, ("description", item.about.description)]
        attributes = out.attributes([(k, str(v)) for k, v in pairs if v is not None], item.meta)
        if type(item) is Instance and len(attributes) > _WRAP_WIDTH:
            # Break the line between attributes. jLEMS fails on a break before the first.
            attributes = re.sub(r'(="[^"]*") ', rf"\1\n{pad}{STEP * 2}", attributes)
        out.element(pad, tag, attributes, item.meta, children, write)

    attributes = out.attributes([("description", document.about.description)], document.meta)
    for item in document.items:
        write(item, STEP)
    opening = f'<Lems xmlns="{NAMESPACE}"{out.namespaces()}{attributes}>'
    return xmlout.document([opening, *out.lines, "</Lems>"], document.meta)
