"""Tells by its content what one grid holds, and has it read."""

from typing import NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.read.hints import (
    HOW_TO_LOOK_UP,
    PAIR_COLUMNS,
    PLACE_COLUMNS,
    RULE_ROLES,
    TEAM_COLUMNS,
    Hints,
)
from lexitour.read.parts import Legs, Part, Places, Roster
from lexitour.read.sheets.addresses import (
    address_listing,
    has_addresses_to_visit,
    listing_to_look_up,
)
from lexitour.read.sheets.coordinates import has_named_axes, shared_columns
from lexitour.read.sheets.cost_table import legs_in_table
from lexitour.read.sheets.frame import Frame, has_null_diagonal, is_null
from lexitour.read.sheets.grid import Grid, is_word, text_in
from lexitour.read.sheets.labelled_frame import SPELL_ALIKE, labelled_frame
from lexitour.read.sheets.listing import Listing, listing_of
from lexitour.read.sheets.ordered_frame import ordered_frame
from lexitour.read.sheets.pair_ends import has_named_ends, unnamed_ends
from lexitour.read.sheets.pairs import PAIR_HEADER_ROLES, legs_in_pairs
from lexitour.read.sheets.places import PLACE_HEADER_ROLES, places_in
from lexitour.read.sheets.table_in_list import frame_in_list
from lexitour.read.sheets.team import has_team_headings, roster_in
from lexitour.read.sheets.team_header import TEAM_HEADER_ROLES

_UNKNOWN = (
    "the format is not known. Expected a list of places with coordinates, a square table of costs, "
    "a list of from, to and cost, or else problem JSON or TSPLIB."
)
# Up to this many columns, a square of numbers may be a list of places.
_WIDEST_PLAIN_LIST = 3


class Layout(NamedTuple):
    """A list has a listing, a table of costs has a frame, and a team needs neither."""

    kind: type[Part]
    listing: Listing | None = None
    frame: Frame | None = None


def layout_of(grid: Grid, hints: Hints, wanted: type[Part] | None = None) -> Layout | None:
    if not grid.rows:
        raise InputError("the table is empty.")
    if wanted is Roster:
        return Layout(Roster)
    if wanted is Places or hints.layout == "places":
        listing = listing_of(grid, hints, PLACE_HEADER_ROLES)
        return Layout(Places, listing_to_look_up(listing) or listing)
    if hints.layout == "pairs":
        return Layout(Legs, listing_of(grid, hints, PAIR_HEADER_ROLES))
    frame = None if hints.layout == "bare-table" else labelled_frame(grid, hints)
    if frame is None and hints.layout is None:
        return _list_or_bare_table(grid, hints.without_numbers((*TEAM_COLUMNS, "salesman")))
    if frame is None and (frame := ordered_frame(grid, hints)) and hints.layout == "table":
        _check_edges_agree(grid, frame)
    if frame is None and hints.layout == "table":
        frame = frame_in_list(listing_of(grid, hints, PLACE_HEADER_ROLES))
    return None if frame is None else Layout(Legs, frame=frame)


def part_in(grid: Grid, layout: Layout, hints: Hints, *, beside_costs: bool) -> Part:
    if layout.frame is not None:
        return legs_in_table(grid, layout.frame, hints)
    if layout.listing is None:
        return roster_in(grid, hints)
    if layout.kind is Legs:
        return legs_in_pairs(layout.listing.with_hints(hints.about(PAIR_COLUMNS)))
    if hints.geocoder is not None and not hints.of_orders:
        # Imported here, as few runs need it.
        from lexitour.read.sheets.looked_up import places_looked_up

        return places_looked_up(layout.listing.with_hints(hints), beside_costs=beside_costs)
    return places_in(
        layout.listing.with_hints(hints.about(PLACE_COLUMNS)), beside_costs=beside_costs
    )


def unknown_layout(grid: Grid) -> InputError:
    if (listing := address_listing(grid, Hints())) and listing.rows:
        return InputError(
            f"this looks like a list of names or addresses, with no coordinates. {HOW_TO_LOOK_UP}"
        )
    if grid.width <= 2 * _WIDEST_PLAIN_LIST:
        return InputError(_UNKNOWN)
    return InputError(
        f"{_UNKNOWN} This table has {len(grid.rows)} rows and {grid.width} columns. If it is "
        "a table of costs, is one missing? If it is a list of places, name the coordinates' "
        "columns, as in --columns x=2,y=3 or lat=2,lon=3."
    )


def has_rules(listing: Listing) -> bool:
    return bool(listing.candidates("name")) and any(map(listing.candidates, RULE_ROLES))


def has_a_name_a_row(listing: Listing, *roles: str) -> bool:
    """In a list of pairs, no column names each row's own place or salesman."""
    ends = {*listing.candidates("from"), *listing.candidates("to")}
    columns = [at for role in roles for at in listing.candidates(role) if at not in ends]
    return any(map(listing.is_distinct, columns))


def _list_or_bare_table(grid: Grid, hints: Hints) -> Layout | None:
    listing = listing_of(grid, hints, (*PLACE_HEADER_ROLES, *PAIR_HEADER_ROLES, *TEAM_HEADER_ROLES))
    as_places, as_pairs = Layout(Places, listing), Layout(Legs, listing)
    has_axes = has_named_axes(listing)
    addresses = listing_to_look_up(listing)
    if addresses and (not listing.rows or has_addresses_to_visit(addresses)):
        return Layout(Places, addresses)
    if not listing.rows:
        return as_places if listing.header is not None and has_axes else None
    may_be_table = not has_axes or grid.width > _WIDEST_PLAIN_LIST + 1
    is_short = len(listing.rows) <= grid.width + 1
    frame = ordered_frame(grid, hints) if may_be_table and is_short else None
    is_table = frame is not None and has_null_diagonal(grid, frame)
    has_ends = has_named_ends(listing)
    if (has_axes or has_rules(listing)) and not is_table and (inner := frame_in_list(listing)):
        return Layout(Legs, frame=inner)
    if has_axes and not is_table:
        return as_pairs if has_ends and _are_pairs_with_coordinates(listing) else as_places
    if frame is not None and is_table and not (has_ends and frame.other_columns):
        return Layout(Legs, frame=frame)
    shared = shared_columns(listing)
    if len(shared) == 1 and not (has_ends and _are_pairs_with_coordinates(listing)):
        return as_places
    if has_team_headings(listing) and not (has_ends and unnamed_ends(listing)):
        return Layout(Roster)
    if has_ends or unnamed_ends(listing):
        return as_pairs
    if addresses:
        return Layout(Places, addresses)
    if frame is not None and not has_rules(listing):
        _check_is_no_table(grid, frame)
    numeric = sum(map(listing.is_numeric, listing.open_columns[: 4 * _WIDEST_PLAIN_LIST]))
    is_wide = numeric > 2 * _WIDEST_PLAIN_LIST and listing.header is None
    has_an_axis = listing.candidates("lat") or listing.candidates("lon")
    is_list = (numeric >= 2 and not is_wide) or shared or has_an_axis or has_rules(listing)
    is_list = is_list or (listing.candidates("name") and listing.candidates("window"))
    return as_places if is_list else None


def _are_pairs_with_coordinates(listing: Listing) -> bool:
    if listing.is_told("from") or any(listing.candidates(axis)[1:] for axis in ("lat", "x")):
        return True
    has_costs = listing.candidates("cost") and not has_a_name_a_row(listing, "name")
    return bool(has_costs and unnamed_ends(listing))


def _check_is_no_table(grid: Grid, frame: Frame) -> None:
    is_wide = len(frame.columns) > _WIDEST_PLAIN_LIST
    if is_wide or all(any(map(is_null, grid.column(at, frame.rows))) for at in frame.columns):
        _check_edges_agree(grid, frame)
    if is_wide:
        raise InputError(
            "this is a square of numbers whose diagonal is not blank or 0. Say what it is: "
            "--layout bare-table for costs, or --layout places."
        )


def _check_edges_agree(grid: Grid, frame: Frame) -> None:
    """With other names and no blank diagonal, nothing shows that the edges have one order."""
    if frame.header is None or has_null_diagonal(grid, frame):
        return
    row, column = grid.rows[frame.rows[0]][0], grid.rows[frame.header][frame.columns[0]]
    if is_word(row) and is_word(column):
        raise InputError(
            f"the rows and columns have different names, such as {shown(text_in(row))} and "
            f"{shown(text_in(column))}, and the diagonal is not blank or 0. {SPELL_ALIKE} "
            "For a list of places, use --layout places."
        )
