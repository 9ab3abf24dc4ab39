"""Builds what a model opens with: its counts, one table of all states, and an outline."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from functools import partial

from mpfoconv.formats.datasheet.instances import copies_among
from mpfoconv.formats.datasheet.notation import in_brackets
from mpfoconv.formats.datasheet.rules import HOW_RULES_ACT
from mpfoconv.formats.datasheet.values import Row, parameter_tables
from mpfoconv.formats.datasheet.variables import ModelVariables, Role
from mpfoconv.formats.datasheet.view import (
    OutlineItem,
    Overview,
    Phrase,
    Table,
    counted,
    listed,
    phrase,
    plain_text,
)
from mpfoconv.model import ComponentRef, Group

# Up to this many constants share one table. Of more, those do that would make tables of few rows.
_MAX_POOLED, _FEW = 30, 2


def pooled_components(model: ModelVariables) -> set[str]:
    """The components whose constants share one table in the overview."""
    counts = {name: len(r[Role.CONSTANT]) for name, r in model.rows.items() if r[Role.CONSTANT]}
    # A type's parameters stay with its equations, and those of several instances with each other.
    is_small = sum(counts.values()) <= _MAX_POOLED and not model.in_si
    counts = {name: count for name, count in counts.items() if not model.families[name][1:]}
    pooled = {name for name, count in counts.items() if is_small or count <= _FEW}
    return pooled if len(pooled) > 1 else set()


def overview_of(model: ModelVariables, anchors: Mapping[str, str]) -> Overview | None:
    """Build the overview, unless there is no model. `anchors` lead to the components' sections."""
    counts = {name: _counts(model, name) for name in model.shown}
    members = _members(model)
    totals = {"component": len(members) * (len(members) > 1)}
    for each in counts.values():
        totals |= {noun: totals.get(noun, 0) + count for noun, count in each.items()}
    if not any(totals.values()):
        return None
    summary: list[Phrase] = [f"The model has {listed_counts(totals)}."]
    for rows in model.rows.values():
        summary += map(independent_remark, rows[Role.INDEPENDENT].values())
    summary += [HOW_RULES_ACT] * bool(totals["event"])
    tables = _pooled(model, Role.STATE, model.shown, anchors)
    pooled = pooled_components(model)
    for table in _pooled(model, Role.CONSTANT, pooled, anchors):
        if len(table.rows) < totals["constant"]:
            table.note = "The other components list their own constants."
        tables.append(table)
    outline = []
    for depth, (name, *copies) in _hierarchy(model, members):
        title = phrase(model.linked(name, anchors.get(name, "")), _and_copies(copies))
        kind = "" if model.type_of(name) == name else model.type_of(name)
        has = listed_counts(counts[name])
        outline.append(
            OutlineItem(depth, title, f"{kind}, with {has}" if kind and has else kind + has)
        )
    return Overview(summary, tables, outline if len(members) > 1 else [])


def _members(model: ModelVariables) -> list[str]:
    """The model's components, without the one that is added to hold the time of instances."""
    return [
        name
        for name, rows in model.rows.items()
        if not model.in_si
        or model.type_of(name)
        or len(rows[Role.INDEPENDENT]) < len(model.owned(name))
    ]


def _and_copies(copies: Sequence[str]) -> str:
    return f" and {len(copies):,} more" if copies else ""


def _counts(model: ModelVariables, component: str) -> dict[str, int]:
    resolved, rows = model.shown[component], model.rows[component]
    return {
        "state": len(rows[Role.STATE]),
        "constant": len(rows[Role.CONSTANT]),
        "equation": len(resolved.matches),
        "event": len(resolved.events),
    }


def listed_counts(counts: Mapping[str, int]) -> str:
    """List the counts that are not zero, as in "1 state, 7 constants and 2 equations"."""
    return listed([counted(count, noun) for noun, count in counts.items() if count])


def independent_remark(row: Row) -> Phrase:
    unit = phrase(", in ", row.cells.unit) if row.cells.unit else ""
    start = phrase(", starting at ", row.cells.typical) if row.cells.typical else ""
    about = in_brackets(row.description)
    return phrase("The independent variable is ", row.symbol, about, unit, start, ".")


def role_tables(role: Role, rows: list[Row]) -> list[Table]:
    """The table of variables that have one role."""
    title, heading = {
        Role.CONSTANT: ("Constants", "Value"),
        Role.STATE: ("States", "Initial value"),
        Role.INDEPENDENT: ("Independent variable", "Initial value"),
        Role.INPUT: ("Variables without a formula", "Value"),
        Role.COMPUTED: ("Computed variables", "Initial value"),
    }[role]
    return parameter_tables(title, rows, value=heading)


def _pooled(
    model: ModelVariables, role: Role, components: Container[str], anchors: Mapping[str, str]
) -> list[Table]:
    """One table for the components. It names them, if the model has several."""
    has_several = len(_members(model)) > 1
    rows: list[Row] = []

    def values(name: str) -> tuple[Phrase, ...]:
        return tuple(plain_text(row.cells.typical) for row in model.rows[name][role].values())

    chosen = (name for name in model.shown if name in components and model.rows[name][role])
    for name, *copies in copies_among(model, chosen, values):
        owner = phrase(model.linked(name, anchors.get(name, "")), _and_copies(copies))
        for row in model.rows[name][role].values():
            anchor = model.notation.placed(row.anchor)
            rows.append(row._replace(anchor=anchor, component=owner * has_several))
    return role_tables(role, rows)


def _parents(model: ModelVariables) -> dict[str, str]:
    """Each component's parent by encapsulation, or else by any other hierarchy, as containment."""
    parents = dict(model.system.parents)
    groups = model.system.document.all(Group)
    waiting = [item for group in groups for item in group.items if type(item) is ComponentRef]
    for parent in waiting:
        waiting += parent.children
        for child in parent.children:
            parents.setdefault(child.component, parent.component)
    return parents


def _hierarchy(model: ModelVariables, members: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Yield each component with its depth and its copies, after its parent.

    What a copy holds is left out. Components in a cycle come last.
    """
    known = set(members)
    parents = {child: parent for child, parent in _parents(model).items() if parent in known}
    children: dict[str | None, list[str]] = defaultdict(list)
    for name in members:
        children[parents.get(name)].append(name)

    contents = partial(_contents, model, children, {})

    def below(parent: str | None) -> list[list[str]]:
        return copies_among(model, children[parent], contents)

    in_cycles = [[name] for name in members if name in parents and not model.type_of(name)]
    waiting = [(0, group) for group in reversed(below(None) + in_cycles)]
    seen = set()
    while waiting:
        depth, group = waiting.pop()
        if group[0] not in seen:
            seen.add(group[0])
            yield depth, group
            waiting += ((depth + 1, g) for g in reversed(below(group[0])))


def _contents(
    model: ModelVariables,
    children: Mapping[str | None, list[str]],
    known: dict[str, Hashable],
    name: str,
) -> Hashable:
    """The types of all that a component holds. `known` has the results so far."""
    if name not in known:
        known[name] = tuple(
            (model.type_of(child), _contents(model, children, known, child))
            for child in children[name]
        )
    return known[name]
