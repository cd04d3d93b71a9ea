"""What a Dask worker runs for a batch."""

import pickle
from typing import Any

import distributed

from lexitour.batches.solver import Answer, solved

_stopped_batches: set[str] = set()


def stop_batch(batch: str) -> None:
    _stopped_batches.add(batch)


def solved_on_worker(batch: str, task: bytes) -> Answer:
    worker: Any = distributed.get_worker()
    key = worker.get_current_task()

    def should_stop() -> bool:
        # Dask cannot end a thread. It only marks a task that nobody waits for any more.
        state = worker.state.tasks.get(key)
        is_dropped = state is None or state.state == "cancelled"
        is_closing = worker.status.name in ("closing", "closed")
        return is_dropped or is_closing or batch in _stopped_batches

    answer = solved(pickle.loads(task), should_stop)
    if (answer is None or answer["interrupted"]) and batch not in _stopped_batches:
        # If the batch still wants this task, half a solve must not pass for its answer.
        raise distributed.Reschedule
    return answer
