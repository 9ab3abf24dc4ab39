"""YAML text as mappings, lists and strings that know their lines. No scalar is interpreted."""

import re
from array import array
from collections.abc import Collection, Iterator
from typing import Any

import yaml

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model.number import decimal_comma
from mpfoconv.syntax.xml import check_text

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_STANDARD_TAGS = {
    None,
    "!",
    *(f"tag:yaml.org,2002:{t}" for t in ("str", "int", "float", "map", "seq")),
}

# `T: [-40, 125] degC` and `x: [0, 1)` are no YAML, but they are what people type.
_RANGE = re.compile(
    r"""^(\ *(?:-\ +)*(?:[^\s#'"\[{][^:\n]*:\ +)?)  # the indentation and the key
    (\[[^\[\]\n{}"'#]*                           # the ends
    (?:\]\ *[^\s#,\]}]|\)(?=[^\]\n]*$))[^\n#"]*?)  # a bracket before a unit, or a round one
    (\ +\#.*)?$""",
    re.VERBOSE,
)
# The likely cause of a syntax error, by what stands on or before its line.
_REMEDIES = {
    "\t": "indent with spaces, not tabs",
    "\xa0": "replace the no-break space with an ordinary one",
    "```": "remove the Markdown fence around the YAML",
    "": "check the indentation, and quote text that holds ': ' or starts with [ or *",
}
_BLOCK = re.compile(r"(?:^|[:-]) *[|>][-+0-9]* *(?:#.*)?$")


class Item:
    """A place in the document: its content, and the line that it starts on."""

    __slots__ = ("content", "line")

    def __init__(self, content: "str | Sequence | dict[str, Item]", line: int) -> None:
        self.content = content
        self.line = line

    def error(self, message: str, remedy: str = "") -> ConversionError:
        return ConversionError("bad-structure", message, self.line, remedy)

    def _expected(self, what: str) -> ConversionError:
        found = "text" if self.is_text else "a mapping" if self.is_mapping else "a list"
        return self.error(f"{found} stands where {what} should", "see docs/yaml.md for the forms")

    @property
    def is_text(self) -> bool:
        return type(self.content) is str

    @property
    def is_mapping(self) -> bool:
        return type(self.content) is dict

    def text(self) -> str:
        if not isinstance(self.content, str):
            raise self._expected("text")
        return check_text(self.content, self.line)

    def flag(self) -> bool:
        return self.choice(("true", "false")) == "true"

    def choice(self, valid: Collection[str]) -> str:
        if self.text() not in valid:
            remedy = suggestion(self.text(), valid) or f"choose from {', '.join(valid)}"
            raise self.error(f"'{self.text()[:40]}' is not allowed here", remedy)
        return self.text()

    def items(self) -> Iterator["Item"]:
        """The elements of a list; nothing where the place is left empty."""
        if isinstance(self.content, Sequence):
            return map(Item, self.content.contents, self.content.lines)
        if self.content != "":
            raise self._expected("a list")
        return iter(())

    def pairs(self) -> dict[str, "Item"]:
        if not isinstance(self.content, dict) and self.content != "":
            raise self._expected("a mapping")
        return self.content if isinstance(self.content, dict) else {}

    def fields(self, *valid: str, needs: tuple[str, ...] = ()) -> dict[str, "Item"]:
        """A mapping that has the keys in `needs`, and no others than those and the `valid`."""
        pairs = self.pairs()
        for key, item in pairs.items():
            if key not in valid and key not in needs:
                if re.match(r"\d", key) and item.content == "":
                    message = (
                        f"the comma before '{key[:30]}' splits the value, as a decimal comma would"
                    )
                    raise ConversionError(
                        "bad-number",
                        message,
                        item.line,
                        "write a decimal point, or quote the value",
                    )
                known = list(dict.fromkeys((*needs, *valid)))
                remedy = suggestion(key, known) or f"use {', '.join(known)}"
                raise ConversionError(
                    "unknown-key", f"the key '{key[:40]}' is unknown here", item.line, remedy
                )
        for key in needs:
            if key not in pairs:
                raise self.error(f"the key '{key}' is missing")
        return pairs


class Sequence:
    """A list, stored without an object for each element: a vector may have millions."""

    __slots__ = ("contents", "lines")

    def __init__(self) -> None:
        self.contents: list[Any] = []
        self.lines = array("L")


def load(text: str) -> Item:
    try:
        return _Composer().document(text)
    except yaml.YAMLError as error:
        repaired = _with_ranges_quoted(text)
        if repaired != text.replace("\r\n", "\n"):
            return load(repaired)
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
        problem = getattr(error, "problem", None) or getattr(error, "reason", "it is not YAML")
        if "nesting depth" in str(problem):
            raise limits.exceeded("the depth of nesting", limits.NESTING, line) from None
        near = "".join(text.split("\n", line)[max(0, line - 2) : line])
        remedy = next(advice for sign, advice in _REMEDIES.items() if sign in near)
        raise ConversionError("malformed-yaml", str(problem), line, remedy) from None


def _with_ranges_quoted(text: str) -> str:
    lines = text.replace("\r\n", "\n").split("\n")
    block_indent = None
    for number, line in enumerate(lines):
        indent = len(line) - len(line.lstrip())
        if block_indent is not None and (not line.strip() or indent > block_indent):
            continue
        block_indent = indent if len(line) < 1000 and _BLOCK.search(line) else None
        if "[" in line and len(line) < 1000:
            lines[number] = _RANGE.sub(lambda m: f'{m[1]}"{m[2].rstrip()}"', line)
    return "\n".join(lines)


class _Composer:
    """Builds nodes from the parser's events, so that nothing is constructed from a tag."""

    def __init__(self) -> None:
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size = 0
        self._expanded = 0

    def document(self, text: str) -> Item:
        loader = _LOADER(text)
        self._next = loader.get_event
        self._next()
        if not isinstance(self._next(), yaml.DocumentStartEvent):
            raise ConversionError("unknown-format", "the file holds no YAML document", 1)
        event = self._next()
        root = Item(self._node(event, 0), event.start_mark.line + 1)
        self._next()
        if not isinstance(event := self._next(), yaml.StreamEndEvent):
            line = event.start_mark.line + 1
            raise ConversionError(
                "malformed-yaml", "a second document starts here", line, "keep one to a file"
            )
        return root

    def _node(self, event: Any, depth: int) -> Any:
        kind, line, before = type(event), event.start_mark.line + 1, self._size
        if kind is yaml.AliasEvent:
            return self._alias(event.anchor, line)
        if event.tag not in _STANDARD_TAGS:
            raise ConversionError(
                "malformed-yaml", f"the tag '{event.tag}' is not allowed", line, "remove it"
            )
        if depth > limits.NESTING:
            raise limits.exceeded("the depth of nesting", limits.NESTING, line)
        if kind is yaml.ScalarEvent:
            content = event.value
            self._size += 1 + len(content) // 4
        else:
            self._size += 1
            content = self._mapping(depth) if kind is yaml.MappingStartEvent else self._list(depth)
        if event.anchor:
            self._anchors[event.anchor] = content, self._size - before
        return content

    def _alias(self, anchor: str, line: int) -> Any:
        if anchor not in self._anchors:
            raise ConversionError(
                "dangling-reference", f"no finished node has the anchor '{anchor}'", line
            )
        content, size = self._anchors[anchor]
        self._size += size
        self._expanded += size
        if self._expanded > limits.EXPANDED_NODES:
            raise limits.exceeded("the expansion of aliases", limits.EXPANDED_NODES, line)
        return content

    def _list(self, depth: int) -> Sequence:
        sequence = Sequence()
        comma_at, gaps = -1, set()
        while type(event := self._next()) is not yaml.SequenceEndEvent:
            content, start = self._node(event, depth + 1), event.start_mark
            if comma_at >= 0 and type(content) is str and content.lstrip("-")[:1].isdigit():
                gaps.add(start.index == comma_at + 1)
                if len(gaps) > 1:
                    # In [1,5, 2,5] some commas are decimal ones.
                    raise decimal_comma(f"…{sequence.contents[-1]},{content}…", start.line + 1)
            comma_at = (
                event.end_mark.index if type(content) is str and content[-1:].isdigit() else -1
            )
            sequence.contents.append(content)
            sequence.lines.append(start.line + 1)
        return sequence

    def _mapping(self, depth: int) -> dict[str, Item]:
        pairs: dict[str, Item] = {}
        merged: dict[str, Item] = {}
        while type(event := self._next()) is not yaml.MappingEndEvent:
            line = event.start_mark.line + 1
            key = Item(self._node(event, depth + 1), line).text()
            value = Item(self._node(self._next(), depth + 1), line)
            if key == "<<" and not getattr(event, "style", None):
                merged = value.pairs() | merged
            elif key in pairs:
                message = f"the key '{key[:40]}' already stands on line {pairs[key].line}"
                raise ConversionError("duplicate-key", message, line)
            else:
                pairs[key] = value
        return merged | pairs if merged else pairs
