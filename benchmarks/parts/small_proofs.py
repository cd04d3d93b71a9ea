"""Proofs of 14 stops with any mix of rules."""

from statistics import median

from benchmarks.bench import OUR_TIME_LIMIT, Bench
from benchmarks.report import Section, duration, peak_memory
from benchmarks.small_mixes import LooseMix, TightMix

SEEDS = range(5000, 5300)
LIMITS = (0.1, 2)


def run(bench: Bench) -> Section:
    section = Section("Small problems with any mix of rules")
    section.add_text(
        "14 stops, up to six salesmen and up to three facilities, with both objectives and with "
        "or without a clock. Tight problems have limits close around one plan. Loose ones have "
        "free stop counts and wide windows. Lexitour has one thread and "
        f"{OUR_TIME_LIMIT:g} s, and its time includes the second stage of `longest`."
    )
    measured = {
        name: bench.solve(bench.sampled([kind(seed) for seed in SEEDS]))
        for name, kind in (("Tight", TightMix), ("Loose", LooseMix))
    }
    header = ["Limits", "Problems", *(f"Proved in {limit:g} s" for limit in LIMITS)]
    section.add_table(
        [*header, "Median", "Slowest"],
        (
            [
                name,
                len(series.seconds),
                *(sum(seconds <= limit for seconds in series.seconds) for limit in LIMITS),
                duration(median(series.seconds)),
                duration(max(series.seconds), not series.time_outs),
            ]
            for name, series in measured.items()
        ),
    )
    section.add_text(peak_memory(measured.values()))
    return section
