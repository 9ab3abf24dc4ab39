"""Computes the points of a function's plot, over a range that shows its shape."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby, pairwise

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.datasheet.functions import entry_symbol, heading_with_unit
from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.formats.datasheet.view import Plot, Point
from mpfoconv.model import (
    Apply,
    Document,
    Entry,
    Expression,
    Interval,
    Name,
    Number,
    Quantity,
    Table,
    Value,
)
from mpfoconv.model.expression import apply, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.arrays import ExpansionBudget, cells, shape_of
from mpfoconv.system.evaluation import Evaluator, Real, evaluate
from mpfoconv.system.system import System
from mpfoconv.system.values import ValueLowering, arguments_of_function

_MAX_BARS = 500
_SAMPLES = 400
_MAX_CORNERS = 100
_MAX_OPERATIONS = 2500
_USUAL_SPAN = 10
# pgfplots overflows beyond _LARGEST, and cannot draw a range narrower than _FINEST of its values.
_LARGEST = 1e100
_FINEST = 1e-4
# Each of these operators shows its shape when its operand covers this span.
_SPANS = {
    **dict.fromkeys(("sin", "cos", "tan"), 6 * math.pi),
    **dict.fromkeys(("floor", "ceiling", "rem"), 3.0),
    **dict.fromkeys(("exp", "tanh"), 5.0),
}


class NoPlot(Exception):
    """Says why a function of one argument cannot be drawn."""


def plot_of(entry: Entry, notation: Notation) -> Plot | None:
    """Plot a function of one argument, or raise `NoPlot`. Any other entry gives None."""
    slots = arguments_of_function(entry.value)
    if len(slots) != 1:
        return None
    slot, table = slots[0], entry.value if isinstance(entry.value, Table) else None
    x_unit: Value | None
    y_unit: Value | None
    if table:
        paths, x_unit, y_unit = [_bar_outline(table)], slot.unit, table.unit
    else:
        curve = _Curve(entry, notation)
        paths, x_unit, y_unit = curve.paths(), curve.input.unit, curve.result.unit
    xs, ys = zip(*(point for path in paths for point in path), strict=True)
    y_range = _padded(min(ys), max(ys), 0.08)
    x_symbol = notation.symbol(slot.symbol, slot.about.tex, slot.line or entry.line)
    return Plot(
        entry.name,
        heading_with_unit(x_symbol, notation.unit(x_unit)),
        heading_with_unit(entry_symbol(entry, notation), notation.unit(y_unit)),
        paths,
        _padded(min(xs), max(xs), 0.03 if table else 0),
        (0, y_range[1]) if table and min(ys) == 0 else y_range,
        filled=table is not None,
    )


def _padded(least: float, most: float, share: float) -> Point:
    """Widen a range by a share of its length, or of its size if it is too narrow to draw."""
    size = max(abs(least), abs(most))
    margin = (most - least) * share if most - least > size * _FINEST else size / 10 or 1
    return least - margin, most + margin


def _drawable(value: Real) -> float | None:
    """The value as a float that pgfplots can handle, or None if it is too large or NaN."""
    if not -_LARGEST < value < _LARGEST:
        return None
    return float(value) if max(value, -value) > 1 / _LARGEST else 0.0


def _coordinate(value: Value) -> float:
    number = value.magnitude if isinstance(value, Quantity) else value
    result = _drawable(float(number)) if isinstance(number, Number) else None
    if result is None:
        raise NoPlot("it holds something other than finite real numbers")
    return result


def _bar_outline(table: Table) -> list[Point]:
    """Outline a bar over each interval of the table, or a narrow one at each point."""
    points = table.arguments[0].points
    if points is None or shape_of(points) != shape_of(table.values):
        raise NoPlot("its columns differ in length")
    if math.prod(shape_of(points)) > _MAX_BARS:
        raise NoPlot(f"it has more than {_MAX_BARS} rows")
    bars = []
    for (_, where), (_, height) in zip(cells(points), cells(table.values), strict=False):
        ends = (where.lower, where.upper) if isinstance(where, Interval) else (where, where)
        bars.append((_coordinate(ends[0]), _coordinate(ends[1]), _coordinate(height)))
    if not bars:
        raise NoPlot("it has no rows")
    starts = sorted({start for start, _, _ in bars})
    gap = min((b - a for a, b in pairwise(starts)), default=1)
    outline: list[Point] = []
    for start, end, top in sorted(bars):
        left, right = (start - gap / 3, end + gap / 3) if start == end else (start, end)
        outline += [(left, 0), (left, top), (right, top), (right, 0)]
    return outline


class _Curve:
    """Samples a function of one argument that is given by formulas."""

    def __init__(self, entry: Entry, notation: Notation) -> None:
        scope = notation.scope
        try:
            built = ValueLowering(entry, scope, ExpansionBudget(), Log())
        except ConversionError as error:
            raise NoPlot(error.diagnostic.message) from None
        assert built.result is not None
        self.input, self.result = built.inputs[0], built.result
        self._component = built.component("f")
        if sum(1 for _ in self._operations()) > _MAX_OPERATIONS:
            raise NoPlot(f"it takes more than {_MAX_OPERATIONS:,} operations")
        units = (*scope.dimensions.values(), *scope.definitions.values())
        self._system = System(Document(items=(*units, self._component)))
        self._failure = "it has no finite values"

    def _value(self, expression: Expression, x: Real) -> Real | None:
        """The expression's value for the argument `x`, or None if it cannot be drawn."""
        evaluator = Evaluator(self._system, {("f", self.input.name): x})
        try:
            value = evaluate(expression, lambda name: evaluator.value(("f", name)))
        except ConversionError as error:
            self._failure = error.diagnostic.message
            return None
        return None if _drawable(value) is None else value

    def _root_and_slope(self, expression: Expression) -> tuple[Fraction, Fraction] | None:
        """The root and slope of an expression that is linear in the argument, or else None."""
        at_0, at_1, at_3 = (self._value(expression, Fraction(x)) for x in (0, 1, 3))
        if at_0 is None or at_1 is None or at_3 is None:
            return None
        start = Fraction(at_0)
        slope = Fraction(at_1) - start
        if not _drawable(slope) or not math.isclose(Fraction(at_3) - start, 3 * slope):
            return None
        return None if _drawable(start / slope) is None else (-start / slope, slope)

    def _operations(self) -> Iterator[Apply]:
        for equation in self._component.equations:
            for node in walk(equation.statement.right):
                if type(node) is Apply and node.arguments and node.operator in OPERATORS:
                    yield node

    def _corners_and_spans(self) -> tuple[list[Fraction], list[Fraction]]:
        """Find where a case changes, and the span that each period or time constant needs."""
        corners: set[Fraction] = set()
        spans = []
        for node in self._operations():
            name, operands = node.operator, node.arguments
            if OPERATORS[name].units == "compare" or name in ("min", "max"):
                gap = apply("minus", *operands)
                if len(corners) < _MAX_CORNERS and (line := self._root_and_slope(gap)):
                    corners.add(line[0])
            elif name in _SPANS:
                phase = apply("divide", *operands) if name == "rem" else operands[0]
                if line := self._root_and_slope(phase):
                    span = Fraction(_SPANS[name]) / abs(line[1])
                    spans.append(span)
                    # A threshold, as in a sigmoid, is seen from both sides.
                    if name in ("exp", "tanh") and line[0] and not corners:
                        corners |= {line[0] - span, line[0] + span}
        return sorted(corners), spans

    def paths(self) -> list[list[Point]]:
        """Choose a range, and sample each stretch of it on which the function is defined."""
        corners, spans = self._corners_and_spans()
        start, end = (corners[0], corners[-1]) if corners else (Fraction(0), Fraction(0))
        if start == end:
            end += max(spans, default=abs(start) or _USUAL_SPAN)
        else:
            end += (end - start) / 10
        if corners:
            margin = (end - start) / 10
            start = Fraction(0) if 0 < start <= 10 * margin else start - margin
        step = (end - start) / _SAMPLES
        xs = {start + step * index for index in range(_SAMPLES + 1)}
        near = (corner + step * side / 1000 for corner in corners for side in (-1, 0, 1))
        xs.update(x for x in near if start <= x <= end)
        samples = [(float(x), self._value(Name(self.result.name), x)) for x in sorted(xs)]
        runs = (
            [(x, _drawable(y or 0) or 0.0) for x, y in run]
            for defined, run in groupby(samples, lambda sample: sample[1] is not None)
            if defined
        )
        paths = [_without_collinear(run) for run in runs if len(run) > 1]
        if not paths:
            raise NoPlot(self._failure)
        return paths


def _without_collinear(points: list[Point]) -> list[Point]:
    """Drop the points that lie on the line between their neighbours."""
    kept = points[:1]
    for (x, y), (next_x, next_y) in pairwise(points[1:]):
        last_x, last_y = kept[-1]
        if not math.isclose((y - last_y) * (next_x - x), (next_y - y) * (x - last_x), rel_tol=1e-6):
            kept.append((x, y))
    return [*kept, points[-1]]
