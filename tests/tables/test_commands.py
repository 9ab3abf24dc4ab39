"""Tables on the command line: folders, standard streams and options."""

import subprocess
import sys

import pytest

import mpfoconv
from tests.support import ROOT

TABLE = "t [s];n\n0;1,234\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.csv").write_text(TABLE, encoding="utf-8")
    (tmp_path / "in/b.yaml").write_text("mpfoconv: 1\nvalues: {U: 5 V}", encoding="utf-8")
    (tmp_path / "in/notes.md").write_text("a,b\n1,2\n", encoding="utf-8")

    def run(*arguments, **options):
        command = [sys.executable, "-m", "mpfoconv", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, check=False, **options)

    return run


def test_a_folder_gives_its_tables_only_on_request(run, tmp_path):
    done = run("in", "-t", "xlsx", "-d", "out", "-j1")
    assert done.stderr.endswith(
        b"1 converted, 0 lossy, 0 failed, 2 skipped (-f csv would take 1)\n"
    )
    options = "--decimal", "comma", "--column-unit", "n=rpm", "--strict"
    assert run("in", "-f", "csv", "-t", "xlsx", "-d", "out", "-j1", *options).returncode == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["a.xlsx", "b.xlsx"]
    assert b"(-f xlsx would take 2)" in run("check", "out").stderr
    assert run("check", "out", "-f", "xlsx").stderr.startswith(b"2 files checked: 0 errors")
    assert run("diff", "in/a.csv", "out/a.xlsx", *options[:4]).returncode == 0


def test_a_broken_table_fails_only_when_it_is_asked_for(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"PK\x03\x04 cut short")
    (tmp_path / "~$a.xlsx").write_bytes(b"locked")
    for wanted, statuses in ((None, ["skipped"] * 2), ("xlsx", ["failed", "skipped"])):
        results = mpfoconv.convert_many(tmp_path, tmp_path / "o", "yaml", source_format=wanted)
        assert [result.status for result in results] == statuses


def test_a_workbook_passes_through_the_standard_streams(run):
    workbook = run("in/b.yaml", "-t", "xlsx").stdout
    assert run("-", "-t", "csv", input=workbook).stdout == b"Name,Value,Unit\nU,5,V\n"
