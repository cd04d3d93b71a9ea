"""Proofs with time windows, against CP-SAT."""

from statistics import geometric_mean

from benchmarks.bench import OUR_TIME_LIMIT, RIVAL_TIME_LIMIT, Bench
from benchmarks.days import SmallDay
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.report import Section, time_to_proof, times
from benchmarks.rivals.rival import CpSatWithWindows

TRIALS = 18
RIVALS = (CpSatWithWindows(linearization_level=2), CpSatWithWindows(linearization_level=1))


def run(bench: Bench) -> Section:
    section = Section("Proofs with windows, against CP-SAT")
    section.add_text(
        "20 cities on a map, with windows around a random valid plan. Each solver has one thread. "
        "CP-SAT has one multiple circuit without the legs that the windows rule out, and runs at "
        "two linearization levels, of which the faster counts. Lexitour stops at "
        f"{bench.scaled(OUR_TIME_LIMIT):g} s and CP-SAT at {bench.scaled(RIVAL_TIME_LIMIT):g} s, "
        "which then counts as its time."
    )
    cases = bench.sampled([SmallDay(trial) for trial in range(TRIALS)])
    ours = bench.solve(cases, time_limit=bench.scaled(OUR_TIME_LIMIT)).outcomes
    lines = [
        [case.salesmen, f"1/{case.windows_in_day}", time_to_proof(outcome)]
        for case, outcome in zip(cases, ours, strict=True)
    ]
    header = ["Salesmen", "A window's share of the day", "Lexitour"]
    if not bench.with_rivals:
        section.add_table(header, lines)
        return section
    theirs = bench.each(lambda pair: _faster_rival(bench, *pair), zip(cases, ours, strict=True))
    ratios = [rival.seconds / own.seconds for rival, own in zip(theirs, ours, strict=True)]
    for line, rival, ratio in zip(lines, theirs, ratios, strict=True):
        line += [time_to_proof(rival), times(ratio)]
    section.add_table([*header, "CP-SAT", "Ratio"], lines)
    section.add_text(f"The geometric mean of the ratios is {times(geometric_mean(ratios))}.")
    return section


def _faster_rival(bench: Bench, case: SmallDay, ours: Outcome) -> Outcome:
    outcomes, seconds = {}, bench.scaled(RIVAL_TIME_LIMIT)
    for rival in RIVALS:
        outcomes[str(rival)] = bench.run_rival(rival, case, seconds)
        seconds = outcomes[str(rival)].seconds
    check_agreement(case.name, {"Lexitour": ours, **outcomes})
    return min(outcomes.values(), key=lambda outcome: (not outcome.proved, outcome.seconds))
