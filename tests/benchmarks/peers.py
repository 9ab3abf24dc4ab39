"""mpfoconv's time as a share of that of other tools, on published models."""

import random
import shutil
import sys
import warnings
from contextlib import redirect_stdout
from functools import cache, partial
from io import StringIO
from math import inf
from pathlib import Path
from statistics import median

import libcellml
from lems.model.model import Model
from myokit.formats.cellml import v1

import mpfoconv
from tests.benchmarks.measure import MIB, Command, row, time_ratio
from tests.support import cellml_models, reference

SEED = 1
# Models above this many bytes are sampled apart, since a sample of all would hardly have one.
LARGE = 250_000
# The most that CellML to each format may take, as a share of Myokit's time to read and write.
BARS = {
    "cellml": 0.45,
    "mpfo": 0.7,
    "yaml": 0.8,
    "cellml2": 0.9,
    "lems": 1.2,
    "sbml": 1.2,
    "markdown": 1.5,
    "latex": 1.5,
}
MPFOCONV = Path(sys.executable).with_name("mpfoconv")
MYOKIT = """
import sys, warnings
import myokit.formats
warnings.simplefilter("ignore")
for path in sys.argv[2:]:
    model = myokit.formats.importer("cellml").model(path)
    try:
        myokit.formats.exporter("cellml1").model(sys.argv[1], model)
    except Exception as error:
        print(path, error, file=sys.stderr)
"""


@cache
def _sample():
    """A seeded sample of the models that Myokit can evaluate: nine ordinary and three large."""
    paths = [reference(name) for name in cellml_models(myokit_evaluates="1")]
    chance = random.Random(SEED)
    return {
        "ordinary": chance.sample([path for path in paths if path.stat().st_size <= LARGE], 9),
        "large": chance.sample([path for path in paths if path.stat().st_size > LARGE], 3),
    }


def _remove_outputs(folder):
    """Neither tool is timed for replacing its last output, and an unchanged one is not written."""
    for name in ("out", "peer.xml"):
        (folder / name).unlink(missing_ok=True)


def _myokit(source, target):
    with warnings.catch_warnings(action="ignore"):
        v1.write_file(str(target), v1.parse_file(str(source)))


def _beside_myokit(work, bar, task_for, folder):
    """One row for each size of model, with the median share. `task_for` takes a model's path."""
    for size, paths in _sample().items():
        shares = []
        for path in paths:
            myokit = partial(_myokit, path, folder / "peer.xml")
            rounds = 21 if size == "ordinary" else 7
            reset = partial(_remove_outputs, folder)
            shares.append(time_ratio(task_for(path), myokit, rounds, reset))
        note = f"from {min(shares):.2f} to {max(shares):.2f}"
        yield row(f"{work}, {size} models", median(shares), bar, note)


def from_cellml(name, folder):
    def task_for(path):
        return partial(mpfoconv.convert, path, folder / "out", target_format=name)

    return _beside_myokit(f"CellML to {name}", BARS[name], task_for, folder)


def back_from_mpfo(folder):
    def task_for(path):
        mpfoconv.convert(path, folder / "middle.xml")
        return partial(
            mpfoconv.convert, folder / "middle.xml", folder / "out", target_format="cellml"
        )

    return _beside_myokit("MPFO back to CellML", 1.5, task_for, folder)


def for_scale(folder):
    """libCellML's own read and write, which has no bar."""

    def read_and_write(path):
        model = libcellml.Parser(False).parseModel(path.read_text(encoding="utf-8"))
        (folder / "out").write_text(libcellml.Printer().printModel(model), encoding="utf-8")

    return _beside_myokit("libCellML", inf, lambda path: partial(read_and_write, path), folder)


def _share(ours, theirs, output, rounds):
    for _ in range(rounds):
        shutil.rmtree(output, ignore_errors=True)
        ours.run()
        theirs.run()
    return ours.seconds / theirs.seconds


def _weights(ours, theirs):
    return f"peak {ours.memory / MIB:.0f} MiB beside {theirs.memory / MIB:.0f} MiB"


def command(folder):
    shares, out = [], folder / "one"
    for path in _sample()["ordinary"]:
        ours = Command(MPFOCONV, path, "-o", out / "out.cellml")
        theirs = Command(sys.executable, "-c", MYOKIT, folder / "peer.cellml", path)
        shares.append(_share(ours, theirs, out, 5))
    note = f"from {min(shares):.2f} to {max(shares):.2f}; last {_weights(ours, theirs)}"
    yield row("The whole command, ordinary models", median(shares), 0.4, note)


def batch(folder):
    paths = []
    for name in cellml_models(myokit_evaluates="1"):
        paths.append(folder / "in" / name)
        paths[-1].parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(reference(name), paths[-1])
    ours = Command(MPFOCONV, folder / "in", "-t", "cellml", "-d", folder / "many", "-j", 2)
    theirs = Command(sys.executable, "-c", MYOKIT, folder / "peer.cellml", *paths)
    share = _share(ours, theirs, folder / "many", 1)
    yield row(f"A batch of {len(paths)} models on two cores", share, 0.25, _weights(ours, theirs))


def lems_to_lems(folder):
    path = reference("corpus/lems/NeuroML2/NeuroML2CoreTypes/Cells.xml")

    def pylems():
        with redirect_stdout(StringIO()):
            model = Model()
            model.import_from_file(str(path))
            model.export_to_file(str(folder / "peer.xml"))

    ours = partial(mpfoconv.convert, path, folder / "out", target_format="lems")
    share = time_ratio(ours, pylems, 9, partial(_remove_outputs, folder))
    yield row("LEMS to LEMS, Cells.xml", share, 0.5)
