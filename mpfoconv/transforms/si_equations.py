"""Rewrites the variables and equations of components in coherent SI units.

A coherent unit is an SI unit without a factor or offset, such as V but not mV. A unit's meaning is
an `Expansion`: its scale, dimensions and offset. An equation relates bare numbers, and a variable's
original number is the one that it had before conversion: 5 for 5 mV, which is now 0.005.

A step is `floor`, a comparison or the like, where a rounding error can change the result by much.
An equation is fragile if it has to be computed from the original numbers for that reason. A start
is a variable's initial value.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import (
    Apply,
    Component,
    Document,
    Equation,
    Event,
    Expansion,
    Expression,
    Name,
    Number,
    Reaction,
    Unit,
    Variable,
)
from mpfoconv.model.catalogue import UNITS, expansion
from mpfoconv.model.expression import apply, arguments_of, names_in, rewrite, unwrapped
from mpfoconv.model.network import ComponentItem, equation_for
from mpfoconv.model.tree import ModelNode, map_children
from mpfoconv.model.unit import UNITY
from mpfoconv.syntax.qualifiers import unqualified
from mpfoconv.system.conversion import in_si, value_in
from mpfoconv.system.dimensions import is_balanced
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.magnitudes import factor_of, number_in_unit, unit_of
from mpfoconv.system.scope import Scope
from mpfoconv.system.steps import COMPARISONS, TINY, StepInputs, Steps
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import UnitExpander
from mpfoconv.transforms.flat_names import time_in
from mpfoconv.transforms.solving import with_unknowns_on_the_left

# Says whether a unit is to be replaced by the coherent one of its dimension.
Selection = Callable[[Expansion], bool]

_ANGLES = dict.fromkeys(("degree", "arcminute", "arcsecond"), "radian")
_NO_STEPS = StepInputs()
_LIMITS = ("lowlimit", "uplimit", "interval")


def every_unit(meaning: Expansion) -> bool:
    """The selection of a full conversion, which takes each unit that is not coherent already."""
    return meaning != meaning.coherent


class _CoherentUnits:
    """Finds the SI unit that is closest to how a unit was written: Hz for kHz, N·m for kN·cm."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._expander = UnitExpander(scope)
        self._known: dict[Unit, Unit] = {}

    def of(self, unit: Unit, meaning: Expansion) -> Unit:
        """A coherent unit for `meaning`. It is modelled on `unit` if their dimensions agree."""
        if unit not in self._known:
            self._known[unit] = self._coherent_product(unit)
        found = self._known[unit]
        fits = found.factors and self._scope.expand(found) == meaning.coherent
        return found if fits else unit_of(meaning.coherent)

    def _coherent_product(self, unit: Unit) -> Unit:
        """Drop the prefixes and multipliers of a unit, and make each of its factors coherent.

        Repeated factors are merged, and negative powers go last: cm·ms⁻¹·mm becomes m²·s⁻¹.
        """
        powers: dict[str, Fraction] = {}
        for factor in self._expander.as_product(unit).factors if unit.factors else ():
            name = _ANGLES.get(str(factor.unit), str(factor.unit))
            parts = Unit.named(name)
            if name in UNITS and every_unit(expansion(name)):
                parts = unit_of(expansion(name).coherent)
            for part in parts.factors:
                key = str(part.unit)
                powers[key] = powers.get(key, 0) + part.power * factor.power
        powers.pop("dimensionless", None)
        ordered = sorted(powers.items(), key=lambda pair: pair[1] < 0)
        return Unit(tuple(factor_of(name, power) for name, power in ordered if power))


class Rescaler:
    """Rewrites equations after the variables in `selected` units have been converted to SI.

    `units` has the original unit of each variable.
    """

    def __init__(self, scope: Scope, units: Mapping[str, Expansion], selected: Selection) -> None:
        self._scope = scope
        self._coherent = _CoherentUnits(scope)
        self._units = units
        self._selected = selected
        self._converts_all = selected is every_unit
        self._steps = _NO_STEPS

    def equation(self, expression: Expression, steps: StepInputs = _NO_STEPS) -> Expression:
        """Rewrite one equation.

        If its units balance, only its numbers need converting. Otherwise it is computed from the
        numbers that its variables originally had, and the result is scaled to SI.

        So with x and y in mV, `y = x * x` becomes `y = (x / 0.001) * (x / 0.001) * 0.001`. A
        relation, which has no variable or rate alone on its left, needs no scaling of its result.
        In a partial conversion, an equation without converted variables keeps its form.
        """
        self._steps = steps
        may_balance = self._converts_all and not steps.fragile and type(expression) is Apply
        if may_balance and is_balanced(expression, self._scope, self._units):
            return rewrite(expression, self.converted_literal)
        if not self._converts_all and not any(map(self._is_converted, names_in(expression))):
            return rewrite(expression, self._original_literal)
        expression = rewrite(expression, lambda n: unqualified(n) if type(n) is Apply else n)
        kind, name, right, over = Equation(expression).statement
        if kind == "relation":
            return self._original(unwrapped(expression))
        return equation_for(name, self._scaled_to_si(right, self._original_unit(name, over)), over)

    def event(self, event: Event, time: str | None) -> Event:
        """Rewrite an event. Its delay is in the unit of the variable `time`."""

        def value_of(name: str, value: Expression) -> Expression:
            """Rewrite the value for a variable, or a bare number if `name` is none."""
            return Equation(self.equation(equation_for(name, value))).statement.right

        # Inside a `not`, a trigger such as `x == 1` is not taken for the formula of x.
        assignments = (replace(a, value=value_of(a.variable, a.value)) for a in event.assignments)
        return replace(
            event,
            trigger=arguments_of(self.equation(apply("not", event.trigger)), "not")[0],
            assignments=tuple(assignments),
            delay=event.delay and value_of(time or "_", event.delay),
            priority=event.priority and value_of("_", event.priority),
        )

    def _scaled_to_si(self, right: Expression, unit: Expansion) -> Expression:
        """Turn an expression that gives a number in `unit` into one that gives it in SI."""
        result = self._original(right)
        if self._needs_scale(unit):
            result = apply("times", result, self._scale_factor(unit))
        if unit.offset:
            result = apply("plus", result, number_in_unit(unit.offset, unit.coherent))
        return result

    def converted_literal(self, node: Expression) -> Expression:
        """Convert a number that has a unit to SI, and leave any other node as it is."""
        if type(node) is not Number or node.unit is None or not node.unit.factors:
            return node
        meaning = self._scope.expand(node.unit)
        unit = None if meaning.coherent == UNITY else self._coherent.of(node.unit, meaning)
        return in_si(node, meaning).with_unit(unit)

    def unit(self, written: Unit, meaning: Expansion) -> Unit:
        """The unit that takes the place of a selected one."""
        if self._converts_all:
            return self._coherent.of(written, meaning)
        return unit_of(meaning.coherent)

    def _is_converted(self, name: str) -> bool:
        return name in self._units and (self._converts_all or self._selected(self._units[name]))

    def _original_unit(self, name: str, over: str = "", order: Fraction | int = 1) -> Expansion:
        """The unit that a variable, or its derivative by `over`, has been converted from."""
        unit = self._units[name] if self._is_converted(name) else UNITY
        return unit / self._original_unit(over) ** order if over else unit

    def _needs_scale(self, unit: Expansion) -> bool:
        """In a full conversion even a scale of 1 is written, so that the dimensions agree."""
        return unit.scale != UNITY.scale or (self._converts_all and bool(unit.dimensions))

    def _scale_factor(self, unit: Expansion) -> Number:
        """The factor from `unit` to SI. In a full conversion it carries the SI unit."""
        return number_in_unit(unit.scale.value, unit.coherent if self._converts_all else None)

    def _original_literal(self, node: Expression) -> Expression:
        """Keep a number's value, but drop a unit or an offset that would now mislead."""
        if type(node) is not Number or node.unit is None:
            return node
        if self._converts_all:
            return node.with_unit(None)
        meaning = self._scope.expand(node.unit)
        # The first power of a unit is that unit without its offset.
        return node.with_unit(unit_of(meaning**1)) if self._selected(meaning) else node

    def _original(self, node: Expression) -> Expression:
        """An expression over the converted variables that gives the original number of `node`.

        Each variable and each derivative is scaled back from SI. A `bvar` only names a variable, so
        it stays.
        """
        match node:
            case Name():
                return self._original_name(node)
            case Apply("diff", (Name(name), Name(over))):
                return self._scaled_from_si(node, self._original_unit(name, over))
            case Apply("diff", (Name(name), Name(over), Number() as order)):
                return self._scaled_from_si(node, self._original_unit(name, over, order.exact))
            case Apply("diff", (operand, Name(over) as variable, *order)):
                derivative = apply("diff", self._original(operand), variable, *order)
                return self._scaled_from_si(derivative, self._original_unit(over) ** -_order(order))
            case Apply(test, (Name(name) as left, Number() as limit), meta) if (
                test in COMPARISONS
                and not self._steps.fragile
                and (unit := self._original_unit(name)).offset
            ):
                # A temperature is compared with a temperature, not with a difference.
                limit = in_si(limit, unit).with_unit(unit_of(unit.coherent))
                return Apply(test, (left, limit), meta)
            case Apply("partialdiff" | "int"):
                return self._original_calculus(node)
            case Apply("bvar"):
                return node
            case Apply(operator, arguments, meta):
                return Apply(operator, tuple(map(self._original, arguments)), meta)
        return self._original_literal(node)

    def _original_name(self, name: Name) -> Expression:
        """The original number of a variable, exact at its start if it feeds a step.

        Usually this is `x / scale`. But 0.3 / 0.1 is just below 3, so where dividing misses the
        original start, the result is `(x - stored) / scale + start`, in which `stored` is the start
        in SI as a simulator will have it. A fragile equation gets this form for any start but zero,
        since libCellML computes `3 * (a / b)` as `3 * a / b`, which rounds differently.
        """
        unit, start = self._original_unit(name.name), self._steps.starts.get(name.name)
        if start is None or unit == unit.coherent:
            return self._scaled_from_si(name, unit)
        stored = in_si(start.given, start.unit)
        if start.is_computed and (self._converts_all or self._selected(start.unit)):
            product = float(start.given) * float(start.unit.scale.value)
            computed = product + float(start.unit.offset)
            stored = stored if float(stored) == computed else Number.of(computed)
        divided = (float(stored) - float(unit.offset)) / float(unit.scale.value)
        # Beside a huge start, the second form would round the offset away at every later time too.
        is_huge = 0 < abs(unit.offset) < TINY * abs(stored.exact)
        wants_start = self._steps.fragile and stored.exact and not is_huge
        if divided == float(start.number) and not wants_start:
            return self._scaled_from_si(name, unit)
        change = apply("minus", name, number_in_unit(stored.exact, unit.coherent))
        # The division also keeps libCellML from merging this sum with one around it.
        return apply("plus", apply("divide", change, self._scale_factor(unit)), start.number)

    def _original_calculus(self, node: Apply) -> Expression:
        """Rewrite an integral or a partial derivative, whose bound variables now run in SI.

        The limits are scaled to SI. The result then carries the bound variables' units, as a factor
        in an integral and as a divisor in a derivative, and is scaled back by them.
        """
        unit = bound = UNITY
        for argument in node.arguments:
            if (parts := arguments_of(argument, "bvar")) and type(parts[0]) is Name:
                bound = self._original_unit(parts[0].name)
                unit *= bound ** _order([d for p in parts for d in arguments_of(p, "degree")])
        arguments = tuple(
            replace(part, arguments=tuple(self._scaled_to_si(end, bound) for end in part.arguments))
            if type(part) is Apply and part.operator in _LIMITS
            else self._original(part)
            for part in node.arguments
        )
        result = replace(node, arguments=arguments)
        return self._scaled_from_si(result, unit if node.operator == "int" else unit**-1)

    def _scaled_from_si(self, node: Expression, unit: Expansion) -> Expression:
        """Turn an expression that gives a number in SI into one that gives it in `unit`."""
        if unit.offset:
            node = apply("minus", node, number_in_unit(unit.offset, unit.coherent))
        if self._needs_scale(unit):
            node = apply("divide", node, self._scale_factor(unit))
        return node


def _order(degree: Sequence[Expression]) -> Fraction:
    """The order of a derivative, from its `degree` qualifier if it has one."""
    order = constant_value(degree[0], {}) if degree else Fraction(1)
    if order is None:
        message = "the order of a derivative is no fixed number, so its units cannot change"
        raise ConversionError("inexpressible", message, remedy="write the order as a number")
    return order


def components_in_si(system: System, selected: Selection = every_unit) -> Document:
    """The system's document with each variable whose unit is `selected` in coherent SI units."""
    system = with_unknowns_on_the_left(system)
    steps = Steps(system)
    items = (
        _component_in_si(system, item.name, selected, steps) if type(item) is Component else item
        for item in system.document.items
    )
    return replace(system.document, items=tuple(items))


def _component_in_si(system: System, name: str, selected: Selection, steps: Steps) -> Component:
    """Convert the variables, equations and reactions of the component `name`."""
    resolved = system.components[name]
    component = resolved.component
    inputs = {match.solved: steps.inputs(name, match.solved) for match in resolved.matches}
    units = {variable: system.effective_unit((name, variable)) for variable in resolved.variables}
    rescaler = Rescaler(resolved.scope, units, selected)

    def rescaled(item: ComponentItem) -> ComponentItem:
        if type(item) is Variable:
            return _variable_in_si(item, units[item.name], rescaler, selected)
        if type(item) is Equation:
            expression = rescaler.equation(item.expression, inputs.get(item, _NO_STEPS))
            return item if expression is item.expression else replace(item, expression=expression)
        return rescaler.event(item, time_in(system, name)) if type(item) is Event else item

    items = [rescaled(item) for item in component.items]
    if any(type(item) is Reaction for item in items):
        items = _with_rescaled_reactions(component, items, rescaled)
    return replace(component, items=tuple(items))


def _with_rescaled_reactions(
    component: Component,
    items: list[ComponentItem],
    rescaled: Callable[[ComponentItem], ComponentItem],
) -> list[ComponentItem]:
    """Rescale the equations inside reactions.

    Where an equation that a stoichiometry implies no longer holds, the rescaled one is added to the
    component, which overrides it.
    """

    def inside(node: ModelNode) -> ModelNode:
        return rescaled(node) if type(node) is Equation else map_children(node, inside)

    items = [map_children(item, inside) if type(item) is Reaction else item for item in items]
    current = replace(component, items=tuple(items)).equations
    wanted = map(rescaled, component.equations)
    return items + [new for new, old in zip(wanted, current, strict=True) if new != old]


def _variable_in_si(
    variable: Variable, meaning: Expansion, rescaler: Rescaler, selected: Selection
) -> Variable:
    """Convert a variable's value, tolerance and unit. `meaning` is the unit that it had.

    A value that is an expression is rescaled like an equation, even if the variable's own unit
    stays. A full conversion also respells a unit that is already coherent.
    """
    value, tolerance = variable.value, variable.tolerance
    changes = selected(meaning)
    if isinstance(value, Number):
        value = in_si(value, meaning) if changes else value
    elif value is not None:
        value = Equation(rescaler.equation(equation_for(variable.name, value))).statement.right
    if not changes and selected is not every_unit:
        return variable if value is variable.value else replace(variable, value=value)
    if tolerance is not None:
        tolerance = value_in(tolerance, meaning, meaning.coherent, variable.value)
    unit = rescaler.unit(variable.unit, meaning)
    return replace(variable, unit=unit, value=value, tolerance=tolerance)
