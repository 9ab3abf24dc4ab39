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
from mpfoconv.syntax.strict import StrictWriter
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
class _Holder:
    """An element with a `Symbol` around one value. A model has more of these than of any other."""

    name: str
    owner: Slot | Binding
    value: Any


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

    def math(self, content: Expression) -> _Tag:
        if "content" in self._kept:
            content = replace(content, meta=self._kept["content"])
        return self("mml:math", [content])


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
        kind, out = type(node), self._out
        if kind is Ref and node.meta is None:
            out.lines.append(f"{pad}<{node.kind}Ref Ref={quote(node.target)}/>")
        elif kind is _Holder:
            self._holder(node, pad)
        elif kind is _Tag:
            name, children, pairs, meta = node.name, node.children, node.attributes, node.meta
            write = self._strict.write if name == "mml:math" else self.write
            attributes = self._attributes(pairs, meta) if pairs or meta else ""
            if children and (meta is None or not meta.foreign):
                inner = pad + STEP
                out.lines.append(f"{pad}<{name}{attributes}>")
                for child in children:
                    write(child, inner)
                out.lines.append(f"{pad}</{name}>")
            else:
                out.element(pad, name, attributes, meta, children, write)
        elif kind is Text:
            out.leaf(pad, "String", self._attributes((), node.meta), escape(node.text), node.meta)
        elif (name := kind_of(node)) == "SNumber" and kind is Number:
            out.leaf(pad, name, self._attributes((), node.meta), node.text, node.meta)
        else:
            pairs, children = self._layouts[kind](node, _Wrappers(node.meta))
            name += "Ref" if kind is Ref else ""
            out.element(
                pad, name, self._attributes(pairs, node.meta), node.meta, children, self.write
            )

    def _holder(self, holder: _Holder, pad: str) -> None:
        name, meta, lines = holder.name, holder.owner.meta, self._out.lines
        symbol = holder.owner.symbol
        if meta is not None and meta != Meta(meta.id or ""):
            self.write(_Tag(name, [holder.value], [("Symbol", symbol)], meta), pad)
            return
        identity = "" if meta is None else f" Id={quote(meta.id or '')}"
        lines.append(f"{pad}<{name} Symbol={quote(symbol)}{identity}>")
        self.write(holder.value, pad + STEP)
        lines.append(f"{pad}</{name}>")

    def _attributes(self, pairs: Attributes, meta: Meta | None) -> str:
        if meta is not None:
            texts = meta.id, meta.label, meta.description, meta.tex
            pairs = [*pairs, *zip(ATTRIBUTES.values(), texts, strict=True)]
        return self._out.attributes(pairs, meta) if pairs else ""

    def _unit_in_equation(self, unit: Unit) -> Expression:
        unit = self._definitions.get(unit.name or "", unit)
        expression, identity = _written(unit), unit.about.id
        return (
            replace(expression, meta=Meta(attributes=(("xref", identity),)))
            if identity
            else expression
        )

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

    def _slots(self, name: str, slots: tuple[Slot, ...], wrap: _Wrappers) -> list[_Tag]:
        holders = [
            _Holder(f"{name}WithUnit", slot, slot.unit)
            if slot.unit and not slot.points
            else _Tag(
                name,
                [p for p in (slot.unit, slot.points) if p],
                [("Symbol", slot.symbol)],
                slot.meta,
            )
            for slot in slots
        ]
        return wrap.optional(f"{name}s", holders)

    def _template(self, template: Template, wrap: _Wrappers) -> tuple[Attributes, Any]:
        return [("Symbol", template.symbol)], [
            *([template.unit] if template.unit else []),
            *self._slots("Argument", template.arguments, wrap),
            *self._slots("Parameter", template.parameters, wrap),
            wrap.math(template.body),
        ]

    def _function(self, function: Function, wrap: _Wrappers) -> tuple[Attributes, Any]:
        name = "ParameterValue" + ("" if kind_of(function) == "Formula" else "Magnitude")
        return (), [
            function.template,
            *wrap.optional("ParameterValues", _bindings(name, function.values)),
        ]

    def _table(self, table: Table, wrap: _Wrappers) -> tuple[Attributes, Any]:
        children = [
            wrap("Value", [table.unit, table.values]),
            *self._slots("Argument", table.arguments, wrap),
        ]
        return [("Symbol", table.symbol)], children

    def _transformed(self, whole: Transformed, wrap: _Wrappers) -> tuple[Attributes, Any]:
        steps = wrap.optional(
            "ArgumentTransformations", _bindings("ArgumentTransformation", whole.arguments)
        )
        steps += [wrap("ValueTransformation", [whole.result])] if whole.result else []
        return [("Symbol", whole.symbol)], [whole.function, wrap("Transformation", steps)]


def _bindings(name: str, bindings: tuple[Binding, ...]) -> list[_Holder]:
    return [_Holder(name, given, given.value) for given in bindings]


def _written(unit: Unit) -> Expression:
    """The source's own MathML, for as long as it still says what the factors do."""
    try:
        if unit.written and read_unit(unit.written, 0, Log()).factors == unit.factors:
            return unit.written
    except ConversionError:
        pass
    return unit_expression(unit)
