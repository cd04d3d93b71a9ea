"""The paper's Table I, by its own method, by the method `exact` and by the rivals."""

from dataclasses import dataclass
from statistics import mean

from benchmarks.bench import Bench
from benchmarks.cases import TABLE_ONE_ROWS, TRIALS, Stops, listed, trials
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.report import (
    Section,
    duration,
    least_most_mean,
    peak_memory,
    rival_times,
    time_to_proof,
)
from benchmarks.rivals.rival import SOLVERS
from benchmarks.timing import Series, time_alphabets
from lexitour.paper.table_one import ROWS

PAPER_TIME_LIMIT = 5.0


@dataclass(frozen=True)
class Row:
    cities: int
    stops: Stops
    alphabet_seconds: list[float]
    paper: Series
    exact: Series
    rivals: dict[str, Outcome]


def run(bench: Bench) -> Section:
    rows = [_measure(bench, stops) for at_size in TABLE_ONE_ROWS.values() for stops in at_size]
    section = Section("The paper's Table I")
    section.add_text(
        f"Shared costs, uniform integers in [0, 100], three salesmen, {TRIALS} trials a row. The "
        "paper's counts include the depot, so each is one more than the stops here."
    )
    _add_paper_method(section, rows)
    _add_exact_method(section, rows)
    _add_means(section, rows)
    section.add_text(peak_memory(row.exact for row in rows))
    return section


def _measure(bench: Bench, stops: Stops) -> Row:
    cases = trials("shared", stops)
    alphabets = bench.measure(f"alphabet tables, {listed(stops)}", time_alphabets, cases)
    paper, exact = bench.solve(cases, "paper", PAPER_TIME_LIMIT), bench.solve(cases)
    rivals = bench.race_rivals(cases[0])
    for case, by_paper, by_exact in zip(cases, paper.outcomes, exact.outcomes, strict=True):
        ours = {"the paper's method": by_paper, "the method exact": by_exact}
        check_agreement(case.name, ours | rivals if case == cases[0] else ours)
    return Row(cases[0].cities, stops, alphabets, paper, exact, rivals)


def _add_paper_method(section: Section, rows: list[Row]) -> None:
    section.add_text(
        f"**The paper's method**, with {PAPER_TIME_LIMIT:g} s a run. The whole run includes the "
        "alphabet table."
    )
    section.add_table(
        ["n", "Stops", "Alphabet min", "max", "mean", "Whole run min", "max", "mean", "Time-outs"],
        (
            [
                row.cities,
                listed(row.stops),
                *least_most_mean(row.alphabet_seconds),
                *least_most_mean(row.paper.seconds, row.paper.time_outs),
                f"{row.paper.time_outs} of {TRIALS}",
            ]
            for row in rows
        ),
    )


def _add_exact_method(section: Section, rows: list[Row]) -> None:
    section.add_text(
        "**The method `exact`**, which builds no alphabet table. The rivals solve the first trial "
        "of each row."
    )
    section.add_table(
        ["n", "Stops", "Whole run min", "max", "mean", "First trial", *SOLVERS],
        (
            [
                row.cities,
                listed(row.stops),
                *least_most_mean(row.exact.seconds, row.exact.time_outs),
                time_to_proof(row.exact.outcomes[0]),
                *rival_times(row.rivals),
            ]
            for row in rows
        ),
    )


def _add_means(section: Section, rows: list[Row]) -> None:
    lines = []
    for cities in TABLE_ONE_ROWS:
        published = mean(row.total_seconds[-1] for row in ROWS if row.cities == cities)
        paper, paper_finished = _mean([row.paper for row in rows if row.cities == cities])
        exact, finished = _mean([row.exact for row in rows if row.cities == cities])
        shown = duration(exact, finished)
        lines.append([cities, duration(published), duration(paper, paper_finished), shown])
    section.add_text("**Means at each n.** The paper's own figures are from a 2.1 GHz Sempron.")
    section.add_table(["n", "As published", "The paper's method here", "The method `exact`"], lines)


def _mean(rows: list[Series]) -> tuple[float, bool]:
    """Return the mean seconds, and whether every run finished."""
    seconds = [each for series in rows for each in series.seconds]
    return mean(seconds), not any(series.time_outs for series in rows)
