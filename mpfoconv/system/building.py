"""This module builds components one variable and equation at a time, and connects them.

A variable's *source* is the variable that supplies its value. Each is named by a `VariableRef`,
which is (component, variable).
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Equation,
    Event,
    Group,
    Include,
    Meta,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.routing import connections_for, route_connections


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
        component = Component(self.name, (*items, *self.equations, *self.events))
        component.meta, component.line = self.meta, self.line
        return component


def connected_document(
    document: Document,
    items: Iterable[Item | ComponentBuilder],
    sources: dict[VariableRef, VariableRef],
) -> Document:
    """The document with these items, and connections that feed each variable from its source.

    The builders give up their variables, which may be changed.
    """
    items = list(items)
    is_flat = {Component, Connection, Group, Include}.isdisjoint(map(type, items))
    if not is_flat or any(s[0] == r[0] or s in sources for r, s in sources.items()):
        return route_connections(_built(document, items), sources)
    # Without a hierarchy each value takes one hop, so there are no routes to find.
    variables = {item.name: item.variables for item in items if type(item) is ComponentBuilder}
    for (receiving, receiver), (sending, sender) in sources.items():
        variables[sending][sender].public, variables[receiving][receiver].public = "out", "in"
    return _built(document, [*items, *connections_for(sources)])


def _built(document: Document, items: Iterable[Item | ComponentBuilder]) -> Document:
    finished = [item.build() if isinstance(item, ComponentBuilder) else item for item in items]
    return replace(document, items=tuple(finished))
