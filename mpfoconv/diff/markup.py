"""Compares XML that the model does not interpret, such as LEMS events or a mission profile.

*Prose* is whatever only documents a model, and does not count. In a profile, each value has been
replaced by a `<?mpfoconv ...?>` placeholder. `Both` is a pair with one thing from each document.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.model import Number
from mpfoconv.syntax import xml
from mpfoconv.syntax.lems_text import parse_setting
from mpfoconv.system.profile_links import RAW_TEXT, RAW_VALUE

# The lower-case names of the elements and attributes that only document a model.
_PROSE = frozenset({"description", "shortdescription", "label", "tex", "notes", "annotation",
                    "rdf", "documentation", "about", "meta", "info", "documentdefinition",
                    "schemalocation", "mpfoversion"})  # fmt: skip
# The attributes that tell an element from its siblings.
_NAMING = ("Id", "id", "name", "variable", "port")

# Takes an attribute's name and two values, and says whether the values mean the same.
Equivalence = Callable[[str, str, str], bool]


class Tag(NamedTuple):
    """An XML element without its prose. `holds_values` says that a value stands inside it."""

    name: str
    attributes: tuple[tuple[str, str], ...] = ()
    text: str = ""
    children: tuple["Tag", ...] = ()
    holds_values: bool = False

    @property
    def label(self) -> str:
        """The element's name with the attribute that identifies it, as in "EventOut spike"."""
        values = dict(self.attributes)
        return next((f"{self.name} {values[key]}" for key in _NAMING if key in values), self.name)

    def __str__(self) -> str:
        opening = " ".join([self.name, *(f'{key}="{value}"' for key, value in self.attributes)])
        inside = self.text or ("..." if self.children else "")
        return f"<{opening}>{inside}</{self.name}>" if inside else f"<{opening}/>"


def is_prose(name: str) -> bool:
    """Whether an element or attribute only documents, whatever its namespace or prefix."""
    return name.rpartition("}")[2].rpartition(":")[2].lower() in _PROSE


def parse_tags(text: str, *, compare_values: bool = False) -> tuple[Tag, ...]:
    """The elements in a piece of XML, without comments and prose.

    Text that is not well-formed becomes one element, so that it still compares. With
    `compare_values`, raw data that was read as values is left out.
    """
    try:
        return _read_tag(
            xml.parse(f"<piece>{text}</piece>".encode()), compare_values=compare_values
        ).children
    except ConversionError:
        return (Tag("text", text=text),)


def _raw_marks(element: xml.Element) -> str | None:
    """Return None unless values were read from this element's raw data.

    Otherwise return a text that stands for whatever else the raw data holds.
    """
    marks = [(getattr(child, "target", ""), child.text) for child in element]
    if not any(target in (RAW_VALUE, RAW_TEXT) for target, _ in marks):
        return None
    return " ".join(
        f"data with the checksum {text}" for target, text in marks if target == RAW_TEXT
    )


def _read_tag(element: xml.Element, *, compare_values: bool) -> Tag:
    """Convert an element, ignoring namespaces, spacing and the order of attributes."""
    elements = [child for child in element if isinstance(child.tag, str)]
    if compare_values and (digests := _raw_marks(element)) is not None:
        # The values that were read from this raw data are compared in place of its text.
        return Tag(xml.split(element.tag)[1], text=digests, holds_values=True)
    children = tuple(
        _read_tag(child, compare_values=compare_values)
        for child in elements
        if not is_prose(str(child.tag))
    )
    attributes = sorted((xml.split(k)[1], v) for k, v in element.items() if not is_prose(k))
    holds_values = any(getattr(child, "target", "") == "mpfoconv" for child in element)
    return Tag(
        xml.split(element.tag)[1],
        tuple(attributes),
        " ".join(xml.text_of(element).split()),
        children,
        holds_values or any(child.holds_values for child in children),
    )


def beside_values(tag: Tag) -> Iterator[Tag]:
    """The parts of a profile that are more than wrappers around its values."""
    for child in tag.children:
        if child.holds_values:
            yield from beside_values(child)
        elif child.name != "Include":
            yield child


def compare_tags(
    report: Report,
    place: str,
    both: Both[Iterable[Tag]],
    lines: Both[int] = (0, 0),
    equivalent: Equivalence = lambda name, first, second: False,
) -> None:
    """Report the differences between two lists of sibling elements, at any depth.

    Equal elements pair up first, then those with one label, and then those with one name.
    """
    for a, b in paired(*both, lambda t: t, lambda t: t.label, lambda t: t.name):
        tag_place = f"{place}/{either(a, b).label}".lstrip("/")
        if a is None or b is None:
            if any(tag and tag.holds_values for tag in (a, b)):
                # The value itself is compared elsewhere.
                rest = each(lambda tag: beside_values(tag) if tag else (), (a, b))
                compare_tags(report, tag_place, rest, lines)
            else:
                report.add(tag_place, "element", (tag and str(tag) for tag in (a, b)), lines)
        elif a != b:
            compare_attributes(
                report, tag_place, (dict(a.attributes), dict(b.attributes)), lines, equivalent
            )
            if a.text != b.text:
                report.add(tag_place, "text", (f'"{a.text}"', f'"{b.text}"'), lines)
            compare_tags(report, tag_place, (a.children, b.children), lines, equivalent)
            _compare_order(report, tag_place, (a, b), lines)


def _compare_order(report: Report, place: str, both: Both[Tag], lines: Both[int]) -> None:
    """Report children that are the same but in another order, unless they hold values.

    Order counts, since an event's assignments and a scenario's steps happen in turn.
    """
    first, second = ([child.label for child in tag.children] for tag in both)
    if first != second and sorted(first) == sorted(second) and not both[0].holds_values:
        report.add(place, "order", (", ".join(first), ", ".join(second)), lines)


def compare_attributes(
    report: Report,
    place: str,
    both: Both[dict[str, str]],
    lines: Both[int],
    equivalent: Equivalence,
) -> None:
    """Report each attribute that one side lacks, or whose values are not `equivalent`.

    An attribute with the name of prose counts only if it looks like a parameter with a quantity.
    """
    for name in both[0] | both[1]:
        a, b = (attributes.get(name) for attributes in both)
        # A parameter may happen to be called "label" or "info".
        counts = not is_prose(name) or (
            name.islower() and name != "description" and _is_quantity(a or b or "")
        )
        if a != b and counts and (a is None or b is None or not equivalent(name, a, b)):
            texts = (None if value is None else f'"{value}"' for value in (a, b))
            report.add(place, f"attribute {name}", texts, lines)


def _is_quantity(text: str) -> bool:
    """Whether the text is a number with or without a unit, such as "10 mV"."""
    return isinstance(parse_setting("", text.strip()).value, Number)
