"""Solves a batch's problems as Dask tasks, and on this machine once the scheduler is lost."""

import threading
import uuid
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import Any

from lexitour.batches.cluster_task import solved_on_worker, stop_batch
from lexitour.batches.local_pool import LocalPool, NoThreadError
from lexitour.batches.solver import Answer, Task
from lexitour.model import log
from lexitour.parallel.connection import Client
from lexitour.parallel.packing import packed
from lexitour.parallel.threads import started


class ClusterPool:
    """Only other threads wait for the network, as a call to a lost scheduler is slow to fail."""

    def __init__(self, client: Client, fallback: LocalPool, seconds_between_polls: float) -> None:
        self._client, self._fallback = client, fallback
        self._name = uuid.uuid4().hex
        self._lock = threading.RLock()
        self._sent: dict[Future[Answer], tuple[Task, Any]] = {}  # with Dask's future
        self._worker_threads: int | None = None
        self._has_left = threading.Event()
        if started(self._watch, seconds_between_polls) is None:
            raise NoThreadError

    def submit(self, task: Task) -> Future[Answer]:
        with self._lock:
            if not self._has_left.is_set():
                try:
                    return self._send(task)
                except Exception:
                    self._fall_back()
            return self._fallback.submit(task)

    def room(self) -> int:
        if self._has_left.is_set():
            return self._fallback.room()
        return 2 * (self._worker_threads or 0) + 2

    def ask_to_stop(self) -> None:
        self._fallback.ask_to_stop()
        if not self._has_left.is_set():
            started(self._tell_workers_to_stop)

    def close(self) -> None:
        self._leave()

    def _send(self, task: Task) -> Future[Answer]:
        if self._client.status != "running":
            raise ConnectionError
        own: Future[Answer] = Future()
        remote = self._client.submit(solved_on_worker, self._name, packed(task), pure=False)
        remote.add_done_callback(partial(self._receive, own))
        self._sent[own] = task, remote
        return own

    def _receive(self, own: Future[Answer], remote: Any) -> None:
        try:
            answer = remote.result()
        except Exception as error:
            if remote.status != "error":
                self._fall_back()
            elif self._claim(own):
                own.set_exception(error)
        else:
            if self._claim(own):
                own.set_result(answer)

    def _claim(self, own: Future[Answer]) -> bool:
        with self._lock:
            return self._sent.pop(own, None) is not None

    def _watch(self, seconds_between_polls: float) -> None:
        try:
            while not self._has_left.is_set():
                threads = sum(self._client.nthreads().values())
                if not threads and self._worker_threads != 0 and not self._has_left.is_set():
                    log.warning("The cluster has no workers. The batch waits for one to join.")
                self._worker_threads = threads
                self._has_left.wait(seconds_between_polls)
        except Exception:
            self._fall_back()

    def _tell_workers_to_stop(self) -> None:
        with suppress(Exception):
            self._client.run(stop_batch, self._name, on_error="ignore")

    def _fall_back(self) -> None:
        with self._lock:
            if self._has_left.is_set():
                return
            log.warning("The cluster is lost. The batch goes on in processes on this machine.")
            for own, task in self._leave().items():
                try:
                    self._fallback.submit(task).add_done_callback(partial(_pass_on, own))
                except NoThreadError as error:
                    own.set_exception(error)

    def _leave(self) -> dict[Future[Answer], Task]:
        """Take back the tasks that have no answer. A worker ends one that is released."""
        with self._lock:
            self._has_left.set()
            sent, self._sent = self._sent, {}
        for _, remote in sent.values():
            remote.release()
        return {own: task for own, (task, _) in sent.items()}


def _pass_on(own: Future[Answer], local: Future[Answer]) -> None:
    try:
        own.set_result(local.result())
    except Exception as error:
        own.set_exception(error)
