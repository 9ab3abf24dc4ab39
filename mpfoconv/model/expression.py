"""This module defines the expression tree that MathML, infix text and TeX share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from mpfoconv.model.meta import Foreign, Meta
from mpfoconv.model.number import Number
from mpfoconv.model.record import record

# A function that a LEMS expression calls and the operator table lacks gets this dictionary.
UNKNOWN_FUNCTIONS = "lems"


@record
class Name:
    """A name refers to a variable, argument or parameter."""

    name: str
    meta: Meta | None = None


@record
class Symbol:
    """A symbol is a `csymbol` that the operator table lacks.

    It is an OpenMath symbol from the content dictionary `dictionary`, or without one a CellML
    script: a function that is defined outside the mathematics.
    """

    name: str
    dictionary: str = ""
    meta: Meta | None = None


@record
class Share:
    """A share stands for the subexpression whose id is `target`."""

    target: str
    meta: Meta | None = None


@record
class Apply:
    """This applies an operator, named as in MathML, to its arguments. A constant has none.

    Qualifiers come last: `root(x, degree)`, `log(x, base)`, `diff(x, t, order)`. The operator
    "apply" applies its first argument, such as a `Symbol`, to the others.
    """

    operator: str
    arguments: tuple[Expression, ...] = ()
    meta: Meta | None = None


Expression = Number | Name | Symbol | Share | Apply | Foreign
# A case of a piecewise has a value and a condition, which is None for `otherwise`.
Case = tuple[Expression, Expression | None]


def apply(operator: str, *arguments: Expression) -> Apply:
    return Apply(operator, arguments)


def arguments_of(expression: Expression, operator: str) -> tuple[Expression, ...]:
    """Return the arguments if `expression` applies `operator`, and otherwise none."""
    if type(expression) is Apply and expression.operator == operator:
        return expression.arguments
    return ()


def walk(expression: Expression) -> Iterator[Expression]:
    """Yield every node, parents first and from left to right."""
    stack = [expression]
    while stack:
        node = stack.pop()
        yield node
        if type(node) is Apply:
            stack += node.arguments[::-1]


def names_in(expression: Expression) -> list[str]:
    """Return the names that an expression reads, in order of first use."""
    return list(dict.fromkeys(node.name for node in walk(expression) if type(node) is Name))


def rewrite(expression: Expression, rule: Callable[[Expression], Expression]) -> Expression:
    """Apply `rule` to every node, children first. Untouched subtrees stay the same objects."""
    if type(expression) is Apply:
        old = expression.arguments
        new = tuple([rewrite(argument, rule) for argument in old])
        for before, after in zip(old, new, strict=True):
            if before is not after:
                return rule(Apply(expression.operator, new, expression.meta))
    return rule(expression)


def substitute(expression: Expression, values: Mapping[str, Expression]) -> Expression:
    """Replace each name that is a key of `values` by its expression."""
    return rewrite(expression, lambda n: values.get(n.name, n) if type(n) is Name else n)


def unwrapped(expression: Expression) -> Expression:
    """Return the expression inside any `semantics` elements, which only annotate it."""
    while type(expression) is Apply and expression.operator == "semantics" and expression.arguments:
        expression = expression.arguments[0]
    return expression


def cases(expression: Expression) -> list[Case]:
    """Return the cases of a well-formed piecewise, `otherwise` last, or [] for anything else."""
    result: list[Case] = []
    fallback: list[Case] = []
    for case in arguments_of(expression, "piecewise"):
        if len(piece := arguments_of(case, "piece")) == 2:
            result.append((piece[0], piece[1]))
        elif len(otherwise := arguments_of(case, "otherwise")) == 1 and not fallback:
            fallback.append((otherwise[0], None))
        else:
            return []
    return result + fallback


def piecewise(branches: list[Case]) -> Apply:
    """Build a piecewise from its cases. This is the inverse of `cases`."""
    pieces = (
        apply("otherwise", value) if condition is None else apply("piece", value, condition)
        for value, condition in branches
    )
    return apply("piecewise", *pieces)
