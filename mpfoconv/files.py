"""Finds files, and writes them atomically, so that a failure leaves the old content."""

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
    """Whether a name has wildcards that the shell left alone, and no file has that very name."""
    return has_wildcard(name) and not os.path.lexists(name)


def glob_matches(name: str) -> list[str]:
    """The sorted paths that a pattern matches, or an empty list for a plain name."""
    if not is_pattern(name):
        return []
    from glob import glob

    return sorted(glob(name, recursive=True))  # noqa: PTH207


def encode(content: str | bytes) -> bytes:
    """Encode text as UTF-8, with backslash escapes for the undecodable bytes of a file name."""
    return content.encode(errors="backslashreplace") if isinstance(content, str) else content


def is_current(path: Path, content: str | bytes) -> bool:
    """Whether the file already holds exactly this content."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            return False
        data = encode(content)
        return status.st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def identity(path: Path) -> object:
    """A key that is equal for two names of one file, whether or not it exists yet.

    The key is the inode if the file exists and its file system has inodes, and otherwise the name.
    """
    with suppress(OSError):
        status = path.stat()
        if status.st_ino:
            return status.st_dev, status.st_ino
    return canonical_name(path)


def canonical_name(path: Path) -> str:
    """The path with links resolved, and case-folded where file systems usually ignore case."""
    name = os.path.realpath(path)
    return name.casefold() if sys.platform in ("darwin", "win32") else name


def refuse_replacing(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise if one of the outputs is, under whatever name, one of the inputs."""
    existing = {identity(path) for path in outputs if is_file(path)}
    for path in inputs if existing else ():
        if identity(path) in existing:
            raise ConversionError("output-clash", f"the output would replace the input '{path}'")


def write_all(files: Mapping[Path, str | bytes]) -> list[Path]:
    """Write the files that would change, and return them. None is replaced until all are ready."""
    changed = [path for path, content in files.items() if not is_current(path, content)]
    temporaries: dict[Path, Path] = {}
    try:
        for path in changed:
            with _write_errors_reported(path):
                _stage(path, encode(files[path]), temporaries)
        for target in list(temporaries):
            with _write_errors_reported(target):
                temporaries[target].replace(target)
            del temporaries[target]
    finally:
        for temporary in temporaries.values():
            with suppress(OSError):
                temporary.unlink(missing_ok=True)
    return changed


def _stage(path: Path, data: bytes, temporaries: dict[Path, Path]) -> None:
    """Write a temporary file next to `path`, and record it under the file that it will replace.

    A device, a pipe or an open file descriptor cannot be replaced, so it is written at once. A
    read-only file is refused here, since renaming would replace it regardless.
    """
    exists, folder = os.path.exists(path), os.path.dirname(path)  # noqa: PTH110, PTH120
    is_held_open = str(path) in ("/dev/stdout", "/dev/stderr") or folder == "/dev/fd"
    if is_held_open or (exists and not is_file(path)):
        with path.open("ab") as stream:
            stream.write(data)
        return
    if exists and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    target = path
    # Resolving a path takes as long as writing the file, and is seldom needed.
    if os.path.islink(path) or not is_folder(folder or os.curdir):  # noqa: PTH114
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
    temporary = temporaries[target] = target.with_name(f".mpfoconv-{os.urandom(8).hex()}.tmp")
    temporary.write_bytes(data)
    if exists:
        temporary.chmod(stat.S_IMODE(target.stat().st_mode))


@contextmanager
def _write_errors_reported(path: Path) -> Iterator[None]:
    """Turn an `OSError` in the block into an error about `path`, unless a pipe was closed."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        # Making a folder where a file stands is reported as "File exists".
        blocked = isinstance(error, FileExistsError)
        message = f"cannot write it: {os.strerror(errno.ENOTDIR) if blocked else error.strerror}"
        raise ConversionError("unwritable", message, file=str(path)) from None
