"""Times and lengths of time: how a problem states them, and how reports write them."""

import re
from typing import Any, Literal

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, quotes_hint, shown
from lexitour.model.figures import checked_figure, figure

TimeUnit = Literal["seconds", "minutes", "hours"]
Time = Cost
StatedTime = Time | str  # a figure, or text such as "08:30"

SECONDS_IN: dict[TimeUnit, int] = {"seconds": 1, "minutes": 60, "hours": 3600}

_ON_THE_CLOCK = r"\s*([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?\s*"
_SECONDS_IN_A_DAY = 86_400
_LAST_SECOND_ON_THE_CLOCK = 1e12


def checked_time(given: Any, place: str) -> StatedTime:
    """Return a figure from 0, or text that `in_unit` can read."""
    if not isinstance(given, str):
        return checked_figure(given, place, signed=False)
    if re.fullmatch(_ON_THE_CLOCK, given) is None:
        hint = " Write a number without quotes." if quotes_hint(given) else ""
        raise InputError(
            f'{place}: {shown(given)} is neither a number nor a time such as "08:30".{hint}'
        )
    return given.strip()


def in_unit(time: StatedTime, unit: TimeUnit | None, place: str) -> Time:
    """Return the figure for a checked time."""
    if not isinstance(time, str):
        return time
    if unit is None:
        raise InputError(
            f'{place}: the time {shown(time)} needs a time_unit: "seconds", "minutes" or "hours".'
        )
    seconds = sum(map(int.__mul__, map(int, time.split(":")), (3600, 60, 1)))
    whole, rest = divmod(seconds, SECONDS_IN[unit])
    return seconds / SECONDS_IN[unit] if rest else whole


def clock_time(time: Time, unit: TimeUnit | None, *, with_seconds: bool = False) -> str:
    """Write a time as "08:30", or "02:00 +1d" on the next day. Without a unit it is a figure.

    It is rounded to the minute or, `with_seconds`, to the second, which is shown unless it is 0.
    """
    if unit is None or time * SECONDS_IN[unit] > _LAST_SECOND_ON_THE_CLOCK:
        return figure(time)
    days, seconds = divmod(_rounded_seconds(time, unit, with_seconds), _SECONDS_IN_A_DAY)
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
    if seconds % 60:
        text += f":{seconds % 60:02}"
    return f"{text} +{days}d" if days else text


def time_span(length: Time, unit: TimeUnit | None, *, with_seconds: bool = False) -> str:
    """Write a length of time as "1 h 5 min", rounded as by `clock_time`."""
    if unit is None:
        return figure(length)
    if length * SECONDS_IN[unit] > _LAST_SECOND_ON_THE_CLOCK:
        return f"{figure(length)} {unit}"
    seconds = _rounded_seconds(length, unit, with_seconds)
    if with_seconds and length and not seconds:
        return f"{length * SECONDS_IN[unit]:.2g} s"
    parts = {"h": seconds // 3600, "min": seconds // 60 % 60, "s": seconds % 60}
    return " ".join(f"{count} {name}" for name, count in parts.items() if count) or "0 min"


def rounded_past(time: Time, limit: Time, unit: TimeUnit | None) -> Time:
    """Round a time that is past a limit to the minute, unless the seconds matter."""
    if unit is None or max(time, limit) * SECONDS_IN[unit] > _LAST_SECOND_ON_THE_CLOCK:
        return time
    seconds, allowed = (_rounded_seconds(own, unit, with_seconds=True) for own in (time, limit))
    if allowed % 60 or seconds < allowed + 60:
        return time
    return _rounded_seconds(time, unit, with_seconds=False) / SECONDS_IN[unit]


def _rounded_seconds(time: Time, unit: TimeUnit, with_seconds: bool) -> int:
    step = 1 if with_seconds else 60
    return int(time * SECONDS_IN[unit] / step + 0.5) * step
