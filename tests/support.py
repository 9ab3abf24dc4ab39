"""What tests of every kind need: the samples, the reference folder and outside programs."""

import csv
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
GOLDEN = ROOT / "golden"
FAULTS = ROOT / "tests" / "faults"
REFERENCE = Path(os.environ["MPFOCONV_REFERENCE"]) if os.environ.get("MPFOCONV_REFERENCE") else None

# Slow corpus tests take every n-th file unless this asks for all of them.
EVERY_FILE = bool(os.environ.get("MPFOCONV_EVERY_FILE"))


def missing(what):
    """Skip for lack of something on a user's machine; in the project's CI, fail."""
    if os.environ.get("MPFOCONV_REQUIRE_ALL"):
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


def program(name):
    return shutil.which(name) or missing(f"the program {name}")


def reference(relative):
    """A path in the folder of published files and schemas."""
    if REFERENCE is None or not (REFERENCE / relative).exists():
        missing("the reference folder, named by MPFOCONV_REFERENCE")
    return REFERENCE / relative


def _cases(paths, every):
    """Test parameters: paths below the reference folder, to pass to `reference`."""
    names = [path.relative_to(REFERENCE).as_posix() for path in paths] or ["corpus"]
    return names if EVERY_FILE else names[::every]


def corpus(pattern, every=1):
    return _cases(sorted((REFERENCE / "corpus").glob(pattern)) if REFERENCE else [], every)


def cellml_models(every=1, **columns):
    """The published models whose row in the index has these values, such as `version="1.0"`."""
    index = REFERENCE and REFERENCE / "corpus/cellml/INDEX.tsv"
    if not index or not index.exists():
        return _cases([], every)
    with index.open(encoding="utf-8") as stream:
        rows = [r for r in csv.DictReader(stream, delimiter="\t") if columns.items() <= r.items()]
    return _cases([index.parent / row["file"] for row in rows], every)


def lems_include_dirs():
    return [reference("corpus/lems/NeuroML2/NeuroML2CoreTypes"), reference("corpus/lems/jLEMS")]


def codes(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics]
