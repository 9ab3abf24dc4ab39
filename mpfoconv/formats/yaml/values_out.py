"""Values as YAML data: one line of text wherever that says everything."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.yaml.common import by_name, meta_data, present, short_form
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.text import Lines, Row, Section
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
from mpfoconv.system.references import is_plain_numbers

Fields = dict[str, Any]

# Arrays of these say so under "of", so that their elements need no long form.
_ELEMENT_KINDS = {Text: "text", Unit: "unit"}


class ValueWriter:
    def __init__(self, notation: Notation, text: ValueText) -> None:
        self._notation = notation
        self._text = text
        self._long: dict[type, Callable[[Any], Fields]] = {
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

    def data(self, value: Value) -> Any:
        return short_form(self.fields(value), "value")

    def fields(self, value: Value) -> Fields:
        bare = replace(value, meta=None) if value.meta else value
        identity = None
        if (
            isinstance(bare, Quantity)
            and isinstance(unit := bare.unit, Unit)
            and unit.meta == Meta(unit.about.id)
        ):
            bare, identity = replace(bare, unit=replace(unit, meta=None)), unit.about.id
        text = self._short(bare)
        own = present(value=text, unit_id=identity) if text else self._long[type(value)](value)
        return own | meta_data(value.meta)

    def _short(self, value: Value) -> str | None:
        """The text that reads back as exactly this value, if there is one."""
        if type(value) is Number:
            return None if value.form else value.text
        text = self._text.format(value)
        try:
            return text if text and self._text.parse(text) == value else None
        except ConversionError:
            return None

    def unit(self, value: Value) -> Any:
        """A value in a place where bare text is a unit."""
        if (
            isinstance(value, Ref)
            and not value.meta
            and value.kind == "Unit"
            and value.target.split() == [value.target]
        ):
            return f"@{value.target}"
        return self._notation.unit_data(value) if isinstance(value, Unit) else self.fields(value)

    def _tolerance(self, tolerance: Tolerance) -> Fields:
        sides = (("below", tolerance.lower_relative), ("above", tolerance.upper_relative))
        relative = Row(side for side, is_relative in sides if is_relative)
        return present(
            below=self.data(tolerance.lower),
            above=self.data(tolerance.upper),
            relative=relative or None,
        )

    def _interval(self, interval: Interval) -> Fields:
        sides = (("lower", interval.lower_closed), ("upper", interval.upper_closed))
        open_ends = Row(side for side, closed in sides if not closed)
        return present(
            lower=self.data(interval.lower), upper=self.data(interval.upper), open=open_ends or None
        )

    def _quantity(self, quantity: Quantity) -> Fields:
        magnitude = quantity.magnitude
        merges = isinstance(magnitude, Array | Sparse) and magnitude.meta is None
        return Section(
            (self.fields(magnitude) if merges else {"value": self.data(magnitude)})
            | present(
                unit=quantity.unit and self.unit(quantity.unit),
                tolerance=quantity.tolerance and self.data(quantity.tolerance),
            )
        )

    def _elements(self, first: Value) -> tuple[Fields, Callable[[Value], Any]]:
        kind = _ELEMENT_KINDS.get(type(first))
        if kind is None:
            return {}, self.data
        return {"of": kind}, lambda value: short_form(self.fields(value), kind)

    def _array(self, array: Array) -> Fields:
        fields, write = self._elements(array.elements[0])
        if is_plain_numbers(array) and not any(number.form for number in array.elements):  # type: ignore[union-attr]
            elements: list[Any] = Row(map(str, array.elements))
        else:
            elements = [write(element) for element in array.elements]
            elements = (
                Row(elements) if all(type(e) is str and len(e) < 12 for e in elements) else elements
            )
        if not array.row_lengths:
            return {"vector": elements, **fields}
        rest = iter(elements)
        return {
            "matrix": Lines(type(elements)(islice(rest, n)) for n in array.row_lengths),
            **fields,
        }

    def _sparse(self, sparse: Sparse) -> Fields:
        fields, write = self._elements(sparse.default)
        entries = [(" ".join(map(str, index)), write(value)) for index, value in sparse.entries]
        distinct = len(dict(entries)) == len(entries)
        listed = dict(entries) if distinct else Lines({key: value} for key, value in entries)
        size = Row(map(str, sparse.shape))
        return Section(
            present(size=size, **fields, default=write(sparse.default), entries=listed or None)
        )

    def _slots(self, slots: tuple[Slot, ...]) -> Any:
        if not any(slot.unit or slot.meta for slot in slots) and len(set(slots)) == len(slots):
            return Row(slot.symbol for slot in slots) or None
        return by_name(((slot.symbol, self._slot(slot)) for slot in slots), "unit")

    def _slot(self, slot: Slot) -> Fields:
        points = slot.points and self._column(slot.points)
        return present(unit=slot.unit and self.unit(slot.unit), at=points) | meta_data(slot.meta)

    def _column(self, value: Value) -> Any:
        fields = self.fields(value)
        return fields["vector"] if fields.keys() == {"vector"} else fields

    def _template(
        self, template: Template, key: str = "template", parameters: Any = None
    ) -> Fields:
        names = {slot.symbol for slot in (*template.arguments, *template.parameters)}
        return Section(
            present(
                **{key: template.symbol},
                unit=template.unit and self.unit(template.unit),
                arguments=self._slots(template.arguments),
                parameters=parameters or self._slots(template.parameters),
            )
            | Notation(self._notation.units, names).expression_fields(template.body, "body")
        )

    def _bindings(self, bindings: tuple[Binding, ...]) -> Section | None:
        pairs = ((given.symbol, self._bound(given)) for given in bindings)
        return by_name(pairs, "value") or None

    def _bound(self, given: Binding) -> Fields:
        return self.fields(given.value) | present(binding=meta_data(given.meta) or None)

    def _function(self, function: Function) -> Fields:
        template = function.template
        if isinstance(template, Template) and template.meta is None:
            parameters = self._with_values(template, function.values)
            if parameters is not None:
                return self._template(template, "function", parameters)
        return Section(
            present(function=self.fields(template), values=self._bindings(function.values))
        )

    def _with_values(self, template: Template, values: tuple[Binding, ...]) -> Section | None:
        """Each parameter with its value beside it, if they pair off."""
        symbols = [slot.symbol for slot in template.parameters]
        if symbols != [given.symbol for given in values] or len(set(symbols)) < len(symbols):
            return None
        section = Section()
        for slot, given in zip(template.parameters, values, strict=True):
            text = self._short(Quantity(given.value, slot.unit) if template.unit else given.value)
            simple = isinstance(given.value, Number if template.unit else Quantity)
            if given.meta or not text or not simple or bool(slot.unit) != bool(template.unit):
                return None
            section[slot.symbol] = short_form({"value": text} | meta_data(slot.meta), "value")
        return section

    def _table(self, table: Table) -> Fields:
        arguments = self._slots(table.arguments)
        return Section(
            present(
                table=table.symbol,
                unit=self.unit(table.unit),
                values=self._column(table.values),
                arguments=arguments,
            )
        )

    def _transformed(self, whole: Transformed) -> Fields:
        return Section(
            present(
                transformed=whole.symbol,
                original=self.fields(whole.function),
                arguments=self._bindings(whole.arguments),
                result=whole.result and self.fields(whole.result),
            )
        )
