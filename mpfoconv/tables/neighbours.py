"""Reads the cells whose meaning only the cells around them can show.

Alone, "(40)" may be a footnote, "T < 0" a condition, and "25 °C" a value. Among their neighbours
they are an accountant's -40, a histogram's bin, and the heading of a group of columns.
"""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.model import Number
from mpfoconv.tables.blocks import Block, Line, number_in
from mpfoconv.tables.numbers import NumberReader, Phrase, Reading, with_plain_signs
from mpfoconv.tables.roles import AMOUNTS, TOLERANCES, heads_limits, is_parameter_header, role_of
from mpfoconv.tables.sheet import Verbatim, listed, quoted

_NEGATIVE = re.compile(r"\((\d[\d.,']*(?: ?%)?)\)|(\d[\d.,']*)-")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+")

_END = r"[-+]?\d[\d.,]*(?: ?[^\d\s<>=≤≥+…~-][^\s<>=≤≥+…~-]{0,9})??"
_VARIABLE = r"[^\W\d]\w{0,19}"
_SIGNS = {
    "<=": "≤", ">=": "≥", "below": "<", "under": "<", "less than": "<", "unter": "<",
    "kleiner": "<", "above": ">", "over": ">", "more than": ">", "über": ">", "größer": ">",
    "up to": "≤", "ab": "≥", "from": "≥", "von": "≥",
}  # fmt: skip
_SIGN_WORDS = re.compile(rf"(?i)[<>]=|\b(?:{'|'.join(filter(str.islower, _SIGNS))})\b")
# Each form of a bin has some of these groups: the ends, the signs beside them, and the variable.
_BINS = [
    re.compile(form)
    for form in (
        rf"(?P<low>{_END}) ?(?P<left>[<≤]) ?(?P<name>{_VARIABLE}) ?"
        rf"(?P<right>[<≤]) ?(?P<high>{_END})",
        rf"(?P<left>[>≥])? ?(?P<low>{_END}) ?(?:…|\.\.\.?|~|to|bis|-|(?=[<≤])) ?"
        rf"(?P<right>[<≤])? ?(?P<high>{_END})",
        rf"(?:(?:bis|to)|(?P<name>{_VARIABLE})? ?(?P<right>[<≤])) ?(?P<high>{_END})",
        rf"(?P<name>{_VARIABLE})? ?(?P<left>[>≥]) ?(?P<low>{_END})",
        rf"(?P<low>{_END}) ?(?:\+|(?:and|or) (?:more|up|>)|und mehr)",
    )
]
_TWO_ENDS = re.compile(r"[>≥].*(?:to|bis) ?[-+]?\d")
_LONGEST_BIN = 60
_HAS_SIGN_OR_WORD = re.compile(r"^(?=.{0,60}\d).{0,60}?[(<>≤≥+a-zA-Z]|\d-$")


class _Unsettled(NamedTuple):
    """A cell that holds no plain number. It has a `heading` only in a table of parameters."""

    line: Line
    column: int
    heading: str


def reread(block: Block, numbers: NumberReader, log: Log) -> None:
    """Change the readings of a whole sheet's cells where their neighbours call for it."""
    lines = [line for line in block.lines if set(map(type, line.readings)) != {Number}]
    _read_group_headings(lines)
    cells = list(_unsettled_cells(lines))
    _read_negatives(block, cells, numbers, log)
    _read_bins(lines, cells, numbers)


def _unsettled_cells(lines: list[Line]) -> Iterator[_Unsettled]:
    """Yield the cells that may hold more than they seemed to when read alone."""
    headings: dict[int, str] = {}
    for line in lines:
        if not any(line.readings):
            runs = groupby(enumerate(line.cells), lambda pair: bool(pair[1]))
            for run in (dict(cells) for is_filled, cells in runs if is_filled):
                if len(run) > 1:
                    is_header = is_parameter_header(list(run.values()))
                    headings |= run if is_header else dict.fromkeys(run, "")
        for column, (text, reading) in enumerate(zip(line.cells, line.readings, strict=True)):
            is_open = reading is None or type(reading) is Phrase
            if is_open and type(text) is not Verbatim and _HAS_SIGN_OR_WORD.search(text):
                yield _Unsettled(line, column, headings.get(column, ""))


def _read_group_headings(lines: list[Line]) -> None:
    """Take conditions such as "25 °C" as words if they stand over columns Min and Max."""
    for upper, lower in pairwise(lines):
        is_over = upper.number + 1 == lower.number and not any(lower.readings)
        if is_over and any(upper.readings) and heads_limits(lower.cells):
            has_names = any(map(role_of, upper.cells)) or not upper.cells[0]
            if has_names and Number not in map(type, upper.readings):
                upper.readings[:] = [None] * len(upper.readings)


def _read_negatives(block: Block, cells: list[_Unsettled], numbers: NumberReader, log: Log) -> None:
    """Read "(40)" and "40-" as -40 in a column of numbers that has no minus sign."""
    found = [
        (line, column, match[1] or match[2])
        for line, column, heading in cells
        if (match := _NEGATIVE.fullmatch(line.cells[column]))
        if not heading or role_of(heading) in (*AMOUNTS, *TOLERANCES)
        # Such a row numbers the columns.
        if line.cells[:2] != ["(1)", "(2)"]
    ]
    signed, unsigned = set[int](), set[int]()
    for line in block.lines if found else ():
        for column, number in enumerate(map(number_in, line.readings)):
            if number:
                (signed if number.text.startswith("-") else unsigned).add(column)
    # Only a decimal point shows a number in a column that has nothing but brackets.
    unsigned.update(column for _, column, digits in found if re.search(r"\d\.\d", digits))
    changed = []
    for line, column, digits in found:
        is_range = line.cells[column][0] == "(" and re.fullmatch(r"\d+,\d+", digits)
        if is_range and numbers.mark(column) != "," and not _THOUSANDS.fullmatch(digits):
            continue
        is_negative = column in unsigned and column not in signed
        if is_negative and number_in(reading := numbers.read_cell(line, column, f"-{digits}")):
            line.readings[column] = reading
            changed.append((line, column))
    if changed:
        (line, column), *others = changed
        places = listed([block.place(*cell).rpartition(" ")[2] for cell in others])
        message = f"{block.place(line, column)}: {quoted(line.cells[column])} is read as negative"
        remedy = "write a minus sign, or only the digits if the number is positive"
        log.add("doubtful-table", message + f", like {places}" * bool(others), line.line, remedy)


def _read_bins(lines: list[Line], cells: list[_Unsettled], numbers: NumberReader) -> None:
    """Read "0 ≤ T < 60", "0 bis unter 60" or "100+" as a range if another stands next to it."""
    by_number = {line.number: line for line in lines}
    bins = {
        (line.number, column): parts
        for line, column, heading in cells
        # Among parameters, such a cell is a name or a condition.
        if not heading and _may_be_bin(line.readings[column])
        if (parts := _parts_of_bin(line.cells[column]))
    }

    def continues(number: int, column: int, name: str | None) -> bool:
        if other := bins.get((number, column)):
            return other.get("name") == name
        line = by_number.get(number)
        return not name and column >= 0 and bool(line and type(line.reading(column)) is Phrase)

    for (number, column), parts in bins.items():
        around = (
            (number - 1, column),
            (number + 1, column),
            (number, column - 1),
            (number, column + 1),
        )
        if any(continues(*place, parts.get("name")) for place in around):
            line = by_number[number]
            line.readings[column] = numbers.read_cell(line, column, _as_range(parts))


def _may_be_bin(reading: Reading) -> bool:
    """Whether a cell is unread, or was taken for a limit with an odd unit, as "> 5 to 9" is."""
    return reading is None or (type(reading) is Phrase and bool(_TWO_ENDS.match(reading.text)))


def _parts_of_bin(text: str) -> dict[str, str]:
    """Return the groups of the form of bin that a text has, or none."""
    if len(text) > _LONGEST_BIN:
        return {}
    text = " ".join(with_plain_signs(text).split())
    text = _SIGN_WORDS.sub(lambda word: _SIGNS.get(word[0].lower(), word[0]), text)
    match = next(filter(None, (form.fullmatch(text) for form in _BINS)), None)
    parts = {name: part for name, part in match.groupdict().items() if part} if match else {}
    # Without a sign, two ends were no range when the cell was first read.
    return {} if parts.keys() == {"low", "high"} else parts


def _as_range(parts: dict[str, str]) -> str:
    low, high = parts.get("low"), parts.get("high")
    if not low or not high:
        return f"{parts.get('left', '≥')} {low}" if low else f"{parts.get('right', '≤')} {high}"
    opening = "(" if parts.get("left") in ("<", ">") else "["
    closing = ")" if parts.get("right") == "<" else "]"
    units = [end.lstrip("+-0123456789., ") for end in (low, high)]
    low, high = (
        end if own else f"{end} {max(units)}" for end, own in zip((low, high), units, strict=True)
    )
    return f"{opening}{low}; {high}{closing}"
