"""Units and values as people type them: what they mean, and how they are printed again."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mpfoconv
from mpfoconv import ConversionError
from mpfoconv.diagnostics import Log
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.syntax.unit_names import spelling_advice, standard_spellings
from mpfoconv.syntax.unit_text import UNICODE, format_unit, parse_unit
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.scope import Scope
from tests.support import codes

SCOPE = Scope()


def meaning(text):
    return SCOPE.expand(parse_unit(text))


def read(text):
    log = Log()
    return ValueText(SCOPE, SCOPE.ratio, log=log).parse(text), log.diagnostics


# fmt: off
TYPED = {
    "Nm": "N*m", "mNm": "mN*m", "Nmm": "N*mm", "N-m": "N*m", "N.m": "N*m", "Nm/A": "N*m/A",
    "Nm-1": "N/m", "kWh/100km": "kW*h/(100 km)", "g/kWh": "g/(kW*h)", "g kWh-1": "g/(kW*h)",
    "mAh/g": "mA*h/g", "A²s": "A^2*s", "A2s": "A^2*s", "Vµs": "V*us", "kgm²": "kg*m^2",
    "kgm2": "kg*m^2", "mPas": "mPa*s", "Ωmm²/m": "ohm*mm^2/m", "ohm-cm": "ohm*cm",
    "m2": "m^2", "kg.m-3": "kg/m^3", "kg/m3": "kg/m^3", "m s-1": "m/s", "m/s2": "m/s^2",
    "J.mol-1.K-1": "J/mol/K", "W m-2 K-1": "W/m^2/K", "Wm⁻²": "W/m^2", "s^–1": "1/s",
    "W/m²K": "W/m^2/K", "W/m2K": "W/m^2/K", "m2K/W": "m^2*K/W", "J/kgK": "J/kg/K",
    "W/(mK)": "W/m/K", "W/m-K": "W/m/K", "W/m.K": "W/m/K", "W/m°C": "W/m/K", "J/molK": "J/mol/K",
    "deg C": "degC", "° C": "degC", "ºC": "degC", "degrees Celsius": "degC", "Grad C": "degC",
    "deg F": "degF", "°K": "K", "W/deg C": "W/K", "m°C": "milli:celsius", "Celsius": "degC",
    "Volt": "V", "VOLTS": "V", "Millivolts": "mV", "kOhms": "kohm", "mohms/sq": "mohm",
    "Ω/□": "ohm", "k Ω": "kohm", "M Ohm": "Mohm", "hours": "h", "min.": "min", "meters": "m",
    "U/min": "1/min", "r/min": "1/min", "rev/min": "1/min", "U/mL": "umol/min/mL", "-": "1",
    "cycles per day": "1/d", "per hour": "1/h", "% RH": "%", "% r.H.": "%", "vol%": "%",
    "wt.%": "%", "mm Hg": "mmHg", "mV rms": "mV", "V DC": "V", "mVp-p": "mV", "g rms": "gn",
    "nV/√Hz": "nV/Hz^0.5", "nV/sqrt(Hz)": "nV/Hz^0.5", "MPa√m": "MPa*m^0.5", "sq ft": "ft^2",
    "ft-lb": "lbf*ft", "lb-in": "lbf*inch", "oz-in": "ozf*inch", "kg-cm": "kgf*cm",
    "mM": "mmol/L", "µM/min": "umol/L/min", "10^-6/K": "ppm/K",
    "bar(a)": "bar", "kPa abs": "kPa", "bar(g)": "barg", "G²/Hz": "gn^2/Hz", "x g": "gn",
    "ｍＡ": "mA", "㎏/㎥": "kg/m^3", "°С": "degC",
    "dB/octave": "dB/oct", "Std./Jahr": "h/a",
    "dB (A)": "dBA", "dB(µV)": "dBuV", "dB µV/m": "dBuV_per_m", "Nm³/h": "Nm3/h",
}
# Each text has the reading that it keeps, and the one that people mean.
DOUBTFUL = {
    "Grad": ("gigaradian", "deg"), "EA": ("exaampere", "pcs"),
    "PS": ("petasiemens", "hp_metric"), "MB": ("megabel", "Mbyte"),
    "kB/s": ("kilobel/s", "kbyte/s"),
    "g^2/Hz": ("gram^2/Hz", "gn^2/Hz"), "g²/Hz": ("gram^2/Hz", "gn²/Hz"),
    "µg/√Hz": ("microgram/Hz^0.5", "µgn/Hz^0.5"), "mV/g": ("mV/gram", "mV/gn"),
    "W/mK": ("W/millikelvin", "W/(m*K)"), "J/kg K": ("(J/kg)*K", "J/(kg*K)"),
    "J/mol*K": ("(J/mol)*K", "J/(mol*K)"), "W/m²·K": ("(W/m^2)*K", "W/(m²*K)"),
    "kg/m s": ("kg/m*s", "kg/(m*s)"), "C/W": ("coulomb/W", "degC/W"),
    "ppm/C": ("ppm/coulomb", "ppm/degC"), "MS/s": ("megasiemens/s", "MSa/s"),
    "krad": ("kiloradian", "krd"), "ms-2": ("1/ms^2", "m*s-2"), "m A": ("m*A", "mA"),
    "ft*lb": ("ft*pound_mass", "ft*lbf"), "kg/cm²": ("kilogram/cm^2", "kgf/cm²"),
    "MΩ min": ("Mohm*min", "MΩ min."),
}
# fmt: on


@pytest.mark.parametrize("text", TYPED)
def test_a_unit_is_read_as_people_mean_it_and_printed_as_typed(text):
    log = Log()
    unit = parse_unit(text, log=log)
    assert SCOPE.expand(unit) == meaning(TYPED[text])
    assert (format_unit(unit), log.diagnostics) == (text.replace("–", "-"), [])


@pytest.mark.parametrize("text", DOUBTFUL)
def test_a_doubtful_spelling_keeps_its_meaning_and_offers_two_clear_ones(text):
    value, (warning,) = read(f"2 {text}")
    kept, meant = DOUBTFUL[text]
    assert warning.code == "ambiguous-unit"
    assert re.findall("'(.*?)'", warning.remedy) == [meant, kept]
    assert format_unit(value.unit) == kept
    assert read(f"2 {kept}") == (value, [])
    other, warnings = read(f"2 {meant}")
    assert (other != value, warnings) == (True, [])


@pytest.mark.parametrize("text", ["mK", "mK/W", "krad/s", "C/g", "dB", "dB/m", "mg/L", "1/ms*mV"])
def test_a_like_spelling_with_one_meaning_gets_no_warning(text):
    assert read(f"2 {text}")[1] == []


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("kg.m-3", "kg·m⁻³"),
        ("uM/degC", "µM/°C"),
        ("mohms/sq", "mΩ/sq"),
        ("dBuV", "dBµV"),
        ("cmH2O", "cmH2O"),
        ("Nm/A^2", "Nm/A²"),
        ("kohm", "kΩ"),
        ("deg C", "°C"),
    ],
)
def test_a_datasheet_sets_the_spelling_in_type(text, shown):
    assert format_unit(parse_unit(text), style=UNICODE) == shown


def test_a_level_converts_to_nothing():
    levels = ["dB", "dB(A)", "dB(C)", "dBm", "dBW", "dBµV", "dBµV/m", "dBm/Hz", "dB re 20 µPa"]
    assert len({meaning(text).dimensions for text in levels}) == len(levels)


def test_turns_do_not_pass_for_radians():
    assert mpfoconv.convert_value("3000 rpm", "Hz").magnitude.text == "50"
    for value, unit in (("3000 rpm", "rad/s"), ("10 deg/s", "U/min")):
        with pytest.raises(ConversionError, match="counts turns"):
            mpfoconv.convert_value(value, unit)


@pytest.mark.parametrize("text", ["rpm", "M", "PS", "m2", "U/min", "deg C"])
def test_a_documents_own_name_comes_first(text):
    defined, log = {"rpm", "M", "PS", "m2", "U", "deg"}, Log()
    assert parse_unit(text, defined, log=log).names()[0] in defined
    assert log.diagnostics == []


def test_a_spelling_that_no_longer_fits_is_not_printed():
    assert format_unit(parse_unit("rpm"), {"rpm"}) == "1/min"


@pytest.mark.parametrize(
    ("word", "advice"),
    [
        ("KW", "did you mean 'kW'?"),
        ("kwh", "did you mean 'kWh'?"),
        ("ah", "did you mean 'Ah'?"),
        ("Mv", "did you mean 'MV' or 'mV'?"),
        ("kelvn", "did you mean 'kelvin'?"),
        ("minuets", "did you mean 'minute'?"),
        ("atn", ""),
        ("mVV", ""),
        ("nvolt", ""),
        ("furlong", ""),
    ],
)
def test_a_suggestion_differs_only_in_case_or_by_a_slip_in_a_long_name(word, advice):
    assert spelling_advice(word, ()) == advice


@given(st.sampled_from(sorted(s for s in standard_spellings() if len(s) < 4)), st.data())
def test_a_short_word_never_gets_another_unit_as_its_suggestion(symbol, data):
    at = data.draw(st.integers(0, len(symbol)))
    word = symbol[:at] + data.draw(st.sampled_from("aeghmprstAHN")) + symbol[at:]
    if (advice := spelling_advice(word, ())).startswith("did you mean"):
        assert {name.lower() for name in re.findall("'(.*?)'", advice)} == {word.lower()}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("50 G", "gn for standard gravity, or gauss"),
        ("3 tons", "1000 kg"),
        ("100 K in 10 s", "would be the inch"),
        ("3V3", "3.3 V"),
        ("5 kg H2", "'H2' is unknown"),
        ("10–20 V", r"range as \[10, 20\] V"),
        ("1 mV-3 V", "follows a unit"),
        ("≤ 5 V ± 1%", "one real number"),
    ],
)
def test_what_has_several_readings_is_refused(text, words):
    with pytest.raises(ConversionError, match=words):
        mpfoconv.parse_value(text)


@pytest.mark.parametrize(
    ("texts", "same"),
    [
        (["≤ 100 µA", "<=100uA", "max. 100 µA", "100 µA max"], "(-INF, 100] uA"),
        (["≥ 9 V", ">= 9 V", "min 9 V", "9 V min."], "[9, INF) V"),
        (["< –3"], "(-INF, -3)"),
        (["> 1 1/min"], "(1, INF) 1/min"),
        (["–40…125 °C", "-40 to 125 °C", "-40 °C ... 125 °C", "[–40, 125] °C"], "[-40, 125] degC"),
        (["1.5e–3 V", "1.5×10^-3 V", "1.5·10⁻³ V"], "1.5e-3 V"),
        (["5 V +0.1/–0.2"], "5 V +0.1/-0.2"),
        (["－４０～８５℃", "-40~85 °C"], "[-40, 85] degC"),
        (["5 min."], "5 min."),
        (["50 %RH ± 3 %RH", "50 ± 3 %RH", "50 %RH ± 3 % abs"], "(50 ± 3) %RH"),
        (["55 dB(A) ± 3 dB"], "(55 ± 3) dB(A)"),
        (["8 MHz ± 20 ppm"], "8 MHz ± 0.002%"),
    ],
)
def test_a_value_may_be_typed_as_in_a_datasheet(texts, same):
    assert [read(text) for text in texts] == [read(same)] * len(texts)


def test_percent_of_a_percentage_stays_relative_and_warns():
    value, warnings = read("93 % ± 3%")
    assert (value.tolerance.upper_relative, codes(warnings)) == (True, ["ambiguous-unit"])
    points, share = re.findall("'(.*?)'", warnings[0].remedy)
    assert read(points) == read("(93 ± 3) %")
    assert read(share) == (value, [])


def test_an_en_dash_is_a_minus_in_an_expression():
    assert parse_expression("–2 * a – 1e–3") == parse_expression("-2 * a - 1e-3")
