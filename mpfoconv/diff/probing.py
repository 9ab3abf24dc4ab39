"""Compares forms of different shapes by their values at one pseudo-random point.

The arithmetic is exact, modulo a large prime, so no term is too small to count, and forms that
differ agree with a chance of about one in 10^36. A function call, a comparison or a choice takes
a value hashed from those of all its arguments, which puts every case and threshold to the test.
"""

from fractions import Fraction
from hashlib import blake2b

from mpfoconv.diff.algebra import Algebra, Form

_PRIME = 2**127 - 1


class Probe:
    """Gives each atom of an algebra a value, as the atoms are needed."""

    def __init__(self, algebra: Algebra) -> None:
        self._atoms = algebra.atoms
        self._values: list[int] = []

    def agree(self, first: Form, second: Form) -> bool:
        """Whether two forms have the same value, after giving one to each atom that is new.

        A "sum" atom only wraps a sum inside a product, so it takes the value of that sum.
        """
        # An atom's arguments hold only earlier atoms.
        for head, arguments in self._atoms[len(self._values) :]:
            values = [self._value(argument) for argument in arguments]
            self._values.append(values[0] if head == "sum" else _hashed(head, values))
        return self._value(first) == self._value(second)

    def _value(self, form: Form) -> int:
        """Evaluate a form modulo the prime: the sum of each coefficient times its atoms' powers."""
        result = 0
        for monomial, coefficient in form.items():
            term = _residue(coefficient)
            for number, power in monomial:
                term = term * _raised(self._values[number], power) % _PRIME
            result += term
        return result % _PRIME


def _hashed(*seed: object) -> int:
    return int.from_bytes(blake2b(ascii(seed).encode(), digest_size=24).digest()) % _PRIME


def _raised(value: int, power: int) -> int:
    """Return a power modulo the prime. Zero has no inverse, so a fixed value stands for it."""
    return pow(value, power, _PRIME) if value or power > 0 else _hashed("division by zero")


def _residue(value: Fraction) -> int:
    """Return a fraction modulo the prime: its numerator times the inverse of its denominator."""
    return value.numerator * _raised(value.denominator % _PRIME, -1) % _PRIME
