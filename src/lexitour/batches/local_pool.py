"""Solves a batch's problems in processes on this machine, which start when they are needed."""

import pickle
import queue
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from lexitour.batches.solver import LACKS_THREAD, Answer, Task
from lexitour.model import log
from lexitour.model.errors import InputError
from lexitour.parallel.threads import started

# multiprocessing would run the user's script again in each process, and one crash would end all.
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; import lexitour.batches.solver as s; s.serve()"

# Ctrl-C is for the batch, which then asks each process for its plan. Windows has no sessions.
_AWAY_FROM_CTRL_C: dict[str, Any]
if sys.platform == "win32":
    _AWAY_FROM_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _AWAY_FROM_CTRL_C = {"start_new_session": True}


_CAUSE = "It may be short of memory, or at its limit of processes."


class NoThreadError(InputError):
    def __init__(self) -> None:
        super().__init__(
            f"The system refuses the threads that a batch needs. {_CAUSE} "
            "A single solve needs none."
        )


class LocalPool:
    """A thread waits for each process. If the system refuses some, there are fewer of both."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._threads: list[threading.Thread] = []
        self._tasks: queue.SimpleQueue[tuple[Task, Future[Answer]] | None] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []
        self._is_stopping = False

    def submit(self, task: Task) -> Future[Answer]:
        if len(self._threads) < self._count:
            self._add_thread()
        future: Future[Answer] = Future()
        self._tasks.put((task, future))
        return future

    def room(self) -> int:
        return self._count + 1

    def ask_to_stop(self) -> None:
        with self._lock:
            self._is_stopping = True
        for process in self._all:
            # This waits if a process that is still starting has not yet read its task.
            started(_end_input, process)

    def close(self) -> None:
        with self._lock:
            self._is_stopping = True
        for process in self._all:
            process.kill()
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()
        for process in self._all:
            with suppress(OSError), process:
                process.wait()

    def _add_thread(self) -> None:
        if (thread := started(self._serve, name="lexitour")) is not None:
            self._threads.append(thread)
        elif not self._threads:
            raise NoThreadError
        else:
            self._count = len(self._threads)
            log.warning(
                f"The system refused to start a thread, so the batch goes on with fewer. {_CAUSE}"
            )

    def _serve(self) -> None:
        for task, future in iter(self._tasks.get, None):
            try:
                future.set_result(self._solve(task))
            except Exception as error:
                future.set_exception(error)

    def _solve(self, task: Task) -> Answer:
        if (process := self._take()) is None:
            return None
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            answer: Answer | Exception = pickle.load(process.stdout)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            process.kill()
            if self._is_stopping:
                return None
            if process.wait() == LACKS_THREAD:
                raise NoThreadError from None
            raise InputError(
                f"Its process ended with status {process.wait()}, perhaps for lack of memory."
            ) from None
        self._idle.append(process)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _take(self) -> subprocess.Popen[bytes] | None:
        with self._lock:
            if self._is_stopping:
                return None
            if self._idle:
                return self._idle.pop()
            command = [sys.executable, "-c", _SERVE, *sys.path]
            pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._all.append(subprocess.Popen(command, **_AWAY_FROM_CTRL_C, **pipes))
            return self._all[-1]


def _end_input(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    with suppress(OSError):
        process.stdin.close()
