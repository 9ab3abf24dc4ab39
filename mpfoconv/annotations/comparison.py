"""Where a document differs from its base, item by item."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mpfoconv.annotations.places import Index
from mpfoconv.model import (
    Apply,
    Component,
    Connection,
    Document,
    Meta,
    Number,
    Unit,
)
from mpfoconv.model.tree import content_fields

# Where a difference inside one of these is told as a whole.
_WHOLE = (Meta, Unit, Connection)


class ItemChange(NamedTuple):
    """The item at `path` in the original and in the base; None where one of them lacks it."""

    path: str
    original: Any
    base: Any

    @property
    def is_change(self) -> bool:
        return type(self.original) is type(self.base) and type(self.base) is not Connection


def item_changes(original: Index, base: Index) -> Iterator[ItemChange]:
    """Documents and components that both have are compared by their items."""
    yield ItemChange("", original.document, base.document)
    yield from _among("", original, base)


def _among(outer: str, original: Index, base: Index) -> Iterator[ItemChange]:
    here, there = original.inside(outer), base.inside(outer)
    prefix = f"{outer}/" if outer else ""
    for key, item in here.items():
        other = there.get(key)
        if type(item) is Component and type(other) is Component:
            yield ItemChange(key, item, other)
            yield from _among(key, original, base)
        elif item is not other and item != other:
            yield ItemChange(prefix + key, item, other)
    for key, other in there.items():
        if key not in here:
            yield ItemChange(prefix + key, None, other)


def changed_fields(original: Any, base: Any, steps: str = "") -> Iterator[tuple[str, Any, Any]]:
    """The smallest differing parts, as ("field.index.field", the original's, the base's)."""
    kind = type(original)
    prefix = f"{steps}." if steps else ""
    if kind is not type(base) or not _same_shape(original, base):
        yield steps, original, base
    elif kind is tuple:
        for position, (mine, theirs) in enumerate(zip(original, base, strict=True)):
            if mine is not theirs and mine != theirs:
                yield from changed_fields(mine, theirs, f"{prefix}{position}")
    else:
        for field in content_fields(kind):
            if field == "items" and kind in (Component, Document):
                continue
            mine, theirs = getattr(original, field), getattr(base, field)
            if mine is not theirs and mine != theirs:
                inner = steps if kind is Apply and field == "arguments" else prefix + field
                yield from changed_fields(mine, theirs, inner)


def _same_shape(original: Any, base: Any) -> bool:
    kind = type(original)
    if kind is tuple:
        return len(original) == len(base)
    if kind is Apply:
        return (original.operator, len(original.arguments)) == (base.operator, len(base.arguments))
    if kind is Number:
        return bool(original.text == base.text)
    return bool(content_fields(kind)) and kind not in _WHOLE
