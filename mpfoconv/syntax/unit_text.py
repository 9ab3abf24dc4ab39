"""This module reads units from text, such as `mV/ms` or `rpm`, and writes them as they were typed.

The "catalogue" is the table of built-in units, and `defined` holds the names of the document's own.
A unit's *standard* text is that of its factors in the usual symbols: `1/min` for `rpm`.
"""

import re
from collections.abc import Collection
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Meta, Unit
from mpfoconv.syntax.tokens import with_plain_minus
from mpfoconv.syntax.unit_doubts import clear_text, find_doubt, in_place_of_word, report_doubt
from mpfoconv.syntax.unit_parser import parse_factors
from mpfoconv.syntax.unit_phrases import LONGEST_TYPED
from mpfoconv.syntax.unit_printer import ASCII, UNICODE, Style, format_factors

__all__ = ["ASCII", "UNICODE", "Style", "format_unit", "parse_unit", "standard_text", "typed_text",
           "with_label_as_text"]  # fmt: skip

# These replacements set an everyday spelling in type: `uM/degC` becomes `µM/°C`.
_TYPOGRAPHY = (
    (r"^-$", "1"),
    (r"(?<![^\W\d])u(?=[A-Z]|(?:[msgl]|mol|ohms?|sec)\d?\b)|(?<=^dB)u(?=[VA])", "µ"),
    (r"deg ?(?=[CF]\b)", "°"),
    (r"(?:(?<![^\W\d])|(?<=\b[mkMGµ]))[Oo]hms?(?![^\W\d])", "Ω"),
    (r"(?<!\*)\*(?!\*)|(?<=[^\W\d]{2})\.(?=[^\W\d])|(?<=[A-Z\d])\.(?=[^\W\d])", "·"),
)
_WHOLE_EXPONENT = r"(?:\^|\*\*)(-?\d)(?![\d.])|(?<=[^\W\d])(?<!H(?=2O))(-[1-4]|[2-4])(?!\d)"


def parse_unit(
    text: str, defined: Collection[str] = (), line: int = 0, log: Log | None = None
) -> Unit:
    """Read a unit, which remembers its text. The `defined` names come before the catalogue's.

    A spelling that people seldom use in its standard meaning is reported to `log`, and is not kept.
    """
    if text in defined:
        return Unit.named(text)
    parsed = parse_factors(text, defined, line)
    unit = Unit(parsed.factors)
    standard = standard_text(unit, defined)
    if text == standard:
        return unit
    if found := find_doubt(parsed.text, defined):
        doubt, match = found
        if log is not None:
            clear = in_place_of_word(match, doubt.clear)
            report_doubt(text, standard, doubt.meaning, clear, line, log)
        return unit
    typed = " ".join(with_plain_minus(text).split())
    return replace(unit, spelling=typed) if parsed.is_everyday else replace(unit, variant=typed)


def standard_text(unit: Unit, defined: Collection[str] = ()) -> str:
    """Write a unit in ASCII symbols that have one reading, however it was typed."""
    return clear_text(format_factors(unit, defined, ASCII), defined)


def typed_text(unit: Unit, defined: Collection[str] = ()) -> str:
    """Return the text that was typed for a unit, or "" if there is none that still means it."""
    text = unit.spelling or unit.variant
    try:
        return text if text and parse_factors(text, defined).factors == unit.factors else ""
    except ConversionError:
        return ""


def format_unit(unit: Unit, defined: Collection[str] = (), style: Style = ASCII) -> str:
    """Write a unit as it was typed, or else in its standard text. Offsets are not shown.

    In the style `ASCII`, the text reads back as the same factors. Any other style is for display,
    and prefers its own symbols to a mere variant of them.
    """
    typed = typed_text(unit, defined)
    if style is ASCII:
        return typed or standard_text(unit, defined)
    if typed and unit.spelling:
        return _typeset(typed, style)
    return format_factors(unit, defined, style)


def _typeset(spelling: str, style: Style) -> str:
    for pattern, replacement in _TYPOGRAPHY:
        spelling = re.sub(pattern, replacement, spelling)
    if spelling.startswith("dB "):
        return spelling
    return re.sub(_WHOLE_EXPONENT, lambda match: style.power(match[1] or match[2]), spelling)


def with_label_as_text(unit: Unit) -> Unit:
    """If a unit's label spells it, as "rpm" does 1/min, make that the text that was typed."""
    label = unit.about.label
    if not label or len(label) > LONGEST_TYPED or unit.spelling or unit.variant:
        return unit
    try:
        spelt = parse_unit(label)
    except ConversionError:
        return unit
    if label not in (spelt.spelling, spelt.variant):
        return unit
    if spelt.factors != unit.factors:
        # Only a labelled unit needs this import. MathML may group the same factors differently.
        from mpfoconv.syntax.strict_units import unit_expression

        if unit_expression(spelt) != (unit.written or unit_expression(unit)):
            return unit
        unit = replace(unit, factors=spelt.factors, written=None)
    meta = replace(unit.about, label=None)
    return replace(
        unit, spelling=spelt.spelling, variant=spelt.variant, meta=meta if meta != Meta() else None
    )
