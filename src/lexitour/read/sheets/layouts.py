"""Tells by its content what a grid holds, and has it read."""

from collections.abc import Callable
from functools import partial

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.files import naming
from lexitour.read.hints import Hints
from lexitour.read.parts import Legs, Part, Places, Roster
from lexitour.read.sheets.cost_table import legs_in_table
from lexitour.read.sheets.degrees import halves_of
from lexitour.read.sheets.frame import has_null_diagonal, labelled_frame, ordered_frame
from lexitour.read.sheets.grid import Grid
from lexitour.read.sheets.headings import words_of
from lexitour.read.sheets.listing import Listing, listing_of
from lexitour.read.sheets.pairs import PAIR_ROLES, has_named_ends, legs_in_pairs, unnamed_ends
from lexitour.read.sheets.places import PLACE_ROLES, places_in
from lexitour.read.sheets.team import TEAM_ROLES, has_team_headings, roster_in

# The kind of part, and what reads it.
Reading = tuple[type[Part], Callable[[], Part]]

_TEAM_SHEETS = {"team", "salesmen", "drivers", "vehicles", "fleet", "vans", "fahrer", "equipe"}
_KINDS = {Places: "a list of places", Legs: "costs", Roster: "a team"}
_UNKNOWN = (
    "the format is not known. Expected a list of places with coordinates, a square table of costs, "
    "a list of from, to and cost, or else problem JSON or TSPLIB."
)
# Up to this many columns, a square of numbers may be a list of places.
_WIDEST_PLAIN_LIST = 3


def parts_in(grids: list[Grid], hints: Hints, wanted: type[Part] | None) -> list[Part]:
    """Read one table, or those sheets of a workbook that hold part of a problem."""
    if len(grids) == 1:
        reading = _reading(grids[0], hints, wanted)
        if reading is None:
            raise InputError(_UNKNOWN + _near_miss(grids[0]))
        return [reading[1]()]
    chosen: dict[type[Part], list[tuple[Grid, Reading]]] = {}
    unread = []
    for grid in grids:
        with naming(_place(grid)):
            reading = _reading(grid, hints, None)
        if reading is None or wanted not in (None, reading[0]):
            unread.append(shown(grid.sheet))
        else:
            chosen.setdefault(reading[0], []).append((grid, reading))
    if not chosen:
        raise InputError(f"no sheet holds {_KINDS.get(wanted or Part, 'places or costs')}.")
    parts = [_only_part(kind, sheets) for kind, sheets in chosen.items()]
    if unread and wanted is None:
        parts[-1].notes.append(f"nothing is read from the sheet {joined(unread)}")
    return parts


def _place(grid: Grid) -> str:
    return f"sheet {shown(grid.sheet)}"


def _only_part(kind: type[Part], sheets: list[tuple[Grid, Reading]]) -> Part:
    grid, (_, read) = sheets[0]
    if len(sheets) > 1:
        raise InputError(
            f"the sheets {joined([shown(grid.sheet) for grid, _ in sheets])} each hold "
            f"{_KINDS[kind]}. Name every sheet to read, as in --sheet {shown(grid.sheet)}."
        )
    with naming(_place(grid)):
        part = read()
    part.notes[0] += f" in {_place(grid)}"
    return part


def _reading(grid: Grid, hints: Hints, wanted: type[Part] | None) -> Reading | None:
    if not grid.rows:
        raise InputError("the table is empty.")
    if wanted is Roster or _TEAM_SHEETS.intersection(words_of(grid.sheet or "")):
        team = listing_of(grid, hints, TEAM_ROLES)
        if wanted is Roster or not _has_named_axes(listing_of(grid, hints, PLACE_ROLES)):
            return Roster, partial(roster_in, team)
    if wanted is Places or hints.layout == "places":
        return Places, partial(places_in, listing_of(grid, hints, PLACE_ROLES))
    if hints.layout == "pairs":
        return Legs, partial(legs_in_pairs, listing_of(grid, hints, PAIR_ROLES))
    frame = None if hints.layout == "bare-table" else labelled_frame(grid, hints)
    if frame is None and hints.layout is None:
        return _list_or_bare_table(grid, hints)
    frame = frame or ordered_frame(grid, hints)
    return None if frame is None else (Legs, partial(legs_in_table, grid, frame, hints))


def _list_or_bare_table(grid: Grid, hints: Hints) -> Reading | None:
    listing = listing_of(grid, hints, (*PLACE_ROLES, *PAIR_ROLES, *TEAM_ROLES))
    as_places: Reading = (Places, partial(places_in, listing))
    as_pairs: Reading = (Legs, partial(legs_in_pairs, listing))
    if not listing.rows:
        return as_places if listing.header is not None and _has_named_axes(listing) else None
    frame = ordered_frame(grid, hints) if len(listing.rows) <= grid.width + 1 else None
    is_table = frame is not None and has_null_diagonal(grid, frame)
    if _has_named_axes(listing) and not (is_table and grid.width > _WIDEST_PLAIN_LIST + 1):
        is_pairs = has_named_ends(listing) and unnamed_ends(listing) is not None
        return as_pairs if is_pairs else as_places
    if frame is not None and is_table and not (has_named_ends(listing) and frame.other_columns):
        return Legs, partial(legs_in_table, grid, frame, hints)
    if has_team_headings(listing) and not (has_named_ends(listing) and unnamed_ends(listing)):
        return Roster, partial(roster_in, listing)
    if has_named_ends(listing) or unnamed_ends(listing):
        return as_pairs
    numeric = sum(map(listing.is_numeric, listing.open_columns[: 4 * _WIDEST_PLAIN_LIST]))
    if frame is not None and len(frame.columns) > _WIDEST_PLAIN_LIST:
        raise InputError(
            "this is a square of numbers whose diagonal is not blank or 0. Say what it is: "
            "--layout table, or --layout places."
        )
    has_shared = any(listing.holds(at, lambda cell: halves_of(str(cell))) for at in listing.free)
    has_rules = listing.candidates("name") and any(map(listing.candidates, PLACE_ROLES[4:8]))
    is_wide = numeric > 2 * _WIDEST_PLAIN_LIST and listing.header is None
    return as_places if (numeric >= 2 and not is_wide) or has_shared or has_rules else None


def _has_named_axes(listing: Listing) -> bool:
    return any(all(map(listing.candidates, roles)) for roles in (("lat", "lon"), ("x", "y")))


def _near_miss(grid: Grid) -> str:
    if grid.width <= 2 * _WIDEST_PLAIN_LIST:
        return ""
    return f" This table has {len(grid.rows)} rows and {grid.width} columns. Is one missing?"
