import json
import math
import re
import statistics
import sys

import pytest
from lxml import etree

import mpfoconv
from mpfoconv.context import Context
from mpfoconv.formats.datasheet.notation import Medium
from mpfoconv.formats.datasheet.sheet import build_sheet
from tests.formats.datasheet.browser import assert_sound
from tests.formats.datasheet.typesetting import (
    compiled,
    datasheet,
    document_of,
    page,
    printed,
    rows,
)
from tests.support import FAULTS, GOLDEN, codes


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


def plots(source):
    """The plot or heat map of each section, by its title."""
    document = (
        mpfoconv.load(FAULTS / "datasheet" / source) if ":" not in source else document_of(source)
    )
    sections = build_sheet(document, Context(), Medium(480)).sections
    return {section.title: section.plot or section.heat_map for section in sections}


def table(values, *columns):
    arguments = {name: {"unit": "s", "at": at} for name, at in zip("xy", columns, strict=False)}
    fields = {"table": "U", "unit": "V", "values": values, "arguments": arguments}
    return "values: " + json.dumps({"f": fields})


def test_a_load_dump_is_shown_to_the_end_of_its_decay():
    (path,) = plots("load-dump-plot.yaml")["load_dump"].paths
    assert max(path, key=lambda point: point[1]) == (10, 101)
    assert 800 < path[-1][0] < 1200
    assert path[-1][1] == pytest.approx(14, abs=0.9)


@pytest.mark.parametrize(
    ("body", "least", "most"),
    [
        ("0 if t < 0 else 5 * t / 1e-6 if t < 1e-6 else 5 * 10^(-t / 2)", 4, 6),
        ("0 if t < 0 else exp(-t / 200) * sin(t)", 600, 1300),
        ("exp(-(t / 300)^2)", 640, 900),
        ("1 if t < 0 else exp(-t / 1e6) if t < 1 else 0", 1, 1.2),
        ("0 if t < 0 else t if t < 0.001 else sin(t)", 18, 20),
    ],
)
def test_the_range_covers_the_whole_event_and_no_more(body, least, most):
    assert least <= plots(function(body))["f"].x_range[1] <= most


def test_points_are_marked_and_joined_on_logarithmic_axes_where_they_span_decades():
    spectrum, crank = plots("breakpoint-plots.yaml").values()
    assert spectrum.paths == [[(10, 20), (55, 6.5), (180, 0.25), (300, 0.25), (1000, 0.14)]]
    assert (spectrum.marked, spectrum.filled, spectrum.x_log, spectrum.y_log) == (
        True,
        False,
        True,
        True,
    )
    assert (crank.marked, crank.x_log, crank.y_log) == (True, False, False)
    assert min(y for _, y in crank.paths[0]) == 4.5
    even = plots(table(list(range(1, 151)), list(range(1, 151))))["f"]
    assert (even.x_log, even.y_log) == (False, False)


def test_a_long_trace_is_thinned_but_keeps_its_peaks():
    values = [n % 7 for n in range(5000)]
    values[1234], values[4321] = 99, -50
    (path,) = plots(table(values, list(range(5000))))["f"].paths
    assert len(path) < 900
    assert {(0, 0), (1234, 99), (4321, -50), (4999, 1)} <= set(path)


def test_a_long_trace_has_its_count_minimum_mean_and_maximum():
    document = mpfoconv.load(FAULTS / "datasheet/long-trace.yaml")
    mean = statistics.mean(map(float, document.values["wltp"].values.elements))
    text = " ".join(datasheet(document).split())
    assert (
        f"1,801 values, the minimum is 10.0 km/h, the mean {mean:.6g} km/h and the maximum 110.0"
        in text
    )
    assert len(plots("long-trace.yaml")["wltp"].paths[0]) > 400


def test_a_histogram_has_its_exact_total_and_may_have_an_open_end():
    source = table([0.1, 0.2], ["[0, 10)", "[10, INF)"])
    assert "Total: 0.3\u00a0V." in datasheet(source)
    assert plots(source)["f"].paths[0][4:] == [(10, 0), (10, 0.2), (20, 0.2), (20, 0)]


def test_a_grid_is_printed_as_one_and_drawn_as_a_heat_map(tmp_path):
    source = table([10, 20, 30, 50], [1, 1, 3, 3], ["[0, 5)", "[5, 9]"] * 2)
    assert rows(datasheet(source)) == [
        ["$x$ (s)", "[0, 5)", "[5, 9]"],
        ["1", "10", "20"],
        ["3", "30", "50"],
    ]
    tiles = [(1, 1, 0, "10"), (2, 1, 0.25, "20"), (1, 2, 0.5, "30"), (2, 2, 1, "50")]
    assert plots(source)["f"].tiles == tiles
    assert "10203050" in printed(datasheet(source, "latex"), tmp_path)
    assert {"50", "[5, 9]"} <= set(assert_sound(datasheet(source, "html")).xpath("//svg//text()"))


def test_named_rows_are_bars_and_many_of_them_compile(tmp_path):
    names = ["R&D, 100%", *(f"mode {n}" for n in range(29))]
    source = table(list(range(30)), names).replace('"unit": "s", ', "")
    plot = plots(source)["f"]
    assert (plot.filled, len(plot.x_names), len(plot.paths[0])) == (True, 30, 120)
    assert compiled(datasheet(source, "latex"), tmp_path) <= 10


def test_a_long_vector_is_drawn_over_its_index_and_a_name_is_labelled_as_typed():
    source = (
        f"values: {{load_of_the_whole_plant: {{vector: {[n % 5 for n in range(99)]}, unit: kW}}}}"
    )
    (plot,) = plots(source).values()
    assert plot.paths[0][:3] == [(1, 0), (2, 1), (3, 2)]
    labels = assert_sound(datasheet(source, "html")).xpath("//svg//text/text()")
    assert "load_of_the_whole_plant (kW)" in labels
    assert plots("values: {v: {vector: [1, 2, 3]}}") == {"v": None}


def test_clock_times_are_drawn_from_the_first():
    plot = plots(table([1, 5, 2], [1700000000, 1700000001, 1700000002]))["f"]
    assert (plot.paths, plot.x_label[-1]) == ([[(0, 1), (1, 5), (2, 2)]], ") − 1700000000")


def test_a_pole_does_not_flatten_the_rest_of_the_curve():
    assert 10 < plots(function("tan(t)"))["f"].y_range[1] < 50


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


def test_plots_without_matplotlib_say_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(mpfoconv.ConversionError, match="pip install matplotlib"):
        mpfoconv.convert(GOLDEN / "supply.yaml", tmp_path / "a.md", plots=True)
    assert list(tmp_path.iterdir()) == []
