"""Finds the columns of a list of places or a team whose cells are read late."""

import re
from collections.abc import Sequence
from functools import partial

from lexitour.model.errors import shown
from lexitour.read.hints import DAY_MARK, LATE_PLACE_ROLES, LATE_TEAM_ROLES
from lexitour.read.notation import NO, YES
from lexitour.read.raw_columns import Figures, RawColumn, Unread
from lexitour.read.sheets.grid import Cell, is_blank, text_in
from lexitour.read.sheets.headings import fits, measure_of, without_remark, words_of
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.load_headings import is_least, kind_of_limit
from lexitour.read.teams.days import Days, days_in

_OF_FIGURES = ("count", "fixed_cost", "unit_cost", "move_cost")
_OF_ENDS = re.compile(r"\b(?:end\w*|finish|to|destination|ziel)\b")


def claim_for_places(listing: Listing) -> None:
    _claim(listing, LATE_PLACE_ROLES)
    _claim_numbered(listing, "skills")
    _claim_day_marks(listing)


def claim_for_team(listing: Listing) -> None:
    _claim(listing, LATE_TEAM_ROLES)
    _claim_numbered(listing, "team_skills")
    _claim_day_marks(listing)
    has_types = any("type" in words_of(heading) for heading in listing.headings)
    for at in filter(listing.is_numeric, listing.open_columns):
        heading = listing.headings[at]
        axes = [axis for axis in ("lat", "lon", "x", "y") if fits(heading, axis)]
        end = "end" if _OF_ENDS.search(" ".join(words_of(heading))) else "start"
        if len(axes) == 1:
            listing.claimed[at] = f"{end}_{axes[0]}"
        elif kind_of_limit(heading) is not None:
            listing.claimed[at] = "min_load" if is_least(heading) else "max_load"
        elif has_types and may_count_types(listing, at):
            listing.claimed[at] = "count"


def may_count_types(listing: Listing, column: int) -> bool:
    """Below Number there may as well be the vehicles' own: 1, 2, 3 or 101, 205."""
    if words_of(listing.headings[column]) != ["number"] or not listing.is_numeric(column):
        return False
    texts = listing.texts(column)
    is_serial = texts[1:] and texts == [str(at + 1) for at in range(len(texts))]
    return not is_serial and all(len(text) <= 2 for text in texts)


def is_bare_available(heading: str) -> bool:
    """That heading may stand above counts, above yes and no, or above days."""
    return words_of(without_remark(heading)) == ["available"]


def weekday_columns(listing: Listing) -> list[int]:
    """Rows with one name and different days of the week are visits of their own."""

    def has_weekdays(cell: Cell) -> bool:
        days = days_in(text_in(cell))
        return days is not None and all(day.kind == "weekday" for day in days.listed)

    return listing.candidates("days", lambda at: listing.holds(at, has_weekdays))


def _claim_numbered(listing: Listing, role: str) -> None:
    for at in listing.open_columns:
        if fits(listing.headings[at].rstrip("0123456789 #"), role) and _suits(listing, role, at):
            listing.claimed[at] = role


def _claim_day_marks(listing: Listing) -> None:
    """Alone, Sun or M may mean anything."""
    headed = {at: days_in(listing.headings[at][:30]) for at in listing.open_columns}
    columns = [at for at, days in headed.items() if days and _is_one_day(days)]
    if len(columns) > 1:
        listing.claimed |= dict.fromkeys(columns, DAY_MARK)


def _is_one_day(days: Days) -> bool:
    return len(days.listed) == 1 and not days.are_excepted and days.listed[0].kind != "number"


def _claim(listing: Listing, roles: Sequence[str]) -> None:
    for role in roles:
        for at in listing.candidates(role, partial(_suits, listing, role)):
            listing.claimed[at] = role


def _suits(listing: Listing, role: str, column: int) -> bool:
    if role == "count" and is_bare_available(listing.headings[column]):
        marks = {text_in(cell).lower() for cell in listing.cells(column) if not is_blank(cell)}
        if marks and marks <= {*YES, *NO}:
            return True
    if role in _OF_FIGURES:
        return listing.is_numeric(column)
    return not all(map(is_blank, listing.cells(column)))


def raw_columns(listing: Listing, unread: Unread, taken: dict[str, int]) -> list[RawColumn]:
    """Describe every column. `taken` has the roles of some that have been read."""
    roles = {at: role for role, at in taken.items()} | listing.claimed
    spare = set(listing.open_columns)
    sheet = listing.grid.sheet
    prefix = "" if sheet is None else f"sheet {shown(sheet)}, "

    def described(at: int) -> RawColumn:
        def figures() -> Figures:
            values = listing.amounts(at, signed=False, limit=True)
            return Figures(values, measure_of(listing.headings[at], listing.units.get(at)))

        return RawColumn(
            listing.headings[at],
            listing.name_of(at),
            listing.typed_name_of(at),
            partial(listing.texts, at),
            figures,
            lambda row: prefix + listing.cell_name(row, at),
            unread,
            roles.get(at),
            is_told=at in roles and listing.is_told(roles[at]),
            is_spare=at in spare,
        )

    return [described(at) for at in range(listing.grid.width)]
