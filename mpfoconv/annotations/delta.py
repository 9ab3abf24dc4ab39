"""Describes a document as annotations on its base. `changes` defines their JSON.

The *base* is the document that a reader makes of the written file without its annotations. A *path*
names an item, as in "component:membrane/V" (see `paths`). A *pointer* refers to a number, unit or
right side in the base instead of copying it, so that an edit to the file carries over. Addresses
(see `addresses`) tell which node of the base was made from which node of the original.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from mpfoconv.annotations.addresses import AddressedIndex, origin_key
from mpfoconv.annotations.changes import AnnotationReader
from mpfoconv.annotations.codec import encode
from mpfoconv.annotations.comments import Annotation, Json
from mpfoconv.annotations.comparison import ItemPair, changed_fields, item_pairs
from mpfoconv.annotations.paths import ItemIndex, key_of, numbers_in, top_key
from mpfoconv.model import (
    Apply,
    Component,
    ComponentType,
    Connection,
    Dimension,
    Document,
    Equation,
    Expression,
    Foreign,
    Group,
    Include,
    Instance,
    Member,
    Name,
    Number,
    ScaledUnit,
    Setting,
    Template,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import apply, arguments_of, names_in, unwrapped
from mpfoconv.model.meta import Node
from mpfoconv.model.names import identifier
from mpfoconv.model.number import Limit, Origin, exact_text
from mpfoconv.model.tree import checksum, descendants

# Items that only serve others. They are left out unless something still needs them.
_SUPPORTING = (Connection, UnitDefinition, ScaledUnit, Dimension)
# Items that are stored as they are, without pointers into the base.
_STORED_WHOLE = (Foreign, Group, *_SUPPORTING)

# Fields that cannot contradict the file, whatever has been edited in it.
_DECORATION = frozenset({"meta", "form", "block", "public", "private", "markup", "frame"})


@dataclass(slots=True)
class _Change:
    """One entry of an annotation, where `verb` is "set", "add", "drop" or "omit".

    `item` is the original's item at `path`, if it has one. `dependencies` is an ordered set of the
    paths in the base that the entry relies on. Entries whose dependencies overlap stand or fall
    together.
    """

    verb: str
    path: str
    item: Node | None
    data: Json
    dependencies: dict[str, None]


class _Copy(NamedTuple):
    """A `number` of the base at `location`, which is an original number · `factor` + `shift`."""

    location: str
    number: Number
    factor: Fraction
    shift: Fraction


def delta_annotations(original: Document, base: Document, lowered: Document) -> list[Annotation]:
    """The annotations that turn `base` into `original`.

    `lowered` is the original as components, under the base's names, if it had other items.
    """
    return _Delta(ItemIndex(original), ItemIndex(base), lowered).annotations()


class _Delta:
    """Works out the annotations for one document."""

    def __init__(self, original: ItemIndex, base: ItemIndex, lowered: Document) -> None:
        self._original = original
        self._base = base
        self._lowered = ItemIndex(lowered)
        self._changes: list[_Change] = []
        # The paths that the change in hand relies on. Making a pointer adds to them.
        self._dependencies: dict[str, None] = {}
        # `_number_copies` lists here the limits that were made from each bound of a tolerance.
        self._limits: dict[Hashable, list[tuple[Number, Limit]]] = {}

    def annotations(self) -> list[Annotation]:
        """Find all changes, and gather them into annotations.

        Changes with dependencies come first, in groups that each have a checksum. The others are
        gathered by the item that they belong to, and those of the document itself come last.
        """
        pairs = item_pairs(self._original, self._base)
        for pair in pairs:
            self._add_changes(pair)
        changes = self._changes
        self._link_stand_ins(changes)
        independent: dict[str, dict[str, Json]] = defaultdict(dict)
        for change in changes:
            if not change.dependencies:
                _add_to(independent[_anchor(change)], change)
        for pair in pairs:
            is_container = not pair.path or type(pair.base) is type(pair.original) is Component
            if is_container and (order := self._changed_order(pair.path)):
                independent[pair.path]["order"] = {pair.path: order}
        of_document = independent.pop("", None)
        annotations = [self._checksummed_annotation(group) for group in _dependent_groups(changes)]
        annotations += [Annotation(data, top_key(path)) for path, data in independent.items()]
        return annotations + ([Annotation(of_document)] if of_document else [])

    def _changed_order(self, path: str) -> list[str]:
        """The keys inside `path` in the original's order, or none if the base has that order."""
        original_items, base_items = self._original.inside(path), self._base.inside(path)
        wanted = list(original_items)
        return [] if wanted == list(filter(original_items.__contains__, base_items)) else wanted

    def _add_changes(self, pair: ItemPair) -> None:
        """Add the changes that turn one item of the base into the original's.

        An edited item gets a "set". Otherwise the base's item, if it is of another class, is
        dropped (or omitted, if it only serves others), and the original's is added.
        """
        path, original, base, add = pair.path, pair.original, pair.base, self._changes.append
        if type(original) is type(base) is Component and _is_same_shell(original, base):
            return
        self._dependencies = self._rearranged(path, original) if type(original) is Equation else {}
        if base is not None and pair.is_edit:
            patch = self._make_patch(path, original, base)
            if not path and "name" in patch:
                # Renaming the model must not cost it its metadata.
                add(_Change("set", path, original, {"name": patch.pop("name")}, self._dependencies))
                self._dependencies = {}
            if patch:
                add(_Change("set", path, original, patch, self._dependencies))
            return
        if base is not None and type(base) is not type(original):
            if original is None and isinstance(base, _SUPPORTING) and "/" not in path:
                add(_Change("omit", path, None, None, {}))
            else:
                add(_Change("drop", path, original, None, {path: None}))
                self._dependencies[path] = None
        if original is not None:
            if self._dependencies:
                self._depend_on_units(original, path)
            add(_Change("add", path, original, self._encoded(original), self._dependencies))

    def _rearranged(self, path: str, equation: Equation) -> dict[str, None]:
        """The paths at which the base has this equation solved for one of its other sides.

        For example, the base may hold `a + b = x` as `x = a + b`, which has another path.
        """
        component = path.rpartition("/")[0]
        paths: dict[str, None] = {}
        for side in arguments_of(unwrapped(equation.expression), "eq")[1:]:
            candidate = f"{component}/{key_of(Equation(apply('eq', side, equation.expression)))}"
            found = self._base.get(candidate)
            if type(found) is not Equation or found == self._original.get(candidate):
                continue
            if {*names_in(equation.expression)} >= {*names_in(found.expression)}:
                paths[candidate] = None
        return paths

    def _make_patch(self, path: str, original: Node | None, base: Node | None) -> dict[str, Json]:
        """Return the fields that turn `base` into `original`, in the form of "set".

        A field that affects the meaning makes the change depend on the item at `path`.
        """
        patch = {}
        for steps, mine, theirs in changed_fields(original, base):
            last = steps.rpartition(".")[2]
            # Inside an equation, a number's unit does not enter the arithmetic.
            harmless = last == "unit" and theirs is None and type(base) is Equation
            if last not in _DECORATION and not harmless:
                self._dependencies[path] = None
            is_literal = type(mine) is Unit or last in _DECORATION
            patch[steps] = encode(mine) if is_literal else self._encoded(mine)
        if path in self._dependencies:
            self._depend_on_units(original, path)
        if type(original) is type(base) is Variable and "unit" in patch:
            self._depend_on_readers(path, original, base)
        return patch

    def _depend_on_units(self, item: Node | None, path: str) -> None:
        """If `item` defines a unit, depend on the base's definitions of the units that it uses.

        It means the same only while they do. A component's definition hides the document's.
        """
        for name in item.unit.names() if type(item) is UnitDefinition else ():
            for used in (f"{path.rpartition('/')[0]}/units:{name}".lstrip("/"), f"units:{name}"):
                if self._base.get(used) is not None:
                    self._dependencies[used] = None
                    break

    def _depend_on_readers(self, path: str, original: Variable, base: Variable) -> None:
        """If a variable's unit has another meaning in the base, depend on its readers.

        Those equations were rewritten for the base's unit, so the unit cannot change without them.
        """
        before = self._original.unit_checksum(original.unit, path)
        if before != self._base.unit_checksum(base.unit, path):
            component = top_key(path)
            for key, item in self._base.inside(component).items():
                if type(item) is Equation and base.name in names_in(item.expression):
                    self._dependencies[f"{component}/{key}"] = None

    def _encoded(self, node: object) -> Json:
        """Return the JSON for `node`, with pointers unless it has nothing worth pointing at."""
        if type(node) in _STORED_WHOLE or (type(node) is Variable and node.value is None):
            return encode(node)
        return encode(node, self._pointer)

    def _pointer(self, node: object) -> Json:
        """The data that points at the base's copy of `node`, or None if the base has none."""
        if type(node) is Unit:
            return self._unit_pointer(node)
        if not isinstance(node, (Template, Member, Equation)):
            return self._number_pointer(node)
        formula = _formula_of(node)
        if formula is None or node.address not in self._equation_copies:
            return None

        def point_inside(part: object) -> Json:
            """Point at the formula as a whole. `node` gets no pointer, which ends the recursion."""
            if part is formula:
                return self._side_pointer(formula, self._equation_copies[node.address])
            return None if part is node else self._pointer(part)

        return encode(node, point_inside)

    @cached_property
    def _number_copies(self) -> dict[Hashable, list[_Copy]]:
        """For each number of the original, the numbers of the base that were made from it.

        The key is the number's `origin_key`. A chain of conversions is folded into one factor and
        shift. This also fills `_limits`.
        """
        copies: dict[Hashable, list[_Copy]] = {}
        for path, item in self._base.leaves():
            numbers = [] if isinstance(item, _SUPPORTING) else numbers_in(item)
            for position, number in enumerate(numbers):
                source, factor, shift = number, Fraction(1), Fraction(0)
                while type(source.origin) is Origin:
                    source, step_factor, step_shift = source.origin
                    # Most numbers are only copied, and arithmetic on fractions is slow.
                    if step_factor != 1 or step_shift:
                        factor, shift = factor * step_factor, factor * step_shift + shift
                if type(rule := source.origin) is Limit:
                    self._limits.setdefault(origin_key(rule.bound), []).append((source, rule))
                if source.origin is not None:
                    copy = _Copy(f"{path}#{position}" if position else path, number, factor, shift)
                    copies.setdefault(origin_key(source), []).append(copy)
        return copies

    def _number_pointer(self, number: object) -> Json:
        """Return a "$" pointer at the base's copies of `number`, or else try a "$bound" one.

        "was" keeps the original's text if the base has another, and "factor" the conversion between
        them. The number's other fields, such as its unit, are stored beside the pointer. The
        copies that are only the "starts" of states, where the original named a parameter, are
        listed apart, each with its text and conversion.
        """
        if type(number) is not Number:
            return None
        copies = self._number_copies.get(origin_key(number))
        if not copies:
            return self._bound_pointer(number)
        starts = [copy for copy in copies if self._is_start(copy.location)]
        if len(starts) == len(copies):
            starts = []
        copies = [copy for copy in copies if copy not in starts]
        _, written, factor, shift = copies[0]
        self._dependencies.update(
            {copy.location.partition("#")[0]: None for copy in (*copies, *starts)}
        )
        pointer: dict[str, Json] = {
            "$": [copy.location for copy in copies if copy.number.text == written.text]
        }
        # Even an equal text is kept if it was converted, since undoing that may round it.
        if starts:
            pointer["starts"] = [
                [s.location, s.number.text, exact_text(s.factor), exact_text(s.shift)]
                for s in starts
            ]
        if written.text != number.text or factor != 1 or shift or starts:
            pointer["was"] = [written.text, number.text]
        if factor != 1 or shift:
            pointer["factor"] = [exact_text(factor), exact_text(shift)]
        return pointer | {name: data for name, data in encode(number).items() if name != "Number"}

    def _is_start(self, path: str) -> bool:
        """Whether the base has a variable here whose start is an expression in the original."""
        variable = self._lowered.get(path)
        return type(variable) is Variable and type(variable.value) is Name

    def _bound_pointer(self, bound: Number) -> Json:
        """Return a "$bound" pointer at the limits that the base holds for a tolerance's bound.

        For the 1 of 10 ± 1, these are 9 and 11. None if the base lacks them or the nominal value.
        """
        limits = self._limits.get(origin_key(bound), [])
        pointers = [
            [self._number_pointer(limit), self._number_pointer(rule.nominal), rule.sign]
            for limit, rule in limits
        ]
        if not pointers or not all(nominal for _, nominal, _ in pointers):
            return None
        relative, written = limits[0][1].relative, checksum([limit.text for limit, _ in limits])
        return {"$bound": pointers, "relative": relative, "was": encode(bound), "sum": written}

    @cached_property
    def _unit_copies(self) -> dict[int, dict[str, Unit]]:
        """By the address of an original unit, the units of the base's variables made from it."""
        units: dict[int, dict[str, Unit]] = {}
        for path, item in self._lowered.leaves():
            if type(item) is Variable and type(written := self._base.get(path)) is Variable:
                units.setdefault(item.unit.address, {})[path] = written.unit
        return units

    def _unit_pointer(self, unit: Unit) -> Json:
        """Return a "$unit" pointer at the base's variables that took their unit from `unit`.

        None if there are none, if the original has one of them itself, or if the meaning changed.
        """
        units = unit.address and self._unit_copies.get(unit.address)
        if not units or any(self._original.get(path) is not None for path in units):
            return None
        meanings = [self._base.scope(path).expand(units[path]) for path in units]
        if not all(map(self._original.scope("").expand(unit).close_to, meanings)):
            return None
        paths = list(units)
        self._dependencies.update(dict.fromkeys(paths))
        written_sum = self._base.unit_checksum(units[paths[0]], paths[0])
        return {"$unit": paths, "was": encode(unit), "sum": written_sum}

    @cached_property
    def _equation_copies(self) -> dict[int, list[tuple[str, Equation]]]:
        """By the address of a node with a formula, the base's equations that were made from it."""
        equations: dict[int, list[tuple[str, Equation]]] = {}
        for key, component in self._lowered.top.items():
            for equation in component.equations if type(component) is Component else ():
                path = f"{key}/{key_of(equation)}"
                if equation.address and type(written := self._base.get(path)) is Equation:
                    equations.setdefault(equation.address, []).append((path, written))
        return equations

    def _side_pointer(self, formula: Expression, equations: list[tuple[str, Equation]]) -> Json:
        """Return a "$right" pointer at the right sides of `equations`, made from `formula`.

        A side that differs from the formula gets a patch. None if the sides differ from each other,
        if several would need the patch, or if it would replace the whole side.
        """
        paths = [path for path, _ in equations]
        side, *others = [equation.statement.right for _, equation in equations]
        changed = [] if formula == side else list(changed_fields(formula, side))
        if any(other != side for other in others) or (changed and (others or not changed[0][0])):
            return None
        self._dependencies.update(dict.fromkeys(paths))
        patch = {steps: encode(mine, self._number_pointer) for steps, mine, _ in changed}
        return {"$right": paths, "set": patch} if patch else {"$right": paths}

    def _link_stand_ins(self, changes: list[_Change]) -> None:
        """Make each dropped item stand or fall with the items that it belongs with.

        A *stand-in* is an item that the base has in place of an added one, such as the component
        made for a value. It is linked to the added item of its name, and to the dropped components
        that it is connected to. A dropped equation is linked to its dropped variable.
        """
        dropped = {change.path: change for change in changes if change.verb == "drop"}
        if not dropped:
            return
        for change in changes:
            if change.verb == "add" and "/" not in change.path:
                name = getattr(change.item, "name", None)
                twin = f"component:{identifier(name)}" if name else ""
                if twin in dropped and type(change.item) not in _SUPPORTING:
                    change.dependencies[twin] = None
        for connection in self._base.document.all(Connection):
            ends = connection.components
            first, second = f"component:{ends.first}", f"component:{ends.second}"
            if first in dropped and second in dropped:
                dropped[first].dependencies[second] = None
        self._link_one_model(changes, dropped)
        for path, change in dropped.items():
            # An equation's key is that of its variable, with a suffix.
            if path[-1] in "='" and path[:-1] in dropped:
                change.dependencies[path[:-1]] = None

    def _link_one_model(self, changes: list[_Change], dropped: dict[str, _Change]) -> None:
        """Make instances that refer to each other stand or fall together, with all they became.

        Otherwise a simulation could come back without the model that it runs.
        """
        instances = self._original.document.all(Instance)
        names = {instance.name for instance in instances}
        settings = (node for node in descendants(tuple(instances)) if type(node) is Setting)
        first = next((path for path in dropped if path.startswith("component:")), None)
        if first is None or not any(setting.value in names for setting in settings):
            return
        for change in changes:
            item = change.item if change.verb == "add" else None
            is_markup = type(item) is Foreign and not item.is_comment
            if (
                change.verb == "drop"
                or is_markup
                or isinstance(item, Instance | ComponentType | Include)
            ):
                change.dependencies[first] = None

    def _checksummed_annotation(self, group: list[_Change]) -> Annotation:
        """One annotation for the group, which is ignored if an item that it needs is edited."""
        data: dict[str, Json] = {}
        for change in group:
            _add_to(data, change)
        dropped, patched = set(data.get("drop", ())), data.get("set", {})
        relied = dict.fromkeys(path for change in group for path in change.dependencies)
        others = [path for path in relied if path not in dropped and path not in patched]
        if keep := [path for path in others if top_key(path) not in dropped]:
            data["keep"] = keep
        reader = AnnotationReader(self._addressed_base)
        # The results tell what is taken from the base, and nothing is from a unit's definition.
        if any(type(self._base.get(path)) is not UnitDefinition for path in relied):
            reader.results(data)
        data["sum"] = reader.checksum(data)
        return Annotation(data, top_key(next(iter(relied))))

    @cached_property
    def _addressed_base(self) -> AddressedIndex:
        return AddressedIndex(self._base)


def _anchor(change: _Change) -> str:
    """Return the path of the item whose comment takes a change, or "" for the document.

    A connection goes with its first component, and each piece of foreign XML (XML that the model
    keeps as text) has a comment of its own.
    """
    if change.verb == "omit":
        return ""
    if type(change.item) is Connection:
        return f"component:{change.item.components.first}"
    return change.path if type(change.item) is Foreign else top_key(change.path)


def _is_same_shell(first: Component, second: Component) -> bool:
    """Whether two components differ at most in their items, which are compared separately."""
    return first.name == second.name and first.meta == second.meta


def _formula_of(node: Template | Member | Equation) -> Expression | None:
    """The expression that becomes an equation's right side, if it is worth pointing at.

    A bare name or number is not.
    """
    if isinstance(node, Member):
        return node.value if type(node.value) is Apply else None
    formula = node.body if isinstance(node, Template) else node.statement.right
    return None if type(formula) in (Name, Number) else formula


def _add_to(data: dict[str, Json], change: _Change) -> None:
    """Enter a change under its verb: as a path in a list, or with its data in a mapping."""
    if change.data is None:
        data.setdefault(change.verb, []).append(change.path)
    else:
        data.setdefault(change.verb, {})[change.path] = change.data


def _dependent_groups(changes: list[_Change]) -> list[list[_Change]]:
    """Group the changes that rely on a common item, or on items of one dropped component."""
    changes = [change for change in changes if change.dependencies]
    dropped = {change.path for change in changes if change.verb == "drop"}
    parents: dict[str, str] = {}

    def root(path: str) -> str:
        """Return the path that represents the group of `path`, by union-find."""
        outer = top_key(path)
        path = outer if outer in dropped else path
        while parents.setdefault(path, path) != path:
            parents[path] = parents[parents[path]]
            path = parents[path]
        return path

    for change in changes:
        for path in change.dependencies:
            # Many definitions use one unit, and need not fall together for that.
            if path == change.path or not path.rpartition("/")[2].startswith("units:"):
                parents[root(path)] = root(change.path)
    groups: dict[str, list[_Change]] = {}
    for change in changes:
        groups.setdefault(root(change.path), []).append(change)
    return list(groups.values())
