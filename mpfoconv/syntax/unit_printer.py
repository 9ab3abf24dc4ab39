"""This module writes a unit's factors as text in the standard symbols, such as `mV/ms`.

The "catalogue" is the table of built-in units, and `defined` holds the names of the document's own.
"""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from mpfoconv.model import Factor, Unit
from mpfoconv.model.catalogue import PREFIX_OF_POWER, PREFIXES, UNITS, is_own_scale, prefix_power
from mpfoconv.model.unit import negated
from mpfoconv.syntax.unit_names import RATIOS, standard_spellings
from mpfoconv.syntax.unit_parser import NAME, SUPERSCRIPTS

_TO_SUPERSCRIPT = str.maketrans("0123456789-", SUPERSCRIPTS)


class Style(NamedTuple):
    """A style says how to write a prefixed name, an exponent and a product."""

    name: Callable[[Factor, Collection[str]], str]
    power: Callable[[str], str]
    times: str


def _prefix_name(factor: Factor) -> str:
    return PREFIX_OF_POWER.get(prefix_power(factor.prefix), "")


def _ascii_name(factor: Factor, defined: Collection[str]) -> str:
    """Return a spelling of the prefixed unit that `parse_unit` reads back as the same.

    The first that does so is taken from the symbol (`mV`), the full name (`millivolt`) and the
    explicit form (`milli:volt`). An unknown or unusual name is put in backquotes.
    """
    name, prefix = str(factor.unit), _prefix_name(factor)
    known = None if name in defined else UNITS.get(name)
    if known is not None:
        mark = PREFIXES[prefix].symbols[0] if prefix else ""
        for spelling in (*(mark + symbol for symbol in known.symbols[:1]), prefix + name):
            if spelling not in defined and standard_spellings().get(spelling) == Factor(
                name, prefix
            ):
                return spelling
    if not (known or name in defined or is_own_scale(name)) or not re.fullmatch(NAME, name):
        name = f"`{name}`"
    return f"{prefix}:{name}" if prefix else name


def _unicode_name(factor: Factor, defined: Collection[str]) -> str:
    """Return the prefixed unit for display, such as `µΩ`, or `10⁻³` if it is dimensionless.

    The second symbol of a unit or a prefix, where there is one, is its typographic form.
    """
    name, prefix = str(factor.unit), _prefix_name(factor)
    known = None if name in defined else UNITS.get(name)
    symbol = known.symbols[:2][-1] if known and known.symbols else name
    if is_own_scale(name) and name not in defined:
        symbol = name.replace("_per_", "/").replace("dBu", "dBµ") if name != "dBu" else name
    if name == "dimensionless":
        return f"10{str(prefix_power(prefix)).translate(_TO_SUPERSCRIPT)}" if prefix else "1"
    if not prefix:
        return symbol
    return PREFIXES[prefix].symbols[:2][-1] + symbol if known and known.symbols else prefix + name


def _unicode_power(text: str) -> str:
    """Write a whole exponent in superscript digits, and any other after `^`."""
    whole = re.fullmatch(r"(-?\d+)(?:\.0*)?", text)
    if whole is None:
        return ASCII.power(text)
    return "" if whole[1] == "1" else whole[1].translate(_TO_SUPERSCRIPT)


ASCII = Style(_ascii_name, lambda text: f"^({text})" if "/" in text else f"^{text}", "*")
UNICODE = Style(_unicode_name, _unicode_power, "·")


def format_factors(unit: Unit, defined: Collection[str], style: Style) -> str:
    """Write the factors in their order. Offsets and metadata are not shown.

    A factor with a negative exponent is written as a division, and one that equals `%` or `ppm` as
    that symbol. A multiplier goes before its unit: `100 km`, `60/s`.
    """
    text, after_division = "", False
    for factor in unit.factors:
        ratios = (s for s, f in RATIOS.items() if f == factor and s not in defined)
        ratio = next(ratios, None) if factor.unit == "dimensionless" else None
        divides = factor.power < 0
        exponent = negated(factor.exponent) if divides else factor.exponent
        term = ratio or _prefixed_unit(factor, defined, style)
        term += style.power(exponent.text) if exponent else ""
        if factor.multiplier and not ratio:
            number = factor.multiplier.text
            term = (f"({number})" if "/" in number else number) + ("/" if divides else " ") + term
        elif divides:
            text, after_division = f"{text or '1'}/{term}", True
            continue
        elif after_division and factor.unit in ("kelvin", "celsius"):
            # People would take J/kg*K for J/(kg*K).
            text = f"({text})"
        text, after_division = text + style.times + term if text else term, False
    return text or "1"


def _prefixed_unit(factor: Factor, defined: Collection[str], style: Style) -> str:
    """Write a factor's unit and prefix. A prefix that has no name is a number: `(1e4 m)`."""
    power = prefix_power(factor.prefix)
    if isinstance(factor.unit, Unit):
        inner = format_factors(factor.unit, defined, style)
        return f"(1e{power} {inner})" if power else f"({inner})"
    name = style.name(factor, defined)
    return f"(1e{power} {name})" if power and power not in PREFIX_OF_POWER else name
