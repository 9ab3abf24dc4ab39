import re
from dataclasses import fields

import pytest

import mpfoconv
from mpfoconv.formats.datasheet.templates import BUILT_IN, builtin_template
from mpfoconv.formats.datasheet.view import Sheet
from tests.formats.datasheet.read_back import number
from tests.formats.datasheet.typesetting import compiled, datasheet, rows
from tests.support import GOLDEN, ROOT

# These are the templates of version 1, which users have copied and must be able to keep.
RELEASED = ROOT / "tests/formats/datasheet/released"


@pytest.fixture(scope="module")
def supply():
    return mpfoconv.load(GOLDEN / "supply.yaml")


@pytest.mark.parametrize("format", BUILT_IN)
def test_the_printed_template_gives_the_usual_output(format, supply, tmp_path):
    copy = tmp_path / "copy.j2"
    copy.write_text(builtin_template(format), encoding="utf-8")
    assert datasheet(supply, format, template=copy) == datasheet(supply, format)


@pytest.mark.parametrize(("format", "expected"), [("latex", r"R\&D"), ("markdown", "R&amp;D")])
def test_a_template_overrides_one_block_and_its_values_are_escaped(format, expected, tmp_path):
    name = BUILT_IN[format]
    template, part = tmp_path / name, tmp_path / "legal.txt"
    part.write_text("Draft {#1}")
    template.write_text(
        f'{{% extends "{name}" %}}{{# house style #}}'
        '{% block footer %}{{ heading(title) }}{% include "legal.txt" %}{% endblock %}'
    )
    options = {"template": template, "title": "R&D", "target_format": format}
    result = mpfoconv.convert(GOLDEN / "supply.yaml", tmp_path / "out", **options)
    text = (tmp_path / "out").read_text(encoding="utf-8")
    assert "4.465" in text
    assert text.count(expected) == 2
    assert "Draft {#1}" in text
    assert result.dependencies == [template, part]


@pytest.mark.parametrize(
    ("second_line", "words"),
    [
        ("{% if %}", "Expected an expression"),
        ("{{ titel }}", "'titel' is undefined"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ title | nothing }}", "No filter named"),
        ("{{ title.__class__ }}", "unsafe"),
        ('{% include "../outside.txt" %}', "was not found"),
    ],
)
def test_a_fault_in_a_template_names_its_file_and_line(second_line, words, supply, tmp_path):
    template = tmp_path / "mine.j2"
    template.write_text(f"first\n{second_line}\n")
    with pytest.raises(mpfoconv.ConversionError, match=words) as raised:
        datasheet(supply, template=template)
    message = raised.value.diagnostic
    assert (message.code, message.file, message.line) == ("template", str(template), 2)


def test_a_missing_template_is_named(supply, tmp_path):
    with pytest.raises(mpfoconv.ConversionError, match=r"none\.j2: error template"):
        datasheet(supply, template=tmp_path / "none.j2")


def test_only_datasheets_have_a_template():
    with pytest.raises(mpfoconv.ConversionError, match="latex or markdown or html"):
        builtin_template("yaml")


@pytest.mark.parametrize("name", ["supply.yaml", "membrane.cellml"])
def test_a_fragment_compiles_with_just_the_packages_that_it_lists(name, tmp_path):
    fragment = datasheet(mpfoconv.load(GOLDEN / name), "latex", fragment=True)
    (tmp_path / "part.tex").write_text(fragment, encoding="utf-8")
    packages = "".join(re.findall(r"(?m)^% +(\\usepackage.*\n)", fragment))
    body = r"\begin{document}\input{part}\input{part}\end{document}"
    assert compiled(r"\documentclass{article}" + packages + body, tmp_path) <= 10


def test_a_markdown_fragment_starts_one_heading_lower(supply):
    headings = re.findall(r"(?m)^#+ .*", datasheet(supply, fragment=True))
    assert headings[:2] == ["## body_controller", "### Parameters"]


@pytest.mark.parametrize(("format", "suffix"), [("latex", "tex"), ("markdown", "md")])
@pytest.mark.parametrize(
    "name", ["supply.yaml", "membrane.cellml", "leaky.lems.xml", "profile.xml"]
)
def test_a_copy_of_the_released_template_still_prints_every_number(format, suffix, name, tmp_path):
    document, template = mpfoconv.load(GOLDEN / name), RELEASED / f"datasheet.{suffix}.j2"
    old = datasheet(document, format, template=template)
    if format == "latex":
        assert compiled(old, tmp_path) <= 10
    else:
        numbers = {cell for row in rows(datasheet(document)) for cell in row if number(cell)}
        assert numbers <= {cell for row in rows(old) for cell in row}
        assert old.count("$$") == datasheet(document).count("$$")


def test_the_manual_names_every_variable_and_block():
    manual = (ROOT / "docs/datasheets.md").read_text(encoding="utf-8")
    sources = "".join(map(builtin_template, BUILT_IN))
    names = {*re.findall(r"\{% block (\w+)", sources), *(field.name for field in fields(Sheet))}
    assert {name for name in names if f"`{name}`" not in manual} == set()
