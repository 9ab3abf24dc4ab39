"""This module makes names valid and unique, keeping them as close to the source's as it can."""

import re
import unicodedata
from collections.abc import Iterable

IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_GREEK_LETTER = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def identifier(text: str, fallback: str = "x") -> str:
    """Return `text` as a name that is safe in every version of CellML and LEMS.

    "α-rate" becomes "alpha_rate". `fallback` goes before a name that would not start with a letter.
    """
    if IDENTIFIER.fullmatch(text):
        return text
    letters = "".join(map(_transliterate, unicodedata.normalize("NFKD", text)))
    name = re.sub(r"[^A-Za-z0-9_]+", "_", letters).strip("_")
    return name if name[:1].isalpha() else f"{fallback}_{name}".rstrip("_")


def _transliterate(character: str) -> str:
    """Spell out a Greek letter, and drop an accent."""
    if greek := _GREEK_LETTER.fullmatch(unicodedata.name(character, "")):
        word = greek[2].replace("LAMDA", "LAMBDA")
        return word.lower() if greek[1] == "SMALL" else word.capitalize()
    return "" if unicodedata.combining(character) else character


class Names:
    """This hands out names that differ from each other and from those `taken`.

    `_taken` maps each name to the last number tried for it, so repeats give `x`, `x_2`, `x_3`.
    """

    def __init__(self, taken: Iterable[str] = (), separator: str = "_") -> None:
        self._taken = dict.fromkeys(taken, 1)
        self._separator = separator

    def __contains__(self, name: str) -> bool:
        return name in self._taken

    def claim(self, wanted: str) -> str:
        """Reserve and return `wanted`, with a number added if it is taken."""
        name = wanted
        while name in self._taken:
            self._taken[wanted] += 1
            name = f"{wanted}{self._separator}{self._taken[wanted]}"
        self._taken[name] = 1
        return name
