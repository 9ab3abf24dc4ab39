"""Leaves out events, for a format that cannot carry them out.

An event is a CellML 2.0 <reset>, which a component holds as XML text in a `Foreign` item.
"""

from mpfoconv.diagnostics import Log
from mpfoconv.model import Component, Foreign
from mpfoconv.model.network import ComponentItem
from mpfoconv.system.events import event_of
from mpfoconv.system.system import System


def without_events(system: System, log: Log) -> System:
    """Remove each reset, and report that the model will behave differently."""

    def kept(component: Component, item: ComponentItem) -> list[ComponentItem]:
        if type(item) is not Foreign or not item.is_reset:
            return [item]
        changed = " and ".join(f"'{name}'" for name, _ in event_of(item).assignments)
        message = f"'{component.name}' has a reset of {changed}, which the equations leave out"
        remedy = "use -t cellml2 to keep it"
        log.add("behaviour-left-out", message, item.line, remedy, about="the reset")
        return []

    return system.rewritten(kept)
