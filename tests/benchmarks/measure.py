"""Timing and weighing, in this process and in others."""

import gc
import os
import subprocess
import sys
import time
import tracemalloc
from statistics import median

MIB = 2**20
_WATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def seconds(task):
    """The processor time of a task."""
    _clean_up()
    start = time.process_time()
    task()
    return time.process_time() - start


def time_ratio(task, other, rounds, reset):
    """The median ratio of the processor time of `task` to that of `other`.

    They take turns, so that the two times of each ratio meet the same machine. `reset` is called
    before each run, and is not timed.
    """

    def timed(each):
        reset()
        return seconds(each)

    return median(timed(task) / timed(other) for _ in range(rounds))


def _clean_up():
    """Finish freeing what the last task left, so that the next one does not pay for it.

    The C library merges freed blocks only when it is next asked for a large one.
    """
    gc.collect()
    bytearray(100_000)


def python_memory(task):
    """The peak of what Python allocates for a task; libxml2's own memory is not in it."""
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


class Command:
    """A program, with the shortest time of its runs and the peak memory of its largest process."""

    def __init__(self, *words):
        self._words = list(map(str, words))
        self.seconds, self.memory = float("inf"), 0

    def run(self):
        # An installed program has its bytecode cached.
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
        # A child starts with its parent's peak, so the parent has to be a small one.
        words = [sys.executable, "-S", "-c", _WATCH, *self._words]
        seconds, kibibytes = subprocess.check_output(words, env=environment).split()
        self.seconds = min(self.seconds, float(seconds))
        self.memory = max(self.memory, int(kibibytes) * 1024)


def row(work, found, bar, note=""):
    """Print one result, and say whether it is within its bar."""
    print(
        f"{work:<52} {found:>7.2f} {bar:>7.2f}  {'ok  ' if found <= bar else 'OVER'}  {note}",
        flush=True,
    )
    return found <= bar
