"""This module finds temperatures in °C or °F that are used as if their scale began at zero.

Such a unit has an *offset*. Its number may be compared or subtracted, but a product of it is
seldom meant, and converting it adds the offset, which is wrong for a difference.
"""

import re
from collections.abc import Iterator, Mapping

from mpfoconv.diagnostics import Log
from mpfoconv.model import Apply, Entry, Expansion, Expression, Name, Number, Unit
from mpfoconv.model.expression import unwrapped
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

    `units` has the unit of each name. A change of scale, such as `1.8 * T + 32`, does not count.
    """
    node = unwrapped(node)
    if type(node) is not Apply:
        return
    operands = [unwrapped(argument) for argument in node.arguments]
    shifts = node.operator in ("plus", "minus") and Number in map(type, operands)
    for operand in operands:
        if type(operand) is Name and node.operator in _PRODUCTS:
            if operand.name in units and units[operand.name].offset:
                yield operand
        elif type(operand) is Number and node.operator in _PRODUCTS:
            if operand.unit and operand.unit.factors and scope.expand(operand.unit).offset:
                yield operand
        elif not (shifts and _is_scaled_name(operand)):
            yield from multiplied_temperatures(_unsigned(operand, node), units, scope)


def _unsigned(operand: Expression, parent: Apply) -> Expression:
    """Return -T inside a product as the product 1 · T, so that its sign does not hide it."""
    is_negation = type(operand) is Apply and operand.operator == "minus"
    if type(operand) is Apply and is_negation and len(operand.arguments) == 1:
        return Apply("times", operand.arguments) if parent.operator in _PRODUCTS else operand
    return operand


def _is_scaled_name(node: Expression) -> bool:
    """Whether this is one name multiplied or divided by numbers alone."""
    while type(node) is Apply and node.operator in ("times", "divide"):
        others = [part for part in node.arguments if type(part) is not Number]
        if len(others) != 1 or (node.operator == "divide" and others[0] is not node.arguments[0]):
            return False
        node = others[0]
    return type(node) is Name


def warn_of_difference(entry: Entry, scope: Scope, log: Log) -> None:
    """Warn if a value that is called a difference, such as a swing, is in a unit with an offset."""
    if not re.search(_DIFFERENCE, subject_of(entry).replace("_", " ")):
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
