"""Writes the page that lists the HTML datasheets of a batch, with their titles and losses."""

import re
from html import escape, unescape
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from urllib.parse import quote

from mpfoconv import files
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Diagnostic
from mpfoconv.formats.datasheet.templates import environment_for

# The template has this line, by which a later run knows that it may replace the page.
_SIGNATURE = b'<meta name="generator" content="mpfoconv index">'


class _Listed(NamedTuple):
    """One input. `url` is "" if it failed, and `messages` then hold its errors too."""

    file: str
    url: str
    title: str
    messages: list[str]


class SheetIndex:
    """Collects the sheets as they are converted, keeping only what the page shows of each."""

    def __init__(self, out_dir: Path) -> None:
        self.path = out_dir / "index.html"
        self._sheets: list[_Listed] = []

    def add(self, output: Path, content: str | bytes, diagnostics: list[Diagnostic]) -> None:
        """List one output. Its `content` is empty if the conversion failed."""
        file = str(PurePosixPath(output.relative_to(self.path.parent)))
        heading = re.search(r"(?s)<(title|h1|h2)\b[^>]*>(.*?)</\1>", str(content))
        title = unescape(re.sub(r"<[^>]*>", "", heading[2])).strip() if heading else ""
        messages = dict.fromkeys(d.message for d in diagnostics if d.severity != "warning")
        url = quote(file, errors="surrogateescape") if content else ""
        self._sheets.append(_Listed(file, url, title or output.stem, list(messages)))

    def text(self) -> str:
        """Return the page, or raise if it would replace one that is not such an index."""
        if files.is_file(self.path) and not _is_replaceable(self.path):
            message = "this page is not mpfoconv's, so the list of sheets does not replace it"
            remedy = "move it, or choose another folder with -d"
            raise ConversionError("output-clash", message, remedy=remedy, file=str(self.path))
        environment = environment_for(Context(), lambda span: escape(str(span)), {})
        return environment.get_template("index.html.j2").render(sheets=sorted(self._sheets))


def _is_replaceable(path: Path) -> bool:
    try:
        return _SIGNATURE in path.read_bytes()
    except OSError:
        return False
