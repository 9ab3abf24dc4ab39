"""Writing files so that each is either complete or as it was."""

import os
import stat
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from mpfoconv.diagnostics import ConversionError


def is_current(path: Path, text: str) -> bool:
    """Whether the file already holds exactly this text."""
    data = text.encode()
    try:
        status = path.stat()
        return (
            stat.S_ISREG(status.st_mode)
            and status.st_size == len(data)
            and path.read_bytes() == data
        )
    except OSError:
        return False


def write_all(files: Mapping[Path, str]) -> list[Path]:
    """Write the files that would change, and return them. None is replaced until all are ready."""
    changed = [path for path, text in files.items() if not is_current(path, text)]
    drafts: dict[Path, Path] = {}
    try:
        for path in changed:
            with _explained(path):
                _prepare(path, files[path].encode(), drafts)
        for target, draft in drafts.items():
            with _explained(target):
                draft.replace(target)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)
    return changed


def _prepare(path: Path, data: bytes, drafts: dict[Path, Path]) -> None:
    if path.exists() and not path.is_file():
        # A device or a pipe cannot be replaced, only written to.
        path.write_bytes(data)
        return
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = drafts[target] = target.with_name(f".{target.name[:100]}.{os.getpid()}.tmp")
    draft.write_bytes(data)
    if target.exists():
        draft.chmod(stat.S_IMODE(target.stat().st_mode))


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        message = f"cannot write it: {error.strerror}"
        raise ConversionError("unwritable", message, file=str(path)) from None
