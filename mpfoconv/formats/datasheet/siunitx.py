"""Translates a unit's Unicode symbol into the macros of the LaTeX package siunitx."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from mpfoconv.formats.datasheet.view import UnitText
from mpfoconv.model import Factor, Unit
from mpfoconv.model.catalogue import PREFIXES, UNITS
from mpfoconv.syntax.unit_text import UNICODE, format_unit

_RENAMED = {"celsius": "degreeCelsius", "deka": "deca"}
# siunitx also has macros for these units outside SI.
_NON_SI = ("minute", "hour", "day", "litre", "tonne", "electronvolt", "dalton", "neper", "bel")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_TOKEN = re.compile(
    rf"(?P<raised>[{_SUPERSCRIPTS}]+)|\^(?P<power>\([-\d/]+\)|[-\d.]+)|(?P<sign>[·/() ])"
    rf"|(?P<word>[^·/() ^{_SUPERSCRIPTS}]+|\^)"
)
_SIGNS = {"·": ".", " ": r"\,"}


@cache
def _macros() -> dict[str, str]:
    """Map each symbol that siunitx knows, with and without prefixes, to its macros."""
    table = {"%": r"\percent", "°": r"\degree"}
    for name, unit in UNITS.items():
        known = unit.dictionary.startswith("SI_") or name in _NON_SI
        if known and unit.symbols and name == unit.name:
            for prefix in ("", *PREFIXES) if unit.takes_prefix else ("",):
                symbol = format_unit(Unit((Factor(name, prefix),)), (), UNICODE)
                words = (_RENAMED.get(word, word) for word in (prefix, name) if word)
                macro = "".join(f"\\{word}" for word in words)
                table[symbol] = table.get(symbol, macro) if prefix else macro
    return table


def unit_macro(unit: UnitText, escape: Callable[[str], str]) -> str:
    """Write a unit with explicit slashes and powers, so that it needs no siunitx option."""

    def token(match: re.Match[str]) -> str:
        text = match[0]
        if match.lastgroup in ("raised", "power"):
            exponent = match["power"] or unicodedata.normalize("NFKC", text).replace("−", "-")
            return f"^{{{exponent.strip('()')}}}"
        if match.lastgroup == "sign":
            return _SIGNS.get(text, text)
        return _macros().get(text) or (
            text if text.isdigit() and text.isascii() else f"\\text{{{escape(text)}}}"
        )

    return f"\\unit{{{_TOKEN.sub(token, unit.text)}}}"
