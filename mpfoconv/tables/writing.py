"""Lays a document out as sheets: one of parameters, and others for table functions and vectors."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import prod

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Array,
    Document,
    Entry,
    Function,
    Interval,
    Meta,
    Number,
    Quantity,
    Slot,
    Table,
    Template,
    Text,
    Tolerance,
    Unit,
    Value,
)
from mpfoconv.model.tables import row_names
from mpfoconv.model.tree import ModelNode, map_children, transformed
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.model.values import kind_of
from mpfoconv.syntax.unit_doubts import subject_of, with_clear_units
from mpfoconv.syntax.unit_text import format_unit, parse_unit
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.arrays import ExpansionBudget, shape_of
from mpfoconv.system.limits import as_limits
from mpfoconv.system.lowering import lower
from mpfoconv.system.references import is_plain_numbers, units_in, without_references
from mpfoconv.system.scope import Scope
from mpfoconv.system.system import System
from mpfoconv.system.unit_forms import UnitExpander
from mpfoconv.system.values import symbol_of
from mpfoconv.tables.collector import clean_name
from mpfoconv.tables.data import ELEMENT, NAMES, TOLERANCE
from mpfoconv.tables.headings import split_heading
from mpfoconv.tables.losses import report_changes, report_left_out
from mpfoconv.tables.numbers import looks_numeric
from mpfoconv.tables.parameters import CONSTANT, START
from mpfoconv.tables.roles import role_of
from mpfoconv.tables.sheet import Numeric, Verbatim
from mpfoconv.tables.units import is_unit, may_be_celsius, meant_instead, respelt

PARAMETERS = "Parameters"

_COLUMNS = ("Component", "Name", "Symbol", "Value", "Min", "Max", "Tolerance", "Unit", "Text",
            "Kind", "Description")  # fmt: skip
# The other columns are written only if a row needs them.
_ALWAYS = ("Name", "Value", "Unit")
# A larger array is left out, as its elements would bury the other parameters.
_MOST_ELEMENTS = 1_000
_TEXT = ValueText((), Scope().ratio)


@dataclass(slots=True)
class Page:
    """One table to write. Its first row is the header, and it holds the values of `entries`."""

    name: str
    rows: list[list[str]]
    entries: list[Entry] = field(default_factory=list)


def pages_of(document: Document, log: Log, *, share_arguments: bool = False) -> list[Page]:
    """Return a document's tables, and report what they cannot hold.

    With `share_arguments`, functions at the same points stand side by side in one table.
    """
    system = lower(without_references(document), log, keep_values=True)
    budget = ExpansionBudget()
    left_out: list[Entry] = []
    rows, scalars = list(_variable_rows(system, left_out)), []
    functions: dict[object, list[Entry]] = defaultdict(list)
    vectors: dict[int, list[Entry]] = defaultdict(list)
    for entry in system.document.all(Entry):
        entry = _with_plain_units(entry, system.scope)
        value = entry.value
        if _has_offset(value):
            left_out.append(entry)
        elif isinstance(value, Table) and _has_columns(value):
            functions[value.arguments if share_arguments else entry.name].append(entry)
        elif len(shape := shape_of(value)) == 1 and _fits_a_column(value):
            vectors[shape[0]].append(entry)
        elif row := _parameter_row(entry):
            rows.append(row)
            scalars.append(entry)
        else:
            left_out.append(entry)
            rows += filter(None, map(_parameter_row, _parts_of(entry, budget)))
    pages = [_parameter_page(rows, scalars)] if rows or not (functions or vectors) else []
    pages += (_function_page(entries, budget) for entries in functions.values())
    pages += (_vector_page(entries, budget) for entries in vectors.values())
    report_left_out(document, system, left_out, log)
    for page in pages:
        report_changes(page.entries, page.rows, log)
    return pages


def _flat(unit: Unit, scope: Scope) -> Unit:
    """Return a unit without the document's own names, since a table cannot define any."""
    is_plain = not any(map(scope.owner, unit.names())) and not any(f.offset for f in unit.factors)
    return unit if is_plain else UnitExpander(scope).as_product(unit)


def _without_offset(quantity: Quantity, scope: Scope) -> Quantity:
    """Convert a number whose unit has an offset that no unit text can spell."""
    number, unit = quantity.magnitude, quantity.unit
    if not isinstance(number, Number) or not isinstance(unit, Unit) or quantity.tolerance:
        return quantity
    if not _has_offset(flat := _flat(unit, scope)):
        return quantity
    plain = Unit(tuple(replace(factor, offset=None) for factor in flat.factors))
    return Quantity(number.converted(*scope.expand(unit).conversion(Scope().expand(plain))), plain)


def _has_offset(value: Value) -> bool:
    return any(factor.offset for unit in units_in(value) for factor in unit.factors)


def _with_plain_units(entry: Entry, scope: Scope) -> Entry:
    def visit(node: ModelNode) -> ModelNode:
        if type(node) is Unit:
            return _flat(node, scope)
        if type(node) is Quantity:
            node = _without_offset(node, scope)
        return node if type(node) is Number or is_plain_numbers(node) else map_children(node, visit)

    value = transformed(entry.value, visit)
    return replace(entry, value=with_clear_units(value, subject_of(entry)))


def _unit_text(unit: Value | None, name: str) -> str:
    """Spell a unit so that the quantity called `name` reads back in it."""
    if not isinstance(unit, Unit):
        return "1"
    text, label = re.sub("^dimensionless/", "1/", format_unit(unit)), unit.about.label
    # A label is how the unit's author calls it, such as "rpm".
    if (
        label
        and is_unit(label)
        and Scope().expand(parse_unit(respelt(label))) == Scope().expand(unit)
    ):
        text = label
    if text == "N/A":
        return "newton/ampere"
    if (meant_instead(text, name) or may_be_celsius(text, name)) and len(unit.factors) == 1:
        return f"{unit.factors[0].prefix}{unit.factors[0].unit}"
    return text


def _cell(value: Value | None) -> str:
    """Return a value's cell: a real number if it is a finite decimal, and otherwise its text."""
    match value:
        case Number() if value.is_finite:
            return Numeric(value.as_decimal().text)
        case Text(text):
            return Verbatim(text)
        case Quantity(magnitude):
            return _cell(magnitude)
    return (value and _TEXT.format(value)) or ""


def _description(entry: Entry) -> str:
    texts = entry.about.description, entry.value.about.description
    return "; ".join(dict.fromkeys(filter(None, texts)))


def _variable_rows(system: System, left_out: list[Entry]) -> Iterator[dict[str, str]]:
    """Yield a row for each constant and each start of a model, or add it to `left_out`."""
    for ref, variable in system.variables():
        component, number = system.components[ref[0]], variable.value
        if type(number) is not Number or ref in system.sources or ref[1] in component.formulas:
            continue
        unit = variable.unit if variable.unit.factors else DIMENSIONLESS
        meta = Meta(description=variable.about.description)
        entry = Entry(ref[1], Quantity(number, unit, variable.tolerance), meta=meta)
        if row := _parameter_row(_with_plain_units(entry, component.scope)):
            kind = START if ref[1] in component.rates else CONSTANT
            yield row | {"Component": ref[0], "Kind": kind}
        else:
            left_out.append(entry)


def _fits_a_column(vector: Value) -> bool:
    """Whether a vector holds only texts, or only numbers in one unit."""
    if isinstance(vector, Quantity):
        return isinstance(vector.unit, Unit) and not vector.tolerance
    return kind_of(vector).removesuffix("Vector").removesuffix("Sparse") in ("Number", "String")


def _parts_of(entry: Entry, budget: ExpansionBudget) -> Iterator[Entry]:
    """Yield the single values in one that fits no table: elements, or a function's parameters."""
    if (shape := shape_of(entry.value)) and prod(shape) <= _MOST_ELEMENTS:
        for index, element in budget.cells(entry.value):
            yield Entry("_".join([entry.name, *map(str, index)]), element)
    function = entry.value
    if isinstance(function, Function) and isinstance(function.template, Template):
        units = {slot.symbol: slot.unit for slot in function.template.parameters}
        for given in function.values:
            value = given.value
            if isinstance(value, Number | Quantity) and (unit := units.get(given.symbol)):
                value = (
                    replace(value, unit=unit) if type(value) is Quantity else Quantity(value, unit)
                )
            yield Entry(f"{entry.name}.{given.symbol}", value)


def _parameter_row(entry: Entry) -> dict[str, str]:
    """Return the cells of a single value by their columns, or none if it is anything else."""
    if shape_of(entry.value) or _has_offset(entry.value):
        return {}
    if not (cells := _amount_cells(entry.value, entry.name)):
        return {}
    symbol = symbol_of(entry)
    return cells | {
        "Name": Verbatim(entry.name),
        "Symbol": "" if symbol == clean_name(entry.name) else symbol,
        "Description": _description(entry),
    }


def _amount_cells(value: Value, name: str) -> dict[str, str]:
    if isinstance(value, Text):
        return {"Text": _cell(value)}
    end = value.lower if isinstance(value, Interval) else value
    unit = {"Unit": _unit_text(end.unit if isinstance(end, Quantity) else None, name)}
    match value:
        case Quantity(Number(), _, Tolerance() as tolerance):
            bound = _tolerance_cell(tolerance)
            if type(bound) is Numeric and not (tolerance.lower_relative and unit["Unit"] == "%"):
                return unit | {"Value": _cell(value), TOLERANCE: bound}
    if limits := as_limits(value):
        return unit | dict(zip(("Min", "Value", "Max"), map(_cell, limits), strict=True))
    text = _TEXT.format(value)
    is_bare = unit["Unit"] == "1" and not isinstance(value, Tolerance)
    return {"Value": text, "Unit": "1" * is_bare} if text else {}


def _parameter_page(rows: list[dict[str, str]], entries: list[Entry]) -> Page:
    header = [name for name in _COLUMNS if name in _ALWAYS or any(row.get(name) for row in rows)]
    return Page(
        PARAMETERS, [header, *([row.get(name, "") for name in header] for row in rows)], entries
    )


def _has_columns(table: Table) -> bool:
    columns = [table.values, *(slot.points for slot in table.arguments)]
    shapes = {shape_of(column) if column else () for column in columns}
    return bool(table.arguments) and len(shapes) == 1 and () not in shapes


def _column(value: Value | None, budget: ExpansionBudget) -> list[str]:
    return [_cell(element) for _, element in budget.cells(value)] if value else []


def _heading(name: str, unit: Value | None, note: str = "") -> str:
    """Return "t [s]", with any note in brackets. Brackets in a note must not pass for the unit."""
    # With a space, a unit's factor would look like a condition, as in "[25 °C]".
    text, note = re.sub(r"^([\d.]+) ", r"\1*", _unit_text(unit, name)), " ".join(note.split())
    if note and split_heading(f"x [{text}] ({note})")[:3] != ("x", text, note):
        note = re.sub(r"[\[{(]", "‹", re.sub(r"[\]})]", "›", note))
    return f"{name} [{text}]" + (f" ({note})" if note else "")


def _argument_column(slot: Slot, budget: ExpansionBudget) -> list[str]:
    if names := row_names(slot):
        are_words = all(name[:1].isalpha() and not looks_numeric(name) for name in names)
        are_words &= not any(re.fullmatch("(?i)inf|infinity", name) for name in names)
        return [clean_name(slot.symbol) + f" [{NAMES}]" * (not are_words), *map(Verbatim, names)]
    return [_heading(clean_name(slot.symbol), slot.unit), *_column(slot.points, budget)]


def _function_page(entries: list[Entry], budget: ExpansionBudget) -> Page:
    """Lay out functions of the same arguments. A heading names those only where it has to."""
    tables = [entry.value for entry in entries if isinstance(entry.value, Table)]
    slots = tables[0].arguments
    columns = [_argument_column(slot, budget) for slot in slots]
    symbols = [clean_name(slot.symbol) for slot in slots]
    points = columns[0][1:]
    is_plain = (
        not slots[1:]
        and not row_names(slots[0])
        and len(set(points)) == len(points)
        and not any(map(_has_tolerance, tables))
        and all(symbol_of(entry) == entry.name for entry in entries)
        and not any(map(role_of, (*symbols, *(entry.name for entry in entries))))
    )
    for entry, table in zip(entries, tables, strict=True):
        name, symbol = clean_name(entry.name), clean_name(symbol_of(entry))
        if not is_plain:
            name = ("" if name == symbol else f"{name}: ") + f"{symbol}({', '.join(symbols)})"
        values = [value for _, value in budget.cells(table.values)]
        columns.append([_heading(name, table.unit, _description(entry)), *map(_cell, values)])
        if _has_tolerance(table):
            columns.append(
                [TOLERANCE, *(_tolerance_cell(getattr(v, "tolerance", None)) for v in values)]
            )
    return _page(entries, columns)


def _has_tolerance(table: Table) -> bool:
    first = table.values.elements[0] if isinstance(table.values, Array) else table.values
    return isinstance(first, Quantity) and first.tolerance is not None


def _tolerance_cell(tolerance: Value | None) -> str:
    """Return a real number for a tolerance that is the same on both sides, and else its text."""
    match tolerance:
        case Tolerance(Number() as below, above, relative, same) if (below, relative) == (
            above,
            same,
        ) and below.is_finite:
            return Numeric(f"{Number.of(below.exact * 100)} %") if relative else _cell(below)
    return _cell(tolerance)


def _vector_page(entries: list[Entry], budget: ExpansionBudget) -> Page:
    columns = []
    for entry in entries:
        value, name = entry.value, clean_name(entry.name)
        name += "" if symbol_of(entry) == entry.name else f": {clean_name(symbol_of(entry))}"
        first = value.elements[0] if isinstance(value, Array) else getattr(value, "default", value)
        unit = first.unit if isinstance(first, Quantity) else None
        heading = name if isinstance(first, Text) else _heading(name, unit, _description(entry))
        columns.append([heading, *_column(value, budget)])
    numbers = [Numeric(number) for number in range(1, len(columns[0]))]
    return _page(entries, [[ELEMENT, *numbers], *columns])


def _page(entries: list[Entry], columns: Sequence[list[str]]) -> Page:
    return Page(entries[0].name, [list(row) for row in zip(*columns, strict=True)], entries)
