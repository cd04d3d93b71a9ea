"""A rectangle of cells that remembers where each row and column stood in the file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.limits import check_cells
from lexitour.read.names import name_key
from lexitour.read.notation import (
    BLANKS,
    FORBIDDEN,
    NO_STORED_VALUE,
    Figure,
    figure_of,
    is_error_value,
)
from lexitour.read.sheets.degrees import angle_of
from lexitour.read.sheets.packed_row import PackedRow

Cell = str | int | float

# A header is looked for among so many rows, and a layout is judged on as many.
SAMPLED_ROWS = 40
_MOMENT = re.compile(
    r"\d{1,4}([-./])\d\d?\1\d{2,4}(?:[ T].*)?|\d\d?(?::\d\d){1,2}(?: ?[ap]m)?|\d\d? ?[ap]m",
    re.IGNORECASE,
)


def text_in(cell: Cell) -> str:
    """A workbook keeps the whole number 12 as 12.0."""
    if isinstance(cell, str):
        return cell.strip()
    return str(int(cell)) if abs(cell) < 1e15 and cell == int(cell) else str(cell)


def key_of(cell: Cell) -> str:
    return name_key(text_in(cell))


def figure_in(cell: Cell) -> Figure | None:
    return figure_of(text_in(cell))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in BLANKS


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and is_error_value(cell)


def error_cause(text: str) -> str:
    """Return why a cell with an error value cannot be read, and what to do."""
    if text == NO_STORED_VALUE:
        return (
            "this is a formula with no stored value. Open the workbook in a spreadsheet program, "
            "recalculate it, and save it."
        )
    return f"{shown(text)} is an error value. Mend the formula or look-up, or type the value."


# Each layout that is tried asks about the same cells.
@lru_cache(maxsize=1 << 14)
def is_number(cell: Cell) -> bool:
    """An error value counts as one, so that its column is read and the cell is refused."""
    if not isinstance(cell, str):
        return True
    return figure_of(cell) is not None or angle_of(cell) is not None or is_error_value(cell)


def is_word(cell: Cell) -> bool:
    return not is_blank(cell) and not is_number(cell)


def is_moment(cell: Cell) -> bool:
    """Tell whether this is a date or a time of day."""
    return _MOMENT.fullmatch(text_in(cell)) is not None


def is_cost(cell: Cell) -> bool:
    """Tell whether a table of costs may hold this."""
    return not is_word(cell) or text_in(cell).lower() in FORBIDDEN


class Excerpt(NamedTuple):
    """Marks a grid that has only the first and last rows of a very long text."""

    rows_between: int
    whole: Callable[[], "Grid"]


@dataclass
class Grid:
    """No row or column is empty, and all rows are equally long."""

    rows: list[Sequence[Cell]]
    row_numbers: list[int]
    column_numbers: list[int]
    typed_widths: list[int]  # how many cells each row had, filled or not
    separator: str | None = None
    sheet: str | None = None
    row_word: str = "row"
    # A DataFrame says which of its edges are labels. A file does not.
    has_header: bool = False
    has_index: bool = False
    is_hidden: bool = False
    row_sheets: list[str] | None = None  # where the rows of several sheets are joined
    excerpt: Excerpt | None = None
    # What was done to the cells before any layout was looked for.
    notes: list[str] = field(default_factory=list)
    warnings: list[InputWarning] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    @property
    def has_row_ids(self) -> bool:
        """Tell whether the first column is a DataFrame's unnamed index of whole numbers.

        As a number, this is the first column with data.
        """
        return self.column_numbers[:1] == [0]

    def column(self, column: int, rows: Sequence[int]) -> list[Cell]:
        return [self.rows[row][column] for row in rows]

    def filled(self, row: int) -> int:
        return self.width - self.rows[row].count("")

    def first_text(self, row: int) -> str:
        return next(filter(None, map(text_in, self.rows[row])), "")

    def row_name(self, row: int) -> str:
        sheet = f" of sheet {shown(self.row_sheets[row])}" if self.row_sheets else ""
        return f"{self.row_word} {self.row_numbers[row]}{sheet}"

    def rows_name(self, rows: Sequence[int]) -> str:
        """Return "row 3", or "rows 1 to 4 and 9"."""
        if len(rows) == 1:
            return self.row_name(rows[0])
        runs = (list(run) for _, run in groupby(enumerate(rows), lambda own: own[1] - own[0]))
        ends = ((self.row_numbers[run[0][1]], self.row_numbers[run[-1][1]]) for run in runs)
        spans = [str(first) if first == last else f"{first} to {last}" for first, last in ends]
        return f"{self.row_word}s {joined(spans, most=10)}"

    def column_name(self, column: int, header: int | None) -> str:
        heading = "" if header is None else text_in(self.rows[header][column])
        return shown(heading) if heading else f"column {self.column_numbers[column]}"

    def cell_name(self, row: int, column: int, header: int | None) -> str:
        return f"{self.row_name(row)}, {self.column_name(column, header)}"

    def fault(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.row_name(row)}: {cause}")

    def left_out(self, rows: Sequence[int]) -> list[str]:
        """Return a note on the titles and remarks that are not read."""
        if not rows:
            return []
        if len(rows) > 3:
            return [f"{self.rows_name(rows)} are left out, as titles or remarks"]
        return [
            f"{self.row_name(row)} ({shown(self.first_text(row)[:30])}) is left out" for row in rows
        ]


def address_of(row: int, column: int) -> str:
    """Return a cell's name in a spreadsheet, such as AB12. Both count from 1."""
    return f"{letters_of(column)}{row}"


def letters_of(column: int) -> str:
    letters = ""
    while column > 0:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def cells_of(row: Sequence[Cell]) -> list[Cell]:
    """Return a list of one's own."""
    return [*(row.cells() if isinstance(row, PackedRow) else row)]


def grid_of(
    rows: Sequence[Sequence[Cell]], row_numbers: Sequence[int], first_column: int = 1
) -> Grid:
    """Take over the rows, without the empty ones and without empty columns."""
    kept = [at for at, row in enumerate(rows) if any(map(text_in, row))]
    cells = [rows[at] for at in kept]
    typed_widths = list(map(len, cells))
    width = max(typed_widths, default=0)
    check_cells(width * len(cells))
    columns = _filled_columns(cells, width)
    pick = itemgetter(*columns, 0)
    for at, row in enumerate(cells):
        if len(row) < width or len(columns) < width:
            even = list(pick(cells_of(row) + [""] * (width - len(row)))[:-1])
            cells[at] = PackedRow(even) if isinstance(row, PackedRow) else even
    numbers = [row_numbers[at] for at in kept]
    return Grid(cells, numbers, [first_column + column for column in columns], typed_widths)


def _filled_columns(rows: Sequence[Sequence[Cell]], width: int) -> list[int]:
    empty = set(range(width))
    # The first and last rows leave few columns in doubt, even of a triangle.
    for row in chain(rows[-1:], rows):
        empty -= {column for column in empty if column < len(row) and text_in(row[column])}
        if not empty:
            break
    return [column for column in range(width) if column not in empty]
