"""A unit's Unicode symbol in the macros of siunitx."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from mpfoconv.formats.datasheet.view import UnitText
from mpfoconv.model import Factor, Unit
from mpfoconv.model.catalogue import PREFIXES, UNITS
from mpfoconv.syntax.unit_text import UNICODE, format_unit

_RENAMED = {"celsius": "degreeCelsius", "deka": "deca"}
_OFF_SYSTEM = ("minute", "hour", "day", "litre", "tonne", "electronvolt", "dalton", "neper", "bel")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_TOKEN = re.compile(
    rf"(?P<raised>[{_RAISED}]+)|\^(?P<power>\([-\d/]+\)|[-\d.]+)|(?P<sign>[·/() ])"
    rf"|(?P<word>[^·/() ^{_RAISED}]+|\^)"
)
_SIGNS = {"·": ".", " ": r"\,"}


@cache
def _macros() -> dict[str, str]:
    table = {"%": r"\percent", "°": r"\degree"}
    for name, unit in UNITS.items():
        known = unit.dictionary.startswith("SI_") or name in _OFF_SYSTEM
        if known and unit.symbols and name == unit.name:
            for prefix in ("", *PREFIXES) if unit.takes_prefix else ("",):
                symbol = format_unit(Unit((Factor(name, prefix),)), (), UNICODE)
                words = (_RENAMED.get(word, word) for word in (prefix, name) if word)
                macro = "".join(f"\\{word}" for word in words)
                table[symbol] = table.get(symbol, macro) if prefix else macro
    return table


def unit_macro(unit: UnitText, escape: Callable[[str], str]) -> str:
    """The factors are written out with their strokes, so no option of the package is needed."""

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
