"""Strict Content MathML, read into expressions; most forms of MathML 2 are read with a warning."""

import re
from dataclasses import replace

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import arguments_of, unwrapped, walk
from mpfoconv.model.operators import CONSTANTS, DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.syntax import cn, markup, xml
from mpfoconv.syntax.cn import from_hexdouble
from mpfoconv.syntax.markup import (
    OPERATOR,
    OPERATOR_OF,
    WRAPPERS,
    Parts,
    comments_in,
    meta_of,
    parts_of,
    with_parts,
    without_parts,
)
from mpfoconv.syntax.mathml import check_arity
from mpfoconv.syntax.qualifiers import (
    LAYOUTS,
    QUALIFIERS,
    is_qualifier,
    unqualified,
)
from mpfoconv.syntax.strict_units import (
    is_prefix_symbol,
    is_unit_dictionary,
    is_unit_part,
    read_unit,
)
from mpfoconv.syntax.xml import Element

# Dictionaries of our own, for MathML 2 operators and scripts that have no OpenMath symbol here.
PRIVATE_OPERATORS = "mpfoconv_mathml"
PRIVATE_SCRIPTS = "mpfoconv_scripts"

# Marks the unit of a number in an equation where a factor inside it could pass for arithmetic.
UNIT_MARK = ("class", "unit")

STRUCTURAL = frozenset({"apply", "bind", "semantics"})
UNARY_MINUS = Symbol("unary_minus", "arith1")
RATIONAL = Symbol("rational", "nums1")
LAMBDA = Symbol("lambda", "fns1")
NTH_DERIVATIVE = Symbol("nthdiff", "calculus1")
_COMPLEX = Symbol("complex_cartesian", "complex1")
_CI = f"{{{xml.MATHML}}}ci"

# Symbols outside the operator table that are still understood at the head of an `apply`.
_OTHER_HEADS = (UNARY_MINUS, RATIONAL, NTH_DERIVATIVE, _COMPLEX)
HEAD_PARTS = (OPERATOR, *WRAPPERS)
# MathML 2's elements that Strict Content MathML writes as a symbol applied to their children.
_CONTAINERS = frozenset({"piecewise", "piece", "otherwise", "set"})
_ANY_QUALIFIER = (
    *QUALIFIERS,
    "lowlimit",
    "uplimit",
    "condition",
    "domainofapplication",
    "momentabout",
)


def symbol_of(operator: str) -> Symbol:
    row = OPERATORS.get(operator)
    if row is None or not row.strict:
        return Symbol(operator, PRIVATE_OPERATORS)
    dictionary, _, name = row.strict.partition(".")
    return Symbol(name, dictionary)


def _operator_of(node: Expression) -> str | None:
    if type(node) is not Symbol or (node.meta and is_redefined(node)):
        return None
    if node.dictionary == PRIVATE_OPERATORS:
        return node.name if re.fullmatch("[a-z][a-z-]*", node.name) else None
    return OPERATOR_OF.get(f"{node.dictionary}.{node.name}")


def is_redefined(symbol: Symbol) -> bool:
    meta = symbol.meta
    return meta is not None and markup.is_redefined(f"{symbol.dictionary}.{symbol.name}", meta)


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
        if local in STRUCTURAL:
            return self._compound(element, local, units)
        if local == "cn":
            return self._number(element)
        if local == "share":
            target = element.get("href") or xml.required(element, "src")
            return Share(target.strip().removeprefix("#"), meta_of(element, ("href", "src")))
        if local == "ci":
            if not len(element) and not element.keys():
                return Name((element.text or "").strip())
            if markup.has_elements(element):
                self._irregular("markup inside <ci>", "the name that it spells", element)
            return markup.read_name(element)
        if local == "csymbol":
            return self._symbol(element, xml.text_of(element).strip(), units)
        if local in _CONTAINERS or local == "reln":
            self._irregular(f"<{local}>", "an <apply>", element)
            return self._compound(element, "apply" if local == "reln" else local, units)
        if local in OPERATORS and local not in _ANY_QUALIFIER and not markup.has_elements(element):
            return self._operator_element(element, local)
        return Foreign(xml.verbatim(element), "mpfo")

    def _irregular(self, what: str, reading: str, element: Element) -> None:
        message = f"{what} is not Strict Content MathML, and is read as {reading}"
        self._log.add("irregular-spelling", message, xml.line_of(element))

    def _operator_element(self, element: Element, name: str) -> Expression:
        meta = meta_of(element, (), comments_in(element))
        symbol = replace(symbol_of(name), meta=meta)
        if is_redefined(symbol):
            markup.report_redefinition(name, element, self._log)
            return Foreign(xml.verbatim(element), "mpfo")
        if text := xml.text_of(element).strip():
            xml.stray_text(text, element, self._log)
        self._irregular(f"<{name}/>", "its symbol", element)
        return Apply(name, (), meta) if name in CONSTANTS else symbol

    def _symbol(self, element: Element, name: str, units: bool) -> Expression:
        dictionary = element.get("cd", "").strip()
        meta = meta_of(element, ("cd",), comments_in(element))
        if not dictionary and (defined := markup.symbol_at(markup.address_in(meta))):
            dictionary, _, name = defined.partition(".")
            meta = meta_of(element, ("cd", "definitionURL"), comments_in(element))
            self._irregular("<csymbol> without 'cd'", f"'{name}' in '{dictionary}'", element)
        if units and is_unit_dictionary(dictionary):
            return Number("1", self._marked_unit(element), "unit")
        symbol = Symbol(name, "" if dictionary == PRIVATE_SCRIPTS else dictionary, meta)
        operator = _operator_of(symbol)
        if meta and is_redefined(symbol) and _operator_of(Symbol(name, dictionary)):
            markup.report_redefinition(name, element, self._log)
        return Apply(operator, (), meta) if operator in CONSTANTS else symbol

    def _loose_number(self, element: Element) -> Expression:
        """A `cn` in a type or base that only the full MathML has."""
        line = xml.line_of(element)
        spelling, meta = cn.read_cn(element)
        if spelling.constant:
            self._irregular(str(spelling), f"the constant '{spelling.constant}'", element)
            return Apply(spelling.constant, (), meta)
        is_complex = spelling.kind in cn.COMPLEX_TYPES and len(spelling.texts) == 2
        texts = spelling.components() if is_complex else [spelling.value()]
        numbers = [Number.parse(text, line) for text in texts if text is not None]
        if len(numbers) != len(texts):
            remedy = 'write it in base 10, with type="double" if it has an exponent'
            raise ConversionError("bad-number", f"{spelling} is not a number", line, remedy)
        self._irregular(str(spelling), " and ".join(map(str, numbers)), element)
        if doubt := cn.doubt_about(spelling):
            self._log.add("irregular-spelling", doubt, line, "write it in base 10")
        if not is_complex:
            # Markup on `sep` has no place in the strict form, so the number keeps its spelling.
            return Number(numbers[0].text, None, spelling.form if meta and meta.parts else "", meta)
        if meta and meta.parts:
            self._log.add("dropped", "the markup on <sep> in a complex number is left out", line)
        head = Symbol(spelling.kind.replace("-", "_"), _COMPLEX.dictionary)
        return Apply("apply", (head, *numbers), without_parts(meta, [cn.SEP]))

    def _number(self, element: Element) -> Expression:
        line = xml.line_of(element)
        kind, text = element.get("type"), xml.text_of(element).strip()
        if (
            (len(element) and markup.has_elements(element))
            or element.get("base", "10") != "10"
            or kind == "constant"
        ):
            return self._loose_number(element)
        meta = meta_of(element, ("type",), comments_in(element))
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
                # The strict form of a container has a symbol before these children.
                foreign.append((len(nodes) + (local in _CONTAINERS), xml.verbatim(child)))
        meta = meta_of(element, (), foreign) if foreign or element.keys() else None
        if local == "apply" and nodes:
            return self._application(element, nodes, meta, units)
        read = self._qualifier if local in ("bind", "bvar") else self.read
        return Apply(local, tuple(read(node, units) for node in nodes), meta)

    def _qualifier(self, element: Element, units: bool) -> Expression:
        """An element at a place where it may be a qualifier."""
        local = xml.split(element.tag)[1]
        if local in QUALIFIERS:
            return self._compound(element, local, units)
        return self.read(element, units)

    def _head(self, element: Element, units: bool) -> tuple[Expression, Parts]:
        """What is applied. A symbol that is understood comes bare, with its markup beside it."""
        core, wrappers = markup.peeled(element) if len(element) else (element, [])
        if wrappers and markup.has_elements(core):
            core, wrappers = element, []
        head = self.read(core, units)
        if type(head) is Symbol and (head.meta or wrappers) and not is_redefined(head):
            bare = replace(head, meta=None)
            if _operator_of(bare) or bare in _OTHER_HEADS:
                if ("fn", Meta()) in wrappers:
                    self._irregular("<fn>", "the operator in it", element)
                    wrappers.remove(("fn", Meta()))
                return bare, [(OPERATOR, head.meta), *wrappers]
        return self.read(element, units) if wrappers else head, []

    def _application(
        self, element: Element, nodes: list[Element], meta: Meta | None, units: bool
    ) -> Expression:
        head, parts = self._head(nodes[0], units)
        meta = with_parts(meta, parts) if parts else meta
        if units and _is_unit_head(head):
            return Number("1", self._marked_unit(element), "unit")
        operator = _operator_of(head)
        if operator and any(str(node.tag).endswith(_ANY_QUALIFIER) for node in nodes):
            return self._qualified(element, operator, nodes, meta, units)
        arguments = [self.read(node, units) for node in nodes[1:2]]
        if units and operator == "times" and len(nodes) == 3:
            first = arguments[0]
            if type(first) is Number and not first.unit and not meta and self._is_unit(nodes[2]):
                return replace(first, unit=self._marked_unit(nodes[2]))
            if is_prefix_symbol(first) and self._is_unit(element):
                return Number("1", self._marked_unit(element), "unit")
        arguments += [self.read(node, units) for node in nodes[2:]]
        if operator is None:
            return _applied(head, arguments, meta)
        if operator == "log" and not any(map(is_qualifier, arguments)):
            arguments.reverse()
        return self._operation(operator, arguments, meta, xml.line_of(element))

    def _qualified(
        self, element: Element, operator: str, nodes: list[Element], meta: Meta | None, units: bool
    ) -> Expression:
        """An operation with MathML 2's qualifier elements among its arguments."""
        given = Apply(operator, tuple(self._qualifier(node, units) for node in nodes[1:]), meta)
        node, line = unqualified(given), xml.line_of(element)
        if node is given:
            message = f"'{operator}' with these qualifiers is kept as markup and not computed"
            self._log.add("unexpected-content", message, line)
            return Foreign(xml.verbatim(element), "mpfo")
        self._irregular(f"a qualifier of '{operator}'", "its argument", element)
        meta = without_parts(node.meta, LAYOUTS)
        if parts_of(node).keys() & QUALIFIERS:
            return replace(node, meta=meta)
        return self._operation(operator, list(node.arguments), meta, line)

    def _operation(
        self, operator: str, arguments: list[Expression], meta: Meta | None, line: int
    ) -> Expression:
        if operator in ("min", "max") and len(arguments) == 1 and arguments_of(arguments[0], "set"):
            meta = with_parts(meta, [("set", arguments[0].meta)])
            arguments = list(arguments_of(arguments[0], "set"))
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
        return bool(symbols) and all(map(is_unit_part, symbols)) and (marked or is_unscaled(raw))

    def _marked_unit(self, element: Element) -> Unit:
        """A unit inside an equation; an `xref` to its definition becomes its id."""
        raw = self.read(element, units=False)
        if meta := raw.meta:
            others = tuple(a for a in meta.attributes if a[0] != "xref" and a != UNIT_MARK)
            meta = replace(meta, attributes=others)
        unit = read_unit(
            replace(raw, meta=None if meta == Meta() else meta), xml.line_of(element), self._log
        )
        reference = element.get("xref")
        return replace(unit, meta=Meta(id=reference)) if reference else unit


def _is_unit_head(head: Expression) -> bool:
    head = unwrapped(head) if type(head) is Apply else head
    return type(head) is Symbol and is_unit_part(head)


def is_unscaled(node: Expression) -> bool:
    """Whether an expression is built from symbols, with numbers as exponents only."""
    if type(node) is Apply and node.operator in ("times", "divide", "apply", "power"):
        arguments = node.arguments[:1] if node.operator == "power" else node.arguments
        return all(map(is_unscaled, arguments))
    return type(node) is Symbol


def _applied(head: Expression, arguments: list[Expression], meta: Meta | None) -> Expression:
    """An application whose head is not a row of the operator table."""
    match head, arguments:
        case _, [operand] if head == UNARY_MINUS:
            return Apply("minus", (operand,), meta)
        case _, [Number() as above, Number() as below] if head == RATIONAL:
            if re.fullmatch(r"[-+]?\d+/\d+", text := f"{above.text}/{below.text}"):
                parts = [("numerator", above.meta), ("denominator", below.meta)]
                return Number(Number.parse(text).text, meta=with_parts(meta, parts))
            return Apply("divide", (above, below), meta)
        case Apply("diff", (function,)), [Name() as at]:
            if derivative := _derivative(head, function, at, (), meta):
                return derivative
        case Apply("apply", (symbol, order, function)), [Name() as at] if symbol == NTH_DERIVATIVE:
            if derivative := _derivative(head, function, at, (order,), meta):
                return derivative
    return Apply("apply", (head, *arguments), meta)


def _derivative(
    head: Expression,
    function: Expression,
    at: Name,
    order: tuple[Expression, ...],
    meta: Meta | None,
) -> Apply | None:
    """The derivative of a `lambda`, if it is taken at the variable that the `lambda` binds."""
    match function:
        case Apply(
            "bind", (Symbol("lambda", "fns1") as binder, Apply("bvar", (bound,)) as bvar, body)
        ):
            variable = unwrapped(bound)
            if type(variable) is Name and variable.name == at.name:
                parts: Parts = [
                    *parts_of(head).items(),
                    ("derivative", without_parts(head.meta, HEAD_PARTS)),
                    ("bind", function.meta),
                    ("lambda", binder.meta),
                    ("bvar", bvar.meta),
                    ("point", at.meta),
                ]
                return Apply("diff", (body, bound, *order), with_parts(meta, parts))
    return None
