import multiprocessing
import os
import sys
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

from mpfoconv import ConversionError, convert_many
from mpfoconv.batch import workers
from tests.cli.samples import (
    BROKEN,
    DOUBTFUL,
    ERROR_PAGE,
    GOOD,
    TOLERANCED,
    UNRELATED_XML,
    included,
    lay_out,
    listing,
    model,
)
from tests.support import codes

PNG = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"
ZIP = b"PK\x03\x04\x14\0"
SEVERAL = {f"in/m{n}.cellml": model(value=n, count=n) for n in range(1, 6)} | {"in/m0.xml": BROKEN}


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def convert(tree, sources="in", out_dir="out", format="mpfo", **options):
    lay_out(Path(), tree)
    return convert_many(sources, out_dir, format, **{"jobs": 1} | options)


def outputs():
    return listing(Path("out"))


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("a.cellml", "a.lems.xml"),
        ("A.CELLML", "A.lems.xml"),
        ("a.cellml.xml", "a.lems.xml"),
        ("a.LEMS.XML", "a.lems.xml"),
        ("a.b.txt", "a.b.lems.xml"),
        ("version_1.2", "version_1.2.lems.xml"),
        ("deep/er/a", "deep/er/a.lems.xml"),
    ],
)
def test_an_output_keeps_the_name_and_path_of_its_input(name, output):
    convert({f"in/{name}": GOOD}, format="lems")
    assert outputs() == [output]


@pytest.mark.parametrize(
    ("name", "content", "status"),
    [
        ("model.txt", GOOD, "converted"),
        ("wide.xml", GOOD.replace("UTF-8", "UTF-16").encode("utf-16"), "converted"),
        ("units.xml", included(), "converted"),
        ("parts.YML", TOLERANCED, "converted"),
        ("parts", f"# Parts\n---\n{TOLERANCED}", "converted"),
        ("README.md", f"Write this:\n```yaml\n{TOLERANCED}```\n", "skipped"),
        ("openapi.yaml", "openapi: 3.0.0\ncomponents:\n  schemas: {}\n", "skipped"),
        ("figure.png", PNG, "skipped"),
        ("figure.svg", "<svg><g></svg>", "skipped"),
        ("models.zip", ZIP, "skipped"),
        ("index.html", ERROR_PAGE, "skipped"),
        ("cell.nml", '<neuroml xmlns="http://www.neuroml.org/schema/neuroml2"/>', "skipped"),
        ("pom.xml", UNRELATED_XML, "skipped"),
        ("robot.xml", "<model><link/></model>", "skipped"),
        ("model.cellml~", GOOD, "skipped"),
        ("empty", "", "skipped"),
        ("download.cellml", ERROR_PAGE, "failed"),
        ("download.xml", ERROR_PAGE, "failed"),
        ("archive.CellML", ZIP, "failed"),
        ("empty.lems.xml", "", "failed"),
        ("other.cellml.xml", UNRELATED_XML, "failed"),
        ("cut.txt", BROKEN, "failed"),
        ("unversioned.yaml", "values:\n  R1: 5 ohm\n", "failed"),
        ("cut.xml", "<mod", "failed"),
        ("cut.yaml", "mpfoconv: 1\nvalues: [", "failed"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 18 else "",
)
def test_the_files_of_a_folder_are_chosen_by_content(name, content, status):
    (result,) = convert({f"in/{name}": content})
    assert result.status == status
    assert bool(result.reason) == (status == "skipped")
    assert len(outputs()) == (status == "converted")


def test_a_file_named_outright_is_never_skipped():
    (result,) = convert({"in/pom.xml": UNRELATED_XML}, ["in", "in/pom.xml"])
    assert codes(result.diagnostics) == ["unknown-format"]


def test_a_source_format_picks_its_files():
    results = convert({"in/a.cellml": GOOD, "in/b.xml": included()}, source_format="lems")
    assert [result.status for result in results] == ["skipped", "converted"]


def test_hidden_files_are_passed_over():
    assert convert({"in/.git/a.cellml": GOOD, "in/._a.cellml": PNG}) == []


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        (["in/*.cellml"], ["a.xml"]),
        (["in/**/*.cellml"], ["a.xml", "sub/b.xml"]),
        (["in/**"], ["a.xml", "sub/b.xml"]),
        (["in/*"], ["a.xml", "sub/b.xml"]),
        (["in/sub/b.cellml", Path("in/sub")], ["b.xml"]),
        (["in/s*/../a.cellml"], ["a.xml"]),
    ],
)
def test_patterns_and_repeats(sources, expected):
    tree = {"in/a.cellml": GOOD, "in/sub/b.cellml": GOOD, "in/README": "text"}
    assert sum(not result.skipped for result in convert(tree, sources)) == len(expected)
    assert outputs() == expected


def test_a_missing_input_fails_alone():
    results = convert({"a": GOOD}, ["gone.cellml", "*.gone", "x" * 300, "a"])
    assert [codes(result.diagnostics) for result in results] == [["unreadable"]] * 3 + [[]]


@pytest.mark.parametrize("source", [".", "**/*", "*"])
def test_an_output_folder_among_the_inputs_is_left_out(source):
    convert({"a.cellml": GOOD}, source)
    (again,) = convert({}, source)
    assert (again.source, again.written) == ("a.cellml", [])


def test_datasheets_may_stand_beside_their_models():
    convert({"in/a.cellml": GOOD}, out_dir="in", format="markdown")
    results = convert({"in/a.cellml": model("2.75")}, out_dir="in", format="markdown")
    assert [result.status for result in results] == ["converted", "skipped"]
    assert "2.75" in Path("in/a.md").read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and named pipes")
def test_links_are_followed_once_and_pipes_not_at_all():
    lay_out(Path(), {"in/a": GOOD, "elsewhere/b": GOOD})
    Path("in/loop").symlink_to("../in")
    Path("in/more").symlink_to("../elsewhere")
    Path("in/nowhere.cellml").symlink_to("gone")
    os.mkfifo("in/pipe.cellml")
    assert [r.status for r in convert({})] == ["converted", "converted", "failed", "skipped"]


@pytest.mark.parametrize(
    ("tree", "sources", "out_dir", "clashes"),
    [
        ({"in/a.cellml": GOOD, "in/a.yaml": TOLERANCED, "in/a.txt": GOOD}, ["in"], "out", 2),
        ({"x/a.cellml": GOOD, "y/a.cellml": GOOD}, ["x", "y"], "out", 1),
        ({"in/a.xml": GOOD}, ["in"], "in/../in", 1),
        ({"in/a.cellml": GOOD, "in/a.xml": UNRELATED_XML}, ["in"], "in", 1),
    ],
)
def test_clashes_are_refused_before_anything_is_written(tree, sources, out_dir, clashes):
    with pytest.raises(ConversionError) as error:
        convert(tree | {"fine.cellml": GOOD}, ["fine.cellml", *sources], out_dir)
    assert codes(error.value.diagnostics) == ["output-clash"] * clashes
    assert listing(Path()) == sorted([*tree, "fine.cellml"])


def test_a_further_file_of_one_output_never_replaces_that_of_another(monkeypatch):
    def write(document, context):
        context.attachments["plot.svg"] = context.output.name
        return ""

    monkeypatch.setattr("mpfoconv.formats.writer", lambda name: write)
    results = convert({"in/a": GOOD, "in/b": GOOD})
    assert [codes(result.diagnostics) for result in results] == [[], ["output-clash"]]
    assert Path("out/plot.svg").read_text() == "a.xml"


def test_a_file_in_place_of_the_folder_is_refused_once():
    with pytest.raises(ConversionError, match="out: error unwritable"):
        convert(SEVERAL | {"out": ""})


def test_options_apply_to_each_file():
    results = convert({"in/a": GOOD, "in/b": DOUBTFUL}, strict=True, jobs=2)
    assert [result.status for result in results] == ["converted", "failed"]
    assert outputs() == ["a.xml"]


def test_progress_hears_of_every_file():
    calls = []
    results = convert(SEVERAL | {"in/x": PNG}, progress=lambda *call: calls.append(call))
    assert sorted(calls, key=lambda call: call[0].source) == [(result, 7) for result in results]


class Immediate(Executor):
    """Works inside `submit`, and loses the tasks that `fate` says."""

    def __init__(self, fate=lambda future: None):
        self.fate = fate

    def submit(self, function, /, *arguments):
        future = Future()
        if "m3" in str(arguments):
            self.fate(future)
        if not future.done():
            future.set_result(function(*arguments))
        return future


def spawning():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("kind", [Immediate, ThreadPoolExecutor, spawning])
def test_any_executor_gives_the_same_results_and_is_left_running(kind):
    expected = convert(SEVERAL, jobs=2)
    assert [result.ok for result in expected] == [False] + [True] * 5
    Path("out").rename("first")
    with kind() as executor:
        assert convert({}, executor=executor) == expected
        assert executor.submit(abs, -1).result() == 1
    assert all(Path("out", n).read_bytes() == Path("first", n).read_bytes() for n in outputs())


@pytest.mark.parametrize("fate", [Future.cancel, lambda future: future.set_exception(OSError())])
def test_a_task_that_an_executor_loses_fails_alone(fate):
    results = convert(SEVERAL, executor=Immediate(fate))
    assert codes(results[3].diagnostics) == ["worker-lost"]
    assert outputs() == ["m1.xml", "m2.xml", "m4.xml", "m5.xml"]


def test_a_broken_executor_fails_each_file():
    with spawning() as executor:
        executor.submit(os._exit, 1).exception()
        results = convert(SEVERAL, executor=executor)
    assert [codes(result.diagnostics) for result in results] == [["worker-lost"]] * 6


def test_dying_workers_are_replaced():
    outcomes = dict(workers.run(os._exit, [3, 4, 5], 2, None))
    assert outcomes == {code: workers.LostResult(f"exited with {code}") for code in (3, 4, 5)}
    assert multiprocessing.active_children() == []
