"""Renames the units, components and variables whose names a format does not allow."""

import re
from dataclasses import replace
from itertools import filterfalse

from mpfoconv.model import (
    Assignment,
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
from mpfoconv.model.tree import ModelNode, map_children
from mpfoconv.system.references import definitions_in

Renames = dict[str, str]


def _renames(existing: list[str], allowed: re.Pattern[str]) -> Renames:
    """Map each name that is not allowed to a new one, which differs from all those `existing`."""
    refused = dict.fromkeys(filterfalse(allowed.fullmatch, existing))
    names = Names(existing if refused else ())
    return {name: names.claim(identifier(name)) for name in refused}


def with_allowed_names(document: Document, allowed: re.Pattern[str]) -> Document:
    """The document with each name that `allowed` does not match replaced wherever it is used."""
    components = document.components
    unit_names = [definition.name for definition in definitions_in(document)]
    names = {item.name for c in components for item in c.items if type(item) is Variable}
    names.update(unit_names, [component.name for component in components])
    # Every format allows the usual names, and testing those without the pattern is much quicker.
    listed = " " + " ".join(names)
    are_usual = all(map(str.isidentifier, names)) and listed.isascii() and " _" not in listed
    if are_usual or all(map(allowed.fullmatch, names)):
        return document
    units = _renames(unit_names, allowed)
    component_names = _renames([component.name for component in components], allowed)
    variables = {c.name: _renames([v.name for v in c.variables], allowed) for c in components}

    def visit(node: ModelNode, local: Renames) -> ModelNode:
        """Rename in a node and below it. `local` has the renames of the enclosing component."""
        match node:
            case Connection(ends, pairs):
                first, second = variables.get(ends.first, {}), variables.get(ends.second, {})
                pairs = tuple(_renamed_pair(pair, first, second) for pair in pairs)
                ends = _renamed_pair(ends, component_names, component_names)
                node = replace(node, components=ends, variables=pairs)
            case Component(name):
                node, local = replace(node, name=component_names.get(name, name)), variables[name]
            case ComponentRef(name) if name in component_names:
                node = replace(node, component=component_names[name])
            case UnitDefinition(name) if name in units:
                node = replace(node, name=units[name])
            case Factor(str(name)) if name in units:
                node = replace(node, unit=units[name])
            case Variable(name) | Name(name) if name in local:
                node = replace(node, name=local[name])
            case Participant(name) | Assignment(name) if name in local:
                node = replace(node, variable=local[name])
            case Role(delta_variable=str(name)) if name in local:
                node = replace(node, delta_variable=local[name])
        return map_children(node, lambda child: visit(child, local))

    return map_children(document, lambda item: visit(item, {}))


def _renamed_pair(pair: Pair, in_first: Renames, in_second: Renames) -> Pair:
    first, second = in_first.get(pair.first, pair.first), in_second.get(pair.second, pair.second)
    return replace(pair, first=first, second=second)
