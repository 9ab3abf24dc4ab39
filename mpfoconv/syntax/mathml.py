"""This module reads and writes Content MathML as CellML and SBML use it.

Reading keeps enough to write the same XML again, in these places:
- "Markup" is a node's id, attributes and comments. It is held in the node's `Meta`.
- "Parts" (`Meta.parts`) hold, by key, the markup of elements that have no node, such as the
  operator. A part that is an empty `Meta()` is a flag: only its presence counts.
- `Meta.foreign` holds XML text, mostly comments, each piece with its position among the children.
- A `Foreign` node is XML text that is written out as it is. The reader makes one of an element that
  it cannot interpret, and the writer of an operator that it has already rendered.
- `Number.form` says how a `cn` was written, if unusually: "plain" (no `type`, although the text is
  like `1e-3`), a type such as "integer", or a whole `cn.Spelling`.

A "container" is an element, such as `piece`, whose children are all arguments. A "qualifier" is
`bvar`, `degree` or `logbase`. `Apply("apply", (f, x))` calls an `f` that is no known operator.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Symbol, Unit
from mpfoconv.model.operators import CONSTANTS, CONTAINERS, OPERATORS
from mpfoconv.syntax import cn, markup, xml
from mpfoconv.syntax.markup import OPERATOR, Parts, attributes_of, meta_of, parts_of, with_parts
from mpfoconv.syntax.qualifiers import LAYOUTS, QUALIFIERS_OF, has_qualifier, qualified, unqualified
from mpfoconv.syntax.xml import Element
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, foreign_text, quote

NS = f"{{{xml.MATHML}}}"
MATH, _APPLY_TAG, _CI_TAG = NS + "math", NS + "apply", NS + "ci"
_CN_TAG, _SEP = NS + "cn", NS + "sep"

_NOT_OPERATORS = CONSTANTS | CONTAINERS | {"ci", "cn", "csymbol"}
_ARITIES = {name: range(row.least, row.most + 1) for name, row in OPERATORS.items()}
_BY_TAG: dict[object, str] = {NS + name: name for name in OPERATORS if name not in _NOT_OPERATORS}
_BY_SYMBOL = markup.OPERATOR_OF | {"arith1.unary_minus": "minus", "nums1.rational": "divide"}

# These keys of `Meta.parts` record the use of a `csymbol`, `<cn type="constant">` or `reln`.
_CSYMBOL, _AS_CN, _RELN = "csymbol", "cn", "reln"
# These record OpenMath's arguments: a bare degree or base, or one set inside `min` or `max`.
_POSITIONAL, _SET = "no qualifiers", "set"


def check_arity(name: str, count: int, line: int, log: Log) -> None:
    """Warn if an operator has too few or too many arguments.

    A binary operator with too many still has a reading: `minus(a, b, c)` is `(a - b) - c`.
    """
    row = OPERATORS.get(name)
    if row and not row.least <= count <= row.most:
        reading = ", and is read from left to right" if row.most == 2 and count > 2 else ""
        log.add("operator-arity", f"'{name}' has {count} arguments{reading}", line)


class MathReader:
    """This reads the expressions of one component.

    `names` collects the names that they use, each with the line of its first use, and `numbers`
    what is made of each `cn`. `unit` is given a number's units attribute and line, and returns its
    unit.
    """

    # The numbers of arguments that each operator takes without a warning.
    arities: ClassVar[dict[str, range]] = _ARITIES

    def __init__(
        self, units_attribute: str, unit: Callable[[str | None, int], Unit | None], log: Log
    ) -> None:
        self.names: dict[str, tuple[Name, int]] = {}
        self.numbers: list[Expression] = []
        self._units_attribute = units_attribute
        self._find_unit = unit
        self._log = log

    def read(self, element: Element) -> Expression:
        """Read an element as an expression. One that cannot be interpreted is kept as XML."""
        tag = element.tag
        if tag == _CI_TAG:
            return self._read_name(element)
        if tag == _APPLY_TAG:
            return self._read_apply(element)
        if tag == _CN_TAG:
            self.numbers.append(number := self._read_number(element))
            return number
        namespace, local = xml.split(tag)
        if namespace == xml.MATHML:
            if local == _RELN:
                return self._read_apply(element, _RELN)
            is_constant = local in CONSTANTS and not markup.has_elements(element)
            if local in CONTAINERS or (is_constant and self._has_usual_meaning(local, element)):
                return self._read_container(element, local)
            if local == _CSYMBOL:
                return self._read_symbol(element)
        return _keep_as_xml(element)

    def _read_symbol(self, element: Element) -> Expression:
        """Read a `csymbol` that is no operator: as a constant, a `Symbol`, or XML if nested."""
        csymbol = _csymbol_markup(element)
        if (name := _operator_named(csymbol)) in CONSTANTS:
            return Apply(name, (), with_parts(None, [(_CSYMBOL, csymbol)]))
        if len(element):
            return _keep_as_xml(element)
        return Symbol((element.text or "").strip(), meta=meta_of(element))

    def _has_usual_meaning(self, name: str, element: Element) -> bool:
        """Return whether an operator or constant is not redefined, and report it if it is."""
        if element.get("definitionURL") is None or not _is_redefined(name, meta_of(element)):
            return True
        markup.report_redefinition(name, element, self._log)
        return False

    def _read_name(self, element: Element) -> Expression:
        """Read a `ci`, and note its first use in `names`. Uses without markup share one node."""
        name = markup.read_name(element)
        if not name.name and markup.has_elements(element):
            return _keep_as_xml(element)
        shared, _ = self.names.setdefault(name.name, (Name(name.name), xml.line_of(element)))
        return name if name.meta else shared

    def _read_elements(self, parent: Element, nodes: list[Element]) -> tuple[Expression, ...]:
        """Read those of the nodes that are elements, and report any text after a node."""
        arguments: list[Expression] = []
        names = self.names
        for node in nodes:
            if (text := node.tail) and not text.isspace():
                xml.stray_text(text, parent, self._log)
            # The first cases are most of a model, and handling them here saves calls of `read`.
            tag = node.tag
            if tag == _CI_TAG and not len(node) and not node.keys():
                if (text := (node.text or "").strip()) not in names:
                    names[text] = Name(text), node.sourceline or 0
                arguments.append(names[text][0])
            elif tag == _APPLY_TAG:
                arguments.append(self._read_apply(node))
            elif type(tag) is str:
                arguments.append(self.read(node))
        return tuple(arguments)

    def _read_apply(self, element: Element, tag: str = "apply") -> Expression:
        """Read an `apply`, or MathML 1's `reln`, as an operator and its arguments.

        If the first child element, the head, is missing or names no operator, the whole is read as
        a container, so the head becomes the first argument. Qualifiers are unwrapped into plain
        arguments: `diff` with `<bvar>t</bvar>` and `x` becomes `diff(x, t)`.
        """
        nodes = element[:]
        # An operator is nearly always an empty element, which needs no closer look.
        name, parts, start = _BY_TAG.get(nodes[0].tag) if nodes else None, None, 0
        if name is None or len(head := nodes[0]) or head.keys() or head.text or tag == _RELN:
            elements = [n for n in xml.children(element, self._log) if type(n.tag) is str]
            name, parts = self._read_operator(elements[0]) if elements else (None, [])
            if name is None:
                return self._read_container(element, tag)
            parts.append((_RELN, Meta() if tag == _RELN else None))
            start = nodes.index(elements[0])
        elif (text := (element.text or "") + (head.tail or "")) and not text.isspace():
            xml.stray_text(text, element, self._log)
        arguments = self._read_elements(element, nodes[start + 1 :])
        has_markup = len(arguments) + 1 < len(nodes) or element.keys()
        meta = meta_of(element, (), _comments_among(nodes)) if has_markup else None
        node = Apply(name, arguments, meta)
        if parts:
            node = _with_operator_markup(node, parts)
        if name in QUALIFIERS_OF:
            node = unqualified(node)
        # Testing here saves looking up the line of every operation.
        if len(node.arguments) not in self.arities.get(name, ()):
            check_arity(name, len(node.arguments), xml.line_of(element), self._log)
        return node

    def _read_operator(self, head: Element) -> tuple[str | None, Parts]:
        """Return the operator that the first child of an `apply` names, and its markup as parts.

        The result is (None, []) if the child is an operand, has content, or is redefined.
        """
        inner, wrappers = markup.unwrap_operator(head)
        namespace, local = xml.split(inner.tag)
        if namespace != xml.MATHML:
            return None, []
        if local == _CSYMBOL:
            name = _operator_named(csymbol := _csymbol_markup(inner))
            # OpenMath's derivative applies to a function, and MathML's to an expression.
            if name in CONSTANTS or (name == "diff" and not list(head.itersiblings(NS + "bvar"))):
                return None, []
            return name, [(_CSYMBOL, csymbol), *wrappers]
        text = xml.text_of(inner).strip()
        has_content = markup.has_elements(inner) or (text and inner.tag not in _BY_TAG)
        if local in _NOT_OPERATORS or has_content or not self._has_usual_meaning(local, inner):
            return None, []
        if text:
            xml.stray_text(text, inner, self._log)
        return local, [(OPERATOR, markup.leaf_meta(inner)), *wrappers]

    def _read_container(self, element: Element, name: str) -> Apply:
        """Read an element, such as `piece`, whose children are all arguments."""
        nodes = xml.children(element, self._log)
        arguments = self._read_elements(element, nodes)
        has_markup = len(arguments) < len(nodes) or element.keys()
        meta = meta_of(element, (), _comments_among(nodes)) if has_markup else None
        return Apply(name, arguments, meta)

    def _read_number(self, element: Element) -> Expression:
        """Read a `cn` with its unit.

        The two common shapes, `<cn units="mV">1.5</cn>` and e-notation with a bare `sep`, are read
        directly. Any other goes through `cn.read_cn`. It becomes a constant if it spells one, such
        as π, without a unit, and is kept as XML if it is no real number.
        """
        line = xml.line_of(element)
        units = element.get(self._units_attribute)
        unit = self._find_unit(units, line)
        # Nearly all numbers in published models have one of the next two forms. Reading them
        # without `cn.read_cn` makes a large file several per cent quicker to convert.
        if units is not None and not len(element) and len(element.keys()) == 1:
            number = Number.parse(element.text or "", line)
            number.unit = unit
            if number.kind not in ("integer", "real"):
                number.form = "plain"
            return number
        if len(element) == 1 and len(element.keys()) == 2 and element.get("type") == "e-notation":
            sep = element[0]
            if units is not None and sep.tag == _SEP and not (sep.keys() or len(sep) or sep.text):
                digits = f"{(element.text or '').strip()}e{(sep.tail or '').strip()}"
                return Number(Number.parse(digits, line).text, unit)
        spelling, meta = cn.read_cn(element, self._units_attribute)
        if spelling.constant and unit is None:
            content = Meta(foreign=((0, spelling.texts[0]),))
            return Apply(spelling.constant, (), with_parts(meta, [(_AS_CN, content)]))
        text = spelling.value()
        # `read_cn` shows an unexpected child element as "<tag>" in the text.
        if text is None or "<" in text:
            message = f"{spelling} is no real number, so it is kept as markup and not computed"
            self._log.add("unexpected-content", message, line, "write a real number in base 10")
            return _keep_as_xml(element)
        cn.warn_if_ambiguous(spelling, line, self._log)
        return Number(Number.parse(text, line).text, unit, _number_form(spelling, text), meta)


def _comments_among(nodes: list[Element]) -> list[tuple[int, str]]:
    """Return the text of each node that is no element, after the number of elements before it."""
    comments: list[tuple[int, str]] = []
    for position, node in enumerate(nodes):
        if type(node.tag) is not str:
            comments.append((position - len(comments), xml.verbatim(node)))
    return comments


def _keep_as_xml(element: Element) -> Foreign:
    return Foreign(xml.verbatim(element), "cellml")


def _number_form(spelling: cn.Spelling, text: str) -> str:
    """Return the `Number.form` of a spelling, which is "" where the text alone implies it.

    A single decimal text gives its `type`, or "plain" if it has none and yet is more than digits, a
    sign and a point, like `1e-3`. Any other unusual spelling is stored whole.
    """
    kind, base, texts = spelling
    if not base and len(texts) == 1 and kind in ("", *cn.PLAIN_TYPES):
        return kind or ("plain" if re.search("[^-+.0-9]", text) else "")
    return "" if spelling == _usual_spelling(text) else spelling.form


def _usual_spelling(text: str) -> cn.Spelling:
    """Return the default spelling: `1e-3` and `4/5` are split at a `sep`, and `1.5` is not."""
    for kind, separator in (("e-notation", "e"), ("rational", "/")):
        if separator in text:
            return cn.Spelling(kind, "", tuple(text.split(separator)))
    return cn.Spelling("", "", (text,))


def _csymbol_markup(element: Element) -> Meta:
    """Return a `csymbol`'s attributes and content, so that it can be written as it was."""
    return meta_of(element, (), markup.content_of(element)) or Meta()


def _symbol_named(csymbol: Meta) -> str:
    """Return the OpenMath symbol that a `csymbol` names by `definitionURL`, or by `cd` and text."""
    if url := markup.definition_url(csymbol):
        return markup.symbol_at_url(url)
    dictionary = dict(csymbol.attributes).get("cd", "").strip()
    return f"{dictionary}.{markup.text_in(csymbol)}" if dictionary else ""


def _operator_named(csymbol: Meta) -> str | None:
    return _BY_SYMBOL.get(_symbol_named(csymbol))


def _is_redefined(name: str, meta: Meta | None) -> bool:
    """Return whether a `definitionURL` in `meta` gives the operator `name` another meaning."""
    return markup.is_redefined(OPERATORS[name].strict if name in OPERATORS else "", meta)


def _with_operator_markup(node: Apply, parts: Parts) -> Apply:
    """Add the operator's markup to `node`.

    After a `csymbol` the arguments follow OpenMath's convention, so they are rearranged too:
    `log(base, x)` becomes `log(x, base)`, and `min(set(a, b))` becomes `min(a, b)`. A part records
    this, so that `_xml_arguments` can undo it.
    """
    name, arguments = node.operator, node.arguments
    if parts[0][0] == _CSYMBOL:
        match name, arguments:
            case "root" | "log", (_, _) if not has_qualifier(node):
                arguments = arguments[::-1] if name == "log" else arguments
                parts = [*parts, (_POSITIONAL, Meta())]
            case "min" | "max", (Apply("set", members, meta),):
                arguments, parts = members, [*parts, (_SET, meta or Meta())]
    return Apply(name, arguments, with_parts(node.meta, parts))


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
        spelling = cn.spelling_of(node) or _usual_spelling("" if node.form else node.text)
        return {cn.SEP} if spelling.texts[1:] else set()
    if type(node) is not Apply:
        return set()
    name = node.operator
    keys = {
        *markup.WRAPPERS,
        _RELN,
        *LAYOUTS,
        *QUALIFIERS_OF.get(name, ())[: len(node.arguments) - 1],
    }
    if _CSYMBOL in parts and _operator_named(parts[_CSYMBOL]) == name:
        unary = _symbol_named(parts[_CSYMBOL]) == "arith1.unary_minus"
        if not unary or len(node.arguments) == 1:
            return {_CSYMBOL, _POSITIONAL, *keys, *([_SET] if name in ("min", "max") else [])}
    if _AS_CN in parts and cn.CONSTANT_OF.get(markup.text_in(parts[_AS_CN])) == name:
        return {_AS_CN}
    if name in _NOT_OPERATORS:
        return set()
    return keys if _is_redefined(name, parts.get(OPERATOR)) else {OPERATOR, *keys}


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
    if type(node) is not Apply or _CSYMBOL not in parts:
        return node
    symbol = Symbol(markup.text_in(parts[_CSYMBOL]), meta=replace(parts[_CSYMBOL], foreign=()))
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
            if node.meta is not None or name in _NOT_OPERATORS or name in QUALIFIERS_OF:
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
        if _AS_CN in parts:
            attributes = f'{self._units_attribute(None)} type="constant"{attributes}'
            out.leaf(pad, "cn", attributes, markup.text_in(parts[_AS_CN]), node.meta)
        elif name in _NOT_OPERATORS and _CSYMBOL not in parts:
            out.element(pad, name, attributes, node.meta, node.arguments, self.write)
        elif name in CONSTANTS:
            out.lines.append(pad + self._operator_xml(name, parts))
        else:
            children = Foreign(self._operator_xml(name, parts)), *_xml_arguments(node, parts)
            tag = _RELN if _RELN in parts else "apply"
            out.element(pad, tag, attributes, node.meta, children, self.write)

    def _operator_xml(self, name: str, parts: dict[str, Meta]) -> str:
        """Return the XML of the element that names an operator."""
        tag = _CSYMBOL if _CSYMBOL in parts else name
        part = parts.get(_CSYMBOL) or parts.get(OPERATOR)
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
            spelling = _usual_spelling(content)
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
    if _SET in parts:
        return (Apply("set", node.arguments, parts[_SET]),)
    if _POSITIONAL in parts:
        return node.arguments[::-1] if node.operator == "log" else node.arguments
    return qualified(node)


def without_meta(node: Expression) -> Expression:
    """Remove the id, attributes and comments of one node, but not those of its children.

    A number that has any also loses its form, and records the original as its `origin`.
    """
    if node.meta is None:
        return node
    return node.respelled(node.text) if type(node) is Number else replace(node, meta=None)
