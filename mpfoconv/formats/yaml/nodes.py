"""Parses YAML into mappings, lists and strings that know their lines. Scalars stay text."""

import re
from array import array
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeAlias, TypeVar

import yaml

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.formats.yaml.errors import Errors
from mpfoconv.formats.yaml.repairs import with_values_quoted
from mpfoconv.model.number import Number, decimal_comma
from mpfoconv.syntax.tokens import with_plain_minus
from mpfoconv.syntax.xml import check_text

T = TypeVar("T")
_Content: TypeAlias = "str | _List | dict[str, YamlNode]"
_NodeEvent = yaml.AliasEvent | yaml.ScalarEvent | yaml.CollectionStartEvent

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_TYPES = ("str", "int", "float", "map", "seq")
_STANDARD_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in _TYPES)}
# The remedy for a syntax error depends on which of these texts is on or just before its line.
_REMEDIES = {
    "\t": "indent with spaces, not tabs",
    "\xa0": "replace the no-break space with an ordinary one",
    "```": "remove the Markdown fence around the YAML",
    "": "check the indentation, and quote text that holds ': ' or starts with [ or *",
}


class YamlNode:
    """A string, list or mapping, with its line. Each accessor refuses the other kinds."""

    __slots__ = ("content", "line")

    def __init__(self, content: _Content, line: int) -> None:
        self.content = content
        self.line = line

    @staticmethod
    def of_list(elements: Iterable["YamlNode"], line: int) -> "YamlNode":
        content = _List()
        for element in elements:
            content.contents.append(element.content)
            content.lines.append(element.line)
        return YamlNode(content, line)

    def error(self, message: str, remedy: str = "") -> ConversionError:
        return ConversionError("bad-structure", message, self.line, remedy)

    def _expected(self, what: str) -> ConversionError:
        """Return the error for a node that is not `what`, such as "a list"."""
        found = "text" if self.is_text else "a mapping" if self.is_mapping else "a list"
        return self.error(f"{found} stands where {what} should", "see docs/yaml.md for the forms")

    @property
    def is_text(self) -> bool:
        return type(self.content) is str

    @property
    def is_mapping(self) -> bool:
        return type(self.content) is dict

    @property
    def is_list(self) -> bool:
        return type(self.content) is _List

    def text(self) -> str:
        if not isinstance(self.content, str):
            raise self._expected("text")
        return check_text(self.content, self.line)

    def whole_number(self, least: int = 1) -> int:
        """Return the text as an integer of at least `least`, and of no more than 18 digits."""
        text = self.text().strip()
        if not re.fullmatch("[0-9]{1,18}", text) or int(text) < least:
            message = f"'{text[:30]}' is not a whole number of at least {least}"
            raise self.error(message, "write one")
        return int(text)

    def choice(self, valid: Collection[str]) -> str:
        """Return the text, which must be one of `valid`."""
        if self.text() not in valid:
            remedy = suggestion(self.text(), valid) or f"choose from {', '.join(valid)}"
            raise self.error(f"'{self.text()[:40]}' is not allowed here", remedy)
        return self.text()

    def elements(self) -> Iterator["YamlNode"]:
        """Return the elements of a list. An empty node counts as an empty list."""
        if isinstance(self.content, _List):
            return map(YamlNode, self.content.contents, self.content.lines)
        if self.content != "":
            raise self._expected("a list")
        return iter(())

    def pairs(self) -> dict[str, "YamlNode"]:
        """Return the keys and nodes of a mapping. An empty node counts as an empty mapping."""
        if not isinstance(self.content, dict) and self.content != "":
            raise self._expected("a mapping")
        return self.content if isinstance(self.content, dict) else {}

    def peek(self) -> "Fields":
        """Return the fields of a mapping, with its keys unchecked. Any other node has none."""
        return Fields(self, self.content if isinstance(self.content, dict) else {})

    def fields(self, *valid: str, needs: tuple[str, ...] = ()) -> "Fields":
        """The fields of a mapping that must have the keys in `needs`, and may have the `valid`."""
        fields = Fields(self, self.pairs())
        if unknown := [key for key in fields if key not in valid and key not in needs]:
            errors = Errors()
            for key in unknown:
                errors.add(_unknown_key(key, fields[key], dict.fromkeys((*needs, *valid))))
            errors.raise_any()
        for key in needs:
            fields.required(key)
        return fields


def _unknown_key(key: str, node: YamlNode, known: Collection[str]) -> ConversionError:
    """Return the error for an unknown key.

    YAML reads `{value: 1,5}` as having an empty key "5", so such a key is reported as a decimal
    comma.
    """
    if re.match(r"\d", key) and node.content == "":
        message = f"the comma before '{key[:30]}' splits the value, as a decimal comma would"
        remedy = "write a decimal point, or quote the value"
        return ConversionError("bad-number", message, node.line, remedy)
    message = f"the key '{key[:40]}' is unknown here"
    remedy = suggestion(key, known) or f"use {', '.join(known)}"
    return ConversionError("unknown-key", message, node.line, remedy)


class Fields(dict[str, YamlNode]):
    """The fields of the mapping `node`. An absent key reads as None or as empty."""

    def __init__(self, node: YamlNode, pairs: dict[str, YamlNode]) -> None:
        super().__init__(pairs)
        self.node = node
        self.error = node.error

    def required(self, key: str) -> YamlNode:
        if key not in self:
            raise self.error(f"the key '{key}' is missing")
        return self[key]

    def read(self, key: str, reader: Callable[[YamlNode], T]) -> T | None:
        """Return what `reader` makes of the node under `key`, or None if the key is absent."""
        return reader(self[key]) if key in self else None

    def text(self, key: str) -> str | None:
        return self.read(key, YamlNode.text)

    def name(self, key: str) -> str:
        """Return the name of the item that stands under `key`. A `name` field overrides the key."""
        return self.text("name") or key

    def choice(self, key: str, valid: Collection[str]) -> str:
        return self[key].choice(valid) if key in self else ""

    def flag(self, key: str) -> bool | None:
        return self[key].choice(("true", "false")) == "true" if key in self else None

    def number(self, key: str) -> Number | None:
        number = self.read(key, lambda node: Number.parse(with_plain_minus(node.text()), node.line))
        if number and not number.is_finite:
            raise self[key].error(f"'{key}' is not finite", "write a finite number")
        return number

    def elements(self, key: str) -> Iterable[YamlNode]:
        return self[key].elements() if key in self else ()

    def pairs(self, key: str) -> Iterable[tuple[str, YamlNode]]:
        return self[key].pairs().items() if key in self else ()


class _List:
    """A list, stored without an object for each element: a vector may have millions."""

    __slots__ = ("contents", "lines")

    def __init__(self) -> None:
        self.contents: list[_Content] = []
        self.lines = array("L")


def load(text: str, errors: Errors) -> YamlNode:
    """Parse the text, and return its root node.

    Text that is not valid YAML is tried again with its values quoted. If that changes nothing, the
    error is raised with a remedy that is chosen from the faulty line and the one before it.
    A repeated key or a decimal comma is added to `errors`, and the parsing goes on.
    """
    try:
        return _Composer(errors).compose(text)
    except yaml.YAMLError as error:
        text = re.sub(r"\r\n?", "\n", text)
        if (repaired := with_values_quoted(text)) != text:
            return load(repaired, errors)
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
        problem = getattr(error, "problem", None) or getattr(error, "reason", "it is not YAML")
        if "nesting depth" in str(problem):
            raise limits.too_deep(line) from None
        near = "".join(text.split("\n", line)[max(0, line - 2) : line])
        remedy = next(advice for sign, advice in _REMEDIES.items() if sign in near)
        raise ConversionError("malformed-yaml", str(problem), line, remedy) from None


class _Composer:
    """Builds nodes from the parser's events, so that nothing is constructed from a tag."""

    def __init__(self, errors: Errors) -> None:
        self._errors = errors
        self._anchors: dict[str, tuple[_Content, int]] = {}
        # These count all nodes so far, and those that aliases stand for, which are limited.
        self._size = 0
        self._expanded = 0

    def compose(self, text: str) -> YamlNode:
        """Return the root of the only document in `text`.

        The events that are skipped are the start of the stream and the end of the document.
        """
        self._text, loader = text, _LOADER(text)
        self._next = loader.get_event
        self._next()
        if not isinstance(self._next(), yaml.DocumentStartEvent):
            raise ConversionError("unknown-format", "the file holds no YAML document", 1)
        event = self._next()
        root = YamlNode(self._read_node(event, 0), event.start_mark.line + 1)
        self._next()
        if not isinstance(event := self._next(), yaml.StreamEndEvent):
            message, line = "a second document starts here", event.start_mark.line + 1
            raise ConversionError("malformed-yaml", message, line, "keep one to a file")
        return root

    def _read_node(self, event: _NodeEvent, depth: int) -> _Content:
        """Read the node that starts with `event`, and record its size if it has an anchor.

        A scalar counts as one node more for every four characters, so that aliases of long text are
        limited too.
        """
        assert event.start_mark is not None
        line, before = event.start_mark.line + 1, self._size
        if isinstance(event, yaml.AliasEvent):
            return self._expand_alias(event.anchor or "", line)
        if event.tag not in _STANDARD_TAGS:
            message = f"the tag '{event.tag}' is not allowed"
            raise ConversionError("malformed-yaml", message, line, "remove it")
        if depth > limits.NESTING:
            raise limits.too_deep(line)
        if isinstance(event, yaml.ScalarEvent):
            content: _Content = event.value or self._limit_or_nothing(event)
            self._size += 1 + len(event.value) // 4
        else:
            self._size += 1
            is_mapping = isinstance(event, yaml.MappingStartEvent)
            content = self._read_mapping(depth) if is_mapping else self._read_list(depth)
        if event.anchor:
            self._anchors[event.anchor] = content, self._size - before
        return content

    def _limit_or_nothing(self, event: yaml.ScalarEvent) -> str:
        """Return the limit `>5`, which YAML takes for an empty block of text, or else no text."""
        start = event.start_mark.index if event.style == ">" and event.start_mark else None
        limit = None if start is None else re.match(r">[-+]?[1-9]", self._text[start : start + 3])
        return limit[0] if limit else ""

    def _expand_alias(self, anchor: str, line: int) -> _Content:
        """Return the content of an anchor, and count its size towards the limit on aliases."""
        if anchor not in self._anchors:
            message = f"no finished node has the anchor '{anchor}'"
            raise ConversionError("dangling-reference", message, line)
        content, size = self._anchors[anchor]
        self._size += size
        self._expanded += size
        if self._expanded > limits.EXPANDED_NODES:
            raise limits.exceeded("the expansion of aliases", limits.EXPANDED_NODES, line)
        return content

    def _read_list(self, depth: int) -> _List:
        """Read a list up to its end, and refuse one that seems to have decimal commas.

        `comma_at` is where the comma after the previous element would be if that ends in a digit,
        or else -1.
        """
        sequence = _List()
        # `gaps` has, for each comma between digits, whether the next number follows at once.
        comma_at, gaps = -1, set[bool]()
        while type(event := self._next()) is not yaml.SequenceEndEvent:
            content, start = self._read_node(event, depth + 1), event.start_mark
            if comma_at >= 0 and type(content) is str and content.lstrip("-")[:1].isdigit():
                gap = start.index == comma_at + 1
                if gaps == {not gap}:
                    # Mixed spacing, as in [1,5, 2,5], shows that some commas are decimal ones.
                    shown = f"…{sequence.contents[-1]},{content}…"
                    self._errors.add(decimal_comma(shown, start.line + 1))
                gaps.add(gap)
            ends_in_digit = type(content) is str and content[-1:].isdigit()
            comma_at = event.end_mark.index if ends_in_digit else -1
            sequence.contents.append(content)
            sequence.lines.append(start.line + 1)
        return sequence

    def _read_mapping(self, depth: int) -> dict[str, YamlNode]:
        """Read a mapping up to its end, and refuse a repeated key.

        An unquoted `<<` is YAML's merge key. The mapping's own keys win over merged ones, and an
        earlier merge wins over a later one.
        """
        pairs: dict[str, YamlNode] = {}
        merged: dict[str, YamlNode] = {}
        while type(event := self._next()) is not yaml.MappingEndEvent:
            line = event.start_mark.line + 1
            key = YamlNode(self._read_node(event, depth + 1), line).text()
            value = YamlNode(self._read_node(self._next(), depth + 1), line)
            if key == "<<" and not getattr(event, "style", None):
                merged = value.pairs() | merged
            elif key in pairs:
                message = f"the key '{key[:40]}' already stands on line {pairs[key].line}"
                self._errors.add(ConversionError("duplicate-key", message, line))
            else:
                pairs[key] = value
        return merged | pairs if merged else pairs
