"""Decides whether a table has one value a row, and which of its columns say what."""

from collections import defaultdict

from mpfoconv.tables.bins import are_from_and_to
from mpfoconv.tables.header import Column, Table
from mpfoconv.tables.headings import split_heading, unbracketed
from mpfoconv.tables.numbers import Measure
from mpfoconv.tables.roles import AMOUNTS, TOLERANCES, Role, role_of
from mpfoconv.tables.units import is_clear, is_unit

# No parameter table repeats its names more often than this.
_MOST_CONDITIONS = 20
# Each of these puts a value in its place as a limit, or says that it is none.
SIGNS = {"<": "<", ">": ">", "<=": "≤", ">=": "≥", "≤": "≤", "≥": "≥", "max": "≤", "min": "≥",
         "=": "", "==": "", "typ": "", "nom": ""}  # fmt: skip

Roles = dict[Role, Column]
# A variant, such as a vehicle or a temperature, has a name and columns of values of its own.
Variants = list[tuple[str, Roles]]


def roles_in(table: Table) -> tuple[Roles, Variants] | None:
    """Return the role of each column, or None unless the table has one value a row."""
    roles: Roles = {}
    for column in table.columns:
        role = role_of(column.text)
        # "Typ" is also the German for "type".
        if role and (role is not Role.TYPICAL or not table.holds_names(column)):
            roles.setdefault(role, column)
    free = [column for column in table.columns if column not in roles.values()]
    has_amounts = any(role in roles for role in (*AMOUNTS, Role.TEXT))
    is_named = has_amounts and Role.NAME in roles and not table.holds_amounts(roles[Role.NAME])
    if not is_named and not _find_names(table, roles, free):
        return None
    if Role.UNIT not in roles and (unit := next((c for c in free if _holds_units(table, c)), None)):
        roles[Role.UNIT] = unit
    if signs := next((column for column in free if _holds_signs(table, column)), None):
        roles[Role.SIGN] = signs
    numeric = [column for column in free if table.holds_amounts(column)]
    numeric = [column for column in numeric if column.position > roles[Role.NAME].position]
    names = [line.text(roles[Role.NAME].position) for line in table.block.data()]
    if len(names) > _MOST_CONDITIONS * len(set(names)):
        # This is a log with one reading in each row.
        return None
    if groups := _groups_of_limits(table):
        return {r: c for r, c in roles.items() if r not in (*AMOUNTS, *TOLERANCES)}, groups
    if any(role in roles for role in AMOUNTS) or (has_amounts and not numeric):
        own_units = [column for column in numeric if column.heading.unit]
        return (roles, []) if len(own_units) < 2 or Role.UNIT in roles else None
    with_units = sum(bool(split_heading(name, brackets_only=True).unit) for name in names[:50])
    has_row_units = Role.UNIT in roles or 2 * with_units > len(names[:50])
    are_distinct = 2 * len(set(names)) > len(names) + 1 or len(names) == 1
    if len(numeric) == 1 and (has_row_units or are_distinct):
        return roles | {Role.VALUE: numeric[0]}, []
    if has_row_units and len(numeric) == 2 and are_from_and_to(*numeric):
        return roles | {Role.MIN: numeric[0], Role.MAX: numeric[1]}, []
    variants = [(column.heading.name, {Role.VALUE: column}) for column in numeric]
    return (roles, variants) if numeric and has_row_units and table.has_header else None


def _groups_of_limits(table: Table) -> Variants:
    """Return the groups of a header that has Min, Typ or Max under each of several headings."""
    groups: dict[str, Roles] = defaultdict(dict)
    for column in table.columns:
        if (role := role_of(column.text)) and role in (*AMOUNTS, *TOLERANCES):
            groups[column.group].setdefault(role, column)
    return list(groups.items()) if len(groups) > 1 and all(groups) else []


def _find_names(table: Table, roles: Roles, free: list[Column]) -> bool:
    """Give the role NAME to the column before the values that best tells the rows apart."""
    if Role.NAME in roles and table.holds_names(roles[Role.NAME]):
        return True
    amounts = [roles[role] for role in AMOUNTS if role in roles]
    amounts = amounts or [column for column in table.columns if table.holds_amounts(column)]
    first = min((column.position for column in amounts), default=0)
    named = [roles[r] for r in (Role.SYMBOL, Role.DESCRIPTION, Role.COMPONENT) if r in roles]
    others = [column for column in free if column.position < first]
    candidates = [c for c in (*named, *others) if table.holds_names(c) and c.position < first]
    candidates += [c for c in named[:1] if role_of(c.text) is Role.SYMBOL and table.holds_names(c)]
    if not candidates:
        return False

    def distinct(column: Column) -> int:
        names = (line.text(column.position) for line in table.body if line.reading(first))
        return len(set(filter(None, names)))

    name = max(candidates, key=distinct)
    for role in [role for role, column in roles.items() if column is name]:
        del roles[role]
    free[:] = [column for column in free if column is not name]
    roles[Role.NAME] = name
    return True


def _holds_signs(table: Table, column: Column) -> bool:
    """Whether a column says in each row whether the value is an upper or a lower limit."""
    texts = {line.text(column.position).lower().rstrip(".") for line in table.body} - {"", "-"}
    # Alone, "min" may be the minute.
    return texts <= SIGNS.keys() and any(SIGNS[text] for text in texts - {"min"})


def _holds_units(table: Table, column: Column) -> bool:
    """Whether a column holds the units, although its heading is missing or in another language."""
    texts = [unbracketed(text) for line in table.body[:200] if (text := line.text(column.position))]
    is_sure = any(map(is_clear, texts)) or not table.has_header
    needed_share = 0.75 if column.text else 0.5
    is_mostly_units = sum(map(is_unit, texts)) > needed_share * len(texts)
    return is_sure and is_mostly_units and table.holds_names(column)


def has_units(table: Table, roles: Roles) -> bool:
    """Whether a table's header or any of its rows states a unit."""
    name, value = roles[Role.NAME].position, roles.get(Role.VALUE, roles[Role.NAME]).position
    is_in_header = any(column.heading.unit for column in table.columns)
    return (
        is_in_header
        or Role.UNIT in roles
        or any(
            type(line.reading(value)) is Measure or is_unit(split_heading(line.text(name)).unit)
            for line in table.body
        )
    )
