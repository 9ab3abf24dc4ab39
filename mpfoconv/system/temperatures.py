"""This module finds temperatures in °C or °F that are used as if their scale began at zero.

Such a unit has an *offset*. Its number may be compared or subtracted, but a product of it is
seldom meant, and converting it adds the offset, which is wrong for a difference.
"""

import re
from collections.abc import Iterator, Mapping

from mpfoconv.diagnostics import Log
from mpfoconv.model import Apply, Entry, Expansion, Expression, Name, Number, Unit, Variable
from mpfoconv.model.expression import arguments_of, unwrapped
from mpfoconv.syntax.unit_doubts import subject_of
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.references import units_in
from mpfoconv.system.scope import Scope

_PRODUCTS = ("times", "divide", "power", "root")
# A name or description with one of these words is that of a difference of temperatures.
_DIFFERENCE = (
    r"^(?:d|Δ) ?T(?![a-z]{2})|Δ|(?i:\bdelta|\bswing|\brise\b|\bdifferen[cz]|hysteres|temperaturhub)"
)


def multiplied_temperatures(
    node: Expression, units: Mapping[str, Expansion], scope: Scope
) -> Iterator[Name | Number]:
    """Yield each name or number with an offset that is multiplied, divided or raised to a power.

    `units` has the unit of each name. A change of scale, such as `1.8 * T + 32`, does not count,
    nor does the step in `(T - T0) / 10 [degC]`.
    """
    node = unwrapped(node)
    if type(node) is not Apply:
        return
    operands = [unwrapped(argument) for argument in node.arguments]
    if node.operator == "divide" and len(operands) == 2 and _is_step(*operands):
        del operands[1]
    shifts = node.operator in ("plus", "minus") and Number in map(type, operands)
    for operand in operands:
        factor = _unsigned(operand) if node.operator in _PRODUCTS else None
        if (type(factor) is Name and factor.name in units and units[factor.name].offset) or (
            type(factor) is Number and factor.unit and scope.expand(factor.unit).offset
        ):
            yield factor
        elif not (shifts and _is_scaled_name(operand)):
            yield from multiplied_temperatures(operand, units, scope)


def _is_step(dividend: Expression, divisor: Expression) -> bool:
    """Whether a difference is divided by a number, which is then a difference too."""
    return type(divisor) is Number and len(arguments_of(dividend, "minus")) == 2


def _unsigned(operand: Expression) -> Expression:
    """Return the T of -T, and any other operand as it is."""
    negated = arguments_of(operand, "minus")
    return negated[0] if len(negated) == 1 else operand


def _is_scaled_name(node: Expression) -> bool:
    """Whether this is one name multiplied or divided by numbers alone."""
    while type(node) is Apply and node.operator in ("times", "divide"):
        others = [part for part in node.arguments if type(part) is not Number]
        if len(others) != 1 or (node.operator == "divide" and others[0] is not node.arguments[0]):
            return False
        node = others[0]
    return type(node) is Name


def is_called_difference(item: Entry | Variable) -> bool:
    return re.search(_DIFFERENCE, subject_of(item).replace("_", " ")) is not None


def warn_of_difference(entry: Entry, scope: Scope, log: Log) -> None:
    """Warn if a value that is called a difference, such as a swing, is in a unit with an offset."""
    if not is_called_difference(entry):
        return
    # Only the unit of the value itself counts: a table may give a rise against a temperature.
    own = getattr(getattr(entry.value, "template", entry.value), "unit", entry.value)
    for unit in units_in(own)[:1] if own else ():
        if type(unit) is Unit and scope.expand(unit).offset:
            message = (
                f"'{entry.name}' seems to be a difference, but {format_unit(unit, scope)} makes it"
                " a temperature, which gains an offset in kelvin"
            )
            log.add("celsius-arithmetic", message, entry.line, "write a difference in K")
