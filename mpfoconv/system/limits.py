"""This module converts between values and the minimum, typical and maximum of a datasheet.

With a typical value they are a quantity with a tolerance, and without one an interval. A limit
that is not given is infinite.
"""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Interval, Number, Quantity, Tolerance, Unit, Value
from mpfoconv.model.number import Limit, exact_text
from mpfoconv.model.values import one_sided
from mpfoconv.system.scope import Scope

_NO_BOUND = Number("INF")


class Limits(NamedTuple):
    """These are three numbers in one unit, of which any may be missing."""

    minimum: Number | None
    typical: Number | None
    maximum: Number | None


def from_limits(
    minimum: Value | None, typical: Value | None, maximum: Value | None, scope: Scope
) -> Value:
    """Return the value that has these limits, each a real number with or without a unit."""
    given = {"min": minimum, "typ": typical, "max": maximum}
    parts = {name: _split(name, value) for name, value in given.items() if value is not None}
    if len({unit is None for _, unit in parts.values()}) != 1:
        message = "some of min, typ and max have a unit and some have none"
        message = message if parts else "there is none of min, typ and max"
        raise ConversionError("bad-value", message, 0, "give each a number, in like units")
    unit = parts.get("typ", next(iter(parts.values())))[1]
    amounts = {name: _amount(*part, unit, scope) for name, part in parts.items()}
    for low, high in pairwise(amounts):
        if amounts[low] > amounts[high]:
            message = f"{low} ({parts[low][0]}) is greater than {high} ({parts[high][0]})"
            raise ConversionError("bad-value", message, 0, "order them by value, with their signs")
    if typical is None:
        return Interval(minimum, maximum) if minimum and maximum else one_sided(minimum, maximum)
    if len(parts) == 1:
        return typical
    below, above = (
        Number(exact_text(abs(amounts[name] - amounts["typ"]))) if name in amounts else _NO_BOUND
        for name in ("min", "max")
    )
    return Quantity(parts["typ"][0], unit, Tolerance(below, above))


def _split(name: str, value: Value) -> tuple[Number, Value | None]:
    """Return the number and unit of one limit, or raise an error if it is anything more."""
    match value if isinstance(value, Quantity) else Quantity(value):
        case Quantity(Number() as number, unit, None) if number.is_finite:
            return number, unit
    remedy = "write one such as 4.5 V, and leave out a limit that does not exist"
    raise ConversionError("bad-value", f"{name} is not one finite number", 0, remedy)


def _amount(number: Number, have: Value | None, want: Value | None, scope: Scope) -> Fraction:
    """Return the exact value in the unit `want` of a number in the unit `have`."""
    if have == want:
        return number.exact
    if not isinstance(have, Unit) or not isinstance(want, Unit):
        message = "beside a reference to a unit, a limit has no unit of its own"
        raise ConversionError("bad-value", message, 0, "give all of them the same unit")
    scope.ratio(have, want)  # This raises if the dimensions differ.
    factor, shift = scope.expand(have).conversion(scope.expand(want))
    return number.exact * factor + shift


def as_limits(value: Value) -> Limits | None:
    """Return a value's limits in its own unit, or None if they would not say all of it.

    That is so for an array, for an interval with an open end, and for ends in different units.
    """
    match value:
        case Number():
            return Limits(None, value, None)
        case Quantity(Number() as typical, _, None):
            return Limits(None, typical, None)
        case Quantity(Number() as typical, _, Tolerance(Number(), Number()) as tolerance):
            return _tolerance_limits(typical, tolerance) if typical.is_finite else None
        case Interval():
            return _interval_limits(value)
    return None


def _tolerance_limits(typical: Number, tolerance: Tolerance) -> Limits:
    minimum, maximum = (
        Number.of(Limit(typical, bound, sign, relative).exact)
        if isinstance(bound, Number) and bound.is_finite
        else None
        for sign, bound, relative in tolerance.sides()
    )
    return Limits(minimum, typical, maximum)


def _interval_limits(interval: Interval) -> Limits | None:
    if interval.has_open_end:
        return None
    ends = (e if isinstance(e, Quantity) else Quantity(e) for e in (interval.lower, interval.upper))
    match tuple(ends):
        case Quantity(Number() as low, unit, None), Quantity(Number() as high, other, None):
            minimum, maximum = (
                low if interval.has_lower else None,
                high if interval.has_upper else None,
            )
            return Limits(minimum, None, maximum) if unit == other else None
    return None
