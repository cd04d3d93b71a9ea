"""Plans for mixed fleets, two loads and skills beside PyVRP, and plans with fair shares."""

from statistics import median

import lexitour
from benchmarks.bench import Bench
from benchmarks.published import BEST_KNOWN_WITH_RULES, fleet_cases
from benchmarks.report import NO_DATA, Section, duration
from benchmarks.routers.timed_router import PYVRP_WITH_FLEETS
from benchmarks.side_by_side import (
    Measured,
    add_mean_difference,
    beside,
    check_bound,
    cost_cell,
    differences,
    gaps,
    mean_share,
)
from benchmarks.teams import STOPS_A_ROUTE, FairSharesCase, Rule, TeamCase

PUBLISHED_SECONDS = 30
RANDOM_SECONDS = 10
SIZES = (200, 1000)
FAIR_SECONDS = 5
FAIR_TRIALS = 10


def run_hfvrp(bench: Bench) -> Section:
    about = (
        "The cases of Pessoa, Sadykov and Uchoa, whose vehicles differ in capacity, fixed cost and "
        "cost for distance."
    )
    return _published(bench, "hfvrp", "Mixed fleets", about)


def run_cvrp_x(bench: Bench) -> Section:
    about = "The cases of Uchoa and others, with any number of equal vehicles."
    return _published(bench, "cvrp-x", "One capacity", about)


def _published(bench: Bench, group: str, title: str, about: str) -> Section:
    section, seconds = Section(f"{title}, against PyVRP"), bench.scaled(PUBLISHED_SECONDS)
    if not (bench.data / BEST_KNOWN_WITH_RULES).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(
        f"{about} Each solver has one thread and {seconds:g} s. Its column has the share above the "
        "best known cost."
    )
    cases = bench.sampled(fleet_cases(bench.data, group))
    rows = bench.each(lambda case: beside(bench, PYVRP_WITH_FLEETS, case, seconds), cases)
    solvers = {"Lexitour": "ours"} | ({"PyVRP": "theirs"} if bench.with_rivals else {})
    excesses: dict[str, list[float]] = {solver: [] for solver in solvers}
    lines = []
    for case, row in zip(cases, rows, strict=True):
        check_bound(case, row.bound, case.best_known)
        cells = []
        for solver, field in solvers.items():
            if (cost := getattr(row, field)) is not None:
                excesses[solver].append(cost / case.best_known - 1)
            cells.append(cost_cell(None) if cost is None else mean_share(excesses[solver][-1:]))
        lines.append([case.name, f"{case.best_known:,.2f}", *cells, mean_share(gaps([row]))])
    lines.append(["Mean", "", *map(mean_share, excesses.values()), mean_share(gaps(rows))])
    section.add_table(["Case", "Best known", *solvers, "Reported gap"], lines)
    add_mean_difference(section, rows)
    return section


def run_two_loads(bench: Bench) -> Section:
    about = "Each city has two independent demands from 1 to 100, and both capacities bind."
    return _random_maps(bench, "two loads", about)


def run_skills(bench: Bench) -> Section:
    about = (
        "Demands are from 1 to 100. Over half the cities need one or two of three skills, and the "
        "salesmen have six different sets of them. PyVRP gets each skill as a load."
    )
    return _random_maps(bench, "skills", about)


def _random_maps(bench: Bench, rule: Rule, about: str) -> Section:
    section, seconds = Section(f"{rule.capitalize()}, against PyVRP"), bench.scaled(RANDOM_SECONDS)
    section.add_text(
        f"{about} Half the maps are clustered. Each solver has one thread and {seconds:g} s."
    )
    trials = range(len(STOPS_A_ROUTE))
    cases = bench.sampled([TeamCase(rule, cities, trial) for cities in SIZES for trial in trials])
    rows = bench.each(lambda case: beside(bench, PYVRP_WITH_FLEETS, case, seconds), cases)
    rival = ["PyVRP", "Difference"] if bench.with_rivals else []
    header = ["Cities", "Stops a route", "Lexitour", "Reported gap", *rival]
    section.add_table(
        header, (_line(*pair)[: len(header)] for pair in zip(cases, rows, strict=True))
    )
    add_mean_difference(section, rows)
    return section


def _line(case: TeamCase, row: Measured) -> list[object]:
    ours = [cost_cell(row.ours), mean_share(gaps([row]))]
    theirs = [cost_cell(row.theirs), mean_share(differences([row]), "+")]
    return [case.cities, STOPS_A_ROUTE[case.trial], *ours, *theirs]


def run_fair_shares(bench: Bench) -> Section:
    section, seconds = Section("Fair shares"), bench.scaled(FAIR_SECONDS)
    cases = bench.sampled([FairSharesCase(trial) for trial in range(FAIR_TRIALS)])
    section.add_text(
        f"{cases[0].customers} customers among {cases[0].people} people, each within "
        f"{cases[0].tolerance:.0%} of an equal share of revenue. Revenue is log-normal, and a "
        "tenth of the customers bring nearly half of it. Half the maps are clustered. The method "
        "is `auto`, on one thread. A first plan counts from when it is first reported."
    )
    rows = bench.each(
        lambda case: bench.measure(f"{case.name}, {seconds:g} s", first_and_last, case, seconds),
        cases,
    )
    section.add_table(
        ["Trial", "First plan", f"Cost after {seconds:g} s"],
        (
            [case.trial, "-" if first is None else duration(first), cost_cell(cost)]
            for case, (first, cost) in zip(cases, rows, strict=True)
        ),
    )
    found = [first for first, _ in rows if first is not None]
    text = f"Within {seconds:g} s, {len(found)} of {len(cases)} problems have a valid plan."
    if found:
        text += f" Their median time is {duration(median(found))}, the most {duration(max(found))}."
    section.add_text(text)
    return section


def first_and_last(case: FairSharesCase, seconds: float) -> tuple[float | None, float | None]:
    """Return the time to the first plan, and the cost of the last."""
    reports: list[lexitour.Progress] = []
    result = lexitour.solve(case.problem(), time_limit=seconds, threads=1, progress=reports.append)
    return next((own.seconds for own in reports if own.cost is not None), None), result.cost
