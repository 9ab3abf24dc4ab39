"""An event changes variables at once, at the moment when a condition becomes true."""

from collections.abc import Callable
from dataclasses import replace

from mpfoconv.model.expression import Expression
from mpfoconv.model.meta import Node
from mpfoconv.model.record import record


@record
class Assignment(Node):
    """This gives `variable` a new value, as a number in the variable's own unit."""

    variable: str
    value: Expression


@record
class Event(Node):
    """Each time that `trigger` turns true, and `delay` later, the assignments all act at once.

    Of events that fall together, the one with the highest `priority` acts first, and else the
    earlier one. `delay` is in the unit of the model's time.

    `at_start` says whether a trigger that is true from the start counts as turning true.
    An event that is not `persistent` is cancelled if its trigger turns false during the delay.
    With `values_at_trigger`, the new values are computed before the delay and not after it.
    """

    trigger: Expression
    assignments: tuple[Assignment, ...]
    name: str = ""
    delay: Expression | None = None
    priority: Expression | None = None
    at_start: bool = True
    persistent: bool = True
    values_at_trigger: bool = True

    @property
    def values(self) -> dict[str, Expression]:
        """Return the new value of each variable that the event assigns."""
        return {assignment.variable: assignment.value for assignment in self.assignments}

    def expressions(self) -> list[Expression]:
        """Return every expression that the event evaluates."""
        optional = filter(None, (self.delay, self.priority))
        return [self.trigger, *(assignment.value for assignment in self.assignments), *optional]

    def with_expressions(self, change: Callable[[Expression], Expression]) -> "Event":
        """Return the event with `change` applied to each of its expressions."""
        return replace(
            self,
            trigger=change(self.trigger),
            assignments=tuple(replace(a, value=change(a.value)) for a in self.assignments),
            delay=self.delay and change(self.delay),
            priority=self.priority and change(self.priority),
        )
