"""Checks that the bins of a histogram, the intervals of a table function, do not overlap."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Array, Document, Entry, Interval, Number, Table, Value
from mpfoconv.model.tree import descendants
from mpfoconv.system.references import Resolver

# Bins in several arguments are compared in pairs, which is too slow beyond this many comparisons.
_MOST_COMPARISONS = 1_000_000


class _Span(NamedTuple):
    """An interval or a point, as exact numbers and as text."""

    lower: Fraction | float
    upper: Fraction | float
    text: str

    def overlaps(self, other: "_Span") -> bool:
        """Intervals that only touch do not overlap, since the first of them wins there."""
        return self[:2] == other[:2] or (self.lower < other.upper and other.lower < self.upper)


def check_bins(document: Document, log: Log) -> None:
    """Warn once for each of the document's own tables in which two bins overlap."""
    entries = [item for item in document.items if type(item) is Entry]
    resolver = None
    for entry in entries:
        for table in descendants(entry.value, leaves=(Array,)):
            if type(table) is not Table:
                continue
            resolver = resolver or Resolver(document)
            # A broken reference is reported by the check of values.
            with suppress(ConversionError):
                points = [resolver.resolved(s.points) for s in table.arguments if s.points]
                if pair := next(_overlaps(_bins(points)), None):
                    first, second = (" × ".join(span.text for span in each) for each in pair)
                    message = f"the bins {first} and {second} of '{entry.name}' overlap"
                    log.add("overlapping-bins", message, table.line or entry.line)


def _bins(points: list[Value]) -> list[tuple[_Span, ...]]:
    """Return the spans of each row of a table, or no rows unless an argument has intervals."""
    columns = [each.elements for each in points if isinstance(each, Array)]
    if len(columns) < len(points) or not any(type(e) is Interval for c in columns for e in c):
        return []
    rows = (tuple(filter(None, map(_span, row))) for row in zip(*columns, strict=False))
    return [row for row in rows if len(row) == len(columns)]


def _span(point: Value) -> _Span | None:
    match point:
        case Number():
            return _Span(point.value, point.value, point.text)
        case Interval(Number() as lower, Number() as upper):
            opening, closing = "(["[point.lower_closed], ")]"[point.upper_closed]
            return _Span(lower.value, upper.value, f"{opening}{lower}, {upper}{closing}")
    return None


def _overlaps(bins: list[tuple[_Span, ...]]) -> Iterator[tuple[tuple[_Span, ...], ...]]:
    """Yield overlapping pairs. In sorted order, a bin meets only those that start within it."""
    ordered, budget = sorted(bins), _MOST_COMPARISONS
    for index, first in enumerate(ordered):
        for later in range(index + 1, len(ordered)):
            second, budget = ordered[later], budget - 1
            if budget < 0 or second[0].lower > first[0].upper:
                break
            if all(map(_Span.overlaps, first, second)):
                yield first, second
