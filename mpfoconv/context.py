"""The options of one conversion, and what its readers and writers share."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypedDict

from mpfoconv import limits
from mpfoconv.diagnostics import ConversionError, Log
from mpfoconv.source import Source, from_path

StrPath = str | os.PathLike[str]

# This matches a scheme or drive ("http:", "C:") or a leading slash.
_URL_OR_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|[/\\]")


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The command line's options, which the library's functions take as keywords.

    Their help in `mpfoconv.cli.convert` says what each does.
    """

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
    sheet: str | None = None
    column_units: Sequence[str] = ()
    decimal: str | None = None
    table: str | None = None
    encoding: str | None = None


class OptionKeywords(TypedDict, total=False):
    """The fields of `Options`, in the form that a type checker needs for `**options`."""

    source_format: str | None
    target_format: str | None
    include_dirs: Sequence[StrPath]
    plain: bool
    strict: bool
    ignore: Sequence[str]
    verify: bool
    check: bool
    units: str | None
    simulate: str | None
    step: str | None
    fragment: bool
    title: str | None
    template: StrPath | None
    plots: bool
    sheet: str | None
    column_units: Sequence[str]
    decimal: str | None
    table: str | None
    encoding: str | None


@dataclass(slots=True)
class Context:
    """The state that the reader and the writer of one conversion share.

    `dependencies` are the files read besides the input. `attachments` maps the names of extra
    files, which are written next to `output`, to their text. `output_includes` are the relative
    paths of the files that the output includes. A conversion `owns_document` if no caller will
    ever see what it reads.
    """

    options: Options = field(default_factory=Options)
    log: Log = field(default_factory=Log)
    output: Path | None = None
    dependencies: list[Path] = field(default_factory=list)
    attachments: dict[str, str] = field(default_factory=dict)
    output_includes: list[str] = field(default_factory=list)
    owns_document: bool = False
    _include_stack: list[Path] = field(default_factory=list)

    def find(self, reference: str, source: Source, line: int) -> Path | None:
        """Find the file that `source` refers to, in its own folder or else in an include folder.

        A URL or an absolute path is never followed: its last segment is looked up in the include
        folders.
        """
        folders = [Path(folder) for folder in self.options.include_dirs]
        relative = reference.replace("\\", "/")
        candidates = [folder / relative.rpartition("/")[2] for folder in folders]
        remote = _URL_OR_ABSOLUTE.match(reference)
        if not remote:
            own_folder = source.path.parent if source.path else Path()
            candidates[:0] = [folder / relative for folder in (own_folder, *folders)]
        found = next(filter(os.path.isfile, candidates), None)
        if found is None and remote:
            message = f"'{reference}' is a URL or an absolute path, which is never followed"
            raise ConversionError("refused-include", message, line)
        return found

    def is_open(self, path: Path, source: Source) -> bool:
        """Whether including `path` from `source` would close a cycle."""
        chain = [*self._include_stack, *([source.path.resolve()] if source.path else [])]
        return path.resolve() in chain

    @contextmanager
    def including(self, path: Path, source: Source, line: int) -> Iterator[Source]:
        """Read `path` for `source`; inside the block, diagnostics name that file."""
        if self.is_open(path, source):
            raise ConversionError("cyclic-definition", f"'{path.name}' includes itself", line)
        if len(self._include_stack) >= limits.INCLUDE_DEPTH:
            raise limits.exceeded("the depth of includes", limits.INCLUDE_DEPTH, line)
        if len(self.dependencies) >= limits.INCLUDES:
            raise limits.exceeded("the number of includes", limits.INCLUDES, line)
        self.dependencies.append(path)
        self._include_stack.append(source.path.resolve() if source.path else Path())
        outer, self.log.file = self.log.file, str(path)
        try:
            yield from_path(path, self.log, self.options.encoding)
        except ConversionError as error:
            raise error.at(file=str(path)) from None
        finally:
            self.log.file = outer
            self._include_stack.pop()
