"""One row for each leg: from, to and cost, and perhaps a salesman, leg or facility."""

from dataclasses import replace

import numpy as np

from lexitour.model.arrays import Flags, Numbers
from lexitour.model.errors import InputError, counted, shown, whole_number
from lexitour.model.names import joined
from lexitour.read.blanks import BOTH_WAYS, are_blank, mirror_if_one_way, settle_blanks
from lexitour.read.column_roles import record_table
from lexitour.read.hints import LAYER_ROLES
from lexitour.read.limits import check_cells
from lexitour.read.notation import is_id
from lexitour.read.parts import Legs
from lexitour.read.sheets.grid import is_cost, key_of, text_in
from lexitour.read.sheets.headings import fits, measure_of, unit_in
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.pair_ends import take_ends
from lexitour.read.sheets.shifts import check_decimal_commas, check_row_lengths
from lexitour.read.sheets.unread import note_on_unread
from lexitour.read.units import is_time

PAIR_HEADER_ROLES = ("from", "to", "cost", *LAYER_ROLES)


def legs_in_pairs(listing: Listing) -> Legs:
    check_row_lengths(listing)
    untouched = listing.with_hints(listing.hints)
    if not _may_have_salesmen(listing):
        listing = listing.with_hints(listing.hints.without_numbers(["salesman"]))
    record_table(listing, "pairs")
    start, end, choice = take_ends(listing)
    listing.roles |= {start: "from", end: "to"}
    by, layer = _layer_column(listing)
    limit = listing.take("limit", listing.is_numeric) if by == "facility" else None
    cost, time, doubt = _cost_and_time(listing)
    check_decimal_commas(listing, [cost], are_degrees=False)
    names, (starts, ends) = _numbered(listing, [start, end])
    layer_names, layers = _layers(listing, by, layer)
    shape = (len(layer_names), len(names), len(names))
    check_cells(shape[0] * shape[1] * shape[2], f"a table for these {len(names):,} cities")
    values, unit = listing.numbers.read(listing.cells(cost), listing.fault(cost))
    cells = np.ravel_multi_index((layers, starts, ends), shape)
    kept = _first_of_each(listing, cells, values, starts != ends, by)
    costs, listed = np.full(shape, np.inf, values.dtype), np.zeros(shape, np.bool_)
    costs.flat[cells[kept]], listed.flat[cells[kept]] = values[kept], True
    notes = [
        f"{counted(len(listing.rows), 'pair')} of {counted(len(names), 'city', 'cities')}",
        f"from {listing.name_of(start)} to {listing.name_of(end)}, at {listing.name_of(cost)}",
        *choice,
    ]
    if by and layer is not None:
        notes.append(f"by {by}: {joined([shown(name) for name in layer_names], most=8)}")
    if mirror_if_one_way(costs, listed):
        notes.append(BOTH_WAYS)
        listed |= np.swapaxes(listed, 1, 2)
    elif listing.hints.blanks == "mirror":
        costs[~listed] = np.nan
    elif absent := int((~listed).sum()) - shape[0] * shape[1]:
        notes.append(f"{counted(absent, 'pair is', 'pairs are')} absent")

    def name_leg(index: tuple[int, ...]) -> str:
        return f"the leg from {shown(names[index[1]])} to {shown(names[index[2]])}"

    notes += settle_blanks(costs, listing.hints.blanks, name_leg)
    legs = Legs(
        costs=costs if by else costs[0],
        names=names,
        unit=unit or unit_in(listing.headings[cost]),
        heading_unit=measure_of(listing.headings[cost], unit),
        by=by,
        layer_names=layer_names if by else None,
        facility_limits=None if limit is None else _limits(listing, limit, layers, shape[0]),
        notes=[
            *notes,
            *note_on_unread(listing, [at for at in listing.free if at != time]),
            *listing.notes(),
        ],
        without_clock=doubt,
        asks_for_clock=listing.is_told("travel_time"),
    )
    if time is not None:
        columns = {
            role: name for role, name in listing.hints.columns.items() if role != "travel_time"
        }
        columns["cost"] = listing.headings[time] or str(listing.grid.column_numbers[time])
        timed = untouched.with_hints(replace(listing.hints, columns=columns))
        legs.durations, legs.name_of_durations = lambda: legs_in_pairs(timed), listing.name_of(time)
    return legs


def _cost_and_time(listing: Listing) -> tuple[int, int | None, InputError | None]:
    """Return the columns of the costs and of any travel times, and the doubt without a clock.

    Beside a clock, a column of times is the durations. Without one, it may as well be the cost.
    """
    told = listing.take("travel_time") if listing.is_told("travel_time") else None
    times = [
        at
        for at in listing.open_columns
        if is_time(measure_of(listing.headings[at]))
        and fits(listing.headings[at], "cost", "travel_time")
        and not fits(listing.headings[at], "period")
        and listing.holds(at, is_cost)
    ]
    try:
        cost, doubt = _cost_column(listing), None
    except InputError as error:
        if len(times) != 1:
            raise
        listing.use_up(times)
        try:
            cost, doubt = _cost_column(listing), error
        except InputError:
            raise error from None
    is_other = len(times) == 1 and not is_time(measure_of(listing.headings[cost]))
    time = times[0] if told is None and is_other else told
    return cost, time, doubt


def _may_have_salesmen(listing: Listing) -> bool:
    """A number for `salesman` may be meant for the team's table."""
    headings = (listing.headings[at] for at in listing.candidates("salesman"))
    has_other_role = any(fits(own, "from", "to", "cost") for own in headings)
    return len(listing.free) > 3 and not has_other_role


def _layer_column(listing: Listing) -> tuple[str | None, int | None]:
    def is_no_cost(at: int) -> bool:
        """Below Van there may be the van's number, or what the leg costs by van."""
        is_doubtful = fits(listing.headings[at], "vehicle_kind") and listing.is_numeric(at)
        if not is_doubtful:
            return True
        has_other_figures = any(listing.is_numeric(own) for own in open_columns if own != at)
        return has_other_figures and not _is_varied(listing.texts(at))

    open_columns = listing.open_columns

    told = [role for role in LAYER_ROLES if listing.is_told(role)]
    roles = told or ([listing.hints.by] if listing.hints.by else LAYER_ROLES)
    found = {role: at for role in roles if (at := listing.take(role, is_no_cost)) is not None}
    if len(found) > 1:
        role, column = next(iter(found.items()))
        raise InputError(
            f"costs can differ by only one of {joined(list(found))}. "
            f"Choose: --columns {role}={listing.typed_name_of(column)}."
        )
    return next(iter(found.items()), (None, None))


def _is_varied(texts: list[str]) -> bool:
    return len(texts) > 2 and 2 * len(set(texts)) > len(texts)


def _cost_column(listing: Listing) -> int:
    def holds_costs(at: int) -> bool:
        return listing.holds(at, is_cost)

    def is_no_other(at: int) -> bool:
        return not fits(listing.headings[at], "id", "lat", "lon")

    if listing.is_told("cost"):
        columns = listing.candidates("cost")
    else:
        numeric = [at for at in listing.open_columns if holds_costs(at) and is_no_other(at)]
        columns = [at for at in numeric if fits(listing.headings[at], "cost")] or numeric
    if (column := listing.take_one_of(columns, "cost")) is None:
        raise InputError("the list of pairs has no column of costs. Name it: --columns cost=3.")
    return column


def _numbered(listing: Listing, columns: list[int]) -> tuple[list[str], list[Numbers]]:
    """Return the names in some columns, and each cell as a position among them.

    Numbers are put in order. Other names keep the order in which they first occur.
    """
    cells = [listing.cells(column) for column in columns]
    in_order = dict.fromkeys(cell for row in zip(*cells, strict=True) for cell in row)
    keys = {cell: key_of(cell) for cell in in_order}
    for column, own in zip(columns, cells, strict=True):
        blanks = (at for at, cell in enumerate(own) if not keys[cell])
        if "" in keys.values() and (at := next(blanks, None)) is not None:
            raise listing.fault(column)(at, "the cell is empty.")
    names: dict[str, str] = {}
    for cell, key in keys.items():
        names.setdefault(key, text_in(cell))
    ordered = list(names)
    if all(map(is_id, ordered)):
        ordered.sort(key=int)
    positions = {key: at for at, key in enumerate(ordered)}
    of_cell = {cell: positions[key] for cell, key in keys.items()}
    return [names[key] for key in ordered], [np.array([of_cell[c] for c in own]) for own in cells]


def _layers(listing: Listing, by: str | None, column: int | None) -> tuple[list[str], Numbers]:
    if column is None:
        return [""], np.zeros(len(listing.rows), np.int64)
    names, (layers,) = _numbered(listing, [column])
    runs = ([str(first + at) for at in range(len(names))] for first in (0, 1))
    if by == "leg" and names not in runs:
        raise InputError(
            f"{listing.name_of(column)} must count the legs from 0 or 1, without a gap, but it has "
            f"{joined([shown(name) for name in names])}."
        )
    return names, layers


def _first_of_each(
    listing: Listing, cells: Numbers, values: Numbers, is_leg: Flags, by: str | None
) -> Numbers:
    """Return the first row for each leg. A later one must agree with it."""
    _, firsts, inverse = np.unique(cells, return_index=True, return_inverse=True)
    earlier = firsts[inverse]
    differs = (
        is_leg & (values != values[earlier]) & ~(are_blank(values) & are_blank(values[earlier]))
    )
    if differs.any() and listing.hints.repeats != "first":
        at = int(differs.argmax())
        layers = (
            ""
            if by or not listing.open_columns
            else " If costs differ by salesman, leg or facility, name that column, as in "
            f"--columns salesman={listing.typed_name_of(listing.open_columns[0])}."
        )
        raise listing.grid.fault(
            listing.rows[at],
            f"this pair has another cost in {listing.grid.row_name(listing.rows[earlier[at]])}. "
            f"Use --repeats first to take the first.{layers}",
        )
    return np.asarray(firsts[is_leg[firsts]])


def _limits(listing: Listing, column: int, layers: Numbers, count: int) -> list[int | None]:
    limits: list[int | None] = [None] * count
    amounts = listing.amounts(column, signed=False, limit=True)
    for at, (layer, amount) in enumerate(zip(layers.tolist(), amounts, strict=True)):
        if amount is None:
            continue
        if limits[layer] not in (None, amount):
            raise listing.fault(column)(at, f"this facility's limit is {limits[layer]} above.")
        limits[layer] = whole_number(amount, listing.cell_name(at, column))
    return limits
