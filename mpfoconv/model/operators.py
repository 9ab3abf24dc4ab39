"""The operator table gives each operator's arity, unit rule, evaluation and spellings."""

import math
import operator as op
from collections.abc import Callable
from enum import IntEnum
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Literal, NamedTuple

Real = Fraction | float
Evaluate = Callable[..., Real]

# An operator that takes any number of arguments has this as its `most`.
MANY = 2**31
# A power that would need more bits than this is computed as a float.
_EXACT_BITS = 4096
# TeX has a command of its own for each of these functions.
_TEX_FUNCTIONS = ("exp", "ln", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh",
                  "coth", "arcsin", "arccos", "arctan")  # fmt: skip


class Precedence(IntEnum):
    """An operator of higher precedence binds more tightly."""

    CHOICE = 1
    OR = 2
    XOR = 3
    AND = 4
    NOT = 5
    RELATION = 6
    SUM = 7
    PRODUCT = 8
    SIGN = 9
    POWER = 10
    ATOM = 11


# A rule says how an operator treats units. They follow Tables 5 and 6 of the CellML 1.0 appendix.
UnitRule = Literal[
    "same",  # The operands and the result have one unit.
    "stepped",  # This is like "same", but the result depends on the unit's scale.
    "compare",  # The operands have one unit, and the result is a truth value.
    "logic",  # The operands and the result are truth values.
    "pure",  # The operands and the result are dimensionless.
    "product",
    "quotient",
    "power",
    "root",
    "derivative",
    "choice",
    "unknown",
]


class Operator(NamedTuple):
    """This is a row of the operator table.

    `name` is the MathML element, and `strict` is the OpenMath symbol as "dictionary.name". It takes
    from `least` to `most` arguments. `infix`, `lems` and `tex` are its spellings in those
    notations. `identity` is infix text over x and y that says the same in simpler operators.
    `shape` says whether MathML applies it, wraps the arguments in it or has it stand alone.
    `units` is the rule by which it treats units, and `evaluate` computes its value.
    """

    name: str
    least: int
    most: int
    strict: str
    units: UnitRule
    evaluate: Evaluate | None = None
    infix: str = ""
    precedence: Precedence = Precedence.ATOM
    lems: str = ""
    tex: str = ""
    identity: str = ""
    shape: Literal["applied", "container", "constant"] = "applied"

    @property
    def is_comparison(self) -> bool:
        return self.units == "compare"


def _power(base: Real, exponent: Real) -> Real:
    """Raise to a power, exactly if the exponent is whole and the result is not huge."""
    if isinstance(base, Fraction) and isinstance(exponent, Fraction) and exponent.denominator == 1:
        size = max(base.numerator.bit_length(), base.denominator.bit_length())
        if size * abs(exponent) <= _EXACT_BITS:
            return base**exponent.numerator
    return math.pow(base, exponent)


def _root(x: Real, degree: Real = 2) -> float:
    """Take a root. An odd root of a negative number is negative: the cube root of -8 is -2."""
    if degree == 2:
        return math.sqrt(x)
    return -math.pow(-x, 1 / degree) if x < 0 and degree % 2 == 1 else math.pow(x, 1 / degree)


def _minus(first: Real, *rest: Real) -> Real:
    return reduce(op.sub, rest, first) if rest else -first


def _log(x: Real, base: Real = 10) -> float:
    return math.log10(x) if base == 10 else math.log(x, base)


def _relation(name: str, infix: str, lems: str, tex: str, test: Evaluate) -> Operator:
    """Build the row of a comparison, which chains: `lt(a, b, c)` is a < b and b < c."""

    def chain(*values: Real) -> bool:
        return all(test(a, b) for a, b in pairwise(values))

    strict = f"relation1.{name}"
    return Operator(name, 2, MANY, strict, "compare", chain, infix, _P.RELATION, lems, tex)


def _function(name: str, evaluate: Evaluate, identity: str = "", lems: str = "") -> Operator:
    """Build the row of a function of one dimensionless argument, such as `sin`."""
    tex = f"\\{name}" if name in _TEX_FUNCTIONS else f"\\operatorname{{{name}}}"
    strict = f"transc1.{name}"
    return Operator(name, 1, 1, strict, "pure", evaluate, lems=lems, tex=tex, identity=identity)


def _constant(name: str, strict: str, value: Real, tex: str, identity: str = "") -> Operator:
    """Build the row of a constant. Infinity and NaN may stand for a value of any unit."""
    units: UnitRule = "logic" if isinstance(value, bool) else "pure"
    if not math.isfinite(value):
        units = "unknown"
    return Operator(
        name, 0, 0, strict, units, lambda: value, tex=tex, identity=identity, shape="constant"
    )


def _container(name: str, strict: str = "", units: UnitRule = "unknown") -> Operator:
    """Build the row of an element, such as `piece`, whose children are its arguments."""
    return Operator(name, 0, MANY, strict, units, shape="container")


_P = Precedence

# fmt: off
_ROWS = [
    Operator("plus", 1, MANY, "arith1.plus", "same", lambda *x: reduce(op.add, x),
             "+", _P.SUM, "+", "+"),
    Operator("minus", 1, 2, "arith1.minus", "same", _minus, "-", _P.SUM, "-", "-"),
    Operator("times", 1, MANY, "arith1.times", "product", lambda *x: reduce(op.mul, x),
             "*", _P.PRODUCT, "*", r"\cdot"),
    Operator("divide", 2, 2, "arith1.divide", "quotient", lambda *x: reduce(op.truediv, x),
             "/", _P.PRODUCT, "/", "/"),
    Operator("power", 2, 2, "arith1.power", "power", _power, "^", _P.POWER, "^"),
    Operator("root", 1, 2, "arith1.root", "root", _root, lems="sqrt", identity="x ^ (1 / y)"),
    Operator("abs", 1, 1, "arith1.abs", "same", abs, lems="abs"),
    Operator("floor", 1, 1, "rounding1.floor", "stepped", lambda x: type(x)(math.floor(x)),
             identity="0 - ceiling(0 - x)"),
    Operator("ceiling", 1, 1, "rounding1.ceiling", "stepped", lambda x: type(x)(math.ceil(x)),
             lems="ceil"),
    Operator("rem", 2, 2, "integer1.remainder", "same", lambda x, y: x - y * math.trunc(x / y),
             tex=r"\operatorname{rem}", identity="x - y * quotient(x, y)"),
    Operator("quotient", 2, 2, "integer1.quotient", "unknown",
             lambda x, y: type(x)(math.trunc(x / y)), tex=r"\operatorname{quot}",
             identity="floor(x / y) if x / y >= 0 else ceiling(x / y)"),
    Operator("factorial", 1, 1, "integer1.factorial", "pure", lambda x: math.gamma(x + 1)),
    Operator("min", 1, MANY, "minmax1.min", "same", lambda *x: min(x), tex=r"\min",
             identity="x if x < y else y"),
    Operator("max", 1, MANY, "minmax1.max", "same", lambda *x: max(x), tex=r"\max",
             identity="x if x > y else y"),
    Operator("log", 1, 2, "transc1.log", "pure", _log, tex=r"\log", identity="ln(x) / ln(y)"),
    Operator("diff", 2, 3, "calculus1.diff", "derivative"),
    _function("exp", math.exp, lems="exp"),
    _function("ln", math.log, lems="log"),
    _function("sin", math.sin, lems="sin"),
    _function("cos", math.cos, lems="cos"),
    _function("tan", math.tan, lems="tan"),
    _function("sinh", math.sinh, lems="sinh"),
    _function("cosh", math.cosh, lems="cosh"),
    _function("tanh", math.tanh, lems="tanh"),
    _function("sec", lambda x: 1 / math.cos(x), "1 / cos(x)"),
    _function("csc", lambda x: 1 / math.sin(x), "1 / sin(x)"),
    _function("cot", lambda x: 1 / math.tan(x), "cos(x) / sin(x)"),
    _function("sech", lambda x: 1 / math.cosh(x), "1 / cosh(x)"),
    _function("csch", lambda x: 1 / math.sinh(x), "1 / sinh(x)"),
    _function("coth", lambda x: 1 / math.tanh(x), "1 / tanh(x)"),
    _function("arcsin", math.asin),
    _function("arccos", math.acos),
    _function("arctan", math.atan),
    _function("arcsec", lambda x: math.acos(1 / x)),
    _function("arccsc", lambda x: math.asin(1 / x)),
    _function("arccot", lambda x: math.atan(1 / x)),
    _function("arcsinh", math.asinh,
              "ln(x + sqrt(x * x + 1)) if x >= 0 else 0 - ln(sqrt(x * x + 1) - x)"),
    _function("arccosh", math.acosh, "ln(x + sqrt(x * x - 1))"),
    _function("arctanh", math.atanh, "ln((1 + x) / (1 - x)) / 2"),
    _function("arcsech", lambda x: math.acosh(1 / x), "arccosh(1 / x)"),
    _function("arccsch", lambda x: math.asinh(1 / x), "arcsinh(1 / x)"),
    _function("arccoth", lambda x: math.atanh(1 / x), "arctanh(1 / x)"),
    _relation("eq", "==", ".eq.", "=", op.eq),
    _relation("neq", "!=", ".neq.", r"\neq", op.ne),
    _relation("lt", "<", ".lt.", r"\lt", op.lt),
    _relation("gt", ">", ".gt.", r"\gt", op.gt),
    _relation("geq", ">=", ".geq.", r"\geq", op.ge),
    # PyLEMS takes every ".leq." as true.
    _relation("leq", "<=", "", r"\leq", op.le)._replace(identity="y >= x"),
    Operator("and", 1, MANY, "logic1.and", "logic", lambda *x: all(x), "and", _P.AND,
             ".and.", r"\land"),
    Operator("or", 1, MANY, "logic1.or", "logic", lambda *x: any(x), "or", _P.OR,
             ".or.", r"\lor"),
    Operator("xor", 1, MANY, "logic1.xor", "logic", lambda *x: sum(map(bool, x)) % 2 == 1,
             "xor", _P.XOR, tex=r"\oplus", identity="x and not y or y and not x"),
    Operator("not", 1, 1, "logic1.not", "logic", op.not_, "not", _P.NOT, tex=r"\lnot"),
    Operator("implies", 2, 2, "logic1.implies", "logic", lambda x, y: y or not x,
             tex=r"\operatorname{implies}", identity="not x or y"),
    _constant("pi", "nums1.pi", math.pi, r"\pi", repr(math.pi)),
    _constant("exponentiale", "nums1.e", math.e, r"\mathrm{e}", "exp(1)"),
    _constant("eulergamma", "nums1.gamma", 0.5772156649015329, r"\gamma", "0.5772156649015329"),
    _constant("infinity", "nums1.infinity", math.inf, r"\infty"),
    _constant("notanumber", "nums1.NaN", math.nan, r"\mathrm{NaN}"),
    _constant("true", "logic1.true", True, r"\mathrm{true}", "1 > 0"),
    _constant("false", "logic1.false", False, r"\mathrm{false}", "0 > 1"),
    Operator("imaginaryi", 0, 0, "nums1.i", "pure", tex=r"\mathrm{i}", shape="constant"),
    _container("piecewise", "piece1.piecewise", "choice"),
    _container("piece", "piece1.piece"),
    _container("otherwise", "piece1.otherwise"),
    _container("set", "set1.set"),
    _container("list", "list1.list"),
    _container("vector", "linalg2.vector"),
    _container("matrix", "linalg2.matrix"),
    _container("matrixrow", "linalg2.matrixrow"),
    *map(_container, ("apply", "bind", "semantics", "bvar", "degree", "logbase", "lowlimit",
                      "uplimit", "interval", "condition", "domainofapplication", "momentabout",
                      "lambda", "fn", "reln", "declare")),
]
# fmt: on

OPERATORS = {row.name: row for row in _ROWS}
CONSTANTS = frozenset(row.name for row in _ROWS if row.shape == "constant")
CONTAINERS = frozenset(row.name for row in _ROWS if row.shape == "container")

# These are the degree of a root and the base of a logarithm where none is written.
DEFAULT_QUALIFIER = {"root": "2", "log": "10"}
