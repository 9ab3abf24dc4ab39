"""Expands the files, folders and patterns that the user named into input files."""

import os
from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from mpfoconv import files
from mpfoconv.context import StrPath
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.recognition import Skip, reason_to_skip
from mpfoconv.pipeline import Result

_BACKUP_SUFFIXES = ("~", ".bak", ".orig")
_LOCK_PREFIX = "~$"


class Input(NamedTuple):
    """A file to read. `relative` is its path below the folder that was named, or its name."""

    path: Path
    relative: Path


def find_inputs(
    names: Iterable[StrPath], source_format: str | None = None, avoid: Path | None = None
) -> Iterator[Input | Result]:
    """Yield each file to read, or a result for one that is skipped or cannot be reached.

    A file named outright is always read. Those of a folder or pattern are chosen by content, and
    the folder `avoid` is entered only when it is named.
    """
    avoided = {files.identity(avoid)} if avoid else set()
    given = [os.fspath(name) for name in names]
    named = set(map(Path, given))
    for name in given:
        for found in _expand(name, avoided):
            if isinstance(found, Result) or found.path in named:
                yield found
            elif skip := _skip_reason(found.path, source_format):
                yield Result(
                    str(found.path),
                    skipped=True,
                    reason=skip.reason,
                    format_on_request=skip.format_on_request,
                )
            else:
                yield found


def _expand(name: str, avoided: set[object]) -> Iterator[Input | Result]:
    """Yield the files of one name. `avoided` holds the identities of folders not to enter."""
    path = Path(name)
    if files.is_folder(name):
        yield from _walk(path, path, avoided)
    elif not files.is_pattern(name):
        yield Input(path, Path(path.name))
    elif matches := [Path(match) for match in files.glob_matches(name)]:
        # The base of "models/*/a.xml" is "models". Paths are made relative to it.
        base = Path(*takewhile(lambda part: not files.has_wildcard(part), path.parts))
        for match in matches:
            # These are the match and its folders below the base, which no one named.
            folders = (match, *match.parents)[: len(match.parts) - len(base.parts)]
            if avoided.intersection(map(files.identity, folders)):
                continue
            if files.is_folder(match):
                yield from _walk(match, base, avoided)
            else:
                yield _input_below(base, match)
    else:
        yield _unreachable(name, "no file matches this pattern")


def _input_below(base: Path, path: Path) -> Input:
    """Make the input for a file below `base`. If ".." leads to it, only its name is kept."""
    relative = path.relative_to(base)
    return Input(path, Path(path.name) if os.pardir in relative.parts else relative)


def _walk(folder: Path, base: Path, avoided: set[object]) -> Iterator[Input | Result]:
    """Yield the visible files below a folder. Links are followed unless they form a cycle."""
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        yield _unreachable(str(folder), f"cannot read the folder: {error.strerror}")
        return
    avoided = avoided | {files.identity(folder)}
    for path in paths:
        if not files.is_folder(path):
            yield _input_below(base, path)
        elif files.identity(path) not in avoided:
            yield from _walk(path, base, avoided)


def _unreachable(name: str, message: str) -> Result:
    return Result(name, diagnostics=ConversionError("unreadable", message, file=name).diagnostics)


def _skip_reason(path: Path, wanted: str | None) -> Skip | None:
    """Why a file found in a folder or by a pattern is skipped, or None if it may be an input."""
    if path.name.lower().endswith(_BACKUP_SUFFIXES):
        return Skip("this is a backup copy")
    if path.name.startswith(_LOCK_PREFIX):
        return Skip("this is the lock file of an open document")
    if os.access(path, os.F_OK) and not files.is_file(path):
        return Skip("this is not a regular file")
    return reason_to_skip(path, wanted)
