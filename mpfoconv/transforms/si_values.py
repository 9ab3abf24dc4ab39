"""Converts named values, such as quantities, tables and functions, to coherent SI units.

A coherent unit is an SI unit without a factor or offset, such as V but not mV. A unit's meaning is
an `Expansion`: its scale, dimensions and offset. A `Template` is a function's formula, with a
`Slot` (a symbol and its unit) for each argument and parameter. A `Function` binds values to those
parameters. A reference is a use of another value by its id.
"""

from dataclasses import replace
from functools import partial
from typing import TypeVar

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Array,
    Binding,
    Document,
    Entry,
    Expansion,
    Function,
    Meta,
    Number,
    Quantity,
    Slot,
    Sparse,
    Table,
    Template,
    Unit,
    Value,
)
from mpfoconv.model.expression import names_in, rewrite, walk
from mpfoconv.model.network import Equation, equation_for
from mpfoconv.model.tree import ModelNode, T, descendants, map_children, transformed
from mpfoconv.syntax.unit_text import format_unit
from mpfoconv.system.arrays import ExpansionBudget
from mpfoconv.system.conversion import by_element, value_in
from mpfoconv.system.references import Resolver, units_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.steps import StepInputs, StepStart, compares_directly, steps_in
from mpfoconv.system.temperatures import warn_of_difference
from mpfoconv.system.unit_forms import UnitExpander, warn_of_calendar
from mpfoconv.transforms.si_equations import Rescaler, Selection, every_unit

OptionalValue = TypeVar("OptionalValue", bound=Value | None)

# The name that stands for a function's result. The space keeps it apart from all real names.
_RESULT = " result"


def values_in_si(document: Document, log: Log, selected: Selection = every_unit) -> Document:
    """Convert every value whose unit is `selected` to the coherent SI unit of its dimension.

    If any value changes, all references are written out. Included files stay as they are.
    """
    resolver, scope = Resolver(document), Scope.of(document)
    converter = _Converter(scope, selected)
    pairs = []
    for item in document.items:
        resolved = new = item
        if type(item) is Entry:
            resolved = resolver.resolved(item)
            new = replace(resolved, value=converter.value(resolved.value))
            if new != resolved:
                _report_conversion(resolved, scope, selected, log)
        pairs.append((resolved, new))
    if all(resolved == new for resolved, new in pairs):
        return document
    # A number that two values shared may now differ between them, so no reference stays.
    unique = partial(_with_unique_ids, seen=set())
    items = [transformed(new, unique) if type(new) is Entry else new for _, new in pairs]
    return replace(document, items=tuple(items))


def _report_conversion(entry: Entry, scope: Scope, selected: Selection, log: Log) -> None:
    """Warn of what may surprise in the conversion of a value.

    A full conversion gives the year a length. Any other was not asked for, and so is reported here,
    unless the document defines the unit: a writer reports that at the definition.
    """
    warn_of_difference(entry, scope, log)
    for unit in (node for node in descendants(entry.value, (Unit, Array)) if type(node) is Unit):
        if selected is every_unit:
            for name in unit.names():
                warn_of_calendar(name, entry.line, log)
        elif unit.name not in scope and selected(scope.expand(unit)):
            message = (
                f"the output has no form for {format_unit(unit, scope)}, so '{entry.name}' is in SI"
            )
            log.add("converted-unit", message, entry.line)


def value_in_si(value: Value, scope: Scope) -> Value:
    """Convert one value, which holds no references."""
    return _Converter(scope, every_unit).value(value)


def _with_unique_ids(node: ModelNode, seen: set[str]) -> ModelNode:
    """Remove each id that is already `seen`, since writing out a reference repeats its ids."""
    if node.meta and node.meta.id in seen:
        meta = replace(node.meta, id=None)
        node = replace(node, meta=meta if meta != Meta() else None)
    elif node.meta and node.meta.id:
        seen.add(node.meta.id)
    return map_children(node, lambda child: _with_unique_ids(child, seen))


class _Converter:
    """Converts the parts of a value whose units are `selected`."""

    def __init__(self, scope: Scope, selected: Selection) -> None:
        self._scope = scope
        self._selected = selected
        self._expander = UnitExpander(scope)
        self._budget = ExpansionBudget()
        self._rescaler = Rescaler(scope, {}, selected)

    def _selected_meaning(self, unit: Value | None) -> Expansion | None:
        """The expansion of a unit that is selected, or None for any other."""
        if not isinstance(unit, Unit):
            return None
        meaning = self._scope.expand(unit)
        return meaning if self._selected(meaning) or self._hides_celsius(unit) else None

    def _hides_celsius(self, unit: Unit) -> bool:
        """Whether a full conversion has to respell a unit such as °C/W, which equals K/W."""
        if self._selected is not every_unit or not unit.factors:
            return False
        return "celsius" in self._expander.as_product(unit).names()

    def _convert_unit(self, unit: OptionalValue) -> OptionalValue | Unit:
        """The coherent unit that replaces a selected one. Anything else stays as it is."""
        if isinstance(unit, Unit) and (meaning := self._selected_meaning(unit)):
            return replace(self._rescaler.unit(unit, meaning), meta=unit.meta)
        return unit

    def _convert_numbers(self, numbers: T, unit: Value | None) -> T:
        """Convert the numbers of a value that is in `unit`."""
        meaning = self._selected_meaning(unit)
        return value_in(numbers, meaning, meaning.coherent) if meaning else numbers

    def value(self, value: T) -> T:
        return transformed(value, self._convert_node)

    def _convert_node(self, node: ModelNode) -> ModelNode:
        """Convert the numbers and units of one node of a value, and of all below it.

        An array in place of a unit gives each element its own unit. A quantity with one is
        converted element by element, and a function whose result has one stays as it is.
        """
        match node:
            case Quantity(_, Array() | Sparse() as array):
                changes = any(map(self._selected_meaning, units_in(array)))
                return by_element(node, self.value, self._budget) if changes else node
            case Quantity(_, unit):
                return replace(self._convert_numbers(node, unit), unit=self._convert_unit(unit))
            case Slot(_, unit, points):
                points = points and self._convert_numbers(points, unit)
                return replace(node, unit=self._convert_unit(unit), points=points)
            case Table(_, unit, values, arguments):
                slots = tuple(map(self.value, arguments))
                values = self._convert_numbers(values, unit)
                return replace(node, unit=self._convert_unit(unit), values=values, arguments=slots)
            case Template():
                return self._convert_template(node)
            case Function(Template(unit=Unit()) as template, bindings):
                units = {slot.symbol: slot.unit for slot in template.parameters}
                new = tuple(
                    replace(
                        given, value=self._convert_parameter(given.value, units.get(given.symbol))
                    )
                    for given in bindings
                )
                return replace(
                    node, template=self._convert_template(template, bindings), values=new
                )
            case Unit() if self._hides_celsius(node) and not every_unit(self._scope.expand(node)):
                return self._convert_unit(node)
            case Unit() | Number() | Function(Template(unit=Array() | Sparse())):
                return node
        return map_children(node, self._convert_node)

    def _convert_parameter(self, value: Value, unit: Value | None) -> Value:
        """Convert a parameter's value, which is in `unit` unless it has a unit of its own."""
        has_unit = isinstance(value, Quantity) and value.unit
        return self.value(value) if has_unit else self._convert_numbers(value, unit)

    def _convert_template(self, template: Template, values: tuple[Binding, ...] = ()) -> Template:
        """Convert a formula and its slots. `values` are those of its parameters, if known.

        If the result has a unit, the body is rescaled like the equation `result = body`. If it has
        none, only the numbers in the body are converted. If it has an array of units, nothing is.
        """
        slots = (*template.arguments, *template.parameters, Slot(_RESULT, template.unit))
        units = {s.symbol: self._scope.expand(s.unit) for s in slots if isinstance(s.unit, Unit)}
        body = template.body
        if isinstance(template.unit, Array | Sparse):
            return template
        if not isinstance(template.unit, Unit):
            convert = self._rescaler.converted_literal
            body = rewrite(body, lambda n: convert(n) if self._is_selected(n) else n)
        elif any(map(self._selected, units.values())) or any(map(self._is_selected, walk(body))):
            rescaler = Rescaler(self._scope, units, self._selected)
            steps = _step_inputs(template, values, units)
            body = Equation(rescaler.equation(equation_for(_RESULT, body), steps)).statement.right
        return replace(
            template,
            body=body,
            unit=self._convert_unit(template.unit),
            arguments=tuple(map(self.value, template.arguments)),
            parameters=tuple(map(self.value, template.parameters)),
        )

    def _is_selected(self, node: object) -> bool:
        """Whether a node is a number whose unit is selected."""
        return isinstance(node, Number) and self._selected_meaning(node.unit) is not None


def _step_inputs(
    template: Template, values: tuple[Binding, ...], units: dict[str, Expansion]
) -> StepInputs:
    """Find the parameters that feed a step such as `floor`, where rounding must not move them.

    The formula is fragile, so that it has to be computed in its original units, unless each step
    only compares names and numbers.
    """
    steps = list(steps_in(template.body))
    names = {name for step in steps for name in names_in(step)} & units.keys()
    starts = {
        given.symbol: StepStart(Number(number.text), Number(number.text), units[given.symbol])
        for given in values
        if given.symbol in names and type(number := given.value) is Number and number.is_finite
    }
    return StepInputs(not all(map(compares_directly, steps)), starts)
