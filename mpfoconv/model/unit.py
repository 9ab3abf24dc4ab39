"""This module holds units as they are written, and their expansion over base units."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING

from mpfoconv.model.meta import Node
from mpfoconv.model.number import Number
from mpfoconv.model.record import record
from mpfoconv.model.scale import ONE, Scale, close

if TYPE_CHECKING:
    from mpfoconv.model.expression import Expression

SI_BASES = ("kilogram", "metre", "second", "ampere", "kelvin", "mole", "candela")

Dimensions = tuple[tuple[str, Fraction], ...]

_Ratio = tuple[int, int]
# The dimensions, the scale's ratio and surds, and the offset of an `Expansion`.
_Key = tuple[tuple[tuple[str, int, int], ...], _Ratio, tuple[tuple[str, Fraction], ...], _Ratio]

_META = attrgetter("meta")


@lru_cache(maxsize=256)
def _exact(text: str) -> Fraction:
    """Parse an exponent. The same few recur, and parsing a fraction is slow."""
    return Number(text).exact


@record
class Factor(Node):
    """A factor is `multiplier` · (`prefix` · `unit`)^`exponent`; `unit` may be a whole product.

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
        """Return the exponent as a fraction, which is 1 if none is written."""
        return _exact(self.exponent.text if self.exponent else "1")


@record
class Unit(Node):
    """A unit is a product of factors. Without any, it means that the source states no unit.

    `written` is the source's MathML, where that is not the usual way to write the factors.

    The text that a person typed is kept for printing. It is the `spelling` if it has everyday
    words, such as "rpm", which say more than the factors do. It is the `variant` if it is only
    another notation, as "kΩ" is for "kohm", and then it does not make two units unequal.
    """

    factors: tuple[Factor, ...]
    written: Expression | None = None
    spelling: str = ""
    variant: str = field(default="", compare=False, repr=False)

    @staticmethod
    def named(name: str) -> Unit:
        return Unit((Factor(name),))

    @property
    def name(self) -> str | None:
        """Return the unit's name if it is one plain name, and otherwise None."""
        if len(self.factors) != 1:
            return None
        only = self.factors[0]
        if only.prefix or only.exponent or only.multiplier or only.offset:
            return None
        return only.unit if isinstance(only.unit, str) else None

    @property
    def is_bare(self) -> bool:
        """Return whether the unit has its factors and nothing else: no metadata or typed text."""
        if self.meta or self.address or self.written or self.spelling or self.variant:
            return False
        return not any(map(_META, self.factors))

    def without_variant(self) -> Unit:
        """Return the unit for use in a model, where no format could bring a variant back."""
        return replace(self, variant="") if self.variant else self

    def names(self) -> list[str]:
        """Return every name that the unit refers to."""
        names: list[str] = []
        for factor in self.factors:
            names += (factor.unit,) if isinstance(factor.unit, str) else factor.unit.names()
        return names


DIMENSIONLESS = Unit.named("dimensionless")
UNSTATED = Unit(())


def negated(exponent: Number | None) -> Number | None:
    """Return the exponent of the reciprocal. None stands for 1."""
    if exponent is None:
        return Number("-1")
    return None if exponent.text == "-1" else Number(exponent.negated().text)


def grouped(factors: list[Factor]) -> Factor:
    """Return a product as one factor that can take an exponent, bracketing it if need be."""
    if len(factors) == 1 and not factors[0].exponent and not factors[0].multiplier:
        return factors[0]
    return Factor(Unit(tuple(factors)))


def reciprocal(factors: list[Factor]) -> list[Factor]:
    """Return the factors of 1 / product.

    A product with a multiplier is bracketed first, as an exponent does not apply to a multiplier.
    """
    if any(factor.multiplier for factor in factors):
        factors = [grouped(factors)]
    return [replace(factor, exponent=negated(factor.exponent)) for factor in factors]


def multiplied(number: Number, factors: list[Factor]) -> list[Factor]:
    """Multiply a product by `number`, as the multiplier of its first factor if that has none."""
    if not factors:
        return [Factor("dimensionless", multiplier=None if number.text == "1" else number)]
    if factors[0].multiplier:
        return [Factor(Unit(tuple(factors)), multiplier=number)]
    return [replace(factors[0], multiplier=number), *factors[1:]]


@dataclass(frozen=True, slots=True, eq=False)
class Expansion:
    """An expansion is a unit's meaning: x of it is x · `scale` + `offset` in coherent SI.

    `dimensions` holds the exponent of each base unit, SI or user-defined. Products and powers
    have no offset.
    """

    scale: Scale = ONE
    dimensions: Dimensions = ()
    offset: Fraction = Fraction(0)
    # This is the same content in integers, since fractions are slow to compare and to hash.
    _key: _Key = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)
    has_offset: bool = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        exponents = tuple([(base, *power.as_integer_ratio()) for base, power in self.dimensions])
        ratio, offset = self.scale.ratio.as_integer_ratio(), self.offset.as_integer_ratio()
        object.__setattr__(self, "_key", (exponents, ratio, self.scale.surds, offset))
        object.__setattr__(self, "_hash", hash(self._key))
        object.__setattr__(self, "has_offset", bool(self.offset))

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if type(other) is Expansion else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Expansion], tuple[Scale, Dimensions, Fraction]]:
        """A pickle leaves the hash out, since that differs from one process to the next."""
        return Expansion, (self.scale, self.dimensions, self.offset)

    @staticmethod
    def base(name: str) -> Expansion:
        return Expansion(ONE, ((name, Fraction(1)),))

    def __mul__(self, other: Expansion) -> Expansion:
        return _product(self._key, other._key, 1)

    def __truediv__(self, other: Expansion) -> Expansion:
        return _product(self._key, other._key, -1)

    def __pow__(self, power: Fraction | int) -> Expansion:
        return self if self is UNITY else _power(self._key, *power.as_integer_ratio())

    @property
    def coherent(self) -> Expansion:
        """Return the unit of the same dimensions that has no factor or offset."""
        return Expansion(ONE, self.dimensions)

    def has_dimensions_of(self, other: Expansion) -> bool:
        return self._key[0] == other._key[0]

    def close_to(self, other: Expansion) -> bool:
        """Return whether the two units are the same, apart from rounding to a double."""
        # The tests for equality only save slow arithmetic on fractions.
        return self._key == other._key or (
            self.has_dimensions_of(other)
            and self.scale.close_to(other.scale)
            and (self.offset == other.offset or close(self.offset, other.offset))
        )

    def conversion(self, target: Expansion) -> tuple[Fraction, Fraction]:
        """Return (factor, shift) such that x of this unit is x · factor + shift of `target`."""
        if self == target:
            return Fraction(1), Fraction(0)
        return (self.scale / target.scale).value, (self.offset - target.offset) / target.scale.value


UNITY = Expansion()

_RANK = {base: rank for rank, base in enumerate(SI_BASES)}


def _without_offset(key: _Key) -> Expansion:
    exponents, ratio, surds, _ = key
    scale = Scale(Fraction(*ratio), surds)
    dimensions = tuple((base, Fraction(*power)) for base, *power in exponents)
    return Expansion(ONE if scale == ONE else scale, dimensions)


# A model combines the same few units again and again, and arithmetic on fractions is slow.
@lru_cache(maxsize=4096)
def _product(first_key: _Key, second_key: _Key, power: int) -> Expansion:
    """Return the first unit, times the second to the `power`."""
    first, second = _power(first_key, 1, 1), _power(second_key, power, 1)
    exponents = dict(first.dimensions)
    for base, exponent in second.dimensions:
        exponents[base] = exponents[base] + exponent if base in exponents else exponent
    result = Expansion(first.scale * second.scale, ordered_dimensions(exponents))
    return UNITY if result == UNITY else result


@lru_cache(maxsize=4096)
def _power(key: _Key, numerator: int, denominator: int) -> Expansion:
    unit, power = _without_offset(key), Fraction(numerator, denominator)
    if power == 1:
        return unit
    dimensions = tuple((base, exponent * power) for base, exponent in unit.dimensions)
    return Expansion(unit.scale**power, dimensions if power else ())


def ordered_dimensions(exponents: dict[str, Fraction]) -> Dimensions:
    """Return the exponents in canonical order, without the zeros."""
    bases = sorted(exponents, key=lambda base: (_RANK.get(base, len(_RANK)), base))
    return tuple((base, exponents[base]) for base in bases if exponents[base])
