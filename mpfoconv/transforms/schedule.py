"""Turns events that depend on time alone into piecewise formulas, for a format without events.

That works for a variable that has no rate, and that only such events change: "when t >= 5, set x to
2" is `x = 2 if t >= 5 else 1`. Such a variable is *scheduled*.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.model import Component, Equation, Event, Expression, Number, Variable
from mpfoconv.model.expression import Case, apply, piecewise, substitute, walk
from mpfoconv.model.network import ComponentItem, equation_for
from mpfoconv.system.system import System
from mpfoconv.system.triggers import Facts, Moment, Period, facts_of, periods
from mpfoconv.transforms.flat_names import time_in

_MOST_NODES = limits.EXPANDED_NODES // 10


class _Firing(NamedTuple):
    """One occasion on which an event is `triggered`, and the period from which it has `acted`."""

    event: Event
    triggered: Period
    acted: Period


def with_timed_events_as_formulas(system: System, log: Log) -> System:
    """The system with a formula for each scheduled variable, in place of its assignments."""
    if not system.events:
        return system
    facts = facts_of(system)
    items = (
        _scheduled(system, item, facts(item.name), log) if type(item) is Component else item
        for item in system.document.items
    )
    return System(replace(system.document, items=tuple(items)))


def _scheduled(system: System, component: Component, facts: Facts, log: Log) -> Component:
    """The component with the formulas for its scheduled variables."""
    resolved, time = system.components[component.name], time_in(system, component.name)
    if time is None or not resolved.events:
        return component
    firings = [_firings(event, time, facts) for event in resolved.events]
    elsewhere = {
        system.source((c, n)) for c, e in system.events if c != component.name for n in e.values
    }
    starts = {
        name: value.with_unit(variable.unit) if type(value) is Number else value
        for name, variable in resolved.variables.items()
        if (component.name, name) in system.assigned and (component.name, name) not in elsewhere
        if (value := variable.value) and not (resolved.has_equation(name) or facts.varying(value))
    }
    _keep_schedulable(starts, list(zip(resolved.events, firings, strict=True)), time, facts)
    formulas = _formulas(starts, [f for some in firings for f in some or ()], time, facts)
    if formulas:
        log.explained |= {"the reset", *(f"{component.name}.{name}" for name in formulas)}
    items: list[ComponentItem] = []
    for item in component.items:
        if type(item) is Event:
            rest = tuple(a for a in item.assignments if a.variable not in formulas)
            items += [replace(item, assignments=rest)] if rest else []
        elif type(item) is Variable and item.name in formulas:
            items.append(replace(item, value=None))
        else:
            items.append(item)
    lines = {name: resolved.variables[name].line for name in formulas}
    items += (Equation(equation_for(n, right), line=lines[n]) for n, right in formulas.items())
    return replace(component, items=tuple(items))


def _firings(event: Event, time: str, facts: Facts) -> list[_Firing] | None:
    """Each occasion on which an event fires, or None unless that depends on time alone."""
    trigger = facts.inlined(event.trigger)
    spans = periods([trigger], time, facts)
    delay = facts.value(event.delay) if event.delay else 0
    if spans is None or delay is None or (delay and not event.persistent):
        return None
    if event.priority and facts.varying(event.priority):
        return None
    found, was_true = [], not event.at_start
    for period in spans:
        is_true = bool(facts.value(trigger, {time: period.sample}))
        if is_true and not was_true:
            start = period.start
            if event.delay and delay:
                start = Moment(start.number + delay, apply("plus", start.expression, event.delay))
            found.append(_Firing(event, period, period._replace(start=start)))
        was_true = is_true
    return found


def _keep_schedulable(
    starts: dict[str, Expression],
    events: list[tuple[Event, list[_Firing] | None]],
    time: str,
    facts: Facts,
) -> None:
    """Remove from `starts` each variable whose changes depend on anything but time and the rest."""

    def unschedulable() -> Iterator[str]:
        for event, firings in events:
            for name, value in event.values.items():
                read = facts.varying(facts.inlined(value)) - {time}
                if name in starts and (firings is None or not read <= starts.keys()):
                    yield name

    while name := next(unschedulable(), None):
        del starts[name]


def _formulas(
    starts: dict[str, Expression], firings: list[_Firing], time: str, facts: Facts
) -> dict[str, Expression]:
    """Play the firings through in order, and give each variable a case for each of its values."""

    def order(period: Period) -> tuple[float, bool]:
        return float(period.start.number), period.is_open

    def rank(firing: _Firing) -> tuple[tuple[float, bool], float]:
        priority = firing.event.priority and facts.value(firing.event.priority)
        return order(firing.acted), -float(priority or 0)

    history: dict[str, list[tuple[Period, Expression]]] = {name: [] for name in starts}
    for event, triggered, acted in sorted(firings, key=rank):
        known: dict[str, Expression] = {}
        for name, changes in history.items():
            earlier = (
                v
                for p, v in reversed(changes)
                if not event.values_at_trigger or order(p) < order(triggered)
            )
            known[name] = next(earlier, starts[name])
        known[time] = (triggered if event.values_at_trigger else acted).start.expression
        for name in event.values.keys() & starts.keys():
            value = substitute(facts.inlined(event.values[name]), known)
            if next(islice(walk(value), _MOST_NODES, None), None):
                raise limits.exceeded("the size of a rewritten equation", _MOST_NODES, event.line)
            history[name].append((acted, value))
    formulas = {}
    for name, changes in history.items():
        branches: list[Case] = [(value, p.has_begun(time)) for p, value in reversed(changes)]
        formulas[name] = piecewise([*branches, (starts[name], None)]) if changes else starts[name]
    return formulas
