"""Draws plots as SVG files with matplotlib, giving the same bytes on every run."""

import io
import re
import warnings

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.datasheet.view import Math, Phrase, Plot, UnitText, phrase
from mpfoconv.model.names import Names, identifier

_INK, _FILL = "#1f4e79", "#c6d6e6"


def attach(plots: list[Plot], context: Context) -> None:
    """Name each plot's file after the output, and add it to the files to write."""
    if context.output is None:
        message = "--plots writes files beside the output, and there is no output file"
        raise ConversionError("usage", message, remedy="name one with -o")
    # The names are in lower case, because some file systems ignore case.
    names = Names()
    for plot in plots:
        plot.file = f"{context.output.stem}-{names.claim(identifier(plot.name).lower())}.svg"
        context.attachments[plot.file] = _draw(plot)


def _draw(plot: Plot) -> str:
    """Return the text of a plot's SVG file."""
    try:
        from matplotlib import style
        from matplotlib.figure import Figure
    except ImportError:
        remedy = "install mpfoconv with its extra 'plot', or leave the option out"
        raise ConversionError("usage", "--plots needs matplotlib", remedy=remedy) from None

    # The salt fixes the ids, and the default style shuts out the user's own settings.
    with style.context(["default", {"svg.hashsalt": "mpfoconv"}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure(figsize=(6, 2.8))
        axes = figure.subplots()
        for path in plot.paths:
            xs, ys = zip(*path, strict=True)
            if plot.filled:
                axes.fill(xs, ys, facecolor=_FILL, edgecolor=_INK)
            else:
                axes.plot(xs, ys, color=_INK)
        axes.set(xlabel=_label(plot.x_label), ylabel=_label(plot.y_label), axisbelow=True)
        axes.set(xlim=plot.x_range, ylim=plot.y_range)
        axes.grid(color="0.9")
        stream = io.StringIO()
        metadata = {"Date": None, "Creator": None}
        figure.savefig(stream, format="svg", bbox_inches="tight", metadata=metadata)
    return stream.getvalue()


def _label(label: Phrase) -> str:
    """Write a phrase as a matplotlib label, in which dollar signs enclose mathematics."""
    return "".join(
        _symbol(span)
        if isinstance(span, Math)
        else (span.text if isinstance(span, UnitText) else span).replace("$", r"\$")
        for span in phrase(label)
    )


def _symbol(symbol: Math) -> str:
    """A symbol as matplotlib mathematics, or its bare letters if matplotlib cannot parse it."""
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(f"${symbol.tex}$")
    except ValueError:
        return re.sub(r"\\(text[a-z]*|math[a-z]+|char\d+)|[\\{}]", "", symbol.tex)
    return f"${symbol.tex}$"
