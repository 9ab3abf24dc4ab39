"""This module declares what LEMS can hold, in a form that jLEMS and PyLEMS both get right."""

from mpfoconv import limits
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.scale import ONE
from mpfoconv.transforms.target import Events, Target

TARGET = Target(
    "LEMS",
    holds_types=True,
    events=Events.CONDITIONS,
    holds_unused_values=False,
    holds_mixed_connections=False,
    # The interpreters disagree about an offset together with a factor.
    holds_offset=lambda unit: unit.scale == ONE,
    computes_in_si=True,
    # LEMS has `sqrt`, but no other root.
    operators=frozenset(name for name, row in OPERATORS.items() if row.lems) - {"root"},
    max_nodes=limits.EXPANDED_NODES // 10,
)
