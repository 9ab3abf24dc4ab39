"""One table gives the same values however it was saved, and what is no table is refused."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mpfoconv
from tests.support import codes
from tests.tables.summaries import read, summaries

EXPECTED = {"T": "-1.5 1234.25 °C of t 0 0.5 s"}
PLAIN = "t [s],T [°C]\n0,-1.5\n0.5,1234.25\n"
FORMS = {
    "tabs": PLAIN.replace(",", "\t"),
    "semicolons with points": PLAIN.replace(",", "; "),
    "German": "t [s];T [°C]\n0;-1,5\n0,5;1.234,25\n",
    "French": "t [s];T [°C]\n0;\u22121,5\n0,5;1\u202f234,25\n",
    "Swiss": "t [s];T [°C]\n0;–1.5\n0.5;1'234.25\n",
    "American": 't [s],T [°C]\n0,-1.5\n0.5,"1,234.25"\n',
    "quoted commas": '"t [s]","T [°C]"\n"0","-1,5"\n"0,5","1234,25"\n',
    "wide digits": PLAIN.replace("1234.25", "１２３４．２５"),
    "declared": "sep=|\n" + PLAIN.replace(",", "|"),
    "spaces": "% t [s]   T [°C]\n0    -1.5\n0.5  1234.25\n",
    "a header behind a mark": "# logger 2, rack 3\n# " + PLAIN,
    "titles": "Run 7, cold\n\n" + PLAIN + "\n\n",
    "a row of units": "t,T\ns,°C\n0,-1.5\n0.5,1234.25",
    "marked rows": "c t,T\nc [s],[°C]\n0,-1.5\n0.5,1234.25",
    "trailing delimiters": PLAIN.replace("\n", ",\r\n"),
    "old line ends": PLAIN.replace("\n", "\r"),
    "noise": PLAIN.replace("\n", "\n\ufeff\0"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_form_gives_the_same_values(form, encoding):
    assert summaries(read(FORMS[form].encode(encoding), strict=True)) == EXPECTED


def test_a_code_page_is_guessed_or_named():
    assert summaries(read(PLAIN.encode("cp1252"))) == EXPECTED
    japanese = "時間 [s],電圧の測定値 [V]\n0,1\n".encode("shift_jis")
    with pytest.raises(mpfoconv.ConversionError, match="--encoding"):
        read(japanese)
    assert summaries(read(japanese, encoding="shift_jis")) == {"電圧の測定値": "1 V of 時間 0 s"}


@pytest.mark.parametrize("name", ["a.csv", "A.TSV", "a.txt", "a.vmap"])
def test_a_named_file_is_recognised(name, tmp_path):
    (tmp_path / name).write_text(FORMS["tabs"], encoding="utf-8")
    assert summaries(mpfoconv.load(tmp_path / name)) == EXPECTED


def test_a_table_may_begin_like_xml_or_yaml(tmp_path):
    for start in ("<t> [s],T [°C]", "units: SI\nt [s],T [°C]"):
        (tmp_path / "a.csv").write_text(PLAIN.replace("t [s],T [°C]", start), encoding="utf-8")
        assert summaries(mpfoconv.load(tmp_path / "a.csv")) == EXPECTED


def test_an_ambiguous_comma_is_an_error_until_something_tells():
    text = "t [s];U [V]\n0;1,234\n"
    with pytest.raises(mpfoconv.ConversionError) as raised:
        read(text)
    error = raised.value.diagnostic
    assert (error.code, error.line) == ("ambiguous-number", 2)
    assert "cell B2" in error.message and "--decimal" in error.remedy
    assert summaries(read(text, decimal="comma")) == {"U": "1.234 V of t 0 s"}
    assert summaries(read(text, decimal="point")) == {"U": "1234 V of t 0 s"}
    assert summaries(read(text + "0,5;2")) == {"U": "1.234 2 V of t 0 0.5 s"}
    assert summaries(read(text + "1;2.5")) == {"U": "1234 2.5 V of t 0 1 s"}


def test_a_point_between_semicolons_is_doubted():
    document = read("t [s];U [V]\n0;1.234\n")
    assert summaries(document) == {"U": "1.234 V of t 0 s"}
    assert codes(document.diagnostics) == ["doubtful-table"]


def test_one_column_may_have_decimal_commas():
    assert summaries(read("U [V]\n1,5\n2,25")) == {"U": "1.5 2.25 V"}


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("t [s],U [V]\n0,1\n1,2,5\n", "malformed-table", 3),
        ("a;b\nr1;1;2\nr2;3;4\n", "malformed-table", 2),
        ('t [s],U [V]\n0,1\n1,"2\n3,4\n', "malformed-table", 3),
        ("Dear all,\nwe sold 3 pumps, and no fans.\n", "unknown-format", 1),
        ("import os\n" + "x = f(a, b)\n" * 20 + "g(a, 1, b)\n", "unknown-format", 1),
        ("t [s],U [V]\n", "unknown-format", 1),
        ("1,2\n\x01\x02", "unknown-format", 2),
    ],
)
def test_what_is_no_sound_table_is_refused(text, code, line):
    with pytest.raises(mpfoconv.ConversionError) as raised:
        read(text)
    assert (raised.value.diagnostic.code, raised.value.diagnostic.line) == (code, line)


def test_long_prose_is_refused_by_its_start():
    with pytest.raises(mpfoconv.ConversionError, match="no table"):
        read("It was late, and dark.\n" * 20_000 + PLAIN)


CELLS = st.sampled_from(
    ["", "", "", "-", "0", "1", "2", "3.5", "-4", "1,5", "5 V", "5%", "0…1", "[0, 1)", "< 3", "±1",
     "inf", "Name", "Value", "Min", "Max", "Typ", "Unit", "Tolerance", "Text", "Component", "Kind",
     "start", "From", "To", "Element", "t [s]", "U(t) [V]", "a \\ b", "V", "[K]", "x", "y", "#",
     "# c", "#N/A", "2024-01-01", "1e999", "'=1", "(4)", "5-", "0 ≤ T < 1", "over 2", "9+", "<=",
     "max", "Tol +", "Tol -", "Total", "25 °C", "1 ± 2", "1+2i", "a [names]", "2…1", "h", "min"]
)  # fmt: skip


@given(st.lists(st.lists(CELLS, max_size=6), max_size=8))
def test_any_cells_convert_or_get_a_clear_error(rows):
    try:
        document = read("\n".join(map("\t".join, rows)))
    except mpfoconv.ConversionError as error:
        assert error.diagnostic.code in ("unknown-format", "malformed-table", "ambiguous-number")
        return
    assert mpfoconv.diff(document, mpfoconv.loads(mpfoconv.dumps(document, "mpfo"))) == []
    assert mpfoconv.dumps(document, "csv")
