"""The interpreter's settings that a conversion needs, which are put back when it ends."""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from mpfoconv import limits

# Room for the few calls that each level of a document's nesting takes.
_CALL_DEPTH = limits.NESTING * 24


class _Settings:
    """All threads share these, so the first call to begin sets them and the last restores them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._calls = 0
        self._recursion_limit = 0
        self._was_collecting = False

    @contextmanager
    def for_documents(self) -> Iterator[None]:
        with self._lock:
            if not self._calls:
                self._recursion_limit, self._was_collecting = (
                    sys.getrecursionlimit(),
                    gc.isenabled(),
                )
                sys.setrecursionlimit(max(self._recursion_limit, _CALL_DEPTH))
                # A document is a tree of many small objects, in which a collector finds nothing.
                gc.disable()
            self._calls += 1
        try:
            yield
        finally:
            with self._lock:
                self._calls -= 1
                if not self._calls:
                    sys.setrecursionlimit(self._recursion_limit)
                    if self._was_collecting:
                        gc.enable()


for_documents = _Settings().for_documents
