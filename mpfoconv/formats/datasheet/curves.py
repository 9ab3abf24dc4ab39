"""Samples a function that is given by formulas, over a range that shows its whole shape.

A corner is a value of the argument at which a formula changes case, as x = 2 in max(x, 2). A span
is the length of axis that an operator needs to show its shape, such as three periods for a sine.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby, pairwise

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.datasheet.axes import NoPlot, plottable_float
from mpfoconv.formats.datasheet.view import Point
from mpfoconv.model import Apply, Document, Entry, Expression, Name, Number
from mpfoconv.model.expression import apply, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.arrays import ExpansionBudget
from mpfoconv.system.evaluation import Evaluator, Real, evaluate
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.values import ValueLowering

# A curve gets this many even steps, or more if it has many periods.
_SAMPLES, _MAX_SAMPLES, _SAMPLES_PER_SPAN = 400, 1600, 48
# This many more samples go into a stretch between corners that the even steps would skip.
_FINE_SAMPLES = 16
_MAX_CORNERS = 100
_MAX_OPERATIONS = 2500
# The length of the axis if nothing in the formula suggests one.
_USUAL_SPAN = 10
# Each of these operators shows its shape when its operand covers this span.
_SPANS = {
    **dict.fromkeys(("sin", "cos", "tan"), 6 * math.pi),
    **dict.fromkeys(("floor", "ceiling", "rem"), 3.0),
    **dict.fromkeys(("exp", "tanh"), 5.0),
}
# A decay has ended once it stays within this share of its height from its final value.
_SETTLED = 0.01
# The end of a decay is sought at these multiples of the length that is known so far.
_PROBES = [Fraction(1.3**power) for power in range(-40, 110)]


class Curve:
    """Samples a function of one argument that is given by formulas."""

    def __init__(self, entry: Entry, scope: Scope) -> None:
        """Translate the function into a model of one component, "f", which can be evaluated.

        `input` and `result` are the variables of that component for the argument and the result.
        """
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
        return None if plottable_float(value) is None else value

    def _root_and_slope(self, expression: Expression) -> tuple[Fraction, Fraction] | None:
        """The root and slope of an expression that is linear in the argument, or else None.

        It counts as linear if its values at 0, 1 and 3 lie on a line that is not level.
        """
        at_0, at_1, at_3 = (self._evaluate(expression, Fraction(x)) for x in (0, 1, 3))
        if at_0 is None or at_1 is None or at_3 is None:
            return None
        start = Fraction(at_0)
        slope = Fraction(at_1) - start
        if not plottable_float(slope) or not math.isclose(Fraction(at_3) - start, 3 * slope):
            return None
        return None if plottable_float(start / slope) is None else (-start / slope, slope)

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

    def _at(self, x: Fraction) -> float | None:
        value = self._evaluate(Name(self.result.name), x)
        return None if value is None else plottable_float(value)

    def _landmarks(self) -> list[Fraction]:
        """The parameters that are in the argument's unit, such as a width or a reference."""
        unit = self._system.scope.expand(self.input.unit)
        return [
            variable.value.exact
            for variable in self._component.variables
            if type(variable.value) is Number and variable.value.is_finite
            if unit.dimensions and self._system.scope.expand(variable.unit) == unit
            if plottable_float(variable.value.exact)
        ]

    def _decay_length(self, start: Fraction, scale: Fraction, *, to_zero: bool) -> Fraction:
        """How long after `start` the function takes to settle, or 0 if it never does.

        It is probed at growing distances, until it is too large or small to compute. With
        `to_zero`, only a function that dies away counts, and not one that saturates.
        """
        probes = [(scale * factor, self._at(start + scale * factor)) for factor in _PROBES]
        known = [(distance, y) for distance, y in probes if y is not None]
        if len(known) < len(probes) / 3:
            return Fraction(0)
        final = known[-1][1]
        tolerance = _SETTLED * max(abs(y - final) for _, y in known)
        moving = [index for index, (_, y) in enumerate(known) if abs(y - final) > tolerance]
        # A pole at the start, as in 1 / x, is no height to decay from.
        has_pole = abs(known[0][1] - known[1][1]) > 10 * tolerance
        if not moving or moving[-1] > len(known) - 6 or has_pole:
            return Fraction(0)
        return Fraction(0) if to_zero and abs(final) > tolerance else known[moving[-1] + 1][0]

    def _range(self, corners: list[Fraction], spans: list[Fraction]) -> tuple[Fraction, Fraction]:
        """Choose a range that covers all corners and a tenth more, and any decay after them.

        With fewer than two corners, it is at least as long as the longest span, or else half as
        long again as the farthest landmark, or the corner's distance from 0, or the usual span.
        """
        start, last = (corners[0], corners[-1]) if corners else (Fraction(0), Fraction(0))
        length = (last - start) / 10
        if not length:
            landmarks = [] if corners else [abs(place) * 3 / 2 for place in self._landmarks()]
            length = max(spans or landmarks, default=abs(start) or Fraction(_USUAL_SPAN))
        decay = self._decay_length(last, length, to_zero=not (corners or spans))
        if not decay and start < last and self._at(last + length) != self._at(last + length / 3):
            # It goes on changing, as an oscillation does.
            decay = min(spans, default=Fraction(0))
        end = last + max(length, decay)
        if corners:
            # Start a little before the first corner, or at 0 if that at most doubles the range.
            margin = (end - start) / 10
            start = Fraction(0) if 0 < start <= 10 * margin else start - margin
        return start, end

    def paths(self) -> list[list[Point]]:
        """Choose a range, and sample each stretch of it on which the function is defined."""
        corners, spans = self._corners_and_spans()
        start, end = self._range(corners, spans)
        wanted = int((end - start) / min(spans, default=end - start) * _SAMPLES_PER_SPAN)
        count = min(max(_SAMPLES, wanted), _MAX_SAMPLES)
        step = (end - start) / count
        xs = {start + step * index for index in range(count + 1)}
        for left, right in pairwise([*corners, end]):
            # A fast rise or fall just after a corner would slip between the even steps.
            near = min(right - left, 4 * step)
            xs.update(left + near * (Fraction(n, _FINE_SAMPLES)) ** 2 for n in range(_FINE_SAMPLES))
        # Sampling just beside each corner makes a jump look vertical.
        xs.update(corner + step * side / 1000 for corner in corners for side in (-1, 1))
        samples = [(float(x), self._at(x)) for x in sorted(xs) if start <= x <= end]
        runs = (
            [(x, y) for x, y in run if y is not None]
            for _, run in groupby(samples, lambda sample: sample[1] is None)
        )
        paths = [run for run in runs if len(run) > 1]
        if not paths:
            raise NoPlot(self._failure)
        return paths
