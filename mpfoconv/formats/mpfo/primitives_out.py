"""Values as MPFO's primitives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.mpfo.vocabulary import ATTRIBUTES, COMPLEX, SPARSE, wrapper_key
from mpfoconv.model import (
    Apply,
    Array,
    Binding,
    Complex,
    Expression,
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
)
from mpfoconv.model.values import kind_of
from mpfoconv.syntax.strict_out import StrictWriter
from mpfoconv.syntax.strict_units import read_unit, unit_expression
from mpfoconv.syntax.xmlout import STEP, Attributes, XmlOut, escape, quote


@dataclass(slots=True)
class _Tag:
    """An element inside a value, with the values, expressions or further elements in it."""

    name: str
    children: Any
    attributes: Attributes = ()
    meta: Meta | None = None


@dataclass(slots=True)
class _Holders:
    """A plain list of `item` elements, each with a `Symbol` and one value: most of a model."""

    name: str
    item: str
    pairs: list[tuple[Any, Any]]
    meta: None = None


class _Wrappers:
    """Makes an owner's wrapper elements, each with the extras that the owner kept for it."""

    def __init__(self, meta: Meta | None) -> None:
        self._kept = dict(meta.parts) if meta else {}
        self._counts: dict[str, int] = {}

    def __call__(self, name: str, children: Any, *attributes: tuple[str, str]) -> _Tag:
        if not self._kept:
            return _Tag(name, children, attributes)
        count = self._counts[name] = self._counts.get(name, 0) + 1
        key = wrapper_key(name.removeprefix("mml:"), count)
        return _Tag(name, children, attributes, self._kept.get(key))

    def optional(self, name: str, children: list[Any]) -> list[_Tag]:
        return [self(name, children)] if children or name in self._kept else []

    def holders(self, name: str, item: str, pairs: list[tuple[Any, Any]]) -> list[Any]:
        if pairs and not self._kept:
            return [_Holders(name, item, pairs)]
        tags = [
            _Tag(item, [value], [("Symbol", owner.symbol)], owner.meta) for owner, value in pairs
        ]
        return self.optional(f"{name}s", tags)

    def math(self, content: Expression) -> _Tag:
        if "content" in self._kept:
            content = replace(content, meta=self._kept["content"])
        return self("mml:math", [content])


_PLAIN = _Wrappers(None)


class PrimitiveWriter:
    """`definitions` gives the unit, with its id, for each name that numbers in equations use."""

    def __init__(self, out: XmlOut, definitions: Mapping[str, Unit]) -> None:
        self._out = out
        self._definitions = definitions
        self._strict = StrictWriter(out, self._unit_in_equation)
        self._layouts: dict[type, Callable[[Any, _Wrappers], tuple[Attributes, Any]]] = {
            Number: self._number,
            Complex: lambda z, wrap: (
                (),
                [wrap.math(Apply("apply", (COMPLEX, z.real, z.imaginary)))],
            ),
            Unit: lambda unit, wrap: ((), [wrap.math(_written(unit))]),
            Ref: lambda reference, wrap: ([("Ref", reference.target)], ()),
            Quantity: lambda q, wrap: ((), [p for p in (q.magnitude, q.tolerance, q.unit) if p]),
            Tolerance: self._tolerance,
            Interval: self._interval,
            Array: self._array,
            Sparse: self._sparse,
            Template: self._template,
            Function: self._function,
            Table: self._table,
            Transformed: self._transformed,
        }

    def write(self, node: Any, pad: str) -> None:
        kind, meta, out = type(node), node.meta, self._out
        if kind is Ref and meta is None:
            out.lines.append(pad + _reference(node))
        elif kind is _Tag:
            write = self._strict.write if node.name == "mml:math" else self.write
            attributes = self._attributes(node.attributes, meta) if node.attributes or meta else ""
            out.element(pad, node.name, attributes, meta, node.children, write)
        elif kind is _Holders:
            out.lines.append(f"{pad}<{node.name}s>")
            for owner, value in node.pairs:
                self._holder(node.item, owner, value, pad + STEP)
            out.lines.append(f"{pad}</{node.name}s>")
        elif kind is Text:
            out.leaf(pad, "String", self._attributes((), meta), escape(node.text), meta)
        elif (name := kind_of(node)) == "SNumber" and kind is Number:
            out.leaf(pad, name, self._attributes((), meta) if meta else "", node.text, meta)
        else:
            wrap = _Wrappers(meta) if meta and meta.parts else _PLAIN
            pairs, children = self._layouts[kind](node, wrap)
            attributes = self._attributes(pairs, meta) if pairs or meta else ""
            out.element(pad, name + "Ref" * (kind is Ref), attributes, meta, children, self.write)

    def _holder(self, name: str, owner: Slot | Binding, value: Any, pad: str) -> None:
        meta = owner.meta
        if type(value) is not Ref or value.meta or (meta and meta != Meta(meta.id or "")):
            self.write(_Tag(name, [value], [("Symbol", owner.symbol)], meta), pad)
            return
        identity = f" Id={quote(meta.id or '')}" if meta else ""
        start = f"{pad}<{name} Symbol={quote(owner.symbol)}{identity}>"
        self._out.lines.append(f"{start}\n{pad}{STEP}{_reference(value)}\n{pad}</{name}>")

    def _attributes(self, pairs: Attributes, meta: Meta | None) -> str:
        if meta is not None:
            texts = meta.id, meta.label, meta.description, meta.tex
            if not pairs and not meta.attributes and meta.id and texts[1:] == (None, None, None):
                return f" Id={quote(meta.id)}"
            pairs = [*pairs, *zip(ATTRIBUTES.values(), texts, strict=True)]
        return self._out.attributes(pairs, meta) if pairs else ""

    def _unit_in_equation(self, unit: Unit) -> Expression:
        unit = self._definitions.get(unit.name or "", unit)
        expression, identity = _written(unit), unit.about.id
        if not identity:
            return expression
        meta = expression.meta or Meta()
        attributes = (("xref", identity), *meta.attributes)
        return replace(expression, meta=replace(meta, attributes=attributes))

    def _number(self, number: Number, wrap: _Wrappers) -> tuple[Attributes, Any]:
        return (), [wrap.math(Number(number.text, None, number.form))]

    def _bounds(
        self, node: Tolerance | Interval, wrap: _Wrappers, *types: str
    ) -> tuple[Attributes, Any]:
        ends = zip(("LowerBound", "UpperBound"), (node.lower, node.upper), types, strict=True)
        return (), [wrap(name, [end], ("BoundType", bound_type)) for name, end, bound_type in ends]

    def _tolerance(self, node: Tolerance, wrap: _Wrappers) -> tuple[Attributes, Any]:
        relative = node.lower_relative, node.upper_relative
        return self._bounds(node, wrap, *("relative" if r else "absolute" for r in relative))

    def _interval(self, node: Interval, wrap: _Wrappers) -> tuple[Attributes, Any]:
        closed = node.lower_closed, node.upper_closed
        return self._bounds(node, wrap, *("closed" if c else "open" for c in closed))

    def _array(self, array: Array, wrap: _Wrappers) -> tuple[Attributes, Any]:
        if not array.row_lengths:
            return (), array.elements
        elements, name = iter(array.elements), f"{kind_of(array)}Row"
        return (), [wrap(name, list(islice(elements, length))) for length in array.row_lengths]

    def _sparse(self, sparse: Sparse, wrap: _Wrappers) -> tuple[Attributes, Any]:
        sizes, indices = SPARSE[len(sparse.shape)]
        entries = [
            wrap("Element", [value], *zip(indices, map(str, index), strict=False))
            for index, value in sparse.entries
        ]
        children = [wrap("DefaultElement", [sparse.default]), *wrap.optional("Elements", entries)]
        return list(zip(sizes, map(str, sparse.shape), strict=True)), children

    def _slots(self, name: str, slots: tuple[Slot, ...], wrap: _Wrappers) -> list[Any]:
        if not slots and wrap is _PLAIN:
            return []
        with_units = [(slot, slot.unit) for slot in slots if slot.unit and not slot.points]
        if len(with_units) == len(slots):
            return wrap.holders(name, f"{name}WithUnit", with_units)
        tags = [
            _Tag(
                name + ("WithUnit" if slot.unit and not slot.points else ""),
                [part for part in (slot.unit, slot.points) if part],
                [("Symbol", slot.symbol)],
                slot.meta,
            )
            for slot in slots
        ]
        return wrap.optional(f"{name}s", tags)

    def _template(self, template: Template, wrap: _Wrappers) -> tuple[Attributes, Any]:
        return [("Symbol", template.symbol)], [
            *([template.unit] if template.unit else []),
            *self._slots("Argument", template.arguments, wrap),
            *self._slots("Parameter", template.parameters, wrap),
            wrap.math(template.body),
        ]

    def _function(self, function: Function, wrap: _Wrappers) -> tuple[Attributes, Any]:
        name = "ParameterValue" + ("" if kind_of(function) == "Formula" else "Magnitude")
        values = wrap.holders("ParameterValue", name, _pairs(function.values))
        return (), [function.template, *values]

    def _table(self, table: Table, wrap: _Wrappers) -> tuple[Attributes, Any]:
        children = [
            wrap("Value", [table.unit, table.values]),
            *self._slots("Argument", table.arguments, wrap),
        ]
        return [("Symbol", table.symbol)], children

    def _transformed(self, whole: Transformed, wrap: _Wrappers) -> tuple[Attributes, Any]:
        name = "ArgumentTransformation"
        steps = wrap.holders(name, name, _pairs(whole.arguments))
        steps += [wrap("ValueTransformation", [whole.result])] if whole.result else []
        return [("Symbol", whole.symbol)], [whole.function, wrap("Transformation", steps)]


def _pairs(bindings: tuple[Binding, ...]) -> list[tuple[Binding, Any]]:
    return [(given, given.value) for given in bindings]


def _reference(reference: Ref) -> str:
    return f"<{reference.kind}Ref Ref={quote(reference.target)}/>"


def _written(unit: Unit) -> Expression:
    """The source's own MathML, for as long as it still says what the factors do."""
    try:
        if unit.written and read_unit(unit.written, 0, Log()).factors == unit.factors:
            return unit.written
    except ConversionError:
        pass
    return unit_expression(unit)
