"""Runs kernels, which release the GIL, on several cores."""

from __future__ import annotations

import _thread
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import TypeVar

    Item = TypeVar("Item")
    Result = TypeVar("Result")


def n_cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_threads(function: Callable[[Item], Result], items: Sequence[Item], n_threads: int) -> list[Result]:
    """``[function(item) for item in items]`` on up to `n_threads` threads, the caller's among them.

    The first failure, or Ctrl-C, is raised as soon as the items in hand are done, so keep items short.
    This stands in for `concurrent.futures`, which takes as long to import as a short text takes to align.
    """
    if n_threads <= 1 or len(items) <= 1:
        return [function(item) for item in items]
    results: dict[int, Result] = {}
    failures: list[BaseException] = []
    pending = list(range(len(items) - 1, -1, -1))

    def work() -> None:
        while True:
            try:
                k = pending.pop()
            except IndexError:
                return
            results[k] = function(items[k])

    def assist(busy: _thread.LockType) -> None:
        # It takes the lock itself, so nobody waits for a thread that had no memory to start with.
        with busy:
            try:
                work()
            except BaseException as failure:
                pending.clear()
                failures.append(failure)

    assistants = []
    try:
        for _ in range(min(n_threads, len(items)) - 1):
            busy = _thread.allocate_lock()
            assistants.append(busy)
            try:
                _thread.start_new_thread(assist, (busy,))
            except RuntimeError:  # The system has no more threads to give; fewer do the same work.
                break
        work()
    finally:
        pending.clear()
        for busy in assistants:
            with busy:  # One that has yet to start will find nothing to do.
                pass
    if failures:
        raise failures[0]
    return [results[k] for k in range(len(items))]
