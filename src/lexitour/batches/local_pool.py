"""Solves a batch's problems in processes on this machine, which start when they are needed."""

import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from lexitour.batches.solver import Answer, Task
from lexitour.model.errors import InputError

# multiprocessing would run the user's script again in each process, and one crash would end all.
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; import lexitour.batches.solver as s; s.serve()"


class LocalPool:
    def __init__(self, count: int) -> None:
        self._count = count
        self._threads = ThreadPoolExecutor(count, "lexitour")
        self._lock = threading.Lock()
        self._all: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []
        self._is_stopping = False

    def submit(self, task: Task) -> Future[Answer]:
        return self._threads.submit(self._solve, task)

    def room(self) -> int:
        return self._count + 1

    def ask_to_stop(self) -> None:
        with self._lock:
            self._is_stopping = True
        for process in self._all:
            # This waits if a process that is still starting has not yet read its task.
            threading.Thread(target=_end_input, args=[process], daemon=True).start()

    def close(self) -> None:
        with self._lock:
            self._is_stopping = True
        for process in self._all:
            process.kill()
        self._threads.shutdown()
        for process in self._all:
            with suppress(OSError), process:
                process.wait()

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
            # In a session of its own, it does not get the terminal's Ctrl-C.
            pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._all.append(subprocess.Popen(command, start_new_session=True, **pipes))
            return self._all[-1]


def _end_input(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    with suppress(OSError):
        process.stdin.close()
