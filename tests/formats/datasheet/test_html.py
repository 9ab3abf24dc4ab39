"""The HTML datasheet, and the index of a batch."""

import json
import shutil

import pytest
from lxml import html

import mpfoconv
from mpfoconv.model import Document, Entry, Meta, Text
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax.tex_symbols import COMMANDS
from tests.formats.datasheet.browser import assert_fit_a_phone, assert_sound, measured
from tests.formats.datasheet.typesetting import datasheet
from tests.support import GOLDEN

MARKUP = r"""<script>alert(1)</script> <b>&amp;</b> "a" 'b' $x$ \alpha {{ 7 * 7 }} -->"""


def sample(name, **options):
    return datasheet(mpfoconv.load(GOLDEN / name), "html", **options)


def model(*equations):
    variables = dict.fromkeys(["x", "y", "k_long_name_of_a_rate_constant"], "1")
    component = {"variables": variables | {"z": "dimensionless"}, "equations": equations}
    return datasheet("components: " + json.dumps({"c": component}), "html")


def test_pages_are_sound_and_fit_a_phone(tmp_path):
    pages = {name: sample(name) for name in ("supply.yaml", "membrane.cellml", "leaky.lems.xml")}
    long = Document("w" * 90, (Entry("x", Text("M" * 200), meta=Meta(label="a_long/" * 40)),))
    pages["long words"] = datasheet(long, "html")
    pages["long sum"] = model("z = abs(" + " + ".join(["x / y"] * 60) + ") if x > 0 else -1")
    for text in pages.values():
        assert_sound(text)
    assert_fit_a_phone(pages, tmp_path)


def test_the_page_follows_dark_mode(tmp_path):
    (found,) = measured(
        [sample("leaky.lems.xml")], tmp_path, "--blink-settings=preferredColorScheme=0"
    )
    assert found["background"] == "rgb(21, 24, 28)"


def test_text_stays_text_wherever_it_stands():
    table = {
        "table": MARKUP,
        "unit": "V",
        "values": [1, 2],
        "arguments": {"t": {"at": [1, 2], "unit": "s"}},
    }
    values = {MARKUP: table | {"description": MARKUP}, "x": {"value": "1", "tex": r"\text{<i>\&}"}}
    source = f"description: {json.dumps(MARKUP)}\nvalues: {json.dumps(values)}"
    page = assert_sound(datasheet(source, "html", title=MARKUP))
    assert page.xpath("//b | //i") == []
    for path in ("//title", "//h1", "//p", "//nav//a", "//h2", "//th//math"):
        assert MARKUP in [each.text_content().replace("\u00a0", " ") for each in page.xpath(path)]


def test_every_operator_and_allowed_command_becomes_mathml():
    calls = [
        f"z = {name}({', '.join(['x', 'y', 'x'][: row.least])})"
        for name, row in OPERATORS.items()
        if name != "log"
        and row.evaluate
        and row.least
        and not row.infix
        and row.shape not in ("constant", "piecewise")
    ]
    assert len(assert_sound(model(*calls)).xpath("//math[@display]")) == len(calls)
    usages = [f"x{command}{'{a}' * count} y_1" for command, count in COMMANDS.items()]
    values = {f"v{n}": {"value": "1", "tex": tex} for n, tex in enumerate(usages)}
    page = assert_sound(datasheet("values: " + json.dumps(values), "html"))
    assert len(page.xpath("//math")) == len(usages)


def test_a_fraction_a_power_and_cases_keep_their_structure():
    (formula,) = html.fromstring(model("z = x^2 / 1.50 if y < 0 else -y")).xpath("//math[@display]")
    rows = [[cell.text_content() for cell in row] for row in formula.iter("mtr")]
    assert rows == [["x21.50", "if\u00a0y<0"], ["−y", "otherwise"]]
    assert [part.tag for part in formula.find(".//mfrac")] == ["msup", "mn"]


def test_each_symbol_leads_to_where_it_is_defined():
    page = html.fromstring(sample("membrane.cellml"))
    (section,) = page.xpath("//section[h2 = 'sodium']")
    links = {link.text_content(): link.get("href")[1:] for link in section.xpath(".//math//a")}
    assert [cell.text_content() for cell in page.get_element_by_id(links["V"])][:2] == ["V", "−65"]
    assert page.get_element_by_id(links["αm"]).text_content().startswith("αm=")
    assert page.get_element_by_id(links["gNa"]).tag == "tr"
    assert section.xpath(".//math[@display]//msub[not(ancestor::a)]") == []


def test_the_contents_list_every_section():
    page = html.fromstring(sample("supply.yaml"))
    listed = [(link.text, link.get("href")[1:]) for link in page.xpath("//nav//a")]
    assert listed == [(heading.text, heading.get("id")) for heading in page.iter("h2")]


def test_plots_are_inline_and_the_same_each_time():
    text = sample("supply.yaml")
    labels = html.fromstring(text).xpath("//figure/svg/@aria-label")
    assert labels == ["Plot of crank", "Plot of climate"]
    assert text == sample("supply.yaml")


def test_a_fragment_is_one_article_that_starts_one_heading_lower():
    text = sample("membrane.cellml", fragment=True)
    style, article = html.fragments_fromstring(f"<div>{text}</div>")[0]
    assert (article.tag, article.xpath(".//h1"), article.findtext(".//h3")) == (
        "article",
        [],
        "Overview",
    )
    assert "body {" not in style.text.replace("tbody", "")


@pytest.fixture
def models(tmp_path):
    folder = tmp_path / "models"
    (folder / "sub dir").mkdir(parents=True)
    shutil.copy(GOLDEN / "membrane.cellml", folder / "sub dir")
    (folder / "a.yaml").write_text("mpfoconv: 1\nname: R&D <1>\nvalues: {x: 1 V}")
    (folder / "broken.cellml").write_text("<model xmlns='http://www.cellml.org/cellml/1.0#'>")
    (folder / "lossy.lems.xml").write_text("<Lems><mystery id='m'/><a/><b/><c/></Lems>")
    return folder


def test_a_batch_lists_its_sheets_with_their_titles_and_losses(models, tmp_path):
    results = mpfoconv.convert_many(models, tmp_path / "out", "html", jobs=1)
    assert [result.status for result in results] == ["converted", "failed", "lossy", "converted"]
    items = html.parse(tmp_path / "out/index.html").xpath("//li")
    assert [item.xpath("string(.//@href)") for item in items] == [
        "a.html", "", "lossy.html", "sub%20dir/membrane.html"
    ]  # fmt: skip
    assert items[0].findtext(".//a") == "R&D <1>"
    assert "Failed: " in items[1].text_content()
    assert "Incomplete: the type 'mystery' is undefined" in items[2].text_content()
    assert (items[2].findtext(".//summary"), len(items[2].xpath("details/p"))) == ("2 more", 2)


def test_check_notices_a_stale_index_and_writes_nothing(models, tmp_path):
    out, sources = tmp_path / "out", [models / "a.yaml", models / "lossy.lems.xml"]
    mpfoconv.convert_many(sources, out, "html", jobs=1)
    before = (out / "index.html").read_bytes()
    assert all(r.ok for r in mpfoconv.convert_many(sources, out, "html", jobs=1, check=True))
    *_, last = mpfoconv.convert_many(sources[:1], out, "html", check=True)
    assert (last.diagnostics[0].code, (out / "index.html").read_bytes()) == ("stale-output", before)


def test_the_index_replaces_neither_a_sheet_nor_a_page_of_the_users(models, tmp_path):
    (tmp_path / "index.html").write_text("my site")
    sheet, index = mpfoconv.convert_many(models / "a.yaml", tmp_path, "html")
    assert (sheet.ok, index.diagnostics[0].code) == (True, "output-clash")
    assert (tmp_path / "index.html").read_text() == "my site"
    (models / "a.yaml").rename(models / "index.yaml")
    with pytest.raises(mpfoconv.ConversionError, match="which lists the others"):
        mpfoconv.convert_many(models, tmp_path / "out", "html")
