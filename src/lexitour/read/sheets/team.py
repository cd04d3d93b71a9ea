"""A table with a row for each salesman: his name, stops, bases and limits."""

import re
from typing import Any

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import joined
from lexitour.model.team import MOST_SALESMEN, Salesman, stops_in
from lexitour.read.parts import Roster, name_key
from lexitour.read.sheets.grid import is_blank, is_word
from lexitour.read.sheets.listing import Listing, check_row_lengths

_COUNTS = ("stops", "min_stops", "max_stops")
_FIGURES = ("capacity", "max_cost", "factor")
TEAM_ROLES = (*_COUNTS, *_FIGURES, "start", "end", "salesman", "name")


def has_team_headings(listing: Listing) -> bool:
    return any(listing.candidates(role) for role in (*_COUNTS, *_FIGURES))


def roster_in(listing: Listing) -> Roster:
    if not 0 < len(listing.rows) <= MOST_SALESMEN:
        raise InputError(f"a team needs a row for each salesman, from 1 to {MOST_SALESMEN:,}.")
    check_row_lengths(listing)
    columns = _columns(listing)
    values: dict[str, list[Any]] = {
        role: listing.amounts(at, limit=True) if role in _FIGURES else listing.texts(at)
        for role, at in columns.items()
    }
    members, seen = [], set()
    for at, row in enumerate(listing.rows):
        given = {role: own[at] for role, own in values.items()}
        given = {role: cell for role, cell in given.items() if cell is not None and cell != ""}
        try:
            members.append(_member(given))
        except InputError as error:
            raise listing.grid.fault(row, str(error)) from None
        if (key := name_key(given.get("name", ""))) and key in seen:
            raise listing.grid.fault(row, f"a second salesman is called {shown(given['name'])}.")
        seen.add(key)
    notes = [f"{counted(len(members), 'salesman', 'salesmen')} with {joined([*columns], None)}"]
    if unread := [listing.name_of(at) for at in listing.free if at not in listing.ignored]:
        notes.append(f"the team's {joined(unread)} {'are' if unread[1:] else 'is'} not read")
    return Roster(members=members, notes=[*notes, *listing.notes()])


def _columns(listing: Listing) -> dict[str, int]:
    columns = {role: listing.take(role) for role in (*_COUNTS, *_FIGURES, "start", "end")}
    words = [at for at in listing.open_columns if listing.holds(at, is_word)]
    names = listing.candidates("salesman") or listing.candidates("name") or words
    if not listing.is_told("salesman"):
        names = [at for at in (*listing.candidates("name"), *names) if at in listing.free] or words
    columns = {"name": listing.take_one_of(names[:1], "salesman"), **columns}
    if listing.header is None and len(listing.open_columns) == 1 and columns["stops"] is None:
        columns["stops"] = listing.take_one_of(listing.open_columns, "stops")
    found = {role: column for role, column in columns.items() if column is not None}
    if not found or (listing.open_columns and list(found) == ["name"]):
        raise InputError(
            "the team's columns are not known. Head them name, stops, start, end, capacity, "
            "max_cost or factor, or name them, as in --columns salesman=1,stops=2."
        )
    return found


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
