"""Converts many files into a folder, in parallel."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from mpfoconv import files, formats, pipeline
from mpfoconv.batch import workers
from mpfoconv.batch.plan import Task, plan
from mpfoconv.context import OptionKeywords, Options, StrPath
from mpfoconv.diagnostics import ConversionError
from mpfoconv.pipeline import PendingConversion, Result

if TYPE_CHECKING:
    from concurrent.futures import Executor


def convert_many(
    sources: StrPath | Iterable[StrPath],
    out_dir: StrPath,
    format: str | None = None,
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[Result, int], object] | None = None,
    **options: Unpack[OptionKeywords],
) -> list[Result]:
    """Convert files, folders and patterns into `out_dir`, and return each file's result in order.

    The work goes to `executor`, which is left running, or else to `jobs` processes, by default one
    for each core. Workers only read; this process writes. `progress` is called with each result
    as it comes, and the number of files in all.

    A bad file fails alone. Wrong options and clashing outputs raise `ConversionError` before
    anything is written. If the format has an index, that is written last, and counts among the
    files `written` for one input. Only if it fails does it get a result of its own.
    """
    options.setdefault("target_format", format)
    chosen = Options(**options)
    if chosen.target_format is None:
        raise ConversionError("usage", "a batch needs an output format", remedy="name it with -t")
    if jobs is not None and jobs < 1:
        raise ConversionError("usage", f"{jobs} jobs cannot convert", remedy="give 1 or more")
    pipeline.check_options(chosen)
    pipeline.target_format(chosen, None)  # This raises if an option does not fit the format.
    named = [sources] if isinstance(sources, str | PathLike) else sources
    # Each entry is a task, or already the result for a file that is skipped or unreachable.
    entries = plan(named, Path(out_dir), chosen)
    # With the largest first, no core is left waiting for one long conversion at the end.
    tasks = sorted((e for e in entries if isinstance(e, Task)), key=lambda task: -task.size)
    index = formats.index(chosen.target_format, Path(out_dir)) if tasks else None
    if index is not None:
        _refuse_clash_with(index.path, tasks)

    results: dict[Task, Result] = {}
    claimed_outputs: set[Path] = set()
    report = progress or (lambda result, total: None)
    for entry in entries:
        if isinstance(entry, Result):
            report(entry, len(entries))
    with closing(workers.run(partial(_prepare, chosen), tasks, jobs, executor)) as outcomes:
        for task, outcome in outcomes:
            if isinstance(outcome, workers.LostResult):
                results[task] = _failed(task, "worker-lost", f"its worker {outcome.cause}")
            elif shared := claimed_outputs.intersection(outcome.files):
                # The plan cannot foresee this clash, as it does not know the names of plots.
                message = f"another input has written '{min(shared)}'"
                results[task] = _failed(task, "output-clash", message)
            else:
                claimed_outputs.update(outcome.files)
                results[task] = pipeline.commit(outcome, chosen)
            if index is not None:
                _add_to(index, task, outcome, results[task])
            report(results[task], len(entries))
    ordered = [results[entry] if isinstance(entry, Task) else entry for entry in entries]
    if index is not None:
        if (stored := _store(index, chosen)).ok:
            results[tasks[-1]].written += stored.written
        else:
            ordered.append(stored)
    return ordered


def _refuse_clash_with(index: Path, tasks: list[Task]) -> None:
    for task in tasks:
        if files.canonical_name(task.output) == files.canonical_name(index):
            message = f"its output would be '{index}', which lists the others"
            remedy = "rename it, or convert it apart with -o"
            raise ConversionError("output-clash", message, remedy=remedy, file=str(task.source))


def _add_to(
    index: formats.Index,
    task: Task,
    outcome: PendingConversion | workers.LostResult,
    result: Result,
) -> None:
    """List a task. That its output is out of date, under `check`, is no part of the listing."""
    diagnostics = [each for each in result.diagnostics if each.code != "stale-output"]
    has_failed = any(each.severity == "error" for each in diagnostics)
    if has_failed or isinstance(outcome, workers.LostResult):
        index.add(task.output, "", diagnostics)
    else:
        index.add(task.output, outcome.files[task.output], diagnostics)


def _store(index: formats.Index, options: Options) -> Result:
    result = Result(str(index.path), str(index.path))
    try:
        return pipeline.commit(PendingConversion(result, {index.path: index.text()}), options)
    except ConversionError as error:
        result.diagnostics = error.diagnostics
        return result


def _prepare(options: Options, task: Task) -> PendingConversion:
    return pipeline.prepare(task.source, task.output, options, task.siblings)


def _failed(task: Task, code: str, message: str) -> Result:
    error = ConversionError(code, message, file=str(task.source))
    return Result(str(task.source), str(task.output), error.diagnostics)
