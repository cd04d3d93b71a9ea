"""Makes each thread of a Dask cluster a worker of the dispatcher, for as long as it answers."""

import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from lexitour import __version__
from lexitour.model import log
from lexitour.model.run import Run
from lexitour.model.search_state import Steps
from lexitour.parallel.connection import Client, NoThreadError, StoppedError, connected
from lexitour.parallel.dask_plugin import ProblemPlugin, run_task
from lexitour.parallel.dispatcher import Dispatcher, WorkerState
from lexitour.parallel.packing import packed
from lexitour.parallel.threads import started
from lexitour.parallel.worker import Report, Task
from lexitour.solver.settings import Settings

_SECONDS_TO_LEAVE = 0.1


class _LeftError(Exception):
    """The Dask worker is gone, or the run is over."""


class Cluster:
    """Each remote worker has a thread here, which sends it its tasks and waits for its reports."""

    def __init__(
        self, client: Client, run: Run, settings: Settings, threads: list[threading.Thread]
    ) -> None:
        """`threads` gets those that it starts."""
        self._client, self._run, self._settings, self._threads = client, run, settings, threads
        self._name = f"lexitour-{uuid.uuid4().hex}"
        self._job: tuple[Dispatcher, Steps] | None = None
        # By the address of a Dask worker and the number of one of its threads.
        self._served: dict[tuple[str, int], Dispatcher] = {}
        self._threads_at: dict[str, int] = {}
        self._polls = 0
        self._pause = settings.seconds_between_polls / 4
        self._has_news = threading.Event()
        self._over = threading.Event()
        self._warned: set[str] = set()
        self._watcher: threading.Thread | None = None

    def join(self, dispatcher: Dispatcher, steps: Steps) -> None:
        """Have the workers serve this dispatcher. Nothing here waits for the network."""
        is_first, self._job = self._job is None, (dispatcher, steps)
        self._has_news.set()
        if is_first:
            self._watcher = self._start(self._watch, name=self._name)

    def leave(self) -> None:
        self._over.set()
        self._has_news.set()
        if self._watcher is not None:
            self._watcher.join(_SECONDS_TO_LEAVE)

    def _watch(self) -> None:
        # Dask waits for every worker to take the problem, also for one that hangs.
        if (delivery := started(self._deliver)) is None:
            self._run.go_on_with_fewer_threads()
            return
        try:
            delivery.join(self._settings.seconds_between_polls)
            while not self._over.is_set():
                self._has_news.clear()
                self._poll()
                self._has_news.wait(self._settings.seconds_between_polls)
        except Exception as error:
            self._warn(f"The cluster is lost ({_words(error)}). The run goes on without it.")
            self._threads_at = {}
            self._over.set()
        finally:
            delivery.join(self._settings.seconds_overdue)
            with suppress(Exception):
                self._client.unregister_worker_plugin(self._name)

    def _deliver(self) -> None:
        try:
            plugin = ProblemPlugin(packed((self._run.problem, self._settings)), __version__)
            self._client.register_plugin(plugin, name=self._name)
        except Exception as error:
            if self._await_poll():
                self._warn(f"Not every worker could take the problem ({_words(error)}).")

    def _await_poll(self) -> bool:
        """A failure may be the first sign of a lost worker or cluster. Tell if any is left."""
        due = self._polls + 2
        while self._polls < due and not self._over.is_set():
            self._over.wait(self._pause)
        return bool(self._threads_at) and not self._over.is_set()

    def _poll(self) -> None:
        """Ask Dask which workers there are, and begin to serve the new ones."""
        assert self._job is not None
        (dispatcher, steps), self._threads_at = self._job, self._client.nthreads()
        self._polls += 1
        if not self._threads_at:
            self._warn("The cluster has no workers. The run goes on, and they may join it.")
        self._served = {key: own for key, own in self._served.items() if key[0] in self._threads_at}
        for address, threads in self._threads_at.items():
            for key in ((address, thread) for thread in range(threads)):
                if self._served.get(key) is dispatcher or dispatcher.is_closed:
                    continue
                if not self._start(self._serve, dispatcher, steps, address, len(self._threads)):
                    return
                self._served[key] = dispatcher

    def _start(
        self, target: Callable[..., None], *arguments: object, name: str | None = None
    ) -> threading.Thread | None:
        if (thread := started(target, *arguments, name=name)) is None:
            self._run.go_on_with_fewer_threads()
        else:
            self._threads.append(thread)
        return thread

    def _serve(self, dispatcher: Dispatcher, steps: Steps, address: str, number: int) -> None:
        """A new worker gets no node until it has answered, so another try holds nobody up."""
        # The factor is odd, so no two workers get the same seed.
        seed = self._run.seed + (number + 1) * 0x9E3779B97F4A7C15
        send = partial(self._send, dispatcher, steps, address, seed)
        while True:
            try:
                return dispatcher.serve(WorkerState(is_remote=True), send)
            except _LeftError:
                return None
            except Exception as error:
                if not self._await_poll() or address not in self._threads_at:
                    return None
                self._warn(f"The worker {address} failed ({_words(error)}). Others take its work.")
            if self._over.wait(self._settings.seconds_before_retry):
                return None

    def _send(
        self, dispatcher: Dispatcher, steps: Steps, address: str, seed: int, task: Task
    ) -> Report:
        # Dask looks through nested lists for other tasks, which takes long for a plan.
        message = packed((steps, seed, task))
        while (report := self._submit(dispatcher, address, message, task.seconds)) is None:
            if self._over.wait(self._pause):
                raise _LeftError
        return report

    def _submit(
        self, dispatcher: Dispatcher, address: str, message: bytes, seconds: float
    ) -> Report | None:
        future = self._client.submit(run_task, self._name, message, pure=False, workers=[address])
        patience = self._settings.seconds_overdue
        deadline = time.monotonic() + seconds + patience
        done = threading.Event()
        future.add_done_callback(lambda _: done.set())
        while not done.wait(self._pause):
            if dispatcher.is_closed or address not in self._threads_at:
                raise _LeftError
            if time.monotonic() > deadline:
                raise TimeoutError(f"no answer in {patience:g} s")
        report: Report | None = future.result(timeout=patience)
        return report

    def _warn(self, message: str) -> None:
        if not self._over.is_set() and message not in self._warned:
            self._warned.add(message)
            log.warning(message)


@contextmanager
def cluster_for(given: Any, run: Run, settings: Settings) -> Iterator[Cluster | None]:
    """Yield None if the connection's threads cannot start, or the run is stopped first."""
    threads: list[threading.Thread] = []
    with ExitStack() as stack:
        try:
            connection = connected(given, threads, settings.seconds_to_connect, run.is_stopped)
            client = stack.enter_context(connection)
        except StoppedError:
            cluster = None
        except NoThreadError:
            log.warning("The cluster's threads cannot start, so the run goes on without it.")
            cluster = None
        else:
            cluster = Cluster(client, run, settings, threads)
            stack.callback(cluster.leave)
        yield cluster


def _words(error: Exception) -> str:
    return str(error).partition("\n")[0].rstrip(".")[:200] or type(error).__name__
