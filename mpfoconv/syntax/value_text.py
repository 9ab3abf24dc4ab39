"""This module reads and writes values as text: `4.7 kohm ± 5%`, `[-40, 125] degC`, `≤ 1 uA`.

A tolerance has two "bounds", the deviations below and above the nominal value. A relative bound is
written as a percentage and held as a fraction. `@id` refers to a unit that is defined elsewhere.
"""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from itertools import pairwise

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Array, Complex, Interval, Number, Quantity, Ref, Tolerance, Unit, Value
from mpfoconv.model.catalogue import is_own_scale
from mpfoconv.model.number import UNSIGNED, decimal_comma
from mpfoconv.model.values import one_sided
from mpfoconv.syntax.tokens import with_plain_minus
from mpfoconv.syntax.unit_names import RATIOS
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
# A sign or word before a number, or a word after its unit, makes it a limit. "min" after a unit
# needs its point, since it is also the minute.
_LIMIT = re.compile(
    r"(?P<before>[<>]=?|[≤≥≦≧⩽⩾]|(?i:max|min)\b)[.:]? ?(?P<end>[-+]?\.?\d.*)"
    r"|(?P<start>[-+]?\.?\d.*) (?P<after>(?i:max\.?|(?<=[^\d\s/*.] )min\.))"
)
_UPPER_LIMITS = ("<", "<=", "≤", "≦", "⩽", "max")
# This stands between the ends of a range without brackets: "-40…125 °C", "9 V to 16 V".
_THROUGH = re.compile(r" ?(?:[…~\u301c]|\.{2,3}(?!\.)) ?| (?:to|bis) ")
_TIMES_TEN = re.compile(r"(?<=\d) ?[\u00d7·x] ?10(?:\^([-+]?\d+)|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
# A percent sign that starts no unit such as %RH or %/K makes a bound relative.
_PERCENT = re.compile(r"%(?! ?(?i:r\.? ?[hf]\b|vol|wt|SOC))")
_PARTS_PER = {"ppm": Fraction(1, 10**6), "ppb": Fraction(1, 10**9), "‰": Fraction(1, 1000)}
_STARTS_LIKE_VALUE = re.compile(
    r"(?:[-+\[(<>=≤≥≦≧⩽⩾±\s]|(?i:max|min)\b[.:]?)*(?:\.?\d|INF\b|NaN\b)"
)
# These are the full-width digits and signs of East Asian keyboards.
_FULL_WIDTH = {ord(sign) + 0xFEE0: sign for sign in "0123456789.,+%<=>~()[]"}
_MAX_LENGTH = 10_000
_UNROUNDED = Context(prec=2 * limits.DIGITS)


class ValueText:
    """This reads and writes values, given the units that the document defines.

    A spelling that people may mean in another way than it is read is reported to `log`.
    """

    def __init__(
        self, units: Collection[str], rescale: Rescale, style: Style = ASCII, log: Log | None = None
    ) -> None:
        self._log = log
        self._line = 0
        self._parsed: dict[str, Unit] = {}
        self._units = units
        self._rescale = rescale
        self._style = style

    def parse(self, text: str, line: int = 0) -> Value:
        self._line = line
        text = " ".join(text.split())
        if not text.isascii():
            text = with_plain_minus(text).translate(_FULL_WIDTH)
        text = _TIMES_TEN.sub(_exponent, text)
        try:
            return self._parse_value(text)
        except ConversionError as error:
            raise error.at(line) from None

    def parse_unit(self, text: str, line: int = 0) -> Unit | Ref:
        """Read a unit, or after `@` a reference to the unit that has this id."""
        if re.fullmatch(r"@\S+", text):
            return Ref("Unit", text[1:], line=line)
        unit = self._parsed.get(text)
        if unit is None:
            unit = parse_unit(text, self._units, line, self._log)
            # A doubtful spelling is printed in another way, and has to be reported at each use.
            if format_unit(unit, self._units) == text:
                self._parsed[text] = unit
        return unit

    def format_unit(self, unit: Value | None) -> str | None:
        if isinstance(unit, Ref) and unit.kind == "Unit":
            return f"@{unit.target}"
        return format_unit(unit, self._units, self._style) if isinstance(unit, Unit) else None

    def _parse_value(self, text: str) -> Value:
        """Read an interval or vector in brackets, a limit, a scalar, or `(1+2i) ohm`."""
        if text[:1] in ("[", "(") and (parts := _split_brackets(text)):
            opening, items, closing, rest = parts
            if len(items) > 1:
                return self._parse_bracketed(opening, items, closing, rest)
            if opening + closing == "()":
                return self._with_unit(self._parse_scalar(items[0].strip()), rest)
        if len(text) <= _MAX_LENGTH and "`" not in text:
            if limit := _LIMIT.fullmatch(text):
                return self._parse_limit(limit)
            if len(ends := _THROUGH.split(text)) == 2 and all(map(_NUMBER.fullmatch, ends)):
                return self._parse_range(*ends)
        return self._parse_scalar(text)

    def _parse_limit(self, limit: re.Match[str]) -> Interval:
        """Read a one-sided limit. Only `<` and `>` leave out the number itself."""
        end = self._parse_scalar(limit["end"] or limit["start"])
        if not isinstance(end, Number) and not (isinstance(end, Quantity) and not end.tolerance):
            raise _error(limit[0], "a limit is one real number with its unit")
        sign = (limit["before"] or limit["after"]).lower().rstrip(".")
        ends = (None, end) if sign in _UPPER_LIMITS else (end, None)
        return one_sided(*ends, closed=sign not in ("<", ">"))

    def _parse_range(self, start: str, stop: str) -> Value:
        """Read the ends of a range without brackets. The first may leave its unit to the second."""
        if any(map(_SYMMETRIC.search, (start, stop))):
            raise _error(f"{start} … {stop}", "a range with a tolerance needs brackets")
        if _leading_number(start)[1]:
            return self._parse_bracketed("[", [start, f" {stop}"], "]", "")
        number, unit = _leading_number(stop)
        return self._parse_bracketed("[", [start, f" {number}"], "]", unit)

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
        # A unit may not start like a number, except for the "1/" of "1/s" and the unit "-".
        if re.match(r"[+.,]|-.|\d(?<!1)|1(?! ?/)", text):
            remedy = "write a range as [10, 20] V" if text[0] == "-" else ""
            raise _error(text, "a second number stands where the unit should", remedy)
        unit = self.parse_unit(text, self._line)
        return replace(value, unit=unit) if isinstance(value, Quantity) else Quantity(value, unit)

    def _parse_scalar(self, text: str) -> Value:
        """Read a number with its unit and its tolerance, such as `10 mm +0.05/-0.02`."""
        if len(text) > _MAX_LENGTH:
            raise limits.exceeded("the length of a value", _MAX_LENGTH)
        if re.search(r"\d,\d", text):
            raise decimal_comma(text)
        if (code := re.fullmatch(r"([-+]?\d+)([VAW])(\d+)", text)) and code[2] + code[
            3
        ] not in self._units:
            remedy = f"write {code[1]}.{code[3]} {code[2]}, or a power as {code[2]}^{code[3]}"
            raise _error(text, "a unit stands in the place of the decimal point", remedy)
        if complex_parts := _COMPLEX.fullmatch(text):
            imaginary = complex_parts[2].strip("+") + complex_parts[3]
            return Complex(Number.parse(complex_parts[1]), Number.parse(imaginary))
        stated = text[-3:] if text.endswith((" rel", " abs")) and "%" in text else ""
        text = text.removesuffix(f" {stated}") if stated else text
        if match := _SYMMETRIC.search(text):
            below = above = text[match.end() :].strip()
        elif match := _ASYMMETRIC.search(text):
            above, below = (match[2], match[3]) if match[1] == "+" else (match[3], match[2])
        else:
            return self._with_unit(*_leading_number(f"{text} {stated}".strip()))
        nominal = text[: match.start()].strip()
        bounds = _leading_number(below), _leading_number(above)
        value = self._build_toleranced(nominal, bounds, may_be_relative=stated != "abs")
        if not stated and "%" in nominal:
            self.report_percent_of_percent(value, self._line)
        return value

    def report_percent_of_percent(self, value: Value, line: int) -> None:
        """Warn if a percentage has a relative tolerance, where people mean percentage points."""
        if self._log is None or not is_percent_of_percent(value):
            return
        assert isinstance(value, Quantity) and isinstance(value.tolerance, Tolerance)
        relative = self.format(value) or ""
        typed = relative.removesuffix(" rel")
        message = f"in '{typed}', the tolerance is read as a share of {value.magnitude}"
        remedy = f"write '{typed} abs' for percentage points, or '{relative}' for that share"
        self._log.add("ambiguous-unit", message, line, remedy)

    def _build_toleranced(
        self, nominal: str, bounds: tuple[tuple[Number, str], ...], *, may_be_relative: bool
    ) -> Value:
        """Build a toleranced value, or a bare tolerance if the text `nominal` is empty.

        `bounds` are the lower and the upper one, each a number and the text after it. Only the
        bound that was written last can carry a unit, and it applies to both. It is also the value's
        unit if the nominal has none (`10 ± 1 mm`). If the two differ (`10 mm ± 5 um`), absolute
        bounds are converted to the nominal's unit.
        """
        relative = [may_be_relative and bool(_PERCENT.match(rest)) for _, rest in bounds]
        sides = list(zip(bounds, relative, strict=True))
        bound_unit = max((rest[1:].strip() if r else rest for (_, rest), r in sides), key=len)
        numbers = [_from_percent(number) if r else number for (number, _), r in sides]
        if not nominal:
            if bound_unit and (may_be_relative or bound_unit != "%"):
                raise _error(bound_unit, "a tolerance alone has no unit")
            return Tolerance(numbers[0], numbers[1], *relative)
        magnitude, nominal_unit = _leading_number(nominal)
        value = self._with_unit(Quantity(magnitude), nominal_unit or bound_unit)
        unit = _unit_of(value)
        if nominal_unit and bound_unit and nominal_unit != bound_unit:
            factor, is_share = self._bound_factor(bound_unit, unit)
            numbers = [
                n if r else n.converted(factor) for n, r in zip(numbers, relative, strict=True)
            ]
            relative = [r or is_share for r in relative]
        return Quantity(magnitude, unit, Tolerance(numbers[0], numbers[1], *relative))

    def _bound_factor(self, text: str, unit: Value | None) -> tuple[Fraction, bool]:
        """Return the factor from a bound's unit to the value's, and whether the bound is relative.

        It is relative in `8 MHz ± 20 ppm`. A difference of two levels, such as dBm, is in dB.
        """
        if not isinstance(unit, Unit):
            raise _error(text, "beside a reference, a tolerance has no unit of its own")
        if text == "dB" and (unit.name or "").startswith("dB") and is_own_scale(unit.name or ""):
            return Fraction(1), False
        if text in _PARTS_PER and unit.names() != ["dimensionless"] and text not in self._units:
            return _PARTS_PER[text], True
        return self._rescale(parse_unit(text, self._units, self._line, self._log), unit), False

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
        if is_percent_of_percent(value):
            parts.append("rel")
        return None if None in parts else " ".join(map(str, parts))

    def _format_interval(self, interval: Interval) -> str | None:
        """Write an interval. A unit that both ends share is written once: `[0, 5) V`."""
        if interval.has_lower != interval.has_upper and (limit := self._format_limit(interval)):
            return limit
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

    def _format_limit(self, interval: Interval) -> str | None:
        """Write a one-sided limit, or return None if its infinite end is not the usual one."""
        ends: tuple[Value | None, Value | None]
        if interval.has_lower:
            ends, closed, signs = (interval.lower, None), interval.lower_closed, ">≥"
        else:
            ends, closed, signs = (None, interval.upper), interval.upper_closed, "<≤"
        text = self.format(ends[0] or interval.upper)
        is_usual = replace(interval, meta=None) == one_sided(*ends, closed=closed)
        return f"{signs[closed]} {text}" if text and is_usual else None


def starts_like_value(text: str) -> bool:
    """Whether a text starts as a number, a range or a limit does, and so is no name."""
    return _STARTS_LIKE_VALUE.match(with_plain_minus(text)) is not None


def is_percent_of_percent(value: Value) -> bool:
    """Whether this is one number in percent with a relative tolerance."""
    match value:
        case Quantity(Number(), Unit(factors), Tolerance() as tolerance):
            is_relative = tolerance.lower_relative or tolerance.upper_relative
            return is_relative and factors == (RATIOS["%"],)
    return False


def _exponent(times_ten: re.Match[str]) -> str:
    """Return "e-3" for the match of "·10^-3" or "·10⁻³"."""
    return "e" + with_plain_minus(unicodedata.normalize("NFKC", times_ten[1] or times_ten[2]))


def _unit_of(value: Value) -> Value | None:
    return value.unit if isinstance(value, Quantity) else None


def _error(text: str, problem: str, remedy: str = "") -> ConversionError:
    return ConversionError("bad-value", f"{problem}: '{text[:60]}'", 0, remedy)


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
