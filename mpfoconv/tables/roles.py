"""Recognises the columns of a parameter table by their headings, in English or German."""

import re
from enum import Enum
from functools import lru_cache

from mpfoconv.tables.headings import split_heading


class Role(Enum):
    """What a column holds. Each value lists the words for it; of two roles the earlier wins."""

    UNIT = "unit units einheit einheiten uom masseinheit dimension dim"
    TOLERANCE = "tolerance tolerances tol toleranz uncertainty unsicherheit ± +/- +-"
    # No one word heads these three.
    ABOVE = "(above)"
    BELOW = "(below)"
    SIGN = "(sign)"
    MIN = "min minimum minimal minimalwert mindestwert lower low lsl untergrenze untere unterer"
    MAX = "max maximum maximal maximalwert höchstwert upper high usl obergrenze obere oberer"
    TYPICAL = (
        "typ typical typisch typischer nom nominal nominalwert nenn nennwert nennmass sollwert soll"
    )
    DESCRIPTION = (
        "description desc beschreibung comment comments kommentar note notes remark remarks"
        " bemerkung bemerkungen anmerkung meaning bedeutung erläuterung"
    )
    VALUE = "value values val wert werte zahlenwert default rating ratings setting magnitude"
    SYMBOL = "symbol symbols sym formelzeichen zeichen kurzzeichen abbreviation"
    COMPONENT = "component komponente"
    KIND = "kind"
    TEXT = "text"
    NAME = (
        "name names parameter parameters param parametername bezeichnung benennung grösse"
        " kenngrösse groesse quantity variable item property characteristic characteristics"
        " key signal merkmal eigenschaft constant konstante"
    )


AMOUNTS = (Role.VALUE, Role.TYPICAL, Role.MIN, Role.MAX)
TOLERANCES = (Role.TOLERANCE, Role.ABOVE, Role.BELOW)

_WORDS = {role: frozenset(role.value.split()) for role in Role}
# These may stand beside a role's word, as in "Lower limit", without changing the role.
_FILLERS = frozenset({"limit", "limits", "bound", "grenze", "grenzwert", "spec", "of", "measure",
                      "measurement", "si", "initial", "base", "numerical", "model"})  # fmt: skip
_KNOWN = _FILLERS.union(*_WORDS.values())
# A drawing gives each side of a tolerance its own column: "Tol +", "Lower tol", "oberes Abmaß".
_DEVIATION = r"(?:tol\.?|tolerance|toleranz|dev\.?|deviation|abweichung|abmass)"
_SIDES = {
    role: re.compile(rf"{side}[ _]?{_DEVIATION}|{_DEVIATION}[ _]?(?:{side}|\({side}\))")
    for role, side in (
        (Role.ABOVE, r"(?:\+|plus|pos\.?|upper|high|max\.?|obere[rs]?|oben)"),
        (Role.BELOW, r"(?:[-\u2212\u2013]|minus|neg\.?|lower|low|min\.?|untere[rs]?|unten)"),
    )
}


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    """Return the role of a heading such as "Min. value [V]". "Max speed" has none."""
    if len(heading) > 60:
        return None
    for text in (heading, split_heading(heading).name):
        if side := next((r for r, form in _SIDES.items() if form.fullmatch(text.casefold())), None):
            return side
    name = re.sub(r"\[.*?\]|\(.*?\)", "", split_heading(heading).name).casefold()
    words = set(re.findall(r"[^\W\d_]+|±|\+/?-", name))
    if not words <= _KNOWN:
        return None
    return next((role for role in Role if words & _WORDS[role]), None)


def heads_limits(headings: list[str]) -> bool:
    """Whether a row has at least two of the headings Min, Typ and Max."""
    return len({Role.MIN, Role.TYPICAL, Role.MAX}.intersection(map(role_of, headings))) > 1


def is_parameter_header(headings: list[str]) -> bool:
    """Whether a row of texts heads a column of amounts, and a second column that has a role."""
    roles = [role for role in map(role_of, headings) if role]
    return len(roles) > 1 and any(role in AMOUNTS for role in roles)
