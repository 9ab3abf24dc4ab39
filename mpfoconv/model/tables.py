"""This module builds and recognises two shapes of table function: grids, and named rows.

MPFO has only one form for a table, with a vector of points for each argument and one of values.
A *grid* has each combination of its axes' points in that form, with the last argument running
fastest. *Named rows* are the points 1, 2, ... of an argument, each with its name as a label.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from mpfoconv.model.meta import Meta
from mpfoconv.model.number import Number
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import Array, Interval, Slot, Table, Value


def named_points(names: Iterable[str]) -> Array:
    """Return a point for each name, numbered in the order of first mention."""
    numbers: dict[str, int] = {}
    numbered = ((numbers.setdefault(name, len(numbers) + 1), name) for name in names)
    return Array(tuple(Number(str(n), meta=Meta(label=name)) for n, name in numbered))


def named_slot(symbol: str, names: Iterable[str]) -> Slot:
    """Return the argument of a table whose rows have these names."""
    return Slot(symbol, DIMENSIONLESS, named_points(names))


def row_names(slot: Slot) -> list[str] | None:
    """Return the name of each of an argument's points, or None unless they are named rows."""
    points = slot.points
    if not isinstance(points, Array) or not points.elements[0].about.label:
        return None
    names = [point.about.label or "" for point in points.elements]
    return names if all(names) and points.elements == named_points(names).elements else None


def _points(slot: Slot) -> tuple[Value, ...]:
    """Return an argument's points if they are a plain vector, and otherwise none."""
    points = slot.points
    is_plain = isinstance(points, Array) and not points.row_lengths and not points.meta
    return points.elements if isinstance(points, Array) and is_plain else ()


def grid_table(symbol: str, unit: Value, axes: Sequence[Slot], values: Sequence[Value]) -> Table:
    """Return the table with one of `values`, row by row, for each combination of points."""
    columns = zip(*product(*map(_points, axes)), strict=True)
    slots = (replace(axis, points=Array(c)) for axis, c in zip(axes, columns, strict=True))
    return Table(symbol, unit, Array(tuple(values)), tuple(slots))


def grid_axes(table: Table) -> tuple[Slot, ...] | None:
    """Return the arguments with each point once, if the table is a grid in two or more of them."""
    values, columns = table.values, list(map(_points, table.arguments))
    if len(columns) < 2 or not isinstance(values, Array) or values.row_lengths:
        return None
    axes = [tuple(dict.fromkeys(column)) for column in columns]
    if min(map(len, axes)) < 2 or prod(map(len, axes)) != len(values.elements):
        return None
    if list(zip(*product(*axes), strict=True)) != columns:
        return None
    pairs = zip(table.arguments, axes, strict=True)
    return tuple(replace(slot, points=Array(axis)) for slot, axis in pairs)


def tables_of_ends(table: Table) -> dict[str, Table]:
    """Split a table of ranges into one of "lower" and one of "upper" ends. Others give none.

    A row that has no limit on a side is left out of that side's table.
    """
    cells = table.values.elements if isinstance(table.values, Array) else ()
    ranges = [cell for cell in cells if isinstance(cell, Interval)]
    if not ranges or any(len(_points(slot)) != len(ranges) for slot in table.arguments):
        return {}
    sides = {
        "lower": {row: cell.lower for row, cell in enumerate(ranges) if cell.has_lower},
        "upper": {row: cell.upper for row, cell in enumerate(ranges) if cell.has_upper},
    }
    return {side: _with_rows(table, ends) for side, ends in sides.items() if ends}


def _with_rows(table: Table, values: dict[int, Value]) -> Table:
    """Return the table with only the rows that `values` has, and those values in them."""
    slots = (
        replace(slot, points=Array(tuple(map(_points(slot).__getitem__, values))))
        for slot in table.arguments
    )
    return replace(table, values=Array(tuple(values.values())), arguments=tuple(slots))
