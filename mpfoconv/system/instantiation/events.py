"""Turns each `OnCondition` of a LEMS model into an event, with all that it sets off.

A spike reaches its receivers at once, so their assignments belong to the sender's event. A spike
with a delay is a second event with the same trigger. While an event is put together, its variables
have *full names*, such as "cell.v", because they belong to several components.
"""

from dataclasses import dataclass, field
from itertools import islice

from mpfoconv import limits
from mpfoconv.diagnostics import Log
from mpfoconv.model import Assignment, Event, Expression, Name, Number
from mpfoconv.model.expression import apply, names_in, piecewise, substitute, walk
from mpfoconv.syntax.lems_text import TIME
from mpfoconv.system.behaviour import Rule
from mpfoconv.system.instantiation.dynamics import Equations
from mpfoconv.system.instantiation.tree import TreeNode, Wire
from mpfoconv.system.instantiation.variables import Variables
from mpfoconv.system.scope import cycle_error
from mpfoconv.system.triggers import conjunction

_MOST_NODES = limits.EXPANDED_NODES // 100


@dataclass(slots=True)
class _Effect:
    """The new `values` of variables, by full name, after `delay` if there is one."""

    delay: Expression | None = None
    values: dict[str, Expression] = field(default_factory=dict)


class EventBuilder:
    """Adds the events of one model's nodes to their components."""

    def __init__(self, variables: Variables, equations: Equations, log: Log) -> None:
        self._variables = variables
        self._equations = equations
        self._log = log
        # The delayed effects of the event in hand, and the wires that lead to its current step.
        self._delayed: list[_Effect] = []
        self._path: list[Wire] = []
        self._budget = limits.EXPANDED_NODES

    def add_events(self, node: TreeNode) -> None:
        """Add an event for each `OnCondition`.

        The delayed ones come first, since the immediate one may make their trigger false.
        """
        dynamics = node.declarations.dynamics
        for regime, behaviour in ((None, dynamics.behaviour), *dynamics.regimes.items()):
            for rule in behaviour.conditions:
                if rule.test is None or rule.test.condition is None:
                    continue
                trigger = self._equations.prepared(node, rule.test.condition, rule.test)
                if regime is not None:
                    trigger = conjunction(self._equations.in_regime(node, regime), trigger)
                self._delayed, effect = [], _Effect()
                self._run(node, rule, effect, None)
                for each in (*self._delayed, effect):
                    self._add_event(node, trigger, each, rule.line)

    def _add_event(self, node: TreeNode, trigger: Expression, effect: _Effect, line: int) -> None:
        builder = self._variables.of[node]

        def local_name(full: str) -> str:
            component, _, name = full.partition(".")
            return self._variables.imported(builder, (component, name), f"{component}_{name}")

        def local(expression: Expression) -> Expression:
            return substitute(expression, {n: Name(local_name(n)) for n in names_in(expression)})

        assignments = [
            Assignment(local_name(n), local(v), line=line) for n, v in effect.values.items()
        ]
        if assignments:
            delay = local(effect.delay) if effect.delay else None
            event = Event(trigger, tuple(assignments), delay=delay, line=line)
            event.values_at_trigger = delay is None
            builder.events.append(event)
            if delay:
                self._variables.declare_names(node, Name(TIME), line)

    def _full(self, node: TreeNode, expression: Expression, effect: _Effect) -> Expression:
        """An expression of a node in full names, as it stands after the assignments so far."""
        component = self._variables.of[node].name
        names = {name: f"{component}.{name}" for name in names_in(expression)}
        return substitute(expression, {n: effect.values.get(f, Name(f)) for n, f in names.items()})

    def _set(
        self,
        node: TreeNode,
        name: str,
        value: Expression,
        effect: _Effect,
        guard: Expression | None,
    ) -> None:
        """Assign a value to a node's variable, but only where `guard` holds if there is one."""
        if guard is not None:
            value = piecewise([(value, guard), (self._full(node, Name(name), effect), None)])
        self._budget -= sum(1 for _ in islice(walk(value), _MOST_NODES + 1))
        if self._budget < 0 or next(islice(walk(value), _MOST_NODES, None), None):
            raise limits.exceeded("the size of what one event sets off", _MOST_NODES, node.line)
        effect.values[f"{self._variables.of[node].name}.{name}"] = value

    def _run(self, node: TreeNode, rule: Rule, effect: _Effect, guard: Expression | None) -> None:
        """Add to `effect` what a rule does in a node."""
        equations, regimes = self._equations, node.declarations.dynamics.regimes
        for member in rule.assignments:
            name, value = str(member.name), member.value
            if name not in self._variables.of[node].variables or value is None:
                message = f"an event sets '{name}', which is not declared in its type"
                self._log.add("undefined-name", message, member.line)
                continue
            value = equations.prepared(node, value, member)
            value = equations.in_unit_of(node, name, value) if type(value) is Number else value
            self._set(node, name, self._full(node, value, effect), effect, guard)
        for port in rule.to_ports:
            for wire in node.wires:
                if wire.from_port == port:
                    self._send(wire, effect, guard)
        if rule.transition in regimes:
            number = Number(str(list(regimes).index(rule.transition)))
            self._set(node, equations.regime_names[node], number, effect, guard)
            for entry in regimes[rule.transition].entries:
                self._run(node, entry._replace(transition=""), effect, guard)
        elif rule.transition:
            message = f"the regime '{rule.transition}' is not defined in '{node.type_name}'"
            self._log.add("undefined-name", message, rule.line)

    def _send(self, wire: Wire, effect: _Effect, guard: Expression | None) -> None:
        """Add what an event on a wire does at its target.

        The target's own handlers take it, and so do those of the regime that is current.
        """
        if any(earlier is wire for earlier in self._path):
            labels = [earlier.target.label for earlier in (*self._path, wire)]
            raise cycle_error(labels, wire.connection.line)
        self._budget -= 1
        if self._budget < 0 or len(self._path) > limits.NESTING:
            raise limits.exceeded(
                "the size of what one event sets off", _MOST_NODES, wire.connection.line
            )
        if delay := self._delay(wire):
            effect = _Effect(apply("plus", effect.delay, delay) if effect.delay else delay)
            self._delayed.append(effect)
        target, dynamics = wire.target, wire.target.declarations.dynamics
        guarded = [(dynamics.behaviour, guard)]
        for name, regime in dynamics.regimes.items():
            is_current = self._full(target, self._equations.in_regime(target, name), effect)
            guarded.append((regime, conjunction(guard, is_current) if guard else is_current))
        self._path.append(wire)
        for behaviour, condition in guarded:
            for rule in behaviour.handlers:
                if rule.port == wire.to_port:
                    self._run(target, rule, effect, condition)
        self._path.pop()

    def _delay(self, wire: Wire) -> Expression | None:
        """The full name of a wire's delay, or None if it has none or that is zero."""
        builder = self._variables.of[wire.connection]
        if wire.delay not in builder.variables:
            return None
        holder, name = self._variables.sources.get(
            (builder.name, wire.delay), (builder.name, wire.delay)
        )
        number = self._variables.builders[holder].variables[name].value
        return (
            None
            if type(number) is Number and not number.value
            else Name(f"{builder.name}.{wire.delay}")
        )
