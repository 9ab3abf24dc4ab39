"""Expressions written as Strict Content MathML."""

from collections.abc import Callable
from dataclasses import replace

from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import arguments_of, unwrapped
from mpfoconv.model.operators import CONSTANTS, DEFAULT_QUALIFIER
from mpfoconv.syntax import cn, markup
from mpfoconv.syntax.cn import from_hexdouble
from mpfoconv.syntax.markup import (
    OPERATOR,
    attributes_of,
    parts_of,
    with_parts,
)
from mpfoconv.syntax.qualifiers import (
    has_qualifier,
    is_qualifier,
    qualified,
)
from mpfoconv.syntax.strict import (
    HEAD_PARTS,
    LAMBDA,
    NTH_DERIVATIVE,
    PRIVATE_SCRIPTS,
    RATIONAL,
    STRUCTURAL,
    UNARY_MINUS,
    UNIT_MARK,
    is_redefined,
    is_unscaled,
    symbol_of,
)
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, quote

_SPECIAL = frozenset({"minus", "root", "log", "diff", "min", "max"}) | STRUCTURAL | CONSTANTS


class StrictWriter:
    """Writes expressions with the prefix `mml`; `unit` gives the expression for a number's unit."""

    def __init__(self, out: XmlOut, unit: Callable[[Unit], Expression]) -> None:
        self._out = out
        self._unit = unit
        self._heads: dict[str, str] = {}
        self._units: dict[tuple[int, str], tuple[Unit, str]] = {}

    def write(self, node: Expression, pad: str) -> None:
        out = self._out
        if type(node) is Name:
            if node.meta is None:
                out.lines.append(f"{pad}<mml:ci>{escape(node.name)}</mml:ci>")
            else:
                markup.write_name(out, pad, "mml:ci", node)
        elif type(node) is Apply:
            name, arguments = node.operator, node.arguments
            if node.meta is not None or (
                name in _SPECIAL and (name, len(arguments)) != ("minus", 2)
            ):
                self._general(node, pad)
                return
            inner = pad + STEP
            out.lines.append(f"{pad}<mml:apply>\n{inner}{self._head(name)}")
            for argument in arguments:
                if (
                    type(argument) is Name
                    and argument.meta is None
                    and argument.name.isidentifier()
                ):
                    out.lines.append(f"{inner}<mml:ci>{argument.name}</mml:ci>")
                else:
                    self.write(argument, inner)
            out.lines.append(pad + "</mml:apply>")
        elif type(node) is Number:
            self._number(node, pad)
        elif type(node) is Symbol:
            attributes = f" cd={quote(node.dictionary or PRIVATE_SCRIPTS)}"
            attributes += self._attributes(node.meta) if node.meta else ""
            out.leaf(pad, "mml:csymbol", attributes, escape(node.name), node.meta)
        elif type(node) is Share:
            attributes = out.attributes([("href", f"#{node.target}")])
            out.element(pad, "mml:share", attributes + self._attributes(node.meta), node.meta)
        elif type(node) is Foreign:
            out.lines.append(pad + node.text)

    def _head(self, operator: str) -> str:
        head = self._heads.get(operator)
        if head is None:
            symbol = symbol_of(operator)
            head = f'<mml:csymbol cd="{symbol.dictionary}">{symbol.name}</mml:csymbol>'
            self._heads[operator] = head
        return head

    def _attributes(self, meta: Meta | None) -> str:
        return attributes_of(self._out, meta)

    def _general(self, node: Apply, pad: str) -> None:
        name, meta = node.operator, node.meta
        if name in CONSTANTS:
            self.write(replace(symbol_of(name), meta=meta), pad)
            return
        tag, children = (name, node.arguments) if name in STRUCTURAL else ("apply", _spelt(node))
        parts = parts_of(node)
        if name == "bind":
            children = tuple(self._bound(child) for child in children)
        elif (
            parts.keys() & {"degree", "logbase"} and not has_qualifier(node) and node.arguments[1:]
        ):
            # Markup on these elements has no place in the strict form, so they stay elements.
            children = symbol_of(name), *map(self._as_element, qualified(node))
        if parts and children and type(head := children[0]) is Symbol:
            marked = replace(head, meta=parts.get(OPERATOR, head.meta))
            text = self._text(head if is_redefined(marked) else marked)
            children = Foreign(markup.wrapped(self._out, text, "mml:", parts)), *children[1:]
        self._out.element(pad, f"mml:{tag}", self._attributes(meta), meta, children, self.write)

    def _bound(self, node: Expression) -> Expression:
        """Inside `bind`, `bvar` is an element; elsewhere it is a symbol of our own."""
        return self._as_element(node) if arguments_of(node, "bvar") else node

    def _as_element(self, node: Expression) -> Expression:
        if type(node) is not Apply or not is_qualifier(node):
            return node
        out, children = XmlOut(), [self._text(self._as_element(a)) for a in node.arguments]
        tag, attributes = f"mml:{node.operator}", self._attributes(node.meta)
        out.element("", tag, attributes, node.meta, children, lambda t, _: out.lines.append(t))
        return Foreign("".join(line.strip() for line in out.lines))

    def _text(self, node: Expression) -> str:
        """The XML of an expression, as one piece of text."""
        lines = self._out.lines
        start = len(lines)
        self.write(node, "")
        text = "".join(line.strip() for line in lines[start:])
        del lines[start:]
        return text

    def _number(self, number: Number, pad: str) -> None:
        lines = self._out.lines
        if number.unit is None:
            self._magnitude(number, pad)
        elif number.form == "unit" and number.text == "1":
            lines.append(self._unit_lines(number.unit, pad))
        else:
            inner = pad + STEP
            lines.append(f"{pad}<mml:apply>\n{inner}{self._head('times')}")
            self._magnitude(number, inner)
            lines.append(f"{self._unit_lines(number.unit, inner)}\n{pad}</mml:apply>")

    def _unit_lines(self, unit: Unit, pad: str) -> str:
        key = (id(unit), pad)
        if key not in self._units:
            lines = self._out.lines
            start = len(lines)
            expression = self._unit(unit)
            meta = expression.meta or Meta()
            if "xref" not in dict(meta.attributes) and not is_unscaled(expression):
                meta = replace(meta, attributes=(UNIT_MARK, *meta.attributes))
                expression = replace(expression, meta=meta)
            self.write(expression, pad)
            self._units[key] = unit, "\n".join(lines[start:])
            del lines[start:]
        return self._units[key][1]

    def _magnitude(self, number: Number, pad: str) -> None:
        text, kind, meta = number.text, number.kind, number.meta
        if kind != "rational" and not number.form and meta is None:
            self._out.lines.append(f'{pad}<mml:cn type="{kind}">{text}</mml:cn>')
            return
        marks = parts_of(number)
        if cn.SEP in marks and (spelling := cn.spelling_of(number)):
            attributes, content = cn.spelt(self._out, spelling, number, "mml:")
            self._out.leaf(pad, "mml:cn", attributes + self._attributes(meta), content, meta)
            return
        if kind == "rational":
            halves = zip(text.split("/"), ("numerator", "denominator"), strict=True)
            numbers = (Number(half, meta=marks.get(key)) for half, key in halves)
            self._general(Apply("apply", (RATIONAL, *numbers), meta), pad)
            return
        form, _, digits = number.form.partition(" ")
        if form == "hexdouble" and from_hexdouble(digits) == text:
            kind, text = form, digits
        elif form in ("real", "double", "integer"):
            kind = form
        attributes = f' type="{kind}"{self._attributes(meta)}'
        self._out.leaf(pad, "mml:cn", attributes, text, meta)


def _spelt(node: Apply) -> tuple[Expression, ...]:
    """The head and arguments of an operation, in OpenMath's order."""
    name, arguments = node.operator, node.arguments
    head, parts = symbol_of(name), parts_of(node)
    if any(map(is_qualifier, arguments)):
        return head, *arguments
    if name == "minus" and len(arguments) == 1:
        return UNARY_MINUS, *arguments
    if name in ("min", "max"):
        return head, Apply("set", arguments, parts.get("set"))
    if name in DEFAULT_QUALIFIER and len(arguments) == 1:
        arguments = (*arguments, Number(DEFAULT_QUALIFIER[name]))
    if name == "diff" and len(arguments) > 1 and type(at := unwrapped(arguments[1])) is Name:
        operand, variable, *order = arguments
        bound = Apply("bvar", (variable,), parts.get("bvar"))
        binder = replace(LAMBDA, meta=parts.get("lambda"))
        function = Apply("bind", (binder, bound, operand), parts.get("bind"))
        meta = with_parts(parts.get("derivative"), [p for p in parts.items() if p[0] in HEAD_PARTS])
        derivative = Apply("apply", (NTH_DERIVATIVE if order else head, *order, function), meta)
        return derivative, Name(at.name, parts.get("point"))
    return head, *(arguments[::-1] if name == "log" else arguments)
