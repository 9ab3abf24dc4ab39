"""Finds the items and fields in which a document differs from its base.

The *base* is the document that a reader makes of the written file without its annotations. A *path*
names an item, as in "component:membrane/V" (see `paths`).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import filterfalse

from mpfoconv.annotations.paths import ItemIndex
from mpfoconv.model import Apply, Component, Connection, Document, Meta, Number, Unit
from mpfoconv.model.meta import Node
from mpfoconv.model.tree import content_fields

# A difference anywhere inside one of these counts as a difference of the whole object.
_INDIVISIBLE = (Meta, Unit, Connection)


@dataclass(slots=True)
class ItemPair:
    """The item at `path` in the original and in the base, or None where one of them lacks it."""

    path: str
    original: Node | None
    base: Node | None

    @property
    def is_edit(self) -> bool:
        """Whether the two differ by their fields, as opposed to one replacing the other.

        A connection is always replaced whole.
        """
        return type(self.original) is type(self.base) and type(self.base) is not Connection


def item_pairs(original: ItemIndex, base: ItemIndex) -> list[ItemPair]:
    """The items that differ, and the document and each shared component, which may."""
    pairs = [ItemPair("", original.document, base.document)]
    _add_pairs_inside("", original, base, pairs)
    return pairs


def _add_pairs_inside(
    container: str, original: ItemIndex, base: ItemIndex, pairs: list[ItemPair]
) -> None:
    """Add the pairs within the component at `container`, or within the document for ""."""
    original_items, base_items = original.inside(container), base.inside(container)
    prefix = f"{container}/" if container else ""
    for key, item in original_items.items():
        other = base_items.get(key)
        if type(item) is Component and type(other) is Component and item is not other:
            pairs.append(ItemPair(key, item, other))
            _add_pairs_inside(key, original, base, pairs)
            continue
        if item is other or (other is not None and item == other):
            continue
        pairs.append(ItemPair(prefix + key, item, other))
    for key in filterfalse(original_items.__contains__, base_items):
        pairs.append(ItemPair(prefix + key, None, base_items[key]))


def changed_fields(
    original: object, base: object, steps: str = ""
) -> Iterator[tuple[str, object, object]]:
    """Yield (steps, original part, base part) for each of the smallest parts that differ.

    The steps lead to the part in the form "field.index.field": `a + b` against `a + c` gives
    "1.name". The items of a component or document are skipped, as `item_pairs` covers them.
    """
    kind = type(original)
    prefix = f"{steps}." if steps else ""
    if not _same_shape(original, base):
        yield steps, original, base
    elif type(original) is type(base) is tuple:
        for position, (mine, theirs) in enumerate(zip(original, base, strict=True)):
            if mine is not theirs and mine != theirs:
                yield from changed_fields(mine, theirs, f"{prefix}{position}")
    else:
        for field in content_fields(kind):
            mine, theirs = getattr(original, field), getattr(base, field)
            if mine is theirs or (field == "items" and kind in (Component, Document)):
                continue
            if mine != theirs:
                # The steps name an argument by its position alone.
                inner = steps if kind is Apply and field == "arguments" else prefix + field
                if type(mine) is str:
                    yield inner, mine, theirs
                else:
                    yield from changed_fields(mine, theirs, inner)


def _same_shape(a: object, b: object) -> bool:
    """Whether two values can be compared part by part."""
    if type(a) is not type(b) or type(a) in _INDIVISIBLE:
        return False
    if type(a) is type(b) is tuple:
        return len(a) == len(b)
    if type(a) is type(b) is Apply:
        return a.operator == b.operator and len(a.arguments) == len(b.arguments)
    if type(a) is type(b) is Number:
        return a.text == b.text
    return bool(content_fields(type(a)))
