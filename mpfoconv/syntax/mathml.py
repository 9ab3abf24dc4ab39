"""This module reads Content MathML as CellML and SBML use it, and `mathml_out` writes it.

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
from typing import ClassVar

from mpfoconv.diagnostics import Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Symbol, Unit
from mpfoconv.model.operators import CONSTANTS, CONTAINERS, OPERATORS
from mpfoconv.syntax import cn, markup, xml
from mpfoconv.syntax.markup import OPERATOR, Parts, meta_of, with_parts
from mpfoconv.syntax.qualifiers import QUALIFIERS_OF, has_qualifier, unqualified
from mpfoconv.syntax.xml import Element

NS = f"{{{xml.MATHML}}}"
MATH, _APPLY_TAG, _CI_TAG = NS + "math", NS + "apply", NS + "ci"
_CN_TAG, _SEP = NS + "cn", NS + "sep"

NOT_OPERATORS = CONSTANTS | CONTAINERS | {"ci", "cn", "csymbol"}
_ARITIES = {name: range(row.least, row.most + 1) for name, row in OPERATORS.items()}
_BY_TAG: dict[object, str] = {NS + name: name for name in OPERATORS if name not in NOT_OPERATORS}
_BY_SYMBOL = markup.OPERATOR_OF | {"arith1.unary_minus": "minus", "nums1.rational": "divide"}

# These keys of `Meta.parts` record the use of a `csymbol`, `<cn type="constant">` or `reln`.
CSYMBOL, AS_CN, RELN = "csymbol", "cn", "reln"
# These record OpenMath's arguments: a bare degree or base, or one set inside `min` or `max`.
POSITIONAL, SET = "no qualifiers", "set"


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
            if local == RELN:
                return self._read_apply(element, RELN)
            is_constant = local in CONSTANTS and not markup.has_elements(element)
            if local in CONTAINERS or (is_constant and self._has_usual_meaning(local, element)):
                return self._read_container(element, local)
            if local == CSYMBOL:
                return self._read_symbol(element)
        return _keep_as_xml(element)

    def _read_symbol(self, element: Element) -> Expression:
        """Read a `csymbol` that is no operator: as a constant, a `Symbol`, or XML if nested."""
        csymbol = _csymbol_markup(element)
        if (name := operator_named(csymbol)) in CONSTANTS:
            return Apply(name, (), with_parts(None, [(CSYMBOL, csymbol)]))
        if len(element):
            return _keep_as_xml(element)
        return Symbol((element.text or "").strip(), meta=meta_of(element))

    def _has_usual_meaning(self, name: str, element: Element) -> bool:
        """Return whether an operator or constant is not redefined, and report it if it is."""
        if element.get("definitionURL") is None or not is_redefined_operator(
            name, meta_of(element)
        ):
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
        if name is None or len(head := nodes[0]) or head.keys() or head.text or tag == RELN:
            elements = [n for n in xml.children(element, self._log) if type(n.tag) is str]
            name, parts = self._read_operator(elements[0]) if elements else (None, [])
            if name is None:
                return self._read_container(element, tag)
            parts.append((RELN, Meta() if tag == RELN else None))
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
        if local == CSYMBOL:
            name = operator_named(csymbol := _csymbol_markup(inner))
            # OpenMath's derivative applies to a function, and MathML's to an expression.
            if name in CONSTANTS or (name == "diff" and not list(head.itersiblings(NS + "bvar"))):
                return None, []
            return name, [(CSYMBOL, csymbol), *wrappers]
        text = xml.text_of(inner).strip()
        has_content = markup.has_elements(inner) or (text and inner.tag not in _BY_TAG)
        if local in NOT_OPERATORS or has_content or not self._has_usual_meaning(local, inner):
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
            return Apply(spelling.constant, (), with_parts(meta, [(AS_CN, content)]))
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
    return "" if spelling == usual_spelling(text) else spelling.form


def usual_spelling(text: str) -> cn.Spelling:
    """Return the default spelling: `1e-3` and `4/5` are split at a `sep`, and `1.5` is not."""
    for kind, separator in (("e-notation", "e"), ("rational", "/")):
        if separator in text:
            return cn.Spelling(kind, "", tuple(text.split(separator)))
    return cn.Spelling("", "", (text,))


def _csymbol_markup(element: Element) -> Meta:
    """Return a `csymbol`'s attributes and content, so that it can be written as it was."""
    return meta_of(element, (), markup.content_of(element)) or Meta()


def symbol_named(csymbol: Meta) -> str:
    """Return the OpenMath symbol that a `csymbol` names by `definitionURL`, or by `cd` and text."""
    if url := markup.definition_url(csymbol):
        return markup.symbol_at_url(url)
    dictionary = dict(csymbol.attributes).get("cd", "").strip()
    return f"{dictionary}.{markup.text_in(csymbol)}" if dictionary else ""


def operator_named(csymbol: Meta) -> str | None:
    return _BY_SYMBOL.get(symbol_named(csymbol))


def is_redefined_operator(name: str, meta: Meta | None) -> bool:
    """Return whether a `definitionURL` in `meta` gives the operator `name` another meaning."""
    return markup.is_redefined(OPERATORS[name].strict if name in OPERATORS else "", meta)


def _with_operator_markup(node: Apply, parts: Parts) -> Apply:
    """Add the operator's markup to `node`.

    After a `csymbol` the arguments follow OpenMath's convention, so they are rearranged too:
    `log(base, x)` becomes `log(x, base)`, and `min(set(a, b))` becomes `min(a, b)`. A part records
    this, so that the writer can undo it.
    """
    name, arguments = node.operator, node.arguments
    if parts[0][0] == CSYMBOL:
        match name, arguments:
            case "root" | "log", (_, _) if not has_qualifier(node):
                arguments = arguments[::-1] if name == "log" else arguments
                parts = [*parts, (POSITIONAL, Meta())]
            case "min" | "max", (Apply("set", members, meta),):
                arguments, parts = members, [*parts, (SET, meta or Meta())]
    return Apply(name, arguments, with_parts(node.meta, parts))
