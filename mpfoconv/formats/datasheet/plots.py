"""Computes the points of a function's plot, over a range that shows its shape.

A table is drawn as bars, and a formula as a curve. A corner is a value of the argument at which a
formula changes case, as x = 2 in max(x, 2). A span is the length of axis that an operator needs to
show its shape, such as three periods for a sine.
"""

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
# The length of the axis if nothing in the formula suggests one.
_USUAL_SPAN = 10
# pgfplots overflows beyond this magnitude.
_LARGEST = 1e100
# pgfplots cannot draw an axis shorter than this share of its values, such as 1000 to 1000.01.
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
    """Plot a function of one argument, or raise `NoPlot`. Any other entry gives None.

    Bars stand on the axis, with no margin below, unless one is negative.
    """
    arguments = arguments_of_function(entry.value)
    if len(arguments) != 1:
        return None
    argument, table = arguments[0], entry.value if isinstance(entry.value, Table) else None
    x_unit: Value | None
    y_unit: Value | None
    if table:
        paths, x_unit, y_unit = [_bar_outline(table)], argument.unit, table.unit
    else:
        curve = _Curve(entry, notation)
        paths, x_unit, y_unit = curve.paths(), curve.input.unit, curve.result.unit
    xs, ys = zip(*(point for path in paths for point in path), strict=True)
    y_range = _pad_range(min(ys), max(ys), 0.08)
    x_symbol = notation.symbol(argument.symbol, argument.about.tex, argument.line or entry.line)
    return Plot(
        entry.name,
        heading_with_unit(x_symbol, notation.unit(x_unit)),
        heading_with_unit(entry_symbol(entry, notation), notation.unit(y_unit)),
        paths,
        _pad_range(min(xs), max(xs), 0.03 if table else 0),
        (0, y_range[1]) if table and min(ys) == 0 else y_range,
        filled=table is not None,
    )


def _pad_range(least: float, most: float, share: float) -> Point:
    """Extend a range at each end by `share` of its length.

    A range too narrow to draw is extended by a tenth of its magnitude instead, or by 1 if its
    magnitude is 0.
    """
    size = max(abs(least), abs(most))
    margin = (most - least) * share if most - least > size * _FINEST else size / 10 or 1
    return least - margin, most + margin


def _plottable_float(value: Real) -> float | None:
    """The value as a float that pgfplots can handle, or None if it is too large or NaN.

    A value too close to zero for pgfplots becomes 0.
    """
    if not -_LARGEST < value < _LARGEST:
        return None
    return float(value) if max(value, -value) > 1 / _LARGEST else 0.0


def _coordinate(value: Value) -> float:
    """A table cell's number without its unit. Raise `NoPlot` if it cannot be drawn."""
    number = value.magnitude if isinstance(value, Quantity) else value
    result = _plottable_float(float(number)) if isinstance(number, Number) else None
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
        """Translate the function into a model of one component, "f", which can be evaluated.

        `input` and `result` are the variables of that component for the argument and the result.
        """
        scope = notation.scope
        try:
            lowering = ValueLowering(entry, scope, ExpansionBudget(), Log())
        except ConversionError as error:
            raise NoPlot(error.diagnostic.message) from None
        assert lowering.result is not None
        self.input, self.result = lowering.inputs[0], lowering.result
        self._component = lowering.component("f")
        if sum(1 for _ in self._operations()) > _MAX_OPERATIONS:
            raise NoPlot(f"it takes more than {_MAX_OPERATIONS:,} operations")
        units = (*scope.dimensions.values(), *scope.definitions.values())
        self._system = System(Document(items=(*units, self._component)))
        # This is the reason given if nothing can be drawn. An evaluation's error replaces it.
        self._failure = "it has no finite values"

    def _evaluate(self, expression: Expression, x: Real) -> Real | None:
        """The expression's value for the argument `x`, or None if it cannot be drawn."""
        evaluator = Evaluator(self._system, {("f", self.input.name): x})
        try:
            value = evaluate(expression, lambda name: evaluator.value(("f", name)))
        except ConversionError as error:
            self._failure = error.diagnostic.message
            return None
        return None if _plottable_float(value) is None else value

    def _root_and_slope(self, expression: Expression) -> tuple[Fraction, Fraction] | None:
        """The root and slope of an expression that is linear in the argument, or else None.

        It counts as linear if its values at 0, 1 and 3 lie on a line that is not level.
        """
        at_0, at_1, at_3 = (self._evaluate(expression, Fraction(x)) for x in (0, 1, 3))
        if at_0 is None or at_1 is None or at_3 is None:
            return None
        start = Fraction(at_0)
        slope = Fraction(at_1) - start
        if not _plottable_float(slope) or not math.isclose(Fraction(at_3) - start, 3 * slope):
            return None
        return None if _plottable_float(start / slope) is None else (-start / slope, slope)

    def _operations(self) -> Iterator[Apply]:
        """Yield each application of a built-in operator in the function's equations."""
        for equation in self._component.equations:
            for node in walk(equation.statement.right):
                if type(node) is Apply and node.arguments and node.operator in OPERATORS:
                    yield node

    def _corners_and_spans(self) -> tuple[list[Fraction], list[Fraction]]:
        """Return the function's corners, in order, and the spans that its operators need.

        Only operands that are linear in the argument are considered: `x < 2` gives the corner 2,
        and `sin(2 * x)` the span 3π. The operand of `rem(a, b)` is taken to be a / b.
        """
        corners: set[Fraction] = set()
        spans = []
        for node in self._operations():
            name, operands = node.operator, node.arguments
            # The unit rule "compare" marks the relations, such as < and =. Like min and max, they
            # change case where the difference of their operands is zero.
            if OPERATORS[name].is_comparison or name in ("min", "max"):
                gap = apply("minus", *operands)
                if len(corners) < _MAX_CORNERS and (line := self._root_and_slope(gap)):
                    root, _ = line
                    corners.add(root)
            elif name in _SPANS:
                phase = apply("divide", *operands) if name == "rem" else operands[0]
                if line := self._root_and_slope(phase):
                    root, slope = line
                    span = Fraction(_SPANS[name]) / abs(slope)
                    spans.append(span)
                    # Show both sides of a threshold, such as the 5 in 1 / (1 + exp(5 - x)).
                    if name in ("exp", "tanh") and root and not corners:
                        corners |= {root - span, root + span}
        return sorted(corners), spans

    def paths(self) -> list[list[Point]]:
        """Choose a range, and sample each stretch of it on which the function is defined."""
        corners, spans = self._corners_and_spans()
        start, end = (corners[0], corners[-1]) if corners else (Fraction(0), Fraction(0))
        # The range covers all corners and a tenth more. With fewer than two, its length is the
        # longest span, or else the corner's distance from 0, or else the usual span.
        if start == end:
            end += max(spans, default=abs(start) or _USUAL_SPAN)
        else:
            end += (end - start) / 10
        if corners:
            # Start a little before the first corner, or at 0 if that at most doubles the range.
            margin = (end - start) / 10
            start = Fraction(0) if 0 < start <= 10 * margin else start - margin
        step = (end - start) / _SAMPLES
        xs = {start + step * index for index in range(_SAMPLES + 1)}
        # Sampling at each corner and just beside it makes a jump look vertical.
        near = (corner + step * side / 1000 for corner in corners for side in (-1, 0, 1))
        xs.update(x for x in near if start <= x <= end)
        samples = [(float(x), self._evaluate(Name(self.result.name), x)) for x in sorted(xs)]
        # In a defined run no y is None, so the two `or`s only satisfy the type checker.
        runs = (
            [(x, _plottable_float(y or 0) or 0.0) for x, y in run]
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
