"""Content MathML as CellML uses it, read into and written from expressions."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Symbol, Unit
from mpfoconv.model.operators import CONSTANTS, CONTAINERS, OPERATORS
from mpfoconv.syntax import cn, markup, xml
from mpfoconv.syntax.markup import (
    OPERATOR,
    WRAPPERS,
    Parts,
    attributes_of,
    comments_in,
    meta_of,
    parts_of,
    with_parts,
)
from mpfoconv.syntax.qualifiers import (
    LAYOUTS,
    QUALIFIERS_OF,
    has_qualifier,
    qualified,
    unqualified,
)
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, quote

NS = f"{{{xml.MATHML}}}"
MATH, _APPLY, _CI, _CN, _SEP = (NS + name for name in ("math", "apply", "ci", "cn", "sep"))

_NOT_OPERATORS = CONSTANTS | CONTAINERS | {"ci", "cn", "csymbol"}
_ARITIES = {name: range(row.least, row.most + 1) for name, row in OPERATORS.items()}
_HEADS = {NS + name: name for name in OPERATORS if name not in _NOT_OPERATORS}
_OPERATOR_OF = markup.OPERATOR_OF | {"arith1.unary_minus": "minus", "nums1.rational": "divide"}

# The keys of `Meta.parts` for an operation that is written with another element than the usual
# one, and for arguments that follow OpenMath's convention instead of MathML's.
_CSYMBOL, _CONSTANT, _RELN, _POSITIONAL, _SET = "csymbol", "cn", "reln", "no qualifiers", "set"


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
            if local == _RELN:
                return self._apply(element, _RELN)
            if local in CONTAINERS:
                return self._container(element, local)
            if local in CONSTANTS and not markup.has_elements(element):
                if self._is_ordinary(local, element):
                    return self._container(element, local)
            elif local == _CSYMBOL:
                return self._symbol(element)
        return Foreign(xml.verbatim(element), "cellml")

    def _symbol(self, element: Element) -> Expression:
        whole = _whole(element)
        if (name := _operator_named(whole)) in CONSTANTS:
            return Apply(name, (), with_parts(None, [(_CSYMBOL, whole)]))
        if len(element):
            return Foreign(xml.verbatim(element), "cellml")
        return Symbol((element.text or "").strip(), meta=meta_of(element))

    def _is_ordinary(self, name: str, element: Element) -> bool:
        """Whether an operator or constant has its usual meaning. If not, that is reported."""
        if element.get("definitionURL") is None or not _is_redefined(name, meta_of(element)):
            return True
        markup.report_redefinition(name, element, self._log)
        return False

    def _name(self, element: Element) -> Expression:
        if len(element) or element.keys():
            name = markup.read_name(element)
            text, meta = name.name, name.meta
            if not text and markup.has_elements(element):
                return Foreign(xml.verbatim(element), "cellml")
        else:
            text, meta = (element.text or "").strip(), None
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

    def _apply(self, element: Element, tag: str = "apply") -> Expression:
        nodes = iter(element)
        head = next(nodes, None)
        leading = []
        while head is not None and type(head.tag) is not str:
            leading.append((0, xml.verbatim(head)))
            head = next(nodes, None)
        if head is None:
            return self._container(element, tag)
        name, parts = _HEADS.get(head.tag), None  # type: ignore[arg-type]
        if name is None or len(head) or head.keys() or head.text or tag == _RELN:
            name, parts = self._operator(head)
            if name is None:
                return self._container(element, tag)
            parts.append((_RELN, Meta() if tag == _RELN else None))
        text = (element.text or "") + (head.tail or "")
        if text and not text.isspace():
            xml.stray_text(text, element, self._log)
        arguments, foreign = self._children(element, nodes, 1)
        meta = (
            meta_of(element, (), leading + foreign)
            if leading or foreign or element.keys()
            else None
        )
        node = Apply(name, tuple(arguments), meta)
        if parts:
            node = _with_head(node, parts)
        if name in QUALIFIERS_OF:
            node = unqualified(node)
        if len(node.arguments) not in _ARITIES.get(name, ()):
            check_arity(name, len(node.arguments), xml.line_of(element), self._log)
        return node

    def _operator(self, head: Element) -> tuple[str | None, Parts]:
        """The operator that the first child of an `apply` names, and the markup that it has."""
        core, wrappers = markup.peeled(head)
        namespace, local = xml.split(core.tag)
        if namespace != xml.MATHML:
            return None, []
        if local == _CSYMBOL:
            name = _operator_named(whole := _whole(core))
            # OpenMath's derivative applies to a function, and MathML's to an expression.
            if name in CONSTANTS or (name == "diff" and not list(head.itersiblings(NS + "bvar"))):
                return None, []
            return name, [(_CSYMBOL, whole), *wrappers]
        text = xml.text_of(core).strip()
        if (
            local in _NOT_OPERATORS
            or markup.has_elements(core)
            or (text and core.tag not in _HEADS)
        ):
            return None, []
        if not self._is_ordinary(local, core):
            return None, []
        if text:
            xml.stray_text(text, core, self._log)
        return local, [(OPERATOR, meta_of(core, (), comments_in(core))), *wrappers]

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
        if len(element) == 1 and len(element.keys()) == 2 and element.get("type") == "e-notation":
            # Published models are full of these, and they need nothing of what follows.
            sep = element[0]
            if units is not None and sep.tag == _SEP and not (sep.keys() or len(sep) or sep.text):
                digits = f"{(element.text or '').strip()}e{(sep.tail or '').strip()}"
                return Number(Number.parse(digits, line).text, unit)
        spelling, meta = cn.read_cn(element, (self._units_attribute,))
        if spelling.constant and unit is None:
            content = Meta(foreign=((0, spelling.texts[0]),))
            return Apply(spelling.constant, (), with_parts(meta, [(_CONSTANT, content)]))
        text = spelling.value()
        if text is None or "<" in text:
            message = f"{spelling} is no real number, so it is kept as markup and not computed"
            self._log.add("unexpected-content", message, line, "write a real number in base 10")
            return Foreign(xml.verbatim(element), "cellml")
        if doubt := cn.doubt_about(spelling):
            self._log.add("irregular-spelling", doubt, line, "write it in base 10")
        return Number(Number.parse(text, line).text, unit, _form(spelling, text), meta)


def _form(spelling: cn.Spelling, text: str) -> str:
    """The `Number.form` of a spelling, which is "" where the text alone implies it."""
    kind, base, texts = spelling
    if not base and len(texts) == 1 and kind in ("", *cn.PLAIN_TYPES):
        return kind or ("plain" if re.search("[^-+.0-9]", text) else "")
    return "" if spelling == _usual_spelling(text) else spelling.form


def _usual_spelling(text: str) -> cn.Spelling:
    for kind, separator in (("e-notation", "e"), ("rational", "/")):
        if separator in text:
            return cn.Spelling(kind, "", tuple(text.split(separator)))
    return cn.Spelling("", "", (text,))


def _whole(element: Element) -> Meta:
    return meta_of(element, (), markup.content_of(element)) or Meta()


def _symbol_named(whole: Meta) -> str:
    """The OpenMath symbol that a `csymbol` names by its `definitionURL`, or by `cd` and text."""
    if address := markup.address_in(whole):
        return markup.symbol_at(address)
    dictionary = dict(whole.attributes).get("cd", "").strip()
    return f"{dictionary}.{markup.text_in(whole)}" if dictionary else ""


def _operator_named(whole: Meta) -> str | None:
    return _OPERATOR_OF.get(_symbol_named(whole))


def _is_redefined(name: str, meta: Meta | None) -> bool:
    return markup.is_redefined(OPERATORS[name].strict if name in OPERATORS else "", meta)


def _with_head(node: Apply, parts: Parts) -> Apply:
    """`node` with its operator's markup. After a `csymbol`, arguments are in OpenMath's order."""
    name, arguments = node.operator, node.arguments
    if parts[0][0] == _CSYMBOL:
        match name, arguments:
            case "root" | "log", (_, _) if not has_qualifier(node):
                arguments = arguments[::-1] if name == "log" else arguments
                parts = [*parts, (_POSITIONAL, Meta())]
            case "min" | "max", (Apply("set", members, meta),):
                arguments, parts = members, [*parts, (_SET, meta or Meta())]
    return Apply(name, arguments, with_parts(node.meta, parts))


def _writable_parts(node: Expression, parts: dict[str, Meta]) -> set[str]:
    """The keys of the parts that can be written for this node without changing its meaning."""
    if type(node) is Name:
        content = parts.get(markup.CONTENT)
        return {markup.CONTENT} if content and markup.text_in(content) == node.name else set()
    if type(node) is Number:
        spelling = cn.spelling_of(node) or _usual_spelling("" if node.form else node.text)
        return {cn.SEP} if spelling.texts[1:] else set()
    if type(node) is not Apply:
        return set()
    name = node.operator
    keys = {*WRAPPERS, _RELN, *LAYOUTS, *QUALIFIERS_OF.get(name, ())[: len(node.arguments) - 1]}
    if _CSYMBOL in parts and _operator_named(parts[_CSYMBOL]) == name:
        unary = _symbol_named(parts[_CSYMBOL]) == "arith1.unary_minus"
        if not unary or len(node.arguments) == 1:
            return {_CSYMBOL, _POSITIONAL, *keys, *([_SET] if name in ("min", "max") else [])}
    if _CONSTANT in parts and cn.CONSTANT_OF.get(markup.text_in(parts[_CONSTANT])) == name:
        return {_CONSTANT}
    if name in _NOT_OPERATORS:
        return set()
    return keys if _is_redefined(name, parts.get(OPERATOR)) else {OPERATOR, *keys}


def with_writable_markup(node: Expression) -> Expression:
    """A rule for `rewrite` that drops parts which only MPFO has, or an edit has made untrue."""
    if node.meta is None or not node.meta.parts:
        return node
    parts = parts_of(node)
    unwanted = parts.keys() - _writable_parts(node, parts)
    return replace(node, meta=markup.without_parts(node.meta, unwanted)) if unwanted else node


def with_unread_symbol(node: Expression) -> Expression:
    """A rule for `rewrite` that turns an operator written as a `csymbol` into an unknown symbol."""
    parts = parts_of(node)
    if type(node) is not Apply or _CSYMBOL not in parts:
        return node
    markup_alone = replace(parts[_CSYMBOL], foreign=())
    symbol = Symbol(markup.text_in(parts[_CSYMBOL]), meta=markup_alone)
    if node.operator in CONSTANTS:
        return symbol
    return Apply(
        "apply", (symbol, *_arguments(node, parts)), markup.without_parts(node.meta, parts)
    )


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
        if node.meta is not None and with_writable_markup(node) is not node:
            raise NotNativeError("markup from another format")
        if type(node) is Name:
            if node.meta is None:
                lines.append(f"{pad}<ci>{escape(node.name)}</ci>")
            else:
                markup.write_name(self._out, pad, "ci", node)
        elif type(node) is Apply:
            name = node.operator
            if node.meta is not None or name in _NOT_OPERATORS or name in QUALIFIERS_OF:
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
            attributes = attributes_of(self._out, node.meta)
            self._out.leaf(pad, "csymbol", attributes, escape(node.name), node.meta)
        elif type(node) is Foreign:
            lines.append(pad + node.text)
        else:
            raise NotNativeError("a shared expression or an OpenMath symbol")

    def _general(self, node: Apply, pad: str) -> None:
        out, name, parts = self._out, node.operator, parts_of(node)
        attributes = attributes_of(out, node.meta)
        if _CONSTANT in parts:
            attributes = f' cellml:units="dimensionless" type="constant"{attributes}'
            out.leaf(pad, "cn", attributes, markup.text_in(parts[_CONSTANT]), node.meta)
        elif name in _NOT_OPERATORS and _CSYMBOL not in parts:
            out.element(pad, name, attributes, node.meta, node.arguments, self.write)
        elif name in CONSTANTS:
            out.lines.append(pad + self._head(name, parts))
        else:
            children = Foreign(self._head(name, parts)), *_arguments(node, parts)
            tag = _RELN if _RELN in parts else "apply"
            out.element(pad, tag, attributes, node.meta, children, self.write)

    def _head(self, name: str, parts: dict[str, Meta]) -> str:
        tag = _CSYMBOL if _CSYMBOL in parts else name
        part = parts.get(_CSYMBOL) or parts.get(OPERATOR)
        content = "".join(text for _, text in part.foreign) if part else ""
        text = f"<{tag}{attributes_of(self._out, part)}"
        text += f">{content}</{tag}>" if content else "/>"
        return markup.wrapped(self._out, text, "", parts)

    def _number(self, number: Number, pad: str) -> None:
        unit = number.unit
        if unit is None:
            attributes = ' cellml:units="dimensionless"'
        else:
            attributes = f" cellml:units={quote(self._unit_name(unit))}" if unit.factors else ""
        content, form = number.text, number.form
        spelling = cn.spelling_of(number) if form else None
        if not form and ("e" in content or "/" in content):
            spelling = _usual_spelling(content)
        if spelling:
            further, content = cn.spelt(self._out, spelling, number)
            attributes += further
        elif form in cn.PLAIN_TYPES:
            attributes += f' type="{form}"'
        elif form != "plain" and (form or "E" in content or not number.is_finite):
            raise NotNativeError(f"the number {content}")
        if number.meta is None:
            self._out.lines.append(f"{pad}<cn{attributes}>{content}</cn>")
        else:
            attributes += attributes_of(self._out, number.meta)
            self._out.leaf(pad, "cn", attributes, content, number.meta)


def _arguments(node: Apply, parts: dict[str, Meta]) -> tuple[Expression, ...]:
    """The children that follow the operator."""
    if _SET in parts:
        return (Apply("set", node.arguments, parts[_SET]),)
    if _POSITIONAL in parts:
        return node.arguments[::-1] if node.operator == "log" else node.arguments
    return qualified(node)


def without_meta(node: Expression) -> Expression:
    """A rule for `rewrite` that removes ids, attributes and comments."""
    if node.meta is None:
        return node
    return node.respelled(node.text) if type(node) is Number else replace(node, meta=None)
