"""Plans and bounds on published cases that are too large to prove."""

from statistics import mean

import lexitour
from benchmarks.bench import Bench
from benchmarks.outcome import DisagreementError
from benchmarks.published import BEST_KNOWN, PublishedCase, published_cases
from benchmarks.report import Section

SETS = (
    "longest_S",
    "longest_L",
    "bounded",
    "capped",
    "total_S",
    "atsp_m5",
    "unit_demand",
    "latency",
)
SAMPLED = dict.fromkeys(SETS, 3) | {"longest_L": 1, "unit_demand": 2}
THREADS = 2


def run(bench: Bench) -> Section:
    return _section(bench, whole=False)


def run_all(bench: Bench) -> Section:
    return _section(bench, whole=True)


def solve_case(case: PublishedCase) -> tuple[float, float]:
    problem = case.problem()
    seconds = min(60, max(5, 0.05 * len(problem.cities)))
    result = lexitour.solve(problem, time_limit=seconds, threads=THREADS)
    return result.cost, result.bound


def _section(bench: Bench, whole: bool) -> Section:
    section = Section("Published cases" if whole else "A sample of published cases")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text("Not run: set `LEXITOUR_DATA` to the folder of public data.")
        return section
    every_case, lines = published_cases(bench.data), []
    for name in SETS:
        of_set = [case for case in every_case if case.set == name and _is_counted(case)]
        cases = of_set if whole else _evenly_spaced(of_set, SAMPLED[name])
        excesses, gaps = zip(*(_measured(bench, case) for case in cases), strict=True)
        shown = f"all {len(cases)}" if whole else "; ".join(case.name for case in cases)
        figures = (mean(excesses), min(excesses), max(excesses), mean(gaps))
        lines.append([f"`{name}`", shown, *(f"{figure:z.2%}" for figure in figures)])
    section.add_text(
        f"`auto` on {THREADS} threads, with 0.05 s a city, at least 5 s and at most 60 s. The best "
        "known costs are from P. He, J.-K. Hao and J. Xia; K. Helsgaun; R. Necula, M. Breaban and "
        "M. Raschip; E. Uchoa and others; and H. Abeledo and others. The reported gap is that "
        "between Lexitour's own plan and bound. Some listed costs are not optimal, so a figure "
        "below zero is no record, and it can hide the others in a mean."
    )
    section.add_table(
        ["Set", "Cases", "Mean above best known", "Least", "Most", "Mean reported gap"], lines
    )
    return section


def _is_counted(case: PublishedCase) -> bool:
    return case.set != "longest_L" or case.salesmen in (5, 10)


def _evenly_spaced(cases: list[PublishedCase], count: int) -> list[PublishedCase]:
    return [cases[len(cases) * (2 * part + 1) // (2 * count)] for part in range(count)]


def _measured(bench: Bench, case: PublishedCase) -> tuple[float, float]:
    cost, bound = bench.measure(f"{case.set} {case.name}", solve_case, case)
    # The published figures have few decimals.
    if bound > case.best_known + 1e-3:
        raise DisagreementError(f"{case.name}: the bound {bound} is above {case.best_known}.")
    return cost / case.best_known - 1, 1 - bound / cost
