"""Writes events as CellML 2.0 resets, which a document holds as XML text.

A reset sets one variable when another equals a value. An *indicator* is a variable that is 1 where
a condition holds and 0 elsewhere, which lets a reset test any condition.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.cellml.namespaces import V2_0
from mpfoconv.model import (
    Apply,
    Component,
    Equation,
    Event,
    Expression,
    Foreign,
    Name,
    Number,
    Variable,
)
from mpfoconv.model.expression import apply, arguments_of, names_in
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem, equation_for
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml_out import MathWriter
from mpfoconv.syntax.xmlout import STEP, XmlOut
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.resets import indicator
from mpfoconv.system.system import System
from mpfoconv.system.triggers import SIDES


def with_equality_triggers(system: System) -> System:
    """The system in which each event's trigger is `variable == value`.

    Each event must make its own trigger false, as `transforms.events` arranges.
    """
    names = {name: Names(resolved.variables) for name, resolved in system.components.items()}
    evaluator = Evaluator(system)
    setters = Counter(
        system.source((c, name)) for c, event in system.events for name in event.values
    )

    def tested(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is not Event:
            return [item]
        if _is_crossing(system, component.name, item, evaluator, setters):
            assert type(item.trigger) is Apply
            return [replace(item, trigger=apply("eq", *item.trigger.arguments))]
        name = names[component.name].claim(f"{item.name or next(iter(item.values))}_trigger")
        return [
            Variable(name, DIMENSIONLESS, line=item.line),
            Equation(equation_for(name, indicator(item.trigger)), line=item.line),
            replace(item, trigger=apply("eq", Name(name), Number("1"))),
        ]

    return system.rewritten(tested)


def _is_crossing(
    system: System,
    component: str,
    event: Event,
    evaluator: Evaluator,
    setters: Counter[VariableRef],
) -> bool:
    """Whether the trigger can only turn true by a state passing smoothly through a threshold.

    So it has to start false, and no other event may make what it compares jump. A formula might
    jump, so it may not be compared. `setters` counts the events that set each variable.
    """
    match event.trigger:
        case Apply(operator, (Name(name), _)) if operator in SIDES:
            state = system.source((component, name))
        case _:
            return False
    compared = {system.source((component, name)) for name in names_in(event.trigger)}
    own = {system.source((component, name)) for name in event.values}
    may_jump = any(setters[ref] > (ref in own) for ref in compared)
    if may_jump or any(not system.has(ref) or system.formula(ref) for ref in compared):
        return False
    try:
        gap = evaluator.of(component, apply("minus", *event.trigger.arguments))
    except ConversionError:
        return False
    return state[1] in system.components[state[0]].rates and gap * SIDES[operator] < 0


def resets_for(event: Event, orders: Iterator[int]) -> list[Foreign]:
    """A reset for each assignment, as the reader would keep it. `orders` numbers them."""
    tested, threshold = arguments_of(event.trigger, "eq")
    assert type(tested) is Name
    resets = []
    for name, value in event.values.items():
        out = XmlOut()
        pairs = [("variable", name), ("test_variable", tested.name), ("order", str(next(orders)))]
        out.lines.append(f'<reset xmlns="{V2_0}"{out.attributes(pairs)}>')
        _write_value(out, "test_value", threshold)
        _write_value(out, "reset_value", value)
        out.lines.append(f"{STEP * 2}</reset>")
        text = xml.verbatim(xml.parse("\n".join(out.lines).encode()))
        resets.append(Foreign(text, "cellml", line=event.line))
    return resets


def _write_value(out: XmlOut, tag: str, value: Expression) -> None:
    # libCellML reads each `math` of a reset without the declarations around it.
    math = f'<math xmlns="{xml.MATHML}" xmlns:cellml="{V2_0}">'
    out.lines += [f"{STEP * 3}<{tag}>", STEP * 4 + math]
    MathWriter(out, lambda unit: str(unit.name)).write(value, STEP * 5)
    out.lines += [f"{STEP * 4}</math>", f"{STEP * 3}</{tag}>"]
