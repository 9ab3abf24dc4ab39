import pytest

import mpfoconv
from tests.diff.comparing import places, plain, sample, told, yaml
from tests.support import GOLDEN

MEMBRANE = mpfoconv.dumps(sample("membrane.cellml"), "yaml")
FORMS = [("cellml", "si"), ("mpfo", None), ("lems", None), ("lems", "si"), ("yaml", None)]


def edited(old, new):
    assert old in MEMBRANE
    return mpfoconv.loads(MEMBRANE.replace(old, new, 1))


@pytest.fixture(scope="module", params=FORMS, ids=str)
def other(request):
    return plain(sample("membrane.cellml"), request.param[0], units=request.param[1])


def test_a_model_equals_its_plain_output(other):
    assert told(sample("membrane.cellml"), other) == []


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("g_Na: 120", "g_Na: 120.0000001", "sodium.g_Na"),
        ("m: 0.053", "m: 0.054", "sodium.m"),
        ("E_K: -77 mV", "E_K: -77 ms", "potassium.E_K"),
        ("/ 18 [mV]", "/ 18.01 [mV]", "sodium.beta_m"),
        ("n^4", "n^3", "potassium.i_K"),
        ("(1 - h)", "(1 + h)", "sodium.h"),
        ("time < 5.5", "time <= 5.5", "cell.i_stim"),
        ("time < 5.5", "time < 5.5000001", "cell.i_stim"),
        ("else 0 [", "else 1e-40 [", "cell.i_stim"),
        ("- beta_n * n", "- beta_n * n + 1e-40 [per_ms]", "potassium.n"),
        ("      E_L: -54.4 mV\n", "      E_L: -54.4 mV\n      spare: 1 mV\n", "cell.spare"),
    ],
)
def test_an_edit_is_found_at_its_place(other, old, new, place):
    assert places(edited(old, new), other)[0] == place


def test_a_connection_from_another_source():
    found = told(sample("membrane.cellml"), edited("[time, V, i_K]", "[time, [E_L, V], i_K]"))
    assert found == [("potassium.V", "source", "cell.V", "cell.E_L")]


def test_a_unit_is_named_as_the_cause():
    moved = edited("V: {unit: mV, public: in}", "V: {unit: V, public: in}")
    assert told(sample("membrane.cellml"), moved) == [("sodium.V", "unit", "mV", "V")]


def test_the_unit_of_a_number_in_an_equation():
    assert places(sample("membrane.cellml"), edited("18 [mV]", "18 [ms]")) == ["sodium.beta_m"]


def test_a_long_formula_is_shown_where_it_differs():
    (found,) = told(sample("membrane.cellml"), edited("time < 5.5", "time < 6.5"))
    assert found[2:] == tuple(f"... time >= 5 [ms] and time < {n} [ms] ..." for n in (5.5, 6.5))


def test_routing_does_not_count():
    model = """
        components:
          a: {{variables: {{x: 1 V}}}}
          b: {{variables: {{x: {{unit: V, public: in, private: out}}}}}}
          c: {{variables: {{x: {{unit: mV, public: in}}, y: mV}}, equations: [y = 2 * x]}}
        connections:
        - {{between: [a, b], variables: [x]}}
        - {{between: [{}, c], variables: [x]}}
    """
    assert told(yaml(model.format("a")), yaml(model.format("b"))) == []


def test_unit_definitions():
    def units(text):
        return yaml(f"units: {{{text}}}")

    assert told(units("a: mV"), units("b: 0.001 V")) == []
    assert told(units("a: mV"), units("a: kV")) == [("a", "unit's definition", "mV", "kV")]
    assert places(units("a: mV"), units("a: mV, b: kg/m")) == ["b"]


def test_implicit_equations():
    def model(equation):
        return yaml(f"components: {{c: {{variables: {{x: V, y: V}}, equations: ['{equation}']}}}}")

    assert told(model("x + y = x * y"), model("y * x = y + x")) == []
    found = told(model("x + y = x * y"), model("x - y = x * y"))
    assert found == [("c", "equation", "x + y = x * y", "x - y = x * y")]
    assert "c" in places(model("x + y = x * y"), plain(model("x + y = x * y"), "lems"))


def test_names_that_flattening_changes():
    model = """
        components:
          a:
            variables: {{s: ms, x: 1 V, x_init: 2 V, t: 3 ms, H: V}}
            equations: ['diff(x, s) = x_init / t', 'H = t * diff(x, s)']
          b: {{variables: {{x: {} V, a_x: 5 V}}}}
    """
    flat = plain(yaml(model.format(4)), "lems")
    assert told(yaml(model.format(4)), flat) == []
    assert places(yaml(model.format(5)), flat) == ["b.x"]


def test_a_case_that_lems_has_to_add():
    model = yaml(
        "components: {c: {variables: {x: 1, y: dimensionless}, equations: [y = x if x > 2]}}"
    )
    found = told(model, plain(model, "lems"))
    assert found == [("c.y", "value where no case applies", "undefined", "0")]


def test_a_difference_has_its_files_and_lines(tmp_path):
    original = GOLDEN / "supply.yaml"
    lines = original.read_text(encoding="utf-8").splitlines()
    line = next(number for number, text in enumerate(lines, 1) if "4.7 kohm" in text)
    copy = tmp_path / "copy.yaml"
    copy.write_text("\n" + "\n".join(lines).replace("4.7 kohm", "4.8 kohm"), encoding="utf-8")
    (found,) = mpfoconv.diff(original, copy)
    assert (found.file, found.other_file) == (str(original), str(copy))
    assert found.line in (line - 1, line) and found.other_line == found.line + 1
    assert str(found) == (
        f"R1: the value is 4.7 kohm ± 5% in {original}:{found.line}"
        f" but 4.8 kohm ± 5% in {copy}:{found.other_line}"
    )


@pytest.mark.parametrize("format", ["cellml", "mpfo", "lems", "yaml"])
@pytest.mark.parametrize(
    "name", ["membrane.cellml", "supply.yaml", "profile.xml", "leaky.lems.xml"]
)
def test_verify_accepts_annotated_output(name, format):
    assert mpfoconv.dumps(sample(name), format, verify=True, units="si")


@pytest.mark.parametrize("name", ["membrane.cellml", "leaky.lems.xml"])
@pytest.mark.parametrize("is_plain", [False, True])
def test_verify_accepts_an_added_simulation(name, is_plain):
    assert mpfoconv.dumps(sample(name), "lems", verify=True, plain=is_plain, simulate="1 ms")


def test_verify_refuses_output_that_lost_an_event(tmp_path):
    with pytest.raises(mpfoconv.ConversionError, match="the reset is v = v_reset when v > v_t"):
        mpfoconv.convert(GOLDEN / "leaky.lems.xml", tmp_path / "a.cellml", plain=True, verify=True)
    assert not list(tmp_path.iterdir())
