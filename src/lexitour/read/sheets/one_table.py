"""Reads the one table in a grid, and accounts for the rows and cells around it."""

from collections.abc import Sequence
from dataclasses import replace

from lexitour.model.errors import InputError, shown
from lexitour.model.team import MOST_SALESMEN
from lexitour.model.warning import InputWarning
from lexitour.read.hints import HOW_TO_LOOK_UP, LAYER_ROLES, PAIR_COLUMNS, PLACE_COLUMNS, Hints
from lexitour.read.limits import check_cities
from lexitour.read.notation import NO_STORED_VALUE
from lexitour.read.parts import Legs, Part, Places, Roster
from lexitour.read.sheets.extent import figures_in, has_only_errors
from lexitour.read.sheets.grid import (
    SAMPLED_ROWS,
    Excerpt,
    Grid,
    address_of,
    cells_of,
    error_cause,
    is_blank,
    is_cost,
    is_error,
    text_in,
)
from lexitour.read.sheets.headings import fits
from lexitour.read.sheets.layouts import Layout, layout_of, part_in, unknown_layout
from lexitour.read.sheets.listing import Listing

_MOST_STRAYS = 5


def only_part(grid: Grid, hints: Hints, wanted: type[Part] | None) -> Part:
    if grid.excerpt is not None:
        _check_length(grid, grid.excerpt, hints, wanted)
        grid = without_strays(grid.excerpt.whole())
    layout = layout_of(grid, hints, wanted)
    if layout is None:
        raise _error_value_in(grid) or unknown_layout(grid)
    if layout.kind is Legs and layout.listing and layout.listing.rows:
        cells = (cell for row in layout.listing.rows for cell in grid.rows[row])
        if not any(is_cost(cell) and not is_blank(cell) for cell in cells):
            raise InputError(
                "this list has neither coordinates nor costs. Add a column with the cost of each "
                f"pair, or list the places with their latitude and longitude. {HOW_TO_LOOK_UP}"
            )
    return accounted_part(grid, layout, hints, beside_costs=wanted is Places)


def accounted_part(grid: Grid, layout: Layout, hints: Hints, *, beside_costs: bool) -> Part:
    table = layout.frame or layout.listing
    warnings = warnings_on_rows(grid, table.header, table.rows) if table else []
    if layout.listing is not None:
        own_hints = hints.about(PLACE_COLUMNS if layout.kind is Places else PAIR_COLUMNS)
        _check_rules_in_words(layout.listing.with_hints(own_hints), layout.kind)
    try:
        part = part_in(grid, layout, hints, beside_costs=beside_costs)
    except InputError as error:
        # Whichever column it stands in, the cause and the remedy are the same.
        place, found, _ = str(error).partition(shown(NO_STORED_VALUE))
        if found and ": " in place:
            raise InputError(
                f"{place.partition(': ')[0]}: {error_cause(NO_STORED_VALUE)}"
            ) from None
        raise
    part.notes += grid.notes
    part.warnings += [*grid.warnings, *warnings]
    return part


def warnings_on_rows(grid: Grid, header: int | None, rows: Sequence[int]) -> list[InputWarning]:
    """A row that is left out is a doubt if it has as many figures as the table's own."""
    if not rows:
        return []
    least = max(2, figures_in(grid.rows[rows[0]]), figures_in(grid.rows[rows[-1]]))

    def is_like_data(row: int) -> bool:
        # A table of costs may have a second row of labels.
        is_label = header is not None and abs(row - header) == 1 and grid.rows[row][0] == ""
        is_known = is_label or fits(grid.first_text(row), "total")
        return has_only_errors(grid, row) or (figures_in(grid.rows[row]) >= least and not is_known)

    doubtful = list(filter(is_like_data, sorted(set(range(len(grid.rows))) - {header, *rows})))
    if not doubtful:
        return []
    sheet = f" of sheet {shown(grid.sheet)}" if grid.sheet and not grid.row_sheets else ""
    message = (
        f"Nothing is read from {grid.rows_name(doubtful)}{sheet}, where there are figures or "
        "failed formulas outside the table. Make them part of the table, or delete them."
    )
    return [InputWarning("unread_rows", message)]


def without_strays(grid: Grid) -> Grid:
    """Take out the last cells, if each has a row and a column to itself, apart from the table."""
    for _ in range(_MOST_STRAYS):
        if len(grid.rows) < 3 or grid.excerpt or grid.has_header or grid.filled(-1) != 1:
            break
        column = cells_of(grid.rows[-1]).index(next(cell for cell in grid.rows[-1] if cell != ""))
        above = grid.rows[:-1]
        is_apart = grid.row_numbers[-1] > grid.row_numbers[-2] + 1
        if not is_apart or grid.width == 1 or any(text_in(row[column]) for row in above):
            break
        address = address_of(grid.row_numbers[-1], grid.column_numbers[column])
        note = f"the cell {address} ({shown(grid.first_text(-1)[:30])}) is left out"
        grid = replace(
            grid,
            rows=[[*row[:column], *row[column + 1 :]] for row in above],
            row_numbers=grid.row_numbers[:-1],
            column_numbers=grid.column_numbers[:column] + grid.column_numbers[column + 1 :],
            typed_widths=grid.typed_widths[:-1],
            notes=[*grid.notes, note],
        )
    return grid


def _check_length(grid: Grid, excerpt: Excerpt, hints: Hints, wanted: type[Part] | None) -> None:
    """Only a list of pairs may have more rows than there may be places."""
    if wanted is Roster:
        # Its titles and header are fewer than SAMPLED_ROWS, and the team's own reader is exact.
        if len(grid.rows) + excerpt.rows_between > MOST_SALESMEN + SAMPLED_ROWS:
            raise InputError(f"the team has more salesmen than the limit of {MOST_SALESMEN:,}.")
        return
    try:
        layout = layout_of(grid, hints, wanted)
    except InputError:
        return
    if layout is None:
        raise unknown_layout(grid)
    if layout.kind is not Legs and layout.listing:
        check_cities(len(layout.listing.rows) + excerpt.rows_between)


def _check_rules_in_words(listing: Listing, kind: type[Part]) -> None:
    """Refuse an error value that would pass for a name. Those among numbers are refused as read."""
    for role in ("allowed", "depot") if kind is Places else ("from", "to", *LAYER_ROLES):
        for column in listing.candidates(role):
            for at, cell in enumerate(listing.cells(column)):
                if is_error(cell):
                    raise listing.fault(column)(at, error_cause(text_in(cell)))


def _error_value_in(grid: Grid) -> InputError | None:
    for row, cells in enumerate(grid.rows[:SAMPLED_ROWS]):
        for column, cell in enumerate(cells):
            if is_error(cell):
                return InputError(f"{grid.cell_name(row, column, None)}: {error_cause(str(cell))}")
    return None
