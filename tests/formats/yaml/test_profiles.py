"""Mission profiles as engineers write them: their units, limits, grids, named rows and mistakes."""

import difflib
import html
import re

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import mpfoconv
from mpfoconv import ConversionError
from mpfoconv.model.tables import grid_axes, row_names
from tests.formats.yaml.test_yaml import HEAD, schema_errors
from tests.support import FAULTS, codes

PROFILES = FAULTS / "profile"
XML_FORMATS = ["mpfo", "cellml", "cellml2", "lems", "sbml"]
EVERYDAY = ["a", "cycles", "%RH", "rpm", "Nm", "psi", "dB(A)", "FIT", "Ah", "kWh"]

SHAPES = f"""{HEAD}name: shapes
values:
  I_q: ≤ 100 µA
  U_on: ≥ 9 V
  R_iso: '> 100 MΩ'
  I_cc: {{typ: 0.5 mA, max: 1.2 mA}}
  by_mode:
    table: I
    unit: mA
    values: [0.1, 250]
    arguments:
      mode: {{at: [sleep, run]}}
  limits:
    table: I
    unit: mA
    values: [≤ 0.2, '[100, 300]']
    arguments:
      mode: {{at: [sleep, run]}}
  map:
    table: I
    unit: mA
    values:
    - [0.1, 0.2, 0.9]
    - [200, 250, 300]
    arguments:
      mode: {{at: [sleep, run]}}
      T: {{unit: °C, at: [-40, 25, 125]}}
components:
  motor:
    variables: {{speed: 6000 rpm, starts: 5 cycles, t: hours, noise: 55 dBm, M: Nm}}
    equations:
    - M = 3 [Nm] + 2 [N*m]
"""


def values_of(lines):
    return mpfoconv.loads(f"{HEAD}values:\n  {lines}\n").values


def written(document, target, **options):
    """Return the output, and the line and code of each message about it."""
    found = []
    text = mpfoconv.dumps(document, target, diagnostics=found, **options)
    return text, {(diagnostic.line, diagnostic.code) for diagnostic in found}


def errors_of(text):
    with pytest.raises(ConversionError) as caught:
        mpfoconv.loads(HEAD + text)
    return caught.value.diagnostics


def variables_in(cellml):
    """Map each variable of a CellML file to its value, as lxml finds them."""
    found = etree.fromstring(cellml.encode()).iterfind(".//{*}variable")
    return {variable.get("name"): variable.get("initial_value") for variable in found}


@pytest.fixture(scope="module")
def natural():
    return mpfoconv.load(PROFILES / "natural-units.yaml")


@pytest.mark.parametrize("target", ["yaml", *XML_FORMATS])
def test_natural_units_come_back_as_typed(natural, target):
    text = mpfoconv.dumps(mpfoconv.loads(mpfoconv.dumps(natural, target, verify=True)), "yaml")
    assert text == mpfoconv.dumps(natural, "yaml")
    for unit in (*EVERYDAY, "°C", "µA", "°C/W", "(m/s²)²/Hz", "µs"):
        assert re.search(rf" {re.escape(unit)}[',\n]", text), unit
    assert mpfoconv.loads(text).diagnostics == []


def test_mpfo_has_a_product_of_dictionary_units_with_a_label(natural):
    text = mpfoconv.dumps(natural, "mpfo", plain=True)
    units = {u.get("Label"): u for u in etree.fromstring(text.encode()).iterfind(".//{*}Unit")}
    assert set(EVERYDAY) <= units.keys()
    symbols = [symbol.text for symbol in units["kWh"].iterfind(".//{*}csymbol")]
    assert symbols == ["times", "prefix", "kilo", "watt", "hour"]
    assert mpfoconv.loads(text).values["n_max"] == natural.values["n_max"]


@pytest.mark.parametrize(("target", "key"), [("cellml", "units name"), ("lems", "Unit symbol")])
def test_a_model_names_its_units_as_typed(natural, target, key):
    names = re.findall(f'<{key}="(.*?)"', mpfoconv.dumps(natural, target, plain=True))
    assert {"rpm", "Nm", "psi", "FIT", "Ah", "kWh", "percentRH", "dBA"} <= set(names)


@pytest.mark.parametrize("unit", EVERYDAY)
def test_a_datasheet_prints_a_unit_as_typed(natural, unit):
    cells = re.split(r"\s*\|\s*", html.unescape(mpfoconv.dumps(natural, "markdown")))
    assert unit in cells


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_table_keeps_units_as_typed(natural, suffix, tmp_path):
    mpfoconv.dump(natural, path := tmp_path / f"profile.{suffix}")
    text = mpfoconv.dumps(mpfoconv.load(path), "yaml")
    assert [unit for unit in (*EVERYDAY, "°C/W") if f" {unit}," not in text] == []


def test_a_workbook_keeps_limits_grids_and_named_rows(tmp_path):
    document = mpfoconv.loads(SHAPES.partition("components")[0])
    mpfoconv.dump(document, path := tmp_path / "shapes.xlsx")
    back = mpfoconv.load(path).values
    for name in ("I_q", "U_on", "R_iso", "I_cc", "by_mode", "map"):
        assert back[name] == document.values[name]


def test_natural_units_in_si(natural):
    values = yaml.safe_load(mpfoconv.dumps(natural, "yaml", units="si"))["values"]
    expected = {
        "life": "473364000 s",
        "n_max": "100 1/s",
        "Q_batt": "252000 A*s",
        "E_life": "3456000000 W*s",
        "L_p": "55 dB(A)",
        "R_th": "15 K/W",
    }
    assert {name: values[name]["value"] for name in expected} == expected


def test_no_misreading_is_silent():
    document = mpfoconv.load(PROFILES / "silent-misreads.yaml")
    doubted = [(found.line, found.code) for found in document.diagnostics]
    assert doubted == [(line, "ambiguous-unit") for line in (3, 4, 5, 7, 9)]
    text, messages = written(document, "yaml", units="si")
    values = yaml.safe_load(text)["values"]
    assert (values["noise"], values["T"], values["R_th"]) == ("55 dB(A)", "358.15 K", "15 K/W")
    assert messages == {(10, "celsius-arithmetic")}
    assert mpfoconv.loads(mpfoconv.dumps(document, "yaml"), strict=True) == document


@pytest.mark.parametrize(
    ("line", "warns"),
    [
        ("a_max: 30 g", True),
        ("x: {value: '[0, 5] g', description: Random vibration}", True),
        ("shock_mass: 30 g", False),
        ("shock: 30 gram", False),
        ("m: 30 g", False),
        ("T_amb: 85 C", True),
        ("Q: 85 C", False),
        ("torque: 5 nm", True),
        ("delay: 5 mS", True),
        ("pH: 7 pH", True),
        ("h: {value: 93 %, tolerance: 3%}", True),
    ],
)
def test_a_name_makes_a_symbol_doubtful(line, warns):
    for section in ("values:\n ", "components:\n c:\n  variables:\n   ")[: 2 - ("[" in line)]:
        document = mpfoconv.loads(f"{HEAD}{section}{line}\n")
        assert codes(document.diagnostics) == ["ambiguous-unit"] * warns
        assert mpfoconv.loads(mpfoconv.dumps(document, "yaml"), strict=True) == document


@pytest.mark.parametrize("target", ["yaml", *XML_FORMATS])
def test_millidegrees_celsius_are_a_temperature(target):
    document = mpfoconv.load(PROFILES / "milli-degc.yaml")
    output = mpfoconv.loads(mpfoconv.dumps(document, target, plain=True))
    assert mpfoconv.diff(output, mpfoconv.loads(f"{HEAD}values: {{T: 294.65 K}}")) == []


@pytest.mark.parametrize(
    "line",
    [
        "x: 15 °C/W",
        "x: {unit: degC/W}",
        "x: {vector: [1, 2], unit: [degC/s, V]}",
        "x: {table: r, unit: W/degC, values: [1], arguments: {v: {unit: degC/s, at: [1]}}}",
        "x: {function: r, unit: V/degC, arguments: {a: 1/degC}, body: '2 [V/degC] + a * 1 [V]'}",
    ],
)
def test_si_leaves_no_celsius_in_a_compound(line):
    text = mpfoconv.dumps(mpfoconv.loads(f"{HEAD}values:\n  {line}\n"), "yaml", units="si")
    assert ("K" in text, "C" in text) == (True, False)


@pytest.mark.parametrize("target", ["yaml", "mpfo", "cellml", "lems", "markdown"])
@pytest.mark.parametrize(
    ("name", "code"),
    [("arrhenius-celsius", "celsius-arithmetic"), ("pulse-mixed-prefix", "scale-mismatch")],
)
def test_converting_warns_as_check_does(name, code, target):
    path, found = PROFILES / f"{name}.yaml", []
    mpfoconv.dumps(mpfoconv.load(path), target, diagnostics=found)
    checked = mpfoconv.check(path)
    assert set(codes(checked)) == {code}
    assert [diagnostic for diagnostic in found if diagnostic.code == code] == checked


def test_the_cure_for_arrhenius_gives_the_right_factor():
    path = PROFILES / "arrhenius-celsius.yaml"
    assert "give it in K" in mpfoconv.check(path)[0].remedy
    cured = path.read_text(encoding="utf-8").replace("150 °C", "423.15 K").replace("°C", "K")
    document = mpfoconv.loads(cured)
    assert written(document, "mpfo")[1] == set()
    factor = mpfoconv.evaluate(document.values["arrhenius"], T="85 °C").magnitude
    assert float(factor) == pytest.approx(32.6, abs=0.05)


@pytest.mark.parametrize(
    ("body", "warns"),
    [
        ("k * T", True),
        ("k / -T", True),
        ("T^4", True),
        ("k * 25 [degC] + T", True),
        ("k * (T - 25 [degC])", False),
        ("2^((T - 25 [degC]) / 10 [degC])", False),
        ("k / (T + 273.15)", False),
        ("1.8 * T + 32", False),
        ("k if T > 85 [degC] else 0", False),
    ],
)
def test_only_a_product_of_a_temperature_warns(body, warns):
    function = (
        f"values: {{f: {{function: y, unit: K, arguments: {{T: °C, k: K}}, body: '{body}'}}}}"
    )
    model = f"components: {{c: {{variables: {{T: °C, k: K, y: K}}, equations: ['y = {body}']}}}}"
    for text in (function, model):
        assert (
            (2, "celsius-arithmetic") in written(mpfoconv.loads(HEAD + text), "yaml")[1]
        ) == warns


def test_the_rows_of_a_grid_are_no_ranges():
    table = mpfoconv.load(PROFILES / "grid-table.yaml").values["d"]
    found = [
        mpfoconv.evaluate(table, n=n, M=M).magnitude.text for n in (1000, 3000) for M in (50, 150)
    ]
    assert found == ["10", "20", "30", "40"]


@given(st.lists(st.integers(2, 3), min_size=2, max_size=3), st.data())
def test_a_grid_gives_the_value_at_each_index(shape, data):
    def nested(index):
        if len(index) == len(shape):
            return int("".join(str(i + 1) for i in index))
        return [nested([*index, i]) for i in range(shape[len(index)])]

    axes = {
        name: {"unit": "V", "at": list(range(n))} for name, n in zip("abc", shape, strict=False)
    }
    table = {"table": "t", "unit": "h", "values": nested([]), "arguments": axes}
    document = mpfoconv.loads(yaml.safe_dump({"mpfoconv": 1, "values": {"g": table}}))
    index = [data.draw(st.integers(0, n - 1)) for n in shape]
    found = mpfoconv.evaluate(document.values["g"], **dict(zip(axes, index, strict=True)))
    assert found.magnitude.text == str(nested(index))
    assert yaml.safe_load(mpfoconv.dumps(document, "yaml"))["values"]["g"] == table


def test_pairs_beside_full_columns_stay_ranges():
    columns = "{a: {unit: V, at: [1, 2, 3]}, b: {unit: V, at: [1, 2, 3]}}"
    text = f"t: {{table: t, unit: h, values: [[1, 2], [3, 4], [5, 6]], arguments: {columns}}}"
    table = values_of(text)["t"]
    assert (grid_axes(table), type(table.values.elements[0])) == (None, mpfoconv.Interval)


@pytest.mark.parametrize("target", ["yaml", *XML_FORMATS])
def test_limits_grids_and_named_rows_come_back(target):
    output = mpfoconv.dumps(mpfoconv.loads(SHAPES), target, verify=True)
    back = mpfoconv.dumps(mpfoconv.loads(output), "yaml")
    expected = mpfoconv.dumps(mpfoconv.loads(SHAPES), "yaml")
    assert list(difflib.unified_diff(expected.splitlines(), back.splitlines())) == []
    assert back.partition("components")[0] == SHAPES.partition("components")[0]
    assert schema_errors(back) == []


def test_mpfo_holds_them_without_annotations():
    document = mpfoconv.loads(SHAPES.partition("components")[0])
    text, messages = written(document, "mpfo", plain=True)
    assert (mpfoconv.loads(text).values, messages) == (document.values, set())


@pytest.mark.parametrize("target", ["markdown", "latex", "html"])
def test_a_datasheet_shows_names_and_no_infinity(target):
    text = mpfoconv.dumps(mpfoconv.loads(SHAPES), target)
    assert "sleep" in text
    assert not re.search("∞|infty|INF", text)


def test_a_limit_is_one_variable_in_a_model():
    document = mpfoconv.loads(f"{HEAD}values: {{a: ≤ 100 µA, b: {{min: 1 V, typ: 2 V}}}}")
    cellml = mpfoconv.dumps(document, "cellml", plain=True, verify=True)
    assert variables_in(cellml) == {"a_upper": "100", "b": "2", "b_min": "1"}


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        ("{min: 4.5 V, typ: 5 V, max: 5.25 V}", "5 V +0.25/-0.5"),
        ("{min: 4.5, typ: 5, max: 5250 mV, unit: V}", "5 V +0.25/-0.5"),
        ("{min: 233.15 K, typ: 25 °C, max: 85 °C}", "25 °C +60/-65"),
        ("{min: –40, max: 125, unit: °C}", "[-40, 125] °C"),
        ("{min: '-', typ: , max: 20 ns}", "≤ 20 ns"),
        ("{typ: 5 V}", "5 V"),
        (">= 9 V  # a remark", "≥ 9 V"),
        (">5", "> 5"),
        ("> 10", "> 10"),
        ("{value: > 9 V}", "> 9 V"),
        ("{value: [-40, 125] °C}", "[-40, 125] °C"),
        ("{min: 90, unit: %}", "≥ 90 %"),
        ("\n    value: 65\n    unit: %RH", "65 %RH"),
        ("\n    value: 3\n    unit: -", "3 -"),
    ],
)
def test_limits_may_be_typed_in_several_ways(typed, same):
    assert values_of(f"x: {typed}\n  y: 1")["x"] == mpfoconv.parse_value(same)


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_quoting_takes_any_line_end(end):
    text = f"{HEAD}values:\n  x: >= 9 V\n  y: [0, 1) s\n"
    assert mpfoconv.loads(text.replace("\n", end)) == mpfoconv.loads(text)


def test_quoting_leaves_text_alone():
    text = 'description: "a, b: % {c: > 5}"\nlabel: >2\n   > 5\nvalues: {x: {min: 9, unit: %}}\n'
    about = mpfoconv.loads(HEAD + text).about
    assert (about.description, about.label) == ("a, b: % {c: > 5}", " > 5\n")


@pytest.mark.parametrize(
    "rows",
    [
        "values: [0.1, 250], arguments: {mode: [sleep, run]}",
        "values: [0.1, 250], arguments: {mode: {unit: '1', at: {names: [sleep, run]}}}",
        "values: {sleep: 100 µA, run: 0.25 A}, arguments: [mode]",
    ],
)
def test_rows_may_be_named_in_several_ways(rows):
    text = f"t: {{table: I, unit: mA, {rows}}}"
    table = values_of(text)["t"]
    assert row_names(table.arguments[0]) == ["sleep", "run"]
    assert mpfoconv.evaluate(table, mode="run").magnitude.text == "250"
    assert schema_errors(f"{HEAD}values:\n  {text}") == []
    with pytest.raises(ConversionError, match="give sleep or run"):
        mpfoconv.evaluate(table, mode="idle")


def test_diff_sees_a_renamed_row():
    other = mpfoconv.loads(SHAPES.replace("sleep", "idle", 1))
    (difference,) = mpfoconv.diff(mpfoconv.loads(SHAPES), other)
    assert '"sleep"' in str(difference)


def test_all_errors_come_in_one_run():
    found = errors_of("""nmae: x
units: {own: KW/s}
values:
  a: 3 own
  a: 1
  b: {min: 5 V, max: 3 V}
  c: {ref: d}
  e: {value: 1 zz, id: d}
  f:
    function: y
    unit: voltz
    arguments: {t: mss}
    parameters: {k: 2 blah}
    body: k * (t
  g:
    table: t
    unit: h
    arguments: {n: {unit: rpm, at: [1, 2]}, M: {unit: Nm, at: [1, 2, 3]}}
    values:
    - [1, 2]
    - [1, 2, 3, 4]
components:
  c:
    variables: {x: 1 yy}
    equations: [x = 2 *]
""")
    lines = [2, 3, 6, 7, 9, 12, 13, 14, 15, 21, 22, 25, 26]
    assert [(each.line, each.severity) for each in found] == [(line, "error") for line in lines]


def test_a_mistake_throughout_stops_after_a_hundred_errors():
    assert len(errors_of("values:\n" + "".join(f"  x{n}: 1 zz\n" for n in range(500)))) == 100


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("{min: 1 V, typ: 5 V, max: 3 V}", r"typ \(5\) is greater than max"),
        ("{typ: 5, max: 7 V}", "some have none"),
        ("{min: 1 V, max: 3 s}", "does not convert"),
        ("{min: 1 V ± 1%}", "not one finite number"),
        (
            "{table: t, unit: h, values: [1, 2], arguments: {n: {unit: V, at: [1, O]}}}",
            "not all num",
        ),
        ("{table: t, unit: h, values: {1: 2, 3: 4}}", "no named rows"),
        ("{table: t, unit: h, values: [[1], [2]], arguments: {a: [x, x], b: [y]}}", "point twice"),
    ],
)
def test_a_faulty_shape_is_explained(value, words):
    (error,) = errors_of(f"values:\n  x: {value}\n")
    assert (error.line, bool(re.search(words, error.message))) == (3, True)
