import math
import re
import sys

import pytest
from lxml import etree

import mpfoconv
from tests.formats.datasheet.typesetting import compiled, datasheet, page
from tests.support import GOLDEN, codes


def function(body, parameters="{}"):
    fields = f"function: U, unit: V, arguments: {{t: s}}, parameters: {parameters}, body: '{body}'"
    return f"values: {{f: {{{fields}}}}}"


def paths(tex):
    blocks = re.findall(r"coordinates \{(.*?)\};", tex, re.DOTALL)
    return [[tuple(map(float, p)) for p in re.findall(r"\((.+?),(.+?)\)", b)] for b in blocks]


def test_a_sine_is_drawn_in_radians_over_three_periods():
    (path,) = paths(datasheet(function("sin(2 * pi * f * t)", "{f: 50 Hz}"), "latex"))
    assert path[-1][0] == pytest.approx(0.06)
    for t, value in path:
        assert value == pytest.approx(math.sin(100 * math.pi * t), abs=1e-5)


def test_a_pulse_shows_both_edges_however_short_it_is():
    (path,) = paths(datasheet(function("5 if 2e-9 <= t < 3e-9 else 0"), "latex"))
    high = [t for t, value in path if value == 5]
    assert (min(high), max(high)) == pytest.approx((2e-9, 3e-9), rel=1e-3, abs=0)
    assert path[0][1] == path[-1][1] == 0


def test_no_line_is_drawn_where_no_case_applies():
    drawn = paths(datasheet(function("1 if 0 <= t <= 1 else 2 if 3 <= t <= 4"), "latex"))
    assert drawn == [[(0, 1), (1, 1)], [(3, 2), (4, 2)]]


def test_a_table_is_drawn_as_bars_over_its_intervals():
    outline = paths(datasheet(mpfoconv.load(GOLDEN / "supply.yaml"), "latex"))[-1]
    assert outline[:4] == [(-40, 0), (-40, 480), (0, 480), (0, 0)]


def test_extreme_ranges_compile(tmp_path):
    bodies = ["0", "1e90 * t", "1e-90 * t", "1 + 1e-9 * t"]
    bodies += ["1 if 1e9 < t < 1e9 + 1 else 0"]
    entries = (function(body)[len("values: {f") : -1] for body in bodies)
    source = "values: {" + ", ".join(f"f{n}{entry}" for n, entry in enumerate(entries)) + "}"
    tex = datasheet(source, "latex")
    assert len(paths(tex)) == len(bodies)
    assert compiled(tex, tmp_path) <= 10


def test_svg_files_stand_beside_the_markdown_with_the_same_bytes_each_time(tmp_path):
    output = tmp_path / "my sheet.md"
    first = mpfoconv.convert(GOLDEN / "supply.yaml", output, plots=True)
    images = [image.get("src") for image in page(output.read_text("utf-8")).iter("img")]
    assert images == ["my%20sheet-crank.svg", "my%20sheet-climate.svg"]
    assert len(first.written) == 3
    assert etree.parse(tmp_path / "my sheet-crank.svg").getroot().tag.endswith("}svg")
    assert mpfoconv.convert(GOLDEN / "supply.yaml", output, plots=True).written == []


def test_a_parameter_without_a_value_is_reported_when_plots_are_asked_for():
    source = "values: {f: {template: U, arguments: [t], parameters: [k], body: k * t}}"
    found = []
    assert "![" not in datasheet(source, plots=True, diagnostics=found)
    assert codes(found) == ["no-plot"]
    assert "'k' has no value" in found[0].message


def test_plots_need_an_output_file():
    with pytest.raises(mpfoconv.ConversionError, match="name one with -o"):
        datasheet(function("t"), plots=True)


def test_plots_without_matplotlib_name_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(mpfoconv.ConversionError, match="extra 'plot'"):
        mpfoconv.convert(GOLDEN / "supply.yaml", tmp_path / "a.md", plots=True)
    assert list(tmp_path.iterdir()) == []
