"""This module writes Content MathML as CellML and SBML use it.

It restores the markup that `mathml` keeps when it reads, and that module explains the terms.
"""

from collections.abc import Callable
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Symbol, Unit
from mpfoconv.model.operators import CONSTANTS
from mpfoconv.syntax import cn, markup
from mpfoconv.syntax.markup import OPERATOR, attributes_of, parts_of
from mpfoconv.syntax.mathml import (
    AS_CN,
    CSYMBOL,
    NOT_OPERATORS,
    POSITIONAL,
    RELN,
    SET,
    is_redefined_operator,
    operator_named,
    symbol_named,
    usual_spelling,
)
from mpfoconv.syntax.qualifiers import LAYOUTS, QUALIFIERS_OF, qualified
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, foreign_text, quote


def _writable_part_keys(node: Expression, parts: dict[str, Meta]) -> set[str]:
    """Return the keys of the parts that can be written without changing the node's meaning.

    An edit to the node can make a part stale, so each must still agree with it:
    - A name keeps its presentation markup if that still spells the name.
    - A number keeps the markup of `sep` if it is still written in two pieces.
    - An operation keeps its `csymbol`, or a constant its `cn`, if that still names it.
    - An applied operator keeps its wrappers, its layout, the markup of the qualifiers that it still
      has, and that of its own element unless this would redefine it.
    """
    if type(node) is Name:
        content = parts.get(markup.CONTENT)
        return {markup.CONTENT} if content and markup.text_in(content) == node.name else set()
    if type(node) is Number:
        spelling = cn.spelling_of(node) or usual_spelling("" if node.form else node.text)
        return {cn.SEP} if spelling.texts[1:] else set()
    if type(node) is not Apply:
        return set()
    name = node.operator
    keys = {
        *markup.WRAPPERS,
        RELN,
        *LAYOUTS,
        *QUALIFIERS_OF.get(name, ())[: len(node.arguments) - 1],
    }
    if CSYMBOL in parts and operator_named(parts[CSYMBOL]) == name:
        unary = symbol_named(parts[CSYMBOL]) == "arith1.unary_minus"
        if not unary or len(node.arguments) == 1:
            return {CSYMBOL, POSITIONAL, *keys, *([SET] if name in ("min", "max") else [])}
    if AS_CN in parts and cn.CONSTANT_OF.get(markup.text_in(parts[AS_CN])) == name:
        return {AS_CN}
    if name in NOT_OPERATORS:
        return set()
    return keys if is_redefined_operator(name, parts.get(OPERATOR)) else {OPERATOR, *keys}


def with_writable_markup(node: Expression) -> Expression:
    """Drop the parts of one node that only MPFO has, or that an edit has made stale.

    If there are none, the result is the same object.
    """
    if node.meta is None or not node.meta.parts:
        return node
    parts = parts_of(node)
    unwanted = parts.keys() - _writable_part_keys(node, parts)
    return replace(node, meta=markup.without_parts(node.meta, unwanted)) if unwanted else node


def as_unknown_symbol(node: Expression) -> Expression:
    """Undo, for one node, the recognition of a `csymbol` as a known operator or constant.

    `plus(a, b)` written with a `csymbol` becomes `apply(Symbol("plus"), a, b)`, and a constant
    becomes a bare `Symbol`. Any other node is returned as it is.
    """
    parts = parts_of(node)
    if type(node) is not Apply or CSYMBOL not in parts:
        return node
    symbol = Symbol(markup.text_in(parts[CSYMBOL]), meta=replace(parts[CSYMBOL], foreign=()))
    if node.operator in CONSTANTS:
        return symbol
    meta = markup.without_parts(node.meta, parts)
    return Apply("apply", (symbol, *_xml_arguments(node, parts)), meta)


class UnwritableError(ConversionError):
    """The document has to be fitted to the format before this writer can write it."""

    def __init__(self, what: str) -> None:
        super().__init__("inexpressible", f"{what} cannot be written in this format")
        self.what = what


class _NameElements(dict[str, str]):
    """This holds the XML of each name that has no markup, which is a `ci` unless it is set."""

    def __missing__(self, name: str) -> str:
        return self.setdefault(name, f"<ci>{escape(name)}</ci>")


class MathWriter:
    """This writes the content of a `math` element. `unit_name` gives each `cellml:units`."""

    def __init__(self, out: XmlOut, unit_name: Callable[[Unit], str]) -> None:
        self._out = out
        self._unit_name = unit_name
        self._names = _NameElements()

    def write(self, node: Expression, pad: str) -> None:
        """Write `node`, indented by `pad`. Raise `UnwritableError` if CellML cannot hold it."""
        lines = self._out.lines
        if node.meta is not None and with_writable_markup(node) is not node:
            raise UnwritableError("markup from another format")
        if type(node) is Name:
            if node.meta is None:
                lines.append(pad + self._names[node.name])
            else:
                markup.write_name(self._out, pad, "ci", node)
        elif type(node) is Apply:
            name = node.operator
            if node.meta is not None or name in NOT_OPERATORS or name in QUALIFIERS_OF:
                self._write_operation(node, pad)
                return
            # Most operations have no markup, and writing them directly is much quicker.
            inner = pad + STEP
            lines.append(f"{pad}<apply>\n{inner}<{name}/>")
            for argument in node.arguments:
                if type(argument) is Name and argument.meta is None:
                    lines.append(inner + self._names[argument.name])
                else:
                    self.write(argument, inner)
            lines.append(pad + "</apply>")
        elif type(node) is Number:
            self._write_number(node, pad)
        elif type(node) is Symbol and not node.dictionary:
            attributes = attributes_of(self._out, node.meta)
            self._out.leaf(pad, "csymbol", attributes, escape(node.name), node.meta)
        elif type(node) is Foreign:
            lines.append(pad + node.text)
        else:
            raise UnwritableError("a shared expression or an OpenMath symbol")

    def _write_operation(self, node: Apply, pad: str) -> None:
        """Write any operation, including those with markup or qualifiers, and the containers.

        The cases are, in order: a constant that was written as a `cn`, a container or a constant's
        own element, a constant that was written as a `csymbol`, and an applied operator.
        """
        out, name, parts = self._out, node.operator, parts_of(node)
        attributes = attributes_of(out, node.meta)
        if AS_CN in parts:
            attributes = f'{self._units_attribute(None)} type="constant"{attributes}'
            out.leaf(pad, "cn", attributes, markup.text_in(parts[AS_CN]), node.meta)
        elif name in NOT_OPERATORS and CSYMBOL not in parts:
            out.element(pad, name, attributes, node.meta, node.arguments, self.write)
        elif name in CONSTANTS:
            out.lines.append(pad + self._operator_xml(name, parts))
        else:
            children = Foreign(self._operator_xml(name, parts)), *_xml_arguments(node, parts)
            tag = RELN if RELN in parts else "apply"
            out.element(pad, tag, attributes, node.meta, children, self.write)

    def _operator_xml(self, name: str, parts: dict[str, Meta]) -> str:
        """Return the XML of the element that names an operator."""
        tag = CSYMBOL if CSYMBOL in parts else name
        part = parts.get(CSYMBOL) or parts.get(OPERATOR)
        content = foreign_text(part)
        text = f"<{tag}{attributes_of(self._out, part)}"
        text += f">{content}</{tag}>" if content else "/>"
        return markup.wrap_operator(self._out, text, "", parts)

    def _units_attribute(self, unit: Unit | None) -> str:
        """Return the text of a number's units attribute.

        A number without a unit is dimensionless, while a unit without factors means that the source
        stated none, so the attribute is left out.
        """
        if unit is None:
            return ' cellml:units="dimensionless"'
        return f" cellml:units={quote(self._unit_name(unit))}" if unit.factors else ""

    def _write_number(self, number: Number, pad: str) -> None:
        """Write a `cn` in the spelling that its form records, or else in the usual one.

        A form that is stale or comes from MPFO is refused, and so are `1E3`, `INF` and `NaN`
        without a form: the caller must respell them.
        """
        attributes = self._units_attribute(number.unit)
        content, form = number.text, number.form
        spelling = cn.spelling_of(number) if form else None
        if not form and ("e" in content or "/" in content):
            spelling = usual_spelling(content)
        if spelling:
            more_attributes, content = cn.format_cn(self._out, spelling, number)
            attributes += more_attributes
        elif form in cn.PLAIN_TYPES:
            attributes += f' type="{form}"'
        elif form != "plain" and (form or "E" in content or not number.is_finite):
            raise UnwritableError(f"the number {content}")
        if number.meta is None:
            self._out.lines.append(f"{pad}<cn{attributes}>{content}</cn>")
        else:
            attributes += attributes_of(self._out, number.meta)
            self._out.leaf(pad, "cn", attributes, content, number.meta)


def _xml_arguments(node: Apply, parts: dict[str, Meta]) -> tuple[Expression, ...]:
    """Return the children that follow the operator in the XML, arranged as in the source."""
    if SET in parts:
        return (Apply("set", node.arguments, parts[SET]),)
    if POSITIONAL in parts:
        return node.arguments[::-1] if node.operator == "log" else node.arguments
    return qualified(node)


def without_meta(node: Expression) -> Expression:
    """Remove the id, attributes and comments of one node, but not those of its children.

    A number that has any also loses its form, and records the original as its `origin`.
    """
    if node.meta is None:
        return node
    return node.respelled(node.text) if type(node) is Number else replace(node, meta=None)
