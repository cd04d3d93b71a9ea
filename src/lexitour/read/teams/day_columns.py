"""The days on which a salesman works, or a place can be visited."""

from collections.abc import Sequence

from lexitour.model.errors import InputError
from lexitour.read.hints import DAY_MARK
from lexitour.read.raw_columns import COPIED, RawColumn, with_role
from lexitour.read.teams.cells import marks_in
from lexitour.read.teams.days import EVERY_DAY, Day, Days, days_in

_EXAMPLES = {"weekday": "Mon-Wed, Fri", "date": "2025-03-31", "number": "Day 2"}


def days_by_row(columns: Sequence[RawColumn], week: Sequence[Day] = ()) -> list[tuple[Days, ...]]:
    """Return what each row says. A day has to suit all of that."""
    said = [_listed(own, week) for own in columns if own.role != DAY_MARK]
    if marked := with_role(columns, DAY_MARK):
        said.append(_marked(marked, week))
    return list(zip(*said, strict=True))


def _listed(column: RawColumn, week: Sequence[Day]) -> list[Days]:
    texts = column.texts()
    if column.role == "work_days" and all(own.isdecimal() or not own for own in texts):
        raise InputError("a bare number does not tell which days. Name them, as in 'Mon-Wed'.")
    is_closed = column.role == "closed"
    found = {"": EVERY_DAY} | dict.fromkeys(("no", "never") if is_closed else (), EVERY_DAY)
    for text in (text for text in dict.fromkeys(texts) if text.lower() not in found):
        days = days_in(text)
        if days is None or not _suit(days, week):
            example = _EXAMPLES[week[0].kind if week else "weekday"]
            raise column.fault(texts.index(text), f"is not a list of days such as '{example}'")
        found[text.lower()] = days._replace(are_excepted=days.are_excepted != is_closed)
    dates = {day for own in found.values() for day in own.listed if day.kind == "date"}
    if dates and week and not is_closed and dates.isdisjoint(week):
        raise InputError("none of its dates is among the days that are planned.")
    return [found[text.lower()] for text in texts]


def _suit(days: Days, week: Sequence[Day]) -> bool:
    """Without days to go by, a 5 is likelier to be a count than a name."""
    kinds = {own.kind for own in week[0].names} if week else {"weekday", "date"}
    return all(day.kind in kinds for day in days.listed)


def _marked(columns: list[RawColumn], week: Sequence[Day]) -> list[Days]:
    """Read a column for each day. Where only the closed days are marked, a blank is open.

    A place without any mark is always open. A salesman without any, beside others who have their
    working days marked, is off.
    """
    headed = [days_in(column.heading) or EVERY_DAY for column in columns]
    if not all(_suit(days, week) for days in headed):
        raise InputError("these are not among the days that are planned.")
    by_column = [marks_in(own, ("open", "on"), ("closed", "off", "shut")) for own in columns]
    is_of_team = columns[0].unread.fate != COPIED and any(True in own for own in by_column)
    found = []
    for marks in zip(*by_column, strict=True):
        is_open = True in marks or (is_of_team and False not in marks)
        own = [days for days, mark in zip(headed, marks, strict=True) if mark is is_open]
        found.append(Days(tuple(day for days in own for day in days.listed), not is_open))
    return found
