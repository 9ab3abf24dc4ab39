"""Declares what SBML can hold of a model that comes from another format."""

from dataclasses import replace

from mpfoconv.formats.sbml.maths import LATEST_OPERATORS
from mpfoconv.model import Apply, Expression
from mpfoconv.model.expression import arguments_of, cases, rewrite
from mpfoconv.model.operators import CONTAINERS, OPERATORS
from mpfoconv.transforms.operators import fit_operators
from mpfoconv.transforms.target import Events, Starts, Target

TARGET = Target(
    "SBML",
    events=Events.TRIGGERS,
    holds_reactions=False,
    starts=Starts.EXPRESSIONS,
    holds_unused_values=False,
    holds_mixed_connections=False,
    holds_offset=lambda unit: False,
    needs_solved_equations=True,
    # These two have exact identities, which spare a model version 2. roadrunner's own quotient
    # also overflows at 32 bits.
    operators=LATEST_OPERATORS - {"quotient", "implies"},
)
_CHOICE = ("piecewise", "piece", "otherwise")


def in_sbml_operators(expression: Expression, line: int) -> Expression:
    """Return an expression without markup, in SBML's operators as far as identities allow."""

    def bare(node: Expression) -> Expression:
        if inner := arguments_of(node, "semantics"):
            return inner[0]
        return node if node.meta is None else replace(node, meta=None)

    return fit_operators(rewrite(expression, bare), TARGET, line)


def is_computable(node: Apply) -> bool:
    """Whether SBML has the operator, with this number of operands."""
    name = node.operator
    if name == "piecewise":
        return bool(cases(node))
    if name not in TARGET.operators or (name in CONTAINERS and name not in _CHOICE):
        return False
    return OPERATORS[name].least <= len(node.arguments) <= OPERATORS[name].most
