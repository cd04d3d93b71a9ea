"""Plans for published cases with loads, of 3,000 to 50,000 cities."""

from benchmarks.bench import Bench
from benchmarks.published import BEST_KNOWN_WITH_RULES, FleetCase, fleet_cases
from benchmarks.report import NO_DATA, Section
from benchmarks.side_by_side import (
    Measured,
    check_bound,
    cost_and_bound,
    cost_cell,
    gaps,
    mean_share,
    measured,
)

SECONDS = 100
EARLY_SECONDS = 5
# Of one thread's time, which two threads get.
SHARE_OF_TIME = 0.6


def run(bench: Bench) -> Section:
    section = Section("Thousands of cities with loads")
    if not (bench.data / BEST_KNOWN_WITH_RULES).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    early, seconds = bench.scaled(EARLY_SECONDS), bench.scaled(SECONDS)
    shorter = SHARE_OF_TIME * seconds
    section.add_text(
        "The cases of Arnold, Gendreau and Sörensen, and Molise by Accorsi and Vigo. The columns "
        "have the share above the best known cost, on one thread unless they say otherwise. The "
        "reported gap is that of the run on two threads."
    )
    cases = bench.sampled(fleet_cases(bench.data, "large"))
    firsts = bench.each(lambda case: measured(bench, case, early, None), cases)
    lasts = bench.each(lambda case: measured(bench, case, seconds, None), cases)
    shared = [_on_two_threads(bench, case, shorter) for case in cases]
    columns = [[row.ours for row in rows] for rows in (firsts, lasts, shared)]
    lines = []
    for case, last, row, *costs in zip(cases, lasts, shared, *columns, strict=True):
        check_bound(case, last.bound, case.best_known)
        check_bound(case, row.bound, case.best_known)
        cells = [_mean_excess([case], [cost]) for cost in costs]
        lines.append([case.name, *cells, mean_share(gaps([row]))])
    means = [_mean_excess(cases, costs) for costs in columns]
    lines.append(["Mean", *means, mean_share(gaps(shared))])
    times = [f"{early:g} s", f"{seconds:g} s", f"{shorter:g} s on two threads"]
    section.add_table(["Case", *times, "Reported gap"], lines)
    return section


def _mean_excess(cases: list[FleetCase], costs: list[float | None]) -> str:
    pairs = zip(cases, costs, strict=True)
    shares = [cost / case.best_known - 1 for case, cost in pairs if cost is not None]
    return mean_share(shares) if len(shares) == len(cases) else cost_cell(None)


def _on_two_threads(bench: Bench, case: FleetCase, seconds: float) -> Measured:
    name = f"{case.name}, {seconds:g} s, two threads"
    return Measured(*bench.measure(name, cost_and_bound, case, seconds, 2), None, seconds)
