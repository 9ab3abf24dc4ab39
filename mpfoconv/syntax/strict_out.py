"""This module writes expressions as Strict Content MathML.

The strict form names each operator by an OpenMath `csymbol`, and has no qualifier elements
(`degree`, `logbase`), except for `bvar` inside `bind`. The "head" is the first child of an `apply`.

"Markup" (ids, attributes, comments) comes from a node's `Meta`. That of elements which have no
node, such as the head, comes by key from `Meta.parts`. A `Foreign` node is written as it is, so
this module also uses one to pass on XML that it has already rendered.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from mpfoconv.model import Apply, Expression, Foreign, Meta, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import arguments_of, unwrapped
from mpfoconv.model.operators import CONSTANTS, DEFAULT_QUALIFIER
from mpfoconv.syntax import cn, markup, strict
from mpfoconv.syntax.markup import OPERATOR, attributes_of, parts_of, with_parts
from mpfoconv.syntax.qualifiers import has_qualifier, is_qualifier, qualified
from mpfoconv.syntax.strict import HEAD_PARTS, STRUCTURAL, symbol_of
from mpfoconv.syntax.xmlout import STEP, XmlOut, escape, quote

# The strict form of these is not simply their symbol followed by their arguments.
_SPECIAL = frozenset({"minus", "root", "log", "diff", "min", "max"}) | STRUCTURAL | CONSTANTS


class StrictWriter:
    """This writes expressions with the prefix `mml`. `unit` turns a unit into an expression."""

    def __init__(self, out: XmlOut, unit: Callable[[Unit], Expression]) -> None:
        self._out = out
        self._unit_expression = unit
        self._unit_expressions: dict[int, tuple[Unit, Expression]] = {}
        self._unit_texts: dict[tuple[int, str], str] = {}

    def write(self, node: Expression, pad: str) -> None:
        """Write `node`, indented by `pad`.

        A symbol without a dictionary is a CellML script, a function defined elsewhere. It gets the
        invented dictionary `PRIVATE_SCRIPTS`, as the strict form needs one.
        """
        out = self._out
        if type(node) is Apply:
            name, arguments = node.operator, node.arguments
            if node.meta or (name in _SPECIAL and (name != "minus" or len(arguments) != 2)):
                self._write_operation(node, pad)
                return
            # Most operations have no markup, and writing them directly is much quicker.
            opening, inner, closing = _apply_lines(name, pad)
            lines = out.lines
            lines.append(opening)
            for argument in arguments:
                if type(argument) is Name and argument.meta is None:
                    lines.append(inner + _name_xml(argument.name))
                elif type(argument) is Number:
                    self._write_number(argument, inner)
                else:
                    self.write(argument, inner)
            lines.append(closing)
        elif type(node) is Name:
            if node.meta is None:
                out.lines.append(pad + _name_xml(node.name))
            else:
                markup.write_name(out, pad, "mml:ci", node)
        elif type(node) is Number:
            self._write_number(node, pad)
        elif type(node) is Symbol:
            attributes = f" cd={quote(node.dictionary or strict.PRIVATE_SCRIPTS)}"
            attributes += self._attributes(node.meta)
            out.leaf(pad, "mml:csymbol", attributes, escape(node.name), node.meta)
        elif type(node) is Share:
            attributes = out.attributes([("href", f"#{node.target}")])
            out.element(pad, "mml:share", attributes + self._attributes(node.meta), node.meta)
        elif type(node) is Foreign:
            out.lines.append(pad + node.text)

    def _attributes(self, meta: Meta | None) -> str:
        return attributes_of(self._out, meta)

    def _write_operation(self, node: Apply, pad: str) -> None:
        """Write any operation, including those with markup or a special strict form.

        A constant is just its symbol. `apply`, `bind` and `semantics` are elements around their
        arguments, and all else is an `apply` of a symbol. That head gets back its own markup,
        unless this would redefine it, and any `fn` or `semantics` that stood around it.
        """
        name, meta = node.operator, node.meta
        if name in CONSTANTS:
            self.write(replace(symbol_of(name), meta=meta), pad)
            return
        tag = name if name in STRUCTURAL else "apply"
        children = node.arguments if name in STRUCTURAL else _strict_children(node)
        parts = parts_of(node)
        has_qualifier_markup = parts.keys() & {"degree", "logbase"}
        if name == "bind":
            children = tuple(map(self._render_if_bvar, children))
        elif has_qualifier_markup and not has_qualifier(node) and node.arguments[1:]:
            # The strict form cannot hold markup on these qualifiers, so they stay elements.
            children = symbol_of(name), *map(self._render_qualifier, qualified(node))
        if parts and children and type(head := children[0]) is Symbol:
            marked_head = replace(head, meta=parts.get(OPERATOR, head.meta))
            text = self._render(head if strict.is_redefined(marked_head) else marked_head)
            children = Foreign(markup.wrap_operator(self._out, text, "mml:", parts)), *children[1:]
        self._out.element(pad, f"mml:{tag}", self._attributes(meta), meta, children, self.write)

    def _render_if_bvar(self, node: Expression) -> Expression:
        """Render a `bvar` child of `bind` as a `<bvar>` element, and leave other nodes alone.

        `write` would make it an `apply` of a symbol, which is right only outside `bind`.
        """
        return self._render_qualifier(node) if arguments_of(node, "bvar") else node

    def _render_qualifier(self, node: Expression) -> Expression:
        """Turn a qualifier into the XML of its MathML 2 element, and leave other nodes alone."""
        if type(node) is not Apply or not is_qualifier(node):
            return node
        out, children = XmlOut(), [self._render(self._render_qualifier(a)) for a in node.arguments]
        tag, attributes = f"mml:{node.operator}", self._attributes(node.meta)
        out.element("", tag, attributes, node.meta, children, lambda t, _: out.lines.append(t))
        return Foreign("".join(map(str.strip, out.lines)))

    def _render_lines(self, node: Expression, pad: str) -> list[str]:
        """Return the lines that `write` makes, instead of adding them to the output."""
        lines = self._out.lines
        start = len(lines)
        self.write(node, pad)
        written, lines[start:] = lines[start:], []
        return written

    def _render(self, node: Expression) -> str:
        """Return the XML of an expression without indentation."""
        return "".join(map(str.strip, self._render_lines(node, "")))

    def _write_number(self, number: Number, pad: str) -> None:
        """Write a number, or with a unit the product of the number and the unit.

        The form "unit" means that the source had the unit alone, so the 1 is left out again.
        """
        lines = self._out.lines
        if number.unit is None:
            self._write_magnitude(number, pad)
        elif number.form == "unit" and number.text == "1":
            lines.append(self._unit_xml(number.unit, pad))
        else:
            opening, inner, closing = _apply_lines("times", pad)
            lines.append(opening)
            self._write_magnitude(number, inner)
            lines += self._unit_xml(number.unit, inner), closing

    def _unit_xml(self, unit: Unit, pad: str) -> str:
        """Return the XML of a number's unit. It is cached, as many numbers share a unit."""
        key = (id(unit), pad)
        if key not in self._unit_texts:
            self._unit_texts[key] = "\n".join(self._render_lines(self._marked_unit(unit), pad))
        return self._unit_texts[key]

    def _marked_unit(self, unit: Unit) -> Expression:
        """Return the expression for a number's unit, which is likewise cached.

        A unit with a numeric factor, such as `1000 * metre`, would be read back as arithmetic. It
        gets the attribute `UNIT_MARK`, unless an `xref` to its definition already shows it is a
        unit.
        """
        if id(unit) not in self._unit_expressions:
            expression = self._unit_expression(unit)
            meta = expression.meta or Meta()
            if "xref" not in dict(meta.attributes) and not strict.is_unscaled(expression):
                meta = replace(meta, attributes=(strict.UNIT_MARK, *meta.attributes))
                expression = replace(expression, meta=meta)
            # Holding the unit keeps its `id` from being reused.
            self._unit_expressions[id(unit)] = unit, expression
        return self._unit_expressions[id(unit)][1]

    def _write_magnitude(self, number: Number, pad: str) -> None:
        """Write a number without its unit.

        A number with markup on its `sep` keeps its MathML 2 spelling, and a fraction becomes
        `rational(4, 5)`. Otherwise `Number.form` may override the type that the text implies: it is
        a type's name, or "hexdouble" and the digits, which are used if they still give the value.
        """
        text, kind, meta = number.text, number.kind, number.meta
        if kind != "rational" and not number.form and meta is None:
            # Nearly all numbers are this plain, and skipping the rest speeds up a large file.
            self._out.lines.append(f'{pad}<mml:cn type="{kind}">{text}</mml:cn>')
            return
        parts = parts_of(number)
        if cn.SEP in parts and (spelling := cn.spelling_of(number)):
            attributes, content = cn.format_cn(self._out, spelling, number, "mml:")
            self._out.leaf(pad, "mml:cn", attributes + self._attributes(meta), content, meta)
            return
        if kind == "rational":
            halves = zip(text.split("/"), ("numerator", "denominator"), strict=True)
            numbers = (Number(half, meta=parts.get(key)) for half, key in halves)
            self._write_operation(Apply("apply", (strict.RATIONAL, *numbers), meta), pad)
            return
        form, _, digits = number.form.partition(" ")
        if form == "hexdouble" and cn.from_hexdouble(digits) == text:
            kind, text = form, digits
        elif form in ("real", "double", "integer"):
            kind = form
        self._out.leaf(pad, "mml:cn", f' type="{kind}"{self._attributes(meta)}', text, meta)


@lru_cache(maxsize=1024)
def _apply_lines(operator: str, pad: str) -> tuple[str, str, str]:
    """Return the text before an operation's arguments, their indentation, and the text after."""
    symbol, inner = symbol_of(operator), pad + STEP
    head = f'<mml:csymbol cd="{symbol.dictionary}">{symbol.name}</mml:csymbol>'
    return f"{pad}<mml:apply>\n{inner}{head}", inner, f"{pad}</mml:apply>"


def _strict_children(node: Apply) -> tuple[Expression, ...]:
    """Return the head and arguments of an operation, in OpenMath's order.

    - `-x` is `unary_minus(x)`, and `min(a, b)` is `min(set(a, b))`.
    - `root` and `log` always state their degree or base, and the base comes first.
    - `diff(x, t)` is `diff(lambda t: x)(t)`, and `diff(x, t, 2)` is `nthdiff(2, lambda t: x)(t)`.

    Arguments that are still wrapped in qualifiers, as malformed ones are, stay in their order.
    """
    name, arguments = node.operator, node.arguments
    head, parts = symbol_of(name), parts_of(node)
    if any(map(is_qualifier, arguments)):
        return head, *arguments
    if name == "minus" and len(arguments) == 1:
        return strict.UNARY_MINUS, *arguments
    if name in ("min", "max"):
        return head, Apply("set", arguments, parts.get("set"))
    if name in DEFAULT_QUALIFIER and len(arguments) == 1:
        arguments = (*arguments, Number(DEFAULT_QUALIFIER[name]))
    if name == "diff" and len(arguments) > 1 and type(point := unwrapped(arguments[1])) is Name:
        operand, variable, *order = arguments
        bound = Apply("bvar", (variable,), parts.get("bvar"))
        binder = replace(strict.LAMBDA, meta=parts.get("lambda"))
        function = Apply("bind", (binder, bound, operand), parts.get("bind"))
        meta = with_parts(parts.get("derivative"), [p for p in parts.items() if p[0] in HEAD_PARTS])
        head = strict.NTH_DERIVATIVE if order else head
        return Apply("apply", (head, *order, function), meta), Name(point.name, parts.get("point"))
    return head, *(arguments[::-1] if name == "log" else arguments)


@lru_cache(maxsize=1024)
def _name_xml(name: str) -> str:
    return f"<mml:ci>{escape(name)}</mml:ci>"
