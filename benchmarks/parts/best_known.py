"""Plans and bounds on published cases that are too large to prove."""

import math
from statistics import mean
from typing import NamedTuple

import lexitour
from benchmarks.bench import Bench
from benchmarks.outcome import DisagreementError
from benchmarks.published import BEST_KNOWN, PublishedCase, published_cases
from benchmarks.report import NO_DATA, Goal, Section
from benchmarks.routers.router import OR_TOOLS, PYVRP, Router

THREADS = 2
ROUTERS = (PYVRP, OR_TOOLS)


class Group(NamedTuple):
    """The goals are for the mean share above the best known costs."""

    name: str
    must: float
    aim: float = 0.0
    sampled: int = 3


GROUPS = (
    Group("longest_S", 0.007),
    Group("longest_L", 0.03, 0.005, sampled=1),
    Group("bounded", 0.001),
    Group("capped", 0.007),
    Group("total_S", 0.003),
    Group("atsp_m5", 0.01),
    Group("unit_demand", 0.004, 0.001, sampled=2),
    Group("latency", 0.001),
)
_METHOD = (
    f"`auto` on {THREADS} threads, with 0.05 s a city, at least 5 s and at most 60 s. The best "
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
        "the same time, and can use only one thread. A dash marks a problem that a rival cannot "
        "state."
    )
    routers, lines = ROUTERS if bench.with_rivals else (), []
    for group in GROUPS:
        for case in _evenly_spaced(_cases(bench, group), group.sampled):
            excess, gap = _measured(bench, case)
            named = (f"`{group.name}`", case.name, case.objective)
            rivals = [_rival_excess(bench, router, case) for router in routers]
            lines.append([*named, f"{excess:z.2%}", *rivals, f"{gap:.2%}"])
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
        "goals count it as zero, so that it cannot hide the others. `longest_L` has its cases with "
        "5 and 10 salesmen."
    )
    lines = []
    for group in GROUPS:
        cases = _cases(bench, group)
        excesses, gaps = zip(*(_measured(bench, case) for case in cases), strict=True)
        figures = (mean(excesses), min(excesses), max(excesses), mean(gaps))
        lines.append([f"`{group.name}`", len(cases), *(f"{figure:z.2%}" for figure in figures)])
        above = mean(max(0, excess) for excess in excesses)
        section.goals += _goals(f"`{group.name}`: mean above best known", above, *group[1:3])
        if group.name == "total_S":
            section.goals += _goals("`total_S`: mean reported gap", mean(gaps), 0.03, 0.01)
    section.add_table(
        ["Set", "Cases", "Mean above best known", "Least", "Most", "Mean reported gap"], lines
    )
    return section


def solve_case(case: PublishedCase) -> tuple[float, float]:
    problem = case.problem()
    result = lexitour.solve(problem, time_limit=_seconds_for(problem), threads=THREADS)
    return result.cost, result.bound


def _seconds_for(problem: lexitour.Problem) -> float:
    return min(60, max(5, 0.05 * len(problem.cities)))


def _cases(bench: Bench, group: Group) -> list[PublishedCase]:
    cases = [case for case in published_cases(bench.data) if case.set == group.name]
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


def _goals(claim: str, share: float, must: float, aim: float) -> list[Goal]:
    """An aim is stated to a tenth of a percent, and is met by what rounds to it."""
    return [
        Goal("Must", f"{claim} at most {must:.1%}", f"{share:.2%}", share <= must),
        Goal("Aim", f"{claim} {aim:.1%}", f"{share:.2%}", round(share, 3) <= aim),
    ]
