"""Compares single numbers with their units in SI."""

from fractions import Fraction
from typing import NamedTuple

from mpfoconv.model import Expansion, Number
from mpfoconv.model.scale import close
from mpfoconv.model.unit import UNITY
from mpfoconv.system.scope import Scope


class Amount(NamedTuple):
    """A number with the meaning of its unit: the scale, offset and dimensions in SI."""

    number: Number
    unit: Expansion = UNITY

    @staticmethod
    def of(number: Number, scope: Scope) -> "Amount":
        return Amount(number, scope.expand(number.unit))

    @property
    def in_si(self) -> Fraction:
        return self.number.exact * self.unit.scale.value + self.unit.offset

    def equals(self, other: "Amount") -> bool:
        """Whether both are the same quantity, such as 1000 mV and 1 V.

        Decimals in one unit must be exactly equal. Rounding is allowed for only where a conversion
        or a fraction such as 1/3 can have caused it. INF and NaN compare by their text.
        """
        a, b = self.number, other.number
        if self.unit.dimensions != other.unit.dimensions:
            return False
        if not (a.is_finite and b.is_finite):
            return a.text.lstrip("+") == b.text.lstrip("+")
        if self.unit == other.unit and "/" not in a.text + b.text:
            return a.text == b.text or a.exact == b.exact
        return close(self.in_si, other.in_si)
