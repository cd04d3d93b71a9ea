"""The reported gap on problems that are too large to prove, and what the bounds reach alone."""

import time
from dataclasses import dataclass
from statistics import mean
from typing import Literal, get_args

import lexitour
from benchmarks.bench import Bench
from benchmarks.published import (
    BEST_KNOWN,
    fleet_cases,
    published_cases,
    windows_cases,
)
from benchmarks.report import NO_DATA, Section, duration
from benchmarks.routers.router import Posed
from benchmarks.ruled import random_points, seeded
from benchmarks.side_by_side import check_bound, cost_and_bound
from lexitour.model.limits import STEPS_IN_WORK_UNIT
from lexitour.problem import data_of
from lexitour.solver.instance import Instance

THREADS = 2
SECONDS = {"`latency`": 5, "ends": 10}
TRIALS = {"40 stops each": (0, 1), "free counts": (2, 3)}
# The units of work for the bounds alone. They end sooner once they stop rising.
WORK = {
    "large": 40,
    "cvrp-x": 1.25,
    "unit_demand": 1,
    "hfvrp": 2.5,
    "homberger": 2.5,
    "solomon": 0.5,
    "latency": 2.5,
}

Ends = Literal["open routes", "own bases"]


@dataclass(frozen=True)
class EndsCase:
    """Five salesmen on 200 points. Odd trials have clusters, and the last two have free counts."""

    ends: Ends
    trial: int

    @property
    def name(self) -> str:
        return f"{self.ends}, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        salesmen, stops = 5, 40
        bases = salesmen if self.ends == "own bases" else 1
        points = random_points(seeded(self.name), salesmen * stops + bases, self.trial % 2 == 1)
        team = [
            {"stops": stops if self.trial < 2 else [1, None]}
            | ({"start": who} if bases > 1 else {"end": "open"})
            for who in range(salesmen)
        ]
        return lexitour.Problem(points=points, metric="rounded", salesmen=team)


def run(bench: Bench) -> Section:
    section = Section("Reported gaps")
    section.add_text(
        f"The method `auto` runs on {THREADS} threads. The gap is that between its own plan and "
        "bound. Open routes and own bases are five salesmen on 200 random points, on a uniform "
        "map and on a clustered one."
    )
    sets = {
        f"{ends.capitalize()}, {counts}": [(EndsCase(ends, trial), None) for trial in trials]
        for ends in get_args(Ends)
        for counts, trials in TRIALS.items()
    }
    if (bench.data / BEST_KNOWN).is_file():
        sets["`latency`"] = _published(bench, "latency")
    else:
        section.add_text(f"The published cases are not run. {NO_DATA}")
    lines = []
    for name, cases in sets.items():
        seconds, gaps = bench.scaled(SECONDS.get(name, SECONDS["ends"])), []
        for case, best_known in bench.sampled(cases):
            title = f"gap of {name}, {case.name}, {seconds:g} s"
            cost, bound = bench.measure(title, cost_and_bound, case, seconds, THREADS)
            check_bound(case, bound, best_known)
            gaps.append(1 - bound / cost)
        lines.append([name, len(gaps), f"{seconds:g} s", f"{mean(gaps):.1%}", f"{max(gaps):.1%}"])
    section.add_table(["Cases", "How many", "Time", "Mean gap", "Widest"], lines)
    return section


def run_alone(bench: Bench) -> Section:
    section = Section("The bounds alone")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(
        "The bounds that need no search run on one thread, with no plan and no proof, up to a work "
        "limit. The figures are their share below the best known cost, and the times are processor "
        "times."
    )
    lines = []
    for name, units in WORK.items():
        gaps, times, work = [], [], bench.scaled(units)
        for case, best_known in bench.sampled(_published(bench, name)):
            title = f"bounds alone, {name}, {case.name}, {work:g} units"
            bound, seconds = bench.measure(title, bound_alone, case, work)
            check_bound(case, bound, best_known)
            gaps.append(1 - bound / best_known)
            times.append(seconds)
        shares = (f"{share:.1%}" for share in (mean(gaps), max(gaps)))
        lines.append([f"`{name}`", len(gaps), f"{work:g}", *shares, duration(mean(times))])
    section.add_table(["Set", "Cases", "Work limit", "Mean", "Widest", "Mean time"], lines)
    return section


def _published(bench: Bench, name: str) -> list[tuple[Posed, float]]:
    if name in ("homberger", "solomon"):
        cases = windows_cases(bench.data, name)
    else:
        listed = [case for case in published_cases(bench.data) if case.set == name]
        cases = listed or fleet_cases(bench.data, name)
    return [(case, case.best_known) for case in cases]


def bound_alone(case: Posed, work: float) -> tuple[float, float]:
    instance = Instance(data_of(case.problem()))
    core, began = instance.engines(seed=0), time.process_time()
    core.raise_bounds(int(work * STEPS_IN_WORK_UNIT))
    return instance.bound(core), time.process_time() - began
