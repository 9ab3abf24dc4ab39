"""Compares two values part by part in SI. Their references must be resolved already.

A *template* is an expression whose *slots* are its arguments and parameters, and a *function* is a
template with values for the parameters. A unit's *meaning* is its `Expansion` in SI, and `unit**1`
is that unit without its offset. `Both` is a pair with one thing from each document.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.amounts import Amount
from mpfoconv.diff.formulas import Formulas, from_si, to_si
from mpfoconv.diff.literals import Likeness, excerpts, likeness
from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.diff.units import unit_text
from mpfoconv.model import (
    Array,
    Complex,
    Expansion,
    Function,
    Interval,
    Number,
    Quantity,
    Slot,
    Sparse,
    Table,
    Template,
    Text,
    Tolerance,
    Transformed,
    Unit,
    Value,
)
from mpfoconv.model.number import deviation_per_bound
from mpfoconv.model.scale import close
from mpfoconv.model.tables import row_names
from mpfoconv.model.unit import UNITY
from mpfoconv.model.values import kind_of
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.arrays import Index, shape_of
from mpfoconv.system.scope import Scope

_ZERO = Number("0")


def value_text(value: Value, scope: Scope) -> str:
    """A short text for a value in a message.

    A value that has no short form is named by its kind, as in "a Table".
    """
    if isinstance(value, Text):
        return f'"{value.text}"'
    if isinstance(value, Unit):
        return unit_text(value, scope)
    if shape := shape_of(value):
        return f"an array of {' by '.join(map(str, shape))}"
    kind = kind_of(value)
    return ValueText(scope, scope.ratio).format(value) or f"a{'n' * (kind[0] in 'AEIO')} {kind}"


def _as_quantity(value: Value) -> Quantity:
    return value if isinstance(value, Quantity) else Quantity(value)


def _in_unit(value: Value, unit: Value | None) -> Value:
    """A table's or parameter's value with the unit that is declared beside it.

    A value that has a unit of its own keeps it.
    """
    match value:
        case _ if unit is None:
            return value
        case Interval(lower, upper):
            return replace(value, lower=_in_unit(lower, unit), upper=_in_unit(upper, unit))
        case Quantity():
            return value if value.unit else replace(value, unit=unit)
        case Array((Text(), *_)):
            return value
        case Number() | Complex() | Array() | Sparse():
            return Quantity(value, unit, line=getattr(value, "line", 0))
    return value


def _cells_and_default(value: Value | None) -> tuple[dict[Index, Value], Value | None]:
    """Return the listed cells by index, and the value of every other cell.

    A single value is the default of all cells. Of two entries for one index, the first counts.
    """
    if isinstance(value, Sparse):
        return dict(reversed(value.entries)), value.default
    return (dict(value.cells()), None) if isinstance(value, Array) else ({}, value)


class _Cells:
    """An array's cells by index. `given` are the indices that are not left to a default."""

    def __init__(self, value: Value) -> None:
        whole = _as_quantity(value)
        self._parts = list(map(_cells_and_default, (whole.magnitude, whole.unit, whole.tolerance)))
        self.given = {index for cells, _ in self._parts for index in cells}

    def at(self, index: Index) -> Value | None:
        """Return one cell with its unit and tolerance. The index () gives the default."""
        number, unit, tolerance = (cells.get(index, default) for cells, default in self._parts)
        if number and tolerance:
            number = replace(_as_quantity(number), tolerance=tolerance)
        return number and _in_unit(number, unit)


class ValueComparison:
    def __init__(self, report: Report, formulas: Formulas) -> None:
        self._report = report
        self._scopes = report.scopes
        self._formulas = formulas

    def compare(self, place: str, a: Value | None, b: Value | None, lines: Both[int]) -> None:
        """Report how two values differ. None is a value that its side lacks.

        `lines` serve for values without a line. A bare template counts as a function of no values.
        """
        lines = getattr(a, "line", 0) or lines[0], getattr(b, "line", 0) or lines[1]
        a, b = (Function(x, line=x.line) if type(x) is Template else x for x in (a, b))
        if a is None or b is None or shape_of(a) != shape_of(b):
            if a is not b:
                self._report_difference(place, "value", (a, b), lines)
        elif shape_of(a):
            self._compare_arrays(place, a, b, lines)
        elif type(a) is type(b) is Function:
            self._compare_functions(place, a, b, lines)
        elif type(a) is type(b) is Table:
            self._compare_tables(place, a, b, lines)
        elif type(a) is type(b) is Transformed:
            self._compare_transformed(place, a, b, lines)
        elif not self._same(a, b):
            self._report_difference(place, "value", (a, b), lines)

    def _report_difference(
        self, place: str, what: str, both: Both[Value | None], lines: Both[int]
    ) -> None:
        sides = zip(both, self._scopes, strict=True)
        self._report.add(place, what, (value_text(v, s) if v else None for v, s in sides), lines)

    def _same(self, a: Value, b: Value) -> bool:
        """Whether two values that are neither arrays nor functions are equal in SI."""
        match a, b:
            case Text(), Text():
                return a.text == b.text
            case Unit(), Unit():
                return self._scopes[0].expand(a).close_to(self._scopes[1].expand(b))
            case Interval(), Interval():
                same_ends = (a.lower_closed, a.upper_closed) == (b.lower_closed, b.upper_closed)
                return same_ends and self._same(a.lower, b.lower) and self._same(a.upper, b.upper)
            case Tolerance(), Tolerance():
                return self._same(Quantity(a), Quantity(b))
        first, second = _as_quantity(a), _as_quantity(b)
        units = self._meanings(first.unit, second.unit)
        if isinstance(first.magnitude, Tolerance) and isinstance(second.magnitude, Tolerance):
            return _same_tolerance((first.magnitude, second.magnitude), units, None)
        mine, theirs = (
            _real_and_imaginary(first.magnitude, units[0]),
            _real_and_imaginary(second.magnitude, units[1]),
        )
        if not mine or not theirs or not all(map(Amount.equals, mine, theirs)):
            return False
        if isinstance(first.tolerance, Tolerance) and isinstance(second.tolerance, Tolerance):
            nominals = mine[0].number, theirs[0].number
            return _same_tolerance((first.tolerance, second.tolerance), units, nominals)
        return first.tolerance == second.tolerance

    def _meanings(self, *units: Value | None) -> Both[Expansion]:
        """Expand one unit from each document. What is not a single unit counts as dimensionless."""
        first, second = (
            scope.expand(unit) if isinstance(unit, Unit) else UNITY
            for unit, scope in zip(units, self._scopes, strict=True)
        )
        return first, second

    def _compare_arrays(self, place: str, a: Value, b: Value, lines: Both[int]) -> None:
        """Compare two arrays of one shape cell by cell, and their defaults once if any is used."""
        # Arrays may be vast, so equal numbers in equal units are not compared cell by cell.
        if type(a) is type(b) is Quantity and a.magnitude == b.magnitude:
            alike = type(a.unit) is type(b.unit) is Unit and self._same(a.unit, b.unit)
            if alike and a.tolerance == b.tolerance and kind_of(a.magnitude).startswith("Number"):
                return
        first, second = _Cells(a), _Cells(b)
        given = first.given | second.given
        for index in sorted(given):
            cell_place = f"{place}[{', '.join(map(str, index))}]"
            self.compare(cell_place, first.at(index), second.at(index), lines)
        if any(index not in given for index in _indices(shape_of(a), len(given) + 1)):
            self.compare(f"{place}[every other index]", first.at(()), second.at(()), lines)

    def _pair_slots(
        self, place: str, what: str, both: Both[Sequence[Slot]], lines: Both[int]
    ) -> list[Both[Slot]]:
        """Pair the slots, or report that their symbols differ and give no pairs."""
        symbols = [[slot.symbol for slot in slots] for slots in both]
        if symbols[0] != symbols[1]:
            texts = (f"({', '.join(names)})" for names in symbols)
            self._report.add(place, f"list of {what}", texts, lines)
            return []
        return list(zip(*both, strict=True))

    def _compare_dimensions(self, place: str, units: Both[Value | None], lines: Both[int]) -> bool:
        """Report units of different dimensions, and return whether the dimensions agree.

        Arrays of units are compared cell by cell, and do not count in the result.
        """
        first, second = self._meanings(*units)
        if any(isinstance(unit, Array | Sparse) for unit in units):
            self.compare(f"{place}.unit", *units, lines)
        elif first.dimensions != second.dimensions:
            self._report_difference(place, "unit", units, lines)
        return first.dimensions == second.dimensions

    def _compare_functions(self, place: str, a: Function, b: Function, lines: Both[int]) -> None:
        """Compare the slots, the parameters' values, the declared units and then the bodies.

        Bodies are compared as written if no unit is rescaled, and else in the normal form. If they
        read alike and differ only through rescaled units, those units are reported instead.
        """
        assert isinstance(a.template, Template) and isinstance(b.template, Template)
        first, second = templates = a.template, b.template
        given = _given_values(a, first), _given_values(b, second)
        parameters = each(lambda t: sorted(t.parameters, key=lambda slot: slot.symbol), templates)
        slots = self._pair_slots(place, "arguments", (first.arguments, second.arguments), lines)
        slots += self._pair_slots(place, "parameters", parameters, lines)
        for symbol in given[0] | given[1]:
            self.compare(f"{place}.{symbol}", given[0].get(symbol), given[1].get(symbol), lines)
        declared = [(f"{place}.{x.symbol}", (x.unit, y.unit)) for x, y in slots]
        declared.append((place, (first.unit, second.unit)))
        lines = first.line or lines[0], second.line or lines[1]
        agreeing = [self._compare_dimensions(here, pair, lines) for here, pair in declared]
        if not all(agreeing):
            return
        rescaled = [d for d in declared if not Expansion.close_to(*self._meanings(*d[1]))]
        bodies = first.body, second.body
        alike = likeness(bodies, self._scopes)
        if not rescaled and alike is not Likeness.UNKNOWN and bool(first.unit) == bool(second.unit):
            same = alike is Likeness.SAME
        else:
            same = self._formulas.equal(*map(self._body_form, templates, self._scopes))
        if not same and rescaled and alike is Likeness.SAME:
            for here, pair in rescaled:
                self._report_difference(here, "unit", pair, lines)
        elif not same:
            self._report.add(place, "formula", excerpts(bodies, self._scopes), lines)

    def _body_form(self, template: Template, scope: Scope) -> Form:
        """Return the normal form of a template's body in SI.

        With a unit, a template relates numbers in its declared units. Without, it relates
        quantities.
        """
        if not isinstance(template.unit, Unit):
            return self._formulas.of_quantities(template.body, scope)
        slots = (*template.arguments, *template.parameters)
        units = {s.symbol: scope.expand(s.unit) for s in slots if isinstance(s.unit, Unit)}

        def number_of(symbol: str) -> Form:
            return from_si(self._formulas.named(symbol), units.get(symbol, UNITY))

        return to_si(self._formulas.of(template.body, number_of), scope.expand(template.unit))

    def _compare_tables(self, place: str, a: Table, b: Table, lines: Both[int]) -> None:
        """Compare the values, and the points of each argument, in their declared units."""
        columns: list[tuple[str, Both[Value | None], Both[Value | None]]]
        columns = [(place, (a.values, b.values), (a.unit, b.unit))]
        for x, y in self._pair_slots(place, "arguments", (a.arguments, b.arguments), lines):
            points = _names_or_points(x), _names_or_points(y)
            columns.append((f"{place}.{x.symbol}", points, (x.unit, y.unit)))
        for here, values, units in columns:
            if self._compare_dimensions(here, units, lines):
                first, second = (v and _in_unit(v, u) for v, u in zip(values, units, strict=True))
                self.compare(here, first, second, lines)

    def _compare_transformed(
        self, place: str, a: Transformed, b: Transformed, lines: Both[int]
    ) -> None:
        """Compare the inner functions, and the transformations of the result and each argument."""
        self.compare(f"{place}.function", a.function, b.function, lines)
        self.compare(f"{place}.result", a.result, b.result, lines)
        for x, y in paired(a.arguments, b.arguments, lambda binding: binding.symbol):
            first, second = x.value if x else None, y.value if y else None
            self.compare(f"{place}.{either(x, y).symbol}", first, second, lines)


def _names_or_points(slot: Slot) -> Value | None:
    """The points of a table's argument. Named rows are known by their names, not their numbers."""
    names = row_names(slot)
    return Array(tuple(map(Text, names))) if names else slot.points


def _given_values(function: Function, template: Template) -> dict[str, Value]:
    """The value of each parameter, in the unit that the template declares for it."""
    units = {slot.symbol: slot.unit for slot in (*template.arguments, *template.parameters)}
    return {b.symbol: _in_unit(b.value, units.get(b.symbol)) for b in function.values}


def _indices(shape: Index, most: int) -> Iterator[Index]:
    """At least the first `most` indices of an array that may be vast."""
    return product(*(range(1, min(length, most) + 1) for length in shape))


def _real_and_imaginary(number: Value, unit: Expansion) -> list[Amount]:
    """Both parts of a number, or none for another value. Only the real part takes an offset."""
    if isinstance(number, Complex):
        return [Amount(number.real, unit), Amount(number.imaginary, unit**1)]
    return [Amount(number, unit), Amount(_ZERO, unit**1)] if isinstance(number, Number) else []


def _same_tolerance(
    both: Both[Tolerance], units: Both[Expansion], nominals: Both[Number] | None
) -> bool:
    """Whether two tolerances allow the same deviations on each side.

    Comparing a relative bound with an absolute one takes the `nominals`, and so does comparing
    relative bounds in units with different offsets: 1 % of 20 °C is not 1 % of 293.15 K.
    """
    for (_, x, x_relative), (_, y, y_relative) in zip(*(t.sides() for t in both), strict=True):
        if not isinstance(x, Number) or not isinstance(y, Number):
            same = x == y
        elif x_relative and y_relative and units[0].offset == units[1].offset:
            same = Amount(x).equals(Amount(y))
        elif not x_relative and not y_relative:
            same = Amount(x, units[0] ** 1).equals(Amount(y, units[1] ** 1))
        elif nominals and all(number.is_finite for number in (x, y, *nominals)):
            mine = x.exact * deviation_per_bound(nominals[0], relative=x_relative)
            theirs = y.exact * deviation_per_bound(nominals[1], relative=y_relative)
            same = close(mine * units[0].scale.value, theirs * units[1].scale.value)
        else:
            same = False
        if not same:
            return False
    return True
