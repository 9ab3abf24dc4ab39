"""Fits the values that variables start with to what a format allows.

A start is a variable's initial value, and a formula is an equation with the variable alone on its
left. A `VariableRef` is (component, variable). A variable's source is the connected one that gives
it its value.
"""

from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Component, Name, Number, Variable
from mpfoconv.model.expression import arguments_of, names_in, walk
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.number import Origin
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.steps import Steps
from mpfoconv.system.system import System
from mpfoconv.transforms.target import Starts


def with_allowed_starts(system: System, allowed: Starts, log: Log) -> System:
    """The system with each start that is not allowed replaced by its number.

    A start that feeds a step, such as `floor` or `<`, is rounded as a simulator would round it. One
    that cannot be evaluated is reported and removed.
    """
    to_evaluate = system.with_computed_starts()
    if allowed is Starts.EXPRESSIONS or not to_evaluate:
        return system
    if allowed is Starts.CONSTANTS:
        naming_constants = {ref for ref in to_evaluate if _names_a_constant(system, ref)}
        to_evaluate -= naming_constants - _in_exponents(system)
    evaluator, feeding = Evaluator(system), Steps(system).feeding

    def numeric(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is not Variable or (ref := (component.name, item.name)) not in to_evaluate:
            return [item]
        try:
            start = evaluator.start(ref)
            return [replace(item, value=_as_simulated(start) if ref in feeding else start)]
        except ConversionError as error:
            message = f"the start of '{item.name}' has no number: {error.diagnostic.message}"
            log.add("inexpressible", message, item.line, about=".".join(ref))
            return [replace(item, value=None)]

    return system.rewritten(numeric)


def _as_simulated(start: Number) -> Number:
    """Round a converted start as a simulator would, so that `floor` or `<` sees the same double.

    A converted number has an `Origin`, which records it as `number * factor + shift`. That is
    computed again here in floating point.
    """
    if type(origin := start.origin) is not Origin:
        return start
    double = Number.of(float(origin.number) * float(origin.factor) + float(origin.shift))
    return start if float(double) == float(start) else replace(start, text=double.text)


def _names_a_constant(system: System, ref: VariableRef) -> bool:
    """Whether the variable's start is the name of a constant in the same unit.

    Simulators copy the constant's number without converting it, so the units have to agree.
    """
    start = system.variable(ref).value
    if type(start) is not Name or not system.has(named := (ref[0], start.name)):
        return False
    units = {system.declared_unit(each) for each in (ref, named, system.source(named))}
    return system.source(named) in system.constants and len(units) == 1


def _in_exponents(system: System) -> set[VariableRef]:
    """The variables that stand in exponents. libCellML crashes if the start of one is a name."""
    return {
        system.source((match.component, name))
        for match in system.matches()
        for node in walk(match.solved.expression)
        for exponent in (arguments_of(node, "power") or arguments_of(node, "root"))[1:]
        for name in names_in(exponent)
    }


def without_unused_values(system: System, format_name: str, log: Log) -> System:
    """Remove the start of time, and the value of each variable that also has a formula.

    Each removal is reported, except that of a time that starts at 0, which simulators assume.
    """

    def kept(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is not Variable or item.value is None:
            return [item]
        ref = component.name, item.name
        if system.formula(ref):
            message = f"'{item.name}' has both a value and an equation, and the equation is used"
            log.add("defined-twice", message, item.line, about=".".join(ref))
        elif ref not in system.times:
            return [item]
        elif not (type(item.value) is Number and item.value.value == 0):
            message = f"{format_name} cannot say at what value the time '{item.name}' starts"
            remedy = "add that start to the time in the equations, or set it in the simulator"
            log.add("inexpressible", message, item.line, remedy, about=".".join(ref))
        return [replace(item, value=None)]

    return system.rewritten(kept)
