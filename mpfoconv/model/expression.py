"""This module defines the expression tree that MathML, infix text and TeX share."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping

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


def subterms(*expressions: Expression) -> list[Expression]:
    """Return every node, level by level. This is quicker than `walk`, if any order will do."""
    nodes = list(expressions)
    # The list grows as it is read.
    for node in nodes:
        if type(node) is Apply:
            nodes += node.arguments
    return nodes


def names_in(expression: Expression) -> list[str]:
    """Return the names that an expression reads, in order of first use."""
    names: dict[str, None] = {}
    stack = [expression]
    while stack:
        node = stack.pop()
        if type(node) is Name:
            names[node.name] = None
        elif type(node) is Apply:
            stack += node.arguments[::-1]
    return list(names)


def rewrite(expression: Expression, rule: Callable[[Expression], Expression]) -> Expression:
    """Apply `rule` to every node, children first. Untouched subtrees stay the same objects."""
    if type(expression) is Apply:
        changed = None
        for position, old in enumerate(expression.arguments):
            new = rewrite(old, rule) if type(old) is Apply else rule(old)
            if new is not old:
                changed = changed or list(expression.arguments)
                changed[position] = new
        if changed:
            expression = Apply(expression.operator, tuple(changed), expression.meta)
    return rule(expression)


def rewrite_leaves(expression: Expression, rule: Callable[[Expression], Expression]) -> Expression:
    """Return a copy in which `rule` has been applied to each node that is no operation."""
    if type(expression) is not Apply:
        return rule(expression)
    arguments = []
    for old in expression.arguments:
        arguments.append(rewrite_leaves(old, rule) if type(old) is Apply else rule(old))
    return Apply(expression.operator, tuple(arguments), expression.meta)


def rewrite_sparsely(
    expression: Expression,
    rule: Callable[[Expression], Expression],
    operators: Container[str] = (),
) -> Expression:
    """Do the same as `rewrite`, but leave out the nodes that most of an equation consists of.

    Those are the names and operations without metadata, except for operations of the `operators`.
    """
    if type(expression) is not Apply:
        return expression if type(expression) is Name and not expression.meta else rule(expression)
    changed, position = None, 0
    for old in expression.arguments:
        if type(old) is not Name or old.meta:
            new = rewrite_sparsely(old, rule, operators) if type(old) is Apply else rule(old)
            if new is not old:
                changed = changed or list(expression.arguments)
                changed[position] = new
        position += 1  # noqa: SIM113 - `enumerate` would make this function a quarter slower.
    if changed:
        expression = Apply(expression.operator, tuple(changed), expression.meta)
    return rule(expression) if expression.meta or expression.operator in operators else expression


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
    if type(expression) is not Apply or expression.operator != "piecewise":
        return []
    result: list[Case] = []
    fallback: list[Case] = []
    for case in expression.arguments:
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
