"""Addresses of a document's items, which stay valid when other items come and go."""

from collections.abc import Iterable, Sequence
from typing import Any

from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Entry,
    Equation,
    Meta,
    Number,
    ScaledUnit,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.names import Names
from mpfoconv.model.tree import checksum, descendants
from mpfoconv.system.scope import Scope

_LABELS = {UnitDefinition: "units", ScaledUnit: "units", Entry: "value"}
_MARKS = {"formula": "=", "rate": "'", "relation": "="}


def key_of(item: Any) -> str:
    kind = type(item)
    if kind is Variable:
        key: str = item.name
    elif kind is Equation:
        statement = item.statement
        key = statement.name + _MARKS[statement.kind]
    elif kind is Connection:
        key = f"connection:{item.components.first}:{item.components.second}"
    else:
        name = getattr(item, "name", None) or getattr(item, "file", None) or checksum(item)
        key = f"{_LABELS.get(kind) or kind.__name__.lower()}:{name}"
    return key.replace("/", "%2F").replace("#", "%23") if "/" in key or "#" in key else key


def keyed(items: Sequence[Any]) -> dict[str, Any]:
    """Items by key, in order; a key that repeats gets a number."""
    found = {key_of(item): item for item in items}
    if len(found) == len(items):
        return found
    names = Names(separator="+")
    return {names.claim(key_of(item)): item for item in items}


def numbers_in(item: Any) -> list[Number]:
    """The numbers that an annotation can point at, by their position in this list."""
    return [node for node in descendants(item, (Unit, Meta)) if type(node) is Number]


class Index:
    """A document's items by path: "component:membrane", "component:membrane/V", "" for itself."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.top = keyed(document.items)
        self._inner: dict[str, dict[str, Any]] = {}
        self._scopes = {"": Scope.of(document)}

    def inside(self, key: str) -> dict[str, Any]:
        """The items of the component at `key`; for "", those of the document."""
        if not key:
            return self.top
        if key not in self._inner:
            item = self.top.get(key)
            self._inner[key] = keyed(item.items) if type(item) is Component else {}
        return self._inner[key]

    def get(self, path: str) -> Any:
        outer, _, key = path.rpartition("/")
        return self.inside(outer).get(key) if path else self.document

    def scope(self, path: str) -> Scope:
        key = path.partition("/")[0]
        if key not in self._scopes:
            item, outer = self.top.get(key), self._scopes[""]
            self._scopes[key] = outer.inside(item) if type(item) is Component else outer
        return self._scopes[key]

    def atoms(self) -> Iterable[tuple[str, Any]]:
        """Each item with its path, a component's items in its place."""
        for key, item in self.top.items():
            if type(item) is Component:
                yield from ((f"{key}/{name}", inner) for name, inner in self.inside(key).items())
            else:
                yield key, item


def meaning_of(unit: Unit, scope: Scope) -> str:
    """A checksum of what a unit means, whatever it is called."""
    meaning = scope.expand(unit)
    scale, offset = (Number.of(part).text for part in (meaning.scale.value, meaning.offset))
    dimensions = tuple(pair for pair in meaning.dimensions if not _is_empty(pair[0], scope))
    return checksum((scale, offset, dimensions))


def _is_empty(name: str, scope: Scope) -> bool:
    """Stored checksums count a unit that is declared without any content as dimensionless."""
    owner = scope.owner(name)
    definition = owner and owner.definitions[name]
    return type(definition) is UnitDefinition and not (definition.base or definition.undefined)
