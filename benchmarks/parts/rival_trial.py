"""Tries every rival model on each kind. `rivals/picks.py` records the winners."""

from benchmarks.bench import RIVAL_TIME_LIMIT, Bench
from benchmarks.cases import KIND_TITLES, TABLE_ONE_ROWS, TRIALS, Case
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.report import Section, time_to_proof
from benchmarks.rivals.picks import PICKS, candidates


def run(bench: Bench) -> Section:
    lines = []
    for kind in PICKS:
        for cities in (20,) if kind == "slots" else (20, 30):
            # A trial that no other part runs, so the picks are not fitted to the reported cases.
            case = Case(kind, TABLE_ONE_ROWS[cities][0], trial=TRIALS)
            outcomes = _try_models(bench, case)
            check_agreement(case.name, outcomes)
            lines += [
                [KIND_TITLES[kind], cities, rival, time_to_proof(outcome), outcome.cost]
                for rival, outcome in outcomes.items()
            ]
    section = Section("The rivals' models")
    section.add_text("Each model stops at the best time of its solver so far.")
    section.add_table(["Kind", "n", "Rival", "Proof", "Best plan"], lines)
    return section


def _try_models(bench: Bench, case: Case) -> dict[str, Outcome]:
    outcomes, best_seconds = {}, {}
    # The present picks go first, as they are likely to cut the others short.
    for rival in sorted(candidates(case.kind), key=lambda rival: rival not in PICKS[case.kind]):
        time_limit = best_seconds.get(rival.solver, RIVAL_TIME_LIMIT)
        outcome = outcomes[str(rival)] = bench.run_rival(rival, case, time_limit)
        best_seconds[rival.solver] = min(time_limit, outcome.seconds)
    return outcomes
