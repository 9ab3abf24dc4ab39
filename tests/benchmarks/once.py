"""Prints the "time" or "memory" that a task takes in a new process, as it would for a user.

The task comes pickled on standard input, after a smaller one that has the same modules imported.
Repeating a task in one process would favour a small input, whose data stay in every cache.
"""

import pickle
import sys

import mpfoconv
from tests.benchmarks.measure import python_memory, seconds


def write_afresh(document, path, name):
    """An unchanged output would not be written."""
    path.unlink(missing_ok=True)
    mpfoconv.dump(document, path, name)


if __name__ == "__main__":
    warm_up, task = pickle.load(sys.stdin.buffer)
    warm_up()
    print({"time": seconds, "memory": python_memory}[sys.argv[1]](task))
