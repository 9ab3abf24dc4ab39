"""What docs/architecture.md promises of the code's structure."""

import ast
import copy
import gc
import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import mpfoconv
from mpfoconv import formats
from mpfoconv.formats import FORMATS
from tests.judges import myokit_rates
from tests.support import GOLDEN, ROOT
from tests.test_docs import blocks

PACKAGE = ROOT / "mpfoconv"
MODULES = sorted(PACKAGE.rglob("*.py"))


def branches_on_a_format(text):
    """The lines where a format's name is compared, matched or looked up."""
    deciding = (ast.Compare, ast.MatchValue, ast.Subscript, ast.Dict, ast.Set)
    return sorted(
        {
            node.lineno
            for parent in ast.walk(ast.parse(text))
            if isinstance(parent, deciding)
            for node in ast.walk(parent)
            if isinstance(node, ast.Constant) and node.value in FORMATS
        }
    )


def test_no_code_outside_formats_branches_on_a_formats_name():
    assert branches_on_a_format('x = 1\nif name in ("lems", "mpfo"): pass') == [2]
    outside = [path for path in MODULES if PACKAGE / "formats" not in path.parents]
    found = {path.name: branches_on_a_format(path.read_text(encoding="utf-8")) for path in outside}
    assert {name: lines for name, lines in found.items() if lines} == {}


def test_each_module_opens_with_a_sentence():
    opening = {path: ast.get_docstring(ast.parse(path.read_bytes())) or "" for path in MODULES}
    assert [path for path, text in opening.items() if not text.split("\n")[0].endswith(".")] == []


@pytest.fixture(scope="module")
def with_odes(tmp_path_factory):
    """Runs the command from a copy of the package that has the manual's example format."""
    folder = tmp_path_factory.mktemp("odes")
    shutil.copytree(PACKAGE, folder / "mpfoconv")
    shutil.copytree(ROOT / "templates", folder / "templates")
    module, row = blocks("docs/architecture.md", "python")
    (folder / "mpfoconv/formats/odes").mkdir()
    (folder / "mpfoconv/formats/odes/__init__.py").write_text(module, encoding="utf-8")
    with (folder / "mpfoconv/formats/__init__.py").open("a", encoding="utf-8") as table:
        table.write(row.splitlines()[-1])

    def run(*arguments):
        command = [sys.executable, "-m", "mpfoconv", *map(str, arguments)]
        options = {"env": os.environ | {"PYTHONPATH": str(folder)}, "encoding": "utf-8"}
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False, **options)
        assert done.returncode == 0, done.stderr
        return done

    return run


@pytest.mark.parametrize("sample", ["membrane.cellml", "leaky.lems.xml"])
def test_the_example_format_carries_a_model(with_odes, sample, tmp_path):
    with_odes(GOLDEN / sample, "-o", tmp_path / "a.odes")
    back = with_odes(tmp_path / "a.odes", "-t", "cellml", "--plain").stdout
    direct = mpfoconv.dumps(mpfoconv.load(GOLDEN / sample), "cellml", plain=True)
    assert myokit_rates(back) == pytest.approx(myokit_rates(direct), rel=1e-12)
    assert myokit_rates(back)


def test_the_example_format_gets_the_transforms_and_the_other_commands(with_odes, tmp_path):
    (tmp_path / "a.yaml").write_text(
        "mpfoconv: 1\nvalues:\n  R: 5 ohm ± 10%\ncomponents:\n  c:\n"
        "    variables: {t: s, x: 0}\n    equations:\n    - sech(0.5) = diff(x, t)\n",
        encoding="utf-8",
    )
    done = with_odes(tmp_path / "a.yaml", "-t", "odes", "-d", tmp_path / "out")
    output = tmp_path / "out/a.odes"
    assert "loss" in done.stderr
    assert '"diff(x, t) = ' in output.read_text()
    assert "sech" not in output.read_text()
    assert '"start": "5.5"' in output.read_text()
    assert "1 file checked" in with_odes("check", tmp_path / "out").stderr
    with_odes(output, "-o", tmp_path / "si.odes", "--units", "si")
    with_odes("diff", output, tmp_path / "si.odes")


def unshared(node):
    """A copy in which no object stands in two places, as each does that a parser reuses."""
    if isinstance(node, tuple) and not hasattr(node, "_fields"):
        return tuple(map(unshared, node))
    if not isinstance(node, mpfoconv.model.Node):
        return node
    fresh = copy.copy(node)
    for name in node.__dataclass_fields__:
        setattr(fresh, name, unshared(getattr(node, name)))
    return fresh


@pytest.mark.parametrize("target", ["cellml", "cellml2", "lems", "mpfo"])
def test_annotations_do_not_depend_on_which_objects_are_the_same(target):
    document = mpfoconv.loads("mpfoconv: 1\nvalues:\n  a: 5 V ± 10%\n  b: 5 V ± 10%\n")
    first, second = document.items
    shared = replace(document, items=(first, replace(second, value=first.value)))
    apart = replace(document, items=unshared(document.items))
    assert mpfoconv.dumps(shared, target) == mpfoconv.dumps(apart, target)


def settings():
    return sys.getrecursionlimit(), gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()


@pytest.fixture(params=[gc.enable, gc.disable])
def own_settings(request):
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(1234)
    request.param()
    yield settings()
    sys.setrecursionlimit(limit)
    gc.enable()


def test_a_call_leaves_the_interpreter_as_it_found_it(own_settings):
    document = mpfoconv.load(GOLDEN / "membrane.cellml")
    mpfoconv.dumps(document, "lems")
    mpfoconv.diff(document, document)
    mpfoconv.check(GOLDEN / "profile.xml")
    with pytest.raises(mpfoconv.ConversionError):
        mpfoconv.loads("<model")
    assert settings() == own_settings


def test_calls_that_overlap_in_threads_leave_the_interpreter_as_they_found_it(
    own_settings, monkeypatch
):
    """The first call to begin is also the first to end, so neither can restore what it saw."""
    first_is_in, second_is_in, first_is_out = (threading.Event() for _ in range(3))

    def write(document, context):
        if first_is_in.is_set():
            second_is_in.set()
            assert first_is_out.wait(30)
        else:
            first_is_in.set()
            assert second_is_in.wait(30)
        return str(sys.getrecursionlimit())

    monkeypatch.setattr(formats, "writer", lambda name: write)
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(mpfoconv.dumps, mpfoconv.Document(), "yaml")
        assert first_is_in.wait(30)
        second = pool.submit(mpfoconv.dumps, mpfoconv.Document(), "yaml")
        limit_in_first = first.result()
        first_is_out.set()
        assert second.result() == limit_in_first
    assert settings() == own_settings
