"""Turns values into YAML data: one line of text if that reads back exactly, and else a mapping.

The text is such as `5 mV ± 1%`, and the mapping is called the long form. A number's `form` is how
MathML wrote it, if that was unusual. A `Slot` is a function's argument or parameter, a `Template`
is an expression over slots, and a `Binding` gives a slot a value.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.yaml.common import by_name, compact, short_form, write_meta
from mpfoconv.formats.yaml.notation import Notation
from mpfoconv.formats.yaml.text import Data, FieldData, Lines, Row, Section
from mpfoconv.model import (
    Array,
    Binding,
    Complex,
    Component,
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
from mpfoconv.model.number import ORDINARY
from mpfoconv.model.tables import grid_axes, row_names
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.value_text import ValueText, is_percent_of_percent, starts_like_value
from mpfoconv.system.limits import as_limits, from_limits
from mpfoconv.system.scope import Scope

# An array of these names their kind under "of", so that each element can be bare text.
_ELEMENT_KINDS = {Text: "text", Unit: "unit"}


class ValueWriter:
    """Makes the YAML data of values whose units are those of `scope`."""

    def __init__(self, scope: Scope, notation: Notation) -> None:
        self.notation = notation
        # The text that each named unit has after a number, or None if that does not read back.
        self._suffixes: dict[str, str | None] = {}
        self.scope = scope
        self._text = ValueText(scope, scope.ratio)

    @cached_property
    def _long_forms(self) -> dict[type, Callable[[Any], FieldData]]:
        return {
            Text: lambda text: {"text": text.text},
            Number: lambda number: compact(value=number.text, form=number.form or None),
            Complex: lambda z: {"real": self.write(z.real), "imaginary": self.write(z.imaginary)},
            Unit: lambda unit: self.notation.write_unit_fields(replace(unit, meta=None)),
            Ref: lambda reference: {"ref": reference.target, "kind": reference.kind},
            Tolerance: self._write_tolerance,
            Quantity: self._write_quantity,
            Interval: self._write_interval,
            Array: self._write_array,
            Sparse: self._write_sparse,
            Template: self._write_template,
            Function: self._write_function,
            Table: self._write_table,
            Transformed: self._write_transformed,
        }

    def inside(self, component: Component) -> "ValueWriter":
        """Return the writer for a component. It shares the texts of units where it can."""
        scope, names = self.scope.inside(component), {v.name for v in component.variables}
        if scope is not self.scope:
            return ValueWriter(scope, Notation(scope, names))
        inner = ValueWriter(scope, self.notation.with_names(names))
        inner._suffixes = self._suffixes
        return inner

    def write(self, value: Value) -> Data:
        """Return the value's text if that says everything, and otherwise its mapping."""
        return short_form(self.write_fields(value), "value")

    def write_fields(self, value: Value) -> FieldData:
        """Return the value as a mapping, with its text under "value" if one line can say it.

        If a quantity's unit has an id and no other metadata, the id goes under "unit_id", so that
        the rest can still be text.
        """
        if type(value) is Quantity and (text := self._simple_text(value)):
            return {"value": text}
        bare = replace(value, meta=None) if value.meta else value
        unit_id = None
        match bare:
            case Quantity(unit=Unit() as unit) if unit.meta == Meta(unit.about.id):
                bare, unit_id = replace(bare, unit=replace(unit, meta=None)), unit.about.id
        if limits := self._write_limits(bare if unit_id is None else value):
            return limits | write_meta(value.meta)
        if text := self._exact_text(bare):
            return compact(value=text, unit_id=unit_id) | write_meta(value.meta)
        return self._long_forms[type(value)](value) | write_meta(value.meta)

    def _simple_text(self, quantity: Quantity) -> str | None:
        """Return the text of a quantity that is only a decimal and a unit's name, as most are.

        Whether such a text reads back does not depend on the digits, so each unit is tried once.
        """
        number, unit = quantity.magnitude, quantity.unit
        if type(number) is not Number or type(unit) is not Unit or not unit.is_bare:
            return None
        if quantity.meta or quantity.tolerance or number.meta or number.form or number.unit:
            return None
        if not (name := unit.name) or not ORDINARY.fullmatch(number.text) or number.text[-1] == ".":
            return None
        if name not in self._suffixes:
            text = self.notation.write_unit(unit)
            fits = type(text) is str and self._reads_as(f"1 {text}", Quantity(Number("1"), unit))
            self._suffixes[name] = f" {text}" if fits else None
        suffix = self._suffixes[name]
        return suffix and number.text + suffix

    def _write_limits(self, value: Value) -> FieldData | None:
        """Return "typ" with "min" or "max", for a tolerance that has no bound on one side."""
        if not isinstance(value, Quantity) or not isinstance(value.tolerance, Tolerance):
            return None
        if Number("INF") not in (value.tolerance.lower, value.tolerance.upper):
            return None
        limits = as_limits(value)
        if limits is None or bool(limits.minimum) == bool(limits.maximum):
            return None
        ends = [Quantity(n, value.unit) if n and value.unit else n for n in limits]
        texts = [self._exact_text(end) if end else None for end in ends]
        with suppress(ConversionError):
            if texts[1] and from_limits(ends[0], ends[1], ends[2], self.scope) == value:
                return compact(min=texts[0], typ=texts[1], max=texts[2])
        return None

    def _exact_text(self, value: Value) -> str | None:
        """Return the text that reads back as exactly this value, if there is one."""
        if type(value) is Number:
            return None if value.form else value.text
        text = self._text.format(value)
        return text if text and self._reads_as(text, value) else None

    def _reads_as(self, text: str, value: Value) -> bool:
        try:
            return self._text.parse(text) == value
        except ConversionError:
            return False

    def _write_unit(self, value: Value) -> Data:
        """Return the data for a key under which bare text is a unit, and "@id" refers to one."""
        match value:
            case Unit():
                return self.notation.write_unit(value)
            case Ref("Unit", target, meta=None) if target.split() == [target]:
                return f"@{target}"
        return self.write_fields(value)

    def _write_tolerance(self, tolerance: Tolerance) -> FieldData:
        sides = (("below", tolerance.lower_relative), ("above", tolerance.upper_relative))
        relative = Row(side for side, is_relative in sides if is_relative)
        below, above = self.write(tolerance.lower), self.write(tolerance.upper)
        return compact(below=below, above=above, relative=relative or None)

    def _write_interval(self, interval: Interval) -> FieldData:
        sides = (("lower", interval.lower_closed), ("upper", interval.upper_closed))
        open_ends = Row(side for side, closed in sides if not closed)
        lower, upper = self.write(interval.lower), self.write(interval.upper)
        return compact(lower=lower, upper=upper, open=open_ends or None)

    def _write_quantity(self, quantity: Quantity) -> FieldData:
        """Return a quantity's fields.

        An array without metadata puts its own keys beside the unit.
        """
        magnitude = quantity.magnitude
        merges = isinstance(magnitude, Array | Sparse) and magnitude.meta is None
        data = self.write_fields(magnitude) if merges else compact(value=self.write(magnitude))
        tolerance = self.write(quantity.tolerance) if quantity.tolerance else None
        if isinstance(tolerance, str) and is_percent_of_percent(quantity):
            tolerance += " rel"
        unit = self._write_unit(quantity.unit) if quantity.unit else None
        return data | compact(unit=unit, tolerance=tolerance)

    def _write_element(self, element: Value, kind: str | None) -> Data:
        """Return an array's element, as bare text if it can be.

        `kind` is what the array is "of".
        """
        return short_form(self.write_fields(element), kind or "value")

    def _write_array(self, array: Array) -> FieldData:
        """Return a "vector" or "matrix".

        Numbers and short texts share a line, or one for each row.
        """
        kind = _ELEMENT_KINDS.get(type(array.elements[0]))
        # A vector may have millions of bare numbers, whose text is then all that is needed.
        if all(type(e) is Number and not e.meta and not e.form for e in array.elements):
            elements: list[Data] = Row(map(str, array.elements))
        else:
            elements = [self._write_element(element, kind) for element in array.elements]
            if all(type(e) is str and len(e) < 12 for e in elements):
                elements = Row(elements)
        if not array.row_lengths:
            return compact(vector=elements, of=kind)
        remaining = iter(elements)
        rows = Lines(type(elements)(islice(remaining, length)) for length in array.row_lengths)
        return compact(matrix=rows, of=kind)

    def _write_sparse(self, sparse: Sparse) -> FieldData:
        """Return a sparse array, whose "entries" are keyed by index, such as "1 2"."""
        kind = _ELEMENT_KINDS.get(type(sparse.default))
        pairs = [(" ".join(map(str, ix)), self._write_element(e, kind)) for ix, e in sparse.entries]
        # One mapping cannot hold an index twice.
        distinct = len(dict(pairs)) == len(pairs)
        entries = dict(pairs) if distinct else Lines({index: data} for index, data in pairs)
        size, default = Row(map(str, sparse.shape)), self._write_element(sparse.default, kind)
        return compact(size=size, of=kind, default=default, entries=entries or None)

    def _write_slots(self, slots: tuple[Slot, ...]) -> Data | None:
        """Return distinct, bare slots as a list of names, others as a mapping, and none as None."""
        are_bare = not any(slot.unit or slot.meta or slot.points for slot in slots)
        if are_bare and len(set(slots)) == len(slots):
            return Row(slot.symbol for slot in slots) or None
        return by_name(((slot.symbol, self._write_slot(slot)) for slot in slots), "unit")

    def _write_slot(self, slot: Slot) -> FieldData:
        points = self._write_column(slot.points) if slot.points else None
        unit = self._write_unit(slot.unit) if slot.unit else None
        return compact(unit=unit, at=points) | write_meta(slot.meta)

    def _write_column(self, value: Value) -> Data:
        """Return a table's values or an argument's points, as a bare list if that loses nothing."""
        fields = self.write_fields(value)
        return fields["vector"] if fields.keys() == {"vector"} else fields

    def _write_template(
        self, template: Template, key: str = "template", parameters: Section | None = None
    ) -> FieldData:
        """Return a template with its symbol under `key`. Any `parameters` replace its own."""
        names = {slot.symbol for slot in (*template.arguments, *template.parameters)}
        return compact(
            **{key: template.symbol},
            unit=self._write_unit(template.unit) if template.unit else None,
            arguments=self._write_slots(template.arguments),
            parameters=parameters or self._write_slots(template.parameters),
        ) | Notation(self.notation.units, names).write_expression_fields(template.body, "body")

    def _write_bindings(self, bindings: tuple[Binding, ...]) -> Section | None:
        pairs = ((binding.symbol, self._write_binding(binding)) for binding in bindings)
        return by_name(pairs, "value") or None

    def _write_binding(self, binding: Binding) -> FieldData:
        return self.write_fields(binding.value) | compact(binding=write_meta(binding.meta) or None)

    def _write_function(self, function: Function) -> FieldData:
        """Return a function as one mapping with `parameters: {k: 2 mV}`, if that loses nothing.

        Otherwise the template is nested under "function", and "values" binds its parameters.
        """
        template = function.template
        if isinstance(template, Template) and template.meta is None:
            parameters = self._write_parameters(template, function.values)
            if parameters is not None:
                return self._write_template(template, "function", parameters)
        return compact(
            function=self.write_fields(template), values=self._write_bindings(function.values)
        )

    def _write_parameters(self, template: Template, values: tuple[Binding, ...]) -> Section | None:
        """Return each parameter with its value as one text, or None if that would lose anything.

        The values must match the parameters one to one, in order. A template with a unit needs
        numbers without a unit for slots that have one, and one without needs quantities for slots
        that have none.
        """
        symbols = [slot.symbol for slot in template.parameters]
        if symbols != [binding.symbol for binding in values] or len(set(symbols)) < len(symbols):
            return None
        section = Section()
        for slot, binding in zip(template.parameters, values, strict=True):
            value = binding.value
            simple = isinstance(value, Number if template.unit else Quantity)
            if template.unit and isinstance(value, Quantity) and value.tolerance and not value.unit:
                value, simple = replace(value, unit=slot.unit), True
            elif template.unit:
                value = Quantity(value, slot.unit)
            text = self._exact_text(value)
            if binding.meta or not text or not simple or bool(slot.unit) != bool(template.unit):
                return None
            data = self._write_limits(value) or compact(value=text)
            section[slot.symbol] = short_form(data | write_meta(slot.meta), "value")
        return section

    def _write_table(self, table: Table) -> FieldData:
        """Return a table. The values of a grid are nested lists, with a line for each row."""
        values, axes = self._write_column(table.values), grid_axes(table)
        if axes and isinstance(values, list) and all(type(cell) is str for cell in values):
            nested: list[Data] = values
            for level, axis in enumerate(reversed(axes[1:])):
                assert isinstance(axis.points, Array)
                length, kind = len(axis.points.elements), Lines if level else Row
                nested = [kind(nested[at : at + length]) for at in range(0, len(nested), length)]
            values = Lines(nested)
        else:
            axes = table.arguments
        arguments = by_name(((slot.symbol, self._write_axis(slot)) for slot in axes), "unit")
        unit = self._write_unit(table.unit)
        return compact(table=table.symbol, unit=unit, values=values, arguments=arguments or None)

    def _write_axis(self, slot: Slot) -> FieldData:
        """Return a table's argument. Names that would pass for numbers stand under "names"."""
        names = row_names(slot)
        if not names or slot.unit != DIMENSIONLESS or (slot.points and slot.points.meta):
            return self._write_slot(slot)
        at = compact(names=Row(names)) if all(map(starts_like_value, names)) else Row(names)
        return compact(at=at) | write_meta(slot.meta)

    def _write_transformed(self, transformed: Transformed) -> FieldData:
        return compact(
            transformed=transformed.symbol,
            original=self.write_fields(transformed.function),
            arguments=self._write_bindings(transformed.arguments),
            result=self.write_fields(transformed.result) if transformed.result else None,
        )
