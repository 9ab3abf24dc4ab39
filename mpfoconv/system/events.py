"""An event is a set of assignments that happen at the moment when a condition becomes true."""

from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.model import Expression, Foreign, Name, Number, Unit
from mpfoconv.model.expression import apply
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH, MathReader


class Event(NamedTuple):
    """When `trigger` becomes true, and `delay` later, each named variable takes its new value.

    Of events that fall together, the one with the highest `priority` acts first.
    """

    trigger: Expression
    assignments: tuple[tuple[str, Expression], ...]
    delay: Expression | None = None
    priority: Expression | None = None
    line: int = 0


def event_of(reset: Foreign) -> Event:
    """The meaning of a CellML 2.0 `reset`, which a document holds as XML text."""
    element = xml.parse(reset.text.encode())
    namespace = xml.split(element.tag)[0]
    reader = MathReader(f"{{{namespace}}}units", _read_unit, Log())

    def read_math(tag: str) -> Expression:
        """Read the MathML inside the child `tag`. If there is none, the value is NaN."""
        found = element.find(f"{{{namespace}}}{tag}/{MATH}/*")
        return Number("NaN") if found is None else reader.read(found)

    variable, tested = (element.get(key, "").strip() for key in ("variable", "test_variable"))
    # In CellML it is the lowest order that comes first.
    order = Number.parse(element.get("order", "0"), reset.line)
    return Event(
        apply("eq", Name(tested), read_math("test_value")),
        ((variable, read_math("reset_value")),),
        priority=order.negated(),
        line=reset.line,
    )


def _read_unit(name: str | None, line: int) -> Unit | None:
    return None if name is None or name == "dimensionless" else Unit.named(name)
