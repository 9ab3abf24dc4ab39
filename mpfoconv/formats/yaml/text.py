"""Writes mappings, lists and strings as YAML, quoting what a YAML 1.1 reader would change."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from io import StringIO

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

# Only text that starts with one of these characters, or is empty, can pass for another type.
_STARTS_OF_TYPED = frozenset({*_RESOLVER.yaml_implicit_resolvers, *"yYnN-+.0123456789"})
# The first of each pair starts a collection of several lines, and the second one of a single line.
_MAPPING_STARTS = [yaml.MappingStartEvent(None, None, True, flow_style=f) for f in (False, True)]
_LIST_STARTS = [yaml.SequenceStartEvent(None, None, True, flow_style=f) for f in (False, True)]
_MAPPING_END, _LIST_END = yaml.MappingEndEvent(), yaml.SequenceEndEvent()


class Row(list[Data]):
    """A list that stands on one line, however long."""


class Lines(list[Data]):
    """A list that has a line for each element, however short."""


class Section(FieldData):
    """A mapping that has a line for each key, however short."""


def dump(data: Section) -> str:
    """Return the data as the text of one YAML document, without folding long lines."""
    stream = StringIO()
    dumper = _DUMPER(stream, allow_unicode=True, width=_NO_FOLDING)
    dumper.emit(yaml.StreamStartEvent())
    dumper.emit(yaml.DocumentStartEvent(explicit=False))
    # Keys, names and units recur throughout a document.
    _emit(data, dumper.emit, lru_cache(maxsize=4096)(_scalar))
    dumper.emit(yaml.DocumentEndEvent(explicit=False))
    dumper.emit(yaml.StreamEndEvent())
    return stream.getvalue()


def _scalar(value: str | bool) -> yaml.ScalarEvent:
    """Return the event for a scalar, which is quoted if a reader might change its type or spelling.

    PyYAML takes the pair as (the tag may be left out if unquoted, the tag may be left out if
    quoted). Text of several lines is written as a block.
    """
    if isinstance(value, bool):
        return yaml.ScalarEvent(None, None, (True, False), str(value).lower())
    plain = (
        value[:1] not in _STARTS_OF_TYPED
        or _STEADY.fullmatch(value) is not None
        or (
            not _LOOKS_TYPED.fullmatch(value)
            and _RESOLVER.resolve(yaml.ScalarNode, value, (True, False)) == _STRING  # type: ignore[no-untyped-call]
        )
    )
    style = "|" if "\n" in value else None
    return yaml.ScalarEvent(None, None, (plain, True), value, None, None, style)


def _width(node: Sequence[Data] | Mapping[str, Data], depth: int = 0) -> int:
    """Return roughly how wide a collection would be on one line, or `_SHORT` if it must not be.

    Collections may nest two deep on a line. A scalar counts two more for its separator.
    """
    if type(node) in (Section, Lines) or depth > 1 or len(node) > _SHORT:
        return _SHORT
    width = 0
    for part in (*node, *node.values()) if isinstance(node, dict) else node:
        if isinstance(part, str):
            width += _SHORT if "\n" in part else len(part) + 2
        else:
            width += len(str(part)) + 2 if isinstance(part, bool) else _width(part, depth + 1)
    return width


def _emit(
    node: Data, emit: Callable[[yaml.Event], None], word: Callable[[str], yaml.Event]
) -> None:
    """Pass PyYAML's events for a node to `emit`. `word` gives the event for a short text.

    A `Row`, or an empty or short collection, takes one line.
    """
    if isinstance(node, (str, bool)):
        emit(word(node) if type(node) is str and len(node) < _SHORT else _scalar(node))
        return
    flow = type(node) is Row or not node or _width(node) < _SHORT
    if isinstance(node, dict):
        emit(_MAPPING_STARTS[flow])
        for key, value in node.items():
            emit(word(key))
            # Most values are short texts, which are spared a call.
            if type(value) is str and len(value) < _SHORT:
                emit(word(value))
            else:
                _emit(value, emit, word)
        emit(_MAPPING_END)
    else:
        emit(_LIST_STARTS[flow])
        for element in node:
            _emit(element, emit, word)
        emit(_LIST_END)
