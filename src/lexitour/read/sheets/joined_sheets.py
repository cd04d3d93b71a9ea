"""Makes one list of the places on several sheets, such as one for each region."""

from lexitour.read.names import name_key
from lexitour.read.parts import Places
from lexitour.read.sheets.grid import Grid
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.one_table import warnings_on_rows
from lexitour.read.sheets.sheet_evidence import Sheet


def have_same_headings(sheets: list[Sheet]) -> bool:
    """Tell whether these are lists of places whose columns can be matched, in any order."""
    listings = _listings(sheets)
    keys = {tuple(sorted(map(name_key, listing.headings))) for listing in listings}
    return len(listings) == len(sheets) and [len(set(own)) - len(own) for own in keys] == [0]


def joined_grid(sheets: list[Sheet]) -> Grid:
    first = (listings := _listings(sheets))[0]
    rows, numbers = (
        [first.grid.rows[first.header or 0]],
        [first.grid.row_numbers[first.header or 0]],
    )
    names = [first.grid.sheet or ""]
    grid = Grid(rows, numbers, first.grid.column_numbers, [], row_sheets=names, has_header=True)
    for listing in listings:
        own = listing.grid
        columns = {name_key(heading): at for at, heading in enumerate(listing.headings)}
        order = [columns[name_key(heading)] for heading in first.headings]
        rows += [[own.rows[row][at] for at in order] for row in listing.rows]
        numbers += [own.row_numbers[row] for row in listing.rows]
        own.row_sheets = [own.sheet or ""] * len(own.rows)
        names += own.row_sheets[: len(listing.rows)]
        left_out = sorted(set(range(len(own.rows))) - {listing.header, *listing.rows})
        grid.notes += [*own.notes, *own.left_out(left_out)]
        grid.warnings += [*own.warnings, *warnings_on_rows(own, listing.header, listing.rows)]
    grid.typed_widths = [grid.width] * len(rows)
    return grid


def _listings(sheets: list[Sheet]) -> list[Listing]:
    listings = [sheet.layout.listing for sheet in sheets if sheet.layout and sheet.kind is Places]
    return [listing for listing in listings if listing and listing.header is not None]
