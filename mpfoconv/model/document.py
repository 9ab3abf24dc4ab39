"""A document holds everything that one file says, in the file's order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import is_
from typing import Any, NamedTuple, TypeVar

from mpfoconv.diagnostics import Diagnostic
from mpfoconv.model.meta import Foreign, Node
from mpfoconv.model.network import Component, ComponentItem, Connection, Group, UnitDefinition
from mpfoconv.model.reactions import ReactionNetwork
from mpfoconv.model.record import record
from mpfoconv.model.types import Assertion, ComponentType, Dimension, Instance, Member, ScaledUnit
from mpfoconv.model.unit import Unit
from mpfoconv.model.values import Value

T = TypeVar("T")


@record
class Entry(Node):
    """An entry is a named value. Equations and tables call it `symbol`, or else `name`."""

    name: str
    value: Value
    symbol: str | None = None


@record
class Include(Node):
    """An include names another file of the same `format`, and holds the items taken from it.

    `checksum` is that of the items as read, and is empty if the file was not found.
    """

    file: str
    format: str
    items: tuple[Item, ...] = ()
    checksum: str = ""


Item = (
    UnitDefinition | Entry | Component | Connection | Group | Dimension | ScaledUnit | Assertion
    | Member | ComponentType | Instance | Include | ReactionNetwork | Foreign
)  # fmt: skip


class Inventory(NamedTuple):
    """What a reader has made for a document, which spares a conversion several searches.

    `nodes` are all the numbers and equations of the components, and `units` include those of all
    variables and definitions. A reader that makes a `Share` or an `Entry` gives no inventory.
    """

    nodes: Sequence[object]
    units: Sequence[Unit]


@dataclass(slots=True)
class Document(Node):
    """Readers produce a document, and writers consume it.

    `frame` is the XML of a mission profile with a placeholder for each value. `markup` names
    the format that the attributes in `meta` belong to; its `foreign` text stands before (0) or
    after (1) the root element. `run` is the length and step of a simulation that was added to the
    source, and `diagnostics` are those from reading it.

    A mission profile is an MPFO file that embeds its values in other XML.
    """

    name: str = ""
    items: tuple[Item, ...] = ()
    frame: str | None = None
    markup: str = ""
    run: tuple[str, str] | None = field(default=None, compare=False)
    source: str = field(default="", compare=False)
    diagnostics: list[Diagnostic] = field(default_factory=list, compare=False, repr=False)
    # A conversion asks for items by their class dozens of times, so they are sorted only once.
    _sorted: tuple[object, dict[type, list[Any]]] | None = field(
        default=None, init=False, compare=False, repr=False
    )
    # Only a conversion from file to file sets this, since then no caller can change the nodes.
    inventory: Inventory | None = field(default=None, init=False, compare=False, repr=False)

    def all(self, kind: type[T]) -> list[T]:
        """Return the items of one class, counting those from included files."""
        if self._sorted is not None and self._sorted[0] is self.items:
            by_class = self._sorted[1]
        else:
            by_class = defaultdict(list)
            for item in with_included(self.items):
                by_class[type(item)].append(item)
            # Only a tuple without includes is sure to keep its content.
            if type(self.items) is tuple and Include not in by_class:
                self._sorted = self.items, by_class
        return [*by_class.get(kind, ())]

    @property
    def components(self) -> list[Component]:
        return self.all(Component)

    @property
    def values(self) -> dict[str, Value]:
        return {entry.name: entry.value for entry in self.all(Entry)}


def with_included(items: Sequence[Item]) -> Sequence[Item]:
    """Return the items, with each `Include` followed by the items that it holds."""
    if Include not in map(type, items):
        return items
    result: list[Item] = []
    for item in items:
        result.append(item)
        if type(item) is Include:
            result += with_included(item.items)
    return result


def with_component_items(
    document: Document, change: Callable[[Component, ComponentItem], Iterable[ComponentItem]]
) -> Document:
    """Replace each item of each component by the items that `change` returns for it.

    If nothing changes, the result is the same object.
    """
    items = list(document.items)
    for position, component in enumerate(items):
        if type(component) is Component:
            new = tuple([made for item in component.items for made in change(component, item)])
            if len(new) != len(component.items) or not all(map(is_, new, component.items)):
                items[position] = replace(component, items=new)
    if all(map(is_, items, document.items)):
        return document
    return replace(document, items=tuple(items))
