"""NeuroML's integrate-and-fire cells spike in roadrunner as they do in jLEMS."""

import json
import re
from itertools import pairwise

import pytest

import mpfoconv
from tests.formats.sbml.judges import libsbml_errors, roadrunner_course
from tests.neuroml.runs import jlems_traces, recorded
from tests.support import reference

EXAMPLES = "corpus/lems/NeuroML2/LEMSexamples"
# jLEMS takes Euler steps, whose error at the examples' own step would move the later spikes.
SUBSTEPS = 10


def spikes(times, potentials):
    """The times at which the potential falls by more than a millivolt within one sample."""
    rows = zip(times[1:], pairwise(potentials), strict=True)
    return [time for time, (before, after) in rows if before - after > 0.001 and before > -0.05]


def ids_of(document):
    """The SBML id of each (component, variable), from the hints of the annotated file."""
    hints = re.findall(r'>mpfoconv:1 (\{"component".*?)<', mpfoconv.dumps(document, "sbml"))
    names = ((hint["component"], hint.get("variables", {})) for hint in map(json.loads, hints))
    return {(component, name): flat for component, own in names for name, flat in own.items()}


def spike_trains(name, folder):
    """For each recorded potential, its spikes in jLEMS and in roadrunner, and the run's length."""
    path = reference(f"{EXAMPLES}/{name}")
    document = mpfoconv.load(path)
    text = mpfoconv.dumps(document, "sbml", plain=True)
    assert libsbml_errors(text) == []
    refs = {path: ref for path, ref in recorded(document).items() if ref[1] == "v"}
    (trace,) = jlems_traces([(path, list(refs))], folder, SUBSTEPS)
    times = [row * trace.step * trace.every for row in range(len(trace.values))]
    ids = [ids_of(document)[ref] for ref in refs.values()]
    course = roadrunner_course(text, ids, times)
    pairs = zip(ids, trace.values.T, strict=True)
    return {flat: (spikes(times, own), spikes(times, course[flat])) for flat, own in pairs}, times[
        -1
    ]


@pytest.mark.parametrize("name", ["LEMS_NML2_Ex2_Izh.xml", "LEMS_NML2_Ex8_AdEx.xml"])
def test_a_cell_spikes_in_roadrunner_as_in_jlems(name, tmp_path):
    trains, length = spike_trains(name, tmp_path)
    assert len(trains) >= 3
    for cell, (expected, found) in trains.items():
        assert expected, cell
        # This cell is chaotic, so only its first spikes can agree.
        count = 5 if cell.startswith("adExPop3") else None
        assert found[:count] == pytest.approx(expected[:count], abs=0.005 * length), cell
