"""Units as written, and their expansion over base units."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from mpfoconv.model.meta import Node
from mpfoconv.model.number import Number
from mpfoconv.model.record import record
from mpfoconv.model.scale import ONE, Scale, close

if TYPE_CHECKING:
    from mpfoconv.model.expression import Expression

SI_BASES = ("kilogram", "metre", "second", "ampere", "kelvin", "mole", "candela")

Dimensions = tuple[tuple[str, Fraction], ...]


@lru_cache(maxsize=256)
def _exact(text: str) -> Fraction:
    return Number(text).exact


@record
class Factor(Node):
    """`multiplier` · (`prefix` · `unit`)^`exponent`; `unit` is a name or a bracketed product.

    `prefix` is a name such as "milli", or a power of ten. `offset` is added to a number after
    it has been converted into this unit, as in CellML.
    """

    unit: str | Unit
    prefix: str = ""
    exponent: Number | None = None
    multiplier: Number | None = None
    offset: Number | None = None

    @property
    def power(self) -> Fraction:
        return _exact(self.exponent.text if self.exponent else "1")


@record
class Unit(Node):
    """A product of factors. No factors at all means that the source states no unit.

    `written` is the source's MathML, where that is not the usual way to write the factors.
    """

    factors: tuple[Factor, ...]
    written: Expression | None = None

    @staticmethod
    def named(name: str) -> Unit:
        return Unit((Factor(name),))

    @property
    def name(self) -> str | None:
        """The one name that this unit consists of, if that is all it is."""
        if len(self.factors) != 1:
            return None
        only = self.factors[0]
        if only.prefix or only.exponent or only.multiplier or only.offset:
            return None
        return only.unit if isinstance(only.unit, str) else None

    def names(self) -> list[str]:
        """Every name that it refers to."""
        return [
            name
            for factor in self.factors
            for name in ([factor.unit] if isinstance(factor.unit, str) else factor.unit.names())
        ]


DIMENSIONLESS = Unit.named("dimensionless")
UNSTATED = Unit(())


@dataclass(frozen=True, slots=True)
class Expansion:
    """What a unit means: x of it is x · `scale` + `offset` of the coherent SI unit.

    `dimensions` holds the exponent of each base unit, SI or user-defined. Products and powers
    have no offset.
    """

    scale: Scale = ONE
    dimensions: Dimensions = ()
    offset: Fraction = Fraction(0)

    @staticmethod
    def base(name: str) -> Expansion:
        return Expansion(ONE, ((name, Fraction(1)),))

    def __mul__(self, other: Expansion) -> Expansion:
        if other is PURE and not self.offset:
            return self
        if self is PURE and not other.offset:
            return other
        if not other.dimensions:
            return Expansion(self.scale * other.scale, self.dimensions)
        exponents = dict(self.dimensions)
        for base, exponent in other.dimensions:
            exponents[base] = exponents[base] + exponent if base in exponents else exponent
        return Expansion(self.scale * other.scale, ordered(exponents))

    def __truediv__(self, other: Expansion) -> Expansion:
        return self * other**-1

    def __pow__(self, power: Fraction | int) -> Expansion:
        if self is PURE or (power.numerator == power.denominator and not self.offset):
            return self
        dimensions = tuple((base, exponent * power) for base, exponent in self.dimensions)
        return Expansion(self.scale**power, dimensions if power else ())

    @property
    def coherent(self) -> Expansion:
        return Expansion(ONE, self.dimensions)

    def close_to(self, other: Expansion) -> bool:
        return self is other or (
            self.dimensions == other.dimensions
            and self.scale.close_to(other.scale)
            and (self.offset == other.offset or close(self.offset, other.offset))
        )

    def conversion(self, target: Expansion) -> tuple[Fraction, Fraction]:
        """(factor, shift) such that x of this unit is x · factor + shift of `target`."""
        return (self.scale / target.scale).value, (self.offset - target.offset) / target.scale.value


PURE = Expansion()

_RANK = {base: rank for rank, base in enumerate(SI_BASES)}


def ordered(exponents: dict[str, Fraction]) -> Dimensions:
    """Exponents in their one canonical order, without the zeros."""
    bases = sorted(exponents, key=lambda base: (_RANK.get(base, len(_RANK)), base))
    return tuple((base, exponents[base]) for base in bases if exponents[base])
