"""A real Dask scheduler and its workers, each a process that listens on loopback only."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# Dask would drop an idle worker's copy of the shared value, which the tests count.
KEEP_REPLICAS = {"DASK_DISTRIBUTED__SCHEDULER__ACTIVE_MEMORY_MANAGER__START": "False"}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


class LoopbackCluster:
    """``with LoopbackCluster(folder) as cluster`` gives `address`, `client`, `scheduler` and `workers`."""

    def __init__(self, folder, n_workers=2):
        self._folder = Path(folder)
        self._n_workers = n_workers
        self._processes = []
        self.workers = []
        self.client = None

    def __enter__(self):
        from distributed import Client

        try:
            card = self._folder / "scheduler.json"
            self.scheduler = self._start("dask_scheduler", "--port", "0", "--scheduler-file", str(card))
            wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("\n}"))
            self.address = json.loads(card.read_text())["address"]
            self.client = Client(self.address, timeout=60, set_as_default=False)
            self.replenish()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *failure):
        if self.client:
            self.client.close()
        for process in self._processes:
            process.kill()
            process.wait()

    def replenish(self):
        """Starts workers in place of those that were killed. They have no nanny to do that."""
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        wait_until(lambda: len(self.client.nthreads()) == len(self.workers))
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", str(self._folder)]
        while len(self.workers) < self._n_workers:
            self.workers.append(self._start("dask_worker", self.address, *options))
        wait_until(lambda: len(self.client.nthreads()) == self._n_workers)

    def kill_worker(self):
        self.workers[0].kill()
        self.workers[0].wait()

    def _start(self, program, *arguments):
        # Workers import the tests' own functions from here.
        path = os.pathsep.join([str(Path(__file__).parent), *filter(None, [os.environ.get("PYTHONPATH")])])
        with open(self._folder / "cluster.log", "ab") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", f"distributed.cli.{program}", *arguments, *LOOPBACK],
                stdout=log,
                stderr=log,
                env={**os.environ, **KEEP_REPLICAS, "PYTHONPATH": path},
            )
        self._processes.append(process)
        return process


class Factor:
    """A shared value that counts how often this process has unpickled one."""

    n_arrivals = 0

    def __init__(self, value):
        self.value = value

    def __setstate__(self, state):
        Factor.n_arrivals += 1
        self.__dict__.update(state)


def multiply(factor, number):
    """Work for the executors' tests. It is here because workers cannot import a test module."""
    time.sleep(0.02 if number % 5 == 0 else 0)
    return factor.value * number, os.getpid(), Factor.n_arrivals
