"""This module rewrites the phrases in a unit's text, such as `deg C`, as words that can be parsed.

A phrase is a spelling with spaces or punctuation, which would otherwise be taken for a product.
"""

import re
import unicodedata
from collections.abc import Callable, Collection
from functools import lru_cache

from mpfoconv.model.catalogue import LEVEL_REFERENCES

# This stands for a point or hyphen between two units. It binds them more tightly than `/` does.
JOINER = "\u2062"
# No unit that a person types is longer, so a longer text is not searched for phrases or doubts.
LONGEST_TYPED = 200

_LETTER = r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]"
# A phrase starts and ends where a word does.
_START, _END = r"(?<![\w°])", r"(?!\w)"
# This is any way to write "degrees" before a scale, but for the standard °C and °F.
_DEGREES = rf"{_START}(?!°[CF]{_END})(?:°|(?i:deg(?:rees?|\.)?|Grad))[ _]?"
_REFERENCE = "|".join(LEVEL_REFERENCES).replace("u", "[uµμ]").replace("ohm", "ohm|Ω")


def _level_name(match: re.Match[str]) -> str:
    """Return the name of a level: "dBA" for `dB(A)`, and "dBuV_per_m" for `dBµV/m`."""
    text = unicodedata.normalize("NFKC", match[0][2:]).replace("μ", "u").replace("Ω", "ohm")
    reference, *divisors = re.sub(r"^ ?\(? ?re\.? ", "", text).replace(".", "p").split("/")
    reference, *divisors = (re.sub("[^A-Za-z0-9]", "", part) for part in (reference, *divisors))
    start = "dB" if reference in LEVEL_REFERENCES else "dB_re_"
    return "_per_".join([start + reference, *divisors])


def _power_of_ten(match: re.Match[str]) -> str:
    exponent = unicodedata.normalize("NFKC", match[1] or match[2]).replace("\u2212", "-")
    return f"1e{exponent} "


# Each phrase has a pattern and its replacement. They apply in this order.
_PHRASES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"^-$", "one"),
    # East Asian keyboards have full-width letters, and whole units such as ㎜ in one character.
    (
        r"[\uff01-\uff5e\u3380-\u33df]+",
        lambda match: unicodedata.normalize("NFKC", match[0]).replace("\u2215", "/"),
    ),
    (r"[º˚]", "°"),
    # This C is Cyrillic.
    (r"°\u0421", "degC"),
    (r"[\u00d7\u2219\u2022]", "·"),
    (
        rf"{_START}dB(?: ?\([^()]+\)| re\.? .+| ?(?:{_REFERENCE})(?=$|/))(?:/[\w²]+(?:\^2)?)*$",
        _level_name,
    ),
    (rf"{_DEGREES}(?i:C|Celsius){_END}", "degC"),
    (rf"{_DEGREES}(?i:F|Fahrenheit){_END}|℉", "degF"),
    (rf"{_DEGREES}(?i:K|Kelvin){_END}", "degK"),
    (r"^m(?:°C|℃)", "mdegC"),
    (r"(?<=W/)\(mK\)", "(m*K)"),
    (rf"% ?(?i:r\.? ?[HF]\.?){_END}|{_START}RH ?%", "%RH"),
    (rf"(?i:{_START}(?:vol|wt|mol|Gew)\.?[- ]?%|% ?(?:vol|wt|v/v|w/w|SOC){_END})", "pct"),
    (rf"{_START}[Ur]/(?=(?:min|s){_END})", "rev/"),
    (rf"{_START}(mm|cm|in|m) (Hg|H2O|WS){_END}", r"\1\2"),
    (r"H₂O", "H2O"),
    # A pressure is absolute unless it is marked as a gauge pressure.
    (r"^(m?bar|[hkM]?Pa|psi)(?: ?\((?:a|abs)\.?\)| a| abs\.?)$", r"\1"),
    (r"^(m?bar|[kM]Pa|psi)(?: ?\((?:g|ü|rel)\.?\)| g| rel\.?)$", r"\1g"),
    (r"^G(?=(?:²|\^?2)/Hz$)|^[x·] ?g$", "gn"),
    (r"(?<=/)(oct|dec)a[vd]e$", r"\1"),
    (rf"{_START}([NS])m(?:³|\^3)", r"\1m3"),
    (rf"(?<=[VAgG])[ _(]?(?i:rms){_END}\)?", "rms"),
    (rf"(?<=[VA])[ _(](?i:(AC|DC)){_END}\)?", lambda match: match[1].upper()),
    (rf"(?<=V)[ _]?(?:p-p|pp|pk-pk){_END}", "pp"),
    (rf"{_START}fl\.? ?oz{_END}", "fl_oz"),
    (r"^(?:a\.u\.?|arb\.? ?u(?:nits?|\.)?)$", "arbitrary_unit"),
    (r"^Shore ?([AD])$", r"Shore_\1"),
    (rf"{_START}(?:sq\.?|square) ({_LETTER}+)", r"\1^2"),
    (rf"{_START}(?:cu\.?|cubic) ({_LETTER}+)", r"\1^3"),
    (r"□", "sq"),
    # In a torque, the pound, the ounce and the kilogram are forces.
    (r"^(?:(ft|in)[-.]?(lb|oz)[fs]?|(lb|oz)[fs]?[-.]?(ft|in))$", r"\2\3f*\1\4"),
    (r"^kgf?[-.]?cm$", "kgf*cm"),
    (r"^([kMGµμunp]) (?=(?:Ω|[Oo]hms?|Hz|Pa|[AVWFHNJms]|cycles)$)", r"\1"),
    (r"(?<=[\w)²³])(?=√)", "*"),
    (rf"(?:√|{_START}sqrt(?=\()|{_START}rt(?=Hz))(\([^()]+\)|{_LETTER}+)", r"\1^0.5"),
    (r"(?<![\w.])10(?:\^([-+]?\d{1,3})|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3})) ?", _power_of_ten),
    (r"(?:^| )(?:per|pro) ", "/"),
    (rf"(?<={_LETTER})\.(?=$|/)", ""),
    (
        rf"({_LETTER}(?:\^?-?\d)?|[)⁰¹²³⁴⁵⁶⁷⁸⁹])[-.](?![eE][-+]?\d)(?={_LETTER}|°)",
        rf"\1{JOINER}",
    ),
)


def without_phrases(text: str, defined: Collection[str]) -> str:
    """Return the text with its phrases rewritten, except those that have a `defined` name.

    Backquotes ask for names to be taken literally, so a text that has them is left alone.
    """
    if "`" in text or len(text) > LONGEST_TYPED:
        return text
    return _rewritten(text, frozenset(word for word in _words(text) if word in defined))


@lru_cache(maxsize=1024)
def _rewritten(text: str, defined: frozenset[str]) -> str:
    for pattern, replacement in _PHRASES:
        for match in reversed(list(re.finditer(pattern, text))):
            if not has_defined_name(match[0], defined):
                new = replacement(match) if callable(replacement) else match.expand(replacement)
                text = text[: match.start()] + new + text[match.end() :]
    return text


def has_defined_name(text: str, defined: Collection[str]) -> bool:
    return any(word in defined for word in _words(text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W⁰¹²³⁴⁵⁶⁷⁸⁹]+", text)
