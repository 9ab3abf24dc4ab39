"""Applies annotations to the base, wherever the file's own content still allows it.

The *base* is the document that a reader makes of the written file without its annotations. A *path*
names an item, as in "component:membrane/V" (see `paths`). `changes` describes the parts of an
annotation ("set", "add", "drop" and so on). An annotation is *stale* if the file has been edited so
that it no longer fits, and *damaged* if its own data is not valid.
"""

from dataclasses import replace
from typing import Any, get_args

from mpfoconv.annotations.addresses import AddressedIndex
from mpfoconv.annotations.changes import AnnotationReader, StaleError
from mpfoconv.annotations.codec import DamagedError
from mpfoconv.annotations.comments import Annotation, Json
from mpfoconv.annotations.paths import ItemIndex, keyed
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
from mpfoconv.model.meta import Node
from mpfoconv.model.network import ComponentItem
from mpfoconv.model.tree import descendants
from mpfoconv.model.unit import SI_BASES
from mpfoconv.system.connections import check_connections
from mpfoconv.system.references import unit_names_in
from mpfoconv.system.routing import route_connections
from mpfoconv.system.scope import NamedUnit, Scope
from mpfoconv.system.system import System

_TYPE_ITEMS = (ComponentType, Instance, Member, Include)
_IN_COMPONENT, _IN_DOCUMENT = get_args(ComponentItem), get_args(Item)
_PART_TYPES = {"set": dict, "add": dict, "order": dict, "drop": list, "keep": list, "omit": list}
# The errors that reading a damaged annotation can raise.
DAMAGE_ERRORS = (DamagedError, ConversionError, TypeError, ValueError, LookupError, AttributeError,
           ArithmeticError, RecursionError)  # fmt: skip


def restored(base: Document, annotations: list[Annotation], log: Log) -> Document:
    """Apply the annotations to `base`. One that does not fit is reported and ignored."""
    if not annotations:
        return base
    restorer = _Restorer(ItemIndex(base))
    for annotation in annotations:
        try:
            for part in _independent_parts(annotation.data):
                _apply_or_report(restorer, part, annotation.line, log)
        except DAMAGE_ERRORS as error:
            why = error if isinstance(error, DamagedError) else "its data is not valid"
            log.add("damaged-annotation", f"the annotation is ignored: {why}", annotation.line)
    document = _without_deleted_members(restorer.document(), restorer.deleted(), log)
    return _with_current_connections(_with_lost_dimensions(document, base), base, log)


def _independent_parts(data: Json) -> list[Json]:
    """Split an annotation into single changes, unless a checksum makes it one whole."""
    for name, value in data.items():
        if name != "sum" and type(value) is not _PART_TYPES.get(name):
            raise DamagedError(f"'{name}' is no part of an annotation")
    if "sum" in data or "drop" in data:
        return [data]
    return [
        {verb: {path: paths[path]} if isinstance(paths, dict) else [path]}
        for verb, paths in data.items()
        for path in paths
    ]


def _apply_or_report(restorer: "_Restorer", data: Json, line: int, log: Log) -> None:
    """Apply one annotation and log its warnings, or log that it is stale."""
    try:
        for warning, remedy in restorer.apply(data, line):
            log.add("stale-annotation", warning, line, remedy)
    except StaleError as error:
        message = f"{error}, so the annotation is ignored and the file's own content is used"
        log.add("stale-annotation", message, line)


class _Restorer:
    """Collects the changes of the annotations that fit, and then builds the document."""

    def __init__(self, base: ItemIndex) -> None:
        self._base = base
        self._addressed = AddressedIndex(base)
        # The restored items by their container's path and their key. A dropped one is None.
        self._items: dict[str, dict[str, Any]] = {}
        self._orders: dict[str, list[str]] = {}
        self._omitted: set[str] = set()
        self._document = base.document

    def apply(self, data: Json, line: int) -> list[tuple[str, str]]:
        """Take in one annotation, and return the warnings about it, each with its remedy.

        Everything is checked before anything is stored, so one that fails leaves no trace. The path
        "" is the document, whose fields can be set but which cannot be added.
        """
        reader = AnnotationReader(self._addressed)
        results = reader.results(data)
        dropped = data.get("drop", [])
        if ("sum" in data or dropped) and reader.checksum(data) != data.get("sum"):
            raise StaleError(f"'{(dropped or [*results, ''])[0]}' has been edited")
        for path, item in results.items():
            kinds = (_IN_COMPONENT if "/" in path else _IN_DOCUMENT) if path else (Document,)
            if type(item) not in kinds or (not path and path in data.get("add", ())):
                raise DamagedError(f"'{path}' cannot stand there")
        for path in data.get("add", ()):
            self._check_addition(path, dropped)
            # Later messages about the item point at the line that it came from.
            results[path].line = reader.line or line
        orders = data.get("order", {})
        if any({*map(type, keys)} - {str} for keys in (*orders.values(), dropped)):
            raise DamagedError("a key is not text")
        self._orders |= orders
        self._omitted.update(data.get("omit", ()))
        if patched_document := results.pop("", None):
            fields = {steps.partition(".")[0] for steps in data["set"][""]} - {"items"}
            self._document = replace(
                self._document, **{name: getattr(patched_document, name) for name in fields}
            )
        for path, item in (dict.fromkeys(dropped) | results).items():
            container, _, key = path.rpartition("/")
            self._items.setdefault(container, {})[key] = item
        return reader.warnings

    def _check_addition(self, path: str, dropped: list[str]) -> None:
        """Raise `StaleError` if the item's component is gone, or if its path is already taken.

        A connection may replace the base's, as may any item whose path is `dropped`.
        """
        container = path.rpartition("/")[0]
        if container and type(self._base.get(container)) is not Component:
            raise StaleError(f"'{container}' is gone")
        existing = self._base.get(path)
        if existing is not None and type(existing) is not Connection and path not in dropped:
            raise StaleError(f"the file now has '{path}' itself")

    def deleted(self) -> set[str]:
        """The keys of the items that the original had and that the file no longer gives."""
        items = self._base.top | self._items.get("", {})
        return {key for key in self._orders.get("", ()) if not items.get(key)}

    def document(self) -> Document:
        """Build the restored document.

        The *spare* items are those listed under "omit". They stay only if another item needs them.
        """
        items = self._merged("")
        for key, item in items.items():
            if type(item) is Component and type(self._base.top.get(key)) is Component:
                items[key] = replace(item, items=tuple(self._merged(key).values()))
        spare = {key: item for key, item in items.items() if key in self._omitted}
        others = [item for key, item in items.items() if key not in spare]
        needed = _needed_definitions(others, spare, self._base.scope(""))
        kept = (item for key, item in items.items() if key not in spare or key in needed)
        return replace(self._document, items=tuple(kept))

    def _merged(self, container: str) -> dict[str, Any]:
        """The items inside `container` with the changes applied, in the original's order."""
        items = self._base.inside(container) | self._items.get(container, {})
        ranks = {key: rank for rank, key in enumerate(self._orders.get(container, ()))}
        previous_rank = 0
        for key in items:
            # An item that the order does not know stays behind its neighbour in the file.
            previous_rank = ranks.setdefault(key, previous_rank)
        return {key: items[key] for key in sorted(items, key=ranks.__getitem__) if items[key]}


def _needed_definitions(items: list[Node], spare: dict[str, Item], scope: Scope) -> set[str]:
    """The keys of the spare definitions that `items` use, directly or through each other.

    Each needed definition is appended to `items`, so that the loop visits it too. One that an
    include or the catalogue of standard units supplies is not needed.
    """
    needed: set[str] = set()
    # Finding the units in use means walking the whole document.
    if all(type(item) is Connection for item in spare.values()):
        return needed
    included = keyed([i for item in items if type(item) is Include for i in item.items])
    for item in items:
        for key in _definitions_used(item):
            definition = spare.get(key)
            if definition is None or key in needed or key in included:
                continue
            # A type or instance can use a `ScaledUnit`, but never a `UnitDefinition`.
            unusable = type(definition) is UnitDefinition and type(item) in _TYPE_ITEMS
            if not unusable and not _is_standard(definition, scope):
                needed.add(key)
                items.append(definition)
    return needed


def _definitions_used(item: Node) -> set[str]:
    """The keys of the top-level units and dimensions that an item names.

    Units that a component defines for itself do not count.
    """
    local = {unit.name for unit in item.units} if type(item) is Component else set()
    keys = {f"units:{name}" for name in unit_names_in(item) - local}
    for node in descendants(item, (Unit, Meta)):
        if type(node) is UnitDefinition:
            keys |= {f"units:{name}" for name in unit_names_in(node) - local}
        elif type(node) is ScaledUnit or type(node) is Member:
            keys.add(f"dimension:{node.dimension}")
    return keys


def _is_standard(item: Item, scope: Scope) -> bool:
    """Whether an item defines a unit just as the catalogue does."""
    if isinstance(item, NamedUnit) and catalogue.is_own_scale(item.name):
        return True
    if not isinstance(item, NamedUnit) or item.name not in catalogue.UNITS:
        return False
    return scope.named(item.name).close_to(catalogue.expansion(item.name))


def _without_deleted_members(document: Document, deleted: set[str], log: Log) -> Document:
    """Take deleted components out of the restored groups, and move their children up."""
    if not deleted:
        return document

    def pruned(member: ComponentRef) -> tuple[ComponentRef, ...]:
        is_gone = f"component:{member.component}" in deleted
        if is_gone:
            log.add("stale-annotation", f"'{member.component}' is gone, and leaves its group")
        children = tuple(kept for child in member.children for kept in pruned(child))
        return children if is_gone else (replace(member, children=children),)

    def pruned_group(group: Group) -> Group:
        parts = (pruned(item) if type(item) is ComponentRef else (item,) for item in group.items)
        return replace(group, items=tuple(item for part in parts for item in part))

    items = (pruned_group(item) if type(item) is Group else item for item in document.items)
    return replace(document, items=tuple(items))


def _with_lost_dimensions(document: Document, base: Document) -> Document:
    """Define the dimensions whose annotations are gone, so that units keep their meaning.

    The exponents come from what the unit means in the base, if that is made of SI base units.
    """
    if ScaledUnit not in map(type, document.items):
        return document
    restored_scope, base_scope = Scope.of(document), Scope.of(base)
    lost: dict[str, Dimension] = {}
    for unit in (item for item in document.items if type(item) is ScaledUnit):
        if not restored_scope.has_dimension(unit.dimension) and unit.name in base_scope:
            powers = base_scope.named(unit.name).dimensions
            if all(name in SI_BASES for name, _ in powers):
                exponents = tuple((name, Number.of(power)) for name, power in powers)
                lost.setdefault(unit.dimension, Dimension(unit.dimension, exponents))
    return replace(document, items=(*lost.values(), *document.items))


def _has_broken_connection(document: Document) -> bool:
    try:
        check_connections(document)
    except ConversionError:
        return True
    return False


def _with_current_connections(document: Document, base: Document, log: Log) -> Document:
    """Keep the restored connections only if they pass on the same values as the file's own.

    Otherwise they are routed anew. The file decides the source of a variable wherever both
    documents have the two ends. In the new routes, a source that itself receives its value is
    replaced by its own source, and two variables that would feed each other are left unconnected.
    """
    if not base.all(Connection) and not document.all(Connection):
        return document
    in_file = System(base)
    result = System(document, preferred_owners=in_file.owners)
    # Each of these maps a receiving variable `r` to its source `s`.
    wanted = {r: s for r, s in result.sources.items() if not (in_file.has(r) and in_file.has(s))}
    wanted |= {r: s for r, s in in_file.sources.items() if result.has(r) and result.has(s)}
    if wanted == result.sources and not _has_broken_connection(document):
        return document
    message = "the connections have changed, so they are rebuilt from the file's own content"
    log.add("stale-annotation", message)
    sources = {r: wanted.get(s, s) for r, s in wanted.items() if wanted.get(s) != r}
    return route_connections(document, sources)
