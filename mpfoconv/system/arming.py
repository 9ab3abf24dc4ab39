"""Makes an event act only once in a format whose rules act whenever their test holds, and back.

The event gets a *flag*, a variable that is 1 while it is *armed*. Acting turns the flag off, and a
second rule turns it on again once the trigger is false.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Assignment, Component, Event, Expression, Name, Number, Variable
from mpfoconv.model.expression import apply, arguments_of, names_in
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.system import System
from mpfoconv.system.triggers import Facts, are_opposite, conjunction, facts_of, negation

ON, OFF = Number("1"), Number("0")


def is_on(flag: str) -> Expression:
    return apply("gt", Name(flag), Number("0.5"))


def is_off(flag: str) -> Expression:
    return apply("lt", Name(flag), Number("0.5"))


def armed(event: Event, flag: str) -> tuple[Event, Event]:
    """The rule that acts while `flag` is on, and the one that turns it on again."""
    assignments = *event.assignments, Assignment(flag, OFF)
    acting = Event(conjunction(event.trigger, is_on(flag)), assignments, event.name)
    arming = Event(conjunction(negation(event.trigger), is_off(flag)), (Assignment(flag, ON),))
    acting.line = arming.line = event.line
    return acting, arming


def without_arming(system: System) -> System:
    """The system with one event, and no flag, for each pair of rules that `armed` would make."""
    facts = facts_of(system)
    items = (
        _without_flags(system, item, facts(item.name)) if type(item) is Component else item
        for item in system.document.items
    )
    return System(replace(system.document, items=tuple(items)))


def _without_flags(system: System, component: Component, facts: Facts) -> Component:
    items: list[ComponentItem] = list(component.items)
    events = [item for item in items if type(item) is Event]
    expressions = [equation.expression for equation in component.equations]
    expressions += (expression for event in events for expression in event.expressions())
    reads = Counter(name for expression in expressions for name in names_in(expression))
    for acting, arming in pairwise(events):
        flag = next(iter(arming.values), "")
        trigger, opposite = (
            _without(acting.trigger, is_on(flag)),
            _without(arming.trigger, is_off(flag)),
        )
        is_flag = (
            acting.values.get(flag) == OFF and arming.values == {flag: ON} and reads[flag] == 2
        )
        if not (is_flag and trigger and opposite and are_opposite(trigger, opposite, facts)):
            continue
        starts_armed = True
        with suppress(ConversionError):
            starts_armed = bool(Evaluator(system).value((component.name, flag)))
        rest = tuple(a for a in acting.assignments if a.variable != flag)
        event = replace(acting, trigger=trigger, assignments=rest, at_start=starts_armed)
        items = [event if item is acting else item for item in items if item is not arming]
        items = [item for item in items if not (type(item) is Variable and item.name == flag)]
    return replace(component, items=tuple(items))


def _without(test: Expression, last: Expression) -> Expression | None:
    """What is left of `a and b and last` without its last part. None if it does not end in that."""
    parts = arguments_of(test, "and")
    return conjunction(*parts[:-1]) if len(parts) > 1 and parts[-1] == last else None
