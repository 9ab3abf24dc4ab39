"""Parses the numbers and units in a PDF's tables, and compares them with the document."""

import math
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import mpfoconv
from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.datasheet.notation import Medium
from mpfoconv.formats.datasheet.sheet import build_sheet
from mpfoconv.formats.datasheet.units import UnitSymbols
from mpfoconv.formats.datasheet.view import Link, Math, UnitText, phrase, plain_text
from mpfoconv.model import (
    Array,
    Compartment,
    Entry,
    Equation,
    Expansion,
    Function,
    InitialAssignment,
    Interval,
    NetworkReaction,
    Number,
    Parameter,
    Quantity,
    ReactionNetwork,
    Scale,
    Species,
    Table,
    Template,
    Unit,
)
from mpfoconv.model.catalogue import PREFIXES
from mpfoconv.model.unit import UNITY, UNSTATED
from mpfoconv.syntax.unit_text import parse_unit
from mpfoconv.system.arrays import cells, shape_of
from mpfoconv.system.lowering import lower
from mpfoconv.system.profile import profile_of
from mpfoconv.system.references import without_references
from mpfoconv.system.scope import Scope
from tests.formats.datasheet.pdf_tables import normalised, tables_in

LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
NUMBER = re.compile(r"(−?)(?:∞|(?:(\d+(?:[./]\d+)?) ?× ?)?10([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)|(\d+(?:[./]\d+)?))")
CONSTANTS = {"π": math.pi, "π²": math.pi**2, "ln(10)": math.log(10)}
UNIT_COLUMNS = ("Unit", "SI equivalent", "SI unit", "Base units")


def number(text):
    """The exact value of a printed number, such as −1.5 × 10⁻³, or None for anything else."""
    match = NUMBER.fullmatch(text.replace(" ", ""))
    return match and _value(match)


def _value(match):
    sign, mantissa, exponent, plain = match.groups()
    size = math.inf if "∞" in match[0] else Fraction(plain or mantissa or 1)
    size *= Fraction(10) ** int(exponent.translate(LOWERED)) if exponent else 1
    return -size if sign else size


def unit(text, scope):
    """The meaning of a printed unit.

    A word is a usual symbol, unless the document has it as the name of a unit with no other symbol.
    A star marks a name that the document has given another meaning.
    """
    text = text.lstrip("× ").replace("−", "-") or "1"
    if (value := number(text)) is not None:
        return Expansion(Scale(value))
    if scope.definitions.keys().isdisjoint(re.findall(r"[^\W\d]\w*", text)) and "." in text:
        # A typed spelling such as "a.u." is one unit.
        with suppress(mpfoconv.ConversionError):
            return scope.expand(parse_unit(text))
    # A prefix on a unit that has no symbol is spelt out, as in "milliU".
    text = re.sub(
        rf"\b({'|'.join(PREFIXES)})([^\W⁰¹²³⁴⁵⁶⁷⁸⁹]+)",
        lambda m: f"{m[1]}:{m[2]}" if m[2] in scope and m[0] not in scope else m[0],
        text,
    )
    words = re.findall(r"([^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*)(\*?)", text)
    own = {word for word, star in words if star or _is_own(word, scope)} - set(PREFIXES)
    parsed = parse_unit(text.replace("*", ""), own)
    return (scope if own else Scope(())).expand(parsed)


def _is_own(word, scope):
    try:
        usual = Scope(()).expand(parse_unit(word))
    except mpfoconv.ConversionError:
        return True
    if word not in scope or scope.named(word) == usual:
        return False
    return UnitSymbols().text(Unit.named(word), scope) == UnitText(word)


def si_equivalent(text, scope):
    """Parse a text such as "5/9 K, zero at 45967/180 K" into (factor, unit, offset)."""
    size, _, zero = text.partition(", zero at ")
    term = rf"(?:{NUMBER.pattern}|π²?|ln\(10\))"
    match = re.fullmatch(
        rf"(?:≈ ?)?(?P<factor>{term}(?:(?:·|/| ?× ?){term})*)(?: (?P<unit>.*))?", size
    )
    factor = 1
    for sign, part in re.findall(r"(^|[·/×]) ?([^·/× ]+)", match["factor"]):
        value = CONSTANTS.get(part) or number(part)
        factor = factor / value if sign == "/" else factor * value
    return factor, unit(match["unit"] or "", scope), zero and si_equivalent(zero, scope)[0]


def assert_same_unit(text, meaning, scope):
    text, _, offset = text.partition(", offset ")
    printed = unit(text, scope)
    printed = replace(printed, offset=meaning.offset) if offset else printed
    assert printed.close_to(meaning), (text, meaning)


def assert_equivalent(text, meaning, scope):
    factor, coherent, offset = si_equivalent(text, scope)
    assert coherent == meaning.coherent, (text, meaning)
    if isinstance(factor, Fraction) and "≈" not in text:
        assert (Scale(factor), offset or 0) == (meaning.scale, meaning.offset), (text, meaning)
    else:
        assert math.isclose(factor, meaning.scale.value, rel_tol=1e-9), (text, meaning)


def assert_reads_back(document, pdf):
    """Compare a PDF's tables with the document, and return how many cells were compared."""
    tables = tables_in(pdf)
    count = _assert_prints_what_was_set(document, tables)
    system = lower(document, Log(), keep_values=True, keep_networks=True)
    _assert_units(system, tables)
    _assert_variables(system, tables)
    _assert_values(document, tables)
    for network in document.all(ReactionNetwork):
        _assert_network(network, system.scope, tables)
    return count


def _assert_prints_what_was_set(document, tables):
    """Each number and unit stands in the row and column that the sheet meant it for."""
    sheet = build_sheet(document, Context(), Medium(480, has_plots=False))
    meant = [*(sheet.overview.tables if sheet.overview else ())]
    meant += [table for section in sheet.mission for table in section.tables] + sheet.parameters
    meant += [table for section in sheet.sections + sheet.appendices for table in section.tables]
    meant += (
        ([] if sheet.mission or sheet.appendices else sheet.structure)
        + sheet.units
        + sheet.dimensions
    )
    rows = [(table, row) for table in meant if not table.in_overview for row in table.rows]
    printed = [row for table in tables for row in table.rows]
    assert len(printed) == len(rows), (len(printed), len(rows))
    count = 0
    for (table, row), printed_row in zip(rows, printed, strict=True):
        is_unit_table = any(table is each for each in sheet.units)
        for column, cell, text in zip(table.columns, row, printed_row, strict=True):
            is_unit = column.heading in UNIT_COLUMNS or (
                is_unit_table and column.heading == "Symbol"
            )
            has_math = any(isinstance(span, Math | Link) for span in phrase(cell))
            if (column.numeric or is_unit) and not has_math:
                expected = normalised(plain_text(cell))
                assert text.replace(" ", "") == expected.replace(" ", ""), (text, expected)
                count += bool(text)
    return count


def _assert_units(system, tables):
    """Each unit's symbol and SI equivalent mean what its name does."""
    for row in (
        r for table in tables if "SI equivalent" in table.headings for r in table.records()
    ):
        name, _, component = row.get("Name", "").replace(" ", "").removesuffix(")").partition("(in")
        scope = system.components[component].scope if component else system.scope
        if not name and row["Symbol"] in scope.definitions:
            name = row["Symbol"]
        meaning = scope.named(name) if name else unit(row["Symbol"], scope)
        if row["Symbol"].replace(" ", "") != name:
            assert_same_unit(row["Symbol"], meaning, scope)
        if row["SI equivalent"]:
            assert_equivalent(row["SI equivalent"], meaning, scope)


def _assert_variables(system, tables):
    """Each number that a model's variable has is printed, in a unit that means the same."""
    printed = {}
    for table in tables:
        for value, text in _printed_quantities(table) if table.headings[0] == "Symbol" else ():
            printed.setdefault(value, Counter())[text] += 1
    for ref, variable in system.variables():
        about = system.components[ref[0]].component.about
        is_number = type(variable.value) is Number and variable.value.is_finite
        if (
            not is_number
            or ref in system.sources
            or ref in system.times
            or variable.about.label == "regime"
        ):
            continue
        scope, meaning = system.components[ref[0]].scope, system.declared_unit(ref)
        units = +printed.get(variable.value.exact, Counter())
        same = [text for text in units if _means(text, meaning, scope)]
        assert same, (ref, variable.value.text, list(units))
        # Each printed number serves once, except that the copies of an instance share theirs.
        printed[variable.value.exact][same[0]] -= not about.label


def _assert_network(network, scope, tables):
    """Each number of a species, compartment or parameter that no formula overrides is printed."""
    pairs = {pair for table in tables for pair in _printed_quantities(table)}
    overridden = {each.variable for each in network.all(InitialAssignment)}
    overridden |= {r.statement.name for r in network.all(Equation) if r.statement.kind == "formula"}
    sizes = {each.name: network.size_unit(each) for each in network.all(Compartment)}
    found = [(c.name, c.size, sizes[c.name], UNSTATED) for c in network.all(Compartment)]
    found += [(p.name, p.value, p.unit, UNSTATED) for p in network.all(Parameter)]
    found += [
        ("", p.value, p.unit, UNSTATED) for r in network.all(NetworkReaction) for p in r.parameters
    ]
    for species in network.all(Species):
        amount = species.unit or network.substance_unit
        found.append((species.name, species.amount, amount, UNSTATED))
        found.append((species.name, species.concentration, amount, sizes[species.compartment]))
    for name, value, above, below in found:
        if value and value.is_finite and name not in overridden:
            meaning = scope.expand(above) / scope.expand(below) if above and below else UNITY
            units = {text for printed, text in pairs if printed == value.exact}
            assert any(_means(text, meaning, scope) for text in units), (name, value.text, units)


def _means(text, meaning, scope):
    if scope.named(text.replace(" ", "")) == meaning:
        return True
    try:
        assert_same_unit(text, meaning, scope)
    except (AssertionError, mpfoconv.ConversionError):
        return False
    return True


def _assert_values(document, tables):
    """Each number of the document's values is printed, in a unit that means the same."""
    scope = Scope.of(document)
    pairs = {pair for table in tables for pair in _printed_quantities(table)}
    profile = profile_of(document)
    for entry in without_references(document).all(Entry):
        if not profile or entry.name not in profile.unused_library_values:
            for value, meaning in _quantities(entry.value, scope):
                units = {text for printed, text in pairs if printed == value}
                assert any(_means(text, meaning, scope) for text in units), (entry.name, value)


def _printed_quantities(table):
    """Yield each number in a table with its unit: that after it, in its row or in its heading."""
    for row in table.rows:
        in_row = dict(zip(table.headings, row, strict=True)).get("Unit", "")
        for heading, cell in zip(table.headings, row, strict=True):
            in_heading = heading.partition(" (")[2].removesuffix(")")
            for part in cell.strip("[]()<>≤≥ ").split(", "):
                if match := NUMBER.match(part):
                    after = re.sub(r"(± ?|\+).*?(\)|%|$)", "", part[match.end() :]).strip()
                    yield _value(match), after or in_row or in_heading


def _quantities(value, scope, meaning=UNITY):
    """Yield (number, its unit's meaning) for what a value holds, apart from matrices and grids."""
    match value:
        case Number() if value.is_finite:
            yield value.exact, meaning
        case Quantity(magnitude, Unit() as own) if not shape_of(value):
            yield from _quantities(magnitude, scope, scope.expand(own))
        case Interval(lower, upper):
            yield from (pair for end in (lower, upper) for pair in _quantities(end, scope, meaning))
        case Function(Template(parameters=slots), bindings):
            units = {slot.symbol: scope.expand(slot.unit) for slot in slots}
            for binding in bindings:
                yield from _quantities(binding.value, scope, units.get(binding.symbol, UNITY))
        case Table(_, own, values, (argument,)):
            yield from _quantities(values, scope, scope.expand(own))
            if not argument.points.elements[0].about.label:
                yield from _quantities(argument.points, scope, scope.expand(argument.unit))
        case Array() | Quantity() if len(shape_of(value)) == 1:
            for _, element in islice(cells(value), 20):
                yield from _quantities(element, scope, meaning)
