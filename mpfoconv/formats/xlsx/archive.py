"""Unpacks a workbook's zip archive within limits, and finds what openpyxl does not tell."""

import io
import re
from functools import partial
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from lxml import etree
from openpyxl.utils.cell import range_boundaries

from mpfoconv import limits

# XML of real cells shrinks to about a tenth. Less than this share of it is made to waste memory.
_MOST_COMPRESSION = 200
_ALWAYS_ALLOWED_BYTES = 2**22
_PIECE_BYTES = 2**20
_WITHOUT_CELLS = ("xl/media/", "xl/embeddings/", "xl/pivotCache/pivotCacheRecords", "xl/model/")
# This matches the rest of a run's properties, up to its text, and then that text.
_RAISED_RUN = re.compile(
    rb'(vertAlign val="superscript"\s*/>(?:\s*<[^<>]{1,200}/>){0,20}'
    rb"\s*</(?:\w+:)?rPr>\s*<(?:\w+:)?t\b[^<>]{0,50}>)([^<]{1,40})"
)
_SUPERSCRIPTS = str.maketrans("0123456789-\u2212\u2013+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺⁽⁾")


class Area(NamedTuple):
    """A rectangle of cells. Rows count from 1 and columns from 0, and both ends are inside it."""

    top: int
    bottom: int
    left: int
    right: int


class Markup(NamedTuple):
    """A sheet's merged cells, and each formula that has no stored value, by its cell."""

    merged: list[Area]
    uncomputed: dict[tuple[int, int], str]


def unpacked(data: bytes) -> io.BytesIO:
    """Return a workbook as an archive without compression, unless it would grow too much."""
    archive, result = ZipFile(io.BytesIO(data)), io.BytesIO()
    members = [m for m in archive.infolist() if not m.filename.startswith(_WITHOUT_CELLS)]
    size = sum(member.file_size for member in members)
    if size > limits.WORKBOOK_BYTES:
        raise limits.exceeded("the unpacked size of a workbook in bytes", limits.WORKBOOK_BYTES)
    if size > _ALWAYS_ALLOWED_BYTES + _MOST_COMPRESSION * len(data):
        raise limits.exceeded("how many times a workbook grows when unpacked", _MOST_COMPRESSION)
    with ZipFile(result, "w") as copy:
        for member in members:
            if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise ValueError(f"'{member.filename}' is not compressed as a workbook's parts are")
            with archive.open(member) as source:
                # Read in pieces, a member stops at its stated size, even if that is a lie.
                content = b"".join(iter(partial(source.read, _PIECE_BYTES), b""))
            # Entities are the other way in which a small file can grow without bound.
            if b"<!ENTITY" in content and member.filename.endswith((".xml", ".rels")):
                raise ValueError(f"'{member.filename}' declares an entity")
            copy.writestr(member.filename, _RAISED_RUN.sub(_raised, content))
    return result


def _raised(run: re.Match[bytes]) -> bytes:
    """Spell raised digits as such. openpyxl drops the style, which would turn 10⁶ into 106."""
    text = run[2].decode(errors="replace")
    is_number = re.fullmatch(r"[-+\u2212\u2013\d(),* ]+", text)
    return run[1] + text.translate(_SUPERSCRIPTS).encode() if is_number else run[0]


def markup_of(data: bytes) -> Markup:
    """Scan the XML of one sheet. Most have no formula and no merged cell, and need no parsing."""
    markup = Markup([], {})
    if not re.search(rb"[<:](?:f[ >/]|mergeCell )", data):
        return markup
    wanted = ("{*}row", "{*}mergeCell")
    for _, element in etree.iterparse(io.BytesIO(data), tag=wanted, resolve_entities=False):
        if reference := element.get("ref"):
            markup.merged.append(_area(reference))
        for formula in element.iterfind("{*}c/{*}f"):
            cell = next(formula.iterancestors())
            # A formula whose result is a text may well give the empty one.
            has_value = cell.findtext("{*}v") or (
                cell.get("t") == "str" and cell.find("{*}v") is not None
            )
            if not has_value and (name := cell.get("r")):
                area = _area(name)
                markup.uncomputed[area.top, area.left] = f"={formula.text or '...'}"
        element.clear()
    return markup


def _area(reference: str) -> Area:
    left, top, right, bottom = (each or 1 for each in range_boundaries(reference))
    return Area(top, bottom, left - 1, right - 1)
