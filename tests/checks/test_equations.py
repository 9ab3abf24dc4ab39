"""The warnings about units, which are the same whatever the format."""

from functools import partial

import pytest

import mpfoconv
from tests.checks import samples
from tests.support import codes

checked = partial(samples.checked, ignore=samples.COMPLETENESS)


def model(*equations):
    listed = "".join(f"      - {equation}\n" for equation in equations)
    return f"""mpfoconv: 1
components:
  gate:
    variables:
      V: {{unit: mV}}
      U: {{unit: V}}
      t: {{unit: ms}}
      alpha: {{unit: 1/ms}}
      x: {{unit: m}}
      volume: {{unit: m^3}}
      n: {{unit: '1', value: 3}}
    equations:
{listed}"""


def test_the_equation_of_appendix_c_4_4_passes():
    drive = "0.1 [1/mV] * (V + 25.0 [mV])"
    text = model(f"alpha = 1.0 [1/ms] * ({drive}) / (exp({drive}) - 1.0)")
    assert checked(text) == []
    assert checked(mpfoconv.dumps(mpfoconv.loads(text), "cellml", plain=True)) == []


@pytest.mark.parametrize(
    ("equation", "code", "message"),
    [
        ("V = V + t", "dimension-mismatch", "in 'V + t', 't' is in ms but 'V' is in mV"),
        (
            "V = V + U",
            "scale-mismatch",
            "in 'V + U', 'U' is in V but 'V' is in mV, which is smaller by a factor of 1000",
        ),
        (
            "U = 2 * V",
            "scale-mismatch",
            "in 'U = 2 * V', '2 * V' is in mV but 'U' is in V, which is larger by a factor of 1000",
        ),
        (
            "x = x * exp(V / t)",
            "dimension-mismatch",
            "in 'exp(V / t)', 'V / t' is in mV/ms but has to be dimensionless",
        ),
        ("x = x ^ n", "dimension-mismatch", "in 'x = x^n', 'x^n' is in m^3 but 'x' is in m"),
        (
            "x = sqrt(x)",
            "dimension-mismatch",
            "in 'x = sqrt(x)', 'sqrt(x)' is in m^0.5 but 'x' is in m",
        ),
        (
            "V = V if t else V",
            "truth-mismatch",
            "in 'V if t else V', 't' is a number where a truth value is needed",
        ),
    ],
)
def test_a_message_names_the_subexpression_and_both_units(equation, code, message):
    (found,) = checked(model(equation))
    assert (found.severity, found.code, found.message, found.line) == ("warning", code, message, 13)


@pytest.mark.parametrize("equation", ["volume = x ^ n", "x = volume ^ (1 / 3)", "x = x ^ 0.75"])
def test_constant_exponents_and_empirical_power_laws_pass(equation):
    assert checked(model(equation)) == []


@pytest.mark.parametrize("target", ["cellml", "cellml2", "mpfo"])
def test_the_same_slip_is_found_in_each_format(target):
    text = mpfoconv.dumps(mpfoconv.loads(model("V = U + t")), target, plain=True)
    assert codes(checked(text)) == ["dimension-mismatch"]
