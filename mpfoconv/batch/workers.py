"""Runs one function over many tasks, so that a worker's death costs only the task it held.

`ProcessPoolExecutor` cannot promise that: one death fails every pending task, without saying
which was the cause, and a death in the middle of a large result makes it wait for ever.
"""

from __future__ import annotations

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future
    from multiprocessing.connection import Connection

T = TypeVar("T")
R = TypeVar("R")


class LostResult(NamedTuple):
    """Stands for a result that never came. `cause` completes the sentence "its worker ..."."""

    cause: str


def run(
    function: Callable[[T], R], tasks: Sequence[T], jobs: int | None, executor: Executor | None
) -> Generator[tuple[T, R | LostResult]]:
    """Yield each task with its outcome as it finishes. Closing the generator stops the work.

    The tasks go to `executor` if there is one, and otherwise to `jobs` processes, by default one
    for each core. If one process is enough, they run in this one.
    """
    count = min(jobs or _cores(), len(tasks))
    if executor is not None:
        yield from _on_executor(function, tasks, executor)
    elif count > 1:
        yield from _in_processes(function, deque(tasks), count)
    else:
        yield from ((task, function(task)) for task in tasks)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _on_executor(
    function: Callable[[T], R], tasks: Sequence[T], executor: Executor
) -> Iterator[tuple[T, R | LostResult]]:
    """Submit every task and yield the outcomes. Stopping early cancels those still pending."""
    from concurrent.futures import BrokenExecutor
    from queue import SimpleQueue

    pending: dict[Future[R], T] = {}
    # Unlike `as_completed`, a callback also hears of futures that the executor cancels.
    done: SimpleQueue[Future[R]] = SimpleQueue()
    try:
        for task in tasks:
            try:
                future = executor.submit(function, task)
            except BrokenExecutor as error:
                yield task, _failure(error)
            else:
                pending[future] = task
                future.add_done_callback(done.put)
            # An executor that works inside `submit` must not pile up every result.
            if not done.empty():
                yield _collect(done.get(), pending)
        while pending:
            yield _collect(done.get(), pending)
    finally:
        for future in pending:
            future.cancel()


def _collect(future: Future[R], pending: dict[Future[R], T]) -> tuple[T, R | LostResult]:
    """Remove a finished future from `pending`, and return its task and outcome."""
    task = pending.pop(future)
    try:
        return task, future.result()
    except Exception as error:
        return task, _failure(error)


def _failure(error: Exception) -> LostResult:
    return LostResult(f"failed with {type(error).__name__}: {error}".removesuffix(": "))


def _in_processes(
    function: Callable[[T], R], waiting: deque[T], count: int
) -> Iterator[tuple[T, R | LostResult]]:
    """Keep up to `count` workers busy, and replace any that dies while tasks are waiting."""
    from multiprocessing.connection import wait

    workers: list[_Worker[T, R]] = []
    try:
        while waiting or workers:
            while waiting and len(workers) < count:
                with _interrupts_deferred():
                    workers.append(_Worker(function))
                workers[-1].send(waiting.popleft())
            ready = wait([worker.pipe for worker in workers])
            for worker in [worker for worker in workers if worker.pipe in ready]:
                task, outcome = worker.task, worker.receive()
                if waiting and not isinstance(outcome, LostResult):
                    worker.send(waiting.popleft())
                else:
                    workers.remove(worker)
                    worker.stop()
                yield task, outcome
    finally:
        for worker in workers:
            worker.stop()


class _Worker(Generic[T, R]):
    """A process that holds one task at a time."""

    task: T

    def __init__(self, function: Callable[[T], R]) -> None:
        import multiprocessing
        import threading

        # A forked worker has everything imported already, but threads make forking unsafe.
        forks = sys.platform == "linux" and threading.active_count() == 1
        context = multiprocessing.get_context("fork") if forks else multiprocessing.get_context()
        self.pipe, child_end = context.Pipe()
        arguments = function, child_end, self.pipe
        self.process = context.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        child_end.close()

    def send(self, task: T) -> None:
        self.task = task
        with suppress(OSError):  # If the worker has died, `receive` reports it.
            self.pipe.send(task)

    def receive(self) -> R | LostResult:
        """Wait for the task's result, or say how the process ended if it has died."""
        try:
            result: R = self.pipe.recv()
            return result
        except (EOFError, OSError):
            self.process.join()
            code = self.process.exitcode or 0
            return LostResult(
                f"was killed by signal {-code}" if code < 0 else f"exited with {code}"
            )

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _serve(function: Callable[[T], R], pipe: Connection, parent_end: Connection) -> None:
    """Run a worker's loop: receive a task, and send back its result."""
    # Ctrl-C reaches the whole group; the parent alone answers it, and stops the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # Otherwise the worker would not notice that its parent is gone.
    parent_end.close()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(function(pipe.recv()))


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Delay Ctrl-C, which a worker that is still starting would answer with a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
