"""Uniform costs beyond the paper's sizes."""

from statistics import median

from benchmarks.bench import OUR_TIME_LIMIT, Bench
from benchmarks.cases import listed, trials, two_three_four
from benchmarks.report import Section, duration, least_most_mean, megabytes
from benchmarks.timing import Series

TRIALS_AT_SIZE = {50: 11, 100: 5}


def run(bench: Bench) -> Section:
    measured = {
        cities: bench.solve(trials("shared", two_three_four(cities), count))
        for cities, count in TRIALS_AT_SIZE.items()
    }
    section = Section("Larger uniform problems")
    section.add_text(
        "Shared costs, uniform integers in [0, 100], three salesmen with stops as 2:3:4, "
        f"{OUR_TIME_LIMIT:g} s a run."
    )
    section.add_table(
        ["n", "Stops", "Proved", "Min", "Max", "Mean", "Median", "Peak memory"],
        (
            [
                cities,
                listed(two_three_four(cities)),
                _proofs(series),
                *least_most_mean(series.seconds, series.time_outs),
                _median(series),
                megabytes(series.peak_megabytes),
            ]
            for cities, series in measured.items()
        ),
    )
    return section


def _proofs(series: Series) -> str:
    return f"{len(series.outcomes) - series.time_outs} of {len(series.outcomes)}"


def _median(series: Series) -> str:
    return duration(median(series.seconds), series.time_outs < len(series.outcomes) / 2)
