"""Whatever befalls a run, it leaves no partial file, no process and no traceback."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from lxml import etree

from tests.cli.samples import DOUBTFUL, GOOD, lay_out, listing, model

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and /proc")

COMMAND = [sys.executable, "-m", "mpfoconv"]
LARGE = model(count=4000)


@pytest.fixture
def start(tmp_path):
    """Start the command in a process group of its own, as a shell does."""
    started = []

    def call(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        # A test run in the background ignores Ctrl-C, and its children would inherit that.
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        line = [*COMMAND, *arguments]
        started.append(subprocess.Popen(line, cwd=tmp_path, start_new_session=True, **options))
        return started[-1]

    yield call
    for process in started:
        with process, suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def stalled(tmp_path, start):
    """A batch whose two workers each wait, in the middle of an input, on a named pipe."""
    lay_out(tmp_path, {"a.cellml": GOOD, "b.cellml": GOOD})
    slow = ["slow1", "slow2"]
    for name in slow:
        os.mkfifo(tmp_path / name)
    options = ("-t", "mpfo", "-d", "out", "-j2", "--report", "r.json")
    process = start("a.cellml", "b.cellml", *slow, "/dev/null", *options)
    with (tmp_path / slow[0]).open("w") as first, (tmp_path / slow[1]).open("w") as second:
        yield process, first, second


def complete_outputs(folder):
    names = listing(folder)
    for name in names:
        etree.parse(folder / name)
    return names


@pytest.mark.parametrize(
    ("send", "number", "status"),
    [
        (os.killpg, signal.SIGINT, 130),
        (os.kill, signal.SIGINT, 130),
        (os.kill, signal.SIGTERM, 143),
    ],
    ids=["ctrl-c", "interrupt", "terminate"],
)
def test_a_batch_stops_at_once_and_takes_its_workers_along(stalled, tmp_path, send, number, status):
    process, *_ = stalled
    send(process.pid, number)
    _, err = process.communicate(timeout=60)
    assert process.returncode == status
    assert "Traceback" not in err
    assert set(complete_outputs(tmp_path / "out")) <= {"a.xml", "b.xml"}
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_workers_do_not_outlive_a_killed_parent(stalled):
    process, *pipes = stalled
    process.kill()
    for pipe in pipes:
        pipe.close()
    # The streams end only when the last worker has.
    assert process.communicate(timeout=60) == ("", "")


def test_a_killed_worker_costs_one_file(stalled, tmp_path):
    process, first, second = stalled
    workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    os.kill(int(workers[0]), signal.SIGKILL)
    for pipe in (first, second):
        with suppress(BrokenPipeError), pipe:
            pipe.write(GOOD)
    _, err = process.communicate(timeout=60)
    assert process.returncode == 1
    assert re.search(r"slow\d: error worker-lost: its worker was killed by signal 9", err)
    assert "Traceback" not in err
    assert len(complete_outputs(tmp_path / "out")) == 3
    # A new worker took the last input, and found it empty.
    last = json.loads((tmp_path / "r.json").read_text())["files"][-1]
    assert last["diagnostics"][0]["code"] == "unknown-format"


def test_ctrl_c_while_reading_one_input(start, tmp_path):
    os.mkfifo(tmp_path / "slow")
    process = start("slow", "-o", "out/a.xml")
    with (tmp_path / "slow").open("w"):
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == ("", "")
    assert process.returncode == 130
    assert not (tmp_path / "out").exists()


def test_a_full_disk_fails_the_file_that_does_not_fit(cli, tmp_path):
    import resource

    def fill_up():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    lay_out(tmp_path, {"in/large": LARGE, "in/small": GOOD, "out/large.cellml": "<old/>"})
    done = cli("in", "-t", "cellml", "-d", "out", "-j2", preexec_fn=fill_up)
    assert done.returncode == 1
    assert "out/large.cellml: error unwritable" in done.stderr
    assert complete_outputs(tmp_path / "out") == ["large.cellml", "small.cellml"]
    assert (tmp_path / "out/large.cellml").read_text() == "<old/>"


def test_a_full_disk_behind_standard_output(start, tmp_path):
    lay_out(tmp_path, {"a": GOOD})
    with Path("/dev/full").open("w") as full:
        process = start("a", "-t", "mpfo", stdout=full, env=os.environ | {"PYTHONUNBUFFERED": ""})
    _, err = process.communicate(timeout=60)
    assert process.returncode == 1
    assert re.fullmatch("<stdout>: error unwritable: cannot write it: No space left .*\n", err)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_ends_the_command_silently(start, tmp_path, unbuffered):
    lay_out(tmp_path, {"a": LARGE})
    process = start("a", "-t", "cellml", env=os.environ | {"PYTHONUNBUFFERED": unbuffered})
    assert process.stdout.readline().startswith("<?xml")
    process.stdout.close()
    assert process.stderr.read() == ""
    assert process.wait(60) == 141


def test_a_closed_pipe_for_messages_stops_nothing(start, tmp_path):
    lay_out(tmp_path, {"a": DOUBTFUL})
    reading, writing = os.pipe()
    os.close(reading)
    process = start("a", "-o", "b.xml", "--report", "r.json", stderr=writing)
    os.close(writing)
    assert process.wait(60) == 0
    assert listing(tmp_path) == ["a", "b.xml", "r.json"]


def test_standard_output_named_as_a_file_is_appended_to(start, tmp_path):
    lay_out(tmp_path, {"a": GOOD, "log": "before\n"})
    with (tmp_path / "log").open("a") as log:
        assert start("a", "-t", "mpfo", "-o", "/dev/stdout", stdout=log).wait(60) == 0
    assert (tmp_path / "log").read_text().startswith("before\n<?xml")


def test_a_terminal_shows_a_progress_bar(start, tmp_path):
    lay_out(tmp_path, {"in/a": GOOD, "in/b": GOOD})
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    process = start("in", "-t", "mpfo", "-d", "out", stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert process.wait(60) == 0
    assert re.search(rb"Converting.*2/2.*2 converted", shown, re.DOTALL)


@pytest.mark.parametrize("arguments", ["- -t yaml", "check -", "diff - a"])
def test_a_closed_standard_input_is_named(arguments):
    line = ["bash", "-c", f'"$@" {arguments} <&-', "bash", *COMMAND]
    done = subprocess.run(line, capture_output=True, text=True, check=False)
    assert "<stdin>: error unreadable: it is closed" in done.stderr
