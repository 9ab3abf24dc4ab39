import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from tests.judges import stop_helper

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("MPFOCONV_EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--accept", action="store_true", help="rewrite the expected golden files")


@pytest.fixture
def cli(tmp_path):
    """Run the command in a scratch folder: `cli("a.cellml", "-t", "yaml").stdout`."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "mpfoconv", *map(str, arguments)]
        options = {"cwd": tmp_path, "encoding": "utf-8", "timeout": 120} | options
        done = subprocess.run(command, capture_output=True, check=False, **options)
        assert "Traceback" not in str(done.stderr)
        return done

    return run


@pytest.fixture(autouse=True, scope="module")
def _no_judge_outlives_its_module():
    """The tests of batches check that no child process is left."""
    yield
    stop_helper()
