"""Compares the events of two models by what they assign, when, and in which order.

A *reset* is one assignment that an event makes, such as V = -65 when V > 30.
"""

from typing import NamedTuple

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.formulas import Formulas, to_si
from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.model import Apply, Event, Expression, Number
from mpfoconv.model.expression import arguments_of
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.arming import without_arming
from mpfoconv.system.evaluation import Evaluator, constant_value
from mpfoconv.system.resets import with_resets_as_events
from mpfoconv.transforms.flat_names import time_in

_STRICT = {"geq": "gt", "leq": "lt"}


class _Reset(NamedTuple):
    """One assignment of an event in `component`."""

    model: ComparedModel
    component: str
    event: Event
    name: str
    value: Expression

    @property
    def line(self) -> int:
        return self.event.line

    def target(self) -> tuple[str, str]:
        """Return what both models call the variable that is assigned."""
        return self.model.label((self.component, self.name))

    def forms(self) -> list[Form]:
        """The trigger, the new value and the delay, the last two in SI.

        A trigger turns true at the same moment whether or not it includes its threshold.
        """
        model, component, event, name, value = self
        trigger = event.trigger
        if type(trigger) is Apply and trigger.operator in _STRICT:
            trigger = Apply(_STRICT[trigger.operator], trigger.arguments)
        time = time_in(model.system, component) or ""
        in_si = (
            to_si(model.expression_form(component, expression), model.unit((component, variable)))
            for variable, expression in ((name, value), (time, event.delay or Number("0")))
        )
        return [model.expression_form(component, trigger), *in_si]

    def options(self) -> str:
        """The words for those of the event's flags that make a difference and are not as usual."""
        event, is_delayed = self.event, self.event.delay is not None
        may_hold = Evaluator(self.model.system).holds(self.component, event.trigger) is not False
        words = {
            ", but not at the start": may_hold and not event.at_start,
            ", unless that ends meanwhile": is_delayed and not event.persistent,
            ", computed after the delay": is_delayed and not event.values_at_trigger,
        }
        return "".join(text for text, applies in words.items() if applies)

    def text(self) -> str:
        model, component, event, name, value = self
        trigger, result, delay = (
            format_expression(model.shown(component, expression), model.scope(component))
            for expression in (event.trigger, value, event.delay or Number("0"))
        )
        after = f", after {delay}" if event.delay else ""
        return f"{name} = {result} when {trigger}{after}{self.options()}"


def _is_never_true(trigger: Expression) -> bool:
    """Whether the trigger is false by its numbers alone, as `x > 1 and 5 < 2` is."""
    parts = arguments_of(trigger, "and")
    return any(map(_is_never_true, parts)) if parts else constant_value(trigger, {}) == 0


def _resets(model: ComparedModel) -> list[_Reset]:
    """All resets, in the order in which they act when their events fire together."""
    resets = [
        _Reset(model, component, event, name, value)
        for component, resolved in model.system.components.items()
        for event in resolved.events
        if not _is_never_true(event.trigger)
        for name, value in event.values.items()
        if model.system.source((component, name)) not in model.helpers
    ]

    def rank(reset: _Reset) -> float:
        """Sort higher priorities first. A priority that is missing or not constant counts as 0."""
        priority = reset.event.priority
        return -float((priority and constant_value(priority, {})) or 0)

    return sorted(resets, key=rank)


def with_comparable_events(models: Both[ComparedModel], formulas: Formulas) -> Both[ComparedModel]:
    """The models with their events in one form, free of what a format needed to express them.

    Where both have only CellML's resets, those are compared as they are written.
    """
    components = (c for model in models for c in model.system.document.components)
    if not any(Event in map(type, component.items) for component in components):
        return models

    def comparable(model: ComparedModel) -> ComparedModel:
        system = without_arming(with_resets_as_events(model.system))
        result = ComparedModel(system, formulas, flat=model.flat)
        result.limits = model.limits
        flags = (ref for ref in model.owners if not system.has(ref))
        starts = (found for ref in flags for found in model.definitions(ref).values())
        result.left_over = [*model.read_by_events, *(ref for s in starts for ref in s.sources())]
        return result

    return each(comparable, models)


def compare_events(report: Report, models: Both[ComparedModel], formulas: Formulas) -> None:
    """Report each reset that has no partner, or whose trigger or new value differs.

    The resets of one variable pair up in their order, so only that order counts.
    """
    for a, b in paired(*each(_resets, models), _Reset.target):
        if (
            a
            and b
            and a.options() == b.options()
            and all(map(formulas.equal, a.forms(), b.forms()))
        ):
            continue
        reset, texts = either(a, b), (a and a.text(), b and b.text())
        report.add(f"{reset.component}.{reset.name}", "reset", texts, (a, b))
