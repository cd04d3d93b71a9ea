"""The report's pieces, as Markdown."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import mean
from textwrap import fill

from benchmarks.outcome import Outcome
from benchmarks.plots import DotPlot
from benchmarks.rivals.rival import SOLVERS
from benchmarks.timing import Series

NO_DATA = "Set `LEXITOUR_DATA` to the folder of public data."


@dataclass
class Section:
    title: str
    blocks: list[str] = field(default_factory=list)
    plots: list[DotPlot] = field(default_factory=list)

    def add_text(self, text: str) -> None:
        self.blocks.append(fill(text, 100, break_on_hyphens=False))

    def add_table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.blocks.append(_table(header, rows))

    def add_plot(self, plot: DotPlot) -> None:
        self.plots.append(plot)
        self.blocks.append(str(plot))

    def __str__(self) -> str:
        return "\n\n".join([f"## {self.title}", *self.blocks]) + "\n"


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def peak_memory(measured: Iterable[Series]) -> str:
    peak = max(series.peak_megabytes for series in measured)
    return f"Lexitour's peak memory is {megabytes(peak)}."


def figure(number: float) -> str:
    """Three significant digits, or all the whole ones."""
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def duration(seconds: float, finished: bool = True) -> str:
    """An unfinished run would have taken longer than the time it was given."""
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-5 else ("ns", 1e9)
    return f"{'' if finished else '> '}{figure(seconds * scale)} {unit}"


def time_to_proof(outcome: Outcome) -> str:
    return duration(outcome.seconds, outcome.proved)


def rival_times(rivals: Mapping[str, Outcome]) -> list[str]:
    return [time_to_proof(rivals[solver]) if rivals else "not run" for solver in SOLVERS]


def least_most_mean(seconds: Sequence[float], time_outs: int = 0) -> list[str]:
    return [
        duration(min(seconds), time_outs < len(seconds)),
        duration(max(seconds), not time_outs),
        duration(mean(seconds), not time_outs),
    ]


def megabytes(amount: float) -> str:
    return f"{amount:.0f} MB"


def times(ratio: float) -> str:
    return f"{figure(ratio)}x"
