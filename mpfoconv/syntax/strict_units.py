"""This module converts between units and the OpenMath expressions that MPFO writes for them.

For example, mV/s is `divide(prefix(milli, volt), second)`. Each name there is a symbol in an
OpenMath content dictionary. The "catalogue" is mpfoconv's table of built-in units; other units are
in the invented dictionary `PRIVATE_UNITS`. `Apply("apply", (f, x))` is a call of the symbol `f`.
"""

import math
from collections.abc import Iterable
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
    RESPELLINGS,
    UNITS,
    expansion,
    is_own_scale,
    prefix_power,
)
from mpfoconv.model.expression import apply, arguments_of, rewrite, subterms, unwrapped
from mpfoconv.model.number import exact_text
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.scale import LN10, PI, Scale
from mpfoconv.model.unit import UNITY, grouped, multiplied, negated, reciprocal

PRIVATE_UNITS = "mpfoconv_units"
# This invented dictionary has the catalogue's units that convert to nothing, such as dBm.
OWN_SCALES = "mpfoconv_scales"
_PREFIX_DICTIONARY = "units_siprefix1"
_PREFIX_DICTIONARIES = (_PREFIX_DICTIONARY, "units_binaryprefix1")
_PREFIX = Symbol("prefix", "units_ops1")
# These operators combine units. Any other operator can only compute a number.
_UNIT_OPERATORS = ("times", "divide", "power", "root")


def _loosen(name: str) -> str:
    """Return a name without the differences of case and punctuation that files get wrong."""
    return name.lower().replace(" ", "").replace("-", "").replace("_", "")


_BY_SYMBOL = {(unit.dictionary, unit.openmath): unit.name for unit in UNITS.values()}
_BY_LOOSE_NAME = {
    **{_loosen(unit.openmath): unit.name for unit in UNITS.values()},
    **{_loosen(spelling): name for spelling, name in METRIC1_NAMES.items()},
    **RESPELLINGS,
}
# The older dictionaries define these units a second time.
_ALSO_IN = {
    "units_metric1": "Coulomb Joule Newton Pascal Watt amp degree_Celsius degree_Kelvin gramme "
    "litre metre second volt",
    "units_time1": "second minute hour day",
}
_BY_SYMBOL |= {
    (dictionary, name): _BY_LOOSE_NAME[_loosen(name)]
    for dictionary, names in _ALSO_IN.items()
    for name in names.split()
}
_DICTIONARIES = {_loosen(dictionary) for dictionary, _ in _BY_SYMBOL}
_DICTIONARIES |= {_loosen(PRIVATE_UNITS), _loosen(OWN_SCALES)}


@lru_cache(maxsize=256)
def is_unit_dictionary(dictionary: str) -> bool:
    return _loosen(dictionary) in _DICTIONARIES


def is_prefix_symbol(node: Expression) -> bool:
    return type(node) is Symbol and node.dictionary in _PREFIX_DICTIONARIES


def is_unit_part(symbol: Symbol) -> bool:
    """Return whether a symbol is a unit, a prefix or the operator that joins them."""
    is_about_prefixes = is_prefix_symbol(symbol) or symbol.dictionary == _PREFIX.dictionary
    return is_about_prefixes or is_unit_dictionary(symbol.dictionary)


def read_unit(expression: Expression, line: int, log: Log) -> Unit:
    """Return the unit that an expression over unit symbols stands for.

    The unit keeps the expression if `unit_expression` would write it differently.
    """
    unit = Unit(tuple(_Reader(line, log).factors(rewrite(expression, _canonical))))
    return unit if unit_expression(unit) == expression else Unit(unit.factors, expression)


def _canonical(node: Expression) -> Expression:
    """Rewrite a node that OpenMath can spell in several ways to the one that `_Reader` reads."""
    match node := unwrapped(node):
        case Symbol("one" | "zero" as name, "alg1"):
            return Number("1" if name == "one" else "0")
        case Apply("apply", (Symbol("times", "arith2"), *terms)):
            return apply("times", *terms)
        case Apply("apply", (Symbol("inverse", "arith2"), term)):
            return apply("power", term, Number("-1"))
    return node


def _constant_value(node: Expression) -> Fraction | None:
    """Return the value of an expression over numbers alone, or None for any other.

    π and ln 10 have 60 digits. A truth value or a failed computation also gives None.
    """
    match node:
        case Number() if node.is_finite:
            return node.exact
        case Apply("pi"):
            return PI.value
        case Apply("ln", (Number("10"),)) | Apply("log", (Number("10"), Apply("exponentiale"))):
            return LN10.value
        case Apply(name, arguments) if name in OPERATORS and OPERATORS[name].units != "logic":
            values, evaluate = list(map(_constant_value, arguments)), OPERATORS[name].evaluate
            with suppress(ArithmeticError, TypeError, ValueError):
                if evaluate and None not in values and math.isfinite(value := evaluate(*values)):
                    return Fraction(repr(value) if isinstance(value, float) else value)
    return None


def _fold_constant(node: Expression) -> Expression:
    """Turn a constant such as π/180 into one number, so that it is rounded once.

    Plain products, quotients, powers and roots are left alone, as factors hold them exactly.
    """
    if type(node) is not Apply:
        return node
    nodes = subterms(node)
    if Symbol in map(type, nodes):
        return node
    is_product = all(type(n) is not Apply or n.operator in _UNIT_OPERATORS for n in nodes)
    value = None if is_product else _constant_value(node)
    return node if value is None else Number(exact_text(value))


class _Reader:
    """This turns an expression into the factors of a unit."""

    def __init__(self, line: int, log: Log) -> None:
        self._line = line
        self._log = log

    def _error(self, problem: str) -> ConversionError:
        remedy = "build it from unit symbols with prefix, times, divide, power and root"
        return ConversionError("bad-unit", f"this is not a unit: {problem}", self._line, remedy)

    def factors(self, node: Expression) -> list[Factor]:
        """Return the factors of the unit that `node` spells, or raise an error.

        OpenMath's `unit(q)` is the coherent SI unit of `q`, and `num(q)` is the number of those in
        `q`: for a kilometre, the metre and 1000.
        """
        match node := _fold_constant(node):
            case Symbol():
                return [Factor(self._resolve_name(node))]
            case Number() | Apply("times"):
                return self._read_product(arguments_of(node, "times") or (node,))
            case Apply("divide", (above, below)):
                return self.factors(above) + reciprocal(self.factors(below))
            case Apply("power", (base, exponent)):
                return [replace(self._read_factor(base), exponent=self._read_number(exponent))]
            case Apply("root", (base,)):
                return [replace(self._read_factor(base), exponent=Number("0.5"))]
            case Apply("root", (base, degree)) if order := self._read_number(degree).exact:
                return [replace(self._read_factor(base), exponent=Number(str(1 / order)))]
            case Apply("apply", (Symbol("unit", "SI_functions1"), quantity)):
                powers = self._expand(self.factors(quantity)).dimensions
                bases = [Factor(b, exponent=None if n == 1 else Number(str(n))) for b, n in powers]
                return bases or [Factor("dimensionless")]
            case Apply("apply", (Symbol("num", "SI_functions1"), quantity)):
                size = self._expand(self.factors(quantity)).scale.value
                return multiplied(Number(exact_text(size)), [])
            case Apply("apply", (Symbol("prefix"), Symbol() as prefix, unit)):
                return [self._read_prefixed(prefix, unit)]
        raise self._error("it holds a variable, or an operator that units do not use")

    def _read_factor(self, node: Expression) -> Factor:
        """Read `node` as a single factor that can take an exponent or a prefix."""
        return grouped(self.factors(node))

    def _expand(self, factors: Iterable[Factor]) -> Expansion:
        """Multiply out factors into a scale and powers of the SI base units."""
        result = UNITY
        for factor in factors:
            if isinstance(factor.unit, Unit):
                inner = self._expand(factor.unit.factors)
            elif factor.unit in UNITS:
                inner = expansion(factor.unit)
            else:
                raise self._error(f"'{factor.unit}' has no known value in SI units")
            prefix = Expansion(Scale(Fraction(10) ** prefix_power(factor.prefix)))
            size = Expansion(Scale(factor.multiplier.exact)) if factor.multiplier else UNITY
            result *= size * (prefix * inner) ** factor.power
        return result

    def _read_product(self, terms: tuple[Expression, ...]) -> list[Factor]:
        """Read the terms of a product. A prefix or a number attaches to the term after it."""
        factors: list[Factor] = []
        waiting = [_fold_constant(term) for term in reversed(terms)]
        while waiting:
            term = waiting.pop()
            if isinstance(term, Symbol) and is_prefix_symbol(term) and waiting:
                factors.append(self._read_prefixed(term, waiting.pop()))
            elif isinstance(term, Number):
                following = self._read_product((waiting.pop(),)) if waiting else []
                factors += multiplied(self._read_number(term), following)
            else:
                factors += self.factors(term)
        return factors

    def _read_prefixed(self, symbol: Symbol, unit: Expression) -> Factor:
        """Read a unit with a prefix. A binary prefix, such as kibi, becomes a multiplier.

        A unit that already has a prefix is nested, as a factor holds only one.
        """
        prefix = "deka" if symbol.name == "deca" else symbol.name
        if prefix in BINARY_PREFIXES:
            size = Number(str(BINARY_PREFIXES[prefix]))
            return replace(self._read_factor(unit), multiplier=size)
        if prefix not in PREFIXES:
            remedy = suggestion(prefix, [*PREFIXES, *BINARY_PREFIXES])
            raise ConversionError("unknown-unit", f"'{prefix}' is no prefix", self._line, remedy)
        factor = self._read_factor(unit)
        if factor.prefix:
            return Factor(Unit((factor,)), prefix)
        return Factor(factor.unit, prefix, factor.exponent, factor.multiplier)

    def _read_number(self, node: Expression) -> Number:
        """Read an exponent or a multiplier, which may be any finite constant expression."""
        match node:
            case Number() if node.is_finite:
                return Number(node.text)
            case Apply("minus", (inner,)):
                return Number(self._read_number(inner).negated().text)
            case Apply("divide", (Number() as above, Number() as below)) if below.exact:
                return Number(str(above.exact / below.exact))
            case Apply() if (value := _constant_value(node)) is not None:
                return Number(exact_text(value))
        raise self._error("an exponent or factor is not a finite number")

    def _resolve_name(self, symbol: Symbol) -> str:
        """Return the catalogue's name for a unit symbol, or "dictionary.name" if it has none.

        A near miss in case, punctuation, plural or dictionary is accepted. It is reported if the
        dictionary or the letters differ.
        """
        if known := _BY_SYMBOL.get((symbol.dictionary, symbol.name)):
            return known
        if symbol.dictionary == PRIVATE_UNITS:
            return f"{PRIVATE_UNITS}.{symbol.name}"
        if symbol.dictionary == OWN_SCALES and is_own_scale(symbol.name):
            return symbol.name
        loose = _loosen(symbol.name)
        name = _BY_LOOSE_NAME.get(loose) or _BY_LOOSE_NAME.get(loose.removesuffix("s"))
        described = f"'{symbol.name}' in '{symbol.dictionary}'"
        if name is None:
            remedy = suggestion(symbol.name, (unit.openmath for unit in UNITS.values()))
            self._log.add("undefined-unit", f"the unit {described} is unknown", self._line, remedy)
            return f"{symbol.dictionary}.{symbol.name}"
        unit = UNITS[name]
        same_dictionary = _loosen(symbol.dictionary) == _loosen(unit.dictionary)
        if not same_dictionary or loose != _loosen(unit.openmath):
            message = f"{described} is read as '{unit.openmath}' in '{unit.dictionary}'"
            self._log.add("irregular-spelling", message, self._line)
        return name


def unit_expression(unit: Unit) -> Expression:
    """Return the usual expression for a unit whose names are catalogue or base units.

    Trailing factors with negative exponents form a denominator, so m·s⁻² is `m / s^2`. There is
    none if it would hold a bracketed product beside other factors.
    """
    above = list(unit.factors)
    below: list[Factor] = []
    while len(above) > 1 and not above[-1].multiplier and above[-1].power < 0:
        last = above.pop()
        below.insert(0, replace(last, exponent=negated(last.exponent)))
    if any(isinstance(f.unit, Unit) for f in below) and len(below) > 1:
        above, below = list(unit.factors), []
    return (
        apply("divide", _build_product(above), _build_product(below))
        if below
        else _build_product(above)
    )


def _build_product(factors: list[Factor]) -> Expression:
    """Return the expression for a product of factors, each as multiplier times power."""
    terms: list[Expression] = []
    for factor in factors or [Factor("dimensionless")]:
        if factor.multiplier:
            terms.append(Number(factor.multiplier.text))
        term, exponent = _prefixed_unit(factor), factor.exponent
        terms.append(apply("power", term, Number(exponent.text)) if exponent else term)
    return terms[0] if len(terms) == 1 else apply("times", *terms)


def _prefixed_unit(factor: Factor) -> Expression:
    """Return the expression for a factor's unit and prefix, without its exponent.

    A name outside the catalogue may be "dictionary.name". A power of ten that no prefix names
    becomes a product.
    """
    term: Expression
    if isinstance(factor.unit, Unit):
        term = unit_expression(factor.unit)
    elif known := UNITS.get(factor.unit):
        term = Symbol(known.openmath, known.dictionary)
    else:
        dictionary, _, name = factor.unit.rpartition(".")
        term = Symbol(name, dictionary or (OWN_SCALES if is_own_scale(name) else PRIVATE_UNITS))
    power = prefix_power(factor.prefix)
    if power in PREFIX_OF_POWER:
        return apply("apply", _PREFIX, Symbol(PREFIX_OF_POWER[power], _PREFIX_DICTIONARY), term)
    return apply("times", Number.of(Fraction(10) ** power), term) if power else term
