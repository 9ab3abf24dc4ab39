"""Takes the numbers out of long vectors while their file is still being parsed.

The parser needs 250 bytes for each element, so the whole tree of a vector is ten times its file.
"""

import re

from lxml import etree

from mpfoconv.formats.mpfo.vocabulary import name_of
from mpfoconv.model import Number
from mpfoconv.syntax.xml import Element

# Reading such a number gives no message, so its line is not needed.
_PLAIN_DECIMAL = re.compile(r"[-+]?[0-9]{1,99}(?:\.[0-9]{0,99})?")
_MOST_SHARED_TEXTS = 2**16


class LeadingNumbers:
    """Holds the bare <SNumber>s that have been taken from the start of each <NumberVector>."""

    tag = "{*}NumberVector"

    def __init__(self) -> None:
        self._numbers: dict[Element, list[Number]] = {}
        self._texts: dict[str, str] = {}

    def drain(self, element: Element) -> None:
        """Move a vector's leading numbers here, unless it stands in XML that is kept as text."""
        if any(name_of(each) in ("", "math") for each in (element, *element.iterancestors())):
            return
        numbers, tag = self._numbers.setdefault(element, []), number_tag(element)
        before = len(numbers)
        for child in element:
            text = child.text or ""
            is_bare = child.tag == tag and not (
                len(child) or child.keys() or (child.tail or "").strip()
            )
            if child.getnext() is None or not is_bare or not _PLAIN_DECIMAL.fullmatch(text):
                break
            # Long measurements repeat their values, whose text is then held once.
            if len(self._texts) < _MOST_SHARED_TEXTS:
                self._texts.setdefault(text, text)
            numbers.append(Number(self._texts.get(text, text)))
        del element[: len(numbers) - before]

    def pop(self, vector: Element) -> list[Number]:
        """Hand over the numbers that were taken from a vector."""
        return self._numbers.pop(vector, [])


def number_tag(vector: Element) -> str:
    """Return the tag of an <SNumber> in the vector's own namespace."""
    return str(vector.tag).removesuffix("NumberVector") + "SNumber"


def put_back(numbers: list[Number], vector: Element) -> None:
    """Make elements of the numbers again, at the start of their vector."""
    elements = [etree.Element(number_tag(vector)) for _ in numbers]
    for element, number in zip(elements, numbers, strict=True):
        element.text = number.text
    vector[:0] = elements
