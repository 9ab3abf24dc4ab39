"""Runs the recipes of docs/builds.md, as the page has them."""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
from importlib.util import find_spec

import pytest
import yaml
from lxml import html

from tests.cli.samples import BROKEN, DECAY, TOLERANCED, included, including, lay_out
from tests.support import ROOT, missing, program

PAGE = (ROOT / "docs/builds.md").read_text(encoding="utf-8")
RECIPES = dict(re.findall(r"(?ms)^`([\w./-]+)`[^\n]*:\n\n```\w+\n(.*?)^```$", PAGE))
MODELS = {"models/decay.cellml": DECAY, "models/parts/resistor.yaml": TOLERANCED}


@pytest.fixture
def build(tmp_path):
    """Run a tool in a project that has every recipe."""
    lay_out(tmp_path, RECIPES)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])

    def run(*line, status=0):
        done = subprocess.run(
            line,
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=300,
        )
        assert done.returncode == status, done.stdout
        return done.stdout

    return run


def modules(*names):
    """The command that runs the first, given that all are installed."""
    if not all(map(find_spec, names)):
        missing(" and ".join(names))
    return sys.executable, "-m", names[0]


def edit(folder, name, text):
    """Change a file, and make it newer than the outputs on even the coarsest clock."""
    lay_out(folder, {name: text})
    output = folder / "build/profile.md"
    while (folder / name).stat().st_mtime_ns <= output.stat().st_mtime_ns:
        (folder / name).touch()


@pytest.mark.parametrize("name", ["make", "ninja"])
def test_an_edited_include_is_converted_once(build, tmp_path, name):
    tool, units = program(name), "models/shared #1/$units.xml"
    profile = including(units.removeprefix("models/"))
    lay_out(tmp_path, {"models/profile.xml": profile, units: included()})
    assert "mpfoconv" in build(tool)
    assert "mpfoconv" not in build(tool)
    edit(tmp_path, units, included() + "\n")
    assert "mpfoconv" in build(tool)
    assert "mpfoconv" not in build(tool)
    (tmp_path / units).unlink()
    edit(tmp_path, "models/profile.xml", included())
    assert "mpfoconv" in build(tool)


def test_the_pre_commit_hooks_catch_a_stale_page_and_a_broken_model(build, tmp_path):
    valid, fresh = yaml.safe_load(RECIPES[".pre-commit-config.yaml"])["repos"][0]["hooks"]
    lay_out(tmp_path, MODELS | {"models/broken.cellml": BROKEN})
    assert all(re.search(hook["files"], name) for hook in (valid, fresh) for name in MODELS)
    build(*shlex.split(valid["entry"]), *MODELS)
    build(*shlex.split(valid["entry"]), "models/broken.cellml", status=1)
    (tmp_path / "models/broken.cellml").unlink()
    assert "stale-output" in build(*shlex.split(fresh["entry"]), status=1)
    build(*shlex.split(fresh["entry"].replace("--check", "")))
    build(*shlex.split(fresh["entry"]))


def assert_published(model, part, formula_class):
    page = html.fromstring(model.read_text(encoding="utf-8"))
    assert any(r"\frac" in formula.text_content() for formula in page.find_class(formula_class))
    assert "12.5" in page.xpath("//td/descendant::text()")
    assert "$" not in "".join(page.xpath("//p//text() | //td//text()"))
    cells = html.fromstring(part.read_text(encoding="utf-8")).xpath("//td//text()")
    assert "kΩ" in "".join(cells)


def test_mkdocs(build, tmp_path):
    mkdocs = modules("mkdocs", "pymdownx")
    lay_out(tmp_path, MODELS)
    build(*mkdocs, "build", "--strict")
    site = tmp_path / "site/models"
    assert_published(site / "decay/index.html", site / "parts/resistor/index.html", "arithmatex")
    lay_out(tmp_path, {"models/broken.cellml": BROKEN})
    assert "broken.cellml:6: error" in build(*mkdocs, "build", status=1)


def test_sphinx(build, tmp_path):
    sphinx = modules("sphinx", "myst_parser")
    lay_out(tmp_path, MODELS)
    build(*sphinx, "-W", "docs", "site")
    site = tmp_path / "site/models"
    assert_published(site / "decay.html", site / "parts/resistor.html", "math")
    lay_out(tmp_path, {"models/decay.cellml": DECAY.replace("12.5", "13.5")})
    assert "0 added, 1 changed" in build(*sphinx, "-W", "docs", "site")
