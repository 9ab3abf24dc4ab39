"""Reads cells that share one unit, such as a column of data or the axis of a grid."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Array, Complex, Interval, Number, Quantity, Slot, Tolerance, Unit, Value
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.conversion import value_in
from mpfoconv.system.unit_forms import warn_of_calendar
from mpfoconv.tables.blocks import Block, Line
from mpfoconv.tables.collector import Cell, Collector, clean_name
from mpfoconv.tables.headings import Heading
from mpfoconv.tables.numbers import Measure, Phrase, Reading
from mpfoconv.tables.sheet import is_blank
from mpfoconv.tables.units import is_unit, meant_instead

# With more plain numbers than this for each limit, a limit such as "< 0.1" is an odd reading.
_MOST_NUMBERS = 5
_MOST_DECIMALS = 30
# A number that has no tolerance, in a column whose others have one, is not bounded.
_UNSTATED = Tolerance(Number("INF"), Number("INF"))

SeriesRole = Literal["points", "values", "elements"]


@dataclass(frozen=True)
class ColumnCells:
    """The cells of a column, which are made only as they are needed, since it may be very long."""

    block: Block
    rows: list[Line]
    column: int

    def __iter__(self) -> Iterator[Cell]:
        return (Cell(self.block, row, self.column) for row in self.rows)


class Series(NamedTuple):
    """The values of some cells in one unit. A cell without a value that fits gives None."""

    heading: Heading
    unit: Unit | None
    values: list[Value | None]

    def slot(self, rows: Sequence[int]) -> Slot:
        """Return the series as an argument that has the points of these rows."""
        points = tuple(filter(None, (self.values[row] for row in rows)))
        return Slot(clean_name(self.heading.name), self.unit or DIMENSIONLESS, Array(points))


def read_series(
    cells: Sequence[Cell] | ColumnCells,
    heading: Heading,
    top: Cell,
    collector: Collector,
    *,
    role: SeriesRole = "elements",
) -> Series:
    """Read cells under the heading in `top`, and report those that hold something else.

    A vector's elements are numbers, and an argument's points may be intervals too. So may a
    function's values, or else have tolerances, unless only an odd cell among numbers does.
    """
    readings = [cell.row.reading(cell.column) for cell in cells]
    phrases = {each: _parse(each, collector) for each in readings if type(each) is Phrase}
    in_cells = Counter(each.unit for each in readings if type(each) is Measure)
    commonest = _shared_unit(in_cells, collector)
    spelled = next(filter(None, map(_unit_of, phrases.values())), None)
    # Cells that are formatted as percentages show their unit, whatever the heading says.
    is_stated = is_unit(heading.unit) if commonest == "%" else bool(heading.unit)
    if commonest == "%" and not is_stated:
        heading = heading._replace(unit="%")
    if spelled and not heading.unit:
        unit: Unit | None = collector.given_unit(heading.name) or spelled
    else:
        unit = collector.column_unit(heading, top, commonest)
    bare = [each for each in readings if type(each) is Number] if commonest and unit else []
    # Beside percentages, 0.94 may be a cell that lacks their format.
    if (bare and not is_stated) or (
        commonest == heading.unit == "%" and any(0 < abs(float(n)) <= 1 for n in bare)
    ):
        message = f"{top.place}: the numbers without a unit are taken to be in {commonest} as well"
        collector.log.add("doubtful-table", message, top.row.line)
    converter = _Converter(heading, heading.unit or commonest, unit, collector)

    def value_of(reading: Reading) -> Value | None:
        if type(reading) is Number:
            return reading
        if type(reading) is Measure:
            return converter.measure(reading)
        return converter.phrase(phrases[reading]) if type(reading) is Phrase else None

    values = _of_one_kind(list(map(value_of, readings)), role)
    if not all(values):
        unread = (cell for cell, value in zip(cells, values, strict=True) if value is None)
        collector.skip_cells([cell for cell in unread if not is_blank(cell.text)], heading.name)
    return Series(heading, unit, values)


def _shared_unit(counts: Counter[str], collector: Collector) -> str:
    """Return the commonest unit, or else a smaller one if its numbers would have to be rounded.

    So 20 min beside hours gives minutes, and not a third of an hour.
    """
    best, *others = [text for text, _ in counts.most_common()] or [""]
    for text in filter(is_unit, others) if is_unit(best) else ():
        have, want = collector.meaning(text), collector.meaning(best)
        if have.dimensions == want.dimensions:
            factor, _ = have.conversion(want)
            is_decimal = 10**_MOST_DECIMALS % factor.denominator == 0
            best = text if factor < 1 and not is_decimal else best
    return best


def _of_one_kind(values: list[Value | None], role: SeriesRole) -> list[Value | None]:
    """Make the values alike, as those of one array must be. One that cannot be becomes None."""
    counts = Counter(type(value) for value in values if value)
    kinds: dict[str, list[type]] = {"points": [Interval], "values": [Interval, Quantity, Complex]}
    kind = max(kinds.get(role, [Number]), key=lambda each: counts[each])
    if not counts[kind] or (role == "values" and counts[Number] > _MOST_NUMBERS * counts[kind]):
        kind = Number

    def fitted(value: Value | None) -> Value | None:
        if type(value) is not Number:
            return value if type(value) is kind else None
        if kind is Interval:
            return Interval(value, value)
        return Quantity(value, None, _UNSTATED) if kind is Quantity else value

    return values if len(counts) == 1 and kind in counts else list(map(fitted, values))


def as_array(values: Sequence[Value]) -> Value:
    """Return like values as one array. MPFO keeps the numbers and their tolerances apart."""
    toleranced = [value for value in values if type(value) is Quantity]
    if not toleranced:
        return Array(tuple(values))
    numbers = (value.magnitude if type(value) is Quantity else value for value in values)
    tolerances = [getattr(value, "tolerance", None) or _UNSTATED for value in values]
    shared = tolerances[0] if len(set(tolerances)) == 1 else Array(tuple(tolerances))
    return Quantity(Array(tuple(numbers)), None, shared)


def _parse(phrase: Phrase, collector: Collector) -> Value | None:
    try:
        return ValueText(collector.scope, collector.scope.ratio).parse(phrase.text)
    except ConversionError:
        return None


def _unit_of(value: Value | None) -> Unit | None:
    end = value.lower if isinstance(value, Interval) else value
    return end.unit if isinstance(end, Quantity) and isinstance(end.unit, Unit) else None


class _Converter:
    """Brings a value that has a unit of its own into the `unit` of its column, spelt `text`."""

    def __init__(
        self, heading: Heading, text: str, unit: Unit | None, collector: Collector
    ) -> None:
        self._name = heading.name
        self._text = text
        self._unit = unit
        self._collector = collector

    def measure(self, measure: Measure) -> Number | None:
        if measure.unit == self._text:
            return measure.number
        text = meant_instead(measure.unit, self._name) or measure.unit
        if not is_unit(text):
            return None
        return self._number(Quantity(measure.number, self._collector.known_unit(text, 0)))

    def phrase(self, value: Value | None) -> Value | None:
        match value:
            case Interval():
                return self._interval(value)
            case Complex() | Quantity(Number(), None, Tolerance()):
                return value
            case Quantity(Number(), Unit() as own, Tolerance()) if self._unit:
                have, want = map(self._collector.scope.expand, (own, self._unit))
                if have.dimensions == want.dimensions:
                    return replace(value_in(value, have, want), unit=None)
        return None

    def _interval(self, value: Interval) -> Interval | None:
        lower, upper = self._number(value.lower), self._number(value.upper)
        if lower is None or upper is None or lower.value > upper.value:
            return None
        return Interval(lower, upper, value.lower_closed, value.upper_closed)

    def _number(self, value: Value) -> Number | None:
        match value:
            case Number():
                return value
            case Quantity(Number() as number, Unit() as own, None) if self._unit:
                have, want = map(self._collector.scope.expand, (own, self._unit))
                if have.dimensions == want.dimensions:
                    for name in set(own.names()) ^ set(self._unit.names()):
                        warn_of_calendar(name, 0, self._collector.log)
                    return number.converted(*have.conversion(want))
        return None
