"""Checks the physics of components: their equations, connections and units.

A unit's *meaning* is its `Expansion`: its scale, offset and dimensions in SI. A `VariableRef` is
(component name, variable name).
"""

from contextlib import suppress
from fractions import Fraction

from mpfoconv.checks.completeness import check_completeness
from mpfoconv.checks.equations import EquationCheck, logging_errors
from mpfoconv.checks.values import check_tolerance
from mpfoconv.checks.wording import UnitWording
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Event,
    Expansion,
    Name,
    Number,
    UnitDefinition,
)
from mpfoconv.model.expression import apply
from mpfoconv.model.network import equation_for
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.references import Resolver
from mpfoconv.system.system import ResolvedComponent, System
from mpfoconv.transforms.flat_names import time_in

_SECONDS_PER_MINUTE = 60


def check_components(document: Document, log: Log) -> None:
    """Check each component, the model's completeness, the connections and the units' multipliers.

    Included components are not checked, but their units count for the connections to them.
    """
    system = System(document)
    meanings: dict[VariableRef, Expansion] = {}
    own_ids = {id(item) for item in document.items}
    for name, resolved in system.components.items():
        wording = UnitWording(resolved.scope)
        units = _known_units(resolved, wording, log)
        meanings.update(((name, variable), meaning) for variable, meaning in units.items())
        if id(resolved.component) in own_ids:
            _check_component(system, resolved, wording, units, log)
    with logging_errors(log, 0):
        check_completeness(system, log)
    for item in document.items:
        if type(item) is Connection:
            _check_connection(item, system, meanings, log)
        elif type(item) is UnitDefinition:
            _check_multipliers(item, log)
        elif type(item) is Component:
            for definition in item.units:
                _check_multipliers(definition, log)


def _known_units(
    resolved: ResolvedComponent, wording: UnitWording, log: Log
) -> dict[str, Expansion]:
    """The meaning of each variable's unit, where it has one."""
    units = {}
    for name, variable in resolved.variables.items():
        with logging_errors(log, variable.line):
            meaning = resolved.scope.expand(variable.unit)
            if variable.unit.factors and wording.is_known(meaning):
                units[name] = meaning
    return units


def _constants(system: System, resolved: ResolvedComponent) -> dict[str, Fraction | float]:
    """The variables whose numbers cannot change, and so can be the exponent of a unit.

    One that receives its value in another unit is left out, as its number is converted.
    """
    constants = {}
    for name in resolved.variables:
        ref = resolved.component.name, name
        source = system.source(ref)
        value = system.variable(source).value
        if type(value) is Number and source in system.constants:
            # A broken unit is reported where it is declared.
            with suppress(ConversionError):
                if source == ref or system.declared_unit(source) == system.declared_unit(ref):
                    constants[name] = value.value
    return constants


def _check_component(
    system: System,
    resolved: ResolvedComponent,
    wording: UnitWording,
    units: dict[str, Expansion],
    log: Log,
) -> None:
    """Check the units in a component's equations and computed starts, and its tolerances."""
    written = {name: variable.unit for name, variable in resolved.variables.items()}
    check = EquationCheck(wording, units, written, _constants(system, resolved))
    with logging_errors(log, resolved.component.line):
        for equation in Resolver(Document()).equations(resolved.component.equations):
            check.report(equation.expression, equation.line, log)
    for event in resolved.events:
        _check_event(system, resolved, event, check, log)
    for name, variable in resolved.variables.items():
        if variable.value is not None and type(variable.value) is not Number:
            check.report(equation_for(name, variable.value), variable.line, log)
        if variable.tolerance:
            check_tolerance(variable.tolerance, variable.line, log)


def _check_event(
    system: System, resolved: ResolvedComponent, event: Event, check: EquationCheck, log: Log
) -> None:
    """Check an event's units, its trigger, and that it may set its variables."""
    component = resolved.component.name
    if isinstance(check.report(event.trigger, event.line, log), Expansion):
        message = "the trigger of an event is a number where a truth value is needed"
        log.add("truth-mismatch", message, event.line)
    if event.delay and (time := time_in(system, component)):
        check.report(apply("plus", Name(time), event.delay), event.line, log)
    for assignment in event.assignments:
        name, line = assignment.variable, assignment.line or event.line
        check.report(equation_for(name, assignment.value), line, log)
        if formula := system.formula(system.source((component, name))):
            message = f"an event sets '{name}', which the equation on line {formula.line} defines"
            log.add("defined-twice", message, line)


def _check_connection(
    connection: Connection, system: System, meanings: dict[VariableRef, Expansion], log: Log
) -> None:
    """Report connected variables whose units are both known and differ in dimension."""
    ends = connection.components
    for pair in connection.variables:
        refs = (ends.first, pair.first), (ends.second, pair.second)
        if len({meanings[ref].dimensions for ref in refs if ref in meanings}) == 2:
            first, second = (
                f"'{'.'.join(ref)}' in "
                + format_unit(system.variable(ref).unit, system.components[ref[0]].scope)
                for ref in refs
            )
            message = f"{first} is connected to {second}, which has another dimension"
            rule = "CellML 1.0 appendix C.3.5"
            log.add("inconvertible-connection", message, pair.line or connection.line, rule=rule)


def _check_multipliers(definition: UnitDefinition, log: Log) -> None:
    """Report 86400 with second^-1 for "per day", as the exponent does not apply to 86400.

    Any positive multiple of 60 is taken for a number of seconds in minutes, hours or days.
    """
    for factor in definition.unit.factors:
        number = factor.multiplier
        if factor.unit != "second" or factor.power >= 0 or not (number and number.is_finite):
            continue
        if number.exact > 0 and number.exact % _SECONDS_PER_MINUTE == 0:
            message = (
                f"'{definition.name}' multiplies by {number} where dividing is probably meant,"
                " since a multiplier is not raised to the exponent"
            )
            line = factor.line or definition.line
            log.add("doubtful-multiplier", message, line, rule="CellML 1.0 section 5.2.2")
