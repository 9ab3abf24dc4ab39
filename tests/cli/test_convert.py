import json
import os
import re
import sys
from pathlib import Path

import pytest
from lxml import etree

from mpfoconv import __version__
from tests.cli.samples import (
    BROKEN,
    DECAY,
    DOUBTFUL,
    ERROR_PAGE,
    GOOD,
    TOLERANCED,
    UNRELATED_XML,
    included,
    including,
    listing,
    model,
)


def read(name):
    return Path(name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("output", "root"),
    [
        ("b.xml", "ExternalDefinition"),
        ("b.CELLML", "model"),
        ("new/b.lems.xml", "Lems"),
        ("b.lems", "Lems"),
    ],
)
def test_the_suffix_chooses_the_format(run, output, root):
    assert run("a.txt", "-o", output, files={"a.txt": GOOD}) == (0, "", "")
    assert etree.QName(etree.parse(output).getroot()).localname == root


def test_the_named_format_outranks_the_suffix(run):
    run("a", "-t", "cellml", "-o", "b.xml", files={"a": GOOD})
    assert "<model" in read("b.xml")


@pytest.mark.parametrize("extra", [[], ["-o", "-"]])
def test_data_and_messages_have_a_stream_each(run, tmp_path, extra):
    status, out, err = run("a.cellml", "-t", "cellml", *extra, files={"a.cellml": DOUBTFUL})
    assert status == 0
    assert len(etree.fromstring(out.encode())[0]) == 4
    assert re.match(r"a\.cellml:4: warning undefined-unit: .+; .+", err)
    assert listing(tmp_path) == ["a.cellml"]


def test_standard_streams_are_utf8_in_any_locale(cli):
    locale = {"LC_ALL": "C", "PYTHONIOENCODING": "ascii", "PYTHONUTF8": "0"}
    text = model(extra="<!-- 5 µΩ -->")
    done = cli("-", "-t", "cellml", input=text, env=os.environ | locale)
    assert done.returncode == 0
    assert "5 µΩ" in done.stdout


def test_a_pattern_may_stand_for_the_one_input(run):
    assert run("*.cellml", "-t", "mpfo", files={"a.cellml": GOOD}).status == 0


def test_repeats_are_folded_on_the_terminal_and_listed_in_the_report(run):
    err = run("a", "-o", "b.xml", "--report", "r.json", files={"a": DOUBTFUL}).err
    assert err.count("undefined-unit") == 1
    assert "3 more" in err
    (entry,) = json.loads(read("r.json"))["files"]
    assert (entry["source"], entry["target"], entry["status"]) == ("a", "b.xml", "converted")
    assert [d["line"] for d in entry["diagnostics"]] == [4, 5, 6, 7]
    assert {"severity", "code", "message", "remedy", "file", "rule"} < set(entry["diagnostics"][0])


@pytest.mark.parametrize("silence", [["-q"], ["--strict", "--ignore", "undefined-unit"]])
def test_warnings_can_be_silenced(run, silence):
    assert run("a", "-o", "b.xml", *silence, files={"a": DOUBTFUL}) == (0, "", "")


def test_strict_shows_its_causes_even_when_quiet_and_writes_nothing(run, tmp_path):
    arguments = ("a", "-o", "b.lems", "--plain")
    status, _, err = run(*arguments, "--strict", "-q", files={"a": TOLERANCED})
    assert status == 1
    assert " loss " in err
    assert listing(tmp_path) == ["a"]
    assert run(*arguments).status == 0


def test_a_failure_keeps_the_old_output_and_is_reported(run):
    status, _, err = run("a", "-qo", "b.xml", "--report", "r", files={"a": BROKEN, "b.xml": "old"})
    assert status == 1
    assert re.match(r"a:\d+: error malformed-xml", err)
    assert read("b.xml") == "old"
    assert json.loads(read("r"))["summary"]["failed"] == 1


def test_a_message_cannot_steer_the_terminal(run):
    err = run("no\x1b[2J\nfile", "-t", "mpfo").err
    assert err.startswith(r"no\x1b[2J\nfile: error unreadable")


@pytest.mark.parametrize(
    "arguments",
    [
        "-o ./a.cellml",
        "-o b.xml --report a.cellml",
        "-o b.xml --report b.xml",
        "-o b.xml --depfile a.cellml",
    ],
)
def test_nothing_replaces_an_input_or_output(run, arguments):
    status, _, err = run("a.cellml", *arguments.split(), files={"a.cellml": GOOD})
    assert status == 1
    assert "output-clash" in err
    assert read("a.cellml") == GOOD


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        ("a", "-o"),
        ("-t mpfo", "no input"),
        ("a -t celml", "did you mean 'cellml'"),
        ("a -f latex -t mpfo", "no reader"),
        ("a -o b.docx", "-t"),
        ("a b -t mpfo", "-d"),
        ("in -t mpfo", "-d"),
        ("chekc a", "did you mean 'check'"),
        ("a -o in", "is a folder"),
        ("a -t mpfo -o new/", "is a folder"),
        ("a -d out", "-t"),
        ("a -t mpfo -d out -o b.xml", "exclude"),
        ("- -t mpfo -d out", "standard input"),
        ("a -t mpfo -d out -j 0", "1 or more"),
        ("a -t mpfo -d out -j many", "many"),
        ("a -t mpfo --check", "--check"),
        ("a -t mpfo --depfile d", "--depfile"),
        ("a -t mpfo --report -", "standard output"),
        ("a -t mpfo --ignore undefined-units", "did you mean 'undefined-unit'"),
        ("a -t mpfo --units cgs", "si"),
        ("a -t lems --step 1ms", "--simulate"),
        ("a -t mpfo --simulate 1s", "lems"),
        ("in -t mpfo -d out --title T", "markdown"),
        ("a -t latex --verify", "--verify"),
        ("a -t mpfo --strikt", "--strict"),
        ("--print-template", "-t latex"),
        ("--print-template -t mpfo", "latex"),
        ("check --strict", "mpfoconv check --help"),
        ("check a --ignore nothing", "nothing"),
        ("diff a", "mpfoconv diff --help"),
        ("diff - -", "standard input"),
    ],
)
def test_wrong_usage_is_one_line_and_status_2(run, tmp_path, arguments, hint):
    status, out, err = run(*arguments.split(), files={"a": GOOD, "b": GOOD, "in/c": GOOD})
    assert (status, out) == (2, "")
    assert re.fullmatch(r"mpfoconv: error usage: .*\n", err)
    assert hint in err
    assert listing(tmp_path) == ["a", "b", "in/c"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["-t", "cellml", "--units", "si"], 'initial_value="-0.065"'),
        (["-t", "yaml", "--verify", "-f", "cellml"], "12.5"),
        (["-t", "lems", "--simulate", "100 ms", "--step", "0.5 ms"], "<Simulation"),
        (["-t", "markdown", "--title", "Leaky cell"], "# Leaky cell"),
        (["-t", "markdown", "--template", "own.j2"], "my own page"),
    ],
)
def test_options_reach_the_library(run, arguments, expected):
    status, out, _ = run("a", *arguments, files={"a": DECAY, "own.j2": "my own page"})
    assert status == 0
    assert expected in out


def test_a_fragment_has_no_preamble(run):
    assert "\n\\begin{document}" in run("a", "-t", "latex", files={"a": DECAY}).out
    assert "\n\\begin{document}" not in run("a", "-t", "latex", "--fragment").out


def test_the_printed_template_gives_the_built_in_page(run):
    assert run("--print-template", "-o", "own.md").status == 0
    assert run("--print-template", "-t", "markdown").out == read("own.md")
    usual = run("a", "-t", "markdown", files={"a": DECAY})
    assert run("a", "-t", "markdown", "--template", "own.md") == usual


def test_version(run):
    assert run("--version") == (0, f"mpfoconv {__version__}\n", "")


def test_an_unchanged_output_is_not_rewritten(run):
    run("a", "-o", "b.xml", files={"a": GOOD})
    os.utime("b.xml", (0, 0))
    assert run("a", "-o", "b.xml").status == 0
    assert Path("b.xml").stat().st_mtime == 0


@pytest.mark.parametrize("output", ["-o out/a.xml", "-t mpfo -d out"])
def test_check_finds_a_stale_output_and_writes_nothing(run, tmp_path, output):
    check = ("a", *output.split(), "--check", "--depfile", "a.d")
    status, _, err = run(*check, files={"a": GOOD})
    assert (status, "is missing" in err) == (1, True)
    assert list(tmp_path.iterdir()) == [tmp_path / "a"]
    run("a", *output.split())
    assert run(*check).status == 0
    status, _, err = run(*check, files={"a": model("2.5")})
    assert (status, "out of date" in err) == (1, True)
    assert "1.50" in read("out/a.xml")
    assert listing(tmp_path) == ["a", "out/a.xml"]


def test_the_depfile_lists_includes_and_templates(run):
    tree = {"a $1.xml": including("u.xml"), "#lib/u.xml": included(), "own.j2": "page"}
    arguments = ("-o", "b.md", "-I", "#lib", "--template", "own.j2", "--depfile", "b.d")
    assert run("a $1.xml", *arguments, files=tree).status == 0
    rule = read("b.d").replace(" \\\n ", "").splitlines()[0]
    assert rule == r"b.md: a\ $$1.xml \#lib/u.xml own.j2"


def test_a_failure_keeps_the_old_depfile(run):
    tree = {"a.xml": including("u.xml"), "u.xml": included()}
    arguments = ("a.xml", "-t", "yaml", "-d", "out", "--depfile", "a.d")
    assert run(*arguments, files=tree).status == 0
    assert run(*arguments, files={"a.xml": "<Lems>"}).status == 1
    assert "u.xml" in read("a.d")


MIXED = {
    "in/good.cellml": GOOD,
    "in/doubt1.cellml": DOUBTFUL,
    "in/doubt2.cellml": DOUBTFUL,
    "in/lossy.yaml": TOLERANCED,
    "in/bad1.cellml": ERROR_PAGE,
    "in/bad2.cellml": ERROR_PAGE,
    "in/pom.xml": UNRELATED_XML,
}


def test_a_batch_names_each_failure_and_closes_with_the_counts(run):
    status, out, err = run("in", "-t", "lems", "-d", "out", "--report", "-", files=MIXED)
    lines = err.splitlines()
    assert status == 1
    assert lines[-1] == "4 converted, 0 lossy, 2 failed, 1 skipped"
    assert [line.partition(":")[0] for line in lines[-3:-1]] == [
        str(Path("in/bad1.cellml")),
        str(Path("in/bad2.cellml")),
    ]
    assert err.count("undefined-unit") == 1
    assert "7 more like it, in 2 files" in err
    report = json.loads(out)
    assert report["summary"] == {"converted": 4, "lossy": 0, "failed": 2, "skipped": 1}
    assert "<project>" in report["files"][-1]["reason"]


def test_a_loss_is_counted_but_is_no_failure(run):
    status, _, err = run("a.yaml", "-t", "lems", "-d", "o", "--plain", files={"a.yaml": TOLERANCED})
    assert status == 0
    assert err.endswith("0 converted, 1 lossy, 0 failed, 0 skipped\n")


def test_a_broken_template_is_reported_once_for_a_batch(run):
    tree = {"in/a": GOOD, "in/b": GOOD, "own.j2": "{% if %}"}
    status, _, err = run("in", "-t", "latex", "-d", "out", "--template", "own.j2", files=tree)
    assert (status, err.count("error template")) == (1, 1)


def test_a_quiet_batch_prints_only_its_errors(run):
    err = run("in", "-t", "lems", "-d", "out", "-q", files=MIXED).err
    assert [" error " in line for line in err.splitlines()] == [True, True]


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not text")
def test_a_name_in_another_encoding_still_gives_valid_json(cli, tmp_path):
    name = os.fsdecode(b"caf\xe9.cellml")
    (tmp_path / name).write_text(DOUBTFUL)
    assert cli(name, "-t", "mpfo", "-d", "out", "--report", "r.json").returncode == 0
    assert json.loads(read(tmp_path / "r.json"))["files"][0]["source"] == name
