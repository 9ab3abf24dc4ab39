"""The options of one conversion, and what its readers and writers share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.source import Source, from_path

StrPath = str | PathLike[str]

_NOT_RELATIVE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|[/\\]")


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The command line's options, which the library's functions take as keywords."""

    source_format: str | None = None
    target_format: str | None = None
    include_dirs: Sequence[StrPath] = ()
    plain: bool = False
    strict: bool = False
    ignore: Sequence[str] = ()
    verify: bool = False
    check: bool = False
    units: str | None = None
    simulate: str | None = None
    step: str | None = None
    fragment: bool = False
    title: str | None = None
    template: StrPath | None = None
    plots: bool = False


@dataclass(slots=True)
class Context:
    """`dependencies` are the files read beside the input. `attachments` are further files to
    write beside `output`, by name."""

    options: Options = field(default_factory=Options)
    log: Log = field(default_factory=Log)
    output: Path | None = None
    dependencies: list[Path] = field(default_factory=list)
    attachments: dict[str, str] = field(default_factory=dict)
    _open: list[Path] = field(default_factory=list)

    def find(self, reference: str, source: Source, line: int) -> Path | None:
        """The file that `source` names: beside it, or else in an include folder.

        Of a URL or an absolute path only the file's name is used, in the include folders.
        """
        folders = [Path(folder) for folder in self.options.include_dirs]
        relative = reference.replace("\\", "/")
        candidates = [folder / relative.rpartition("/")[2] for folder in folders]
        remote = _NOT_RELATIVE.match(reference)
        if not remote:
            beside = source.path.parent if source.path else Path()
            candidates[:0] = [folder / relative for folder in (beside, *folders)]
        found = next(filter(_is_file, candidates), None)
        if found is None and remote:
            message = f"'{reference}' is a URL or an absolute path, which is never followed"
            raise ConversionError("refused-include", message, line)
        return found

    def is_open(self, path: Path, source: Source) -> bool:
        """Whether including `path` from `source` would close a cycle."""
        chain = [*self._open, *([source.path.resolve()] if source.path else [])]
        return path.resolve() in chain

    @contextmanager
    def including(self, path: Path, source: Source, line: int) -> Iterator[Source]:
        """Read `path` for `source`; inside the block, diagnostics name that file."""
        if self.is_open(path, source):
            raise ConversionError("cyclic-definition", f"'{path.name}' includes itself", line)
        if len(self._open) >= limits.INCLUDE_DEPTH:
            raise limits.exceeded("the depth of includes", limits.INCLUDE_DEPTH, line)
        if len(self.dependencies) >= limits.INCLUDES:
            raise limits.exceeded("the number of includes", limits.INCLUDES, line)
        self.dependencies.append(path)
        self._open.append(source.path.resolve() if source.path else Path())
        outer, self.log.file = self.log.file, str(path)
        try:
            yield from_path(path, self.log)
        except ConversionError as error:
            raise error.at(file=str(path)) from None
        finally:
            self.log.file = outer
            self._open.pop()


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
