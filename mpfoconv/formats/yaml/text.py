"""Mappings, lists and strings as YAML text that no YAML 1.1 reader would change."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_RESOLVER = yaml.resolver.Resolver()
_STRING = "tag:yaml.org,2002:str"
_NO_FOLDING = 2**30
_SHORT = 76
# What other readers take for a number or a truth value although PyYAML does not.
_LOOKS_TYPED = re.compile(r"[yYnN]|[-+]?[0-9.][0-9_.]*(?:[eE][-+]?[0-9]+)?|0o[0-7]+")
_STEADY = re.compile(r"0|-?[1-9][0-9]{0,14}|-?(?:0|[1-9][0-9]{0,6})\.(?!0000)(?:0|[0-9]{0,7}[1-9])")


class Row(list[Any]):
    """A list that stands on one line, however long."""


class Lines(list[Any]):
    """A list that has a line for each element, however short."""


class Section(dict[str, Any]):
    """A mapping that has a line for each key, however short."""


def dump(data: Section) -> str:
    events = [yaml.StreamStartEvent(), yaml.DocumentStartEvent(explicit=False)]
    closing = [yaml.DocumentEndEvent(explicit=False), yaml.StreamEndEvent()]
    stream = (event for part in (events, _events(data), closing) for event in part)
    text: str = yaml.emit(stream, Dumper=_DUMPER, allow_unicode=True, width=_NO_FOLDING)
    return text


def _scalar(value: str | bool) -> yaml.ScalarEvent:
    if isinstance(value, bool):
        return yaml.ScalarEvent(None, None, (True, False), str(value).lower())
    plain = _STEADY.fullmatch(value) is not None or (
        not _LOOKS_TYPED.fullmatch(value)
        and _RESOLVER.resolve(yaml.ScalarNode, value, (True, False)) == _STRING  # type: ignore[no-untyped-call]
    )
    return yaml.ScalarEvent(None, None, (plain, True), value, style="|" if "\n" in value else None)


def _width(node: Any, depth: int = 0) -> int:
    """Roughly how wide a node would be on one line; wide as soon as that is clear."""
    if isinstance(node, str | bool):
        return _SHORT if "\n" in str(node) else len(str(node)) + 2
    if isinstance(node, Section | Lines) or depth > 1 or len(node) > _SHORT:
        return _SHORT
    parts = [*node, *node.values()] if isinstance(node, dict) else node
    return sum(_width(part, depth + 1) for part in parts)


def _events(node: Any) -> Iterator[yaml.Event]:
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
            if type(element) is str:
                yield _scalar(element)
            else:
                yield from _events(element)
        yield yaml.SequenceEndEvent()
