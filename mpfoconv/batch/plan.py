"""Gives each input of a batch its output, and refuses a batch that would destroy a file."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from mpfoconv import files, formats, limits
from mpfoconv.context import Options, StrPath
from mpfoconv.diagnostics import ConversionError
from mpfoconv.pipeline import Result
from mpfoconv.pipeline.inputs import find_inputs

# The suffix that an output's name drops: a double one such as ".lems.xml", or a dot and letters.
# The dots in "model_v1.2", "noble.1962" and ".hidden" belong to the name.
_SUFFIX = re.compile(r"(?i)(?<=.)(?:\.(?:cellml|lems|mpfo|sbml)\.xml|\.[a-z]+)$")
_XINCLUDE = re.compile(rb"""include\s[^<>]*?href\s*=\s*["']([^"'<>\0]+)""")


class Task(NamedTuple):
    """One file to convert, and the file to write.

    `siblings` are the outputs of those inputs that this one may include.
    """

    source: Path
    output: Path
    siblings: tuple[Path, ...] = ()

    @property
    def size(self) -> int:
        return self.source.stat().st_size if files.is_file(self.source) else 0


def plan(names: Iterable[StrPath], out_dir: Path, options: Options) -> list[Task | Result]:
    """List a task for each file to convert and a result for each other file, without repeats."""
    target = formats.FORMATS[options.target_format or ""]
    entries: dict[object, Task | Result] = {}
    for found in find_inputs(names, options.source_format, avoid=out_dir):
        if isinstance(found, Result):
            entries[found.source] = found
        else:
            name = _SUFFIX.sub("", found.relative.name) + target.suffixes[0]
            task = Task(found.path, out_dir / found.relative.parent / name)
            entries.setdefault((files.identity(task.source), task.output), task)
    tasks = [entry for entry in entries.values() if isinstance(entry, Task)]
    protected = [task.source for task in tasks]
    if target.reader:
        # An earlier run's output in a readable format would be taken as an input. A skipped
        # file is therefore something else, and must not be overwritten.
        protected += [Path(entry.source) for entry in entries.values() if isinstance(entry, Result)]
    if clashes := list(_clashes(tasks, protected)):
        *earlier, error = clashes
        error.earlier = [clash.diagnostic for clash in earlier]
        raise error
    if os.path.lexists(out_dir) and not files.is_folder(out_dir):
        raise ConversionError("unwritable", "this is a file, not a folder", file=str(out_dir))
    outputs = {files.canonical_name(task.source): task.output for task in tasks}
    return [
        _with_siblings(e, outputs) if isinstance(e, Task) and target.roots else e
        for e in entries.values()
    ]


def _with_siblings(task: Task, outputs: dict[str, Path]) -> Task:
    """Give a task the outputs of the files that its input includes, by a quick look at its text."""
    try:
        data = task.source.read_bytes() if 0 < task.size <= limits.INPUT_BYTES else b""
    except OSError:
        return task
    references = _XINCLUDE.findall(data) if b"XInclude" in data else ()
    paths = (task.source.parent / name.decode(errors="replace") for name in references)
    found = (outputs.get(files.canonical_name(path)) for path in paths)
    return task._replace(siblings=tuple(filter(None, found)))


def _clashes(tasks: list[Task], protected: list[Path]) -> Iterator[ConversionError]:
    """Yield an error for each output that would replace a protected file or another output."""
    inputs = {files.identity(path): path for path in protected}
    claimed: dict[str, Task] = {}
    for task in tasks:
        first = claimed.setdefault(files.canonical_name(task.output), task)
        if replaced := inputs.get(files.identity(task.output)):
            message = f"its output would replace the input '{replaced}'"
            remedy = "choose another folder with -d"
        elif first is not task:
            message = f"it would share the output '{task.output}' with '{first.source}'"
            remedy = "rename one, convert them apart, or name a folder above both"
        else:
            continue
        yield ConversionError("output-clash", message, remedy=remedy, file=str(task.source))
