"""A datasheet in LaTeX, for pdflatex."""

import re
from collections.abc import Callable
from functools import partial

from mpfoconv.context import Context
from mpfoconv.formats.datasheet.sheet import sheet_of
from mpfoconv.formats.datasheet.siunitx import unit_macro
from mpfoconv.formats.datasheet.templates import render
from mpfoconv.formats.datasheet.view import (
    Math,
    Phrase,
    Point,
    Span,
    Table,
    UnitText,
    phrase,
    phrase_width,
)
from mpfoconv.model import Document
from mpfoconv.syntax import tex_text

# In points: the template's line, and for a fragment that of LaTeX's standard article.
_PAGE, _ARTICLE = 480, 345
_GUTTER = 12
_LONGEST_UNIT = 20
_BOLD = 1.12
# Columns of text and of numbers that need less get this much, so that tables line up.
_USUAL = (75, 65)


def write(document: Document, context: Context) -> str:
    def unprintable(character: str) -> None:
        message = f"pdflatex has no glyph for U+{ord(character):04X}, so its code is printed"
        context.log.add("unprintable-text", message)

    text = partial(tex_text.escape, unprintable=unprintable)

    def math(formula: Math) -> str:
        # Other characters than ASCII stand only inside \text.
        return re.sub(r"[^\x00-\x7f]+", lambda match: text(match[0]), formula.tex)

    def escape(span: Span) -> str:
        span = _breakable(span)
        if isinstance(span, UnitText):
            return unit_macro(span, text)
        return f"${math(span)}$" if isinstance(span, Math) else text(span)

    width = _ARTICLE if context.options.fragment else _PAGE
    sheet = sheet_of(document, context, width, partial(unit_macro, escape=text), plots=True)
    filters: dict[str, Callable[..., str]] = {
        "math": math,
        "columns": partial(_columns, line=width),
        "coordinates": _coordinates,
    }
    return render(sheet, "latex", context, escape, filters)


def _coordinates(path: list[Point]) -> str:
    points = [f"({x:.8g},{y:.6g})" for x, y in path]
    return "\n".join(" ".join(points[start : start + 4]) for start in range(0, len(points), 4))


def _breakable(span: Span) -> Span:
    """siunitx keeps a unit on one line, so a long one is set as text."""
    return span.text if isinstance(span, UnitText) and len(span.text) > _LONGEST_UNIT else span


def _unbreakable(cell: Phrase) -> float:
    """The width of the widest piece that stays on one line."""
    widest = run = 0.0
    for span in map(_breakable, phrase(cell)):
        for index, word in enumerate(tex_text.words(span) if isinstance(span, str) else [span]):
            run = phrase_width(word) + (0 if index else run)
            widest = max(widest, run)
    return widest


def _columns(table: Table, line: float) -> str:
    """The preamble of a table. Columns have fixed widths, so that one run of LaTeX aligns them."""
    least, most = [], []
    for column, *cells in zip(table.columns, *table.rows, strict=True):
        heading = phrase_width(column.heading) * _BOLD
        least.append(max(_unbreakable(column.heading) * _BOLD, *map(_unbreakable, cells)) + 2)
        most.append(max(heading, *map(phrase_width, cells)) + 3)
    room = line - _GUTTER * len(least)
    usual = [max(want, _USUAL[c.numeric]) for want, c in zip(most, table.columns, strict=True)]
    widths = _shared(_shared(least, most, room), usual, room)
    headings = [column.heading for column in table.columns]
    if "Description" in headings:
        widths[headings.index("Description")] += room - sum(widths)
    return "".join(
        f"\n  >{{\\ragged{'left' if column.numeric else 'right'}\\arraybackslash}}"
        f"p{{\\dimexpr {int((width + _GUTTER) / line * 1000) / 1000}\\linewidth-2\\tabcolsep}}"
        for column, width in zip(table.columns, widths, strict=True)
    )


def _shared(least: list[float], most: list[float], room: float) -> list[float]:
    """Each column gets what it must have, and then the modest ones all that they want."""
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    widths, spare = list(least), room - sum(least)
    order = sorted(range(len(least)), key=lambda index: most[index] - least[index])
    for served, index in enumerate(order):
        extra = min(max(most[index] - least[index], 0), spare / (len(order) - served))
        widths[index] += extra
        spare -= extra
    return widths
