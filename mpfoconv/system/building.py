"""This module builds components one variable and equation at a time, and connects them.

A variable's *source* is the variable that supplies its value. Each is named by a `VariableRef`,
which is (component, variable).
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from mpfoconv.model import (
    Component,
    Document,
    Equation,
    Event,
    Meta,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.routing import route_connections


@dataclass(slots=True)
class ComponentBuilder:
    """A component under construction."""

    name: str
    line: int = 0
    meta: Meta | None = None
    units: list[UnitDefinition] = field(default_factory=list)
    variables: dict[str, Variable] = field(default_factory=dict)
    equations: list[Equation] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    _names: Names | None = None

    def add_variable(self, wanted: str, unit: Unit, line: int = 0) -> Variable:
        """A new variable with the `wanted` name, or with the nearest one that is free."""
        self._names = self._names or Names()
        # `variables` may also be filled directly, with names that `_names` has not seen.
        while (name := self._names.claim(wanted)) in self.variables:
            pass
        self.variables[name] = Variable(name, unit, line=line)
        return self.variables[name]

    def build(self) -> Component:
        items: list[ComponentItem] = [*self.units, *self.variables.values()]
        items += (*self.equations, *self.events)
        return Component(self.name, tuple(items), meta=self.meta, line=self.line)


def connected_document(
    document: Document,
    items: Iterable[Item | ComponentBuilder],
    sources: dict[VariableRef, VariableRef],
) -> Document:
    """The document with these items, and connections that feed each variable from its source."""
    finished = [item.build() if isinstance(item, ComponentBuilder) else item for item in items]
    return route_connections(replace(document, items=tuple(finished)), sources)
