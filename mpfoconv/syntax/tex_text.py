"""This module escapes plain text for LaTeX, and estimates how wide it comes out."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache


def _command_table(table: str) -> dict[str, str]:
    """Map the first character of each word to the TeX command that the rest of it names."""
    return {entry[0]: "\\" + entry[1:] for entry in table.split()}


GREEK = _command_table("""
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa
    λlambda μmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi
    ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
""")
SIGNS = _command_table("""
    ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq ∝propto ≪ll ≫gg ∞infty ∂partial ∇nabla ∑Sigma ∏Pi
    ∫int √surd ∈in ∉notin ⊂subset ∩cap ∪cup ∅emptyset ∀forall ∃exists ∧land ∨lor ⊥perp ∥parallel
    ∠angle →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ↑uparrow ↓downarrow
    ⇌rightleftharpoons ±pm ∓mp ×times ÷div ⋅cdot ∘circ ∗ast ⋮vdots ℓell ℏhbar ∆Delta ⌀varnothing
    ⟨langle ⟩rangle ✓checkmark
""")
# TeX would take these for markup, or set them as another glyph.
NAMED = _command_table("""
    \\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar
""")
_ESCAPES = (
    {sign: f"\\ensuremath{{{command}}}" for sign, command in (GREEK | SIGNS).items()}
    | {sign: command + "{}" for sign, command in NAMED.items()}
    | {sign: "\\" + sign for sign in "#$%&_{}"}
    # After the end of a table's row, these would be read as its options.
    | {sign: f"{{{sign}}}" for sign in "[]*"}
    | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο‐‑", "ABEZHIKMNOPTXo--", strict=True))
    | {
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        "µ": r"\textmu{}",
        "μ": r"\textmu{}",
        "−": r"\ensuremath{-}",
        "′": r"\ensuremath{'}",
        "″": r"\ensuremath{''}",
        "\u00a0": "~",
        "\u2009": r"\,",
        "\u202f": r"\,",
        "\u200b": r"\allowbreak{}",
        "\ufeff": "",
    }
)
# LaTeX's own UTF-8 support has these characters in the T1 and TS1 encodings.
_PRINTABLE = re.compile(r"(?![ĦħĸĿŀŉŦŧ])[ -~¡-ž–—‘’‚“”„†‡•…‰‹›€™ȘșȚț]")
_SUPERSCRIPTS, _SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉₊₋"
# This finds runs of raised or lowered digits, the first sign of "--" or ",,", which TeX would join,
# and single characters that may need escaping. An apostrophe inside a word needs none.
_SPECIAL = re.compile(
    rf"(?P<super>[{_SUPERSCRIPTS}]+)|(?P<sub>[{_SUBSCRIPTS}]+)|(?P<ligature>([-,])(?=\4))"
    r"|[^-,' \w.()]|_|[^ -~]|(?<!\w)'|'(?!\w)"
)
# Short words of letters, digits and stops are most of a sheet's texts, and need no escaping.
_PLAIN = re.compile(r"(?:[A-Za-z0-9.()]{1,19}(?: |\Z))*+")
_SPACES = re.compile(r"[ \t-\r\x85\u2028\u2029]+")
_LONG_WORD = re.compile(r"\S{20,}")
# A line may break after a separator inside a word, and anywhere in a long run without one.
_BREAK = re.compile(r"[_/·](?=[^\s_/]{2})|[^\s_/·]{24}(?=[^\s_/·]{4})")


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split a text wherever a line may break."""
    return tuple(re.split("[ \u200b]", _with_break_points(text)))


def _with_break_points(text: str) -> str:
    """Insert a zero-width space wherever a long word may break."""
    return _LONG_WORD.sub(lambda word: _BREAK.sub("\\g<0>\u200b", word[0]), text)


def escape(text: str, unprintable: Callable[[str], None] = lambda _: None) -> str:
    """Escape `text` for a paragraph, heading or cell.

    A character without a glyph is passed to `unprintable`, and prints as its code.
    """
    if _PLAIN.fullmatch(text):
        return text

    def replacement(match: re.Match[str]) -> str:
        """Return the LaTeX for one match, trying its plain Unicode form as a last resort."""
        found = match[0]
        plain = unicodedata.normalize("NFKC", found)
        if match.lastgroup in ("super", "sub"):
            return f"\\text{match.lastgroup}script{{{escape(plain)}}}"
        if match["ligature"]:
            return found + r"\kern0pt{}"
        if found in _ESCAPES or _PRINTABLE.match(found):
            return _ESCAPES.get(found, found)
        if plain != found:
            return escape(plain, unprintable)
        unprintable(found)
        return f"{{[}}U+{ord(found):04X}{{]}}"

    text = unicodedata.normalize("NFC", _SPACES.sub(" ", text))
    return _SPECIAL.sub(replacement, _with_break_points(text))


_WIDTHS = {
    letter: points
    for letters, points in (
        (" ijl.,:;'!|·\u00a0\u202f", 3.0),
        (f"frtI()[]-{_SUPERSCRIPTS}{_SUBSCRIPTS}", 4.0),
        ("0123456789acegosvz/", 5.0),
        ("mw%+−±×=<>≤≥", 8.0),
        ("MW…—∞", 10.0),
    )
    for letter in letters
}


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """Estimate the width in points, for the usual serif fonts at 10 pt."""
    return sum(_WIDTHS.get(letter) or (7.5 if letter.isupper() else 5.5) for letter in text)
