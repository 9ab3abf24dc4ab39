"""This module reads and writes MathML's number element, `cn`, in all its types and bases.

A "spelling" is the way a `cn` writes its value: `<cn type="rational">4<sep/>5</cn>` has the kind
"rational", no base, and the texts "4" and "5". A `Number` remembers an unusual spelling as a string
in its `form`, and any id or comment on the `sep` in `Meta.parts`.
"""

import math
import re
import struct
from fractions import Fraction
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.model import Meta, Number
from mpfoconv.model.number import exact_text
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.markup import attributes_of, leaf_meta, parts_of, with_parts
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import XmlOut, escape, foreign_text

SEP = "sep"
PLAIN_TYPES = ("real", "integer", "double")
COMPLEX_TYPES = ("complex-cartesian", "complex-polar")

# A `cn` with `type="constant"` may hold these texts, each of which stands for a constant.
CONSTANT_OF = {
    "\u03c0": "pi",
    "\u2147": "exponentiale",
    "\u2148": "imaginaryi",
    "\u03b3": "eulergamma",
    "\u221e": "infinity",
    "NaN": "notanumber",
    "true": "true",
    "false": "false",
}
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


class Spelling(NamedTuple):
    """A spelling has a `cn`'s `type` and `base` ("" if absent) and its texts around `sep`."""

    kind: str
    base: str
    texts: tuple[str, ...]

    def __str__(self) -> str:
        base = f" in base {self.base[:10]}" if self.base else ""
        return f"'{'<sep/>'.join(self.texts)[:40]}' of the type '{self.kind[:20] or 'real'}'{base}"

    @property
    def form(self) -> str:
        """Return this spelling as `Number.form` holds it: "integer 16 FF" is kind, base, text."""
        return " ".join((self.kind, self.base, *self.texts))

    @property
    def is_decimal(self) -> bool:
        return self.base.lstrip("+0") == "10" or not self.base

    @property
    def constant(self) -> str | None:
        """Return the name of the constant that is spelt, such as "pi", or None."""
        return CONSTANT_OF.get(" ".join(self.texts)) if self.kind == "constant" else None

    def components(self) -> list[str | None]:
        """Return the value of each text on its own, as the text of a `Number`."""
        if self.is_decimal:
            return [Number.parse(text).text for text in self.texts]
        return [_exact_text(_parse_in_base(text, self.base)) for text in self.texts]

    def value(self) -> str | None:
        """Return the unchecked text for a `Number`, or None if this is no real number.

        A complex number counts as real if its imaginary part or its angle is 0.
        """
        match self.kind, self.texts:
            case "hexdouble", (bits,):
                return from_hexdouble(bits)
            case "constant", _:
                row = OPERATORS.get(self.constant or "")
                value = row.evaluate() if row and row.evaluate else None
                return Number.of(value).text if type(value) is float else None
            case "" | "real" | "integer" | "double" | "e-notation" | "rational", (text,):
                return text if self.is_decimal else _exact_text(_parse_in_base(text, self.base))
            case "e-notation", (mantissa, exponent) if self.is_decimal:
                return f"{mantissa}e{exponent}"
            case "rational", (top, bottom) if self.is_decimal and bottom[:1] not in ("+", "-"):
                return f"{top}/{bottom}"
            case "complex-cartesian" | "complex-polar", (real, other):
                is_real = _parse_in_base(other, self.base or "10") == 0
                return Spelling("", self.base, (real,)).value() if is_real else None
            case "e-notation" | "rational", (first, second):
                return self._two_part_value(first, second)
        return None

    def _two_part_value(self, first_text: str, second_text: str) -> str | None:
        """Return the value of a rational, or of a mantissa and exponent, in any base.

        A zero denominator gives None, and so does an exponent that would make too many digits.
        """
        base = self.base or "10"
        first, second = _parse_in_base(first_text, base), _parse_in_base(second_text, base)
        if first is None or second is None or second.denominator != 1:
            return None
        if self.kind == "rational":
            return str(first / second) if second else None
        if abs(second) > limits.DIGITS / math.log10(int(base)):
            return None
        return _exact_text(first * Fraction(int(base)) ** int(second))


def _parse_in_base(digits: str, base: str) -> Fraction | None:
    """Return the value of digits in a base from 2 to 36, or None: "F.8" in base 16 is 31/2."""
    match = re.fullmatch(r"([-+]?)([0-9a-z]*)\.?([0-9a-z]*)", digits.lower())
    radix = int(base) if re.fullmatch(r"\+?[0-9]{1,9}", base) else 0
    if match is None or len(digits) > limits.DIGITS or not 2 <= radix <= len(_DIGITS):
        return None
    sign, whole, fraction = match.groups()
    if not whole + fraction or not set(whole + fraction) <= set(_DIGITS[:radix]):
        return None
    return Fraction(int(sign + whole + fraction, radix), radix ** len(fraction))


def _exact_text(value: Fraction | None) -> str | None:
    """Return `value` as a decimal if that is exact, and otherwise as a fraction."""
    if value is None:
        return None
    text = exact_text(value)
    # Only a fraction that is too long to be a `Number` stays rounded.
    return text if Fraction(text) == value or len(str(value)) > limits.DIGITS else str(value)


def from_hexdouble(digits: str) -> str | None:
    """Return the number with these IEEE 754 bits: 16 hex digits, or 8 for single precision."""
    bits = digits.removeprefix("0x").removeprefix("0X")
    if not re.fullmatch("[0-9A-Fa-f]{8}|[0-9A-Fa-f]{16}", bits):
        return None
    (value,) = struct.unpack(">d" if len(bits) == 16 else ">f", bytes.fromhex(bits))
    return "-0" if repr(value) == "-0.0" else Number.of(value).text


def read_cn(element: Element, *known: str) -> tuple[Spelling, Meta | None]:
    """Return a `cn`'s spelling, and its metadata apart from the attributes in `known`."""
    texts, parts = [element.text or ""], []
    for child in element:
        if xml.split(child.tag)[1] == SEP and not xml.text_of(child).strip():
            texts.append("")
            parts.append((SEP, leaf_meta(child)))
        elif isinstance(child.tag, str):
            # The tag makes the text invalid for every type, and shows in the message.
            texts[-1] += f"<{xml.split(child.tag)[1]}>"
        texts[-1] += child.tail or ""
    kind, base = element.get("type", "").strip(), element.get("base", "").strip()
    meta = with_parts(leaf_meta(element, "type", "base", *known), parts)
    return Spelling(kind, base, tuple(text.strip() for text in texts)), meta


def warn_if_ambiguous(spelling: Spelling, line: int, log: Log) -> None:
    """Warn about a spelling that tools read in different ways."""
    if spelling.kind == "e-notation" and not spelling.is_decimal:
        message = f"{spelling} is read with both parts in that base, and as a power of that base"
        log.add("irregular-spelling", message, line, "write it in base 10")


def spelling_of(number: Number) -> Spelling | None:
    """Return the spelling in a number's form, unless the number has been edited since.

    A form of fewer than three fields, such as "plain" or "double", holds no spelling.
    """
    fields = number.form.split(" ")
    if len(fields) < 3:
        return None
    spelling = Spelling(fields[0], fields[1], tuple(fields[2:]))
    return spelling if spelling.value() == number.text else None


def format_cn(out: XmlOut, spelling: Spelling, number: Number, prefix: str = "") -> tuple[str, str]:
    """Return the attributes and the content of the `cn` for a spelling of `number`."""
    separator = f"<{prefix}{SEP}/>"
    if part := parts_of(number).get(SEP):
        separator = f"<{prefix}{SEP}{attributes_of(out, part)}>{foreign_text(part)}</{prefix}{SEP}>"
    attributes = out.attributes([("base", spelling.base or None), ("type", spelling.kind or None)])
    return attributes, separator.join(map(escape, spelling.texts))
