"""The queue of solves, and the worker processes that run them."""

import os
import pickle
import secrets
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from lexitour.model import log
from lexitour.solve import usable_threads
from lexitour.web.limits import Limits, RefusedError
from lexitour.web.worker import Report, Task

State = Literal["waiting", "running", "done", "failed"]

_SERVE = "import sys; sys.path[:] = sys.argv[1:]; import lexitour.web.worker as w; w.serve()"
_FEWEST_WORKERS, _MOST_WORKERS = 2, 8

# Ctrl-C is for the server, which then ends its workers. Windows has no sessions.
_APART: dict[str, Any]
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _APART = {"start_new_session": True}


class Worker:
    def __init__(self) -> None:
        pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        environment = {key: own for key, own in os.environ.items() if key != "LEXITOUR_TOKEN"}
        command = [sys.executable, "-c", _SERVE, *sys.path]
        self.process = subprocess.Popen(command, env=environment, **pipes, **_APART)
        self._sending = threading.Lock()

    def send(self, message: Task | None) -> None:
        """A worker that has died shows it when its reports are read."""
        assert self.process.stdin is not None
        with self._sending, suppress(OSError, ValueError):
            pickle.dump(message, self.process.stdin)
            self.process.stdin.flush()

    def reports(self) -> Iterator[Report]:
        """Yield those of one task. The last one is final, whatever becomes of the process."""
        assert self.process.stdout is not None
        try:
            while not (report := pickle.load(self.process.stdout)).is_final:
                yield report
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            self.close()
            cause = f"The solve's process ended with status {self.process.returncode}"
            report = Report(is_final=True, error=f"{cause}, perhaps for lack of memory.")
        yield report

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:
            self.process.wait()


@dataclass(eq=False)
class Solve:
    task: Task | None  # until it runs
    on_end: Callable[[Report], None] | None
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    state: State = "waiting"
    result_json: str | None = None
    error: str | None = None
    ended: float | None = None
    is_fetched: bool = False  # since it ended
    is_stopped: bool = False
    worker: Worker | None = None  # while it has the task


class Solves:
    """A thread waits for each worker. No method waits for a solve."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._cores = usable_threads(None)
        self._changed = threading.Condition()
        self._by_id: dict[str, Solve] = {}
        self._waiting: deque[Solve] = deque()
        self._running: set[Solve] = set()
        self._idle: list[Worker] = []
        self._is_closed = False
        count = min(max(self._cores, _FEWEST_WORKERS), _MOST_WORKERS)
        self._threads = [threading.Thread(target=self._work, daemon=True) for _ in range(count)]

    def start(self) -> None:
        """One worker starts ahead of time, and the others when they are needed."""
        self._idle.append(Worker())
        for thread in self._threads:
            thread.start()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
            for worker in filter(None, (own.worker for own in self._running)):
                worker.process.kill()
        for thread in self._threads:
            thread.join()
        for worker in self._idle:
            worker.close()

    def add(self, task: Task, on_end: Callable[[Report], None] | None = None) -> Solve:
        """`on_end` gets the last report, before the solve's state shows that it is over."""
        with self._changed:
            self.check_room()
            solve = Solve(task, on_end)
            self._by_id[solve.id] = solve
            self._waiting.append(solve)
            self._changed.notify()
        return solve

    def check_room(self) -> None:
        """A result that was fetched gives way to a new solve. No other does before it expires."""
        with self._changed:
            if len(self._waiting) >= self._limits.waiting:
                most = self._limits.waiting
                raise RefusedError(429, f"At most {most} solves may wait. Try again later.")
            self._drop_expired()
            if len(self._by_id) < self._limits.kept:
                return
            if (
                spare := next((own for own in self._by_id.values() if own.is_fetched), None)
            ) is None:
                most = self._limits.kept
                raise RefusedError(429, f"At most {most} solves are kept. Fetch or delete some.")
            del self._by_id[spare.id]

    def get(self, id: str) -> Solve:
        with self._changed:
            self._drop_expired()
            if id not in self._by_id:
                raise RefusedError(404, "There is no such solve, or it is no longer kept.")
            return self._by_id[id]

    def stop(self, solve: Solve) -> None:
        """One that is still waiting ends at once, without a result."""
        with self._changed:
            solve.is_stopped = True
            if has_not_begun := solve in self._waiting:
                self._waiting.remove(solve)
            elif solve.worker is not None and solve.task is None:
                solve.worker.send(None)
        if has_not_begun:
            self._end(solve, Report(is_final=True))

    def delete(self, solve: Solve) -> None:
        self.stop(solve)
        with self._changed:
            self._by_id.pop(solve.id, None)

    def _drop_expired(self) -> None:
        oldest = time.monotonic() - self._limits.seconds_kept
        for own in list(self._by_id.values()):
            if own.ended is not None and own.ended < oldest:
                del self._by_id[own.id]

    def _work(self) -> None:
        while (solve := self._next()) is not None:
            try:
                last = self._run(solve)
            except Exception as error:
                # The system may refuse to start a process. The next solve may do better.
                last = Report(is_final=True, error=f"The solve could not be run: {error}")
                if solve.worker is not None:
                    solve.worker.close()
            self._end(solve, last)

    def _next(self) -> Solve | None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._is_closed)
            if self._is_closed:
                return None
            self._running.add(solve := self._waiting.popleft())
            solve.state = "running"
            return solve

    def _run(self, solve: Solve) -> Report:
        worker = self._free_worker()
        with self._changed:
            solve.worker = worker
            threads = max(1, self._cores // (len(self._running) + len(self._waiting)))
            if self._is_closed:
                worker.process.kill()
        assert solve.task is not None
        worker.send(solve.task._replace(threads=threads))
        with self._changed:
            solve.task = None
            if solve.is_stopped:
                worker.send(None)
        for report in worker.reports():
            if not report.is_final:
                solve.result_json = report.result_json
        return report

    def _free_worker(self) -> Worker:
        with self._changed:
            while self._idle:
                if (worker := self._idle.pop()).process.poll() is None:
                    return worker
                worker.close()
        return Worker()

    def _end(self, solve: Solve, last: Report) -> None:
        """A solve that fails keeps the best plan that it had reported."""
        with self._changed:
            if solve.worker is not None:
                self._idle.append(solve.worker)
            self._running.discard(solve)
            on_end, solve.on_end, solve.worker, solve.task = solve.on_end, None, None, None
        solve.result_json, solve.error = last.result_json or solve.result_json, last.error
        try:
            if on_end is not None:
                on_end(last._replace(result_json=solve.result_json))
        except Exception as error:
            # This thread has other solves to run.
            solve.error = f"The result could not be taken up: {error}"
            log.warning(solve.error)
        solve.ended = time.monotonic()
        solve.state = "done" if solve.error is None else "failed"
