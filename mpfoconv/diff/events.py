"""The events of two models, compared by what they assign, when, and in which order."""

from typing import NamedTuple

from mpfoconv.diff.algebra import Form
from mpfoconv.diff.compared_model import ComparedModel
from mpfoconv.diff.formulas import Formulas, to_si
from mpfoconv.diff.report import Both, Report, each, paired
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
        return self.model.label((self.component, self.name))

    def forms(self) -> Both[Form]:
        """The trigger, and the new value in SI."""
        model, component = self.model, self.component
        value = to_si(model.expression(component, self.value), model.unit((component, self.name)))
        return model.expression(component, self.event.trigger), value

    def text(self) -> str:
        trigger, value = (
            format_expression(
                self.model.shown(self.component, part), self.model.scope(self.component)
            )
            for part in (self.event.trigger, self.value)
        )
        return f"{self.name} = {value} when {trigger}"


def _resets(model: ComparedModel) -> list[_Reset]:
    """In the order in which they act if they fall together."""
    resets = [
        _Reset(model, component, event, name, value)
        for component, part in model.system.components.items()
        for event in part.events
        for name, value in event.assignments
    ]

    def rank(reset: _Reset) -> float:
        priority = reset.event.priority
        return -float((priority and constant_value(priority, {})) or 0)

    return sorted(resets, key=rank)


def compare_events(report: Report, models: Both[ComparedModel], formulas: Formulas) -> None:
    """The resets of one variable pair up in their order, so only that order counts."""
    for a, b in paired(*each(_resets, models), _Reset.target):
        if a and b and all(map(formulas.equal, a.forms(), b.forms())):
            continue
        place = next(f"{reset.component}.{reset.name}" for reset in (a, b) if reset)
        report.add(place, "reset", (reset and reset.text() for reset in (a, b)), (a, b))
