"""Units as OpenMath expressions, the way that MPFO writes them."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.model import Apply, Expansion, Expression, Factor, Number, Symbol, Unit
from mpfoconv.model.catalogue import (
    BINARY_PREFIXES,
    METRIC1_NAMES,
    PREFIX_OF_POWER,
    PREFIXES,
    UNITS,
    expansion,
    prefix_power,
)
from mpfoconv.model.expression import apply, arguments_of, rewrite, unwrapped, walk
from mpfoconv.model.number import exact_text
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.scale import LN10, PI, Scale
from mpfoconv.model.unit import PURE

PRIVATE_UNITS = "mpfoconv_units"
_PREFIX_DICTIONARY = "units_siprefix1"
_PREFIX_DICTIONARIES = (_PREFIX_DICTIONARY, "units_binaryprefix1")
_PREFIX = Symbol("prefix", "units_ops1")
# The operators that combine units. Any other operator can only compute a number.
_ON_UNITS = ("times", "divide", "power", "root")


def _loose(name: str) -> str:
    return name.lower().replace(" ", "").replace("-", "").replace("_", "")


_EXACT = {(unit.dictionary, unit.openmath): unit.name for unit in UNITS.values()}
_BY_LOOSE_NAME = {
    **{_loose(unit.openmath): unit.name for unit in UNITS.values()},
    **{_loose(spelling): name for spelling, name in METRIC1_NAMES.items()},
    "meter": "metre",
    "liter": "litre",
}
# Units that the older dictionaries define a second time.
_ALSO_IN = {
    "units_metric1": "Coulomb Joule Newton Pascal Watt amp degree_Celsius degree_Kelvin gramme "
    "litre metre second volt",
    "units_time1": "second minute hour day",
}
_EXACT |= {
    (dictionary, name): _BY_LOOSE_NAME[_loose(name)]
    for dictionary, names in _ALSO_IN.items()
    for name in names.split()
}
_DICTIONARIES = {_loose(dictionary) for dictionary, _ in _EXACT} | {_loose(PRIVATE_UNITS)}


@lru_cache(maxsize=256)
def is_unit_dictionary(dictionary: str) -> bool:
    return _loose(dictionary) in _DICTIONARIES


def is_prefix_symbol(node: Expression) -> bool:
    return type(node) is Symbol and node.dictionary in _PREFIX_DICTIONARIES


def is_unit_part(symbol: Symbol) -> bool:
    """Whether a symbol is a unit, a prefix or the operator that joins them."""
    dictionary = symbol.dictionary
    return dictionary in (*_PREFIX_DICTIONARIES, _PREFIX.dictionary) or is_unit_dictionary(
        dictionary
    )


def read_unit(expression: Expression, line: int, log: Log) -> Unit:
    """The unit that an expression over unit symbols stands for."""
    unit = Unit(tuple(_Reader(line, log).factors(rewrite(expression, _simpler))))
    return unit if unit_expression(unit) == expression else Unit(unit.factors, expression)


def negated(exponent: Number | None) -> Number | None:
    """The exponent of the reciprocal, where None stands for 1."""
    if exponent is None:
        return Number("-1")
    return None if exponent.text == "-1" else Number(exponent.negated().text)


def grouped(factors: list[Factor]) -> Factor:
    """One factor that can take an exponent: the only one if it is simple, else a bracket."""
    if len(factors) == 1 and not factors[0].exponent and not factors[0].multiplier:
        return factors[0]
    return Factor(Unit(tuple(factors)))


def reciprocal(factors: list[Factor]) -> list[Factor]:
    if any(factor.multiplier for factor in factors):
        factors = [grouped(factors)]
    return [replace(factor, exponent=negated(factor.exponent)) for factor in factors]


def _simpler(node: Expression) -> Expression:
    """A rule for `rewrite` that leaves one way to say what the dictionaries say in several."""
    match node := unwrapped(node):
        case Symbol("one" | "zero" as name, "alg1"):
            return Number("1" if name == "one" else "0")
        case Apply("apply", (Symbol("times", "arith2"), *terms)):
            return apply("times", *terms)
        case Apply("apply", (Symbol("inverse", "arith2"), term)):
            return apply("power", term, Number("-1"))
    return node


def _constant(node: Expression) -> Fraction | None:
    """The value of an expression over numbers alone, with 60 digits of π and ln 10."""
    match node:
        case Number() if node.is_finite:
            return node.exact
        case Apply("pi"):
            return PI.value
        case Apply("ln", (Number("10"),)) | Apply("log", (Number("10"), Apply("exponentiale"))):
            return LN10.value
        case Apply(name, arguments) if name in OPERATORS and OPERATORS[name].units != "logic":
            values, evaluate = list(map(_constant, arguments)), OPERATORS[name].evaluate
            with suppress(ArithmeticError, TypeError, ValueError):
                if evaluate and None not in values and math.isfinite(value := evaluate(*values)):
                    return Fraction(repr(value) if isinstance(value, float) else value)
    return None


def _folded(node: Expression) -> Expression:
    """A constant such as π/180 as one number, so that it is rounded once."""
    if type(node) is not Apply:
        return node
    is_product = all(type(n) is not Apply or n.operator in _ON_UNITS for n in walk(node))
    value = None if is_product else _constant(node)
    return node if value is None else Number(exact_text(value))


class _Reader:
    def __init__(self, line: int, log: Log) -> None:
        self._line = line
        self._log = log

    def _refuse(self, problem: str) -> ConversionError:
        remedy = "build it from unit symbols with prefix, times, divide, power and root"
        return ConversionError("bad-unit", f"this is not a unit: {problem}", self._line, remedy)

    def factors(self, node: Expression) -> list[Factor]:
        match node := _folded(node):
            case Symbol():
                return [Factor(self._name(node))]
            case Number() | Apply("times"):
                return self._product(arguments_of(node, "times") or (node,))
            case Apply("divide", (above, below)):
                return self.factors(above) + reciprocal(self.factors(below))
            case Apply("power", (base, exponent)):
                return [replace(grouped(self.factors(base)), exponent=self._number(exponent))]
            case Apply("root", (base,)):
                return [replace(grouped(self.factors(base)), exponent=Number("0.5"))]
            case Apply("root", (base, degree)) if order := self._number(degree).exact:
                return [replace(grouped(self.factors(base)), exponent=Number(str(1 / order)))]
            case Apply("apply", (Symbol("unit", "SI_functions1"), quantity)):
                powers = self._meaning(self.factors(quantity)).dimensions
                bases = [Factor(b, exponent=None if n == 1 else Number(str(n))) for b, n in powers]
                return bases or [Factor("dimensionless")]
            case Apply("apply", (Symbol("num", "SI_functions1"), quantity)):
                size = self._meaning(self.factors(quantity)).scale.value
                return multiplied(Number(exact_text(size)), [])
            case Apply("apply", (Symbol("prefix"), Symbol() as prefix, unit)):
                return [self._prefixed(prefix, unit)]
        raise self._refuse("it holds a variable, or an operator that units do not use")

    def _meaning(self, factors: list[Factor]) -> Expansion:
        result = PURE
        for factor in factors:
            if isinstance(factor.unit, Unit):
                inner = self._meaning(list(factor.unit.factors))
            elif factor.unit in UNITS:
                inner = expansion(factor.unit)
            else:
                raise self._refuse(f"'{factor.unit}' has no known value in SI units")
            prefix = Expansion(Scale(Fraction(10) ** prefix_power(factor.prefix)))
            size = Expansion(Scale(factor.multiplier.exact)) if factor.multiplier else PURE
            result *= size * (prefix * inner) ** factor.power
        return result

    def _product(self, terms: tuple[Expression, ...]) -> list[Factor]:
        factors: list[Factor] = []
        waiting = [_folded(term) for term in reversed(terms)]
        while waiting:
            term = waiting.pop()
            if isinstance(term, Symbol) and is_prefix_symbol(term) and waiting:
                factors.append(self._prefixed(term, waiting.pop()))
            elif isinstance(term, Number):
                following = self._product((waiting.pop(),)) if waiting else []
                factors += multiplied(self._number(term), following)
            else:
                factors += self.factors(term)
        return factors

    def _prefixed(self, symbol: Symbol, unit: Expression) -> Factor:
        prefix = "deka" if symbol.name == "deca" else symbol.name
        if prefix in BINARY_PREFIXES:
            size = Number(str(BINARY_PREFIXES[prefix]))
            return replace(grouped(self.factors(unit)), multiplier=size)
        if prefix not in PREFIXES:
            remedy = suggestion(prefix, [*PREFIXES, *BINARY_PREFIXES])
            raise ConversionError("unknown-unit", f"'{prefix}' is no prefix", self._line, remedy)
        factor = grouped(self.factors(unit))
        return Factor(Unit((factor,)), prefix) if factor.prefix else replace(factor, prefix=prefix)

    def _number(self, node: Expression) -> Number:
        match node:
            case Number() if node.is_finite:
                return Number(node.text)
            case Apply("minus", (inner,)):
                return Number(self._number(inner).negated().text)
            case Apply("divide", (Number() as above, Number() as below)) if below.exact:
                return Number(str(above.exact / below.exact))
            case Apply() if (value := _constant(node)) is not None:
                return Number(exact_text(value))
        raise self._refuse("an exponent or factor is not a finite number")

    def _name(self, symbol: Symbol) -> str:
        if known := _EXACT.get((symbol.dictionary, symbol.name)):
            return known
        if symbol.dictionary == PRIVATE_UNITS:
            return f"{PRIVATE_UNITS}.{symbol.name}"
        loose = _loose(symbol.name)
        name = _BY_LOOSE_NAME.get(loose) or _BY_LOOSE_NAME.get(loose.removesuffix("s"))
        spelt = f"'{symbol.name}' in '{symbol.dictionary}'"
        if name is None:
            remedy = suggestion(symbol.name, (unit.openmath for unit in UNITS.values()))
            self._log.add("undefined-unit", f"the unit {spelt} is unknown", self._line, remedy)
            return f"{symbol.dictionary}.{symbol.name}"
        unit = UNITS[name]
        if (_loose(symbol.dictionary), loose) != (_loose(unit.dictionary), _loose(unit.openmath)):
            message = f"{spelt} is read as '{unit.openmath}' in '{unit.dictionary}'"
            self._log.add("irregular-spelling", message, self._line)
        return name


def multiplied(number: Number, factors: list[Factor]) -> list[Factor]:
    """`number` times a product, as the multiplier of its first factor where that is free."""
    if not factors:
        return [Factor("dimensionless", multiplier=None if number.text == "1" else number)]
    if factors[0].multiplier:
        return [Factor(Unit(tuple(factors)), multiplier=number)]
    return [replace(factors[0], multiplier=number), *factors[1:]]


def unit_expression(unit: Unit) -> Expression:
    """The usual way to write a unit whose names are catalogue or base units."""
    above = list(unit.factors)
    below: list[Factor] = []
    while len(above) > 1 and not above[-1].multiplier and above[-1].power < 0:
        last = above.pop()
        below.insert(0, replace(last, exponent=negated(last.exponent)))
    if any(isinstance(f.unit, Unit) for f in below) and len(below) > 1:
        above, below = list(unit.factors), []
    return apply("divide", _product(above), _product(below)) if below else _product(above)


def _product(factors: list[Factor]) -> Expression:
    terms: list[Expression] = []
    for factor in factors or [Factor("dimensionless")]:
        if factor.multiplier:
            terms.append(Number(factor.multiplier.text))
        term = _term(factor)
        terms.append(
            apply("power", term, Number(factor.exponent.text)) if factor.exponent else term
        )
    return terms[0] if len(terms) == 1 else apply("times", *terms)


def _term(factor: Factor) -> Expression:
    term: Expression
    if isinstance(factor.unit, Unit):
        term = unit_expression(factor.unit)
    elif known := UNITS.get(factor.unit):
        term = Symbol(known.openmath, known.dictionary)
    else:
        dictionary, _, name = factor.unit.rpartition(".")
        term = Symbol(name, dictionary or PRIVATE_UNITS)
    power = prefix_power(factor.prefix)
    if power in PREFIX_OF_POWER:
        return apply("apply", _PREFIX, Symbol(PREFIX_OF_POWER[power], _PREFIX_DICTIONARY), term)
    return apply("times", Number.of(Fraction(10) ** power), term) if power else term
