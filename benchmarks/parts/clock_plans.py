"""Plans with a clock, on published cases and random days, beside PyVRP and VROOM."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from benchmarks.bench import Bench
from benchmarks.days import Day
from benchmarks.published import BEST_KNOWN_WITH_RULES, WindowsCase, windows_cases
from benchmarks.report import NO_DATA, Section, duration
from benchmarks.routers.router import Posed
from benchmarks.routers.timed_router import PYVRP_WITH_WINDOWS, VROOM
from benchmarks.side_by_side import (
    Measured,
    add_mean_difference,
    beside,
    check_bound,
    cost_cell,
    differences,
    gaps,
    mean_share,
    measured,
)

SOLOMON_SECONDS = 5
THOUSAND_SECONDS = 60
TSPTW_SECONDS = 10
DAY_SECONDS = 10
DAY_SIZES = (100, 200, 400, 800)
DAY_TRIALS = 2
# VROOM takes minutes on 400 visits, and over five times as long for each doubling.
LUNCH_SIZES = (100, 200, 400)
NEAR = 0.005

_DAYS = (
    "A town is an hour across, with most visits in clusters. Visits take 10 to 45 minutes, and "
    "half have a two-hour slot. Shifts last eight or nine hours, and there are salesmen to spare."
)


def run_solomon(bench: Bench) -> Section:
    title = "Solomon's cases, against PyVRP"
    return _published(bench, title, "solomon", SOLOMON_SECONDS)


def run_thousand(bench: Bench) -> Section:
    title = "Gehring and Homberger's cases with 1,000 cities, against PyVRP"
    return _published(bench, title, "homberger", THOUSAND_SECONDS, in_name="_10_")


def run_tsptw(bench: Bench) -> Section:
    return _published(bench, "One salesman with windows, against PyVRP", "tsptw", TSPTW_SECONDS)


def run_days(bench: Bench) -> Section:
    section, seconds = Section("Days with slots, against PyVRP"), bench.scaled(DAY_SECONDS)
    section.add_text(
        f"{_DAYS} Each solver has one thread and {seconds:g} s. PyVRP gets a most for stops as a "
        "load."
    )
    days = bench.sampled(
        [
            Day(visits, trial, most_stops)
            for visits in DAY_SIZES
            for most_stops in (False, True)
            for trial in range(DAY_TRIALS)
        ]
    )
    rows = bench.each(lambda day: beside(bench, PYVRP_WITH_WINDOWS, day, seconds), days)
    _add_days(section, days, rows, "PyVRP" if bench.with_rivals else None)
    return section


def run_lunch(bench: Bench) -> Section:
    section = Section("Days with a lunch break, against VROOM")
    section.add_text(
        f"{_DAYS} Lunch takes 30 minutes, and begins between 11:30 and 13:30. VROOM runs to its "
        "end at exploration level 5, on one thread. Lexitour then has one thread for as long."
    )
    days = bench.sampled(
        [
            Day(visits, trial, most_stops=trial % 2 == 1, lunch=True)
            for visits in LUNCH_SIZES
            for trial in range(DAY_TRIALS)
        ]
    )
    rows = bench.each(lambda day: _beside_vroom(bench, day), days)
    _add_days(section, days, rows, "VROOM" if bench.with_rivals else None)
    return section


def _beside_vroom(bench: Bench, case: Posed) -> Measured:
    if not bench.with_rivals:
        return measured(bench, case, bench.scaled(DAY_SECONDS), None)
    theirs = bench.run_timed_router(VROOM, case, None)
    return measured(bench, case, theirs.seconds, theirs)


def _published(bench: Bench, title: str, group: str, seconds: float, in_name: str = "") -> Section:
    section, seconds = Section(title), bench.scaled(seconds)
    if not (bench.data / BEST_KNOWN_WITH_RULES).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    cases = bench.sampled([own for own in windows_cases(bench.data, group) if in_name in own.name])
    rows = bench.each(lambda case: beside(bench, PYVRP_WITH_WINDOWS, case, seconds), cases)
    pairs = list(zip(cases, rows, strict=True))
    for case, row in pairs:
        check_bound(case, row.bound, case.best_known)
    solvers = {"Lexitour": "ours"} | ({"PyVRP": "theirs"} if bench.with_rivals else {})
    section.add_text(
        f"Each solver has one thread and {seconds:g} s. Its column has the mean share above the "
        "best known cost, over the cases where it has a plan. The reported gap is that between "
        "Lexitour's own plan and bound."
    )
    families = [(name, list(own)) for name, own in groupby(pairs, lambda pair: pair[0].family)]
    section.add_table(
        ["Cases", "How many", *solvers, "Reported gap"],
        (
            [
                name,
                len(own),
                *(mean_share(_excesses(own, field)) for field in solvers.values()),
                mean_share(gaps(row for _, row in own)),
            ]
            for name, own in [*families, ("All", pairs)]
        ),
    )
    for solver, field in solvers.items():
        excesses = _excesses(pairs, field)
        section.add_text(
            f"{solver} has a valid plan for {len(excesses)} of {len(cases)}, and "
            f"{sum(excess <= NEAR for excess in excesses)} are within {NEAR:.1%}."
            + (f" The dearest is {max(excesses):z.2%} above." if excesses else "")
        )
    return section


def _add_days(
    section: Section, days: Sequence[Day], rows: Sequence[Measured], rival: str | None
) -> None:
    lines = []
    for day, row in zip(days, rows, strict=True):
        named = [day.visits, "yes" if day.most_stops else "no", day.trial, duration(row.seconds)]
        lines.append([*named, cost_cell(row.ours), mean_share(gaps([row]))])
        if rival:
            lines[-1] += [cost_cell(row.theirs), mean_share(differences([row]), "+")]
    header = ["Visits", "A most for stops", "Trial", "Time", "Lexitour", "Reported gap"]
    section.add_table(header + ([rival, "Difference"] if rival else []), lines)
    add_mean_difference(section, rows)


def _excesses(pairs: Iterable[tuple[WindowsCase, Measured]], field: str) -> list[float]:
    costs = ((getattr(row, field), case.best_known) for case, row in pairs)
    return [cost / best - 1 for cost, best in costs if cost is not None]
