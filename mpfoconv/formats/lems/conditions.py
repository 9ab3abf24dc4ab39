"""Writes events as the `OnCondition`s of a flattened type.

LEMS carries out an `OnCondition`'s assignments one after the other, where an event's act at once.
While a type is built, an `OnCondition` is a member with the role `CONDITION`, whose items are its
assignments. The document then holds it as XML text, as the reader does.
"""

from collections.abc import Callable, Container, Iterator
from dataclasses import replace

from mpfoconv.model import ComponentType, Foreign, Member, Name
from mpfoconv.model.tree import checksum
from mpfoconv.syntax.lems_text import condition_xml, format_member
from mpfoconv.system.inheritance import names_read

CONDITION = "on_condition"


def in_safe_order(assignments: list[Member], spare: Callable[[Member], str]) -> Iterator[Member]:
    """Yield the assignments so that none reads a variable that an earlier one has changed.

    Where no order does that, as in a swap, a value waits in the new state that `spare` names.
    """
    waiting = list(assignments)
    while waiting:
        readers = [(other, names_read(other)) for other in waiting]
        free = (a for a in waiting if not any(a.name in read for o, read in readers if o is not a))
        if assignment := next(free, None):
            waiting.remove(assignment)
            yield assignment
        else:
            first = next(a for a, read in readers if any(o.name in read for o in waiting))
            name = spare(first)
            waiting[waiting.index(first)] = replace(first, value=Name(name))
            yield replace(first, name=name)


def as_xml(condition: Member) -> Foreign:
    items = (item for item in condition.items if isinstance(item, Member))
    assignments = [(str(item.name), str(format_member(item, item.value))) for item in items]
    test = str(format_member(condition, condition.condition))
    return condition_xml(test, assignments, condition.line)


def is_condition(item: object) -> bool:
    return type(item) is Foreign and item.text.startswith("<OnCondition ")


def events_checksum(kind: ComponentType, helpers: Container[str]) -> str:
    """The checksum of a type's `OnCondition`s, with the members in `helpers` that serve them."""
    members = (m for m in kind.members() if is_condition(m) or getattr(m, "name", "") in helpers)
    return checksum(
        [" ".join(m.text.split()) if isinstance(m, Foreign) else _spelt(m) for m in members]
    )


def _spelt(member: Member) -> list[str | None]:
    """A member's expressions as text, which is the same before writing and after reading."""
    parts = (member, *(item for item in member.items if isinstance(item, Member)))
    return [format_member(part, each) for part in parts for each in (part.value, part.condition)]
