"""The manual's commands and examples work, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import mpfoconv
from tests.support import GOLDEN, ROOT, program

MANUAL = [path.relative_to(ROOT).as_posix() for path in sorted((ROOT / "docs").rglob("*.md"))]
PAGES = ["README.md", "CONTRIBUTING.md", *MANUAL]


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text)


def having(language):
    """The pages with such blocks, but for the tutorials, which test_tutorials.py follows."""
    pages = [page for page in PAGES if "/tutorials/" not in page and blocks(page, language)]
    return pytest.mark.parametrize("page", pages)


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


@pytest.mark.parametrize("page", ["README.md", "docs/yaml.md", "docs/events.md"])
def test_the_yaml_examples_are_clean_and_convert(page):
    for block in blocks(page, "yaml"):
        assert "<model" in mpfoconv.dumps(
            mpfoconv.loads(block, strict=True), "cellml2", verify=True
        )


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
    assert [page for page in MANUAL if f"({page})" not in readme] == []


def test_the_readmes_figures_are_those_of_the_pages_that_they_link_to():
    section = (ROOT / "README.md").read_text(encoding="utf-8").split("## Figures")[1]
    figures = re.findall(r"\[(\d[^]]*)\]\(([^)#]+)", section)
    assert figures
    for figure, page in figures:
        assert figure in (ROOT / page).read_text(encoding="utf-8")


def test_the_library_page_names_everything_public():
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    assert set(mpfoconv.__all__) - set(re.findall(r"`(\w+)[`(]", page)) == set()


def test_the_published_hooks_run_as_the_manual_configures_them(run, tmp_path):
    manifest = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_bytes())
    hooks = {hook["id"]: hook for hook in manifest}
    (repo,) = yaml.safe_load(blocks("docs/builds.md", "yaml")[0])["repos"]
    valid, fresh = (hooks[hook["id"]] | hook for hook in repo["hooks"])
    names = ["leaky.lems.xml", "membrane.cellml", "enzyme.sbml", "pom.xml", "mkdocs.yml"]
    chosen = [f"golden/{name}" for name in names if re.search(valid["files"], name)]
    assert len(chosen) == 3
    run(*shlex.split(valid["entry"]), *chosen)

    (tmp_path / "golden").rename(tmp_path / "models")
    with pytest.raises(AssertionError, match="stale-output"):
        run(*shlex.split(fresh["entry"]), *fresh["args"])
    run("mpfoconv", *fresh["args"])
    run(*shlex.split(fresh["entry"]), *fresh["args"])
