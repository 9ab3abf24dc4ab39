"""Warns where a formula multiplies or divides a temperature in °C, as if it were in kelvin."""

from collections.abc import Mapping
from contextlib import suppress

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Document, Expression, Name, Unit
from mpfoconv.syntax.infix_out import format_expression
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.references import may_have_offsets
from mpfoconv.system.scope import Scope
from mpfoconv.system.temperatures import is_called_difference, multiplied_temperatures


def check_temperatures(
    expression: Expression, units: Mapping[str, Unit], scope: Scope, line: int, log: Log
) -> None:
    """Check one expression over numbers, whose names have these `units`."""
    meanings = {name: scope.expand(unit) for name, unit in units.items()}
    for operand in multiplied_temperatures(expression, meanings, scope):
        unit = units[operand.name] if isinstance(operand, Name) else operand.unit
        assert unit is not None
        text, symbol = format_expression(operand, scope), format_unit(unit, scope)
        message = f"'{text}' is multiplied or divided as its number in {symbol}, not in kelvin"
        remedy = (
            f"give it in K, or write ({text} - 0 [{symbol}]) if the number in {symbol} is meant"
        )
        log.add("celsius-arithmetic", message, line, remedy)


def check_component_temperatures(document: Document, log: Log) -> None:
    """Check the equations of each component. Models often give a difference the unit Celsius."""
    if not document.components or not may_have_offsets(document):
        return
    outer = Scope.of(document)
    for component in document.components:
        scope = outer.inside(component)
        # A unit that has no meaning is reported by the checks of its definition.
        with suppress(ConversionError):
            temperatures = (v for v in component.variables if scope.expand(v.unit).offset)
            units = {v.name: v.unit for v in temperatures if not is_called_difference(v)}
            for equation in component.equations if units else ():
                check_temperatures(equation.expression, units, scope, equation.line, log)
