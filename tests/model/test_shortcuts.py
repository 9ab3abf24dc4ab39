"""The cached and abbreviated forms of arithmetic and rewriting agree with the plain ones."""

from fractions import Fraction

import pytest

from mpfoconv.formats.cellml import math_v2
from mpfoconv.model import Apply, Expansion, Meta, Name, Number, Scale
from mpfoconv.model.catalogue import expansion
from mpfoconv.model.expression import rewrite_sparsely, subterms, walk
from mpfoconv.syntax.infix import parse_expression


def test_a_sparse_rewrite_visits_numbers_markup_and_the_named_operators():
    marked, root = Name("m", Meta("id")), Apply("root", (Name("y"),))
    expression = Apply("plus", (Name("x"), Number("2"), marked, Apply("sin", (root,))))
    visited = []

    def rule(node):
        visited.append(node)
        return node

    assert rewrite_sparsely(expression, rule, ("root",)) is expression
    assert visited == [Number("2"), marked, root]
    assert sorted(map(id, subterms(expression))) == sorted(map(id, walk(expression)))


def test_cached_products_keep_scales_and_surds_and_lose_offsets():
    root = Expansion(Scale(Fraction(12)), expansion("metre").dimensions) ** Fraction(1, 2)
    assert root.scale == Scale(Fraction(2), (("3", Fraction(1, 2)),))
    assert root * root == Expansion(Scale(Fraction(12)), (("metre", Fraction(1)),))
    assert expansion("celsius") != expansion("kelvin")
    assert expansion("celsius") * Expansion() == expansion("kelvin")
    assert expansion("celsius") / expansion("kelvin") == Expansion()


@pytest.mark.parametrize(
    "text",
    ["a / -(b / c)", "+(a + b)", "a < b < c", "factorial(3)", "1E3 * a", "quotient(a, b)",
     "rational(4, 5)", "mathml(minus, a, b, c)", "mathml(min, a)"],
)  # fmt: skip
def test_what_cellml_2_rewrites_does_not_pass_as_fitting(text):
    expression = parse_expression(text)
    assert math_v2.fitted(expression, 0) != expression
    assert not math_v2.fits(expression)
