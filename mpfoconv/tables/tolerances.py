"""Turns the cells of a column of tolerances into text that `ValueText` reads after a value."""

from mpfoconv.model import Number
from mpfoconv.tables.blocks import Line
from mpfoconv.tables.header import Column
from mpfoconv.tables.numbers import Measure, Phrase


def tolerance_text(line: Line, column: Column) -> str:
    """Return "± 5 %" or the like, or "" if the cell holds no tolerance."""
    reading = line.reading(column.position)
    if type(reading) is Phrase:
        return f"{reading.text} {_unit_of(column)}" if reading.text[-1].isdigit() else reading.text
    bound = _bound(line, column)
    return f"± {bound.number.text.lstrip('+')} {bound.unit}" if bound else ""


def two_sided_text(
    line: Line, above: Column | None, below: Column | None, *, is_signed: bool
) -> str:
    """Return "+0.1/-0.05 mm" for the cells of two columns, or "" if they are no such tolerance.

    If the lower column `is_signed`, a positive number in it lies above the nominal value.
    """
    upper, lower = (column and _bound(line, column) for column in (above, below))
    if not upper or not lower or float(upper.number) < 0:
        return ""
    if float(lower.number) > 0 and (is_signed or lower.number.text.startswith("+")):
        return ""
    units = {upper.unit, lower.unit} - {"", "%"}
    if len(units) > 1:
        return ""
    high, low = (b.number.text.lstrip("+-") + "%" * (b.unit == "%") for b in (upper, lower))
    return f"+{high}/-{low} {''.join(units)}"


def _bound(line: Line, column: Column) -> Measure | None:
    reading = line.reading(column.position)
    if type(reading) is Number:
        return Measure(reading, _unit_of(column))
    return reading if type(reading) is Measure else None


def _unit_of(column: Column) -> str:
    return column.heading.unit or "%" * ("%" in column.text)
