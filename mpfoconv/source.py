"""An input's bytes, brought to UTF-8 whatever editor or system saved them."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = (
    (b"PK\x03\x04", "a zip archive", "unpack it and convert the files inside"),
    (b"\x1f\x8b", "a gzip archive", "unpack it and convert the file inside"),
    (b"%PDF", "a PDF document", ""),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([-\w.]+)""")
_CHUNK = 2**20


@dataclass(slots=True)
class Source:
    """UTF-8 text without a byte-order mark. `path` is None for text and standard input."""

    data: bytes
    path: Path | None = None

    @property
    def is_xml(self) -> bool:
        return re.match(rb"\s*<", self.data) is not None


def from_path(path: Path, log: Log) -> Source:
    try:
        _check_size(path.stat().st_size)
        with path.open("rb") as stream:
            return from_stream(stream, log, path)
    except OSError as error:
        raise ConversionError("unreadable", f"cannot read it: {error.strerror}") from None


def from_stream(stream: BinaryIO, log: Log, path: Path | None = None) -> Source:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        _check_size(size)
    return from_bytes(b"".join(chunks), log, path)


def from_text(text: str) -> Source:
    _check_size(len(text))
    return Source(text.lstrip("\ufeff").encode(errors="surrogatepass"))


def from_bytes(data: bytes, log: Log, path: Path | None = None) -> Source:
    _check_size(len(data))
    for magic, what, remedy in _BINARY:
        if data.startswith(magic):
            raise ConversionError("unknown-format", f"this is {what}", remedy=remedy)
    if data.isascii() and b"\0" not in data[:4]:
        return Source(data, path)
    encoding = _marked_encoding(data) or _declared_encoding(data, log)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = _decode_anyway(data, encoding, error, log)
    return Source(text.lstrip("\ufeff").encode(errors="surrogatepass"), path)


def _check_size(size: int) -> None:
    if size > limits.INPUT_BYTES:
        raise limits.exceeded("the size of an input in bytes", limits.INPUT_BYTES)


def _marked_encoding(data: bytes) -> str | None:
    """What the bytes themselves show, which outranks a declaration."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in data[:4])
    return {(False, True, False, True): "utf-16-le", (True, False, True, False): "utf-16-be"}.get(
        zeros  # type: ignore[arg-type]
    )


def _declared_encoding(data: bytes, log: Log) -> str | None:
    """A declared encoding other than Unicode's, which would have shown in the bytes."""
    match = _DECLARED.match(data)
    if match is None:
        return None
    declared = match[1].decode()
    try:
        b"<".decode(declared, "ignore")
        name = codecs.lookup(declared).name
    except (LookupError, UnicodeError):
        raise ConversionError("encoding", f"the encoding '{declared}' is unknown", 1) from None
    if name.startswith("utf") or name == "ascii":
        return None
    if name not in ("iso8859-1", "cp1252"):
        return name
    try:
        data.decode()
    except UnicodeDecodeError:
        return "cp1252"  # what Windows means by ISO-8859-1, and a superset of its letters
    log.add("guessed-encoding", f"the file declares {declared} but is UTF-8, and is read so", 1)
    return None


def _decode_anyway(data: bytes, encoding: str | None, error: UnicodeDecodeError, log: Log) -> str:
    line = data.count(b"\n", 0, error.start) + 1
    if encoding not in (None, "cp1252"):
        raise ConversionError("encoding", f"the bytes here are not valid {encoding}", line)
    if b"\0" in data:
        raise ConversionError("unknown-format", "this is a binary file")
    if encoding is None:
        byte = data[error.start]
        if not data.decode(errors="ignore").isascii():
            message = f"byte 0x{byte:02X} is not UTF-8, but other characters in the file are"
            raise ConversionError(
                "encoding", message, line, "retype it, and save the file as UTF-8"
            )
        message = f"byte 0x{byte:02X} is not UTF-8, so the encoding is taken to be Windows-1252"
        log.add("guessed-encoding", message, line)
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("iso8859-1")
