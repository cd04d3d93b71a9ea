"""A table with a row for each salesman: his name, stops, bases and limits."""

import re
from typing import Any

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import joined
from lexitour.model.team import MOST_SALESMEN, stops_in
from lexitour.read.column_roles import record_table
from lexitour.read.hints import IGNORE, TEAM_CLOCK, TEAM_COLUMNS, Hints
from lexitour.read.names import name_key
from lexitour.read.parts import Roster
from lexitour.read.raw_columns import Unread
from lexitour.read.sheets.extent import body_of
from lexitour.read.sheets.grid import Grid, is_blank, is_moment, is_word
from lexitour.read.sheets.headings import fits, fits_whole, measure_of, words_of
from lexitour.read.sheets.late_columns import claim_for_team, raw_columns
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.load_headings import are_of_several_kinds
from lexitour.read.sheets.shifts import check_decimal_commas, check_row_lengths
from lexitour.read.sheets.team_header import is_count, start_of_team
from lexitour.read.sheets.time_columns import take_time_columns, time_columns
from lexitour.read.sheets.unread import doubts_about_team
from lexitour.salesman import Salesman

_COUNTS = ("stops", "min_stops", "max_stops")
_LIMITS = ("capacity", "max_cost")
_FIGURES = (*_LIMITS, "factor")


def has_team_headings(listing: Listing) -> bool:
    has_shifts = any(
        "shift" in listing.headings[at].lower() and listing.candidates("salesman")
        for role in ("shift", "shift_start")
        for at in listing.candidates(role)
    )
    return has_shifts or any(
        listing.candidates(role) for role in (*_COUNTS, *_FIGURES, "fixed_cost")
    )


def has_homes(listing: Listing) -> bool:
    """Tell whether the coordinates are headed as those of salesmen, as Home latitude is."""
    headings = [listing.headings[at] for role in ("lat", "x") for at in listing.candidates(role)]
    return any(not {"home", "start"}.isdisjoint(words_of(heading)) for heading in headings)


def roster_in(grid: Grid, hints: Hints) -> Roster:
    header, first = start_of_team(grid)
    own_hints = hints.about((*TEAM_COLUMNS, "salesman")).without_numbers([IGNORE])
    listing = Listing(grid, header, body_of(grid, header, first), own_hints)
    record_table(listing, "team")
    if not 0 < len(listing.rows) <= MOST_SALESMEN:
        raise InputError(f"a team needs a row for each salesman, from 1 to {MOST_SALESMEN:,}.")
    check_row_lengths(listing)
    columns, times = _columns(listing)
    values: dict[str, list[Any]] = {
        role: listing.amounts(at, limit=role in _LIMITS) if role in _FIGURES else listing.texts(at)
        for role, at in columns.items()
    }
    # A salesman may have a row for each of his days.
    has_days = "work_days" in listing.claimed.values()
    members, seen = [], set()
    for at, row in enumerate(listing.rows):
        given = {role: own[at] for role, own in values.items()}
        given = {role: cell for role, cell in given.items() if cell is not None and cell != ""}
        try:
            members.append(_member(given))
        except InputError as error:
            raise listing.grid.fault(row, str(error)) from None
        if (key := name_key(given.get("name", ""))) and key in seen and not has_days:
            raise listing.grid.fault(row, f"a second salesman is called {shown(given['name'])}.")
        seen.add(key)
    limits = {role: listing.origin_of(columns[role], role) for role in _LIMITS if role in columns}
    nouns = ("salesman", "salesmen")
    if has_days or "count" in listing.claimed.values():
        nouns = ("row of the team", "rows of the team")
    notes = [counted(len(members), *nouns)]
    # Whether a limit with a unit is read depends on the costs, so it has a note of its own.
    has_unit = "max_cost" in limits and limits["max_cost"].unit is not None
    if roles := [role for role in columns if role != "max_cost" or not has_unit]:
        notes[0] += f" with {joined(roles, None)}"
    if has_unit:
        is_sure = fits(listing.headings[columns["max_cost"]], "max_cost")
        limits["max_cost"] = limits["max_cost"]._replace(needs_known_unit=not is_sure)
        notes.append(f"max_cost is {limits['max_cost'].name}")
    if "name" in members[0] and header is None:
        notes.append(f"the team has no header, so {shown(members[0]['name'])} is a salesman")
    elif "name" in columns and listing.open_columns:
        notes.append(f"their names are {listing.name_of(columns['name'])}")
    unread = Unread(tuple(map(listing.name_of, listing.free)), whose="the team's ")
    notes += [*unread.notes, *listing.notes()]
    return Roster(
        members=members,
        heading=listing.headings[columns["name"]] if "name" in columns else None,
        columns=limits,
        times=time_columns(listing, times),
        raw=raw_columns(listing, unread, columns),
        notes=notes,
        warnings=doubts_about_team(listing),
    )


def _columns(listing: Listing) -> tuple[dict[str, int], dict[str, list[int]]]:
    """Return the columns by their roles, with those of the clock apart."""
    roles = [*_COUNTS, *_FIGURES]
    if are_of_several_kinds([listing.headings[at] for at in listing.candidates("capacity")]):
        roles.remove("capacity")
    columns = {role: listing.take(role) for role in roles}
    limits = listing.candidates("other_limit", listing.is_numeric)
    if columns["max_cost"] is None and len(limits) == 1 and measure_of(listing.headings[limits[0]]):
        columns["max_cost"] = listing.take_one_of(limits, "max_cost")
    times = take_time_columns(listing, TEAM_CLOCK)
    for role in ("start", "end"):
        columns[role] = listing.take(role, lambda at: not listing.holds(at, is_moment))
    claim_for_team(listing)
    columns = {"name": listing.take_one_of(_name_columns(listing)[:1], "salesman"), **columns}
    figures = [at for at in listing.open_columns if listing.holds(at, is_count)]
    if listing.header is None and len(figures) == 1 and columns["stops"] is None:
        columns["stops"] = listing.take_one_of([figures.pop()], "stops")
    found = {role: column for role, column in columns.items() if column is not None}
    # Where no heading is known, the figures are likely to be rules.
    is_known = any(fits(heading, "salesman", "name", "contact") for heading in listing.headings)
    is_bare = not found or (figures and list(found) == ["name"] and not is_known)
    if is_bare and not listing.claimed and times.keys() <= {"speed"}:
        raise InputError(
            "the team's columns are not known. Head them name, stops, start, end, capacity, "
            "max_cost or factor, or name them, as in --columns salesman=1,stops=2."
        )
    for role in found.keys() & _FIGURES:
        check_decimal_commas(listing, [found[role]], are_degrees=False)
    return found, times


def _name_columns(listing: Listing) -> list[int]:
    """Return the columns that could name the salesmen, from the likeliest."""
    if listing.is_told("salesman"):
        return listing.candidates("salesman")
    ranks = {}
    for at in listing.open_columns:
        heading = listing.headings[at]
        is_text = listing.holds(at, lambda cell: is_word(cell) and not is_count(cell))
        is_elsewhere = fits(heading, "premises", "town", "address", "region")
        is_named = fits_whole(heading, "own_name") or fits(heading, "salesman")
        # From the strongest. The first four rest on a heading for names.
        claims = (
            fits_whole(heading, "own_name"),
            is_text and is_named and not fits(heading, "id"),
            is_text and fits(heading, "own_name") and not is_elsewhere,
            is_named,
            is_text and not is_elsewhere and not fits(heading, "contact", "remark"),
            fits(heading, "id") and not fits(heading, "contact"),
            is_text and not is_elsewhere and not fits(heading, "remark"),
        )
        if any(claims):
            # Two vans may share a kind, but not a driver.
            is_passed_over = not claims[0] and not listing.is_distinct(at)
            ranks[at] = (not any(claims[:4]), is_passed_over, claims.index(True))
    return sorted(ranks, key=ranks.__getitem__)


def _member(given: dict[str, Any]) -> dict[str, Any]:
    counts = {role: text for role in _COUNTS if not is_blank(text := given.pop(role, ""))}
    member = {key: cell for key, cell in given.items() if key == "name" or not is_blank(cell)}
    if "stops" in counts and len(counts) > 1:
        raise InputError("give stops, or else the least and the most, but not both.")
    if counts:
        text = counts.get("stops") or f"{counts.get('min_stops', 1)}-{counts.get('max_stops', '')}"
        member["stops"] = stops_in(text)
        if member["stops"] is None:
            is_date = re.match(r"\d{4}-\d\d-\d\d", text)
            advice = (
                "A spreadsheet takes 2-5 for a date: write 2 to 5" if is_date else "Write 4 or 2-5"
            )
            raise InputError(f"stops: {shown(text)} is not a count or a range. {advice}.")
    Salesman(**member)
    return member
