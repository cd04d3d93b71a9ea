"""A pandas DataFrame as a grid. It is known by its methods, so pandas is never imported."""

from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from lexitour.model.errors import InputError
from lexitour.read.limits import check_cells
from lexitour.read.sheets.grid import Cell, Grid, grid_of


def frame_grid(frame: Any) -> Grid:
    check_cells(frame.size)
    if frame.size == 0:
        raise InputError("the table is empty.")
    if _are_labels(frame.index, frame.columns):
        corner = [name or "" for name in frame.index.names]
        frame = frame.reset_index(names=[object() for _ in corner])
        headings: list[object] | None = [*corner, *frame.columns[len(corner) :]]
    else:
        headings = None if _counts_up(frame.columns) else list(frame.columns)
    rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [_plain(row) for row in ([headings, *rows] if headings else rows)]
    # Rows are counted as by iloc.
    grid = grid_of(rows, range(-1 if headings else 0, len(rows)))
    grid.row_word = "position"
    return grid


def _counts_up(labels: Any) -> bool:
    return list(labels) == list(range(len(labels)))


def _are_labels(index: Any, columns: Any) -> bool:
    """Whole numbers without a name are what is left of the default index."""
    if any(index.names) or index.dtype.kind not in "iu":
        return True
    return not _counts_up(columns) and set(map(str, index)) == set(map(str, columns))


def _plain(row: list[Any]) -> list[Cell]:
    return row if set(map(type, row)) <= {str, float, int} else list(map(_cell, row))


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Real | Decimal):
        return int(value) if isinstance(value, Integral) else float(value)
    if hasattr(value, "total_seconds"):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
