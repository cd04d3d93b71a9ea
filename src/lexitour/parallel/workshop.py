"""What runs on a Dask worker. Dask gives each worker the problem once, as part of a plugin."""

import pickle
import threading
import time
from typing import Any

import distributed

from lexitour import __version__
from lexitour.exact.instance import Instance, Steps
from lexitour.parallel.hand import Hand, Report

# A run that is killed cannot say goodbye, and its hands may hold much memory.
_SECONDS_IDLE = 120.0


class Workshop(distributed.WorkerPlugin):
    def __init__(self, problem: bytes, version: str) -> None:
        self._problem, self._version = problem, version
        self.is_open = False

    def setup(self, worker: Any) -> None:
        self._lock = threading.Lock()
        self._instance: Instance | None = None
        self._hands: dict[int, Hand] = {}
        self._last_use = time.monotonic()
        self._loop, self._threads = worker.loop, worker.state.nthreads
        self._expire()
        self.is_open = True

    def teardown(self, worker: Any) -> None:
        self._loop.remove_timeout(self._timer)

    def carry_out(self, task: bytes) -> Report:
        if self._version != __version__:
            raise RuntimeError(f"it has Lexitour {__version__}, but the run has {self._version}")
        steps, seed, order = pickle.loads(task)
        # Taken out while in use, so that no two threads ever have the same hand.
        hand = self._hands.pop(seed, None) or Hand(self._instance_after(steps), seed, self._threads)
        report = hand.carry_out(order)
        self._hands[seed], self._last_use = hand, time.monotonic()
        return report

    def _instance_after(self, steps: Steps) -> Instance:
        with self._lock:
            if self._instance is None or self._instance.steps != steps:
                self._hands.clear()
                self._instance = Instance(pickle.loads(self._problem)).after(steps)
            if self._instance.steps != steps:
                raise RuntimeError("it scales the costs in another way")
            return self._instance

    def _expire(self) -> None:
        if time.monotonic() > self._last_use + _SECONDS_IDLE:
            self._instance, self._hands = None, {}
        self._timer = self._loop.call_later(_SECONDS_IDLE, self._expire)


def carry_out(workshop: str, task: bytes) -> Report | None:
    """Return None if the problem has not come yet."""
    own = distributed.get_worker().plugins.get(workshop)
    return own.carry_out(task) if isinstance(own, Workshop) and own.is_open else None
