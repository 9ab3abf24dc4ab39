"""The value of a generated expression in doubles, worked out without any of mpfoconv's code."""

import math
import operator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

# Each error is magnified to this size, so that its effect can be seen in doubles.
ERROR = 1e-9
_WORST_CONDITION = 1e3


class Value(NamedTuple):
    """A number, with how far it may move if units change, and if another tool computes it."""

    number: float
    by_units: float = 0.0
    by_tool: float = 0.0

    @property
    def is_reliable(self):
        return self.by_units + self.by_tool <= ERROR * _WORST_CONDITION * abs(self.number)


class UnusableError(Exception):
    """The expression has no value, or none on which correct tools must agree."""


def _root(x, degree=2):
    if degree == 2:
        return math.sqrt(x)
    return -math.pow(-x, 1 / degree) if x < 0 and degree % 2 == 1 else math.pow(x, 1 / degree)


def _chain(test):
    return lambda *x: all(test(a, b) for a, b in pairwise(x))


# IEEE 754 fixes the results of these, so all tools agree on them to the last bit.
EXACT = {
    "plus": lambda *x: reduce(operator.add, x),
    "minus": lambda *x: x[0] - x[1] if x[1:] else -x[0],
    "times": lambda *x: reduce(operator.mul, x),
    "divide": operator.truediv,
    "abs": abs,
    "min": min,
    "max": max,
    "pi": lambda: math.pi,
    "exponentiale": lambda: math.e,
}
COMPARISONS = {
    "eq": _chain(operator.eq),
    "neq": operator.ne,
    "lt": _chain(operator.lt),
    "leq": _chain(operator.le),
    "gt": _chain(operator.gt),
    "geq": _chain(operator.ge),
}
STEPS = COMPARISONS | {
    "floor": math.floor,
    "ceiling": math.ceil,
    "quotient": lambda x, y: math.trunc(x / y),
    "and": lambda *x: all(x),
    "or": lambda *x: any(x),
    "xor": lambda *x: sum(x) % 2,
    "not": operator.not_,
    "implies": lambda x, y: y or not x,
    "true": lambda: 1,
    "false": lambda: 0,
}
FUNCTIONS = {
    "exp": math.exp,
    "ln": math.log,
    "log": lambda x, base=10: math.log10(x) if base == 10 else math.log(x) / math.log(base),
    "root": _root,
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sinh", "cosh", "tanh")},
}
WITHOUT_LEMS_FORM = {f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")}
for name, other in {"sec": "cos", "csc": "sin", "cot": "tan"}.items():
    for h, inverses in (("", WITHOUT_LEMS_FORM), ("h", FUNCTIONS)):
        FUNCTIONS[name + h] = lambda x, f=FUNCTIONS[other + h]: 1 / f(x)
        inverses[f"arc{name}{h}"] = lambda x, f=inverses[f"arc{other}{h}"]: f(1 / x)
WITHOUT_LEMS_FORM["factorial"] = lambda x: math.factorial(int(x)) if x in range(20) else math.nan
_ALL = EXACT | STEPS | FUNCTIONS | WITHOUT_LEMS_FORM | {"power": math.pow, "rem": math.fmod}


def applied(name, arguments):
    try:
        return _applied(name, _ALL[name], arguments)
    except (ArithmeticError, ValueError):
        raise UnusableError from None


def _applied(name, function, arguments):
    numbers = [argument.number for argument in arguments]
    result = float(function(*numbers))
    if result and not 1e-25 < abs(result) < 1e25:
        raise UnusableError

    def moved(errors):
        return sum(
            abs(function(*numbers[:at], numbers[at] + sign * error, *numbers[at + 1 :]) - result)
            for at, error in enumerate(errors)
            for sign in (-0.5, 0.5)
            if error
        )

    by_tool = moved(argument.by_tool for argument in arguments)
    if name in STEPS:
        if by_tool:
            raise UnusableError
        return Value(result)
    is_decade = name == "log" and not numbers[1:] and numbers[0] == float(f"1e{round(result)}")
    if name not in (*EXACT, "rem") and not is_decade:
        by_tool += ERROR * abs(result)
    if name == "rem":
        if by_tool > abs(numbers[1]) / 4:
            raise UnusableError
        # A remainder that is written through a quotient is right to nine digits, or is reported.
        return Value(result, 0, by_tool + ERROR * abs(result))
    return Value(result, moved(argument.by_units for argument in arguments), by_tool)
