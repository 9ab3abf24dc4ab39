"""Tells which legacy encoding a text that is not UTF-8 is probably in, for a message.

A wrong guess would change the text unnoticed, so none of these is ever used to read a file.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

_SAMPLE_BYTES = 2**16
# An encoding is named only if this share of the text's special characters is usual in it.
_LIKELY = 0.75

# In Western text, special characters are letters inside a word, one-letter words, and symbols.
_LETTERS = "À-ÖØ-öø-ÿŒœŠšŽžŸ"
_WESTERN_PART = (
    r"[°±²³¹µ·×÷½¼¾§©®™€£«»–—‘’‚“”„…•‰ºª´\xa0\xad]|\b[ÀÅÉØàáåèéêíóöø]\b|[¡¿](?=[A-Z]{1,2}[a-z])"
    rf"|(?<=[A-Za-z])[{_LETTERS}]{{1,3}}(?![{_LETTERS}])|\b[{_LETTERS}]{{1,2}}(?=[A-Za-z])"
)
# At most three of these stand together.
_WESTERN = rf"(?<![^\x00-\x7f])(?:{_WESTERN_PART}){{1,3}}(?![^\x00-\x7f])"


class Guess(NamedTuple):
    """An encoding's name for `--encoding`, its usual title, and a word of the text in it."""

    codec: str
    title: str
    example: str


def _in_rows(codec: str, *rows: tuple[int, int]) -> Callable[[str], int]:
    """Return a function that counts the characters whose first of two bytes lies in `rows`.

    The East Asian encodings put symbols and the common characters in rows of their own.
    """

    def count(text: str) -> int:
        codes = (character.encode(codec, "ignore") for character in text)
        return sum(len(c) == 2 and any(a <= c[0] <= b for a, b in rows) for c in codes)

    return count


def _in_words(upper: str, lower: str) -> Callable[[str], int]:
    """Return a function that counts symbols, and the letters of words that have a normal case.

    The wrong code page for an alphabet swaps or scrambles the case. Units such as кВт are normal.
    """
    word = rf"(?<![^\W\d_])(?:[{lower}]{{0,2}}[{upper}]?[{lower}]*|[{upper}]{{1,3}})(?![^\W\d_])"
    return lambda text: sum(map(len, re.findall(rf"{word}|[°±µ·«»–—№]", text)))


_CYRILLIC = _in_words("А-ЯЁЄІЇ", "а-яёєії")
# Each row has a codec, its title, and the count of its usual characters. The first wins a tie.
_CANDIDATES = (
    ("cp932", "Shift-JIS", _in_rows("cp932", (0x81, 0x83), (0x87, 0x98))),
    ("gbk", "GBK", _in_rows("gb2312", (0xA1, 0xA3), (0xA6, 0xA6), (0xB0, 0xD7))),
    ("cp1251", "Cyrillic Windows-1251", _CYRILLIC),
    ("koi8-r", "Cyrillic KOI8-R", _CYRILLIC),
    ("cp866", "Cyrillic code page 866", _CYRILLIC),
    ("euc-kr", "EUC-KR", _in_rows("euc-kr", (0xA1, 0xA3), (0xA5, 0xA7), (0xB0, 0xC8))),
    ("euc-jp", "EUC-JP", _in_rows("euc-jp", (0xA1, 0xA6), (0xB0, 0xCF))),
    ("big5", "Big5", _in_rows("big5", (0xA1, 0xC6))),
)


def likely_encodings(data: bytes) -> list[Guess]:
    """Return the encodings that fit best, or none if Windows-1252 gives plausible text."""
    sample = b"\n".join(line for line in data.split(b"\n") if not line.isascii())[:_SAMPLE_BYTES]
    # A row of dashes or no-break spaces counts as one.
    western = re.sub(r"([–—…·•\xa0])\1+", r"\1", sample.decode("cp1252", "replace"))
    if _special(re.sub(_WESTERN, "", western)) * 2 < _special(western):
        return []
    scored = []
    for codec, title, count in _CANDIDATES:
        text = sample.decode(codec, "replace")
        words = re.findall(r"[^\x00-\x7f]+", text)
        if words and "\ufffd" not in text[:-1]:
            guess = Guess(codec, title, max(words, key=len)[:12])
            scored.append((count(text) / _special(text), guess))
    best = max((score for score, _ in scored), default=0)
    return [guess for score, guess in scored if score >= max(best, _LIKELY)]


def _special(text: str) -> int:
    """Count the characters that are not ASCII."""
    return len(text) - len(text.encode("ascii", "ignore"))
