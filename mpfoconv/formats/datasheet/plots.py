"""Computes the plot of a function, which each format then draws in its own way.

A formula is a curve. A table's points are marks joined by a guide line, its intervals and named
rows are bars, and a grid is a heat map. A table too long to print is a trace, and is thinned.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from mpfoconv.formats.datasheet.arrays import shown_rows
from mpfoconv.formats.datasheet.axes import Axis, NoPlot, axis_for, origin_for, plottable_float
from mpfoconv.formats.datasheet.columns import elements_of, grid_of, nominal, with_row_names
from mpfoconv.formats.datasheet.curves import Curve
from mpfoconv.formats.datasheet.functions import entry_symbol, heading_with_unit
from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.formats.datasheet.numbers import number_text
from mpfoconv.formats.datasheet.values import inline, with_unit
from mpfoconv.formats.datasheet.view import HeatMap, Phrase, Plot, Point, Tile, phrase, plain_text
from mpfoconv.model import (
    Array,
    Entry,
    Interval,
    Number,
    Quantity,
    Slot,
    Sparse,
    Table,
    Text,
    Value,
)
from mpfoconv.model.unit import UNSTATED
from mpfoconv.system.values import arguments_of_function, symbol_of

_MAX_BARS = 500
_MAX_MARKS = 60
_MAX_TILES = 2500
# A trace keeps the lowest and the highest point in each of this many stretches of its x axis.
_STRETCHES = 400
# This many characters of labels fit side by side along the x axis, and this many rows on the y.
_CHARACTERS_ACROSS, _LINES_DOWN = 72, 16
# An axis of points is logarithmic from two decades on, and that of a bar or a curve from three.
# Beside a logarithmic y axis, as in a spectrum, a narrower range is enough.
_LOG_POINTS, _LOG_HEIGHTS, _LOG_BESIDE_LOG = 100, 1000, 10
_MOST_GROWTH = 1e9
_X_MARGIN, _Y_MARGIN = 0.03, 0.08

_MakePlot = Callable[[list[list[Point]], Axis, Axis], Plot]


def plot_of(entry: Entry, notation: Notation) -> Plot | None:
    """Plot a function of one argument or a long vector, or raise `NoPlot`. Else return None."""
    entry = replace(entry, value=_over_index(entry) or entry.value)
    arguments = arguments_of_function(entry.value)
    if len(arguments) != 1:
        return None

    def maker(x_unit: Value | None, y_unit: Value | None) -> _MakePlot:
        x_label = _label(replace(arguments[0], unit=x_unit), entry, notation)
        y_label = heading_with_unit(entry_symbol(entry, notation), notation.unit(y_unit))
        return lambda paths, x, y: Plot(
            entry.name, x_label, y_label, paths, x.range, y.range, x_log=x.is_log, y_log=y.is_log
        )

    if isinstance(table := entry.value, Table):
        return _table_plot(with_row_names(table), maker(arguments[0].unit, table.unit))
    curve = Curve(entry, notation.scope)
    paths = _without_poles(_without_vanishing_start(curve.paths()))
    xs, ys = zip(*(point for path in paths for point in path), strict=True)
    # On a logarithmic axis, the tail of a pulse would look like its main part.
    grows = all(earlier < later for earlier, later in pairwise(ys))
    y_axis = axis_for(ys, _Y_MARGIN, _LOG_HEIGHTS if grows else math.inf)
    paths = paths if y_axis.is_log else list(map(_without_collinear, paths))
    return maker(curve.input.unit, curve.result.unit)(paths, axis_for(xs, 0), y_axis)


def _over_index(entry: Entry) -> Table | None:
    """A long vector of numbers in one unit, as a trace over its index."""
    value = entry.value
    vector, unit = (value.magnitude, value.unit) if isinstance(value, Quantity) else (value, None)
    if not isinstance(vector, Array) or vector.row_lengths or isinstance(unit, Array | Sparse):
        return None
    count = len(vector.elements)
    if count <= _MAX_MARKS or not all(type(e) is Number and e.is_finite for e in vector.elements):
        return None
    indices = Array(tuple(Number(str(index + 1)) for index in range(count)))
    index = Slot("Index", points=indices)
    return Table(symbol_of(entry), unit or UNSTATED, vector, (index,), meta=value.meta)


def _label(argument: Slot, entry: Entry, notation: Notation) -> Phrase:
    symbol = notation.symbol(argument.symbol, argument.about.tex, argument.line or entry.line)
    return heading_with_unit(symbol, notation.unit(argument.unit))


def _without_vanishing_start(paths: list[list[Point]]) -> list[list[Point]]:
    """Start a curve that grows by very many decades, as Arrhenius's does, where it matters."""
    ys = [y for path in paths for _, y in path]
    least = ys[-1] / _MOST_GROWTH
    is_steep = ys == sorted(ys) and any(0 < y < least / _MOST_GROWTH for y in ys)
    kept = [point for point in paths[-1] if point[1] >= least]
    return [kept] if is_steep and len(kept) > 1 else paths


def _without_poles(paths: list[list[Point]]) -> list[list[Point]]:
    """Break a curve where it runs off to infinity, as tan does, so that the rest can be seen."""
    ys = [y for path in paths for _, y in path]
    sizes = sorted(map(abs, ys))
    usual = sizes[len(sizes) * 95 // 100]
    is_sudden = any(
        abs(y) > _MOST_GROWTH * max(abs(a), abs(b)) > 0
        for a, y, b in zip(ys, ys[1:], ys[2:], strict=False)
    )
    if not is_sudden:
        return paths
    runs = (groupby(path, lambda point: abs(point[1]) <= 2 * usual) for path in paths)
    return [list(run) for each in runs for is_kept, run in each if is_kept]


def _without_collinear(points: list[Point]) -> list[Point]:
    """Drop the points that lie on the line between their neighbours."""
    if len(points) < 3:
        return points
    kept = points[:1]
    for (x, y), (next_x, next_y) in pairwise(points[1:]):
        last_x, last_y = kept[-1]
        if not math.isclose((y - last_y) * (next_x - x), (next_y - y) * (x - last_x), rel_tol=1e-6):
            kept.append((x, y))
    return [*kept, points[-1]]


def _coordinate(value: Value) -> float:
    """A table cell's number without its unit. Raise `NoPlot` if it cannot be drawn."""
    number = nominal(value)
    result = None if number is None else plottable_float(float(number))
    if result is None:
        raise NoPlot("it holds something other than finite real numbers")
    return result


def _table_plot(table: Table, make: _MakePlot) -> Plot:
    points, values = elements_of(table.arguments[0].points), elements_of(table.values)
    if points is None or values is None:
        raise NoPlot("a column is missing, or is sparse and vast")
    if len(points) != len(values) or not values:
        raise NoPlot("its columns differ in length" if values else "it has no rows")
    heights = list(map(_coordinate, values))
    if not any(isinstance(point, Interval | Text) for point in points):
        return _line_plot(list(zip(map(_coordinate, points), heights, strict=True)), make)
    if len(points) > _MAX_BARS:
        raise NoPlot(f"it has more than {_MAX_BARS} bars")
    if names := [point.text for point in points if isinstance(point, Text)]:
        if len(names) < len(points):
            raise NoPlot("only some of its rows have names")
        spans = [(place - 0.35, place + 0.35) for place in range(1, len(names) + 1)]
        return replace(_bar_plot(spans, heights, make), x_names=_shortened(names))
    spans, is_cut = _bar_spans(points)
    caption = "An interval without end is drawn only in part." if is_cut else ""
    return replace(_bar_plot(spans, heights, make), caption=caption)


def _line_plot(points: list[Point], make: _MakePlot) -> Plot:
    """Join a table's points from left to right. Two at the same x keep their order, as a step."""
    x_origin, y_origin = (origin_for(values) for values in zip(*points, strict=True))
    points = sorted(((x - x_origin, y - y_origin) for x, y in points), key=lambda point: point[0])
    xs, ys = zip(*points, strict=True)
    y_axis = axis_for(ys, _Y_MARGIN, _LOG_POINTS)
    x_axis = axis_for(xs, _X_MARGIN, _LOG_BESIDE_LOG if y_axis.is_log else _LOG_POINTS)
    drawn = _thinned(points, x_axis) if shown_rows(len(points)) < len(points) else points
    caption = "The line only guides the eye between the table's points."
    if len(drawn) < len(points):
        caption = f"The plot has {len(drawn):,} of the {len(points):,} points, with every peak."
    plot = make([drawn], x_axis, y_axis)
    plot.x_label, plot.y_label = _less(plot.x_label, x_origin), _less(plot.y_label, y_origin)
    return replace(plot, marked=len(points) <= _MAX_MARKS, caption=caption)


def _less(label: Phrase, origin: float) -> Phrase:
    """The label of an axis from whose values `origin` has been taken."""
    amount = number_text(Number(repr(abs(origin)).removesuffix(".0")))
    return phrase(label, " − " if origin > 0 else " + ", amount) if origin else label


def _thinned(points: list[Point], axis: Axis) -> list[Point]:
    """Keep the ends of a trace, and the lowest and highest point of each stretch of the axis."""
    position: Callable[[float], float] = math.log if axis.is_log else float
    start, end = map(position, axis.range)
    stretches: dict[int, list[int]] = {}
    for index, (x, _) in enumerate(points):
        stretch = int((position(x) - start) / (end - start) * _STRETCHES)
        stretches.setdefault(stretch, []).append(index)
    kept = {0, len(points) - 1}
    for indices in stretches.values():
        kept.update(pick(indices, key=lambda index: points[index][1]) for pick in (min, max))
    return [points[index] for index in sorted(kept)]


def _bar_spans(points: Sequence[Value]) -> tuple[list[Point], bool]:
    """Return where each bar starts and ends, and whether an infinite interval had to be cut.

    A single point among intervals gets a narrow bar, and an infinite interval one of mean width.
    """

    def end(value: Value) -> float:
        is_infinite = isinstance(value, Number) and "INF" in value.text
        return float(str(value)) if is_infinite else _coordinate(value)

    ends = [(p.lower, p.upper) if isinstance(p, Interval) else (p, p) for p in points]
    spans = [(end(lower), end(upper)) for lower, upper in ends]
    edges = sorted({edge for span in spans for edge in span if math.isfinite(edge)}) or [0.0]
    gaps = [right - left for left, right in pairwise(edges)] or [1.0]
    least, most = edges[0] - sum(gaps) / len(gaps), edges[-1] + sum(gaps) / len(gaps)
    narrow = min(gaps) / 6
    drawn = [
        (left - narrow, right + narrow) if left == right else (max(left, least), min(right, most))
        for left, right in spans
    ]
    if not all(math.isfinite(edge) for span in drawn for edge in span):
        raise NoPlot("it holds something other than finite real numbers")
    return drawn, any(math.isinf(edge) for span in spans for edge in span)


def _bar_plot(spans: Sequence[Point], heights: Sequence[float], make: _MakePlot) -> Plot:
    """Outline the bars as one path. They stand on the x axis, unless one is negative."""
    y_axis, base = axis_for(heights, _Y_MARGIN, _LOG_HEIGHTS), 0.0
    if y_axis.is_log:
        base = 10.0 ** math.ceil(math.log10(min(heights)) - 1.3)
    else:
        y_axis = axis_for([0, *heights], _Y_MARGIN)
    if min(heights) >= 0:
        y_axis = y_axis._replace(range=(base, y_axis.range[1]))
    outline: list[Point] = []
    for (left, right), top in sorted(zip(spans, heights, strict=True)):
        outline += [(left, base), (left, top), (right, top), (right, base)]
    x_axis = axis_for([edge for span in spans for edge in span], _X_MARGIN, _LOG_POINTS)
    return replace(make([outline], x_axis, y_axis), filled=True)


def _shortened(names: Sequence[str]) -> list[str]:
    """Cut the names of bars to what fits below them. Of very many, only every few is kept."""
    room = max(_CHARACTERS_ACROSS // len(names), 8)
    cut = [name if len(name) <= room else name[: room - 1] + "…" for name in names]
    return _every_few(cut, _CHARACTERS_ACROSS // max(1, *map(len, cut)))


def _every_few(names: Sequence[str], most: int) -> list[str]:
    """Blank out names at even steps, so that at most `most` are left."""
    step = math.ceil(len(names) / max(most, 1))
    return ["" if index % step else name for index, name in enumerate(names)]


def heat_map_of(entry: Entry, notation: Notation) -> HeatMap | None:
    """Draw a table that is a grid, with its first argument upwards. Any other entry gives None."""
    table = entry.value
    if not isinstance(table, Table) or (grid := grid_of(with_row_names(table), notation)) is None:
        return None
    if len(grid.values) > _MAX_TILES:
        raise NoPlot(f"it has more than {_MAX_TILES:,} cells")
    heights = {pair: _coordinate(value) for pair, value in grid.values.items()}
    texts = {pair: plain_text(inline(nominal(v) or v, notation)) for pair, v in grid.values.items()}
    lowest, highest = (pick(heights, key=heights.__getitem__) for pick in (min, max))
    spread = heights[highest] - heights[lowest] or 1
    widest = max(map(len, texts.values())) + 1
    has_room = widest * len(grid.columns) <= _CHARACTERS_ACROSS and len(grid.rows) <= _LINES_DOWN
    tiles = [
        Tile(x, y, (heights[row, column] - heights[lowest]) / spread, texts[row, column] * has_room)
        for y, row in enumerate(grid.rows, 1)
        for x, column in enumerate(grid.columns, 1)
        if (row, column) in heights
    ]
    y_label, x_label = (_label(argument, entry, notation) for argument in table.arguments)
    y_names, x_names = ([plain_text(name) for name in names] for names in (grid.rows, grid.columns))
    unit = notation.unit_after_number(table.unit)
    least, most = (with_unit(texts[pair], unit) for pair in (lowest, highest))
    return HeatMap(
        entry.name,
        x_label,
        y_label,
        _every_few(x_names, _CHARACTERS_ACROSS // (max(map(len, x_names)) + 1)),
        _every_few(y_names, _LINES_DOWN),
        tiles,
        phrase("The shade grows from ", least, ", the lightest, to ", most, "."),
    )
