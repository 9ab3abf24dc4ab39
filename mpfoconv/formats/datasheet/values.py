"""Formats single values as the cells of a parameter table: minimum, typical, maximum and unit.

A `Quantity` is a magnitude with an optional unit and tolerance. It has a shape if it holds an
array. A `Phrase` is running text that may include mathematics and units.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.formats.datasheet.numbers import NO_BREAK, number_text, percent, text_in_style_of
from mpfoconv.formats.datasheet.view import Column, Phrase, Table, phrase, tables
from mpfoconv.model import Complex, Interval, Number, Quantity, Text, Tolerance, Unit, Value
from mpfoconv.model.number import Limit
from mpfoconv.system.arrays import shape_of

# This fills the cell of a value that is shown on its own, such as an array or a function.
SEE_BELOW = "see below"


class Cells(NamedTuple):
    """The cells that one value fills in a parameter table."""

    minimum: Phrase = ""
    typical: Phrase = ""
    maximum: Phrase = ""
    unit: Phrase = ""


class Row(NamedTuple):
    """One row of a parameter table."""

    symbol: Phrase
    description: Phrase
    cells: Cells
    anchor: str = ""
    # The component or reaction that the row belongs to, in a table that has those of several.
    component: Phrase = ""


def parameter_tables(
    title: str,
    rows: Sequence[Row],
    key: str = "Symbol",
    value: str = "Value",
    note: Phrase = "",
    owner: str = "Component",
) -> list[Table]:
    """Build a table whose first, middle and last columns are headed `key`, `value` and `owner`.

    The default heading "Value" becomes "Typical" if any row has a minimum or maximum.
    """
    if not rows:
        return []
    if value == "Value" and any(row.cells.minimum or row.cells.maximum for row in rows):
        value = "Typical"
    cells = [[row.symbol, row.description, *row.cells, row.component] for row in rows]
    made = tables(title, _parameter_columns(key, value, owner), cells, note)
    for table in made:
        table.anchors = [row.anchor for row in rows]
    return made


@lru_cache(maxsize=32)
def _parameter_columns(key: str, value: str, owner: str) -> tuple[Column, ...]:
    numeric = [Column(heading, numeric=True) for heading in ("Min", value, "Max")]
    return Column(key), Column("Description"), *numeric, Column("Unit"), Column(owner)


def value_cells(value: Value, notation: Notation) -> Cells:
    """Spread a value over the columns of a parameter table.

    10 V ± 5 % fills all four cells, with 9.5, 10, 10.5 and V. An interval or a lone tolerance fills
    the minimum and maximum, and other values only the typical cell.
    """
    match value:
        case Quantity(magnitude, unit, tolerance) if not shape_of(value):
            cells = value_cells(magnitude, notation)
            if isinstance(tolerance, Tolerance):
                if limits := _limits(magnitude, tolerance):
                    cells = Cells(limits[0], cells.typical, limits[1])
                else:
                    cells = Cells(typical=inline(Quantity(magnitude, None, tolerance), notation))
            return cells._replace(unit=notation.unit(unit) or cells.unit)
        case Interval(lower, upper):
            minimum, lower_unit = split_unit(lower, notation)
            maximum, upper_unit = split_unit(upper, notation)
            if lower_unit != upper_unit:
                minimum, maximum, lower_unit = inline(lower, notation), inline(upper, notation), ""
            above = "" if value.lower_closed else f">{NO_BREAK}"
            below = "" if value.upper_closed else f"<{NO_BREAK}"
            minimum = phrase(above, minimum) if value.has_lower or not value.has_upper else ""
            maximum = phrase(below, maximum) if value.has_upper or not value.has_lower else ""
            return Cells(minimum, "", maximum, lower_unit)
        case Tolerance():
            below_nominal, above_nominal = _deviations(value, notation)
            return Cells(phrase("−", below_nominal), "", phrase("+", above_nominal))
        case Unit():
            return Cells(unit=notation.unit(value) or "1")
    return Cells(typical=inline(value, notation))


def _limits(nominal: Value, tolerance: Tolerance) -> tuple[str, str] | None:
    """The exact minimum and maximum, or None unless all three numbers are real.

    An infinite bound sets no limit, and gives "".
    """
    limits = [
        text_in_style_of(Limit(nominal, bound, sign, relative).exact, nominal)
        if bound.is_finite
        else ""
        for sign, bound, relative in tolerance.sides()
        if type(nominal) is Number and nominal.is_finite
        if type(bound) is Number and (bound.is_finite or bound.text == "INF")
    ]
    return (limits[0], limits[1]) if len(limits) == 2 else None


def _deviations(tolerance: Tolerance, notation: Notation) -> list[Phrase]:
    """How far a tolerance reaches below and above the nominal value."""
    return [
        percent(bound) if relative and isinstance(bound, Number) else inline(bound, notation)
        for _, bound, relative in tolerance.sides()
    ]


def split_unit(value: Value, notation: Notation) -> tuple[Phrase, Phrase]:
    """A value without its unit, and that unit."""
    if isinstance(value, Quantity) and isinstance(value.unit, Unit):
        bare = Quantity(value.magnitude, None, value.tolerance)
        return inline(bare, notation), notation.unit(value.unit)
    return inline(value, notation), ""


def with_unit(text: Phrase, unit: Phrase | None) -> Phrase:
    return phrase(text, NO_BREAK, unit) if unit else text


def inline(value: Value, notation: Notation) -> Phrase:
    """Format a value for one cell, such as 4.7 kΩ ± 5 %, or return `SEE_BELOW`.

    A relative tolerance follows the unit; an absolute one shares it: (10 ± 1) V.
    """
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
            if below == above:
                return phrase(f"±{NO_BREAK}", above)
            return phrase("+", above, " / −", below)
        case Interval(lower, upper) if value.has_lower != value.has_upper:
            end, is_closed = (
                (lower, value.lower_closed) if value.has_lower else (upper, value.upper_closed)
            )
            sign = (">≥" if value.has_lower else "<≤")[is_closed]
            return phrase(sign, NO_BREAK, inline(end, notation))
        case Interval(lower, upper):
            opening = "[" if value.lower_closed else "("
            closing = "]" if value.upper_closed else ")"
            return phrase(opening, inline(lower, notation), ", ", inline(upper, notation), closing)
        case Quantity(magnitude, unit, tolerance) if not shape_of(value):
            number, symbol = inline(magnitude, notation), notation.unit_after_number(unit)
            if not isinstance(tolerance, Tolerance):
                is_limit = (
                    isinstance(magnitude, Interval) and magnitude.has_lower != magnitude.has_upper
                )
                compound = symbol and not (is_limit or isinstance(magnitude, Number))
                return with_unit(phrase("(", number, ")") if compound else number, symbol)
            least, most = _limits(magnitude, tolerance) or ("", "")
            if bool(least) != bool(most):
                limit = with_unit(f"min {least}" if least else f"max {most}", symbol)
                return phrase(with_unit(number, symbol), " (", limit, ")")
            spread = inline(tolerance, notation)
            if not symbol or (tolerance.lower_relative and tolerance.upper_relative):
                return phrase(with_unit(number, symbol), " ", spread)
            return with_unit(phrase("(", number, " ", spread, ")"), symbol)
    return SEE_BELOW
