"""Plans with team rules: beside PyVRP, and where any valid plan is hard to find."""

import math
from functools import partial
from statistics import mean, median
from typing import get_args

import lexitour
from benchmarks.bench import Bench
from benchmarks.parts.exact_counts import our_cost
from benchmarks.report import Section, duration
from benchmarks.routers.router import PYVRP
from benchmarks.ruled import Fleet, FleetCase, HiddenCase

SIZES = (200, 1000)
TRIALS = 4
OUR_SECONDS = (10, 1)
RIVAL_SECONDS = 10

HIDDEN_TRIALS = 20
HIDDEN_SECONDS = 5


def run(bench: Bench) -> Section:
    section = Section("Bases, loads and optional cities, against PyVRP")
    section.add_text(
        f"One thread each. A row is the mean cost of {TRIALS} random maps, half of them clustered, "
        "with about 8, 12, 25 and 50 stops a route. `bases` has four bases and a most for each "
        "salesman, `loads` has demands from 1 to 100, and in `optional` every city has a skip cost."
    )
    lines = []
    for fleet in get_args(Fleet):
        for cities in SIZES:
            cases = [FleetCase(fleet, cities, trial) for trial in range(TRIALS)]
            costs = [_our_mean(bench, cases, seconds) for seconds in OUR_SECONDS]
            cells = [f"{cost:,.0f}" for cost in costs]
            if bench.with_rivals:
                run_pyvrp = partial(bench.run_router, PYVRP, seconds=RIVAL_SECONDS)
                theirs = mean(bench.each(run_pyvrp, cases))
                cells = [f"{cost:,.0f} ({cost / theirs - 1:+.2%})" for cost in costs]
                cells.append(f"{theirs:,.0f}")
            lines.append([f"`{fleet}`", cities, *cells])
    solvers = [
        *(f"Lexitour {seconds} s" for seconds in OUR_SECONDS),
        f"PyVRP {RIVAL_SECONDS} s",
    ]
    section.add_table(["Problem", "Cities", *solvers][: len(lines[0])], lines)
    return section


def run_hidden(bench: Bench) -> Section:
    section = Section("Tight limits around a hidden plan")
    section.add_text(
        "500 cities and 5 to 40 salesmen. The hidden plan has a sector for each salesman, in an "
        "order that no reversal improves. His capacity and max_cost are 0 to 5% above what it "
        "needs. A city is open to its salesman there, and to 5%, 30% or 80% of the others. Half "
        "the problems have exact counts too. The method is `heuristic`, on one thread."
    )
    cases = [HiddenCase(trial) for trial in range(HIDDEN_TRIALS)]
    seconds = [bench.measure(case.name, seconds_to_a_plan, case) or math.inf for case in cases]
    found = [each for each in seconds if each <= HIDDEN_SECONDS]
    text = f"Within {HIDDEN_SECONDS} s, {len(found)} of {len(cases)} problems have a valid plan."
    if found:
        text += f" Their median time is {duration(median(found))}, the most {duration(max(found))}."
    section.add_text(text)
    return section


def seconds_to_a_plan(case: HiddenCase) -> float | None:
    def stop_at_a_plan(progress: lexitour.Progress) -> None:
        if progress.cost is not None:
            raise KeyboardInterrupt

    result = lexitour.solve(
        case.problem(), "heuristic", HIDDEN_SECONDS, threads=1, progress=stop_at_a_plan
    )
    return result.seconds if result.routes else None


def _our_mean(bench: Bench, cases: list[FleetCase], seconds: float) -> float:
    def cost(case: FleetCase) -> float:
        return bench.measure(f"{case.name}, {seconds} s", our_cost, case, seconds, 0)

    return mean(bench.each(cost, cases))
