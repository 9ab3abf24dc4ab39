"""Reads an input's bytes and converts them to UTF-8, whatever encoding they were saved in."""

import codecs
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Without a byte-order mark, UTF-16 shows in which of the first four bytes are zero.
_UTF16_BY_ZEROS: dict[tuple[bool, ...], str] = {
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_BINARY_SIGNATURES = (
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office file", "save it as .xlsx, with no password"),
    (b"PK\x03\x04", "a zip archive", "unpack it and convert the files inside"),
    (b"\x1f\x8b", "a gzip archive", "unpack it and convert the file inside"),
    (b"%PDF", "a PDF document", ""),
)
# An office document is a zip archive with one of these members. Its reader unpacks it.
_OFFICE_MEMBER = rb"\[Content_Types\]\.xml|application/vnd\.oasis\.opendocument"
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([-\w.]+)""")
# Windows programs write these supersets, which have characters such as ㎜, under the older names.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gbk", "euc_kr": "cp949"}
_CHUNK_BYTES = 2**20


@dataclass(slots=True)
class Source:
    """UTF-8 text without a byte-order mark, or the bytes of an office document.

    `path` is None for text and standard input.
    """

    data: bytes
    path: Path | None = None

    @property
    def is_xml(self) -> bool:
        return re.match(rb"\s*<", self.data) is not None


def from_path(path: Path, log: Log, encoding: str | None = None) -> Source:
    try:
        with path.open("rb") as stream:
            _check_size(os.fstat(stream.fileno()).st_size)
            return from_stream(stream, log, path, encoding)
    except OSError as error:
        raise ConversionError("unreadable", f"cannot read it: {error.strerror}") from None


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise ConversionError("unreadable", "it is closed", 0, "name a file", "<stdin>")
    return sys.stdin.buffer


def from_stream(
    stream: BinaryIO, log: Log, path: Path | None = None, encoding: str | None = None
) -> Source:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK_BYTES):
        chunks.append(chunk)
        size += len(chunk)
        _check_size(size)
    return from_bytes(b"".join(chunks), log, path, encoding)


def from_text(text: str) -> Source:
    _check_size(len(text))
    return Source(text.lstrip("\ufeff").encode(errors="surrogatepass"))


def from_bytes(
    data: bytes, log: Log, path: Path | None = None, encoding: str | None = None
) -> Source:
    """Convert an input to UTF-8, and refuse archives and other binary files.

    The encoding is that which the first bytes show, or else that of the XML declaration, or else
    the user's `encoding`, or else UTF-8. Bytes that are not valid UTF-8 may still be read as
    Windows-1252.
    """
    _check_size(len(data))
    if data.startswith(b"PK\x03\x04") and re.search(_OFFICE_MEMBER, data):
        return Source(data, path)
    for magic, what, remedy in _BINARY_SIGNATURES:
        if data.startswith(magic):
            raise ConversionError("unknown-format", f"this is {what}", remedy=remedy)
    # ASCII is already UTF-8, whatever encoding the file declares. A zero byte suggests UTF-16.
    if data.isascii() and b"\0" not in data[:4] and encoding is None:
        return Source(data, path)
    stated = _detected_encoding(data) or _declared_encoding(data, log)
    if encoding and not stated and not _is_declared_utf8(data):
        stated = codec_for(encoding)
    try:
        text = data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        text = _decode_legacy(data, stated, error, log)
    return Source(text.lstrip("\ufeff").encode(errors="surrogatepass"), path)


def codec_for(encoding: str) -> str:
    """Return Python's name for the encoding that the user gave, or raise a usage error."""
    if name := _codec_name(encoding):
        return name
    remedy = "give one such as shift_jis, gbk, cp1251 or utf-16"
    raise ConversionError("usage", f"the encoding '{encoding[:40]}' is unknown", 0, remedy)


def _codec_name(encoding: str) -> str | None:
    """Return the codec that reads an encoding, or None if there is none."""
    try:
        b"<".decode(encoding, "ignore")  # This refuses codecs that are not for text, such as hex.
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        return None
    return _SUPERSETS.get(name, name)


def _is_declared_utf8(data: bytes) -> bool:
    """Whether this is XML that names an encoding and is valid UTF-8, as libraries of models are."""
    return bool(_XML_DECLARATION.match(data)) and data.decode(errors="ignore").encode() == data


def _check_size(size: int) -> None:
    if size > limits.INPUT_BYTES:
        raise limits.exceeded("the size of an input in bytes", limits.INPUT_BYTES)


def _detected_encoding(data: bytes) -> str | None:
    """The encoding that the first bytes show, which outranks an XML declaration."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    return _UTF16_BY_ZEROS.get(tuple(byte == 0 for byte in data[:4]))


def _declared_encoding(data: bytes, log: Log) -> str | None:
    """The encoding that the XML declaration names, or None if the file is to be read as UTF-8.

    A declared UTF-16 or UTF-32 is ignored, since the declaration was readable as ASCII. ISO-8859-1
    and Windows-1252 are often declared wrongly, so they are believed only if the file is not valid
    UTF-8.
    """
    match = _XML_DECLARATION.match(data)
    if match is None:
        return None
    declared = match[1].decode()
    name = _codec_name(declared)
    if name is None:
        raise ConversionError("encoding", f"the encoding '{declared}' is unknown", 1)
    if name.startswith("utf") or name == "ascii":
        return None
    if name not in ("iso8859-1", "cp1252"):
        return name
    try:
        data.decode()
    except UnicodeDecodeError:
        return "cp1252"  # Windows programs declare ISO-8859-1 when they write this superset.
    log.add("guessed-encoding", f"the file declares {declared} but is UTF-8, and is read so", 1)
    return None


def _decode_legacy(data: bytes, encoding: str | None, error: UnicodeDecodeError, log: Log) -> str:
    """After a decoding `error`, read Windows-1252 unless the file is clearly something else.

    Windows-1252 leaves five bytes undefined, whereas ISO-8859-1 accepts all.
    """
    line = data.count(b"\n", 0, error.start) + 1
    if encoding not in (None, "cp1252"):
        remedy = "name the file's real encoding, or save the file as UTF-8"
        raise ConversionError("encoding", f"the bytes here are not valid {encoding}", line, remedy)
    if b"\0" in data:
        raise ConversionError("unknown-format", "this is a binary file")
    if encoding is None:
        _report_undeclared(data, data[error.start], line, log)
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("iso8859-1")


def _report_undeclared(data: bytes, byte: int, line: int, log: Log) -> None:
    """Warn that bytes are read as Windows-1252, or raise if that would garble them.

    The first `byte` that is not UTF-8 is on `line`. In XML, another script is only a warning, since
    it can stand in nothing but names and comments.
    """
    # Nearly all files are UTF-8, and are spared this import.
    from mpfoconv.source.code_pages import likely_encodings

    guesses, as_utf8 = likely_encodings(data), data.decode(errors="replace")
    damaged = as_utf8.count("\ufffd")
    intact = len(re.findall(r"[^\x00-\x7f]", as_utf8)) - damaged
    if intact and (intact >= 2 * damaged or not guesses):
        message = f"byte 0x{byte:02X} is not UTF-8, but other characters in the file are"
        remedy = "retype it and save the file as UTF-8, or name its encoding with --encoding"
        raise ConversionError("encoding", message, line, remedy)
    choices = " or ".join(f"{guess.codec} if it has '{guess.example}'" for guess in guesses[:3])
    remedy = f"pass --encoding {choices}; or save the file as UTF-8" if guesses else ""
    if guesses and (intact or not Source(data).is_xml):
        message = f"the file's encoding is not UTF-8, and looks like {guesses[0].title}"
        raise ConversionError("encoding", message, line, remedy)
    message = f"byte 0x{byte:02X} is not UTF-8, so the encoding is taken to be Windows-1252"
    remedy = remedy or "save the file as UTF-8, or name its encoding with --encoding"
    log.add("guessed-encoding", message, line, remedy)
