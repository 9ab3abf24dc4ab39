"""MPFO's values mean the same in CellML, as Myokit evaluates it."""

import math

import pytest

import mpfoconv
from tests.judges import myokit_model
from tests.support import reference


def example(number):
    return mpfoconv.load(next(reference("corpus/mpfo").glob(f"{number}-*.xml")))


def evaluated(document, result, **given):
    model = myokit_model(mpfoconv.dumps(document, "cellml", plain=True))
    variables = {variable.name(): variable for variable in model.variables()}
    for name, value in given.items():
        variables[name].set_rhs(value)
    return variables[result].eval()


def yaml(values):
    return mpfoconv.loads(f"mpfoconv: 1\nvalues:\n{values}")


@pytest.mark.parametrize(
    ("t", "volts"), [(0, 13.5), (0.005, 15.25), (0.01, 17), (30, 17), (60.02, 15.25), (60.03, 13.5)]
)
def test_the_overvoltage_pulse(t, volts):
    parameters = {"Umax": 17, "Umin": 13.5, "tr": 0.01, "tf": 0.02, "t1": 60}
    assert evaluated(example(63), "U", t=t - 1e-12 * bool(t), **parameters) == pytest.approx(volts)


@pytest.mark.parametrize(
    ("t", "volts"), [(0, 16), (4, 14), (20, 9), (30, 6), (42, 0), (46, 2), (61, 8), (70, 12)]
)
def test_the_slow_drop_and_rise(t, volts):
    parameters = {
        "Ustart": 16,
        "m": 0.5,
        "U1": 9,
        "t1": 10,
        "Umin": 0,
        "U2": 8,
        "t2": 4,
        "Uend": 16,
    }
    assert evaluated(example(65), "U", t=t, **parameters) == pytest.approx(volts)


@pytest.mark.parametrize(
    ("celsius", "hours"), [(-40, 170), (10, 170), (10.5, 500), (45, 500), (105, 2000)]
)
def test_a_histogram_takes_the_first_interval_that_fits(celsius, hours):
    assert evaluated(example(67), "t", I=celsius) == hours


def test_a_table_is_not_interpolated():
    assert evaluated(example(68), "t", Ta=23) == 1500
    with pytest.raises(mpfoconv.ConversionError, match="no case applies"):
        mpfoconv.evaluate(example(68).values["t"], Ta=30)


@pytest.mark.parametrize("t", [0, 2, 7.5])
def test_a_transformed_function_is_the_composition(t):
    assert evaluated(example(69), "U_trans", t=t) == -3.3
    assert evaluated(example(70), "U_trans", t=t) == 3 * (t - 2)


def test_a_formula_relates_quantities_and_not_numbers():
    document = yaml(
        """
  late:
    transformed: late
    original: {function: U, unit: V, arguments: {t: s}, parameters: {m: 3 V/s}, body: m * t}
    arguments:
      t: {function: delay, arguments: [t], parameters: {d: 500 ms}, body: t - d}
"""
    )
    assert evaluated(document, "late", t=2) == pytest.approx(4.5)


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [("4.7 kohm ± 5%", 4.465, 4.935), ("-20 V ± 10%", -22, -18), ("25 degC +2/-1", 24, 27)],
)
def test_a_tolerance_gives_its_limits(text, low, high):
    document = yaml(f"  x: {text}")
    assert (evaluated(document, "x_min"), evaluated(document, "x_max")) == pytest.approx(
        (low, high)
    )


def test_a_sparse_matrix_gives_every_element():
    document = yaml("  m: {size: [2, 2], default: 1, entries: {2 1: 7}, unit: V}")
    assert [evaluated(document, f"m_{r}_{c}") for r in (1, 2) for c in (1, 2)] == [1, 1, 7, 1]


def test_single_precision_bits_are_read_with_a_warning():
    document = example("07")
    assert math.isinf(float(*document.values.values()))
    assert [diagnostic.code for diagnostic in document.diagnostics] == ["irregular-spelling"]


def test_a_calendar_year_is_the_julian_one_with_a_warning():
    told = []
    text = mpfoconv.dumps(yaml("  life: 15 calendar_year"), "cellml", diagnostics=told)
    assert 'multiplier="31557600"' in text
    assert [diagnostic.code for diagnostic in told] == ["calendar-unit"]


def test_a_formula_over_mixed_scales_has_the_si_unit():
    document = yaml(
        "  U: {function: U, arguments: [t], parameters: {U0: 1 V, a: 3 mV}, body: U0 + a}"
    )
    assert 'name="U" units="volt"' in mpfoconv.dumps(document, "cellml")
    assert evaluated(document, "U") == pytest.approx(1.003)
