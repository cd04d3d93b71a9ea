"""The paper's Table I as text: as published, by its method here, and by the method `exact`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import mean

from lexitour.model.errors import counted
from lexitour.paper.table_one import HIGHEST_COST, ROWS, Row, Timing
from lexitour.report.text import aligned, paragraphs

Timings = Mapping[Row, Sequence[Timing]]

_ALPHABET, _TOTAL = "Alphabet table", "Total time"
_LABELS = ("No.", "n", "Counts")
_SPREAD = ("Min", "Max", "Avg")


def table_one(by_paper: Timings, by_engine: Timings, time_limit: float) -> str:
    trials = counted(len(next(iter(by_paper.values()))), "trial")
    limit = f"a limit of {time_limit:g} s a trial" if time_limit < math.inf else "no time limit"
    published = {
        row: [_milliseconds(own) for own in (*row.alphabet_seconds, *row.total_seconds)]
        for row in by_paper
    }
    paper = {row: _cells_of_the_paper(own) for row, own in by_paper.items()}
    engine = {row: [*_total(own), _proved(own)] for row, own in by_engine.items()}
    return paragraphs(
        f"Table I: 3 salesmen, random costs from 0 to {HIGHEST_COST}, {trials} a row.\n"
        "The counts include the depot. Times are in milliseconds.",
        _table("As published, in C on a 2.1 GHz Sempron", [_ALPHABET, _TOTAL], [], published),
        _table(
            f"The paper's method, with {limit}",
            [_ALPHABET, _TOTAL],
            ["Avg words", "Proved"],
            paper,
        ),
        _table("The method exact, which needs no alphabet or words", [_TOTAL], ["Proved"], engine),
        "\n".join(_findings(_flat(by_paper), _flat(by_engine))),
    )


def _table(title: str, groups: list[str], others: list[str], cells: Mapping[Row, list[str]]) -> str:
    """Each of the `groups` stands above a least, a most and a mean."""
    rows = [
        [str(ROWS.index(row) + 1), str(row.cities), ",".join(map(str, row.counts)), *own]
        for row, own in cells.items()
    ]
    header = [*_LABELS, *_SPREAD * len(groups), *others]
    lines = aligned([header, *rows], flush_left=[_LABELS.index("Counts")])
    above = ""
    for group in groups:
        above += group.rjust(lines[0].index("Avg", len(above)) + len("Avg") - len(above))
    return "\n".join([title, above, *lines])


def _cells_of_the_paper(timings: Sequence[Timing]) -> list[str]:
    alphabet = [own.alphabet_seconds for own in timings]
    words = f"{_mark(timings)}{mean(own.words for own in timings):,.0f}"
    spread = [_milliseconds(figure(alphabet)) for figure in (min, max, mean)]
    return [*spread, *_total(timings), words, _proved(timings)]


def _total(timings: Sequence[Timing]) -> list[str]:
    fastest = min(timings, key=lambda own: own.seconds)
    seconds = [own.seconds for own in timings]
    return [
        _mark([fastest]) + _milliseconds(fastest.seconds),
        *(_mark(timings) + _milliseconds(own) for own in (max(seconds), mean(seconds))),
    ]


def _mark(timings: Iterable[Timing]) -> str:
    return "" if all(own.is_proved for own in timings) else ">"


def _proved(timings: Sequence[Timing]) -> str:
    return f"{sum(own.is_proved for own in timings)} of {len(timings)}"


def _milliseconds(seconds: float) -> str:
    milliseconds = 1000 * seconds
    if milliseconds < 1:
        return f"{milliseconds:.2f}"
    return f"{milliseconds:.3g}" if milliseconds < 100 else f"{milliseconds:.0f}"


def _flat(timings: Timings) -> list[Timing]:
    return [timing for own in timings.values() for timing in own]


def _findings(by_paper: list[Timing], by_engine: list[Timing]) -> Iterable[str]:
    pairs = [(own, best) for own, best in zip(by_paper, by_engine, strict=True) if best.is_proved]
    if same := [own.cost == best.cost for own, best in pairs if own.is_proved]:
        yield f"Both methods proved {counted(len(same), 'trial')}, and agree on {sum(same)}."
    if cut := [own.cost == best.cost for own, best in pairs if not own.is_proved]:
        yield f"The limit cut the paper's method short in {counted(len(cut), 'trial')}, marked >."
        yield f"By then it had found the optimum in {sum(cut)} of them."
