"""`--verify`: reading an output back, as mpfoconv and as other tools do, and comparing it."""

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
from mpfoconv.source import from_text

_REMEDY = "please report this, with the input file"


def verify(document: Document, text: str, format_name: str, context: Context) -> None:
    """Raise an error unless `text` returns as the document, and means the same to other tools."""
    _refuse(differences(document, _read_back(document, text, format_name, context)), context.log)
    if without_annotations(text) != text:
        found = unreported(document, text, format_name, context)
        _refuse(found, context.log, " for other tools", _REMEDY)


def unreported(
    document: Document, text: str, format_name: str, context: Context
) -> list[Difference]:
    """Where a tool that reads no annotation computes something else, and no message says so."""
    output = _read_back(document, without_annotations(text), format_name, context)
    explained = set(map(_as_written, context.log.explained))
    return [
        difference
        for difference in computed_differences(document, output)
        if explained.isdisjoint(map(_as_written, (difference.place, f"the {difference.what}")))
    ]


def _as_written(place: str) -> str:
    """A writer's messages have the names that its format allows."""
    return ".".join(map(identifier, place.split(".")))


def _read_back(document: Document, text: str, format_name: str, context: Context) -> Document:
    # The output's includes are looked for where the input's were found.
    folders = [*(path.parent for path in context.dependencies), *context.options.include_dirs]
    folders += [Path(document.source).parent]
    again = Context(Options(include_dirs=folders), Log(str(context.output or "<output>")))
    return replace(formats.reader(format_name)(from_text(text), again), source=again.log.file)


def _refuse(found: list[Difference], log: Log, whom: str = "", remedy: str = "") -> None:
    messages = [
        (f"the output differs{whom}: {difference}", difference.line) for difference in found
    ]
    for message, line in messages[1:]:
        log.add("verify", message, line, remedy)
    if messages:
        raise ConversionError("verify", *messages[0], remedy)
