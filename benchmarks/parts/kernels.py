"""The vector kernels against the scalar one, alone and in a solve, and against the peak."""

import os
import subprocess
from itertools import product
from pathlib import Path
from statistics import geometric_mean, mean, median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.bench import Bench
from benchmarks.cases import KIND_TITLES, TABLE_ONE_ROWS, TRIALS, Case, Kind, trials
from benchmarks.report import Section, duration, times
from lexitour import _core, solve

CITIES = (20, 30, 50, 100)
ACTIVE_SHARES = (1.0, 0.3, 0.05)
LAYERS_A_SAMPLE = 5000
SAMPLES = 5
# With shared costs the assignment proof ends the run, and it uses no kernel.
KINDS: tuple[Kind, ...] = ("salesman", "leg", "facility", "longest")
STOPS = TABLE_ONE_ROWS[30][0]


class Vectors(NamedTuple):
    lanes: int
    operations: int  # in the kernel's inner loop, for each vector of legs
    compiler_flag: str


VECTORS = {"avx2": Vectors(8, 8, "-mavx2"), "avx512": Vectors(16, 6, "-mavx512f")}


def run(bench: Bench) -> Section:
    section = Section("Vector kernels")
    kernels = _core.kernel_names()
    if len(kernels) == 1:
        section.add_text("This processor runs the scalar kernel alone.")
        return section
    alone = _add_layers(section, bench, kernels)
    _add_shares_of_peak(section, bench, kernels)
    whole = _add_solves(section, bench, kernels)
    section.add_text(
        f"In the geometric mean, the {kernels[-1]} kernel gains {times(alone)} alone, and "
        f"{times(whole)} in a whole solve."
    )
    return section


def time_layer(kernels: list[str], cities: int, active_share: float) -> list[float]:
    def sample(kernel: str) -> float:
        return _core.time_kernel(kernel, cities, active_share, LAYERS_A_SAMPLE) / LAYERS_A_SAMPLE

    # The kernels take turns, so that a busy moment slows them all alike.
    rounds = [[sample(kernel) for kernel in kernels] for _ in range(SAMPLES)]
    return [median(samples) for samples in zip(*rounds, strict=True)]


def peak_operations(vectors: Vectors) -> float:
    source = Path(__file__).parent.parent / "peak.cpp"
    with TemporaryDirectory() as folder:
        program = Path(folder, "peak")
        flags = ["-O2", vectors.compiler_flag, f"-DLANES={vectors.lanes}"]
        subprocess.run([os.environ.get("CXX", "c++"), *flags, source, "-o", program], check=True)
        return float(subprocess.check_output([program]))


def share_of_peak(vectors: Vectors, cities: int, seconds: float, peak: float) -> float:
    return vectors.operations * cities**2 / vectors.lanes / seconds / peak


def time_kernels(kernels: list[str], cases: list[Case]) -> list[float]:
    def sample(kernel: str, case: Case) -> float:
        os.environ["LEXITOUR_KERNEL"] = kernel
        return solve(case.problem(), "exact", threads=1).seconds

    def least_times(case: Case) -> list[float]:
        rounds = [[sample(kernel, case) for kernel in kernels] for _ in range(3)]
        return [min(samples) for samples in zip(*rounds, strict=True)]

    return [mean(seconds) for seconds in zip(*map(least_times, cases), strict=True)]


def _layer_seconds(bench: Bench, kernels: list[str], cities: int, share: float) -> list[float]:
    name = f"one layer, {cities} cities, {share:.0%} active"
    return bench.measure(name, time_layer, kernels, cities, share)


def _add_layers(section: Section, bench: Bench, kernels: list[str]) -> float:
    lines, gains = [], []
    for cities, share in product(CITIES, ACTIVE_SHARES):
        seconds = _layer_seconds(bench, kernels, cities, share)
        lines.append([cities, f"{share:.0%}", *_against_scalar(seconds)])
        gains.append(seconds[0] / seconds[-1])
    section.add_text("One layer of the relaxation, with the gain over the scalar kernel.")
    section.add_table(["n", "Active arcs", *kernels], lines)
    return geometric_mean(gains)


def _add_shares_of_peak(section: Section, bench: Bench, kernels: list[str]) -> None:
    lines = []
    for column, kernel in enumerate(kernels[1:], 1):
        vectors = VECTORS[kernel]
        peak = bench.measure(f"peak, {kernel}", peak_operations, vectors)
        shares = (
            share_of_peak(vectors, cities, _layer_seconds(bench, kernels, cities, 1)[column], peak)
            for cities in CITIES
        )
        rate = f"{peak / 1e9:.3g} billion"
        lines.append([kernel, vectors.operations, rate, *(f"{share:.0%}" for share in shares)])
    section.add_text(
        "The share of one core's peak, with all arcs active. The peak is the rate of vector "
        "additions and minima in `benchmarks/peak.cpp`. Lanes that only pad a row to a multiple "
        "of 16 count as lost."
    )
    sizes = (f"n = {cities}" for cities in CITIES)
    section.add_table(["Kernel", "Operations a vector", "Peak a second", *sizes], lines)


def _add_solves(section: Section, bench: Bench, kernels: list[str]) -> float:
    lines, gains = [], []
    for kind in KINDS:
        cases = trials(kind, STOPS)
        seconds = bench.measure(f"each kernel, {cases[0].name}", time_kernels, kernels, cases)
        lines.append([KIND_TITLES[kind], cases[0].cities, *_against_scalar(seconds)])
        gains.append(seconds[0] / seconds[-1])
    section.add_text(
        f"A whole solve, as the mean of {TRIALS} trials. The kernels take turns, and the least of "
        "three runs counts."
    )
    section.add_table(["Kind", "n", *kernels], lines)
    return geometric_mean(gains)


def _against_scalar(seconds: list[float]) -> list[str]:
    scalar, *vectors = map(duration, seconds)
    gains = (times(seconds[0] / each) for each in seconds[1:])
    return [scalar, *(f"{shown} ({gain})" for shown, gain in zip(vectors, gains, strict=True))]
