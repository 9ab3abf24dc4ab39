"""Help, shell completion, and what the command loads before it starts to work."""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
from importlib import import_module

import pytest

from mpfoconv.cli.app import command
from mpfoconv.formats import FORMATS
from tests.cli.samples import GOOD, lay_out
from tests.support import ROOT, program

COMMANDS = {"convert": [], "check": ["check"], "diff": ["diff"]}


def test_help_is_grouped_and_names_every_format_and_command(run):
    status, out, _ = run("--help")
    assert status == 0
    words = set(re.findall(r"\w+", re.sub(r"\x1b\[[\d;]*m", "", out)))
    assert {"Input", "Output", "Datasheets", "Builds", "Examples", "diff", *FORMATS} <= words


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_in_the_help_parse(run, name):
    assert "Examples" in run(*COMMANDS[name], "-h").out
    examples = re.findall(r"mpfoconv (.*)", import_module(f"mpfoconv.cli.{name}").EXAMPLES)
    parsed = [command("convert").make_context("mpfoconv", shlex.split(e)) for e in examples]
    assert {context.command.name for context in parsed} == {name}


@pytest.mark.parametrize("name", COMMANDS)
def test_the_manual_has_every_option(name):
    manual = set(re.findall(r"-[-\w]+", (ROOT / "docs/cli.md").read_text(encoding="utf-8")))
    assert {o for p in command(name).params for o in p.opts if o.startswith("-")} <= manual


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("c", ["check", "cell.cellml"]),
        ("--te", ["--template"]),
        ("cell.cellml --ver", ["--verify", "--version"]),
        ("-t ", [name for name, row in FORMATS.items() if row.writer]),
        ("cell.cellml --to=l", ["lems", "latex"]),
        ("-f l", ["lems"]),
        ("--units ", ["si"]),
        ("check --st", ["--strict"]),
        ("check --ignore stale-a", ["stale-annotation"]),
        ("diff --inc", ["--include-dir"]),
        # Offered nothing, the shell completes file names.
        ("ce", []),
        ("cell.cellml c", []),
        ("-o c", []),
    ],
)
def test_completion(run, monkeypatch, line, offered):
    monkeypatch.setenv("_MPFOCONV_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"mpfoconv {line}")
    monkeypatch.setenv("COMP_CWORD", str(line.count(" ") + 1))
    assert run(files={"cell.cellml": GOOD}).out.split() == offered


def test_the_completion_script_works_in_bash():
    script = """
        eval "$(mpfoconv --show-completion)"
        COMP_WORDS=(mpfoconv a.cellml -t mark) COMP_CWORD=3
        _mpfoconv_completion mpfoconv
        echo "${COMPREPLY[@]}"
    """
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    shell = [program("bash"), "--norc", "-c", script]
    assert subprocess.check_output(shell, env=os.environ | {"PATH": path}) == b"markdown\n"


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        ("--version", "lxml mpfoconv.model"),
        (
            "a.cellml -o b.cellml",
            "mpfoconv.batch mpfoconv.pipeline.checking mpfoconv.diff.documents "
            "mpfoconv.formats.mpfo "
            "mpfoconv.formats.lems mpfoconv.formats.yaml mpfoconv.formats.datasheet",
        ),
        ("a.cellml -t mpfo -d out", "mpfoconv.formats.lems"),
    ],
)
def test_only_what_is_used_is_imported(tmp_path, arguments, unused):
    lay_out(tmp_path, {"a.cellml": GOOD})
    code = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules));"
        "from mpfoconv.cli import main; main()"
    )
    line = [sys.executable, "-c", code, *arguments.split()]
    loaded = set(subprocess.check_output(line, cwd=tmp_path, text=True).split())
    heavy = {"rich", "jinja2", "yaml", "pydantic", "concurrent.futures", "multiprocessing"}
    assert "typer" in loaded
    assert not loaded & {*heavy, *unused.split()}
