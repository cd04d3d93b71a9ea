"""The public `Summary` and its entries. It imports the reports late, for a quick start."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lexitour.model.summary import EntryData, SummaryData
from lexitour.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True)
class Entry(EntryData):
    """One problem's outcome: a result, an error, or neither if Ctrl-C came before its turn.

    It has both if the result could not be saved. `reused` tells that an earlier batch found the
    result, and `salesmen` is the size of the team in a sweep.
    """

    result: Result | None = None


@dataclass(frozen=True, kw_only=True)
class Summary(SummaryData):
    """An entry for each problem, in order. It prints as a table."""

    entries: list[Entry]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table as .csv or, for a sweep, the plot as .png or .svg.

        Raises:
            InputError: If it cannot be written.
        """
        from lexitour.report.summary_files import save_summary

        save_summary(self, path)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a sweep's total and longest route by team size. Needs the extra `plot`."""
        from lexitour.report.sweep_plot import plot

        return plot(self, ax)

    def __str__(self) -> str:
        from lexitour.report.summary_table import summary_report

        return summary_report(self)
