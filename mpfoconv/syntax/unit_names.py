"""This module looks up one word of a unit, such as `mV`, `hours` or `kWh`, in the catalogue.

A *standard* spelling is the symbol or name of a unit in OpenMath's dictionaries. An *everyday*
spelling is any other that people type, and stands for a product of those units.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from mpfoconv.model import Factor, Number
from mpfoconv.model.catalogue import PREFIXES, UNITS, is_own_scale
from mpfoconv.model.number import exact_text

RATIOS = {
    symbol: Factor("dimensionless", multiplier=Number(text))
    for symbol, text in (("%", "0.01"), ("ppm", "1e-6"))
}

# Only these prefixes are guessed at: in words that run together, and in suggestions.
_USUAL_PREFIXES = ("", "pico", "nano", "micro", "milli", "centi", "deka", "hecto", "kilo", "mega",
                   "giga")  # fmt: skip
# A word shorter than this is too like other units for a slip in it to be told.
_LONG_NAME = 5
# People mean several things by these, and none of them is the standard symbol of a unit.
_AMBIGUOUS = {
    "G": "write gn for standard gravity, or gauss",
    "ton": "write t for 1000 kg, or (2000 lb) for the short ton",
    "tons": "write t for 1000 kg, or (2000 lb) for the short ton",
    "KB": "write kbyte for 1000 bytes, or KiB for 1024",
    "ppt": "write ‰ for parts per thousand, or the number with e-12 for parts per trillion",
    "kt": "write kn for knots, or Gg for 1000 t",
    "gr": "write g for grams",
    "gm": "write g for grams",
    "grad": "write °C for a temperature, or deg for an angle",
    "k": "write K for kelvin, or the unit after the prefix, as in kohm",
}


class Word(NamedTuple):
    """The factors that a word stands for. If they `run_together`, an exponent is the last one's.

    So `kgm²` is kg·m², whereas `psi²` squares the whole.
    """

    factors: tuple[Factor, ...]
    run_together: bool = False


@cache
def standard_spellings() -> dict[str, Factor]:
    """Map every standard spelling to its factor.

    An unprefixed unit wins over a prefixed one that is spelt the same.
    """
    table: dict[str, Factor] = {}
    for name, unit in UNITS.items():
        for prefix, (_, marks) in PREFIXES.items() if unit.takes_prefix else ():
            table[prefix + name] = Factor(name, prefix)
            if name == unit.name:
                table |= {m + s: Factor(name, prefix) for m in marks for s in unit.symbols}
    for name, unit in UNITS.items():
        table[name] = Factor(name)
        table |= dict.fromkeys(unit.symbols, Factor(unit.name))
    return table | RATIOS | {"one": Factor("dimensionless"), "kilohm": Factor("ohm", "kilo")}


def everyday_word(text: str) -> Word | None:
    """Return what a word that is no standard spelling stands for, or None if it is unknown."""
    if is_own_scale(text):
        return Word((Factor(text),))
    symbols, names = _everyday_spellings()
    lowered = text.lower()
    return symbols.get(text) or names.get(lowered) or names.get(lowered.removesuffix("s"))


@cache
def _everyday_spellings() -> tuple[dict[str, Word], dict[str, Word]]:
    """Return the everyday symbols, and all names in lower case, each with its prefixes."""
    # Most files have standard spellings only, and are spared this table.
    from mpfoconv.model.everyday_units import EVERYDAY_UNITS, RUN_TOGETHER

    standard = standard_spellings()
    symbols: dict[str, Word] = {}
    names: dict[str, Word] = {}
    for spelling, factor in standard.items():
        if is_name := spelling == factor.prefix + str(factor.unit):
            names[spelling.lower()] = Word((factor,))
        # "ohm" is a name and a symbol at once.
        if factor.prefix in _USUAL_PREFIXES and (not is_name or spelling == "ohm"):
            unit = "kilogram" if spelling == "kg" else str(factor.unit)
            for tail in RUN_TOGETHER.get(unit, "").split():
                symbols[spelling + tail] = Word((factor, standard[tail]), run_together=True)
    for row in EVERYDAY_UNITS:
        factors = _defined_factors(row.definition)
        for prefix, (_, marks) in PREFIXES.items():
            if "+" in row.prefixes or marks[0] in row.prefixes:
                word = Word(_with_prefix(factors, prefix))
                symbols |= {mark + symbol: word for mark in marks for symbol in row.symbols}
                names |= {prefix + name.lower(): word for name in row.names}
        symbols |= dict.fromkeys(row.symbols, Word(factors))
        names |= dict.fromkeys(map(str.lower, row.names), Word(factors))
    return symbols, names


def _defined_factors(definition: list[str]) -> tuple[Factor, ...]:
    """Read the terms of a definition in the table, such as "25.4", "milli:metre"."""
    multiplier = Number(definition[0]) if definition[0][0].isdigit() else None
    factors = []
    for term in definition[bool(multiplier) :]:
        prefixed, _, power = term.partition("^")
        prefix, _, name = prefixed.rpartition(":")
        factors.append(Factor(name, prefix, Number(power) if power else None))
    factors[0].multiplier = multiplier
    return tuple(factors)


def _with_prefix(factors: tuple[Factor, ...], prefix: str) -> tuple[Factor, ...]:
    """Put a prefix on the first factor, or into its multiplier if it cannot take one."""
    first, *others = factors
    known = UNITS.get(str(first.unit))
    if known and known.takes_prefix and not first.prefix and not first.exponent:
        return replace(first, prefix=prefix), *others
    size = Fraction(10) ** PREFIXES[prefix].power
    multiplier = Number(exact_text(first.multiplier.exact * size if first.multiplier else size))
    return replace(first, multiplier=multiplier), *others


def spelling_advice(word: str, defined: Collection[str]) -> str:
    """Return a remedy for an unknown word, or "" if no spelling is near enough to be safe.

    A spelling is near if it differs only in letter case, or by one slip in a long name. Between
    short symbols, any other difference makes another unit: `atm` is no slip for `am`.
    """
    if word in _AMBIGUOUS:
        return _AMBIGUOUS[word]
    lowered = word.lower()
    near = [name for name in (*defined, *_usual_symbols()) if name.lower() == lowered]
    if not near and len(word) >= _LONG_NAME:
        names = (*defined, *_everyday_spellings()[1])
        forms = {lowered, lowered.removesuffix("s")}
        near = [n for n in names if len(n) >= _LONG_NAME - 1 and _is_slip(forms, n.lower())][:1]
    choices = " or ".join(f"'{name}'" for name in list(dict.fromkeys(near))[:3])
    return f"did you mean {choices}?" if near else ""


def _usual_symbols() -> Iterator[str]:
    """Yield the symbols that people use, without oddities such as the attohenry or the megabel."""
    yield from _everyday_spellings()[0]
    for spelling, factor in standard_spellings().items():
        if spelling == "dB" or (factor.prefix in _USUAL_PREFIXES and factor.unit != "bel"):
            yield spelling


def _is_slip(forms: set[str], name: str) -> bool:
    """Whether one of `forms` is `name` with one letter added, left out, changed or swapped.

    A slip in a digit does not count, since `per_cm2` and `per_cm3` are different units.
    """
    for word in forms:
        if abs(len(word) - len(name)) > 1 or re.findall(r"\d", word) != re.findall(r"\d", name):
            continue
        at = next((i for i, (a, b) in enumerate(zip(word, name, strict=False)) if a != b), None)
        if at is None:
            return True
        # The first letter may be a prefix: `nvolt` is no slip for `volt`.
        mine, theirs = word[at:], name[at:]
        swapped = mine[1::-1] + mine[2:]
        if at and (mine[1:] in (theirs, theirs[1:]) or theirs[1:] == mine or swapped == theirs):
            return True
    return False
