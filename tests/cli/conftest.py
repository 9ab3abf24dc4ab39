import gc
from typing import NamedTuple

import pytest

from mpfoconv.cli.app import command
from tests.cli.samples import lay_out


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run the command in this process, which is much quicker than starting one."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, files=None):
        lay_out(tmp_path, files or {})
        with pytest.raises(SystemExit) as stop:
            command("convert").main([str(each) for each in arguments], prog_name="mpfoconv")
        gc.unfreeze()
        return Outcome(stop.value.code, *capsys.readouterr())

    return call
