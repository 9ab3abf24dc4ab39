"""Reads the texts of requirements from ReqIF, the Requirements Interchange Format."""

from typing import NamedTuple

from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

# Tools agree on these names for a requirement's attributes, with or without "ReqIF." before them.
_IDS = ("foreignid", "id", "uid", "identifier")
_TITLES = ("name", "chaptername", "title", "heading", "object heading")
_TEXTS = ("text", "object text", "description")
# These XHTML elements stand inside a word or sentence. Any other separates words.
_INLINE = {"a", "b", "i", "u", "em", "strong", "span", "sub", "sup", "tt", "code"}


class Requirement(NamedTuple):
    id: str
    title: str
    text: str


def requirements_in(tree: Element) -> list[Requirement]:
    """Return the requirements that have a title or text, in the order of their specification."""
    attribute_names = {
        element.get("IDENTIFIER", ""): element.get("LONG-NAME", "").lower().removeprefix("reqif.")
        for holder in tree.iter("{*}SPEC-ATTRIBUTES")
        for element in holder.iterchildren("{*}*")
    }
    listed = tree.iterfind(".//{*}SPEC-HIERARCHY/{*}OBJECT/{*}SPEC-OBJECT-REF")
    order = {xml.text_of(element).strip(): place for place, element in enumerate(listed)}
    objects = sorted(
        tree.iter("{*}SPEC-OBJECT"), key=lambda o: order.get(o.get("IDENTIFIER", ""), len(order))
    )
    found = (_requirement(element, attribute_names) for element in objects)
    return [requirement for requirement in found if requirement.title or requirement.text]


def _requirement(element: Element, attribute_names: dict[str, str]) -> Requirement:
    """Read one SPEC-OBJECT. If no attribute is named as its text, all its other texts are."""
    values: list[tuple[str, str]] = []
    for value in element.iterfind("{*}VALUES/{*}*"):
        name = attribute_names.get(value.findtext("{*}DEFINITION/{*}*", "").strip(), "")
        markup = value.find("{*}THE-VALUE")
        text = " ".join((value.get("THE-VALUE", "") if markup is None else _text(markup)).split())
        if text and (name in _IDS or xml.split(value.tag)[1].endswith(("STRING", "XHTML"))):
            values.append((name, text))

    def named(names: tuple[str, ...]) -> str:
        return next((text for wanted in names for name, text in values if name == wanted), "")

    others = " ".join(text for name, text in values if name not in (*_IDS, *_TITLES))
    return Requirement(
        named(_IDS) or element.get("IDENTIFIER", ""),
        named(_TITLES) or element.get("LONG-NAME", ""),
        named(_TEXTS) or others or element.get("DESC", ""),
    )


def _text(element: Element) -> str:
    """Return the text of XHTML. A superscript gets a caret, so that 10³ does not become 103."""
    name = xml.split(element.tag)[1]
    if not name:
        return ""
    inside = (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
    if name not in _INLINE:
        return f" {inside} "
    return f"^{inside}" if name == "sup" else inside
