"""Content MathML as CellML uses it, read into and written from expressions."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Symbol, Unit
from mpfoconv.model.expression import apply, arguments_of
from mpfoconv.model.number import exact_text
from mpfoconv.model.operators import CONSTANTS, CONTAINERS, OPERATORS
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, quote

NS = f"{{{xml.MATHML}}}"
MATH, _APPLY, _CI, _CN, _SEP = (NS + name for name in ("math", "apply", "ci", "cn", "sep"))

_QUALIFIER = {"root": "degree", "log": "logbase"}
_QUALIFIED = frozenset({"diff", *_QUALIFIER})
_QUALIFIERS = frozenset({"bvar", "degree", "logbase"})
# Unusual places of qualifiers, which `Meta.parts` remembers.
_LAST, _BESIDE, _DEGREE_FIRST = "qualifiers last", "degree beside bvar", "degree first"
_SEPARATOR = {"e-notation": "e", "rational": "/"}
_NOT_OPERATORS = CONSTANTS | CONTAINERS | {"ci", "cn", "csymbol"}
_ARITIES = {name: range(row.least, row.most + 1) for name, row in OPERATORS.items()}
_HEADS = {NS + name: name for name in OPERATORS if name not in _NOT_OPERATORS}


def meta_of(
    element: Element, known: tuple[str, ...] = (), foreign: list[tuple[int, str]] | None = None
) -> Meta | None:
    """A MathML element's id, its attributes beyond `known`, and the comments found in it."""
    attributes = xml.other_attributes(element, ("id", *known))
    identity = element.get("id")
    if attributes or foreign or identity is not None:
        return Meta(identity, attributes=attributes, foreign=tuple(foreign or ()))
    return None


def comments_in(element: Element) -> list[tuple[int, str]]:
    return [(0, xml.verbatim(child)) for child in element if not isinstance(child.tag, str)]


def check_arity(name: str, count: int, line: int, log: Log) -> None:
    row = OPERATORS.get(name)
    if row and not row.least <= count <= row.most:
        reading = ", and is read from left to right" if count > row.most == 2 else ""
        log.add("operator-arity", f"'{name}' has {count} arguments{reading}", line)


class MathReader:
    """Reads the expressions of one component. `names` collects the names that they use."""

    def __init__(
        self, units_attribute: str, unit: Callable[[str | None, int], Unit | None], log: Log
    ) -> None:
        self.names: dict[str, tuple[Name, int]] = {}
        self._units_attribute = units_attribute
        self._unit = unit
        self._log = log

    def read(self, element: Element) -> Expression:
        tag = element.tag
        if tag == _CI:
            return self._name(element)
        if tag == _APPLY:
            return self._apply(element)
        if tag == _CN:
            return self._number(element)
        namespace, local = xml.split(tag)
        if namespace == xml.MATHML:
            if local in CONTAINERS or (local in CONSTANTS and not len(element)):
                return self._container(element, local)
            if local == "csymbol" and not len(element):
                return Symbol((element.text or "").strip(), meta=meta_of(element))
        return Foreign(xml.verbatim(element), "cellml")

    def _name(self, element: Element) -> Expression:
        if len(element):
            if any(isinstance(child.tag, str) for child in element):
                return Foreign(xml.verbatim(element), "cellml")
            meta = meta_of(element, (), comments_in(element))
            text = xml.text_of(element).strip()
        else:
            meta = meta_of(element) if element.keys() else None
            text = (element.text or "").strip()
        known = self.names.get(text)
        if known is None:
            known = self.names[text] = Name(text), xml.line_of(element)
        return Name(text, meta) if meta else known[0]

    def _children(
        self, parent: Element, nodes: Iterator[Element], skipped: int = 0
    ) -> tuple[list[Expression], list[tuple[int, str]]]:
        """The expressions and the comments among `nodes`, which follow `skipped` elements."""
        arguments: list[Expression] = []
        foreign = []
        for node in nodes:
            tag, text = node.tag, node.tail
            if text and not text.isspace():
                xml.stray_text(text, parent, self._log)
            if tag == _CI:
                # Half of all nodes are names that have been seen before.
                known = self.names.get((node.text or "").strip())
                bare = known and not len(node) and not node.keys()
                arguments.append(known[0] if known and bare else self._name(node))
            elif tag == _APPLY:
                arguments.append(self._apply(node))
            elif type(tag) is str:
                arguments.append(self.read(node))
            else:
                foreign.append((skipped + len(arguments), xml.verbatim(node)))
        return arguments, foreign

    def _apply(self, element: Element) -> Expression:
        nodes = iter(element)
        head = next(nodes, None)
        leading = []
        while head is not None and type(head.tag) is not str:
            leading.append((0, xml.verbatim(head)))
            head = next(nodes, None)
        if head is None or (name := _operator(head)) is None:
            return self._container(element, "apply")
        text = (element.text or "") + (head.tail or "")
        if text and not text.isspace():
            xml.stray_text(text, element, self._log)
        arguments, foreign = self._children(element, nodes, 1)
        meta = (
            meta_of(element, (), leading + foreign)
            if leading or foreign or element.keys()
            else None
        )
        if name in _QUALIFIED:
            arguments, layout = _unqualified(name, arguments)
            if layout:
                meta = replace(meta or Meta(), parts=tuple((key, Meta()) for key in layout))
        if len(arguments) not in _ARITIES.get(name, ()):
            check_arity(name, len(arguments), xml.line_of(element), self._log)
        return Apply(name, tuple(arguments), meta)

    def _container(self, element: Element, name: str) -> Apply:
        if element.text and not element.text.isspace():
            xml.stray_text(element.text, element, self._log)
        arguments, foreign = self._children(element, iter(element))
        meta = meta_of(element, (), foreign) if foreign or element.keys() else None
        return Apply(name, tuple(arguments), meta)

    def _number(self, element: Element) -> Expression:
        line = xml.line_of(element)
        units = element.get(self._units_attribute)
        unit = self._unit(units, line)
        if units is not None and not len(element) and len(element.keys()) == 1:
            number = Number.parse(element.text or "", line)
            number.unit = unit
            if number.kind not in ("integer", "real"):
                number.form = "plain"
            return number
        parts = [element.text or ""]
        for child in element:
            if child.tag == _SEP:
                parts.append("")
            elif isinstance(child.tag, str):
                return Foreign(xml.verbatim(element), "cellml")
            parts[-1] += child.tail or ""
        spelling = _spelling(element, [part.strip() for part in parts])
        if spelling is None:
            return Foreign(xml.verbatim(element), "cellml")
        meta = meta_of(element, ("type", "base", self._units_attribute), comments_in(element))
        return Number(Number.parse(spelling[0], line).text, unit, spelling[1], meta)


def _operator(head: Element) -> str | None:
    """The operator that an empty, attribute-free element names."""
    if len(head) or head.keys():
        return None
    if known := _HEADS.get(head.tag):  # type: ignore[arg-type]
        return known
    namespace, local = xml.split(head.tag)
    plain = namespace == xml.MATHML and local not in _NOT_OPERATORS
    return local if plain and not (head.text or "").strip() else None


def _bare(expression: Expression, container: str) -> tuple[Expression, ...]:
    return arguments_of(expression, container) if expression.meta is None else ()


def _unqualified(name: str, arguments: list[Expression]) -> tuple[list[Expression], list[str]]:
    """The operand, then the qualifiers out of their wrappers; and how their places were unusual."""
    operands = [argument for argument in arguments if not is_qualifier(argument)]
    qualifiers = [argument for argument in arguments if is_qualifier(argument)]
    if len(operands) != 1 or not qualifiers:
        return arguments, []
    inner = list(_bare(qualifiers[0], _QUALIFIER.get(name, "bvar")))
    layout = [_LAST] if arguments[0] is operands[0] else []
    if name == "diff" and len(qualifiers) == 2 and len(inner) == 1:
        inner.append(qualifiers.pop())
        layout.append(_BESIDE)
    elif name == "diff" and len(inner) == 2 and is_qualifier(inner[0]):
        inner.reverse()
        layout.append(_DEGREE_FIRST)
    if name == "diff" and len(inner) == 2 and len(order := _bare(inner[1], "degree")) == 1:
        inner[1:] = order
    elif len(inner) != 1:
        return arguments, []
    between = operands[0] is not arguments[0] and operands[0] is not arguments[-1]
    return (arguments, []) if len(qualifiers) > 1 or between else ([*operands, *inner], layout)


def _spelling(element: Element, parts: list[str]) -> tuple[str, str] | None:
    """The text and form of a `cn`, or None for a kind that is kept as markup."""
    kind, base = element.get("type", ""), element.get("base")
    if kind in _SEPARATOR and len(parts) == 2 and base is None:
        return _SEPARATOR[kind].join(parts), ""
    if kind not in ("", "real", "integer", "double") or len(parts) != 1:
        return None
    if base is None:
        return parts[0], kind or ("plain" if re.search("[^-+.0-9]", parts[0]) else "")
    text = _from_base(parts[0], base)
    return None if text is None else (text, f"{kind} {base.strip()} {parts[0]}")


def _from_base(digits: str, base: str) -> str | None:
    if base.strip() == "10":
        return digits
    whole, _, fraction = digits.partition(".")
    try:
        if len(digits) > limits.DIGITS:
            return None
        return exact_text(Fraction(int(whole + fraction, int(base)), int(base) ** len(fraction)))
    except (ValueError, ZeroDivisionError):
        return None


class NotNativeError(ConversionError):
    """The document has to be restated before this writer can write it."""

    def __init__(self, what: str) -> None:
        super().__init__("inexpressible", f"{what} cannot be written in this format")


class MathWriter:
    """Writes expressions into a `math` element; `unit_name` gives a number's `cellml:units`."""

    def __init__(self, out: XmlOut, unit_name: Callable[[Unit], str]) -> None:
        self._out = out
        self._unit_name = unit_name

    def write(self, node: Expression, pad: str) -> None:
        lines = self._out.lines
        if type(node) is Name:
            if node.meta is None:
                lines.append(f"{pad}<ci>{escape(node.name)}</ci>")
            else:
                self._out.leaf(pad, "ci", self._attributes(node.meta), escape(node.name), node.meta)
        elif type(node) is Apply:
            name = node.operator
            if node.meta is not None or name in _NOT_OPERATORS or name in _QUALIFIED:
                self._general(node, pad)
                return
            inner = pad + STEP
            lines.append(f"{pad}<apply>\n{inner}<{name}/>")
            for argument in node.arguments:
                self.write(argument, inner)
            lines.append(pad + "</apply>")
        elif type(node) is Number:
            self._number(node, pad)
        elif type(node) is Symbol and not node.dictionary:
            attributes = self._attributes(node.meta)
            self._out.leaf(pad, "csymbol", attributes, escape(node.name), node.meta)
        elif type(node) is Foreign:
            lines.append(pad + node.text)
        else:
            raise NotNativeError("a shared expression or an OpenMath symbol")

    def _attributes(self, meta: Meta | None) -> str:
        return self._out.attributes([("id", meta.id)], meta) if meta else ""

    def _general(self, node: Apply, pad: str) -> None:
        name, children = node.operator, node.arguments
        if name not in _NOT_OPERATORS:
            name, children = "apply", (Foreign(f"<{name}/>"), *_qualified(node))
        self._out.element(pad, name, self._attributes(node.meta), node.meta, children, self.write)

    def _number(self, number: Number, pad: str) -> None:
        unit = number.unit
        if unit is None:
            attributes = ' cellml:units="dimensionless"'
        else:
            attributes = f" cellml:units={quote(self._unit_name(unit))}" if unit.factors else ""
        content, form = number.text, number.form
        if form:
            kind, *based = form.split(" ", 2)
            if len(based) == 2 and _from_base(based[1], based[0]) == content:
                attributes += f" base={quote(based[0])}"
                content = escape(based[1])
            if kind in ("real", "integer", "double"):
                attributes += f' type="{kind}"'
            elif kind not in ("", "plain"):
                raise NotNativeError(f"a number written as {kind}")
        elif "e" in content:
            attributes += ' type="e-notation"'
            content = content.replace("e", "<sep/>")
        elif "/" in content:
            attributes += ' type="rational"'
            content = content.replace("/", "<sep/>")
        elif "E" in content or not number.is_finite:
            raise NotNativeError(f"the number {content}")
        if number.meta is None:
            self._out.lines.append(f"{pad}<cn{attributes}>{content}</cn>")
        else:
            attributes += self._attributes(number.meta)
            self._out.leaf(pad, "cn", attributes, content, number.meta)


def is_qualifier(expression: Expression) -> bool:
    return type(expression) is Apply and expression.operator in _QUALIFIERS


def _qualified(node: Apply) -> tuple[Expression, ...]:
    """The inverse of `_unqualified`."""
    arguments = node.arguments
    if len(arguments) < 2 or any(map(is_qualifier, arguments)):
        return arguments
    operand, qualifier, *order = arguments
    layout = dict(node.meta.parts) if node.meta else {}
    if node.operator == "diff":
        degree = [apply("degree", *order)] if order else []
        inside = [*degree, qualifier] if _DEGREE_FIRST in layout else [qualifier, *degree]
        wrapped = (
            [apply("bvar", qualifier), *degree] if _BESIDE in layout else [apply("bvar", *inside)]
        )
    elif node.operator in _QUALIFIER and not order:
        wrapped = [apply(_QUALIFIER[node.operator], qualifier)]
    else:
        return arguments
    return (operand, *wrapped) if _LAST in layout else (*wrapped, operand)


def without_meta(node: Expression) -> Expression:
    """A rule for `rewrite` that removes ids, attributes and comments."""
    if node.meta is None:
        return node
    return node.respelled(node.text) if type(node) is Number else replace(node, meta=None)
