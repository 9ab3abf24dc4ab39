"""Names units in messages as their author would, simplified as in CellML appendix C.3.1.

A unit's *meaning* is its `Expansion`: its scale, offset and dimensions in SI.
"""

from collections.abc import Mapping
from fractions import Fraction

from mpfoconv.model import Apply, Expansion, Expression, Name, Number, Unit
from mpfoconv.model.catalogue import is_own_scale
from mpfoconv.model.expression import cases, unwrapped
from mpfoconv.model.operators import OPERATORS
from mpfoconv.model.unit import SI_BASES, UNITY
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.evaluation import constant_value
from mpfoconv.system.magnitudes import factor_of, unit_of
from mpfoconv.system.scope import Scope

# The exponent of each (unit, prefix).
UnitExponents = dict[tuple[str, str], Fraction]


class UnitWording:
    """Puts the units of one scope into words."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    def is_known(self, meaning: Expansion) -> bool:
        """Whether a unit rests on defined units alone. Undefined ones are reported elsewhere."""
        return all(base in SI_BASES or self._is_defined(base) for base, _ in meaning.dimensions)

    def _is_defined(self, name: str) -> bool:
        owner = self.scope.owner(name)
        if owner is None:
            return is_own_scale(name)
        return not getattr(owner.definitions[name], "undefined", False)

    def unit(self, meaning: Expansion, written: Unit | None = None) -> str:
        """The text of `written`, or else of the usual SI unit with this meaning."""
        if meaning == UNITY and not written:
            return "dimensionless"
        return format_unit(written, self.scope) if written else format_unit(unit_of(meaning))

    def expression_unit(
        self, node: Expression, meaning: Expansion, units: Mapping[str, Unit]
    ) -> str:
        """The text of an expression's unit, built from the `units` of its names if they fit.

        For V / t this is "mV/ms" if V is in mV and t in ms. Negative powers go last, and the power
        1 drops an offset before the guess is compared with `meaning`.
        """
        powers = sorted(_powers(node, units).items(), key=lambda pair: pair[1] < 0)
        factors = (factor_of(name, power, prefix) for (name, prefix), power in powers if power)
        written = Unit(tuple(factors))
        guessed = self.scope.expand(written) ** 1
        fits = written.factors and meaning != UNITY and meaning in (guessed, guessed.coherent)
        return self.unit(meaning, written if fits else None)


def _powers(node: Expression, units: Mapping[str, Unit]) -> UnitExponents:
    """Guess an expression's unit from those written in it. The caller checks the guess."""
    total: UnitExponents = {}
    node = unwrapped(node)
    if type(node) is Name or type(node) is Number:
        unit = units.get(node.name) if type(node) is Name else getattr(node, "unit", None)
        for factor in unit.factors if unit else ():
            if isinstance(factor.unit, str) and factor.unit != "dimensionless":
                key = factor.unit, factor.prefix
                total[key] = total.get(key, 0) + factor.power
    elif type(node) is Apply and node.operator in OPERATORS and node.arguments:
        for operand, exponent in _operands(node):
            for key, power in _powers(operand, units).items():
                total[key] = total.get(key, 0) + power * exponent
    return total


def _operands(node: Apply) -> list[tuple[Expression, Fraction | int]]:
    """The operands whose units make up that of `node`, each with its exponent.

    The operator's rule for units decides. A sum or a rounding ("same", "stepped") has the unit of
    its first operand, and a choice that of its first case. A root without a degree is a square
    root.
    """
    first, *rest = node.arguments
    rule = OPERATORS[node.operator].units
    if rule in ("product", "quotient"):
        return [(first, 1), *((other, 1 if rule == "product" else -1) for other in rest)]
    if rule in ("same", "stepped"):
        return [(first, 1)]
    if rule == "choice":
        return [(value, 1) for value, _ in cases(node)[:1]]
    if rule == "derivative" and rest:
        order = constant_value(rest[1], {}) if len(rest) > 1 else 1
        return [(first, 1), (rest[0], -(order or 1))]
    if rule in ("power", "root"):
        exponent = constant_value(rest[0], {}) if rest else Fraction(2)
        # A vast exponent would make the guessed unit too costly to expand.
        if exponent and abs(exponent) < 100:
            return [(first, exponent if rule == "power" else 1 / exponent)]
    return []
