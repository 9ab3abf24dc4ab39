"""Gives the units in a column Unit to the numbers on its left."""

from dataclasses import replace
from itertools import takewhile

from mpfoconv.model import Number
from mpfoconv.tables.blocks import Line
from mpfoconv.tables.header import Column, Table
from mpfoconv.tables.headings import unbracketed
from mpfoconv.tables.numbers import Measure, Phrase
from mpfoconv.tables.roles import AMOUNTS, TOLERANCES, Role, role_of
from mpfoconv.tables.sheet import is_blank
from mpfoconv.tables.units import is_unit


def has_several(table: Table) -> bool:
    """Whether a table has more than one column of units, so that none holds for a whole row."""
    return sum(role_of(column.text) is Role.UNIT for column in table.columns) > 1


def with_units_beside(table: Table, columns: list[Column]) -> list[Column]:
    """Return the columns without those of units, having applied each to the column before it.

    After Min, Typ and Max, a unit holds for them all. One that differs from row to row becomes
    part of each cell's reading.
    """
    result: list[Column] = []
    for column in columns:
        is_units = role_of(column.text) is Role.UNIT
        if not (is_units and result and table.holds_amounts(result[-1])) or result[-1].heading.unit:
            result.append(column)
            continue
        limits = takewhile(lambda c: role_of(c.text) in (*AMOUNTS, *TOLERANCES), result[:0:-1])
        count = max(1, len(list(limits)))
        units = {unbracketed(line.text(column.position)) for line in table.body}
        if len(units) == 1:
            unit = units.pop()
            result[-count:] = (
                replace(each, heading=each.heading._replace(unit=each.heading.unit or unit))
                for each in result[-count:]
            )
        elif 2 * sum(map(is_unit, units)) <= len(units - {""}):
            # These are the names of devices, or the like.
            result.append(column)
        else:
            for line in table.body:
                _add_unit(line, result[-count:], unbracketed(line.text(column.position)))
    return result


def _add_unit(line: Line, columns: list[Column], unit: str) -> None:
    for column in columns if unit == "-" or not is_blank(unit) else ():
        reading = line.reading(column.position)
        if type(reading) is Number:
            line.readings[column.position] = Measure(reading, unit)
        elif type(reading) is Phrase and reading.text[-1] in "0123456789])":
            line.readings[column.position] = Phrase(f"{reading.text} {unit}")
