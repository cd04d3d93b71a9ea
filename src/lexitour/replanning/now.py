"""The moment at which a day is replanned."""

import datetime
import math
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.constraints.clock import clock_of
from lexitour.constraints.clock.timetable import Timetable
from lexitour.constraints.persons import DAY
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.model.times import SECONDS_IN, Time, checked_time, clock_time, in_unit
from lexitour.model.warning import InputWarning
from lexitour.plans.matching import Names

# Whole times are checked exactly, and floats add such parts of a unit to them without rounding.
_PARTS = 1024
_SECONDS_IN_A_DAY = 86_400

StatedNow = float | str | datetime.time


class Now(NamedTuple):
    """`times` has it on each salesman's clock: infinity if his day is past, 0 if it is to come."""

    times: Sequence[Time]
    text: str
    warnings: Sequence[InputWarning]


def checked_now(problem: ProblemData, given: StatedNow) -> Now:
    """It is a time, which may follow one of the team's days: "Tue 10:30"."""
    if (clock := clock_of(problem)) is None:
        raise InputError(
            "now: the problem has no clock, so it is not known what has begun. Give it hours, as "
            "with --shift."
        )
    day, stated = "", f"{given:%H:%M:%S}" if isinstance(given, datetime.time) else given
    if isinstance(stated, str):
        day, _, stated = stated.strip().rpartition(" ")
    unit = clock.times.unit
    time = in_unit(checked_time(stated, "now"), unit, "now")
    text = f"{day} {clock_time(time, unit, with_seconds=True)}".strip()
    if clock.times.whole:
        time = int(time) if time % 1 == 0 else math.ceil(time * _PARTS) / _PARTS
    own_days = DAY.of_team(problem)
    days = list(dict.fromkeys(filter(None, own_days)))
    doubts = _doubts_about_midnight(clock.times, time, text)
    if not day:
        doubts += [_every_day(days, text)] if days[1:] else []
        return Now([time] * len(own_days), text, doubts)
    if len(found := Names(days).positions_of(day.strip())) != 1:
        known = f"The days are {joined(days, most=7)}" if days else 'Write a time such as "14:30"'
        raise InputError(f"now: {shown(day)} is no day of the team. {known}.")
    by_day = {own: math.inf if at < found[0] else 0 for at, own in enumerate(days)}
    by_day[days[found[0]]] = time
    return Now([by_day.get(own or "", time) for own in own_days], text, doubts)


def _doubts_about_midnight(times: Timetable, time: Time, text: str) -> list[InputWarning]:
    if times.unit is None or any(own.earliest <= time for own in times.hours):
        return []
    next_day = time + _SECONDS_IN_A_DAY / SECONDS_IN[times.unit]
    if not any(own.latest is not None and next_day <= own.latest for own in times.hours):
        return []
    message = (
        f"At {text}, no shift has begun. If the time is meant to be after midnight, count on: "
        '01:30 is "25:30".'
    )
    return [InputWarning("now_before_the_night", message)]


def _every_day(days: Sequence[str], text: str) -> InputWarning:
    return InputWarning(
        "now_on_every_day",
        f"The team has several days, and it is taken to be {text} on each of them. To say which "
        f'day it is, write "{days[0]} {text}".',
    )
