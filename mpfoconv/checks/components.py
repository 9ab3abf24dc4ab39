"""Doubtful physics in a network of components: its equations, connections and units."""

from contextlib import suppress
from fractions import Fraction

from mpfoconv.checks.completeness import check_completeness
from mpfoconv.checks.equations import EquationCheck, reported
from mpfoconv.checks.values import check_tolerance
from mpfoconv.checks.wording import Wording
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Component, Connection, Document, Expansion, Number, UnitDefinition
from mpfoconv.model.network import defining
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.references import Resolver
from mpfoconv.system.system import ResolvedComponent, System

_SECONDS_PER_MINUTE = 60


def check_components(document: Document, log: Log) -> None:
    system = System(document)
    meanings: dict[VariableRef, Expansion] = {}
    own = {id(item) for item in document.items}
    for name, part in system.components.items():
        wording = Wording(part.scope)
        units = _units(part, wording, log)
        meanings.update(((name, variable), meaning) for variable, meaning in units.items())
        if id(part.component) in own:
            _check_part(system, part, wording, units, log)
    with reported(log, 0):
        check_completeness(system, log)
    for item in document.items:
        if type(item) is Connection:
            _check_connection(item, system, meanings, log)
        elif type(item) is UnitDefinition:
            _check_multipliers(item, log)
        elif type(item) is Component:
            for definition in item.units:
                _check_multipliers(definition, log)


def _units(part: ResolvedComponent, wording: Wording, log: Log) -> dict[str, Expansion]:
    """The meaning of each variable's unit, where it has one."""
    units = {}
    for name, variable in part.variables.items():
        with reported(log, variable.line):
            if variable.unit.factors and wording.is_known(
                found := part.scope.expand(variable.unit)
            ):
                units[name] = found
    return units


def _constants(system: System, part: ResolvedComponent) -> dict[str, Fraction | float]:
    """The numbers that cannot change, which give a power a unit."""
    constants = {}
    for name in part.variables:
        place = part.component.name, name
        home, given = source = system.source(place)
        value, owner = system.variable(source).value, system.components[home]
        if type(value) is Number and given not in owner.rates and given not in owner.formulas:
            with suppress(ConversionError):
                if source == place or system.declared(source) == system.declared(place):
                    constants[name] = value.value
    return constants


def _check_part(
    system: System, part: ResolvedComponent, wording: Wording, units: dict[str, Expansion], log: Log
) -> None:
    written = {name: variable.unit for name, variable in part.variables.items()}
    check = EquationCheck(wording, units, written, _constants(system, part))
    with reported(log, part.component.line):
        for equation in Resolver(Document()).equations(part.component.equations):
            check.report(equation.expression, equation.line, log)
    for name, variable in part.variables.items():
        if variable.value is not None and type(variable.value) is not Number:
            check.report(defining(name, variable.value), variable.line, log)
        if variable.tolerance:
            check_tolerance(variable.tolerance, variable.line, log)


def _check_connection(
    connection: Connection, system: System, meanings: dict[VariableRef, Expansion], log: Log
) -> None:
    ends = connection.components
    for pair in connection.variables:
        places = (ends.first, pair.first), (ends.second, pair.second)
        if len({meanings[place].dimensions for place in places if place in meanings}) == 2:
            first, second = (
                f"'{'.'.join(place)}' in "
                + format_unit(system.variable(place).unit, system.components[place[0]].scope)
                for place in places
            )
            message = f"{first} is connected to {second}, which has another dimension"
            rule = "CellML 1.0 appendix C.3.5"
            log.add("inconvertible-connection", message, pair.line or connection.line, rule=rule)


def _check_multipliers(definition: UnitDefinition, log: Log) -> None:
    """Authors write 86400 with second^-1 for "per day", but the exponent spares the multiplier."""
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
