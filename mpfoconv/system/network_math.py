"""This module rewrites the mathematics of a reaction network as that of components.

A network may call its own functions, mix truth values with numbers, and leave a sum or a product
empty. Simulators of components take none of these.
"""

import math
from collections.abc import Iterable, Mapping
from functools import reduce
from itertools import islice

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Expression, FunctionDefinition, Name, Number, Symbol
from mpfoconv.model.expression import apply, cases, piecewise, rewrite, substitute, walk
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.reactions import AVOGADRO, AVOGADRO_NUMBER, DELAY
from mpfoconv.system.scope import cycle_error
from mpfoconv.system.simplification import with_usual_arity, without_markup

ZERO, ONE = Number("0"), Number("1")
_TRUE, _FALSE = Apply("true"), Apply("false")
# These are the values of the operations that may have no operands.
_EMPTY: dict[str, Expression] = {
    "plus": ZERO,
    "times": ONE,
    "and": _TRUE,
    "or": _FALSE,
    "xor": _FALSE,
}


class Inliner:
    """Replaces each call of a network's function by that function's body."""

    def __init__(self, functions: Iterable[FunctionDefinition]) -> None:
        self._functions = {function.name: function for function in reversed(list(functions))}
        self._bodies: dict[str, Expression] = {}
        self._in_progress: list[str] = []
        self._budget = limits.EXPANDED_NODES

    def inlined(self, expression: Expression, line: int, names: Mapping[str, Name]) -> Expression:
        """Return the expression without calls and markup, and with the local `names` replaced."""

        def rule(node: Expression) -> Expression:
            match node := without_markup(node) if type(node) is not Symbol else node:
                case Name(name):
                    return names.get(name, node)
                case Symbol(AVOGADRO.name, ""):
                    return AVOGADRO_NUMBER
                case Symbol(DELAY.name, ""):
                    return DELAY
                case Apply("apply", (Name(name), *values)) if name in self._functions:
                    return self._call(self._functions[name], values, line)
            return _in_common_operators(with_usual_arity(node))

        return rewrite(expression, rule)

    def _call(
        self, function: FunctionDefinition, values: list[Expression], line: int
    ) -> Expression:
        name, count = function.name, len(function.arguments)
        if len(values) != count:
            message = f"'{name}' takes {count} argument{'s' * (count != 1)}, not {len(values)}"
            raise ConversionError("bad-expression", message, line)
        if name in self._in_progress:
            raise cycle_error([*self._in_progress[self._in_progress.index(name) :], name], line)
        if name not in self._bodies:
            self._in_progress.append(name)
            self._bodies[name] = self.inlined(function.body, function.line, {})
            self._in_progress.pop()
        result = substitute(self._bodies[name], dict(zip(function.arguments, values, strict=True)))
        return self.counted(result, line)

    def counted(self, expansion: Expression, line: int) -> Expression:
        """Count an expression that was written out towards the limit, since calls can nest."""
        self._budget -= sum(1 for _ in islice(walk(expansion), self._budget + 1))
        if self._budget < 0:
            raise limits.exceeded("the expansion of functions", limits.EXPANDED_NODES, line)
        return expansion


def _in_common_operators(node: Expression) -> Expression:
    """Rewrite one operation that simulators of components refuse, or compute in another way."""
    match node:
        case Apply(name, ()) if name in _EMPTY:
            return _EMPTY[name]
        case Apply("plus" | "times" | "min" | "max", (operand,)):
            return operand
        case Apply("and" | "or" | "xor", (operand,)):
            return as_condition(operand)
        case Apply("xor" | "min" | "max" as name, (_, _, _, *_) as operands):
            return reduce(lambda left, right: apply(name, left, right), operands)
        case Apply("implies", (premise, conclusion)):
            return apply("or", apply("not", premise), conclusion)
        case Apply("factorial", (Number(kind="integer") as count,)) if 0 <= count.value <= 20:
            return Number(str(math.factorial(int(count.value))))
        case Apply(name, (_,) | ()) if name in OPERATORS and OPERATORS[name].is_comparison:
            return _TRUE
    return node


def _is_condition(node: Expression) -> bool:
    row = OPERATORS.get(node.operator) if type(node) is Apply else None
    return row is not None and row.units in ("compare", "logic")


def as_number(node: Expression) -> Expression:
    """Rewrite an expression that stands where a number is needed. True is 1, and false is 0."""
    if type(node) is not Apply:
        return node
    if node in (_TRUE, _FALSE):
        return ONE if node == _TRUE else ZERO
    if _is_condition(node):
        return piecewise([(ONE, as_condition(node)), (ZERO, None)])
    if branches := cases(node):
        if branches[0][1] is None:
            return as_number(branches[0][0])
        return piecewise([(as_number(v), test and as_condition(test)) for v, test in branches])
    return Apply(node.operator, tuple(map(as_number, node.arguments)))


def as_condition(node: Expression) -> Expression:
    """Rewrite an expression that stands where a condition is needed. Any number but 0 is true."""
    if type(node) is not Apply or not _is_condition(node):
        return apply("neq", as_number(node), ZERO)
    if node in (_TRUE, _FALSE):
        # Not every simulator knows the two constants.
        return apply("gt", ONE, ZERO) if node == _TRUE else apply("gt", ZERO, ONE)
    convert = as_number if OPERATORS[node.operator].is_comparison else as_condition
    return Apply(node.operator, tuple(map(convert, node.arguments)))


def product(*factors: Expression) -> Expression:
    """Multiply, leaving out each factor that is the number 1."""
    kept = tuple(f for f in factors if not (type(f) is Number and f.value == 1 and not f.unit))
    return Apply("times", kept) if len(kept) > 1 else (*kept, ONE)[0]


def difference(added: list[Expression], subtracted: list[Expression]) -> Expression:
    """Return the sum of the terms `added`, less that of the others."""
    first, second = (
        [Apply("plus", tuple(terms))] if len(terms) > 1 else terms for terms in (added, subtracted)
    )
    return apply("minus", *first, *second) if second else (*first, ZERO)[0]
