"""Reads table functions from YAML: as columns, as a grid, or with named rows.

A `Slot` is one argument, with its unit and the points under "at". `model.tables` says how a grid
and named rows are held.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import prod
from typing import TYPE_CHECKING

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.yaml.common import extras, long_form
from mpfoconv.formats.yaml.errors import Errors, read_each
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.model import Array, Interval, Quantity, Slot, Table, Unit, Value
from mpfoconv.model.tables import grid_table, named_points, named_slot
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import kind_of
from mpfoconv.syntax.value_text import starts_like_value
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.conversion import value_in
from mpfoconv.system.scope import Scope

if TYPE_CHECKING:
    from mpfoconv.formats.yaml.values import ValueReader

# A mapping under "values" with one of these keys is an array's long form, and names no rows.
_ARRAY_KEYS = ("vector", "matrix", "size", "ref", "value")
_INCOMPLETE = "each argument of a table has a 'unit', and its points under 'at'"


class TableReader:
    """Reads tables whose units are those of `scope`. `values` reads their cells and units."""

    def __init__(self, values: "ValueReader", scope: Scope) -> None:
        self._values = values
        self._scope = scope

    def read(self, fields: Fields) -> Table:
        """Read a table. Its arguments come first, since they tell the layout of its values."""
        symbol, node = fields["table"].text(), fields.required("values")
        errors, unit, slots = Errors(), None, []
        with errors.collecting():
            unit = self._values.read_unit(fields.required("unit"))
        with errors.collecting():
            if node.is_mapping and node.pairs().keys().isdisjoint(_ARRAY_KEYS):
                slots = [_argument_of_rows(fields)]
                node = YamlNode.of_list(node.pairs().values(), node.line)
            else:
                slots = read_each(self._read_argument, _arguments(fields).items())
        errors.raise_any()
        assert unit is not None
        shape = [prod(shape_of(slot.points)) for slot in slots if slot.points]
        if not _is_grid(node, slots, shape):
            return Table(symbol, unit, self.read_column(node, unit), tuple(slots))
        cells = YamlNode.of_list(_grid_cells(node, slots, shape), node.line)
        return replace(grid_table(symbol, unit, slots, ()), values=self.read_column(cells, unit))

    def _read_argument(self, pair: tuple[str, YamlNode]) -> Slot:
        """Read an argument. Points that are words name the rows, and need no unit or "at"."""
        key, node = pair
        fields = (
            Fields(node, {"at": node}) if node.is_list else long_form(node, "unit", "at", "name")
        )
        unit, at = fields.read("unit", self._values.read_unit), fields.get("at")
        names = at and _row_names(at)
        if at and names:
            if isinstance(unit, Unit) and unit.factors != DIMENSIONLESS.factors:
                message = f"the points of '{key}' have a unit, but are not all numbers"
                raise at.error(message, "correct the points, or remove the unit to name the rows")
            return Slot(fields.name(key), unit or DIMENSIONLESS, names, **extras(fields))
        if unit is None or at is None:
            raise fields.error(_INCOMPLETE)
        return Slot(fields.name(key), unit, self.read_column(at, unit), **extras(fields))

    def read_column(self, node: YamlNode, unit: Value | None = None) -> Value:
        """Read a table's values, or an argument's points. A list of two is a vector here.

        A cell that has a unit of its own is converted to the column's `unit`.
        """
        in_unit = self._converter(unit) if isinstance(unit, Unit) else None
        value = (
            self._values.read_array(node, node.elements(), change=in_unit)
            if node.is_list
            else self._values.read(node)
        )
        if not kind_of(value).endswith(("Vector", "Matrix")) or "Quantity" in kind_of(value):
            message = "a table's column is a list of numbers or ranges"
            raise node.error(message, "give the unit beside it")
        return value

    def _converter(self, unit: Unit) -> Callable[[Value], Value]:
        """Return a function that turns a quantity, or a range of them, into numbers in `unit`."""

        def in_unit(cell: Value) -> Value:
            if isinstance(cell, Interval):
                return replace(cell, lower=in_unit(cell.lower), upper=in_unit(cell.upper))
            if not isinstance(cell, Quantity) or not isinstance(cell.unit, Unit):
                return cell
            self._scope.ratio(cell.unit, unit)  # This raises if the dimensions differ.
            new = value_in(cell, self._scope.expand(cell.unit), self._scope.expand(unit))
            return replace(new, unit=None) if new.tolerance else new.magnitude

        return in_unit


def _arguments(fields: Fields) -> dict[str, YamlNode]:
    node = fields.required("arguments")
    if node.is_list and any(node.elements()):
        raise fields.error(_INCOMPLETE)
    return {} if node.is_list else node.pairs()


def _argument_of_rows(fields: Fields) -> Slot:
    """Return the argument of a table whose "values" map names to numbers. It is called "row"."""
    names, given = fields["values"].pairs(), fields.get("arguments")
    symbols = ["row"]
    if given is not None:
        symbols = [node.text() for node in given.elements()] if given.is_list else []
    if len(symbols) != 1 or all(map(starts_like_value, names)):
        remedy = "list them, with the points under 'at'; named rows take 'arguments: [mode]'"
        raise fields["values"].error("these values are no list, and no named rows", remedy)
    return replace(named_slot(symbols[0], names), line=fields["values"].line)


def _row_names(node: YamlNode) -> Array | None:
    """Return the points for a list of names, or for `{names: [...]}`. Other points give None."""
    if "names" in node.peek():
        node = node.fields("names")["names"]
    elif not node.is_list or not any(map(_is_word, node.elements())):
        return None
    names = [name.text() for name in node.elements()]
    if not names or not all(names):
        raise node.error("a row has no name", "give each row one")
    return named_points(names)


def _is_word(node: YamlNode) -> bool:
    text = node.content
    return isinstance(text, str) and not text[:1].isdigit() and not starts_like_value(text)


def _is_grid(values: YamlNode, slots: Sequence[Slot], shape: Sequence[int]) -> bool:
    """Whether the values are nested lists, one level for each of several arguments.

    Pairs beside columns that are as long as the values are ranges, unless they fit as a grid.
    """
    rows = list(values.elements()) if values.is_list and len(slots) > 1 else []
    if not rows or not rows[0].is_list:
        return False
    are_pairs = all(row.is_list and len(list(row.elements())) == 2 for row in rows)
    return not (are_pairs and set(shape) == {len(rows)} and len(rows) != 2)


def _grid_cells(values: YamlNode, slots: Sequence[Slot], shape: Sequence[int]) -> list[YamlNode]:
    """Return the cells of a grid row by row, or raise an error for a list of the wrong length."""
    cells = [values]
    for slot, length in zip(slots, shape, strict=True):
        if not isinstance(slot.points, Array) or slot.points.row_lengths or slot.points.meta:
            raise values.error(f"the points of '{slot.symbol}' are no plain list", "list them")
        if len(set(slot.points.elements)) < length:
            message = f"'{slot.symbol}' has a point twice, so it is no axis of a grid"
            raise ConversionError("bad-structure", message, slot.line, "list each point once")
        rows = read_each(partial(_entries, slot.symbol, length), cells)
        cells = [cell for row in rows for cell in row]
    return cells


def _entries(symbol: str, length: int, node: YamlNode) -> list[YamlNode]:
    """Return the entries of one list in a grid, which has one for each point of `symbol`."""
    found = list(node.elements()) if node.is_list else [node]
    if len(found) != length:
        message = f"'{symbol}' has {length} points, but the grid has {len(found)} here"
        raise node.error(message, "give it a row for each point of the first argument")
    return found
