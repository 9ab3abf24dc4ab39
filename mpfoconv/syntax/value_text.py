"""This module reads and writes values as text: `4.7 kohm ± 5%`, `[-40, 125] degC`.

A tolerance has two "bounds", the deviations below and above the nominal value. A relative bound is
written as a percentage and held as a fraction. `@id` refers to a unit that is defined elsewhere.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from itertools import pairwise

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Array, Complex, Interval, Number, Quantity, Ref, Tolerance, Unit, Value
from mpfoconv.model.number import UNSIGNED, decimal_comma
from mpfoconv.syntax.unit_text import ASCII, Style, format_unit, parse_unit

# Such a function returns the factor that turns a difference in one unit into one in another.
Rescale = Callable[[Unit, Unit], Fraction]

_MAGNITUDE = rf"(?:[0-9]+/[0-9]+(?![.\w])|{UNSIGNED}|INF\b|NaN\b)"
_NUMBER = re.compile(rf"([-+]?{_MAGNITUDE})\s*(.*)", re.DOTALL)
_COMPLEX = re.compile(rf"([-+]?{UNSIGNED}) ?([-+]) ?({UNSIGNED})[ij]")
_SYMMETRIC = re.compile(r"±|\+/-|\+-")
# This matches "+0.05/-0.02 mm" or "-1% +2%": two bounds of opposite signs, after a space or at the
# start. The groups are the first sign, the first bound, and the second with the text after it.
_ASYMMETRIC = re.compile(rf"(?<!\S)([-+]) ?({_MAGNITUDE} ?%?) ?/? ?(?!\1)[-+] ?({_MAGNITUDE}.*)")
_MAX_LENGTH = 10_000
_UNROUNDED = Context(prec=2 * limits.DIGITS)


class ValueText:
    """This reads and writes values, given the units that the document defines."""

    def __init__(self, units: Collection[str], rescale: Rescale, style: Style = ASCII) -> None:
        self._units = units
        self._rescale = rescale
        self._style = style

    def parse(self, text: str, line: int = 0) -> Value:
        try:
            return self._parse_value(" ".join(text.replace("\u2212", "-").split()))
        except ConversionError as error:
            raise error.at(line) from None

    def parse_unit(self, text: str, line: int = 0) -> Unit | Ref:
        """Read a unit, or after `@` a reference to the unit that has this id."""
        if re.fullmatch(r"@\S+", text):
            return Ref("Unit", text[1:], line=line)
        return parse_unit(text, self._units, line)

    def format_unit(self, unit: Value | None) -> str | None:
        if isinstance(unit, Ref) and unit.kind == "Unit":
            return f"@{unit.target}"
        return format_unit(unit, self._units, self._style) if isinstance(unit, Unit) else None

    def _parse_value(self, text: str) -> Value:
        """Read an interval or vector in brackets, a scalar, or `(1+2i) ohm` with its unit."""
        if text[:1] in ("[", "(") and (parts := _split_brackets(text)):
            opening, items, closing, rest = parts
            if len(items) > 1:
                return self._parse_bracketed(opening, items, closing, rest)
            if opening + closing == "()":
                return self._with_unit(self._parse_scalar(items[0].strip()), rest)
        return self._parse_scalar(text)

    def _parse_bracketed(self, opening: str, items: list[str], closing: str, rest: str) -> Value:
        """Read two items as an interval, such as `[0, 5) V`, and more as a vector of numbers.

        `rest` is the text after the closing bracket, which is the unit of all the items.
        """
        text = ",".join(items)
        # `[1,2,3]` is a vector, but the mixed spacing of `[1,5, 2,5]` betrays decimal commas.
        between_digits = [a[-1:].isdigit() and b[:1].isdigit() for a, b in pairwise(items)]
        if any(between_digits) and not all(between_digits):
            raise decimal_comma(text)
        elements = [self._parse_scalar(item.strip()) for item in items]
        if len(elements) > 2:
            if opening + closing != "[]" or not all(type(e) is Number for e in elements):
                raise _error(text, "a range has two ends")
            return self._with_unit(Array(tuple(elements)), rest)
        lower, upper = (self._with_unit(element, rest) for element in elements)
        lacks_number = isinstance(lower, Tolerance) or isinstance(upper, Tolerance)
        if lacks_number or bool(_unit_of(lower)) != bool(_unit_of(upper)):
            raise _error(text, "both ends need a number, and a unit or none")
        return Interval(lower, upper, opening == "[", closing == "]")

    def _with_unit(self, value: Value, text: str) -> Value:
        """Give `value` the unit that `text` spells, if `text` is not empty."""
        if not text:
            return value
        if _unit_of(value) or isinstance(value, Tolerance):
            raise _error(text, "there is a unit too many")
        # A unit may not start like a number, except for the "1/" of "1/s".
        if re.match(r"[-+.,]|\d(?<!1)|1(?! ?/)", text):
            raise _error(text, "a second number stands where the unit should")
        unit = self.parse_unit(text)
        return replace(value, unit=unit) if isinstance(value, Quantity) else Quantity(value, unit)

    def _parse_scalar(self, text: str) -> Value:
        """Read a number with its unit and its tolerance, such as `10 mm +0.05/-0.02`."""
        if len(text) > _MAX_LENGTH:
            raise limits.exceeded("the length of a value", _MAX_LENGTH)
        if re.search(r"\d,\d", text):
            raise decimal_comma(text)
        if complex_parts := _COMPLEX.fullmatch(text):
            imaginary = complex_parts[2].strip("+") + complex_parts[3]
            return Complex(Number.parse(complex_parts[1]), Number.parse(imaginary))
        if match := _SYMMETRIC.search(text):
            below = above = text[match.end() :].strip()
        elif match := _ASYMMETRIC.search(text):
            above, below = (match[2], match[3]) if match[1] == "+" else (match[3], match[2])
        else:
            return self._with_unit(*_leading_number(text))
        nominal = text[: match.start()].strip()
        return self._build_toleranced(nominal, _leading_number(below), _leading_number(above))

    def _build_toleranced(self, nominal: str, *bounds: tuple[Number, str]) -> Value:
        """Build a toleranced value, or a bare tolerance if the text `nominal` is empty.

        `bounds` are the lower and the upper one, each a number and the text after it. Only the
        bound that was written last can carry a unit, and it applies to both. It is also the value's
        unit if the nominal has none (`10 ± 1 mm`). If the two differ (`10 mm ± 5 um`), absolute
        bounds are converted to the nominal's unit.
        """
        relative = [rest.startswith("%") for _, rest in bounds]
        bound_unit = max((rest.removeprefix("%").strip() for _, rest in bounds), key=len)
        numbers = [_from_percent(n) if rest.startswith("%") else n for n, rest in bounds]
        if not nominal:
            if bound_unit:
                raise _error(bound_unit, "a tolerance alone has no unit")
            return Tolerance(numbers[0], numbers[1], *relative)
        magnitude, nominal_unit = _leading_number(nominal)
        value = self._with_unit(Quantity(magnitude), nominal_unit or bound_unit)
        unit = _unit_of(value)
        if nominal_unit and bound_unit and nominal_unit != bound_unit:
            if not isinstance(unit, Unit):
                raise _error(bound_unit, "beside a reference, a tolerance has no unit of its own")
            factor = self._rescale(parse_unit(bound_unit, self._units), unit)
            numbers = [
                n if r else n.converted(factor) for n, r in zip(numbers, relative, strict=True)
            ]
        return Quantity(magnitude, unit, Tolerance(numbers[0], numbers[1], *relative))

    def format(self, value: Value) -> str | None:
        """Return the value's text, or None for a kind that has none. Metadata is not shown."""
        match value:
            case Number(text):
                return text
            case Complex(real, imaginary):
                return f"{real}{'' if imaginary.text[0] in '+-' else '+'}{imaginary}i"
            case Tolerance(Number() as lower, Number() as upper):
                below = _format_bound(lower, relative=value.lower_relative)
                above = _format_bound(upper, relative=value.upper_relative)
                return f"± {above}" if above == below else f"+{above}/-{below}"
            case Quantity(Number() | Complex(), _, Tolerance() | None):
                return self._format_quantity(value)
            case Interval():
                return self._format_interval(value)
        return None

    def _format_quantity(self, value: Quantity) -> str | None:
        """Write the magnitude, unit and tolerance, or return None if one of them has no text."""
        parts = [self.format(value.magnitude)]
        if value.unit:
            parts.append(self.format_unit(value.unit))
            if isinstance(value.magnitude, Complex):
                parts[0] = f"({parts[0]})"
        if value.tolerance:
            parts.append(self.format(value.tolerance))
        return None if None in parts else " ".join(map(str, parts))

    def _format_interval(self, interval: Interval) -> str | None:
        """Write an interval. A unit that both ends share is written once: `[0, 5) V`."""
        ends, suffix = [interval.lower, interval.upper], ""
        unit = _unit_of(ends[0])
        if unit == _unit_of(ends[1]) and (shared := self.format_unit(unit)):
            suffix = f" {shared}"
            ends = [replace(end, unit=None) for end in ends if isinstance(end, Quantity)]
        lower, upper = map(self.format, ends)
        if lower is None or upper is None:
            return None
        opening = "[" if interval.lower_closed else "("
        closing = "]" if interval.upper_closed else ")"
        return f"{opening}{lower}, {upper}{closing}{suffix}"


def _unit_of(value: Value) -> Value | None:
    return value.unit if isinstance(value, Quantity) else None


def _error(text: str, problem: str) -> ConversionError:
    return ConversionError("bad-value", f"{problem}: '{text[:60]}'")


def _leading_number(text: str) -> tuple[Number, str]:
    """Return the number at the start of `text`, and the rest."""
    match = _NUMBER.fullmatch(text)
    if match is None:
        remedy = "write a value such as 4.7 kohm ± 5%, or {text: ...} for words"
        raise ConversionError("bad-value", f"'{text[:60]}' does not start with a number", 0, remedy)
    return Number.parse(match[1]), match[2]


def _split_brackets(text: str) -> tuple[str, list[str], str, str] | None:
    """Return the opening bracket, the comma-separated items, the closing bracket and the rest.

    `[0, 5) V` gives "[", ["0", " 5"], ")" and "V". An unclosed bracket gives None.
    """
    depth, start, items = 0, 1, []
    for mark in re.finditer(r"[()\[\],]", text):
        depth += (mark[0] in "([") - (mark[0] in ")]")
        if depth == 0 or (depth == 1 and mark[0] == ","):
            items.append(text[start : mark.start()])
            start = mark.end()
        if depth == 0:
            return text[0], items, mark[0], text[start:].strip()
    return None


def _from_percent(number: Number) -> Number:
    """Turn a percentage into a fraction.

    A number with a decimal point keeps all its digits, so `10.0%` is 0.100 and `10.%` is 0.10. Any
    other gets the shortest text, so `10%` is 0.1.
    """
    if number.kind != "real":
        return Number(number.converted(Fraction(1, 100)).text)
    return Number(f"{Decimal(number.text).scaleb(-2, _UNROUNDED):f}")


def _format_bound(number: Number, *, relative: bool) -> str:
    """Write a bound. A relative one is a percentage that `_from_percent` reads back the same.

    0.1 is written as `10%`, but 0.10 as `10.%`, where the point preserves the trailing zero.
    """
    if not relative:
        return number.text
    if number.kind not in ("real", "integer"):
        return f"{number.converted(Fraction(100))}%"
    text = f"{Decimal(number.text).scaleb(2, _UNROUNDED):f}"
    reads_back = "." in text or _from_percent(Number(text)).text == number.text
    return f"{text}%" if reads_back else f"{text}.%"
