"""A batch's or a sweep's summary as CSV, and a sweep's as a picture."""

from contextlib import suppress
from pathlib import Path

from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError
from lexitour.model.result import origin_of
from lexitour.model.summary import SummaryData
from lexitour.read.files import FilePath, naming
from lexitour.report.csv_text import csv_of
from lexitour.report.formats import PICTURE_FORMATS
from lexitour.report.picture import check_matplotlib
from lexitour.report.saving import check_writable, extension_of, write
from lexitour.report.summary_table import Row, further_columns, is_sweep, row_of
from lexitour.report.sweep_plot import picture
from lexitour.report.text import plain


def check_summary_path(path: FilePath, of_sweep: bool, problem: ProblemData | None = None) -> None:
    with naming(path):
        if of_sweep and extension_of(path) in PICTURE_FORMATS:
            check_matplotlib()
        elif extension_of(path) != ".csv":
            raise InputError("a summary is saved as .csv, and a sweep's plot as .png or .svg.")
    check_writable(path, problem)


def is_own_csv(path: FilePath) -> bool:
    """Tell whether this is the summary of an earlier batch, and so no problem."""
    # Columns of charges may follow.
    headings = csv_of([Row._fields]).rstrip()
    with suppress(OSError, ValueError), Path(path).open("rb") as file:
        return file.read(len(headings)) == headings
    return False


def save_summary(summary: SummaryData, path: FilePath) -> None:
    check_summary_path(path, is_sweep(summary))
    for entry in summary.entries:
        if entry.result is not None and (origin := origin_of(entry.result)) is not None:
            check_writable(path, origin.problem)
    extension = extension_of(path)
    is_table = extension == ".csv"
    write(path, lambda: _summary_csv(summary) if is_table else picture(summary, extension[1:]))


def _summary_csv(summary: SummaryData) -> bytes:
    further = further_columns(summary)
    rows = (
        [plain(cell) if isinstance(cell, str) else cell for cell in row_of(entry)]
        + [cells[at] for cells in further.values()]
        for at, entry in enumerate(summary.entries)
    )
    return csv_of([[*Row._fields, *further], *rows])
