"""Writes a datasheet as one HTML file, which needs no script and no network."""

from collections.abc import Callable
from html import escape
from itertools import count

from mpfoconv.context import Context
from mpfoconv.formats.datasheet.mathml import to_mathml
from mpfoconv.formats.datasheet.notation import Medium
from mpfoconv.formats.datasheet.sheet import build_sheet
from mpfoconv.formats.datasheet.templates import render
from mpfoconv.formats.datasheet.view import Emphasis, HeatMap, Link, Math, Plot, Span, UnitText
from mpfoconv.model import Document

# On a desktop screen, the column of text is about this many points wide in a 10 pt font.
_MEDIUM = Medium(width=490, has_links=True)


def write(document: Document, context: Context) -> str:
    """Return the datasheet as a page, or as a fragment to include in one."""
    numbers = count(1)

    def svg(plot: Plot | HeatMap) -> str:
        from mpfoconv.formats.datasheet.svg import inline_svg

        return inline_svg(plot, f"plot-{next(numbers)}")

    filters: dict[str, Callable[..., str]] = {"math": _math, "svg": svg}
    return render(build_sheet(document, context, _MEDIUM), "html", context, _escape, filters)


def _math(formula: Math) -> str:
    return to_mathml(formula.tex)


def _escape(span: Span) -> str:
    """Write one span as HTML, with nothing in its text read as markup."""
    match span:
        case Math():
            return f"<math>{_math(span)}</math>"
        case UnitText(text):
            return f'<span class="unit">{escape(text)}</span>'
        case Emphasis(text):
            return f"<em>{escape(text)}</em>"
        case Link(content, target):
            return f'<a href="#{escape(target)}">{_escape(content)}</a>'
    return escape(span)
