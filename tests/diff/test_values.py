import pytest

import mpfoconv
from tests.diff.comparing import places, plain, sample, told, value, yaml

VAST = "{{size: [1000000000, 1000000000], default: {}, entries: {{{}}}}}"
FUNCTION = "{{function: f, unit: {}, arguments: {{t: {}}}, parameters: {{k: {}}}, body: {}}}"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("1000 mV", "1 V"),
        ("1.50", "15e-1"),
        ("4.7 kohm ± 5%", "4700 ohm ± 235 ohm"),
        ("25 degC", "298.15 K"),
        ("20 degC ± 10%", "293.15 K ± 2"),
        ("'[-40, 125) degC'", "'[233.15, 398.15) K'"),
        ("1/3 h", "1200 s"),
        ("1/3", "0.3333333333333333"),
        ("180 deg", "3.141592653589793 rad"),
        ("INF V", "INF mV"),
        ("77 degF", "25 degC"),
        ("NaN", "NaN"),
        ("[1 V, 2 V, 1 V]", "{size: [3], default: 1000 mV, entries: {2: 2 V}}"),
        (
            FUNCTION.format("V", "s", "2 V/s", "k * t"),
            FUNCTION.format("mV", "ms", "2 mV/ms", "t * k"),
        ),
    ],
)
def test_the_same_value_in_other_words(first, second):
    assert told(value(first), value(second)) == []


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("1000 mV", "1.001 V"),
        ("1 V", "1 A"),
        ("0 V", "0 A"),
        ("0 degC", "0 K"),
        ("1 V", "1"),
        ("0.12345678901234567 V", "0.12345678901234568 V"),
        ("1e-300 V", "2e-300 V"),
        ("INF", "-INF"),
        ("4.7 kohm ± 5%", "4.7 kohm"),
        ("4.7 kohm ± 5%", "4700 ohm ± 236"),
        ("20 degC ± 10%", "293.15 K ± 10%"),
        ("5 V +1/-2", "5 V +2/-1"),
        ("'[1, 2] V'", "'[1, 2) V'"),
        ("'[1, 2] V'", "'[1, 3] V'"),
        ("1+2i", "1-2i"),
    ],
)
def test_another_value_is_shown_as_written(first, second):
    assert told(value(first), value(second)) == [
        ("x", "value", first.strip("'"), second.strip("'"))
    ]


def test_strings():
    assert told(value("{text: a}"), value("{text: A}")) == [("x", "value", '"a"', '"A"')]


def test_an_element_of_an_array():
    sparse = value("{size: [3], default: 1, entries: {2: 5}}")
    assert told(value("[1, 2, 1]"), sparse) == [("x[2]", "value", "2", "5")]
    assert places(value("[1, 2, 1]"), value("[1, 2, 1, 1]")) == ["x"]


def test_vast_arrays_are_not_written_out():
    volts = value(VAST.format("1 V", "'7, 9': 2 V"))
    assert told(volts, value(VAST.format("1000 mV", "'7, 9': 2 V, '1, 1': 1 V"))) == []
    assert places(volts, value(VAST.format("1 V", "'9, 7': 2 V"))) == ["x[7, 9]", "x[9, 7]"]
    assert places(volts, value(VAST.format("3 V", "'7, 9': 2 V"))) == ["x[every other index]"]
    assert "x" in places(volts, sample("membrane.cellml"))


def test_a_default_that_no_element_takes():
    full = "{{size: [2], default: {}, entries: {{1: 4, 2: 5}}}}"
    assert told(value(full.format(0)), value(full.format(1))) == []


@pytest.mark.parametrize(
    ("old", "new", "place", "what"),
    [
        ("5200", "5201", "climate[3]", "value"),
        ("[85, 105)", "[85, 105]", "climate.T[4]", "value"),
        ("unit: h", "unit: m", "climate", "unit"),
        ("t_dip: 20 ms", "t_dip: 21 ms", "crank.t_dip", "value"),
        ("{t: ms}", "{t: s}", "crank.t", "unit"),
        ("0 <= t < t_dip", "0 < t < t_dip", "crank", "formula"),
        ("t_dip + t_rise else", "t_dip - t_rise else", "crank", "formula"),
        ("function: U", "function: V", "crank", "symbol"),
    ],
)
def test_an_edit_of_a_function_or_table(old, new, place, what):
    edited = sample("supply.yaml", old, new)
    assert [found[:2] for found in told(sample("supply.yaml"), edited)] == [(place, what)]
    for format in ("mpfo", "cellml"):
        assert told(edited, plain(sample("supply.yaml"), format, units="si"))


def test_order_and_descriptions_do_not_count():
    first = yaml("values: {a: 1 V, b: {value: 2 A, description: words}}")
    assert told(first, yaml("values: {b: 2 A, a: 1 V}")) == []


def test_a_value_that_only_one_has():
    found = told(yaml("values: {a: 1 V}"), yaml("values: {a: 1 V, b: 2 A}"))
    assert found == [("b", "value", None, "2 A")]


@pytest.mark.parametrize("format", ["cellml", "lems"])
def test_values_against_the_variables_that_they_became(format):
    assert told(value("4.7 kohm ± 5%"), plain(value("4700 ohm ± 235"), format)) == []
    assert places(value("5 V +1/-2"), plain(value("5 V +1/-3"), format)) == ["x.x_min"]
    for text, what in [("{text: a}", "value"), ("'(1, 2] V'", "open interval")]:
        assert [found[:2] for found in told(value(text), plain(value(text), format))] == [
            ("x", what)
        ]


def test_functions_of_time_share_the_time_of_lems():
    def functions(body):
        first, second = (
            FUNCTION.format("V", "s", "2 V/s", "k * t"),
            FUNCTION.format("V", "ms", "3 V/ms", body),
        )
        return yaml(f"values: {{one: {first}, two: {second}}}")

    assert told(functions("k * t"), plain(functions("k * t"), "lems")) == []
    assert places(functions("k * t * 2"), plain(functions("k * t"), "lems")) == ["two.f"]


def test_a_temperature_and_its_tolerance_in_lems():
    assert told(value("70 degF ± 2"), plain(value("70 degF ± 2"), "lems")) == []


def test_a_fragment_has_no_name_to_compare():
    fragment = mpfoconv.loads("<SNumber>2.0</SNumber>")
    assert told(fragment, value("2")) == []
    assert len(told(fragment, value("3"))) == 1


def test_what_a_profile_holds_around_its_values():
    def profile(hours):
        scenario = f'<Scenario Id="life" Hours="{hours}"/></MPFo>'
        return sample("profile.xml", "</MPFo>", scenario)

    assert told(profile(1), profile(2)) == [("Scenario life", "attribute Hours", '"1"', '"2"')]
    assert places(profile(1), plain(profile(1), "cellml")) == ["Scenario life"]
    assert told(sample("profile.xml"), sample("profile.xml", "window motor", "lock")) == []
