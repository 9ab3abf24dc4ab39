"""The library's functions for single documents and values.

Keywords are the fields of `Options`. Nothing here prints or exits: a failure raises
`ConversionError`, and warnings and losses come back as `Diagnostic`s.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from mpfoconv import pipeline
from mpfoconv.context import Context, OptionKeywords, Options, StrPath
from mpfoconv.diagnostics import ConversionError, Diagnostic
from mpfoconv.model import Document, Quantity, Unit, Value
from mpfoconv.pipeline import Result
from mpfoconv.pipeline.interpreter import interpreter_settings
from mpfoconv.source import from_bytes, from_path, from_text

if TYPE_CHECKING:
    from mpfoconv.diff.report import Difference
    from mpfoconv.pipeline.calculator import Calculator

__all__ = ["convert", "convert_value", "diff", "dump", "dumps", "evaluate", "load", "loads",
           "parse_unit", "parse_value"]  # fmt: skip


def load(path: StrPath, format: str | None = None, **options: Unpack[OptionKeywords]) -> Document:
    """Read a file, by default in the format that its content shows."""
    options.setdefault("source_format", format or None)
    get_source = partial(from_path, Path(path), encoding=options.get("encoding"))
    return pipeline.load(str(path), get_source, Options(**options))


def loads(
    text: str | bytes, format: str | None = None, **options: Unpack[OptionKeywords]
) -> Document:
    """Read text or bytes. Includes are looked for in the working folder."""
    options.setdefault("source_format", format or None)
    encoding = options.get("encoding")
    return pipeline.load(
        "<text>",
        lambda log: (
            from_text(text) if isinstance(text, str) else from_bytes(text, log, None, encoding)
        ),
        Options(**options),
    )


def dumps(
    document: Document,
    format: str,
    *,
    diagnostics: list[Diagnostic] | None = None,
    **options: Unpack[OptionKeywords],
) -> str:
    """Return a document as text. Warnings and losses are appended to `diagnostics`."""
    options.setdefault("target_format", format or None)
    context = pipeline.context_for(document.source, Options(**options))
    with pipeline.guarded(context):
        text = pipeline.write_text(document, context)
    if diagnostics is not None:
        diagnostics += context.log.diagnostics
    return text


def dump(
    document: Document, path: StrPath, format: str | None = None, **options: Unpack[OptionKeywords]
) -> Result:
    """Write a document, by default in the format that the file's name implies."""
    options.setdefault("target_format", format or None)
    context = pipeline.context_for(document.source, Options(**options), Path(path))
    with pipeline.guarded(context):
        written = pipeline.store(pipeline.write(document, context), context)
    diagnostics = context.log.diagnostics
    return Result(document.source, str(path), diagnostics, context.dependencies, written)


def convert(source: StrPath, target: StrPath, **options: Unpack[OptionKeywords]) -> Result:
    """Convert one file into another. If the conversion fails, the target is left unchanged."""
    result = pipeline.run(Path(source), Path(target), Options(**options))
    if result.ok:
        return result
    *earlier, cause = result.diagnostics
    error = ConversionError(cause.code, cause.message, cause.line, cause.remedy, cause.file)
    error.earlier = earlier
    raise error


def diff(
    a: Document | StrPath, b: Document | StrPath, **options: Unpack[OptionKeywords]
) -> list[Difference]:
    """List the differences in meaning between two documents or files."""
    from mpfoconv.diff.documents import differences

    first, second = (d if isinstance(d, Document) else load(d, **options) for d in (a, b))
    with pipeline.guarded(pipeline.context_for(first.source, Options())):
        return differences(first, second)


def parse_unit(text: str, document: Document | None = None) -> Unit:
    """Parse a unit such as "mV/ms". `document` supplies named units."""
    with interpreter_settings():
        return _calculator(document).unit(text)


def parse_value(text: str, document: Document | None = None) -> Value:
    """Parse a value such as "4.7 kohm ± 5%". `document` supplies named units."""
    with interpreter_settings():
        return _calculator(document).value(text)


def convert_value(value: Value | str, unit: Unit | str, document: Document | None = None) -> Value:
    """Convert a quantity, or an interval or array of them, exactly into another unit."""
    with pipeline.guarded(Context()):
        return _calculator(document).convert(value, unit)


def evaluate(
    function: Value,
    document: Document | None = None,
    /,
    **arguments: Quantity | str | Fraction | float,
) -> Quantity:
    """Evaluate a function. The keywords give its arguments and parameters by their symbols.

    A bare number is in the declared unit. `document` supplies what the function refers to.
    """
    with pipeline.guarded(Context()):
        return _calculator(document).evaluate(function, arguments)


def _calculator(document: Document | None) -> Calculator:
    from mpfoconv.pipeline.calculator import Calculator

    return Calculator(document or Document())
