"""Hands the tasks of a run to workers, and gathers their results."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from typing import TYPE_CHECKING, Any, TypeAlias

from paralign.corpus.checkpoints import Checkpoints
from paralign.corpus.job import Job
from paralign.executors import map_chunks

if TYPE_CHECKING:
    from paralign.executors import Workers

Task: TypeAlias = tuple[
    Callable[..., Any], *tuple[Any, ...]
]  # The function is called with a job and the rest.


class OutOfMemory:
    """The result of a task that ran out of memory, or that killed every worker that tried it."""


class Crew:
    """The workers of `executor`, or else this process. Those that are `local` share the engine's threads."""

    def __init__(self, job: Job, executor: Workers | None, *, local: bool) -> None:
        self._job, self._executor, self._is_local = job, executor, local

    def run(self, tasks: Sequence[Task], progress: Callable[[float], object] | None = None) -> Iterator[Any]:
        """Yields the result of each task in order. The job's checkpoints then know which ones it used."""
        job = copy(self._job)
        job.checkpoints = Checkpoints(job.checkpoints.folder)
        if self._executor is not None:
            n_threads = job.engine.n_threads // max(len(tasks), 1) if self._is_local else 1
            job.engine = job.engine.replace(threads=max(n_threads, 1))
        lost: tuple[object, set[str]] = OutOfMemory, set()
        results = map_chunks(_perform, job, tasks, executor=self._executor, threads=1, if_lost=lambda: lost)
        for k, (result, used) in enumerate(results, 1):
            self._job.checkpoints.used |= used
            if progress:
                progress(k / len(tasks))
            yield result


def _perform(job: Job, task: Task) -> tuple[object, set[str]]:
    job = copy(job)
    job.checkpoints = Checkpoints(job.checkpoints.folder)
    try:
        return task[0](job, *task[1:]), job.checkpoints.used
    except MemoryError:
        return OutOfMemory, set()


def shares_files(job: Job, executor: Workers) -> bool:
    """Whether the workers see the input and the output folder where the command does."""
    token = f".{os.urandom(8).hex()}.partial"
    job.checkpoints.keep(token, [])
    job.checkpoints.used.discard(token)
    paths = [os.path.join(job.checkpoints.folder, token), *job.inputs.roots]
    if hasattr(executor, "scatter"):  # Dask can ask every worker.
        client: Any = executor
        return all(client.run(_exist, paths).values())
    pool: Any = executor
    return bool(pool.submit(_exist, paths).result())


def _exist(paths: list[str]) -> bool:
    return all(map(os.path.exists, paths))
