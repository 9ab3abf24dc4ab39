"""A scale is an exact factor: a rational times rational powers of primes, π and ln 10."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import floor

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError

_WORKING = Context(prec=60, Emax=MAX_EMAX, Emin=MIN_EMIN)
_TRANSCENDENTAL = {
    "pi": Decimal("3.14159265358979323846264338327950288419716939937510582097494"),
    "ln10": Decimal("2.30258509299404568401799145468436420760110148862877297603333"),
}
_BITS_PER_DIGIT = 3.33
_LARGEST_TRIAL_DIVISOR = 1000
# Two roundings to a double stay well within this.
_RELATIVE_TOLERANCE = Fraction(1, 10**14)


@dataclass(frozen=True, slots=True)
class Scale:
    """A scale is `ratio` times each base in `surds` raised to its power.

    A base is "pi", "ln10" or the digits of an integer.
    """

    ratio: Fraction = Fraction(1)
    surds: tuple[tuple[str, Fraction], ...] = ()

    def __mul__(self, other: Scale) -> Scale:
        # Most factors are ONE, and arithmetic on fractions is slow.
        if self is ONE or other is ONE:
            return other if self is ONE else self
        _check_size(_bits(self.ratio) + _bits(other.ratio))
        return _normalised(self.ratio * other.ratio, [*self.surds, *other.surds])

    def __truediv__(self, other: Scale) -> Scale:
        return self * other**-1

    def __pow__(self, exponent: Fraction | int) -> Scale:
        """Raise to a power, refusing a result that would be too large.

        A fractional power splits the ratio into primes, so 12^(1/2) is exactly 2 · 3^(1/2).
        """
        numerator, denominator = exponent.numerator, exponent.denominator
        if self is ONE or numerator == denominator:
            return self
        _check_size((_bits(self.ratio) + 2 * len(self.surds)) * abs(numerator) // denominator)
        surds = [(base, power * exponent) for base, power in self.surds]
        if denominator == 1:
            return _normalised(self.ratio**numerator, surds)
        if self.ratio < 0:
            raise ConversionError("bad-unit", "a negative factor has a fractional exponent")
        for integer, sign in ((self.ratio.numerator, 1), (self.ratio.denominator, -1)):
            surds += [(str(p), Fraction(sign * n * exponent)) for p, n in _factorise(integer)]
        return _normalised(Fraction(1), surds)

    @property
    def value(self) -> Fraction:
        """Return the factor, exactly if it is rational and otherwise to 60 digits."""
        result = self.ratio
        for base, power in self.surds:
            exponent = _WORKING.divide(power.numerator, power.denominator)
            result *= Fraction(_WORKING.power(_TRANSCENDENTAL.get(base) or Decimal(base), exponent))
        return result

    @property
    def power_of_ten(self) -> int | None:
        """Return n if the factor is exactly 10^n, and otherwise None."""
        if self.surds or self.ratio <= 0:
            return None
        size = max(self.ratio.numerator, self.ratio.denominator)
        guess = Decimal(size).adjusted() * (1 if self.ratio >= 1 else -1)
        return guess if self.ratio == Fraction(10) ** guess else None

    def close_to(self, other: Scale) -> bool:
        """Return whether the two differ at most by the rounding of a factor to a decimal."""
        return self == other or close(self.value, other.value)


ONE = Scale()
PI = Scale(surds=(("pi", Fraction(1)),))
LN10 = Scale(surds=(("ln10", Fraction(1)),))


def close(a: Fraction, b: Fraction) -> bool:
    """Return whether two values differ at most by rounding to a double."""
    return abs(a - b) <= _RELATIVE_TOLERANCE * max(abs(a), abs(b))


def _bits(ratio: Fraction) -> int:
    """Return about how many bits the larger of the numerator and the denominator has."""
    numerator, denominator = ratio.as_integer_ratio()
    return (abs(numerator) | denominator).bit_length() - 1


def _check_size(bits: int) -> None:
    if bits > limits.FACTOR_DIGITS * _BITS_PER_DIGIT:
        raise limits.exceeded("the digits of a unit's factor", limits.FACTOR_DIGITS)


def _factorise(integer: int) -> list[tuple[int, int]]:
    """Return the small prime factors with their counts. A large remainder is not split."""
    if integer.bit_length() > limits.DIGITS * _BITS_PER_DIGIT:
        raise limits.exceeded("the digits of a factor under a root", limits.DIGITS)
    factors = []
    for divisor in range(2, _LARGEST_TRIAL_DIVISOR):
        count = 0
        while integer % divisor == 0:
            integer //= divisor
            count += 1
        if count:
            factors.append((divisor, count))
        if integer == 1:
            return factors
    return [*factors, (integer, 1)]


def _normalised(ratio: Fraction, surds: list[tuple[str, Fraction]]) -> Scale:
    """Merge equal bases and move whole powers into the ratio, so that equal scales are `==`."""
    powers: dict[str, Fraction] = {}
    for base, power in surds:
        powers[base] = powers.get(base, 0) + power
    for base, power in powers.items():
        if base not in _TRANSCENDENTAL:
            ratio *= Fraction(int(base)) ** floor(power)
            powers[base] = power - floor(power)
    return Scale(ratio, tuple(sorted((base, power) for base, power in powers.items() if power)))
