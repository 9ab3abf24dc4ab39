"""Follows each tutorial as a reader would, and compares what is printed with what the page shows.

A `console` block has commands and their output, in which "..." stands for anything. A `python`
block is run, and prints the `text` block after it. A block after "Save it as `NAME`:" is saved.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, program

BLOCK = re.compile(r"(?ms)(?:^Save it as `([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```$")
COMMAND = re.compile(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)")


@pytest.fixture
def clone(tmp_path):
    """A folder with the samples that a clone has."""
    for name in ("golden", "examples"):
        shutil.copytree(ROOT / name, tmp_path / name)
    return tmp_path


def printed(folder, *command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == 0, f"{command[-1]}\n{done.stdout}"
    return done.stdout


def assert_shown(output, shown):
    pattern = ".*".join(map(re.escape, shown.split("...")))
    assert re.fullmatch(pattern, output, re.DOTALL), f"printed:\n{output}\nshown:\n{shown}"


def follow(tutorial, folder):
    page = (ROOT / "docs/tutorials" / tutorial).read_text(encoding="utf-8")
    blocks = iter(BLOCK.findall(page))
    for name, language, text in blocks:
        if name:
            (folder / name).write_text(text, encoding="utf-8")
        elif language == "python":
            assert_shown(printed(folder, sys.executable, "-c", text), next(blocks)[2])
        elif language == "console":
            for command, shown in COMMAND.findall(text):
                assert_shown(printed(folder, program("bash"), "-c", command), shown)
        else:
            # The tests' own dependencies include this simulator.
            assert text == "pip install pylems\n"


def test_a_spreadsheet_becomes_a_library_and_a_pdf(clone):
    program("pdflatex")
    follow("spreadsheet.md", clone)
    assert (clone / "pump.xml").read_text(encoding="utf-8").count("<Load ") == 6
    text = printed(clone, program("pdftotext"), "pump.pdf", "-")
    assert all(words in text for words in ("Coolant pump", "Winding resistance", "Total: 8000 h"))


def test_a_cellml_model_runs_in_pylems(clone):
    follow("simulate.md", clone)
    assert (clone / "membrane.sbml").exists()


def test_a_folder_is_migrated_and_kept_up_to_date(clone):
    follow("migrate.md", clone)
    page = (ROOT / "docs/tutorials/migrate.md").read_text(encoding="utf-8")
    (conversion,) = re.findall(r"(?m)^\$ (.* --verify)$", page)
    printed(clone, program("bash"), "-c", f"{conversion} && sh check-models.sh")
