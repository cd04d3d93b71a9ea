"""Where a table of costs stands in a grid: its rows and columns, and the city of each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from lexitour.model.errors import InputError, shown
from lexitour.read.names import name_key
from lexitour.read.sheets.grid import SAMPLED_ROWS, Cell, Grid, figure_in, is_cost, key_of


@dataclass
class Frame:
    rows: Sequence[int]
    columns: Sequence[int]
    row_cities: Sequence[int]  # the city of each of the rows
    column_cities: Sequence[int]
    size: int
    names: list[str] | None = None
    header: int | None = None
    corner: str = ""  # the heading above the rows' labels
    other_columns: Sequence[int] = ()  # neither labels nor costs
    is_left_aligned: bool = False  # an upper triangle whose rows all start in the first column
    is_in_a_list: bool = False  # one of the other columns has the names
    notes: list[str] = field(default_factory=list)


def diagonal_of(grid: Grid, frame: Frame) -> list[Cell]:
    columns = dict(zip(frame.column_cities, frame.columns, strict=True))
    rows = () if frame.is_left_aligned else zip(frame.rows, frame.row_cities, strict=True)
    return [grid.rows[row][columns[city]] for row, city in rows if city in columns]


def has_null_diagonal(grid: Grid, frame: Frame) -> bool:
    """Tell whether the diagonal is blank, or has one figure all along."""
    cells = diagonal_of(grid, frame)
    return all(map(is_null, cells)) or (frame.size > 2 and len(set(map(key_of, cells))) == 1)


def is_null(cell: Cell) -> bool:
    """Tell whether this is 0, or no number at all."""
    figure = figure_in(cell)
    return figure is None or figure.value == 0


def mostly_names(grid: Grid, column: int, first: int = 0) -> bool:
    # Every column is asked, so a wide table has fewer of its rows sampled.
    count = SAMPLED_ROWS if column < SAMPLED_ROWS else SAMPLED_ROWS // 8
    last_rows = grid.rows[max(first, len(grid.rows) - count) :]
    cells = [row[column] for row in last_rows if row[column] != ""]
    return 2 * sum(not is_cost(cell) for cell in cells) > len(cells) + (first == 0)


def check_unrepeated(names: list[str], lines: str, may_be_kept: bool = False) -> None:
    keep = " If each is a city all the same, use --repeats keep." if may_be_kept else ""
    counts = Counter(map(name_key, names))
    for name in names:
        if name and counts[name_key(name)] > 1:
            raise InputError(
                f"{counts[name_key(name)]} {lines} are called {shown(name)}. In a table of costs "
                f"each city needs a name of its own.{keep}"
            )
