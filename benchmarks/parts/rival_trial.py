"""Tries every rival model on each kind. `rivals/picks.py` records the winners."""

from benchmarks.bench import Bench
from benchmarks.cases import KIND_TITLES, TABLE_ONE_ROWS, TRIALS, Case
from benchmarks.outcome import check_agreement
from benchmarks.report import Section, time_to_proof
from benchmarks.rivals.picks import PICKS, candidates


def run(bench: Bench) -> Section:
    lines = []
    for kind in PICKS:
        for cities in (20,) if kind == "slots" else (20, 30):
            # A trial that no other part runs, so the picks are not fitted to the reported cases.
            case = Case(kind, TABLE_ONE_ROWS[cities][0], trial=TRIALS)
            outcomes = {str(rival): bench.run_rival(rival, case) for rival in candidates(kind)}
            check_agreement(case.name, outcomes)
            lines += [
                [KIND_TITLES[kind], cities, rival, time_to_proof(outcome), outcome.cost]
                for rival, outcome in outcomes.items()
            ]
    section = Section("The rivals' models")
    section.add_table(["Kind", "n", "Rival", "Proof", "Best plan"], lines)
    return section
