"""Between the undirected connections of CellML 2.0 and the "in" and "out" of 1.0."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import cached_property

from mpfoconv.diagnostics import Log
from mpfoconv.formats.cellml.reader_v2 import INTERFACES
from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Equation,
    Expression,
    Meta,
    Name,
    Node,
    Number,
    Pair,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.expression import names_in
from mpfoconv.model.network import defining
from mpfoconv.system.magnitudes import converted
from mpfoconv.system.system import System, VariableRef, encapsulation, lineage
from mpfoconv.system.routing import route_connections
from mpfoconv.transforms.components import with_numeric_starts

# The part of an annotation that lists the owners which a reader would not choose by itself.
OWNERS = "owners"

_INTERFACE_NAMES = {sides: name for name, sides in INTERFACES.items()}


def interface_of(variable: Variable) -> str:
    """The value of 2.0's `interface`, or "" for none at all."""
    sides = ["out" if s in ("in", "out") else "" for s in (variable.public, variable.private)]
    closed = "none" if variable.public == "none" else ""
    return _INTERFACE_NAMES[sides[0], sides[1]] or closed


def undirected(document: Document) -> Document:
    """Interfaces as a reader of 2.0 first finds them."""
    return with_variables(document, lambda _, v: v.with_interfaces(*INTERFACES[interface_of(v)]))


def with_variables(
    document: Document, change: Callable[[VariableRef, Variable], Variable]
) -> Document:
    def changed(component: Component) -> Component:
        name = component.name
        items = (change((name, i.name), i) if type(i) is Variable else i for i in component.items)
        return replace(component, items=tuple(items))

    items = (changed(item) if type(item) is Component else item for item in document.items)
    return replace(document, items=tuple(items))


def owners(document: Document) -> list[VariableRef]:
    """The variable that holds the value of each set of connected ones."""
    return [members[0] for members in _Network(document, ()).sets()]


def directed(document: Document, log: Log, preferred: Collection[VariableRef] = ()) -> Document:
    """Each value flowing from its owner, which also takes the initial value of its set.

    The owner is the variable with an equation, or else one of `preferred`. Connections stay as
    they are wherever 1.0 allows them.
    """
    network = _Network(document, preferred)
    sets = list(network.sets())
    starts = {place: value for members in sets for place, value in network.starts(members, log)}
    document = with_variables(
        document, lambda place, v: replace(v, value=starts[place]) if place in starts else v
    )
    if network.has_hidden_links():
        for connection in document.all(Connection):
            for part in (connection, connection.components, *connection.variables):
                _report_markup(part, log)
        return route_connections(document, {member: m[0] for m in sets for member in m[1:]})
    return joined(network.rewired(document, log), log)


def joined(document: Document, log: Log) -> Document:
    """One connection for each two components, with each pair of variables once."""
    found: dict[frozenset[str], tuple[Connection, dict[tuple[str, str], Pair]]] = {}
    for connection in document.all(Connection):
        ends = connection.components
        first, pairs = found.setdefault(frozenset((ends.first, ends.second)), (connection, {}))
        for pair in connection.variables:
            if ends.first != first.components.first:
                pair = replace(pair, first=pair.second, second=pair.first)
            if pairs.setdefault((pair.first, pair.second), pair) is not pair:
                _report_markup(pair, log)
    kept = {id(first): tuple(pairs.values()) for first, pairs in found.values()}
    items: list[Item] = []
    for item in document.items:
        if type(item) is not Connection:
            items.append(item)
        elif variables := kept.pop(id(item), ()):
            items.append(replace(item, variables=variables))
        else:
            _report_markup(item, log)
    return replace(document, items=tuple(items))


def _report_markup(node: Node, log: Log) -> None:
    if node.about != Meta():
        message = "a connection has to be rebuilt, without its id and comments"
        log.add("dropped", message, node.line, "connect each variable to the one that defines it")


def _ends(connection: Connection, pair: Pair) -> tuple[VariableRef, VariableRef]:
    components = connection.components
    return (components.first, pair.first), (components.second, pair.second)


class _Network:
    def __init__(self, document: Document, preferred: Collection[VariableRef]) -> None:
        self._document = document
        self._preferred = set(preferred)
        self._system = system = System(document)
        self._parents = encapsulation(document)
        self._links: dict[VariableRef, list[VariableRef]] = {}
        # The neighbour of each variable on the way to its owner, nearest to the owner first.
        self._givers: dict[VariableRef, VariableRef] = {}
        self._names: dict[str, tuple[set[str], set[str]]] = {}
        for connection in document.all(Connection):
            for pair in connection.variables:
                a, b = ends = _ends(connection, pair)
                if all(
                    c in system.components and name in system.components[c].variables
                    for c, name in ends
                ):
                    self._links.setdefault(a, []).append(b)
                    self._links.setdefault(b, []).append(a)

    def sets(self) -> Iterator[list[VariableRef]]:
        """Each set of connected variables, with its owner first."""
        seen: set[VariableRef] = set()
        for place in self._links:
            if place not in seen:
                members = [place, *self._spread(place)]
                seen.update(members)
                owner = min(members, key=self._rank)
                givers = self._spread(owner)
                self._givers |= givers
                yield [owner, *givers]

    def _spread(self, start: VariableRef) -> dict[VariableRef, VariableRef]:
        givers: dict[VariableRef, VariableRef] = {}
        waiting = [start]
        for giver in waiting:
            for other in self._links[giver]:
                if other != start and other not in givers:
                    givers[other] = giver
                    waiting.append(other)
        return givers

    def _rank(self, place: VariableRef) -> tuple[int, ...]:
        """Nothing defines time or an input, so these go to the most `environment`-like place."""
        component, name = place
        part, variable = self._system.components[component], self._system.variable(place)
        if component not in self._names:
            implicit = {name for e in part.relations for name in names_in(e.expression)}
            self._names[component] = implicit, {e.statement.over for e in part.rates.values()}
        implicit, times = self._names[component]
        return (
            name not in part.formulas and name not in part.rates,
            place not in self._preferred,
            variable.receives,
            variable.value is None,
            name in times,
            bool(part.formulas or part.rates),
            name not in implicit,
            len(lineage(component, self._parents)),
            -len(self._links[place]),
        )

    def starts(
        self, members: list[VariableRef], log: Log
    ) -> Iterator[tuple[VariableRef, Expression | None]]:
        """The initial values that change, so that only the owner has one."""
        system, owner = self._system, members[0]
        given = [place for place in members if system.variable(place).value is not None]
        for place in given:
            if place == owner:
                continue
            yield place, None
            if place == given[0]:
                yield owner, self._start_for(owner, place, log)
            elif not _same(self._start_for(given[0], place, log), system.variable(given[0]).value):
                message = f"'{place[1]}' is connected to a variable with another initial value"
                line = system.variable(place).line
                log.add("dropped", f"{message}, which is used", line, "remove one of the two")

    def _start_for(self, taker: VariableRef, place: VariableRef, log: Log) -> Number | None:
        value = self._system.variable(place).value
        if not isinstance(value, Number):
            # The variable that it names cannot be seen from another component.
            value = self._numeric.variable(place).value
        if not isinstance(value, Number):
            message = f"the start of '{place[1]}' has no number to pass to '{taker[0]}'"
            log.add("dropped", message, self._system.variable(place).line)
            return None
        have, want = self._system.declared(place), self._system.declared(taker)
        same_kind = have.dimensions == want.dimensions
        return value.converted(*have.conversion(want)) if same_kind else value

    @cached_property
    def _numeric(self) -> System:
        return System(with_numeric_starts(self._document, Log()))

    def has_hidden_links(self) -> bool:
        """Whether a connection joins components that are neither siblings nor parent and child."""
        parent = self._parents.get
        pairs = {(receiver[0], giver[0]) for receiver, giver in self._givers.items()}
        return any(parent(a) not in (b, parent(b)) and parent(b) != a for a, b in pairs)

    def _side(self, place: VariableRef, towards: VariableRef) -> tuple[VariableRef, bool]:
        """The variable with whether it is its private interface that faces the other."""
        return place, self._parents.get(towards[0]) == place[0]

    def rewired(self, document: Document, log: Log) -> Document:
        givers: dict[VariableRef, VariableRef] = {}
        equations: dict[str, list[Equation]] = {}
        for receiver, giver in self._givers.items():
            # In 1.0 a value cannot leave through the interface that it came in by.
            if giver in givers and self._side(giver, receiver) == self._side(giver, givers[giver]):
                giver = givers[giver]
            if giver[0] != receiver[0]:
                givers[receiver] = giver
                continue
            units = self._system.declared(giver), self._system.declared(receiver)
            equation = Equation(defining(receiver[1], converted(Name(giver[1]), *units)))
            equations.setdefault(receiver[0], []).append(equation)
        items = [
            replace(item, items=(*item.items, *equations.pop(item.name, ())))
            if type(item) is Component
            else item
            for item in _connected(document, givers, log)
        ]
        return self._with_interfaces(replace(document, items=tuple(items)), givers)

    def _with_interfaces(
        self, document: Document, givers: dict[VariableRef, VariableRef]
    ) -> Document:
        sides = {self._side(giver, receiver): "out" for receiver, giver in givers.items()}
        sides |= {self._side(receiver, giver): "in" for receiver, giver in givers.items()}

        def change(place: VariableRef, variable: Variable) -> Variable:
            if place not in self._links:
                return variable
            public, private = (s.replace("in", "out") for s in (variable.public, variable.private))
            return variable.with_interfaces(
                sides.get((place, False), public), sides.get((place, True), private)
            )

        return with_variables(document, change)


def _connected(
    document: Document, givers: dict[VariableRef, VariableRef], log: Log
) -> Iterator[Item]:
    """The document's items, with connections that link exactly each receiver and its giver."""
    missing = dict(givers)
    for item in document.items:
        if type(item) is not Connection:
            yield item
            continue
        kept = []
        for pair in item.variables:
            a, b = _ends(item, pair)
            if missing.get(a) == b or missing.get(b) == a:
                del missing[a if missing.get(a) == b else b]
                kept.append(pair)
            else:
                _report_markup(pair, log)
        yield replace(item, variables=tuple(kept))
    for receiver, giver in missing.items():
        yield Connection(Pair(giver[0], receiver[0]), (Pair(giver[1], receiver[1]),))


def _same(first: Expression | None, second: Expression | None) -> bool:
    return isinstance(first, Number) and isinstance(second, Number) and first.value == second.value
