"""Implements `--verify`, which reads an output back and compares it with the input.

Annotations are comments in which a writer keeps what its format cannot express. mpfoconv reads them
back, but other tools ignore them, so the output is compared both with and without them.
"""

from dataclasses import replace
from pathlib import Path

from mpfoconv import formats
from mpfoconv.annotations.comments import without_annotations
from mpfoconv.context import Context, Options
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.diff.documents import computed_differences, differences
from mpfoconv.diff.report import Difference
from mpfoconv.model import Document
from mpfoconv.model.names import identifier
from mpfoconv.source import from_bytes, from_text

_REMEDY = "please report this, with the input file"


def verify(document: Document, text: str | bytes, format_name: str, context: Context) -> None:
    """Raise unless `text` means the same as `document`, with its annotations and without."""
    output = _read_back(document, text, format_name, context)
    _fail_if_any(differences(document, output), context.log)
    if isinstance(text, str) and without_annotations(text) != text:
        found = unreported_differences(document, text, format_name, context)
        _fail_if_any(found, context.log, " for other tools", _REMEDY)


def unreported_differences(
    document: Document, text: str, format_name: str, context: Context
) -> list[Difference]:
    """The differences that a tool which ignores annotations would see and no message reports.

    `log.explained` names the places whose change a diagnostic has already reported.
    """
    output = _read_back(document, without_annotations(text), format_name, context)
    explained = set(map(_as_identifiers, context.log.explained))
    return [
        difference
        for difference in computed_differences(document, output)
        if explained.isdisjoint(map(_as_identifiers, (difference.place, f"the {difference.what}")))
    ]


def _as_identifiers(location: str) -> str:
    """Normalise a dotted name, since a writer reports the names that its format allows."""
    return ".".join(map(identifier, location.split(".")))


def _read_back(
    document: Document, text: str | bytes, format_name: str, context: Context
) -> Document:
    """Read `text`, the output for `document`, keeping its diagnostics out of the main log."""
    # The output's includes are looked for where the input's were found.
    folders = [*(path.parent for path in context.dependencies), *context.options.include_dirs]
    folders += [Path(document.source).parent]
    reading = Context(Options(include_dirs=folders), Log(str(context.output or "<output>")))
    source = from_text(text) if isinstance(text, str) else from_bytes(text, reading.log)
    # A text include is accepted only from the folder of the file that includes it.
    source.path = Path(document.source)
    return replace(formats.reader(format_name)(source, reading), source=reading.log.file)


def _fail_if_any(found: list[Difference], log: Log, whom: str = "", remedy: str = "") -> None:
    """Raise the first difference as an error, and log the others.

    `whom` follows the words "the output differs" in each message.
    """
    messages = [(f"the output differs{whom}: {each}", each.line) for each in found]
    for message, line in messages[1:]:
        log.add("verify", message, line, remedy)
    if messages:
        raise ConversionError("verify", *messages[0], remedy)
