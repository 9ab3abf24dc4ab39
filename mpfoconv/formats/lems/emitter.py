"""This module writes the XML of a document that holds only what LEMS can say.

A `Foreign` item is XML that the model has no class for, and is written as it was read.
"""

import re
from collections.abc import Sequence
from functools import partial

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


# An element's tag, attributes and children. An attribute whose value is None is left out.
_Layout = tuple[str, list[tuple[str, object]], Sequence[Item]]


def _layout(item: Item) -> _Layout:
    """Return the tag, attributes and children to write for any item but a `Foreign`."""
    if type(item) is Member:
        spec = MEMBER_ELEMENTS[item.role]
        pairs: list[tuple[str, object]] = [(spec.name, item.name), ("dimension", item.dimension)]
        if item.condition is not None:
            pairs.append(("condition", format_member(item, item.condition)))
        if item.value is not None:
            pairs.append((spec.value, format_member(item, item.value)))
        return spec.tag, pairs, item.items
    match item:
        case Instance(tag, name, type_name, settings, children):
            texts = ((setting.name, format_setting(setting)) for setting in settings)
            return tag, [("id", name), ("type", type_name), *texts], children
        case ComponentType(name, extends, members):
            return "ComponentType", [("name", name), ("extends", extends)], members
        case Dimension(name, exponents):
            letters = ((_LETTER_OF[base], exponent) for base, exponent in exponents)
            return "Dimension", [("name", name), *letters], ()
        case ScaledUnit():
            rest = ((key, getattr(item, key)) for key in ("dimension", "power", "scale", "offset"))
            return "Unit", [("name", item.about.label), ("symbol", item.name), *rest], ()
        case Assertion(dimension, matches):
            return "Assertion", [("dimension", dimension), ("matches", matches)], ()
    assert isinstance(item, Include)
    return "Include", [("file", item.file or None)], ()


def is_lems_item(item: Item) -> bool:
    """Whether the item is LEMS as it stands. A comment from any format counts."""
    if isinstance(item, (Foreign, Include)):
        return item.format == "lems" or (isinstance(item, Foreign) and item.is_comment)
    return type(item) in SCHEMA_ORDER


def _write(out: XmlOut, item: Item, pad: str) -> None:
    if type(item) is Foreign:
        out.lines.append(pad + item.text)
        return
    tag, pairs, children = _layout(item)
    if item.meta:
        pairs.append(("description", item.meta.description))
    attributes = out.attributes([(k, str(v)) for k, v in pairs if v is not None], item.meta)
    if type(item) is Instance and len(attributes) > _WRAP_WIDTH:
        # Break the line between attributes. jLEMS fails on a break before the first.
        attributes = re.sub(r'(="[^"]*") ', rf"\1\n{pad}{STEP * 2}", attributes)
    if children or (item.meta and item.meta.foreign):
        out.element(pad, tag, attributes, item.meta, children, partial(_write, out))
    else:
        out.lines.append(f"{pad}<{tag}{attributes}/>")


def emit(document: Document) -> str:
    """Return the text of the LEMS file, with the items in the document's order."""
    out = XmlOut()
    attributes = out.attributes([("description", document.about.description)], document.meta)
    for item in document.items:
        _write(out, item, STEP)
    opening = f'<Lems xmlns="{NAMESPACE}"{out.namespaces()}{attributes}>'
    return xmlout.document([opening, *out.lines, "</Lems>"], document.meta)
