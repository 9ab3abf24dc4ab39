"""Names each item of a document by a path that stays valid when other items come and go.

A top-level item's path is its key, such as "component:membrane". An item of a component has both
keys, as in "component:membrane/V". The document itself has the path "".
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import cast

from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Entry,
    Equation,
    Expansion,
    Meta,
    Number,
    ScaledUnit,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import walk
from mpfoconv.model.meta import Node
from mpfoconv.model.names import Names
from mpfoconv.model.number import decimal_text
from mpfoconv.model.tree import checksum, descendants
from mpfoconv.system.scope import Scope

_KEY_PREFIXES: dict[type, str] = {UnitDefinition: "units", ScaledUnit: "units", Entry: "value"}
_EQUATION_SUFFIXES = {"formula": "=", "rate": "'", "relation": "="}


def key_of(item: Node) -> str:
    """The name of an item within its component or document, such as "V" or "units:mV".

    The formula for V is "V=", and its rate is "V'". An item without a name goes by its file or its
    checksum. "/" and "#" are escaped, as they separate the parts of a path and a pointer.
    """
    if type(item) is Variable:
        key = item.name
    elif type(item) is Equation:
        kind, name, _, _ = item.statement
        key = name + _EQUATION_SUFFIXES[kind]
    elif type(item) is Connection:
        key = f"connection:{item.components.first}:{item.components.second}"
    elif type(item) is Component and item.name:
        key = f"component:{item.name}"
    else:
        name = getattr(item, "name", None) or getattr(item, "file", None) or checksum(item)
        key = f"{_KEY_PREFIXES.get(type(item)) or type(item).__name__.lower()}:{name}"
    return key.replace("/", "%2F").replace("#", "%23") if "/" in key or "#" in key else key


def top_key(path: str) -> str:
    """The key of the top-level item that `path` names or leads into."""
    return path.partition("/")[0]


def keyed(items: Sequence[Node]) -> dict[str, Node]:
    """The items by their keys, in order. A key that repeats gets a number."""
    # Most items are variables, whose key is their name unless that has to be escaped.
    found = {
        item.name if type(item) is Variable and item.name.isidentifier() else key_of(item): item
        for item in items
    }
    if len(found) == len(items):
        return found
    keys = Names(separator="+")
    return {keys.claim(key_of(item)): item for item in items}


def numbers_in(item: object) -> list[Number]:
    """The numbers that an annotation can point at, by their position in this list."""
    # Most items are equations, and `walk` is quicker than the walk over any model object.
    nodes = walk(item.expression) if type(item) is Equation else descendants(item, (Unit, Meta))
    return [node for node in nodes if type(node) is Number]


class ItemIndex:
    """Looks up a document's items, and the units in scope there, by path."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._inner: dict[str, dict[str, Node]] = {}
        self._scopes: dict[str, Scope] = {}
        self._unit_checksums: dict[tuple[str, Scope], str] = {}

    @cached_property
    def top(self) -> dict[str, Node]:
        """The document's own items, by key."""
        return keyed(self.document.items)

    def inside(self, key: str) -> dict[str, Node]:
        """The items of the component at `key`, or of the document if `key` is empty."""
        if not key:
            return self.top
        if key not in self._inner:
            item = self.top.get(key)
            self._inner[key] = keyed(item.items) if type(item) is Component else {}
        return self._inner[key]

    def get(self, path: str) -> Node | None:
        """Return the item at `path`, the document for "", or None if there is no such item."""
        outer, _, key = path.rpartition("/")
        return self.inside(outer).get(key) if path else self.document

    def scope(self, path: str) -> Scope:
        """Return the units that are visible at `path`, including those of its component."""
        key = top_key(path)
        if not self._scopes:
            self._scopes[""] = Scope.of(self.document)
        if key not in self._scopes:
            item, outer = self.top.get(key), self._scopes[""]
            self._scopes[key] = outer.inside(item) if type(item) is Component else outer
        return self._scopes[key]

    def unit_checksum(self, unit: Unit | str, path: str) -> str:
        """Return a checksum of what a unit, or a unit's name, means at `path`."""
        name, scope = unit if isinstance(unit, str) else unit.name, self.scope(path)
        if name is None:
            return _unit_checksum(scope.expand(cast("Unit", unit)), scope)
        if (name, scope) not in self._unit_checksums:
            self._unit_checksums[name, scope] = _unit_checksum(scope.named(name), scope)
        return self._unit_checksums[name, scope]

    def leaves(self) -> Iterable[tuple[str, Node]]:
        """Every item with its path, where a component is replaced by the items in it."""
        for key, item in self.top.items():
            if type(item) is Component:
                yield from ((f"{key}/{name}", child) for name, child in self.inside(key).items())
            else:
                yield key, item


def _unit_checksum(meaning: Expansion, scope: Scope) -> str:
    empty = [name for name, _ in meaning.dimensions if name in scope and _is_empty(name, scope)]
    return _meaning_checksum(meaning, *empty)


@lru_cache(maxsize=1024)
def _meaning_checksum(meaning: Expansion, *ignored_bases: str) -> str:
    dimensions = [pair for pair in meaning.dimensions if pair[0] not in ignored_bases]
    return checksum((decimal_text(meaning.scale.value), decimal_text(meaning.offset), dimensions))


def _is_empty(name: str, scope: Scope) -> bool:
    """Whether a unit is declared without content. Stored checksums count it as dimensionless."""
    owner = scope.owner(name)
    definition = owner and owner.definitions[name]
    return type(definition) is UnitDefinition and not (definition.base or definition.undefined)
