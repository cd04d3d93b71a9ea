"""Finds a table of costs among the columns of a list of places."""

from lexitour.read.hints import AXIS_ROLES, RULE_ROLES
from lexitour.read.sheets.frame import Frame, is_null
from lexitour.read.sheets.grid import SAMPLED_ROWS, is_cost
from lexitour.read.sheets.headings import fits_whole
from lexitour.read.sheets.listing import Listing

_FEWEST_CITIES = 3


def frame_in_list(listing: Listing) -> Frame | None:
    """Its headings need not be the places' names: a diagonal of nulls among costs gives it away."""
    rows, size = listing.rows, len(listing.rows)
    if size < _FEWEST_CITIES or size >= listing.grid.width:
        return None
    cells = listing.grid.rows
    is_open = {
        at
        for at in listing.open_columns
        if not any(fits_whole(listing.headings[at], role) for role in (*AXIS_ROLES, *RULE_ROLES))
    }
    tried = range(min(size, SAMPLED_ROWS))

    def is_table(columns: range) -> bool:
        diagonal = (cells[row][at] for row, at in zip(rows, columns, strict=True))
        if not all(is_cost(cell) and is_null(cell) for cell in diagonal):
            return False
        # A run of blank columns is ruled out at once.
        if all(is_null(cells[rows[0]][at]) for at in columns[1:4]):
            return False
        others = [cells[rows[i]][columns[j]] for i in tried for j in tried if i != j]
        is_filled = 4 * sum(not is_null(cell) for cell in others) > 3 * len(others)
        return is_filled and all(map(is_cost, others)) and is_open.issuperset(columns)

    runs = (range(first, first + size) for first in range(listing.grid.width - size + 1))
    if (columns := next(filter(is_table, runs), None)) is None:
        return None
    first, last = listing.name_of(columns[0]), listing.name_of(columns[-1])
    return Frame(
        rows,
        columns,
        range(size),
        range(size),
        size,
        header=listing.header,
        is_in_a_list=True,
        other_columns=[at for at in listing.free if at not in columns],
        notes=[
            f"the costs are {first} to {last}, in the order of the rows (or use --layout places)"
        ],
    )
