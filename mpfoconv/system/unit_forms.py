"""This module rewrites units as flat products, and makes up names for units that have none.

A product is *flat* if each factor names a built-in (*catalogue*) or base unit, with no nesting or
offset. A unit's *meaning* is its scale, offset and dimensions.
"""

import re
from collections.abc import Callable, Container
from fractions import Fraction
from functools import lru_cache

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Expansion, Factor, Number, ScaledUnit, Unit, UnitDefinition
from mpfoconv.model.catalogue import (
    CALENDAR_UNITS,
    PREFIX_OF_POWER,
    RESPELLINGS,
    UNITS,
    is_own_scale,
    prefix_power,
)
from mpfoconv.model.names import identifier
from mpfoconv.model.number import exact_text
from mpfoconv.syntax.unit_names import standard_spellings
from mpfoconv.syntax.unit_parser import parse_factors
from mpfoconv.syntax.unit_text import format_unit, standard_text
from mpfoconv.system.magnitudes import factor_of, unit_of
from mpfoconv.system.scope import Scope

# The exponent of each (prefix, name). Whole ones are integers, since fractions are slow.
Powers = dict[tuple[str, str], Fraction | int]

_IN_NAMES = str.maketrans(
    {"%": "percent", "‰": "permille", "°": "deg", "℃": "degC", "√": "root_", "Å": "angstrom"}
    | dict.fromkeys("µμ", "u")
    | dict.fromkeys("Ω\u2126", "ohm")
    | {"^": "", ":": "", ".": "p", "⁻": "-"}
)


class UnitExpander:
    """Rewrites a scope's units as flat products of catalogue and base units.

    Defined names for which `keep` holds stay as they are.
    """

    def __init__(self, scope: Scope, keep: Callable[[str], bool] = lambda name: False) -> None:
        self._scope = scope
        self._keep = keep
        self._powers: dict[tuple[int, str], Powers] = {}

    def as_product(self, unit: Unit) -> Unit:
        """Return an equal unit that is flat. One that is flat already keeps its factors.

        Definitions are replaced by their factors, and any scale that is left over becomes a
        multiplier on the first. If that is still not equal, as with an offset, the unit is built
        from its meaning.
        """
        scope = self._scope
        if unit.factors and all(map(self._is_flat, unit.factors)):
            return Unit(tuple(map(_normalised, unit.factors)))
        meaning = scope.expand(unit)
        powers = self._powers_of(unit, scope).items()
        factors = [factor_of(name, power, prefix) for (prefix, name), power in powers if power]
        factors = factors or [Factor("dimensionless")]
        found = self._meaning(factors)
        if found == meaning:
            return Unit(tuple(factors))
        remainder = meaning.scale / found.scale
        if remainder.power_of_ten != 0:
            factors[0].multiplier = Number(exact_text(remainder.value))
        is_equal = self._meaning(factors).close_to(meaning)
        return Unit(tuple(factors)) if is_equal else unit_of(meaning)

    def _meaning(self, factors: list[Factor]) -> Expansion:
        """The meaning of a flat product, in which a name that does not stay is the catalogue's."""
        unit = Unit(tuple(factors))
        for name in unit.names():
            if name not in UNITS or self._stays(name, self._scope):
                return self._scope.expand(unit)
        return Scope().expand(unit)

    def _stays(self, name: str, scope: Scope) -> bool:
        """Whether a name stays in a flat product, and is not replaced by its definition."""
        owner = scope.owner(name)
        if owner is None or self._keep(name):
            return True
        definition = owner.definitions[name]
        return isinstance(definition, UnitDefinition) and definition.is_base

    def _is_flat(self, factor: Factor) -> bool:
        """Whether the factor has a name that stays, no offset, and no prefix or a named one."""
        if not isinstance(factor.unit, str) or (factor.offset and factor.offset.exact):
            return False
        if not self._stays(factor.unit, self._scope):
            return False
        power = prefix_power(factor.prefix)
        return not power or power in PREFIX_OF_POWER

    def _powers_of(self, unit: Unit, scope: Scope, own_name: str = "") -> Powers:
        """The exponents in a unit. Within its own definition, `own_name` is the catalogue's.

        A factor's prefix moves to the first unit that it expands to, if that has exponent 1 and no
        prefix. Other prefixes and all multipliers are lost here, and `as_product` makes up for
        them.
        """
        powers: Powers = {}
        for factor in unit.factors:
            prefix = factor.prefix and PREFIX_OF_POWER.get(prefix_power(factor.prefix), "")
            exponent = _whole_if_possible(factor.exponent.text) if factor.exponent else 1
            if isinstance(factor.unit, Unit):
                expanded = self._powers_of(factor.unit, scope, own_name)
            elif factor.unit == own_name or self._stays(factor.unit, scope):
                expanded = {("", RESPELLINGS.get(factor.unit, factor.unit)): 1}
            else:
                expanded = self._powers_of_definition(factor.unit, scope)
            for position, ((given, name), power) in enumerate(expanded.items()):
                key = (prefix if position == 0 and power == 1 and not given else given), name
                if name != "dimensionless":
                    powers[key] = powers.get(key, 0) + power * exponent
        return powers

    def _powers_of_definition(self, name: str, scope: Scope) -> Powers:
        """Return the exponents in a defined unit, as read in the scope that defines it."""
        owner = scope.owner(name) or scope
        if (id(owner), name) not in self._powers:
            definition = owner.definitions[name]
            if isinstance(definition, ScaledUnit):
                definition = UnitDefinition(name, unit_of(owner.named(name)))
            self._powers[id(owner), name] = self._powers_of(definition.unit, owner, name)
        return self._powers[id(owner), name]


@lru_cache(maxsize=256)
def _whole_if_possible(text: str) -> Fraction | int:
    value = Number(text).exact
    return value.numerator if value.denominator == 1 else value


def _normalised(factor: Factor) -> Factor:
    """The factor in the usual spelling of its name and prefix, without offset or metadata."""
    name = RESPELLINGS.get(str(factor.unit), factor.unit)
    prefix = PREFIX_OF_POWER.get(prefix_power(factor.prefix), "")
    return Factor(name, prefix, factor.exponent, factor.multiplier)


def name_for(unit: Unit, defined: Container[str] = ()) -> str:
    """The name that a person would give a unit: `mV_per_ms`, `per_s`, `m2`.

    A single name loses any qualifier before a dot. In a product, 0.5 becomes `0p5`. An
    everyday spelling, such as `rpm`, is kept as far as a name can hold it.
    """
    if (name := unit.name) and (not unit.spelling or unit.spelling == "-" or is_own_scale(name)):
        return identifier(name.rpartition(".")[2], "unit")
    return _name_for_product(unit, *[name for name in unit.names() if name in defined])


@lru_cache(maxsize=1024)
def _name_for_product(unit: Unit, *own: str) -> str:
    """The name for a unit that uses the document's `own` names. Rates' units recur in models."""
    text = format_unit(unit, own) if unit.spelling else standard_text(unit, own)
    text = re.sub(r"(?<=[^\W\d])[-.](?=[^\W\d])|\.(?=[^\W\d]|$)", "_", text).translate(_IN_NAMES)
    text = re.sub(r"^1/", "per_", text).replace("/", "_per_").replace("-", "minus")
    return identifier(re.sub(r"[\W_]+", "_", text).strip("_"), "unit")


def definition_of(unit: ScaledUnit, scope: Scope) -> UnitDefinition:
    """A LEMS unit as a product, which is the one that its symbol spells if that is right."""
    meaning = scope.named(unit.name)
    product = _parse_symbol(unit.name)
    # The document may redefine the catalogue's names, so the product has to fit in both scopes.
    if product is None or not Scope().expand(product) == meaning == scope.expand(product):
        product = unit_of(meaning)
    return UnitDefinition(unit.name, product, line=unit.line)


def _parse_symbol(symbol: str) -> Unit | None:
    """The product of catalogue units that a symbol such as `mS_per_cm2` spells, if any.

    That symbol is parsed as `mS/cm^2`.
    """
    text = re.sub(r"(?:^|_)per_", "/", symbol).replace("_", "*")
    if not all(word in standard_spellings() for word in re.findall("[A-Za-z]+", text)):
        return None
    try:
        return Unit(parse_factors(re.sub(r"(?<=[A-Za-z])(\d+)", r"^\1", text), ()).factors)
    except ConversionError:
        return None


def warn_of_calendar(name: str, line: int, log: Log) -> None:
    """Warn if the unit is one, such as the month, whose length varies."""
    if name in CALENDAR_UNITS:
        message = f"'{UNITS[name].openmath}' has no fixed length; the Julian year is used"
        log.add("calendar-unit", message, line)
