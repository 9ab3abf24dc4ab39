"""Reads a CellML 2.0 `reset`, which a document holds as XML text, as an event."""

from mpfoconv.diagnostics import Log
from mpfoconv.model import Assignment, Event, Expression, Foreign, Name, Number, Unit
from mpfoconv.model.expression import apply
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH, MathReader


def event_of(reset: Foreign) -> Event:
    """The reset as it is written, with an equality for its trigger. See `resets` for more."""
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
        (Assignment(variable, read_math("reset_value"), line=reset.line),),
        priority=order.negated(),
        line=reset.line,
    )


def _read_unit(name: str | None, line: int) -> Unit | None:
    return None if name is None or name == "dimensionless" else Unit.named(name)
