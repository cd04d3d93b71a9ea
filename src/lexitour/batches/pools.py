"""Where a batch's problems are solved: in processes on this machine, or on a Dask cluster."""

import logging
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, NamedTuple

from lexitour.batches.solver import solved
from lexitour.model.errors import InputError

Stated = dict[str, Any]

# multiprocessing would run the user's script again in each process, and one crash would end all.
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; import lexitour.batches.solver as s; s.serve()"


class Pool(NamedTuple):
    submit: Callable[[bytes, Stated], Future[Stated]]
    room: Callable[[], int]  # for problems under way


def pool_for(cluster: object, processes: int) -> AbstractContextManager[Pool]:
    return _on_processes(processes) if cluster is None else _on_cluster(cluster)


@contextmanager
def _on_processes(count: int) -> Iterator[Pool]:
    processes = _Processes()
    with ThreadPoolExecutor(count, "lexitour") as threads:
        try:
            yield Pool(lambda *task: threads.submit(processes.solve, *task), lambda: count + 1)
        finally:
            processes.end()


class _Processes:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []
        self._has_ended = False

    def solve(self, *task: object) -> Stated:
        process = self._take()
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            answer: Stated | Exception = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            process.kill()
            raise InputError(
                f"Its process ended with status {process.wait()}, perhaps for lack of memory."
            ) from None
        self._idle.append(process)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def end(self) -> None:
        with self._lock:
            self._has_ended = True
        for process in self._all:
            with suppress(OSError), process:
                process.kill()

    def _take(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._has_ended:
                raise InputError("The batch has ended.")
            if self._idle:
                return self._idle.pop()
            command = [sys.executable, "-c", _SERVE, *sys.path]
            # In a session of its own, it does not get the terminal's Ctrl-C.
            pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._all.append(subprocess.Popen(command, start_new_session=True, **pipes))
            return self._all[-1]


@contextmanager
def _on_cluster(cluster: object) -> Iterator[Pool]:
    from lexitour.parallel.connection import connected

    with connected(cluster) as client:
        running: dict[Future[Stated], Any] = {}

        def submit(*task: object) -> Future[Stated]:
            own: Future[Stated] = Future()
            if client.status != "running":
                raise InputError("The cluster is lost.")
            running[own] = client.submit(_solved, pickle.dumps(task), pure=False)
            running[own].add_done_callback(lambda _: _pass_on(running.pop(own, None), own))
            return own

        def room() -> int:
            with suppress(Exception):
                return 2 * int(sum(client.nthreads().values())) + 2
            return 1

        if not client.nthreads():
            logging.getLogger("lexitour").warning("The cluster has no workers yet. Waiting.")
        try:
            yield Pool(submit, room)
        finally:
            # Dask drops a task that nobody holds.
            running.clear()


def _solved(task: bytes) -> Stated:
    return solved(*pickle.loads(task))


def _pass_on(future: Any, own: Future[Stated]) -> None:
    try:
        if future is None or future.cancelled():
            raise InputError("The cluster is lost.")
        own.set_result(future.result())
    except Exception as error:
        own.set_exception(error)
