"""Proofs with one team rule, against CP-SAT."""

from statistics import geometric_mean
from typing import get_args

from benchmarks.bench import OUR_TIME_LIMIT, Bench
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.report import Section, time_to_proof, times
from benchmarks.rivals.picks import rivals_for
from benchmarks.ruled import OneRuleCase, Rule

RIVAL_SECONDS = 20
TRIALS = 2


def run(bench: Bench) -> Section:
    section = Section("Proofs with one rule, against CP-SAT")
    section.add_text(
        "20 cities and three salesmen with exact counts. Each rule has "
        f"{TRIALS} trials with the paper's random costs, and {TRIALS} on a random map. Lexitour "
        f"has one thread and {OUR_TIME_LIMIT:g} s. CP-SAT may use both cores, runs two models or "
        f"settings of which the faster counts, and stops at {RIVAL_SECONDS} s, which then counts "
        "as its time. The ratio is a geometric mean."
    )
    lines, ratios = [], []
    for rule in get_args(Rule):
        cases = [
            OneRuleCase(rule, on_map, trial) for on_map in (False, True) for trial in range(TRIALS)
        ]
        ours = bench.solve(cases).outcomes
        lines.append([f"`{rule}`", ", ".join(map(time_to_proof, ours))])
        if bench.with_rivals:
            theirs = [_faster_rival(bench, *pair) for pair in zip(cases, ours, strict=True)]
            ratios.append(
                geometric_mean(a.seconds / b.seconds for a, b in zip(theirs, ours, strict=True))
            )
            lines[-1] += [", ".join(map(time_to_proof, theirs)), times(ratios[-1])]
    section.add_table(["Rule", "Lexitour", "CP-SAT", "Ratio"][: len(lines[0])], lines)
    if ratios:
        section.add_text(f"Over all rules, the ratio is {times(geometric_mean(ratios))}.")
    return section


def _faster_rival(bench: Bench, case: OneRuleCase, ours: Outcome) -> Outcome:
    outcomes, seconds = {}, RIVAL_SECONDS
    for rival in rivals_for(case.rule):
        outcomes[str(rival)] = bench.run_rival(rival, case, seconds)
        seconds = outcomes[str(rival)].seconds
    check_agreement(case.name, {"Lexitour": ours, **outcomes})
    return min(outcomes.values(), key=lambda outcome: (not outcome.proved, outcome.seconds))
