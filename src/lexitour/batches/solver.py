"""The far end of a batch: what runs in another process."""

import os
import pickle
import queue
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from lexitour.model.result import without_warnings
from lexitour.parallel.threads import started
from lexitour.solve import solve

# For a solve that is slow to notice that it should stop.
_SECONDS_TO_STOP = 3.0
# The exit status of a process that the system refuses a thread.
LACKS_THREAD = 75


class Task(NamedTuple):
    problem: bytes
    arguments: dict[str, Any]


# A result JSON with the key `interrupted`, or None if the batch stopped before the task's turn.
# It has no warnings: they come from the problem as the batch read it.
Answer = dict[str, Any] | None


def solved(task: Task, should_stop: Callable[[], bool]) -> Answer:
    def stop_if_asked(_: object) -> None:
        if should_stop():
            raise KeyboardInterrupt

    if should_stop():
        return None
    result = solve(pickle.loads(task.problem), **task.arguments, progress=stop_if_asked)
    return without_warnings(result) | {"interrupted": result.interrupted}


def serve() -> None:
    """Reply to each task on standard input with an answer or an error on standard output."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # Whatever a library prints must not mix with the answers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    tasks: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
    input_ended = threading.Event()
    if started(_listen, tasks, input_ended) is None:
        # At once, before the batch takes the closed pipe for a crash and kills the process.
        os._exit(LACKS_THREAD)
    # A batch that was killed takes no answer.
    with suppress(OSError), answers:
        while task := tasks.get():
            answer: Answer | Exception
            try:
                answer = solved(task, input_ended.is_set)
            except Exception as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()


def _listen(tasks: queue.SimpleQueue[Task | None], input_ended: threading.Event) -> None:
    """The input ends when the batch stops or is killed, on any system, and so must the solve."""
    with suppress(Exception):
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    input_ended.set()
    tasks.put(None)
    time.sleep(_SECONDS_TO_STOP)
    os._exit(0)
