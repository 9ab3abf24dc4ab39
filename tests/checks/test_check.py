import io
import re

import pytest

import mpfoconv
from mpfoconv.diagnostics import CODES
from mpfoconv.pipeline.checking import check_each
from tests.checks.samples import cellml, checked
from tests.support import ROOT, codes

BROKEN = cellml("", '<variable name="x" units="furlong"/>')
DOUBTFUL = cellml('<units name="u"><unit units="second" exponent="-1" multiplier="60"/></units>')


def test_a_folder_is_searched_and_unrelated_files_are_skipped(tmp_path):
    files = {
        "a.cellml": BROKEN,
        "deep/b.xml": cellml(),
        "deep/error_page.cellml": "<html/>",
        "notes.txt": "values: none",
        "pom.xml": "<project/>",
        "ci.yaml": "jobs: []",
        ".hidden/c.cellml": BROKEN,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    results = check_each([tmp_path], mpfoconv.Options())
    assert {re.split(r"[/\\]", r.source)[-1]: r.status for r in results} == {
        "a.cellml": "failed",
        "b.xml": "converted",
        "error_page.cellml": "failed",
        "notes.txt": "skipped",
        "pom.xml": "skipped",
        "ci.yaml": "skipped",
    }


def test_a_bad_file_is_a_diagnostic_and_stops_no_other(tmp_path):
    for name, text in {"cut.xml": "<model", "other.xml": "<project/>", "a.cellml": BROKEN}.items():
        (tmp_path / name).write_text(text)
    found = mpfoconv.check(
        tmp_path / name for name in ("absent", "cut.xml", "other.xml", "a.cellml")
    )
    assert codes(found) == ["unreadable", "malformed-xml", "unknown-format", "undefined-unit"]


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(BROKEN.encode())))
    assert [(d.file, d.line) for d in mpfoconv.check("-")] == [("<stdin>", 4)]


def test_strict_makes_a_warning_fatal_unless_it_is_ignored():
    assert [d.severity for d in checked(DOUBTFUL, strict=True)] == ["warning", "error"]
    assert checked(DOUBTFUL, strict=True, ignore=["doubtful-multiplier"]) == []


def test_an_ignored_error_does_not_come_back_from_the_reader():
    text = cellml("", '<variable name="x" units="volt" initial_value="ten"/>')
    assert checked(text, ignore=["bad-number"]) == []


def test_an_unknown_code_cannot_be_ignored():
    with pytest.raises(mpfoconv.ConversionError, match="scale-mismatch"):
        checked(DOUBTFUL, ignore=["scale-missmatch"])


def test_yaml_gets_the_checks_over_the_model():
    text = "mpfoconv: 1\nvalues:\n  a: '[5, 1] V'\n  b: {matrix: [[1, 2], [3]]}\n"
    assert [(d.line, d.code) for d in checked(text)] == [(3, "reversed-interval"), (4, "bad-shape")]


def test_the_docs_list_every_code_with_its_severity_and_remedy():
    page = (ROOT / "docs/diagnostics.md").read_text(encoding="utf-8")
    listed = {}
    for severity, section in re.findall(r"(?ms)^## (Error|Warning|Loss)e?s$(.*?)(?=^## |\Z)", page):
        for code, remedy in re.findall(r"(?m)^\| `([\w-]+)` \| .+ \| (.+) \|$", section):
            listed[code] = severity.lower(), remedy
    assert listed == CODES
