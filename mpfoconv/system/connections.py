"""This module reads a document's connections and encapsulation, to find what shares a value.

*Encapsulation* is CellML's hierarchy of parent and child components. The searches here are
breadth-first: each loops over a list, `waiting`, and extends it on the way.
"""

from collections.abc import Container, Iterator, Mapping

from mpfoconv.diagnostics import ConversionError, suggestion
from mpfoconv.model import ComponentRef, Connection, Document, Group, Pair, Variable

# The names of a component and of one of its variables.
VariableRef = tuple[str, str]
# The variables that each one is directly connected to.
Links = Mapping[VariableRef, list[VariableRef]]


def ends_of(connection: Connection, pair: Pair) -> tuple[VariableRef, VariableRef]:
    """The two variables that one pair of a connection joins."""
    components = connection.components
    return (components.first, pair.first), (components.second, pair.second)


def links_in(document: Document, declared: Mapping[str, Container[str]]) -> Links:
    """The document's links, without any to a variable that its component has not `declared`."""
    links: dict[VariableRef, list[VariableRef]] = {}
    for connection in document.all(Connection):
        first, second = connection.components.first, connection.components.second
        in_first, in_second = declared.get(first, ()), declared.get(second, ())
        for pair in connection.variables:
            if pair.first in in_first and pair.second in in_second:
                a, b = (first, pair.first), (second, pair.second)
                links.setdefault(a, []).append(b)
                links.setdefault(b, []).append(a)
    return links


def paths_to(start: VariableRef, links: Links) -> dict[VariableRef, VariableRef]:
    """Each variable connected to `start`, nearest first, with its next hop towards `start`."""
    next_hops: dict[VariableRef, VariableRef] = {}
    waiting = [start]
    for reached in waiting:
        for other in links[reached]:
            if other != start and other not in next_hops:
                next_hops[other] = reached
                waiting.append(other)
    return next_hops


def connected_sets(links: Links) -> Iterator[list[VariableRef]]:
    """Yield each set of variables that are connected, directly or through others."""
    seen: set[VariableRef] = set()
    for first in links:
        if first not in seen:
            seen.add(first)
            members = [first]
            for reached in members:
                for other in links[reached]:
                    if other not in seen:
                        seen.add(other)
                        members.append(other)
            yield members


def check_connections(document: Document) -> None:
    """Refuse a connection that names a component or a variable that does not exist."""
    connections = document.all(Connection)
    variables = {
        component.name: {item.name for item in component.items if type(item) is Variable}
        for component in (reversed(document.components) if connections else ())
    }
    for connection in connections:
        ends = connection.components
        here, there = variables.get(ends.first), variables.get(ends.second)
        if here is None or there is None:
            end = ends.first if here is None else ends.second
            message = f"a connection names the component '{end}', which does not exist"
            remedy = suggestion(end, variables)
            raise ConversionError("dangling-reference", message, ends.line, remedy)
        for pair in connection.variables:
            if pair.first not in here or pair.second not in there:
                end, name = ends_of(connection, pair)[pair.first in here]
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
