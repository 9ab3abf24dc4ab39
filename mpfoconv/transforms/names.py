"""Names of units, components and variables that every format allows, each used once."""

import re
from dataclasses import replace
from typing import Any

from mpfoconv.model import (
    Component,
    ComponentRef,
    Connection,
    Document,
    Factor,
    Name,
    Pair,
    Participant,
    Role,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.names import Names, identifier
from mpfoconv.model.tree import map_children
from mpfoconv.system.references import definitions_in

Renames = dict[str, str]


def _renames(present: list[str], allowed: re.Pattern[str]) -> Renames:
    if all(map(allowed.fullmatch, present)):
        return {}
    refused = [name for name in dict.fromkeys(present) if not allowed.fullmatch(name)]
    names = Names(present)
    return {name: names.claim(identifier(name)) for name in refused}


def with_allowed_names(document: Document, allowed: re.Pattern[str]) -> Document:
    """The document with each name that `allowed` does not match replaced wherever it is used."""
    components = document.components
    units = _renames([definition.name for definition in definitions_in(document)], allowed)
    parts = _renames([component.name for component in components], allowed)
    variables = {c.name: _renames([v.name for v in c.variables], allowed) for c in components}
    if not (units or parts or any(variables.values())):
        return document

    def visit(node: Any, local: Renames) -> Any:
        if type(node) is Connection:
            first, second = node.components.first, node.components.second
            here, there = variables.get(first, {}), variables.get(second, {})
            pairs = tuple(_pair(pair, here, there) for pair in node.variables)
            return replace(node, components=_pair(node.components, parts, parts), variables=pairs)
        local = variables[node.name] if type(node) is Component else local
        node = map_children(node, lambda child: visit(child, local))
        field, renames = {
            Component: ("name", parts),
            ComponentRef: ("component", parts),
            UnitDefinition: ("name", units),
            Factor: ("unit", units),
            Variable: ("name", local),
            Name: ("name", local),
            Participant: ("variable", local),
            Role: ("delta_variable", local),
        }.get(type(node), ("", {}))
        old = getattr(node, field, None)
        return (
            replace(node, **{field: renames[old]}) if type(old) is str and old in renames else node
        )

    return replace(document, items=tuple(visit(item, {}) for item in document.items))


def _pair(pair: Pair, here: Renames, there: Renames) -> Pair:
    first, second = here.get(pair.first, pair.first), there.get(pair.second, pair.second)
    return replace(pair, first=first, second=second)
