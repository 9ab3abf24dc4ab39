"""Finds out what each `OnCondition` of a LEMS model stands for, and rewrites it as that.

An `OnCondition` acts at every step at which its test holds, and an event only when that turns true.

| If it | it is |
|---|---|
| only sets a flag, a variable of 0 or 1, that nothing uses | nothing |
| holds a state at a bound | a rate that is 0 at the bound |
| sets a variable that has no rate, and one such test always holds or all test time | a formula |
| makes its own test false | an event |
| sets variables to values that do not depend on them | an event whenever one of them differs |

A *discrete* variable is one that has no rate, and that events set.
"""

from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import Apply, Equation, Event, Expression, Name, Number
from mpfoconv.model.expression import Case, apply, arguments_of, names_in, piecewise, substitute
from mpfoconv.model.network import equation_for
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.instantiation.variables import Builder
from mpfoconv.system.magnitudes import unit_of
from mpfoconv.system.system import System
from mpfoconv.system.triggers import SIDES, conjunction, facts_of, is_cleared, outcomes, periods

_ZERO = Number("0")


class Conditions:
    """Rewrites the events in `builders`. `system` is what those held before."""

    def __init__(self, builders: dict[str, Builder], system: System, log: Log) -> None:
        self._builders = builders
        self._system = system
        self._log = log
        self._facts = facts_of(system)
        # The formulas that have taken the place of assignments.
        self._formulas: dict[VariableRef, Expression] = {}
        self._set_from_outside = {
            source
            for component, event in system.events
            for source in (system.source((component, name)) for name in event.values)
            if source[0] != component or event.delay
        }

    def rewrite(self, recorded: set[VariableRef]) -> None:
        """Rewrite all events. A flag that is `recorded` counts as used."""
        self._drop_unused_flags(recorded)
        for builder in self._builders.values():
            builder.events = [e for e in builder.events if not self._add_clamp(builder, e)]
            for name in dict.fromkeys(name for event in builder.events for name in event.values):
                if right := self._formula(builder, name):
                    self._formulas[builder.name, name] = right
                    variable = builder.variables[name]
                    variable.value = None
                    builder.equations.append(
                        Equation(equation_for(name, right), line=variable.line)
                    )
                    _drop_assignments(builder, {name})
            builder.events = [self._as_event(builder, event) for event in builder.events]

    def _is_discrete(self, ref: VariableRef) -> bool:
        system, source = self._system, self._system.source(ref)
        is_set = source in system.assigned and source not in self._formulas
        return is_set and not system.components[source[0]].has_equation(source[1])

    def _stop_rate(self, builder: Builder, name: str, test: Expression, side: int = 0) -> None:
        """Make a state's rate 0 while `test` holds, or only where it points to the given `side`."""
        position, equation = next(
            (i, e) for i, e in enumerate(builder.equations) if e.statement[:2] == ("rate", name)
        )
        rate, over = equation.statement.right, equation.statement.over
        meaning = self._system.declared_unit((builder.name, name))
        unit = unit_of(meaning / self._system.declared_unit((builder.name, over)))
        zero = _ZERO if unit == DIMENSIONLESS else _ZERO.with_unit(unit)
        if side:
            free = builder.add_variable(f"{name}_rate", unit, equation.line).name
            builder.equations.append(replace(equation, expression=equation_for(free, rate)))
            rate = Name(free)
            test = conjunction(test, apply("gt" if side > 0 else "lt", rate, zero))
        stopped = equation_for(name, piecewise([(zero, test), (rate, None)]), over)
        builder.equations[position] = Equation(stopped, line=equation.line)

    def _add_clamp(self, builder: Builder, event: Event) -> bool:
        """If the event only holds a state at a fixed bound, make its rate do that, and say so."""
        facts, rates = self._facts(builder.name), self._system.components[builder.name].rates
        if len(event.assignments) != 1 or event.delay or type(event.trigger) is not Apply:
            return False
        ((name, value),) = event.values.items()
        operands, side = event.trigger.arguments, SIDES.get(event.trigger.operator, 0)
        if not side or name not in rates or len(operands) != 2 or Name(name) not in operands:
            return False
        bound, side = (operands[1], side) if operands[0] == Name(name) else (operands[0], -side)
        limit = facts.value(bound)
        others = (e for e in builder.events if e is not event and name in e.values)
        may_jump = any(others) or (builder.name, name) in self._set_from_outside
        if limit is None or limit != facts.value(value) or may_jump:
            return False
        self._stop_rate(builder, name, apply("geq" if side > 0 else "leq", Name(name), value), side)
        start = facts.value(builder.variables[name].value or _ZERO)
        if start is not None and (start - limit) * side > 0:
            builder.variables[name].value = (
                value.with_unit(None) if type(value) is Number else value
            )
        return True

    def _inputs(self, component: str, expressions: list[Expression]) -> set[VariableRef]:
        """The owners of all that the expressions read, also through formulas."""
        system, found = self._system, set()
        waiting = [(component, name) for each in expressions for name in names_in(each)]
        for ref in map(system.source, waiting):
            if ref not in found:
                found.add(ref)
                formula = system.formula(ref)
                right = formula.statement.right if formula else self._formulas.get(ref)
                waiting += ((ref[0], name) for name in (names_in(right) if right else ()))
        return found

    def _formula(self, builder: Builder, name: str) -> Expression | None:
        """The formula of a discrete variable, if what it was before never matters.

        Of several tests that hold, the last one's assignment counts.
        """
        ref, facts = (builder.name, name), self._facts(builder.name)
        if (
            ref in self._system.sources
            or ref in self._set_from_outside
            or not self._is_discrete(ref)
        ):
            return None
        events = [event for event in builder.events if name in event.values]
        events = self._without_guards(builder, name, events)
        tests, values = [e.trigger for e in events], [e.values[name] for e in events]
        tested = self._inputs(builder.name, tests)
        changed = {self._system.source((builder.name, key)) for e in events for key in e.values}
        if tested & changed or any(map(self._is_discrete, tested)):
            return None
        if changed & self._inputs(builder.name, values) - set(self._formulas):
            return None
        branches: list[Case] = list(zip(values[::-1], tests[::-1], strict=True))
        if (found := outcomes(tests, facts)) and all(map(any, found)):
            return piecewise([*branches[:-1], (values[0], None)]) if branches[1:] else values[0]
        held = self._held_values(builder, name, events)
        return None if held is None else piecewise([*branches, *held])

    def _without_guards(self, builder: Builder, name: str, events: list[Event]) -> list[Event]:
        """The events without the parts of their tests that only spare a repeated assignment.

        In "if v > 0 and spiking < 0.5, set spiking to 1", that is the test of `spiking`.
        """
        facts = self._facts(builder.name)
        given = (builder.variables[name].value or _ZERO, *(event.values[name] for event in events))
        possible = [value for value in map(facts.value, given) if value is not None]
        if len(possible) < len(given) or any(event.assignments[1:] for event in events):
            return events

        def unguarded(event: Event) -> Event:
            others = [value for value in possible if value != facts.value(event.values[name])]
            parts = arguments_of(event.trigger, "and")
            kept = [
                p for p in parts if not (others and all(facts.value(p, {name: x}) for x in others))
            ]
            return replace(event, trigger=conjunction(*kept)) if kept else event

        return list(map(unguarded, events))

    def _held_values(self, builder: Builder, name: str, events: list[Event]) -> list[Case] | None:
        """The cases for the times at which no test holds, or None unless time alone decides."""
        facts, variable = self._facts(builder.name), builder.variables[name]
        tests = [facts.inlined(event.trigger) for event in events]
        spans, start = periods(tests, TIME, facts), variable.value or _ZERO
        if spans is None or facts.varying(start):
            return None
        if type(start) is Number and variable.unit != DIMENSIONLESS:
            start = start.with_unit(variable.unit)
        held: list[Case] = [(start, None)]
        last: Expression | None = None
        for period in spans:
            holding = [
                e
                for e, test in zip(events, tests, strict=True)
                if facts.value(test, {TIME: period.sample})
            ]
            if last is not None and not holding:
                if facts.varying(last) - {TIME}:
                    return None
                held.append(
                    (substitute(last, {TIME: period.start.expression}), period.has_begun(TIME))
                )
            last = facts.inlined(holding[-1].values[name]) if holding else None
        return held[::-1]

    def _drop_unused_flags(self, recorded: set[VariableRef]) -> None:
        """Remove the flags that only the triggers of other such flags read."""
        system, builders = self._system, self._builders.values()
        events = [(builder.name, event) for builder in builders for event in builder.events]

        def owners(component: str, expressions: list[Expression]) -> Iterator[VariableRef]:
            return (system.source((component, n)) for each in expressions for n in names_in(each))

        flags = {ref for ref in system.assigned if self._is_discrete(ref)} - recorded
        flags -= {ref for ref in flags if system.variable(ref).unit != DIMENSIONLESS}
        # What time alone switches is a pulse, which is an output even if nothing reads it.
        for component, event in events:
            if self._facts(component).varying(event.trigger) <= {TIME}:
                flags.difference_update((component, name) for name in event.values)
        for builder in builders:
            read = [equation.statement.right for equation in builder.equations]
            read += (variable.value for variable in builder.variables.values() if variable.value)
            flags.difference_update(owners(builder.name, read))
        for component, event in events:
            others = (
                n for n, v in event.values.items() if type(v) is not Number or v.value not in (0, 1)
            )
            flags.difference_update(system.source((component, name)) for name in others)
        count = -1
        while count != len(flags):
            count = len(flags)
            for component, event in events:
                if not flags.issuperset(system.source((component, name)) for name in event.values):
                    flags.difference_update(owners(component, event.expressions()))
        for builder in builders if flags else ():
            unused = {
                name for name in builder.variables if system.source((builder.name, name)) in flags
            }
            _drop_assignments(builder, unused)
            builder.variables = {n: v for n, v in builder.variables.items() if n not in unused}

    def _as_event(self, builder: Builder, event: Event) -> Event:
        """An event that does what the rule does at every step, or else a warning that it cannot."""
        facts, values = self._facts(builder.name), event.values
        if event.delay or is_cleared(event.trigger, values, facts, at_threshold=True):
            return event
        rates = self._system.components[builder.name].rates
        is_fixed = not any(map(facts.varying, values.values()))
        changed = {self._system.source((builder.name, name)) for name in values}
        is_own = all(owner == builder.name for owner, _ in changed)
        if not (is_own and is_fixed):
            test = format_expression(event.trigger)
            message = f"jLEMS acts at every step while {test}, but in '{builder.name}' only once"
            remedy = "check that its assignments make the test false"
            self._log.add("approximated-event", message, event.line, remedy, about="the reset")
            return event
        for name in filter(rates.get, values):
            self._stop_rate(builder, name, event.trigger)
        differs = [apply("neq", Name(name), value) for name, value in values.items()]
        return replace(
            event,
            trigger=conjunction(
                event.trigger, apply("or", *differs) if differs[1:] else differs[0]
            ),
        )


def _drop_assignments(builder: Builder, names: set[str]) -> None:
    """Remove the assignments to some variables, and the events that then do nothing."""
    events = (
        replace(e, assignments=tuple(a for a in e.assignments if a.variable not in names))
        for e in builder.events
    )
    builder.events = [event for event in events if event.assignments]
