"""This module evaluates expressions, exactly where the arithmetic allows and else as floats.

A `VariableRef` is (component, variable). A variable's *source* is the connected one that supplies
its value, its *formula* is the equation `x = ...`, and its *start* is its initial value.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Expression, Name, Number
from mpfoconv.model.expression import cases
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.system import System

Real = Fraction | float

# A fraction longer than this becomes a float, so that repeated powers stay cheap.
_EXACT_BITS = 2**14


def _no_value_error(why: str) -> ConversionError:
    return ConversionError("cannot-evaluate", why)


def evaluate(
    expression: Expression,
    value_of: Callable[[str], Real],
    number: Callable[[Number], Real] = lambda number: number.value,
) -> Real:
    """The value, with 1 and 0 for true and false. Pass `float` as `number` for speed.

    Raises `ConversionError` where it has none: outside every case, or for an unknown operator.
    """
    if type(expression) is Name:
        return value_of(expression.name)
    if type(expression) is Number:
        return number(expression)
    if type(expression) is not Apply:
        raise _no_value_error("a script or foreign markup has no value")
    if expression.operator == "semantics" and expression.arguments:
        return evaluate(expression.arguments[0], value_of, number)
    if expression.operator == "piecewise":
        for value, condition in cases(expression):
            if condition is None or evaluate(condition, value_of, number):
                return evaluate(value, value_of, number)
        raise _no_value_error("no case applies at these arguments")
    row = OPERATORS.get(expression.operator)
    if row is None or row.evaluate is None:
        raise _no_value_error(f"'{expression.operator}' cannot be evaluated")
    arguments = [evaluate(argument, value_of, number) for argument in expression.arguments]
    try:
        result: Real = row.evaluate(*arguments)
        if type(result) is Fraction and _bits(result) > _EXACT_BITS:
            return float(result)
    except (ArithmeticError, ValueError, TypeError) as error:
        raise _no_value_error(f"'{expression.operator}' has no value here: {error}") from None
    return result


def _bits(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def constant_value(expression: Expression, values: Mapping[str, Real]) -> Fraction | None:
    """The finite value of an expression over `values`, or None if it has none."""
    try:
        value = evaluate(expression, values.__getitem__)
    except (ConversionError, KeyError):
        return None
    if isinstance(value, float):
        return Fraction(repr(value)) if math.isfinite(value) else None
    return Fraction(value)


class Evaluator:
    """Computes a system's variables, each in its own unit.

    A variable has the value that is `given` for it, or else the one at the start of a simulation.
    """

    def __init__(self, system: System, given: Mapping[VariableRef, Real] | None = None) -> None:
        self._system = system
        self._values: dict[VariableRef, Real] = {
            time: 0.0 for time in system.times if system.variable(time).value is None
        } | dict(given or {})
        self._in_progress: set[VariableRef] = set()

    def value(self, ref: VariableRef) -> Real:
        """Return a variable's value, which is computed once. A cycle raises an error."""
        if ref not in self._values:
            if ref in self._in_progress:
                raise _no_value_error(f"'{ref[1]}' depends on itself")
            if len(self._in_progress) > limits.NESTING:
                raise limits.too_deep()
            self._in_progress.add(ref)
            try:
                self._values[ref] = self._compute(ref)
            finally:
                self._in_progress.remove(ref)
        return self._values[ref]

    def _compute(self, ref: VariableRef) -> Real:
        """Take the value from the source, or else from the formula, or else from the start."""
        system = self._system
        if source := system.sources.get(ref):
            factor, shift = system.declared_unit(source).conversion(system.effective_unit(ref))
            return self._converted(self.value(source), factor, shift)
        formula = system.formula(ref)
        start = system.variable(ref).value if system.has(ref) else None
        if not (expression := formula.statement.right if formula else start):
            raise _no_value_error(f"'{ref[1]}' has no value")
        return self.of(ref[0], expression)

    def start(self, ref: VariableRef) -> Number:
        """Return the number that a variable starts with.

        A start that is a number, or the name of a variable with a number, keeps its digits as
        written, apart from a change of unit. Any other is evaluated, as is a variable without a
        start.
        """
        system, value = self._system, self._system.variable(ref).value
        if type(value) is Name and system.has(named := (ref[0], value.name)):
            source = system.source(named)
            source_value = system.variable(source).value
            if type(source_value) is Number and not system.formula(source):
                return source_value.converted(
                    *system.declared_unit(source).conversion(system.effective_unit(named))
                )
        if type(value) is Number:
            return value
        return Number.of(self.of(ref[0], value or Name(ref[1])))

    def of(self, component: str, expression: Expression) -> Real:
        """Evaluate an expression over a component's variables."""
        return evaluate(expression, lambda name: self.value((component, name)), self._number)

    def holds(self, component: str, condition: Expression) -> bool | None:
        """Whether a condition is true, or None if it cannot be evaluated."""
        try:
            return bool(self.of(component, condition))
        except ConversionError:
            return None

    def _number(self, number: Number) -> Real:
        return number.value

    def _converted(self, value: Real, factor: Fraction, shift: Fraction) -> Real:
        return value * factor + shift


class FloatEvaluator(Evaluator):
    """Computes the values as a simulator does, rounding each operation to a double."""

    def _number(self, number: Number) -> Real:
        return float(number)

    def _converted(self, value: Real, factor: Fraction, shift: Fraction) -> Real:
        if type(value) is float and factor == 1 and not shift:
            # Adding zero turns -0.0 into 0.0, as the way through a decimal does.
            return value + 0.0
        return float(Number.of(value).converted(factor, shift))
