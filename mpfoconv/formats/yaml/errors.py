"""Lets the YAML reader go on after an error, so that one run reports all of a file's errors."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from mpfoconv.diagnostics import ConversionError, Diagnostic, Log

T = TypeVar("T")
U = TypeVar("U")

# A file with more errors than this has one mistake throughout, and is read no further.
_MOST_ERRORS = 100


class _SeveralErrors(ConversionError):
    """Carries the errors of several parts of a file up to `reporting_all`."""

    def __init__(self, found: list[Diagnostic]) -> None:
        last = found[-1]
        super().__init__(last.code, last.message, last.line, last.remedy, last.file)
        self.found = found


class Errors:
    """Collects the errors of parts that can be read one without the other."""

    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}

    def add(self, error: ConversionError) -> None:
        """Keep an error. Passing a limit ends the reading, as going on would cost as much."""
        found = error.found if isinstance(error, _SeveralErrors) else [error.diagnostic]
        self._found.update(dict.fromkeys(found))
        if len(self._found) >= _MOST_ERRORS or any(each.code == "limit" for each in found):
            self.raise_any()

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep an error that is raised inside, and go on after the block."""
        try:
            yield
        except ConversionError as error:
            self.add(error)

    def raise_any(self) -> None:
        if self._found:
            raise _SeveralErrors(sorted(self._found, key=lambda found: found.line)) from None


def read_each(read: Callable[[T], U], parts: Iterable[T]) -> list[U]:
    """Return what `read` makes of each part. If some fail, the others are still tried."""
    errors, results = Errors(), []
    for part in parts:
        try:
            results.append(read(part))
        except ConversionError as error:
            errors.add(error)
    errors.raise_any()
    return results


@contextmanager
def reporting_all(log: Log) -> Iterator[None]:
    """If several errors are raised inside, log all but the last, and raise that one."""
    try:
        yield
    except _SeveralErrors as error:
        *earlier, last = error.found
        for found in earlier:
            log.add(found.code, found.message, found.line, found.remedy, severity="error")
        raise ConversionError(last.code, last.message, last.line, last.remedy) from None
