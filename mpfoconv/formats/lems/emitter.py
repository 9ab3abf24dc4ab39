"""A document that holds only what LEMS can say, as XML."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from mpfoconv.formats.lems.vocabulary import ELEMENTS, NAMESPACE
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
from mpfoconv.syntax import xmlout
from mpfoconv.syntax.lems_text import LETTERS, member_text, setting_text
from mpfoconv.syntax.xmlout import STEP, XmlOut

# An element's name, attributes and children.
Layout = tuple[str, list[tuple[str, Any]], Iterable[Any]]

_LETTER_OF = {base: letter for letter, base in LETTERS.items()}
_WIDTH = 100


def _unit(unit: ScaledUnit) -> Layout:
    pairs: list[tuple[str, Any]] = [("name", unit.about.label), ("symbol", unit.name)]
    pairs += [(key, getattr(unit, key)) for key in ("dimension", "power", "scale", "offset")]
    return "Unit", pairs, ()


def _member(member: Member) -> Layout:
    element = ELEMENTS[member.role]
    pairs = [
        (element.name, member.name),
        ("dimension", member.dimension),
        ("condition", member_text(member, member.condition)),
        (element.value, member_text(member, member.value)),
    ]
    return element.tag, pairs, member.items


def _instance(instance: Instance) -> Layout:
    pairs = [("id", instance.name), ("type", instance.type)]
    return (
        instance.tag,
        pairs + [(s.name, setting_text(s)) for s in instance.settings],
        instance.items,
    )


_LAYOUTS: dict[type, Callable[[Any], Layout]] = {
    Dimension: lambda d: (
        "Dimension",
        [("name", d.name), *((_LETTER_OF[b], n) for b, n in d.exponents)],
        (),
    ),
    ScaledUnit: _unit,
    Assertion: lambda a: ("Assertion", [("dimension", a.dimension), ("matches", a.matches)], ()),
    Include: lambda include: ("Include", [("file", include.file or None)], ()),
    ComponentType: lambda t: ("ComponentType", [("name", t.name), ("extends", t.extends)], t.items),
    Member: _member,
    Instance: _instance,
}


def is_native(item: object) -> bool:
    if isinstance(item, Foreign | Include):
        return item.format == "lems" or (isinstance(item, Foreign) and item.is_comment)
    return type(item) in _LAYOUTS


def emit(document: Document) -> str:
    out = XmlOut()

    def write(item: Any, pad: str) -> None:
        if type(item) is Foreign:
            out.lines.append(pad + item.text)
            return
        tag, pairs, children = _LAYOUTS[type(item)](item)
        pairs.append(("description", item.about.description))
        attributes = out.attributes([(k, str(v)) for k, v in pairs if v is not None], item.meta)
        if type(item) is Instance and len(attributes) > _WIDTH:
            # The first attribute stays beside the name, since jLEMS fails on a line break there.
            attributes = re.sub(r'(="[^"]*") ', rf"\1\n{pad}{STEP * 2}", attributes)
        out.element(pad, tag, attributes, item.meta, children, write)

    attributes = out.attributes([("description", document.about.description)], document.meta)
    for item in document.items:
        write(item, STEP)
    opening = f'<Lems xmlns="{NAMESPACE}"{out.namespaces()}{attributes}>'
    return xmlout.document([opening, *out.lines, "</Lems>"], document.meta)
