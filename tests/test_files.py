import errno
import os
import stat
import sys
from pathlib import Path

import pytest

from mpfoconv import files
from mpfoconv.diagnostics import ConversionError
from tests.cli.samples import lay_out, listing

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links and permission bits")


def test_only_what_changes_is_written(tmp_path):
    same, other, new = tmp_path / "same", tmp_path / "other", tmp_path / "deep/new"
    lay_out(tmp_path, {"same": "µ\n", "other": "ab"})
    assert files.write_all({same: "µ\n", other: "ba", new: "µ\n"}) == [other, new]
    assert (other.read_bytes(), new.read_bytes()) == (b"ba", b"\xc2\xb5\n")


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), ConversionError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
    ids=["full disk", "ctrl-c"],
)
def test_a_fault_in_the_middle_leaves_every_file_as_it_was(tmp_path, monkeypatch, fault, raised):
    lay_out(tmp_path, {"a": "old", "b": "old"})
    write = Path.write_bytes

    def write_part(path, data):
        write(path, data[:5])
        if len(data) > 5:
            raise fault

    monkeypatch.setattr(Path, "write_bytes", write_part)
    with pytest.raises(raised):
        files.write_all({tmp_path / "a": "new", tmp_path / "b": "new and long"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "b": "old"}


@pytest.mark.parametrize("name", ["folder", "file/below", "x" * 300])
def test_an_impossible_output_is_named(tmp_path, name):
    lay_out(tmp_path, {"folder/kept": "", "file": ""})
    with pytest.raises(ConversionError, match="error unwritable") as error:
        files.write_all({tmp_path / name: "text"})
    assert error.value.diagnostic.file == str(tmp_path / name)
    assert listing(tmp_path) == ["file", "folder/kept"]


def test_a_protected_file_is_not_replaced(tmp_path, monkeypatch):
    lay_out(tmp_path, {"a": "old"})
    # Permission bits mean nothing to root, who often runs the tests.
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(ConversionError, match="Permission denied"):
        files.write_all({tmp_path / "a": "new"})
    assert (tmp_path / "a").read_text() == "old"


@posix
def test_long_names_with_one_beginning_stay_apart(tmp_path):
    wanted = {tmp_path / ("µ" * 120 + end): end for end in "ab"}
    files.write_all(wanted)
    assert {path: path.read_text() for path in tmp_path.iterdir()} == wanted


@posix
def test_links_and_permissions_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    files.write_all({link: "new"})
    assert (link.is_symlink(), real.read_text()) == (True, "new")
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


@posix
def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reading = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    files.write_all({pipe: "text"})
    assert (os.read(reading, 10), pipe.is_fifo()) == (b"text", True)
    os.close(reading)


@posix
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_an_input_is_recognised_under_another_name(tmp_path, link):
    lay_out(tmp_path, {"input": "", "other": ""})
    link(tmp_path / "output", tmp_path / "input")
    files.refuse_replacing([tmp_path / "other"], [tmp_path / "input"])
    with pytest.raises(ConversionError, match="output-clash"):
        files.refuse_replacing([tmp_path / "output"], [tmp_path / "input"])


def test_an_existing_name_is_no_pattern(tmp_path):
    lay_out(tmp_path, {"a[1].xml": "", "a1.xml": "", "a2.xml": ""})
    assert files.glob_matches(str(tmp_path / "a[1].xml")) == []
    assert [Path(m).name for m in files.glob_matches(str(tmp_path / "a[12].xml"))] == [
        "a1.xml",
        "a2.xml",
    ]
