"""Timing and weighing, in this process and in others."""

import gc
import os
import subprocess
import time
import tracemalloc

MIB = 2**20


def best_times(tasks, rounds):
    """The shortest time of each task. They take turns, so that all meet the same machine."""
    best = dict.fromkeys(tasks, float("inf"))
    for _ in range(rounds):
        for name, task in tasks.items():
            gc.collect()
            start = time.perf_counter()
            task()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def python_memory(task):
    """The peak of what Python allocates for a task; libxml2's own memory is not in it."""
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


class Command:
    """A program to time, which remembers the peak resident memory of its largest process."""

    def __init__(self, *words):
        self._words = list(map(str, words))
        self.memory = 0

    def __call__(self):
        # An installed program has its bytecode cached.
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
        process = subprocess.Popen(self._words, env=environment, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        if status:
            raise RuntimeError(f"failed: {' '.join(self._words)[:200]}")
        self.memory = max(self.memory, usage.ru_maxrss * 1024)


def row(work, found, bar, note=""):
    """Print one result, and say whether it is within its bar."""
    print(
        f"{work:<52} {found:>7.2f} {bar:>7.2f}  {'ok  ' if found <= bar else 'OVER'}  {note}",
        flush=True,
    )
    return found <= bar
