"""This module gives a type's members the order and roles that the schema and interpreters need.

A member's *role* is its kind of LEMS element, such as "derived" for <DerivedVariable>. *Helpers*
are the constants and variables that were added to write the equations. A variable that is *left
open* is a requirement that nothing supplies.
"""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace

from mpfoconv.formats.lems.conditions import CONDITION, as_xml
from mpfoconv.formats.lems.flatten_equations import Helpers
from mpfoconv.model import Foreign, Member, Meta
from mpfoconv.model.expression import names_in
from mpfoconv.system.inheritance import ALWAYS, names_read

_TYPE_ORDER = ("parameter", "derived_parameter", "constant", "exposure", "requirement")
_DYNAMICS_ORDER = ("state", "derived", "conditional", "rate")
_COMPUTED_ROLES = ("derived", "conditional")
# Each new derived parameter is compared with all earlier ones, so their number is bounded.
_MOST_DERIVED_PARAMETERS = 500

# The names that each computed variable reads.
Reads = dict[str, list[str]]


def ordered_members(
    members: list[Member], helpers: Helpers, exposed: Container[str]
) -> tuple[Member, ...]:
    """The items of a type with these members, their helpers, and exposures for the `exposed`.

    jLEMS evaluates in document order, so each computed variable follows those that it reads.
    """
    computed = {str(m.name): m for m in members if m.role in _COMPUTED_ROLES} | helpers.inlined
    members = [m for m in members if m.role not in _COMPUTED_ROLES] + helpers.constants
    roles = {str(m.name): m.role for m in members if m.role not in ("rate", "start", CONDITION)}
    reads = {
        name: names_in(member.value) if member.value else names_read(member)
        for name, member in computed.items()
    }
    searched = _SearchedTexts()
    for name, member in _in_dependency_order(computed, reads, helpers):
        members.append(_with_role(member, reads[name], roles, searched))
        roles[name] = members[-1].role
    by_role: dict[str, list[Member]] = defaultdict(list)
    for member in _without_unread(members, reads, helpers):
        if member.role in ("state", *_COMPUTED_ROLES) and member.name in exposed:
            by_role["exposure"].append(Member("exposure", member.name, member.dimension))
            # The schema gives a conditional variable no description.
            description = None if member.role == "conditional" else member.about.description
            meta = Meta(description=description, attributes=(("exposure", str(member.name)),))
            member = Member(
                member.role, member.name, member.dimension, member.value, items=member.items,
                meta=meta, line=member.line,
            )  # fmt: skip
        by_role[member.role].append(member)
    dynamics: list[Member | Foreign] = [
        member for role in _DYNAMICS_ORDER for member in by_role[role]
    ]
    if by_role["start"]:
        dynamics.append(Member("on_start", items=tuple(by_role["start"])))
    dynamics += map(as_xml, by_role[CONDITION])
    items = tuple(member for role in _TYPE_ORDER for member in by_role[role])
    return (*items, Member("dynamics", items=tuple(dynamics))) if dynamics else items


def _without_unread(members: list[Member], reads: Reads, helpers: Helpers) -> list[Member]:
    """Drop the helpers that nothing reads, which remain where an equation was left open."""
    names = {*helpers.inlined, *(constant.name for constant in helpers.constants)}
    unread = {member.name: member for member in members if member.name in names}
    kept = [member for member in members if member.name not in unread]
    # The list grows as it is read, so a helper that a kept helper reads is kept too.
    for member in kept if unread else ():
        if member.role in (*_COMPUTED_ROLES, "derived_parameter"):
            read = reads[str(member.name)]
        else:
            read = names_read(member) if member.value or member.items else []
        kept += [unread.pop(name) for name in read if name in unread]
    return [member for member in members if member.name not in unread]


class _SearchedTexts:
    """PyLEMS orders derived parameters by searching each one's text for the others' names.

    This has the names and functions that the derived parameters so far may contain.
    """

    def __init__(self) -> None:
        self._text = ""
        self._count = 0

    def admit(self, name: str, reads: list[str]) -> bool:
        """Add a derived parameter, unless PyLEMS would see a false dependency on it."""
        if self._count >= _MOST_DERIVED_PARAMETERS or name in self._text:
            return False
        self._text += " ".join(reads) + " exp log sqrt abs ceil sinh cosh tanh E "
        self._count += 1
        return True


def _with_role(
    member: Member, reads: list[str], roles: dict[str, str], searched: _SearchedTexts
) -> Member:
    """Return a derived variable in the role that suits what it `reads`. Other members stay.

    One that reads only fixed values becomes a derived parameter, if `searched` admits it.
    """
    if member.role != "derived":
        return member
    read_roles = {roles.get(name, "time") for name in reads}
    if "conditional" in read_roles:
        # jLEMS stops at a plain derived variable that reads a conditional one.
        case = Member("case", value=member.value, condition=ALWAYS)
        return replace(member, role="conditional", value=None, items=(case,))
    is_fixed = read_roles <= {"parameter", "constant", "derived_parameter"}
    if is_fixed and searched.admit(str(member.name), reads):
        return Member(
            "derived_parameter", member.name, member.dimension, member.value,
            meta=member.meta, line=member.line,
        )  # fmt: skip
    return member


def _in_dependency_order(
    computed: dict[str, Member], reads: Reads, helpers: Helpers
) -> Iterator[tuple[str, Member]]:
    """Yield each variable after those that it reads, and otherwise in the source's order.

    A variable that closes a loop becomes a requirement.
    """
    done: set[str] = set()
    for first in computed:
        # A depth-first search. `path` is its stack, with the names that each has yet to visit.
        path = {} if first in done else {first: iter(reads[first])}
        while path:
            name = next(reversed(path))
            needed = next((n for n in path[name] if n in computed and n not in done), None)
            if needed is not None and needed not in path:
                path[needed] = iter(reads[needed])
                continue
            del path[name]
            done.add(name)
            member = computed[name]
            if needed is not None:
                message = (
                    f"LEMS has no form for the implicit loop through '{name}', which is left open"
                )
                about = helpers.original_names.get(name, "")
                helpers.log.add("inexpressible", message, member.line, about=about)
                # A helper that is left open can no longer be put back into its equation.
                helpers.inlined.pop(name, None)
                member = Member("requirement", name, member.dimension, line=member.line)
            yield name, member
