"""Decides whether a piece of a table is a unit, where nothing but its spelling may say so.

Many words are also units: "a", "in", "min", and the "s" of "R_s". So outside brackets only a
*clear* spelling counts, or a letter that agrees with the quantity that the name speaks of.
"""

import re
from functools import lru_cache

from mpfoconv.diagnostics import ConversionError
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.system.scope import Scope

# These spellings are hardly ever anything but units.
_CLEAR_SPELLINGS = """
    mV kV uV µV mA kA uA µA nA pA mW kW MW GW uW µW Wh kWh MWh GWh mWh Ah mAh VA kVA MVA kvar Hz
    kHz MHz GHz rpm RPM Nm kNm mNm kN mN Pa hPa kPa MPa GPa bar mbar psi atm Torr kJ MJ GJ mJ kg mg
    ug µg lb lbs lbf mm cm km um µm nm ft mi inch miles m2 m3 cm2 mm2 cm3 mm3 ms us µs ns sec secs
    seconds minutes hr hrs hours days years degC degF deg degrees rad mph ppm ppb dB dBm ohm ohms
    Ohm Ohms mOhm kOhm mohm kohm Ω mΩ kΩ MΩ pF nF uF µF mF mH uH µH nH mT mL ml uL µL mol mmol mM
    uM µM nM eV keV MeV Volt Volts volt volts Watt Watts watt watts Kelvin kelvin Celsius celsius
    Ampere Amps amps metre metres meter meters percent
"""
_CLEAR = frozenset(_CLEAR_SPELLINGS.split())
# Programs that keep names in lower case, and hasty typists, spell units like this.
_RESPELT = {
    "kw": "kW", "KW": "kW", "kwh": "kWh", "KWh": "kWh", "KWH": "kWh", "wh": "Wh", "mah": "mAh",
    "hz": "Hz", "HZ": "Hz", "khz": "kHz", "KHz": "kHz", "kpa": "kPa", "KPa": "kPa", "kj": "kJ",
    "Kg": "kg", "KG": "kg", "Km": "km", "degc": "degC", "DegC": "degC", "Deg C": "degC",
    "mBar": "mbar", "Bar": "bar", "Sec": "s", "kmh": "km/h", "kph": "km/h", "mps": "m/s",
    "pct": "%", "Prozent": "%", "Sekunden": "s", "Minuten": "min", "Stunden": "h", "Std": "h",
    "Tage": "d", "Jahre": "year", "Grad C": "degC", "Second": "s", "Seconds": "s",
    "Minutes": "min", "Hours": "h", "unitless": "1", "dimensionslos": "1", "no unit": "1",
    "MPH": "mph", "KPH": "km/h", "LBS": "lbs",
}  # fmt: skip

_TIME = r"(?i:time|zeit|duration|dauer|period|delay|elapsed)|^t\d?$"
_TEMPERATURE = r"(?i:temp)|^T\d?$|^T_|^Tj$|^Ta$"
_LENGTH = (
    r"(?i:length|länge|radius|diameter|durchmesser|height|höhe|width|breite|depth|tiefe|thick|dicke"
    r"|distance|abstand|strecke|weg|altitude|elevation|position|displacement|wheel.?base)|^[xyzs]$"
)
_MASS = r"(?i:mass|weight|gewicht)"
# For each quantity: the names that speak of it, the short units that are then meant as they stand,
# and the spellings that are then meant as another unit.
_QUANTITIES: tuple[tuple[str, str, dict[str, str]], ...] = (
    (_TIME, "s h min d", {"S": "s", "H": "h", "MS": "ms", "mS": "ms", "Min": "min"}),
    (
        _TEMPERATURE,
        "K",
        {"C": "degC", "c": "degC", "Grad": "degC", "F": "degF", "f": "degF", "k": "K"},
    ),
    (r"(?i:winkel|angle|neigung)", "", {"Grad": "deg"}),
    (_LENGTH, "m", {"M": "m", "MM": "mm", "CM": "cm", "KM": "km"}),
    (_MASS, "g t", {}),
    (r"(?i:volt|spannung|potential)|^(?:[UVEu]\d?|OCV|Ewe)$", "V", {"v": "V", "mv": "mV"}),
    (r"(?i:current|strom)|^[Ii]\d?$", "A", {"a": "A", "ma": "mA"}),
    (r"(?i:power|leistung)|^P\d?$", "W", {"w": "W"}),
    (r"(?i:force|kraft|thrust)|^F\d?$", "N", {"n": "N"}),
    (r"(?i:energ|arbeit)", "J", {}),
    (r"(?i:torque|moment)", "", {"nm": "Nm", "NM": "Nm"}),
    (r"(?i:pressure|druck)", "", {"pa": "Pa", "PA": "Pa", "Mpa": "MPa", "PSI": "psi"}),
    (r"(?i:accel|beschleunigung|shock|schock)", "", {"g": "gn", "G": "gn"}),
    (r"(?i:volum)", "L l", {}),
)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether a text spells a known unit. A number other than 1 does not, nor does "m 2"."""
    has_symbol = text in ("1", "-") or re.search(r"[^\d\s.,/+*^()-]", text)
    if len(text) > 80 or not has_symbol or re.search(r"\s[\d.]+$|/\s*[-+]", text):
        return False
    try:
        Scope().expand(parse_unit(respelt(text)))
    except ConversionError:
        return False
    return True


def respelt(text: str) -> str:
    """Return a unit in a spelling that the unit parser knows."""
    return " ".join(text.split()) if text not in _RESPELT else _RESPELT[text]


def is_clear(text: str, name: str = "") -> bool:
    """Whether a text is a unit even without brackets, when it follows `name`."""
    if text in _CLEAR or text in _RESPELT or meant_instead(text, name):
        return is_unit(meant_instead(text, name) or text)
    if any(text in own.split() and re.search(names, name) for names, own, _ in _QUANTITIES):
        return True
    # A ratio of two letters, such as "L/D" or "N/A", is seldom a unit.
    is_ratio = re.fullmatch(r"[A-Z]/[A-Z]|d\w/d\w", text)
    return (
        bool(re.search(r"[/°℃%‰²³^·*]|\w\.\w+-?\d|\w\.h$", text)) and not is_ratio and is_unit(text)
    )


def meant_instead(text: str, name: str) -> str:
    """Return the unit that is meant if `text` cannot be one of `name`, as C of a temperature."""
    matching = [(own, meant) for names, own, meant in _QUANTITIES if re.search(names, name)]
    # "Temperature-dependent capacitance" speaks of more than one quantity.
    if re.search(r"(?i)capac|kapaz|charge|ladung|conduct|leitw|induct|indukt|conc|konz", name):
        return ""
    if any(text in own.split() for own, _ in matching):
        return ""
    return next((meant[text] for _, meant in matching if text in meant), "")


def may_be_celsius(text: str, name: str) -> bool:
    """Whether a unit is a C that may be the degree Celsius, since `name` speaks of no charge."""
    return text == "C" and not re.search(r"(?i)charge|ladung|capac|kapaz|^[qe](?:$|[_\d])", name)


def may_be_unit(text: str, *, spaced: bool) -> bool:
    """Whether the text after a number in a cell is its unit, be it a known one or not.

    `spaced` says whether a space stands between them, as it does not in "2WD".
    """
    text = text.strip()
    if not spaced and text.lower() in ("st", "nd", "rd", "th", "d"):
        return False
    if is_unit(text) or text in PREFIX_LETTERS:
        return True
    return spaced and re.fullmatch(r"[a-z]{1,4}|(?=.*[^\W\d])\S*[/°%^]\S*", text) is not None


# Datasheets write "10k" in one cell, and "Ω" in the column of units.
PREFIX_LETTERS = frozenset("pnuµμmkMG")
