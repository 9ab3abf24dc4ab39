"""The system is what a document means, in no format's terms.

It has variables with their units and starts, equations solved for their unknowns, events, and the
sets of variables that are one. Each variable and equation is the node of the lowered document
that it came from, so it keeps its line in the source. `lowering.lower` makes a system of any
document.

A `VariableRef` is (component, variable). A *formula* is an equation `x = ...`, a *rate* is `dx/dt =
...`, and a *start* is an initial value. Of connected variables, one *owns* the value and is the
*source* of the others. A variable *receives* if it has an `in` interface.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Equation,
    Event,
    Expansion,
    Foreign,
    Name,
    Number,
    Variable,
)
from mpfoconv.model.document import with_component_items
from mpfoconv.model.expression import names_in, subterms
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.connections import (
    Links,
    VariableRef,
    connected_sets,
    encapsulation,
    lineage,
    links_in,
)
from mpfoconv.system.events import event_of
from mpfoconv.system.matching import Match, matches
from mpfoconv.system.references import may_have_offsets
from mpfoconv.system.scope import Scope


@dataclass
class ResolvedComponent:
    """A component whose equations have been solved for their unknowns.

    `formulas` and `rates` are keyed by the variable that they define, and have it on the left
    however they were written. `relations` are the other equations: implicit ones and second
    definitions. `matches` has all of them, in order. `written` are the equations as the component
    has them, and `others` its items that are neither variables nor equations.
    """

    component: Component
    scope: Scope
    variables: dict[str, Variable]
    written: list[Equation]
    others: list[ComponentItem]
    formulas: dict[str, Equation] = field(default_factory=dict)
    rates: dict[str, Equation] = field(default_factory=dict)
    relations: list[Equation] = field(default_factory=list)
    matches: list[Match] = field(default_factory=list)

    @property
    def events(self) -> list[Event]:
        """The events, with each CellML reset as it is written."""
        return [
            item if isinstance(item, Event) else event_of(item)
            for item in self.others
            if type(item) is Event or (type(item) is Foreign and item.is_reset)
        ]

    @cached_property
    def names_used(self) -> set[str]:
        """The names that occur in the formulas, rates and events."""
        expressions = [each.expression for each in (*self.formulas.values(), *self.rates.values())]
        names: set[str] = set()
        for event in self.events:
            names.update(event.values)
            expressions += event.expressions()
        nodes = subterms(*expressions)
        return names | {node.name for node in nodes if type(node) is Name}

    def add(self, match: Match) -> None:
        self.matches.append(match)
        if match.defines:
            (self.rates if match.is_rate else self.formulas)[match.defines] = match.solved
        else:
            self.relations.append(match.solved)

    def has_equation(self, name: str) -> bool:
        return name in self.formulas or name in self.rates

    def defines(self, name: str) -> bool:
        """Whether this component gives the variable an equation or a value."""
        return self.has_equation(name) or self.variables[name].value is not None


# These cached parts of a system do not depend on the hierarchy of its components.
_FREE_OF_GROUPS = ("scope", "links", "components", "events", "has_mixed_connections", "declared",
                   "_connected_sets")  # fmt: skip


class System:
    """The meaning of a `document` whose model is made of components.

    Each part of it is worked out when it is first needed. Where nothing else decides which of
    several connected variables owns their value, one of `preferred_owners` does.
    """

    def __init__(self, document: Document, preferred_owners: Collection[VariableRef] = ()) -> None:
        self.document = document
        self._preferred = set(preferred_owners)

    def with_document(self, document: Document) -> "System":
        return self if document is self.document else System(document)

    def with_groups_of(self, document: Document) -> "System":
        """The system of a document that differs only in its groups. Both share their components."""
        system = System(document)
        for part in _FREE_OF_GROUPS:
            setattr(system, part, getattr(self, part))
        return system

    def with_same_variables(self, document: Document) -> "System":
        """The system of a document that still has all these variables, whatever else has changed.

        If its connections are the same too, they are not followed again.
        """
        system = System(document)
        if document.all(Connection) == self.document.all(Connection):
            system.links, system._connected_sets = self.links, self._connected_sets
        return system

    def rewritten(
        self, change: Callable[[Component, ComponentItem], Iterable[ComponentItem]]
    ) -> "System":
        """The system with each item of each component replaced by what `change` gives for it."""
        return self.with_document(with_component_items(self.document, change))

    @cached_property
    def scope(self) -> Scope:
        return Scope.of(self.document)

    @cached_property
    def may_have_offsets(self) -> bool:
        return may_have_offsets(self.document)

    @cached_property
    def parents(self) -> dict[str, str]:
        """The parent of each encapsulated component."""
        return encapsulation(self.document)

    @cached_property
    def links(self) -> Links:
        """The variables that each one is directly connected to."""
        return links_in(self.document, {name: c.variables for name, c in self.declared.items()})

    @cached_property
    def _connected_sets(self) -> list[list[VariableRef]]:
        return list(connected_sets(self.links))

    @cached_property
    def declared(self) -> dict[str, ResolvedComponent]:
        """The components with their equations not yet solved. A repeated name is skipped."""
        found: dict[str, ResolvedComponent] = {}
        for component in self.document.components:
            if component.name not in found:
                found[component.name] = _unsolved(component, self.scope)
        return found

    @cached_property
    def components(self) -> dict[str, ResolvedComponent]:
        """The components by name, with their equations solved."""
        found = self.declared
        equations = {name: resolved.written for name, resolved in found.items()}
        variables = {name: resolved.variables for name, resolved in found.items()}
        connected = {member: members for members in self._connected_sets for member in members}
        for match in matches(equations, variables, connected):
            found[match.component].add(match)
        return found

    @cached_property
    def owners(self) -> dict[VariableRef, list[VariableRef]]:
        """The members of each set of connected variables, keyed by the one that owns the value."""
        return {self._owner_among(members): members for members in self._connected_sets}

    @cached_property
    def sources(self) -> dict[VariableRef, VariableRef]:
        """The owner of each variable that takes its value through a connection.

        A variable that its own component defines keeps that definition, unless it receives.
        """
        sources, components = {}, self.components
        for owner, members in self.owners.items():
            for member in members:
                if member == owner:
                    continue
                component, name = components[member[0]], member[1]
                if component.variables[name].receives or not component.defines(name):
                    sources[member] = owner
        return sources

    @cached_property
    def has_mixed_connections(self) -> bool:
        """Whether any connection joins variables of different dimensions."""
        for connection in self.document.all(Connection):
            ends = connection.components
            here, there = self.declared.get(ends.first), self.declared.get(ends.second)
            if here is None or there is None:
                continue
            for pair in connection.variables:
                a, b = here.variables.get(pair.first), there.variables.get(pair.second)
                # Most connections join variables of the very same unit, which need not be expanded.
                if a is None or b is None or (a.unit is b.unit and here.scope is there.scope):
                    continue
                if not here.scope.expand(a.unit).has_dimensions_of(there.scope.expand(b.unit)):
                    return True
        return False

    @cached_property
    def times(self) -> list[VariableRef]:
        """The independent variables, over which the rates are taken."""
        overs = (
            (component, rate.statement.over)
            for component, resolved in self.components.items()
            for rate in resolved.rates.values()
        )
        return list(dict.fromkeys(map(self.source, overs)))

    @cached_property
    def events(self) -> list[tuple[str, Event]]:
        """Every event, with the name of its component."""
        holders = (item for item in self.declared.items() if item[1].others)
        return [(name, event) for name, resolved in holders for event in resolved.events]

    @cached_property
    def assigned(self) -> set[VariableRef]:
        """The owners of the variables that events change."""
        return {self.source((name, target)) for name, e in self.events for target in e.values}

    def variables(self) -> Iterator[tuple[VariableRef, Variable]]:
        for component, resolved in self.declared.items():
            for name, variable in resolved.variables.items():
                yield (component, name), variable

    def with_computed_starts(self) -> set[VariableRef]:
        """The variables whose start is an expression, and not a number."""
        return {
            (component, variable.name)
            for component, resolved in self.declared.items()
            for variable in resolved.variables.values()
            if variable.value is not None and type(variable.value) is not Number
        }

    def matches(self) -> Iterator[Match]:
        return (match for resolved in self.components.values() for match in resolved.matches)

    def has(self, ref: VariableRef) -> bool:
        return ref[0] in self.declared and ref[1] in self.declared[ref[0]].variables

    def variable(self, ref: VariableRef) -> Variable:
        return self.declared[ref[0]].variables[ref[1]]

    def formula(self, ref: VariableRef) -> Equation | None:
        return self.components[ref[0]].formulas.get(ref[1])

    def source(self, ref: VariableRef) -> VariableRef:
        """The variable that supplies this one's value, which may be the variable itself."""
        return self.sources.get(ref, ref)

    @cached_property
    def constants(self) -> dict[VariableRef, Number]:
        """The number of each variable that no equation or event changes."""
        found = {
            (component, name): variable.value
            for component, resolved in self.components.items()
            for name, variable in resolved.variables.items()
            if type(variable.value) is Number and not resolved.has_equation(name)
        }
        for ref in (*self.assigned, *self.times):
            found.pop(ref, None)
        return found

    def declared_unit(self, ref: VariableRef) -> Expansion:
        """The meaning of the unit that a variable is declared in."""
        resolved = self.declared[ref[0]]
        return resolved.scope.expand(resolved.variables[ref[1]].unit)

    def effective_unit(self, ref: VariableRef) -> Expansion:
        """The unit that a variable's number is really in.

        That is its own, unless its source has another dimension: then the number passes as it is.
        """
        return self.declared_unit(self.sources[ref] if self.is_mixed(ref) else ref)

    def is_mixed(self, ref: VariableRef) -> bool:
        """Whether a variable takes its value from a source of another dimension."""
        if not self.has_mixed_connections or ref not in self.sources:
            return False
        own, given = self.declared_unit(ref), self.declared_unit(self.sources[ref])
        return own.dimensions != given.dimensions

    def _owner_among(self, members: list[VariableRef]) -> VariableRef:
        """Choose the owner: the variable that does not receive, has the equation, or has the start.

        Each test narrows the candidates down, unless none of them passes it.
        """
        declared = self.declared
        found = [ref for ref in members if not declared[ref[0]].variables[ref[1]].receives]
        if len(found) == 1:
            return found[0]
        found, components = found or members, self.components
        found = [ref for ref in found if components[ref[0]].has_equation(ref[1])] or found
        if len(found) > 1:
            found = [ref for ref in found if ref in self._preferred] or found
            found = [ref for ref in found if self.variable(ref).value is not None] or found
        return found[0] if len(found) == 1 else min(found, key=self._rank)

    def _rank(self, ref: VariableRef) -> tuple[int, ...]:
        """Where neither an equation nor a start decides, the lowest rank owns the value.

        Nothing defines time or an input, so these go to the component that is most like an
        `environment`: one without equations, high in the hierarchy, with many connections.

        Each entry of the tuple breaks the ties of those before it, and False comes before True.
        """
        component, name = ref
        written = self._written[component]
        return (
            name in written.times,
            bool(written.defined),
            name not in written.implicit,
            len(lineage(component, self.parents)),
            -len(self.links[ref]),
        )

    @cached_property
    def _written(self) -> dict[str, "_WrittenNames"]:
        return {name: _written_names(resolved) for name, resolved in self.components.items()}


def _unsolved(component: Component, outer: Scope) -> ResolvedComponent:
    """Sort a component's items. Of two variables with one name, the first counts."""
    variables: dict[str, Variable] = {}
    equations: list[Equation] = []
    others: list[ComponentItem] = []
    for item in component.items:
        if type(item) is Variable:
            if item.name not in variables:
                variables[item.name] = item
        elif type(item) is Equation:
            equations.append(item)
        else:
            others.append(item)
    if not others:
        return ResolvedComponent(component, outer, variables, equations, others)
    scope = outer.inside(component)
    return ResolvedComponent(component, scope, variables, component.equations, others)


class _WrittenNames(NamedTuple):
    """The names that a component's equations use, by their role.

    `defined` stand on a left side, rates are taken over `times`, and `implicit` occur in the
    equations that define nothing.
    """

    defined: set[str]
    times: set[str]
    implicit: set[str]


def _written_names(resolved: ResolvedComponent) -> _WrittenNames:
    """Classify the names by the equations as they are written, not as they are solved.

    A stored CellML 2.0 file lists only the owners that `System` would not choose by itself, so the
    choice is part of the stored format and cannot change.
    """
    names = _WrittenNames(set(), set(), set())
    for equation in resolved.written:
        kind, name, _, over = equation.statement
        if kind == "relation" or name not in resolved.variables or name in names.defined:
            names.implicit.update(names_in(equation.expression))
        else:
            names.defined.add(name)
            names.times.add(over)
    return names
