"""Translates a unit's Unicode symbol into the macros of the LaTeX package siunitx."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from mpfoconv.formats.datasheet.view import UnitText
from mpfoconv.model import Factor, Unit
from mpfoconv.model.catalogue import PREFIXES, UNITS
from mpfoconv.syntax.unit_text import UNICODE, format_unit

_RENAMED = {"deka": "deca"}
# Beside a slash or a dot, siunitx's Ω is a black box in Times. Its ° cannot be copied or searched.
_AS_TEXT = ("ohm", "celsius")
# siunitx also has macros for these units outside SI.
_NON_SI = ("minute", "hour", "day", "litre", "tonne", "electronvolt", "dalton", "neper", "bel")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
# The tokens of a symbol are a superscript ("²"), a power after a caret ("^0.5", "^(1/3)"),
# punctuation, and a word, which is anything else ("µA", "1000").
_TOKEN = re.compile(
    rf"(?P<superscript>[{_SUPERSCRIPTS}]+)|\^(?P<power>\([-\d/]+\)|[-\d.]+)"
    rf"|(?P<punctuation>[·/() ])|(?P<word>[^·/() ^{_SUPERSCRIPTS}]+|\^)"
)
_PUNCTUATION = {"·": ".", " ": r"\,"}


@cache
def _macros() -> dict[str, str]:
    """Map each symbol that siunitx knows, with and without prefixes, to its macros."""
    table = {"%": r"\percent"}
    for name, unit in UNITS.items():
        known = (unit.dictionary.startswith("SI_") or name in _NON_SI) and name not in _AS_TEXT
        # UNITS also lists each unit under its aliases, which have no macros.
        if known and unit.symbols and name == unit.name:
            for prefix in ("", *PREFIXES) if unit.takes_prefix else ("",):
                symbol = format_unit(Unit((Factor(name, prefix),)), (), UNICODE)
                words = (_RENAMED.get(word, word) for word in (prefix, name) if word)
                macro = "".join(f"\\{word}" for word in words)
                # If two units have one symbol, that without a prefix wins, or else the first.
                table[symbol] = table.get(symbol, macro) if prefix else macro
    return table


def unit_macro(unit: UnitText, escape: Callable[[str], str]) -> str:
    """Write a unit with explicit slashes and powers, so that it needs no siunitx option.

    `escape` makes plain text safe for LaTeX. It is applied to words that have no macro. NFKC turns
    superscripts into ordinary characters: ⁻² becomes −2.
    """

    def translate_token(match: re.Match[str]) -> str:
        text = match[0]
        if match.lastgroup in ("superscript", "power"):
            exponent = match["power"] or unicodedata.normalize("NFKC", text).replace("−", "-")
            return f"^{{{exponent.strip('()')}}}"
        if match.lastgroup == "punctuation":
            return _PUNCTUATION.get(text, text)
        return _macros().get(text) or (
            text if text.isdigit() and text.isascii() else f"\\text{{{escape(text)}}}"
        )

    return f"\\unit{{{_TOKEN.sub(translate_token, unit.text)}}}"
