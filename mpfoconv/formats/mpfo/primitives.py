"""MPFO's primitives as values."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.mpfo.cursor import (
    ElementCursor,
    count_of,
    is_first,
    meta_of,
    only,
    tag_of,
    unexpected,
)
from mpfoconv.formats.mpfo.vocabulary import (
    COMPLEX,
    PRIMITIVES,
    SPARSE,
    XINCLUDE,
)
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


class PrimitiveReader:
    """`include` gives the value, or the text, that an XInclude inside a primitive stands for."""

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
        """By what a compound name says, in the order in which its parts decide."""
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

    def value(self, element: Element, *kinds: str) -> Any:
        """The value of a primitive. `kinds` are the endings that its kind may have."""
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
            raise unexpected(element, ())
        return value

    def _text(self, element: Element) -> tuple[str, Meta | None]:
        text, foreign = element.text or "", []
        for child in element:
            if child.tag == XINCLUDE and isinstance(included := self._include(child), Text):
                text += included.text
            elif isinstance(child.tag, str):
                raise unexpected(child, ())
            else:
                foreign.append((0, xml.verbatim(child)))
            text += child.tail or ""
        return text, meta_of(element, (), foreign)

    def _string(self, element: Element) -> Text:
        text, meta = self._text(element)
        return Text(text, meta=meta, line=xml.line_of(element))

    def _simple_number(self, element: Element) -> Number:
        text, meta = (
            self._text(element) if len(element) or element.keys() else (element.text or "", None)
        )
        number = Number.parse(text, xml.line_of(element))
        number.meta = meta
        if number.kind not in ("integer", "real"):
            message = f"an <SNumber> is a plain decimal, so '{number}' is read as an <MNumber>"
            self._log.add("irregular-spelling", message, xml.line_of(element))
        return number

    def _mathematics(self, owner: ElementCursor) -> Element:
        return owner.one_in(owner.need(owner.take(owner.children, "math"), "math"))

    def _mathml_number(self, element: Element) -> Number | Complex:
        owner = ElementCursor(element, self._log)
        content = self._strict.read(self._mathematics(owner), units=False)
        owner.keep("content", content.meta)
        match content:
            case Apply("apply", (head, Number() as real, Number() as imaginary)) if head == COMPLEX:
                return Complex(real, imaginary, **owner.rest())
            case Number():
                number = content
            case Apply("infinity" | "notanumber" as name):
                number = Number("INF" if name == "infinity" else "NaN")
            case _:
                value = constant_value(content, {})
                if value is None:
                    raise ConversionError("bad-number", "the <MNumber> holds no number", owner.line)
                number = Number.of(value)
        if number is not content:
            message = f"the <MNumber> holds an expression, and is read as {number}"
            self._log.add("irregular-spelling", message, owner.line)
        form = number.form or (number.kind if number.kind in ("integer", "real") else "")
        return Number(number.text, None, form, owner.rest()["meta"])

    def _unit(self, element: Element) -> Value:
        owner = ElementCursor(element, self._log)
        unit = self._strict.unit(self._mathematics(owner))
        return replace(unit, **owner.rest())

    def _reference(self, element: Element) -> Ref:
        owner = ElementCursor(element, self._log, ("Ref",))
        owner.take(owner.children)
        return Ref(
            tag_of(element).removesuffix("Ref"), xml.required(element, "Ref"), **owner.rest()
        )

    def _bounds(
        self, element: Element, choices: tuple[str, str], *kinds: str
    ) -> tuple[list[Any], dict[str, Any]]:
        owner = ElementCursor(element, self._log)
        found = owner.take(owner.children, "LowerBound", "UpperBound")
        bounds = [owner.need(found, name) for name in ("LowerBound", "UpperBound")]
        ends = [self.value(owner.one_in(bound, "BoundType"), *kinds) for bound in bounds]
        return [*ends, *(is_first(bound, *choices) for bound in bounds)], owner.rest()

    def _tolerance(self, element: Element) -> Tolerance:
        parts, rest = self._bounds(element, ("relative", "absolute"), *_NUMBER_KINDS[:2])
        return Tolerance(*parts, **rest)

    def _interval(self, element: Element) -> Interval:
        parts, rest = self._bounds(
            element, ("closed", "open"), tag_of(element).removesuffix("Interval")
        )
        return Interval(*parts, **rest)

    def _quantity(self, element: Element) -> Quantity:
        owner = ElementCursor(element, self._log)
        parts: dict[str, Value] = {}
        for child in owner.children:
            value = self.value(child)
            kind = (
                kind_of(value).replace("Sparse", "").removesuffix("Vector").removesuffix("Matrix")
            )
            role = "Number" if kind in _NUMBER_KINDS else kind
            if role in parts or role not in ("Number", "Unit", "Tolerance"):
                raise unexpected(child, ())
            parts[role] = value
        name = tag_of(element)
        for role, needed in (
            ("Number", True),
            ("Unit", "Quantity" in name),
            ("Tolerance", "Toleranced" in name),
        ):
            if needed and role not in parts:
                raise ConversionError(
                    "bad-structure", f"<{name}> has no {role.lower()}", owner.line
                )
        return Quantity(parts["Number"], parts.get("Unit"), parts.get("Tolerance"), **owner.rest())

    def _array(self, element: Element) -> Array:
        name = tag_of(element)
        kind = name.removesuffix("Vector").removesuffix("Matrix")
        if name == "NumberVector" and (numbers := self._plain_numbers(element)):
            return Array(numbers, meta=meta_of(element, (), []), line=xml.line_of(element))
        owner = ElementCursor(element, self._log)
        rows = [owner.children]
        if name.endswith("Matrix"):
            for row in owner.children:
                if tag_of(row) != f"{name}Row":
                    raise unexpected(row, [f"{name}Row"])
            rows = [owner.inside(row) for row in owner.children]
        if not rows or not all(rows):
            raise ConversionError(
                "bad-structure", f"<{name}> or one of its rows is empty", owner.line
            )
        elements = tuple(self._element(child, kind) for row in rows for child in row)
        return Array(
            elements, tuple(map(len, rows)) if name.endswith("Matrix") else (), **owner.rest()
        )

    def _element(self, element: Element, kind: str) -> Value:
        value: Value = self.value(element)
        if kind_of(value) not in (_NUMBER_KINDS if kind == "Number" else (kind,)):
            raise unexpected(element, ())
        return value

    def _plain_numbers(self, vector: Element) -> tuple[Number, ...]:
        """A vector of bare `SNumber`s, read without holding its elements; otherwise nothing."""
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
        owner = ElementCursor(element, self._log, sizes)
        found = owner.take(owner.children, "DefaultElement", "Elements")
        default = self._element(owner.one_in(owner.need(found, "DefaultElement")), kind)
        shape = tuple(count_of(element, size) for size in sizes)
        entries = []
        for entry in self._each(owner, found.get("Elements"), "Element"):
            index = tuple(count_of(entry, attribute) for attribute in indices)
            if any(at > length for at, length in zip(index, shape, strict=True)):
                message = f"the index {index} lies outside the array's size {shape}".replace(
                    ",)", ")"
                )
                self._log.add(
                    "unexpected-content", message, xml.line_of(entry), "correct the index"
                )
            entries.append((index, self._element(owner.one_in(entry, *indices), kind)))
        return Sparse(shape, default, tuple(entries), **owner.rest())

    def _each(self, owner: ElementCursor, wrapper: Element | None, *names: str) -> list[Element]:
        children = [] if wrapper is None else owner.inside(wrapper)
        for child in children:
            if tag_of(child) not in names:
                raise unexpected(child, names)
        return children

    def _unit_and_points(self, children: list[Element]) -> tuple[Value | None, Value | None]:
        found: dict[bool, Value] = {}
        for child in children:
            value = self.value(child, "Unit", "Vector", "Matrix")
            is_unit = kind_of(value).startswith("Unit")
            if is_unit in found:
                raise unexpected(child, ())
            found[is_unit] = value
        return found.get(True), found.get(False)

    def _slots(
        self, owner: ElementCursor, found: dict[str, Element], name: str
    ) -> tuple[Slot, ...]:
        slots = []
        for element in self._each(owner, found.get(f"{name}s"), name, f"{name}WithUnit"):
            inner = ElementCursor(element, self._log, ("Symbol",))
            unit, points = self._unit_and_points(inner.children)
            if unit is None and tag_of(element) != name:
                inner.need({}, "Unit")
            slots.append(Slot(xml.required(element, "Symbol"), unit, points, **inner.rest()))
        return tuple(slots)

    def _template(self, element: Element) -> Template:
        owner = ElementCursor(element, self._log, ("Symbol",))
        found = owner.take(owner.children, "", "Arguments", "Parameters", "math")
        if tag_of(element) != "FormulaTemplate":
            owner.need(found, "", "<Unit>")
        unit = self._unit_and_points([found[""]])[0] if "" in found else None
        arguments, parameters = (
            self._slots(owner, found, name) for name in ("Argument", "Parameter")
        )
        body = self._strict.read(owner.one_in(owner.need(found, "math")))
        return Template(
            xml.required(element, "Symbol"), body, unit, arguments, parameters, **owner.rest()
        )

    def _bindings(self, elements: list[Element], *kinds: str) -> tuple[Binding, ...]:
        bindings = []
        for element in elements:
            inner = ElementCursor(element, self._log, ("Symbol",))
            value = self.value(only(inner.children, element), *kinds)
            bindings.append(Binding(xml.required(element, "Symbol"), value, **inner.rest()))
        return tuple(bindings)

    def _function(self, element: Element) -> Function:
        owner = ElementCursor(element, self._log)
        found = owner.take(owner.children, "", "ParameterValues")
        template = self.value(owner.need(found, "", "template"), "Template")
        values = self._each(
            owner, found.get("ParameterValues"), "ParameterValue", "ParameterValueMagnitude"
        )
        return Function(template, self._bindings(values), **owner.rest())

    def _table(self, element: Element) -> Table:
        owner = ElementCursor(element, self._log, ("Symbol",))
        found = owner.take(owner.children, "Value", "Arguments")
        unit, values = self._unit_and_points(owner.inside(owner.need(found, "Value")))
        arguments = self._slots(owner, found, "Argument")
        if unit is None or values is None or not all(s.unit and s.points for s in arguments):
            message = "a table's value and each of its arguments need a unit and a vector"
            raise ConversionError("bad-structure", message, owner.line)
        return Table(xml.required(element, "Symbol"), unit, values, arguments, **owner.rest())

    def _transformed(self, element: Element) -> Transformed:
        owner = ElementCursor(element, self._log, ("Symbol",))
        found = owner.take(owner.children, "", "Transformation")
        function = self.value(owner.need(found, "", "function"), "Function")
        inside = owner.inside(owner.need(found, "Transformation"))
        steps = owner.take(inside, "ArgumentTransformations", "ValueTransformation")
        elements = self._each(owner, steps.get("ArgumentTransformations"), "ArgumentTransformation")
        arguments = self._bindings(elements, "Function", "Formula")
        result = None
        if "ValueTransformation" in steps:
            result = self.value(owner.one_in(steps["ValueTransformation"]), "Function", "Formula")
        return Transformed(
            xml.required(element, "Symbol"), function, arguments, result, **owner.rest()
        )
