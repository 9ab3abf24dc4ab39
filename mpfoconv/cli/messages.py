"""Chooses and groups the messages that the terminal shows.

Each diagnostic has a code and a severity: an error, a warning, or a loss, which says that the
output lacks something of the input.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from mpfoconv.diagnostics import Diagnostic
from mpfoconv.pipeline import Result

# Diagnostics with these codes are about the command line, not about one input.
_ABOUT_OPTIONS = ("usage", "template")


def visible(result: Result, *, quiet: bool) -> list[Diagnostic]:
    """All of a file's messages, or if `quiet` only those that make it fail.

    Under --strict, the warnings and losses are what makes the file fail.
    """
    if not quiet or any(diagnostic.code == "strict" for diagnostic in result.diagnostics):
        return result.diagnostics
    return [diagnostic for diagnostic in result.diagnostics if diagnostic.severity == "error"]


def _group_of(diagnostic: Diagnostic) -> object:
    """Return a key that is equal for the messages which are shown as one."""
    if diagnostic.severity == "error" and diagnostic.code not in _ABOUT_OPTIONS:
        return diagnostic
    text = diagnostic.message if diagnostic.code == "ambiguous-unit" else ""
    return diagnostic.severity, diagnostic.code, text


def grouped(results: Iterable[Result], *, quiet: bool) -> Iterator[str]:
    """The first message of each code, with a count of its repeats.

    An error in an input, or a doubtful unit, needs a remedy of its own, and so is always shown.

    Every file that failed or lost something is named. Other warnings, and complaints about the
    options, are grouped across files. They come first, so as not to scroll the failures away.
    """
    general: list[Diagnostic] = []
    by_file: list[list[Diagnostic]] = []
    for result in sorted(results, key=lambda result: not result.ok):
        by_file.append([])
        for diagnostic in visible(result, quiet=quiet):
            mild = result.ok and diagnostic.severity == "warning"
            group = general if mild or diagnostic.code in _ABOUT_OPTIONS else by_file[-1]
            group.append(diagnostic)
    for diagnostics in (general, *by_file):
        by_code = defaultdict(list)
        for diagnostic in diagnostics:
            by_code[_group_of(diagnostic)].append(diagnostic)
        for first, *repeats in by_code.values():
            yield str(first)
            if repeats:
                file_count = len({repeat.file for repeat in repeats} | {first.file})
                where = f", in {file_count} files" if file_count > 1 else ""
                yield f"  and {len(repeats)} more like it{where}; --report FILE lists them all"


def conversion_summary(results: Sequence[Result], *, check: bool) -> str:
    """The closing line of a batch. With `check`, nothing was written, only compared."""
    counts = Counter(result.status for result in results)
    return (
        f"{counts['converted']} {'up to date' if check else 'converted'}, {counts['lossy']} lossy, "
        f"{counts['failed']} failed, {counts['skipped']} skipped{_on_request(results)}"
    )


def check_summary(results: Sequence[Result]) -> str:
    """The closing line of `mpfoconv check`."""
    skipped = sum(result.skipped for result in results)
    by_is_error = Counter(d.severity == "error" for result in results for d in result.diagnostics)
    text = f"{_counted(len(results) - skipped, 'file')} checked: "
    text += f"{_counted(by_is_error[True], 'error')}, {_counted(by_is_error[False], 'warning')}"
    return f"{text}; {skipped} skipped{_on_request(results)}" if skipped else text


def _on_request(results: Sequence[Result]) -> str:
    """Say how many of the skipped files -f would take, as in " (-f csv would take 2)"."""
    counts = Counter(result.format_on_request for result in results if result.format_on_request)
    hints = [f"-f {name} would take {count}" for name, count in sorted(counts.items())]
    return f" ({', '.join(hints)})" if hints else ""


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
