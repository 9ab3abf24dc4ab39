"""A model's equations and values arranged as simulators expect them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Component, Document, Equation, Expression, Number, Variable
from mpfoconv.model.expression import arguments_of, rewrite
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.evaluation import FloatEvaluator
from mpfoconv.system.system import ResolvedComponent, System, VariableRef
from mpfoconv.transforms.operators import through_identities


def solved_component(part: ResolvedComponent) -> Component:
    """The component with each explicit equation's unknown on the left."""
    if all(match.solved is match.written for match in part.matches):
        return part.component
    solved: dict[int, list[Equation]] = {}
    for match in part.matches:
        solved.setdefault(id(match.written), []).append(match.solved)
    items = (new for item in part.component.items for new in solved.get(id(item), [item]))
    return replace(part.component, items=tuple(items))


def ignored_values(system: System, log: Log, format_name: str) -> Iterator[VariableRef]:
    """The variables whose values a simulator of this format has no use for, each reported.

    Those are the start of time, and a value beside a formula.
    """
    for component, part in system.components.items():
        for name, variable in part.variables.items():
            place, value = (component, name), variable.value
            if value is None or not (name in part.formulas or place in system.times):
                continue
            about = ".".join(place)
            if name in part.formulas:
                message = f"'{name}' has both a value and an equation, and the equation is used"
                log.add("defined-twice", message, variable.line, about=about)
            elif not (type(value) is Number and value.value == 0):
                message = f"{format_name} cannot say at what value the time '{name}' starts"
                remedy = "add that start to the time in the equations, or set it in the simulator"
                log.add("inexpressible", message, variable.line, remedy, about=about)
            yield place


def report_inconvertible(system: System, log: Log) -> None:
    """A connection between different dimensions passes its number on as it is."""
    for place, source in system.sources.items():
        receiver = system.variable(place)
        same_scope = system.components[place[0]].scope is system.components[source[0]].scope
        if same_scope and receiver.unit is system.variable(source).unit:
            continue
        if system.effective(place) != system.declared(place):
            message = (
                f"'{place[1]}' of '{place[0]}' has another dimension than '{source[1]}' of "
                f"'{source[0]}', so it gets that variable's number without any conversion"
            )
            log.add("inconvertible-connection", message, receiver.line, about=".".join(place))


def for_simulators(document: Document, log: Log, format_name: str = "") -> Document:
    """The same model, in the form that CellML's simulators compute rightly.

    With a `format_name`, the values that this format forbids are reported and left out.
    """
    system = System(document)
    ignored = set(ignored_values(system, log, format_name)) if format_name else set()
    evaluator = FloatEvaluator(system)

    def fitted(component: str, item: ComponentItem) -> ComponentItem:
        if type(item) is Variable and (component, item.name) in ignored:
            return replace(item, value=None)
        if type(item) is not Equation:
            return item
        new = rewrite(item.expression, lambda node: _real_root(node, component, evaluator))
        return item if new is item.expression else replace(item, expression=new, origin=None)

    items = list(document.items)
    for position, item in enumerate(items):
        if type(item) is Component and system.components[item.name].component is item:
            solved = solved_component(system.components[item.name]).items
            items[position] = replace(item, items=tuple(fitted(item.name, i) for i in solved))
    return replace(document, items=tuple(items))


def _real_root(node: Expression, component: str, evaluator: FloatEvaluator) -> Expression:
    """Simulators compute a root as a power, which has no value for a negative number."""
    if len(arguments := arguments_of(node, "root")) == 2:
        with suppress(ConversionError):
            radicand, degree = (evaluator.of(component, argument) for argument in arguments)
            if radicand < 0 and degree % 2 == 1:
                return through_identities(node, ("root",))
    return node


def report_unrunnable(system: System, log: Log, tool: str) -> None:
    """Say why `tool` will not simulate a model that has rates, where the cause is the model's."""
    implicit = {m.determines for part in system.components.values() for m in part.matches}
    for component, part in system.components.items() if system.times else ():
        for name, variable in part.variables.items():
            place = component, name
            if place in system.sources or place in system.times or variable.value is not None:
                continue
            if name in part.rates:
                message = f"the state '{name}' has no start, so {tool} will refuse the model"
                log.add("not-runnable", message, variable.line)
            elif name not in part.formulas and place not in implicit:
                message = f"nothing defines '{name}', so {tool} will refuse the model"
                log.add("not-runnable", message, variable.line)
    for component, part in system.components.items():
        for match in part.matches:
            sides = arguments_of(match.solved.expression, "eq")
            if not match.defines and any(len(arguments_of(side, "diff")) > 2 for side in sides):
                what = "a derivative of higher order"
            elif not match.defines and not match.determines:
                what = "an equation too many"
            else:
                continue
            message = f"'{component}' has {what}, so {tool} will refuse the model"
            log.add("not-runnable", message, match.solved.line)
    if len(system.times) > 1:
        first, second = (".".join(place) for place in system.times[:2])
        message = f"there are rates over both {first} and {second}, so {tool} will refuse the model"
        log.add("not-runnable", message, system.variable(system.times[1]).line)
