"""Gives CellML 2.0's resets their meaning as events.

A reset acts when a variable *equals* a value. A simulator steps over that instant, so it means that
the variable *crosses* the value. An *indicator* is a variable that is 1 where a condition holds and
0 elsewhere, which lets a reset test any condition.
"""

from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Component, Equation, Event, Expression, Foreign, Name, Number, Variable
from mpfoconv.model.expression import apply, arguments_of, cases, names_in, piecewise
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.evaluation import Evaluator, constant_value
from mpfoconv.system.events import event_of
from mpfoconv.system.system import System
from mpfoconv.system.triggers import Facts, facts_of, is_cleared


def indicator(condition: Expression) -> Expression:
    return piecewise([(Number("1"), condition), (Number("0"), None)])


def _is_reset(item: object) -> bool:
    return type(item) is Foreign and item.is_reset


def with_resets_as_events(system: System) -> System:
    """The system in which events stand for the resets. Resets with one test are one event."""
    if not any(_is_reset(item) for c in system.document.components for item in c.items):
        return system
    facts, evaluator = facts_of(system), Evaluator(system)
    items = (
        _Resets(system, item, facts(item.name), evaluator).component()
        if type(item) is Component and any(map(_is_reset, item.items))
        else item
        for item in system.document.items
    )
    return System(replace(system.document, items=tuple(items)))


class _Resets:
    """Rewrites the resets of one component."""

    def __init__(
        self, system: System, component: Component, facts: Facts, evaluator: Evaluator
    ) -> None:
        self._system = system
        self._component = component
        self._facts = facts
        self._evaluator = evaluator
        self._indicators: set[str] = set()

    def component(self) -> Component:
        """The component with events, and without the indicators that only its resets read."""
        component = self._component
        events = [event for merged in self._merged() for event in self._triggered(merged)]
        read = [e.statement.right for e in component.equations]
        read += (expression for event in events for expression in event.expressions())
        unread = self._indicators.difference(*map(names_in, read))
        unread -= {name for name in unread if (component.name, name) in self._system.links}

        def is_kept(item: ComponentItem) -> bool:
            if type(item) is Equation:
                return item.statement.name not in unread
            return not _is_reset(item) and not (type(item) is Variable and item.name in unread)

        return replace(component, items=(*filter(is_kept, component.items), *events))

    def _merged(self) -> list[Event]:
        """One event for each test. Of two resets of one variable, the lower `order` wins."""
        resets = [event_of(i) for i in self._component.items if type(i) is Foreign and i.is_reset]
        resets.sort(key=lambda reset: -(constant_value(reset.priority or Number("0"), {}) or 0))
        merged: dict[Expression, Event] = {}
        for reset in resets:
            first = merged.setdefault(reset.trigger, reset)
            if reset.values.keys().isdisjoint(first.values):
                first.assignments += reset.assignments
        return list(merged.values())

    def _triggered(self, event: Event) -> Iterator[Event]:
        """Yield the event with a trigger that can turn true in place of its equality.

        A variable that every reset sends back to the side that it started on only ever crosses one
        way. Any other gets an event for each way.
        """
        tested, value = arguments_of(event.trigger, "eq")
        assert type(tested) is Name
        name, system = self._component.name, self._system
        source = system.source((name, tested.name))
        branches = cases(self._facts.formula(tested.name) or tested)
        condition = branches[0][1] if branches else None
        if condition and value == Number("1") and piecewise(branches) == indicator(condition):
            self._indicators.add(tested.name)
            yield replace(event, trigger=condition)
            return
        has_equation = system.has(source) and system.components[source[0]].has_equation(source[1])
        if source in system.assigned and not has_equation:
            # This variable only jumps, so it can really be equal.
            yield event
            return
        gap = self._gap_at_start(tested, value)
        crossing = apply("lt" if gap > 0 else "gt" if gap else "geq", tested, value)
        if source in system.times:
            yield replace(event, trigger=apply("geq", tested, value), at_start=not gap)
        elif is_cleared(crossing, event.values, self._facts, at_threshold=True):
            yield replace(event, trigger=crossing)
        else:
            for operator in ("gt", "lt"):
                yield replace(event, trigger=apply(operator, tested, value), at_start=False)

    def _gap_at_start(self, tested: Expression, value: Expression) -> float:
        """How far above the value the variable starts. One without a start counts as below."""
        try:
            return float(self._evaluator.of(self._component.name, apply("minus", tested, value)))
        except ConversionError:
            return -1
