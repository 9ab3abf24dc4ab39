"""Fits events to a format that has none, or only has rules that act whenever their test holds.

Such a rule is a CellML 2.0 reset or a LEMS `OnCondition`. It does what an event does if its own
assignments make its test false. A *flag* is an added variable that is 0 or 1.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Assignment, Component, Event, Expression, Name, Number, Unit, Variable
from mpfoconv.model.expression import apply, rewrite, substitute
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.arming import OFF, ON, armed, is_on
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.resets import with_resets_as_events
from mpfoconv.system.system import System
from mpfoconv.system.triggers import Facts, conjunction, facts_of, is_cleared, negation
from mpfoconv.transforms.flat_names import time_in
from mpfoconv.transforms.schedule import with_timed_events_as_formulas
from mpfoconv.transforms.target import Events, Target

_LONGEST_QUOTE = 60


def with_allowed_events(system: System, target: Target, log: Log) -> System:
    """The system with only such events as the target holds. Report what that changes."""
    if target.events is not Events.RESETS:
        system = with_resets_as_events(system)
    if target.events is Events.NONE:
        return _without_events(with_timed_events_as_formulas(system, log), target.name, log)
    if target.events is Events.TRIGGERS:
        return system
    facts = facts_of(system)
    evaluator = Evaluator(system)
    for name, resolved in system.components.items():
        _report_timing(name, resolved.events, facts(name), evaluator, target, log)
    items = (
        _Rules(system, item, facts(item.name), evaluator, log).component()
        if type(item) is Component and Event in map(type, item.items)
        else item
        for item in system.document.items
    )
    return System(replace(system.document, items=tuple(items)))


def described(component: str, event: Event) -> str:
    """Name an event for a message, as in "the reset of 'v' in 'cell' when v > v_th"."""
    names = [f"'{name}'" for name in event.values]
    *first, last = names[:3] + ["others"] * bool(names[3:]) or ["nothing"]
    listed = f"{', '.join(first)} and {last}" if first else last
    trigger = format_expression(event.trigger)
    trigger = trigger if len(trigger) <= _LONGEST_QUOTE else trigger[:_LONGEST_QUOTE] + "…"
    return f"the reset of {listed} in '{component}' when {trigger}"


def _report_timing(
    component: str, events: list[Event], facts: Facts, start: Evaluator, target: Target, log: Log
) -> None:
    """Warn where rules, which act one after another, do not do what the events do."""

    def warn(event: Event, change: str) -> None:
        message = f"{described(component, event)} {change}"
        log.add("approximated-event", message, event.line, about="the reset")

    def read(*expressions: Expression) -> set[str]:
        return {name for each in expressions for name in facts.varying(facts.inlined(each))}

    def as_value(node: Expression) -> Expression:
        value = facts.value(node)
        return node if value is None else Number.of(value)

    prompt = [event for event in events if event.delay is None]
    starting = [e for e in prompt if e.at_start and start.holds(component, e.trigger)]
    for event in starting if target.events is Events.CONDITIONS else ():
        warn(event, "acts only after the first step, and only if its trigger still holds then")
    together: dict[Expression, list[Event]] = {}
    for event in prompt:
        together.setdefault(rewrite(facts.inlined(event.trigger), as_value), []).append(event)
    in_triggers = read(*(event.trigger for event in events))
    for group in (starting, *together.values()):
        writers = Counter(name for event in group for name in event.values)
        for event in group:
            inputs = read(*event.values.values()) if event.values_at_trigger else set()
            inputs |= in_triggers & event.values.keys()
            if any(writers[name] > (name in event.values) for name in inputs):
                warn(event, "falls together with another, and the two act one after the other")


def _without_events(system: System, format_name: str, log: Log) -> System:
    """Remove each event, and report how the model will behave without it."""
    facts = facts_of(system)

    def kept(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is not Event:
            return [item]
        name = component.name
        sources = [system.source((name, variable)) for variable in item.values]
        states = [
            variable
            for owner, variable in sources
            if variable in system.components[owner].rates
            if is_cleared(item.trigger, item.values, facts(name))
            if variable in facts(name).varying(facts(name).inlined(item.trigger))
        ]
        effect = "those values never jump" if sources[1:] else "that value never jumps"
        if states:
            effect = f"'{states[0]}' runs on past the threshold, and a cell will not spike"
        message = f"{format_name} has no events: {described(name, item)} is left out, so {effect}"
        remedy = "use -t cellml2 or -t lems to keep it"
        if sources:
            log.add("behaviour-left-out", message, item.line, remedy, about="the reset")
        return []

    return system.rewritten(kept) if system.events else system


class _Rules:
    """Rewrites one component's events so that each acts at once, and makes its trigger false."""

    def __init__(
        self, system: System, component: Component, facts: Facts, evaluator: Evaluator, log: Log
    ) -> None:
        self._system = system
        self._component = component
        self._facts = facts
        self._evaluator = evaluator
        self._log = log
        self._names = Names(variable.name for variable in component.variables)
        self._added: list[Variable] = []

    def component(self) -> Component:
        """The component with its events last, in the order in which they act."""
        items = self._component.items
        events = [item for item in items if type(item) is Event and item.assignments]
        rules = [
            rule
            for event in sorted(events, key=self._rank)
            for step in self._without_delay(replace(event, priority=None))
            for rule in self._acting_once(step)
        ]
        others = [item for item in items if type(item) is not Event]
        end = max((i + 1 for i, item in enumerate(others) if type(item) is Variable), default=0)
        items = (*others[:end], *self._added, *others[end:], *rules)
        return replace(self._component, items=items)

    def _warn(self, event: Event, change: str) -> None:
        message = f"{described(self._component.name, event)} {change}"
        self._log.add("approximated-event", message, event.line, about="the reset")

    def _rank(self, event: Event) -> float:
        """Sort higher priorities first. One that varies counts with its value at the start."""
        if event.priority is None:
            return 0
        if self._facts.varying(event.priority):
            self._warn(event, "keeps the priority that it has at the start")
        return -(self._at_start(event.priority) or 0)

    def _at_start(self, expression: Expression) -> float | None:
        time = time_in(self._system, self._component.name)
        try:
            at_zero = substitute(expression, {time: OFF} if time else {})
            return float(self._evaluator.of(self._component.name, at_zero))
        except ConversionError:
            return None

    def _add_variable(self, event: Event, role: str, unit: Unit, start: Number) -> str:
        """Add a variable that serves an event."""
        name = self._names.claim(f"{event.name or next(iter(event.values))}_{role}")
        self._added.append(Variable(name, unit, start, line=event.line))
        return name

    def _without_delay(self, event: Event) -> Iterator[Event]:
        """Split a delayed event into one that notes when it is due, and one that then acts."""
        time = time_in(self._system, self._component.name)
        if event.delay is None or self._facts.value(event.delay) == 0 or time is None:
            if event.delay is not None and time is None:
                self._warn(event, "acts without its delay, as its component has no time")
            yield replace(event, delay=None)
            return
        self._warn(event, "acts only once if it is triggered again during its delay")
        # The variables that are added here are no difference for `--verify` to report.
        self._log.explained.add("the variable")
        units = {variable.name: variable.unit for variable in self._component.variables}
        due = self._add_variable(event, "due", units[time], OFF)
        pending = self._add_variable(event, "pending", DIMENSIONLESS, OFF)
        noted: dict[str, Expression] = {due: apply("plus", Name(time), event.delay), pending: ON}
        values = event.values
        for name in filter(units.get, event.values if event.values_at_trigger else ()):
            if self._facts.varying(values[name]):
                stored = self._add_variable(event, f"next_{name}", units[name], OFF)
                noted[stored], values[name] = values[name], Name(stored)
        yield _rule(event, event.trigger, noted, at_start=event.at_start)
        if not event.persistent:
            yield _rule(event, conjunction(is_on(pending), negation(event.trigger)), {pending: OFF})
        is_due = conjunction(is_on(pending), apply("geq", Name(time), Name(due)))
        yield _rule(event, is_due, values | {pending: OFF})

    def _acting_once(self, event: Event) -> Iterator[Event]:
        """Unless the event makes its trigger false, give it a flag that is off until that is so."""
        starts_true = self._at_start(event.trigger) != 0
        must_wait = starts_true and not event.at_start
        if not must_wait and is_cleared(event.trigger, event.values, self._facts):
            yield replace(event, at_start=True)
            return
        yield from armed(
            event, self._add_variable(event, "armed", DIMENSIONLESS, OFF if must_wait else ON)
        )


def _rule(
    event: Event, trigger: Expression, values: dict[str, Expression], *, at_start: bool = True
) -> Event:
    """An event that does part of the work of `event`."""
    assignments = tuple(Assignment(name, value, line=event.line) for name, value in values.items())
    return Event(trigger, assignments, event.name, at_start=at_start, line=event.line)
