"""Single values as the cells of a parameter table: minimum, typical, maximum and unit."""

from collections.abc import Sequence
from typing import NamedTuple

from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.formats.datasheet.numbers import NO_BREAK, like, number_text, percent
from mpfoconv.formats.datasheet.view import Column, Phrase, Table, phrase, tables
from mpfoconv.model import Complex, Interval, Number, Quantity, Text, Tolerance, Unit, Value
from mpfoconv.model.number import Limit
from mpfoconv.system.arrays import shape_of


class Limits(NamedTuple):
    least: Phrase = ""
    typical: Phrase = ""
    most: Phrase = ""
    unit: Phrase = ""


class Row(NamedTuple):
    symbol: Phrase
    description: str
    limits: Limits


def parameter_tables(
    title: str, rows: Sequence[Row], first: str = "Symbol", value: str = "Value", note: Phrase = ""
) -> list[Table]:
    """The middle column is headed `value`, or "Typical" where it stands between limits."""
    if value == "Value" and any(row.limits.least or row.limits.most for row in rows):
        value = "Typical"
    numeric = [Column(heading, numeric=True) for heading in ("Min", value, "Max")]
    columns = [Column(first), Column("Description"), *numeric, Column("Unit")]
    return tables(title, columns, [[r.symbol, r.description, *r.limits] for r in rows], note)


def limit_cells(value: Value, notation: Notation) -> Limits:
    match value:
        case Quantity(magnitude, unit, tolerance) if not shape_of(value):
            limits = limit_cells(magnitude, notation)
            if isinstance(tolerance, Tolerance):
                bounds = _bounds(magnitude, tolerance)
                bare = inline(Quantity(magnitude, None, tolerance), notation)
                limits = (
                    Limits(bounds[0], limits.typical, bounds[1]) if bounds else Limits("", bare)
                )
            return limits._replace(unit=notation.unit(unit) or limits.unit)
        case Interval(lower, upper):
            (least, common), (most, other) = (split(end, notation) for end in (lower, upper))
            if common != other:
                least, most, common = inline(lower, notation), inline(upper, notation), ""
            above = "" if value.lower_closed else f">{NO_BREAK}"
            below = "" if value.upper_closed else f"<{NO_BREAK}"
            return Limits(phrase(above, least), "", phrase(below, most), common)
        case Tolerance():
            below_nominal, above_nominal = _deviations(value, notation)
            return Limits(phrase("−", below_nominal), "", phrase("+", above_nominal))
        case Unit():
            return Limits(unit=notation.unit(value) or "1")
    return Limits(typical=inline(value, notation))


def _bounds(nominal: Value, tolerance: Tolerance) -> tuple[str, str] | None:
    """The exact limits, where all three numbers are finite and real."""
    limits = [
        like(Limit(nominal, bound, sign, relative).exact, nominal)
        for sign, bound, relative in tolerance.sides()
        if type(nominal) is Number
        and type(bound) is Number
        and nominal.is_finite
        and bound.is_finite
    ]
    return (limits[0], limits[1]) if len(limits) == 2 else None


def _deviations(tolerance: Tolerance, notation: Notation) -> list[Phrase]:
    sides = (tolerance.lower, tolerance.lower_relative), (tolerance.upper, tolerance.upper_relative)
    return [
        percent(bound) if relative and isinstance(bound, Number) else inline(bound, notation)
        for bound, relative in sides
    ]


def split(value: Value, notation: Notation) -> tuple[Phrase, Phrase]:
    """A value without its unit, and that unit."""
    if isinstance(value, Quantity) and isinstance(value.unit, Unit):
        bare = Quantity(value.magnitude, None, value.tolerance)
        return inline(bare, notation), notation.unit(value.unit)
    return inline(value, notation), ""


def with_unit(text: Phrase, unit: Phrase) -> Phrase:
    return phrase(text, NO_BREAK, unit) if unit else text


def inline(value: Value, notation: Notation) -> Phrase:
    """A value in one cell, such as 4.7 kΩ ± 5 %."""
    match value:
        case Number():
            return number_text(value)
        case Text(text):
            return text if text.strip() else f"“{text}”"
        case Complex(real, imaginary):
            sign = "−" if imaginary.text.startswith("-") else "+"
            return f"{number_text(real)} {sign} {number_text(imaginary).lstrip('−')}i"
        case Unit():
            return notation.unit(value) or "1"
        case Tolerance():
            below, above = _deviations(value, notation)
            return (
                phrase(f"±{NO_BREAK}", above)
                if below == above
                else phrase("+", above, " / −", below)
            )
        case Interval(lower, upper):
            opening, closing = "(["[value.lower_closed], ")]"[value.upper_closed]
            return phrase(opening, inline(lower, notation), ", ", inline(upper, notation), closing)
        case Quantity(magnitude, unit, tolerance) if not shape_of(value):
            number, symbol = inline(magnitude, notation), notation.unit(unit)
            if not isinstance(tolerance, Tolerance):
                compound = symbol and not isinstance(magnitude, Number)
                return with_unit(phrase("(", number, ")") if compound else number, symbol)
            spread = inline(tolerance, notation)
            if not symbol or (tolerance.lower_relative and tolerance.upper_relative):
                return phrase(with_unit(number, symbol), " ", spread)
            return with_unit(phrase("(", number, " ", spread, ")"), symbol)
    return "see below"
