"""The catalogue lists the units, prefixes and dimensions that a document need not define.

`everyday_units` adds those that are only short for a product of these, such as rpm and psi.
"""

import re
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from mpfoconv.model.scale import LN10, PI, Scale
from mpfoconv.model.unit import SI_BASES, UNITY, Dimensions, Expansion

# The units are grouped by their OpenMath dictionary. The columns are:
#     name | symbols, the ASCII one first | definition | "+" if its symbol takes prefixes
# A definition is a product of numbers and earlier units, then "@" and the offset in kelvin.
# Factors are those of the SI brochure (9th edition), CODATA 2022 and NIST SP 811.
_TABLE = {
    "SI_BaseUnits1": """
        metre | m | | +
        kilogram | kg | |
        second | s | | +
        ampere | A | | +
        kelvin | K | | +
        mole | mol | | +
        candela | cd | | +
        dimensionless | | 1 |
    """,
    "SI_NamedDerivedUnits1": """
        gram | g | 1/1000 kilogram | +
        radian | rad | 1 | +
        steradian | sr | 1 | +
        hertz | Hz | second^-1 | +
        newton | N | kilogram metre second^-2 | +
        pascal | Pa | newton metre^-2 | +
        joule | J | newton metre | +
        watt | W | joule second^-1 | +
        coulomb | C | ampere second | +
        volt | V | watt ampere^-1 | +
        farad | F | coulomb volt^-1 | +
        ohm | ohm Ω \u2126 Ohm | volt ampere^-1 | +
        siemens | S | ohm^-1 | +
        weber | Wb | volt second | +
        tesla | T | weber metre^-2 | +
        henry | H | weber ampere^-1 | +
        celsius | degC °C ℃ | kelvin @273.15 |
        lumen | lm | candela | +
        lux | lx | lumen metre^-2 | +
        becquerel | Bq | second^-1 | +
        gray | Gy | joule kilogram^-1 | +
        sievert | Sv | joule kilogram^-1 | +
        katal | kat | mole second^-1 | +
    """,
    "SIUsed_OffSystemUnits1": """
        minute | min | 60 second |
        hour | h | 60 minute |
        day | d | 24 hour |
        degree | deg ° | 1/180 pi |
        arcminute | arcmin \u2032 | 1/60 degree |
        arcsecond | arcsec \u2033 | 1/60 arcminute |
        litre | L L l | 1/1000 metre^3 | +
        tonne | t | 1000 kilogram |
        neper | Np | 1 | +
        bel | B | 1/2 ln10 | +
    """,
    "units_time1": """
        week | | 7 day |
        calendar_year | | 365.25 day |
        calendar_month | | 1/12 calendar_year |
    """,
    "SIUsed_OffSystemMeasuredUnits1": """
        electronvolt | eV | 1.602176634e-19 joule | +
        dalton | Da | 1.66053906892e-27 kilogram | +
        astronomical_unit | au | 149597870700 metre |
    """,
    "units_metric1": """
        litre_pre1964 | | 1.000028 litre |
        metre_sqrd | | metre^2 |
        metres_per_second | | metre second^-1 |
        metres_per_second_sqrd | | metre second^-2 |
        Newton_per_sqr_metre | | pascal |
    """,
    "units_imperial1": """
        foot | ft | 0.3048 metre |
        yard | yd | 3 foot |
        mile | mi | 5280 foot |
        acre | | 4840 yard^2 |
        pint | | 0.56826125 litre |
        pound_mass | lb | 0.45359237 kilogram |
        pound_force | lbf | 9.80665 pound_mass metre second^-2 |
        bar | bar | 100000 pascal | +
        fahrenheit | degF °F | 5/9 kelvin @45967/180 |
        miles_per_hr | mph | mile hour^-1 |
        miles_per_hr_sqrd | | mile hour^-2 |
    """,
    "units_us1": """
        foot_us_survey | | 1200/3937 metre |
        yard_us_survey | | 3 foot_us_survey |
        mile_us_survey | | 5280 foot_us_survey |
        acre_us_survey | | 4840 yard_us_survey^2 |
        pint_us_dry | | 0.5506104713575 litre |
        pint_us_liquid | | 0.473176473 litre |
    """,
}

# OpenMath has other names for these units.
_OPENMATH_NAMES = {
    "dimensionless": "one",
    "celsius": "degree-Celsius",
    "fahrenheit": "degree_Fahrenheit",
    "degree": "degree-of-arc",
    "arcminute": "minute-of-arc",
    "arcsecond": "second-of-arc",
    "astronomical_unit": "astronomical-unit",
}

# CellML also allows these American spellings, and a document keeps them.
RESPELLINGS = {"meter": "metre", "liter": "litre"}

# These names in the dictionary units_metric1 differ from the SI name in more than case.
METRIC1_NAMES = {"amp": "ampere", "gramme": "gram", "degree_Kelvin": "kelvin"}

CALENDAR_UNITS = frozenset({"calendar_year", "calendar_month"})

# A level in decibels with one of these references or weightings, such as dBm, is its own scale.
LEVEL_REFERENCES = ("A", "B", "C", "Z", "SPL", "FS", "m", "W", "V", "mV", "uV", "u", "uA", "mA",
                    "pT", "c", "i", "d", "sm", "Hz", "ohm")  # fmt: skip
# These depend on a procedure or on reference conditions, so they have no factor to SI either.
_OTHER_SCALES = """
    IU Eq Osm CFU PFU NTU LSB px phon sone oct dec HV HB HRC Shore_A Shore_D arbitrary_unit
    Nm3 Sm3 NL Nl sccm slm SLM slpm scfm barg mbarg kPag MPag psig
"""
_OWN_SCALE = (
    rf"dB(?:{'|'.join(LEVEL_REFERENCES)}|_re_[A-Za-z0-9]*)(?:_per_[A-Za-z0-9]*)*|"
    + "|".join(_OTHER_SCALES.split())
)


def is_own_scale(name: str) -> bool:
    """Return whether `name` is a unit that converts to nothing, and so counts as a base unit."""
    return re.fullmatch(_OWN_SCALE, name) is not None


class KnownUnit(NamedTuple):
    """A row of the catalogue. `dictionary` and `openmath` name the unit's OpenMath symbol."""

    name: str
    symbols: tuple[str, ...]
    definition: str
    takes_prefix: bool
    dictionary: str
    openmath: str


def _parse_row(dictionary: str, text: str) -> KnownUnit:
    name, symbols, definition, mark = (cell.strip() for cell in text.split("|"))
    openmath = _OPENMATH_NAMES.get(name, name)
    return KnownUnit(name, tuple(symbols.split()), definition, bool(mark), dictionary, openmath)


UNITS = {
    unit.name: unit
    for dictionary, rows in _TABLE.items()
    for unit in (_parse_row(dictionary, row) for row in rows.strip().splitlines())
}
UNITS |= {other: UNITS[name] for other, name in RESPELLINGS.items()}

CELLML_UNITS = frozenset(
    name
    for name, unit in UNITS.items()
    if unit.dictionary.startswith("SI_") or unit.name == "litre"
)


class Prefix(NamedTuple):
    """A prefix has a power of ten and symbols, the ASCII one first."""

    power: int
    symbols: tuple[str, ...]


# Each entry has a name, a power of ten and the symbols, the ASCII one first.
_PREFIXES = """
    yotta 24 Y, zetta 21 Z, exa 18 E, peta 15 P, tera 12 T, giga 9 G, mega 6 M, kilo 3 k,
    hecto 2 h, deka 1 da, deci -1 d, centi -2 c, milli -3 m, micro -6 u µ μ, nano -9 n,
    pico -12 p, femto -15 f, atto -18 a, zepto -21 z, yocto -24 y
"""
PREFIXES = {
    name: Prefix(int(power), tuple(symbols))
    for name, power, *symbols in map(str.split, _PREFIXES.split(","))
}
PREFIX_OF_POWER = {prefix.power: name for name, prefix in PREFIXES.items()}

# Only MPFO has these prefixes, so a `Factor` holds each as the multiplier that it stands for.
BINARY_PREFIXES = {
    name: 1024**power
    for power, name in enumerate(("kibi", "mebi", "gibi", "tebi", "pebi", "exbi"), 1)
}


def is_prefix(text: str) -> bool:
    """Return whether `text` is empty, a prefix's name, or an integer of at most five digits."""
    return text in ("", "deca", *PREFIXES) or re.fullmatch("[-+]?[0-9]{1,5}", text) is not None


def prefix_power(prefix: str) -> int:
    """Return the power of ten of a prefix that is given by name or as an integer."""
    known = PREFIXES.get("deka" if prefix == "deca" else prefix)
    return known.power if known else int(prefix or 0)


@cache
def expansion(name: str) -> Expansion:
    """Return a catalogue unit in terms of the SI base units."""
    unit = UNITS[name]
    if unit.name in SI_BASES:
        return Expansion.base(unit.name)
    return _expand_definition(unit.definition)


def _expand_definition(definition: str) -> Expansion:
    """Multiply out a definition from the table, such as "5/9 kelvin @45967/180"."""
    terms, _, offset = definition.partition("@")
    result = UNITY
    for term in terms.split():
        name, _, power = term.partition("^")
        if name in UNITS:
            result *= expansion(name) ** int(power or 1)
        elif term != "1":
            result *= Expansion({"pi": PI, "ln10": LN10}.get(term) or Scale(Fraction(term)))
    return Expansion(result.scale, result.dimensions, Fraction(offset)) if offset else result


# LEMS models give these names to dimensions. Each is followed by its usual coherent unit.
_DIMENSIONS = """
    time second, per_time second^-1, length metre, area metre^2, volume metre^3, mass kilogram,
    current ampere, temperature kelvin, substance mole, luminous_intensity candela,
    voltage volt, per_voltage volt^-1, conductance siemens, resistance ohm, capacitance farad,
    inductance henry, charge coulomb, force newton, pressure pascal, energy joule, power watt,
    magnetic_flux weber, magnetic_flux_density tesla, illuminance lux,
    conductanceDensity siemens metre^-2, specificCapacitance farad metre^-2,
    currentDensity ampere metre^-2, resistivity ohm metre, conductivity siemens metre^-1,
    concentration mole metre^-3, per_concentration metre^3 mole^-1,
    concentration_per_time mole metre^-3 second^-1, substance_per_time mole second^-1,
    velocity metre second^-1, acceleration metre second^-2, density kilogram metre^-3,
    flow metre^3 second^-1, charge_per_mole coulomb mole^-1, energy_per_mole joule mole^-1,
    idealGasConstantDims joule kelvin^-1 mole^-1, conductance_per_voltage siemens volt^-1,
    voltage_per_time volt second^-1, per_voltage_per_time volt^-1 second^-1,
    current_per_time ampere second^-1, electric_field volt metre^-1,
    temperature_per_time kelvin second^-1
"""


class KnownDimension(NamedTuple):
    """A dimension's name in LEMS, and its coherent unit as (unit, exponent) pairs."""

    name: str
    unit: tuple[tuple[str, int], ...]


@cache
def known_dimensions() -> dict[Dimensions, KnownDimension]:
    """Map the exponents of each dimension in `_DIMENSIONS` to its name and usual unit."""
    known = {}
    for name, *terms in map(str.split, _DIMENSIONS.split(",")):
        powers = (term.partition("^") for term in terms)
        unit = tuple((base, int(power or 1)) for base, _, power in powers)
        known[_expand_definition(" ".join(terms)).dimensions] = KnownDimension(name, unit)
    return known
