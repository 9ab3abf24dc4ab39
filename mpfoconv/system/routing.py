"""Connections and interfaces, built from where each variable gets its value."""

from collections.abc import Mapping
from dataclasses import replace

from mpfoconv.model import Component, Connection, Document, Equation, Name, Pair, Variable
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem, defining
from mpfoconv.system.magnitudes import converted, unit_of
from mpfoconv.system.system import VariableRef, encapsulation, lineage
from mpfoconv.system.scope import Scope


def route_connections(document: Document, sources: Mapping[VariableRef, VariableRef]) -> Document:
    """The document with the connections and interfaces that CellML 1.0 needs for `sources`.

    Values follow the encapsulation, through variables that are added where one is missing.
    """
    router = _Router(document, sources)
    for receiver, source in sources.items():
        router.feed(receiver, source)
    items: list[Item] = [
        router.updated(item) if type(item) is Component else item
        for item in document.items
        if type(item) is not Connection
    ]
    items += [Connection(Pair(*ends), tuple(pairs)) for ends, pairs in router.links.items()]
    return replace(document, items=tuple(items))


class _Router:
    def __init__(self, document: Document, sources: Mapping[VariableRef, VariableRef]) -> None:
        self.links: dict[tuple[str, str], list[Pair]] = {}
        self._document = document
        self._components = {component.name: component for component in document.components}
        self._parents = encapsulation(document)
        self._public: dict[VariableRef, str] = {}
        self._private: dict[VariableRef, str] = {}
        self._added: dict[str, list[ComponentItem]] = {}
        self._fed: set[VariableRef] = set()
        # The variable that carries each source's value in each component.
        self._carriers: dict[tuple[VariableRef, str], str] = {}
        for (component, name), source in sources.items():
            self._carriers[source, source[0]] = source[1]
            self._carriers.setdefault((source, component), name)

    def feed(self, receiver: VariableRef, source: VariableRef) -> None:
        if receiver[0] == source[0]:
            self._equate(receiver, source)
            return
        while receiver != source and receiver not in self._fed:
            self._fed.add(receiver)
            component = receiver[0]
            other = self._next_towards(component, source[0]) if self._parents else source[0]
            giver = other, self._carrier(source, other)
            inward = self._parents.get(other) == component
            (self._private if inward else self._public)[receiver] = "in"
            (self._private if self._parents.get(component) == other else self._public)[giver] = (
                "out"
            )
            if (component, other) in self.links:
                self.links[component, other].append(Pair(receiver[1], giver[1]))
            else:
                self.links.setdefault((other, component), []).append(Pair(giver[1], receiver[1]))
            receiver = giver

    def _next_towards(self, component: str, goal: str) -> str:
        path = lineage(goal, self._parents)
        if component in path:
            return path[path.index(component) - 1]
        parent = self._parents.get(component)
        if parent is None:
            return path[-1]
        return path[path.index(parent) - 1] if parent in path[1:] else parent

    def _variable(self, place: VariableRef) -> Variable:
        return next(v for v in self._components[place[0]].variables if v.name == place[1])

    def _carrier(self, source: VariableRef, component: str) -> str:
        if (source, component) not in self._carriers:
            added = self._added.setdefault(component, [])
            present = (*self._components[component].items, *added)
            name = Names(v.name for v in present if isinstance(v, Variable)).claim(source[1])
            unit, home = self._variable(source).unit, self._components[source[0]]
            if home.units or self._components[component].units:
                # A name may mean something else here, or nothing.
                unit = unit_of(Scope.of(self._document).inside(home).expand(unit))
            added.append(Variable(name, unit))
            self._carriers[source, component] = name
        return self._carriers[source, component]

    def _equate(self, receiver: VariableRef, source: VariableRef) -> None:
        """Two variables of one component cannot be connected, so an equation joins them."""
        scope = Scope.of(self._document).inside(self._components[source[0]])
        have, want = (scope.expand(self._variable(place).unit) for place in (source, receiver))
        equation = Equation(defining(receiver[1], converted(Name(source[1]), have, want)))
        self._added.setdefault(receiver[0], []).append(equation)

    def updated(self, component: Component) -> Component:
        items: list[ComponentItem] = []
        for item in (*component.items, *self._added.get(component.name, ())):
            if type(item) is Variable:
                place = component.name, item.name
                public, private = self._public.get(place, ""), self._private.get(place, "")
                if (public, private) != (item.public, item.private):
                    items.append(item.with_interfaces(public, private))
                    continue
            items.append(item)
        return replace(component, items=tuple(items))
