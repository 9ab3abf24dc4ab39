"""What an `OnCondition` becomes: a formula, a bound, an event or nothing."""

import pytest

import mpfoconv
from tests.neuroml.corpus import judge
from tests.neuroml.hierarchies import HARNESS
from tests.neuroml.models import converted
from tests.neuroml.runs import jlems_traces
from tests.support import codes


def when(test, *rest, **values):
    sets = "".join(f'<StateAssignment variable="{k}" value="{v}"/>' for k, v in values.items())
    return f'<OnCondition test="{test}">{sets}{"".join(rest)}</OnCondition>'


def model(dynamics, rate="1", recorded=("x", "y")):
    """One instance with the states x and y, of which x has a rate. `s` is a second."""
    columns = "".join(f'<Column quantity="{name}"/>' for name in recorded)
    return f"""<Lems><Target component="run"/>{HARNESS}
<ComponentType name="T"><Constant name="s" dimension="time" value="1 s"/><Dynamics>
  <StateVariable name="x" dimension="none"/><StateVariable name="y" dimension="none"/>
  <TimeDerivative variable="x" value="({rate}) / s"/>{dynamics}</Dynamics></ComponentType>
<T id="m"/>
<Simulation id="run" length="6 s" step="0.002 s" target="m">{columns}</Simulation></Lems>"""


REGIMES = f"""
<Regime name="up" initial="true"><TimeDerivative variable="y" value="2 / s"/>
  {when("y .gt. 1", '<Transition regime="down"/>')}</Regime>
<Regime name="down"><OnEntry><StateAssignment variable="x" value="x - y"/></OnEntry>
  <TimeDerivative variable="y" value="-1 / s"/>
  {when("y .lt. 0", '<Transition regime="up"/>')}</Regime>"""
WINDOW = "t .gt. s .and. t - s .lt. 2 * s"
CASES = {
    "pulse": (model(when("t .lt. s", y=0) + when("t .geq. s", y="sin(t / s)"), "y"), "continuous"),
    "ramp, then held": (model(when(WINDOW, y="t / s"), "y"), "continuous"),
    "later one wins": (
        model(when("t .gt. s", y=1) + when("t .gt. 2 * s .and. t .lt. 3 * s", y=5), "y"),
        "continuous",
    ),
    "either side": (model(when("x .gt. 2", y="x") + when("x .leq. 2", y=-1)), "continuous"),
    "recorded flag": (
        model(when("x .gt. 1 .and. y .lt. 0.5", y=1) + when("x .lt. 1", y=0), "4 * cos(2 * t / s)"),
        "continuous",
    ),
    "clamp": (model(when("x .lt. 0", x=0), "cos(3 * t / s) - 0.3"), "continuous"),
    "upper clamp": (model(when("0.2 .lt. x", x=0.2), "cos(3 * t / s)"), "continuous"),
    "in order": (model(when("x .gt. 1", x="x - 1.5", y="y + x")), "resets"),
    "latch": (model(when("x .gt. 1", y=3) + when("x .lt. -1", y=0), "1 - y"), "resets"),
    "held for a while": (model(when(WINDOW, x=-1)), "resets"),
    "regimes": (model(REGIMES), "resets"),
}


def test_each_kind_of_condition_follows_jlems(tmp_path):
    jobs = []
    for number, (text, _) in enumerate(CASES.values()):
        jobs.append((tmp_path / f"case{number}.xml", ["x", "y"]))
        jobs[-1][0].write_text(text, encoding="utf-8")
    traces = jlems_traces(jobs, tmp_path)
    found = (judge(*job, trace, tmp_path)[:3] for job, trace in zip(jobs, traces, strict=True))
    assert dict(zip(CASES, found, strict=True)) == {
        k: (kind, "", []) for k, (_, kind) in CASES.items()
    }


def test_a_flag_that_nothing_uses_is_left_out_without_a_loss():
    text = model(when("x .gt. 1 .and. y .lt. 0.5", y=1) + when("x .lt. 0", y=0), recorded="x")
    cellml, messages = converted(mpfoconv.loads(text), "cellml", plain=True)
    assert 'name="y"' not in cellml
    assert messages == []


def test_counting_steps_is_reported():
    _, messages = converted(mpfoconv.loads(model(when("x .gt. 1", y="y + 1"))), "cellml2")
    assert codes(messages) == ["approximated-event"]


@pytest.mark.parametrize("target", ["cellml", "mpfo"])
def test_a_lost_reset_is_reported_by_what_it_does(target):
    _, (message,) = converted(mpfoconv.loads(model(when("x .gt. 1", x=0))), target)
    assert "'x' runs on past the threshold" in message.message
