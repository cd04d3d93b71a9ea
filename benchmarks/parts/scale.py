"""Time and memory on very many random points."""

import time
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.report import Section, duration, megabytes, times
from benchmarks.timing import peak_megabytes

SIZES = (10_000, 100_000, 1_000_000)
SALESMEN = 100
WORK_PER_CITY = 5e-5


class Figures(NamedTuple):
    first_seconds: float
    seconds: float
    megabytes: float
    first_gap: float
    gap: float


def run(bench: Bench) -> Section:
    section = Section("Very many points")
    section.add_text(
        f"Random points in a square, {SALESMEN} salesmen with even stops, two threads. The first "
        "plan is that of `time_limit=0`. The second run has a work limit of "
        f"{WORK_PER_CITY * 100_000:g} units for each 100,000 cities. Times include making the "
        "`Problem`, and both gaps are to the second run's bound."
    )
    rows = [Figures(*bench.measure(f"{size} points", measure, size)) for size in SIZES]
    section.add_table(
        ["Cities", "First plan", "Its gap", "Equal work a city", "Its gap", "Peak memory"],
        (
            [
                f"{size:,}",
                duration(row.first_seconds),
                f"{row.first_gap:.1%}",
                duration(row.seconds),
                f"{row.gap:.1%}",
                megabytes(row.megabytes),
            ]
            for size, row in zip(SIZES, rows, strict=True)
        ),
    )
    slower = max(large.seconds / small.seconds for small, large in pairwise(rows))
    larger = max(large.megabytes / small.megabytes for small, large in pairwise(rows))
    section.add_text(
        f"Ten times the cities take at most {times(slower)} the time, and {times(larger)} the "
        "memory."
    )
    return section


def measure(size: int) -> Figures:
    points = np.random.default_rng(size).uniform(0, 1e6, (size, 2))

    def timed(**limits: float | None) -> tuple[float, float, float]:
        start = time.perf_counter()
        problem = lexitour.Problem(points=points, salesmen=SALESMEN, stops="even")
        result = lexitour.solve(problem, threads=2, **limits)
        return time.perf_counter() - start, result.cost, result.bound

    first_seconds, first_cost, _ = timed(time_limit=0)
    seconds, cost, bound = timed(time_limit=None, work_limit=WORK_PER_CITY * size)
    gaps = (1 - bound / first_cost, 1 - bound / cost)
    return Figures(first_seconds, seconds, peak_megabytes(), *gaps)
