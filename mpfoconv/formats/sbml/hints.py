"""Hints are the annotations that say how a flattened network divides into components."""

from dataclasses import dataclass, field

from mpfoconv.annotations.comments import Annotation, Json
from mpfoconv.syntax.xml import check_text

# This attribute of a component's markup does what `metaid` does in SBML.
RDF_ID = "cmeta:id"


@dataclass(slots=True)
class ComponentHint:
    """This says which flat name each name of a component has.

    The component owns its `variables`, and takes its `inputs` from others. `derivatives` gives the
    state and the time that a flat name is the derivative of. If those two are in other units than
    their sources and have no other use, `unread` has the source and the unit of each.

    `relations` counts its algebraic rules, and `events` are the ids of its events. `digits` has, by
    flat name, the numbers that libsbml would round.
    """

    component: str
    variables: dict[str, str] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)
    derivatives: dict[str, list[str]] = field(default_factory=dict)
    unread: dict[str, list[str]] = field(default_factory=dict)
    relations: int = 0
    events: list[str] = field(default_factory=list)
    digits: dict[str, list[str]] = field(default_factory=dict)

    def as_json(self) -> dict[str, Json]:
        return {name: value for name in self.__slots__ if (value := getattr(self, name))}


def read_hint(annotation: Annotation) -> ComponentHint:
    """Read a hint. One whose names are not all text raises an error."""
    hint = ComponentHint(**annotation.data)
    derivatives = (name for names in hint.derivatives.values() for name in names)
    for name in (
        hint.component,
        *hint.variables,
        *hint.inputs,
        *hint.unread,
        *hint.events,
        *derivatives,
    ):
        check_text(name)
    return hint
