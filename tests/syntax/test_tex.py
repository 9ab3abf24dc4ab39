import random
import re

import pytest

from mpfoconv.model import Apply, Name, Number
from mpfoconv.model.expression import apply, piecewise
from mpfoconv.model.operators import OPERATORS
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.syntax.tex import Typesetter
from tests.formats.datasheet.typesetting import compiled, katex_failures

LONG_SUM = " + ".join(f"k_{n} * x_{n}" for n in range(24))


def displays(expression, width=480):
    tree = parse_expression(expression) if isinstance(expression, str) else expression
    return Typesetter({}, width).equation(tree)


@pytest.mark.parametrize(
    ("infix", "tex"),
    [
        ("a - (b - c)", "a - (b - c)"),
        ("(a - b) - c", "a - b - c"),
        ("a + (b + c)", "a + b + c"),
        ("a + -3", "a -3"),
        ("a - -3", "a - (-3)"),
        ("a * -b", r"a \cdot (-b)"),
        ("-a * b", r"-a \cdot b"),
        ("c - (-a * b)", r"c - (-a \cdot b)"),
        ("-(a + b)", "-(a + b)"),
        ("(-a)^2", "(-a)^{2}"),
        ("-a^2", "-a^{2}"),
        ("(a^b)^c", "(a^{b})^{c}"),
        ("(a / b)^2", r"\left(\frac{a}{b}\right)^{2}"),
        ("(3e-05)^2", r"(3 \times 10^{-5})^{2}"),
        ("1.50 * x", r"1.50 \,x"),
        ("2 * 3", r"2 \cdot 3"),
        ("2 * (1 / 3)", r"2 \cdot \frac{1}{3}"),
        ("(a + b) / (c + d)", r"\frac{a + b}{c + d}"),
        ("-(a + b) / c", r"-\frac{a + b}{c}"),
        ("sin(x)^2", r"(\sin(x))^{2}"),
        ("root(x, 3) + sqrt(y)", r"\sqrt[{3}]{x} + \sqrt{y}"),
        ("log10(x)", r"\log_{10}(x)"),
        ("abs(floor(x))", r"\lvert \lfloor x\rfloor \rvert "),
        ("factorial(n - 1)", "(n - 1)!"),
        ("diff(V, t)", r"\frac{\mathrm{d}V}{\mathrm{d}t}"),
        ("diff(x, t, 2)", r"\frac{\mathrm{d}^{2}x}{\mathrm{d}t^{2}}"),
        ("diff(x + y, t)", r"\frac{\mathrm{d}}{\mathrm{d}t} (x + y)"),
        ("t >= a and t < b", r"a \leq t < b"),
        ("t < b and a < t", "a < t < b"),
        ("t > a and t > b", r"t > a \text{ and } t > b"),
        ("p or q and r", r"p \text{ or } (q \text{ and } r)"),
        (
            "1 if x > 0 else 0",
            "\\begin{cases}\n1 & \\text{if } x > 0 \\\\\n0 & \\text{otherwise}\n\\end{cases}",
        ),
    ],
)
def test_brackets_stand_only_where_the_meaning_needs_them(infix, tex):
    assert displays(infix) == [tex]


def test_integrals_and_partial_derivatives_take_their_qualifiers():
    x, t, two = Name("x"), Name("t"), Number("2")
    limits = apply("lowlimit", Number("0")), apply("uplimit", t)
    assert displays(apply("int", apply("bvar", x), *limits, x)) == [r"\int_{0}^{t} x\,\mathrm{d}x"]
    second = apply("partialdiff", apply("bvar", x, apply("degree", two)), Name("u"))
    assert displays(second) == [r"\frac{\partial ^{2}u}{\partial x^{2}}"]


def test_a_long_sum_breaks_before_its_signs_and_keeps_every_term():
    (tex,) = displays(f"y == {LONG_SUM}")
    rest = tex.split("\\\\\n")[1:]
    assert rest
    assert all(line.startswith(r"& \qquad {} + ") for line in rest)
    assert re.findall(r"k_\{(\d+)\}", tex) == [str(n) for n in range(24)]


@pytest.mark.parametrize("form", ["1 / ({})", "sqrt({})", "2 ^ ({})"])
def test_a_part_that_cannot_break_gets_a_name(form):
    main, part = displays("y == " + form.format(LONG_SUM))
    assert r"\mathcal{T}_{1}" in main
    assert r"\mathcal{T}_{1} = k_{0}" in part


def generated(seeded, depth):
    if depth == 0 or seeded.random() < 0.12:
        leaves = ["x", "alpha_m", "conductance_Na_max", "U-trans"]
        return seeded.choice([*map(Name, leaves), *map(Number, ("2", "-1.5e-3", "3/4", "INF"))])
    if seeded.random() < 0.1:
        parts = [generated(seeded, depth - 1) for _ in range(3)]
        return piecewise([(parts[0], parts[1]), (parts[2], None)])
    usual = ["plus", "minus", "times", "divide", "power"]
    row = OPERATORS[seeded.choice(usual if seeded.random() < 0.7 else list(OPERATORS))]
    size = seeded.randint(row.least, min(row.most, 4))
    return Apply(row.name, tuple(generated(seeded, depth - 1) for _ in range(size)))


@pytest.fixture(scope="module")
def formulas():
    seeded = random.Random(4)
    trees = [generated(seeded, 5) for _ in range(120)]
    trees += [Apply(row.name, (Name("x"),) * row.least) for row in OPERATORS.values()]
    return [tex for tree in trees for tex in displays(apply("eq", Name("y"), tree), 345)]


def test_any_expression_compiles_within_its_line(formulas, tmp_path):
    body = "\n".join(f"\\[{tex}\\]" for tex in formulas)
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    assert compiled(preamble + body + r"\end{document}", tmp_path) <= 10


def test_any_expression_passes_katex(formulas):
    assert katex_failures([(tex, True) for tex in formulas]) == []


def test_without_rows_each_case_and_each_line_is_a_display_of_its_own():
    typesetter = Typesetter({}, 440, has_rows=False)
    assert typesetter.equation(parse_expression("y = 1 + (a if p < 0 else b if q < 0 else c)")) == [
        r"y = 1 + \mathcal{T}_{1}",
        r"\mathcal{T}_{1} = a \quad \text{if } p < 0",
        r"\mathcal{T}_{1} = b \quad \text{else if } q < 0",
        r"\mathcal{T}_{1} = c \quad \text{otherwise}",
    ]
    first, *rest = typesetter.equation(parse_expression(f"y = {LONG_SUM}"))
    assert [line[:12] for line in rest] == [r"\qquad {} + "] * 2
    assert "".join([first, *rest]).count(r"\cdot") == 24
