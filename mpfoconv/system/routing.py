"""This module writes the connections and interfaces that carry each value from its owner.

Of connected variables, one *owns* the value and is the *source* of the others. The value travels in
hops from *sender* to *receiver*, and a *relay* only passes it on. A hop may join only siblings, or
a parent and its child, in the hierarchy of components (the *encapsulation*). A variable's *public*
interface faces its parent and siblings, and its *private* one its children; each is "in", "out" or
closed. A *start* is an initial value, and a `VariableRef` is (component, variable).
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from operator import is_

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import (
    Component,
    Connection,
    Document,
    Equation,
    Meta,
    Name,
    Node,
    Number,
    Pair,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names
from mpfoconv.model.network import ComponentItem, equation_for
from mpfoconv.system.connections import VariableRef, ends_of, lineage, paths_to
from mpfoconv.system.evaluation import Evaluator
from mpfoconv.system.magnitudes import conversion_expression, unit_of
from mpfoconv.system.system import System


def route_connections(document: Document, sources: Mapping[VariableRef, VariableRef]) -> Document:
    """The document with new connections and interfaces, which feed each variable from its source.

    Values follow the encapsulation, through variables that are added where one is missing.
    """
    unconnected = tuple(item for item in document.items if type(item) is not Connection)
    router = _Router(System(replace(document, items=unconnected)))
    router.route(sources)
    return router.document(Log(), keep_interfaces=False)


def connections_for(senders: Mapping[VariableRef, VariableRef]) -> list[Connection]:
    """The connections that join each receiver to its sender, one for each two components."""
    pairs: dict[tuple[str, str], list[Pair]] = defaultdict(list)
    for (receiving, receiver), (sending, sender) in senders.items():
        if (receiving, sending) in pairs:
            pairs[receiving, sending].append(Pair(receiver, sender))
        else:
            pairs[sending, receiving].append(Pair(sender, receiver))
    return [Connection(Pair(*ends), tuple(joined)) for ends, joined in pairs.items()]


def with_directed_connections(system: System, log: Log) -> Document:
    """The system's document with each value flowing from its owner, which also has its start.

    The connections stay as they are wherever they can carry the value in that direction.
    """
    document = with_starts_at_owners(system, log)
    senders: dict[VariableRef, VariableRef] = {}
    for owner in system.owners:
        senders |= paths_to(owner, system.links)
    parent = system.parents.get
    neighbours = {(receiver[0], sender[0]) for receiver, sender in senders.items()}
    if any(parent(a) not in (b, parent(b)) and parent(b) != a for a, b in neighbours):
        # A connection joins components that are neither siblings nor parent and child.
        for connection in document.all(Connection):
            for node in (connection, connection.components, *connection.variables):
                _report_lost_markup(node, log)
        sources = {m: owner for owner in system.owners for m in paths_to(owner, system.links)}
        return route_connections(document, sources)
    router = _Router(system.with_document(document))
    router.follow(senders)
    return with_merged_connections(router.document(log, keep_interfaces=True), log)


def with_starts_at_owners(system: System, log: Log) -> Document:
    """The document in which only the owner of each set of connected variables has a value.

    The value nearest to the owner moves to it. The others are dropped, with a report if they
    differ.
    """
    values: dict[VariableRef, Number | None] = {}
    with_value = {ref for ref, variable in system.variables() if variable.value is not None}
    for owner, members in system.owners.items():
        if with_value.intersection(members) <= {owner}:
            continue
        holder, *others = [m for m in (owner, *paths_to(owner, system.links)) if m in with_value]
        if holder != owner:
            values |= {holder: None, owner: _start_for(owner, holder, system, log)}
        for other in others:
            values[other] = None
            kept, dropped = system.variable(holder).value, _start_for(holder, other, system, log)
            if not (type(kept) is Number and dropped and kept.value == dropped.value):
                message = f"'{other[1]}' is connected to a variable with another initial value"
                line = system.variable(other).line
                log.add("dropped", f"{message}, which is used", line, "remove one of the two")

    def moved(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is Variable and (component.name, item.name) in values:
            return [replace(item, value=values[component.name, item.name])]
        return [item]

    return system.rewritten(moved).document if values else system.document


def _start_for(
    receiver: VariableRef, sender: VariableRef, system: System, log: Log
) -> Number | None:
    """The start of `sender` in the unit of `receiver`.

    It has to be a number, because the receiver's component cannot see the sender's names.
    """
    try:
        value = Evaluator(system).start(sender)
    except ConversionError:
        message = f"the start of '{sender[1]}' has no number to pass to '{receiver[0]}'"
        log.add("dropped", message, system.variable(sender).line)
        return None
    have, want = system.declared_unit(sender), system.declared_unit(receiver)
    return value.converted(*have.conversion(want)) if have.dimensions == want.dimensions else value


def with_merged_connections(document: Document, log: Log) -> Document:
    """The document with at most one connection between two components, and no repeated pair."""
    items: list[Item] = []
    # For each two components, the position of their first connection and all their pairs.
    merged: dict[frozenset[str], tuple[int, Connection, dict[tuple[str, str], Pair]]] = {}
    for item in document.items:
        if type(item) is not Connection:
            items.append(item)
            continue
        ends = item.components
        key = frozenset((ends.first, ends.second))
        if key in merged:
            _report_lost_markup(item, log)
        else:
            merged[key] = len(items), item, {}
            items.append(item)
        _, first, pairs = merged[key]
        is_reversed = ends.first != first.components.first
        for pair in item.variables:
            if is_reversed:
                pair = replace(pair, first=pair.second, second=pair.first)
            if pairs.setdefault((pair.first, pair.second), pair) is not pair:
                _report_lost_markup(pair, log)
    for position, first, pairs in merged.values():
        if (variables := tuple(pairs.values())) != first.variables:
            items[position] = replace(first, variables=variables)
        if not pairs:
            _report_lost_markup(first, log)
    kept = (item for item in items if type(item) is not Connection or item.variables)
    return replace(document, items=tuple(kept))


def _report_lost_markup(node: Node, log: Log) -> None:
    """Report that a node is dropped, if it has an id, a comment or other metadata."""
    if node.about != Meta():
        message = "a connection has to be rebuilt, without its id and comments"
        log.add("dropped", message, node.line, "connect each variable to the one that defines it")


class _Router:
    """Decides which neighbour sends each variable its value, and writes that into the document."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._parents = system.parents
        # The neighbour that each variable takes its value from.
        self._senders: dict[VariableRef, VariableRef] = {}
        self._added: dict[str, list[ComponentItem]] = {}
        # The name of the variable that carries each source's value in each component.
        self._relays: dict[tuple[VariableRef, str], str] = {}

    def route(self, sources: Mapping[VariableRef, VariableRef]) -> None:
        """Find a way through the hierarchy from each source to its receiver.

        A receiver also serves as the relay of its component. Each way is built backwards from the
        receiver, until it reaches the source or joins an earlier way.
        """
        for (component, name), source in sources.items():
            self._relays.setdefault((source, component), name)
        for receiver, source in sources.items():
            if receiver[0] == source[0]:
                self._join_by_equation(receiver, source)
                continue
            while receiver != source and receiver not in self._senders:
                other = self._next_towards(receiver[0], source[0])
                sender = source if other == source[0] else (other, self._relay(source, other))
                self._senders[receiver] = sender
                receiver = sender

    def follow(self, neighbours: Mapping[VariableRef, VariableRef]) -> None:
        """Take each variable's value from its neighbour, wherever interfaces allow that.

        Where they do not, the variable takes it from that neighbour's own sender. `neighbours` has
        to list the variables nearest to the owner first.
        """
        faces_down = self._faces_down
        for receiver, sender in neighbours.items():
            upstream = self._senders.get(sender)
            # A value cannot leave through the interface that it came in by.
            if upstream and faces_down(sender, receiver) == faces_down(sender, upstream):
                sender = upstream
            if sender[0] == receiver[0]:
                self._join_by_equation(receiver, sender)
            else:
                self._senders[receiver] = sender

    def _faces_down(self, variable: VariableRef, other: VariableRef) -> bool:
        """Whether it is the variable's private interface that faces the other."""
        return self._parents.get(other[0]) == variable[0]

    def _next_towards(self, component: str, goal: str) -> str:
        """The parent, child or sibling of `component` that is one hop nearer to `goal`.

        From an ancestor of the goal, the way leads down. From elsewhere it leads across to a
        sibling that is the goal or its ancestor, or else up.
        """
        goal_to_top = lineage(goal, self._parents)
        if component in goal_to_top:
            return goal_to_top[goal_to_top.index(component) - 1]
        parent = self._parents.get(component)
        if parent is None:
            return goal_to_top[-1]
        return goal_to_top[goal_to_top.index(parent) - 1] if parent in goal_to_top[1:] else parent

    def _relay(self, source: VariableRef, component: str) -> str:
        """The name of the variable that carries a source's value through a component.

        The variable is added if the component has none.
        """
        if (source, component) not in self._relays:
            system, added = self._system, self._added.setdefault(component, [])
            here, origin = system.components[component], system.components[source[0]]
            taken = [*here.variables, *(item.name for item in added if type(item) is Variable)]
            unit = system.variable(source).unit
            if here.scope is not origin.scope:
                # The unit's name may mean something else here, or nothing.
                unit = unit_of(system.declared_unit(source))
            self._relays[source, component] = Names(taken).claim(source[1])
            added.append(Variable(self._relays[source, component], unit))
        return self._relays[source, component]

    def _join_by_equation(self, receiver: VariableRef, sender: VariableRef) -> None:
        """Two variables of one component cannot be connected, so an equation joins them."""
        units = self._system.declared_unit(sender), self._system.declared_unit(receiver)
        equation = Equation(
            equation_for(receiver[1], conversion_expression(Name(sender[1]), *units))
        )
        self._added.setdefault(receiver[0], []).append(equation)

    def document(self, log: Log, *, keep_interfaces: bool) -> Document:
        """The routed document. With `keep_interfaces`, an unused interface stays open.

        An interface that stays open becomes "out", since only the one that faces the sender may be
        "in".
        """
        # The direction of each interface that is used, by component and then by variable.
        public: dict[str, dict[str, str]] = defaultdict(dict)
        private: dict[str, dict[str, str]] = defaultdict(dict)
        parent = self._parents.get
        for (receiving, receiver), (sending, sender) in self._senders.items():
            (private if parent(receiving) == sending else public)[sending][sender] = "out"
            (private if parent(sending) == receiving else public)[receiving][receiver] = "in"
        links = self._system.links if keep_interfaces else {}

        def updated(component: Component) -> Component:
            name = component.name
            items = [*component.items, *self._added.pop(name, ())]
            upwards, downwards = public[name], private[name]
            # Of two variables with one name, the first counts.
            firsts: dict[str, Variable] = {}
            for position, item in enumerate(items):
                if type(item) is not Variable:
                    continue
                up, down = upwards.get(item.name, ""), downwards.get(item.name, "")
                if keep_interfaces:
                    if (name, item.name) not in links:
                        continue
                    first = firsts.setdefault(item.name, item)
                    up = up or ("out" if first.public == "in" else first.public)
                    down = down or ("out" if first.private == "in" else first.private)
                if up != item.public or down != item.private:
                    items[position] = item.with_interfaces(up, down)
            if len(items) == len(component.items) and all(map(is_, items, component.items)):
                return component
            return Component(name, tuple(items), meta=component.meta, line=component.line)

        items = [updated(i) if type(i) is Component else i for i in self._connected_items(log)]
        return replace(self._system.document, items=tuple(items))

    def _connected_items(self, log: Log) -> list[Item]:
        """The document's items, with connections that link exactly each receiver and its sender.

        An existing pair stays if it is one of these hops, and the hops still `missing` are added.
        """
        items: list[Item] = []
        missing = dict(self._senders)
        for item in self._system.document.items:
            if type(item) is not Connection:
                items.append(item)
                continue
            kept = []
            for pair in item.variables:
                a, b = ends_of(item, pair)
                if missing.get(a) == b:
                    del missing[a]
                elif missing.get(b) == a:
                    del missing[b]
                else:
                    _report_lost_markup(pair, log)
                    continue
                kept.append(pair)
            is_whole = len(kept) == len(item.variables)
            items.append(item if is_whole else replace(item, variables=tuple(kept)))
        return items + connections_for(missing)
