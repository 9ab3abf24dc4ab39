"""Writes values as MPFO's primitives, the elements for numbers, units, arrays and functions.

A value's kind is the name of its element. A wrapper, such as <LowerBound>, is an element with no
object of its own in the model; the reader keeps its attributes and comments in the value's
`Meta.parts`. A `Slot` is an argument or parameter, and a `Binding` gives one a value. `pad` is the
indentation.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import islice
from typing import Any, final, get_args

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.formats.mpfo.vocabulary import ATTRIBUTES, COMPLEX, SPARSE, wrapper_key
from mpfoconv.model import (
    Apply,
    Array,
    Binding,
    Complex,
    Expression,
    Factor,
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
from mpfoconv.model.values import kind_of, number_kind
from mpfoconv.syntax.strict_out import StrictWriter
from mpfoconv.syntax.strict_units import read_unit, unit_expression
from mpfoconv.syntax.unit_text import typed_text
from mpfoconv.syntax.xmlout import STEP, Attributes, XmlOut, escape, quote


@final
@dataclass(slots=True)
class _Tag:
    """An element inside a value, which holds further values or elements."""

    name: str
    children: Sequence["_Child"]
    attributes: Attributes = ()
    meta: Meta | None = None


@final
@dataclass(slots=True)
class _Math:
    """A <math> element around one expression."""

    content: Expression
    meta: Meta | None


_Child = Value | _Tag | _Math


class _Wrappers:
    """Makes the wrapper elements of a value, each with the metadata that the reader kept for it."""

    def __init__(self, meta: Meta | None) -> None:
        self._kept = dict(meta.parts) if meta else {}
        self._counts: dict[str, int] = {}

    def __call__(self, name: str, children: Sequence[_Child], *attributes: tuple[str, str]) -> _Tag:
        """Return the next wrapper of this name.

        Call this in document order, since they are counted.
        """
        if not self._kept:
            return _Tag(name, children, attributes)
        count = self._counts[name] = self._counts.get(name, 0) + 1
        return _Tag(name, children, attributes, self._kept.get(wrapper_key(name, count)))

    def optional(self, name: str, children: Sequence[_Child]) -> list[_Child]:
        """Return the wrapper, unless it is empty and the source did not have it either."""
        return [self(name, children)] if children or name in self._kept else []

    def bindings(self, name: str, item: str, bindings: tuple[Binding, ...]) -> list[_Child]:
        """Return the optional list `name`, with an `item` element for each binding."""
        return self.optional(name, [_symbol_tag(item, each, each.value) for each in bindings])

    def math(self, content: Expression) -> _Math:
        """Return <math> around `content`.

        The metadata of `content` itself is kept under "content".
        """
        if "content" in self._kept:
            content = replace(content, meta=self._kept["content"])
        return _Math(content, self._kept.get("math"))


# Nearly all values have no such metadata, and sharing one object for them is faster.
_PLAIN = _Wrappers(None)
_BATCH = 4096


class PrimitiveWriter:
    """Writes values. `definitions` has the unit, with its id, for each unit name in equations."""

    def __init__(self, out: XmlOut, definitions: Mapping[str, Unit]) -> None:
        self._out = out
        self.strict = StrictWriter(out, partial(_unit_in_equation, definitions))

    def write(self, node: _Child, pad: str) -> None:
        """Write a value, or an element inside one."""
        _WRITERS[type(node)](self, node, pad)

    def _write_compound(self, value: Value, pad: str) -> None:
        """Write a value whose element holds further elements."""
        name, meta = kind_of(value), value.meta
        pairs, children = _content(value, _Wrappers(meta) if meta and meta.parts else _PLAIN)
        attributes = self.attribute_text(pairs, meta) if pairs or meta else ""
        self._out.element(pad, name, attributes, meta, children, self.write)

    def _write_tag(self, tag: _Tag, pad: str) -> None:
        attributes = self.attribute_text(tag.attributes, tag.meta)
        self._out.element(pad, tag.name, attributes, tag.meta, tag.children, self.write)

    def _write_math(self, math: _Math, pad: str) -> None:
        attributes = self.attribute_text((), math.meta) if math.meta else ""
        self._out.element(pad, "mml:math", attributes, math.meta, [math.content], self.strict.write)

    def _write_text(self, text: Text, pad: str) -> None:
        attributes = self.attribute_text((), text.meta)
        self._out.leaf(pad, "String", attributes, escape(text.text), text.meta)

    def _write_number(self, number: Number, pad: str) -> None:
        meta = number.meta
        if number.form or number_kind(number.text) == "MNumber":
            self._write_compound(number, pad)
        else:
            attributes = self.attribute_text((), meta) if meta else ""
            self._out.leaf(pad, "SNumber", attributes, number.text, meta)

    def _write_unit(self, unit: Unit, pad: str) -> None:
        """Write a unit, with the text that was typed for it as its label if it has no other."""
        if unit.about.label is None and (typed := typed_text(unit)):
            unit = replace(unit, meta=replace(unit.about, label=typed))
        if unit.written or (unit.meta and not unit.meta.is_only_id):
            self._write_compound(unit, pad)
        else:
            attributes, inner = self.attribute_text((), unit.meta), pad + STEP
            self._out.lines.append(
                f"{pad}<Unit{attributes}>\n{inner}<mml:math>\n"
                f"{_factors_xml(unit.factors, inner + STEP)}\n{inner}</mml:math>\n{pad}</Unit>"
            )

    def _write_reference(self, reference: Ref, pad: str) -> None:
        if reference.meta is None:
            self._out.lines.append(f"{pad}<{reference.kind}Ref Ref={quote(reference.target)}/>")
        else:
            pairs = [("Ref", reference.target)]
            self._write_tag(_Tag(f"{reference.kind}Ref", (), pairs, reference.meta), pad)

    def _write_array(self, array: Array, pad: str) -> None:
        elements = array.elements
        if len(elements) <= _BATCH or array.meta or array.row_lengths:
            self._write_compound(array, pad)
        else:
            batches = (elements[i : i + _BATCH] for i in range(0, len(elements), _BATCH))
            self._out.element(pad, kind_of(array), "", None, batches, self._write_batch)

    def _write_batch(self, elements: Sequence[Value], pad: str) -> None:
        """Write part of a long vector as one text, which takes less memory than its lines."""
        lines, start = self._out.lines, len(self._out.lines)
        for element in elements:
            self.write(element, pad)
        lines[start:] = ["\n".join(lines[start:])]

    def attribute_text(self, pairs: Attributes, meta: Meta | None) -> str:
        """Return the text for a start tag: the attributes in `pairs`, then those in `meta`."""
        if meta is None:
            return self._out.attributes(pairs) if pairs else ""
        # Every unit of a model has an id and nothing else.
        if not pairs and meta.is_only_id:
            return f" Id={quote(meta.id or '')}"
        texts = meta.id, meta.label, meta.description, meta.tex
        return self._out.attributes([*pairs, *zip(ATTRIBUTES, texts, strict=True)], meta)


_WRITERS: dict[type, Callable[[PrimitiveWriter, Any, str], None]] = {
    **dict.fromkeys(get_args(Value), PrimitiveWriter._write_compound),
    _Tag: PrimitiveWriter._write_tag,
    _Math: PrimitiveWriter._write_math,
    Text: PrimitiveWriter._write_text,
    Number: PrimitiveWriter._write_number,
    Unit: PrimitiveWriter._write_unit,
    Ref: PrimitiveWriter._write_reference,
    Array: PrimitiveWriter._write_array,
}


def _unit_in_equation(definitions: Mapping[str, Unit], unit: Unit) -> Expression:
    """Return the MathML for a number's unit, with an `xref` to its definition if it has one."""
    unit = definitions.get(unit.name or "", unit)
    expression, identity = _unit_mathml(unit), unit.about.id
    if not identity:
        return expression
    meta = expression.meta or Meta()
    attributes = (("xref", identity), *meta.attributes)
    return replace(expression, meta=replace(meta, attributes=attributes))


def _content(value: Value, wrap: _Wrappers) -> tuple[Attributes, Sequence[_Child]]:
    """Return the attributes and the children of a value's element."""
    match value:
        case Function():
            item = "ParameterValue" if kind_of(value) == "Formula" else "ParameterValueMagnitude"
            return (), [value.template, *wrap.bindings("ParameterValues", item, value.values)]
        case Template():
            children = [
                *([value.unit] if value.unit else []),
                *_slots("Argument", value.arguments, wrap),
                *_slots("Parameter", value.parameters, wrap),
                wrap.math(value.body),
            ]
            return [("Symbol", value.symbol)], children
        case Quantity():
            return (), _without_none(value.magnitude, value.tolerance, value.unit)
        case Number():
            return (), [wrap.math(Number(value.text, None, value.form))]
        case Complex(real, imaginary):
            return (), [wrap.math(Apply("apply", (COMPLEX, real, imaginary)))]
        case Unit():
            return (), [wrap.math(_unit_mathml(value))]
        case Tolerance():
            relative = value.lower_relative, value.upper_relative
            return (), _bounds(value, wrap, *("relative" if r else "absolute" for r in relative))
        case Interval():
            closed = value.lower_closed, value.upper_closed
            return (), _bounds(value, wrap, *("closed" if c else "open" for c in closed))
        case Array(elements, lengths):
            cells, row = iter(elements), f"{kind_of(value)}Row"
            return (), [wrap(row, list(islice(cells, length))) for length in lengths] or elements
        case Sparse(shape, default):
            sizes, indices = SPARSE[len(shape)]
            entries = [
                wrap("Element", [element], *zip(indices, map(str, index), strict=False))
                for index, element in value.entries
            ]
            children = [wrap("DefaultElement", [default]), *wrap.optional("Elements", entries)]
            return list(zip(sizes, map(str, shape), strict=True)), children
        case Table(symbol, unit, values):
            arguments = _slots("Argument", value.arguments, wrap)
            return [("Symbol", symbol)], [wrap("Value", [unit, values]), *arguments]
    assert isinstance(value, Transformed)
    item = "ArgumentTransformation"
    steps = wrap.bindings(f"{item}s", item, value.arguments)
    steps += [wrap("ValueTransformation", [value.result])] if value.result else []
    return [("Symbol", value.symbol)], [value.function, wrap("Transformation", steps)]


def _bounds(value: Tolerance | Interval, wrap: _Wrappers, *types: str) -> list[_Tag]:
    """Return <LowerBound> and <UpperBound>, with the two `types` as their `BoundType`."""
    ends = zip(("LowerBound", "UpperBound"), (value.lower, value.upper), types, strict=True)
    return [wrap(name, [end], ("BoundType", bound_type)) for name, end, bound_type in ends]


def _slots(name: str, slots: tuple[Slot, ...], wrap: _Wrappers) -> list[_Child]:
    """Return the optional list of arguments or parameters, as `name` is "Argument" or "Parameter".

    A slot with a unit and no table points is an <ArgumentWithUnit> or <ParameterWithUnit>.
    """
    tags = []
    for slot in slots:
        item = f"{name}WithUnit" if slot.unit and not slot.points else name
        tags.append(_symbol_tag(item, slot, slot.unit, slot.points))
    return wrap.optional(f"{name}s", tags)


def _symbol_tag(name: str, named: Slot | Binding, *children: Value | None) -> _Tag:
    return _Tag(name, _without_none(*children), [("Symbol", named.symbol)], named.meta)


@lru_cache(maxsize=1024)
def _factors_xml(factors: tuple[Factor, ...], pad: str) -> str:
    """Return the MathML of a product. Most of a model's units recur in the next model."""
    out = XmlOut()
    StrictWriter(out, unit_expression).write(unit_expression(Unit(factors)), pad)
    return "\n".join(out.lines)


def _without_none(*values: Value | None) -> list[Value]:
    return list(filter(None, values))


def _unit_mathml(unit: Unit) -> Expression:
    """Return the source's MathML if that still gives the unit's factors, or else new MathML."""
    if unit.written:
        with suppress(ConversionError):
            if read_unit(unit.written, 0, Log()).factors == unit.factors:
                return unit.written
    return unit_expression(unit)
