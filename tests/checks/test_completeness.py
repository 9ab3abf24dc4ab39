"""The warnings about variables that are defined twice, never, or through each other."""

import pytest

import mpfoconv
from tests.checks.samples import checked, lems


def model(variables, *equations):
    listed = "".join(f"    - {equation}\n" for equation in equations)
    return (
        f"mpfoconv: 1\ncomponents:\n  c:\n    variables: {{{variables}}}\n    equations:\n{listed}"
    )


CASES = {
    "two formulas": (model("y: one", "y = 1", "y = 2"), "defined-twice", "'y'"),
    "a formula and a value": (model("y: 3, k: 1", "y = 2 * k"), "defined-twice", "'y' has a value"),
    "two rates": (model("t: one, y: 0", "diff(y, t) = 1", "2 = diff(y, t)"), "defined-twice", ""),
    "no definition": (model("y: one, u: one", "y = 2 * u"), "never-defined", "'u'"),
    "no start": (model("t: one, y: one", "diff(y, t) = 1"), "never-defined", "no start"),
    "a loop": (model("x: one, y: one", "x = y + 1", "y = x / 2"), "algebraic-loop", "'x', 'y'"),
    "a loop with a guess": (model("x: 1", "x = cos(x)"), "algebraic-loop", "'x' depends on itself"),
    "simultaneous": (
        model("x: one, y: one", "x + y = 1", "x - y = 0"),
        "algebraic-loop",
        "'x', 'y'",
    ),
    "a loop through a rate": (
        model("t: one, x: 0, y: one", "diff(x, t) = y / 2", "y = diff(x, t) + 1"),
        "algebraic-loop",
        "'x', 'y'",
    ),
}


@pytest.mark.parametrize("target", ["yaml", "cellml", "mpfo"])
@pytest.mark.parametrize("case", CASES)
def test_each_kind_gets_its_warning(case, target):
    text, code, words = CASES[case]
    (found,) = checked(mpfoconv.dumps(mpfoconv.loads(text), target))
    assert (found.severity, found.code, words in found.message) == ("warning", code, True)
    assert found.line


@pytest.mark.parametrize(
    "text",
    [
        model("k: 3, r: one", "k = r"),
        model("t: one, x: 1, y: one", "diff(x, t) = y", "y = -x * t"),
        model("x: 1", "x + exp(x) = 2"),
        model("t: one, x: 1, c: 2", "c * diff(x, t) = -x"),
        model("unread: one, y: one", "y = 1"),
    ],
)
def test_a_complete_model_gets_none(text):
    assert checked(text) == []


def test_a_long_chain_is_no_loop_until_it_is_closed():
    variables = ", ".join(f"x{n}: one" for n in range(3000))
    chain = [f"x{n} = 2 * x{n + 1}" for n in range(2999)]
    assert checked(model(variables, *chain, "x2999 = 1")) == []
    (found,) = checked(model(variables, *chain, "x2999 = x0 + 1"))
    assert "and 2994 more" in found.message


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"a": "b", "b": "a + 1"}, "algebraic-loop"),
        ({"a": "nothing"}, "never-defined"),
        ({"a": "1", "a ": "2"}, "defined-twice"),
    ],
)
def test_a_lems_type_gets_them_too(values, code):
    members = "".join(f'<DerivedVariable name="{n}" value="{v}"/>' for n, v in values.items())
    text = lems(f'<ComponentType name="k"><Dynamics>{members}</Dynamics></ComponentType>')
    assert [found.code for found in checked(text)] == [code]
