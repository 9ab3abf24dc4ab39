"""This module sets expressions as TeX mathematics that fits a line of a given width.

Sums, products and brackets break across lines. A subexpression that is too wide for a fraction, a
root, an exponent or a case gets a name, and an auxiliary equation of its own.

A `Box` is a piece of TeX with its estimated width and its `level`, which is its precedence. Its
`parts` are the pieces between which a line may break. All widths are in points: a bare number
beside a piece of TeX, as in `prefixed("+ ", 13, box)`, is the width of that piece. The "room" is
the width that a subexpression may take, and a share such as `room / 3` leaves the rest to its
neighbours. Each `_set_` method typesets one construct.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import count, zip_longest

from mpfoconv.model import Apply, Expression, Foreign, Name, Number, Share, Symbol, Unit
from mpfoconv.model.expression import Case, arguments_of, cases, unwrapped
from mpfoconv.model.operators import DEFAULT_QUALIFIER, OPERATORS, Precedence
from mpfoconv.syntax import tex_forms as forms
from mpfoconv.syntax.tex_boxes import (
    INDENT,
    Box,
    atom,
    bracketed,
    fenced,
    joined,
    lines,
    prefixed,
    suffixed,
)
from mpfoconv.syntax.tex_forms import SIGNED, call, fraction, infixed, listed, logical, raised
from mpfoconv.syntax.tex_symbols import literal, math_width, symbol
from mpfoconv.syntax.tex_text import text_width

_P = Precedence
# This many points stay free for the signs and brackets around a term when a line breaks.
_MARGIN = 30

_FENCES = {
    "abs": (r"\lvert ", r"\rvert "),
    "floor": (r"\lfloor ", r"\rfloor "),
    "ceiling": (r"\lceil ", r"\rceil "),
    "set": (r"\lbrace ", r"\rbrace "),
    **dict.fromkeys(("list", "vector", "matrix", "matrixrow"), ("(", ")")),
}
_LARGE_OPERATORS = {"int": r"\int", "sum": r"\sum", "product": r"\prod", "limit": r"\lim"}
_QUALIFIERS = ("bvar", "degree", "lowlimit", "uplimit", "domainofapplication", "condition")


class Typesetter:
    """This sets the equations that share `symbols`, in lines of `width` points.

    With `unit`, numbers show their units. A name in `links` is wrapped in `\\href`, with that
    target. Without `has_rows`, no TeX has a row break: each line and each case is a display.
    """

    def __init__(
        self,
        symbols: Mapping[str, str],
        width: float,
        unit: Callable[[Unit], str] | None = None,
        *,
        links: Mapping[str, str] | None = None,
        has_rows: bool = True,
    ) -> None:
        self._links = links or {}
        self._has_rows = has_rows
        self._symbols = symbols
        self._width = width
        self._room = width - INDENT - _MARGIN
        self._unit = unit
        self._auxiliaries: list[Box] = []
        taken = set(symbols.values())
        candidates = (f"\\mathcal{{T}}_{{{n}}}" for n in count(1))
        self._fresh_names = (tex for tex in candidates if tex not in taken)

    def equation(self, expression: Expression) -> list[str]:
        """Return the TeX of an equation, followed by that of its auxiliary equations."""
        sides = arguments_of(unwrapped(expression), "eq")
        if len(sides) == 2:
            return self.definition(self.box(sides[0]), sides[1])
        return self.displays(self.box(expression))

    def definition(self, left: Box, right: Expression | Box) -> list[str]:
        """Return the TeX of `left` = `right`, followed by that of its auxiliary equations.

        While `right` is set, the room shrinks by the width of `left`, up to a quarter of the line.
        """
        usual = self._room
        self._room = min(usual, self._width - min(left.width, self._width / 4) - _MARGIN)
        left = bracketed(left, _P.SUM)
        if isinstance(right, Box):
            wholes = [self._equated(left, right)]
        elif not self._has_rows and (branches := cases(unwrapped(right))):
            wholes = self._case_by_case(left, branches)
        else:
            wholes = [self._equated(left, self.box(right))]
        self._room = usual
        return self.displays(*wholes)

    def _case_by_case(self, left: Box, branches: list[Case]) -> list[Box]:
        """Return an equation for each case of a piecewise, with its condition after it."""
        equations: list[Box] = []
        for value, test in branches:
            words = r"\quad \text{else if } " if equations else r"\quad \text{if } "
            condition = Box(r"\quad \text{otherwise}", 50)
            if test is not None:
                condition = prefixed(words, 40, forms.after_word(self.box(test)))
            equations.append(joined([self._equated(left, self.box(value)), condition]))
        return equations

    def _equated(self, left: Box, right: Box) -> Box:
        """Return `left` = `right`, bracketing a comparison or a condition but not cases."""
        right = right if right.level == _P.CHOICE else bracketed(right, _P.SUM)
        return infixed([left, right], "=", 14, _P.RELATION)

    def displays(self, *wholes: Box) -> list[str]:
        """Return the TeX of `wholes` and of the pending auxiliary equations, and clear those."""
        boxes, self._auxiliaries = [*wholes, *reversed(self._auxiliaries)], []
        broken = [lines(box, self._width) for box in boxes]
        if self._has_rows:
            return list(map(forms.stacked, broken))
        return [line.tex for equation in broken for line in equation]

    def _fit(self, box: Box, room: float) -> Box:
        """Return `box` if it fits, and otherwise a name that an auxiliary equation defines."""
        if box.width <= room:
            return box
        name = atom(next(self._fresh_names))
        self._auxiliaries.append(self._equated(name, box))
        return name

    def box(self, node: Expression) -> Box:
        """Typeset an expression. A long symbol is cut short, and raw XML shows as "(markup)"."""
        match node := unwrapped(node):
            case Name():
                name = node.name
                box = forms.symbol_box(self._symbols.get(name) or symbol(name))
                return forms.linked(box, self._links[name]) if name in self._links else box
            case Apply():
                return self._set_operation(node)
            case Number():
                return self._set_number(node)
            case Symbol(name) | Share(name):
                return atom(literal(name if len(name) < 40 else name[:36] + "..."))
            case Foreign():
                return atom(literal("(markup)"))

    def _boxes(self, nodes: Iterable[Expression]) -> list[Box]:
        return [self.box(node) for node in nodes]

    def _set_number(self, node: Number) -> Box:
        box = forms.number(node.text)
        unit = self._unit(node.unit) if self._unit and node.unit else ""
        if not unit:
            return box
        box = suffixed(box, r"\," + unit, math_width(unit))
        return box._replace(level=min(box.level, _P.PRODUCT))

    def _set_operation(self, node: Apply) -> Box:
        """Typeset an operation in its own notation, or else as a call such as `f(a, b)`.

        The call also serves for a wrong number of arguments. The operator "apply" calls its first
        argument with the others.
        """
        name, arguments = node.operator, node.arguments
        row = OPERATORS.get(name)
        if row and row.shape == "constant":
            return atom(row.tex)
        if branches := cases(node):
            return self._set_cases(branches)
        if arguments and name in _LARGE_OPERATORS:
            return self._set_large_operator(name, arguments)
        if name == "partialdiff" and any(arguments_of(argument, "bvar") for argument in arguments):
            return self._set_partial(arguments)
        if name == "divide" and arguments and len(top := arguments_of(arguments[0], "minus")) == 1:
            # The sign of a numerator goes before the fraction.
            return self._set_minus([self.box(Apply(name, (*top, *arguments[1:])))])
        if name == "and" and (span := forms.double_inequality(arguments)):
            (least, lower), middle, (most, upper) = span
            first = logical(lower, self._boxes((least, middle)))
            return logical(upper, [first._replace(level=_P.SUM), self.box(most)])
        boxes = self._boxes(arguments)
        if row and name in _SETTERS:
            chains = name in ("minus", "divide")
            if row.least <= len(boxes) and (chains or len(boxes) <= row.most):
                return _SETTERS[name](self, boxes)
        if row and row.units in ("compare", "logic") and row.infix and len(boxes) > 1:
            return logical(name, boxes)
        # What cannot break must leave room for the function's name and brackets.
        boxes = [box if box.parts else self._fit(box, self._room * 0.85) for box in boxes]
        if name in _FENCES and boxes:
            return fenced(listed(boxes), *_FENCES[name])
        if name == "apply" and boxes:
            return call(bracketed(self._fit(boxes[0], self._room / 3), _P.ATOM), boxes[1:])
        return call(Box(row.tex if row and row.tex else literal(name), text_width(name)), boxes)

    def _set_plus(self, boxes: list[Box]) -> Box:
        """Set a sum. A term that starts with a minus sign needs no plus sign."""
        if len(boxes) == 1:
            return boxes[0]
        first, *rest = (bracketed(box, _P.SUM) for box in boxes)
        terms = (prefixed("", 5, t) if t.tex[:1] == "-" else prefixed("+ ", 13, t) for t in rest)
        return joined([first, *terms], _P.SUM)

    def _set_minus(self, boxes: list[Box]) -> Box:
        if len(boxes) == 1:
            return prefixed("-", 8, bracketed(boxes[0], _P.PRODUCT))._replace(level=SIGNED)
        terms = [bracketed(boxes[0], _P.SUM), *(bracketed(b, _P.PRODUCT) for b in boxes[1:])]
        return infixed(terms, "-", 13, _P.SUM)

    def _set_times(self, boxes: list[Box]) -> Box:
        """Set a product with dots, but with a thin space after a leading number, as in 2 x.

        The dot stays before a digit or a fraction, which would read as one number.
        """
        factors = [bracketed(boxes[0], SIGNED)]
        for box in boxes[1:]:
            box = bracketed(box, _P.PRODUCT)
            coefficient = len(factors) == 1 and re.fullmatch(r"-?[0-9.]+", factors[0].tex)
            omits_dot = coefficient and not re.match(r"[0-9]|\\d?frac", box.tex)
            factors.append(prefixed(r"\,", 2, box) if omits_dot else prefixed(r"\cdot ", 8, box))
        return joined(factors, min(factors[0].level, _P.PRODUCT))

    def _set_divide(self, boxes: list[Box]) -> Box:
        result = boxes[0]
        for below in boxes[1:]:
            result = fraction(*(self._fit(box, self._room) for box in (result, below)))
        return result

    def _set_power(self, boxes: list[Box]) -> Box:
        exponent = self._fit(boxes[1], self._room / 2)
        base = self._fit(boxes[0], self._room - exponent.width)
        return raised(bracketed(base, _P.ATOM), exponent)

    def _set_root(self, boxes: list[Box]) -> Box:
        """Set a root, without the degree if that is 2."""
        is_square = not boxes[1:] or boxes[1].tex.removesuffix(".0") == DEFAULT_QUALIFIER["root"]
        degree = Box("", 0) if is_square else self._fit(boxes[1], self._room / 4)
        inner = self._fit(boxes[0], self._room - 12 - degree.width)
        tex = (f"\\sqrt[{{{degree.tex}}}]" if degree.tex else r"\sqrt") + f"{{{inner.tex}}}"
        return Box(tex, inner.width + 10 + degree.width / 2, _P.POWER, inner.tall)

    def _set_log(self, boxes: list[Box]) -> Box:
        base = self._fit(boxes[1], self._room / 4).tex if boxes[1:] else DEFAULT_QUALIFIER["log"]
        return call(Box(f"\\log_{{{base}}}", 14 + math_width(base)), boxes[:1])

    def _set_factorial(self, boxes: list[Box]) -> Box:
        return suffixed(bracketed(boxes[0], _P.ATOM), "!", 3)._replace(level=_P.POWER)

    def _set_not(self, boxes: list[Box]) -> Box:
        return prefixed(r"\text{not }", 18, bracketed(boxes[0], _P.ATOM))._replace(level=_P.NOT)

    def _set_diff(self, boxes: list[Box]) -> Box:
        """Set a derivative from the boxes of its operand, its variable and any order."""
        over, *orders = (self._fit(box, self._room / 3) for box in boxes[1:])
        order = orders[0] if orders else None
        return self._set_derivative(
            r"\mathrm{d}", boxes[0], [(bracketed(over, _P.ATOM), order)], order
        )

    def _set_partial(self, arguments: tuple[Expression, ...]) -> Box:
        """Set a partial derivative. Its order is its `degree`, or the sum over its variables."""
        qualifiers, operand = self._split_qualifiers(arguments)
        over = []
        for variable in (argument for argument in arguments if arguments_of(argument, "bvar")):
            of_variable, name = self._split_qualifiers(arguments_of(variable, "bvar"))
            over.append((name, of_variable.get("degree")))
        orders = [order or atom("1") for _, order in over]
        numeric = all(order.tex.isdigit() for order in orders)
        total = (
            atom(str(sum(int(order.tex) for order in orders)))
            if numeric
            else self._set_plus(orders)
        )
        return self._set_derivative(r"\partial ", operand, over, qualifiers.get("degree", total))

    def _set_derivative(
        self, sign: str, operand: Box, over: list[tuple[Box, Box | None]], order: Box | None
    ) -> Box:
        """Set a derivative. `over` has each variable with its order, and `order` is the total.

        A simple operand goes into the numerator, and any other follows the fraction.
        """

        def repeated(box: Box, times: Box | None) -> Box:
            """Raise `box` to the order `times`, unless that is 1."""
            return box if times is None or times.tex in ("1", "1.0") else raised(box, times)

        def spaced(box: Box) -> Box:
            """Put a thin space before a name of several letters, to part it from the d."""
            is_word = re.match(r"(\\href\{.*?\}\{)?\\(mathit|text)", box.tex)
            return prefixed(r"\,", 2, box) if is_word else box

        above = repeated(Box(sign, 6), order)
        below = joined([prefixed(sign, 6, spaced(repeated(*pair))) for pair in over])
        if operand.level == _P.ATOM and not operand.tall and not operand.parts:
            return fraction(prefixed(above.tex, above.width, spaced(operand)), below)
        return joined([fraction(above, below), bracketed(operand, _P.ATOM)], _P.PRODUCT)

    def _split_qualifiers(self, arguments: tuple[Expression, ...]) -> tuple[dict[str, Box], Box]:
        """Return the qualifiers, such as `bvar` or `lowlimit`, by name, and the operand."""
        qualifiers, operands = {}, []
        for argument in arguments:
            if type(argument) is Apply and argument.operator in _QUALIFIERS:
                inner = listed(self._boxes(argument.arguments))
                qualifiers[argument.operator] = self._fit(inner, self._room / 3)
            else:
                operands.append(self.box(argument))
        return qualifiers, operands[0] if len(operands) == 1 else fenced(listed(operands))

    def _set_large_operator(self, name: str, arguments: tuple[Expression, ...]) -> Box:
        """Set an integral, sum, product or limit.

        An integral's variable follows the operand, as dx. That of the others goes below the sign,
        as in i = 1, x → 0 or x ∈ S, unless a condition stands there.
        """
        given, operand = self._split_qualifiers(arguments)
        variable, upper = given.get("bvar"), given.get("uplimit")
        lower = given.get("lowlimit") or given.get("condition") or given.get("domainofapplication")
        operand = bracketed(operand, _P.PRODUCT)
        if name == "int":
            if variable:
                operand = suffixed(operand, r"\,\mathrm{d}" + variable.tex, 8 + variable.width)
        elif variable and lower and "condition" not in given:
            sign = r"\to" if name == "limit" else "=" if "lowlimit" in given else r"\in"
            lower = infixed([variable, lower], sign, 8, _P.RELATION)
        else:
            lower = lower or variable
        limits = [(mark, box) for mark, box in (("_", lower), ("^", upper)) if box]
        tex = _LARGE_OPERATORS[name] + "".join(f"{mark}{{{box.tex}}}" for mark, box in limits)
        width = 16 + max((box.width for _, box in limits), default=0) * 0.75
        return joined([Box(tex, width, tall=True), operand], SIGNED)

    def _set_cases(self, branches: list[Case]) -> Box:
        """Set a piecewise as two columns, values and conditions, each broken into lines.

        The values get the room that the widest condition leaves, but at least 60%. The brace with
        its gaps takes 35 points, and so does the word "otherwise".
        """
        if not self._has_rows:
            name = atom(next(self._fresh_names))
            equations = self._case_by_case(name, branches)
            self._auxiliaries += reversed(equations)
            return name
        values = self._boxes(value for value, _ in branches)
        tests = [None if test is None else forms.after_word(self.box(test)) for _, test in branches]
        room = self._room - 35
        test_width = max((test.width for test in tests if test), default=35)
        lefts = [self._fit_lines(value, max(room - test_width, room * 0.6)) for value in values]
        # `lefts` holds each value's lines. `left` and `right` are the widths of the two columns.
        left = max(line.width for column in lefts for line in column)
        rows, right = [], 0.0
        for column, test in zip(lefts, tests, strict=True):
            test_lines = (
                self._fit_lines(test, room - left) if test else [Box(r"\text{otherwise}", 35)]
            )
            right = max(right, *(line.width for line in test_lines))
            texts = [forms.full_size(line) for line in test_lines]
            texts[0] = r"\text{if } " + texts[0] if test else texts[0]
            # A condition starts beside the last line of its value.
            texts = [""] * (len(column) - 1) + texts
            pairs = zip_longest(map(forms.full_size, column), texts, fillvalue="")
            rows += [f"{value} & {condition}".strip() for value, condition in pairs]
        tall = any(box.tall for box in (*values, *tests) if box)
        body = (" \\\\[1.5ex]\n" if tall else " \\\\\n").join(map(forms.guarded_row, rows))
        tex = f"\\begin{{cases}}\n{body}\n\\end{{cases}}"
        return Box(tex, left + right + 35, _P.CHOICE, tall=True)

    def _fit_lines(self, box: Box, room: float) -> list[Box]:
        """Break `box` into lines that fit, or replace it by a name if that is impossible."""
        broken = lines(box, room)
        fits = all(line.width <= room for line in broken)
        return broken if fits else [self._fit(box, 0)]


_SETTERS: dict[str, Callable[[Typesetter, list[Box]], Box]] = {
    "plus": Typesetter._set_plus,
    "minus": Typesetter._set_minus,
    "times": Typesetter._set_times,
    "divide": Typesetter._set_divide,
    "power": Typesetter._set_power,
    "root": Typesetter._set_root,
    "log": Typesetter._set_log,
    "factorial": Typesetter._set_factorial,
    "not": Typesetter._set_not,
    "diff": Typesetter._set_diff,
}
