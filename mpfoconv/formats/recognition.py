"""Recognises an input's format from its content, using the table of formats."""

import re
from pathlib import Path

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats import FORMATS
from mpfoconv.source import Source, from_path
from mpfoconv.syntax import xml

_HTML_ROOTS = ("html", "head", "body")
_UNRECOGNISED = "neither XML nor mpfoconv's YAML"


def by_content(source: Source) -> str:
    """Return the name of an input's format, or raise an error that says what the input is.

    XML is recognised by its root's name, or else by its namespace, and other text by a pattern.
    """
    if not source.is_xml:
        for name, row in FORMATS.items():
            if row.pattern and re.search(row.pattern, source.data):
                return name
        what = _UNRECOGNISED if source.data.strip() else "empty"
        raise ConversionError("unknown-format", f"the file is {what}", 1)
    root = xml.root_name(source.data)
    if root.lower() in _HTML_ROOTS:
        remedy = "it may be an error page saved in place of the model: download the file again"
        raise ConversionError("unknown-format", "this is an HTML page", 1, remedy)
    for name, row in FORMATS.items():
        if root in row.roots:
            return name
    element = xml.parse(source.data)
    for name, row in FORMATS.items():
        if row.namespace and row.namespace in xml.split(element.tag)[0]:
            return name
    message = f"the root element <{root}> belongs to no format that mpfoconv reads"
    raise ConversionError("unknown-format", message, xml.line_of(element))


def reason_to_skip(path: Path, wanted: str | None) -> str:
    """Why a file that was found in a folder is no input, or "" if it may be one.

    `wanted` is the format that the user asked for, if any. Readers are compared, not names, since
    cellml and cellml2 share one.
    """
    name = path.name.lower()
    has_input_suffix = any(name.endswith(row.unambiguous_suffixes) for row in FORMATS.values())
    if has_input_suffix and wanted is None:
        return ""
    try:
        found, reason = _confirmed_format(from_path(path, Log()), name)
    except ConversionError as error:
        # Broken XML may be a damaged input, so it must fail and not be skipped.
        return "" if has_input_suffix or name.endswith(".xml") else error.diagnostic.message
    if found and wanted and FORMATS[found].reader != FORMATS[wanted].reader:
        return f"this is {found}, not {wanted}"
    return "" if has_input_suffix else reason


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
        if is_other_xml and root.lower() not in _HTML_ROOTS:
            return "", error.diagnostic.message
        raise
    confirm = FORMATS[found].confirm
    if confirm is None or confirm(source.data, name):
        return found, ""
    if not source.is_xml:
        return "", f"the file is {_UNRECOGNISED}"
    xml.parse(source.data)  # This raises if the XML is broken.
    return "", f"this <{root}> is not {FORMATS[found].title}"
