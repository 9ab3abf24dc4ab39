"""The progress bar of a batch."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from mpfoconv.cli import streams
from mpfoconv.pipeline import Result

_SECONDS_PER_FRAME = 0.1

Advance = Callable[[Result, int], None]


@contextmanager
def progress_bar(*, quiet: bool) -> Iterator[Advance | None]:
    """Yield the function to call with each result, or None if no bar is shown."""
    try:
        if quiet or sys.stderr is None or not sys.stderr.isatty():
            yield None
        else:
            with _bar() as advance:
                yield advance
    except KeyboardInterrupt:
        streams.print_messages("interrupted; each output is complete or as it was")
        raise


@contextmanager
def _bar() -> Iterator[Advance]:
    """Show a bar on standard error, and yield the function that advances it by one file."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("Converting", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    # Redrawing from a thread of its own would make it unsafe to fork the workers.
    bar = Progress(*columns, console=Console(stderr=True), auto_refresh=False, transient=True)
    task = bar.add_task("", total=None)
    last_drawn = 0.0

    def advance(result: Result, total: int) -> None:
        nonlocal last_drawn
        bar.update(task, advance=1, total=total)
        if monotonic() - last_drawn > _SECONDS_PER_FRAME:
            bar.refresh()
            last_drawn = monotonic()

    with bar:
        yield advance
