"""Brings expressions into the normal form, and compares them there.

A `Form` is a sum of products of *atoms*, which are the parts that are not arithmetic (see
`algebra`). `leading` gives the coefficient that is taken out of a form to make it independent of
scale.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from itertools import pairwise

from mpfoconv.diff.algebra import (
    INFINITY,
    NAN,
    Atom,
    Form,
    constant,
    leading,
    scaled,
    split_constant,
    total,
    value_of,
)
from mpfoconv.diff.logic import TRUE, Logic
from mpfoconv.diff.markup import parse_tags
from mpfoconv.diff.probing import Probe
from mpfoconv.model import Expansion, Expression, Foreign, Name, Number, Share, Symbol
from mpfoconv.model.expression import cases, unwrapped
from mpfoconv.model.operators import DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.syntax.markup import openmath_url
from mpfoconv.system.scope import Scope
from mpfoconv.system.simplification import with_usual_arity
from mpfoconv.transforms.operators import parse_identity

# An integral multiplies by the unit of its bound variable, and a partial derivative divides by it.
_CALCULUS = {"int": 1, "partialdiff": -1}
_NON_FINITE = {"INF": INFINITY, "+INF": INFINITY, "-INF": scaled(INFINITY, -1), "NaN": NAN}


def _number_form(number: Number) -> Form:
    return constant(number.exact) if number.is_finite else _NON_FINITE[number.text]


def to_si(form: Form, unit: Expansion) -> Form:
    """Convert a number in `unit` to SI."""
    form = scaled(form, unit.scale.value)
    return total([form, constant(unit.offset)]) if unit.offset else form


def from_si(form: Form, unit: Expansion) -> Form:
    """Convert a number in SI to `unit`."""
    form = total([form, constant(-unit.offset)]) if unit.offset else form
    return scaled(form, 1 / unit.scale.value)


def _definition_url(symbol: Symbol) -> str | None:
    """Where a symbol is defined, as CellML says it."""
    if address := openmath_url(symbol):
        return address
    return dict(symbol.meta.attributes).get("definitionURL") if symbol.meta else None


class Formulas(Logic):
    """Makes the forms of expressions. Only forms from one instance can be compared."""

    def __init__(self) -> None:
        super().__init__()
        self._probe = Probe(self)

    def equal(self, first: Form, second: Form) -> bool:
        """Whether two forms have the same value.

        They do if they match but for rounding. Two choices with equally many cases are compared
        case by case, and anything else by its value at a pseudo-random point.
        """
        if first == second or self.key(first) == self.key(second):
            return True
        mine, theirs = self.cases(first), self.cases(second)
        if mine and len(mine) == len(theirs):
            both = zip(mine, theirs, strict=True)
            return all(self.equal(a[0], b[0]) and self.equal(a[1], b[1]) for a, b in both)
        return self._probe.agree(first, second)

    def of(
        self,
        node: Expression,
        name: Callable[[str], Form],
        number: Callable[[Number], Form] = _number_form,
    ) -> Form:
        """The form of an expression, where `name` and `number` give those of its leaves."""
        while (inner := with_usual_arity(unwrapped(node))) is not node:
            node = inner
        match node:
            case Name():
                return name(node.name)
            case Number():
                return number(node)
            case Symbol():
                return self.atom(("symbol", node.name, _definition_url(node)))
            case Share():
                return self.atom(("share", node.target))
            case Foreign():
                return self.atom(("markup", parse_tags(node.text)))
        if branches := cases(node):
            return self.choice(
                (self.of(value, name, number), self.of(test, name, number) if test else TRUE)
                for value, test in branches
            )
        arguments = [self.of(x, name, number) for x in node.arguments]
        if node.operator in _CALCULUS:
            return self._integral_or_partial(node.operator, arguments)
        return self._applied(node.operator, arguments)

    def of_quantities(self, node: Expression, scope: Scope) -> Form:
        """The form of an expression whose names, and numbers with units, stand for quantities."""
        return self.of(node, self.named, lambda n: to_si(_number_form(n), scope.expand(n.unit)))

    def named(self, name: Hashable) -> Form:
        """The form of a variable."""
        return self.atom(("name", name))

    def _applied(self, operator: str, x: list[Form]) -> Form:
        """The form of an operator applied to the arguments `x`.

        An unknown operator, or one with the wrong number of arguments, is an atom. A known one
        first gets its default qualifier, such as the base 10 of a logarithm. It then goes by its
        rule in `_RULES`, or else by the identity that defines it through other operators.
        """
        spec = OPERATORS.get(operator)
        if spec is None or not spec.least <= len(x) <= spec.most:
            return self.atom(("call", operator), *x)
        if len(x) == 1 and operator in DEFAULT_QUALIFIER:
            x = [*x, constant(int(DEFAULT_QUALIFIER[operator]))]
        if rule := _RULES.get(operator):
            return rule(self, x)
        if spec.identity:
            expanded = partial(self._through_identity, parse_identity(spec.identity))
            return reduce(expanded, x) if spec.most > 2 else expanded(*x)
        values = [value_of(form) for form in x]
        if spec.evaluate and None not in values:
            # A function of constants is a number, unless it has no finite value.
            with suppress(ArithmeticError, ValueError):
                return constant(Fraction(spec.evaluate(*values)))
        return self.atom(("call", "apply" if operator == "bind" else operator), *x)

    def _through_identity(self, identity: Expression, *x: Form) -> Form:
        """The form of an operator that `identity` defines in terms of its arguments x and y."""
        return self.of(identity, lambda name: x["xy".index(name)])

    def comparison(self, relation: str, x: list[Form]) -> Form:
        """Whether `relation` holds between each of `x` and the next."""
        tests = (self.test(relation, total([a, scaled(b, -1)])) for a, b in pairwise(x))
        return self.junction("and", tests)

    def _integral_or_partial(self, operator: str, x: list[Form]) -> Form:
        """An integral or partial derivative, with its bound variables running over SI numbers.

        A bound variable ("bvar") in other units is a multiple of its SI number. That scale is
        divided out of the variable and the limits that follow it, and becomes a factor of the
        result.
        """
        factors, parts, scale = [], [], Fraction(1)
        for form in x:
            atom = self.lone_atom(form)
            match atom:
                case Atom(("call", "bvar"), (variable, *degrees)):
                    scale = leading(variable)
                    degree = self.lone_atom(degrees[0]) if degrees else None
                    order = total(degree.arguments) if degree else constant(1)
                    factors.append(self.power(constant(scale), scaled(order, _CALCULUS[operator])))
                    parts.append(self.atom(atom.head, scaled(variable, 1 / scale), *degrees))
                case Atom(("call", "lowlimit" | "uplimit" | "interval"), ends):
                    parts.append(self.atom(atom.head, *(scaled(end, 1 / scale) for end in ends)))
                case _:
                    parts.append(form)
        return self.product([*factors, self.atom(("call", operator), *parts)])

    def derivative(self, x: list[Form]) -> Form:
        """Return the form of a derivative, where `x` is the operand, the variable and any order.

        Offsets vanish and factors come out: d(2V + 1)/d(4t) is 0.5 dV/dt.
        """
        operand, variable = (split_constant(form)[0] for form in x[:2])
        order = x[2] if len(x) > 2 else constant(1)
        operand_scale, variable_scale = leading(operand), leading(variable)
        state, time = scaled(operand, 1 / operand_scale), scaled(variable, 1 / variable_scale)
        bare = self.atom("diff", state, time, order)
        return self.product(
            [scaled(bare, operand_scale), self.power(constant(1 / variable_scale), order)]
        )


# The operators that the normal form looks into. `f` is the `Formulas`, and `x` the arguments.
_RULES: dict[str, Callable[[Formulas, list[Form]], Form]] = {
    "plus": lambda f, x: total(x),
    "minus": lambda f, x: total([*x[:-1], scaled(x[-1], -1)]),
    "times": lambda f, x: f.product(x),
    "divide": lambda f, x: f.product([x[0], f.power(x[1], constant(-1))]),
    "power": lambda f, x: f.power(*x),
    "abs": lambda f, x: f.magnitude(*x),
    "diff": lambda f, x: f.derivative(x),
    "eq": lambda f, x: f.comparison("eq", x),
    "neq": lambda f, x: f.comparison("neq", x),
    "gt": lambda f, x: f.comparison("gt", x),
    "geq": lambda f, x: f.comparison("geq", x),
    "lt": lambda f, x: f.comparison("gt", x[::-1]),
    "and": lambda f, x: f.junction("and", x),
    "or": lambda f, x: f.junction("or", x),
    "not": lambda f, x: f.negation(*x),
    "infinity": lambda f, x: INFINITY,
    "notanumber": lambda f, x: NAN,
}
