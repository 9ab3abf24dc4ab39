"""This module removes a DOCTYPE, after applying what it declares inside the file itself.

libxml2 opens an external DTD under several of its options, and drops the namespace of markup
that comes from an entity. Python's expat has no way to open a file, so it expands the entities
and attribute defaults, and libxml2 never sees a DOCTYPE.
"""

import re
from xml.parsers import expat

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError

_DECLARATION = re.compile(rb"<\?xml\s[^>]*\?>")
# In a document that is not standalone, expat silently skips the entities that it does not know.
_STANDALONE = b'<?xml version="1.0" standalone="yes"?>'
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {space: f"&#{ord(space)};" for space in "\t\n\r"}
)
# The result may be as long as _FREE_CHARACTERS plus _MAX_GROWTH times the input.
_FREE_CHARACTERS = 2**20
_MAX_GROWTH = 10
_REMEDY = "write the character or text itself: external entities and DTDs are never read"


def without_doctype(data: bytes) -> bytes:
    """Return an equal document without a DOCTYPE, with each element on the line that it had."""
    if declaration := _DECLARATION.match(data):
        data = b"\n" * declaration[0].count(b"\n") + data[declaration.end() :]
    return _Expander(_STANDALONE + data).expand()


def _too_large(line: int) -> ConversionError:
    return ConversionError("limit", "the limit on the expansion of entities is exceeded", line)


class _Expander:
    """This writes out again all that expat reports, with entities and defaults expanded."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._pieces: list[str] = []
        self._line = 1
        self._budget = _FREE_CHARACTERS + _MAX_GROWTH * len(data)
        self._entities = 0
        self._in_doctype = False
        self._depth = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartDoctypeDeclHandler = self._enter_doctype
        parser.EndDoctypeDeclHandler = self._leave_doctype
        parser.EntityDeclHandler = self._count_entity
        parser.ExternalEntityRefHandler = self._refuse_external
        parser.StartElementHandler = self._write_start_tag
        parser.EndElementHandler = self._write_end_tag
        parser.CharacterDataHandler = self._write_text
        parser.CommentHandler = lambda text: self._copy(f"<!--{text}-->")
        parser.ProcessingInstructionHandler = lambda name, text: self._copy(f"<?{name} {text}?>")

    def expand(self) -> bytes:
        """Parse the document, and return the XML that the handlers have written."""
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            raise self._syntax_error(error) from None
        return "".join(self._pieces).encode()

    def _syntax_error(self, error: expat.ExpatError) -> ConversionError:
        """Translate an error from expat, naming the entity if one is undefined."""
        cause = expat.ErrorString(error.code)
        if "amplification" in cause or "recursive" in cause:
            return _too_large(error.lineno)
        if cause != expat.errors.XML_ERROR_UNDEFINED_ENTITY:
            return ConversionError("malformed-xml", cause, error.lineno)
        entity = re.match(rb"&([^;]+);", self._data[self._parser.ErrorByteIndex :][:100])
        what = f"the entity '{entity[1].decode(errors='replace')}'" if entity else "an entity"
        return ConversionError("malformed-xml", f"{what} is undefined", error.lineno, _REMEDY)

    def _enter_doctype(self, *_: object) -> None:
        self._in_doctype = True

    def _leave_doctype(self) -> None:
        self._in_doctype = False

    def _count_entity(self, *_: object) -> None:
        # Older versions of expat overflow their stack on a very long chain of entities.
        self._entities += 1
        if self._entities > limits.ENTITIES:
            line = self._parser.CurrentLineNumber
            raise limits.exceeded("the number of entities", limits.ENTITIES, line)

    def _refuse_external(self, _context: object, _base: object, file: object, _id: object) -> int:
        message = f"an entity refers to the file '{file}'"
        raise ConversionError("malformed-xml", message, self._parser.CurrentLineNumber, _REMEDY)

    def _write(self, text: str) -> None:
        """Append to the output, and raise an error once that has outgrown its budget."""
        self._budget -= len(text)
        if self._budget < 0:
            raise _too_large(self._parser.CurrentLineNumber)
        self._line += text.count("\n")
        self._pieces.append(text)

    def _missing_lines(self) -> str:
        """Return the line breaks that bring the output to the parser's current line."""
        return "\n" * (self._parser.CurrentLineNumber - self._line)

    def _write_start_tag(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        pairs = "".join(f' {key}="{text.translate(_ESCAPES)}"' for key, text in attributes.items())
        self._write(f"<{name}{pairs}{self._missing_lines()}>")

    def _write_end_tag(self, name: str) -> None:
        self._depth -= 1
        self._write(f"</{name}>")

    def _write_text(self, text: str) -> None:
        # A line break that comes from an entity is escaped, so that it moves no later line.
        keeps_lines = text == "\n" and self._line <= self._parser.CurrentLineNumber
        self._write(text if keeps_lines else text.translate(_ESCAPES))

    def _copy(self, markup: str) -> None:
        """Write a comment or processing instruction, unless it is inside the DOCTYPE."""
        if not self._in_doctype:
            self._write(markup if self._depth else self._missing_lines() + markup)
