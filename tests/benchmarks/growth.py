"""What ten times the input costs each reader and writer, and what a vast vector weighs."""

import filecmp
import pickle
import random
import subprocess
import sys
from functools import cache, partial
from statistics import median

import mpfoconv
from mpfoconv.formats import FORMATS
from tests.benchmarks.measure import MIB, Command, row
from tests.benchmarks.once import write_afresh
from tests.benchmarks.peers import MPFOCONV
from tests.support import ROOT


def _variables(count):
    declared = "".join(f"      k{n}: {n}.5 mV\n      x{n}: mV\n" for n in range(count))
    equations = "".join(f"    - x{n} = k{n} + 2 * x{n - 1}\n" for n in range(1, count))
    body = f"    variables:\n{declared}    equations:\n{equations}"
    return f"units: {{mV: mV}}\ncomponents:\n  c:\n{body}"


def _connections(count):
    parts = "".join(
        f"  c{n}: {{variables: {{x: V, y: V}}, equations: [y = 2 * x]}}\n" for n in range(count)
    )
    links = "".join(
        f"- {{between: [c{n - 1}, c{n}], variables: [[y, x]]}}\n" for n in range(1, count)
    )
    return f"components:\n{parts}connections:\n{links}"


def _units(count):
    return "units:\n" + "".join(f"  u{n}: {n + 2} mV/s\n" for n in range(count))


def _vector(count):
    return (
        f"values:\n  v: {{vector: [{', '.join(f'{n}.25' for n in range(count * 5))}], unit: V}}\n"
    )


INPUTS = {
    "variables": _variables,
    "connections": _connections,
    "units": _units,
    "vector elements": _vector,
}
WARM_UP, SMALL = 3, 300
# A PDF's time is that of TeX, and the rest of it is the LaTeX writer's.
MEASURED = [name for name in FORMATS if name != "pdf"]


def _neuroml(count):
    cells = "".join(
        f'<iafTauCell id="c{n}" leakReversal="-50mV" thresh="-55mV" reset="-70mV" tau="{n + 1}ms"/>'
        for n in range(count)
    )
    return f'<neuroml xmlns="http://www.neuroml.org/schema/neuroml2" id="cells">{cells}</neuroml>'


@cache
def _document(what, count):
    return mpfoconv.loads(f"mpfoconv: 1\n{INPUTS[what](count)}")


def _tasks(name, count, folder):
    """Yield what each task does, and the task, for inputs of `count` parts."""
    if name == "neuroml":
        yield "read cells", partial(mpfoconv.loads, _neuroml(count))
        return
    for what in INPUTS:
        path = folder / f"{count}{FORMATS[name].suffixes[0]}"
        write = partial(write_afresh, _document(what, count), path, name)
        try:
            write()
        except mpfoconv.ConversionError as error:
            print(f"{name} does not take {what}: {error.message}")
            continue
        yield f"write {what}", write
        if FORMATS[name].reader:
            yield f"read {what}", partial(mpfoconv.load, path, name)


def _costs(cost, warm_up, task):
    """A function that measures the "time" or "memory" of a task, each time in a new process."""
    words, tasks = (
        [sys.executable, "-m", "tests.benchmarks.once", cost],
        pickle.dumps((warm_up, task)),
    )
    return lambda: float(subprocess.check_output(words, input=tasks, cwd=ROOT))


def _growth(cost, warm_up, small, large):
    small, large = _costs(cost, warm_up, small), _costs(cost, warm_up, large)
    growth = large() / small()
    # One time is a rough measure, so a result near the bar is replaced by a better one.
    is_rough = cost == "time" and growth > 10.5
    return median(large() / small() for _ in range(11)) if is_rough else growth


def tenfold(name, folder):
    """The worst growth, in time and in memory, of one format's reader and writer."""
    found = {"time": {}, "memory": {}}
    sizes = (_tasks(name, count, folder) for count in (WARM_UP, SMALL, 10 * SMALL))
    for (work, warm_up), (_, small), (_, large) in zip(*sizes, strict=True):
        for cost, ratios in found.items():
            ratios[work] = _growth(cost, warm_up, small, large)
    for cost, ratios in found.items():
        worst = max(ratios, key=ratios.get)
        yield row(f"Ten times the input, {name}: {cost}", ratios[worst], 12, f"to {worst}")


def _weigh(work, *words):
    command = Command(MPFOCONV, *words)
    command.run()
    return row(f"{work}, in GiB", command.memory / (1024 * MIB), 1, f"{command.seconds:.0f} s")


def vast_table(folder):
    chance = random.Random(1)
    source = folder / "table.csv"
    with source.open("w", encoding="utf-8") as stream:
        stream.write("time [s],temperature [K],voltage [V]\n")
        stream.writelines(
            f"{n},{chance.uniform(250, 400):.2f},{chance.uniform(9, 16):.3f}\n"
            for n in range(10**6)
        )
    yield _weigh("A table of a million rows to MPFO", source, "-o", folder / "table.xml")


def vast_vector(folder):
    chance = random.Random(1)
    source, middle, back = (folder / name for name in ("vector.xml", "vector.yaml", "back.xml"))
    with source.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<NumberVector xmlns="http://www.mpfo.org/mpfo-0.7"'
        )
        stream.write(' xmlns:mml="http://www.w3.org/1998/Math/MathML">\n')
        while stream.tell() < 10**8:
            stream.write(
                "".join(f"  <SNumber>{chance.uniform(0, 999):.3f}</SNumber>\n" for _ in range(1000))
            )
        stream.write("</NumberVector>\n")
    yield _weigh("A 100 MB vector to YAML", source, "-o", middle)
    yield _weigh("and back", middle, "-o", back)
    assert filecmp.cmp(source, back, shallow=False)
