"""Reads the order of a profile's phases from its activities, and finds cycles in it.

An *action* is an operating phase. An *activity* refers to one action, and to those before it.
"""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from mpfoconv.syntax.xml import Element
from mpfoconv.system.profile_links import Links, Reference, name_of


class Step(NamedTuple):
    """An activity, with the id of its action and the ids of the actions or activities before it."""

    element: Element
    action: str
    previous: tuple[str, ...]


def steps_of(links: Links) -> list[Step]:
    """Return each activity, in the file's order."""
    steps = []
    for element in links.all("Activity"):
        references = list(links.references(element))
        previous = tuple(each.target for each in references if _points_back(each))
        forward = (each.target for each in references if not _points_back(each))
        actions = (t for t in forward if t in links.elements and _is_action(links.elements[t]))
        steps.append(Step(element, next(actions, ""), previous))
    return steps


def _is_action(element: Element) -> bool:
    return name_of(element) == "Action"


def _points_back(reference: Reference) -> bool:
    holders = (reference.element, *reference.element.iterancestors())
    return any("Previous" in name for name in (reference.attribute, *map(name_of, holders)))


def cycles(steps: list[Step]) -> Iterator[list[Step]]:
    """Yield cycles of activities that wait for each other, each in the order in which it runs.

    Each flow is a sequence of its own, so two flows may order the same actions differently.
    """
    flows: dict[Element | None, list[Step]] = defaultdict(list)
    for step in steps:
        holders = (each for each in step.element.iterancestors() if "Flow" in name_of(each))
        flows[next(holders, None)].append(step)
    for flow in flows.values():
        waiting = _waiting_for(flow)
        while cycle := _one_cycle(waiting):
            yield [flow[index] for index in cycle]
            for index in cycle:
                del waiting[index]


def _waiting_for(flow: list[Step]) -> dict[int, list[int]]:
    """Map the position of each activity to the positions of those that come before it.

    Several activities may run one action. A reference to it then means the first of them.
    """
    position: dict[str, int] = {}
    for index, step in enumerate(flow):
        position.setdefault(step.action, index)
        position.setdefault(step.element.get("Id", ""), index)
    return {
        index: [position[target] for target in step.previous if target in position]
        for index, step in enumerate(flow)
    }


def _one_cycle(waiting: dict[int, list[int]]) -> list[int]:
    try:
        TopologicalSorter(waiting).prepare()
    except CycleError as error:
        return list(error.args[1][:-1])
    return []
