"""Builds what a model opens with: its counts, one table of all states, and an outline."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping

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
)
from mpfoconv.model import ComponentRef, Group

# Up to this many constants share one table. Of more, those do that would make tables of few rows.
_MAX_POOLED, _FEW = 30, 2


def pooled_components(model: ModelVariables) -> set[str]:
    """The components whose constants share one table in the overview."""
    counts = {name: len(r[Role.CONSTANT]) for name, r in model.rows.items() if r[Role.CONSTANT]}
    is_small = sum(counts.values()) <= _MAX_POOLED
    pooled = {name for name, count in counts.items() if is_small or count <= _FEW}
    return pooled if len(pooled) > 1 else set()


def overview_of(model: ModelVariables, anchors: Mapping[str, str]) -> Overview | None:
    """Build the overview, unless there is no model. `anchors` lead to the components' sections."""
    counts = {name: _counts(model, name) for name in model.shown}
    totals = {"component": len(counts) * (len(counts) > 1)}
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
    outline = [
        OutlineItem(depth, model.linked(name, anchors.get(name, "")), listed_counts(counts[name]))
        for depth, name in _hierarchy(model)
    ]
    return Overview(summary, tables, outline if len(outline) > 1 else [])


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
    names = {name: model.linked(name, anchors.get(name, "")) for name in model.shown}
    rows = [
        row._replace(component=names[name] if len(names) > 1 else "")
        for name, groups in model.rows.items()
        if name in components
        for row in groups[role].values()
    ]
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


def _hierarchy(model: ModelVariables) -> Iterator[tuple[int, str]]:
    """Yield each component with its depth, after its parent. Those in a cycle come last."""
    parents = {c: parent for c, parent in _parents(model).items() if parent in model.shown}
    children: dict[str | None, list[str]] = defaultdict(list)
    for name in model.shown:
        children[parents.get(name)].append(name)
    waiting = [(0, name) for name in reversed([*children[None], *model.shown])]
    seen = set()
    while waiting:
        depth, name = waiting.pop()
        if name not in seen:
            seen.add(name)
            yield depth, name
            waiting += ((depth + 1, child) for child in reversed(children[name]))
