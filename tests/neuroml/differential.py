"""Compares every variable of generated LEMS models in jLEMS with its value in their CellML.

`python -m tests.neuroml.differential 1000` runs that many. jLEMS lets a variable lag a step behind
what it reads, so it takes a hundred steps so short that the states hardly move.
"""

import math
import sys
import tempfile
from pathlib import Path

import mpfoconv
from tests.neuroml.hierarchies import Generator
from tests.neuroml.runs import jlems_traces, myokit_trace, recorded
from tests.simulators import RunError

SETTLED = 60


def disagreements(seeds, folder):
    """Yield a line for each model that jLEMS cannot run, or that has another value or rate."""
    jobs = []
    for seed in seeds:
        generator, path = Generator(seed), folder / f"model{seed}.xml"
        path.write_text(generator.model(), encoding="utf-8")
        jobs.append((path, generator.paths))
    for (path, paths), expected in zip(jobs, jlems_traces(jobs, folder), strict=True):
        if isinstance(expected, RunError):
            yield f"{path.name}: {expected}"
            continue
        document = mpfoconv.load(path)
        refs = recorded(document)
        cellml = mpfoconv.dumps(document, "cellml", plain=True)
        found = myokit_trace(cellml, [refs[each] for each in paths], expected)
        for column, name in enumerate(paths):
            a, b = (_measured(trace, column, name) for trace in (expected, found))
            if not all(math.isclose(x, y, abs_tol=2e-3) for x, y in zip(a, b, strict=True)):
                yield f"{path.name}: {name} is {a} in jLEMS, but {b}"
                break


def _measured(trace, column, name):
    """A variable's value, and for a state, whose name starts with x, also its rate."""
    early, late = trace.values[SETTLED, column], trace.values[-1, column]
    is_state = name.rpartition("/")[2].startswith("x")
    return float(late), float(late - early) / (trace.step * (trace.steps - SETTLED)) * is_state


if __name__ == "__main__":
    count = int(sys.argv[1])
    with tempfile.TemporaryDirectory() as scratch:
        lines = list(disagreements(range(count), Path(scratch)))
    print(*lines, f"{count - len(lines)} of {count} agree", sep="\n")
    sys.exit(bool(lines))
