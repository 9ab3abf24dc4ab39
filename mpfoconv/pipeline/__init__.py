"""Runs one conversion from start to end: read, transform, write, verify and store.

`run` has two halves: `prepare` converts in memory, and `commit` writes the files. A batch runs the
first in its workers. A loss is a diagnostic which says that the output lacks something of the
input, and attachments are extra output files, such as plots.
"""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO, Literal, NamedTuple, cast

from mpfoconv import files, formats, limits
from mpfoconv.context import Context, Options
from mpfoconv.diagnostics import CODES, ConversionError, Diagnostic, Log, suggestion
from mpfoconv.formats.recognition import by_content
from mpfoconv.model import Document
from mpfoconv.pipeline.cautions import warn_of_wrong_numbers
from mpfoconv.pipeline.interpreter import interpreter_settings
from mpfoconv.source import Source, codec_for, from_path, from_stream

Status = Literal["converted", "lossy", "failed", "skipped"]
Outputs = dict[Path, str | bytes]

# Each of these options applies only to the output formats listed for it.
_FORMATS_BY_OPTION = {
    option: [name for name, row in formats.FORMATS.items() if option in row.options]
    for row in formats.FORMATS.values()
    for option in row.options
} | {"verify": [name for name, row in formats.FORMATS.items() if row.reader]}


@dataclass(slots=True)
class Result:
    """The outcome for one input.

    `written` are the files that changed, and `dependencies` those read besides the input. `text`
    holds the output if no output file was given, or `data` does if it is binary. `reason` says why
    a file was skipped, and `format_on_request` is its format if naming that would have it read.
    """

    source: str
    target: str | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)
    dependencies: list[Path] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)
    text: str | None = field(default=None, repr=False)
    skipped: bool = False
    reason: str = ""
    format_on_request: str = ""
    data: bytes | None = field(default=None, repr=False)

    @property
    def status(self) -> Status:
        if self.skipped:
            return "skipped"
        severities = {diagnostic.severity for diagnostic in self.diagnostics}
        if "error" in severities:
            return "failed"
        return "lossy" if "loss" in severities else "converted"

    @property
    def ok(self) -> bool:
        return self.status != "failed"


def context_for(name: str, options: Options, output: Path | None = None) -> Context:
    """Check the options, and make the context for the input that messages call `name`."""
    check_options(options)
    return Context(options, Log(name, options.ignore), output)


def check_options(options: Options) -> None:
    """Refuse options that no input could make right.

    Looking up a format's reader or writer raises if it has none.
    """
    for code in options.ignore:
        if code not in CODES:
            remedy = suggestion(code, CODES) or "docs/diagnostics.md lists the codes"
            raise ConversionError("usage", f"there is no code '{code}' to ignore", remedy=remedy)
    if options.units not in (None, "si"):
        raise ConversionError("usage", f"the units '{options.units}' are unknown", 0, "use 'si'")
    if options.encoding is not None:
        codec_for(options.encoding)
    if options.source_format is not None:
        formats.reader(options.source_format)
    if options.target_format is not None:
        formats.writer(options.target_format)
    if options.decimal not in (None, "point", "comma"):
        message = f"the decimal mark '{options.decimal}' is unknown"
        raise ConversionError("usage", message, remedy="use 'point' or 'comma'")
    for assignment in options.column_units:
        if not all(part.strip() for part in assignment.rpartition("=")):
            message = f"'{assignment}' does not name a column and its unit"
            raise ConversionError("usage", message, remedy="write it as in 'speed=km/h'")
    if options.step and not options.simulate:
        raise ConversionError("usage", "a step needs a simulation", 0, "add --simulate LENGTH")


@contextmanager
def guarded(context: Context) -> Iterator[None]:
    """Turn any failure in the block into a `ConversionError` with its file and earlier messages.

    The block also runs with the interpreter settings that large documents need.
    """
    try:
        try:
            with interpreter_settings():
                yield
        except (ConversionError, BrokenPipeError):
            raise
        except RecursionError:
            raise limits.too_deep() from None
        except MemoryError:
            raise ConversionError("limit", "there is not enough memory for this input") from None
        except Exception as error:
            raise ConversionError("internal", f"{type(error).__name__}: {error}") from error
    except ConversionError as error:
        error.at(file=context.log.file).earlier = context.log.diagnostics
        raise


def read(source: Source, context: Context) -> Document:
    """Read a document in the format that the options name, or else that its content shows."""
    name = context.options.source_format or by_content(source)
    document = formats.reader(name)(source, context)
    named = replace(document, source=context.log.file, diagnostics=context.log.diagnostics)
    named.inventory = document.inventory
    return named


def load(name: str, get_source: Callable[[Log], Source], options: Options) -> Document:
    """Read one input on its own, outside a conversion. Messages call it `name`."""
    context = context_for(name, options)
    with guarded(context):
        document = read(get_source(context.log), context)
        enforce_strict(context)
        return document


def target_format(options: Options, output: Path | None) -> str:
    """Choose the output format, and refuse any option that does not apply to it."""
    if options.target_format is None and output is None:
        remedy = "give a file with -o, or a format with -t"
        raise ConversionError("usage", "there is no output", remedy=remedy)
    name = options.target_format or formats.by_suffix(output or Path())
    for option, supported in _FORMATS_BY_OPTION.items():
        if getattr(options, option) and name not in supported:
            remedy = f"leave it out, or convert to {' or '.join(supported)}"
            raise ConversionError("usage", f"--{option} does not apply to {name}", remedy=remedy)
    return name


def write(document: Document, context: Context, siblings: Collection[Path] = ()) -> str | bytes:
    """Return the output's text or bytes, or raise if it fails the option `strict` or `verify`.

    `siblings` are other outputs of the same run, which this one may include before they exist.
    """
    options = context.options
    name = target_format(options, context.output)
    warn_of_wrong_numbers(document, context.log)
    if options.units:
        from mpfoconv.transforms.si import in_si_units

        document = in_si_units(document, context.log)
    content = formats.writer(name)(document, context)
    if context.output_includes:
        from mpfoconv.pipeline.includes import report_broken_includes

        report_broken_includes(document, context, siblings)
    if options.verify:
        from mpfoconv.pipeline.verification import verify

        verify(document, content, name, context)
    enforce_strict(context)
    return content


def write_text(document: Document, context: Context) -> str:
    """Do the same as `write`, but refuse a binary format."""
    name = target_format(context.options, context.output)
    if formats.FORMATS[name].binary:
        raise ConversionError("usage", f"{name} is not text", remedy="write it to a file with dump")
    return cast("str", write(document, context))


def enforce_strict(context: Context) -> None:
    """Raise if the option `strict` is set and anything has been reported."""
    if context.options.strict and (count := len(context.log.diagnostics)):
        what = "warnings or losses" if count > 1 else "warning or loss"
        raise ConversionError("strict", f"{count} {what}, so nothing is written")


def store(content: str | bytes, context: Context) -> list[Path]:
    """Write the output with its attachments, and return the files that changed."""
    return _write_or_check(_output_files(content, context), context.options)


def _output_files(content: str | bytes, context: Context) -> Outputs:
    """Map the path of each attachment, and last that of the output, to its content."""
    output = context.output or Path()
    attached = {output.with_name(name): data for name, data in context.attachments.items()}
    return {**attached, output: content}


def _write_or_check(outputs: Outputs, options: Options) -> list[Path]:
    """Write the files and return those that changed. With the option `check`, only compare."""
    if not options.check:
        return files.write_all(outputs)
    for path, data in outputs.items():
        if not files.is_current(path, data):
            state = "out of date" if os.path.lexists(path) else "missing"
            raise ConversionError("stale-output", f"the output '{path}' is {state}")
    return []


class PendingConversion(NamedTuple):
    """A conversion that has not touched the disk yet. `files` is what it will write."""

    result: Result
    files: Outputs


def run(source: Path | BinaryIO, output: Path | None, options: Options) -> Result:
    """Convert one input. A failure is a diagnostic in the result, not an exception."""
    return commit(prepare(source, output, options), options)


def prepare(
    source: Path | BinaryIO, output: Path | None, options: Options, siblings: Collection[Path] = ()
) -> PendingConversion:
    """Convert in memory. This writes nothing, so a worker can be killed at any moment."""
    name = name_of(source)
    result = Result(name, None if output is None else str(output))
    outputs: Outputs = {}
    context = Context(options, Log(name, options.ignore), output, owns_document=True)
    try:
        check_options(options)
        target_format(options, output)
        with guarded(context):
            document = read(read_source(source, context.log, options.encoding), context)
            content = write(document, context, siblings)
            # The garbage collector resumes after this block, and need not visit the document.
            del document
            if output is not None:
                inputs = [source] if isinstance(source, Path) else []
                files.refuse_replacing([output], [*inputs, *context.dependencies])
                outputs = _output_files(content, context)
            elif isinstance(content, bytes):
                result.data = content
            else:
                result.text = content
        result.diagnostics = context.log.diagnostics
    except ConversionError as error:
        result.diagnostics = error.diagnostics
    result.dependencies = list(dict.fromkeys(context.dependencies))
    return PendingConversion(result, outputs)


def name_of(source: Path | BinaryIO) -> str:
    """The name by which messages refer to an input."""
    return str(source) if isinstance(source, Path) else "<stdin>"


def read_source(source: Path | BinaryIO, log: Log, encoding: str | None = None) -> Source:
    if isinstance(source, Path):
        return from_path(source, log, encoding)
    return from_stream(source, log, None, encoding)


def commit(pending: PendingConversion, options: Options) -> Result:
    """Write the files of a prepared conversion, and record a failure in its result."""
    result = pending.result
    try:
        result.written = _write_or_check(pending.files, options)
    except ConversionError as error:
        result.diagnostics.append(error.at(file=result.source).diagnostic)
    return result
