"""Turns values into YAML data, which is one line of text wherever that says everything."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.yaml.common import by_name, meta_data, present, short_form
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Row, Section
from mpfoconv.model import (
    Array,
    Binding,
    Complex,
    Function,
    Interval,
    Meta,
    Number,
    Quantity,
    Ref,
    Slot,
    Sparse,
    Table,
    Template,
    Text,
    Tolerance,
    Transformed,
    Unit,
    Value,
)
from mpfoconv.syntax.value_text import ValueText
from mpfoconv.system.scope import Scope

# An array of these names their kind under "of", so that each element can be bare text.
_ELEMENT_KINDS = {Text: "text", Unit: "unit"}


class ValueWriter:
    """Makes the YAML data of values whose units are those of `scope`."""

    def __init__(self, scope: Scope, notation: Notation) -> None:
        self._notation = notation
        self._text = ValueText(scope, scope.ratio)
        self._long_forms: dict[type, Callable[[Any], FieldData]] = {
            Text: lambda text: {"text": text.text},
            Number: lambda number: present(value=number.text, form=number.form or None),
            Complex: lambda z: {"real": self.data(z.real), "imaginary": self.data(z.imaginary)},
            Unit: lambda unit: notation.unit_fields(replace(unit, meta=None)),
            Ref: lambda reference: {"ref": reference.target, "kind": reference.kind},
            Tolerance: self._tolerance,
            Quantity: self._quantity,
            Interval: self._interval,
            Array: self._array,
            Sparse: self._sparse,
            Template: self._template,
            Function: self._function,
            Table: self._table,
            Transformed: self._transformed,
        }

    def data(self, value: Value) -> Data:
        return short_form(self.fields(value), "value")

    def fields(self, value: Value) -> FieldData:
        """The value as a mapping, with its text under "value" if one line can say it."""
        bare = replace(value, meta=None) if value.meta else value
        unit_id = None
        match bare:
            case Quantity(unit=Unit() as unit) if unit.meta == Meta(unit.about.id):
                bare, unit_id = replace(bare, unit=replace(unit, meta=None)), unit.about.id
        if text := self._exact_text(bare):
            return present(value=text, unit_id=unit_id) | meta_data(value.meta)
        return self._long_forms[type(value)](value) | meta_data(value.meta)

    def _exact_text(self, value: Value) -> str | None:
        """The text that reads back as exactly this value, if there is one."""
        if type(value) is Number:
            return None if value.form else value.text
        text = self._text.format(value)
        try:
            return text if text and self._text.parse(text) == value else None
        except ConversionError:
            return None

    def unit(self, value: Value) -> Data:
        """The data for a key, such as "unit", under which bare text is read as a unit."""
        match value:
            case Unit():
                return self._notation.unit_data(value)
            case Ref("Unit", target, meta=None) if target.split() == [target]:
                return f"@{target}"
        return self.fields(value)

    def _tolerance(self, tolerance: Tolerance) -> FieldData:
        sides = (("below", tolerance.lower_relative), ("above", tolerance.upper_relative))
        relative = Row(side for side, is_relative in sides if is_relative)
        below, above = self.data(tolerance.lower), self.data(tolerance.upper)
        return present(below=below, above=above, relative=relative or None)

    def _interval(self, interval: Interval) -> FieldData:
        sides = (("lower", interval.lower_closed), ("upper", interval.upper_closed))
        open_ends = Row(side for side, closed in sides if not closed)
        lower, upper = self.data(interval.lower), self.data(interval.upper)
        return present(lower=lower, upper=upper, open=open_ends or None)

    def _quantity(self, quantity: Quantity) -> FieldData:
        magnitude = quantity.magnitude
        merges = isinstance(magnitude, Array | Sparse) and magnitude.meta is None
        data = self.fields(magnitude) if merges else present(value=self.data(magnitude))
        return data | present(
            unit=self.unit(quantity.unit) if quantity.unit else None,
            tolerance=self.data(quantity.tolerance) if quantity.tolerance else None,
        )

    def _element(self, element: Value, kind: str | None) -> Data:
        return short_form(self.fields(element), kind or "value")

    def _array(self, array: Array) -> FieldData:
        kind = _ELEMENT_KINDS.get(type(array.elements[0]))
        # A vector may have millions of bare numbers, whose text is then all that is needed.
        if all(type(e) is Number and not e.meta and not e.form for e in array.elements):
            elements: list[Data] = Row(map(str, array.elements))
        else:
            elements = [self._element(element, kind) for element in array.elements]
            if all(type(e) is str and len(e) < 12 for e in elements):
                elements = Row(elements)
        if not array.row_lengths:
            return present(vector=elements, of=kind)
        remaining = iter(elements)
        rows = Lines(type(elements)(islice(remaining, length)) for length in array.row_lengths)
        return present(matrix=rows, of=kind)

    def _sparse(self, sparse: Sparse) -> FieldData:
        kind = _ELEMENT_KINDS.get(type(sparse.default))
        pairs = [(" ".join(map(str, at)), self._element(e, kind)) for at, e in sparse.entries]
        # One mapping cannot hold an index twice.
        distinct = len(dict(pairs)) == len(pairs)
        entries = dict(pairs) if distinct else Lines({index: data} for index, data in pairs)
        size, default = Row(map(str, sparse.shape)), self._element(sparse.default, kind)
        return present(size=size, of=kind, default=default, entries=entries or None)

    def _slots(self, slots: tuple[Slot, ...]) -> Data | None:
        if not any(slot.unit or slot.meta for slot in slots) and len(set(slots)) == len(slots):
            return Row(slot.symbol for slot in slots) or None
        return by_name(((slot.symbol, self._slot(slot)) for slot in slots), "unit")

    def _slot(self, slot: Slot) -> FieldData:
        points = self._column(slot.points) if slot.points else None
        unit = self.unit(slot.unit) if slot.unit else None
        return present(unit=unit, at=points) | meta_data(slot.meta)

    def _column(self, value: Value) -> Data:
        fields = self.fields(value)
        return fields["vector"] if fields.keys() == {"vector"} else fields

    def _template(
        self, template: Template, key: str = "template", parameters: Section | None = None
    ) -> FieldData:
        names = {slot.symbol for slot in (*template.arguments, *template.parameters)}
        return present(
            **{key: template.symbol},
            unit=self.unit(template.unit) if template.unit else None,
            arguments=self._slots(template.arguments),
            parameters=parameters or self._slots(template.parameters),
        ) | Notation(self._notation.units, names).expression_fields(template.body, "body")

    def _bindings(self, bindings: tuple[Binding, ...]) -> Section | None:
        pairs = ((binding.symbol, self._binding(binding)) for binding in bindings)
        return by_name(pairs, "value") or None

    def _binding(self, binding: Binding) -> FieldData:
        return self.fields(binding.value) | present(binding=meta_data(binding.meta) or None)

    def _function(self, function: Function) -> FieldData:
        template = function.template
        if isinstance(template, Template) and template.meta is None:
            parameters = self._parameters(template, function.values)
            if parameters is not None:
                return self._template(template, "function", parameters)
        return present(function=self.fields(template), values=self._bindings(function.values))

    def _parameters(self, template: Template, values: tuple[Binding, ...]) -> Section | None:
        """Each parameter with its value as one text, or None if that would lose anything."""
        symbols = [slot.symbol for slot in template.parameters]
        if symbols != [binding.symbol for binding in values] or len(set(symbols)) < len(symbols):
            return None
        section = Section()
        for slot, binding in zip(template.parameters, values, strict=True):
            value = binding.value
            text = self._exact_text(Quantity(value, slot.unit) if template.unit else value)
            simple = isinstance(value, Number if template.unit else Quantity)
            if binding.meta or not text or not simple or bool(slot.unit) != bool(template.unit):
                return None
            section[slot.symbol] = short_form(present(value=text) | meta_data(slot.meta), "value")
        return section

    def _table(self, table: Table) -> FieldData:
        unit, values = self.unit(table.unit), self._column(table.values)
        arguments = self._slots(table.arguments)
        return present(table=table.symbol, unit=unit, values=values, arguments=arguments)

    def _transformed(self, transformed: Transformed) -> FieldData:
        return present(
            transformed=transformed.symbol,
            original=self.fields(transformed.function),
            arguments=self._bindings(transformed.arguments),
            result=self.fields(transformed.result) if transformed.result else None,
        )
