"""A process that runs one task at a time. Pickles go both ways, on standard input and output.

It is sent a `Task`, or None to stop the last one. It sends a `Report` now and then, and a last one
that `is_final`. It ends when its input does, so it never outlives the server.
"""

import json
import os
import pickle
import queue
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import lexitour
from lexitour import InputError, Problem, Progress, Result
from lexitour.model.stored import plan_from_result
from lexitour.web.draft import priced

# Reports may take this share of a search's time.
_SHARE_OF_REPORTS = 0.1
_NICENESS = 5


class Task(NamedTuple):
    """`search` is called with the problem, `threads`, `progress` and `stop`."""

    problem: Problem
    search: Callable[..., Result]
    read: Callable[[], Problem] | None = None  # anew, in a way that is too slow for a request
    absent: Sequence[int] = ()
    is_result_wanted: bool = False  # as an object, beside its JSON
    threads: int = 1


class Report(NamedTuple):
    result_json: str | None = None
    is_final: bool = False
    result: Result | None = None
    error: str | None = None


Send = Callable[[Report], None]


def serve() -> None:
    # A library that prints must not write among the pickles.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # The server answers first, however many solves are running.
    with suppress(AttributeError, OSError):
        os.nice(_NICENESS)

    def send(report: Report) -> None:
        pickle.dump(report, output)
        output.flush()

    tasks: queue.SimpleQueue[tuple[Task, threading.Event]] = queue.SimpleQueue()
    _warm_up()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            send(_outcome(*tasks.get(), send))
    os._exit(0)


def _warm_up() -> None:
    """Load the engines before anybody waits for them."""
    problem = Problem(points=[[0, 0], [1, 0], [0, 1]])
    lexitour.check(problem, lexitour.solve(problem, threads=1))


def _listen(tasks: "queue.SimpleQueue[tuple[Task, threading.Event]]") -> None:
    stop = threading.Event()
    try:
        while True:
            if (task := pickle.load(sys.stdin.buffer)) is None:
                stop.set()
            else:
                tasks.put((task, stop := threading.Event()))
    finally:
        os._exit(0)


def _outcome(task: Task, stop: threading.Event, send: Send) -> Report:
    try:
        if task.read is not None:
            task = task._replace(problem=task.read())
        reporter = _Reporter(task, send)
        result = task.search(task.problem, threads=task.threads, progress=reporter, stop=stop)
        return Report(json.dumps(result.to_dict()), True, result if task.is_result_wanted else None)
    except InputError as error:
        return Report(is_final=True, error=str(error))
    except MemoryError:
        return Report(is_final=True, error="There is not enough memory for this problem.")


class _Reporter:
    """Sends the plan so far as a result JSON, once the checker has passed it."""

    def __init__(self, task: Task, send: Send) -> None:
        self._task, self._send = task, send
        self._quiet_until = 0.0

    def __call__(self, progress: Progress) -> None:
        began = time.monotonic()
        if began < self._quiet_until or not progress.routes:
            return
        routes = [{"cities": own.cities, "facilities": own.facilities} for own in progress.routes]
        members = priced(
            self._task.problem, plan_from_result({"routes": routes}), self._task.absent
        ).to_dict()
        if not members.pop("violations"):
            members |= {"bound": progress.bound, "gap": progress.gap, "seconds": progress.seconds}
            self._send(Report(json.dumps(members)))
        self._quiet_until = began + (time.monotonic() - began) / _SHARE_OF_REPORTS
