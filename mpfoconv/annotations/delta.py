"""Describing a document as annotations on its base."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from mpfoconv.annotations.addresses import AddressedIndex, source_of
from mpfoconv.annotations.changes import Changes
from mpfoconv.annotations.codec import encode
from mpfoconv.annotations.comments import Note
from mpfoconv.annotations.comparison import ItemChange, changed_fields, item_changes
from mpfoconv.annotations.places import Index, key_of, meaning_of, numbers_in
from mpfoconv.model import (
    Apply,
    Component,
    Connection,
    Dimension,
    Document,
    Equation,
    Expression,
    Foreign,
    Group,
    Member,
    Name,
    Number,
    ScaledUnit,
    Template,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import apply, arguments_of, names_in, unwrapped
from mpfoconv.model.names import identifier
from mpfoconv.model.number import Limit, Origin, exact_text
from mpfoconv.model.tree import checksum

# Items that only serve others. They are left out unless something still needs them.
SCAFFOLDING = (Connection, UnitDefinition, ScaledUnit, Dimension)

# Fields that cannot contradict the file, whatever has been edited in it.
_DECORATION = frozenset({"meta", "form", "block", "public", "private", "markup", "frame"})


@dataclass(slots=True)
class _Change:
    """One part of an annotation. Parts whose `relies` overlap stand or fall together."""

    verb: str
    path: str
    data: Any = None
    relies: dict[str, None] = field(default_factory=dict)


def annotations(original: Document, base: Document, lowered: Document) -> list[Note]:
    """The notes that turn `base` into `original`.

    `lowered` is the original as components, under the base's names, if it had other items.
    """
    return _Delta(Index(original), Index(base), lowered).notes()


class _Delta:
    def __init__(self, original: Index, base: Index, lowered: Document) -> None:
        self._original = original
        self._base = base
        self._lowered = Index(lowered)
        self._relies: dict[str, None] = {}
        # For each bound of a tolerance, the limits that were made from it.
        self._limits: dict[Hashable, list[Number]] = {}

    def notes(self) -> list[Note]:
        found = list(item_changes(self._original, self._base))
        changes = [change for difference in found for change in self._changes(difference)]
        self._tie_stand_ins(changes)
        notes: list[Note] = []
        loose: dict[str, dict[str, Any]] = {}
        for change in changes:
            if not change.relies:
                _enter(loose.setdefault(self._home(change), {}), change)
        for difference in found:
            container = difference.is_change and type(difference.base) in (Document, Component)
            if container and (order := self._order(difference.path)):
                loose.setdefault(difference.path, {})["order"] = {difference.path: order}
        whole = loose.pop("", None)
        notes += [self._guarded(tie) for tie in _ties([c for c in changes if c.relies])]
        notes += [Note(data, path.partition("/")[0]) for path, data in loose.items()]
        return notes + ([Note(whole)] if whole else [])

    def _home(self, change: _Change) -> str:
        """Each large item gets a comment of its own, and the rest one for each component."""
        if change.verb == "omit":
            return ""
        item = self._original.get(change.path)
        if type(item) is Connection:
            return f"component:{item.components.first}"
        return change.path if type(item) is Foreign else change.path.partition("/")[0]

    def _order(self, path: str) -> list[str]:
        """The original's keys, unless the base's items followed by the added ones give them."""
        here, there = self._original.inside(path), self._base.inside(path)
        wanted = list(here)
        return [] if wanted == [key for key in there if key in here] else wanted

    def _changes(self, difference: ItemChange) -> Iterable[_Change]:
        path, original, base = difference
        self._relies = self._rearranged(path, original) if type(original) is Equation else {}
        if difference.is_change:
            patch = self._patch(path, original, base)
            if not path and "name" in patch:
                # Renaming the model must not cost it its metadata.
                yield _Change("set", path, {"name": patch.pop("name")}, self._relies)
                self._relies = {}
            if patch:
                yield _Change("set", path, patch, self._relies)
            return
        if base is not None and type(base) is not type(original):
            soft = original is None and isinstance(base, SCAFFOLDING) and "/" not in path
            yield _Change("omit", path) if soft else _Change("drop", path, None, {path: None})
            self._relies |= {} if soft else {path: None}
        if original is not None:
            if self._relies:
                self._rely_on_units(original, path)
            yield _Change("add", path, self._encoded(original), self._relies)

    def _rearranged(self, path: str, equation: Equation) -> dict[str, None]:
        """The paths at which the base has this equation, if it is solved for a later side."""
        outer, later = (
            path.rpartition("/")[0],
            arguments_of(unwrapped(equation.expression), "eq")[1:],
        )
        paths = (
            f"{outer}/{key_of(Equation(apply('eq', side, equation.expression)))}" for side in later
        )
        return {
            other: None
            for other in paths
            if self._base.get(other) not in (None, self._original.get(other))
            if {*names_in(self._base.get(other).expression)} <= {*names_in(equation.expression)}
        }

    def _patch(self, path: str, original: Any, base: Any) -> dict[str, Any]:
        patch = {}
        for steps, mine, theirs in changed_fields(original, base):
            last = steps.rpartition(".")[2]
            # Inside an equation, a number's unit does not enter the arithmetic.
            harmless = last == "unit" and theirs is None and type(base) is Equation
            if last not in _DECORATION and not harmless:
                self._relies[path] = None
            pointless = type(mine) is Unit or last in _DECORATION
            patch[steps] = encode(mine) if pointless else self._encoded(mine)
        if path in self._relies:
            self._rely_on_units(original, path)
        if type(original) is Variable and "unit" in patch:
            self._rely_on_readers(path, original, base)
        return patch

    def _rely_on_units(self, item: Any, path: str) -> None:
        """A restored definition means the same only while those that it uses do."""
        for name in item.unit.names() if type(item) is UnitDefinition else ():
            for used in (f"{path.rpartition('/')[0]}/units:{name}", f"units:{name}"):
                if self._base.get(used.lstrip("/")) is not None:
                    self._relies[used.lstrip("/")] = None
                    break

    def _rely_on_readers(self, path: str, original: Variable, base: Variable) -> None:
        """A variable's unit cannot change without the equations that were rewritten for it."""
        before = meaning_of(original.unit, self._original.scope(path))
        if before != meaning_of(base.unit, self._base.scope(path)):
            outer = path.partition("/")[0]
            for key, item in self._base.inside(outer).items():
                if type(item) is Equation and base.name in names_in(item.expression):
                    self._relies[f"{outer}/{key}"] = None

    def _encoded(self, node: Any) -> Any:
        plain = type(node) in (Foreign, Group, *SCAFFOLDING)
        plain = plain or (type(node) is Variable and node.value is None)
        return encode(node) if plain else encode(node, self._pointer)

    def _pointer(self, node: Any) -> dict[str, Any] | None:
        if type(node) is Unit:
            return self._unit_pointer(node)
        if type(node) is Number:
            return self._number_pointer(node)
        formula = _formula_of(node)
        if formula is None or node.address not in self._sides:
            return None

        def inside(part: Any) -> dict[str, Any] | None:
            if part is formula:
                return self._side_pointer(formula, self._sides[node.address])
            return None if part is node else self._pointer(part)

        encoded: dict[str, Any] = encode(node, inside)
        return encoded

    @cached_property
    def _numbers(self) -> dict[Hashable, list[tuple[str, Number, Fraction, Fraction]]]:
        """For each number of the original, where the base holds it or something made from it."""
        held: dict[Hashable, list[tuple[str, Number, Fraction, Fraction]]] = {}
        for path, item in self._base.atoms():
            for position, number in enumerate(
                () if isinstance(item, SCAFFOLDING) else numbers_in(item)
            ):
                source, factor, shift = number, Fraction(1), Fraction(0)
                while type(source.origin) is Origin:
                    source, further, moved = source.origin
                    if further != 1 or moved:
                        factor, shift = factor * further, factor * moved + shift
                if type(source.origin) is Limit:
                    self._limits.setdefault(source_of(source.origin.bound), []).append(source)
                if source.origin is not None:
                    place = f"{path}#{position}" if position else path
                    held.setdefault(source_of(source), []).append((place, number, factor, shift))
        return held

    def _number_pointer(self, number: Number) -> dict[str, Any] | None:
        held = self._numbers.get(source_of(number))
        if not held:
            return self._bound_pointer(number)
        _, written, factor, shift = held[0]
        places = [place for place, other, *_ in held if other.text == written.text]
        self._relies.update(dict.fromkeys(place.partition("#")[0] for place, *_ in held))
        pointer: dict[str, Any] = {"$": places}
        if written.text != number.text:
            pointer["was"] = [written.text, number.text]
        if factor != 1 or shift:
            pointer["factor"] = [exact_text(factor), exact_text(shift)]
        general = encode(number)
        return pointer | {name: general[name] for name in general if name != "Number"}

    def _bound_pointer(self, bound: Number) -> dict[str, Any] | None:
        limits = [
            (n, n.origin) for n in self._limits.get(source_of(bound), ()) if type(n.origin) is Limit
        ]
        places = [
            [self._number_pointer(limit), self._number_pointer(made.nominal), made.sign]
            for limit, made in limits
        ]
        if not places or not all(nominal for _, nominal, _ in places):
            return None
        written = checksum([limit.text for limit, _ in limits])
        return {
            "$bound": places,
            "relative": limits[0][1].relative,
            "was": encode(bound),
            "sum": written,
        }

    @cached_property
    def _units(self) -> dict[int, list[str]]:
        held: dict[int, list[str]] = {}
        for path, item in self._lowered.atoms():
            if type(item) is Variable and type(self._base.get(path)) is Variable:
                held.setdefault(item.unit.address, []).append(path)
        return held

    def _unit_pointer(self, unit: Unit) -> dict[str, Any] | None:
        paths = unit.address and self._units.get(unit.address)
        if not paths or any(self._original.get(path) is not None for path in paths):
            return None
        found = [self._base.scope(path).expand(self._base.get(path).unit) for path in paths]
        if not all(self._original.scope("").expand(unit).close_to(other) for other in found):
            return None
        self._relies.update(dict.fromkeys(paths))
        written = meaning_of(self._base.get(paths[0]).unit, self._base.scope(paths[0]))
        return {"$unit": paths, "was": encode(unit), "sum": written}

    @cached_property
    def _sides(self) -> dict[int, list[str]]:
        """By the address of a formula's holder, the base's equations that were made from it."""
        held: dict[int, list[str]] = {}
        for outer, component in self._lowered.top.items():
            for equation in component.equations if type(component) is Component else ():
                path = f"{outer}/{key_of(equation)}"
                if equation.address and type(self._base.get(path)) is Equation:
                    held.setdefault(equation.address, []).append(path)
        return held

    def _side_pointer(self, expression: Expression, paths: list[str]) -> dict[str, Any] | None:
        sides = [self._base.get(path).statement.right for path in paths]
        found = [] if expression == sides[0] else list(changed_fields(expression, sides[0]))
        if any(side != sides[0] for side in sides) or (found and (not found[0][0] or paths[1:])):
            return None
        self._relies.update(dict.fromkeys(paths))
        patch = {steps: encode(mine, self._number_only) for steps, mine, _ in found}
        return {"$right": paths, **({"set": patch} if patch else {})}

    def _number_only(self, node: Any) -> dict[str, Any] | None:
        return self._number_pointer(node) if type(node) is Number else None

    def _tie_stand_ins(self, changes: list[_Change]) -> None:
        """Tie dropped items to the added one of their name, and to the items they work with."""
        dropped = {change.path: change for change in changes if change.verb == "drop"}
        if not dropped:
            return
        for change in changes:
            if change.verb == "add" and "/" not in change.path:
                name = getattr(self._original.get(change.path), "name", None)
                twin = f"component:{identifier(name)}" if name else ""
                if twin in dropped and type(self._original.get(change.path)) not in SCAFFOLDING:
                    change.relies[twin] = None
        for connection in self._base.document.all(Connection):
            ends = [
                f"component:{name}"
                for name in (connection.components.first, connection.components.second)
            ]
            if all(end in dropped for end in ends):
                dropped[ends[0]].relies[ends[1]] = None
        for path, change in dropped.items():
            if path[-1] in "='" and path[:-1] in dropped:
                change.relies[path[:-1]] = None

    def _guarded(self, tie: list[_Change]) -> Note:
        data: dict[str, Any] = {}
        for change in tie:
            _enter(data, change)
        dropped, patched = set(data.get("drop", ())), data.get("set", {})
        relied = dict.fromkeys(path for change in tie for path in change.relies)
        others = [path for path in relied if path not in dropped and path not in patched]
        if keep := [path for path in others if path.partition("/")[0] not in dropped]:
            data["keep"] = keep
        changes = Changes(self._as_read)
        changes.results(data)
        data["sum"] = changes.checksum(data)
        return Note(data, next(iter(relied)).partition("/")[0])

    @cached_property
    def _as_read(self) -> AddressedIndex:
        return AddressedIndex(self._base.document)


def _formula_of(node: object) -> Expression | None:
    """The expression that becomes the right side of an equation, unless it is too small to name."""
    match node:
        case Template(body=formula) | Member(value=Apply() as formula):
            pass
        case Equation():
            formula = node.statement.right
        case _:
            return None
    return None if type(formula) in (Name, Number) else formula


def _enter(data: dict[str, Any], change: _Change) -> None:
    if change.data is None:
        data.setdefault(change.verb, []).append(change.path)
    else:
        data.setdefault(change.verb, {})[change.path] = change.data


def _ties(changes: list[_Change]) -> list[list[_Change]]:
    """Group the changes that rely on a common item, or on items of one dropped component."""
    dropped = {change.path for change in changes if change.verb == "drop"}
    leaders: dict[str, str] = {}

    def leader(path: str) -> str:
        outer = path.partition("/")[0]
        path = outer if outer in dropped else path
        while leaders.setdefault(path, path) != path:
            leaders[path] = leaders[leaders[path]]
            path = leaders[path]
        return path

    for change in changes:
        for path in change.relies:
            # Many definitions use one unit, and need not fall together for that.
            if path == change.path or not path.rpartition("/")[2].startswith("units:"):
                leaders[leader(path)] = leader(change.path)
    ties: dict[str, list[_Change]] = {}
    for change in changes:
        ties.setdefault(leader(change.path), []).append(change)
    return list(ties.values())
