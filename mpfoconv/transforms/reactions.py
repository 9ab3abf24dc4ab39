"""Replaces reactions by the equations that they hold or imply."""

from dataclasses import replace

from mpfoconv.model import Component, Equation, Reaction
from mpfoconv.system.system import System


def without_reactions(system: System) -> System:
    document = system.document
    if not any(type(item) is Reaction for each in system.declared.values() for item in each.others):
        return system
    items = (_as_equations(item) if type(item) is Component else item for item in document.items)
    return System(replace(document, items=tuple(items)))


def _as_equations(component: Component) -> Component:
    items = [item for item in component.items if type(item) is not Reaction]
    # `Component.equations` lists those of the reactions after the component's own.
    own_count = sum(type(item) is Equation for item in items)
    return replace(component, items=(*items, *component.equations[own_count:]))
