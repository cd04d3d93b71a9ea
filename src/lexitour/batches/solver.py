"""The far end of a batch: what runs in another process."""

import os
import pickle
import queue
import sys
import threading
from typing import Any

from lexitour.solve import solve


def solved(problem: bytes, arguments: dict[str, Any]) -> dict[str, Any]:
    return solve(pickle.loads(problem), **arguments).to_dict()


def serve() -> None:
    """Answer each task on standard input with a result JSON or an error on standard output."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # Whatever a library prints must not mix with the answers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[tasks], daemon=True).start()
    while True:
        answer: object
        try:
            answer = solved(*tasks.get())
        except Exception as error:
            answer = error
        pickle.dump(answer, answers)
        answers.flush()


def _listen(tasks: queue.SimpleQueue[Any]) -> None:
    """If the batch is killed, the input ends, and so must a solve that has no time limit."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
