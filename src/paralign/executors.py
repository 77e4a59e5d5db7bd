"""Runs chunks of work that share one value: on local cores, on any executor, or on a Dask cluster."""

from __future__ import annotations

import os
from itertools import islice

from paralign.errors import InputError
from paralign.threads import map_threads, n_cores

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from concurrent.futures import Executor
    from typing import Any, TypeAlias, TypeVar

    from distributed import Client

    Workers: TypeAlias = Executor | Client
    Shared = TypeVar("Shared")
    Chunk = TypeVar("Chunk")
    Result = TypeVar("Result")

CHUNKS_AHEAD = 3  # So many for each worker keep it busy while an earlier chunk is awaited.
PATIENCE = 20  # A scheduler is awaited for so many seconds, and so is its first worker.


class WorkerLost(Exception):
    """A task has killed every worker that tried it."""


def map_chunks(
    function: Callable[[Shared, Chunk], Result],
    shared: Shared,
    chunks: Iterable[Chunk],
    *,
    executor: Workers | None = None,
    threads: int | None = None,
    if_lost: Callable[[], Result] | None = None,
) -> Iterator[Result]:
    """Yields ``function(shared, chunk)`` for each chunk, in order.

    Chunks are drawn only a few for each worker ahead of the results, so a generator keeps memory bounded.
    Without `executor` the work runs on `threads` local threads (default: all cores). With one, all three
    arguments must pickle, and a worker is sent `shared` once, not with each chunk. `function` must leave
    `shared` unchanged, and may be run twice on a chunk whose worker died. A chunk that keeps killing its
    workers is a failure, unless `if_lost` gives a result in its place.
    """
    pending = iter(chunks)
    if executor is None:
        n_threads = threads or n_cores()
        while window := list(islice(pending, CHUNKS_AHEAD * n_threads if n_threads > 1 else 1)):
            yield from map_threads(lambda chunk: function(shared, chunk), window, n_threads)
        return

    courier = (_DaskCourier if hasattr(executor, "scatter") else _Courier)(executor, function, shared)
    sent: list[tuple[Any, bytes]] = []
    try:
        while True:
            for chunk in islice(pending, max(0, CHUNKS_AHEAD * courier.n_workers() - len(sent))):
                parcel = _pack(chunk)
                sent.append((courier.send(parcel), parcel))
            if not sent:
                return
            try:
                result = courier.receive(*sent[0])
            except courier.loss:
                if if_lost is None:
                    raise
                result = if_lost()
            del sent[0]
            yield result
    finally:
        for future, _ in sent:
            future.cancel()


def _pack(value: object) -> bytes:
    """Dask would search a list of sentences for its own keys and tasks; it leaves bytes alone."""
    import pickle

    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)


def _unpack(parcel: bytes) -> Any:
    import pickle

    return pickle.loads(parcel)


def _perform(work: tuple[Callable[[Any, Any], Any], Any], parcel: bytes) -> Any:
    function, shared = work
    return function(shared, _unpack(parcel))


_remembered: dict[bytes, Any] = {}  # A worker keeps the function and shared value that it was last sent.


def _perform_remembered(key: bytes, packed_work: bytes | None, parcel: bytes) -> list[Any]:
    """The result in a list, which is empty if this worker has yet to be sent the work called `key`."""
    work = _remembered.get(key)
    if work is None:
        if packed_work is None:
            return []
        work = _unpack(packed_work)
        _remembered.clear()
        _remembered[key] = work
    return [_perform(work, parcel)]


class _Courier:
    """A plain executor cannot address its workers, so each remembers the shared value or asks for it."""

    def __init__(self, executor: Any, function: object, shared: object) -> None:
        self._executor = executor
        self._key = os.urandom(16)
        self._work = _pack((function, shared))
        self._n_sent = 0
        self.loss: type[Exception] = WorkerLost

    def n_workers(self) -> int:
        return getattr(self._executor, "_max_workers", None) or n_cores()

    def send(self, parcel: bytes) -> Any:
        self._n_sent += 1
        # To a process on this machine, sending it every time costs less than being asked for it.
        is_due = self._n_sent <= self.n_workers() or getattr(self._executor, "is_nearby", False)
        work = self._work if is_due else None
        return self._executor.submit(_perform_remembered, self._key, work, parcel)

    def receive(self, future: Any, parcel: bytes) -> Any:
        answer = future.result()
        if not answer:
            answer = self._executor.submit(_perform_remembered, self._key, self._work, parcel).result()
        return answer[0]


class _DaskCourier:
    """The shared value is a task's result, which workers pass among themselves.

    Unlike scattered data, the scheduler can make it again after every worker that held it has died.
    """

    def __init__(self, client: Any, function: object, shared: object) -> None:
        import warnings

        from distributed import KilledWorker

        self._client = client
        self.loss: type[Exception] = KilledWorker
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._work = client.submit(_unpack, _pack((function, shared)), pure=False)
        self._n_workers = self._n_until_recount = 0

    def n_workers(self) -> int:
        if self._n_until_recount <= 0:  # Workers come and go, and asking the scheduler takes a round trip.
            self._n_workers = max(1, sum(self._client.nthreads().values()))
            self._n_until_recount = CHUNKS_AHEAD * self._n_workers
        self._n_until_recount -= 1
        return self._n_workers

    def send(self, parcel: bytes) -> Any:
        return self._client.submit(_perform, self._work, parcel, pure=False)

    def receive(self, future: Any, parcel: bytes) -> Any:
        return future.result()


class Cluster:
    """``with Cluster(address) as executor`` gives a client of that Dask scheduler, or None for no address.

    A scheduler that cannot be reached, has no workers, or is lost meanwhile raises `InputError`.
    """

    def __init__(self, address: str | None) -> None:
        self._address = address
        self._client: Any = None

    def __enter__(self) -> Client | None:
        if self._address is None:
            return None
        if not self._address.strip():  # Dask would take this as a wish for a new cluster.
            raise InputError("the scheduler's address is empty; it looks like tcp://HOST:8786")
        try:
            import distributed
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install 'paralign[dask]'") from None
        connect: Any = distributed.Client
        try:
            self._client = connect(self._address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{self._address}: cannot reach a Dask scheduler: {error}") from None
        try:
            self._client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            self._client.close()
            raise InputError(f"{self._address}: no workers; start one with 'dask worker ADDRESS'") from None
        client: Client = self._client
        return client

    def __exit__(self, kind: object, failure: BaseException | None, traceback: object) -> None:
        if self._client is None:
            return
        from concurrent.futures import CancelledError

        from distributed import KilledWorker
        from distributed.comm.core import CommClosedError

        lost = self._client.status != "running"
        self._client.close()
        if isinstance(failure, KilledWorker):
            raise InputError(f"{self._address}: one chunk killed several workers; give them more memory")
        if isinstance(failure, (CancelledError, CommClosedError)) or (
            lost and isinstance(failure, Exception)
        ):
            raise InputError(f"{self._address}: the connection to the scheduler was lost") from None
