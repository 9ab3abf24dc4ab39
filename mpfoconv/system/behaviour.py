"""Reads the parts of a LEMS type's dynamics that a document holds only as XML text.

A *rule* is an `OnCondition`, `OnEvent` or `OnEntry`. A *regime* is a mode of a component, with
rates and rules that apply only while it is the current one.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from mpfoconv.model import Member
from mpfoconv.syntax import xml
from mpfoconv.syntax.lems_text import with_text
from mpfoconv.syntax.xml import Element

_ROLES = {"StateVariable": "state", "DerivedVariable": "derived"}


class Rule(NamedTuple):
    """What happens while the condition of `test` holds, or when an event arrives at `port`.

    The `assignments` run in order, then events are sent `to_ports`, and last the `transition` to
    another regime is made, if there is one.
    """

    test: Member | None
    port: str
    assignments: tuple[Member, ...]
    to_ports: tuple[str, ...]
    transition: str
    line: int


@dataclass(slots=True)
class Behaviour:
    """The rates and rules of a type, or of one of its regimes.

    `entries` run when the regime begins. `unknown` has the tags of the elements that mean nothing
    to mpfoconv, and so are left out.
    """

    rates: list[Member] = field(default_factory=list)
    conditions: list[Rule] = field(default_factory=list)
    handlers: list[Rule] = field(default_factory=list)
    entries: list[Rule] = field(default_factory=list)
    variables: list[Member] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)

    def add(self, element: Element, line: int) -> None:
        """Read one child of a `Dynamics` or a `Regime`."""
        tag = tag_of(element)
        rules = {"OnCondition": self.conditions, "OnEvent": self.handlers, "OnEntry": self.entries}
        if tag in rules:
            rules[tag].append(self._read_rule(element, line))
        elif tag == "TimeDerivative":
            self.rates.append(_read_member(element, "rate", line))
        elif tag in _ROLES and not element.get("select"):
            self.variables.append(_read_member(element, _ROLES[tag], line))
        else:
            self.unknown.append(tag)

    def _read_rule(self, element: Element, line: int) -> Rule:
        children: dict[str, list[Element]] = {
            "StateAssignment": [],
            "EventOut": [],
            "Transition": [],
        }
        for child in element.iterchildren("*"):
            if tag_of(child) in children:
                children[tag_of(child)].append(child)
            else:
                self.unknown.append(tag_of(child))
        test = element.get("test")
        return Rule(
            None
            if test is None
            else with_text(Member("case", "OnCondition", line=line), None, test),
            element.get("port", ""),
            tuple(_read_member(child, "start", line) for child in children["StateAssignment"]),
            tuple(child.get("port", "") for child in children["EventOut"]),
            next((child.get("regime", "") for child in reversed(children["Transition"])), ""),
            line,
        )

    @property
    def rules(self) -> list[Rule]:
        return [*self.handlers, *self.conditions, *self.entries]


def tag_of(element: Element) -> str:
    return xml.split(element.tag)[1]


def _read_member(element: Element, role: str, line: int) -> Member:
    name = (element.get("name") or element.get("variable") or "").strip()
    return with_text(Member(role, name, element.get("dimension"), line=line), element.get("value"))
