"""Reads MPFO's primitives, the elements for numbers, units, arrays and functions, into values.

A value's kind is the name of its element, such as "TolerancedQuantityVector". <SNumber> is a plain
decimal, and <MNumber> is a number in MathML. A wrapper, such as <LowerBound>, only groups children.
An `ElementCursor` hands out an element's children, and its `extras()` are the line and the metadata
that is left over. In `cursor.take`, the name "" stands for one child of any other name.
"""

from collections.abc import Callable

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.mpfo.cursor import (
    ElementCursor,
    has_bound_type,
    meta_of,
    only,
    read_count,
    tag_of,
    unexpected,
)
from mpfoconv.formats.mpfo.vectors import LeadingNumbers, number_tag, put_back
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
    Unit,
    Value,
)
from mpfoconv.model.values import kind_of
from mpfoconv.syntax import xml
from mpfoconv.syntax.strict import StrictReader
from mpfoconv.syntax.unit_text import with_label_as_text
from mpfoconv.syntax.xml import Element
from mpfoconv.system.evaluation import constant_value

_NUMBER_KINDS = ("SNumber", "MNumber", "Number")


def _element_kind(kind: str) -> str:
    """Return the kind without "Vector" or "Matrix": "UnitVector" gives "Unit"."""
    return kind.removesuffix("Vector").removesuffix("Matrix")


class PrimitiveReader:
    """Reads primitives. `include` gives the value or text that an XInclude in one stands for.

    `leading` has the numbers that were taken out of long vectors during parsing.
    """

    def __init__(
        self, log: Log, include: Callable[[Element], Value], leading: LeadingNumbers
    ) -> None:
        self._leading = leading
        self._log = log
        self._include = include
        self._strict = StrictReader(log)
        self._readers: dict[str, Callable[[Element], Value]] = {
            "include": include,
            "String": self._read_string,
            "SNumber": self._read_simple_number,
            "MNumber": self._read_mathml_number,
            "Unit": self._read_unit,
            "Tolerance": self._read_tolerance,
            "Formula": self._read_function,
            "SymbolicFunction": self._read_function,
            "TableFunction": self._read_table,
            "TransformedFunction": self._read_transformed,
        }

    def _choose_reader(self, name: str) -> Callable[[Element], Value]:
        """Return the reader for a compound name, such as "QuantityIntervalRef".

        The first match wins.
        """
        for part, read in (
            ("Ref", self._read_reference),
            ("Template", self._read_template),
            ("Sparse", self._read_sparse),
            ("IntervalVector", self._read_array),
            ("Interval", self._read_interval),
            ("Toleranced", self._read_quantity),
            ("Quantity", self._read_quantity),
        ):
            if part in name:
                return read
        return self._read_array

    def read(self, element: Element, *kinds: str) -> Value:
        """Read a primitive, whose kind must end in one of `kinds` if any are given.

        The content must fit the element's name. An XInclude may give any kind, and an <SNumber>
        that holds 1e3 only gets a warning.
        """
        name = tag_of(element)
        if name not in self._readers:
            if name not in PRIMITIVES:
                raise unexpected(element, PRIMITIVES)
            self._readers[name] = self._choose_reader(name)
        value = self._readers[name](element)
        kind = kind_of(value)
        if kind != name.removesuffix("Ref") and name not in ("include", "SNumber"):
            message = f"<{name}> holds what belongs in a <{kind}>"
            raise ConversionError("bad-structure", message, xml.line_of(element))
        if kinds and not kind.endswith(kinds):
            raise unexpected(element)
        return value

    def _read_text(self, element: Element) -> tuple[str, Meta | None]:
        """Return an element's text, with text includes filled in, and its metadata."""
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

    def _read_string(self, element: Element) -> Text:
        text, meta = self._read_text(element)
        return Text(text, meta=meta, line=xml.line_of(element))

    def _read_simple_number(self, element: Element) -> Number:
        # Most numbers are bare text, and a vector may have millions of them.
        is_bare = not len(element) and not element.keys()
        text, meta = (element.text or "", None) if is_bare else self._read_text(element)
        number = Number.parse(text, xml.line_of(element))
        number.meta = meta
        if number.kind not in ("integer", "real"):
            message = f"an <SNumber> is a plain decimal, so '{number}' is read as an <MNumber>"
            self._log.add("irregular-spelling", message, xml.line_of(element))
        return number

    def _math_content(self, cursor: ElementCursor) -> Element:
        """Return the one element inside the <math> that must be the cursor's only child."""
        return cursor.one_in(cursor.need(cursor.take(cursor.children, "math"), "math"))

    def _read_mathml_number(self, element: Element) -> Number | Complex:
        """Read an <MNumber>: a number, a complex number, or an expression to be evaluated.

        `Apply("apply", (head, …))` is a call of a symbol that is no operator of the model. The
        metadata of the element inside <math> is kept under "content". An integer or decimal gets
        its kind as its `form`, so that it is written as an <MNumber> again.
        """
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

    def _read_unit(self, element: Element) -> Value:
        cursor = ElementCursor(element, self._log)
        unit = self._strict.unit(self._math_content(cursor))
        return with_label_as_text(Unit(unit.factors, unit.written, **cursor.extras()))

    def _read_reference(self, element: Element) -> Ref:
        """Read an element such as <UnitRef Ref="id"/>, which may have no children."""
        kind = tag_of(element).removesuffix("Ref")
        # A model has thousands of references, and a bare one needs no cursor.
        if xml.is_empty(element) and element.keys() == ["Ref"]:
            return Ref(kind, xml.required(element, "Ref"), line=xml.line_of(element))
        cursor = ElementCursor(element, self._log, ("Ref",))
        cursor.take(cursor.children)
        return Ref(kind, xml.required(element, "Ref"), **cursor.extras())

    def _read_bounds(
        self, cursor: ElementCursor, types: tuple[str, str], *kinds: str
    ) -> tuple[Value, Value, bool, bool]:
        """Read the lower and the upper bound, and whether each has the first of the two `types`."""
        found = cursor.take(cursor.children, "LowerBound", "UpperBound")
        bounds = cursor.need(found, "LowerBound"), cursor.need(found, "UpperBound")
        lower, upper = (self.read(cursor.one_in(bound, "BoundType"), *kinds) for bound in bounds)
        return lower, upper, has_bound_type(bounds[0], *types), has_bound_type(bounds[1], *types)

    def _read_tolerance(self, element: Element) -> Tolerance:
        cursor = ElementCursor(element, self._log)
        bounds = self._read_bounds(cursor, ("relative", "absolute"), "SNumber", "MNumber")
        return Tolerance(*bounds, **cursor.extras())

    def _read_interval(self, element: Element) -> Interval:
        cursor = ElementCursor(element, self._log)
        end_kind = tag_of(element).removesuffix("Interval")
        bounds = self._read_bounds(cursor, ("closed", "open"), end_kind)
        return Interval(*bounds, **cursor.extras())

    def _read_quantity(self, element: Element) -> Quantity:
        """Read a number or array with the unit and tolerance that the element's name calls for.

        The children may come in any order, and each may be an array.
        """
        cursor = ElementCursor(element, self._log)
        parts: dict[str, Value] = {}
        for child in cursor.children:
            value = self.read(child)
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

    def _read_array(self, element: Element) -> Array:
        """Read a vector, or a matrix, whose rows are wrappers such as <NumberMatrixRow>."""
        name = tag_of(element)
        kind, is_matrix = _element_kind(name), name.endswith("Matrix")
        if name == "NumberVector" and (numbers := self._read_plain_numbers(element)):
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
        elements = tuple(self._read_element(child, kind) for row in rows for child in row)
        return Array(elements, tuple(map(len, rows)) if is_matrix else (), **cursor.extras())

    def _read_element(self, element: Element, kind: str) -> Value:
        """Read one element of an array of `kind`, where "Number" admits any kind of number."""
        value = self.read(element)
        if kind_of(value) not in (_NUMBER_KINDS if kind == "Number" else (kind,)):
            raise unexpected(element)
        return value

    def _read_plain_numbers(self, vector: Element) -> tuple[Number, ...]:
        """Read the numbers of a vector that has only bare <SNumber>s, and otherwise none.

        A cursor would hold an object for each child, and a vector may have millions.
        """
        numbers, tag = self._leading.pop(vector), number_tag(vector)
        if any(child.tag != tag or len(child) or child.keys() for child in vector):
            put_back(numbers, vector)
            return ()
        numbers += map(self._read_simple_number, xml.children(vector, self._log))
        return tuple(numbers)

    def _read_sparse(self, element: Element) -> Sparse:
        """Read a sparse array. An index beyond its size is reported, but the element is kept."""
        name = tag_of(element)
        sizes, indices = SPARSE[2 if name.endswith("Matrix") else 1]
        kind = name.partition("Sparse")[0]
        cursor = ElementCursor(element, self._log, sizes)
        found = cursor.take(cursor.children, "DefaultElement", "Elements")
        default = self._read_element(cursor.one_in(cursor.need(found, "DefaultElement")), kind)
        shape = tuple(read_count(element, size) for size in sizes)
        entries = []
        for entry in self._list_items(cursor, found.get("Elements"), "Element"):
            index = tuple(read_count(entry, attribute) for attribute in indices)
            if any(place > length for place, length in zip(index, shape, strict=True)):
                message = f"the index {index} lies outside the array's size {shape}"
                message, line = message.replace(",)", ")"), xml.line_of(entry)
                self._log.add("unexpected-content", message, line, "correct the index")
            entries.append((index, self._read_element(cursor.one_in(entry, *indices), kind)))
        return Sparse(shape, default, tuple(entries), **cursor.extras())

    def _list_items(
        self, cursor: ElementCursor, wrapper: Element | None, *names: str
    ) -> list[Element]:
        """Return the children of an optional wrapper, which must all have one of these names."""
        children = [] if wrapper is None else cursor.inside(wrapper)
        for child in children:
            if tag_of(child) not in names:
                raise unexpected(child, names)
        return children

    def _read_unit_and_points(self, children: list[Element]) -> tuple[Value | None, Value | None]:
        """Read at most one unit and one array of points, in either order. A missing one is None."""
        found: dict[str, Value] = {}
        for child in children:
            value = self.read(child, "Unit", "Vector", "Matrix")
            role = "unit" if kind_of(value).startswith("Unit") else "points"
            if role in found:
                raise unexpected(child)
            found[role] = value
        return found.get("unit"), found.get("points")

    def _read_slots(
        self, cursor: ElementCursor, found: dict[str, Element], name: str
    ) -> tuple[Slot, ...]:
        """Read the list of arguments or parameters, as `name` is "Argument" or "Parameter".

        `found` has the function's children by name. An item such as <ArgumentWithUnit> must have a
        unit.
        """
        slots = []
        for element in self._list_items(cursor, found.get(f"{name}s"), name, f"{name}WithUnit"):
            item = ElementCursor(element, self._log, ("Symbol",))
            unit, points = self._read_unit_and_points(item.children)
            if unit is None and tag_of(element) != name:
                item.need({}, "Unit")
            slots.append(Slot(xml.required(element, "Symbol"), unit, points, **item.extras()))
        return tuple(slots)

    def _read_template(self, element: Element) -> Template:
        """Read a function's symbol, unit, arguments, parameters and body.

        Only a formula needs no unit.
        """
        cursor = ElementCursor(element, self._log, ("Symbol",))
        found = cursor.take(cursor.children, "", "Arguments", "Parameters", "math")
        if tag_of(element) != "FormulaTemplate":
            cursor.need(found, "", "<Unit>")
        unit = self._read_unit_and_points([found[""]])[0] if "" in found else None
        arguments = self._read_slots(cursor, found, "Argument")
        parameters = self._read_slots(cursor, found, "Parameter")
        body = self._strict.read(cursor.one_in(cursor.need(found, "math")))
        symbol = xml.required(element, "Symbol")
        return Template(symbol, body, unit, arguments, parameters, **cursor.extras())

    def _read_bindings(self, elements: list[Element], *kinds: str) -> tuple[Binding, ...]:
        """Read elements that each give their `Symbol` one value, of one of any given `kinds`."""
        bindings = []
        for element in elements:
            item = ElementCursor(element, self._log, ("Symbol",))
            value = self.read(only(item.children, element), *kinds)
            bindings.append(Binding(xml.required(element, "Symbol"), value, **item.extras()))
        return tuple(bindings)

    def _read_function(self, element: Element) -> Function:
        """Read a template, or a reference to one, with the values of its parameters."""
        cursor = ElementCursor(element, self._log)
        found = cursor.take(cursor.children, "", "ParameterValues")
        template = self.read(cursor.need(found, "", "template"), "Template")
        assert isinstance(template, Template | Ref)
        names = "ParameterValue", "ParameterValueMagnitude"
        values = self._list_items(cursor, found.get("ParameterValues"), *names)
        return Function(template, self._read_bindings(values), **cursor.extras())

    def _read_table(self, element: Element) -> Table:
        cursor = ElementCursor(element, self._log, ("Symbol",))
        found = cursor.take(cursor.children, "Value", "Arguments")
        unit, values = self._read_unit_and_points(cursor.inside(cursor.need(found, "Value")))
        arguments = self._read_slots(cursor, found, "Argument")
        if unit is None or values is None or not all(s.unit and s.points for s in arguments):
            message = "a table's value and each of its arguments need a unit and a vector"
            raise ConversionError("bad-structure", message, cursor.line)
        return Table(xml.required(element, "Symbol"), unit, values, arguments, **cursor.extras())

    def _read_transformed(self, element: Element) -> Transformed:
        """Read a function with the functions, if any, that transform its arguments and result."""
        cursor = ElementCursor(element, self._log, ("Symbol",))
        found = cursor.take(cursor.children, "", "Transformation")
        function = self.read(cursor.need(found, "", "function"), "Function")
        inside = cursor.inside(cursor.need(found, "Transformation"))
        steps = cursor.take(inside, "ArgumentTransformations", "ValueTransformation")
        wrapper = steps.get("ArgumentTransformations")
        elements = self._list_items(cursor, wrapper, "ArgumentTransformation")
        arguments = self._read_bindings(elements, "Function", "Formula")
        result = None
        if "ValueTransformation" in steps:
            result = self.read(cursor.one_in(steps["ValueTransformation"]), "Function", "Formula")
        symbol = xml.required(element, "Symbol")
        return Transformed(symbol, function, arguments, result, **cursor.extras())
