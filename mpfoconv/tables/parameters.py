"""Reads a table that has one value in each row, beside its name."""

import re
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Interval, Number, Quantity, Text, Tolerance, Unit, Value, Variable
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.syntax.xml import check_text
from mpfoconv.system.limits import from_limits
from mpfoconv.tables.blocks import Line
from mpfoconv.tables.collector import Cell, Collector, clean_name
from mpfoconv.tables.header import Column, Table
from mpfoconv.tables.headings import Heading, split_heading, unbracketed
from mpfoconv.tables.numbers import Measure, Phrase
from mpfoconv.tables.roles import AMOUNTS, Role, role_of
from mpfoconv.tables.sheet import is_blank, is_failure, quoted
from mpfoconv.tables.units import PREFIX_LETTERS, is_clear, is_unit

# A row that has one of these in the column Kind is a variable of its component.
CONSTANT, START = "constant", "start"

_CONDITION = re.compile(r"(?i)condition|bedingung|source|quelle|reference|pin|page|seite")

# No parameter table repeats its names more often than this.
_MOST_CONDITIONS = 20

Roles = dict[Role, Column]


def roles_in(table: Table) -> tuple[Roles, list[Column]] | None:
    """Return the role of each column, or None unless the table has one value a row.

    The list holds columns of values under headings of their own, such as one for each variant.
    """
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
    numeric = [column for column in free if table.holds_amounts(column)]
    numeric = [column for column in numeric if column.position > roles[Role.NAME].position]
    names = [line.text(roles[Role.NAME].position) for line in table.block.data()]
    if len(names) > _MOST_CONDITIONS * len(set(names)):
        # This is a log with one reading in each row.
        return None
    if any(role in roles for role in AMOUNTS) or (has_amounts and not numeric):
        own_units = [column for column in numeric if column.heading.unit]
        return (roles, []) if len(own_units) < 2 or Role.UNIT in roles else None
    with_units = sum(bool(split_heading(name, brackets_only=True).unit) for name in names[:50])
    has_row_units = Role.UNIT in roles or 2 * with_units > len(names[:50])
    are_distinct = 2 * len(set(names)) > len(names) + 1 or len(names) == 1
    if len(numeric) == 1 and (has_row_units or are_distinct):
        return roles | {Role.VALUE: numeric[0]}, []
    return (roles, numeric) if numeric and has_row_units and table.has_header else None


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


def read_parameters(
    table: Table, roles: Roles, variants: list[Column], collector: Collector
) -> None:
    """Add each row's value, or one for each of the `variants`."""
    taken = [*roles.values(), *variants]
    others = [column for column in table.columns if column not in taken]
    # A column of conditions, such as "25 °C", describes the values as a column of words does.
    notes = [c for c in others if not table.holds_amounts(c) or _CONDITION.search(c.text)]
    for column in others:
        cells = [
            Cell(table.block, x, column.position) for x in table.body if x.text(column.position)
        ]
        if column not in notes:
            name = quoted(column.text) if column.text else "without a heading"
            collector.skip(cells[0], f"the column {name}", cells[-1])
    previous = ""
    leftmost_amount = min((c.position for r, c in roles.items() if r in AMOUNTS), default=0)
    for line in table.body:
        variant_roles: list[tuple[Roles, Column | None]] = [
            (roles | {Role.VALUE: column}, column) for column in variants
        ]
        rows = [
            _Row(table, line, r, notes, collector, v) for r, v in variant_roles or [(roles, None)]
        ]
        if not any(row.has_value for row in rows):
            collector.skip_line(table.block, line, why=", which has no value,")
            continue
        # A datasheet names a parameter once, for all its conditions.
        label = rows[0].text(Role.NAME) or rows[0].text(Role.SYMBOL)
        first = line.filled(table.block.columns)[0]
        is_described = line.is_words(first) and roles[Role.NAME].position > leftmost_amount > first
        previous = label or (line.text(first) if is_described else previous)
        for row in rows:
            if row.has_value:
                row.add(" ".join(previous.split()) or f"row {line.number}")


class _Row:
    """Reads one parameter."""

    def __init__(
        self,
        table: Table,
        line: Line,
        roles: Roles,
        notes: list[Column],
        collector: Collector,
        variant: Column | None,
    ) -> None:
        self._block = table.block
        self._line = line
        self._roles = roles
        self._notes = notes
        self._collector = collector
        self._variant = variant.heading.name if variant else ""
        self._values = ValueText(collector.scope, collector.scope.ratio, log=collector.log)
        self._unknown_unit = ""

    @property
    def has_value(self) -> bool:
        return bool(self.text(Role.TEXT)) or any(not is_blank(self.text(r)) for r in AMOUNTS)

    def text(self, role: Role) -> str:
        return self._line.text(self._roles[role].position) if role in self._roles else ""

    def _cell(self, role: Role) -> Cell:
        return Cell(self._block, self._line, self._roles[role].position)

    def add(self, label: str) -> None:
        """Add the row's value, or report why it has none."""
        unit = unbracketed(self.text(Role.UNIT))
        is_stated = bool(unit) or any(
            self._roles[r].heading.unit for r in AMOUNTS if r in self._roles
        )
        heading = split_heading(label, brackets_only=is_stated)
        if is_stated and not is_blank(unit) and heading.unit != unit:
            heading = Heading(label)
        try:
            value = self._value(heading, label)
        except ConversionError as error:
            what = f"{quoted(label)}, for which {error.diagnostic.message},"
            self._collector.skip(self._cell(Role.NAME), what, remedy=error.diagnostic.remedy)
            return
        if value is None:
            return
        name, cell = f"{heading.name} {self._variant}".strip(), self._cell(Role.NAME)
        # The words of a label are kept, and so is a name such as "mass_kg" that a program uses.
        words = label if clean_name(label) == label else heading.name
        notes = [words if clean_name(heading.name) != words else "", heading.note]
        notes += self._remarks(value)
        component = self.text(Role.COMPONENT)
        if self._is_variable and (variable := _as_variable(clean_name(name), value)):
            self._collector.add_variable(component, variable, cell, notes)
            return
        names = [name, f"{label} {self._variant}".strip()]
        if component:
            names = [f"{clean_name(component)}.{clean_name(each)}" for each in names]
        self._collector.add(names, value, cell, notes, " ".join(self.text(Role.SYMBOL).split()))

    @property
    def _is_variable(self) -> bool:
        return bool(self.text(Role.COMPONENT)) and self.text(Role.KIND) in (CONSTANT, START)

    def _remarks(self, value: Value) -> list[str]:
        """Return the row's description, and each other text with its heading."""
        columns = list(self._notes)
        columns += (
            [self._roles[Role.KIND]] if self.text(Role.KIND) and not self._is_variable else []
        )
        is_remark = self.text(Role.TEXT) and value != Text(self.text(Role.TEXT))
        columns += [self._roles[Role.TEXT]] if is_remark else []
        texts = ((column.text, self._line.text(column.position)) for column in columns)
        remarks = [
            f"{heading}: {text}" if heading else text
            for heading, text in texts
            if not is_blank(text)
        ]
        unknown = f"unit: {self._unknown_unit}" if self._unknown_unit else ""
        # A heading such as "Resistivity" says what each of its values is.
        heading = self._roles[Role.VALUE].heading.name if Role.VALUE in self._roles else ""
        subject = "" if self._variant or role_of(heading) else heading
        return [subject, str(self.text(Role.DESCRIPTION)), *remarks, unknown]

    def _value(self, heading: Heading, label: str) -> Value | None:
        """Combine the row's amounts and tolerance. A row without a number may hold a text."""
        filled = [role for role in AMOUNTS if not is_blank(self.text(role))]
        amounts = {
            role: amount for role in filled if (amount := self._amount(role, heading, label))
        }
        if not amounts and (text := self._text_value(filled, label)):
            if not is_blank(self.text(Role.TOLERANCE)):
                self._collector.skip_cells([self._cell(Role.TOLERANCE)], label)
            return text
        unread = [role for role in filled if role not in amounts]
        if (
            Role.VALUE in amounts
            and amounts.pop(Role.TYPICAL, amounts[Role.VALUE]) != amounts[Role.VALUE]
        ):
            unread.append(Role.TYPICAL)
        value = amounts.get(Role.VALUE) or amounts.get(Role.TYPICAL)
        limits = amounts.get(Role.MIN), amounts.get(Role.MAX)
        is_plain = type(value) is Number or (type(value) is Quantity and not value.tolerance)
        has_tolerance = not is_blank(self.text(Role.TOLERANCE))
        if any(limits) and (value is None or is_plain):
            value = self._within(limits[0], value, limits[1])
            unread += [Role.TOLERANCE] * has_tolerance
        else:
            unread += [role for role in (Role.MIN, Role.MAX) if role in amounts]
            toleranced = (
                self._with_tolerance(value) if value and is_plain and has_tolerance else None
            )
            unread += [Role.TOLERANCE] * (has_tolerance and not toleranced)
            value = toleranced or value
        self._collector.skip_cells([self._cell(role) for role in unread], label)
        return value

    def _within(self, lower: Value | None, typical: Value | None, upper: Value | None) -> Value:
        """Build a value from its limits. In the column Max, "< 5" is 5, and "±5" is a range."""
        if isinstance(upper, Interval) and upper.has_lower and upper.has_upper and not lower:
            lower, upper = upper.lower, upper.upper
        if isinstance(lower, Interval) and not lower.has_upper:
            lower = lower.lower
        if isinstance(upper, Interval) and not upper.has_lower:
            upper = upper.upper
        return from_limits(lower, typical, upper, self._collector.scope)

    def _text_value(self, filled: list[Role], label: str) -> Text | None:
        role = Role.TEXT if self.text(Role.TEXT) and not filled else next(iter(filled), None)
        if role not in (Role.TEXT, Role.VALUE) or filled[1:] or role is None:
            return None
        cell = self._cell(role)
        if role is Role.VALUE and (is_failure(cell.text) or cell.row.reading(cell.column)):
            return None
        unit = self.text(Role.UNIT) or split_heading(label, brackets_only=True).unit
        if role is Role.VALUE and (not is_blank(unit) or re.fullmatch(r"[-+\d.,/\s]+", cell.text)):
            message = (
                f"{cell.place}: {quoted(cell.text)} is no number, so {quoted(label)} is a text"
            )
            self._collector.log.add("doubtful-table", message, cell.row.line, "correct the cell")
        return Text(check_text(str(cell.text), cell.row.line))

    def _amount(self, role: Role, heading: Heading, label: str) -> Value | None:
        """Read one cell, in its own unit or else in that of its row, column or name."""
        column, cell = self._roles[role], self._cell(role)
        reading = self._line.reading(column.position)
        if reading is None:
            return None
        stated = unbracketed(self.text(Role.UNIT))
        candidates = ("" if is_blank(stated) else stated, column.heading.unit, heading.unit)
        text = next(filter(None, candidates), "1" if stated and stated != "N/A" else "")
        if type(reading) is Measure:
            own = reading.unit
            if (
                own in PREFIX_LETTERS
                and text
                and not self._agree(own, text)
                and is_unit(own + text)
            ):
                own += text
            elif text and not self._agree(own, text):
                return None
            reading, text = reading.number, own
        value = self._phrase(reading, cell) if type(reading) is Phrase else reading
        assert not isinstance(value, Measure | Phrase)
        if _has_unit(value):
            return value
        place = self._cell(Role.UNIT) if text == stated and text else self._cell(Role.NAME)
        unit = self._collector.given_unit(heading.name, label, column.heading.name)
        unit = unit or self._collector.unit(heading._replace(unit=text), place)
        self._unknown_unit = "" if unit else text
        return _in_unit(value, unit) if unit else value

    def _agree(self, own: str, stated: str) -> bool:
        """Whether a cell's own unit can stand in a row whose unit is `stated`."""
        if not is_unit(stated) or not is_unit(own):
            return own == stated or not is_unit(stated)
        first, second = (
            self._collector.scope.expand(self._collector.known_unit(t, 0)) for t in (own, stated)
        )
        return first.dimensions == second.dimensions

    def _phrase(self, phrase: Phrase, cell: Cell) -> Value:
        value = self._values.parse(phrase.text, cell.row.line)
        if isinstance(value, Interval) and re.fullmatch(r"\[[^;]*\]", cell.text):
            message = f"{cell.place}: {quoted(cell.text)} is read as a range, and not as a list"
            self._collector.log.add("doubtful-table", message, cell.row.line, "use Min and Max")
        return value

    def _with_tolerance(self, value: Value) -> Value | None:
        """Give a value its tolerance, which is in the value's unit unless it states another."""
        column = self._roles[Role.TOLERANCE]
        match self._line.reading(column.position):
            case Number() as number:
                text = f"± {number.text.lstrip('+')} {column.heading.unit}"
            case Measure(number, unit):
                text = f"± {number.text.lstrip('+')} {unit}"
            case Phrase(text) if text[-1].isdigit():
                text = f"{text} {column.heading.unit}"
            case Phrase(text):
                pass
            case _:
                return None
        try:
            toleranced = self._values.parse(f"{self._values.format(value)} {text}", self._line.line)
        except ConversionError:
            return None
        return toleranced if isinstance(toleranced, Quantity) and toleranced.tolerance else None


def _has_unit(value: Value) -> bool:
    end = value.lower if isinstance(value, Interval) else value
    return isinstance(end, Quantity) and end.unit is not None


def _in_unit(value: Value, unit: Unit) -> Value:
    match value:
        case Interval(lower, upper):
            return replace(value, lower=_in_unit(lower, unit), upper=_in_unit(upper, unit))
        case Quantity():
            return replace(value, unit=unit)
        case Tolerance(Number() as lower, Number() as upper, False, False):
            # A datasheet's "±2" is the range from -2 to 2.
            return _in_unit(Interval(Number(lower.negated().text), upper), unit)
        case Tolerance():
            return value
    return Quantity(value, unit)


def _as_variable(name: str, value: Value) -> Variable | None:
    match value if isinstance(value, Quantity) else Quantity(value):
        case Quantity(Number() as number, Unit() | None as unit, Tolerance() | None as tolerance):
            return Variable(name, unit or DIMENSIONLESS, number, tolerance=tolerance)
    return None
