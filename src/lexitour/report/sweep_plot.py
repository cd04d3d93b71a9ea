"""The total and the longest route by the size of the team."""

import io
from typing import TYPE_CHECKING

from lexitour.model.errors import InputError
from lexitour.model.summary import SummaryData
from lexitour.report.picture import axes_or_new
from lexitour.report.styles import COLOURS
from lexitour.report.summary_table import is_sweep, row_of
from lexitour.report.text import rounded

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE = (7.5, 4.5)
_MOST_LABELLED_SIZES = 12
_GREY = "#666666"


def plot(summary: SummaryData, axes: "Axes | None") -> "Axes":
    if not is_sweep(summary):
        raise InputError("Only a sweep has a plot.")
    axes = axes_or_new(axes, _SIZE)
    _draw(axes, summary)
    return axes


def picture(summary: SummaryData, kind: str) -> bytes:
    from matplotlib.figure import Figure

    figure, file = Figure(figsize=_SIZE, layout="constrained"), io.BytesIO()
    _draw(figure.add_subplot(), summary)
    figure.savefig(file, format=kind, dpi=130, facecolor="white")
    return file.getvalue()


def _draw(axes: "Axes", summary: SummaryData) -> None:
    rows = {entry.salesmen or 0: row_of(entry) for entry in summary.entries}
    planned = {size: row for size, row in rows.items() if row.cost is not None}
    is_labelled = len(rows) <= _MOST_LABELLED_SIZES
    curves = [
        ("total", "Total", COLOURS[0], "o"),
        ("longest_route", "Longest route", COLOURS[6], "s"),
    ]
    if any(entry.result and any(entry.result.charges) for entry in summary.entries):
        curves[:1] = [
            ("cost", "Cost with charges", COLOURS[4], "D"),
            ("total", "Routes", COLOURS[0], "o"),
        ]
    for field, label, colour, marker in curves:
        costs = [getattr(row, field) for row in planned.values()]
        axes.plot(list(planned), costs, color=colour, marker=marker, label=label)
        if not is_labelled:
            continue
        for size, cost in zip(planned, costs, strict=True):
            text = axes.annotate(rounded(cost), (size, cost), (0, 8), textcoords="offset points")
            text.set(ha="center", fontsize=8, color=colour)
    for size in rows.keys() - planned.keys():
        is_proved = rows[size].status == "infeasible"
        axes.axvspan(size - 0.5, size + 0.5, color="#e8e8e8" if is_proved else "#f5f5f5", lw=0)
        if is_labelled:
            words = "no plan\nexists" if is_proved else "no plan\nfound"
            axes.text(size, 0.5, words, ha="center", color=_GREY, fontsize=9).set_transform(
                axes.get_xaxis_transform()
            )
    axes.margins(y=0.12)
    axes.set(xlim=(min(rows) - 0.5, max(rows) + 0.5), xlabel="Salesmen", ylabel="Cost")
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    axes.locator_params("x", integer=True, min_n_ticks=1)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#f0f0f0")
    axes.legend(frameon=False, ncols=3, loc="lower left", bbox_to_anchor=(0, 1))
