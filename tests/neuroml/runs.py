"""Traces of a LEMS model in jLEMS, and of its CellML under Myokit's equations."""

import json
import math
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy

from mpfoconv.diagnostics import Log
from mpfoconv.system.instantiation.model import model_of
from tests.judges import myokit_model
from tests.simulators import RunError, java, si_factor
from tests.support import program

ROWS = 10_000


class Trace(NamedTuple):
    """`values` has a row after each `every` of the `steps`, and a column for each quantity."""

    step: float
    steps: int
    every: int
    values: numpy.ndarray


def jlems_traces(jobs, folder, substeps=1):
    """For each (file, paths to record), its `Trace` or its `RunError`, from one run of Java."""
    program("javac")
    traces = [folder / f"trace{number}.txt" for number in range(len(jobs))]
    lines = (
        "\t".join(map(str, (Path(file).resolve(), trace, ROWS, substeps, *paths))) + "\n"
        for (file, paths), trace in zip(jobs, traces, strict=True)
    )
    command = [*java(), Path(__file__).with_name("Record.java")]
    subprocess.run(command, input="".join(lines), text=True, capture_output=True, check=True)
    return [read_trace(trace) for trace in traces]


def read_trace(path):
    head, _, rows = path.read_text().partition("\n")
    if head.startswith("ERROR"):
        return RunError(f"{head} {rows}"[:300])
    step, steps, every = head.split()
    values = numpy.array([row.split() for row in rows.splitlines()], dtype=float)
    return Trace(float(step), int(steps), int(every), values)


def recorded(document):
    """The (component, variable) for each path that a file's simulation records."""
    return model_of(document, Log()).recorded


def flat_names(lems_text, refs):
    """What the type in an annotated LEMS file calls each (component, variable)."""
    hints = map(json.loads, re.findall(r'<!--mpfoconv:1 (\{"component".*?)-->', lems_text))
    entries = {(h["component"], name): e[1:] for h in hints for name, e in h["variables"].items()}
    return [entries.get(tuple(entries[ref]), entries[ref])[0] for ref in refs]


def with_clock(model):
    """Myokit evaluates nothing without a time, which a model without rates does not have."""
    if model.time() is None:
        clock = model.add_component_allow_renaming("clock").add_variable("time")
        clock.set_rhs(0)
        clock.set_binding("time")
    return model


def myokit_trace(cellml, refs, like, substeps=1):
    """Forward Euler over Myokit's equations, in SI, with the steps of the trace `like`."""
    import myokit
    import myokit.formats.python

    model, names = with_clock(myokit_model(cellml)), {}
    writer = myokit.formats.python.PythonExpressionWriter()
    writer.set_lhs_function(lambda lhs: names.setdefault(lhs, f"v{len(names)}"))
    states = [(writer.ex(myokit.Name(s)), writer.ex(s.lhs())) for s in model.states()]
    fixed, equations = [], []
    for lhs, rhs in (each for component in model.solvable_order().values() for each in component):
        text = f"{writer.ex(lhs)} = {'time' if lhs.var() is model.time() else writer.ex(rhs)}"
        (fixed if lhs.var().is_constant() else equations).append(text)
    variables = [model.get(".".join(ref)) for ref in refs]
    row = "".join(f"{writer.ex(myokit.Name(v))} * {si_factor(v.unit())}, " for v in variables)
    step, starts = like.step / substeps, model.initial_values(as_floats=True)
    body = [
        *fixed,
        *(f"{state} = {start!r}" for (state, _), start in zip(states, starts, strict=True)),
        f"for i in range({like.steps * substeps + 1}):",
        f"    time = i * {step!r}",
        *(f"    {equation}" for equation in equations),
        f"    if i % {like.every * substeps} == 0: yield {row}",
        *(f"    {state} += {step!r} * {rate}" for state, rate in states),
    ]
    scope = {"math": math}
    exec("def run():\n" + "".join(f"    {line}\n" for line in body), scope)
    return like._replace(values=numpy.array(list(scope["run"]()), dtype=float))


def straying(expected, found, share=0.02, lag=0.005):
    """For each row and quantity, whether `found` does not follow `expected` there.

    A value follows if it is within `share` of the quantity's range from the values that the other
    trace takes within `lag` of the run's length. That allows for a spike that comes a little late,
    but not for one that is missing. The first row is left out: jLEMS has not computed all of it.
    """
    a, b = expected.values[1:], found.values[1:]
    reach = max(2, round(len(a) * lag))
    slack = share * numpy.ptp(a, axis=0) + 1e-6 * numpy.abs(a).max(axis=0)

    def outside(x, y):
        padded = numpy.pad(y, ((reach, reach), (0, 0)), mode="edge")
        windows = numpy.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=0)
        inside = (x >= windows.min(axis=2) - slack) & (x <= windows.max(axis=2) + slack)
        return ~inside[:-reach]

    return outside(a, b) | outside(b, a)
