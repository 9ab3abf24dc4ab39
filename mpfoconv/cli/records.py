"""Writes the files that other programs read: the JSON report and the dependency file."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import get_args

from mpfoconv import __version__, files
from mpfoconv.cli import streams
from mpfoconv.diagnostics import ConversionError
from mpfoconv.pipeline import Result, Status


def save(path: Path, text: str, results: Sequence[Result]) -> None:
    """Write a report or depfile, but never over an input or output of the results.

    The path "-" is standard output.
    """
    if str(path) == "-":
        streams.print_data(text)
        return
    used = [result for result in results if not result.skipped]
    files.refuse_replacing([path], (p for r in used for p in (Path(r.source), *r.dependencies)))
    if files.identity(path) in {files.identity(Path(r.target)) for r in used if r.target}:
        raise ConversionError("output-clash", f"'{path}' is also the output of a conversion")
    files.write_all({path: text})


def report(results: Sequence[Result], *, success: str = "converted") -> str:
    """The JSON report. `success` is the status to give a file for which all went well."""
    import json

    names = {status: status for status in get_args(Status)} | {"converted": success}
    counts: Counter[str] = Counter(result.status for result in results)
    content = {
        "version": __version__,
        "summary": {name: counts[status] for status, name in names.items()},
        "files": [_entry(result, names[result.status]) for result in results],
    }
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def _entry(result: Result, status: str) -> dict[str, object]:
    return {
        "source": result.source,
        "target": result.target,
        "status": status,
        **({"reason": result.reason} if result.reason else {}),
        "written": [str(path) for path in result.written],
        "dependencies": [str(path) for path in result.dependencies],
        "diagnostics": [asdict(diagnostic) for diagnostic in result.diagnostics],
    }


def depfile(results: Iterable[Result]) -> str:
    """A rule for each output, in the syntax that both Make and Ninja read."""
    rules = []
    included: dict[Path, None] = {}
    for result in results:
        if result.target is not None:
            source = [] if result.source == "<stdin>" else [Path(result.source)]
            needs = "".join(f" \\\n  {_escaped(p)}" for p in (*source, *result.dependencies))
            rules.append(f"{_escaped(Path(result.target))}:{needs}\n")
            included |= dict.fromkeys(result.dependencies)
    # An empty rule keeps Make going after an include has been deleted.
    return "".join(rules + [f"{_escaped(path)}:\n" for path in included])


def _escaped(path: Path) -> str:
    """A path with the characters escaped that are special to Make.

    The colon of a Windows drive, as in "C:/", is left alone.
    """
    return re.sub(r"[ #]|:(?!/)", r"\\\g<0>", path.as_posix()).replace("$", "$$")
