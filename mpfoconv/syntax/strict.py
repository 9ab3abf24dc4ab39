"""This module reads Strict Content MathML, and most forms of MathML 2 with a warning.

The strict form, which MPFO uses, names each operator by an OpenMath symbol: a `csymbol` with a
content dictionary, such as `plus` in "arith1". A quantity is a number times unit symbols.

The "head" is the first child of an `apply`. `Apply("apply", (head, ...))` stands for one whose head
is no known operator. "Markup" (ids, attributes, comments) is kept in a node's `Meta`, and that of
elements without a node in `Meta.parts`. A "qualifier" is a MathML 2 element such as `bvar` or
`degree`. An element that cannot be interpreted is kept as XML text, in a `Foreign` node.
"""

import re
from dataclasses import replace

from lxml import etree

from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import arguments_of, unwrapped, walk
from mpfoconv.model.operators import CONSTANTS, DEFAULT_QUALIFIER, OPERATORS
from mpfoconv.syntax import cn, markup, xml
from mpfoconv.syntax.markup import Parts, leaf_meta, meta_of, parts_of, with_parts, without_parts
from mpfoconv.syntax.mathml import check_arity
from mpfoconv.syntax.qualifiers import ANY_QUALIFIER, LAYOUTS, QUALIFIERS, is_qualifier, unqualified
from mpfoconv.syntax.strict_units import (
    is_prefix_symbol,
    is_unit_dictionary,
    is_unit_part,
    read_unit,
)
from mpfoconv.syntax.xml import Element

# mpfoconv invents two dictionaries, as every strict `csymbol` needs one. The first holds MathML 2
# operators that OpenMath lacks, and the second CellML's scripts (functions defined elsewhere).
PRIVATE_OPERATORS = "mpfoconv_mathml"
PRIVATE_SCRIPTS = "mpfoconv_scripts"

# This attribute marks a number's unit where a factor inside the unit could pass for arithmetic.
UNIT_MARK = ("class", "unit")

STRUCTURAL = frozenset({"apply", "bind", "semantics"})
UNARY_MINUS = Symbol("unary_minus", "arith1")
RATIONAL = Symbol("rational", "nums1")
LAMBDA = Symbol("lambda", "fns1")
NTH_DERIVATIVE = Symbol("nthdiff", "calculus1")
_COMPLEX = Symbol("complex_cartesian", "complex1")
_CI = f"{{{xml.MATHML}}}ci"

# These symbols are not in the operator table, but are understood at the head of an `apply`.
_OTHER_HEADS = (UNARY_MINUS, RATIONAL, NTH_DERIVATIVE, _COMPLEX)
HEAD_PARTS = (markup.OPERATOR, *markup.WRAPPERS)
# Strict Content MathML writes these MathML 2 elements as a symbol applied to their children.
_CONTAINERS = frozenset({"piecewise", "piece", "otherwise", "set"})


def symbol_of(operator: str) -> Symbol:
    """Return an operator's OpenMath symbol, or one in `PRIVATE_OPERATORS` if it has none."""
    row = OPERATORS.get(operator)
    if row is None or not row.strict:
        return Symbol(operator, PRIVATE_OPERATORS)
    dictionary, _, name = row.strict.partition(".")
    return Symbol(name, dictionary)


def _operator_of(node: Expression) -> str | None:
    """Return the operator that a symbol names, or None for an unknown or redefined one."""
    if type(node) is not Symbol or (node.meta and is_redefined(node)):
        return None
    if node.dictionary == PRIVATE_OPERATORS:
        return node.name if re.fullmatch("[a-z][a-z-]*", node.name) else None
    return markup.OPERATOR_OF.get(f"{node.dictionary}.{node.name}")


def is_redefined(symbol: Symbol) -> bool:
    """Return whether a `definitionURL` gives the symbol another meaning."""
    return markup.is_redefined(f"{symbol.dictionary}.{symbol.name}", symbol.meta)


class StrictReader:
    """This reads the expressions and units of an MPFO document."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._with_units, self._without_units = _Reader(log, units=True), _Reader(log, units=False)

    def unit(self, element: Element) -> Unit:
        """Read an element that spells a unit."""
        return read_unit(self.read(element, units=False), xml.line_of(element), self._log)

    def read(self, element: Element, *, units: bool = True) -> Expression:
        """Read an expression. With `units`, a unit symbol is a number's unit or a quantity of 1."""
        return (self._with_units if units else self._without_units).read(element)


class _Reader:
    """This reads expressions. Without `units`, a unit symbol is a symbol like any other."""

    def __init__(self, log: Log, *, units: bool) -> None:
        self._log = log
        self._reads_units = units
        # A document repeats a few symbols and units many times, so those that are read without a
        # message are remembered: symbols by their dictionary and name, and units by their XML.
        self._symbols: dict[tuple[str | None, str | None], Symbol] = {}
        self._units: dict[bytes, Unit | None] = {}

    def read(self, element: Element) -> Expression:
        """Read any element, choosing by its tag.

        MathML's tags are also accepted without a namespace, or in MPFO's.
        """
        namespace, local = xml.split(element.tag)
        if namespace not in (xml.MATHML, "") and not namespace.startswith("http://www.mpfo.org"):
            return _keep_as_xml(element)
        if local in STRUCTURAL:
            return self._read_compound(element, local)
        if local == "csymbol":
            return self._read_symbol(element)
        if local == "cn":
            return self._read_number(element)
        if local == "share":
            target = element.get("href") or xml.required(element, "src")
            return Share(target.strip().removeprefix("#"), meta_of(element, ("href", "src")))
        if local == "ci":
            # Most names have no markup, and are much quicker to read without `read_name`.
            if not len(element) and not element.keys():
                return Name((element.text or "").strip())
            if markup.has_elements(element):
                self._warn_not_strict("markup inside <ci>", "the name that it spells", element)
            return markup.read_name(element)
        if local in _CONTAINERS or local == "reln":
            self._warn_not_strict(f"<{local}>", "an <apply>", element)
            return self._read_compound(element, "apply" if local == "reln" else local)
        if local in OPERATORS and local not in ANY_QUALIFIER and not markup.has_elements(element):
            return self._read_operator(element, local)
        return _keep_as_xml(element)

    def _warn_not_strict(self, what: str, reading: str, element: Element) -> None:
        message = f"{what} is not Strict Content MathML, and is read as {reading}"
        self._log.add("irregular-spelling", message, xml.line_of(element))

    def _read_operator(self, element: Element, name: str) -> Expression:
        """Read a MathML 2 operator or constant, such as `<plus/>`."""
        meta = leaf_meta(element)
        symbol = replace(symbol_of(name), meta=meta)
        if is_redefined(symbol):
            markup.report_redefinition(name, element, self._log)
            return _keep_as_xml(element)
        if text := xml.text_of(element).strip():
            xml.stray_text(text, element, self._log)
        self._warn_not_strict(f"<{name}/>", "its symbol", element)
        return Apply(name, (), meta) if name in CONSTANTS else symbol

    def _read_symbol(self, element: Element) -> Expression:
        """Read a `csymbol` as a quantity of 1 if it is a unit, as a constant, or as a `Symbol`.

        Without `cd`, a known `definitionURL` supplies the dictionary and the name.
        """
        key = element.get("cd"), element.text
        is_bare = element.keys() == ["cd"] and not len(element)
        if is_bare and key in self._symbols:
            return self._symbols[key]
        dictionary, name = element.get("cd", "").strip(), xml.text_of(element).strip()
        meta = leaf_meta(element, "cd")
        if not dictionary and (defined := markup.symbol_at_url(markup.definition_url(meta))):
            dictionary, _, name = defined.partition(".")
            meta = leaf_meta(element, "cd", "definitionURL")
            self._warn_not_strict("<csymbol> without 'cd'", f"'{name}' in '{dictionary}'", element)
        if self._reads_units and is_unit_dictionary(dictionary):
            return self._read_bare_unit(element)
        symbol = Symbol(name, "" if dictionary == PRIVATE_SCRIPTS else dictionary, meta)
        operator = _operator_of(symbol)
        if meta and is_redefined(symbol) and _operator_of(Symbol(name, dictionary)):
            markup.report_redefinition(name, element, self._log)
        if operator in CONSTANTS:
            return Apply(operator, (), meta)
        if is_bare:
            self._symbols[key] = symbol
        return symbol

    def _read_non_strict_number(self, element: Element) -> Expression:
        """Read a `cn` in a type or base that only the full MathML has.

        The result is a constant, a real number, or a complex symbol applied to two numbers.
        """
        line = xml.line_of(element)
        spelling, meta = cn.read_cn(element)
        if spelling.constant:
            self._warn_not_strict(str(spelling), f"the constant '{spelling.constant}'", element)
            return Apply(spelling.constant, (), meta)
        is_complex = spelling.kind in cn.COMPLEX_TYPES and len(spelling.texts) == 2
        texts = spelling.components() if is_complex else [spelling.value()]
        numbers = [Number.parse(text, line) for text in texts if text is not None]
        if len(numbers) != len(texts):
            remedy = 'write it in base 10, with type="double" if it has an exponent'
            raise ConversionError("bad-number", f"{spelling} is not a number", line, remedy)
        self._warn_not_strict(str(spelling), " and ".join(map(str, numbers)), element)
        cn.warn_if_ambiguous(spelling, line, self._log)
        if not is_complex:
            # The strict form cannot hold markup on `sep`, so the number keeps its spelling.
            return Number(numbers[0].text, None, spelling.form if meta and meta.parts else "", meta)
        if meta and meta.parts:
            self._log.add("dropped", "the markup on <sep> in a complex number is left out", line)
        head = Symbol(spelling.kind.replace("-", "_"), _COMPLEX.dictionary)
        return Apply("apply", (head, *numbers), without_parts(meta, [cn.SEP]))

    def _read_number(self, element: Element) -> Expression:
        """Read a `cn`. Its `form` records hexdouble digits, or a type that the text belies."""
        line = xml.line_of(element)
        kind, text = element.get("type"), xml.text_of(element).strip()
        is_bare = element.keys() == ["type"] and not len(element)
        if kind == "constant" or (
            not is_bare and (markup.has_elements(element) or element.get("base", "10") != "10")
        ):
            return self._read_non_strict_number(element)
        meta = None if is_bare else leaf_meta(element, "type")
        if kind == "hexdouble":
            value = cn.from_hexdouble(text)
            if value is None:
                remedy = "write 16 hexadecimal digits"
                raise ConversionError("bad-number", f"'{text[:40]}' is no hexdouble", line, remedy)
            if not re.fullmatch("[0-9A-Fa-f]{16}", text):
                problem = f"hexdouble '{text}' is not 16 bare digits"
                message = f"{problem}, and its bits are read as {value}"
                self._log.add("irregular-spelling", message, line)
            return Number(value, None, f"hexdouble {text}", meta)
        number = Number.parse(text, line)
        usual = kind == number.kind or kind not in ("integer", "real", "double")
        return Number(number.text, None, "" if usual else str(kind), meta)

    def _read_compound(self, element: Element, local: str) -> Expression:
        """Read an element whose children are expressions."""
        nodes: list[Element] = []
        foreign = []
        has_qualifiers = False
        for child in xml.children(element, self._log):
            if isinstance(tag := child.tag, str):
                nodes.append(child)
                has_qualifiers = has_qualifiers or tag.endswith(ANY_QUALIFIER)
            else:
                # The strict form of a container has a symbol before these children.
                foreign.append((len(nodes) + (local in _CONTAINERS), xml.verbatim(child)))
        meta = meta_of(element, (), foreign) if foreign or element.keys() else None
        if local == "apply" and nodes:
            return self._read_apply(element, nodes, meta, has_qualifiers=has_qualifiers)
        read = self._read_qualifier if local in ("bind", "bvar") else self.read
        return Apply(local, tuple(read(node) for node in nodes), meta)

    def _read_qualifier(self, element: Element) -> Expression:
        """Read an element as a qualifier if it is one, and otherwise as an expression."""
        local = xml.split(element.tag)[1]
        if local in QUALIFIERS:
            return self._read_compound(element, local)
        return self.read(element)

    def _read_head(self, element: Element) -> tuple[Expression, Parts]:
        """Read the first child of an `apply`, and return it with the parts for its markup.

        A known operator symbol is returned bare: its own markup and any `fn` or `semantics` around
        it go into the parts. Any other head is read whole, and has no parts.
        """
        inner, wrappers = markup.unwrap_operator(element) if len(element) else (element, [])
        if wrappers and markup.has_elements(inner):
            inner, wrappers = element, []
        head = self.read(inner)
        if type(head) is Symbol and (head.meta or wrappers) and not is_redefined(head):
            bare = replace(head, meta=None)
            if _operator_of(bare) or bare in _OTHER_HEADS:
                if ("fn", Meta()) in wrappers:
                    self._warn_not_strict("<fn>", "the operator in it", element)
                    wrappers.remove(("fn", Meta()))
                return bare, [(markup.OPERATOR, head.meta), *wrappers]
        return self.read(element) if wrappers else head, []

    def _read_apply(
        self, element: Element, nodes: list[Element], meta: Meta | None, *, has_qualifiers: bool
    ) -> Expression:
        """Read an `apply` whose child elements are `nodes`.

        It is a quantity if it is a unit alone, such as `prefix(milli, volt)` or `milli * volt`, or
        a number times a unit. Otherwise it is an operation. OpenMath's `log(base, x)` becomes
        `log(x, base)`.
        """
        head, parts = self._read_head(nodes[0])
        meta = with_parts(meta, parts) if parts else meta
        operator = _operator_of(head)
        if self._reads_units and not operator and _is_unit_head(head):
            return self._read_bare_unit(element)
        if operator and has_qualifiers:
            return self._read_qualified(element, operator, nodes, meta)
        arguments = list(map(self.read, nodes[1:2]))
        if self._reads_units and operator == "times" and len(nodes) == 3:
            first = arguments[0]
            if type(first) is Number and not first.unit and not meta:
                first.unit = self._unit_if_any(nodes[2])
                if first.unit:
                    return first
            if is_prefix_symbol(first) and _is_unit(element):
                return self._read_bare_unit(element)
        arguments += map(self.read, nodes[2:])
        if operator is None:
            return _general_apply(head, arguments, meta)
        if operator == "log" and not any(map(is_qualifier, arguments)):
            arguments.reverse()
        return self._build_operation(operator, arguments, meta, xml.line_of(element))

    def _read_qualified(
        self, element: Element, operator: str, nodes: list[Element], meta: Meta | None
    ) -> Expression:
        """Read an operation that has MathML 2's qualifier elements among its arguments.

        Malformed qualifiers leave the element as XML. A qualifier that has markup is kept even if
        it holds the default value, so that the markup is not lost.
        """
        wrapped = Apply(operator, tuple(self._read_qualifier(node) for node in nodes[1:]), meta)
        node, line = unqualified(wrapped), xml.line_of(element)
        if node is wrapped:
            message = f"'{operator}' with these qualifiers is kept as markup and not computed"
            self._log.add("unexpected-content", message, line)
            return _keep_as_xml(element)
        self._warn_not_strict(f"a qualifier of '{operator}'", "its argument", element)
        meta = without_parts(node.meta, LAYOUTS)
        if parts_of(node).keys() & QUALIFIERS:
            return replace(node, meta=meta)
        return self._build_operation(operator, list(node.arguments), meta, line)

    def _build_operation(
        self, operator: str, arguments: list[Expression], meta: Meta | None, line: int
    ) -> Expression:
        """Build an operation, unwrapping the set in `min` or `max` and dropping a default base.

        This warns about a wrong number of arguments, except for `diff`: OpenMath's takes just a
        function, and `_general_apply` completes it later.
        """
        if operator in ("min", "max") and len(arguments) == 1 and arguments_of(arguments[0], "set"):
            meta = with_parts(meta, [("set", arguments[0].meta)])
            arguments = list(arguments_of(arguments[0], "set"))
        if operator in DEFAULT_QUALIFIER and arguments[1:] == [Number(DEFAULT_QUALIFIER[operator])]:
            arguments.pop()
        row = OPERATORS.get(operator)
        if row and row.is_comparison and len(arguments) > 2:
            message = f"'{operator}' has {len(arguments)} arguments, and is read as a chain"
            self._log.add("operator-arity", message, line)
        elif operator != "diff":
            check_arity(operator, len(arguments), line, self._log)
        return Apply(operator, tuple(arguments), meta)

    def _unit_if_any(self, element: Element) -> Unit | None:
        """Read the factor after a number as its unit, or return None if it is arithmetic."""
        if next(element.iter(_CI), None) is not None:
            return None
        key = etree.tostring(element, with_tail=False)
        if key in self._units:
            return self._units[key]
        messages = Log(self._log.file)
        try:
            unit = _read_unit(element, messages) if _is_unit(element) else None
        finally:
            self._log.extend(messages.diagnostics)
        if not messages.diagnostics:
            self._units[key] = unit
        return unit

    def _read_bare_unit(self, element: Element) -> Number:
        """Read a unit without a number as a quantity of 1, whose form "unit" hides the 1 again."""
        return Number("1", _read_unit(element, self._log), "unit")


def _is_unit(element: Element) -> bool:
    """Return whether an element in an equation is a unit, and not arithmetic.

    A unit has no variable, and only unit symbols and prefixes. If it has a numeric factor too,
    as `1000 * metre` does, it needs an `xref` or `UNIT_MARK` to count as a unit.
    """
    if next(element.iter(_CI), None) is not None:
        return False
    raw = _Reader(Log(), units=False).read(element)
    marked = element.get("xref") is not None or element.get(UNIT_MARK[0]) == UNIT_MARK[1]
    symbols = [node for node in walk(raw) if type(node) is Symbol]
    return bool(symbols) and all(map(is_unit_part, symbols)) and (marked or is_unscaled(raw))


def _read_unit(element: Element, log: Log) -> Unit:
    """Read a unit inside an equation. An `xref` to its definition becomes its id."""
    raw = _Reader(log, units=False).read(element)
    if meta := raw.meta:
        others = tuple(a for a in meta.attributes if a[0] != "xref" and a != UNIT_MARK)
        meta = replace(meta, attributes=others)
    raw = replace(raw, meta=None if meta == Meta() else meta)
    unit = read_unit(raw, xml.line_of(element), log)
    reference = element.get("xref")
    return replace(unit, meta=Meta(id=reference)) if reference else unit


def _keep_as_xml(element: Element) -> Foreign:
    return Foreign(xml.verbatim(element), "mpfo")


def _is_unit_head(head: Expression) -> bool:
    head = unwrapped(head)
    return type(head) is Symbol and is_unit_part(head)


def is_unscaled(node: Expression) -> bool:
    """Return whether an expression is built from symbols, with numbers as exponents only."""
    if type(node) is Apply and node.operator in ("times", "divide", "apply", "power"):
        arguments = node.arguments[:1] if node.operator == "power" else node.arguments
        return all(map(is_unscaled, arguments))
    return type(node) is Symbol


def _general_apply(head: Expression, arguments: list[Expression], meta: Meta | None) -> Expression:
    """Build an application whose head is not a row of the operator table.

    Unary minus, a rational of two numbers, and a derivative applied to a variable, such as
    `diff(lambda t: x)(t)`, get the model's own forms. Anything else stays a general "apply".
    """
    match head, arguments:
        case _, [operand] if head == UNARY_MINUS:
            return Apply("minus", (operand,), meta)
        case _, [Number() as top, Number() as bottom] if head == RATIONAL:
            if re.fullmatch(r"[-+]?\d+/\d+", text := f"{top.text}/{bottom.text}"):
                parts = [("numerator", top.meta), ("denominator", bottom.meta)]
                return Number(Number.parse(text).text, meta=with_parts(meta, parts))
            return Apply("divide", (top, bottom), meta)
        case Apply("diff", (function,)), [Name() as at]:
            if derivative := _build_derivative(head, function, at, meta):
                return derivative
        case Apply("apply", (symbol, order, function)), [Name() as at] if symbol == NTH_DERIVATIVE:
            if derivative := _build_derivative(head, function, at, meta, order):
                return derivative
    return Apply("apply", (head, *arguments), meta)


def _build_derivative(
    head: Expression, function: Expression, point: Name, meta: Meta | None, *order: Expression
) -> Apply | None:
    """Turn `diff(lambda t: x)(t)` into `diff(x, t)`, with the lost elements' markup as parts.

    Return None unless `function` is a `lambda` that binds the variable `point`.
    """
    match arguments_of(function, "bind"):
        case Symbol("lambda", "fns1") as binder, Apply("bvar", (bound,)) as bvar, body:
            variable = unwrapped(bound)
            if type(variable) is Name and variable.name == point.name:
                parts: Parts = [
                    *parts_of(head).items(),
                    ("derivative", without_parts(head.meta, HEAD_PARTS)),
                    ("bind", function.meta),
                    ("lambda", binder.meta),
                    ("bvar", bvar.meta),
                    ("point", point.meta),
                ]
                return Apply("diff", (body, bound, *order), with_parts(meta, parts))
    return None
