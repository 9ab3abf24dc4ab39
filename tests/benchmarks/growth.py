"""What ten times the input costs each reader and writer, and what a vast vector weighs."""

import filecmp
import random
import sys
from functools import cache, partial

import mpfoconv
from mpfoconv.formats import FORMATS
from tests.benchmarks.measure import MIB, Command, python_memory, row, time_ratio
from tests.benchmarks.peers import MPFOCONV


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
SMALL = 300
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
        document = _document(what, count)
        write = partial(_write, document, folder / f"{count}{FORMATS[name].suffixes[0]}", name)
        try:
            path = write()
        except mpfoconv.ConversionError as error:
            print(f"{name} does not take {what}: {error.message}")
            continue
        yield f"write {what}", write
        if FORMATS[name].reader:
            yield f"read {what}", partial(mpfoconv.load, path, name)


def _write(document, path, name):
    path.unlink(missing_ok=True)
    mpfoconv.dump(document, path, name)
    return path


def _from_cold(task):
    """The task, run with mpfoconv's bounded caches empty.

    They hold all that a small input needs but not a large one, which would pass for growth.
    """
    modules = [module for name, module in sys.modules.items() if name.startswith("mpfoconv.")]
    members = [member for module in modules for member in vars(module).values()]
    caches = [m for m in members if hasattr(m, "cache_info") and m.cache_info().maxsize]

    def run():
        for each in caches:
            each.cache_clear()
        return task()

    return run


def _time_growth(small, large):
    def ten_small():
        """These take as long as one large run, and so meet the same noise."""
        for _ in range(10):
            small()

    growth = 10 * time_ratio(large, ten_small, 1)
    # One run is a rough measure, so a result near the bar is replaced by a better one.
    return growth if growth < 11 else 10 * time_ratio(large, ten_small, 7)


def tenfold(name, folder):
    """The worst growth, in time and in memory, of one format's reader and writer."""
    time, memory = {}, {}
    pairs = zip(_tasks(name, SMALL, folder), _tasks(name, 10 * SMALL, folder), strict=True)
    for (work, small), (_, large) in pairs:
        # The first run imports the modules that have the caches.
        small()
        small, large = _from_cold(small), _from_cold(large)
        time[work] = _time_growth(small, large)
        memory[work] = python_memory(large) / python_memory(small)
    for cost, ratios in (("time", time), ("memory", memory)):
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
