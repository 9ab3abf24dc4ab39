"""Applying annotations to the base, wherever the file's own content still allows it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, get_args

from mpfoconv.annotations.addresses import AddressedIndex
from mpfoconv.annotations.changes import Changes, StaleError
from mpfoconv.annotations.codec import DamagedError
from mpfoconv.annotations.comments import Note
from mpfoconv.annotations.places import Index, keyed
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Component,
    ComponentRef,
    ComponentType,
    Connection,
    Dimension,
    Document,
    Group,
    Include,
    Instance,
    Member,
    Meta,
    Number,
    ScaledUnit,
    Unit,
    UnitDefinition,
    catalogue,
)
from mpfoconv.model.document import Item
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.tree import descendants
from mpfoconv.model.unit import SI_BASES
from mpfoconv.system.connections import check_connections
from mpfoconv.system.references import unit_names_in
from mpfoconv.system.routing import route_connections
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System

_TYPED = (ComponentType, Instance, Member, Include)
_PARTS = {"set": dict, "add": dict, "order": dict, "drop": list, "keep": list, "omit": list}
# What a damaged annotation can provoke while it is read.
DAMAGE = (DamagedError, ConversionError, TypeError, ValueError, LookupError, AttributeError,
           ArithmeticError, RecursionError)  # fmt: skip


def restored(base: Document, notes: list[Note], log: Log) -> Document:
    """The document that `notes` describe. A note that does not fit is reported and ignored."""
    if not notes:
        return base
    restorer = _Restorer(Index(base))
    for note in notes:
        try:
            for part in _independent_parts(note.data):
                _apply(restorer, part, note.line, log)
        except DAMAGE as error:
            why = error if isinstance(error, DamagedError) else "its data is not valid"
            log.add("damaged-annotation", f"the annotation is ignored: {why}", note.line)
    document = _without_members(restorer.document(), restorer.deleted(), log)
    return _with_the_files_wiring(_with_lost_dimensions(document, base), base, log)


def _independent_parts(data: dict[str, Any]) -> list[dict[str, Any]]:
    """A note with a checksum stands or falls as a whole; any other, change by change."""
    for name, value in data.items():
        if name != "sum" and type(value) is not _PARTS.get(name):
            raise DamagedError(f"'{name}' is no part of an annotation")
    if "sum" in data or "drop" in data:
        return [data]
    return [
        {verb: {path: paths[path]} if isinstance(paths, dict) else [path]}
        for verb, paths in data.items()
        for path in paths
    ]


def _apply(restorer: "_Restorer", data: dict[str, Any], line: int, log: Log) -> None:
    try:
        for remark in restorer.apply(data, line):
            log.add("stale-annotation", remark, line, "edit the limits too if they are to stay")
    except StaleError as error:
        message = f"{error}, so the annotation is ignored and the file's own content is used"
        log.add("stale-annotation", message, line)


class _Restorer:
    def __init__(self, base: Index) -> None:
        self._base = base
        self._addressed = AddressedIndex(base.document)
        # By the path of their container; None for an item that is dropped.
        self._items: dict[str, dict[str, Any]] = {}
        self._orders: dict[str, list[str]] = {}
        self._omitted: set[str] = set()
        self._whole = base.document

    def apply(self, data: dict[str, Any], line: int) -> list[str]:
        """Take in one note, and return what is doubtful about it."""
        changes = Changes(self._addressed)
        results = changes.results(data)
        dropped = data.get("drop", [])
        if ("sum" in data or dropped) and changes.checksum(data) != data.get("sum"):
            raise StaleError(f"'{(dropped or [*results, ''])[0]}' has been edited")
        for path in data.get("add", ()):
            self._check_addition(path, results[path], dropped)
            # Later messages about the item point at the place that it came from.
            results[path].line = changes.line or line
        orders = data.get("order", {})
        if not all(type(key) is str for keys in (*orders.values(), dropped) for key in keys):
            raise DamagedError("a key is not text")
        self._orders |= orders
        self._omitted.update(data.get("omit", ()))
        if whole := results.pop("", None):
            fields = {steps.partition(".")[0] for steps in data["set"][""]} - {"items"}
            self._whole = replace(self._whole, **{name: getattr(whole, name) for name in fields})
        for path, item in (dict.fromkeys(dropped) | results).items():
            outer, _, key = path.rpartition("/")
            self._items.setdefault(outer, {})[key] = item
        return changes.remarks

    def _check_addition(self, path: str, item: Any, dropped: list[str]) -> None:
        outer = path.rpartition("/")[0]
        if not path or type(item) not in get_args(ComponentItem if outer else Item):
            raise DamagedError(f"'{path}' cannot stand there")
        if outer and type(self._base.get(outer)) is not Component:
            raise StaleError(f"'{outer}' is gone")
        present = self._base.get(path)
        if present is not None and type(present) is not Connection and path not in dropped:
            raise StaleError(f"the file now has '{path}' itself")

    def deleted(self) -> set[str]:
        """The keys of the items that the original had and that the file no longer gives."""
        return set(self._orders.get("", ())) - self._merged("").keys()

    def document(self) -> Document:
        items = self._merged("")
        for key, item in items.items():
            if type(item) is Component and type(self._base.top.get(key)) is Component:
                items[key] = replace(item, items=tuple(self._merged(key).values()))
        spare = {key: item for key, item in items.items() if key in self._omitted}
        needed = _needed(
            [item for key, item in items.items() if key not in spare], spare, self._base
        )
        kept = (item for key, item in items.items() if key not in spare or key in needed)
        return replace(self._whole, items=tuple(kept))

    def _merged(self, outer: str) -> dict[str, Any]:
        items = self._base.inside(outer) | self._items.get(outer, {})
        ranks = {key: rank for rank, key in enumerate(self._orders.get(outer, ()))}
        last = 0
        for key in items:
            # An item that the order does not know stays behind its neighbour in the file.
            last = ranks.setdefault(key, last)
        return {key: items[key] for key in sorted(items, key=ranks.__getitem__) if items[key]}


def _needed(items: list[Any], spare: dict[str, Any], base: Index) -> set[str]:
    """The keys of the spare definitions that `items` use, directly or through each other."""
    needed: set[str] = set()
    if all(type(item) is Connection for item in spare.values()):
        return needed
    included = keyed([i for item in items if type(item) is Include for i in item.items])
    scope = base.scope("")
    for item in items:
        for key in _uses(item):
            definition = spare.get(key)
            # A symbol in a type or instance never means a definition of the other kind.
            foreign = type(definition) is UnitDefinition and type(item) in _TYPED
            fresh = definition and key not in needed and key not in included and not foreign
            if fresh and not _is_catalogues(spare[key], scope):
                needed.add(key)
                items.append(definition)
    return needed


def _uses(item: Any) -> set[str]:
    local = {unit.name for unit in item.units} if type(item) is Component else set()
    keys = {f"units:{name}" for name in unit_names_in(item) - local}
    for node in descendants(item, (Unit, Meta)):
        if type(node) is UnitDefinition:
            keys |= {f"units:{name}" for name in unit_names_in(node) - local}
        elif type(node) is ScaledUnit or type(node) is Member:
            keys.add(f"dimension:{node.dimension}")
    return keys


def _is_catalogues(definition: UnitDefinition | ScaledUnit | Dimension, scope: Scope) -> bool:
    name = definition.name
    known = type(definition) is not Dimension and name in catalogue.UNITS
    return known and scope.named(name).close_to(catalogue.expansion(name))


def _without_members(document: Document, deleted: set[str], log: Log) -> Document:
    """Restored groups without the components that have been deleted; their children move up."""
    if not deleted:
        return document

    def pruned(items: tuple[Any, ...]) -> Iterator[Any]:
        for item in items:
            if type(item) is not ComponentRef:
                yield item
            elif f"component:{item.component}" not in deleted:
                yield replace(item, children=tuple(pruned(item.children)))
            else:
                log.add("stale-annotation", f"'{item.component}' is gone, and leaves its group")
                yield from pruned(item.children)

    items = (
        replace(i, items=tuple(pruned(i.items))) if type(i) is Group else i for i in document.items
    )
    return replace(document, items=tuple(items))


def _with_lost_dimensions(document: Document, base: Document) -> Document:
    """A restored unit keeps the file's meaning, even if its dimension's annotation is gone."""
    units = [item for item in document.items if type(item) is ScaledUnit]
    if not units:
        return document
    now, file = Scope.of(document), Scope.of(base)
    lost: dict[str, Dimension] = {}
    for unit in units:
        if not now.has_dimension(unit.dimension) and unit.name in file:
            powers = file.named(unit.name).dimensions
            if all(name in SI_BASES for name, _ in powers):
                exponents = tuple((name, Number.of(power)) for name, power in powers)
                lost.setdefault(unit.dimension, Dimension(unit.dimension, exponents))
    return replace(document, items=(*lost.values(), *document.items))


def _dangles(document: Document) -> bool:
    try:
        check_connections(document)
    except ConversionError:
        return True
    return False


def _with_the_files_wiring(document: Document, base: Document, log: Log) -> Document:
    """The restored connections, if they pass on the values that the file's own do."""
    if not base.all(Connection) and not document.all(Connection):
        return document
    file = System(base)
    now = System(document, preferred_owners=file.owners)
    wanted = {r: s for r, s in now.sources.items() if not (file.has(r) and file.has(s))}
    wanted |= {r: s for r, s in file.sources.items() if now.has(r) and now.has(s)}
    if wanted == now.sources and not _dangles(document):
        return document
    message = "the connections have changed, so they are rebuilt from the file's own content"
    log.add("stale-annotation", message)
    return route_connections(
        document, {r: wanted.get(s, s) for r, s in wanted.items() if wanted.get(s) != r}
    )
