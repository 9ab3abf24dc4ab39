"""Reads and writes SBML's subset of MathML, on top of the shared reader and writer.

SBML names four things by a `csymbol`. Time becomes a `Name`, `rateOf` a derivative, and `delay`
and `avogadro` each a `Symbol`. Where the element's text is not the usual one, it is the `label` of
the node's `Meta`.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from mpfoconv.diagnostics import Log
from mpfoconv.formats.sbml.schema import L3V1, L3V2, NAMESPACES, Level
from mpfoconv.model import Apply, Expression, Meta, Name, Symbol, Unit
from mpfoconv.model.meta import NO_META
from mpfoconv.model.operators import MANY, OPERATORS
from mpfoconv.syntax import markup, xml
from mpfoconv.syntax.mathml import MathReader
from mpfoconv.syntax.mathml_out import MathWriter, UnwritableError
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, quote

SYMBOLS = "http://www.sbml.org/sbml/symbols/"
RATE_OF = "rateOf"
_OPERATORS = """plus minus times divide power root abs exp ln log floor ceiling factorial eq neq gt
    lt geq leq and or xor not piecewise piece otherwise true false notanumber pi infinity
    exponentiale semantics lambda bvar apply degree logbase"""
_TRIGONOMETRY = [name for name, row in OPERATORS.items() if row.strict.startswith("transc1.")]
COMMON_OPERATORS = frozenset({*_OPERATORS.split(), *_TRIGONOMETRY})
# Level 3 version 2 added these. Its only derivative is that of a variable by time.
LATEST_OPERATORS = COMMON_OPERATORS | {"min", "max", "rem", "quotient", "implies", "diff"}
# These flag a `csymbol` that has no `encoding`.
_NO_ENCODING = "no encoding"


def operators_at(level: Level) -> frozenset[str]:
    return LATEST_OPERATORS if level >= L3V2 else COMMON_OPERATORS


class SbmlMathReader(MathReader):
    """Reads the expressions of one model, in which the name `time` stands for time."""

    # A sum, product or logical operation may be empty, and a comparison may have one side.
    arities: ClassVar = {
        name: range(0 if most == MANY and name not in ("min", "max") else least, most + 1)
        for name, (_, least, most, *_) in OPERATORS.items()
    }

    def __init__(self, level: Level, time: str, unit: Callable[[str, int], Unit], log: Log) -> None:
        attribute = f"{{{NAMESPACES[level]}}}units"
        super().__init__(attribute, lambda name, line: unit(name, line) if name else None, log)
        self._time = Name(time)

    def _read_symbol(self, element: Element) -> Expression:
        name = element.get("definitionURL", "").strip().removeprefix(SYMBOLS)
        if name not in ("time", "delay", "avogadro", RATE_OF) or markup.has_elements(element):
            return super()._read_symbol(element)
        is_usual = element.get("encoding") == "text"
        meta = markup.leaf_meta(element, "definitionURL", "encoding" if is_usual else "")
        if element.get("encoding") is None:
            meta = markup.with_parts(meta, [(_NO_ENCODING, Meta())])
        if (text := xml.text_of(element).strip()) != name:
            meta = replace(meta or NO_META, label=text)
        return replace(self._time, meta=meta) if name == "time" else Symbol(name, meta=meta)

    def _read_container(self, element: Element, name: str) -> Apply:
        node = super()._read_container(element, name)
        match node:
            case Apply("apply", (Symbol("rateOf", meta=meta), operand)):
                outer = markup.with_parts(node.meta, [(RATE_OF, meta)])
                return Apply("diff", (operand, self._time), outer)
        return node


class SbmlMathWriter(MathWriter):
    """Writes `math` elements, and raises `UnwritableError` at what the level does not have."""

    def __init__(
        self, out: XmlOut, level: Level, time: str, unit_name: Callable[[Unit], str]
    ) -> None:
        super().__init__(out, unit_name)
        self._level = level
        self._time = time
        self._operators = operators_at(level)
        self._has_units = False
        self._names[time] = f'<csymbol encoding="text" definitionURL="{SYMBOLS}time">time</csymbol>'

    def write_math(self, expression: Expression, pad: str, meta: Meta | None) -> None:
        """Write a whole `math` element, which declares the prefix of units if they are used."""
        out, start, self._has_units = self._out, len(self._out.lines), False
        attributes = f' xmlns="{xml.MATHML}"{markup.attributes_of(out, meta)}'
        out.element(pad, "math", attributes, meta, [expression], self.write)
        if self._has_units:
            out.lines[start] = f'{pad}<math{attributes} xmlns:sbml="{NAMESPACES[self._level]}">'

    def write(self, node: Expression, pad: str) -> None:
        if type(node) is Name:
            if node.name == self._time:
                self._write_symbol("time", node.meta, pad)
                return
        elif type(node) is Apply:
            if node.operator not in self._operators:
                raise UnwritableError(f"'{node.operator}'")
            if node.operator == "diff":
                self._write_rate(node, pad)
                return
        elif type(node) is Symbol and not markup.definition_url(node.meta):
            if node.name != "delay" and (node.name != "avogadro" or self._level < L3V1):
                raise UnwritableError(f"the symbol '{node.name}'")
            self._write_symbol(node.name, node.meta, pad)
            return
        # This is called for every node, and naming the class is quicker than `super()`.
        MathWriter.write(self, node, pad)

    def _write_symbol(self, name: str, meta: Meta | None, pad: str) -> None:
        about = meta or NO_META
        has_other = _NO_ENCODING in dict(about.parts) or "encoding" in dict(about.attributes)
        pairs = [
            ("id", about.id),
            ("encoding", None if has_other else "text"),
            ("definitionURL", SYMBOLS + name),
        ]
        text = escape(name if about.label is None else about.label)
        self._out.leaf(pad, "csymbol", self._out.attributes(pairs, meta), text, meta)

    def _write_rate(self, node: Apply, pad: str) -> None:
        match node.arguments:
            case (Name() as operand, Name(self._time)):
                lines = self._out.lines
                lines.append(f"{pad}<apply{markup.attributes_of(self._out, node.meta)}>")
                lines += [pad + STEP + text for _, text in (node.meta or NO_META).foreign]
                self._write_symbol(RATE_OF, markup.parts_of(node).get(RATE_OF), pad + STEP)
                self.write(operand, pad + STEP)
                lines.append(pad + "</apply>")
            case _:
                raise UnwritableError("a derivative that is not that of a variable by time")

    def _units_attribute(self, unit: Unit | None) -> str:
        """A bare number's unit is undeclared. Only level 3 can declare one."""
        if unit is None:
            return ""
        if self._level < L3V1:
            raise UnwritableError("the unit of a number")
        self._has_units = True
        return f" sbml:units={quote(self._unit_name(unit))}"
