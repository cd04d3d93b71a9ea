"""Gives a list of places the coordinates that it lacks, as further columns, and then reads it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lexitour.geocode.geocoder import Table
from lexitour.geocode.matches import Match, Point, Query
from lexitour.model.errors import InputError
from lexitour.read.hints import AXIS_ROLES, PLACE_COLUMNS, RULE_KEYS
from lexitour.read.match_reports import Row, doubts_about, match_cells, notes_on, refusal
from lexitour.read.notation import is_doubtful
from lexitour.read.parts import Places
from lexitour.read.sheets.addresses import (
    address_columns,
    has_degrees,
    is_one_column,
    queries_in,
    with_whole_addresses,
)
from lexitour.read.sheets.compass import take_side_columns
from lexitour.read.sheets.coordinates import coordinates_in, has_named_axes
from lexitour.read.sheets.grid import Cell, text_in
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.place_names import name_columns_in
from lexitour.read.sheets.places import places_in

_AXES = ("Latitude", "Longitude")
_REPORT = ("Match", "Found")


def places_looked_up(listing: Listing, *, beside_costs: bool) -> Places:
    geocoder = listing.hints.geocoder
    assert geocoder is not None
    if not listing.rows:
        return places_in(listing)
    if not (is_one_column(listing) and (has_named_axes(listing) or has_degrees(listing))):
        listing = with_whole_addresses(listing)
    columns = address_columns(listing)
    rest = listing.with_hints(listing.hints)
    rest.use_up([at for own in columns.values() for at in own])
    open_before = list(rest.free)
    found = coordinates_in(rest, take_side_columns(rest), are_needed=False)
    points = np.full((len(listing.rows), 2), np.nan) if found is None else found.points.copy()
    # A look-up that failed elsewhere often leaves 0, 0.
    is_missing = np.isnan(points).any(axis=1) | ~points.any(axis=1)
    if found is not None and (found.metric != "haversine" or not is_missing.any()):
        geocoder.located = geocoder.located or _table(listing)
        return places_in(_as_places(listing), beside_costs=beside_costs)

    source = geocoder.source()
    if (count := int(is_missing.sum())) > source.most_places:
        raise InputError(
            f"there are {count:,} places to look up, above the limit of {source.most_places:,}."
        )
    axis_columns = [at for at in open_before if at not in rest.free]
    name_column = _name_column(listing, axis_columns)
    columns = _with_names(listing, columns, name_column, source.knows_streets)
    queries = queries_in(listing, columns)
    missing = np.flatnonzero(is_missing).tolist()
    located: list[Point] = list(map(tuple, points[~is_missing].tolist()))
    matches = geocoder.matches_for([queries[at] for at in missing], source, located)

    used = [at for own in columns.values() for at in own]
    names = _names(listing, queries, columns, name_column)
    is_named = name_column is not None and names == listing.texts(name_column)
    added: dict[str, Sequence[Cell]] = {} if is_named else {"Name": names}
    added |= _found_columns(listing, points.tolist(), dict(zip(missing, matches, strict=True)))
    whole = _with_columns(listing, added, {*axis_columns, *_earlier_report(listing)}, used)
    # The stops are read before any depots.
    geocoder.located = geocoder.located or _table(whole)
    rows = [
        Row(listing.grid.row_name(listing.rows[at]), names[at], queries[at], match)
        for at, match in zip(missing, matches, strict=True)
    ]
    if listing.hints.unlocated != "skip" and (error := refusal(rows, source)):
        raise error
    places = places_in(whole, beside_costs=beside_costs)
    headings = [listing.name_of(at) for at in sorted(used) if listing.grid.row_numbers[0]]
    own_notes = [*(found.notes if found else ()), *notes_on(rows, source, headings)]
    at = next(at for at, note in enumerate(places.notes) if note.startswith("latitude is column"))
    places.notes[at : at + 1] = own_notes
    if name_column is None or name_column in used or listing.headings[name_column] == "Name":
        places.notes = [note for note in places.notes if not note.startswith("names are ")]
    places.warnings += doubts_about(rows, source)
    return places


def _as_places(listing: Listing) -> Listing:
    return listing.with_hints(listing.hints.about(PLACE_COLUMNS))


def _name_column(listing: Listing, axis_columns: list[int]) -> int | None:
    rest = _as_places(listing)
    rest.use_up(axis_columns)
    return next((at for at in name_columns_in(rest) if rest.headings[at] not in _REPORT), None)


def _with_names(
    listing: Listing, columns: dict[str, list[int]], names: int | None, knows_streets: bool
) -> dict[str, list[int]]:
    """Names are looked up only where there is nothing else, as they may be people's."""
    if columns.keys() & {"address", "town", *(["postcode"] if knows_streets else [])}:
        return columns
    if names is None or listing.is_numeric(names) or [names] in columns.values():
        hint = "" if knows_streets else " Postcodes alone need a Nominatim server."
        raise InputError(
            "no column is known to hold what is to be looked up. Name one, as in --columns town=2 "
            f"or address=2.{hint * ('postcode' in columns)}"
        )
    return {"address": [names], **columns}


def _names(
    listing: Listing, queries: list[Query], columns: dict[str, list[int]], names: int | None
) -> list[str]:
    """A town, or a street without its number, is no name for a house."""
    is_part = names is None or any(names in own for own in columns.values())
    exact = columns.get("address") or columns.get("town") or columns["postcode"]
    is_whole = exact == [names] and "house_number" not in columns
    if names is not None and (listing.is_told("name") or is_whole or not is_part):
        return listing.texts(names)
    return [
        str(query._replace(postcode="", region="", country="")) or query.postcode
        for query in queries
    ]


def _found_columns(
    listing: Listing, points: list[list[float]], matches: dict[int, Match]
) -> dict[str, Sequence[Cell]]:
    """Rows that had coordinates keep them, and what an earlier look-up said of them."""
    earlier = list(map(listing.texts, _earlier_report(listing))) or [[""] * len(points)] * 2
    rows: list[list[Cell]] = [
        [*point, *report] for point, *report in zip(points, *earlier, strict=True)
    ]
    for at, match in matches.items():
        rows[at] = [*(match.candidate.point if match.candidate else ("", "")), *match_cells(match)]
    return dict(zip((*_AXES, *_REPORT), zip(*rows, strict=True), strict=True))


def _earlier_report(listing: Listing) -> list[int]:
    """Return those columns of a saved list. In any other list, Match is the user's own."""
    is_saved = {*_AXES, *_REPORT} <= set(listing.headings)
    return [listing.headings.index(heading) for heading in _REPORT] if is_saved else []


def _with_columns(
    listing: Listing, added: dict[str, Sequence[Cell]], dropped: set[int], used: list[int]
) -> Listing:
    """The user's columns keep their numbers, so that options and messages still fit her file."""
    grid = listing.grid
    kept = [at for at in range(grid.width) if at not in dropped]
    cells = dict(zip(listing.rows, zip(*added.values(), strict=True), strict=True))
    cells[listing.header or 0] = tuple(added)
    rows: list[Sequence[Cell]] = [
        [*(row[at] for at in kept), *cells.get(number, [""] * len(added))]
        for number, row in enumerate(grid.rows)
    ]
    first = grid.column_numbers[-1] + 1
    numbers = [*(grid.column_numbers[at] for at in kept), *range(first, first + len(added))]
    grid = replace(grid, rows=rows, column_numbers=numbers, typed_widths=[numbers[-1]] * len(rows))
    hints = listing.hints.about(set(PLACE_COLUMNS) - set(AXIS_ROLES))
    whole = Listing(grid, listing.header, listing.rows, hints)
    whole.looked_up = {*map(kept.index, set(used) - dropped), *range(len(kept), grid.width)}
    return whole


def _table(listing: Listing) -> Table:
    """A saved list has points in its degrees, so it must leave no doubt about 1.500 of a load."""
    listing = listing.with_hints(listing.hints)
    columns: list[Sequence[object]] = list(map(listing.cells, range(listing.grid.width)))
    for at in (at for role in RULE_KEYS for at in listing.candidates(role)):
        if any(is_doubtful(text_in(cell)) for cell in listing.cells(at)):
            with suppress(InputError):
                amounts = listing.amounts(at)
                unit = listing.units.get(at)
                columns[at] = [own and (f"{own} {unit}" if unit else own) for own in amounts]
    return [list(listing.headings), *map(list, zip(*columns, strict=True))]
