"""Raises the recursion limit and pauses the garbage collector while a conversion runs."""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from mpfoconv import limits

# Each level of a document's nesting takes several nested calls.
_CALL_DEPTH = limits.NESTING * 24


class _Settings:
    """All threads share these, so the first call to begin sets them and the last restores them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._calls = 0
        self._recursion_limit = 0
        self._was_collecting = False

    @contextmanager
    def applied(self) -> Iterator[None]:
        with self._lock:
            if not self._calls:
                self._recursion_limit = sys.getrecursionlimit()
                self._was_collecting = gc.isenabled()
                sys.setrecursionlimit(max(self._recursion_limit, _CALL_DEPTH))
                # Documents have many objects and no cycles, so collecting only wastes time.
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


interpreter_settings = _Settings().applied
