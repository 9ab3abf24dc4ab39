"""This module reads and writes quantities as LEMS spells them: `-45mV`, `.2 nS`, `1e-9ms`."""

import re

from mpfoconv.model import Number, Unit
from mpfoconv.model.number import UNSIGNED

_QUANTITY = re.compile(rf"([-+]?{UNSIGNED})(?:(\s*)([A-Za-z_]\w*))?")


def parse_quantity(text: str, line: int = 0) -> tuple[Number, str] | None:
    """Return the number with its unit and the space between them, or None for other text."""
    match = _QUANTITY.fullmatch(text)
    if match is None:
        return None
    number = Number.parse(match[1], line)
    number.unit = Unit.named(match[3]) if match[3] else None
    return number, match[2] or ""


def format_quantity(number: Number, gap: str = " ") -> str:
    symbol = number.unit and number.unit.name
    return f"{number.text}{gap}{symbol}" if symbol else number.text
