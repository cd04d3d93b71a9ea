"""Costs by facility at their largest: as many facilities as legs, each used once."""

from benchmarks.bench import Bench
from benchmarks.cases import TABLE_ONE_ROWS
from benchmarks.parts.kinds import add_races, race
from benchmarks.report import Section


def run(bench: Bench) -> Section:
    races = [
        race(bench, "slots", stops) for stops in (TABLE_ONE_ROWS[10][0], TABLE_ONE_ROWS[20][0])
    ]
    section = Section("One time slot for each leg")
    section.add_text(
        "Costs by facility, with n - 1 + m facilities of limit 1. This reading gives the paper's "
        "alphabet of about n^3 letters. These are Table I's first rows at n = 10 and 20, and the "
        "rivals solve the first trial of each."
    )
    add_races(section, races)
    return section
