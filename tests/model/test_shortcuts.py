"""The quick forms of arithmetic, rewriting and building agree with the plain ones."""

from fractions import Fraction
from inspect import Parameter, signature

import pytest

from mpfoconv.formats.cellml import math_v2
from mpfoconv.model import (
    Apply,
    Component,
    Connection,
    Document,
    Expansion,
    Meta,
    Name,
    Number,
    Scale,
    Variable,
)
from mpfoconv.model.catalogue import expansion
from mpfoconv.model.expression import rewrite_sparsely, subterms, walk
from mpfoconv.model.unit import DIMENSIONLESS
from mpfoconv.syntax.infix import parse_expression
from mpfoconv.system.building import ComponentBuilder, connected_document
from mpfoconv.system.routing import route_connections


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


def test_a_documents_items_by_class_follow_a_change_of_its_items():
    first, second = Component("first"), Component("second")
    document = Document("model", (first,))
    document.components.clear()
    assert document.components == [first]
    document.items = (second, first)
    assert document.components == [second, first]


def test_keyword_only_fields_keep_their_defaults_and_their_signature():
    variable = Variable("x", DIMENSIONLESS, line=7)
    assert (variable.value, variable.meta, variable.line, variable.address) == (None, None, 7, 0)
    assert signature(Variable).parameters["line"].kind is Parameter.KEYWORD_ONLY


def test_flat_components_are_connected_as_the_router_would():
    def builders():
        made = [ComponentBuilder(name) for name in "abc"]
        for builder in made:
            builder.add_variable("x", DIMENSIONLESS)
            builder.add_variable("y", DIMENSIONLESS)
        return made

    sources = {("b", "x"): ("a", "x"), ("a", "y"): ("b", "y"), ("c", "y"): ("a", "x")}
    routed = route_connections(Document("m", tuple(b.build() for b in builders())), sources)
    assert connected_document(Document("m"), builders(), sources) == routed
    assert len(routed.all(Connection)) == 2
