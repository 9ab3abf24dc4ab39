"""What a reader sees in the PDF, and how pdflatex is run."""

import json
import re
import subprocess
from fractions import Fraction

import pint
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import mpfoconv
from mpfoconv.model.catalogue import UNITS
from tests.formats.datasheet.pdf_tables import tables_in
from tests.formats.datasheet.read_back import LOWERED, assert_reads_back, number
from tests.formats.datasheet.typesetting import document_of, pdf_of
from tests.support import FAULTS, GOLDEN, program

SYMBOLS = "m km µm kg mg s ms min h A µA K mol mmol V mV ohm kohm F pF S Hz kHz N Pa J W L mL"


@st.composite
def units(draw):
    powers = st.sampled_from(["", "", "", "^2", "^3", "^-1", "^-2"])
    terms = st.builds(str.__add__, st.sampled_from(SYMBOLS.split()), powers)
    above, below = (draw(st.lists(terms, min_size=least, max_size=2)) for least in (0, 1))
    below = below[: draw(st.integers(0 if above else 1, 2))]
    return "/".join(["*".join(above) or "1", *below])


numbers = st.from_regex(r"-?[1-9][0-9]{0,5}(\.[0-9]{1,4})?(e-?[1-9][0-9]?)?", fullmatch=True)


@settings(max_examples=1, deadline=None, derandomize=True, phases=[Phase.generate])
@given(st.lists(st.tuples(numbers, units()), min_size=50, max_size=50, unique=True))
def test_generated_quantities_read_back_equal_by_pint(quantities):
    registry = pint.get_application_registry()
    values = {f"x{n}": f"{value} {unit}" for n, (value, unit) in enumerate(quantities)}
    document = document_of("values: " + json.dumps(values))
    pdf = pdf_of(document)
    rows = [row for table in tables_in(pdf) if "Value" in table.headings for row in table.records()]
    for (value, unit), row in zip(quantities, rows, strict=True):
        spelt = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: f"**({m[0].translate(LOWERED)})", row["Unit"])
        assert number(row["Value"]) == Fraction(value)
        assert registry.Unit(spelt.replace("·", "*")) == registry.Unit(unit)
    assert_reads_back(document, pdf)


def test_every_unit_of_the_catalogue_reads_back_alone_and_in_a_quotient():
    names = dict.fromkeys(unit.name for unit in UNITS.values())
    texts = [text for name in names for text in (name, f"{name}/s")]
    texts += [
        "1/min",
        "(60/s)",
        "L/(100 km)",
        "m^0.5",
        "s^(-1/3)",
        "%",
        "ppm",
        "1/ms/mV",
        "kohm*cm",
    ]
    document = document_of(
        "values: " + json.dumps({f"x{n}": f"2 {t}" for n, t in enumerate(texts)})
    )
    assert assert_reads_back(document, pdf_of(document)) > 2 * len(texts)


def test_a_reciprocal_unit_keeps_its_power_in_tables_and_equations(tmp_path):
    pdf = pdf_of(mpfoconv.load(FAULTS / "datasheet/latex-per-second.yaml"))
    assert tables_in(pdf)[-1].rows == [["1/min", "1/60 s⁻¹"], ["1/h", "1/3600 s⁻¹"]]
    text = subprocess.check_output([program("pdftotext"), "-raw", "-", "-"], input=pdf).decode()
    assert "y(t)=5s−1+t·1s−2" in "".join(text.split())


@pytest.mark.parametrize("name", ["supply.yaml", "membrane.cellml", "leaky.lems.xml"])
def test_each_sample_reads_back(name):
    document = mpfoconv.load(GOLDEN / name)
    assert assert_reads_back(document, pdf_of(document)) > 10


def test_the_comparison_notices_a_wrong_number_or_unit():
    pdf = pdf_of(document_of("values: {n: 3000 1/min}"))
    for other in ("3001 1/min", "3000 min"):
        with pytest.raises(AssertionError):
            assert_reads_back(document_of(f"values: {{n: {other}}}"), pdf)


def test_a_short_table_stays_on_one_page_and_a_long_one_repeats_its_headings():
    lengths = [12, 20, 11, 18, 9, 19, 70, 14, 13]
    values = {f"v{n}": {"vector": list(range(length))} for n, length in enumerate(lengths)}
    printed = [len(table.rows) for table in tables_in(pdf_of("values: " + json.dumps(values)))]
    assert (printed[:6], sum(printed[6:-2]), printed[-2:]) == (lengths[:6], 70, lengths[-2:])


def test_a_long_table_has_its_headings_wherever_its_last_row_falls(tmp_path):
    # Each copy of the table starts 2 pt lower on a new page, so that one ends at the page's foot.
    (tmp_path / "own.j2").write_text(r"""{% extends "datasheet.tex.j2" %}{% block sections %}
        {% for n in range(14) %}\clearpage A\par\vspace{ {{- 70 + 2 * n }}pt}
        {{ show_table(sections[0].tables[0]) }}\begin{minipage}{1cm}\rule{0pt}{9cm}\end{minipage}
        {% endfor %}{% endblock %}""")
    document = document_of(f"values: {{v: {{vector: {[1] * 50}}}}}")
    program("pdflatex")
    mpfoconv.dump(document, tmp_path / "sheet.pdf", template=tmp_path / "own.j2")
    printed = tables_in((tmp_path / "sheet.pdf").read_bytes())
    assert sum(len(table.rows) for table in printed) == 14 * 50
    assert {len(table.rows) for table in printed} >= {1, 49, 50}


def test_the_bytes_are_the_same_each_time_and_nothing_else_is_left(tmp_path, monkeypatch):
    program("pdflatex")
    monkeypatch.chdir(tmp_path)
    first = mpfoconv.convert(GOLDEN / "membrane.cellml", "sheet.pdf")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert mpfoconv.convert(GOLDEN / "membrane.cellml", "sheet.pdf").written == []
    assert [path.name for path in tmp_path.iterdir()] == [path.name for path in first.written]
    assert b"CreationDate" not in (tmp_path / "sheet.pdf").read_bytes()


def with_footer(folder, footer):
    program("pdflatex")
    template = folder / "own.j2"
    template.write_text(
        f'{{% extends "datasheet.tex.j2" %}}{{% block footer %}}{footer}{{% endblock %}}'
    )
    return mpfoconv.convert(GOLDEN / "leaky.lems.xml", folder / "sheet.pdf", template=template)


def test_a_template_has_its_own_files_and_references_but_no_shell(tmp_path):
    (tmp_path / "legal.tex").write_text(r"shell \the\pdfshellescape, page \pageref{end}.")
    result = with_footer(tmp_path, r"\input{legal}\label{end}")
    text = subprocess.check_output([program("pdftotext"), tmp_path / "sheet.pdf", "-"], text=True)
    assert "shell 0, page 1." in text
    assert result.dependencies == [tmp_path / "own.j2", tmp_path / "legal.tex"]


@pytest.mark.parametrize(
    ("footer", "code", "words"),
    [
        (r"\nonsense", "pdflatex", r"at line \d+ of the LaTeX: Undefined control sequence"),
        (r"\input{absent.sty}", "missing-program", "lacks the package 'absent.sty'"),
    ],
)
def test_a_failure_of_pdflatex_is_explained_and_writes_nothing(footer, code, words, tmp_path):
    with pytest.raises(mpfoconv.ConversionError, match=words) as raised:
        with_footer(tmp_path, footer)
    assert raised.value.diagnostic.code == code
    assert not (tmp_path / "sheet.pdf").exists()


def test_without_tex_the_error_says_what_to_install_and_points_to_html(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(mpfoconv.ConversionError, match=r"texlive-science.*-t html"):
        mpfoconv.convert(GOLDEN / "supply.yaml", tmp_path / "sheet.pdf")
