"""Proofs on maps of 25 to 150 cities, where branch-and-price does most of the work."""

from dataclasses import dataclass
from statistics import mean
from typing import Literal, NamedTuple, Protocol

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.cases import FileCase, ProblemJson, listed
from benchmarks.outcome import DisagreementError, Outcome, check_agreement
from benchmarks.published import BEST_KNOWN, PublishedCase, published_cases
from benchmarks.report import NO_DATA, Section, duration, megabytes, time_to_proof
from benchmarks.rivals.picks import PICKS
from benchmarks.timing import peak_megabytes
from lexitour.problem import data_of

THREADS = 2
SHORT, LONG, GAP_SECONDS = 60, 600, 10
TRIALS = range(10)
SHORT_FILES = (
    ("eil51.tsp", (10, 16, 24)),
    ("eil51.tsp", (10,) * 5),
    ("berlin52.tsp", (9, 17, 25)),
    ("ftv44.atsp", (9, 14, 21)),
)
LONG_FILES = (("st70.tsp", (9, 14, 20, 26)), ("eil76.tsp", (15,) * 5))
LATENCY = ("dantzig42", "swiss42", "att48", "gr48", "hk48", "eil51")
GAP_STOPS = ((9, 14, 20, 26, 30), (33, 33, 33), (19, 20, 20, 20, 20), (11,) * 9, (20, 33, 46))


@dataclass(frozen=True)
class RandomMap:
    """Points in a square, with rounded distances. Without stops, three salesmen under `longest`."""

    cities: int
    stops: tuple[int, ...] | Literal["free", "even"]
    trial: int

    @property
    def name(self) -> str:
        stops = self.stops if isinstance(self.stops, str) else listed(self.stops)
        return f"{self.cities} random points {stops}, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        points = np.random.default_rng([self.cities, self.trial]).uniform(0, 1000, (self.cities, 2))
        if not isinstance(self.stops, str):
            return lexitour.Problem(points=points, metric="rounded", stops=self.stops)
        stops = "even" if self.stops == "even" else None
        return lexitour.Problem(
            points=points, metric="rounded", salesmen=3, stops=stops, objective="longest"
        )


MapCase = FileCase | PublishedCase | RandomMap


class Posable(Protocol):
    def problem(self) -> lexitour.Problem: ...


@dataclass(frozen=True)
class Stated:
    """A case with exact stops, as the rivals take it."""

    case: MapCase

    @property
    def name(self) -> str:
        return self.case.name

    def problem_json(self) -> ProblemJson:
        problem = self.case.problem()
        team = problem.to_dict()["salesmen"]
        return {"costs": data_of(problem).costs.tables().values[0].tolist(), "salesmen": team}


class Proof(NamedTuple):
    cost: float
    gap: float
    proved: bool
    seconds: float
    megabytes: float

    @property
    def time(self) -> str:
        return duration(self.seconds) if self.proved else f"no: gap {self.gap:.2%}"


def run(bench: Bench) -> Section:
    section = Section("Maps with exact counts, against CP-SAT and HiGHS")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(f"`auto` on {THREADS} threads. Each solver has both cores and {SHORT} s.")
    files = [FileCase(bench.data / "tsplib" / name, stops) for name, stops in SHORT_FILES]
    maps = [RandomMap(40, (8, 13, 18), trial) for trial in TRIALS]
    rivals, lines = PICKS["shared"] if bench.with_rivals else (), []
    for case in [*files, maps[0]]:
        ours = _proof(bench, case, SHORT)
        theirs = {own.solver: bench.run_rival(own, Stated(case), SHORT) for own in rivals}
        check_agreement(case.name, {"Lexitour": Outcome(ours.cost, ours.proved, 0), **theirs})
        figures = [f"{time_to_proof(own)}, plan {own.cost or 'none'}" for own in theirs.values()]
        lines.append([case.name, ours.cost, ours.time, *figures])
    section.add_table(["Case", "Cost", "Lexitour", *(own.solver for own in rivals)], lines)
    groups = {"40 random points with stops 8,13,18": maps}
    for counts in ("free", "even"):
        title = f"`longest`, 25 random points, 3 salesmen, {counts} counts"
        groups[title] = [RandomMap(25, counts, trial) for trial in TRIALS]
    section.add_table(
        ["Random maps", "Proved"],
        ([title, _proved(bench, cases, SHORT)] for title, cases in groups.items()),
    )
    return section


def run_tours(bench: Bench) -> Section:
    section = Section("One salesman")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    tours = [case for case in published_cases(bench.data) if case.set in ("tsp", "atsp")]
    cases = [case for case in tours if len(case.problem().cities) <= 150]
    section.add_text(
        f"The {len(cases)} files of TSPLIB with up to 150 cities. Each proved cost is checked "
        "against the published optimum. The table has the five slowest."
    )
    by_time = sorted(cases, key=lambda case: _proof(bench, case, SHORT).seconds)
    section.add_table(*_table(bench, by_time[-5:], SHORT))
    section.add_text(f"Proved within {SHORT} s: {_proved(bench, cases, SHORT)}.")
    return section


def run_long(bench: Bench) -> Section:
    section = Section("Larger maps, ranges of stops, and costs by leg")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    section.add_text(
        f"With {LONG // 60} minutes each. A cost below the listed one is that of a checked plan."
    )
    published = published_cases(bench.data)
    cases = [
        *(FileCase(bench.data / "tsplib" / name, stops) for name, stops in LONG_FILES),
        *(case for case in published if case.set == "bounded" and case.path.stem != "rat99"),
        *(case for case in published if case.set == "latency" and case.path.stem in LATENCY),
    ]
    section.add_table(*_table(bench, cases, LONG))
    peak = max(_proof(bench, case, LONG).megabytes for case in cases)
    section.add_text(f"The peak memory is {megabytes(peak)}.")
    return section


def run_hardest(bench: Bench) -> Section:
    section = Section("At the edge of reach")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    wanted = ("rat99", "X-n120-k6", "X-n157-k13", "mtsp51_3")
    sets = ("bounded", "unit_demand", "longest_S")
    cases = [
        FileCase(bench.data / "tsplib" / "kroA100.tsp", GAP_STOPS[0]),
        *(c for c in published_cases(bench.data) if c.set in sets and c.path.stem in wanted),
    ]
    section.add_text(f"With {2 * SHORT} s each. mtsp51 has the objective `longest`.")
    section.add_table(*_table(bench, cases, 2 * SHORT))
    return section


def run_gaps(bench: Bench) -> Section:
    section = Section("The gap of an unfinished proof")
    section.add_text(f"100 random points with exact counts, after {GAP_SECONDS} s of `auto`.")
    cases = [RandomMap(100, GAP_STOPS[trial % len(GAP_STOPS)], trial) for trial in TRIALS]
    gaps = [_proof(bench, case, GAP_SECONDS).gap for case in cases]
    section.add_table(
        ["Stops", "Gaps on two maps"],
        (
            [listed(stops), ", ".join(f"{gap:.1%}" for gap in gaps[at :: len(GAP_STOPS)])]
            for at, stops in enumerate(GAP_STOPS)
        ),
    )
    section.add_text(f"The mean gap is {mean(gaps):.2%}.")
    return section


def prove(case: Posable, seconds: float) -> Proof:
    result = lexitour.solve(case.problem(), time_limit=seconds, threads=THREADS)
    proved = result.status == "optimal"
    return Proof(result.cost, result.gap, proved, result.seconds, peak_megabytes())


def _proof(bench: Bench, case: MapCase, seconds: float) -> Proof:
    name = f"proof in {seconds} s of {getattr(case, 'set', '')} {case.name}"
    proof = Proof(*bench.measure(name, prove, case, seconds))
    if isinstance(case, PublishedCase):
        # The published figures have few decimals.
        is_above = proof.cost * (1 - proof.gap) > case.best_known + 1e-3
        if is_above or (case.set in ("tsp", "atsp") and proof.cost < case.best_known):
            raise DisagreementError(f"{case.name}: {proof} against {case.best_known}.")
    return proof


def _table(bench: Bench, cases: list[MapCase], seconds: float) -> tuple[list[str], list[list[str]]]:
    lines = []
    for case in cases:
        proof, is_listed = _proof(bench, case, seconds), isinstance(case, PublishedCase)
        name = f"`{case.set}` {case.name}" if is_listed else case.name
        known = f"{case.best_known:.10g}" if is_listed else "-"
        lines.append([name, f"{round(proof.cost, 3):.10g}", known, proof.time])
    return ["Case", "Cost", "Listed", "Proof"], lines


def _proved(bench: Bench, cases: list[MapCase], seconds: float) -> str:
    proofs = [_proof(bench, case, seconds) for case in cases]
    times = [proof.seconds for proof in proofs if proof.proved]
    slowest = f", the slowest in {duration(max(times))}" if times else ""
    return f"{len(times)} of {len(cases)}{slowest}"
