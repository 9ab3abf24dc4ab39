"""Finding files, and writing them so that each is either complete or as it was."""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from mpfoconv.diagnostics import ConversionError


def is_file(path: Path | str) -> bool:
    """Unlike `Path.is_file`, this does not raise for a forbidden or overlong name."""
    return os.path.isfile(path)  # noqa: PTH113


def is_folder(path: Path | str) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def has_wildcard(name: str) -> bool:
    return any(wildcard in name for wildcard in "*?[")


def is_pattern(name: str) -> bool:
    """Whether a name has wildcards that the shell left alone. An existing name has none."""
    return has_wildcard(name) and not os.path.lexists(name)


def matches(name: str) -> list[str]:
    """The paths that a pattern stands for, in order; none for a plain name."""
    if not is_pattern(name):
        return []
    from glob import glob

    return sorted(glob(name, recursive=True))  # noqa: PTH207


def encoded(text: str) -> bytes:
    """UTF-8. A file name that is not valid text is spelt with escapes, as JSON would."""
    return text.encode(errors="backslashreplace")


def is_current(path: Path, text: str) -> bool:
    """Whether the file already holds exactly this text."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            return False
        data = encoded(text)
        return status.st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def identity(path: Path) -> object:
    """Equal for two names of one file, whether or not it exists yet."""
    with suppress(OSError):
        status = path.stat()
        if status.st_ino:
            return status.st_dev, status.st_ino
    return true_name(path)


def true_name(path: Path) -> str:
    """The path without links, and without case where the usual file system ignores it."""
    name = os.path.realpath(path)
    return name.casefold() if sys.platform in ("darwin", "win32") else name


def refuse_replacing(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise if one of the outputs is, under whatever name, one of the inputs."""
    existing = {identity(path) for path in outputs if is_file(path)}
    for path in inputs if existing else ():
        if identity(path) in existing:
            raise ConversionError("output-clash", f"the output would replace the input '{path}'")


def write_all(files: Mapping[Path, str]) -> list[Path]:
    """Write the files that would change, and return them. None is replaced until all are ready."""
    changed = [path for path, text in files.items() if not is_current(path, text)]
    drafts: dict[Path, Path] = {}
    try:
        for path in changed:
            with _explained(path):
                _prepare(path, encoded(files[path]), drafts)
        for target, draft in drafts.items():
            with _explained(target):
                draft.replace(target)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)
    return changed


def _prepare(path: Path, data: bytes, drafts: dict[Path, Path]) -> None:
    if _is_stream(path):
        with path.open("ab") as stream:
            stream.write(data)
        return
    target = Path(os.path.realpath(path))
    exists = target.exists()
    if exists and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = drafts[target] = target.with_name(f".mpfoconv-{os.urandom(8).hex()}.tmp")
    draft.write_bytes(data)
    if exists:
        draft.chmod(stat.S_IMODE(target.stat().st_mode))


def _is_stream(path: Path) -> bool:
    """Whether this is a device, a pipe or a file held open, which can only be written to."""
    held_open = str(path) in ("/dev/stdout", "/dev/stderr") or str(path.parent) == "/dev/fd"
    return held_open or (path.exists() and not path.is_file())


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        # Making a folder where a file stands is reported as "File exists".
        blocked = isinstance(error, FileExistsError)
        message = f"cannot write it: {os.strerror(errno.ENOTDIR) if blocked else error.strerror}"
        raise ConversionError("unwritable", message, file=str(path)) from None
