"""A sheet is rows of cells, as a CSV file or one sheet of a workbook holds them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

# These stand for "no value". Letter case counts, since "nA" is a unit and "Na" an element.
_NO_VALUE = frozenset({"-", "--", "---", "–", "—", "−", "/", ".", "n/a", "N/A", "NA", "n.a.",
                       "k.A.", "nan", "NaN", "NAN", "null", "NULL", "none", "None"})  # fmt: skip
_ERROR = re.compile(r"#(?:[A-ZÄÖÜ/0_]+[!?]|N/A|NV|#+)")
_MONTH = "(?i:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}"
_TIME_STAMP = re.compile(
    r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}\b.*|\d{4}-\d\d-\d\dT.*|\d+:\d\d\b.*"
    rf"|\d{{1,2}}[-./ ]+{_MONTH}[-./ ]+\d{{2,4}}\b.*"
    rf"|(?:\w{{3}},? )?{_MONTH}\.? +\d{{1,2}}[, ].*\d.*"
    r"|\d+h ?\d+m.*"
)
# This many of the latest distinct cells are remembered, so that their repeats take no memory.
SHARED_CELLS = 2**16
# A message lists this many cells or units, and counts the rest.
_LISTED = 12
_SUMMARY = re.compile(
    r"(?i)[Σ∑ø]|(?:(?:grand |sub)?totals?|sum|summe|zwischensumme|gesamt\w*|insgesamt|all|alle"
    r"|mean|average|avg|median|mittel(?:wert)?|durchschnitt|std|stdev|(?:min|max)(?:imum)?)\b"
)


class Numeric(str):
    """The text of a cell that holds a real number: "1.5", or "5 %" if its format adds a unit.

    A format may also put a sign such as "≤" before it. Unlike in other text, its point is always a
    decimal point.
    """

    __slots__ = ()


class Verbatim(str):
    """Text that was marked as such, so it never starts a comment."""

    __slots__ = ()


class Uncomputed(str):
    """The text of a formula for which the workbook stores no value."""

    __slots__ = ()


class Row(NamedTuple):
    """The cells of one row. `number` counts rows from 1, and `line` is the line of the file."""

    number: int
    line: int
    cells: list[str]


@dataclass(slots=True)
class Sheet:
    """The rows that are not empty. Only a workbook's sheets have a `name` and no `delimiter`.

    `spans` maps the row and column of a cell that is merged to the right to its last column.
    """

    name: str = ""
    rows: list[Row] = field(default_factory=list)
    delimiter: str = ""
    spans: dict[tuple[int, int], int] = field(default_factory=dict)

    def place(self, first: tuple[int, int], last: tuple[int, int] | None = None) -> str:
        """Name a cell or a range for a message. Each corner is a row's number and a column."""
        corners = [first] if last in (None, first) else [first, last or first]
        cells = ":".join(f"{column_letters(column)}{number}" for number, column in corners)
        noun = "cells" if corners[1:] else "cell"
        return f"sheet '{self.name}', {noun} {cells}" if self.name else f"{noun} {cells}"


def column_letters(column: int) -> str:
    """Return the name of a column that is counted from 0: A, B, ... Z, AA."""
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds one of the usual marks for a missing value."""
    return not text or text in _NO_VALUE


def is_failure(text: str) -> bool:
    """Whether a cell holds an error such as #NAME?, or a formula that was never computed."""
    return type(text) is Uncomputed or (text[:1] == "#" and _ERROR.fullmatch(text) is not None)


def is_summary(text: str) -> bool:
    """Whether a row or column under this heading sums up the others, as "Total" does."""
    return _SUMMARY.match(text) is not None


def is_time_stamp(text: str) -> bool:
    return _TIME_STAMP.fullmatch(text) is not None


def listed(texts: Sequence[str]) -> str:
    rest = f" and {len(texts) - _LISTED} more" if texts[_LISTED:] else ""
    return ", ".join(texts[:_LISTED]) + rest


def quoted(text: str) -> str:
    """Quote the start of a cell on one line, for a message."""
    line = " ".join(text[:200].split())
    return f"'{line}'" if len(line) <= 60 else f"'{line[:57]}...'"
