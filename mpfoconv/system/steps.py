"""This module finds what feeds a step: `floor`, `ceiling`, `rem`, `quotient` or a comparison.

Rounding can move a value across a step: 300 / 100 is 3, but 0.3 / 0.1 is just below 3. So where
units change, what feeds a step has to be computed from the numbers that the source had.

A variable's *source* is the connected variable that *owns* its value, which may be itself. Its
*formula* is the equation `x = ...`, and its *start* is its value when a simulation begins. A
`VariableRef` is (component, variable).
"""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Equation, Expansion, Expression, Name, Number
from mpfoconv.model.expression import names_in, unwrapped, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import FloatEvaluator
from mpfoconv.system.system import System

COMPARISONS = frozenset(name for name, row in OPERATORS.items() if row.is_comparison)
_STEPS = COMPARISONS | {"floor", "ceiling", "rem", "quotient"}
# In a sum, a number below this share of the other keeps fewer than ten of its digits.
TINY = 1e-6


class StepStart(NamedTuple):
    """A variable starts at `number`, because its source starts at `given` in `unit`.

    `is_computed` says that the source has a formula.
    """

    number: Number
    given: Number
    unit: Expansion
    is_computed: bool = False


class StepInputs(NamedTuple):
    """What feeds a step in one equation.

    `starts` has the start of each such variable, by name. A `fragile` equation must not be computed
    in other units, even if it balances.
    """

    fragile: bool = False
    starts: Mapping[str, StepStart] = {}


_NO_INPUTS = StepInputs()


def steps_in(expression: Expression) -> list[Apply]:
    """The steps in an expression, parents first and from left to right."""
    if type(expression) is not Apply:
        return []
    steps = [expression] if expression.operator in _STEPS else []
    for argument in expression.arguments:
        if type(argument) is Apply:
            steps += steps_in(argument)
    return steps


def compares_directly(step: Apply) -> bool:
    """Whether it only compares names and numbers, whose order a common factor cannot change."""
    plain = all(type(unwrapped(operand)) in (Name, Number) for operand in step.arguments)
    return plain and step.operator in COMPARISONS


class Steps:
    """Finds the equations of a system that hold a step, or compute something that feeds one.

    `feeding` has the owner of each variable that feeds a step.
    """

    def __init__(self, system: System) -> None:
        self.evaluator = FloatEvaluator(system)
        self._system = system
        # The names that feed a step in each solved equation, which is identified by its `id`.
        self._names: dict[int, list[str]] = {}
        # The equations that feed a step, or hold one that does more than compare stored numbers.
        self._fragile: set[int] = set()
        self._without_steps: set[int] = set()
        self._starts: dict[VariableRef, StepStart | None] = {}
        feeding: list[VariableRef] = []
        for match in system.matches():
            right = match.solved.statement.right
            if not (steps := steps_in(right)):
                self._without_steps.add(id(match.solved))
            for step in steps:
                if step is unwrapped(right) and not match.defines:
                    # The equals sign of an implicit equation compares nothing.
                    continue
                refs = [(match.component, name) for name in names_in(step)]
                self._names.setdefault(id(match.solved), []).extend(names_in(step))
                feeding += refs
                if not (compares_directly(step) and all(map(self._is_stored, refs))):
                    self._fragile.add(id(match.solved))
        self._mark_dependencies(feeding)
        self.feeding = set(map(system.source, feeding))

    def _is_stored(self, ref: VariableRef) -> bool:
        """Whether the variable's number comes neither from a formula nor from another unit."""
        system, source = self._system, self._system.source(ref)
        if source in system.times or not system.has(ref):
            return True
        same_unit = source == ref or system.declared_unit(source) == system.effective_unit(ref)
        return same_unit and not system.formula(source)

    def _mark_dependencies(self, feeding: list[VariableRef]) -> None:
        """Mark the formulas that these variables depend on as fragile.

        Their inputs are added to `feeding` while it is read, so the search reaches any depth.
        """
        seen = set()
        for source in map(self._system.source, feeding):
            formula = self._system.formula(source)
            if formula and source not in seen:
                seen.add(source)
                self._fragile.add(id(formula))
                self._names[id(formula)] = names = names_in(formula.statement.right)
                feeding += ((source[0], name) for name in names)

    def may_hold_step(self, equation: Equation) -> bool:
        """Whether an equation holds a step, or else is not one of the system's."""
        return id(equation) not in self._without_steps

    def inputs(self, component: str, equation: Equation) -> StepInputs:
        """What feeds a step in `equation`, which has to be one of the system's solved equations."""
        names = self._names.get(id(equation), []) + self._tiny_beside_offsets.get(component, [])
        if not names and id(equation) not in self._fragile:
            return _NO_INPUTS
        starts = {name: start for name in names if (start := self._start((component, name)))}
        fragile = id(equation) in self._fragile and self._is_scaled(component, equation)
        return StepInputs(fragile, starts)

    @cached_property
    def _tiny_beside_offsets(self) -> dict[str, list[str]]:
        """By component, the variables whose start would be rounded away if its offset were added.

        These need their exact start just as the inputs of a step do: 1e-20 °C is 273.15 K.
        """
        found: dict[str, list[str]] = {}
        components = self._system.components
        # Many variables share one unit object, which is expanded once.
        units = {
            (c.scope, id(v.unit)): v.unit for c in components.values() for v in c.variables.values()
        }
        if not any(scope.expand(unit).has_offset for (scope, _), unit in units.items()):
            return found
        for component, resolved in components.items():
            for name in resolved.variables:
                unit = self._system.declared_unit((component, name))
                start = self._start((component, name)) if unit.has_offset else None
                if start and 0 < abs(start.number.exact * unit.scale.value / unit.offset) < TINY:
                    found.setdefault(component, []).append(name)
        return found

    def _is_scaled(self, component: str, equation: Equation) -> bool:
        """Whether any of the equation's numbers changes when it is converted to SI."""
        system, resolved = self._system, self._system.components[component]
        nodes = walk(equation.expression)
        refs = [(component, n) for n in names_in(equation.expression) if n in resolved.variables]
        units = [system.declared_unit(end) for ref in refs for end in (ref, system.source(ref))]
        units += [resolved.scope.expand(n.unit) for n in nodes if type(n) is Number]
        return any(unit != unit.coherent for unit in set(units))

    def _start(self, ref: VariableRef) -> StepStart | None:
        """The start of a variable, or None if it has no particular number to keep."""
        if ref not in self._starts:
            self._starts[ref] = self._find_start(ref)
        return self._starts[ref]

    def _find_start(self, ref: VariableRef) -> StepStart | None:
        system, source = self._system, self._system.source(ref)
        try:
            number = Number.of(self.evaluator.value(ref))
            given = number if source == ref else Number.of(self.evaluator.value(source))
            if source in system.times or not (number.is_finite and given.is_finite):
                return None
            is_computed = system.formula(source) is not None
            return StepStart(number, given, system.declared_unit(source), is_computed)
        except ConversionError:
            return None
