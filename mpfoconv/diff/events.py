"""Compares the events of two models by what they assign, when, and in which order.

A *reset* is one assignment that an event makes, such as V = -65 when V > 30.
"""

from typing import NamedTuple

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.formulas import Formulas, to_si
from mpfoconv.diff.report import Both, Report, each, either, paired
from mpfoconv.model import Expression
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.events import Event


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

    def forms(self) -> Both[Form]:
        """The trigger, and the new value in SI."""
        model, component, event, name, value = self
        in_si = to_si(model.expression_form(component, value), model.unit((component, name)))
        return model.expression_form(component, event.trigger), in_si

    def text(self) -> str:
        model, component, event, name, value = self
        trigger, result = (
            format_expression(model.shown(component, expression), model.scope(component))
            for expression in (event.trigger, value)
        )
        return f"{name} = {result} when {trigger}"


def _resets(model: ComparedModel) -> list[_Reset]:
    """All resets, in the order in which they act when their events fire together."""
    resets = [
        _Reset(model, component, event, name, value)
        for component, resolved in model.system.components.items()
        for event in resolved.events
        for name, value in event.assignments
    ]

    def rank(reset: _Reset) -> float:
        """Sort higher priorities first. A priority that is missing or not constant counts as 0."""
        priority = reset.event.priority
        return -float((priority and constant_value(priority, {})) or 0)

    return sorted(resets, key=rank)


def compare_events(report: Report, models: Both[ComparedModel], formulas: Formulas) -> None:
    """Report each reset that has no partner, or whose trigger or new value differs.

    The resets of one variable pair up in their order, so only that order counts.
    """
    for a, b in paired(*each(_resets, models), _Reset.target):
        if a and b and all(map(formulas.equal, a.forms(), b.forms())):
            continue
        reset, texts = either(a, b), (a and a.text(), b and b.text())
        report.add(f"{reset.component}.{reset.name}", "reset", texts, (a, b))
