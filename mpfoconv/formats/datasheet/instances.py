"""Lays out the instances of one type side by side, with a column each.

Copies are instances of one type whose names differ only in their numbers, as the cells of a
population do. Where there are many, one column or row stands for all that have the same values.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from mpfoconv.formats.datasheet.arrays import CELL_PADDING
from mpfoconv.formats.datasheet.notation import symbol_cell
from mpfoconv.formats.datasheet.values import SEE_BELOW, with_unit
from mpfoconv.formats.datasheet.variables import (
    MAX_COPIES_APART,
    ModelVariables,
    Role,
    without_numbers,
)
from mpfoconv.formats.datasheet.view import (
    Column,
    Phrase,
    Table,
    listed,
    phrase_width,
    plain_text,
    tables,
)

_MAX_NAMED = 12
# A column of running text is given this many points, and wraps within them.
_PROSE_WIDTH = 110


def abridged(names: Sequence[str], most: int = _MAX_NAMED) -> str:
    """List names, and of more than `most` only the first, as in "a, b and 98 more"."""
    if len(names) <= most:
        return listed(names)
    return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"


def copies_among(
    model: ModelVariables, names: Iterable[str], values: Callable[[str], Hashable] = lambda _: ""
) -> list[list[str]]:
    """Group the many copies that have equal `values`. Any other component is a group of one.

    Only the largest such group is formed, so that "and 8 more" means all that are not shown apart.
    """
    order = list(names)
    copies: dict[Hashable, dict[Hashable, list[str]]] = {}
    for name in filter(model.type_of, order):
        by_values = copies.setdefault((model.type_of(name), without_numbers(name)), {})
        by_values.setdefault(values(name), []).append(name)
    largest = (max(by_values.values(), key=len) for by_values in copies.values())
    merged = {group[0]: group for group in largest if len(group) > MAX_COPIES_APART}
    hidden = {name for group in merged.values() for name in group[1:]}
    return [merged.get(name, [name]) for name in order if name not in hidden]


def value_tables(
    model: ModelVariables, family: Sequence[str], role: Role, title: str
) -> list[Table]:
    """Tabulate the variables of one role. Where their units differ, each value has its own."""
    rows = {name: row for each in reversed(family) for name, row in model.rows[each][role].items()}
    order = dict.fromkeys(name for each in family for name in model.rows[each][role])
    leading: list[list[Phrase]] = []
    units: list[Phrase] = []
    columns: dict[str, list[Phrase]] = {instance: [] for instance in family}
    for name in order:
        own = {each: row for each in family if (row := model.rows[each][role].get(name))}
        is_mixed = len({row.cells.unit for row in own.values()}) > 1
        leading.append([rows[name].symbol, rows[name].description])
        units.append("" if is_mixed else rows[name].cells.unit)
        for instance, cells in columns.items():
            if instance not in own:
                cells.append(SEE_BELOW * model.shown[instance].has_equation(name))
            else:
                unit = model.unit_after_number(instance, name) if is_mixed else None
                cells.append(with_unit(own[instance].cells.typical, unit))
    groups = copies_among(model, family, lambda name: tuple(columns[name]))
    found = _side_by_side(model, title, leading, groups, columns, units)
    return [replace(table, anchors=[rows[name].anchor for name in order]) for table in found]


def source_tables(
    model: ModelVariables, sources: Mapping[str, Mapping[str, Phrase]]
) -> list[Table]:
    """Tabulate where each instance gets its inputs. `sources` has them by instance and name."""

    def anchor(instance: str, name: str) -> str:
        """An input that the instance computes is defined in this table."""
        return model.anchor((instance, name)) if name in model.shown[instance].formulas else ""

    def pattern(instance: str) -> Hashable:
        """Where an instance's inputs come from, without its own number in the names."""
        own = "".join(re.findall(r"^\D*\d*", instance))
        return tuple(
            (name, plain_text(origin).replace(own, ""), anchor(instance, name))
            for name, origin in sources[instance].items()
        )

    groups = copies_among(model, (each for each in sources if sources[each]), pattern)
    rows: list[list[Phrase]] = []
    anchors = []
    for group in groups:
        for name, origin in sources[group[0]].items():
            rows.append(
                [abridged(group, 2), symbol_cell(name, model.symbols[group[0]][name]), origin]
            )
            anchors.append(model.notation.placed(anchor(group[0], name)))
    note = "The further copies are connected in the same way." * any(group[1:] for group in groups)
    columns = [Column("Instance"), Column("Input"), Column("Value")]
    return [replace(table, anchors=anchors) for table in tables("Inputs", columns, rows, note)]


def _side_by_side(
    model: ModelVariables,
    title: str,
    leading: list[list[Phrase]],
    groups: list[list[str]],
    columns: Mapping[str, list[Phrase]],
    units: list[Phrase],
) -> list[Table]:
    """Put a column for each group between the `leading` cells and the units.

    Columns that do not fit the line go to further tables, which do not repeat the descriptions.
    """
    # The words that all names start with are left out of the headings, unless a number would lead.
    words = zip(*(group[0].split("_")[:-1] for group in groups), strict=False)
    stem = "".join(f"{each[0]}_" for each in takewhile(lambda each: len(set(each)) == 1, words))
    stem = "" if any(not group[0][len(stem) :][:1].isalpha() for group in groups) else stem
    headings = {g[0]: abridged([name.removeprefix(stem) for name in g], 2) for g in groups}

    def width(cells: Iterable[Phrase]) -> float:
        return max(map(phrase_width, cells)) * 1.1 + CELL_PADDING

    room = (
        model.notation.medium.width
        - width(["Symbol", *(r[0] for r in leading)])
        - width(["Unit", *units])
    )
    blocks: list[list[str]] = [[]]
    used = _PROSE_WIDTH * any(description for _, description in leading) + 0.0
    for first, heading in headings.items():
        needed = width([heading, *columns[first]])
        if blocks[-1] and used + needed > room:
            blocks, used = [*blocks, []], 0
        blocks[-1].append(first)
        used += needed
    found: list[Table] = []
    for block in blocks:
        heads = [Column("Symbol"), Column("Description")]
        heads += [*(Column(headings[first], numeric=True) for first in block), Column("Unit")]
        rows = [
            [
                symbol,
                "" if found else description,
                *(columns[first][n] for first in block),
                units[n],
            ]
            for n, (symbol, description) in enumerate(leading)
        ]
        found += tables(title + ", continued" * bool(found), heads, rows)
    return found
