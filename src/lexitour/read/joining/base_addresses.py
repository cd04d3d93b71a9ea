"""Looks up the bases that are given by an address or a town, and are not among the places."""

from collections.abc import Sequence

import numpy as np

from lexitour.geocode.geocoder import Geocoder
from lexitour.geocode.matches import Point, Query
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.files import naming
from lexitour.read.match_reports import Row, explained
from lexitour.read.parts import Assembly, Places, Roster
from lexitour.read.raw_columns import RawColumn
from lexitour.read.sheets.addresses import role_of
from lexitour.read.sheets.headings import words_of

_OF_A_START = ("start", "starting", "base", "depot")


def depot_looked_up(assembly: Assembly, places: Places, geocoder: Geocoder, text: str) -> Point:
    advice = "Mend it, or give its coordinates, as in --depot 53.80,-1.55."
    (point,) = _points(assembly, places, geocoder, [("the depot", Query(text))], advice)
    return point


def homes_looked_up(
    assembly: Assembly,
    places: Places,
    geocoder: Geocoder,
    roster: Roster,
    key: str,
    rows: list[int],
) -> dict[int, Point]:
    """`rows` are the salesmen whose start or end, as `key` says, is no place and has no point."""
    columns = _address_columns(roster) if key == "start" else {}
    with naming(roster.place):
        cells = {role: column.texts() for role, column in columns.items()}
    queries = {}
    for row in rows:
        parts = {role: texts[row] for role, texts in cells.items()}
        street = " ".join(filter(None, (parts.pop(own, "") for own in ("house_number", "address"))))
        # Beside an address, the cell under Start is the base's name.
        address = street or roster.members[row].get(key) or ""
        if address or parts.get("town") or parts.get("postcode"):
            queries[row] = Query(address, **parts)
    if not queries:
        return {}
    asked = [
        (f"the {key} of {shown(roster.members[row].get('name') or f'salesman {row}')}", query)
        for row, query in queries.items()
    ]
    advice = f"Mend it, or give its coordinates, under {key} latitude and {key} longitude."
    if columns:
        assembly.notes.append(f"{key} is {joined([own.name for own in columns.values()], None)}")
        assembly.read_columns += columns.values()
    with naming(roster.place):
        return dict(zip(queries, _points(assembly, places, geocoder, asked, advice), strict=True))


def _address_columns(roster: Roster) -> dict[str, RawColumn]:
    """A team's Region or City may be a territory, so it takes a street, or a word such as Home."""
    columns: dict[str, RawColumn] = {}
    is_of_homes = any(column.role == "start" and _is_street(column) for column in roster.raw)
    for column in roster.raw:
        words = words_of(column.heading)
        role = role_of(" ".join(word for word in words if word not in _OF_A_START))
        if role and column.is_spare and not column.role:
            columns.setdefault(role, column)
            is_of_homes |= role in ("address", "postcode") or words[0] in ("home", *_OF_A_START)
    return columns if is_of_homes else {}


def _is_street(column: RawColumn) -> bool:
    return "address" in words_of(column.heading)


def _points(
    assembly: Assembly,
    places: Places,
    geocoder: Geocoder,
    asked: Sequence[tuple[str, Query]],
    advice: str,
) -> list[Point]:
    assert places.points is not None
    located = list(map(tuple, places.points[~np.isnan(places.points).any(axis=1)].tolist()))
    source = geocoder.source()
    matches = geocoder.matches_for([query for _, query in asked], source, located)
    rows = [Row(place, "", query, own) for (place, query), own in zip(asked, matches, strict=True)]
    if lost := [row for row in rows if row.match.candidate is None]:
        raise InputError(
            f"a base is neither among the places, nor located by {source.name}. "
            f"{explained(lost)} {advice}"
        )
    found = [row.match.candidate for row in rows if row.match.candidate]
    assembly.notes += [
        f"{row.place} is the {own.precision} {own.label}"
        for row, own in zip(rows, found, strict=True)
    ]
    if source.credit not in assembly.notes:
        assembly.notes.append(source.credit)
    if doubtful := [_doubted(row) for row in rows if _doubted(row).match.doubt]:
        message = f"{explained(doubtful)} Is that wrong? {advice}"
        assembly.warnings.append(InputWarning("doubtful_place", message))
    return [own.point for own in found]


def _doubted(row: Row) -> Row:
    """A slip in a depot's name may well be the name of some shop."""
    found = row.match.candidate
    if found and found.precision == "landmark" and not row.match.doubt:
        doubt = f"is none of the places, and is taken as {found.label}"
        return row._replace(match=row.match._replace(doubt=doubt))
    return row
