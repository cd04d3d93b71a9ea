"""Plans and bounds on published cases that are too large to prove."""

import math
from functools import partial
from itertools import chain
from statistics import mean

import lexitour
from benchmarks.bench import Bench
from benchmarks.outcome import DisagreementError
from benchmarks.published import BEST_KNOWN, PublishedCase, published_cases
from benchmarks.report import NO_DATA, Section
from benchmarks.routers.router import OR_TOOLS, PYVRP, Router

ROUTERS = (PYVRP, OR_TOOLS)


# The sets of published cases, and how many of each are in the sample.
SAMPLED = {
    "longest_S": 3,
    "longest_L": 1,
    "bounded": 3,
    "capped": 3,
    "total_S": 3,
    "atsp_m5": 3,
    "unit_demand": 2,
    "latency": 3,
}
_METHOD = (
    "`auto` on one thread, with 0.05 s a city, at least 5 s and at most 60 s. The best "
    "known costs are from P. He, J.-K. Hao and J. Xia; K. Helsgaun; R. Necula, M. Breaban and "
    "M. Raschip; E. Uchoa and others; and H. Abeledo and others. The reported gap is that "
    "between Lexitour's own plan and bound."
)


def run(bench: Bench) -> Section:
    section = Section("A sample of published cases, against PyVRP and OR-Tools")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(
        f"{_METHOD} The solvers' columns give the share above the best known cost. The rivals get "
        "the same time. A dash marks a problem that a rival cannot state."
    )
    routers = ROUTERS if bench.with_rivals else ()

    def line(case: PublishedCase) -> list[str]:
        excess, gap = _measured(bench, case)
        rivals = [_rival_excess(bench, router, case) for router in routers]
        return [f"`{case.set}`", case.name, case.objective, f"{excess:z.2%}", *rivals, f"{gap:.2%}"]

    sample = (_evenly_spaced(_cases(bench, group), count) for group, count in SAMPLED.items())
    lines = bench.each(line, chain.from_iterable(sample))
    names = [router.name for router in routers]
    section.add_table(["Set", "Case", "Objective", "Lexitour", *names, "Reported gap"], lines)
    return section


def run_all(bench: Bench) -> Section:
    section = Section("Published cases")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(
        f"{_METHOD} Some listed costs are not optimal, so a figure below zero is no record. The "
        "second mean counts it as zero, so that it cannot hide the others. `longest_L` has its "
        "cases with 5 and 10 salesmen."
    )
    lines = []
    for group in SAMPLED:
        cases = _cases(bench, group)
        excesses, gaps = zip(*bench.each(partial(_measured, bench), cases), strict=True)
        above = mean(max(0, excess) for excess in excesses)
        figures = (mean(excesses), above, min(excesses), max(excesses), mean(gaps))
        lines.append([f"`{group}`", len(cases), *(f"{figure:z.2%}" for figure in figures)])
    means = ["Mean above best known", "Without gains"]
    section.add_table(["Set", "Cases", *means, "Least", "Most", "Mean reported gap"], lines)
    return section


def solve_case(case: PublishedCase) -> tuple[float, float]:
    problem = case.problem()
    result = lexitour.solve(problem, time_limit=_seconds_for(problem), threads=1)
    return result.cost, result.bound


def _seconds_for(problem: lexitour.Problem) -> float:
    return min(60, max(5, 0.05 * len(problem.cities)))


def _cases(bench: Bench, group: str) -> list[PublishedCase]:
    cases = [case for case in published_cases(bench.data) if case.set == group]
    return [case for case in cases if case.set != "longest_L" or case.salesmen in (5, 10)]


def _evenly_spaced(cases: list[PublishedCase], count: int) -> list[PublishedCase]:
    return [cases[len(cases) * (2 * part + 1) // (2 * count)] for part in range(count)]


def _measured(bench: Bench, case: PublishedCase) -> tuple[float, float]:
    cost, bound = bench.measure(f"{case.set} {case.name}, {case.objective}", solve_case, case)
    # The published figures have few decimals.
    if bound > case.best_known + 1e-3:
        raise DisagreementError(f"{case.name}: the bound {bound} is above {case.best_known}.")
    return cost / case.best_known - 1, 1 - bound / cost


def _rival_excess(bench: Bench, router: Router, case: PublishedCase) -> str:
    if not router.can_state(problem := case.problem()):
        return "-"
    cost = bench.run_router(router, case, _seconds_for(problem))
    return "no valid plan" if cost == math.inf else f"{cost / case.best_known - 1:z.2%}"
