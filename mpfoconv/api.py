"""The library's functions for single documents and values.

Keywords are the fields of `Options`. Nothing here prints or exits: a failure raises
`ConversionError`, and warnings and losses come back as `Diagnostic`s.
"""

from __future__ import annotations

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mpfoconv import pipeline
from mpfoconv.context import Context, Options, StrPath
from mpfoconv.diagnostics import ConversionError, Diagnostic
from mpfoconv.model import Document, Quantity, Unit, Value
from mpfoconv.pipeline import Result
from mpfoconv.pipeline.interpreter import for_documents
from mpfoconv.source import from_bytes, from_path, from_text

if TYPE_CHECKING:
    from mpfoconv.diff.report import Difference

__all__ = ["convert", "convert_value", "diff", "dump", "dumps", "evaluate", "load", "loads",
           "parse_unit", "parse_value"]  # fmt: skip


def _options(given: dict[str, Any], **formats: str | None) -> Options:
    named: dict[str, Any] = {name: value for name, value in formats.items() if value}
    return Options(**named | given)


def load(path: StrPath, format: str | None = None, **options: Any) -> Document:
    """Read a file, by default in the format that its content shows."""
    context = pipeline.context_for(str(path), _options(options, source_format=format))
    with pipeline.guarded(context):
        document = pipeline.read(from_path(Path(path), context.log), context)
        pipeline.enforce_strict(context)
        return document


def loads(text: str | bytes, format: str | None = None, **options: Any) -> Document:
    """Read text or bytes. Includes are looked for in the working folder."""
    context = pipeline.context_for("<text>", _options(options, source_format=format))
    with pipeline.guarded(context):
        source = from_text(text) if isinstance(text, str) else from_bytes(text, context.log)
        document = pipeline.read(source, context)
        pipeline.enforce_strict(context)
        return document


def dumps(
    document: Document, format: str, *, diagnostics: list[Diagnostic] | None = None, **options: Any
) -> str:
    """A document as text. Warnings and losses are appended to `diagnostics`."""
    context = pipeline.context_for(document.source, _options(options, target_format=format))
    with pipeline.guarded(context):
        text = pipeline.write(document, context)
    if diagnostics is not None:
        diagnostics += context.log.diagnostics
    return text


def dump(document: Document, path: StrPath, format: str | None = None, **options: Any) -> Result:
    """Write a document, by default in the format that the file's name implies."""
    chosen = _options(options, target_format=format)
    context = pipeline.context_for(document.source, chosen, Path(path))
    with pipeline.guarded(context):
        written = pipeline.store(pipeline.write(document, context), context)
    return Result(
        document.source, str(path), context.log.diagnostics, context.dependencies, written
    )


def convert(source: StrPath, target: StrPath, **options: Any) -> Result:
    """Convert one file into another, which stays as it was unless all goes well."""
    result = pipeline.run(Path(source), Path(target), Options(**options))
    if result.ok:
        return result
    *earlier, cause = result.diagnostics
    error = ConversionError(cause.code, cause.message, cause.line, cause.remedy, cause.file)
    error.earlier = earlier
    raise error


def diff(a: Document | StrPath, b: Document | StrPath, **options: Any) -> list[Difference]:
    """Where two documents or files differ in meaning; empty if nowhere."""
    from mpfoconv.diff.documents import differences

    first, second = (d if isinstance(d, Document) else load(d, **options) for d in (a, b))
    with pipeline.guarded(pipeline.context_for(first.source, Options())):
        return differences(first, second)


def parse_unit(text: str, document: Document | None = None) -> Unit:
    """A unit such as "mV/ms". `document` supplies named units, here and below."""
    from mpfoconv.pipeline.calculator import Calculator

    with for_documents():
        return Calculator(document or Document()).unit(text)


def parse_value(text: str, document: Document | None = None) -> Value:
    """A value in YAML's short form, such as "4.7 kohm ± 5%"."""
    from mpfoconv.pipeline.calculator import Calculator

    with for_documents():
        return Calculator(document or Document()).value(text)


def convert_value(value: Value | str, unit: Unit | str, document: Document | None = None) -> Value:
    """A quantity, or an interval or array of them, exactly in another unit of its dimension."""
    from mpfoconv.pipeline.calculator import Calculator

    with pipeline.guarded(Context()):
        return Calculator(document or Document()).converted(value, unit)


def evaluate(
    function: Value,
    document: Document | None = None,
    /,
    **arguments: Quantity | str | Fraction | float,
) -> Quantity:
    """A function's value at arguments, and parameters, given by their symbols.

    A bare number is in the declared unit. `document` supplies what the function refers to.
    """
    from mpfoconv.pipeline.calculator import Calculator

    with pipeline.guarded(Context()):
        return Calculator(document or Document()).evaluated(function, arguments)
