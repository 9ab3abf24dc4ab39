"""Runs the steps that turn a LEMS model into components, and puts their results together.

A variable's *source* is the variable that supplies its value, and a `VariableRef` is (component,
variable).
"""

from dataclasses import replace
from typing import NamedTuple

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    ComponentRef,
    Connection,
    Dimension,
    Document,
    Equation,
    Group,
    Name,
    Pair,
    Relationship,
    ScaledUnit,
)
from mpfoconv.model.document import Item
from mpfoconv.model.network import equation_for
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.inheritance import Types
from mpfoconv.system.instantiation.conditions import Conditions
from mpfoconv.system.instantiation.dynamics import Equations
from mpfoconv.system.instantiation.events import EventBuilder
from mpfoconv.system.instantiation.roots import Forest, forest_of
from mpfoconv.system.instantiation.tree import TreeNode
from mpfoconv.system.instantiation.variables import Builder, Variables
from mpfoconv.system.scope import cycle_error
from mpfoconv.system.system import System


class Model(NamedTuple):
    """The components and their hierarchy, with the `sources` that are still to be connected.

    `recorded` has the variable for each path that the simulation records.
    """

    items: list[Item]
    sources: dict[VariableRef, VariableRef]
    recorded: dict[str, VariableRef]


def model_of(document: Document, log: Log) -> Model:
    """Each node that has variables becomes a component. The constants share one."""
    types = Types(document)
    forest = forest_of(document, types, log)
    nodes = [node for root in forest.roots for node in root.descendants()]
    variables = Variables(document, types, log)
    equations = Equations(forest, variables, log)
    equations.add_constants(variables.add_constants())
    variables.add_nodes(nodes, needs_values=not forest.bare_types)
    events = EventBuilder(variables, equations, log)
    # Each step may read what the one before has declared in any node.
    steps = (
        equations.add_properties,
        equations.add_formulas,
        equations.add_rates,
        equations.add_starts,
    )
    for step in (*steps, events.add_events):
        for node in nodes:
            step(node)
    variables.infer_units()
    builders, sources = variables.builders, _direct_sources(variables)
    recorded = {path: sources.get(ref, ref) for path, ref in _recorded(forest, variables).items()}
    if any(builder.events for builder in builders.values()):
        system = _unrouted_system(document, builders, sources)
        Conditions(builders, system, log).rewrite(set(recorded.values()))
    _report_limits(forest, nodes, variables, log)
    sources = {
        ref: source for ref, source in sources.items() if ref[1] in builders[ref[0]].variables
    }
    kept = [builder for builder in builders.values() if builder.variables]
    return Model([*(builder.build() for builder in kept), *_hierarchy(kept)], sources, recorded)


def _direct_sources(variables: Variables) -> dict[VariableRef, VariableRef]:
    """The variable that each receiver finally takes its value from.

    A component receives each value only once, so a second variable for it there gets a formula.
    """
    sources: dict[VariableRef, VariableRef] = {}
    receivers: dict[tuple[str, VariableRef], str] = {}
    for ref, source in variables.sources.items():
        builder, chain = variables.builders[ref[0]], [ref]
        while source in variables.sources:
            if source in chain:
                raise cycle_error([name for _, name in (*chain, source)], builder.line)
            chain.append(source)
            source = variables.sources[source]
        first = source[1] if source[0] == ref[0] else receivers.setdefault((ref[0], source), ref[1])
        if first == ref[1]:
            sources[ref] = source
        else:
            builder.equations.append(Equation(equation_for(ref[1], Name(first)), line=builder.line))
    return sources


def _recorded(forest: Forest, variables: Variables) -> dict[str, VariableRef]:
    found = {}
    for path in forest.recorded if forest.roots else ():
        way, _, name = path.rpartition("/")
        if ref := variables.find(forest.roots[0].follow(way), name):
            found[path] = ref
    return found


def _unrouted_system(
    document: Document, builders: dict[str, Builder], sources: dict[VariableRef, VariableRef]
) -> System:
    """The system so far, with each receiver connected straight to its source."""
    items: list[Item] = [*document.all(Dimension), *document.all(ScaledUnit)]
    for name, builder in builders.items():
        marked = {
            key: variable.with_interfaces("in", "") if (name, key) in sources else variable
            for key, variable in builder.variables.items()
        }
        items.append(replace(builder, variables=marked).build())
    items += (Connection(Pair(a[0], b[0]), (Pair(a[1], b[1]),)) for a, b in sources.items())
    return System(Document(items=tuple(items)))


def _report_limits(forest: Forest, nodes: list[TreeNode], variables: Variables, log: Log) -> None:
    """Report what a simulation lacks, and cells that LEMS's types cannot describe."""
    for node in nodes:
        segments = node.segments()
        if segments[1:]:
            message = (
                f"'{node.label}' has {len(segments)} segments, but NeuroML's types describe a "
                "cell of one: the current between segments is left out, and each channel covers all"
            )
            remedy = "use a cell of one segment; jLEMS runs no other"
            log.add("behaviour-left-out", message, node.line, remedy, about="the behaviour")
    for root in forest.roots if forest.is_simulated else ():
        builder = variables.of[root]
        defined = {equation.statement.name for equation in builder.equations}
        for name, variable in builder.variables.items():
            member = root.declarations.variables.get(name)
            is_input = name not in defined and (builder.name, name) not in variables.sources
            if is_input and variable.value is None and (not member or member.role == "requirement"):
                log.add(
                    "missing-value", f"'{name}' is required, but nothing supplies it", variable.line
                )


def _hierarchy(builders: list[Builder]) -> list[Group]:
    """The encapsulation of the components. One without variables passes its children upwards."""
    children: dict[str, list[str]] = {builder.name: [] for builder in builders}
    tops: list[str] = []
    for builder in builders:
        outer = builder.outer
        while outer is not None and outer.name not in children:
            outer = outer.outer
        (children[outer.name] if outer else tops).append(builder.name)

    def reference(name: str) -> ComponentRef:
        return ComponentRef(name, tuple(map(reference, children[name])))

    parents = [reference(name) for name in tops if children[name]]
    return [Group((Relationship("encapsulation"), *parents))] if parents else []
