"""Validating files and folders: every problem in one run, as data."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from mpfoconv import formats, pipeline
from mpfoconv.analysis.checks import check_document, read_strictly
from mpfoconv.context import Context, Options, StrPath
from mpfoconv.diagnostics import ConversionError, Diagnostic, Log
from mpfoconv.pipeline import Result
from mpfoconv.source import Source, from_path, from_stream

__all__ = ["check", "check_each"]

# In a folder, a file named like this is meant for us whatever it holds; the others may be.
_OWN_SUFFIXES = (".cellml", ".lems", ".lems.xml", ".mpfo")
_SHARED_SUFFIXES = (".xml", ".yaml", ".yml")


def check(paths: StrPath | Iterable[StrPath], **options: Any) -> list[Diagnostic]:
    """The problems of files, and of the files in folders. A bad file raises nothing.

    With `strict`, a file that has only warnings also gets an error.
    """
    chosen = Options(**options)
    found: list[Diagnostic] = []
    for result in check_each([paths] if isinstance(paths, str | os.PathLike) else paths, chosen):
        found += result.diagnostics
        if chosen.strict and result.ok and result.diagnostics:
            message, remedy = "a strict check allows no warning", "mend the causes above"
            found.append(Diagnostic("error", "strict", message, remedy, result.source))
    return found


def check_each(paths: Iterable[StrPath], options: Options) -> Iterator[Result]:
    """One result for each file; "-" is standard input. Unrelated files in folders are skipped."""
    pipeline.check_options(options)
    for given in paths:
        if given == "-":
            yield _checked(None, options)
        elif os.path.isdir(given):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            yield from _checked_folder(given, options)
        else:
            yield _checked(Path(given), options)


def _checked_folder(folder: StrPath, options: Options) -> Iterator[Result]:
    unreadable: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(name for name in names if not name.startswith(".")):
            path = Path(parent, name)
            if name.lower().endswith(_OWN_SUFFIXES):
                yield _checked(path, options)
                continue
            result = _checked(path, options) if name.lower().endswith(_SHARED_SUFFIXES) else None
            yield (
                result if result and not _is_unrelated(result) else Result(str(path), skipped=True)
            )
    yield from (_checked(Path(error.filename), options) for error in unreadable)


def _is_unrelated(result: Result) -> bool:
    return any(d.code == "unknown-format" and d.file == result.source for d in result.diagnostics)


def _checked(path: Path | None, options: Options) -> Result:
    name = "<stdin>" if path is None else str(path)
    context = Context(options, Log(name, options.ignore))
    try:
        with pipeline.guarded(context):
            log = context.log
            _check(from_path(path, log) if path else from_stream(sys.stdin.buffer, log), context)
        found = context.log.diagnostics
    except ConversionError as error:
        found = list(dict.fromkeys(error.diagnostics))
    found.sort(key=lambda diagnostic: (diagnostic.file != name, diagnostic.file, diagnostic.line))
    return Result(name, None, found, list(dict.fromkeys(context.dependencies)))


def _check(source: Source, context: Context) -> None:
    name = context.options.source_format or formats.by_content(source)
    if formats.FORMATS[name].checker:
        formats.checker(name)(source, context)
    else:
        check_document(read_strictly(formats.reader(name), source, context), context.log)
