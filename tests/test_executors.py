import multiprocessing
import operator
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice

import pytest
from clusters import Factor, LoopbackCluster, multiply

from paralign import InputError, executors
from paralign.executors import Cluster, map_chunks


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    pytest.importorskip("distributed")
    with LoopbackCluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture(scope="module", params=["local", "threads", "processes", "dask", "dask as an executor"])
def executor(request):
    if request.param == "local":
        yield None
    elif request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        with Cluster(request.getfixturevalue("cluster").address) as client:
            yield client if request.param == "dask" else client.get_executor()


def test_results_come_in_order_and_a_worker_unpacks_the_shared_value_once(executor):
    results = list(map_chunks(multiply, Factor(3), range(30), executor=executor, threads=2))
    assert [product for product, _, _ in results] == list(range(0, 90, 3))
    if not isinstance(executor, ThreadPoolExecutor):  # Its first threads may each unpack a copy.
        assert len({(pid, n_arrivals) for _, pid, n_arrivals in results}) == len({r[1] for r in results})


def test_chunks_are_drawn_only_a_little_ahead(executor):
    endless = count()
    results = map_chunks(operator.add, 1, endless, executor=executor, threads=2)
    assert list(islice(results, 5)) == [1, 2, 3, 4, 5]
    assert next(endless) <= 5 + executors.CHUNKS_AHEAD * max(2, executors.n_cores())
    results.close()


def test_a_failure_reaches_the_caller(executor):
    with pytest.raises(ZeroDivisionError):
        list(map_chunks(operator.truediv, 1, [1, 0, 2], executor=executor))


def test_interleaved_runs_keep_their_own_shared_values(executor):
    runs = [map_chunks(operator.mul, factor, range(12), executor=executor) for factor in (2, 5)]
    assert list(zip(*runs, strict=True)) == [(2 * k, 5 * k) for k in range(12)]


def test_the_test_cluster_listens_on_loopback_only(cluster):
    import psutil

    for process in [cluster.scheduler, *cluster.workers]:
        sockets = psutil.Process(process.pid).net_connections()
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


def test_results_survive_the_death_of_every_worker(cluster):
    with Cluster(cluster.address) as client:
        results = map_chunks(operator.mul, 7, range(40), executor=client)
        first = list(islice(results, 10))
        for worker in cluster.workers:
            worker.kill()
            worker.wait()
        cluster.replenish()
        assert first + list(results) == list(range(0, 280, 7))


def test_an_unusable_scheduler_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "PATIENCE", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f"{address}: cannot reach"), Cluster(address):
            pass
    with pytest.raises(InputError, match="is empty"), Cluster(""):
        pass
    monkeypatch.setattr(executors, "PATIENCE", 3)
    with (
        LoopbackCluster(tmp_path, n_workers=0) as idle,
        pytest.raises(InputError, match="no workers"),
        Cluster(idle.address),
    ):
        pass


def test_a_missing_dask_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"paralign\[dask\]"), Cluster("tcp://127.0.0.1:8786"):
        pass


def test_local_work_imports_nothing_heavy():
    script = (
        "import sys; before = set(sys.modules)\n"
        "from paralign.executors import Cluster, map_chunks\n"
        "with Cluster(None) as executor: print(*map_chunks(max, 1, range(3), executor=executor, threads=2))\n"
        "print({'pickle', 'threading', 'concurrent', 'distributed'} & (set(sys.modules) - before))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [*"112", "set()"]
