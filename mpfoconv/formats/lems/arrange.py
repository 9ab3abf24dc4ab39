"""A type's members in the order, and the kinds, that the schema and both interpreters need."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

from mpfoconv.diagnostics import Log
from mpfoconv.formats.lems.equations import Helpers
from mpfoconv.formats.lems.vocabulary import ALWAYS
from mpfoconv.model import Member, Meta
from mpfoconv.system.inheritance import names_read

_TYPE_ORDER = ("parameter", "derived_parameter", "constant", "exposure", "requirement")
_DYNAMICS_ORDER = ("state", "derived", "conditional", "rate")
_MOST_DERIVED_PARAMETERS = 500


def arranged(
    members: list[Member], helpers: Helpers, exposed: Container[str], log: Log
) -> tuple[Member, ...]:
    """jLEMS evaluates in document order, so each computed variable follows those that it reads."""
    computed = {str(m.name): m for m in members if m.role in ("derived", "conditional")}
    computed |= helpers.inlined
    members = [member for member in members if member.role not in ("derived", "conditional")]
    members += helpers.constants
    roles = {str(m.name): m.role for m in members if m.role not in ("rate", "start")}
    fixed_text: list[str] = []
    for name, member in _in_order(computed, helpers.sources, log):
        members.append(_with_role(member, roles, fixed_text))
        roles[name] = members[-1].role
    by_role: dict[str, list[Member]] = {}
    for member in _without_unread(
        members, {*helpers.inlined, *(c.name for c in helpers.constants)}
    ):
        if member.role in ("state", "derived", "conditional") and member.name in exposed:
            by_role.setdefault("exposure", []).append(
                Member("exposure", member.name, member.dimension)
            )
            # The schema gives a conditional variable no description.
            description = None if member.role == "conditional" else member.about.description
            meta = Meta(description=description, attributes=(("exposure", str(member.name)),))
            by_role.setdefault(member.role, []).append(replace(member, meta=meta))
        else:
            by_role.setdefault(member.role, []).append(member)
    dynamics = [member for role in _DYNAMICS_ORDER for member in by_role.get(role, ())]
    dynamics += [Member("on_start", items=tuple(by_role["start"]))] if "start" in by_role else []
    declarations = [member for role in _TYPE_ORDER for member in by_role.get(role, ())]
    return (*declarations, *([Member("dynamics", items=tuple(dynamics))] if dynamics else []))


def _without_unread(members: list[Member], helpers: Container[str | None]) -> list[Member]:
    """An equation that had to be left open leaves its helpers behind."""
    by_name = {member.name: member for member in members if member.name in helpers}
    kept = [member for member in members if member.name not in helpers]
    for member in kept:
        kept += (by_name.pop(name) for name in names_read(member) if name in by_name)
    return [member for member in members if member.name not in by_name]


def _with_role(member: Member, roles: dict[str, str], fixed_text: list[str]) -> Member:
    if member.role != "derived":
        return member
    reads = names_read(member)
    read_roles = {roles.get(name, "time") for name in reads}
    if "conditional" in read_roles:
        # jLEMS stops at a plain derived variable that reads a conditional one.
        case = Member("case", value=member.value, condition=ALWAYS)
        return replace(member, role="conditional", value=None, items=(case,))
    if read_roles <= {"parameter", "constant", "derived_parameter"}:
        # PyLEMS orders derived parameters by searching each one's text for the others' names.
        text = " ".join(reads) + " exp log sqrt abs ceil sinh cosh tanh E"
        room = len(fixed_text) < _MOST_DERIVED_PARAMETERS
        if room and not any(str(member.name) in earlier for earlier in fixed_text):
            fixed_text.append(text)
            return replace(member, role="derived_parameter")
    return member


def _in_order(
    computed: dict[str, Member], places: Mapping[str, str], log: Log
) -> Iterator[tuple[str, Member]]:
    """Depth first, which keeps the source's order wherever that works. A loop is cut open."""
    done: set[str] = set()
    for first in computed:
        path = {} if first in done else {first: iter(names_read(computed[first]))}
        while path:
            name = next(reversed(path))
            needed = next((n for n in path[name] if n in computed and n not in done), None)
            if needed is not None and needed not in path:
                path[needed] = iter(names_read(computed[needed]))
                continue
            del path[name]
            done.add(name)
            member = computed[name]
            if needed is not None:
                message = (
                    f"LEMS has no form for the implicit loop through '{name}', which is left open"
                )
                log.add("inexpressible", message, member.line, about=places.get(name, ""))
                member = Member("requirement", name, member.dimension, line=member.line)
            yield name, member
