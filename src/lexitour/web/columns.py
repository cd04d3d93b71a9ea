"""The tables as the page shows them: their first rows, and what each column was read as."""

from collections.abc import Collection
from typing import Any

from lexitour.read.column_roles import Record, Table
from lexitour.read.hints import ADDRESS_COLUMNS, PAIR_COLUMNS, PLACE_COLUMNS, TEAM_COLUMNS
from lexitour.read.sheets.grid import text_in
from lexitour.report.text import plain, shortened

_ROWS_SHOWN, _COLUMNS_SHOWN, _LONGEST_CELL = 5, 100, 32

_CHOICES = {
    "places": PLACE_COLUMNS,
    "team": ("salesman", *TEAM_COLUMNS),
    "pairs": PAIR_COLUMNS,
    "unknown": (*PLACE_COLUMNS, "from", "to", "cost"),
}
# The other roles are plain enough as they are.
_LABELS = {
    "lat": "Latitude",
    "lon": "Longitude",
    "position": "Latitude and longitude",
    "side": "North, south, east or west",
    "looked_up": "Address, looked up",
    "depot": "Marks the depot",
    "demand": "Load",
    "service": "Cost at the stop",
    "skip_cost": "Cost of leaving it out",
    "allowed": "Who may go there",
    "window": "Slot",
    "earliest": "Slot begins",
    "latest": "Slot ends",
    "service_time": "Visit length",
    "key": "Place of the order",
    "skills": "Skills needed",
    "owner": "Who usually goes",
    "move_cost": "Cost of sending another",
    "days": "Days for a visit",
    "closed": "Days closed",
    "day_mark": "Day",
    "rule": "Shared or limited",
    "salesman": "Person",
    "stops": "Number of stops",
    "min_stops": "Fewest stops",
    "max_stops": "Most stops",
    "start": "Starts from",
    "end": "Ends at",
    "max_cost": "Longest route",
    "factor": "Cost factor",
    "shift": "Working hours",
    "max_duration": "Longest day",
    "start_lat": "Latitude of the start",
    "start_lon": "Longitude of the start",
    "end_lat": "Latitude of the end",
    "end_lon": "Longitude of the end",
    "count": "How many of these",
    "unit_cost": "Cost per km or hour",
    "max_load": "Most load",
    "min_load": "Least load",
    "team_skills": "Skills",
    "work_days": "Working days",
}


def described_tables(record: Record, files: Collection[str]) -> list[dict[str, Any]]:
    return [_table(record, own) for own in record.tables if own.file in files]


def label_of(role: str) -> str:
    return _LABELS.get(role) or role.replace("_", " ").capitalize()


def _table(record: Record, table: Table) -> dict[str, Any]:
    listing = table.listing
    choices = _CHOICES[table.kind]
    if listing.hints.geocoder is not None and table.kind in ("places", "unknown"):
        choices += ADDRESS_COLUMNS
    return {
        "file": table.file,
        "sheet": listing.grid.sheet and plain(listing.grid.sheet),
        "kind": table.kind,
        "rows": len(listing.rows),
        "choices": {role: label_of(role) for role in choices},
        "columns": [
            _column(record, table, at) for at in range(min(listing.grid.width, _COLUMNS_SHOWN))
        ],
    }


def _column(record: Record, table: Table, at: int) -> dict[str, Any]:
    listing, role = table.listing, record.role_of(table, at)
    heading, typed = listing.headings[at], listing.typed_name_of(at)
    # A number would fit a column of any table, so it serves only where a heading cannot.
    is_telling = heading and not heading.isdecimal() and listing.headings.count(heading) == 1
    number = listing.grid.column_numbers[at]
    cells = listing.grid.column(at, listing.rows[:_ROWS_SHOWN])
    return {
        "heading": plain(heading) or f"Column {number}",
        "key": heading if is_telling else str(number),
        "typed": typed,
        "role": role,
        "label": role and label_of(role),
        "cells": [shortened(plain(text_in(cell)), _LONGEST_CELL) for cell in cells],
    }
