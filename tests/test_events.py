"""Events that are written in YAML, in every other format."""

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mpfoconv
from tests.judges import myokit_model
from tests.neuroml.corpus import libcellml_problem
from tests.neuroml.models import converted
from tests.neuroml.runs import flat_names, jlems_traces
from tests.support import FAULTS, codes


def model(*events):
    """x rises by 1 mV each ms. The others change only by events."""
    return mpfoconv.loads(
        "mpfoconv: 1\ncomponents:\n  c:\n"
        "    variables: {t: ms, x: 0 mV, a: 1, b: 2, count: 0}\n"
        "    equations: ['diff(x, t) = 1 [mV/ms]']\n"
        "    events:\n" + "".join(f"      - {event}\n" for event in events)
    )


RESET = '{when: "x > 3 [mV]", set: {x: "0 [mV]", count: count + 1}}'
# Each event, with x in mV, a, b and count after 10 ms.
ENDS = {
    RESET: (1, 1, 2, 3),
    '{when: "x > 3 [mV]", set: {count: count + 1}}': (10, 1, 2, 1),
    '{when: "t >= 4 [ms]", set: {a: b, b: a}}': (10, 2, 1, 0),
    '{when: "sin(t / 1 [ms]) > 0.5", set: {count: count + 1}}': (10, 1, 2, 2),
    '{when: "x > -1 [mV]", set: {count: 5}, at_start: false}': (10, 1, 2, 0),
    '{when: "x > 3 [mV]", set: {a: "x / 1 [mV]"}, delay: "2 [ms]"}': (10, 3, 2, 0),
    '{when: "x > 3 [mV]", set: {a: "x / 1 [mV]"}, delay: "2 [ms]", values_at_trigger: false}': (
        10,
        5,
        2,
        0,
    ),
    '{when: "3 [mV] < x < 4 [mV]", set: {a: 7}, delay: "2 [ms]", persistent: false}': (10, 1, 2, 0),
    '{when: "x > 3 [mV]", set: {a: "5 if b > 1 else 6"}}': (10, 5, 2, 0),
}


@pytest.mark.parametrize("way", ["straight", "through CellML 2.0", "in SI"])
def test_events_run_in_jlems(way, tmp_path):
    jobs = []
    for number, event in enumerate(ENDS):
        document = model(event)
        if way == "through CellML 2.0":
            cellml, _ = converted(document, "cellml2", plain=True)
            assert libcellml_problem(cellml) == ""
            document = mpfoconv.loads(cellml)
        lems, _ = converted(
            document, "lems", simulate="10 ms", units="si" if way == "in SI" else None
        )
        (tmp_path / f"{number}.xml").write_text(lems, encoding="utf-8")
        jobs.append(
            (
                tmp_path / f"{number}.xml",
                flat_names(lems, [("c", n) for n in ("x", "a", "b", "count")]),
            )
        )
    ends = [trace.values[-1] * [1000, 1, 1, 1] for trace in jlems_traces(jobs, tmp_path)]
    assert numpy.round(ends, 1).tolist() == [list(end) for end in ENDS.values()]


@pytest.mark.parametrize("target", ["yaml", "cellml", "cellml2", "lems", "mpfo"])
@pytest.mark.parametrize("event", ENDS)
def test_an_event_returns_whole(event, target):
    assert mpfoconv.loads(converted(model(event), target, verify=True)[0]) == model(event)


@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.integers(0, 3), st.integers(1, 5)), min_size=1, max_size=4
    )
)
def test_timed_events_become_a_formula(steps):
    event = '{{when: "t >= {} [ms]", delay: "{} [ms]", set: {{a: 2 * a + {}}}, '
    event += "values_at_trigger: false}}"
    cellml, messages = converted(
        model(*(event.format(*step) for step in steps)), "cellml", plain=True
    )
    judge = myokit_model(cellml)
    for time in (0.5, 4.5, 8.5, 20):
        expected = 1
        for start, delay, added in sorted(steps, key=lambda step: step[0] + step[1]):
            expected = 2 * expected + added if time > start + delay else expected
        judge.time().set_rhs(time)
        assert judge.get("c.a").eval() == expected
    assert messages == []


def test_a_reset_of_cellml_runs_in_lems(tmp_path):
    text = (FAULTS / "any/reset-a.cellml").read_text(encoding="utf-8")
    lems, messages = converted(mpfoconv.loads(text), "lems", simulate="20 s", verify=True)
    (tmp_path / "run.xml").write_text(lems, encoding="utf-8")
    (trace,) = jlems_traces([(tmp_path / "run.xml", ["x"])], tmp_path)
    assert (round(trace.values.max()), messages) == (5, [])
    assert (numpy.diff(trace.values[:, 0]) < 0).sum() >= 3


def test_an_edited_condition_is_not_replaced_by_its_annotation():
    lems, _ = converted(model(RESET), "lems")
    edited = mpfoconv.loads(lems.replace('value="3 mV"', 'value="4 mV"'))
    assert codes(edited.diagnostics) == ["stale-annotation"]
    assert 'value="4 mV"' in mpfoconv.dumps(edited, "lems")


@pytest.mark.parametrize(
    ("old", "new"),
    [("3 [mV]", "4 [mV]"), ("count + 1", "count + 2"), ("}}", '}, delay: "1 [ms]"}')],
)
def test_diff_sees_each_part_of_an_event(old, new):
    assert {d.what for d in mpfoconv.diff(model(RESET), model(RESET.replace(old, new)))} == {
        "reset"
    }


def test_an_event_in_si_is_no_difference():
    in_si, _ = converted(model(RESET), "yaml", units="si")
    assert "x > 0.003 [V]" in in_si
    assert mpfoconv.diff(model(RESET), mpfoconv.loads(in_si)) == []


@pytest.mark.parametrize(
    ("event", "code"),
    [
        ('{when: "x > 3 [ms]", set: {a: 1}}', "dimension-mismatch"),
        ('{when: "a > 3", set: {x: "1 [V]"}}', "scale-mismatch"),
        ("{when: a, set: {b: 1}}", "truth-mismatch"),
        ('{when: "a > 3", set: {z: 1}}', "undefined-name"),
    ],
)
def test_check_covers_events(event, code, tmp_path):
    (tmp_path / "m.yaml").write_text(mpfoconv.dumps(model(event), "yaml"), encoding="utf-8")
    assert codes(mpfoconv.check(tmp_path / "m.yaml")) == [code]


def test_a_type_takes_an_event_in_the_short_form():
    document = mpfoconv.loads("""mpfoconv: 1
types:
  T:
    members:
    - dynamics:
      - {state: x, dimension: none}
      - {when: x .gt. 1, set: {x: x - 1}}
""")
    assert '<StateAssignment variable="x" value="x - 1"/>' in mpfoconv.dumps(document, "lems")
    assert "when: x .gt. 1" in mpfoconv.dumps(document, "yaml")


@pytest.mark.parametrize("trigger", ["a > 1e400", "t > 1 [ms] and 5 < 2"])
def test_a_trigger_that_cannot_turn_true_converts(trigger):
    event = f'{{when: "{trigger}", set: {{a: 5}}}}'
    assert mpfoconv.loads(converted(model(event), "lems", verify=True)[0]) == model(event)
