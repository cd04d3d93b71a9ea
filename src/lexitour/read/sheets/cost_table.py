"""A table with a row and a column for each city: its cells, and what its blanks mean."""

from collections.abc import Callable, Sequence

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, counted, shown
from lexitour.read.blanks import BOTH_WAYS, are_blank, are_figures, mirror_if_one_way, settle_blanks
from lexitour.read.hints import PLACE_COLUMNS, Hints
from lexitour.read.limits import check_cells
from lexitour.read.parts import Legs
from lexitour.read.sheets.frame import Frame, check_unrepeated
from lexitour.read.sheets.grid import Cell, Grid, cells_of
from lexitour.read.sheets.headings import measure_of, unit_in
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.numbers import NumberReader
from lexitour.read.sheets.places import places_beside_costs
from lexitour.read.sheets.unread import note_on_unread


def legs_in_table(grid: Grid, frame: Frame, hints: Hints) -> Legs:
    check_cells(frame.size**2, f"a table for these {frame.size:,} cities")
    if hints.repeats != "keep":
        check_unrepeated(frame.names or [], "cities", may_be_kept=True)
    numbers = NumberReader(grid.separator, hints.decimal)
    width = len(frame.columns)

    def fault(at: int, cause: str) -> InputError:
        cell = grid.cell_name(frame.rows[at // width], frame.columns[at % width], frame.header)
        return InputError(f"{cell}: {cause}")

    values, unit = numbers.read_runs(_row_getter(grid, frame), len(frame.rows), fault)
    costs = _square(values.reshape(-1, width), frame)
    notes = [f"a table of costs for {counted(frame.size, 'city', 'cities')}", *frame.notes]
    notes += _fill_triangle(costs, hints.blanks)

    def name_leg(index: tuple[int, ...]) -> str:
        start, end = (shown(frame.names[at]) if frame.names else f"city {at}" for at in index)
        rows = [row for row, at in zip(frame.rows, frame.row_cities, strict=True) if at == index[0]]
        return "".join(f"{grid.row_name(row)}: " for row in rows) + f"the leg from {start} to {end}"

    notes += settle_blanks(costs, hints.blanks, name_leg)
    legs = Legs(costs=costs, names=frame.names, unit=unit or unit_in(frame.corner))
    legs.heading_unit = measure_of(frame.corner, unit)
    if frame.other_columns:
        beside = Listing(grid, frame.header, frame.rows, hints.about(PLACE_COLUMNS))
        beside.free = sorted(set(frame.other_columns).intersection(beside.free))
        if len(frame.rows) == frame.size:
            legs.places = places_beside_costs(beside, needs_names=frame.is_in_a_list)
            legs.names, legs.warnings = legs.names or legs.places.names, legs.places.warnings
            notes += legs.places.notes
        else:
            notes += note_on_unread(beside, beside.free)
    read = {frame.header, *frame.rows}
    left_out = [row for row in range(len(grid.rows)) if row not in read]
    legs.notes = [*notes, *numbers.notes, *grid.left_out(left_out)]
    return legs


def _row_getter(grid: Grid, frame: Frame) -> Callable[[int], list[Cell]]:
    first, last = frame.columns[0], frame.columns[-1]
    is_unbroken = last - first + 1 == len(frame.columns)
    columns = {} if frame.is_left_aligned else {c: at for at, c in enumerate(frame.column_cities)}

    def costs_in(row: int) -> list[Cell]:
        cells = cells_of(grid.rows[frame.rows[row]])
        cells = cells[first : last + 1] if is_unbroken else [cells[at] for at in frame.columns]
        # The diagonal is ignored, so it may hold anything.
        if (diagonal := columns.get(frame.row_cities[row])) is not None:
            cells[diagonal] = "nan"
        return cells

    return costs_in


def _square(values: Numbers, frame: Frame) -> Numbers:
    costs = np.full((frame.size, frame.size), np.nan, values.dtype)
    if frame.is_left_aligned:
        _fill_upper_rows(costs, values, frame.row_cities)
    else:
        costs[np.ix_(frame.row_cities, frame.column_cities)] = values
    return costs


def _fill_upper_rows(costs: Numbers, values: Numbers, cities: Sequence[int]) -> None:
    """Each row is one shorter than the last, and ends at the last city."""
    for at, city in enumerate(cities):
        length = values.shape[1] - at
        costs[city, len(costs) - length :] = values[at, :length]


def _fill_triangle(costs: Numbers, blanks: str | None) -> list[str]:
    np.fill_diagonal(costs, np.nan)
    if blanks == "zero":
        return []
    figures = are_figures(costs)
    is_triangle = not np.triu(figures).any() or not np.tril(figures).any()
    # Marked legs are forbidden ones, unless they merely fill the unused half.
    if mirror_if_one_way(costs, figures if is_triangle else ~are_blank(costs)):
        return [BOTH_WAYS]
    nonzero = figures & (costs != 0)
    halves = sorted(int(half(nonzero).sum()) for half in (np.triu, np.tril))
    pairs = len(costs) * (len(costs) - 1) // 2
    if len(costs) > 2 and halves[0] == 0 and 2 * halves[1] > pairs:
        mirror_if_one_way(costs, nonzero)
        return ["one half is all 0, so costs are the same both ways (or use --blanks zero)"]
    return []
