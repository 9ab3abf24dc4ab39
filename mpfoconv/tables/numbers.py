"""Reads the numbers in a sheet's cells, in the notation of whichever country saved it.

`1,234` is 1.234 with a decimal comma, and 1234 with a thousands separator. Such a number is read as
the other numbers of its column show, or else those of its sheet.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, Protocol

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Number
from mpfoconv.model.number import ORDINARY
from mpfoconv.tables.sheet import SHARED_CELLS, Numeric, Row, Sheet, is_time_stamp
from mpfoconv.tables.units import may_be_unit

_POINT, _COMMA = ".", ","
_MARKS = {"point": _POINT, "comma": _COMMA}
_OTHER = {_POINT: _COMMA, _COMMA: _POINT}

# Spaces of any width and apostrophes set thousands apart, and are never decimal marks.
_GAP = "[ \u00a0\u202f\u2009'\u2019]"
_DIGITS = (
    rf"(?:[0-9]{{1,3}}(?:{_GAP}[0-9]{{3}})+(?![0-9])(?:[.,][0-9]+)?"
    r"|[0-9]+(?:[.,][0-9]+)*\.?(?!\.)|[0-9]+(?:[.,][0-9]+)*|[.,][0-9]+)"
)
_UNSIGNED = rf"{_DIGITS}(?:[eEdD][-+][0-9]+|[eE][0-9]+)?"
_NUMBER = rf"[-+]?{_UNSIGNED}"
_UNIT = r"(?:[^\W\d_]|[°%‰℃`(\[/]|1/)[^<>=≤≥±…]{0,40}?"
_MEASURE = re.compile(rf"({_NUMBER})(\s*)({_UNIT})?")
_QUANTITY = rf"{_NUMBER}\s*(?:{_UNIT})?"
_RANGE = re.compile(
    rf"({_NUMBER})\s*({_UNIT})??\s*(?:…|\.\.\.?|~|÷|to|bis|-)\s*({_NUMBER})\s*({_UNIT})?"
)
_BRACKETS = re.compile(r"([\[\](])([^\[\]()]+[,;][^\[\]()]+)([\[\])])\s*(.{0,40})")
_LIMIT = re.compile(rf"(?:[<>]=?|[≤≥]|max\.?|min\.?)\s*{_QUANTITY}")
_TOLERANCED = re.compile(
    rf"(?:\(?{_QUANTITY}\s*)?(?:(?:±|\+/?-)\s*{_UNSIGNED}\s*\)?\s*(?:{_UNIT})?"
    rf"|[-+]\s?{_UNSIGNED}\s?%?\s?/\s?[-+]\s?{_UNSIGNED}\s*(?:{_UNIT})?)"
)
_COMPLEX = re.compile(rf"\(?{_NUMBER} ?[-+] ?{_UNSIGNED}[ij](?:\)\s*(?:{_UNIT})?)?")
_WITH_COMMA = re.compile(r"[-+]?[0-9]{1,99},[0-9]{1,99}(?:[eE][-+]?[0-9]{1,3})?")
# Such a number proves no decimal mark, and a column may have a million of them.
_UNTELLING = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_TIMES_TEN = re.compile(r"\s*[x×·*]\s*10\s*(?:\^\(?([-+]?[0-9]+)\)?|([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
# A raised 1 or 2 after 10 may well be a footnote's mark.
_BARE_POWER = re.compile(r"10(?:\^|[⁻³⁴⁵⁶⁷⁸⁹]|[¹²][⁰¹²³⁴⁵⁶⁷⁸⁹])")
_FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_PLAIN_MINUS = str.maketrans(dict.fromkeys("\u2212\u2013\u2014\u2010\u2011\u2012\uff0d", "-"))
_PLAIN_SIGNS = _PLAIN_MINUS | str.maketrans("０１２３４５６７８９．，＋", "0123456789.,+")
_INFINITY = re.compile(r"(?i)([-+]?)(?:inf|infinity|∞)")
_IN_THOUSANDS = {
    mark: re.compile(
        rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}"
    )
    for mark in _OTHER
}
_GERMAN = re.compile(
    r"(?i)[äöüß]|(?:wert|einheit|zeit|dauer|zahl|temperatur|spannung|strom|leistung|zyklen)\b"
)
# Longer text is prose, unless it is a list.
_LONGEST = 120


class Measure(NamedTuple):
    """A number with the unit that stands in its cell."""

    number: Number
    unit: str


class Phrase(NamedTuple):
    """A range, limit, tolerance, list or complex number, in the notation of `ValueText`."""

    text: str


# What a cell holds. None is text, or nothing.
Reading = Number | Measure | Phrase | None


def looks_numeric(text: str) -> bool:
    """Whether a cell holds a value in some notation, whichever its decimal mark is."""
    if ORDINARY.fullmatch(text):
        return True
    return any(_spellings(text)) or bool(
        re.match(r"[\[(][-+]?\d", text) and _BRACKETS.fullmatch(text)
    )


def with_plain_signs(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN_SIGNS)


def _cleaned(text: str) -> str:
    """Replace typeset signs and wide digits, and a power of ten such as "× 10⁻³" by an exponent."""
    text = with_plain_signs(text)
    if "10" not in text:
        return text
    if _BARE_POWER.match(text):
        text = f"1*{text}"
    return _TIMES_TEN.sub(lambda m: "e" + (m[1] or m[2].translate(_FROM_SUPERSCRIPT)), text)


def _measure(text: str) -> re.Match[str] | None:
    """Match a number with an optional unit."""
    match = _MEASURE.fullmatch(text)
    return (
        match if match and (not match[3] or may_be_unit(match[3], spaced=bool(match[2]))) else None
    )


def _range(text: str) -> re.Match[str] | None:
    """Match a range such as "-40…0 °C". A date or a part number may look alike."""
    match = _RANGE.fullmatch(text)
    if (
        match is None
        or _COMPLEX.fullmatch(text)
        or any(re.match(r"0[0-9]", end) for end in (match[1], match[3]))
    ):
        return None
    return match if all(may_be_unit(u, spaced=True) for u in (match[2], match[4]) if u) else None


def _spellings(text: str) -> Iterator[str]:
    """Yield each number in a cell that holds a value, and nothing for any other cell."""
    if len(text) > _LONGEST or (is_time_stamp(text) and not re.fullmatch(_NUMBER, text)):
        return
    text = _cleaned(text)
    if match := _measure(text):
        yield match[1]
    elif match := _range(text):
        yield from (match[1], match[3])
    elif any(form.fullmatch(text) for form in (_LIMIT, _TOLERANCED, _COMPLEX)):
        yield from re.findall(_UNSIGNED, text)


def _mantissa(spelling: str) -> str:
    return re.split("[eEdD]", spelling.lstrip("+-"), maxsplit=1)[0]


def _mark_shown(spelling: str) -> str:
    """Return the decimal mark that a number proves, or "" if it proves none."""
    digits = _mantissa(spelling)
    marks = [character for character in digits if character in _OTHER]
    if not marks or digits.endswith(_POINT):
        return ""
    if len(set(marks)) == 2:
        return marks[-1]
    in_thousands = _IN_THOUSANDS[marks[0]].fullmatch(digits)
    if marks[1:]:
        return _OTHER[marks[0]] if in_thousands else ""
    has_exponent = digits != spelling.lstrip("+-")
    return "" if in_thousands and not has_exponent else marks[0]


def _with_point(spelling: str, mark: str) -> str | None:
    """Rewrite a number that has this decimal mark, or return None if its groups are wrong."""
    digits = _mantissa(spelling)
    sign, _, exponent = spelling.partition(digits)
    whole, point, fraction = re.sub(_GAP, "", digits).partition(mark)
    if _OTHER[mark] in whole and not _IN_THOUSANDS[_OTHER[mark]].fullmatch(whole):
        return None
    if fraction and not fraction.isdigit():
        return None
    exponent = re.sub("[dD]", "e", exponent)
    return f"{sign}{whole.replace(_OTHER[mark], '')}{point and _POINT}{fraction}{exponent}"


def _may_have_point_for_thousands(sheet: Sheet) -> bool:
    """Whether semicolons or German words suggest a country where 1.234 is a whole number."""
    top = (cell for row in sheet.rows[:20] for cell in row.cells)
    return sheet.delimiter == ";" or (sheet.delimiter != "," and any(map(_GERMAN.search, top)))


class Placed(Protocol):
    """A row of a sheet, as far as messages need it."""

    @property
    def number(self) -> int: ...
    @property
    def line(self) -> int: ...


class _Ambiguous(Exception):
    """A number's decimal mark cannot be told."""


class NumberReader:
    """Reads the cells of one sheet."""

    def __init__(self, sheet: Sheet, context: Context) -> None:
        self._sheet = sheet
        self._log = context.log
        self._chosen = _MARKS.get(context.options.decimal or "", "")
        # The decimal marks that the numbers of each column prove.
        self._proven: dict[int, set[str]] = defaultdict(set)
        for row in () if self._chosen else sheet.rows:
            for column, text in enumerate(row.cells):
                self._note_marks(text, self._proven[column])
        self._proven_anywhere: set[str] = set().union(*self._proven.values())
        self._doubts_point = _may_have_point_for_thousands(sheet)
        self._number = lru_cache(SHARED_CELLS)(Number)

    @staticmethod
    def _note_marks(text: str, proven: set[str]) -> None:
        is_news = (_COMMA in text and _COMMA not in proven) or (
            _POINT in text and _POINT not in proven
        )
        if is_news and type(text) is not Numeric and not _UNTELLING.fullmatch(text):
            proven.update(filter(None, map(_mark_shown, _spellings(text))))

    def read(self, row: Row) -> list[Reading]:
        return [self.read_cell(row, column, text) for column, text in enumerate(row.cells)]

    def read_cell(self, row: Placed, column: int, text: str) -> Reading:
        if not text:
            return None
        if type(text) is Numeric:
            if text[0] in "<>≤≥±":
                return Phrase(str(text))
            digits, _, unit = str(text).partition(" ")
            return Measure(Number(digits), unit) if unit else self._number(digits)
        # Most cells are plain numbers. Only a point before three digits can mean thousands.
        if ORDINARY.fullmatch(text) and (text[-4:-3] != _POINT or self._has_point(column)):
            return self._number(str(text))
        if _WITH_COMMA.fullmatch(text) and self.mark(column) == _COMMA:
            return self._number(text.replace(_COMMA, _POINT))
        try:
            return self._read_text(text, row, column)
        except _Ambiguous as ambiguous:
            (spelling,) = ambiguous.args
            readings = " or ".join(str(_with_point(spelling, mark)) for mark in _OTHER)
            message = (
                f"{self._sheet.place((row.number, column))}: '{spelling}' may be {readings}, as "
                "nothing tells a decimal comma from a thousands separator"
            )
            raise ConversionError("ambiguous-number", message, row.line) from None

    def mark(self, column: int) -> str:
        """Return the decimal mark of a column, or "" if there is no evidence or it conflicts."""
        proven = self._proven[column] or self._proven_anywhere
        return self._chosen or (next(iter(proven)) if len(proven) == 1 else "")

    def _has_point(self, column: int) -> bool:
        """Whether a column's points are decimal ones, or are taken to be without a further word."""
        if mark := self.mark(column):
            return mark == _POINT
        return not self._proven_anywhere and not self._doubts_point

    def _read_text(self, text: str, row: Placed, column: int) -> Reading:
        def plain(spelling: str) -> str | None:
            return self._plain(spelling, row, column)

        def rewritten(part: str) -> str:
            return re.sub(_UNSIGNED, lambda match: plain(match[0]) or match[0], part)

        if infinity := _INFINITY.fullmatch(text.translate(_PLAIN_MINUS)):
            return Number(f"{infinity[1].strip('+')}INF")
        if brackets := _BRACKETS.fullmatch(_cleaned(text)):
            opening, inside, closing, unit = brackets.groups()
            # Without a semicolon, a comma is a decimal one only beside a comma with a space.
            separator = ";" if ";" in inside else ", " if ", " in inside else _COMMA
            items = [_INFINITY.sub(r"\1INF", item.strip()) for item in inside.split(separator)]
            if not all(item.endswith("INF") or any(_spellings(item)) for item in items):
                return None
            opening, closing = opening.replace("]", "("), closing.replace("[", ")")
            return Phrase(f"{opening}{', '.join(map(rewritten, items))}{closing} {unit}".strip())
        if not any(_spellings(text)):
            return None
        text = _cleaned(text)
        if match := _measure(text):
            if (digits := plain(match[1])) is None:
                return None
            number = Number.parse(digits, row.line)
            return Measure(number, match[3].strip()) if match[3] else number
        if match := _range(text):
            unit = match[4] or match[2] or ""
            lower, upper = plain(match[1]), plain(match[3])
            if not lower or not upper:
                return None
            if (match[2] or unit) == unit and float(lower) > float(upper):
                # Around a hyphen, ends in the wrong order show a part number such as 16750-2.
                # "3 to 1" is a ratio.
                is_range = re.search(r"…|\.\.|~|bis|to(?! ?1$)", text)
                return Phrase(f"[{upper} {unit}, {lower} {unit}]") if is_range else None
            return Phrase(f"[{lower} {match[2] or unit}, {upper} {unit}]")
        return Phrase(rewritten(text))

    def _plain(self, spelling: str, row: Placed, column: int) -> str | None:
        """Return a number with a decimal point and no separators, or None if it is malformed."""
        digits = _mantissa(spelling)
        if digits.endswith(_POINT):
            return spelling if ORDINARY.fullmatch(spelling) else None
        mark = _mark_shown(spelling) or self.mark(column)
        if not mark and sum(map(digits.count, _OTHER)) == 1:
            if _COMMA in digits or self._proven_anywhere:
                raise _Ambiguous(spelling)
            self._warn_of_point(spelling, row, column)
        return _with_point(spelling, mark or _POINT)

    def _warn_of_point(self, spelling: str, row: Placed, column: int) -> None:
        """Warn once that 1.234 is not taken as 1234, if the sheet hints at such a country."""
        if self._doubts_point:
            self._doubts_point = False
            place = self._sheet.place((row.number, column))
            message = f"{place}: the point in '{spelling}' is taken to be a decimal point"
            remedy = "pass --decimal comma if it sets thousands apart, or else --decimal point"
            self._log.add("doubtful-table", message, row.line, remedy)
