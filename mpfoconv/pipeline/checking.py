"""Validates files and folders, and returns all their problems as diagnostics."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Unpack

from mpfoconv import formats, pipeline
from mpfoconv.checks import check_document, read_strictly
from mpfoconv.context import Context, OptionKeywords, Options, StrPath
from mpfoconv.diagnostics import ConversionError, Diagnostic, Log
from mpfoconv.formats.recognition import by_content
from mpfoconv.pipeline import Result
from mpfoconv.pipeline.inputs import find_inputs
from mpfoconv.source import Source, from_path, from_stream, standard_input


def check(
    paths: StrPath | Iterable[StrPath], **options: Unpack[OptionKeywords]
) -> list[Diagnostic]:
    """List the problems of files, and of the files in folders. A bad file raises no error."""
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    return [d for result in check_each(given, Options(**options)) for d in result.diagnostics]


def check_each(paths: Iterable[StrPath], options: Options) -> Iterator[Result]:
    """Yield a result for each file, skipping unrelated files in folders. "-" is standard input.

    With `strict`, a file that has only warnings also gets an error.
    """
    pipeline.check_options(options)
    for found in find_inputs(paths, options.source_format):
        if isinstance(found, Result):
            yield found
            continue
        result = _check_file(None if str(found.path) == "-" else found.path, options)
        if options.strict and result.ok and result.diagnostics:
            remedy = "mend the causes above, or silence a code with --ignore"
            error = ConversionError("strict", "warnings count as errors", 0, remedy, result.source)
            result.diagnostics.append(error.diagnostic)
        yield result


def _check_file(path: Path | None, options: Options) -> Result:
    """Check one file, or standard input if `path` is None.

    The file's own problems come first, then those of each file that it includes.
    """
    name = "<stdin>" if path is None else str(path)
    context = Context(options, Log(name, options.ignore))
    try:
        with pipeline.guarded(context):
            log = context.log
            encoding = options.encoding
            source = (
                from_path(path, log, encoding)
                if path
                else from_stream(standard_input(), log, None, encoding)
            )
            _check_source(source, context)
        found = context.log.diagnostics
    except ConversionError as error:
        found = list(dict.fromkeys(error.diagnostics))
    found.sort(key=lambda diagnostic: (diagnostic.file != name, diagnostic.file, diagnostic.line))
    return Result(name, None, found, list(dict.fromkeys(context.dependencies)))


def _check_source(source: Source, context: Context) -> None:
    """Log an input's problems, by its format's checker or else by reading and checking it."""
    name = context.options.source_format or by_content(source)
    if formats.FORMATS[name].checker:
        formats.checker(name)(source, context)
    else:
        check_document(read_strictly(formats.reader(name), source, context), context.log)
