"""Writes mappings, lists and strings as YAML, quoting what a YAML 1.1 reader would change."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import yaml

Data = str | bool | Sequence["Data"] | Mapping[str, "Data"]
FieldData = dict[str, Data]

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_RESOLVER = yaml.resolver.Resolver()
_STRING = "tag:yaml.org,2002:str"
_NO_FOLDING = 2**30
# A list or mapping narrower than this is written on one line.
_SHORT = 76
# Other readers take these for numbers or truth values, although PyYAML does not.
_LOOKS_TYPED = re.compile(r"[yYnN]|[-+]?[0-9.][0-9_.]*(?:[eE][-+]?[0-9]+)?|0o[0-7]+")
# These numbers need no quotes: a tool that loads and dumps them keeps their spelling.
# 12 and 0.25 match, but 012, 0.250 and 0.00001 (which would become 1e-05) do not.
_STEADY = re.compile(r"0|-?[1-9][0-9]{0,14}|-?(?:0|[1-9][0-9]{0,6})\.(?!0000)(?:0|[0-9]{0,7}[1-9])")


class Row(list[Data]):
    """A list that stands on one line, however long."""


class Lines(list[Data]):
    """A list that has a line for each element, however short."""


class Section(FieldData):
    """A mapping that has a line for each key, however short."""


def dump(data: Section) -> str:
    """Return the data as the text of one YAML document, without folding long lines."""
    opening = [yaml.StreamStartEvent(), yaml.DocumentStartEvent(explicit=False)]
    closing = [yaml.DocumentEndEvent(explicit=False), yaml.StreamEndEvent()]
    stream = chain(opening, _events(data), closing)
    text: str = yaml.emit(stream, Dumper=_DUMPER, allow_unicode=True, width=_NO_FOLDING)
    return text


def _scalar(value: str | bool) -> yaml.ScalarEvent:
    """Return the event for a scalar, which is quoted if a reader might change its type or spelling.

    PyYAML takes the pair as (the tag may be left out if unquoted, the tag may be left out if
    quoted). Text of several lines is written as a block.
    """
    if isinstance(value, bool):
        return yaml.ScalarEvent(None, None, (True, False), str(value).lower())
    plain = _STEADY.fullmatch(value) is not None or (
        not _LOOKS_TYPED.fullmatch(value)
        and _RESOLVER.resolve(yaml.ScalarNode, value, (True, False)) == _STRING  # type: ignore[no-untyped-call]
    )
    return yaml.ScalarEvent(None, None, (plain, True), value, style="|" if "\n" in value else None)


def _width(node: Data, depth: int = 0) -> int:
    """Return roughly how wide a node would be on one line, or `_SHORT` if it must not be on one.

    Collections may nest two deep on a line. A scalar counts two more for its separator.
    """
    if isinstance(node, str | bool):
        return _SHORT if "\n" in str(node) else len(str(node)) + 2
    if isinstance(node, Section | Lines) or depth > 1 or len(node) > _SHORT:
        return _SHORT
    parts = [*node, *node.values()] if isinstance(node, dict) else node
    return sum(_width(part, depth + 1) for part in parts)


def _events(node: Data) -> Iterator[yaml.Event]:
    """Yield PyYAML's events for a node.

    A `Row`, or an empty or short collection, takes one line.
    """
    if isinstance(node, str | bool):
        yield _scalar(node)
        return
    flow = isinstance(node, Row) or not node or _width(node) < _SHORT
    if isinstance(node, dict):
        yield yaml.MappingStartEvent(None, None, True, flow_style=flow)
        for key, value in node.items():
            yield _scalar(key)
            yield from _events(value)
        yield yaml.MappingEndEvent()
    else:
        yield yaml.SequenceStartEvent(None, None, True, flow_style=flow)
        for element in node:
            # A generator for each element would slow a long vector down.
            if type(element) is str:
                yield _scalar(element)
            else:
                yield from _events(element)
        yield yaml.SequenceEndEvent()
