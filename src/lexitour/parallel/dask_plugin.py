"""What runs on a Dask worker. Dask gives each worker the problem once, as part of a plugin."""

import pickle
import threading
import time
from typing import Any

import distributed

from lexitour import __version__
from lexitour.model.search_state import Steps
from lexitour.parallel.worker import Report, Worker
from lexitour.solver.instance import Instance

# A run that is killed cannot say goodbye, and its workers may hold much memory.
_SECONDS_IDLE = 120.0


class ProblemPlugin(distributed.WorkerPlugin):
    def __init__(self, problem: bytes, version: str) -> None:
        """`problem` is packed together with the solver's settings."""
        self._problem, self._version = problem, version
        self.is_open = False

    def setup(self, worker: Any) -> None:
        self._lock = threading.Lock()
        self._instance: Instance | None = None
        self._workers: dict[int, Worker] = {}
        self._last_use = time.monotonic()
        self._loop, self._threads = worker.loop, worker.state.nthreads
        self._expire()
        self.is_open = True

    def teardown(self, worker: Any) -> None:
        self._loop.remove_timeout(self._timer)

    def run_task(self, message: bytes) -> Report:
        if self._version != __version__:
            raise RuntimeError(f"it has Lexitour {__version__}, but the run has {self._version}")
        steps, seed, task = pickle.loads(message)
        # It is taken out while in use, so that no two threads ever have the same one.
        worker = self._workers.pop(seed, None)
        worker = worker or Worker(self._instance_after(steps), seed, self._threads)
        report = worker.run(task)
        self._workers[seed], self._last_use = worker, time.monotonic()
        return report

    def _instance_after(self, steps: Steps) -> Instance:
        with self._lock:
            if self._instance is None or self._instance.steps != steps:
                self._workers.clear()
                self._instance = Instance(*pickle.loads(self._problem)).after(steps)
            if self._instance.steps != steps:
                raise RuntimeError("it scales the costs in another way")
            return self._instance

    def _expire(self) -> None:
        if time.monotonic() > self._last_use + _SECONDS_IDLE:
            self._instance, self._workers = None, {}
        self._timer = self._loop.call_later(_SECONDS_IDLE, self._expire)


def run_task(plugin: str, message: bytes) -> Report | None:
    """Return None if the problem has not come yet."""
    own = distributed.get_worker().plugins.get(plugin)
    return own.run_task(message) if isinstance(own, ProblemPlugin) and own.is_open else None
