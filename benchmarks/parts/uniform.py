"""Uniform costs beyond the paper's sizes."""

from statistics import median

from benchmarks.bench import OUR_TIME_LIMIT, Bench
from benchmarks.cases import KIND_TITLES, Kind, listed, trials, two_three_four
from benchmarks.report import Section, duration, least_most_mean, megabytes
from benchmarks.timing import Series

# The kind of cost, the cities and the trials.
ROWS: tuple[tuple[Kind, int, int], ...] = (
    ("shared", 50, 11),
    ("shared", 100, 5),
    ("salesman", 40, 10),
    ("salesman", 50, 10),
    ("leg", 40, 10),
    ("facility", 40, 10),
    ("facility", 50, 10),
)


def run(bench: Bench) -> Section:
    measured = {
        (kind, cities): bench.solve(trials(kind, two_three_four(cities), count))
        for kind, cities, count in ROWS
    }
    section = Section("Larger uniform problems")
    section.add_text(
        "Uniform integers in [0, 100], three salesmen with stops as 2:3:4, "
        f"{OUR_TIME_LIMIT:g} s a run."
    )
    section.add_table(
        ["Kind", "n", "Stops", "Proved", "Min", "Max", "Mean", "Median", "Peak memory"],
        (
            [
                KIND_TITLES[kind],
                cities,
                listed(two_three_four(cities)),
                _proofs(series),
                *least_most_mean(series.seconds, series.time_outs),
                _median(series),
                megabytes(series.peak_megabytes),
            ]
            for (kind, cities), series in measured.items()
        ),
    )
    return section


def _proofs(series: Series) -> str:
    return f"{len(series.outcomes) - series.time_outs} of {len(series.outcomes)}"


def _median(series: Series) -> str:
    return duration(median(series.seconds), series.time_outs < len(series.outcomes) / 2)
