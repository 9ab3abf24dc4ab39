"""Splits a column's heading or a parameter's name into what it names and its unit."""

import re
from typing import NamedTuple

from mpfoconv.tables.units import is_clear, is_unit, respelt

# This matches a group in brackets, which may hold two more levels of round ones.
_GROUP = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)|\{([^{}]*)\}")
_AFTER_IN = re.compile(r"(.+?) in (\S+(?: [CF]\b)?)(?: (\(.*\)))?")
_SEPARATED = re.compile(r"(.+?)(?: / |, | - |: )(.+)")
# In "mass_at_60_mph" and "Capacity at 25 °C", the unit is that of a condition.
_CONDITION = re.compile(r"(?i)(?:(?:\b|_)(?:at|to|bei|vs|const)[ _]?|[@=] ?)[-+]?[\d.,]+$")
# In round brackets, these words qualify a value more often than they are its unit.
_QUALIFIERS = frozenset(
    {"min", "Min", "in", "a", "t", "T", "d", "B", "b", "C", "R", "M", "U", "AC"}
)
# "[25 °C]" is a condition, and nothing tells it from a scaled unit such as "[1000 km]".
_SCALED_OR_CONDITION = re.compile(r"[-+]?[\d.]+ ?[^\d\s./*^eE]")
_LONGEST = 4000


class Heading(NamedTuple):
    """`unit` is the text that stands for the unit, or a `guess` that is too doubtful to be used.

    `unit` need not be a known one. `note` is any remark in brackets after it.
    """

    name: str
    unit: str = ""
    note: str = ""
    guess: str = ""


def split_heading(text: str, *, brackets_only: bool = False) -> Heading:
    """Read "t [s]", "v (km/h)", "M in Nm", "U / V", "T_°C" or "Pressure mbar"."""
    text = " ".join(text.split())
    if len(text) > _LONGEST:
        return Heading(text)
    in_square = _bracketed(text, "[{")
    if in_square and is_unit(in_square.unit):
        is_doubtful = _SCALED_OR_CONDITION.match(in_square.unit)
        return Heading(text, guess=in_square.unit) if is_doubtful else in_square
    after_in = None if brackets_only else _after_in(text)
    found = after_in or _bracketed(text, "(")
    if found and found.unit:
        return found
    bare = None if brackets_only else _separated(text) or _last_word(text) or _suffixed(text)
    if bare and bare.unit:
        return bare
    return in_square or found or bare or Heading(text)


def unbracketed(text: str) -> str:
    """Return a cell that holds only a unit without its brackets: "( mV )" and "in mV" give "mV"."""
    text = " ".join(text.split())
    if group := _GROUP.fullmatch(text[:_LONGEST]):
        return group[0][1:-1].strip()
    return text.removeprefix("in ") if text.startswith("in ") and is_unit(text[3:]) else text


def _bracketed(text: str, openings: str) -> Heading | None:
    """Take the last group that holds a unit. Else the last may hold an unknown one, or a remark."""
    groups = [group for group in _GROUP.finditer(text) if group[0][0] in openings]
    for group in reversed(groups):
        name, rest = text[: group.start()].strip(" ,_/"), text[group.end() :].strip()
        unit = unbracketed(group[0][1:-1])
        is_square = group[0][0] != "("
        if is_unit(unit) and (is_square or _is_unit_in_round(unit, name, text[: group.start()])):
            is_note = _GROUP.fullmatch(rest) and rest[0] == "("
            name = name if is_note else f"{name} {rest}".strip()
            return Heading(name.removesuffix(" in"), unit, rest[1:-1] if is_note else "")
    if not groups or not (inside := groups[-1][0][1:-1].strip()):
        return None
    if openings != "(" and groups[-1].end() == len(text) and not inside.isdigit():
        return Heading(text[: groups[-1].start()].strip() or text, inside)
    return Heading(text, guess=inside)


def _is_unit_in_round(unit: str, name: str, before: str) -> bool:
    """Whether round brackets hold the unit, and not an argument or a qualifier, as in "U(t)"."""
    if _SCALED_OR_CONDITION.match(unit):
        return False
    if is_clear(unit, name):
        return True
    is_argument = len(name) <= 3 and not before.endswith(" ") and unit.isalpha()
    is_numbered = unit[0].isdigit() and not unit.startswith("1/")
    is_phase = re.search(r"(?i)(?:phase|channel|kanal|sensor|type?)$", name)
    is_words = re.fullmatch(r"[^\W\d]+(?: [^\W\d]+)+", unit) and not unit.startswith(("deg", "N "))
    return not (is_argument or is_numbered or is_phase or is_words or unit in _QUALIFIERS)


def _after_in(text: str) -> Heading | None:
    match = _AFTER_IN.fullmatch(text)
    if match is None or not is_unit(match[2]) or match[2] in ("a", "1"):
        return None
    return Heading(match[1], match[2], (match[3] or "")[1:-1])


def _separated(text: str) -> Heading | None:
    """Read a unit after a slash or a comma. A slash between spaces is the standard's own form."""
    name, slash, unit = text.rpartition(" / ")
    if slash and is_unit(unbracketed(unit)):
        return Heading(name, unbracketed(unit))
    if (match := _SEPARATED.fullmatch(text)) and is_clear(match[2], match[1]):
        return Heading(match[1], match[2])
    # In "speed km/h" and "flow_kg/s", the slash is part of the unit.
    name, slash, unit = text.partition("/")
    last_word = re.split("[ _]", name)[-1]
    is_one_unit = is_unit(f"{last_word}/{unit}") and (last_word != name or is_clear(name))
    if slash and not is_one_unit and is_clear(unit, name):
        return Heading(name.strip(), unit)
    return Heading(text, guess=unit) if " / " in text else None


def _last_word(text: str) -> Heading | None:
    """Read a unit that is the last word, or the last two, or the whole heading."""
    words = text.split(" ")
    for count in (2, 1):
        name, unit = " ".join(words[:-count]), " ".join(words[-count:])
        if count == 2 and not re.fullmatch(r"(?i)(?:deg|grad|°)\.? \w", unit):
            continue
        if _CONDITION.search(name) or re.search(r"(?i)(?:^| )(?:per|pro|/|[-+]?[\d.,]+)$", name):
            return None
        if is_clear(unit, name) and not (name and is_clear(name.rpartition(" ")[2])):
            return Heading(name or text, unit)
    if len(words) > 1 and re.fullmatch(r"[^\W\d_]+/[^\W_]+", words[-1]):
        return Heading(text, guess=words[-1])
    return None


def _suffixed(text: str) -> Heading | None:
    """Read the unit at the end of a name such as "glider_kg" or "fs_kwh_per_kg".

    Two units in a row, as in "inertia_kg_m2" or "speed_m_s", may be a product or a quotient.
    """
    parts = text.split("_")
    count = 3 if len(parts) > 3 and parts[-2] in ("per", "pro") else 1
    if len(parts) < 2 or not parts[-1]:
        return None
    name, tail = "_".join(parts[:-count]), parts[-count:]
    before = parts[-count - 1] if len(parts) > count + 1 else ""
    unit = "/".join(map(respelt, tail[::2]))
    is_compound = before in ("per", "pro", "m", "N", "W", "J", "g", "l", "L") or is_clear(before)
    if is_compound and is_unit(unit):
        return Heading(text, guess="_".join([before, *tail]))
    if not _CONDITION.search(name) and is_clear(unit if count > 1 else tail[0], name):
        return Heading(text, unit) if count > 1 else Heading(name, tail[0])
    return Heading(text, guess="_".join(tail)) if is_unit(unit) or "/" in unit else None
