"""This module knows the spellings whose standard meaning is seldom what people have in mind.

`PS` is the petasiemens, but nearly always stands for metric horsepower. Such a spelling keeps its
standard meaning, is reported with a clear spelling of each reading, and is never written.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.model import Array, Entry, Number, Unit, Variable
from mpfoconv.model.tree import ModelNode, T, descendants, map_children, transformed
from mpfoconv.syntax.unit_names import standard_spellings
from mpfoconv.syntax.unit_phrases import LONGEST_TYPED, has_defined_name


class Doubt(NamedTuple):
    """People mean `meaning` by the group "word" of `pattern`, and could write `clear` for it."""

    pattern: str
    meaning: str
    clear: str


_SQUARED = r"(?:\^2|\*\*2|²|2)"
_POWER = r"(?:\^?-?\d|[⁻¹²³⁴]+)?"
_GRAVITY = "standard gravity"
_DOUBTS = (
    Doubt(r"\b(?P<word>P[Ss])\b", "metric horsepower", "hp_metric"),
    Doubt(r"\b(?P<word>Grad)\b", "the degree of an angle, or else for °C", "deg"),
    Doubt(r"^(?P<word>EA|PC)$", "a number of pieces", "pcs"),
    Doubt(r"\b(?P<word>(?P<prefix>[kMGT]?)B)\b", "bytes", r"\g<prefix>byte"),
    Doubt(r"^(?P<word>mB)$", "the millibar", "mbar"),
    Doubt(r"^(?P<word>(?P<prefix>[kMG])S)/s$", "samples", r"\g<prefix>Sa"),
    Doubt(r"^(?P<word>Gs)$", "the gauss", "gauss"),
    Doubt(r"^(?P<word>(?P<prefix>[kM])rad)$", "a dose of radiation", r"\g<prefix>rd"),
    Doubt(
        rf"^(?P<word>(?P<prefix>[muµμ]?)g)(?:{_SQUARED}/Hz|/\(?Hz\)?\^(?:0\.5|\(1/2\)))$",
        _GRAVITY,
        r"\g<prefix>gn",
    ),
    Doubt(r"(?:V|pC|LSB)/(?P<word>g)$", _GRAVITY, "gn"),
    Doubt(r"^(?P<word>C)/(?:W|min|h)$", "the degree Celsius", "degC"),
    Doubt(r"(?:ppm|%|V|W|Ω|[Oo]hm)/(?P<word>C)$", "the degree Celsius", "degC"),
    Doubt(r"(?:W|[uµμ]m)/(?P<word>mK)$", "metre times kelvin", "(m*K)"),
    Doubt(r"^(?P<word>ms)(?:-[12]|⁻[¹²]|\^-2)$", "metres and seconds", "m*s"),
    Doubt(r"^(?P<word>m )(?:[AVWFHΩ]|[Oo]hm|bar)$", "the prefix milli", "m"),
    Doubt(r"^(?:ft|in)[ *·](?P<word>lbs?)$", "the pound-force", "lbf"),
    Doubt(rf"^(?P<word>lbs?)(?:[ *·](?:ft|in)|/in{_SQUARED})$", "the pound-force", "lbf"),
    Doubt(rf"^(?P<word>kg)(?:[ *·]cm|/[cm]m{_SQUARED})$", "the kilogram-force", "kgf"),
    Doubt(r"^[^/]*[^\W\d] (?P<word>min)$", "a lower limit", "min."),
    # A `*` after a divisor is how a product is written anyway, so it is doubted only before K.
    Doubt(
        rf"/ ?(?P<word>(?P<first>[^\W\d]+{_POWER})(?: ?[·⋅] ?| | ?\* ?(?=(?:K|°C|degC)$))"
        rf"(?P<second>°?[^\W\d]+{_POWER}))(?![\w^:])",
        "a division by both units",
        r"(\g<first>*\g<second>)",
    ),
)


class _DoubtByName(NamedTuple):
    """People mean `meaning` by `symbol` in a value whose name or description matches `subject`."""

    symbol: str
    subject: str
    meaning: str
    clear: str


_TEMPERATURE = r"(?i:temp(?:erat|\b))|^T(?:\b|[ajc]\b)"
_DURATION = r"(?i:time|delay|duration|period|dauer)"
_DOUBTS_BY_NAME = (
    _DoubtByName(
        "g",
        r"(?i)^(?!.*(?:\bmass|weigh|gewicht))(?:.*(?:sc?hock|accel|beschl|vibr|bump|crash)|a\b)",
        _GRAVITY,
        "gn",
    ),
    _DoubtByName("C", _TEMPERATURE, "the degree Celsius", "degC"),
    _DoubtByName("F", _TEMPERATURE, "the degree Fahrenheit", "degF"),
    _DoubtByName("nm", r"(?i:torque|drehmoment)", "the newton metre", "Nm"),
    _DoubtByName("pH", r"\bpH\b|(?i:acidity)", "a pH value", "-"),
    _DoubtByName("mS", _DURATION, "the millisecond", "ms"),
    _DoubtByName("uS", _DURATION, "the microsecond", "us"),
    _DoubtByName("nS", _DURATION, "the nanosecond", "ns"),
)
# These are the units of those symbols.
_DOUBTED = ("gram", "coulomb", "farad", "metre", "henry", "siemens")


def find_doubt(text: str, defined: Collection[str]) -> tuple[Doubt, re.Match[str]] | None:
    """Return the first doubt about a unit's text, which must be without phrases."""
    for doubt, match in _matches(text) if "`" not in text and len(text) <= LONGEST_TYPED else ():
        if not has_defined_name(match["word"], defined):
            return doubt, match
    return None


@lru_cache(maxsize=1024)
def _matches(text: str) -> list[tuple[Doubt, re.Match[str]]]:
    return [(doubt, match) for doubt in _DOUBTS if (match := re.search(doubt.pattern, text))]


def in_place_of_word(match: re.Match[str], template: str) -> str:
    """Return the whole text with the template in the place of the doubtful word."""
    start, end = match.span("word")
    return match.string[:start] + match.expand(template) + match.string[end:]


def clear_text(text: str, defined: Collection[str]) -> str:
    """Spell out each doubtful symbol in a unit's standard text: `PS` becomes `petasiemens`."""
    while (found := find_doubt(text, defined)) and (name := _full_name(found[1]["word"])):
        text = in_place_of_word(found[1], name)
    return text


def _full_name(symbol: str) -> str:
    factor = standard_spellings().get(symbol)
    return f"{factor.prefix}{factor.unit}" if factor else ""


def report_doubt(typed: str, reading: str, meaning: str, clear: str, line: int, log: Log) -> None:
    """Warn that `typed` is taken for `reading`, although `clear` was more likely meant."""
    message = f"'{typed}' is read as {reading}, but it usually stands for {meaning}"
    remedy = f"write '{clear}' if it does here, and '{reading}' if not"
    log.add("ambiguous-unit", message, line, remedy)


def subject_of(item: Entry | Variable) -> str:
    """Return the name and the descriptions of a value or a variable, as one line."""
    meta = item.value.meta if item.value else None
    texts = item.name, item.about.description, meta.description if meta else None
    return " ".join(filter(None, texts)).replace("\n", " ")


def report_doubts_by_name(value: ModelNode, subject: str, line: int, log: Log) -> None:
    """Warn of a symbol that `subject`, the value's name and description, makes doubtful.

    `50 g` is a mass, but not in a value that is called "shock".
    """
    doubts = _doubts_about(value, subject)
    for unit in descendants(value, (Unit, Array)) if doubts else ():
        if type(unit) is Unit and (doubt := _doubt_about_unit(unit, doubts)):
            symbol = unit.variant or doubt.symbol
            report_doubt(symbol, _full_name(symbol), doubt.meaning, doubt.clear, line, log)


def with_clear_units(value: T, subject: str) -> T:
    """Return the value with each symbol spelt out that `report_doubts_by_name` would warn of."""
    doubts = _doubts_about(value, subject)

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is not Unit:
            return node if type(node) is Number else map_children(node, visit)
        doubt = _doubt_about_unit(node, doubts)
        return replace(node, variant=_full_name(doubt.symbol)) if doubt else node

    return transformed(value, visit) if doubts else value


def _doubts_about(value: ModelNode, subject: str) -> list[_DoubtByName]:
    """Return the doubts that a value's name and description raise."""
    # A model has thousands of variables, and their units rule out nearly all of them at once.
    if type(value) is Unit and (len(value.factors) != 1 or value.factors[0].unit not in _DOUBTED):
        return []
    words = subject.replace("_", " ")
    return [doubt for doubt in _DOUBTS_BY_NAME if re.search(doubt.subject, words)]


def _doubt_about_unit(unit: Unit, doubts: list[_DoubtByName]) -> _DoubtByName | None:
    """Return the doubt whose symbol the unit is, unless its name was typed in full."""
    for doubt in doubts if not unit.spelling else ():
        is_same = unit.factors == (standard_spellings()[doubt.symbol],)
        if is_same and len(unit.variant) <= len(doubt.symbol):
            return doubt
    return None
