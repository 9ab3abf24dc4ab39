"""Bringing units from several scopes, of files or of components, into one."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from mpfoconv.model import (
    Apply,
    Document,
    Equation,
    Expansion,
    Factor,
    Foreign,
    Name,
    UnitDefinition,
)
from mpfoconv.model.catalogue import CELLML_UNITS
from mpfoconv.model.expression import rewrite
from mpfoconv.model.names import Names
from mpfoconv.model.tree import map_children
from mpfoconv.system.references import definitions_in
from mpfoconv.system.scope import Scope
from mpfoconv.transforms.unit_table import UnitTable

T = TypeVar("T")

_IN_MARKUP = re.compile(r'(?<=:units=")[^"]*')


def with_units_renamed(node: T, rename: Callable[[str], str]) -> T:
    """`node` with each use of a unit's name changed. Definitions keep their own names."""

    def visit(part: Any) -> Any:
        kind = type(part)
        if kind is Equation:
            new = rewrite(part.expression, lambda n: n if type(n) in (Apply, Name) else visit(n))
            return part if new is part.expression else replace(part, expression=new)
        if kind is Factor and type(part.unit) is str:
            name = rename(part.unit)
            return part if name == part.unit else replace(part, unit=name)
        if kind is Foreign and not part.is_comment:
            text = _IN_MARKUP.sub(lambda match: rename(match[0]), part.text)
            return part if text == part.text else replace(part, text=text)
        return map_children(part, visit)

    return visit(node)  # type: ignore[no-any-return]


def with_definitions_renamed(document: Document, wanted: dict[str, str]) -> Document:
    """Some of the model's units under the `wanted` names, or the nearest that are free."""
    if not wanted:
        return document
    taken = Names([*CELLML_UNITS, *(definition.name for definition in definitions_in(document))])
    names = {old: taken.claim(new) for old, new in wanted.items()}

    def visit(node: Any) -> Any:
        if type(node) is UnitDefinition:
            return replace(node, name=names.get(node.name, node.name))
        return node if type(node) is Equation else map_children(node, visit)

    renamed: Document = visit(document)
    return with_units_renamed(renamed, lambda name: names.get(name, name))


def with_standard_names_freed(document: Document) -> Document:
    """A model may define a name that another version has as standard, such as `celsius`."""
    defined = (definition.name for definition in document.all(UnitDefinition))
    return with_definitions_renamed(document, {n: n for n in defined if n in CELLML_UNITS})


class UnitPool:
    """A model's `scope`, which takes in definitions from other scopes.

    Units that agree in name and meaning become one. Another of that name gets a new name, which is
    none of those `avoided`. The `reserved` names are kept for definitions that are still to come.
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
        """What the unit that `source` calls `name` is called here."""
        owner = source.owner(name)
        if owner is None or owner is self.scope:
            return name
        if (owner, name) not in self._adopted:
            definition = with_units_renamed(owner.definitions[name], partial(self.adopt, owner))
            assert type(definition) is UnitDefinition
            self._adopted[owner, name] = self._placed(definition)
        return self._adopted[owner, name]

    def _placed(self, definition: UnitDefinition) -> str:
        name, scope = definition.name, self.scope
        if name not in scope and name not in self._reserved:
            self._renamed.reserve(name)
            return self._add(definition).name
        meaning = Expansion.base(name) if definition.is_base else scope.expand(definition.unit)
        present = scope.definitions.get(name)
        alike = type(present) is UnitDefinition and present.is_base == definition.is_base
        if alike and scope.named(name) == meaning:
            return name
        return self._renamed.name(
            (name, meaning), name, lambda free: self._add(replace(definition, name=free))
        )

    def _add(self, definition: UnitDefinition) -> UnitDefinition:
        self.scope.definitions[definition.name] = definition
        self._added.append(definition)
        return definition
