"""A document's values return from a workbook or from CSV, and anything else is a loss."""

import csv
import io
import subprocess

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mpfoconv
from mpfoconv.model import Array, Document, Entry, Meta, Number, Quantity, Slot, Table, Text
from tests.support import GOLDEN, codes, program
from tests.tables.summaries import read, summaries

VALUES = """\
mpfoconv: 1
name: pump
description: An oil pump
units: {molar: mol/L, cells: {base: true}}
values:
  U: {value: 13.50 V +0.5/-0.3, description: Supply}
  R: 4.7 kohm ± 5%
  T: "[-40, 125] degC"
  share: "[0, 1)"
  I: ≤ 100 µA
  leak: {typ: 1 mA, max: 5 mA}
  third: 0.30000000000000004 m
  vast: 1e400 m
  z: (1+2i) ohm
  c: 3 milli:molar
  N: 5 cells
  Temp: 2 coulomb
  tiny: 2 nA
  k: 3 N/A
  "supply voltage": {value: 12 V, symbol: U_B}
  formula: {text: "=SUM(A1:A2)"}
  digits: {text: "007"}
  pair: {vector: [1, 2], unit: m}
  Max: {table: Max, unit: V, values: [1, 2], arguments: {Min: {unit: s, at: [0, 1]}}}
  crank: {table: U, unit: V, values: [11, 4.5, 6], arguments: {t: {unit: ms, at: [0, 1, 1]}}}
  climate:
    table: hours
    unit: h
    description: Time (in hours) [outside]
    values: [170, 500]
    arguments: {T: {unit: degC, at: ["[-40, 10)", "[10, 45]"]}}
  map:
    table: map
    unit: W
    values: [1, 2, 3, 4]
    arguments: {n: {unit: rpm, at: [1, 1, 2, 2]}, M: {unit: Nm, at: [5, 6, 5, 6]}}
"""


@pytest.fixture
def workbook(tmp_path):
    assert mpfoconv.dump(mpfoconv.loads(VALUES), tmp_path / "a.xlsx").diagnostics == []
    return tmp_path / "a.xlsx"


def test_values_return_from_a_workbook(workbook):
    returned = mpfoconv.load(workbook, strict=True)
    assert mpfoconv.diff(mpfoconv.loads(VALUES), returned) == []
    assert (returned.name, returned.about.description) == ("pump", "An oil pump")
    assert returned.values["third"].magnitude.text == "0.30000000000000004"


SHAPES = """\
mpfoconv: 1
values:
  limits: {table: I, unit: mA, values: {sleep: ≤ 100 µA, run: "[100, 250]"}}
  typical: {table: I, unit: mA, values: {sleep: {typ: 0.05, max: 0.1}, run: 2 ± 1}}
  gears: {table: n, unit: rpm, arguments: {gear: [1, 2, R]}, values: [1, 2, 3]}
  grades: {table: n, unit: rpm, arguments: {grade: {at: {names: [0, 1]}}}, values: [1, 2]}
  Tolerance: {table: Tolerance, unit: V, arguments: {t: {unit: s, at: [0]}}, values: [1]}
  U: {table: U, unit: "%", arguments: {t: {unit: s, at: [0, 1]}}, values: [1 ± 1%, 2 +1/-2]}
  Z: {table: Z, unit: ohm, arguments: {f: {unit: Hz, at: [1, 2]}}, values: [1+2i, 3-4i]}
  grid:
    table: I
    unit: mA
    arguments: {mode: [sleep, Total], T: {unit: °C, at: [-40…0, "> 0"]}}
    values: [[≤ 1, ≤ 2], [≥ 3, ≤ 4.125]]
"""


def test_tables_of_limits_tolerances_and_names_return(tmp_path):
    document = mpfoconv.loads(SHAPES)
    mpfoconv.dump(document, tmp_path / "a.xlsx", strict=True)
    assert mpfoconv.diff(document, mpfoconv.load(tmp_path / "a.xlsx", strict=True)) == []
    assert list(openpyxl.load_workbook(tmp_path / "a.xlsx")["typical"].values)[1:] == [
        ("sleep", 0.05, "+0.05/-INF"),
        ("run", 2, 1),
    ]
    for name in document.values:
        returned = read(mpfoconv.dumps(document, "csv", table=name), strict=True)
        assert summaries(returned)[name] == summaries(document)[name]


def test_a_workbook_has_real_numbers_and_no_formula(workbook):
    book = openpyxl.load_workbook(workbook)
    assert book.sheetnames == ["Parameters", "Max", "crank", "climate", "map", "pair"]
    assert [sheet.freeze_panes for sheet in book] == ["A2"] * 6
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"n", "s"}
    assert [cell.value for cell in book["crank"]["B"]] == ["crank: U(t) [V]", 11, 4.5, 6]
    assert book["Parameters"].column_dimensions["A"].width > len("supply voltage")


def test_the_same_input_gives_the_same_bytes(workbook, monkeypatch):
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert mpfoconv.dump(mpfoconv.loads(VALUES), workbook).written == []


def test_libreoffice_shows_the_cells_and_saves_the_same_values(workbook, tmp_path):
    def save_as(kind):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [program("soffice"), profile, "--headless", "--convert-to", kind]
        subprocess.run([*command, "--outdir", tmp_path / "out", workbook], check=True)

    save_as("csv:Text - txt - csv (StarCalc):59,34,76")
    shown = (tmp_path / "out/a.csv").read_text(encoding="utf-8")
    assert "=SUM(A1:A2)" in shown and "13.50" in shown
    save_as("xlsx")
    # LibreOffice saves no more than 15 digits.
    differences = mpfoconv.diff(mpfoconv.loads(VALUES), tmp_path / "out/a.xlsx")
    assert [difference.place for difference in differences] == ["third"]


def test_csv_holds_one_table_and_reports_the_others():
    losses = []
    text = mpfoconv.dumps(mpfoconv.loads(VALUES), "csv", diagnostics=losses)
    assert summaries(read(text))["R"] == "4.7 kohm ± 5%"
    assert "'Max', 'crank', 'climate', 'map', 'pair'" in losses[0].message
    chosen = mpfoconv.dumps(mpfoconv.loads(VALUES), "csv", table="map")
    assert chosen.splitlines()[:2] == ['n [rpm],M [Nm],"map(n, M) [W]"', "1,5,1"]
    with pytest.raises(mpfoconv.ConversionError, match="did you mean 'climate'"):
        mpfoconv.dumps(mpfoconv.loads(VALUES), "csv", table="climat")


def test_functions_at_the_same_points_share_a_csv_file(tmp_path):
    text = "t [s]\tT [°C]\tI [A]\n0\t-1.50\t2\n1\t3\t4\n"
    mpfoconv.dump(read(text), tmp_path / "a.tsv", strict=True, verify=True)
    assert (tmp_path / "a.tsv").read_text(encoding="utf-8") == "\ufeff" + text


def test_a_model_gives_its_constants_and_starts():
    model, losses = mpfoconv.load(GOLDEN / "membrane.cellml"), []
    text = mpfoconv.dumps(model, "csv", diagnostics=losses)
    assert text.splitlines()[:3] == [
        "Component,Name,Value,Unit,Kind",
        "cell,V,-65,mV,start",
        "cell,C_m,1.0,uF/cm^2,constant",
    ]
    assert "13 equations" in losses[0].message
    reviewed = read(text.replace("g_Na,120", "g_Na,100"))
    places = {difference.place for difference in mpfoconv.diff(model, reviewed)}
    assert "sodium.g_Na" in places and "sodium.E_Na" not in places


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ("{matrix: [[1, 2], [3, 4]], unit: V}", "'x' as one array"),
        ("{function: y, unit: V, arguments: {t: s}, body: t}", "the formula of 'x'"),
        ("{text: ' a'}", 'the value " a" of \'x\' becomes "a"'),
    ],
)
def test_what_no_table_holds_is_a_loss(value, said, tmp_path):
    document = mpfoconv.loads(f"mpfoconv: 1\nvalues:\n  x: {value}")
    (loss,) = mpfoconv.dump(document, tmp_path / "a.xlsx").diagnostics
    assert (loss.severity, loss.line) == ("loss", 3) and said in loss.message


def test_an_array_that_fits_no_column_gives_its_elements():
    document = mpfoconv.loads("mpfoconv: 1\nvalues: {x: {vector: [1, 2], unit: [m, s]}}")
    assert summaries(read(mpfoconv.dumps(document, "csv"))) == {"x_1": "1 m", "x_2": "2 s"}


def test_a_unit_with_an_offset_of_its_own_is_converted():
    units = "units: {odd: {factors: [{of: kelvin, offset: -200}]}}"
    document = mpfoconv.loads(f"mpfoconv: 1\n{units}\nvalues: {{T: 5 odd}}")
    assert summaries(read(mpfoconv.dumps(document, "csv"))) == {"T": "205 K"}


def test_a_workbook_is_no_text():
    with pytest.raises(mpfoconv.ConversionError, match="dump"):
        mpfoconv.dumps(Document(), "xlsx")


TEXTS = st.text("=+-@#'\"1a ,;\nµ_x0", min_size=1, max_size=8).filter(lambda t: t == t.strip())
NUMBERS = st.floats(-1e300, 1e300, allow_subnormal=False).map(Number.of)
UNITS = st.sampled_from(["V", "degC", "1/min", "%", "kg*m^2", "C", "g", "60 s"]).map(
    mpfoconv.parse_unit
)
NAMES = st.sampled_from(["t", "T", "Value", "Min", "Name", "From", "To", "Element", "a.b", "x_kg"])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@given(text=TEXTS, number=NUMBERS, unit=UNITS, name=NAMES)
def test_any_parameter_returns(suffix, text, number, unit, name, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / f"parameters{suffix}"
    quantity = Entry(name, Quantity(number, unit), meta=Meta(description=text))
    document = Document(items=(Entry("note", Text(text)), quantity))
    assert "inexpressible" not in codes(mpfoconv.dump(document, path).diagnostics)
    assert mpfoconv.diff(document, path) == []
    if suffix == ".csv":
        rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))
        texts = [cell for row in rows for cell in row if cell != number.text]
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in texts)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@given(rows=st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=4), data=st.data())
def test_any_table_function_returns(suffix, rows, data, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / f"table{suffix}"
    points, values = map(Array, zip(*rows, strict=True))
    slot = Slot(data.draw(NAMES), data.draw(UNITS), points)
    table = Table(data.draw(NAMES), data.draw(UNITS), values, (slot,))
    document = Document(items=(Entry(data.draw(NAMES), table),))
    mpfoconv.dump(document, path)
    assert mpfoconv.diff(document, path) == []
