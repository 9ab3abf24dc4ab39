"""This module replaces a document's reaction networks by components that simulators can run."""

from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Assignment,
    Component,
    Document,
    Equation,
    Name,
    Number,
    ReactionNetwork,
    Unit,
    Variable,
)
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import equation_for
from mpfoconv.model.tree import ModelNode, descendants, map_children
from mpfoconv.system.networks import network_component

CLOCK = "clock"


def with_lowered_networks(document: Document, log: Log, *, with_clock: bool = True) -> Document:
    """Return the document with a component in place of each network."""

    def lowered(network: ReactionNetwork) -> Component:
        component = _with_leading_letters(network_component(network, log))
        return _with_clock(component) if with_clock else _without_idle_time(component)

    items = (lowered(item) if type(item) is ReactionNetwork else item for item in document.items)
    return replace(document, items=tuple(items))


def _with_clock(component: Component) -> Component:
    """Only a rate shows which variable is time, so without any, add a state that equals it."""
    if any(equation.statement.over for equation in component.equations):
        return component
    time, *_ = variables = component.variables
    name = Names(variable.name for variable in variables).claim(CLOCK)
    clock = Variable(name, time.unit, Number("0"), line=time.line)
    rate = Equation(equation_for(name, Number("1"), time.name), line=time.line)
    rest = component.items[len(variables) :]
    return replace(component, items=(*variables, clock, rate, *rest))


def _without_idle_time(component: Component) -> Component:
    time, rest = component.variables[0], component.items[1:]
    is_read = any(type(node) is Name and node.name == time.name for node in descendants(rest))
    return component if is_read else replace(component, items=rest)


def _with_leading_letters(component: Component) -> Component:
    """Drop the underscores that begin names such as `_J0`, which most simulators refuse."""
    old = [variable.name for variable in component.variables]
    names = Names(old)
    new = {name: names.claim(identifier(name)) for name in old if name.startswith("_")}

    def visit(node: ModelNode) -> ModelNode:
        match node:
            case Variable(name) | Name(name) if name in new:
                node = replace(node, name=new[name])
            case Assignment(name) if name in new:
                node = replace(node, variable=new[name])
        return node if type(node) is Unit else map_children(node, visit)

    return map_children(component, visit) if new else component
