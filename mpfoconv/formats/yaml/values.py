"""Values from YAML data."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mpfoconv.formats.yaml.common import META, count, long_form, optional, read_meta, rest
from mpfoconv.formats.yaml.nodes import Item
from mpfoconv.formats.yaml.notation import UNIT_KEYS, Notation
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
from mpfoconv.model.number import ORDINARY
from mpfoconv.model.values import KINDS, kind_of
from mpfoconv.syntax.value_text import ValueText

Fields = dict[str, Item]

_BESIDE = ("unit", "tolerance")
_TEMPLATE = ("unit", "arguments", "parameters", "body", "markup")
_FUNCTIONS = ("Function", "Formula")


class ValueReader:
    """`kinds` gives the kind of value that each id has, for references that do not say."""

    def __init__(
        self, notation: Notation, text: ValueText, kinds: Callable[[str, int], str]
    ) -> None:
        self._notation = notation
        self._text = text
        self._kinds = kinds
        # The key that marks each long form, the further keys that it allows, and its reader.
        self._forms: dict[str, tuple[tuple[str, ...], Callable[[Item, Fields], Value]]] = {
            "table": (("unit", "values", "arguments"), self._table),
            "transformed": (("original", "arguments", "result"), self._transformed),
            "function": ((*_TEMPLATE, "values"), self._function),
            "template": (_TEMPLATE, self._template),
            "vector": (("of", *_BESIDE), self._vector),
            "matrix": (("of", *_BESIDE), self._matrix),
            "size": (("of", "default", "entries", *_BESIDE), self._sparse),
            "value": (("form", "unit_id", *_BESIDE), self._single),
            "text": ((), lambda item, fields: Text(fields["text"].text())),
            "ref": (("kind",), self._reference),
            "real": (("imaginary",), self._complex),
            "below": (("above", "relative"), self._tolerance),
            "lower": (("upper", "open"), self._interval),
            "factors": (UNIT_KEYS, notation.unit_in),
            "unit": (UNIT_KEYS, notation.unit_in),
        }

    def value(self, item: Item, *kinds: str, beside: tuple[str, ...] = ()) -> Any:
        """`kinds` are the endings that its kind may have; `beside` are others' keys."""
        if item.is_text:
            value = self._text.parse(item.text(), item.line)
        elif item.is_mapping:
            value = self._long(item, beside)
        else:
            value = self._list(item)
        kind = kind_of(value)
        if kind not in KINDS or (kinds and not kind.endswith(kinds)):
            wanted = (
                f"where a {' or '.join(kinds)} should"
                if kinds
                else "here, which MPFO does not have"
            )
            raise item.error(f"a {kind} stands {wanted}", "see docs/yaml.md for the forms")
        if not isinstance(value, Number):
            value.line = item.line
        return value

    def _long(self, item: Item, beside: tuple[str, ...]) -> Value:
        pairs = item.pairs()
        key = next((key for key in self._forms if key in pairs and key != "unit"), None)
        if key is None:
            # A misspelt key must not make a quantity pass for a unit.
            everything = {name for keys, _ in self._forms.values() for name in keys}
            item.fields(*self._forms, *everything, *META, *beside)
            key = "unit" if "unit" in pairs else "value"
        others, read = self._forms[key]
        fields = item.fields(*others, *META, *beside, needs=(key,))
        value = read(item, fields)
        if key in ("vector", "matrix", "size", "value") and not fields.keys().isdisjoint(_BESIDE):
            value = self._quantity(item, value, fields)
        meta = read_meta(fields)
        return replace(value, meta=meta) if meta else value

    def _list(self, item: Item) -> Value:
        """A bare list of two is a range, as its quoted form is; a longer one is a vector."""
        elements = list(item.items())
        if len(elements) != 2:
            return self._array(item, elements, ())
        lower, upper = (self.value(element, "Number", "Quantity") for element in elements)
        return self._checked_interval(item, Interval(lower, upper))

    def unit(self, item: Item) -> Value:
        """A value in a place where bare text is a unit."""
        if item.is_text:
            return self._text.parse_unit(item.text().strip(), item.line)
        if not item.is_mapping:
            return Array(
                tuple(self._notation.unit(element) for element in _some(item)), line=item.line
            )
        value: Value = self.value(item, "Unit", "Vector", "Matrix")
        if not kind_of(value).startswith("Unit"):
            raise item.error(f"a {kind_of(value)} stands where a unit should", "add 'of: unit'")
        return value

    def _single(self, item: Item, fields: Fields) -> Value:
        value: Value = self.value(fields["value"])
        if "form" in fields and isinstance(value, Number):
            return replace(value, form=fields["form"].text()).with_fitting_form()
        if "unit_id" in fields:
            if not isinstance(value, Quantity) or not isinstance(value.unit, Unit):
                raise item.error("'unit_id' needs a value with a unit")
            return replace(value, unit=replace(value.unit, meta=Meta(fields["unit_id"].text())))
        return value

    def _quantity(self, item: Item, value: Value, fields: Fields) -> Value:
        unit = self.unit(fields["unit"]) if "unit" in fields else None
        tolerance = self._tolerances(fields["tolerance"]) if "tolerance" in fields else None

        def completed(part: Value) -> Value:
            given = part if isinstance(part, Quantity) else Quantity(part)
            kind = kind_of(given.magnitude)
            if (
                (unit and given.unit)
                or (tolerance and given.tolerance)
                or "Number" not in kind
                or "Interval" in kind
                or "Toleranced" in kind
            ):
                raise item.error(
                    "this value cannot take that unit or tolerance", "give it once, to numbers"
                )
            return replace(given, unit=unit or given.unit, tolerance=tolerance or given.tolerance)

        if isinstance(value, Interval):
            return replace(value, lower=completed(value.lower), upper=completed(value.upper))
        return completed(value)

    def _tolerances(self, item: Item) -> Value:
        if item.is_text and item.text()[:1] in "0123456789.":
            return self._text.parse(f"± {item.text()}", item.line)
        value: Value = (
            self.value(item)
            if item.is_text or item.is_mapping
            else self._array(item, _some(item), ())
        )
        if not kind_of(value).startswith("Tolerance") or "Toleranced" in kind_of(value):
            raise item.error(
                f"a {kind_of(value)} stands where a tolerance should", "write ± 5% or +0.1/-0.2"
            )
        return value

    def _reference(self, item: Item, fields: Fields) -> Ref:
        target = fields["ref"].text()
        kind = (
            fields["kind"].choice((*KINDS, "Number"))
            if "kind" in fields
            else self._kinds(target, item.line)
        )
        return Ref(kind, target)

    def _complex(self, item: Item, fields: Fields) -> Complex:
        parts = [self.value(_needed(item, fields, key), "Number") for key in ("real", "imaginary")]
        if any(type(part) is not Number for part in parts):
            raise item.error("the parts of a complex number are real numbers")
        return Complex(*parts)

    def _sides(self, fields: Fields, key: str, sides: tuple[str, str]) -> list[bool]:
        chosen = [side.choice(sides) for side in fields[key].items()] if key in fields else []
        return [side in chosen for side in sides]

    def _tolerance(self, item: Item, fields: Fields) -> Tolerance:
        sides = "below", "above"
        lower, upper = (
            self.value(_needed(item, fields, side), "SNumber", "MNumber") for side in sides
        )
        return Tolerance(lower, upper, *self._sides(fields, "relative", sides))

    def _interval(self, item: Item, fields: Fields) -> Interval:
        sides = "lower", "upper"
        lower, upper = (
            self.value(_needed(item, fields, side), "Number", "Quantity") for side in sides
        )
        closed = (not is_open for is_open in self._sides(fields, "open", sides))
        return self._checked_interval(item, Interval(lower, upper, *closed))

    def _checked_interval(self, item: Item, interval: Interval) -> Interval:
        if kind_of(interval) != kind_of(replace(interval, lower=interval.upper)):
            remedy = 'give both a unit or a tolerance, or write "[-40, 125] degC"'
            raise item.error("the ends of the range are of different kinds", remedy)
        return interval

    def _element_reader(self, fields: Fields) -> Callable[[Item], Value]:
        kind = fields["of"].choice(("text", "unit")) if "of" in fields else None
        short: Callable[[Item], Value] = (
            self._notation.unit if kind == "unit" else lambda i: Text(i.text())
        )
        return lambda item: short(item) if kind and item.is_text else self.value(item)

    def _array(
        self, item: Item, items: Any, rows: tuple[int, ...], fields: Fields | None = None
    ) -> Value:
        read = self._element_reader(fields or {})
        plain = "of" not in (fields or {})
        elements = [(plain and _bare_number(element)) or read(element) for element in items]
        if not elements:
            raise item.error("an array is empty", "give it an element")
        if all(type(element) is Number for element in elements):
            return Array(tuple(elements), rows, line=item.line)
        _check_alike(item, elements)
        if not all(isinstance(element, Quantity) for element in elements):
            return Array(tuple(elements), rows, line=item.line)

        def column(name: str) -> Any:
            parts = [getattr(element, name) for element in elements]
            shared = name != "magnitude" and all(part == parts[0] for part in parts)
            return parts[0] if shared else Array(tuple(parts), rows)

        # MPFO keeps an array's numbers, units and tolerances apart.
        return Quantity(column("magnitude"), column("unit"), column("tolerance"))

    def _vector(self, item: Item, fields: Fields) -> Value:
        return self._array(item, fields["vector"].items(), (), fields)

    def _matrix(self, item: Item, fields: Fields) -> Value:
        rows = [_some(row) for row in fields["matrix"].items()]
        return self._array(
            item, (cell for row in rows for cell in row), tuple(map(len, rows)), fields
        )

    def _sparse(self, item: Item, fields: Fields) -> Sparse:
        size = fields["size"]
        shape = (count(size),) if size.is_text else tuple(map(count, size.items()))
        if len(shape) not in (1, 2):
            raise size.error("a size is one length, or rows and columns")
        read = self._element_reader(fields)
        given = fields.get("entries", Item("", item.line))
        entries = []
        for mapping in [given] if given.is_mapping else given.items():
            for key, value in mapping.pairs().items():
                index = tuple(
                    count(Item(part, value.line)) for part in key.replace(",", " ").split()
                )
                if len(index) != len(shape):
                    raise value.error(
                        f"the index '{key}' does not fit the size",
                        "give one number for each length",
                    )
                entries.append((index, read(value)))
        default = read(_needed(item, fields, "default"))
        _check_alike(item, [default, *(value for _, value in entries)])
        return Sparse(shape, default, tuple(entries))

    def _column(self, item: Item) -> Value:
        is_list = not item.is_text and not item.is_mapping
        value: Value = self._array(item, item.items(), ()) if is_list else self.value(item)
        if not kind_of(value).endswith(("Vector", "Matrix")) or "Quantity" in kind_of(value):
            raise item.error(
                "a table's column is a list of numbers or ranges", "give the unit beside it"
            )
        return value

    def _slots(self, item: Item | None) -> tuple[Slot, ...]:
        if item is None or not item.is_mapping:
            return tuple(
                Slot(name.text(), line=name.line) for name in (item.items() if item else ())
            )
        slots = []
        for symbol, entry in item.pairs().items():
            fields = long_form(entry, "unit", "at", "name")
            unit = self.unit(fields["unit"]) if "unit" in fields else None
            points = self._column(fields["at"]) if "at" in fields else None
            slots.append(
                Slot(optional(fields, "name") or symbol, unit, points, **rest(entry, fields))
            )
        return tuple(slots)

    def _template(
        self,
        item: Item,
        fields: Fields,
        key: str = "template",
        parameters: tuple[Slot, ...] | None = None,
    ) -> Template:
        unit = self.unit(fields["unit"]) if "unit" in fields else None
        arguments = self._slots(fields.get("arguments"))
        parameters = self._slots(fields.get("parameters")) if parameters is None else parameters
        for slot in (*arguments, *parameters):
            if bool(slot.unit) != bool(unit):
                remedy = (
                    "give the function and all its arguments and parameters a unit, or none of them"
                )
                raise item.error(
                    f"'{slot.symbol}' has {'a' if slot.unit else 'no'} unit, unlike the function",
                    remedy,
                )
        names = {slot.symbol for slot in (*arguments, *parameters)}
        _needed(item, fields, "body")
        body = Notation(self._notation.units, names).expression_in(fields, "body")
        return Template(fields[key].text(), body, unit, arguments, parameters, line=item.line)

    def _bindings(self, item: Item | None, *kinds: str) -> tuple[Binding, ...]:
        bindings = []
        for symbol, entry in item.pairs().items() if item else ():
            fields = entry.pairs() if entry.is_mapping else {}
            meta = read_meta(fields["binding"].fields(*META)) if "binding" in fields else None
            value = self.value(entry, *kinds, beside=("binding", "name"))
            bindings.append(
                Binding(optional(fields, "name") or symbol, value, meta=meta, line=entry.line)
            )
        return tuple(bindings)

    def _function(self, item: Item, fields: Fields) -> Function:
        if not fields["function"].is_text:
            if stray := fields.keys() & set(_TEMPLATE):
                raise item.error(f"'{min(stray)}' belongs inside the template")
            return Function(
                self.value(fields["function"], "Template"), self._bindings(fields.get("values"))
            )
        if "values" in fields:
            raise item.error("the values stand under 'parameters' here")
        slots, values = [], []
        for symbol, entry in fields["parameters"].pairs().items() if "parameters" in fields else ():
            given = long_form(entry, "value", needs=("value",))
            value, unit = self.value(given["value"], "Number", "Quantity"), None
            quantity = value if isinstance(value, Quantity) else Quantity(value)
            quantity = replace(quantity, unit=quantity.unit or Unit.named("dimensionless"))
            if "unit" in fields:
                unit = quantity.unit
                value = replace(quantity, unit=None) if quantity.tolerance else quantity.magnitude
            slots.append(Slot(symbol, unit, **rest(entry, given)))
            values.append(Binding(symbol, value if unit else quantity, line=entry.line))
        return Function(self._template(item, fields, "function", tuple(slots)), tuple(values))

    def _table(self, item: Item, fields: Fields) -> Table:
        arguments = self._slots(_needed(item, fields, "arguments"))
        if not all(slot.unit and slot.points for slot in arguments):
            raise item.error("each argument of a table has a 'unit', and its points under 'at'")
        unit, values = (
            self.unit(_needed(item, fields, "unit")),
            self._column(_needed(item, fields, "values")),
        )
        return Table(fields["table"].text(), unit, values, arguments)

    def _transformed(self, item: Item, fields: Fields) -> Transformed:
        function = self.value(_needed(item, fields, "original"), "Function")
        result = self.value(fields["result"], *_FUNCTIONS) if "result" in fields else None
        arguments = self._bindings(fields.get("arguments"), *_FUNCTIONS)
        return Transformed(fields["transformed"].text(), function, arguments, result)


def _needed(item: Item, fields: Fields, key: str) -> Item:
    if key not in fields:
        raise item.error(f"the key '{key}' is missing")
    return fields[key]


def _some(item: Item) -> list[Item]:
    elements = list(item.items())
    if not elements:
        raise item.error("a list is empty", "give it an element")
    return elements


def _bare_number(item: Item) -> Number | None:
    """The common element of a long vector, without the parser for values."""
    text = item.content
    return Number(text) if type(text) is str and ORDINARY.fullmatch(text) else None


def _check_alike(item: Item, elements: list[Value]) -> None:
    kinds = {kind_of(Array((element,))) for element in elements}
    if len(kinds) > 1:
        raise item.error(
            "the elements are of different kinds", "give all of them a unit or a tolerance, or none"
        )
