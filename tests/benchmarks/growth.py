"""What ten times the input costs each reader and writer, and what a vast vector weighs."""

import filecmp
import random

import mpfoconv
from mpfoconv.formats import FORMATS
from tests.benchmarks.measure import MIB, Command, best_times, python_memory, row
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
SMALL = 100


def _tasks(make, count, name):
    document = mpfoconv.loads(f"mpfoconv: 1\n{make(count)}")
    text = mpfoconv.dumps(document, name)
    tasks = {"write": lambda: mpfoconv.dumps(document, name)}
    return tasks | ({"read": lambda: mpfoconv.loads(text)} if FORMATS[name].reader else {})


def tenfold(folder):
    for what, make in INPUTS.items():
        worst = {"time": (0, ""), "memory": (0, "")}
        for name in FORMATS:
            small, large = _tasks(make, SMALL, name), _tasks(make, 10 * SMALL, name)
            for verb in small:
                # Ten small runs in a row take as long as one large, and so meet the same noise.
                ten = {
                    "small": lambda task=small[verb]: [task() and None for _ in range(10)],
                    "large": large[verb],
                }
                times = best_times(ten, 2)
                if times["large"] > 1.1 * times["small"]:
                    # The shortest of two runs is a rough measure, and this one is near the bar.
                    times = best_times(ten, 6)
                ratios = {
                    "time": 10 * times["large"] / times["small"],
                    "memory": python_memory(large[verb]) / python_memory(small[verb]),
                }
                worst = {
                    key: max(worst[key], (ratio, f"{verb} {name}")) for key, ratio in ratios.items()
                }
        for key, (ratio, where) in worst.items():
            yield row(f"Ten times the {what}: {key}", ratio, 12, f"the worst, to {where}")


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
    for work, command in (
        ("A 100 MB vector to YAML, in GiB", Command(MPFOCONV, source, "-o", middle)),
        ("and back, in GiB", Command(MPFOCONV, middle, "-o", back)),
    ):
        command.run()
        yield row(work, command.memory / (1024 * MIB), 2, f"{command.seconds:.0f} s")
    assert filecmp.cmp(source, back, shallow=False)
