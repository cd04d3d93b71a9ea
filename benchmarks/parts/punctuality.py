"""How closely a run keeps its time limit, and how soon it answers Ctrl-C."""

import signal
import time

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.report import Goal, Section

SECONDS = (1.0, 1.3, 2.0)
# The cities, whether their costs are given as a table, and the team.
CASES = {
    "60 points, `longest`": (60, False, {"salesmen": 3, "objective": "longest"}),
    "300 points": (300, False, {"salesmen": 5}),
    "A table of 4,000 cities": (4000, True, {"salesmen": 10}),
    "100,000 points": (100_000, False, {"salesmen": 100}),
    "100,000 points, `longest`": (100_000, False, {"salesmen": 100, "objective": "longest"}),
    "100,000 points, 20,000 salesmen": (100_000, False, {"salesmen": 20_000}),
}


def run(bench: Bench) -> Section:
    section = Section("Time limit and Ctrl-C")
    section.add_text(
        f"Even stops, two threads. Each figure is the worst of runs ended after {SECONDS[0]:g}, "
        f"{SECONDS[1]:g} and {SECONDS[2]:g} s."
    )
    rows = {name: bench.measure(f"punctuality, {name}", measure, name) for name in CASES}
    section.add_table(
        ["Case", "Past the time limit", "Answer to Ctrl-C"],
        ([name, *(f"{seconds:z.2f} s" for seconds in row)] for name, row in rows.items()),
    )
    late, slow = map(max, zip(*rows.values(), strict=True))
    allowed = 0.05 * SECONDS[0] + 0.2
    section.goals = [
        Goal("Must", "The time limit is kept within 5% + 0.2 s", f"{late:.2f} s", late <= allowed),
        Goal("Must", "Ctrl-C is answered within 0.5 s", f"{slow:.2f} s", slow <= 0.5),
    ]
    return section


def measure(name: str) -> tuple[float, float]:
    size, as_table, team = CASES[name]
    points = np.random.default_rng(size).uniform(0, 1000, (size, 2))
    costs = np.hypot(*(axis[:, None] - axis for axis in points.T)) if as_table else None
    problem = lexitour.Problem(costs, points=points, stops="even", **team)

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
