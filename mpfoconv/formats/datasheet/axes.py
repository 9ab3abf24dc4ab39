"""Chooses the range and the scale of a plot's axis."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from mpfoconv.formats.datasheet.view import Point
from mpfoconv.system.evaluation import Real

# pgfplots overflows beyond this magnitude.
_LARGEST = 1e100
# pgfplots cannot draw an axis shorter than this share of its values, such as 1000 to 1000.01.
_FINEST = 1e-4


class NoPlot(Exception):
    """Says why a function cannot be drawn."""


class Axis(NamedTuple):
    range: Point
    is_log: bool


def plottable_float(value: Real) -> float | None:
    """The value as a float that pgfplots can handle, or None if it is too large or NaN.

    A value too close to zero for pgfplots becomes 0.
    """
    if not -_LARGEST < value < _LARGEST:
        return None
    return float(value) if max(value, -value) > 1 / _LARGEST else 0.0


def origin_for(values: Sequence[float]) -> float:
    """What to take from values that differ only in their last digits, as clock times do, or 0."""
    least, most = min(values), max(values)
    return least if 0 < most - least <= max(abs(least), abs(most)) * _FINEST else 0


def axis_for(values: Sequence[float], margin: float, log_ratio: float = math.inf) -> Axis:
    """An axis that covers the values, and `margin` times its length more at each end.

    It is logarithmic if the values are positive, the greatest is `log_ratio` times the least, and
    half of them would crowd into the lowest third of a linear axis. So 1, 2, 3 … 1000 stay linear.
    """
    least, most = min(values), max(values)
    if 0 < least * log_ratio <= most and median(values) - least < (most - least) / 3:
        factor = (most / least) ** margin
        return Axis((least / factor, most * factor), is_log=True)
    # A range too narrow to draw is extended by a tenth of its magnitude, or by 1 if that is 0.
    size = max(abs(least), abs(most))
    extra = (most - least) * margin if most - least > size * _FINEST else size / 10 or 1
    return Axis((least - extra, most + extra), is_log=False)
