"""MPFO's primitives as values."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mpfoconv.analysis.evaluate import constant_value
from mpfoconv.diagnostics import ConversionError, Log, suggestion
from mpfoconv.formats.mpfo.vocabulary import (
    ATTRIBUTES,
    COMPLEX,
    PRIMITIVES,
    SPARSE,
    XINCLUDE,
    name_of,
    wrapper_key,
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
from mpfoconv.model.meta import NO_META
from mpfoconv.model.values import kind_of
from mpfoconv.syntax import xml
from mpfoconv.syntax.strict import StrictReader
from mpfoconv.syntax.xml import Element

_NUMBER_KINDS = ("SNumber", "MNumber", "Number")
_MOST_COUNT_DIGITS = 18


class _Owner:
    """An element being read. It hands out its children, and keeps all that is left over."""

    def __init__(self, element: Element, log: Log, known: tuple[str, ...] = ()) -> None:
        self.element = element
        self.line = xml.line_of(element)
        self._log = log
        self._known = known
        self._counts: Counter[str] = Counter()
        self._parts: list[tuple[str, Meta]] = []
        self._foreign: list[tuple[int, str]] = []
        self.children = self._split(element, self._foreign)

    def _split(self, element: Element, foreign: list[tuple[int, str]]) -> list[Element]:
        children: list[Element] = []
        for child in xml.children(element, self._log):
            if _tag(child):
                children.append(child)
            else:
                foreign.append((len(children), xml.verbatim(child)))
        return children

    def inside(self, wrapper: Element, *known: str) -> list[Element]:
        """The children of a wrapper element, which has no object of its own in the model."""
        foreign: list[tuple[int, str]] = []
        tag = xml.split(wrapper.tag)[1]
        children = (
            self._split(wrapper, foreign) if tag != "math" else _math(wrapper, foreign, self._log)
        )
        meta = _meta(wrapper, known, foreign)
        # An optional wrapper that is there but empty has to be remembered.
        self.keep(tag, meta or (None if children or tag == "Transformation" else Meta()))
        return children

    def keep(self, tag: str, meta: Meta | None) -> None:
        self._counts[tag] += 1
        if meta is not None:
            self._parts.append((wrapper_key(tag, self._counts[tag]), meta))

    def one_in(self, wrapper: Element, *known: str) -> Element:
        return _only(self.inside(wrapper, *known), wrapper)

    def take(self, children: list[Element], *names: str) -> dict[str, Element]:
        """Children by name, where each of `names` may occur once; the others are under ""."""
        found: dict[str, Element] = {}
        for child in children:
            name = _tag(child) if _tag(child) in names else ""
            if name in found or name not in names:
                raise _unexpected(child, [name for name in names if name])
            found[name] = child
        return found

    def need(self, found: dict[str, Element], name: str, what: str = "") -> Element:
        if name not in found:
            message = f"<{_tag(self.element)}> has no {what or f'<{name}>'}"
            raise ConversionError("bad-structure", message, self.line)
        return found[name]

    def rest(self) -> dict[str, Any]:
        meta = _meta(self.element, self._known, self._foreign)
        if self._parts:
            meta = replace(meta or NO_META, parts=tuple(self._parts))
        return {"meta": meta, "line": self.line}


def _tag(node: Element) -> str:
    if node.tag == XINCLUDE:
        return "include"
    namespace, local = xml.split(node.tag)
    return "math" if (namespace, local) == (xml.MATHML, "math") else name_of(node)


def _math(math: Element, foreign: list[tuple[int, str]], log: Log) -> list[Element]:
    children: list[Element] = []
    for child in xml.children(math, log):
        if isinstance(child.tag, str):
            children.append(child)
        else:
            foreign.append((len(children), xml.verbatim(child)))
    return children


def _meta(element: Element, known: tuple[str, ...], foreign: list[tuple[int, str]]) -> Meta | None:
    if not foreign and all(key in known for key in element.keys()):
        return None
    fields: dict[str, Any] = {name: element.get(key) for name, key in ATTRIBUTES.items()}
    attributes = xml.other_attributes(element, (*known, *ATTRIBUTES.values()))
    return Meta(**fields, attributes=attributes, foreign=tuple(foreign))


def _only(children: list[Element], parent: Element) -> Element:
    if len(children) != 1:
        message = f"<{xml.split(parent.tag)[1]}> holds {len(children)} elements where it needs one"
        raise ConversionError("bad-structure", message, xml.line_of(parent))
    return children[0]


def _unexpected(element: Element, valid: Any) -> ConversionError:
    name, parent = xml.split(element.tag)[1], element.getparent()
    where = "here" if parent is None else f"in <{xml.split(parent.tag)[1]}>"
    remedy = "" if name in valid else suggestion(name, valid)
    return ConversionError(
        "bad-structure", f"<{name}> is not allowed {where}", xml.line_of(element), remedy
    )


def _count(element: Element, attribute: str) -> int:
    text = xml.required(element, attribute).removeprefix("+")
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_COUNT_DIGITS and int(text)):
        message = f"{attribute} is '{text[:30]}' where a positive integer is needed"
        raise ConversionError("bad-number", message, xml.line_of(element), "count from 1")
    return int(text)


def _is_first(element: Element, first: str, second: str) -> bool:
    choice = xml.required(element, "BoundType")
    if choice not in (first, second):
        remedy = f"write '{first}' or '{second}'"
        raise ConversionError(
            "bad-structure", f"BoundType is '{choice}'", xml.line_of(element), remedy
        )
    return choice == first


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
        name = _tag(element)
        if name not in self._readers:
            if name not in PRIMITIVES:
                raise _unexpected(element, PRIMITIVES)
            self._readers[name] = self._reader(name)
        value = self._readers[name](element)
        kind = kind_of(value)
        if kind != name.removesuffix("Ref") and name not in ("include", "SNumber"):
            message = f"<{name}> holds what belongs in a <{kind}>"
            raise ConversionError("bad-structure", message, xml.line_of(element))
        if kinds and not kind.endswith(kinds):
            raise _unexpected(element, ())
        return value

    def _text(self, element: Element) -> tuple[str, Meta | None]:
        text, foreign = element.text or "", []
        for child in element:
            if child.tag == XINCLUDE and isinstance(included := self._include(child), Text):
                text += included.text
            elif isinstance(child.tag, str):
                raise _unexpected(child, ())
            else:
                foreign.append((0, xml.verbatim(child)))
            text += child.tail or ""
        return text, _meta(element, (), foreign)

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

    def _mathematics(self, owner: _Owner) -> Element:
        return owner.one_in(owner.need(owner.take(owner.children, "math"), "math"))

    def _mathml_number(self, element: Element) -> Number | Complex:
        owner = _Owner(element, self._log)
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
        owner = _Owner(element, self._log)
        unit = self._strict.unit(self._mathematics(owner))
        return replace(unit, **owner.rest())

    def _reference(self, element: Element) -> Ref:
        owner = _Owner(element, self._log, ("Ref",))
        owner.take(owner.children)
        return Ref(_tag(element).removesuffix("Ref"), xml.required(element, "Ref"), **owner.rest())

    def _bounds(
        self, element: Element, choices: tuple[str, str], *kinds: str
    ) -> tuple[list[Any], dict[str, Any]]:
        owner = _Owner(element, self._log)
        found = owner.take(owner.children, "LowerBound", "UpperBound")
        bounds = [owner.need(found, name) for name in ("LowerBound", "UpperBound")]
        ends = [self.value(owner.one_in(bound, "BoundType"), *kinds) for bound in bounds]
        return [*ends, *(_is_first(bound, *choices) for bound in bounds)], owner.rest()

    def _tolerance(self, element: Element) -> Tolerance:
        parts, rest = self._bounds(element, ("relative", "absolute"), *_NUMBER_KINDS[:2])
        return Tolerance(*parts, **rest)

    def _interval(self, element: Element) -> Interval:
        parts, rest = self._bounds(
            element, ("closed", "open"), _tag(element).removesuffix("Interval")
        )
        return Interval(*parts, **rest)

    def _quantity(self, element: Element) -> Quantity:
        owner = _Owner(element, self._log)
        parts: dict[str, Value] = {}
        for child in owner.children:
            value = self.value(child)
            kind = (
                kind_of(value).replace("Sparse", "").removesuffix("Vector").removesuffix("Matrix")
            )
            role = "Number" if kind in _NUMBER_KINDS else kind
            if role in parts or role not in ("Number", "Unit", "Tolerance"):
                raise _unexpected(child, ())
            parts[role] = value
        name = _tag(element)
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
        name = _tag(element)
        kind = name.removesuffix("Vector").removesuffix("Matrix")
        if name == "NumberVector" and (numbers := self._plain_numbers(element)):
            return Array(numbers, meta=_meta(element, (), []), line=xml.line_of(element))
        owner = _Owner(element, self._log)
        rows = [owner.children]
        if name.endswith("Matrix"):
            for row in owner.children:
                if _tag(row) != f"{name}Row":
                    raise _unexpected(row, [f"{name}Row"])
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
            raise _unexpected(element, ())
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
        name = _tag(element)
        sizes, indices = SPARSE[2 if name.endswith("Matrix") else 1]
        kind = name.partition("Sparse")[0]
        owner = _Owner(element, self._log, sizes)
        found = owner.take(owner.children, "DefaultElement", "Elements")
        default = self._element(owner.one_in(owner.need(found, "DefaultElement")), kind)
        shape = tuple(_count(element, size) for size in sizes)
        entries = []
        for entry in self._each(owner, found.get("Elements"), "Element"):
            index = tuple(_count(entry, attribute) for attribute in indices)
            if any(at > length for at, length in zip(index, shape, strict=True)):
                message = f"the index {index} lies outside the array's size {shape}".replace(
                    ",)", ")"
                )
                self._log.add(
                    "unexpected-content", message, xml.line_of(entry), "correct the index"
                )
            entries.append((index, self._element(owner.one_in(entry, *indices), kind)))
        return Sparse(shape, default, tuple(entries), **owner.rest())

    def _each(self, owner: _Owner, wrapper: Element | None, *names: str) -> list[Element]:
        children = [] if wrapper is None else owner.inside(wrapper)
        for child in children:
            if _tag(child) not in names:
                raise _unexpected(child, names)
        return children

    def _unit_and_points(self, children: list[Element]) -> tuple[Value | None, Value | None]:
        found: dict[bool, Value] = {}
        for child in children:
            value = self.value(child, "Unit", "Vector", "Matrix")
            is_unit = kind_of(value).startswith("Unit")
            if is_unit in found:
                raise _unexpected(child, ())
            found[is_unit] = value
        return found.get(True), found.get(False)

    def _slots(self, owner: _Owner, found: dict[str, Element], name: str) -> tuple[Slot, ...]:
        slots = []
        for element in self._each(owner, found.get(f"{name}s"), name, f"{name}WithUnit"):
            inner = _Owner(element, self._log, ("Symbol",))
            unit, points = self._unit_and_points(inner.children)
            if unit is None and _tag(element) != name:
                inner.need({}, "Unit")
            slots.append(Slot(xml.required(element, "Symbol"), unit, points, **inner.rest()))
        return tuple(slots)

    def _template(self, element: Element) -> Template:
        owner = _Owner(element, self._log, ("Symbol",))
        found = owner.take(owner.children, "", "Arguments", "Parameters", "math")
        if _tag(element) != "FormulaTemplate":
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
            inner = _Owner(element, self._log, ("Symbol",))
            value = self.value(_only(inner.children, element), *kinds)
            bindings.append(Binding(xml.required(element, "Symbol"), value, **inner.rest()))
        return tuple(bindings)

    def _function(self, element: Element) -> Function:
        owner = _Owner(element, self._log)
        found = owner.take(owner.children, "", "ParameterValues")
        template = self.value(owner.need(found, "", "template"), "Template")
        values = self._each(
            owner, found.get("ParameterValues"), "ParameterValue", "ParameterValueMagnitude"
        )
        return Function(template, self._bindings(values), **owner.rest())

    def _table(self, element: Element) -> Table:
        owner = _Owner(element, self._log, ("Symbol",))
        found = owner.take(owner.children, "Value", "Arguments")
        unit, values = self._unit_and_points(owner.inside(owner.need(found, "Value")))
        arguments = self._slots(owner, found, "Argument")
        if unit is None or values is None or not all(s.unit and s.points for s in arguments):
            message = "a table's value and each of its arguments need a unit and a vector"
            raise ConversionError("bad-structure", message, owner.line)
        return Table(xml.required(element, "Symbol"), unit, values, arguments, **owner.rest())

    def _transformed(self, element: Element) -> Transformed:
        owner = _Owner(element, self._log, ("Symbol",))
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
