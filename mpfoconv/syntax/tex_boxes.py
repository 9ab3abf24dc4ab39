"""A box is a piece of TeX mathematics that knows its width, so that lines can be filled."""

from collections.abc import Sequence
from typing import NamedTuple

from mpfoconv.model.operators import Precedence
from mpfoconv.syntax.tex_symbols import math_width

INDENT = 20
# A box narrower than this many points moves to the next line whole.
_WORTH_BREAKING = 90


class Box(NamedTuple):
    """A box holds TeX with its width in points and its precedence, `level`.

    A `tall` box, such as a fraction, needs large brackets. `parts`, if there are any, hold the same
    mathematics in pieces between which a line may break.
    """

    tex: str
    width: float
    level: float = Precedence.ATOM
    tall: bool = False
    parts: tuple["Box", ...] = ()


def atom(tex: str, level: float = Precedence.ATOM) -> Box:
    return Box(tex, math_width(tex), level)


def joined(boxes: Sequence[Box], level: float = Precedence.ATOM) -> Box:
    """Set boxes side by side. If the result is wide, a line may break between them."""
    texts, width, tall = [], 0.0, False
    for box in boxes:
        texts.append(box.tex)
        width += box.width
        tall = tall or box.tall
    parts = tuple(boxes) if width > _WORTH_BREAKING else ()
    return Box(" ".join(texts), width, level, tall, parts)


def prefixed(tex: str, width: float, box: Box) -> Box:
    """Put `tex`, which is `width` points wide, before `box` and before its first part."""
    parts = box.parts and (prefixed(tex, width, box.parts[0]), *box.parts[1:])
    return Box(tex + box.tex, box.width + width, box.level, box.tall, parts)


def suffixed(box: Box, tex: str, width: float) -> Box:
    """Put `tex`, which is `width` points wide, after `box` and after its last part."""
    parts = box.parts and (*box.parts[:-1], suffixed(box.parts[-1], tex, width))
    return Box(box.tex + tex, box.width + width, box.level, box.tall, parts)


def fenced(box: Box, opening: str = "(", closing: str = ")") -> Box:
    """Put `box` in brackets that grow with it. Across a line break TeX needs a fixed size."""
    width = 8 if box.tall else 4
    left, right = (r"\biggl", r"\biggr") if box.tall else ("", "")
    parts = suffixed(prefixed(left + opening, width, box), right + closing, width).parts
    left, right = (r"\left", r"\right") if box.tall else ("", "")
    tex = left + opening + box.tex + right + closing
    return Box(tex, box.width + 2 * width, Precedence.ATOM, box.tall, parts)


def bracketed(box: Box, least: float) -> Box:
    """Put `box` in brackets unless it binds at least as tightly as `least`."""
    return fenced(box) if box.level < least else box


def lines(box: Box, room: float) -> list[Box]:
    """Break `box` into lines at its outermost operators, and indent all but the first.

    A box that overflows the line moves whole to the next. It is split into its parts instead if it
    would not fit there either, or if the current line is less than a third full.
    """
    filled: list[list[Box]] = [[]]
    used = 0.0
    waiting = [box]
    while waiting:
        box = waiting.pop()
        if used + box.width > room:
            fits_alone = INDENT + box.width <= room
            if box.parts and (not fits_alone or used < room / 3):
                waiting += reversed(box.parts)
                continue
            if filled[-1]:
                filled.append([Box(r"\qquad {}", INDENT)])
                used = INDENT
        filled[-1].append(box)
        used += box.width
    return [joined(line) for line in filled]
