"""Defines a normal form for formulas, which ignores scale factors and the order of terms.

A form is a sum of monomials with exact coefficients. What is not arithmetic (a variable, a
function call, a comparison, a choice) is an atom, and so is a sum inside a product. Every step
here keeps a formula's value, so equal forms prove that two formulas are equal.

Atoms are known by number. If x is atom 2, then 3x² + 5 is `{((2, 2),): 3, (): 5}`, and 0 is `{}`.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from typing import NamedTuple

from mpfoconv import limits
from mpfoconv.model.scale import close

# A monomial has (the atom's number, its power) for each factor, in the order of those numbers.
Monomial = tuple[tuple[int, int], ...]
Form = dict[Monomial, Fraction]

_ONE = Fraction(1)
# Infinity and NaN are the first two atoms of every `Algebra`.
_INFINITE: Monomial = ((0, 1),)
_UNDEFINED: Monomial = ((1, 1),)
INFINITY: Form = {_INFINITE: _ONE}
NAN: Form = {_UNDEFINED: _ONE}

# Limits on exact arithmetic: the bits of a power that is worked out, those of any coefficient, and
# the largest whole exponent that is multiplied out.
_POWER_BITS = 2**17
_MOST_BITS = limits.FACTOR_DIGITS * 8
_LARGEST_POWER = 1000
# Values that are equal but for rounding fall into one bucket of logarithms, or into adjacent ones.
_BUCKETS_PER_E_FOLD = 10**9
_WORKING = Context(prec=40, Emax=MAX_EMAX, Emin=MIN_EMIN)


class Atom(NamedTuple):
    """An operation that the algebra does not look into. `head` names it."""

    head: Hashable
    arguments: tuple[Form, ...] = ()


def constant(value: Fraction | int) -> Form:
    return {(): Fraction(value)} if value else {}


def value_of(form: Form) -> Fraction | None:
    """The number that a form is, if it is one."""
    return (form.get(()) if len(form) == 1 else None) if form else Fraction(0)


def scaled(form: Form, factor: Fraction | int) -> Form:
    if factor == 1:
        return form
    return _absorbed({m: _bounded(c * factor) for m, c in form.items()}) if factor else {}


def total(forms: Iterable[Form]) -> Form:
    """The sum of forms. Terms that cancel but for rounding are dropped."""
    result: Form = {}
    for form in forms:
        for monomial, coefficient in form.items():
            if monomial not in result:
                result[monomial] = coefficient
            elif close(result[monomial], -coefficient):
                del result[monomial]
            else:
                result[monomial] += coefficient
    return _absorbed(result)


def split_constant(form: Form) -> tuple[Form, Form]:
    """The part of a form that varies, and its constant term."""
    return {monomial: c for monomial, c in form.items() if monomial}, constant(form.get((), 0))


def _absorbed(form: Form) -> Form:
    """Drop the factors and offsets of an infinity or NaN, which they cannot change."""
    if _UNDEFINED in form:
        return NAN
    if _INFINITE in form:
        form[_INFINITE] = _ONE if form[_INFINITE] > 0 else -_ONE
        form.pop((), None)
    return form


def leading(form: Form) -> Fraction:
    """The coefficient that is taken out of a form to make it independent of scale.

    It is that of the greatest monomial, so 2x + 4y and x + 2y are equal once divided by theirs.
    """
    return form[max(form)] if form else _ONE


def _bits(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def _bounded(value: Fraction) -> Fraction:
    """Return `value`, or raise an error if it has too many digits to compute with."""
    if _bits(value) > _MOST_BITS:
        raise limits.exceeded("the digits of a formula's factor", limits.FACTOR_DIGITS)
    return value


class Algebra:
    """Builds forms. Atoms that differ only by rounding get one number, across both documents."""

    def __init__(self) -> None:
        self.atoms = [Atom("infinity"), Atom("notanumber")]
        self._atom_numbers: dict[Hashable, int] = {}
        self._class_of_value: dict[Fraction, int] = {}
        self._buckets: dict[int, list[Fraction]] = {}

    def key(self, form: Form) -> tuple[tuple[Monomial, int], ...]:
        """A key that two forms share if their coefficients are equal but for rounding."""
        return tuple(sorted([(monomial, self._rounding_class(c)) for monomial, c in form.items()]))

    def _rounding_class(self, value: Fraction) -> int:
        """Number the values so that close ones get one number, looking them up by logarithm."""
        known = self._class_of_value.get(value)
        if known is None:
            logarithm = math.log(abs(value.numerator)) - math.log(value.denominator)
            bucket = round(logarithm * _BUCKETS_PER_E_FOLD)
            near = (n for b in (bucket, bucket - 1, bucket + 1) for n in self._buckets.get(b, ()))
            twin = next((number for number in near if close(number, value)), None)
            if twin is None:
                self._buckets.setdefault(bucket, []).append(value)
            known = len(self._class_of_value) if twin is None else self._class_of_value[twin]
            self._class_of_value[value] = known
        return known

    def atom(self, head: Hashable, *arguments: Form) -> Form:
        """Return the form that consists of one atom, which is registered if it is new."""
        number = self._atom_numbers.setdefault((head, *map(self.key, arguments)), len(self.atoms))
        if number == len(self.atoms):
            self.atoms.append(Atom(head, arguments))
        return {((number, 1),): _ONE}

    def lone_atom(self, form: Form) -> Atom | None:
        """The atom that a form is a multiple of, if any."""
        match list(form):
            case [((number, 1),)]:
                return self.atoms[number]
        return None

    def product(self, factors: Sequence[Form]) -> Form:
        """Multiply forms. A constant is multiplied into a sum, but sums are not multiplied out.

        So 2(x + y) is 2x + 2y, while z(x + y) is one monomial with the atoms z and x + y.
        """
        coefficient, varying = _ONE, []
        for factor in factors:
            if (value := value_of(factor)) is None:
                varying.append(factor)
            else:
                coefficient = _bounded(coefficient * value)
        if len(varying) == 1 or not coefficient:
            return scaled(varying[0] if varying else {}, coefficient)
        powers: dict[int, int] = {}
        for factor in varying:
            monomial, size = self._as_term(factor)
            coefficient = _bounded(coefficient * size)
            for number, power in monomial:
                powers[number] = powers.get(number, 0) + power
        return self._from_term(tuple(sorted(p for p in powers.items() if p[1])), coefficient)

    def _as_term(self, form: Form) -> tuple[Monomial, Fraction]:
        """A form as one monomial and its coefficient. A sum becomes an atom for that."""
        if len(form) == 1:
            return next(iter(form.items()))
        coefficient = leading(form)
        return next(iter(self.atom("sum", scaled(form, 1 / coefficient)))), coefficient

    def _from_term(self, monomial: Monomial, coefficient: Fraction) -> Form:
        """The inverse of `_as_term`."""
        form = {monomial: coefficient}
        atom = self.lone_atom(form)
        return scaled(atom.arguments[0], coefficient) if atom and atom.head == "sum" else form

    def power(self, base: Form, exponent: Form) -> Form:
        """Raise `base` to `exponent`, taking the base's coefficient out where possible.

        A whole exponent goes into the monomial: (2x)³ is 8x³. Another constant one leaves an atom:
        (4x)^0.5 is 2·x^0.5. The whole power is an atom if the exponent varies, if the base is 0, or
        if the coefficient would be vast.
        """
        value, size = value_of(exponent), leading(base)
        if value is None or not base or abs(value) * _bits(size) > _POWER_BITS:
            return self.atom("power", base, exponent)
        if value.denominator == 1 and abs(value) <= _LARGEST_POWER:
            monomial, size = self._as_term(base)
            whole = int(value)
            return self._from_term(tuple((n, p * whole) for n, p in monomial if whole), size**whole)
        size = abs(size)
        decimals = (_WORKING.divide(x.numerator, x.denominator) for x in (size, value))
        factor, rest = Fraction(_WORKING.power(*decimals)), scaled(base, 1 / size)
        return scaled(rest if value_of(rest) == 1 else self.atom("power", rest, exponent), factor)

    def magnitude(self, form: Form) -> Form:
        """Return the absolute value, with the coefficient taken out: |-2x| is 2|x|."""
        size = leading(form)
        if (value := value_of(form)) is not None:
            return constant(abs(value))
        return scaled(self.atom("abs", scaled(form, 1 / size)), abs(size))
