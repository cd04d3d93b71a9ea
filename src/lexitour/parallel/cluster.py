"""Gives each thread of each Dask worker a seat at the board, for as long as it answers."""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from lexitour import __version__
from lexitour.exact.instance import Steps
from lexitour.model.run import Run
from lexitour.parallel.board import Board, Seat
from lexitour.parallel.connection import Client, connected
from lexitour.parallel.hand import Order, Report
from lexitour.parallel.packing import packed
from lexitour.parallel.workshop import Workshop, carry_out

_SECONDS_BETWEEN_ROLL_CALLS = 1.0
# Dask takes minutes to give up on a worker that hangs. Its blocks should not wait for that.
SECONDS_OVERDUE = 60.0
SECONDS_BEFORE_ANOTHER_TRY = 10.0
_SECONDS_TO_LEAVE = 0.1

_log = logging.getLogger("lexitour")

# A worker's address, and one of its threads.
_Place = tuple[str, int]


class _LeftError(Exception):
    """The worker is gone, or the run is over."""


class Cluster:
    def __init__(self, client: Client, run: Run, threads: list[threading.Thread]) -> None:
        """`threads` gets those that it starts."""
        self._client, self._run, self._threads = client, run, threads
        self._name = f"lexitour-{uuid.uuid4().hex}"
        self._job: tuple[Board, Steps] | None = None
        self._seated: dict[_Place, Board] = {}
        self._workers: dict[str, int] = {}
        self._roll_calls = 0
        self._has_news = threading.Event()
        self._over = threading.Event()
        self._warned: set[str] = set()
        self._watcher = threading.Thread(target=self._watch, name=self._name, daemon=True)

    def join(self, board: Board, steps: Steps) -> None:
        """Have the workers serve this board. Nothing here waits for the network."""
        is_first, self._job = self._job is None, (board, steps)
        self._has_news.set()
        if is_first:
            self._start(self._watcher)

    def leave(self) -> None:
        self._over.set()
        self._has_news.set()
        if self._watcher.is_alive():
            self._watcher.join(_SECONDS_TO_LEAVE)

    def _watch(self) -> None:
        # Dask waits for every worker to take the problem, also for one that hangs.
        delivery = threading.Thread(target=self._deliver, daemon=True)
        try:
            delivery.start()
            delivery.join(_SECONDS_BETWEEN_ROLL_CALLS)
            while not self._over.is_set():
                self._has_news.clear()
                self._call_the_roll()
                self._has_news.wait(_SECONDS_BETWEEN_ROLL_CALLS)
        except Exception as error:
            self._warn(f"The cluster is lost ({_words(error)}). The run goes on without it.")
            self._workers = {}
            self._over.set()
        finally:
            delivery.join(SECONDS_OVERDUE)
            with suppress(Exception):
                self._client.unregister_worker_plugin(self._name)

    def _deliver(self) -> None:
        try:
            workshop = Workshop(packed(self._run.problem), __version__)
            self._client.register_plugin(workshop, name=self._name)
        except Exception as error:
            if self._await_roll_call():
                self._warn(f"Not every worker could take the problem ({_words(error)}).")

    def _await_roll_call(self) -> bool:
        """A failure may be the first sign of a lost worker or cluster. Tell if any is left."""
        due = self._roll_calls + 2
        while self._roll_calls < due and not self._over.is_set():
            self._over.wait(_SECONDS_BETWEEN_ROLL_CALLS / 4)
        return bool(self._workers) and not self._over.is_set()

    def _call_the_roll(self) -> None:
        assert self._job is not None
        (board, steps), self._workers = self._job, self._client.nthreads()
        self._roll_calls += 1
        if not self._workers:
            self._warn("The cluster has no workers. The run goes on, and they may join it.")
        self._seated = {key: own for key, own in self._seated.items() if key[0] in self._workers}
        for worker, threads in self._workers.items():
            for place in ((worker, thread) for thread in range(threads)):
                if self._seated.get(place) is not board and not board.is_closed:
                    self._seated[place] = board
                    job = (board, steps, worker, len(self._threads))
                    self._start(threading.Thread(target=self._serve, args=job, daemon=True))

    def _start(self, thread: threading.Thread) -> None:
        self._threads.append(thread)
        thread.start()

    def _serve(self, board: Board, steps: Steps, worker: str, hand: int) -> None:
        """A new seat gets no block until it has answered, so another try holds nobody up."""
        send = partial(self._send, board, steps, worker, hand)
        while True:
            try:
                return board.serve(Seat(is_remote=True), send)
            except _LeftError:
                return None
            except Exception as error:
                if not self._await_roll_call() or worker not in self._workers:
                    return None
                self._warn(f"The worker {worker} failed ({_words(error)}). Others take its work.")
            if self._over.wait(SECONDS_BEFORE_ANOTHER_TRY):
                return None

    def _send(self, board: Board, steps: Steps, worker: str, hand: int, order: Order) -> Report:
        # Odd, so that no two hands get the same seed.
        seed = self._run.seed + hand * 0x9E3779B97F4A7C15
        # Dask looks through nested lists for other tasks, which takes long for a plan.
        task = packed((steps, seed, order))
        while (report := self._answer(board, worker, task, order.seconds)) is None:
            if self._over.wait(_SECONDS_BETWEEN_ROLL_CALLS / 4):
                raise _LeftError
        return report

    def _answer(self, board: Board, worker: str, task: bytes, seconds: float) -> Report | None:
        future = self._client.submit(carry_out, self._name, task, pure=False, workers=[worker])
        done = threading.Event()
        future.add_done_callback(lambda _: done.set())
        overdue = time.monotonic() + seconds + SECONDS_OVERDUE
        while not done.wait(_SECONDS_BETWEEN_ROLL_CALLS / 4):
            if board.is_closed or worker not in self._workers:
                raise _LeftError
            if time.monotonic() > overdue:
                raise TimeoutError(f"no answer in {SECONDS_OVERDUE:g} s")
        report: Report | None = future.result(timeout=SECONDS_OVERDUE)
        return report

    def _warn(self, message: str) -> None:
        if not self._over.is_set() and message not in self._warned:
            self._warned.add(message)
            _log.warning(message)


@contextmanager
def cluster_for(given: Any, run: Run) -> Iterator[Cluster]:
    threads: list[threading.Thread] = []
    with connected(given, threads) as client:
        cluster = Cluster(client, run, threads)
        try:
            yield cluster
        finally:
            cluster.leave()


def _words(error: Exception) -> str:
    return str(error).partition("\n")[0].rstrip(".")[:200] or type(error).__name__
