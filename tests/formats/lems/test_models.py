"""Models that run, in both directions."""

import shutil

import pytest

import mpfoconv
from mpfoconv.model import Apply, ComponentType, Member, Name
from tests.judges import lems_xsd_errors, myokit_model, myokit_rates, unequal
from tests.simulators import Euler, departure, jlems, judge, pylems, si_factor
from tests.support import GOLDEN, cellml_models, codes, reference

SIMULATORS = pytest.mark.parametrize("simulator", [jlems, pylems])


@pytest.mark.parametrize("name", cellml_models(every=40, myokit_evaluates="1"))
def test_a_published_model_follows_myokit_in_jlems(name):
    verdict = judge(reference(name), jlems, plain=len(name) % 2 == 0)
    assert verdict is None


@SIMULATORS
@pytest.mark.parametrize(
    "name", ["hodgkin_huxley_squid_axon_model_1952_modified", "beeler_reuter_model_1977"]
)
def test_a_classic_model_follows_myokit(name, simulator):
    assert judge(reference(f"corpus/cellml/cellmlmanip/{name}.cellml"), simulator) is None


def test_both_simulators_fire_the_same_action_potential(tmp_path):
    path = tmp_path / "membrane.lems.xml"
    mpfoconv.convert(GOLDEN / "membrane.cellml", path, simulate="20 ms", step="0.01 ms")
    peaks = [max(simulator(path), key=lambda row: row[1])[:2] for simulator in (jlems, pylems)]
    expected = max(row[0] for row in Euler(GOLDEN / "membrane.cellml").rows(0.01, 2000, late=0))
    assert expected > 0.03
    assert [peak[1] for peak in peaks] == pytest.approx([expected] * 2, abs=2e-4)
    assert peaks[0][0] == pytest.approx(peaks[1][0], abs=5e-5)


def rates_in_si(source):
    model = myokit_model(source)
    second = si_factor(model.time().unit())
    factors = [si_factor(state.unit()) / second for state in model.states()]
    rates = myokit_rates(source).values()
    return dict(enumerate(rate * factor for rate, factor in zip(rates, factors, strict=True)))


@pytest.mark.parametrize("name", cellml_models(every=25, myokit_evaluates="1"))
def test_a_model_returns_from_plain_lems_with_its_rates_in_si(name):
    text = mpfoconv.dumps(mpfoconv.load(reference(name)), "lems", plain=True)
    assert lems_xsd_errors(text) == []
    back = mpfoconv.dumps(mpfoconv.loads(text), "cellml", plain=True)
    expected = rates_in_si(reference(name))
    # What is left of terms that cancel is rounding, which differs with the units.
    residue = 1e-12 * max((abs(rate) for rate in expected.values() if rate == rate), default=0)
    different = unequal(expected, rates_in_si(back), relative=1e-6).values()
    assert [pair for pair in different if not max(map(abs, pair)) < residue] == []


def test_a_lems_model_has_in_myokit_the_rates_of_its_run(tmp_path):
    path = shutil.copy(reference("formats/lems-runnable.xml"), tmp_path / "hh.xml")
    euler = Euler(mpfoconv.dumps(mpfoconv.load(path), "cellml"))
    expected = [row[:2] for row in euler.rows(1e-5, 2000, late=1)]
    assert max(row[0] for row in expected) > 0
    assert departure(expected, jlems(path, "trace.dat")) is None


def model(*equations, variables="x: 0.3 mV"):
    listed = "".join(f"    - {equation}\n" for equation in equations)
    head = "mpfoconv: 1\nname: m\ncomponents:\n  c:\n"
    return mpfoconv.loads(f"{head}    variables: {{t: ms, {variables}}}\n    equations:\n{listed}")


@SIMULATORS
def test_every_identity_and_every_awkward_name_runs(simulator, tmp_path):
    rights = [
        "floor(x * 10 + 0.5)", "rem(7.5, x + 2)", "log10(x + 5) + log(9, 3)", "root(x + 8, 3)",
        "sec(x) + csch(x) + coth(x)", "arcsinh(-x) + arctanh(x / 2)", "pi * exponentiale",
        "2 if x <= 0.1 else 3", "1 if not (x > 5 or x < 0) else 2", "1 if x > 0 xor x > 9 else 2",
        "-x^2 - -2", "abs(-x) * sqrt(x) * x^-2", "diff(x, t) * 2", "x * (1 if x > 0 else 2) + 1",
    ]  # fmt: skip
    names = ["H", "id", "type", "time_step", "lambda", "parent", "children", "array", *"abcdef"]
    equations = [f"diff({name}, t) = {right}" for name, right in zip(names, rights, strict=True)]
    document = model(
        "diff(x, t) = 0.5",
        *equations,
        variables="x: 0.3 mV, " + ", ".join(f"{n}: 1" for n in names),
    )
    path = tmp_path / "m.cellml"
    mpfoconv.dump(document, path)
    assert judge(path, simulator) is None


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("y = arctan(x)", "'arctan'"),
        ("x + y = 1", "implicit"),
        ("y = y / 2 + x", "loop"),
        ("y = factorial(x)", "'factorial'"),
    ],
)
def test_what_lems_cannot_say_is_reported_by_name(equation, cause):
    told = []
    document = model(equation, variables="x: 0.3, y: one")
    text = mpfoconv.dumps(document, "lems", diagnostics=told)
    assert [(d.code, d.line, cause in d.message) for d in told] == [("inexpressible", 7, True)]
    assert mpfoconv.loads(text) == document


@SIMULATORS
def test_an_mpfo_function_of_time_runs(simulator, tmp_path):
    mpfoconv.convert(
        GOLDEN / "profile.xml", tmp_path / "p.lems.xml", simulate="1.25 ms", step="0.0625 ms"
    )
    assert max(row[1] for row in simulator(tmp_path / "p.lems.xml")) == pytest.approx(
        0.75, rel=1e-6
    )


def test_a_simulation_survives_lems_to_lems():
    text = mpfoconv.dumps(
        mpfoconv.load(GOLDEN / "membrane.cellml"), "lems", simulate="20 ms", step="0.01 ms"
    )
    assert 'length="0.02 s"' in mpfoconv.dumps(mpfoconv.loads(text), "lems")


@pytest.mark.parametrize("target", ["cellml", "mpfo"])
def test_a_model_whose_events_are_left_out_says_so(target):
    told = []
    mpfoconv.dumps(mpfoconv.load(GOLDEN / "leaky.lems.xml"), target, diagnostics=told)
    assert [(d.severity, "will not spike" in d.message) for d in told] == [("loss", True)]


FAMILY = """<Lems>
  <Dimension name="time" t="1"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <ComponentType name="base">
    <Parameter name="tau" dimension="time"/>
    <Parameter name="gain" dimension="none"/>
    <Constant name="two" dimension="none" value="2"/>
    <DerivedParameter name="top" dimension="none" value="two * gain"/>
    <Dynamics>
      <StateVariable name="x" dimension="none"/>
      <ConditionalDerivedVariable name="goal" dimension="none">
        <Case condition="t .lt. tau" value="top"/>
        <Case value="0"/>
      </ConditionalDerivedVariable>
      <TimeDerivative variable="x" value="(goal - x) / tau"/>
      <OnStart><StateAssignment variable="x" value="gain / 4"/></OnStart>
    </Dynamics>
  </ComponentType>
  <ComponentType name="unity" extends="base">
    <Fixed parameter="gain" value="1"/>
    <Child name="follower" type="lag"/>
  </ComponentType>
  <ComponentType name="lag">
    <Requirement name="x" dimension="none"/>
    <Parameter name="tau" dimension="time"/>
    <Dynamics>
      <StateVariable name="y" dimension="none"/>
      <TimeDerivative variable="y" value="(x - y) / tau"/>
    </Dynamics>
  </ComponentType>
  <Component id="long" type="base" tau="10 ms" gain="4"/>
  <unity id="short" tau="2ms"><follower tau="5ms"/></unity>
</Lems>"""


def test_inheritance_instances_and_requirements_become_components():
    told = []
    text = mpfoconv.dumps(mpfoconv.loads(FAMILY), "cellml", diagnostics=told)
    assert codes(told) == []
    assert (
        unequal({"long.x": 700, "short.x": 875, "short_follower.y": 50}, myokit_rates(text)) == {}
    )


def test_a_case_without_a_condition_hides_the_later_ones_as_in_jlems():
    told, early = [], FAMILY.replace("<Case condition", '<Case value="1"/><Case condition')
    text = mpfoconv.dumps(mpfoconv.loads(early), "cellml", diagnostics=told)
    assert codes(told) == ["interpreters-differ"]
    assert myokit_rates(text)["long.x"] == 0


@pytest.mark.parametrize("name", ["", "a-b"])
def test_a_name_that_would_read_as_something_else_is_refused(name):
    rate = Member("rate", "v", value=Apply("times", (Name(name), Name("v"))))
    kind = ComponentType("odd", items=(Member("dynamics", items=(rate,)),))
    with pytest.raises(mpfoconv.ConversionError, match="cannot write the name"):
        mpfoconv.dumps(mpfoconv.Document(items=(kind,)), "lems")


def test_an_instance_with_hundreds_of_settings_keeps_each():
    settings = " ".join(f'k{n}="{n}"' for n in range(300))
    document = mpfoconv.loads(f'<Lems><Component id="a" type="b" {settings}/></Lems>')
    found = [(setting.name, str(setting.value)) for setting in document.items[0].settings]
    assert found == [(f"k{n}", str(n)) for n in range(300)]


def test_a_loop_through_a_nested_choice_is_left_open():
    variables = "variables: {a: dimensionless}, equations: ['a = 1 + (1 if a > 0 else 0)']"
    document, told = mpfoconv.loads(f"mpfoconv: 1\ncomponents:\n  c: {{{variables}}}"), []
    assert mpfoconv.loads(mpfoconv.dumps(document, "lems", diagnostics=told)) == document
    assert codes(told) == ["inexpressible"]
