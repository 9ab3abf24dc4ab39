import io
import json

from tests.cli.samples import BROKEN, DECAY, DOUBTFUL, GOOD, UNRELATED_XML, included, including

# A time added to a voltage is valid CellML, but doubtful physics.
MISMATCHED = DECAY.replace("<divide/>", "<plus/>")


def test_check_passes_a_valid_file(run):
    assert run("check", "a", files={"a": DECAY}) == (
        0,
        "",
        "1 file checked: 0 errors, 0 warnings\n",
    )
    assert run("check", "a", "-q") == (0, "", "")


def test_check_lists_every_problem_of_every_file(run):
    tree = {"in/a.cellml": BROKEN, "in/b.cellml": DOUBTFUL, "in/c.cellml": GOOD}
    tree |= {"in/pom.xml": UNRELATED_XML, "in/README.md": "# Models"}
    status, out, err = run("check", "in", "--report", "-", files=tree)
    assert status == 1
    assert all(f"unknown_{n}" in err for n in range(4))
    assert err.endswith("; 2 skipped\n")
    assert json.loads(out)["summary"] == {"passed": 1, "lossy": 0, "failed": 2, "skipped": 2}


def test_strict_makes_a_warning_fatal_unless_it_is_ignored(run):
    status, out, _ = run("check", "a", "--report", "-", files={"a": MISMATCHED})
    codes = {d["code"] for d in json.loads(out)["files"][0]["diagnostics"]}
    assert (status, bool(codes)) == (0, True)
    status, _, err = run("check", "a", "--strict", "-q")
    assert (status, " warning " in err) == (1, True)
    assert run("check", "a", "--strict", *(f"--ignore={code}" for code in codes)).status == 0


def test_check_takes_patterns_and_include_folders(run):
    tree = {"a.xml": including("u.xml"), "lib/u.xml": included()}
    assert run("check", "*.xml", "--strict", "-I", "lib", files=tree).status == 0
    assert run("check", "*.xml", "--strict").status == 1
    assert run("check", "*.cellml").status == 1


def test_check_reads_standard_input(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(DOUBTFUL.encode())))
    status, _, err = run("check", "-")
    assert (status, err.startswith("<stdin>:4: error")) == (1, True)


def test_diff_is_silent_about_the_same_meaning(run):
    run("a", "-o", "b.xml", files={"a": DECAY})
    assert run("diff", "a", "b.xml") == (0, "", "")


def test_diff_prints_a_difference_as_data(run, monkeypatch):
    edited = DECAY.replace("12.5", "13.5").encode()
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(edited)))
    status, out, err = run("diff", "a", "-", files={"a": DECAY})
    assert (status, err) == (1, "")
    assert all(word in out for word in ("tau", "12.5", "13.5"))


def test_diff_names_a_file_that_it_cannot_read(run):
    status, out, err = run("diff", "a", "b", files={"a": GOOD})
    assert (status, out) == (1, "")
    assert err.startswith("b: error unreadable")


def test_diff_warns_of_an_include_that_it_could_not_compare(run):
    tree = {"a.xml": including("u.xml"), "lib/u.xml": included()}
    assert "missing-include" in run("diff", "a.xml", "a.xml", files=tree).err
    assert run("diff", "a.xml", "a.xml", "-I", "lib") == (0, "", "")
