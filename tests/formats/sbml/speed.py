"""Times reading and writing a small, a median and the largest BioModel, beside libsbml.

Run it as `python -m tests.formats.sbml.speed`. Each figure is the least CPU time of several runs.
"""

import time

import libsbml

import mpfoconv
from tests.support import reference


def least_time(action, runs):
    times = []
    for _ in range(runs):
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times) * 1000


def compare(path):
    runs = 3 if path.stat().st_size > 10**6 else 25
    ours, theirs = mpfoconv.load(path), libsbml.readSBMLFromFile(str(path))
    actions = {
        "read": (lambda: mpfoconv.load(path), lambda: libsbml.readSBMLFromFile(str(path))),
        "write": (lambda: mpfoconv.dumps(ours, "sbml"), lambda: libsbml.writeSBMLToString(theirs)),
    }
    for name, pair in actions.items():
        own, other = (least_time(action, runs) for action in pair)
        size = f"{path.stat().st_size / 1000:.0f} kB"
        print(
            f"{path.name}, {size}, {name}: {own:.2f} ms, libsbml {other:.2f} ms, {own / other:.2f}×"
        )


if __name__ == "__main__":
    files = sorted(reference("corpus/biomodels").glob("*.xml"), key=lambda p: p.stat().st_size)
    for each in (files[0], files[len(files) // 2], files[-1]):
        compare(each)
