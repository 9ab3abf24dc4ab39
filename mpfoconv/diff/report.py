"""Differences as data, and the collector that gives each its files and lines."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from mpfoconv.model import Document, Entry, Include
from mpfoconv.model.document import with_included
from mpfoconv.system.scope import Scope

T = TypeVar("T")
U = TypeVar("U")
# One thing from each document.
Both = tuple[T, T]

_LONGEST = 240


@dataclass(frozen=True, slots=True)
class Difference:
    """At `place`, `what` is `first` in one document and `second` in the other.

    A side that lacks the item is None. `file` and `line` are in the first document,
    `other_file` and `other_line` in the second; a line is 0 where there is none.
    """

    place: str
    what: str
    first: str | None
    second: str | None
    file: str = ""
    line: int = 0
    other_file: str = ""
    other_line: int = 0

    def __str__(self) -> str:
        first = _told(self.first, self.file or "the first document", self.line)
        second = _told(self.second, self.other_file or "the second document", self.other_line)
        return " ".join(f"{self.place}: the {self.what} is {first} but {second}".splitlines())


def _told(text: str | None, file: str, line: int) -> str:
    if text is not None and len(text) > _LONGEST:
        text = f"{text[: _LONGEST // 2]} ... {text[-_LONGEST // 2 :]}"
    where = f"{file}:{line}" if line else file
    return f"{'missing' if text is None else text} in {where}"


class Report:
    """Collects the differences between two documents, one for each place and subject."""

    def __init__(self, documents: Both[Document]) -> None:
        self.scopes = Scope.of(documents[0]), Scope.of(documents[1])
        self._sources = [document.source for document in documents]
        self._files = self._sources
        self._included = [_included_files(document) for document in documents]
        self._found: dict[Difference, None] = {}

    @property
    def differences(self) -> list[Difference]:
        return list(self._found)

    def enter(self, items: Iterable[object] = (None, None)) -> None:
        """What follows is about these top-level items, which may come from included files."""
        sides = zip(self._included, items, self._sources, strict=True)
        self._files = [included.get(_identity(item), source) for included, item, source in sides]

    def add(
        self, place: str, what: str, texts: Iterable[str | None], nodes: Iterable[Any] = (0, 0)
    ) -> None:
        """`nodes` are the two parts that differ, or their lines."""
        first, second = texts
        line, other_line = (n if type(n) is int else getattr(n, "line", 0) for n in nodes)
        file, other_file = self._files
        difference = Difference(place, what, first, second, file, line, other_file, other_line)
        self._found[difference] = None

    def add_one_sided(self, side: int, place: str, what: str, text: str, node: Any) -> None:
        self.add(place, what, on_side(side, text), on_side(side, node))


def each(change: Callable[[T], U], both: Both[T]) -> Both[U]:
    return change(both[0]), change(both[1])


def on_side(side: int, thing: T) -> Both[T | None]:
    return (None, thing) if side else (thing, None)


def _identity(item: object) -> Hashable:
    return type(item).__name__, getattr(item, "name", None)


def _included_files(document: Document) -> dict[Hashable, str]:
    folder = Path(document.source).parent
    return {
        _identity(item): str(beside)
        if (beside := folder / include.file).is_file()
        else include.file
        for include in with_included(document.items)
        if type(include) is Include
        # An included value has its line in that file, and anything else the line of the include.
        for item in include.items
        if type(item) is Entry
    }


def paired(
    first: Iterable[T], second: Iterable[T], *keys: Callable[[T], Hashable]
) -> Iterator[Both[T | None]]:
    """Items with equal keys, trying each kind of key in turn, and then those left alone.

    Items that share a key pair up in their order. The key None pairs with nothing.
    """
    mine, theirs = dict(enumerate(first)), dict(enumerate(second))
    partners: dict[int, T] = {}
    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for position, item in reversed(theirs.items()):
            waiting.setdefault(key(item), []).append(position)
        waiting.pop(None, None)
        for position, item in mine.items():
            if position not in partners and (candidates := waiting.get(key(item))):
                partners[position] = theirs.pop(candidates.pop())
    yield from ((item, partners.get(position)) for position, item in mine.items())
    yield from ((None, item) for item in theirs.values())
