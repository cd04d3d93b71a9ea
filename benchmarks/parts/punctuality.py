"""How closely a run keeps its time limit, and how soon it answers Ctrl-C."""

import signal
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.report import Section

SECONDS = (1.0, 1.3, 2.0)


def _even(size: int, *, as_table: bool = False, **team: Any) -> lexitour.Problem:
    points = _points(size)
    costs = np.hypot(*(axis[:, None] - axis for axis in points.T)) if as_table else None
    return lexitour.Problem(costs, points=points, stops="even", **team)


def _points(size: int) -> np.ndarray:
    return np.random.default_rng(size).uniform(0, 1000, (size, 2))


def _territories(count: int) -> lexitour.Problem:
    """The team is split into so many territories. Every seventh city is open to all."""
    names = [f"salesman {number}" for number in range(10_000)]
    holders = [names[first::count] for first in range(count)]
    return lexitour.Problem(
        points=_points(100_000),
        salesmen=[{"name": name} for name in names],
        allowed=[holders[city % count] if city % 7 else None for city in range(100_000)],
    )


def _own_factors() -> lexitour.Problem:
    factors = np.random.default_rng(0).uniform(0.5, 2, 50_000).tolist()
    return _even(100_000, salesmen=[{"factor": factor} for factor in factors])


def _own_starts() -> lexitour.Problem:
    return _even(100_000, salesmen=[{"start": str(city)} for city in range(50_000)])


CASES: dict[str, Callable[[], lexitour.Problem]] = {
    "60 points, `longest`": partial(_even, 60, salesmen=3, objective="longest"),
    "300 points": partial(_even, 300, salesmen=5),
    "A table of 4,000 cities": partial(_even, 4000, as_table=True, salesmen=10),
    "100,000 points": partial(_even, 100_000, salesmen=100),
    "100,000 points, `longest`": partial(_even, 100_000, salesmen=100, objective="longest"),
    "100,000 points, 20,000 salesmen": partial(_even, 100_000, salesmen=20_000),
    "100,000 points, 10,000 salesmen in 10 territories": partial(_territories, 10),
    "100,000 points, 10,000 salesmen with a territory each": partial(_territories, 10_000),
    "100,000 points, 50,000 salesmen with their own factors": _own_factors,
    "100,000 points, 50,000 salesmen with their own starts": _own_starts,
}


def run(bench: Bench) -> Section:
    section = Section("Time limit and Ctrl-C")
    section.add_text(
        "Two threads, and even stops unless there are territories. Each figure is the worst of "
        f"runs ended after {SECONDS[0]:g}, {SECONDS[1]:g} and {SECONDS[2]:g} s."
    )
    rows = {name: bench.measure(f"punctuality, {name}", measure, name) for name in CASES}
    section.add_table(
        ["Case", "Past the time limit", "Answer to Ctrl-C"],
        ([name, *(f"{seconds:z.2f} s" for seconds in row)] for name, row in rows.items()),
    )
    return section


def measure(name: str) -> tuple[float, float]:
    problem = CASES[name]()

    def timed(limit: float | None) -> float:
        start = time.perf_counter()
        lexitour.solve(problem, time_limit=limit, threads=2)
        return time.perf_counter() - start

    def interrupted(after: float) -> float:
        signal.setitimer(signal.ITIMER_REAL, after)
        return timed(None)

    signal.signal(signal.SIGALRM, signal.default_int_handler)
    late, slow = (max(end(after) - after for after in SECONDS) for end in (timed, interrupted))
    return late, slow
