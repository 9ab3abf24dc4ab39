"""This part of the catalogue lists the units that people type and OpenMath's dictionaries lack.

Each is short for a product of the dictionaries' units, so every format can hold it.
"""

from typing import NamedTuple

# The columns are:
#     symbols | names | definition | the prefixes that it takes, where "+" is all of them
# A symbol is matched exactly. A name is matched in any letter case, and with a plural "s".
# A definition is at most one number, then units of `catalogue` with their prefixes and exponents.
# Factors are those of the SI brochure (9th edition) and NIST SP 811.
_TABLE = """
    # Time, and counts over time
    sec secs Sec Sek | Sekunde Sekunden | second | m u n p
    mins Min | Minuten | minute |
    hr hrs Hr Hrs Std | Stunde Stunden | hour | k
    kh | | 1000 hour |
    | Tag Tage | day |
    wk wks | Woche Wochen | week |
    mo | month Monat Monate | calendar_month |
    a y yr yrs | year annum Jahr Jahre | calendar_year |
    rpm RPM Upm UPM | | minute^-1 | k
    rps | | second^-1 |
    bpm cpm | | minute^-1 |
    Bd baud | baud | second^-1 | k M G
    FIT FITs fit | | 1e-9 hour^-1 |
    fpmh FPMH | | 1e-6 hour^-1 |

    # Counts and ratios
    cyc | cycle Zyklus Zyklen Lastwechsel | dimensionless | k M
    rev revs | revolution | dimensionless |
    pcs Stk | count piece Stück | dimensionless |
    ops | operation actuation start stroke trip event pulse shock failure cell | dimensionless |
    pu | unitless | dimensionless |
    Sa | sample | dimensionless | k M G
    SPS sps | | second^-1 | k M G
    sq | square | dimensionless |
    pct | percent Prozent | 0.01 dimensionless |
    %RH | | 0.01 dimensionless |
    ‰ | permille Promille | 0.001 dimensionless |
    PPM DPPM dppm DPMO ppmv | | 1e-6 dimensionless |
    ppb PPB ppbv | | 1e-9 dimensionless |
    | strain | dimensionless | m u
    µε με | | 1e-6 dimensionless |

    # Information
    bit Bit bits | | dimensionless | k M G T
    byte Byte bytes Bytes | | 8 dimensionless | k M G T
    KiB | kibibyte | 8192 dimensionless |
    MiB | mebibyte | 8388608 dimensionless |
    GiB | gibibyte | 8589934592 dimensionless |
    bps | | second^-1 | k M G

    # Length, area and volume
    in | inch inches Zoll | 25.4 milli:metre |
    mil mils thou | | 25.4 micro:metre |
    | feet | foot |
    | micron | micro:metre |
    Å \u212b | angstrom ångström | 0.1 nano:metre |
    nmi | nautical_mile | 1852 metre |
    ha | hectare | hecto:metre^2 |
    cc ccm | | centi:metre^3 |
    ltr Ltr | | litre |
    gal | gallon | 3.785411784 litre |
    gal_imp | imperial_gallon | 4.54609 litre |
    fl_oz | fluid_ounce | 29.5735295625 milli:litre |
    bbl | oil_barrel | 158.987294928 litre |

    # Motion and flow
    kph kmh | | kilo:metre hour^-1 |
    fpm | | foot minute^-1 |
    mpy | | 25.4 micro:metre calendar_year^-1 |
    kn | knot | 1852 metre hour^-1 |
    gn g_n g0 grms Grms gRMS xg | standard_gravity | 9.80665 metre second^-2 | m u
    Gal | | centi:metre second^-2 | m u
    dps | | degree second^-1 |
    mdeg | millidegree | 0.001 degree |
    Deg °CA °KW | | degree |
    gon | | 0.9 degree |
    lpm LPM | | litre minute^-1 |
    gpm GPM | | 3.785411784 litre minute^-1 |
    cfm CFM | | foot^3 minute^-1 |
    mpg MPG | | 1000000000/3785411784 mile litre^-1 |

    # Mass and force
    mcg | | micro:gram |
    | gramme Gramm | gram | m u k
    lbs lbm | pound | pound_mass |
    oz | ounce | 0.0625 pound_mass |
    | slug | pound_force second^2 foot^-1 |
    Mt | megatonne | 1000000 tonne |
    amu | | dalton |
    kgf kp | kilopond | 9.80665 newton |
    gf | | 9.80665 milli:newton |
    ozf | | 0.0625 pound_force |
    kip | | 1000 pound_force |
    dyn | dyne | 10 micro:newton |
    Nms | | newton metre second | m

    # Pressure and viscosity
    psi PSI psia | | 144 pound_force foot^-2 | k M
    ksi | | 144000 pound_force foot^-2 |
    psf | | pound_force foot^-2 |
    Bar bara | | bar | m
    atm | atmosphere | 101325 pascal |
    Torr torr | | 101325/760 pascal | m u
    mmHg | | 133.322387415 pascal |
    inHg | | 3386.388640341 pascal |
    mmH2O mmWS | | 9.80665 pascal |
    cmH2O | | 98.0665 pascal |
    mH2O mWS | | 9806.65 pascal |
    inH2O | | 249.08891 pascal |
    cP | centipoise | milli:pascal second |
    | poise | 0.1 pascal second |
    cSt | centistokes | milli:metre^2 second^-1 |
    St | stokes | centi:metre^2 second^-1 |

    # Energy and power
    Wh Whr | | watt hour | +
    Wp | | watt | k M G
    cal | calorie | 4.184 joule | m k M G
    Btu BTU | | 1055.05585262 joule | k
    erg | | 100 nano:joule |
    hp HP bhp | horsepower | 550 foot pound_force second^-1 |
    hp_metric | metric_horsepower | 735.49875 watt |

    # Temperature
    degK | | kelvin |
    mdegC | | milli:celsius |
    | centigrade | celsius |
    degR °R | rankine | 5/9 kelvin |

    # Electricity and magnetism
    amp amps | amp | ampere | m u k
    ohms Ohms | | ohm | m u k M G
    | megohm | mega:ohm |
    mho | mho | siemens | m u
    Ah Ahr | | ampere hour | n u m k M
    VA | | volt ampere | m k M G
    var VAr VAR Var | | volt ampere | k M G
    VAh varh VArh | | volt ampere hour | k M G
    VDC Vdc VAC Vac Vrms VRMS Veff Vpp Vpk Vp | | volt | n u m k
    ADC Adc AAC Aac Arms ARMS Aeff Apk | | ampere | n u m k
    mG | milligauss | 100 nano:tesla |
    kG | kilogauss | 100 milli:tesla |
    | gauss | 100 micro:tesla |
    Mx | maxwell | 10 nano:weber |
    Oe | oersted | 79.57747154594767 ampere metre^-1 | m k

    # Light and radiation
    nit nits | | candela metre^-2 |
    fc | footcandle | lumen foot^-2 |
    Ci | curie | 3.7e10 becquerel | p n u m k
    rd | | centi:gray | m k M
    rem | | centi:sievert | u m

    # Chemistry
    M | molar | mole litre^-1 | f p n u m
    | molal | mole kilogram^-1 | u m
    Mol mols | | mole | u m k
    U | enzyme_unit | micro:mole minute^-1 | m k
    mIU | | 0.001 IU |
    mEq meq | | 0.001 Eq |
    mOsm | | 0.001 Osm |
"""

# A unit may run together with each of the symbols beside it, as in "mNm" or "kgK".
RUN_TOGETHER = {
    "newton": "m cm mm s",
    "pascal": "s m",
    "joule": "s K kg mol",
    "watt": "s m cm",
    "volt": "s ms µs us m cm",
    "ampere": "s m cm",
    "ohm": "m cm mm",
    "siemens": "m cm",
    "kilogram": "m cm mm K",
    "gram": "cm mm K",
    "mole": "K L m cm",
    "metre": "K",
    "lux": "h s",
    "pound_force": "ft",
}


class EverydayUnit(NamedTuple):
    """A row of the table. `prefixes` has the ASCII symbols of those that it takes, or "+"."""

    symbols: list[str]
    names: list[str]
    definition: list[str]
    prefixes: list[str]


EVERYDAY_UNITS = [
    EverydayUnit(*map(str.split, line.split("|"))) for line in _TABLE.splitlines() if "|" in line
]
