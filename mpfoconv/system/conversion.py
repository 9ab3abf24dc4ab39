"""This module converts numbers, tolerances, intervals and arrays exactly between units.

A unit is given by its *meaning*, an `Expansion`: its scale, offset and dimensions. A tolerance's
bound is *relative* if it is a fraction of the *nominal* value, as in 5 ± 10 %.
"""

from collections.abc import Callable
from dataclasses import replace

from mpfoconv.model import Array, Complex, Expansion, Number, Quantity, Tolerance, Value
from mpfoconv.model.number import deviation_per_bound
from mpfoconv.model.tree import ModelNode, T, descendants, map_children, transformed
from mpfoconv.system.arrays import ExpansionBudget, shape_of


def in_si(number: Number, meaning: Expansion) -> Number:
    """Convert a number from the unit with this meaning to SI: 5 in mV gives 0.005."""
    return number.converted(meaning.scale.value, meaning.offset)


def value_in(value: T, have: Expansion, want: Expansion, nominal: object = None) -> T:
    """The value with its numbers converted from the unit `have` into the unit `want`.

    If the value is a tolerance, `nominal` is the number that it applies to.

    An offset moves only the real part of a complex number.
    """
    # This is `have` measured in `want`, so that `in_si` with it converts to `want`.
    change = Expansion(have.scale / want.scale, (), have.conversion(want)[1])

    def visit(node: ModelNode) -> ModelNode:
        match node:
            case Number():
                return in_si(node, change)
            case Complex(real, imaginary):
                imaginary = imaginary.converted(change.scale.value)
                return replace(node, real=in_si(real, change), imaginary=imaginary)
            case Tolerance():
                return _converted_tolerance(node, change, nominal)
            case Quantity() if change.offset and _is_relative_array(node):
                return by_element(node, lambda cell: transformed(cell, visit), ExpansionBudget())
            case Quantity(magnitude, _, tolerance):
                tolerance = tolerance and value_in(tolerance, have, want, magnitude)
                return replace(node, magnitude=transformed(magnitude, visit), tolerance=tolerance)
        return map_children(node, visit)

    return transformed(value, visit)


def _converted_tolerance(tolerance: Tolerance, change: Expansion, nominal: object) -> Tolerance:
    """Scale the absolute bounds, which are differences and so take no offset.

    An offset changes the nominal value that a relative bound refers to, so such a bound becomes
    absolute.

    `change` is the old unit measured in the new one.
    """
    middle = nominal if type(nominal) is Number else None
    sides: list[tuple[Value, bool]] = []
    for _, bound, relative in tolerance.sides():
        if type(bound) is Number and not relative:
            bound = bound.converted(change.scale.value)
        elif type(bound) is Number and change.offset and middle and middle.is_finite:
            size = deviation_per_bound(middle, relative=True) * change.scale.value
            bound, relative = bound.converted(size) if size else Number("0"), False
        sides.append((bound, relative))
    (lower, below), (upper, above) = sides
    return replace(tolerance, lower=lower, upper=upper, lower_relative=below, upper_relative=above)


def _is_relative_array(quantity: Quantity) -> bool:
    """Whether it is an array with a relative tolerance, which differs from element to element."""
    return bool(shape_of(quantity)) and any(
        isinstance(node, Tolerance) and (node.lower_relative or node.upper_relative)
        for node in descendants(quantity.tolerance)
    )


def by_element(
    quantity: Quantity, change: Callable[[Value], Value], budget: ExpansionBudget
) -> Quantity:
    """An array with `change` applied to each quantity. A unit that all share is stored once."""
    shape = shape_of(quantity)
    rows = (shape[1],) * shape[0] if len(shape) == 2 else ()
    elements = [change(cell) for _, cell in budget.cells(quantity, quantity.line)]
    magnitudes, units, tolerances = (
        Array(tuple(getattr(element, name) for element in elements), rows)
        for name in ("magnitude", "unit", "tolerance")
    )
    unit = units.elements[0] if len(set(units.elements)) == 1 else units
    tolerance = tolerances if quantity.tolerance else None
    return replace(quantity, magnitude=magnitudes, unit=unit, tolerance=tolerance)
