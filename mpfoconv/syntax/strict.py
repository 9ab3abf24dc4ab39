"""Strict Content MathML, read into and written from expressions."""

import re
import struct
from collections.abc import Callable
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import apply, arguments_of, walk
from mpfoconv.model.operators import CONSTANTS, DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import check_arity, comments_in, is_qualifier, meta_of
from mpfoconv.syntax.strict_units import is_unit_dictionary, is_unit_part, read_unit
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, quote

# Dictionaries of our own, for MathML 2 operators and scripts that have no OpenMath symbol here.
PRIVATE_OPERATORS = "mpfoconv_mathml"
PRIVATE_SCRIPTS = "mpfoconv_scripts"

# Marks the unit of a number in an equation where a factor inside it could pass for arithmetic.
UNIT_MARK = ("class", "unit")

_OPERATOR_OF = {row.strict: row.name for row in OPERATORS.values() if row.strict}
_STRUCTURAL = frozenset({"apply", "bind", "semantics"})
_SPECIAL = frozenset({"minus", "root", "log", "diff", "min", "max"}) | _STRUCTURAL | CONSTANTS
_UNARY_MINUS = Symbol("unary_minus", "arith1")
_RATIONAL = Symbol("rational", "nums1")
_LAMBDA = Symbol("lambda", "fns1")
_NTH_DERIVATIVE = Symbol("nthdiff", "calculus1")
_CI = f"{{{xml.MATHML}}}ci"


def symbol_of(operator: str) -> Symbol:
    row = OPERATORS.get(operator)
    if row is None or not row.strict:
        return Symbol(operator, PRIVATE_OPERATORS)
    dictionary, _, name = row.strict.partition(".")
    return Symbol(name, dictionary)


def _operator_of(node: Expression) -> str | None:
    if type(node) is not Symbol or node.meta is not None:
        return None
    if node.dictionary == PRIVATE_OPERATORS:
        return node.name if re.fullmatch("[a-z][a-z-]*", node.name) else None
    return _OPERATOR_OF.get(f"{node.dictionary}.{node.name}")


def from_hexdouble(digits: str) -> str | None:
    """The number whose IEEE 754 bits these are: 16 digits, or 8 for single precision."""
    bits = digits.removeprefix("0x").removeprefix("0X")
    if not re.fullmatch("[0-9A-Fa-f]{8}|[0-9A-Fa-f]{16}", bits):
        return None
    (value,) = struct.unpack(">d" if len(bits) == 16 else ">f", bytes.fromhex(bits))
    return "-0" if repr(value) == "-0.0" else Number.of(value).text


class StrictReader:
    """Reads expressions and units."""

    def __init__(self, log: Log) -> None:
        self._log = log

    def unit(self, element: Element) -> Unit:
        return read_unit(self.read(element, units=False), xml.line_of(element), self._log)

    def read(self, element: Element, units: bool = True) -> Expression:
        """With `units`, a unit symbol is a number's unit, or a quantity of 1."""
        namespace, local = xml.split(element.tag)
        if namespace not in (xml.MATHML, "") and not namespace.startswith("http://www.mpfo.org"):
            return Foreign(xml.verbatim(element), "mpfo")
        if local in _STRUCTURAL or local == "bvar":
            return self._compound(element, local, units)
        if local == "cn":
            return self._number(element)
        if local == "share":
            target = element.get("href") or xml.required(element, "src")
            return Share(target.strip().removeprefix("#"), meta_of(element, ("href", "src")))
        text = xml.text_of(element).strip()
        if local == "ci":
            return Name(text, meta_of(element, (), comments_in(element)))
        if local == "csymbol":
            return self._symbol(element, text, units)
        if local in OPERATORS and not len(element):
            message = f"<{local}/> is not Strict Content MathML, and is read as its symbol"
            self._log.add("irregular-spelling", message, xml.line_of(element))
            return Apply(local) if local in CONSTANTS else symbol_of(local)
        return Foreign(xml.verbatim(element), "mpfo")

    def _symbol(self, element: Element, name: str, units: bool) -> Expression:
        dictionary = element.get("cd", "").strip()
        meta = meta_of(element, ("cd",), comments_in(element))
        if units and is_unit_dictionary(dictionary):
            return Number("1", self._marked_unit(element), "unit")
        operator = _operator_of(Symbol(name, dictionary))
        if operator in CONSTANTS:
            return Apply(operator, (), meta)
        return Symbol(name, "" if dictionary == PRIVATE_SCRIPTS else dictionary, meta)

    def _number(self, element: Element) -> Number:
        line = xml.line_of(element)
        kind, text = element.get("type"), xml.text_of(element).strip()
        meta = meta_of(element, ("type",), comments_in(element))
        if (
            any(isinstance(child.tag, str) for child in element)
            or element.get("base", "10") != "10"
        ):
            remedy = 'write it in base 10, with type="double" if it has an exponent'
            raise ConversionError("bad-number", "this <cn> is not strict MathML", line, remedy)
        if kind == "hexdouble":
            value = from_hexdouble(text)
            if value is None:
                remedy = "write 16 hexadecimal digits"
                raise ConversionError("bad-number", f"'{text[:40]}' is no hexdouble", line, remedy)
            if not re.fullmatch("[0-9A-Fa-f]{16}", text):
                message = (
                    f"hexdouble '{text}' is not 16 bare digits, and its bits are read as {value}"
                )
                self._log.add("irregular-spelling", message, line)
            return Number(value, None, f"hexdouble {text}", meta)
        number = Number.parse(text, line)
        usual = kind == number.kind or kind not in ("integer", "real", "double")
        return Number(number.text, None, "" if usual else str(kind), meta)

    def _compound(self, element: Element, local: str, units: bool) -> Expression:
        nodes: list[Element] = []
        foreign = []
        for child in xml.children(element, self._log):
            if isinstance(child.tag, str):
                nodes.append(child)
            else:
                foreign.append((len(nodes), xml.verbatim(child)))
        meta = meta_of(element, (), foreign) if foreign or element.keys() else None
        if local != "apply" or not nodes:
            return Apply(local, tuple(self.read(node, units) for node in nodes), meta)
        head = self.read(nodes[0], units)
        if units and type(head) is Symbol and is_unit_part(head):
            return Number("1", self._marked_unit(element), "unit")
        operator = _operator_of(head)
        arguments = [self.read(node, units) for node in nodes[1:2]]
        if units and operator == "times" and len(nodes) == 3:
            first = arguments[0]
            if type(first) is Number and not first.unit and not meta and self._is_unit(nodes[2]):
                return replace(first, unit=self._marked_unit(nodes[2]))
        arguments += [self.read(node, units) for node in nodes[2:]]
        if operator is None:
            return _applied(head, arguments, meta)
        return self._operation(operator, arguments, meta, xml.line_of(element))

    def _operation(
        self, operator: str, arguments: list[Expression], meta: Meta | None, line: int
    ) -> Expression:
        if operator in ("min", "max") and len(arguments) == 1:
            arguments = list(arguments_of(arguments[0], "set") or arguments)
        if operator == "log" and not any(map(is_qualifier, arguments)):
            arguments.reverse()
        if len(arguments) == 2 and arguments[1] == Number(DEFAULT_QUALIFIER.get(operator, "")):
            arguments.pop()
        row = OPERATORS.get(operator)
        if row and row.units == "compare" and len(arguments) > 2:
            message = f"'{operator}' has {len(arguments)} arguments, and is read as a chain"
            self._log.add("operator-arity", message, line)
        elif operator != "diff":
            check_arity(operator, len(arguments), line, self._log)
        return Apply(operator, tuple(arguments), meta)

    def _is_unit(self, element: Element) -> bool:
        if next(element.iter(_CI), None) is not None:
            return False
        raw = StrictReader(Log()).read(element, units=False)
        marked = element.get("xref") is not None or element.get(UNIT_MARK[0]) == UNIT_MARK[1]
        symbols = [node for node in walk(raw) if type(node) is Symbol]
        return bool(symbols) and all(map(is_unit_part, symbols)) and (marked or _unscaled(raw))

    def _marked_unit(self, element: Element) -> Unit:
        """A unit inside an equation; an `xref` to its definition becomes its id."""
        raw = self.read(element, units=False)
        unit = read_unit(replace(raw, meta=None), xml.line_of(element), self._log)
        reference = element.get("xref")
        return replace(unit, meta=Meta(id=reference)) if reference else unit


def _unscaled(node: Expression) -> bool:
    """Whether an expression is built from symbols, with numbers as exponents only."""
    if type(node) is Apply and node.operator in ("times", "divide", "apply", "power"):
        arguments = node.arguments[:1] if node.operator == "power" else node.arguments
        return all(map(_unscaled, arguments))
    return type(node) is Symbol


def _applied(head: Expression, arguments: list[Expression], meta: Meta | None) -> Expression:
    """An application whose head is not a row of the operator table."""
    match head, arguments:
        case _, [operand] if head == _UNARY_MINUS:
            return Apply("minus", (operand,), meta)
        case _, [Number() as above, Number() as below] if head == _RATIONAL:
            if re.fullmatch(r"[-+]?\d+/\d+", text := f"{above.text}/{below.text}"):
                return Number(Number.parse(text).text, meta=meta)
            return Apply("divide", (above, below), meta)
        case Apply("diff", (function,)), [Name() as at]:
            if body := _body(function, at):
                return Apply("diff", (body, at), meta)
        case Apply("apply", (symbol, order, function)), [Name() as at] if symbol == _NTH_DERIVATIVE:
            if body := _body(function, at):
                return Apply("diff", (body, at, order), meta)
    return Apply("apply", (head, *arguments), meta)


def _body(function: Expression, variable: Name) -> Expression | None:
    parts = arguments_of(function, "bind")
    return parts[2] if len(parts) == 3 and parts[:2] == (_LAMBDA, apply("bvar", variable)) else None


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
                out.leaf(pad, "mml:ci", self._attributes(node.meta), escape(node.name), node.meta)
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
        return self._out.attributes([("id", meta.id)], meta) if meta else ""

    def _general(self, node: Apply, pad: str) -> None:
        name, meta = node.operator, node.meta
        if name in CONSTANTS:
            self.write(replace(symbol_of(name), meta=meta), pad)
            return
        tag, children = (name, node.arguments) if name in _STRUCTURAL else ("apply", _spelt(node))
        if name == "bind":
            children = tuple(self._bound(child) for child in children)
        self._out.element(pad, f"mml:{tag}", self._attributes(meta), meta, children, self.write)

    def _bound(self, node: Expression) -> Expression:
        """Only inside `bind` is `bvar` an element; elsewhere it is a MathML 2 qualifier."""
        variables = arguments_of(node, "bvar")
        if len(variables) != 1:
            return node
        out = XmlOut()
        inner = StrictWriter(out, self._unit)
        out.element("", "mml:bvar", self._attributes(node.meta), node.meta, variables, inner.write)
        return Foreign("".join(line.strip() for line in out.lines))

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
            if expression.meta is None and not _unscaled(expression):
                expression = replace(expression, meta=Meta(attributes=(UNIT_MARK,)))
            self.write(expression, pad)
            self._units[key] = unit, "\n".join(lines[start:])
            del lines[start:]
        return self._units[key][1]

    def _magnitude(self, number: Number, pad: str) -> None:
        text, kind, meta = number.text, number.kind, number.meta
        if kind != "rational" and not number.form and meta is None:
            self._out.lines.append(f'{pad}<mml:cn type="{kind}">{text}</mml:cn>')
            return
        if kind == "rational":
            parts: tuple[Expression, ...] = (_RATIONAL, *map(Number, text.split("/")))
            self._general(Apply("apply", parts, meta), pad)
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
    head = symbol_of(name)
    if any(map(is_qualifier, arguments)):
        return head, *arguments
    if name == "minus" and len(arguments) == 1:
        return _UNARY_MINUS, *arguments
    if name in ("min", "max"):
        return head, Apply("set", arguments)
    if name in DEFAULT_QUALIFIER and len(arguments) == 1:
        arguments = (*arguments, Number(DEFAULT_QUALIFIER[name]))
    if name == "diff" and len(arguments) > 1 and type(arguments[1]) is Name:
        operand, variable, *order = arguments
        function = apply("bind", _LAMBDA, apply("bvar", variable), operand)
        return apply("apply", _NTH_DERIVATIVE if order else head, *order, function), variable
    return head, *(arguments[::-1] if name == "log" else arguments)
