"""Text prints as typed, wherever it stands."""

import json

import pytest

import mpfoconv
from mpfoconv.model import Document, Entry, Meta, Name, Number, Slot, Template, Text
from mpfoconv.model.expression import apply
from mpfoconv.syntax.tex_symbols import COMMANDS
from mpfoconv.syntax.tex_text import GREEK, SIGNS
from tests.formats.datasheet.typesetting import (
    assert_survives_github,
    assert_survives_pandoc,
    compiled,
    datasheet,
    page,
    printed,
    rows,
)
from tests.support import FAULTS, codes

TEXTS = [
    r"\input{other} 100% a|b $x$ <script>alert(1)</script> {{ 7 * 7 }} {% x %}",
    r"[1] *a* _b_ `c` #d ~~e~~ ^f^ &amp; a--b <<c>> 'q' \| ![i](j) \\",
    "- 1",
    "12. item",
    "# heading",
    "> quote",
]


def everywhere(text):
    entries = Entry("x", Text(text), meta=Meta(description=text)), Entry(text, Number("1"))
    return Document(text, entries, meta=Meta(description=text))


@pytest.mark.parametrize("text", [*TEXTS, "μΩ ≤ 5 °C"])
def test_markdown_shows_text_as_typed(text):
    markdown = datasheet(everywhere(text))
    parsed = page(markdown)
    assert [element.text for element in parsed[:2]] == [text, text]
    assert rows(markdown)[1] == ["$x$", text, text]
    assert "{{" not in markdown
    assert_survives_github(markdown)


def test_latex_shows_text_as_typed(tmp_path):
    text = " ".join(TEXTS)
    shown = printed(datasheet(everywhere(text), "latex"), tmp_path)
    assert shown.count("".join(text.split())) >= 3


def test_latex_has_a_glyph_for_greek_signs_and_european_letters(tmp_path):
    latin = (chr(code) for code in range(0xA1, 0x17F) if chr(code) not in "ĦħĸĿŀŉŦŧ")
    text = " ".join([*GREEK, *SIGNS, *latin, "µ \u2126 ℃ m⁻² H₂O – “a” … € ‰ ′"])
    found = []
    tex = datasheet(Document(meta=Meta(description=text)), "latex", diagnostics=found)
    assert found == []
    assert compiled(tex, tmp_path) <= 10


def test_a_character_without_a_glyph_prints_its_code_with_a_warning(tmp_path):
    found = []
    tex = datasheet(everywhere("温 \x07"), "latex", diagnostics=found)
    assert codes(found) == ["unprintable-text"] * 2
    assert "[U+6E29]" in printed(tex, tmp_path)


def test_a_long_word_stays_within_its_column(tmp_path):
    document = Document("w" * 90, (Entry("x", Text("M" * 200), meta=Meta(label="a_long/" * 40)),))
    assert compiled(datasheet(document, "latex"), tmp_path) <= 10


@pytest.mark.parametrize("format", ["latex", "markdown"])
def test_a_tex_attribute_with_another_command_falls_back_to_the_symbol(format):
    found = []
    text = datasheet("values:\n  U_0: {value: 1, tex: '\\input{a}'}", format, diagnostics=found)
    assert "$U_{0}$" in text
    assert "input" not in text
    assert [(message.code, message.line) for message in found] == [("unsafe-tex", 3)]


def test_every_allowed_command_works_in_both_formats(tmp_path):
    usages = [f"x{command}{'{a}' * count} y_1" for command, count in COMMANDS.items()]
    usages += [r"|x|^*", r"[\mathrm{Ca}]_i", r"\hat{x}_a \bar{y}_b", "a<b", r"\text{50\% é}"]
    values = {f"v{n}": {"value": "1", "tex": tex} for n, tex in enumerate(usages)}
    source, found = "values: " + json.dumps(values), []
    assert compiled(datasheet(source, "latex", diagnostics=found), tmp_path) <= 10
    assert found == []
    assert_survives_github(datasheet(source))
    assert assert_survives_pandoc(datasheet(source), tmp_path) == len(usages)


@pytest.mark.parametrize("text", TEXTS)
def test_a_name_in_an_equation_survives_github_and_pandoc_whatever_it_holds(text, tmp_path):
    template = Template(
        text, apply("times", Number("2"), Name("_" + text)), None, (Slot("_" + text),)
    )
    markdown = datasheet(Document(items=(Entry("f", template),)))
    assert_survives_github(markdown)
    assert assert_survives_pandoc(markdown, tmp_path) >= 1


def test_pandoc_typesets_thin_spaces_and_cases(tmp_path):
    markdown = datasheet(mpfoconv.load(FAULTS / "datasheet/pandoc-thinspace.yaml"))
    assert r"b = 1 \quad \text{if } x \gt 0" in markdown
    assert r"b = 0 \quad \text{otherwise}" in markdown
    assert_survives_github(markdown)
    assert assert_survives_pandoc(markdown, tmp_path) >= 4


def test_long_products_of_own_base_units_stay_within_their_columns(tmp_path):
    product = "mitochondria*mol/cytoplasm/extracellular/s"
    bases = "".join(
        f"{name}: {{base: true}}, " for name in ("mitochondria", "cytoplasm", "extracellular")
    )
    source = f"units: {{{bases}flux_between_the_compartments: {product}}}"
    assert compiled(datasheet(source, "latex"), tmp_path) <= 10


def test_any_unit_compiles(tmp_path):
    units = ["%", "ppm", "L/(100 km)", "m^0.5", "s^(1/3)", "degF", "deg", "arcmin", "1e-3 mph"]
    units += ["dam", "kg*m^2", "dB", "keV", "2.5 uohm", "`a_b%`"]
    source = "values: " + json.dumps({f"u{n}": {"unit": unit} for n, unit in enumerate(units)})
    shown = printed(datasheet(source, "latex"), tmp_path)
    assert "L/(100km)" in shown
    assert "m0.5" in shown
    assert "a_b%" in shown
