"""Recognises an input's format from its content, using the table of formats."""

import re
from pathlib import Path
from typing import NamedTuple

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats import FORMATS
from mpfoconv.source import Source, from_path
from mpfoconv.syntax import xml

_HTML_ROOTS = ("html", "head", "body")
_UNRECOGNISED = "neither XML nor mpfoconv's YAML nor a table"
# Such files have commas and numbers too, but are no tables.
_CODE_SUFFIXES = (".json", ".toml", ".ini", ".py", ".js", ".c", ".h", ".m")
# A text shows its format long before this, and a huge one must be refused quickly.
_SEARCHED_BYTES = 2**22
_ZIP_SIGNATURE = b"PK\x03\x04"


class Skip(NamedTuple):
    """Why a file is no input. `format_on_request` is its format, if -f would have it read."""

    reason: str
    format_on_request: str = ""


def by_content(source: Source) -> str:
    """Return the name of an input's format, or raise an error that says what the input is.

    XML is recognised by its root's name, or else by its namespace, and any other file by a pattern.
    The file's suffix counts only for a format that is `known_by_suffix`.
    """
    try:
        return _xml_format(source) if source.is_xml else _other_format(source)
    except ConversionError:
        # A table may begin like XML, as it does with the header "<t>,<v>".
        if source.is_xml and not _is_html(source) and (name := _format_by_suffix(source)):
            return name
        raise


def _format_by_suffix(source: Source) -> str:
    """The format that is known by the suffix of this file, or "" if there is none."""
    name = source.path.name.lower() if source.path else ""
    known = (key for key, row in FORMATS.items() if row.known_by_suffix)
    return next((key for key in known if name.endswith(FORMATS[key].suffixes)), "")


def _is_html(source: Source) -> bool:
    return xml.root_name(source.data).lower() in _HTML_ROOTS


def _other_format(source: Source) -> str:
    """Recognise a file that is not XML."""
    if not source.data or source.data.isspace():
        raise ConversionError("unknown-format", "the file is empty", 1)
    is_binary = source.data.startswith(_ZIP_SIGNATURE)
    if not is_binary and (name := _format_by_suffix(source)):
        return name
    start = source.data[:_SEARCHED_BYTES]
    suffixes = (*_CODE_SUFFIXES, *(s for row in FORMATS.values() for s in row.suffixes))
    is_named_otherwise = source.path is not None and source.path.name.lower().endswith(suffixes)
    for name, row in FORMATS.items():
        if row.binary != is_binary or (row.known_by_suffix and is_named_otherwise):
            continue
        if row.pattern and re.search(row.pattern, source.data if is_binary else start):
            return name
    if is_binary:
        message = "this is an office document, but not an Excel workbook"
        raise ConversionError("unknown-format", message, remedy="save its tables as .xlsx or .csv")
    raise ConversionError("unknown-format", f"the file is {_UNRECOGNISED}", 1)


def _xml_format(source: Source) -> str:
    if _is_html(source):
        remedy = "it may be an error page saved in place of the model: download the file again"
        raise ConversionError("unknown-format", "this is an HTML page", 1, remedy)
    root = xml.root_name(source.data)
    for name, row in FORMATS.items():
        if root in row.roots:
            return name
    element = xml.parse(source.data)
    for name, row in FORMATS.items():
        if row.namespace and row.namespace in xml.split(element.tag)[0]:
            return name
    message = f"the root element <{root}> belongs to no format that mpfoconv reads"
    raise ConversionError("unknown-format", message, xml.line_of(element))


def reason_to_skip(path: Path, wanted: str | None) -> Skip | None:
    """Why a file that was found in a folder is no input, or None if it may be one.

    `wanted` is the format that the user asked for, if any. Readers are compared, not names, since
    cellml and cellml2 share one.
    """
    name = path.name.lower()
    by_suffix = [key for key, row in FORMATS.items() if name.endswith(row.unambiguous_suffixes)]
    has_input_suffix = any(key == wanted or not FORMATS[key].on_request for key in by_suffix)
    if has_input_suffix and wanted is None:
        return None
    try:
        found, reason = _confirmed_format(_in_any_encoding(path), name)
    except ConversionError as error:
        # Broken XML may be a damaged input, so it must fail and not be skipped.
        if has_input_suffix or name.endswith(".xml"):
            return None
        return Skip(error.diagnostic.message)
    if found and wanted and FORMATS[found].reader != FORMATS[wanted].reader:
        return Skip(f"this is {found}, not {wanted}")
    if found and FORMATS[found].on_request and found != wanted:
        return Skip(f"this is {found}, which only -f {found} takes from a folder or pattern", found)
    return None if found or has_input_suffix else Skip(reason)


def _in_any_encoding(path: Path) -> Source:
    """Read a file only to recognise it. Its encoding is no reason to skip an input."""
    try:
        return from_path(path, Log())
    except ConversionError as error:
        if error.diagnostic.code != "encoding":
            raise
        return from_path(path, Log(), "latin-1")


def _confirmed_format(source: Source, name: str) -> tuple[str, str]:
    """Return (format, "") for an input, and ("", reason) for another file. Raise if broken.

    XML with an unknown root is another file, as is one that fails its format's `confirm` test. An
    HTML page counts as broken, since it may be a failed download. Unrecognised text raises too.
    """
    root = xml.root_name(source.data) if source.is_xml else ""
    try:
        found = by_content(source)
    except ConversionError as error:
        is_other_xml = source.is_xml and error.diagnostic.code == "unknown-format"
        if is_other_xml and not _is_html(source):
            return "", error.diagnostic.message
        raise
    confirm = FORMATS[found].confirm
    if confirm is None or confirm(source.data, name):
        return found, ""
    if not source.is_xml:
        return "", f"the file is {_UNRECOGNISED}"
    xml.parse(source.data)  # This raises if the XML is broken.
    return "", f"this <{root}> is not {FORMATS[found].title}"
