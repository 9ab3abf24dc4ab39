"""mpfoconv's time as a share of that of other tools, on published models."""

import shutil
import sys
import warnings
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

import libcellml
from lems.model.model import Model
from lxml import etree
from myokit.formats.cellml import v1

import mpfoconv
from tests.benchmarks.measure import MIB, Command, best_times, row
from tests.support import cellml_models, reference

MODELS = ("bueno_2007_endo", "ohara_rudy_cipa", "wu_yang_vinnakota_beard")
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


def _model(stem):
    return reference(next(name for name in cellml_models() if Path(name).name.startswith(stem)))


def _afresh(source, target):
    """An unchanged output would not be written."""
    target.unlink(missing_ok=True)
    mpfoconv.convert(source, target)


def _libcellml(source, target):
    model = libcellml.Parser(False).parseModel(source.read_text(encoding="utf-8"))
    target.write_text(libcellml.Printer().printModel(model), encoding="utf-8")


def in_process(folder):
    warnings.simplefilter("ignore")
    for stem in MODELS:
        path, out = _model(stem), folder / "peer.xml"
        tasks = {
            "CellML": lambda path=path: _afresh(path, folder / "out.cellml"),
            "MPFO": lambda path=path: _afresh(path, folder / "out.xml"),
            "Myokit": lambda path=path, out=out: v1.write_file(str(out), v1.parse_file(str(path))),
            "libCellML": lambda path=path, out=out: _libcellml(path, out),
            "lxml": lambda path=path, out=out: etree.parse(path).write(out),
        }
        times = best_times(tasks, 40 if path.stat().st_size < 100_000 else 9)
        share = {name: time / times["Myokit"] for name, time in times.items()}
        note = f"Myokit {times['Myokit'] * 1000:.0f} ms; "
        note += f"libCellML {share['libCellML']:.2f}, lxml {share['lxml']:.2f}"
        yield row(f"CellML to CellML, {stem}", share["CellML"], 0.5, note)
        yield row(f"CellML to MPFO, {stem}", share["MPFO"], 1)


def _commands(work, ours, theirs, output, rounds, bar):
    for _ in range(rounds):
        shutil.rmtree(output, ignore_errors=True)
        ours.run()
        theirs.run()
    note = f"Myokit {theirs.seconds:.2f} s; "
    note += f"peak {ours.memory / MIB:.0f} MiB beside {theirs.memory / MIB:.0f} MiB"
    return row(work, ours.seconds / theirs.seconds, bar, note)


def command(folder):
    path, out = _model(MODELS[0]), folder / "one"
    ours = Command(MPFOCONV, path, "-o", out / "out.cellml")
    theirs = Command(sys.executable, "-c", MYOKIT, folder / "peer.cellml", path)
    yield _commands("The whole command", ours, theirs, out, 30, 0.4)


def batch(folder):
    paths = []
    for name in cellml_models(myokit_evaluates="1"):
        paths.append(folder / "in" / name)
        paths[-1].parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(reference(name), paths[-1])
    ours = Command(MPFOCONV, folder / "in", "-t", "cellml", "-d", folder / "many", "-j", 2)
    theirs = Command(sys.executable, "-c", MYOKIT, folder / "peer.cellml", *paths)
    yield _commands(
        f"A batch of {len(paths)} models on two cores", ours, theirs, folder / "many", 1, 0.25
    )


def lems(folder):
    path = reference("corpus/lems/NeuroML2/NeuroML2CoreTypes/Cells.xml")

    def pylems():
        with redirect_stdout(StringIO()):
            model = Model()
            model.import_from_file(str(path))
            model.export_to_file(str(folder / "peer.xml"))

    times = best_times(
        {"ours": lambda: _afresh(path, folder / "out.lems.xml"), "PyLEMS": pylems}, 9
    )
    yield row(
        "LEMS to LEMS, Cells.xml",
        times["ours"] / times["PyLEMS"],
        0.5,
        f"PyLEMS {times['PyLEMS'] * 1000:.0f} ms",
    )
