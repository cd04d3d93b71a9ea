"""Judges what each sheet of a workbook holds, and how surely."""

from dataclasses import dataclass, replace
from enum import IntEnum

from lexitour.model.errors import InputError, shown
from lexitour.read.files import naming
from lexitour.read.hints import PLACE_COLUMNS, ROLES, Hints
from lexitour.read.names import name_key
from lexitour.read.parts import Legs, Part, Places, Roster
from lexitour.read.sheets.addresses import has_addresses_to_visit
from lexitour.read.sheets.coordinates import has_named_axes, holds_degrees, shared_columns
from lexitour.read.sheets.grid import Grid, key_of, text_in
from lexitour.read.sheets.headings import fits_whole
from lexitour.read.sheets.layouts import Layout, has_a_name_a_row, has_rules, layout_of
from lexitour.read.sheets.team import has_homes, has_team_headings
from lexitour.read.sheets.team_header import is_just_a_team, speaks_of_a_team

KINDS: dict[type[Part], str] = {Places: "a list of places", Legs: "costs", Roster: "a team"}


class _Evidence(IntEnum):
    """How surely a sheet holds places or costs. A budget has names and numbers too."""

    NONE = 0
    HEADED_NUMBERS = 1
    BARE_NUMBERS = 2
    DEGREES = 3
    SURE = 4


@dataclass(eq=False)
class Sheet:
    grid: Grid
    layout: Layout | None = None
    error: InputError | None = None  # why its layout is unclear

    @property
    def place(self) -> str:
        return f"sheet {shown(self.grid.sheet)}"

    @property
    def kind(self) -> type[Part] | None:
        return self.layout.kind if self.layout else None

    @property
    def evidence(self) -> _Evidence:
        if self.layout is None or self.kind is Roster:
            return _Evidence.SURE if self.error else _Evidence.NONE
        if (listing := self.layout.listing) is None:
            return _Evidence.SURE
        if self.kind is Legs:
            # A team has a start and an end too.
            is_team = has_a_name_a_row(listing, "salesman", "name")
            return _Evidence.NONE if is_team else _Evidence.SURE
        if has_named_axes(listing) or shared_columns(listing):
            return _Evidence.SURE
        # Names are looked up only if no sheet has addresses.
        if has_rules(listing) and listing.hints.geocoder is None:
            return _Evidence.SURE
        if sum(holds_degrees(listing, at) for at in listing.open_columns) > 1:
            return _Evidence.DEGREES
        if listing.hints.geocoder and has_addresses_to_visit(listing):
            return _Evidence.DEGREES
        if has_rules(listing):
            return _Evidence.BARE_NUMBERS
        if listing.hints.geocoder and not any(map(listing.is_numeric, listing.open_columns)):
            return _Evidence.NONE if listing.header is None else _Evidence.HEADED_NUMBERS
        return _Evidence.BARE_NUMBERS if listing.header is None else _Evidence.HEADED_NUMBERS

    @property
    def seeming_content(self) -> str | None:
        """Return what the sheet looks like, if that is part of a problem."""
        if self.error is not None:
            return "a table"
        if self.kind and (self.kind is not Places or self.evidence >= _Evidence.BARE_NUMBERS):
            return KINDS[self.kind]
        if speaks_of_a_team(self.grid.sheet or "") and len(self.grid.rows) > 1:
            return KINDS[Roster]
        top = (text_in(cell) for row in self.grid.rows[:-1][:3] for cell in row)
        has_addresses = any(fits_whole(text, "address") for text in top) and self.grid.width > 1
        return KINDS[Places] if has_addresses else None


def judged(grids: list[Grid], hints: Hints, wanted: type[Part] | None) -> list[Sheet]:
    """Content comes first. A column's number would fit every sheet, so it tells nothing."""
    sheets, hints = list(map(Sheet, grids)), hints.without_numbers(ROLES)
    for sheet in sheets:
        try:
            with naming(sheet.place):
                sheet.layout = layout_of(sheet.grid, replace(hints, layout=None))
        except InputError as error:
            sheet.error = error
    named = [own for own in sheets if speaks_of_a_team(own.grid.sheet or "") or _has_homes(own)]
    others = [sheet for sheet in sheets if sheet not in named]
    for sheet in named:
        if _may_be_the_team(sheet, others, wanted):
            sheet.layout, sheet.error = Layout(Roster), None
    for sheet in _meant_by_layout(sheets, hints.layout):
        with naming(sheet.place):
            sheet.layout, sheet.error = layout_of(sheet.grid, hints), None
    return sheets


def _may_be_the_team(sheet: Sheet, others: list[Sheet], wanted: type[Part] | None) -> bool:
    """A sheet called Team North may as well hold that team's places."""
    if sheet.evidence is not _Evidence.SURE:
        rival = max((other.evidence for other in others), default=_Evidence.NONE)
        return wanted is Roster or rival >= max(sheet.evidence, _Evidence.HEADED_NUMBERS)
    listing = sheet.layout.listing if sheet.layout and sheet.kind is Places else None
    has_places = any(own.kind is Places and own.evidence is _Evidence.SURE for own in others)
    if listing is None or not has_places:
        return False
    return (
        has_team_headings(listing) or has_homes(listing) or is_just_a_team(sheet.grid.sheet or "")
    )


def _has_homes(sheet: Sheet) -> bool:
    listing = sheet.layout.listing if sheet.layout and sheet.kind is Places else None
    return listing is not None and has_homes(listing) and bool(listing.candidates("salesman"))


def _meant_by_layout(sheets: list[Sheet], layout: str | None) -> list[Sheet]:
    """The option spares the sheets that plainly hold something else, if any other is left."""
    if layout is None:
        return []
    kind = Places if layout == "places" else Legs
    unsure = [own for own in sheets if own.kind is not Roster and own.evidence < _Evidence.DEGREES]
    return (
        [sheet for sheet in sheets if sheet.error or sheet.kind is kind]
        or [sheet for sheet in unsure if sheet.kind is not None]
        or unsure
        or sheets
    )


def likeliest_places(sheets: list[Sheet], legs: Legs | None, hints: Hints) -> list[Sheet]:
    best = max((sheet.evidence for sheet in sheets), default=_Evidence.NONE)
    if legs is None or best >= _Evidence.DEGREES:
        return [sheet for sheet in sheets if sheet.evidence is best]
    cities = set(map(name_key, legs.names or ()))
    listing_cities = [sheet for sheet in sheets if _lists_cities(sheet.grid, cities)]
    is_asked_for = hints.layout == "places" or not hints.columns.keys().isdisjoint(PLACE_COLUMNS)
    return listing_cities or (likeliest_places(sheets, None, hints) if is_asked_for else [])


def _lists_cities(grid: Grid, cities: set[str]) -> bool:
    columns = (grid.column(at, range(len(grid.rows))) for at in range(grid.width))
    found = (cities.intersection(key_of(cell) for cell in own) for own in columns)
    return any(2 * len(own) >= len(grid.rows) for own in found)
