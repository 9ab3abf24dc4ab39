"""Declares what each version of CellML can hold."""

from mpfoconv.formats.cellml.namespaces import NAME_V1
from mpfoconv.model.names import IDENTIFIER
from mpfoconv.transforms.target import Events, Starts, Target

_TRIGONOMETRY = [
    f"{inverse}{name}{hyperbolic}"
    for inverse in ("", "arc")
    for name in ("sin", "cos", "tan", "sec", "csc", "cot")
    for hyperbolic in ("", "h")
]
_OTHER_OPERATORS = """piecewise piece otherwise eq neq gt lt geq leq and or xor not plus minus times
    divide power root abs exp ln log floor ceiling min max rem diff pi exponentiale notanumber
    infinity true false"""

TARGET_V1 = Target("CellML 1.0", names=NAME_V1, needs_solved_equations=True)

TARGET_V2 = Target(
    "CellML 2.0",
    events=Events.RESETS,
    holds_reactions=False,
    names=IDENTIFIER,
    starts=Starts.CONSTANTS,
    holds_unused_values=False,
    holds_mixed_connections=False,
    holds_offset=lambda unit: False,
    needs_solved_equations=True,
    operators=frozenset({*_TRIGONOMETRY, *_OTHER_OPERATORS.split()}),
)
