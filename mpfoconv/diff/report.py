"""Defines a difference, and collects differences with their files and lines."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from mpfoconv.model import Document, Entry, Include
from mpfoconv.system.scope import Scope

T = TypeVar("T")
U = TypeVar("U")
# A pair with one thing from each document.
Both = tuple[T, T]

_LONGEST_TEXT = 240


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
        first = _side_text(self.first, self.file or "the first document", self.line)
        second = _side_text(self.second, self.other_file or "the second document", self.other_line)
        return " ".join(f"{self.place}: the {self.what} is {first} but {second}".splitlines())


def _side_text(text: str | None, file: str, line: int) -> str:
    """Write one side of a difference, as in "1 V in a.xml:3". A long text loses its middle."""
    if text is not None and len(text) > _LONGEST_TEXT:
        text = f"{text[: _LONGEST_TEXT // 2]} ... {text[-_LONGEST_TEXT // 2 :]}"
    where = f"{file}:{line}" if line else file
    return f"{'missing' if text is None else text} in {where}"


class Report:
    """Collects the differences between two documents, one for each place and subject."""

    def __init__(self, documents: Both[Document]) -> None:
        self.scopes = each(Scope.of, documents)
        self._sources = [document.source for document in documents]
        self._files = self._sources
        self._included = each(_included_files, documents)
        self._found: dict[Difference, None] = {}

    @property
    def differences(self) -> list[Difference]:
        return list(self._found)

    def enter(self, items: Iterable[object] = (None, None)) -> None:
        """Say which top-level items the next differences are in, as they may be included ones.

        The differences then name the included file. Without `items`, they name the documents again.
        """
        sides = zip(self._included, items, self._sources, strict=True)
        self._files = [included.get(_item_key(item), source) for included, item, source in sides]

    def add(
        self, place: str, what: str, texts: Iterable[str | None], nodes: Iterable[object] = (0, 0)
    ) -> None:
        """Report that `what` differs. `nodes` are the two nodes that differ, or their lines."""
        first, second = texts
        line, other_line = (n if type(n) is int else getattr(n, "line", 0) for n in nodes)
        file, other_file = self._files
        difference = Difference(place, what, first, second, file, line, other_file, other_line)
        self._found[difference] = None

    def add_one_sided(self, side: int, place: str, what: str, text: str, node: object) -> None:
        """Report what only the first (0) or the second (1) document has."""
        if side:
            self.add(place, what, (None, text), (None, node))
        else:
            self.add(place, what, (text, None), (node, None))


def each(change: Callable[[T], U], both: Both[T]) -> Both[U]:
    """Apply `change` to both sides."""
    return change(both[0]), change(both[1])


def either(first: T | None, second: T | None) -> T:
    """The first item of a pair from `paired`, or the second if that stands alone."""
    return next(item for item in (first, second) if item is not None)


def _item_key(item: object) -> Hashable:
    return type(item).__name__, getattr(item, "name", None)


def _included_files(document: Document) -> dict[Hashable, str]:
    """The file of each included value. Any other included item has the line of its include."""
    folder = Path(document.source).parent
    return {
        _item_key(item): str(path) if (path := folder / include.file).is_file() else include.file
        for include in document.all(Include)
        for item in include.items
        if type(item) is Entry
    }


def paired(
    first: Iterable[T], second: Iterable[T], *keys: Callable[[T], Hashable]
) -> Iterator[Both[T | None]]:
    """Pair the items that have equal keys, trying each of `keys` in turn.

    Items that share a key pair up in their order, and the key None pairs with nothing. An item
    without a partner is paired with None.
    """
    mine, theirs = dict(enumerate(first)), dict(enumerate(second))
    partners: dict[int, T] = {}
    for key in keys:
        unpaired: dict[Hashable, list[int]] = {}
        for position, item in reversed(theirs.items()):
            unpaired.setdefault(key(item), []).append(position)
        unpaired.pop(None, None)
        for position, item in mine.items():
            if position not in partners and (candidates := unpaired.get(key(item))):
                partners[position] = theirs.pop(candidates.pop())
    yield from ((item, partners.get(position)) for position, item in mine.items())
    yield from ((None, item) for item in theirs.values())
