"""Values restated in coherent SI units, with the same meaning."""

from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import Log
from mpfoconv.model import (
    Array,
    Binding,
    Document,
    Entry,
    Expansion,
    Function,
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
from mpfoconv.model.network import Equation, defining
from mpfoconv.model.tree import descendants, map_children
from mpfoconv.system.arrays import ExpansionBudget
from mpfoconv.system.conversion import by_element, value_in
from mpfoconv.system.references import Resolver, units_in
from mpfoconv.system.scope import Scope
from mpfoconv.system.steps import Start, StepInputs, compares_directly, steps_in
from mpfoconv.system.unit_forms import warn_of_calendar
from mpfoconv.transforms.si_equations import Rescaler, Selection, every_unit

_RESULT = " result"


def values_in_si(document: Document, log: Log, selected: Selection = every_unit) -> Document:
    """Every value whose unit is `selected` in the coherent SI unit of its dimension.

    A value that changes has its references written out. Included files stay as they are.
    """
    resolver, scope = Resolver(document), Scope.of(document)
    converter = _Converter(scope, selected)
    pairs = []
    for item in document.items:
        full = new = item
        if type(item) is Entry:
            full = resolver.resolved(item)
            new = replace(full, value=converter.value(full.value))
            for unit in descendants(full.value, (Unit, Array)) if selected is every_unit else ():
                for name in unit.names() if type(unit) is Unit else ():
                    warn_of_calendar(name, item.line, log)
        pairs.append((full, new))
    if all(full == new for full, new in pairs):
        return document
    # A number that two values shared may now differ between them, so no reference stays.
    seen: set[str] = set()
    items = [_unique_ids(new, seen) if type(new) is Entry else new for _, new in pairs]
    return replace(document, items=tuple(items))


def value_in_si(value: Value, scope: Scope) -> Value:
    """One value, which holds no references, in coherent SI units."""
    result: Value = _Converter(scope, every_unit).value(value)
    return result


def _unique_ids(node: Any, seen: set[str]) -> Any:
    identity = node.meta and node.meta.id
    if identity in seen:
        meta = replace(node.meta, id=None)
        node = replace(node, meta=meta if meta != type(meta)() else None)
    elif identity:
        seen.add(identity)
    return map_children(node, lambda child: _unique_ids(child, seen))


class _Converter:
    def __init__(self, scope: Scope, selected: Selection) -> None:
        self._scope = scope
        self._selected = selected
        self._budget = ExpansionBudget()
        self._restater = Rescaler(scope, {}, selected)

    def _meaning(self, unit: Value | None) -> Expansion | None:
        """The meaning of a unit that is to change."""
        meaning = self._scope.expand(unit) if isinstance(unit, Unit) else None
        return meaning if meaning and self._selected(meaning) else None

    def _unit(self, unit: Any) -> Any:
        meaning = self._meaning(unit)
        return replace(self._restater.unit(unit, meaning), meta=unit.meta) if meaning else unit

    def _numbers(self, numbers: Any, unit: Value | None) -> Any:
        meaning = self._meaning(unit)
        return value_in(numbers, meaning, meaning.coherent) if meaning and numbers else numbers

    def value(self, node: Any) -> Any:
        match node:
            case Quantity(_, Array() | Sparse() as array):
                changes = any(map(self._meaning, units_in(array)))
                return by_element(node, self.value, self._budget) if changes else node
            case Quantity(_, unit):
                return replace(self._numbers(node, unit), unit=self._unit(unit))
            case Slot(_, unit, points):
                return replace(node, unit=self._unit(unit), points=self._numbers(points, unit))
            case Table(_, unit, values, arguments):
                slots = tuple(map(self.value, arguments))
                values = self._numbers(values, unit)
                return replace(node, unit=self._unit(unit), values=values, arguments=slots)
            case Template():
                return self._template(node)
            case Function(Template(unit=Unit()) as template, values):
                units = {slot.symbol: slot.unit for slot in template.parameters}
                new = tuple(
                    replace(given, value=self._parameter(given.value, units.get(given.symbol)))
                    for given in values
                )
                return replace(node, template=self._template(template, values), values=new)
            case Unit() | Number() | Function(Template(unit=Array() | Sparse())):
                return node
        return map_children(node, self.value)

    def _parameter(self, value: Value, unit: Value | None) -> Any:
        has_unit = isinstance(value, Quantity) and value.unit
        return self.value(value) if has_unit else self._numbers(value, unit)

    def _template(self, template: Template, values: tuple[Binding, ...] = ()) -> Template:
        slots = (*template.arguments, *template.parameters, Slot(_RESULT, template.unit))
        units = {s.symbol: self._scope.expand(s.unit) for s in slots if isinstance(s.unit, Unit)}
        body = template.body
        if isinstance(template.unit, Array | Sparse):
            return template
        if not isinstance(template.unit, Unit):
            convert = self._restater.converted_literal
            body = rewrite(body, lambda n: convert(n) if self._is_selected(n) else n)
        elif any(map(self._selected, units.values())) or any(map(self._is_selected, walk(body))):
            rescaler = Rescaler(self._scope, units, self._selected)
            steps = _step_inputs(template, values, units)
            body = Equation(rescaler.equation(defining(_RESULT, body), steps)).statement.right
        return replace(
            template,
            body=body,
            unit=self._unit(template.unit),
            arguments=tuple(map(self.value, template.arguments)),
            parameters=tuple(map(self.value, template.parameters)),
        )

    def _is_selected(self, node: object) -> bool:
        return isinstance(node, Number) and self._meaning(node.unit) is not None


def _step_inputs(
    template: Template, values: tuple[Binding, ...], units: dict[str, Expansion]
) -> StepInputs:
    steps = list(steps_in(template.body))
    names = {name for step in steps for name in names_in(step)} & units.keys()
    starts = {
        given.symbol: Start(Number(number.text), Number(number.text), units[given.symbol])
        for given in values
        if given.symbol in names and type(number := given.value) is Number and number.is_finite
    }
    return StepInputs(not all(map(compares_directly, steps)), starts)
