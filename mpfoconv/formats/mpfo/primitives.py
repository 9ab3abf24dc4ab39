"""Reads MPFO's primitives, the elements for numbers, units, arrays and functions, into values."""

from collections.abc import Callable
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.mpfo.cursor import (
    ElementCursor,
    count_of,
    has_bound_type,
    meta_of,
    only,
    tag_of,
    unexpected,
)
from mpfoconv.formats.mpfo.vocabulary import COMPLEX, PRIMITIVES, SPARSE, XINCLUDE
from mpfoconv.model import (
    Apply,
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
    Value,
)
from mpfoconv.model.values import kind_of
from mpfoconv.syntax import xml
from mpfoconv.syntax.strict import StrictReader
from mpfoconv.syntax.xml import Element
from mpfoconv.system.evaluation import constant_value

_NUMBER_KINDS = ("SNumber", "MNumber", "Number")


def _element_kind(kind: str) -> str:
    return kind.removesuffix("Vector").removesuffix("Matrix")


class PrimitiveReader:
    """Reads primitives. `include` gives the value or text that an XInclude in one stands for."""

    def __init__(self, log: Log, include: Callable[[Element], Value]) -> None:
        self._log = log
        self._include = include
        self._strict = StrictReader(log)
        self._readers: dict[str, Callable[[Element], Value]] = {
            "include": include,
            "String": self._string,
            "SNumber": self._simple_number,
            "MNumber": self._mathml_number,
            "Unit": self._unit,
            "Tolerance": self._tolerance,
            "Formula": self._function,
            "SymbolicFunction": self._function,
            "TableFunction": self._table,
            "TransformedFunction": self._transformed,
        }

    def _reader(self, name: str) -> Callable[[Element], Value]:
        """The reader for a compound name, such as "QuantityIntervalRef". The first match wins."""
        for part, read in (
            ("Ref", self._reference),
            ("Template", self._template),
            ("Sparse", self._sparse),
            ("IntervalVector", self._array),
            ("Interval", self._interval),
            ("Toleranced", self._quantity),
            ("Quantity", self._quantity),
        ):
            if part in name:
                return read
        return self._array

    def value(self, element: Element, *kinds: str) -> Value:
        """The value of a primitive, whose kind must end in one of `kinds` if any are given."""
        name = tag_of(element)
        if name not in self._readers:
            if name not in PRIMITIVES:
                raise unexpected(element, PRIMITIVES)
            self._readers[name] = self._reader(name)
        value = self._readers[name](element)
        kind = kind_of(value)
        if kind != name.removesuffix("Ref") and name not in ("include", "SNumber"):
            message = f"<{name}> holds what belongs in a <{kind}>"
            raise ConversionError("bad-structure", message, xml.line_of(element))
        if kinds and not kind.endswith(kinds):
            raise unexpected(element)
        return value

    def _text(self, element: Element) -> tuple[str, Meta | None]:
        text, foreign = element.text or "", []
        for child in element:
            if child.tag == XINCLUDE and isinstance(included := self._include(child), Text):
                text += included.text
            elif isinstance(child.tag, str):
                raise unexpected(child)
            else:
                foreign.append((0, xml.verbatim(child)))
            text += child.tail or ""
        return text, meta_of(element, (), foreign)

    def _string(self, element: Element) -> Text:
        text, meta = self._text(element)
        return Text(text, meta=meta, line=xml.line_of(element))

    def _simple_number(self, element: Element) -> Number:
        # Most numbers are bare text, and a vector may have millions of them.
        is_bare = not len(element) and not element.keys()
        text, meta = (element.text or "", None) if is_bare else self._text(element)
        number = Number.parse(text, xml.line_of(element))
        number.meta = meta
        if number.kind not in ("integer", "real"):
            message = f"an <SNumber> is a plain decimal, so '{number}' is read as an <MNumber>"
            self._log.add("irregular-spelling", message, xml.line_of(element))
        return number

    def _math_content(self, cursor: ElementCursor) -> Element:
        return cursor.one_in(cursor.need(cursor.take(cursor.children, "math"), "math"))

    def _mathml_number(self, element: Element) -> Number | Complex:
        cursor = ElementCursor(element, self._log)
        content = self._strict.read(self._math_content(cursor), units=False)
        cursor.keep("content", content.meta)
        match content:
            case Apply("apply", (head, Number() as real, Number() as imaginary)) if head == COMPLEX:
                return Complex(real, imaginary, **cursor.extras())
            case Number():
                number = content
            case Apply("infinity" | "notanumber" as name):
                number = Number("INF" if name == "infinity" else "NaN")
            case _:
                value = constant_value(content, {})
                if value is None:
                    raise ConversionError(
                        "bad-number", "the <MNumber> holds no number", cursor.line
                    )
                number = Number.of(value)
        if number is not content:
            message = f"the <MNumber> holds an expression, and is read as {number}"
            self._log.add("irregular-spelling", message, cursor.line)
        form = number.form or (number.kind if number.kind in ("integer", "real") else "")
        return Number(number.text, None, form, cursor.extras()["meta"])

    def _unit(self, element: Element) -> Value:
        cursor = ElementCursor(element, self._log)
        unit = self._strict.unit(self._math_content(cursor))
        return replace(unit, **cursor.extras())

    def _reference(self, element: Element) -> Ref:
        cursor = ElementCursor(element, self._log, ("Ref",))
        cursor.take(cursor.children)
        kind = tag_of(element).removesuffix("Ref")
        return Ref(kind, xml.required(element, "Ref"), **cursor.extras())

    def _bounds(
        self, cursor: ElementCursor, types: tuple[str, str], *kinds: str
    ) -> tuple[Value, Value, bool, bool]:
        """The lower and the upper bound, and whether each has the first of the two `types`."""
        found = cursor.take(cursor.children, "LowerBound", "UpperBound")
        bounds = cursor.need(found, "LowerBound"), cursor.need(found, "UpperBound")
        lower, upper = (self.value(cursor.one_in(bound, "BoundType"), *kinds) for bound in bounds)
        return lower, upper, has_bound_type(bounds[0], *types), has_bound_type(bounds[1], *types)

    def _tolerance(self, element: Element) -> Tolerance:
        cursor = ElementCursor(element, self._log)
        bounds = self._bounds(cursor, ("relative", "absolute"), "SNumber", "MNumber")
        return Tolerance(*bounds, **cursor.extras())

    def _interval(self, element: Element) -> Interval:
        cursor = ElementCursor(element, self._log)
        bounds = self._bounds(cursor, ("closed", "open"), tag_of(element).removesuffix("Interval"))
        return Interval(*bounds, **cursor.extras())

    def _quantity(self, element: Element) -> Quantity:
        cursor = ElementCursor(element, self._log)
        parts: dict[str, Value] = {}
        for child in cursor.children:
            value = self.value(child)
            kind = _element_kind(kind_of(value).replace("Sparse", ""))
            role = "Number" if kind in _NUMBER_KINDS else kind
            if role in parts or role not in ("Number", "Unit", "Tolerance"):
                raise unexpected(child)
            parts[role] = value
        name = tag_of(element)
        needs = {"Number": True, "Unit": "Quantity" in name, "Tolerance": "Toleranced" in name}
        for role, needed in needs.items():
            if needed and role not in parts:
                message = f"<{name}> has no {role.lower()}"
                raise ConversionError("bad-structure", message, cursor.line)
        return Quantity(
            parts["Number"], parts.get("Unit"), parts.get("Tolerance"), **cursor.extras()
        )

    def _array(self, element: Element) -> Array:
        name = tag_of(element)
        kind, is_matrix = _element_kind(name), name.endswith("Matrix")
        if name == "NumberVector" and (numbers := self._plain_numbers(element)):
            return Array(numbers, meta=meta_of(element, (), []), line=xml.line_of(element))
        cursor = ElementCursor(element, self._log)
        rows = [cursor.children]
        if is_matrix:
            for row in cursor.children:
                if tag_of(row) != f"{name}Row":
                    raise unexpected(row, [f"{name}Row"])
            rows = [cursor.inside(row) for row in cursor.children]
        if not rows or not all(rows):
            message = f"<{name}> or one of its rows is empty"
            raise ConversionError("bad-structure", message, cursor.line)
        elements = tuple(self._element(child, kind) for row in rows for child in row)
        return Array(elements, tuple(map(len, rows)) if is_matrix else (), **cursor.extras())

    def _element(self, element: Element, kind: str) -> Value:
        value = self.value(element)
        if kind_of(value) not in (_NUMBER_KINDS if kind == "Number" else (kind,)):
            raise unexpected(element)
        return value

    def _plain_numbers(self, vector: Element) -> tuple[Number, ...]:
        """The numbers of a vector that has only bare <SNumber>s, and otherwise none.

        A cursor would hold an object for each child, and a vector may have millions.
        """
        tag = str(vector.tag).removesuffix("NumberVector") + "SNumber"
        numbers = []
        known: dict[str, str] = {}
        for child in xml.children(vector, self._log):
            if child.tag != tag or len(child) or child.keys():
                return ()
            text = child.text or ""
            # Long measurements repeat their values, whose text is then checked and held once.
            checked = known.get(text) or self._simple_number(child).text
            if len(known) < 2**16:
                known[text] = checked
            numbers.append(Number(checked))
        return tuple(numbers)

    def _sparse(self, element: Element) -> Sparse:
        name = tag_of(element)
        sizes, indices = SPARSE[2 if name.endswith("Matrix") else 1]
        kind = name.partition("Sparse")[0]
        cursor = ElementCursor(element, self._log, sizes)
        found = cursor.take(cursor.children, "DefaultElement", "Elements")
        default = self._element(cursor.one_in(cursor.need(found, "DefaultElement")), kind)
        shape = tuple(count_of(element, size) for size in sizes)
        entries = []
        for entry in self._listed(cursor, found.get("Elements"), "Element"):
            index = tuple(count_of(entry, attribute) for attribute in indices)
            if any(at > length for at, length in zip(index, shape, strict=True)):
                message = f"the index {index} lies outside the array's size {shape}"
                message, line = message.replace(",)", ")"), xml.line_of(entry)
                self._log.add("unexpected-content", message, line, "correct the index")
            entries.append((index, self._element(cursor.one_in(entry, *indices), kind)))
        return Sparse(shape, default, tuple(entries), **cursor.extras())

    def _listed(self, cursor: ElementCursor, wrapper: Element | None, *names: str) -> list[Element]:
        """The children of an optional wrapper, each of which must have one of these names."""
        children = [] if wrapper is None else cursor.inside(wrapper)
        for child in children:
            if tag_of(child) not in names:
                raise unexpected(child, names)
        return children

    def _unit_and_points(self, children: list[Element]) -> tuple[Value | None, Value | None]:
        found: dict[str, Value] = {}
        for child in children:
            value = self.value(child, "Unit", "Vector", "Matrix")
            role = "unit" if kind_of(value).startswith("Unit") else "points"
            if role in found:
                raise unexpected(child)
            found[role] = value
        return found.get("unit"), found.get("points")

    def _slots(
        self, cursor: ElementCursor, found: dict[str, Element], name: str
    ) -> tuple[Slot, ...]:
        slots = []
        for element in self._listed(cursor, found.get(f"{name}s"), name, f"{name}WithUnit"):
            inner = ElementCursor(element, self._log, ("Symbol",))
            unit, points = self._unit_and_points(inner.children)
            if unit is None and tag_of(element) != name:
                inner.need({}, "Unit")
            slots.append(Slot(xml.required(element, "Symbol"), unit, points, **inner.extras()))
        return tuple(slots)

    def _template(self, element: Element) -> Template:
        cursor = ElementCursor(element, self._log, ("Symbol",))
        found = cursor.take(cursor.children, "", "Arguments", "Parameters", "math")
        if tag_of(element) != "FormulaTemplate":
            cursor.need(found, "", "<Unit>")
        unit = self._unit_and_points([found[""]])[0] if "" in found else None
        arguments = self._slots(cursor, found, "Argument")
        parameters = self._slots(cursor, found, "Parameter")
        body = self._strict.read(cursor.one_in(cursor.need(found, "math")))
        symbol = xml.required(element, "Symbol")
        return Template(symbol, body, unit, arguments, parameters, **cursor.extras())

    def _bindings(self, elements: list[Element], *kinds: str) -> tuple[Binding, ...]:
        bindings = []
        for element in elements:
            inner = ElementCursor(element, self._log, ("Symbol",))
            value = self.value(only(inner.children, element), *kinds)
            bindings.append(Binding(xml.required(element, "Symbol"), value, **inner.extras()))
        return tuple(bindings)

    def _function(self, element: Element) -> Function:
        cursor = ElementCursor(element, self._log)
        found = cursor.take(cursor.children, "", "ParameterValues")
        template = self.value(cursor.need(found, "", "template"), "Template")
        assert isinstance(template, Template | Ref)
        names = "ParameterValue", "ParameterValueMagnitude"
        values = self._listed(cursor, found.get("ParameterValues"), *names)
        return Function(template, self._bindings(values), **cursor.extras())

    def _table(self, element: Element) -> Table:
        cursor = ElementCursor(element, self._log, ("Symbol",))
        found = cursor.take(cursor.children, "Value", "Arguments")
        unit, values = self._unit_and_points(cursor.inside(cursor.need(found, "Value")))
        arguments = self._slots(cursor, found, "Argument")
        if unit is None or values is None or not all(s.unit and s.points for s in arguments):
            message = "a table's value and each of its arguments need a unit and a vector"
            raise ConversionError("bad-structure", message, cursor.line)
        return Table(xml.required(element, "Symbol"), unit, values, arguments, **cursor.extras())

    def _transformed(self, element: Element) -> Transformed:
        cursor = ElementCursor(element, self._log, ("Symbol",))
        found = cursor.take(cursor.children, "", "Transformation")
        function = self.value(cursor.need(found, "", "function"), "Function")
        inside = cursor.inside(cursor.need(found, "Transformation"))
        steps = cursor.take(inside, "ArgumentTransformations", "ValueTransformation")
        wrapper = steps.get("ArgumentTransformations")
        elements = self._listed(cursor, wrapper, "ArgumentTransformation")
        arguments = self._bindings(elements, "Function", "Formula")
        result = None
        if "ValueTransformation" in steps:
            result = self.value(cursor.one_in(steps["ValueTransformation"]), "Function", "Formula")
        symbol = xml.required(element, "Symbol")
        return Transformed(symbol, function, arguments, result, **cursor.extras())
