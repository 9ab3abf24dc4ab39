"""The manual's commands and examples work, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mpfoconv
from tests.support import GOLDEN, ROOT, program

PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text)


def having(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)])


@pytest.fixture
def run(tmp_path):
    """Run a program beside a copy of the samples."""
    shutil.copytree(GOLDEN, tmp_path / "golden", ignore=shutil.ignore_patterns("expected"))
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "encoding": "utf-8"}

    def succeeding(*command):
        done = subprocess.run(command, capture_output=True, check=False, **options)
        assert done.returncode == 0, f"{command[-1]}\n{done.stderr}"

    return succeeding


@having("console")
def test_the_commands_succeed(page, run):
    for block in blocks(page, "console"):
        for command in re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)", block):
            run(program("bash"), "-c", command)


@having("python")
def test_the_programs_run(page, run):
    for block in blocks(page, "python"):
        run(sys.executable, "-c", block)


@pytest.mark.parametrize("page", ["README.md", "docs/yaml.md"])
def test_the_yaml_examples_are_clean_and_convert(page):
    for block in blocks(page, "yaml"):
        assert "<model" in mpfoconv.dumps(mpfoconv.loads(block, strict=True), "cellml", verify=True)


def test_the_readmes_output_is_real():
    (shown,) = blocks("README.md", "xml")
    assert shown in mpfoconv.dumps(mpfoconv.load(GOLDEN / "supply.yaml"), "cellml")


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    text = re.sub(r"(?ms)^```.*?^```$|`[^`\n]*`", "", (ROOT / page).read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [target for target in targets if not ((ROOT / page).parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page for page in PAGES[1:] if f"({page})" not in readme] == []
