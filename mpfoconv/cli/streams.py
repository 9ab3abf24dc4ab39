"""The command's standard streams and exit status: data goes to stdout, messages to stderr."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from mpfoconv.diagnostics import ConversionError, Diagnostic
from mpfoconv.files import encode


def print_data(content: str | bytes) -> None:
    """Write bytes, or text as UTF-8 with its own line ends, whatever the locale and system."""
    if sys.stdout is None:
        raise ConversionError("unwritable", "it is closed", 0, "name a file with -o", "<stdout>")
    if isinstance(content, bytes) and sys.stdout.isatty():
        raise ConversionError(
            "usage", "a terminal cannot show this format", 0, "name a file with -o"
        )
    rest = memoryview(encode(content))
    try:
        while rest:  # An unbuffered stream may accept only part of the data.
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        _redirect_to_null(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        message = f"cannot write it: {error.strerror}"
        raise ConversionError("unwritable", message, file="<stdout>") from None


def print_messages(*messages: object) -> None:
    """Print one message a line. A closed standard error does not stop the conversion."""
    if sys.stderr is None:
        return
    try:
        sys.stderr.writelines(f"{_printable(str(message))}\n" for message in messages)
        sys.stderr.flush()
    except OSError:
        _redirect_to_null(sys.stderr)


def exit_status(diagnostics: Iterable[Diagnostic]) -> int:
    """Return 2 for wrong usage, 1 for any other error, and otherwise 0."""
    errors = {diagnostic.code for diagnostic in diagnostics if diagnostic.severity == "error"}
    return 2 if "usage" in errors else int(bool(errors))


def _printable(text: str) -> str:
    """Escape control characters, so that quoted input cannot break the line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _redirect_to_null(stream: TextIO) -> None:
    """Silence a failed stream, which Python would otherwise flush at exit and complain about."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
