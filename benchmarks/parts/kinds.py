"""The speed against the faster rival, for each kind of cost and for `longest`."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import geometric_mean

from benchmarks.bench import OUR_TIME_LIMIT, RIVAL_TIME_LIMIT, Bench
from benchmarks.cases import KIND_TITLES, TABLE_ONE_ROWS, TRIALS, Case, Kind, Stops, listed, trials
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.plots import DotPlot
from benchmarks.report import (
    Section,
    least_most_mean,
    peak_memory,
    rival_times,
    time_to_proof,
    times,
)
from benchmarks.rivals.picks import PICKS
from benchmarks.rivals.rival import SOLVERS
from benchmarks.timing import Series

KINDS: tuple[Kind, ...] = ("shared", "salesman", "leg", "facility", "longest")


@dataclass(frozen=True)
class Race:
    """A row: our trials, and the rivals on the first of them."""

    first: Case
    ours: Series
    rivals: dict[str, Outcome]

    @property
    def rival_seconds(self) -> float:
        return min(rival.seconds for rival in self.rivals.values())

    @property
    def ratio(self) -> float:
        return self.rival_seconds / self.ours.seconds[0]

    @property
    def proved(self) -> bool:
        return self.ours.outcomes[0].proved


def run(bench: Bench) -> Section:
    rows = TABLE_ONE_ROWS[20] + TABLE_ONE_ROWS[30]
    races = {kind: [race(bench, kind, stops) for stops in rows] for kind in KINDS}
    every_race = [each for of_kind in races.values() for each in of_kind]
    section = Section("Every kind of cost, against CP-SAT and HiGHS")
    section.add_text(
        "Table I's rows with n = 20 and 30. By facility there are three facilities, whose limits "
        "are a sixth, a third and the rest of the legs. `longest` has shared costs."
    )
    section.add_text(
        f"Lexitour solves {TRIALS} trials a row, on one thread, with {OUR_TIME_LIMIT:g} s each. "
        "The rivals solve the first trial, and the ratio is the faster one's time over Lexitour's "
        f"on that trial. They may use every core and stop at {RIVAL_TIME_LIMIT:g} s, which then "
        "counts as their time. Except with shared costs, the second rival stops at the time of the "
        "first. Building their models is not counted."
    )
    if bench.with_rivals:
        _add_ratios(section, races)
        section.add_plot(_plot(every_race))
    add_races(section, every_race)
    return section


def race(bench: Bench, kind: Kind, stops: Stops) -> Race:
    cases = trials(kind, stops)
    ours, rivals = bench.solve(cases), bench.race_rivals(cases[0])
    check_agreement(cases[0].name, {"Lexitour": ours.outcomes[0], **rivals})
    return Race(cases[0], ours, rivals)


def add_races(section: Section, races: list[Race]) -> None:
    section.add_table(
        ["Kind", "n", "Stops", "Lexitour min", "max", "mean", "First trial", *SOLVERS, "Ratio"],
        (
            [
                KIND_TITLES[each.first.kind],
                each.first.cities,
                listed(each.first.stops),
                *least_most_mean(each.ours.seconds, each.ours.time_outs),
                time_to_proof(each.ours.outcomes[0]),
                *rival_times(each.rivals),
                _shown_ratio(each.ratio, each.proved) if each.rivals else "",
            ]
            for each in races
        ),
    )
    section.add_text(peak_memory(each.ours for each in races))


def _add_ratios(section: Section, races: dict[Kind, list[Race]]) -> None:
    lines = []
    for kind, of_kind in races.items():
        ratio = geometric_mean(each.ratio for each in of_kind)
        shown = _shown_ratio(ratio, all(each.proved for each in of_kind))
        lines.append([KIND_TITLES[kind], shown, ", then ".join(map(str, PICKS[kind]))])
    section.add_table(["Kind", "Geometric mean of the ratios", "Rivals"], lines)


def _plot(races: list[Race]) -> DotPlot:
    ours, theirs = defaultdict(list), defaultdict(list)
    for each in races:
        row = f"{KIND_TITLES[each.first.kind]}, n = {each.first.cities}"
        ours[row].append(each.ours.seconds[0])
        theirs[row].append(each.rival_seconds)
    dots = {"Lexitour": ours, f"The faster rival, stopped at {RIVAL_TIME_LIMIT:g} s": theirs}
    return DotPlot("proofs", "Seconds to a proof", dots, logarithmic=True)


def _shown_ratio(ratio: float, proved: bool) -> str:
    """If Lexitour timed out, the ratio is only an upper limit."""
    return times(ratio) if proved else f"< {times(ratio)}"
