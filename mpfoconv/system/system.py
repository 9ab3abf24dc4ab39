"""A document's components as one system: where each variable gets its value."""

from dataclasses import dataclass, field
from functools import cached_property

from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import (
    Component,
    ComponentRef,
    Connection,
    Document,
    Equation,
    Expansion,
    Foreign,
    Group,
    Number,
    Variable,
)
from mpfoconv.system.events import Event, event_of
from mpfoconv.system.matching import Match, VariableRef, matches
from mpfoconv.system.scope import Scope

__all__ = [
    "ResolvedComponent",
    "System",
    "VariableRef",
    "check_connections",
    "encapsulation",
    "lineage",
]


@dataclass(slots=True)
class ResolvedComponent:
    """One component. `formulas` and `rates` are by the variable that they define.

    They have that variable on the left, however they were written. `relations` are the other
    equations: implicit ones, and second definitions. `matches` has all of them, in order.
    """

    component: Component
    scope: Scope
    variables: dict[str, Variable] = field(default_factory=dict)
    formulas: dict[str, Equation] = field(default_factory=dict)
    rates: dict[str, Equation] = field(default_factory=dict)
    relations: list[Equation] = field(default_factory=list)
    matches: list[Match] = field(default_factory=list)

    @property
    def events(self) -> list[Event]:
        items = self.component.items
        return [event_of(item) for item in items if type(item) is Foreign and item.is_reset]

    def add(self, match: Match) -> None:
        self.matches.append(match)
        if not match.defines:
            self.relations.append(match.solved)
        else:
            is_rate = match.solved.statement.kind == "rate"
            (self.rates if is_rate else self.formulas)[match.defines] = match.solved

    def defines(self, name: str) -> bool:
        return name in self.formulas or name in self.rates or bool(self.variables[name].value)


class System:
    """`sources` maps each variable that takes its value from another to that variable."""

    def __init__(self, document: Document) -> None:
        self.scope = Scope.of(document)
        self.components: dict[str, ResolvedComponent] = {}
        for component in document.components:
            if component.name not in self.components:
                self.components[component.name] = _part(component, self.scope.inside(component))
        connected = self._connected(document.all(Connection))
        equations = {name: part.component.equations for name, part in self.components.items()}
        variables = {name: part.variables for name, part in self.components.items()}
        for match in matches(equations, variables, connected):
            self.components[match.component].add(match)
        self.sources: dict[VariableRef, VariableRef] = {}
        for members in {members[0]: members for members in connected.values()}.values():
            source = min(members, key=self._rank)
            for member in members:
                if member != source and self._takes(member):
                    self.sources[member] = source

    @cached_property
    def times(self) -> list[VariableRef]:
        """The independent variables, over which the rates are taken."""
        parts = self.components.items()
        overs = ((c, rate.statement.over) for c, part in parts for rate in part.rates.values())
        return list(dict.fromkeys(map(self.source, overs)))

    def variable(self, place: VariableRef) -> Variable:
        return self.components[place[0]].variables[place[1]]

    def is_constant(self, place: VariableRef) -> bool:
        """Whether the variable has a number, and keeps it."""
        part, name = self.components[place[0]], place[1]
        varies = name in part.formulas or name in part.rates or place in self.times
        return type(part.variables[name].value) is Number and not varies

    def source(self, place: VariableRef) -> VariableRef:
        return self.sources.get(place, place)

    def declared(self, place: VariableRef) -> Expansion:
        """The meaning of a variable's unit."""
        return self.components[place[0]].scope.expand(self.variable(place).unit)

    def effective(self, place: VariableRef) -> Expansion:
        """The unit that a variable's number is really in.

        That is its own, unless its source has another dimension: then the number passes as it is.
        """
        own = self.declared(place)
        if place not in self.sources:
            return own
        given = self.declared(self.sources[place])
        return own if own.dimensions == given.dimensions else given

    def _rank(self, place: VariableRef) -> tuple[bool, bool]:
        return self.variable(place).receives, not self.components[place[0]].defines(place[1])

    def _takes(self, place: VariableRef) -> bool:
        return self.variable(place).receives or not self.components[place[0]].defines(place[1])

    def _connected(self, connections: list[Connection]) -> dict[VariableRef, list[VariableRef]]:
        groups: dict[VariableRef, list[VariableRef]] = {}
        for connection in connections:
            first, second = connection.components.first, connection.components.second
            if first not in self.components or second not in self.components:
                continue
            here, there = self.components[first].variables, self.components[second].variables
            for pair in connection.variables:
                if pair.first in here and pair.second in there:
                    a, b = (first, pair.first), (second, pair.second)
                    large, small = groups.setdefault(a, [a]), groups.setdefault(b, [b])
                    if large is not small:
                        if len(large) < len(small):
                            large, small = small, large
                        large += small
                        for member in small:
                            groups[member] = large
        return groups


def _part(component: Component, scope: Scope) -> ResolvedComponent:
    part = ResolvedComponent(component, scope)
    for variable in component.variables:
        part.variables.setdefault(variable.name, variable)
    return part


def check_connections(document: Document) -> None:
    """Refuse a connection that names a component or a variable that does not exist."""
    components = {component.name: component for component in reversed(document.components)}
    variables: dict[str, set[str]] = {}
    for connection in document.all(Connection):
        ends = connection.components
        for end, side in ((ends.first, "first"), (ends.second, "second")):
            if end not in components:
                message = f"a connection names the component '{end}', which does not exist"
                remedy = suggestion(end, components)
                raise ConversionError("dangling-reference", message, ends.line, remedy)
            if end not in variables:
                variables[end] = {variable.name for variable in components[end].variables}
            for pair in connection.variables:
                if (name := getattr(pair, side)) not in variables[end]:
                    message = f"a connection names the variable '{name}', which '{end}' lacks"
                    remedy = suggestion(name, variables[end])
                    raise ConversionError("dangling-reference", message, pair.line, remedy)


def encapsulation(document: Document) -> dict[str, str]:
    """The parent of each encapsulated component; a link that would close a cycle is left out."""
    parents: dict[str, str] = {}
    known = {component.name for component in document.components}
    waiting = [
        item
        for group in document.all(Group)
        if group.encapsulates
        for item in group.items
        if isinstance(item, ComponentRef)
    ]
    for parent in waiting:
        for child in parent.children if parent.component in known else ():
            if child.component not in lineage(parent.component, parents):
                parents.setdefault(child.component, parent.component)
        waiting += parent.children
    return parents


def lineage(component: str, parents: dict[str, str]) -> list[str]:
    """A component, its parent, and so on to the top."""
    chain = [component]
    while chain[-1] in parents:
        chain.append(parents[chain[-1]])
    return chain
