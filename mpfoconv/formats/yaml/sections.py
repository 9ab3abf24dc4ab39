"""Groups a mixed list of items into one YAML section for each kind, and restores the list.

Where the kinds alternate in the source, the key `order` says how: "units 3, foreign, units 2".

Each entry there is a run: that many neighbouring items of one section.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, Protocol, TypeVar

from mpfoconv.formats.yaml.common import by_name, compact
from mpfoconv.formats.yaml.errors import read_each
from mpfoconv.formats.yaml.nodes import Fields, YamlNode
from mpfoconv.formats.yaml.text import Data, FieldData, Lines


class _HasName(Protocol):
    name: str


T = TypeVar("T")
Named = TypeVar("Named", bound=_HasName)

# For each class of item: the key of its section, and the function that writes the whole section.
SectionWriters = Mapping[type, tuple[str, Callable[[list[Any]], Data]]]


def as_mapping(
    write: Callable[[Named], FieldData], main: str = ""
) -> Callable[[list[Named]], Data]:
    """A writer of a section that has each item under its name. `main` is as in `short_form`."""
    return lambda items: by_name(((item.name, write(item)) for item in items), main)


def as_list(write: Callable[[T], Data]) -> Callable[[list[T]], Data]:
    """Return a writer of a section that lists its items."""
    return lambda items: Lines(map(write, items))


def write_sections(
    items: Sequence[object], writers: SectionWriters, breaks: Collection[int] = ()
) -> FieldData:
    """Return a section for each kind of item, and `order` if any section has several runs.

    A new run also starts at each position in `breaks`.
    """
    sections: dict[str, list[object]] = {}
    labels, block = [], 0
    for position, item in enumerate(items):
        key = writers[type(item)][0]
        sections.setdefault(key, []).append(item)
        block += position in breaks
        labels.append((key, block))
    runs = [(key, len(list(run))) for (key, _), run in groupby(labels)]
    order = ", ".join(key if length == 1 else f"{key} {length}" for key, length in runs)
    data = {key: writers[type(group[0])][1](group) for key, group in sections.items()}
    return data | compact(order=order if len(runs) > len(sections) else None)


def read_sections(
    fields: Fields,
    named: Mapping[str, Callable[[str, YamlNode], T]],
    listed: Mapping[str, Callable[[YamlNode], T]],
) -> list[list[T]]:
    """Read the items of all sections, and return them in the runs that `order` names.

    `named` and `listed` have the reader of one item for each section that is a mapping or a list.
    Items beyond those that `order` counts were added by hand, and end their section's last run. A
    section that `order` does not name is one run at the end.
    """

    def read_section(key: str) -> list[T]:
        if key in named:
            return read_each(lambda pair: named[key](*pair), fields.pairs(key))
        return read_each(listed[key], fields.elements(key))

    keys = [key for key in fields if key in named or key in listed]
    unplaced = dict(zip(keys, read_each(read_section, keys), strict=True))
    runs: list[list[T]] = []
    last_run: dict[str, list[T]] = {}
    for key, length in _run_lengths(fields["order"]) if "order" in fields else ():
        if key in unplaced:
            last_run[key] = unplaced[key][:length]
            del unplaced[key][:length]
            runs.append(last_run[key])
    for key, items in unplaced.items():
        if key in last_run:
            last_run[key] += items
        else:
            runs.append(items)
    return runs


def _run_lengths(order: YamlNode) -> Iterable[tuple[str, int]]:
    """Yield each section and length: "units 3, foreign" gives ("units", 3), ("foreign", 1)."""
    for run in order.text().split(",") if order.text().strip() else ():
        match = re.fullmatch(r"\s*([a-z_]+)(?: +([0-9]{1,9}))?\s*", run)
        if match is None:
            message = f"'{run.strip()[:30]}' is not a section and a count"
            raise order.error(message, "correct or remove the order")
        yield match[1], int(match[2] or 1)
