"""Renames units, and merges those of several files or components into one scope."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial

from mpfoconv.model import (
    Apply,
    Connection,
    Document,
    Equation,
    Expansion,
    Factor,
    Foreign,
    Group,
    Name,
    Number,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.catalogue import CELLML_UNITS
from mpfoconv.model.expression import Expression, rewrite_sparsely
from mpfoconv.model.names import Names
from mpfoconv.model.tree import ModelNode, T, map_children, transformed
from mpfoconv.system.references import definitions_in
from mpfoconv.system.scope import Scope
from mpfoconv.transforms.unit_table import UnitTable

# Matches the mV of cellml:units="mV" in MathML that is kept as text.
_IN_MARKUP = re.compile(r'(?<=:units=")[^"]*')


def with_units_renamed(root: T, rename: Callable[[str], str]) -> T:
    """Change each use of a unit's name in `root`. Definitions keep their own names."""

    return transformed(root, _UnitRenamer(rename).visit)


class _UnitRenamer:
    def __init__(self, rename: Callable[[str], str]) -> None:
        self._rename = rename
        # Many variables and numbers share one unit object, which is renamed once.
        self._by_id: dict[int, Unit] = {}

    def visit(self, node: ModelNode) -> ModelNode:
        # The first three cases are most of a model, and `map_children` would take long over them.
        if type(node) is Variable and not node.tolerance:
            unit = self._by_id.get(id(node.unit)) or self._in_unit(node.unit)
            value = node.value and rewrite_sparsely(node.value, self._in_term)
            is_same = unit is node.unit and value is node.value
            return node if is_same else replace(node, unit=unit, value=value)
        if type(node) is Equation:
            new = rewrite_sparsely(node.expression, self._in_term)
            return node if new is node.expression else replace(node, expression=new)
        if type(node) in (Connection, Group):
            return node
        if type(node) is Factor and type(node.unit) is str:
            name = self._rename(node.unit)
            return node if name == node.unit else replace(node, unit=name)
        if type(node) is Foreign and not node.is_comment and ':units="' in node.text:
            text = _IN_MARKUP.sub(lambda match: self._rename(match[0]), node.text)
            return node if text == node.text else replace(node, text=text)
        return map_children(node, self.visit)

    def _in_unit(self, unit: Unit) -> Unit:
        if id(unit) not in self._by_id:
            self._by_id[id(unit)] = map_children(unit, self.visit)
        return self._by_id[id(unit)]

    def _in_term(self, node: Expression) -> Expression:
        """Rename in one node. `rewrite_sparsely` itself visits the operands of an `Apply`."""
        if type(node) is not Number:
            return node if type(node) in (Apply, Name) else transformed(node, self.visit)
        unit = node.unit and self._in_unit(node.unit)
        return node if unit is node.unit else replace(node, unit=unit)


def with_definitions_renamed(document: Document, wanted: dict[str, str]) -> Document:
    """Give some of the model's units their `wanted` names, or the nearest that are free."""
    if not wanted:
        return document
    taken = Names([*CELLML_UNITS, *(definition.name for definition in definitions_in(document))])
    names = {old: taken.claim(new) for old, new in wanted.items()}

    def visit(node: ModelNode) -> ModelNode:
        if type(node) is UnitDefinition:
            return replace(node, name=names.get(node.name, node.name))
        return node if type(node) is Equation else map_children(node, visit)

    return with_units_renamed(map_children(document, visit), lambda name: names.get(name, name))


def with_standard_names_freed(document: Document) -> Document:
    """Rename each unit whose name is standard in CellML 1.0, such as `celsius` in a 2.0 model."""
    defined = (definition.name for definition in document.all(UnitDefinition))
    return with_definitions_renamed(document, {n: n for n in defined if n in CELLML_UNITS})


class UnitPool:
    """Adds definitions from other scopes to a model's `scope`.

    Units that agree in name and meaning become one. A different unit of the same name gets a new
    name, which is none of those `avoided`. The `reserved` names are kept for definitions that are
    still to come.
    """

    def __init__(
        self, scope: Scope, avoided: Iterable[str], reserved: Collection[str] = ()
    ) -> None:
        self.scope = scope
        self._added: list[UnitDefinition] = []
        self._reserved = {*CELLML_UNITS, *reserved}
        self._renamed = UnitTable[UnitDefinition]([*self._reserved, *scope, *avoided])
        self._adopted: dict[tuple[Scope, str], str] = {}

    def take_added(self) -> list[UnitDefinition]:
        """The definitions that have been taken in since the last call."""
        added, self._added = self._added, []
        return added

    def adopt(self, source: Scope, name: str) -> str:
        """Take in the unit that `source` calls `name`, and give the name that it has here.

        The units that it is defined through are taken in first. A name that no scope defines, or
        that the pool's own scope does, stays as it is.
        """
        owner = source.owner(name)
        if owner is None or owner is self.scope:
            return name
        if (owner, name) not in self._adopted:
            definition = with_units_renamed(owner.definitions[name], partial(self.adopt, owner))
            assert type(definition) is UnitDefinition
            self._adopted[owner, name] = self._merge(definition)
        return self._adopted[owner, name]

    def _merge(self, definition: UnitDefinition) -> str:
        """Add a definition unless an equal one is present, and give its final name."""
        name, scope = definition.name, self.scope
        if name not in scope and name not in self._reserved:
            self._renamed.reserve(name)
            return self._add(definition).name
        meaning = Expansion.base(name) if definition.is_base else scope.expand(definition.unit)
        namesake = scope.definitions.get(name)
        is_same_kind = type(namesake) is UnitDefinition and namesake.is_base == definition.is_base
        if is_same_kind and scope.named(name) == meaning:
            return name
        return self._renamed.name(
            (name, meaning), name, lambda free: self._add(replace(definition, name=free))
        )

    def _add(self, definition: UnitDefinition) -> UnitDefinition:
        self.scope.definitions[definition.name] = definition
        self._added.append(definition)
        return definition
