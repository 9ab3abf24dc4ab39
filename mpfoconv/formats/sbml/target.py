"""Declares what SBML can hold of a model that comes from another format."""

from collections.abc import Callable
from dataclasses import replace

from mpfoconv.formats.sbml.maths import LATEST_OPERATORS
from mpfoconv.model import Apply, Expression, Symbol
from mpfoconv.model.expression import arguments_of, cases, rewrite, subterms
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
# These operators take and give numbers, and SBML has them for these numbers of operands.
_ARITHMETIC = {
    name: range(row.least, row.most + 1)
    for name, row in OPERATORS.items()
    if name in TARGET.operators and name not in CONTAINERS and row.units not in ("compare", "logic")
}
_CHOICE = ("piecewise", "piece", "otherwise")


def in_sbml_operators(
    expression: Expression, line: int, typed: Callable[[Expression], Expression] = lambda e: e
) -> Expression:
    """Return an expression without markup, in SBML's operators as far as identities allow.

    `typed` then separates its truth values from its numbers. Most expressions are bare arithmetic,
    which needs none of these passes.
    """
    for node in subterms(expression):
        if type(node) is Apply and (
            node.meta or len(node.arguments) not in _ARITHMETIC.get(node.operator, ())
        ):
            break
    else:
        return expression

    def bare(node: Expression) -> Expression:
        if inner := arguments_of(node, "semantics"):
            return inner[0]
        return node if node.meta is None else replace(node, meta=None)

    return typed(fit_operators(rewrite(expression, bare), TARGET, line))


def is_computable(node: Apply) -> bool:
    """Whether SBML has the operator, with this number of operands."""
    name = node.operator
    if name in _ARITHMETIC:
        return len(node.arguments) in _ARITHMETIC[name]
    if name == "piecewise":
        return bool(cases(node))
    if name not in TARGET.operators or (name in CONTAINERS and name not in _CHOICE):
        return False
    return OPERATORS[name].least <= len(node.arguments) <= OPERATORS[name].most


def description_of(node: Expression) -> str:
    """Name, for a message, a node that SBML has no form for."""
    match node:
        case Apply("apply", (Symbol(name), *_)) | Symbol(name):
            return f"the script '{name}'"
        case Apply(name):
            return f"'{name}'"
    return "markup"
