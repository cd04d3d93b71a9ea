"""Long routes: TSPLIB files beside LKH-3, and random points for one salesman and for three."""

import math
import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import mean

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.published import BEST_KNOWN, PublishedCase, published_cases
from benchmarks.report import NO_DATA, Section, duration

SECONDS = 30
FILES = ("pr1002", "pr2392", "fnl4461", "usa13509")
# Through elkai it takes no time limit, and a run on more cities takes many minutes.
MOST_CITIES_FOR_LKH = 5000
# Cities and salesmen.
RANDOM = ((100_000, 1), (5_000, 3))
SIDE = 1e6
# The best route through n random points in a square of area A tends to this times sqrt(n A).
TOUR_CONSTANT = 0.7124


def run(bench: Bench) -> Section:
    section = Section("Long routes")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    seconds = bench.scaled(SECONDS)
    tours = {case.path.stem: case for case in published_cases(bench.data) if case.set == "tsp"}
    cases = [tours[name] for name in bench.sampled(FILES)]
    excesses = bench.each(partial(_our_excess, bench, seconds=seconds), cases)
    rivals = bench.each(partial(_beside_lkh, bench), cases)
    section.add_text(
        f"One thread, as a share above the optimum. Lexitour's mean after {seconds:g} s is "
        f"{mean(excesses):.3%}. LKH-3 makes one run to its end, through `elkai`. Lexitour then "
        "runs again for as long."
    )
    section.add_table(
        ["File", f"Lexitour {seconds:g} s", "LKH-3's time", "LKH-3", "Lexitour in that time"],
        (
            [case.path.stem, f"{excess:.3%}", *cells]
            for case, excess, cells in zip(cases, excesses, rivals, strict=True)
        ),
    )
    section.add_table(
        ["Random points", "Salesmen, with even stops", f"Above {TOUR_CONSTANT} sqrt(n A)"],
        bench.each(lambda sizes: _random_line(bench, *sizes, seconds), bench.sampled(RANDOM)),
    )
    return section


def _our_excess(bench: Bench, case: PublishedCase, seconds: float) -> float:
    cost = bench.measure(f"{case.path.stem}, {seconds:g} s", solve_file, case.path, seconds)
    return cost / case.best_known - 1


def _beside_lkh(bench: Bench, case: PublishedCase) -> list[str]:
    if not bench.with_rivals or len(lexitour.read(case.path).cities) > MOST_CITIES_FOR_LKH:
        return ["-"] * 3
    cost, seconds = bench.measure(f"{case.path.stem}, LKH-3", run_lkh, case.path)
    excesses = (cost / case.best_known - 1, _our_excess(bench, case, seconds))
    return [duration(seconds), *(f"{excess:.3%}" for excess in excesses)]


def solve_file(path: Path, seconds: float) -> float:
    return lexitour.solve(lexitour.read(path), time_limit=seconds, threads=1).cost


def solve_random(cities: int, salesmen: int, seconds: float) -> float:
    points = np.random.default_rng(cities).uniform(0, SIDE, (cities, 2))
    problem = lexitour.Problem(points=points, salesmen=salesmen, stops="even")
    return lexitour.solve(problem, time_limit=seconds, threads=1).cost


def run_lkh(path: Path) -> tuple[float, float]:
    """Return the cost and the processor time, for a file with rounded distances."""
    import elkai

    points = dict(enumerate(np.asarray(lexitour.read(path).points).tolist()))
    start = time.process_time()
    tour = elkai.Coordinates2D(points).solve_tsp(runs=1)
    seconds = time.process_time() - start
    assert sorted(tour[1:]) == list(points)
    return sum(int(math.dist(points[a], points[b]) + 0.5) for a, b in pairwise(tour)), seconds


def _random_line(bench: Bench, cities: int, salesmen: int, seconds: float) -> list[object]:
    name = f"{cities} points, {salesmen} salesmen, {seconds:g} s"
    cost = bench.measure(name, solve_random, cities, salesmen, seconds)
    return [f"{cities:,}", salesmen, f"{cost / (TOUR_CONSTANT * SIDE * math.sqrt(cities)) - 1:.2%}"]
