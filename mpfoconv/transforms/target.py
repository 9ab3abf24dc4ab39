"""Describes, as data, what a format can hold."""

import re
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.model import Expansion
from mpfoconv.model.operators import OPERATORS


class Starts(Enum):
    """What the start of a variable may be."""

    NUMBERS = auto()
    CONSTANTS = auto()  # a number, or the name of a constant
    EXPRESSIONS = auto()


class Events(Enum):
    """The kind of events that a format has."""

    NONE = auto()
    RESETS = auto()  # CellML 2.0's, which act whenever a variable equals a value
    CONDITIONS = auto()  # rules that act whenever their test holds
    TRIGGERS = auto()  # everything that the model's `Event` can say


class Target(NamedTuple):
    """A format's abilities. The defaults are those of a format that needs no equation changed."""

    # What messages call the format.
    name: str
    # Whether values, and types with their instances, can stay as they are.
    holds_values: bool = False
    holds_types: bool = False
    events: Events = Events.NONE
    # Without reactions, the equations that they imply are written out.
    holds_reactions: bool = True
    # The names of units, components and variables that it allows; None allows any.
    names: re.Pattern[str] | None = None
    starts: Starts = Starts.NUMBERS
    # Whether time, and a variable that has a formula, may also have a value.
    holds_unused_values: bool = True
    # Whether it can say that two variables of different dimensions are connected.
    holds_mixed_connections: bool = True
    # Each says whether a unit with an offset is allowed: the first for a variable, the second for
    # a value. None allows any.
    holds_offset: Callable[[Expansion], bool] | None = None
    holds_value_offset: Callable[[Expansion], bool] | None = None
    # Whether its equations relate numbers in SI, which have no offset.
    computes_in_si: bool = False
    # Whether its simulators need each unknown on the left, and no root of a negative number.
    needs_solved_equations: bool = False
    operators: frozenset[str] = frozenset(OPERATORS)
    # The size that an equation may reach when it is rewritten in these operators.
    max_nodes: int = limits.EXPANDED_NODES
