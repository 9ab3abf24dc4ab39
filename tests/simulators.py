"""Runs of LEMS files in jLEMS and PyLEMS, and the forward Euler run of Myokit's rates.

`python -m tests.simulators` measures both pass rates over the published models.
"""

import importlib.util
import math
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from lxml import etree

import mpfoconv
from tests.judges import lems_xsd_errors, myokit_model
from tests.support import cellml_models, missing, program, reference

STEPS = 20


class RunError(Exception):
    """A simulator stopped, complained, or wrote no trace."""


def _jar():
    spec = importlib.util.find_spec("pyneuroml")
    jars = list(Path(spec.origin).parent.glob("lib/jNeuroML-*.jar")) if spec else []
    return jars[0] if jars else missing("jLEMS, from `pip install --no-deps pyneuroml`")


def _run(command, folder):
    return subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=600, check=False
    )


def _rows(log, path, trace=None):
    complaint = re.search(r".*(ERROR|WARNING|SEVERE|Error:).*", log)
    trace = path.with_name(trace or path.name.partition(".")[0] + ".dat")
    if complaint or not trace.exists():
        raise RunError(complaint[0][:300] if complaint else log[-300:])
    rows = [[float(cell) for cell in line.split()] for line in trace.read_text().splitlines()]
    trace.unlink()
    return [row for row in rows if row]


def _trace(command, path, trace):
    done = _run(command, path.parent)
    if done.returncode:
        raise RunError(done.stderr[:300])
    return _rows(done.stdout + done.stderr, path, trace)


def java():
    return [program("java"), "-Djava.awt.headless=true", "-XX:TieredStopAtLevel=1", "-cp", _jar()]


def jlems(path, trace=None):
    """Rows of time and the recorded quantities, starting with the initial state."""
    return _trace([*java(), "org.lemsml.jlems.viz.VizMain", path.name, "-nogui"], path, trace)


def jlems_each(paths):
    """For each of many files in one folder, its rows or its `RunError`, from one run of Java."""
    program("javac")
    driver = Path(__file__).with_name("RunEach.java")
    done = _run([*java(), driver, *(path.name for path in paths)], paths[0].parent)
    for path, log in zip(paths, done.stdout.split("\nRUNNING ")[1:], strict=True):
        try:
            yield _rows(log, path)
        except RunError as error:
            yield error


def pylems(path, trace=None):
    """As `jlems`, but the first row is the state after one step."""
    script = "from lems.run import main; main()"
    return _trace([sys.executable, "-c", script, path.name, "-nogui"], path, trace)


def si_factor(unit):
    """Myokit counts mass in grams."""
    return 1.0 if unit is None else unit.multiplier() * 1e-3 ** unit.exponents()[0]


def rate_function(model):
    """Myokit's own Python for a model's rates, which is far quicker than its evaluator."""
    import myokit.formats.python
    import numpy

    names = {}
    writer = myokit.formats.python.NumPyExpressionWriter()
    writer.set_lhs_function(lambda lhs: names.setdefault(lhs, f"v{len(names)}"))
    states = list(model.states())
    lines = [f"{', '.join(writer.ex(myokit.Name(state)) for state in states)}, = state"]
    for equations in model.solvable_order().values():
        for lhs, rhs in equations:
            value = "time" if lhs.var() is model.time() else writer.ex(rhs)
            lines.append(f"{writer.ex(lhs)} = numpy.float64({value})")
    lines.append(f"rates = [{', '.join(writer.ex(state.lhs()) for state in states)}]")
    code = compile("\n".join(lines), "<myokit>", "exec")

    def rates(state, time):
        scope = {"numpy": numpy, "state": numpy.array(state, dtype=float), "time": time}
        with numpy.errstate(all="ignore"):
            exec(code, scope)
        return [float(rate) for rate in scope["rates"]]

    return rates


def _offset(source, state):
    """Myokit takes degrees Celsius for a bare number, so the file has to say which states are."""
    root = etree.fromstring(source.encode()) if isinstance(source, str) else etree.parse(source)
    place = "{{*}}component[@name='{}']/{{*}}variable[@name='{}']".format(*state.qname().split("."))
    variable = root.find(place)
    name = None if variable is None else variable.get("units")
    rows = root.findall(f".//{{*}}units[@name='{name}']/{{*}}unit")
    is_celsius = name == "celsius" or [dict(row.attrib) for row in rows] == [{"units": "celsius"}]
    return 273.15 if is_celsius else 0


class Euler:
    """Forward Euler runs of a CellML file, as Myokit reads it."""

    def __init__(self, source):
        model = myokit_model(source)
        self.second = si_factor(model.time().unit())
        self._start = model.initial_values(as_floats=True)
        self._factors = [si_factor(variable.unit()) for variable in model.states()]
        self._offsets = [_offset(source, variable) for variable in model.states()]
        self._rates = rate_function(model)

    def rows(self, step, steps, late):
        """The states in SI, at the start and after each step. If `late`, time is a step's end."""
        rows = [self._start]
        for count in range(steps):
            rates = self._rates(rows[-1], (count + late) * step)
            rows.append([x + step * rate for x, rate in zip(rows[-1], rates, strict=True)])
        units = list(zip(self._factors, self._offsets, strict=True))
        return [[x * f + offset for x, (f, offset) in zip(row, units, strict=True)] for row in rows]

    def stable_step(self):
        """A step, in the model's own time, that moves the fastest state by about a hundredth."""
        rates = self._rates(self._start, 0)
        times = [abs(x / rate) for x, rate in zip(self._start, rates, strict=True) if x and rate]
        step = 10.0 ** math.floor(math.log10(min([*filter(math.isfinite, times), 1]) / 100))
        while step > 1e-15 and not self._is_stable(step):
            step /= 10
        return step

    def _is_stable(self, step):
        whole, halves = self.rows(step, STEPS, 1)[-1], self.rows(step / 2, 2 * STEPS, 1)[-1]
        return all(abs(a - b) <= 0.5 * abs(b) + 1e-30 for a, b in zip(whole, halves, strict=True))


def departure(expected, found):
    """The first place at which a trace leaves the expected rows, or None."""
    if len(found) < len(expected) - 1:
        return f"{len(found)} rows"
    for column in range(len(expected[0])):
        size = max(abs(row[column]) for row in expected)
        for count, (want, got) in enumerate(zip(expected, found, strict=False)):
            # jLEMS writes single precision, whose smallest numbers are near 1e-38.
            if not abs(want[column] - got[column + 1]) <= 1e-5 * size + 1e-37:
                return f"state {column + 1}, row {count}: {got[column + 1]} for {want[column]}"
    return None


def judge(source, simulator, plain=False, euler=None):
    """None if a CellML file, as LEMS, follows Myokit in the simulator; otherwise the reason."""
    euler = euler or Euler(source)
    step = euler.stable_step()
    seconds = step * euler.second
    run = {"simulate": f"{seconds * STEPS:.12g} s", "step": f"{seconds:.12g} s"}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.lems.xml"
        result = mpfoconv.convert(source, path, plain=plain, **run)
        if told := [d for d in result.diagnostics if d.code == "inexpressible"]:
            return f"told: {told[0].message}"
        if errors := lems_xsd_errors(path.read_text(encoding="utf-8")):
            return f"invalid: {errors[0]}"
        try:
            rows = simulator(path)
        except RunError as error:
            return f"stopped: {error}"
    expected = euler.rows(step, STEPS, late=simulator is jlems)
    place = departure(expected if simulator is jlems else expected[1:], rows)
    return place and f"departs: {place}"


def _judge_all(name):
    cases = {"jLEMS": (jlems, False), "jLEMS, plain": (jlems, True), "PyLEMS": (pylems, False)}
    euler = Euler(reference(name))
    return {label: judge(reference(name), *case, euler) for label, case in cases.items()}


if __name__ == "__main__":
    names = cellml_models(myokit_evaluates="1")
    passed = Counter()
    with ProcessPoolExecutor() as pool:
        for name, verdicts in zip(names, pool.map(_judge_all, names), strict=True):
            for label, verdict in verdicts.items():
                passed[label] += verdict is None
                if verdict:
                    print(f"{label}: {name}: {verdict}", flush=True)
    for label, count in passed.items():
        print(f"{label}: {count} of {len(names)}")
