"""How the command answers: data on standard output, messages on standard error, a status."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import BinaryIO, TextIO

from mpfoconv.diagnostics import ConversionError, Diagnostic
from mpfoconv.files import encoded


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise ConversionError("unreadable", "it is closed", 0, "name a file", "<stdin>")
    return sys.stdin.buffer


def emit(text: str) -> None:
    """Write data as UTF-8 with its own line ends, whatever the locale and system."""
    if sys.stdout is None:
        raise ConversionError("unwritable", "it is closed", 0, "name a file with -o", "<stdout>")
    rest = memoryview(encoded(text))
    try:
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        _abandon(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        message = f"cannot write it: {error.strerror}"
        raise ConversionError("unwritable", message, file="<stdout>") from None


def say(*messages: object) -> None:
    """Print one message a line. That nobody listens is no reason to stop converting."""
    if sys.stderr is None:
        return
    try:
        sys.stderr.writelines(f"{_printable(str(message))}\n" for message in messages)
        sys.stderr.flush()
    except OSError:
        _abandon(sys.stderr)


def exit_status(diagnostics: Iterable[Diagnostic]) -> int:
    errors = {diagnostic.code for diagnostic in diagnostics if diagnostic.severity == "error"}
    return 2 if "usage" in errors else int(bool(errors))


def _printable(text: str) -> str:
    """Messages quote the input, which must not break the line or steer the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _abandon(stream: TextIO) -> None:
    """Python would otherwise try the stream again at exit, and complain."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
