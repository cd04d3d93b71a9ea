"""Proofs at the size of a real day: with loads, with time windows, and with long exact counts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from statistics import median

import numpy as np

import lexitour
from benchmarks.bench import Bench
from benchmarks.days import Day
from benchmarks.outcome import DisagreementError
from benchmarks.parts.map_proofs import THREADS, TRIALS, Proof, RandomMap, prove
from benchmarks.published import (
    BEST_KNOWN_WITH_RULES,
    FleetCase,
    WindowsCase,
    fleet_cases,
    windows_cases,
)
from benchmarks.report import NO_DATA, Section, duration, megabytes

SECONDS = 60


class ClassicCase(FleetCase):
    """Its optimum is for exactly as many routes as its name says."""

    @property
    def cities(self) -> int:
        return int(re.search(r"-n(\d+)", self.name)[1])

    def problem(self) -> lexitour.Problem:
        routes = int(self.name.rpartition("-k")[2])
        return lexitour.read(self.path, stops=[(1, None)] * routes)


@dataclass(frozen=True)
class FourRoutes:
    """48 random stops under `longest`, 12 for each salesman."""

    trial: int

    @property
    def name(self) -> str:
        return f"`longest` on 48 random points, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        points = np.random.default_rng([49, self.trial]).uniform(0, 1000, (49, 2))
        return lexitour.Problem(
            points=points, metric="rounded", stops=[12] * 4, objective="longest"
        )


Case = ClassicCase | WindowsCase | Day | RandomMap | FourRoutes


def run_classic(bench: Bench) -> Section:
    section = Section("Proofs with loads")
    if not (bench.data / BEST_KNOWN_WITH_RULES).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    listed = fleet_cases(bench.data, "cvrp-classic")
    cases = sorted(
        (ClassicCase(own.path, own.best_known) for own in listed), key=attrgetter("cities")
    )
    return _add_proofs(bench, section, cases)


def run_solomon(bench: Bench) -> Section:
    section = Section("Proofs on Solomon's first series")
    if not (bench.data / BEST_KNOWN_WITH_RULES).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    cases = [own for own in windows_cases(bench.data, "solomon") if own.family.endswith("1")]
    return _add_proofs(bench, section, cases)


def run_days(bench: Bench) -> Section:
    cases = [Day(60, trial) for trial in TRIALS]
    return _add_proofs(bench, Section("Proofs of days with slots"), cases)


def run_five_routes(bench: Bench) -> Section:
    cases = [RandomMap(101, (20,) * 5, trial) for trial in TRIALS]
    return _add_proofs(bench, Section("Proofs with five routes of 20 stops"), cases)


def run_longest(bench: Bench) -> Section:
    cases = [FourRoutes(trial) for trial in TRIALS]
    return _add_proofs(bench, Section("Proofs of `longest` with four routes"), cases)


def _add_proofs(bench: Bench, section: Section, cases: Sequence[Case]) -> Section:
    cases, seconds = bench.sampled(cases), bench.scaled(SECONDS)
    proofs = [_proof(bench, case, seconds) for case in cases]
    section.add_text(f"`auto` on {THREADS} threads from a cold start, with {seconds:g} s each.")
    section.add_table(
        ["Case", "Cost", "Proof"],
        (
            [case.name, f"{round(proof.cost, 3):.10g}", proof.time]
            for case, proof in zip(cases, proofs, strict=True)
        ),
    )
    times = [proof.seconds for proof in proofs if proof.proved]
    spread = (duration(of(times)) if times else "-" for of in (median, max))
    gaps = ", ".join(f"{proof.gap:.2%}" for proof in proofs if not proof.proved)
    peak = megabytes(max(proof.megabytes for proof in proofs))
    section.add_table(
        ["Time limit", "Proved", "Median", "Slowest proof", "Gaps of the others", "Peak memory"],
        [[f"{seconds:g} s", f"{len(times)} of {len(cases)}", *spread, gaps or "-", peak]],
    )
    return section


def _proof(bench: Bench, case: Case, seconds: float) -> Proof:
    proof = Proof(*bench.measure(f"proof in {seconds:g} s of {case.name}", prove, case, seconds))
    # These optima are all proved, so a bound above one, or a plan below, is a fault.
    if isinstance(case, ClassicCase | WindowsCase):
        bound = proof.cost * (1 - proof.gap)
        if not bound - 1e-3 <= case.best_known <= proof.cost + 1e-3:
            raise DisagreementError(f"{case.name}: {proof} against {case.best_known}.")
    return proof
