"""Draws plots as SVG with matplotlib, for Markdown and HTML, giving the same bytes on every run."""

import io
import re
import warnings
from typing import TYPE_CHECKING

from lxml import etree

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet.view import HeatMap, Math, Phrase, Plot, phrase, plain_text
from mpfoconv.model.names import Names, identifier
from mpfoconv.syntax import xml
from mpfoconv.syntax.tex_symbols import TEXT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INK, _FILL, _GRID, _FRAME = "#1f4e79", "#c6d6e6", "#e4e4e4", "#333333"
_ON_LIGHT, _ON_DARK = "#111111", "#ffffff"
# Inside a page, these colours give way to the page's own, which follow dark mode.
_PAGE_COLOURS = {
    _INK: "var(--accent)",
    _FILL: "var(--tint)",
    _GRID: "var(--faint)",
    _FRAME: "currentColor",
}
_SETTINGS = {
    # The salt fixes the ids.
    "svg.hashsalt": "mpfoconv",
    "svg.fonttype": "none",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 9,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "path.simplify": False,
    "grid.color": _GRID,
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor"), _FRAME),
    **dict.fromkeys(("xtick.color", "ytick.color"), _FRAME),
}


def attach(plots: list[Plot | HeatMap], context: Context) -> None:
    """Name each plot's file after the output, and add it to the files to write."""
    if context.output is None:
        message = "--plots writes files beside the output, and there is no output file"
        raise ConversionError("usage", message, remedy="name one with -o")
    # The names are in lower case, because some file systems ignore case.
    names = Names()
    for plot in plots:
        plot.file = f"{context.output.stem}-{names.claim(identifier(plot.name).lower())}.svg"
        context.attachments[plot.file] = _draw(plot, is_transparent=False)


def inline_svg(plot: Plot | HeatMap, prefix: str) -> str:
    """Return a plot as an element of an HTML page. `prefix` keeps its ids apart from the rest."""
    drawn = _draw(plot, is_transparent=True)
    root = xml.parse(drawn[drawn.index("<svg") :].encode())
    # A style sheet inside an SVG would apply to the whole page.
    etree.strip_elements(root, "{*}metadata", "{*}style", etree.Comment, with_tail=False)
    for element in root.iter("*"):
        element.tag = xml.split(element.tag)[1]
        attributes = {xml.split(name)[1]: value for name, value in element.items()}
        element.attrib.clear()
        for name, value in attributes.items():
            value = re.sub(r"#[0-9a-f]{6}\b", lambda m: _PAGE_COLOURS.get(m[0], m[0]), value)
            if name in ("href", "clip-path"):
                element.set(name, value.replace("#", f"#{prefix}-"))
            elif name != "id":
                element.set(name, value)
            elif element.tag != "g":
                element.set(name, f"{prefix}-{value}")
    root.set("role", "img")
    root.set("aria-label", f"Plot of {_printable(plot.name)}")
    etree.cleanup_namespaces(root)
    return re.sub(r">\s*\n\s*<", "><", etree.tostring(root, encoding="unicode"))


def _draw(plot: Plot | HeatMap, *, is_transparent: bool) -> str:
    """Return the text of a plot's SVG file."""
    try:
        from matplotlib import style
        from matplotlib.figure import Figure
    except ImportError:
        remedy = "install it with 'pip install matplotlib'"
        raise ConversionError("usage", "a plot needs matplotlib", remedy=remedy) from None

    # The default style shuts out the user's own settings.
    with style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure(figsize=(5.8, 2.7))
        axes = figure.subplots()
        if isinstance(plot, HeatMap):
            _draw_tiles(axes, plot)
        else:
            _draw_paths(axes, plot)
        if plot.x_names:
            axes.set_xticks(range(1, len(plot.x_names) + 1), map(_label, plot.x_names))
        axes.set(xlabel=_label(plot.x_label), ylabel=_label(plot.y_label))
        stream = io.StringIO()
        figure.savefig(
            stream,
            format="svg",
            bbox_inches="tight",
            transparent=is_transparent,
            metadata={"Date": None, "Creator": None},
        )
    return stream.getvalue()


def _draw_paths(axes: "Axes", plot: Plot) -> None:
    axes.set(xscale="log" if plot.x_log else "linear", yscale="log" if plot.y_log else "linear")
    for path in plot.paths:
        xs, ys = zip(*path, strict=True)
        if plot.filled:
            axes.fill(xs, ys, facecolor=_FILL, edgecolor=_INK)
        elif plot.marked:
            axes.plot(xs, ys, "o--", color=_INK, linewidth=0.8, markersize=4)
        else:
            axes.plot(xs, ys, color=_INK, linewidth=1.2)
    axes.set(xlim=plot.x_range, ylim=plot.y_range)
    axes.grid()


def _draw_tiles(axes: "Axes", plot: HeatMap) -> None:
    from matplotlib import colormaps
    from matplotlib.patches import Rectangle

    for column, row, shade, text in plot.tiles:
        colour = colormaps["Blues"](0.08 + 0.85 * shade)
        axes.add_artist(Rectangle((column - 0.5, row - 0.5), 1, 1, color=colour, linewidth=0))
        if text:
            ink = _ON_DARK if shade > 0.55 else _ON_LIGHT
            axes.text(column, row, text, color=ink, ha="center", va="center", size=8)
    axes.set_yticks(range(1, len(plot.y_names) + 1), map(_label, plot.y_names))
    axes.set(xlim=(0.5, len(plot.x_names) + 0.5), ylim=(0.5, len(plot.y_names) + 0.5))


def _printable(text: str) -> str:
    """Replace the characters that XML cannot hold."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _label(label: Phrase) -> str:
    """Write a phrase as a matplotlib label, in which dollar signs enclose mathematics."""
    if re.search("[^\x00-\u04ff\u2000-\u22ff]", plain_text(label)):
        # Only in a label without mathematics can the viewer's fonts supply these characters.
        label = plain_text(label)
    return "".join(
        _symbol(span)
        if isinstance(span, Math)
        else _printable(plain_text(span)).replace("$", r"\$")
        for span in phrase(label)
    )


def _symbol(symbol: Math) -> str:
    """A symbol as matplotlib mathematics, or its bare letters if matplotlib cannot parse it."""
    from matplotlib.mathtext import MathTextParser

    if TEXT.search(symbol.tex):
        # matplotlib would print the escapes inside a text as they stand.
        return _label(plain_text(symbol))
    try:
        MathTextParser("path").parse(f"${symbol.tex}$")
    except ValueError:
        return _label(plain_text(symbol))
    return f"${symbol.tex}$"
