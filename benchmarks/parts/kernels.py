"""The vector kernels against the scalar one: alone, and within a whole solve."""

from itertools import product
from statistics import geometric_mean, mean, median

from benchmarks.bench import Bench
from benchmarks.cases import (
    KIND_TITLES,
    TABLE_ONE_ROWS,
    TRIALS,
    Kind,
    Stops,
    trials,
    two_three_four,
)
from benchmarks.outcome import check_agreement
from benchmarks.report import Goal, Section, duration, times
from lexitour import _core

CITIES = (20, 30, 50, 100)
SHARES_ALIVE = (1.0, 0.3, 0.05)
LAYERS_A_SAMPLE = 5000
SAMPLES = 5
SOLVES: tuple[tuple[Kind, Stops], ...] = (
    ("shared", TABLE_ONE_ROWS[20][0]),
    ("shared", TABLE_ONE_ROWS[30][0]),
    ("salesman", TABLE_ONE_ROWS[30][0]),
    ("leg", TABLE_ONE_ROWS[30][0]),
    ("shared", two_three_four(50)),
)


def run(bench: Bench) -> Section:
    section = Section("Vector kernels")
    kernels = _core.kernel_names()
    if len(kernels) == 1:
        section.add_text("This processor runs the scalar kernel alone.")
        return section
    alone = _add_layers(section, bench, kernels)
    whole = _add_solves(section, bench, kernels)
    section.goals.append(
        Goal(
            "Must",
            f"The {kernels[-1]} kernel is faster than the scalar one (geometric means)",
            f"{times(alone)} alone, {times(whole)} in a whole solve",
            min(alone, whole) > 1,
        )
    )
    return section


def time_layer(kernels: list[str], cities: int, share_alive: float) -> list[float]:
    def sample(kernel: str) -> float:
        return _core.time_kernel(kernel, cities, share_alive, LAYERS_A_SAMPLE) / LAYERS_A_SAMPLE

    # The kernels take turns, so that a busy spell slows them all alike.
    rounds = [[sample(kernel) for kernel in kernels] for _ in range(SAMPLES)]
    return [median(samples) for samples in zip(*rounds, strict=True)]


def _add_layers(section: Section, bench: Bench, kernels: list[str]) -> float:
    lines, gains = [], []
    for cities, share in product(CITIES, SHARES_ALIVE):
        name = f"one layer, {cities} cities, {share:.0%} alive"
        seconds = bench.measure(name, time_layer, kernels, cities, share)
        lines.append([cities, f"{share:.0%}", *_against_scalar(seconds, [True] * len(kernels))])
        gains.append(seconds[0] / seconds[-1])
    section.add_text("One layer of the bound's pass, with the gain over the scalar kernel.")
    section.add_table(["n", "Letters alive", *kernels], lines)
    return geometric_mean(gains)


def _add_solves(section: Section, bench: Bench, kernels: list[str]) -> float:
    lines, gains = [], []
    for kind, stops in SOLVES:
        cases = trials(kind, stops)
        measured = {kernel: bench.solve(cases, kernel=kernel) for kernel in kernels}
        for case in cases:
            outcomes = {kernel: series.outcomes[case.trial] for kernel, series in measured.items()}
            check_agreement(case.name, outcomes)
        seconds = [mean(series.seconds) for series in measured.values()]
        finished = [not series.time_outs for series in measured.values()]
        lines.append([KIND_TITLES[kind], cases[0].cities, *_against_scalar(seconds, finished)])
        gains.append(seconds[0] / seconds[-1])
    section.add_text(
        f"A whole solve, as the mean of {TRIALS} trials. `LEXITOUR_KERNEL` picks the kernel."
    )
    section.add_table(["Kind", "n", *kernels], lines)
    return geometric_mean(gains)


def _against_scalar(seconds: list[float], finished: list[bool]) -> list[str]:
    scalar, *vectors = map(duration, seconds, finished)
    gains = (times(seconds[0] / each) for each in seconds[1:])
    return [scalar, *(f"{shown} ({gain})" for shown, gain in zip(vectors, gains, strict=True))]
