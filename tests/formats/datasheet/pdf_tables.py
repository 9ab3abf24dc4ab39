"""Reads the tables of a PDF as a person does, from the glyphs and rules on its pages."""

import io
import unicodedata
from typing import NamedTuple

from tests.support import missing

# booktabs draws a heavy rule above and below a table, and a light one below its headings.
HEAVY, LIGHT = 0.797, 0.498
RAISED = str.maketrans("0123456789−-+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
# Distances are in points. Columns are further apart than GUTTER, and lines than LINE.
GUTTER, LINE, SPACE, BODY_SIZE = 9, 7, 1.3, 9.5


class PrintedTable(NamedTuple):
    headings: list[str]
    rows: list[list[str]]

    def records(self):
        return [dict(zip(self.headings, row, strict=True)) for row in self.rows]


class Run:
    """The glyphs of one line of one cell."""

    def __init__(self, glyph):
        self.left, self.right, self.baseline = glyph.x0, glyph.x0, glyph.matrix[5]
        self.glyphs = []

    def takes(self, glyph):
        is_near = glyph.x0 - self.right < GUTTER and glyph.x0 > self.left - 1
        return is_near and abs(glyph.matrix[5] - self.baseline) < LINE

    def add(self, glyph):
        self.glyphs.append((glyph, glyph.x0 - self.right > SPACE))
        self.right = max(self.right, glyph.x1)
        if glyph.size > BODY_SIZE:
            self.baseline = glyph.matrix[5]

    def text(self):
        """The characters, with exponents in superscript digits, or else after a caret."""
        pieces = []
        for glyph, is_spaced in self.glyphs:
            is_raised = glyph.size < BODY_SIZE and glyph.matrix[5] > self.baseline + 2
            if not pieces or pieces[-1][0] != is_raised:
                pieces.append([is_raised, ""])
            pieces[-1][1] += " " * is_spaced + glyph.get_text()
        text = "".join(_exponent(piece) if is_raised else piece for is_raised, piece in pieces)
        return normalised(text.replace("^′", "′").replace("′′", "″"))


def _exponent(text):
    text = text.replace(" ", "")
    if text.lstrip("−-+").isdigit():
        return text.translate(RAISED)
    return (f"^({text})" if "/" in text else f"^{text}").replace("−", "-")


def normalised(text):
    """One spelling for the characters that fonts name in several ways."""
    text = unicodedata.normalize("NFC", text.translate(str.maketrans("μ\u00a0’∗", "µ '*")))
    return " ".join(text.replace("ﬁ", "fi").replace("ﬂ", "fl").split())


def tables_in(pdf):
    """The tables of a PDF's bytes. One that continues on the next page is two."""
    try:
        from pdfminer.converter import PDFPageAggregator
        from pdfminer.layout import LTChar, LTLine
        from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
        from pdfminer.pdfpage import PDFPage
    except ImportError:
        missing("the package pdfminer.six")
    resources = PDFResourceManager()
    # Without layout analysis, glyphs and rules come in the order in which TeX set them.
    device, tables = PDFPageAggregator(resources), []
    for page in PDFPage.get_pages(io.BytesIO(pdf)):
        PDFPageInterpreter(resources, device).process_page(page)
        head = runs = None
        for item in device.get_result():
            width = round(item.linewidth, 3) if isinstance(item, LTLine) else None
            if width == HEAVY and runs is None:
                runs = []
            elif width == LIGHT and runs is not None:
                head, runs = runs, []
            elif width == HEAVY:
                tables.append(_table(head, runs))
                runs = None
            elif isinstance(item, LTChar) and runs is not None:
                if not runs or not runs[-1].takes(item):
                    runs.append(Run(item))
                runs[-1].add(item)
    return tables


def _table(head, body):
    """Put each run below the heading that it is aligned with, on the left or on the right."""
    columns = []
    for run in head:
        if columns and run.left < max(line.right for line in columns[-1]):
            columns[-1].append(run)
        else:
            columns.append([run])

    def misalignment(run, heading):
        return min(abs(run.left - heading.left), abs(run.right - heading.right))

    rows, previous = [], len(columns)
    for run in body:
        index = min(range(len(columns)), key=lambda i: misalignment(run, columns[i][0]))
        if index < previous:
            rows.append([[] for _ in columns])
        # Lines of the first column that stand above this cell were rows with no other cell.
        while index > previous == 0 and rows[-1][0][0].baseline > run.baseline + LINE:
            rows.insert(-1, [[rows[-1][0].pop(0)], *([] for _ in columns[1:])])
        rows[-1][index].append(run)
        previous = index
    if previous == 0:
        rows += [[[line], *([] for _ in columns[1:])] for line in rows.pop()[0]]
    return PrintedTable(list(map(_cell, columns)), [list(map(_cell, row)) for row in rows])


def _cell(lines):
    """Join a cell's lines. A long name or unit breaks after a sign, where there is no space."""
    text = ""
    for line in lines:
        text += ("" if not text or text[-1] in "_/·" else " ") + line.text()
    return text
