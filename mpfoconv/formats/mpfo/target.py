"""Declares what MPFO can hold, so that the shared transforms can fit a document to it."""

from mpfoconv.formats.mpfo.convention import NAME
from mpfoconv.model import Expansion
from mpfoconv.model.catalogue import expansion
from mpfoconv.transforms.target import Target


def is_celsius(unit: Expansion) -> bool:
    """Return whether a unit, expanded into SI base units, is the degree Celsius."""
    return unit == expansion("celsius")


TARGET = Target(
    "MPFO",
    holds_values=True,
    names=NAME,
    holds_mixed_connections=False,
    holds_offset=is_celsius,
    # Only OpenMath's older dictionaries have Fahrenheit, and a model's units do not use those.
    holds_value_offset=lambda unit: is_celsius(unit) or unit == expansion("fahrenheit"),
)
