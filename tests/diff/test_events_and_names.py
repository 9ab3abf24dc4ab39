"""`diff` sees resets, and goes by what a variable is and not by its name."""

import pytest

import mpfoconv
from tests.diff.comparing import plain, told, yaml
from tests.support import FAULTS

RESET = (FAULTS / "any/reset-a.cellml").read_text(encoding="utf-8")
ONE = RESET[RESET.index("<reset ") : RESET.index("</component>")]


def test_resets_that_differ_are_a_difference():
    a, b = (mpfoconv.load(FAULTS / f"any/reset-{side}.cellml") for side in "ab")
    assert told(a, b) == [("c.x", "reset", "x = 0 when x == 5", "x = 3 when x == 99")]


@pytest.mark.parametrize(
    ("old", "new"),
    [(">5<", ">6<"), (">0</cn", ">1</cn"), ('test_variable="x"', 'test_variable="t"'), (ONE, "")],
)
def test_each_part_of_a_reset_counts(old, new):
    found = told(mpfoconv.loads(RESET), mpfoconv.loads(RESET.replace(old, new)))
    assert [difference[:2] for difference in found] == [("c.x", "reset")]


def test_only_the_order_of_resets_counts_and_not_its_numbers_or_spelling():
    def with_second(order):
        second = ONE.replace('order="1"', f'order="{order}"').replace(">0</cn", ">2.0</cn")
        return mpfoconv.loads(RESET.replace(ONE, second + ONE))

    assert told(with_second(2), with_second(7)) == []
    assert len(told(with_second(2), with_second(-1))) == 2


def test_a_name_that_ends_in_max_is_no_limit():
    a, b = (mpfoconv.load(FAULTS / f"any/named-max-{side}.yaml") for side in "ab")
    assert told(a, b) == [("c.g_max", "formula", "g * g", "g + 2")]


def test_the_limit_of_a_computed_start_equals_its_number():
    document = yaml(
        "components: {c: {variables: {k: 2 V, g: {unit: V, start: k, tolerance: ± 1}}}}"
    )
    assert told(document, plain(document, "mpfo")) == []


def test_a_parameter_counts_whatever_its_name():
    text = '<Lems><Component id="a" type="b" label="{}" info="{}"/></Lems>'
    first, second = (mpfoconv.loads(text.format(*pair)) for pair in (("1", "x"), ("2", "y")))
    assert told(first, second) == [("a", "attribute label", '"1"', '"2"')]
