"""Reads cells that share one unit, such as a column of data or the axis of a grid."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Array, Interval, Number, Quantity, Slot, Unit, Value
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.tables.collector import Cell, Collector, clean_name
from mpfoconv.tables.headings import Heading
from mpfoconv.tables.numbers import Measure, Phrase, Reading
from mpfoconv.tables.sheet import is_blank
from mpfoconv.tables.units import is_unit, meant_instead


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
    cells: Sequence[Cell],
    heading: Heading,
    top: Cell,
    collector: Collector,
    *,
    ranges: bool = False,
) -> Series:
    """Read cells under the heading in `top`, and report those that hold something else.

    With `ranges`, a cell may hold an interval.
    """
    readings = [cell.row.reading(cell.column) for cell in cells]
    phrases = {each: _parse(each, collector) for each in readings if type(each) is Phrase}
    in_cells = Counter(each.unit for each in readings if type(each) is Measure)
    commonest = next((text for text, _ in in_cells.most_common(1)), "")
    spelled = next(filter(None, map(_unit_of, phrases.values())), None)
    # Cells that are formatted as percentages show their unit, whatever the heading says.
    if commonest == "%" and not is_unit(heading.unit):
        heading = heading._replace(unit="%")
    if spelled and not heading.unit:
        unit: Unit | None = collector.given_unit(heading.name) or spelled
    else:
        unit = collector.column_unit(heading, top, commonest)
    if commonest and not heading.unit and Number in map(type, readings) and unit:
        message = f"{top.place}: the numbers without a unit are taken to be in {commonest} as well"
        collector.log.add("doubtful-table", message, top.row.line)
    converter = _Converter(heading, heading.unit or commonest, unit, collector)

    def value_of(reading: Reading) -> Value | None:
        if type(reading) is Number:
            return reading
        if type(reading) is Measure:
            return converter.measure(reading)
        return converter.interval(phrases[reading]) if type(reading) is Phrase and ranges else None

    values = list(map(value_of, readings))
    unread = [c for c, v in zip(cells, values, strict=True) if v is None and not is_blank(c.text)]
    collector.skip_cells(unread, heading.name)
    return Series(heading, unit, values)


def _parse(phrase: Phrase, collector: Collector) -> Value | None:
    try:
        return ValueText(collector.scope, collector.scope.ratio).parse(phrase.text)
    except ConversionError:
        return None


def _unit_of(value: Value | None) -> Unit | None:
    end = value.lower if isinstance(value, Interval) else None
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

    def interval(self, value: Value | None) -> Interval | None:
        if not isinstance(value, Interval):
            return None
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
                    return number.converted(*have.conversion(want))
        return None
