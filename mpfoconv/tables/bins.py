"""Recognises the columns that hold a histogram's bins."""

import re
from itertools import pairwise

from mpfoconv.model.number import UNSIGNED
from mpfoconv.tables.blocks import Line
from mpfoconv.tables.header import Column
from mpfoconv.tables.numbers import Phrase

_FROM = re.compile(r"(?i)(?:^|[ _])(?:from|von|ab|lower(?:[ _](?:bound|edge|limit))?)(?:$|[ _])")
_TO = re.compile(r"(?i)(?:^|[ _])(?:to|bis|until|upper(?:[ _](?:bound|edge|limit))?)(?:$|[ _])")
_NUMBER = re.compile(rf"(?<![\w^])-?{UNSIGNED}")


def are_from_and_to(start: Column, end: Column) -> bool:
    return bool(_FROM.search(start.heading.name) and _TO.search(end.heading.name))


def are_ends(start: Column, end: Column, rows: list[Line]) -> bool:
    """Whether two columns are From and To, or a Min and Max whose rows join up."""
    if are_from_and_to(start, end):
        return True
    stem = re.sub("(?i)min", "max", start.heading.name)
    joins = (a.text(end.position) == b.text(start.position) for a, b in pairwise(rows))
    is_pair = stem != start.heading.name and stem.lower() == end.heading.name.lower()
    return is_pair and len(rows) > 1 and all(joins)


def start_with_bins(columns: list[Column], rows: list[Line]) -> bool:
    """Whether From and To, or ranges that join up, stand before at least one more column."""
    if columns[2:] and are_from_and_to(*columns[:2]):
        return True
    readings = filter(None, (line.reading(columns[0].position) for line in rows if columns[1:]))
    ends = []
    for reading in readings:
        if type(reading) is not Phrase:
            return False
        ends.append(_NUMBER.findall(reading.text))
    return len(ends) > 1 and all(a[-1:] == b[:1] for a, b in pairwise(ends))


def name_of_bins(start: Column) -> str:
    """Return the name that the first of two columns of ends gives them: "T from" gives "T"."""
    return re.sub(r"(?i)[ _]?min\b\.?", "", _FROM.sub(" ", start.heading.name)).strip(" _") or "x"
