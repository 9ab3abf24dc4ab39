"""Joins the two rows of a header whose upper cells each stand over a group of columns."""

from collections import Counter
from typing import NamedTuple

from mpfoconv.tables.blocks import Block, Line
from mpfoconv.tables.headings import split_heading, unbracketed
from mpfoconv.tables.roles import role_of
from mpfoconv.tables.units import is_unit


class JoinedHeader(NamedTuple):
    """`names` has the whole headings, and `rest` what is left of the upper row.

    `groups` has the name of each column's group, if it is in one.
    """

    names: Line
    rest: Line
    groups: dict[int, str]


def row_above(names: Line, titles: list[Line], block: Block) -> Line | None:
    """Return the upper row of a header that has two. One cell at the left is only a title."""
    span = block.columns
    upper = next((line for line in titles if line.number + 1 == names.number), None)
    words = upper.words(span) if upper else []
    if len(words) == 1 and (names.number - 1, words[0]) in block.sheet.spans:
        return upper if words[0] > names.filled(span)[0] else None
    return upper if words[1:] else None


def joined(upper: Line, names: Line, block: Block) -> JoinedHeader:
    """Move the upper headings down where they are needed.

    One is needed if the cell below it is empty, if it tells groups of like columns apart, or if
    it is known to stand over them. A workbook's merged cells show that. In CSV a group reaches to
    the next, provided that some upper heading has no name below it, which a title would have.
    """
    width = max(len(upper.cells), len(names.cells))
    columns = block.columns[: width - block.columns.start]
    lower, rest = [names.text(column) for column in range(width)], list(upper.cells)
    counts = Counter(lower[column] for column in columns)
    spans = block.sheet.spans
    is_header = any(upper.is_words(c) and _lacks_name(lower[c]) for c in columns)
    groups: dict[int, str] = {}
    first, last = None, -1
    for column in columns:
        if upper.is_words(column):
            first = column
            is_member = not _lacks_name(lower[column]) and not split_heading(lower[column]).unit
            is_open = is_header and is_member and block.sheet.delimiter
            last = spans.get((upper.number, column), width if is_open else -1)
        if first == column and _lacks_name(lower[column]):
            lower[column], rest[column] = f"{rest[column]} {lower[column]}".strip(), ""
        elif first is not None and lower[column] and (column <= last or counts[lower[column]] > 1):
            group = split_heading(upper.text(first))
            is_stated = split_heading(lower[column]).unit or not is_unit(group.unit)
            unit = "" if is_stated else f" [{group.unit}]"
            groups[column] = group.name if is_unit(group.unit) else upper.text(first)
            if role_of(lower[column]):
                lower[column] += unit
            else:
                lower[column], rest[first] = f"{groups[column]} {lower[column]}{unit}", ""
    whole = names._replace(cells=lower, readings=[None] * width)
    return JoinedHeader(whole, upper._replace(cells=rest), groups)


def _lacks_name(text: str) -> bool:
    """Whether a cell of the lower row is empty, or has only a unit in brackets."""
    return not text or (unbracketed(text) != text and is_unit(unbracketed(text)))
