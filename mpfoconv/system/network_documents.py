"""This module replaces a document's reaction networks by components that simulators can run."""

from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Assignment,
    Component,
    Document,
    Equation,
    Event,
    Meta,
    Name,
    Number,
    ReactionNetwork,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import equation_for
from mpfoconv.model.tree import ModelNode, descendants, map_children, transformed
from mpfoconv.system.networks import network_component

CLOCK = "clock"
# Myokit refuses a variable that has one of these names.
_KEYWORDS = ("and", "as", "bind", "in", "infinity", "label", "nan", "not", "or", "use")


def with_lowered_networks(document: Document, log: Log, *, with_clock: bool = True) -> Document:
    """Return the document with a component in place of each network."""

    def lowered(item: Item) -> Item:
        if type(item) is UnitDefinition:
            return transformed(item, _without_markup)
        if type(item) is not ReactionNetwork:
            return item
        component = _with_usable_names(network_component(item, log))
        return _with_clock(component) if with_clock else _without_idle_time(component)

    if not document.all(ReactionNetwork):
        return document
    return replace(document, items=tuple(map(lowered, document.items)))


def _without_markup(node: ModelNode) -> ModelNode:
    """Keep only a unit's description, as the rest is in the terms of the network's format."""
    node = map_children(node, _without_markup)
    text = node.meta.description if node.meta else None
    return replace(node, meta=None if text is None else Meta(description=text))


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


def _with_usable_names(component: Component) -> Component:
    """Respell the names that simulators refuse: `_J0` becomes `J0`, and `as` becomes `as_`."""
    old = [item.name for item in component.items if isinstance(item, Variable | Event)]
    names = Names(old)
    new = {name: names.claim(identifier(name)) for name in old if name.startswith("_")}
    new |= {name: names.claim(f"{name}_") for name in old if name in _KEYWORDS}

    def visit(node: ModelNode) -> ModelNode:
        match node:
            case Variable(name) | Name(name) | Event(name=name) if name in new:
                node = replace(node, name=new[name])
            case Assignment(name) if name in new:
                node = replace(node, variable=new[name])
        return node if type(node) is Unit else map_children(node, visit)

    return map_children(component, visit) if new else component
