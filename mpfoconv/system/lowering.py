"""This module lowers any document to the system that it means.

To *lower* is to rewrite as plain components with variables and equations. *Values* are the entries
of MPFO, such as quantities and functions, and *types* and *instances* come from LEMS. The *limits*
of 5 ± 1 are 4 and 6.
"""

from dataclasses import replace
from operator import is_

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Apply,
    Component,
    Document,
    Entry,
    Equation,
    ReactionNetwork,
    Share,
    Variable,
)
from mpfoconv.model.document import Item
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.arrays import ExpansionBudget
from mpfoconv.system.building import ComponentBuilder
from mpfoconv.system.instances import instantiated
from mpfoconv.system.references import Resolver, without_references
from mpfoconv.system.system import System
from mpfoconv.system.values import ValueLowering, add_limits


def lower(
    document: Document,
    log: Log,
    *,
    keep_values: bool = False,
    keep_types: bool = False,
    keep_networks: bool = False,
) -> System:
    """The system in which the document's values, instances and networks have become components.

    Each component has a name of its own, and its shared subexpressions are written out. A format
    that has values or types of its own can keep them beside the components.
    """
    if not keep_networks and document.all(ReactionNetwork):
        # Other documents are spared this import.
        from mpfoconv.system.network_documents import with_lowered_networks

        document = with_lowered_networks(document, log)
    if not keep_types:
        document = instantiated(document, log)
    if not keep_values and document.all(Entry):
        document = without_references(document)
    system = System(document)
    scope, budget = system.scope, ExpansionBudget()
    names, seen = Names([component.name for component in document.components]), set()
    items: list[Item] = []
    has_shares = document.inventory is None and _has_shares(document)
    for item in document.items:
        if type(item) is Entry and not keep_values:
            name = names.claim(identifier(item.name))
            component = ValueLowering(item, scope, budget, log).component(name)
            items += [component] if component.items else []
        elif type(item) is Component:
            component = replace(item, name=names.claim(item.name)) if item.name in seen else item
            seen.add(item.name)
            component = _without_shares(component) if has_shares else component
            items.append(component if keep_values else _with_limits(component))
        else:
            items.append(item)
    is_same = len(items) == len(document.items) and all(map(is_, items, document.items))
    return system if is_same else System(replace(document, items=tuple(items)))


def _has_shares(document: Document) -> bool:
    items = (component.items for component in document.components)
    nodes = [item.expression for each in items for item in each if type(item) is Equation]
    # The list grows as it is read.
    for node in nodes:
        if type(node) is Apply:
            nodes += node.arguments
        elif type(node) is Share:
            return True
    return False


def _without_shares(component: Component) -> Component:
    """The component with each MathML `share` replaced by the expression that it stands for."""
    equations = [item for item in component.items if type(item) is Equation]
    written_out = iter(Resolver(Document()).equations(equations))
    items = (next(written_out) if type(item) is Equation else item for item in component.items)
    return replace(component, items=tuple(items))


def _with_limits(component: Component) -> Component:
    """The component with a variable for each limit of each tolerance."""
    if not [item for item in component.items if type(item) is Variable and item.tolerance]:
        return component
    declared = {variable.name: variable for variable in component.variables}
    builder = ComponentBuilder(component.name, variables=dict(declared))
    items: list[ComponentItem] = []
    for item in component.items:
        if type(item) is Variable and item.tolerance:
            add_limits(builder, item, item.tolerance)
            item = replace(item, tolerance=None)
        items.append(item)
    items += (variable for name, variable in builder.variables.items() if name not in declared)
    return replace(component, items=(*items, *builder.equations))
