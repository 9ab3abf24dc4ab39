"""The document: everything that one file says, in its order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import is_
from typing import TypeVar

from mpfoconv.diagnostics import Diagnostic
from mpfoconv.model.meta import Foreign, Node
from mpfoconv.model.network import Component, ComponentItem, Connection, Group, UnitDefinition
from mpfoconv.model.record import record
from mpfoconv.model.types import Assertion, ComponentType, Dimension, Instance, Member, ScaledUnit
from mpfoconv.model.values import Value

T = TypeVar("T")


@record
class Entry(Node):
    """A named value. `symbol` is what equations and tables call it, if not by `name`."""

    name: str
    value: Value
    symbol: str | None = None


@record
class Include(Node):
    """Another file of the same `format`, with the items that this document takes from it.

    `checksum` is that of the items as read, and is empty if the file was not found.
    """

    file: str
    format: str
    items: tuple[Item, ...] = ()
    checksum: str = ""


Item = (
    UnitDefinition | Entry | Component | Connection | Group | Dimension | ScaledUnit | Assertion
    | Member | ComponentType | Instance | Include | Foreign
)  # fmt: skip


@dataclass(slots=True)
class Document(Node):
    """What readers produce and writers consume.

    `frame` is the XML of a mission profile with a placeholder for each value. `markup` names
    the format that the attributes in `meta` belong to; its `foreign` text stands before (0) or
    after (1) the root element. `run` is the length and step of a simulation that was added to the
    source, and `diagnostics` are those from reading it.
    """

    name: str = ""
    items: tuple[Item, ...] = ()
    frame: str | None = None
    markup: str = ""
    run: tuple[str, str] | None = field(default=None, compare=False)
    source: str = field(default="", compare=False)
    diagnostics: list[Diagnostic] = field(default_factory=list, compare=False, repr=False)

    def all(self, kind: type[T]) -> list[T]:
        """The items of one class, with those from included files in their place."""
        return [item for item in with_included(self.items) if type(item) is kind]

    @property
    def components(self) -> list[Component]:
        return self.all(Component)

    @property
    def values(self) -> dict[str, Value]:
        return {entry.name: entry.value for entry in self.all(Entry)}


def with_included(items: Sequence[Item]) -> Sequence[Item]:
    """The items, each included file followed by its own."""
    if Include not in map(type, items):
        return items
    return [
        part
        for item in items
        for part in ((item, *with_included(item.items)) if type(item) is Include else (item,))
    ]


def with_component_items(
    document: Document, change: Callable[[Component, ComponentItem], Iterable[ComponentItem]]
) -> Document:
    """Each item of each component replaced by what `change` gives; the same document if none is."""
    items = list(document.items)
    for position, component in enumerate(items):
        if type(component) is Component:
            new = tuple([part for item in component.items for part in change(component, item)])
            if len(new) != len(component.items) or not all(map(is_, new, component.items)):
                items[position] = replace(component, items=new)
    return (
        document if all(map(is_, items, document.items)) else replace(document, items=tuple(items))
    )
