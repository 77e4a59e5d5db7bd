"""Worker processes on this machine, which are replaced when they die.

`multiprocessing` would run the caller's main module again wherever it cannot fork, and its pools end with the
first worker that is killed.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any

from paralign.executors import WorkerLost

N_ATTEMPTS = 3  # A task that kills so many workers is taken to need more memory than there is.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from paralign.corpus.processes import serve; serve()"
# A worker has no use for NumPy's threads, or for an arena of memory for each of its own.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


class Processes(ThreadPoolExecutor):
    """An executor whose every thread hands its tasks to a process."""

    is_nearby = True

    def __init__(self, n_workers: int) -> None:
        super().__init__(n_workers)
        self._started: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        self._is_closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        try:
            return super().submit(self._perform, pickle.dumps((fn, args, kwargs)))
        except RuntimeError:  # No thread could be started.
            raise MemoryError from None

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Ends the processes at once. Whatever they have finished is on disk."""
        self._is_closed = True
        super().shutdown(wait=False, cancel_futures=True)
        for process in self._started:
            if process.stdin is not None:
                with suppress(OSError, ValueError):
                    process.stdin.close()
        super().shutdown()
        for process in self._started:
            _end(process)

    def _perform(self, task: bytes) -> Any:
        for _ in range(N_ATTEMPTS):
            if self._is_closed:
                break
            process = self._free_process()
            assert process.stdin is not None and process.stdout is not None
            try:
                _send(process.stdin, task)
                answer = _receive(process.stdout)
            except (OSError, EOFError, ValueError):
                process.kill()
                _end(process)
                continue
            self._idle.put(process)
            result, failure = pickle.loads(answer)
            if failure is not None:
                raise failure
            return result
        raise WorkerLost

    def _free_process(self) -> subprocess.Popen[bytes]:
        with suppress(Empty):
            return self._idle.get_nowait()
        command = [sys.executable, "-c", _PROGRAM, *map(os.path.abspath, sys.path)]
        pipe, environment = subprocess.PIPE, _ENVIRONMENT | dict(os.environ)
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment)
        self._started.append(process)
        return process


def _end(process: subprocess.Popen[bytes]) -> None:
    for pipe in (process.stdin, process.stdout):
        if pipe is not None:
            with suppress(OSError):
                pipe.close()
    process.wait()


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "little"))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8), "little")
    message = pipe.read(size)
    if not size or len(message) < size:
        raise EOFError
    return message


def serve() -> None:
    """Performs the tasks on standard input. It ends with that input, even in the middle of a task."""
    import gc

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(200_000)  # Texts are many strings and no cycles.
    answers = os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    tasks: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(_receive(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            function, arguments, keywords = pickle.loads(tasks.get())
            answer = pickle.dumps((function(*arguments, **keywords), None))
        except MemoryError:
            answer = pickle.dumps((None, MemoryError()))
        except Exception as failure:
            failure.add_note(traceback.format_exc())
            answer = pickle.dumps((None, failure))
        try:
            _send(answers, answer)
        except OSError:
            os._exit(0)
