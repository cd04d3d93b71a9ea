"""Times Lexitour itself. These functions are meant to run in a process of their own."""

import resource
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import lexitour
from benchmarks.cases import Case, FileCase
from benchmarks.outcome import Outcome
from lexitour.problem import data_of
from lexitour.solve import Method

MOST_REPEATS = 5
REPEAT_FOR_SECONDS = 0.5
_WARM_UP = Case("shared", (2, 3))


@dataclass(frozen=True)
class Series:
    """The outcome of each case, and the peak memory of the process that solved them all."""

    outcomes: list[Outcome]
    peak_megabytes: float

    @property
    def seconds(self) -> list[float]:
        return [outcome.seconds for outcome in self.outcomes]

    @property
    def time_outs(self) -> int:
        return sum(not outcome.proved for outcome in self.outcomes)


def time_solves(cases: Sequence[Case | FileCase], method: Method, time_limit: float) -> Series:
    # The first solve imports the engine, and the rivals' imports are not counted either.
    lexitour.solve(_WARM_UP.problem(), method)
    return Series([_median_solve(case, method, time_limit) for case in cases], peak_megabytes())


def time_alphabets(cases: Sequence[Case]) -> list[float]:
    from lexitour.paper.alphabet import build_alphabet

    def time_once(problem: lexitour.Problem) -> float:
        start = time.perf_counter()
        build_alphabet(data_of(problem))
        return time.perf_counter() - start

    return [median(time_once(case.problem()) for _ in range(MOST_REPEATS)) for case in cases]


def _median_solve(case: Case | FileCase, method: Method, time_limit: float) -> Outcome:
    seconds: list[float] = []
    while len(seconds) < MOST_REPEATS and sum(seconds) < REPEAT_FOR_SECONDS:
        # A new Problem each time, so that nothing it caches is carried over.
        problem = case.problem()
        start = time.perf_counter()
        result = lexitour.solve(problem, method, time_limit, threads=1)
        seconds.append(time.perf_counter() - start)
        if result.status in ("feasible", "unknown"):
            return Outcome(result.cost, proved=False, seconds=time_limit)
    return Outcome(result.cost, proved=True, seconds=median(seconds))


def peak_megabytes() -> float:
    if sys.platform == "linux":
        # Here getrusage would count the peak of the process that started this one.
        status = Path("/proc/self/status").read_text(encoding="utf-8")
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
