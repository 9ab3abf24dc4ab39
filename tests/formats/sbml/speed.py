"""Times reading and writing a small, a median and the largest BioModel, beside libsbml.

Run it as `python -m tests.formats.sbml.speed`. Each figure is the least CPU time of several runs.
"""

import math
import time

import libsbml

import mpfoconv
from tests.support import reference


def least_times(actions, runs):
    """The actions take turns, so that a busy machine slows them alike."""
    times = [math.inf] * len(actions)
    for _ in range(runs):
        for position, action in enumerate(actions):
            start = time.process_time()
            action()
            times[position] = min(times[position], (time.process_time() - start) * 1000)
    return times


def compare(path):
    runs = 5 if path.stat().st_size > 10**6 else 100
    ours, theirs = mpfoconv.load(path), libsbml.readSBMLFromFile(str(path))
    actions = {
        "read": (lambda: mpfoconv.load(path), lambda: libsbml.readSBMLFromFile(str(path))),
        "write": (lambda: mpfoconv.dumps(ours, "sbml"), lambda: libsbml.writeSBMLToString(theirs)),
    }
    for name, pair in actions.items():
        own, other = least_times(pair, runs)
        size = f"{path.stat().st_size / 1000:.0f} kB"
        print(
            f"{path.name}, {size}, {name}: {own:.2f} ms, libsbml {other:.2f} ms, {own / other:.2f}×"
        )


if __name__ == "__main__":
    files = sorted(reference("corpus/biomodels").glob("*.xml"), key=lambda p: p.stat().st_size)
    for each in (files[0], files[len(files) // 2], files[-1]):
        compare(each)
