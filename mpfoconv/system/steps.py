"""Finding what feeds a step: `floor`, `ceiling`, `rem`, `quotient` or a comparison.

Rounding can move a value across a step: 300 / 100 is 3, but 0.3 / 0.1 is just below 3. So where
units change, what feeds a step has to be computed from the numbers that the source had.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Equation, Expansion, Expression, Name, Number
from mpfoconv.model.expression import names_in, unwrapped, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import FloatEvaluator
from mpfoconv.system.system import System

_COMPARISONS = frozenset(name for name, row in OPERATORS.items() if row.units == "compare")
_STEPS = _COMPARISONS | {"floor", "ceiling", "rem", "quotient"}


class Start(NamedTuple):
    """A variable starts at `number`, because its source starts at `given` in `unit`."""

    number: Number
    given: Number
    unit: Expansion
    is_computed: bool = False


class StepInputs(NamedTuple):
    """`starts` has the variables of one equation that feed a step, by name.

    A `fragile` equation must not be computed in other units, even if it balances.
    """

    fragile: bool = False
    starts: Mapping[str, Start] = {}


def steps_in(expression: Expression) -> Iterator[Apply]:
    return (node for node in walk(expression) if type(node) is Apply and node.operator in _STEPS)


def compares_directly(step: Apply) -> bool:
    """Whether it only compares names and numbers, whose order a common factor cannot change."""
    plain = all(type(unwrapped(operand)) in (Name, Number) for operand in step.arguments)
    return plain and step.operator in _COMPARISONS


class Steps:
    """The equations of a system that hold a step, or that compute something that feeds one.

    `feeding` has the owner of each variable that feeds a step.
    """

    def __init__(self, system: System) -> None:
        self.evaluator = FloatEvaluator(system)
        self._system = system
        self._names: dict[int, list[str]] = {}
        self._fragile: set[int] = set()
        feeding: list[VariableRef] = []
        for component, part in system.components.items():
            for match in part.matches:
                right = match.solved.statement.right
                # The equals sign of an implicit equation compares nothing.
                for step in (
                    s for s in steps_in(right) if s is not unwrapped(right) or match.defines
                ):
                    places = [(component, name) for name in names_in(step)]
                    self._names.setdefault(id(match.solved), []).extend(names_in(step))
                    feeding += places
                    if not (compares_directly(step) and all(map(self._is_stored, places))):
                        self._fragile.add(id(match.solved))
        self._follow(feeding)
        self.feeding = set(map(system.source, feeding))

    def _is_stored(self, place: VariableRef) -> bool:
        """Whether the variable's number comes neither from a formula nor from another unit."""
        system, source = self._system, self._system.source(place)
        if source in system.times or place[1] not in system.components[place[0]].variables:
            return True
        same_unit = source == place or system.declared(source) == system.effective(place)
        return same_unit and source[1] not in system.components[source[0]].formulas

    def _follow(self, feeding: list[VariableRef]) -> None:
        """Mark the formulas that these variables depend on."""
        seen = set()
        for component, name in map(self._system.source, feeding):
            formula = self._system.components[component].formulas.get(name)
            if formula and (component, name) not in seen:
                seen.add((component, name))
                self._fragile.add(id(formula))
                self._names[id(formula)] = names = names_in(formula.statement.right)
                feeding += ((component, other) for other in names)

    def inputs(self, component: str, equation: Equation) -> StepInputs:
        """For one of the system's own solved equations."""
        starts = {}
        for name in self._names.get(id(equation), ()):
            # A variable without a start has no particular number to keep.
            with suppress(ConversionError):
                starts[name] = self._start((component, name))
        return StepInputs(
            id(equation) in self._fragile and self._is_scaled(component, equation), starts
        )

    def _is_scaled(self, component: str, equation: Equation) -> bool:
        """Whether any of the equation's numbers is another in SI."""
        system, part = self._system, self._system.components[component]
        places = [(component, n) for n in names_in(equation.expression) if n in part.variables]
        units = [system.declared(p) for place in places for p in (place, system.source(place))]
        units += [part.scope.expand(n.unit) for n in walk(equation.expression) if type(n) is Number]
        return any(unit != unit.coherent for unit in units)

    def _start(self, place: VariableRef) -> Start:
        system, source = self._system, self._system.source(place)
        number, given = (Number.of(self.evaluator.value(each)) for each in (place, source))
        if source in system.times or not (number.is_finite and given.is_finite):
            raise ConversionError("cannot-evaluate", "there is no number to keep")
        is_computed = source[1] in system.components[source[0]].formulas
        return Start(number, given, system.declared(source), is_computed)
