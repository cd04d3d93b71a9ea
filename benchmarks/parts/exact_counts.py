"""Large cases with exact counts: plans beside the routing rivals, and bounds."""

from functools import partial
from itertools import product
from statistics import median

import lexitour
from benchmarks.bench import Bench
from benchmarks.counted import TEAM_CASES, MapCase, map_cases
from benchmarks.outcome import DisagreementError
from benchmarks.plots import DotPlot
from benchmarks.report import NO_DATA, Section, figure
from benchmarks.routers.router import OR_TOOLS, PYVRP, Posed, Router

SEEDS = (0, 1, 2)
OUR_SECONDS = (0.6, 3)
RIVAL_SECONDS = 60
BOUND_SECONDS = 60


def run(bench: Bench) -> Section:
    section = Section("Exact counts, against PyVRP and OR-Tools")
    section.add_text(
        "One thread each. Lexitour and PyVRP show the median of three seeds; OR-Tools routing has "
        "no seed. The first five cases are from TSPLIB. In `factors300` each salesman has a factor "
        "of his own, and in `delays500` his own delay on every leg. Stating a problem to a rival "
        "is not timed."
    )
    cases = [*map_cases(bench.data), *TEAM_CASES]
    if len(cases) == len(TEAM_CASES):
        section.add_text(f"The TSPLIB cases are left out. {NO_DATA}")
    columns = {
        f"Lexitour {seconds:g} s": bench.each(partial(_our_median, bench, seconds), cases)
        for seconds in OUR_SECONDS
    }
    if bench.with_rivals:
        pyvrp = _rival_medians(bench, PYVRP, cases, SEEDS)
        or_tools = _rival_medians(bench, OR_TOOLS, cases, SEEDS[:1])
        columns |= {f"PyVRP {RIVAL_SECONDS} s": pyvrp, f"OR-Tools {RIVAL_SECONDS} s": or_tools}
        section.add_plot(_plot([case.name for case in cases], columns))
    section.add_table(
        ["Case", "Salesmen", *columns],
        (
            [case.name, len(case.stops), *map(_shown, costs)]
            for case, *costs in zip(cases, *columns.values(), strict=True)
        ),
    )
    return section


def run_bounds(bench: Bench) -> Section:
    section = Section("Bounds with exact counts")
    if not (cases := map_cases(bench.data)):
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(
        f"`auto` for {BOUND_SECONDS} s on two threads. The last column is the gap that the same "
        "plan would get from Lexitour's bound for free counts."
    )
    lines = []
    for case in cases:
        cost, bound, blind = bench.measure(f"bounds of {case.name}", plan_and_bounds, case)
        if blind > cost:
            raise DisagreementError(f"{case.name}: the bound {blind} is above the plan {cost}.")
        gaps = (f"{1 - own / cost:.1%}" for own in (bound, blind))
        lines.append([case.name, cost, bound, *gaps])
    section.add_table(["Case", "Plan", "Bound", "Reported gap", "Without the counts"], lines)
    return section


def our_cost(case: Posed, seconds: float, seed: int) -> float:
    return lexitour.solve(case.problem(), time_limit=seconds, threads=1, seed=seed).cost


def plan_and_bounds(case: MapCase) -> tuple[float, float, float]:
    result = lexitour.solve(case.problem(), time_limit=BOUND_SECONDS, threads=2)
    free = lexitour.read(case.path, salesmen=len(case.stops))
    return result.cost, result.bound, lexitour.solve(free, time_limit=BOUND_SECONDS / 10).bound


def _our_median(bench: Bench, seconds: float, case: Posed) -> float:
    return median(
        bench.measure(f"{case.name}, {seconds:g} s, seed {seed}", our_cost, case, seconds, seed)
        for seed in SEEDS
    )


def _rival_medians(
    bench: Bench, router: Router, cases: list[Posed], seeds: tuple[int, ...]
) -> list[float]:
    costs = bench.each(
        lambda run: bench.run_router(router, run[0], RIVAL_SECONDS, run[1]), product(cases, seeds)
    )
    return [median(costs[at : at + len(seeds)]) for at in range(0, len(costs), len(seeds))]


def _plot(names: list[str], columns: dict[str, list[float]]) -> DotPlot:
    """The shortest run is left to the table."""
    least = [min(costs) for costs in zip(*columns.values(), strict=True)]
    dots = {
        solver: {
            name: [100 * (cost / best - 1)]
            for name, cost, best in zip(names, costs, least, strict=True)
        }
        for solver, costs in list(columns.items())[1:]
    }
    return DotPlot("exact-counts", "Percent above the cheapest plan", dots)


def _shown(cost: float) -> str:
    return "no plan" if cost == float("inf") else figure(cost)
