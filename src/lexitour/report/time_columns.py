"""The columns that a clock adds to the tables of stops and of salesmen."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from lexitour.model.times import Time
from lexitour.report.handout import Handout
from lexitour.report.itinerary import Visit
from lexitour.report.time_text import TimeText
from lexitour.report.workday import shift_of

Columns = dict[str, Callable[[Visit], object]]

# Attributes of `VisitTimes`, with whether each is a time of day, as opposed to a length of time.
_OF_A_VISIT = {
    **{"arrive": True, "wait": False, "begin": True, "service_time": False, "end": True},
    **{"break_begin": True, "break_time": False, "leave": True},
}
# The same for a day.
_OF_A_DAY = {
    **{"day_begin": True, "day_end": True},
    **{"travel_time": False, "wait": False, "service_time": False, "break_time": False},
}
DAY_COLUMNS = ("shift", *_OF_A_DAY)


class TimeCell(NamedTuple):
    """A time that a spreadsheet can reckon with."""

    seconds: int
    is_time_of_day: bool
    shows_seconds: bool


def visit_columns(handout: Handout, *, for_workbook: bool) -> Columns:
    """A workbook has real times. A program gets full figures, and the clock's text beside them."""
    if (text := handout.time_text) is None:
        return {}

    def slot(visit: Visit) -> str | None:
        return None if visit.kind in ("start", "end") else text.slots(visit.city) or None

    def cell(name: str, write: Callable[[Time], object], visit: Visit) -> object:
        time = None if visit.times is None else getattr(visit.times, name)
        return None if time is None else write(time)

    writers = _writers(text, _OF_A_VISIT, for_workbook)
    return {"slot": slot} | {heading: partial(cell, *own) for heading, own in writers.items()}


def day_cells(handout: Handout, salesman: int, *, for_workbook: bool) -> dict[str, object]:
    """One who stays home has only his shift."""
    if handout.timetable is None or (text := handout.time_text) is None:
        return {}
    shift = {"shift": text.window(shift_of(handout.timetable, salesman)) or None}
    if (day := handout.itineraries[salesman].day) is None:
        return dict(shift)
    times = dict(zip(_OF_A_DAY, (day.begin, day.end, *day.totals), strict=True))
    writers = _writers(text, _OF_A_DAY, for_workbook)
    return shift | {heading: write(times[name]) for heading, (name, write) in writers.items()}


def _writers(
    text: TimeText, figures: dict[str, bool], for_workbook: bool
) -> dict[str, tuple[str, Callable[[Time], object]]]:
    """By heading: the figure that the column shows, and how it is written."""

    def real_time(is_time_of_day: bool, time: Time) -> TimeCell:
        return TimeCell(text.seconds(time), is_time_of_day, text.has_seconds)

    if text.seconds_in_unit and for_workbook:
        return {name: (name, partial(real_time, kind)) for name, kind in figures.items()}
    on_the_clock = [name for name in figures if figures[name] and text.seconds_in_unit]
    return {
        **{name: (name, lambda time: time) for name in figures},
        **{f"{name}_clock": (name, text.at) for name in on_the_clock},
    }
