"""What every kind of item has in YAML: metadata, foreign XML, and a place in the source's order."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any, TypeVar

from mpfoconv.formats import XML_FORMATS
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.text import Lines, Section
from mpfoconv.model import Foreign, Meta, Number
from mpfoconv.model.meta import NO_META
from mpfoconv.model.names import Names
from mpfoconv.syntax.xml import check_fragment, check_meta

T = TypeVar("T")

VERSION = "1"
_TEXTS = ("id", "label", "description", "tex")
META = (*_TEXTS, "attributes", "xml", "parts")


def meta_data(meta: Meta | None) -> dict[str, Any]:
    if meta is None:
        return {}
    data: dict[str, Any] = {
        key: getattr(meta, key) for key in _TEXTS if getattr(meta, key) is not None
    }
    if meta.attributes:
        data["attributes"] = dict(meta.attributes)
    if meta.foreign:
        data["xml"] = Lines(
            {"after": str(place), "text": text} if place else text for place, text in meta.foreign
        )
    if meta.parts:
        data["parts"] = {key: meta_data(part) for key, part in meta.parts}
    return data


def read_meta(fields: Mapping[str, Item]) -> Meta | None:
    if fields.keys().isdisjoint(META):
        return None
    texts: dict[str, Any] = {key: fields[key].text() for key in _TEXTS if key in fields}
    meta = Meta(**texts)
    if item := fields.get("attributes"):
        meta.attributes = tuple((key, value.text()) for key, value in item.pairs().items())
        check_meta(meta, item.line)
    if item := fields.get("xml"):
        meta.foreign = tuple(map(_placed_xml, item.items()))
    if item := fields.get("parts"):
        meta.parts = tuple(
            (k, read_meta(part.fields(*META)) or Meta()) for k, part in item.pairs().items()
        )
    return None if meta == NO_META else meta


def _placed_xml(item: Item) -> tuple[int, str]:
    if item.is_text:
        return 0, check_fragment(item.text(), item.line)
    fields = item.fields(needs=("after", "text"))
    return count(fields["after"], 0), check_fragment(fields["text"].text(), item.line)


def rest(item: Item, fields: Mapping[str, Item]) -> dict[str, Any]:
    """The `meta` and `line` of the object that a mapping describes."""
    return {"meta": read_meta(fields), "line": item.line}


def long_form(item: Item, main: str, *others: str, needs: tuple[str, ...] = ()) -> dict[str, Item]:
    """The fields of an item whose short form is just the text of its `main` one."""
    if item.is_mapping:
        return item.fields(main, *others, *META, needs=needs)
    return {main: item} if item.content != "" or needs else {}


def short_form(data: dict[str, Any], main: str) -> Any:
    """The inverse of `long_form`."""
    return data[main] if data.keys() == {main} and not isinstance(data[main], dict) else data


def present(**fields: Any) -> dict[str, Any]:
    """Fields without those that are None, and with numbers as their text."""
    return {k: v.text if isinstance(v, Number) else v for k, v in fields.items() if v is not None}


def optional(fields: Mapping[str, Item], key: str) -> str | None:
    return fields[key].text() if key in fields else None


def number(fields: Mapping[str, Item], key: str) -> Number | None:
    if key not in fields:
        return None
    found = Number.parse(fields[key].text(), fields[key].line)
    if not found.is_finite:
        raise fields[key].error(f"'{key}' is not finite", "write a finite number")
    return found


def count(item: Item, least: int = 1) -> int:
    text = item.text().strip()
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) < least:
        raise item.error(f"'{text[:30]}' is not a whole number of at least {least}", "write one")
    return int(text)


def by_name(pairs: Iterable[tuple[str, Any]], main: str) -> Section:
    """A section of long forms. A name that repeats gets another key, and a field that says it."""
    keys, section = Names(separator="+"), Section()
    for name, data in pairs:
        key = keys.claim(name)
        section[key] = short_form(data if key == name else {"name": name, **data}, main)
    return section


def foreign_data(foreign: Foreign) -> Any:
    return Section({foreign.format: foreign.text}) if foreign.format else foreign.text


def read_foreign(item: Item) -> Foreign:
    if item.is_text:
        return Foreign(check_fragment(item.text(), item.line), line=item.line)
    fields = item.fields(*XML_FORMATS)
    if len(fields) != 1:
        raise item.error("foreign XML has one key, which names its format")
    ((origin, text),) = fields.items()
    return Foreign(check_fragment(text.text(), text.line), origin, line=item.line)


def order_text(sections: list[str], breaks: Iterable[int] = ()) -> str | None:
    """How items alternate between sections, such as "units 3, foreign, units 2".

    A run also ends before each position in `breaks`. None if each section is one run.
    """
    starts = set(breaks)
    labels, block = [], 0
    for position, section in enumerate(sections):
        block += position in starts
        labels.append((section, block))
    runs = [(section, len(list(run))) for (section, _), run in groupby(labels)]
    if len(runs) == len(set(sections)):
        return None
    return ", ".join(section if length == 1 else f"{section} {length}" for section, length in runs)


def in_order(sections: dict[str, list[T]], order: Item | None) -> list[list[T]]:
    """The runs that `order` names. Items that it does not know end their section's last run."""
    runs: list[list[T]] = []
    last: dict[str, list[T]] = {}
    taken = dict.fromkeys(sections, 0)
    for part in order.text().split(",") if order and order.text().strip() else ():
        assert order is not None
        match = re.fullmatch(r"\s*([a-z_]+)(?: +([0-9]{1,9}))?\s*", part)
        if match is None:
            raise order.error(
                f"'{part.strip()[:30]}' is not a section and a count", "correct or remove the order"
            )
        name, length = match[1], int(match[2] or 1)
        if name in sections:
            last[name] = sections[name][taken[name] : taken[name] + length]
            taken[name] += length
            runs.append(last[name])
    for name, items in sections.items():
        if name not in last:
            runs.append(last.setdefault(name, []))
        last[name] += items[taken[name] :]
    return runs
