"""The command runs when installed outside the checkout, with its templates."""

import os
import subprocess
import sys

import pytest

from tests.support import GOLDEN, ROOT, missing, program


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_converts(source, tmp_path):
    # Building fetches the build backend, so only CI, which has the network, does it.
    if not os.environ.get("MPFOCONV_REQUIRE_ALL"):
        missing("MPFOCONV_REQUIRE_ALL=1 and a package index")
    pip = [sys.executable, "-m", "pip"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        (wanted,) = tmp_path.glob("*.whl")
    else:
        program("git")
        wanted = f"git+{ROOT.as_uri()}"
    run(*pip, "install", "--no-deps", "--target", tmp_path / "site", wanted)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = run(sys.executable, "-c", "import mpfoconv; print(mpfoconv.__file__)", **options)
    assert where.startswith(str(tmp_path / "site"))
    text = run(tmp_path / "site/bin/mpfoconv", GOLDEN / "supply.yaml", "-t", "markdown", **options)
    assert "Pull-up resistor" in text
