"""Reads a table that has one value in each row, beside its name."""

import re
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Interval, Number, Quantity, Text, Tolerance, Unit, Value, Variable
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import one_sided
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.syntax.xml import check_text
from mpfoconv.system.limits import from_limits
from mpfoconv.tables.blocks import Line
from mpfoconv.tables.collector import Cell, Collector, clean_name
from mpfoconv.tables.header import Column, Table
from mpfoconv.tables.headings import Heading, split_heading, unbracketed
from mpfoconv.tables.numbers import Measure, Phrase
from mpfoconv.tables.parameter_columns import SIGNS, Roles, Variants
from mpfoconv.tables.roles import AMOUNTS, TOLERANCES, Role, role_of
from mpfoconv.tables.sheet import is_blank, is_failure, quoted
from mpfoconv.tables.tolerances import tolerance_text, two_sided_text
from mpfoconv.tables.units import PREFIX_LETTERS, is_unit

# A row that has one of these in the column Kind is a variable of its component.
CONSTANT, START = "constant", "start"

_CONDITION = re.compile(r"(?i)condition|bedingung|source|quelle|reference|pin|page|seite")


def read_parameters(table: Table, roles: Roles, variants: Variants, collector: Collector) -> None:
    """Add each row's value, or one for each of the `variants`."""
    taken = {*roles.values(), *(column for _, own in variants for column in own.values())}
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
    previous, named_line = "", table.body[0]
    leftmost_amount = min((c.position for r, c in roles.items() if r in AMOUNTS), default=0)
    for line in table.body:
        # A datasheet gives a parameter's name, symbol and unit once, for all its conditions.
        label = _text(line, roles, Role.NAME) or _text(line, roles, Role.SYMBOL)
        first = line.filled(table.block.columns)[0]
        if line.is_words(first) and roles[Role.NAME].position > leftmost_amount > first:
            label = label or line.text(first)
        if label:
            previous, named_line = label, line
        unit = _text(line, roles, Role.UNIT) or _text(named_line, roles, Role.UNIT)
        rows = [
            _Row(table, line, roles | own, notes, collector, variant, unit)
            for variant, own in variants or [("", roles)]
        ]
        if not any(row.has_value for row in rows):
            collector.skip_line(table.block, line, why=", which has no value,")
        for row in rows:
            if row.has_value:
                row.add(" ".join(previous.split()) or f"row {line.number}")


def _text(line: Line, roles: Roles, role: Role) -> str:
    return line.text(roles[role].position) if role in roles else ""


class _Row:
    """Reads one parameter. `unit` is what the column of units says of it."""

    def __init__(
        self,
        table: Table,
        line: Line,
        roles: Roles,
        notes: list[Column],
        collector: Collector,
        variant: str,
        unit: str,
    ) -> None:
        self._block = table.block
        self._is_signed = Role.BELOW in roles and table.has_negatives(roles[Role.BELOW])
        self._line = line
        self._roles = roles
        self._notes = notes
        self._collector = collector
        self._variant = variant
        self._stated = unbracketed(unit)
        self._values = ValueText(collector.scope, collector.scope.ratio, log=collector.log)
        self._unknown_unit = ""

    @property
    def has_value(self) -> bool:
        return bool(self.text(Role.TEXT)) or any(not is_blank(self.text(r)) for r in AMOUNTS)

    def text(self, role: Role) -> str:
        return _text(self._line, self._roles, role)

    def _cell(self, role: Role) -> Cell:
        return Cell(self._block, self._line, self._roles[role].position)

    def add(self, label: str) -> None:
        """Add the row's value, or report why it has none."""
        unit = self._stated
        is_stated = bool(unit) or any(
            self._roles[r].heading.unit for r in AMOUNTS if r in self._roles
        )
        heading = split_heading(label, brackets_only=is_stated)
        if is_stated and not is_blank(unit) and heading.unit != unit:
            self._doubt_units(unit, heading.unit, label)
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
        notes += [self._variant * (clean_name(self._variant) != self._variant)]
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
        tolerances = [role for role in TOLERANCES if not is_blank(self.text(role))]
        amounts = {
            role: amount for role in filled if (amount := self._amount(role, heading, label))
        }
        if not amounts and (text := self._text_value(filled, label)):
            self._collector.skip_cells([self._cell(role) for role in tolerances], label)
            return text
        unread = [role for role in filled if role not in amounts]
        if Role.MIN in amounts and self._is_merged_across_limits():
            amounts = {Role.VALUE: amounts[Role.MIN]}
        if (
            Role.VALUE in amounts
            and amounts.pop(Role.TYPICAL, amounts[Role.VALUE]) != amounts[Role.VALUE]
        ):
            unread.append(Role.TYPICAL)
        value = amounts.get(Role.VALUE) or amounts.get(Role.TYPICAL)
        limits = amounts.get(Role.MIN), amounts.get(Role.MAX)
        is_plain = type(value) is Number or (type(value) is Quantity and not value.tolerance)
        if any(limits) and (value is None or is_plain):
            value = self._within(limits[0], value, limits[1])
            unread += tolerances
        else:
            unread += [role for role in (Role.MIN, Role.MAX) if role in amounts]
            toleranced = self._with_tolerance(value) if value and is_plain and tolerances else None
            used = TOLERANCES[:1] if Role.TOLERANCE in tolerances else TOLERANCES
            unread += [role for role in tolerances if not toleranced or role not in used]
            value = toleranced or value
        if sign := SIGNS.get(self.text(Role.SIGN).lower().rstrip(".")):
            if is_plain and not any(limits) and not tolerances:
                ends = (None, value) if sign in "<≤" else (value, None)
                value = one_sided(*ends, closed=sign in "≤≥")
            else:
                unread.append(Role.SIGN)
        self._collector.skip_cells([self._cell(role) for role in unread], label)
        return value

    def _is_merged_across_limits(self) -> bool:
        """Whether one cell reaches from Min to Max, and so holds the value itself."""
        last = self._block.sheet.spans.get((self._line.number, self._roles[Role.MIN].position), -1)
        return Role.MAX in self._roles and last >= self._roles[Role.MAX].position

    def _doubt_units(self, used: str, other: str, label: str) -> None:
        """Warn if a name or heading states another unit than the one that is used."""
        if not is_unit(used) or not is_unit(other) or used == other:
            return
        first, second = (self._collector.meaning(text) for text in (used, other))
        if first != second:
            place = self._cell(Role.NAME).place
            message = f"{place}: {quoted(label)} is given both {used} and {other}, and gets {used}"
            self._collector.log.add(
                "doubtful-table", message, self._line.line, "remove one of them"
            )

    def _within(self, lower: Value | None, typical: Value | None, upper: Value | None) -> Value:
        """Build a value from its limits. Under Max, "±5" is a range, and "< 5" an open end."""
        if isinstance(upper, Interval) and upper.has_lower and upper.has_upper and not lower:
            lower, upper = upper.lower, upper.upper
        closed = [lower is not None, upper is not None]
        if isinstance(lower, Interval) and not lower.has_upper:
            closed[0], lower = lower.lower_closed, lower.lower
        if isinstance(upper, Interval) and not upper.has_lower:
            closed[1], upper = upper.upper_closed, upper.upper
        value = from_limits(lower, typical, upper, self._collector.scope)
        return Interval(value.lower, value.upper, *closed) if isinstance(value, Interval) else value

    def _text_value(self, filled: list[Role], label: str) -> Text | None:
        role = Role.TEXT if self.text(Role.TEXT) and not filled else next(iter(filled), None)
        if role not in (Role.TEXT, Role.VALUE) or filled[1:] or role is None:
            return None
        cell = self._cell(role)
        if role is Role.VALUE and (is_failure(cell.text) or cell.row.reading(cell.column)):
            return None
        unit = self._stated or split_heading(label, brackets_only=True).unit
        if role is Role.VALUE and (
            not is_blank(unit) or re.fullmatch(r"[-+\d.,/()\s]+", cell.text)
        ):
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
        stated = self._stated
        candidates = ("" if is_blank(stated) else stated, column.heading.unit, heading.unit)
        text = next(filter(None, candidates), "1" if stated and stated != "N/A" else "")
        for other in candidates:
            self._doubt_units(text, other, label)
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
        return self._collector.meaning(own).dimensions == self._collector.meaning(stated).dimensions

    def _phrase(self, phrase: Phrase, cell: Cell) -> Value:
        value = self._values.parse(phrase.text, cell.row.line)
        if isinstance(value, Interval) and re.fullmatch(r"\[[^;]*\]|\([^; ]*\)", cell.text):
            other = "a list" if cell.text[0] == "[" else "a negative number"
            message = f"{cell.place}: {quoted(cell.text)} is read as a range, and not as {other}"
            self._collector.log.add("doubtful-table", message, cell.row.line, "use Min and Max")
        return value

    def _with_tolerance(self, value: Value) -> Value | None:
        """Give a value its tolerance, which is in the value's unit unless it states another."""
        if not is_blank(self.text(Role.TOLERANCE)):
            text = tolerance_text(self._line, self._roles[Role.TOLERANCE])
        else:
            sides = self._roles.get(Role.ABOVE), self._roles.get(Role.BELOW)
            text = two_sided_text(self._line, *sides, is_signed=self._is_signed)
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
