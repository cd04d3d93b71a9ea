"""Runs jobs side by side, and keeps each result as it comes."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from typing import Any, NamedTuple

from lexitour.batches.jobs import Job
from lexitour.batches.local_pool import NoThreadError
from lexitour.batches.pools import Pool, pool_for
from lexitour.batches.solver import Answer, Task
from lexitour.constraints import fingerprint
from lexitour.model.errors import InputError, check_callback, one_of, whole_number
from lexitour.model.limits import checked_limits
from lexitour.model.result import without_warnings
from lexitour.parallel.packing import packed
from lexitour.problem import Problem, data_of
from lexitour.read.files import FilePath
from lexitour.result import Result
from lexitour.solve import METHODS, Method, usable_threads
from lexitour.storage.restoring import is_proved, result_of, usable_result
from lexitour.storage.result_store import ResultStore
from lexitour.summary import Entry, Summary

# Some systems hold back Ctrl-C during a wait without end.
_SECONDS_A_WAIT = 0.25


class Timeouts(NamedTuple):
    """A batch runs with the defaults, and tests pass in others."""

    seconds_to_collect: float = 1.0  # the plans under way, after Ctrl-C
    seconds_between_polls: float = 1.0  # of a cluster, for its workers


_DEFAULT_TIMEOUTS = Timeouts()


class Settings(NamedTuple):
    """The arguments of each solve."""

    method: Method
    time_limit: float | None
    threads: int
    seed: int
    gap: float | None

    def checked(self) -> "Settings":
        limits = checked_limits(self.time_limit, None, self.gap)
        return Settings(
            one_of(self.method, METHODS, "method"),
            None if limits.seconds == math.inf else limits.seconds,
            whole_number(self.threads, "threads", least=1),
            whole_number(self.seed, "seed"),
            limits.gap,
        )


class _Begun(NamedTuple):
    number: int
    problem: Problem
    note: dict[str, Any]  # what is kept with its result


def run_jobs(
    jobs: Sequence[Job],
    settings: Settings,
    out: FilePath | None,
    workers: int | None,
    cluster: object,
    progress: Callable[[int, int], object] | None,
    remarks: Sequence[str] = (),
    timeouts: Timeouts = _DEFAULT_TIMEOUTS,
) -> Summary:
    check_callback(progress, "progress")
    room = max(1, usable_threads(None) // settings.threads)
    processes = room if workers is None else usable_threads(workers, "workers")
    store = None if out is None else ResultStore(out, [job.name for job in jobs])
    batch = _Batch(jobs, settings, store, progress or (lambda *_: None))
    interrupted = False
    try:
        with pool_for(cluster, processes, timeouts.seconds_between_polls) as pool:
            try:
                batch.run(pool)
            except KeyboardInterrupt:
                batch.collect_early(pool, timeouts.seconds_to_collect)
                raise
    except KeyboardInterrupt:
        interrupted = True
    remarks = (*remarks, *(store.remarks() if store else ()))
    return Summary(entries=batch.entries, interrupted=interrupted, _remarks=remarks)


class _Batch:
    def __init__(
        self,
        jobs: Sequence[Job],
        settings: Settings,
        store: ResultStore | None,
        progress: Callable[[int, int], object],
    ) -> None:
        self.entries = [Entry(name=job.name, salesmen=job.salesmen) for job in jobs]
        self._jobs, self._settings, self._store, self._progress = jobs, settings, store, progress
        self._running: dict[Future[Answer], _Begun] = {}
        self._done = 0

    def run(self, pool: Pool) -> None:
        """A file is read shortly before its turn, so that a large batch needs little memory."""
        self._progress(0, len(self._jobs))
        for number in range(len(self._jobs)):
            while len(self._running) >= pool.room():
                self._gather()
            try:
                self._begin(number, pool)
            except NoThreadError:
                raise
            except Exception as error:
                self._enter(number, error=_message(error))
        while self._running:
            self._gather()

    def collect_early(self, pool: Pool, most_seconds: float) -> None:
        """Stop the problems under way, and keep the plans that come in time."""
        pool.ask_to_stop()
        deadline = time.monotonic() + most_seconds
        # A callback that stopped the batch would also stop this.
        self._progress = lambda *_: None
        while self._running and (seconds := deadline - time.monotonic()) > 0:
            self._gather(min(seconds, _SECONDS_A_WAIT))
        self._gather(0)

    def _begin(self, number: int, pool: Pool) -> None:
        job = self._jobs[number]
        if isinstance(problem := job.pose(), Result):
            return self._enter(number, result=problem)
        note = {"problem": fingerprint(data_of(problem)), **self._settings._asdict()}
        stored = (
            None if self._store is None else self._store.stored(job.name, problem, note["problem"])
        )
        known = usable_result(problem, stored) if stored else None
        if self._store and stored and known and (is_proved(known) or stored["batch"] == note):
            if stored.get("warnings", []) != known.to_dict()["warnings"]:
                known = self._store.keep(job.name, problem, known, stored["batch"])
            return self._enter(number, result=known, reused=True)
        start = without_warnings(known) if known and known.routes else None
        future = pool.submit(Task(packed(problem), self._settings._asdict() | {"start": start}))
        self._running[future] = _Begun(number, problem, note)
        return None

    def _gather(self, seconds: float = _SECONDS_A_WAIT) -> None:
        for future in wait(self._running, seconds, FIRST_COMPLETED).done:
            number, problem, note = self._running[future]
            result = error = None
            try:
                if (answer := future.result()) is not None:
                    result = result_of(problem, answer)
                    # With this mark the note matches no settings, so a later run goes on.
                    mark = {"interrupted": True} if result.interrupted else {}
                    if self._store is not None:
                        name = self._jobs[number].name
                        result = self._store.keep(name, problem, result, note | mark)
            except Exception as failure:
                error = _message(failure)
            # Only now, so that a Ctrl-C during the save leaves the answer to be collected.
            del self._running[future]
            self._enter(number, result=result, error=error)

    def _enter(self, number: int, **outcome: Any) -> None:
        self.entries[number] = replace(self.entries[number], **outcome)
        self._done += 1
        self._progress(self._done, len(self._jobs))


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "There is not enough memory for this problem."
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
