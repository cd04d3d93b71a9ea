"""The keys of the clock, and the checks of what is given for them.

A salesman does not know the problem's unit of time, so his times stay as they are written.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers, cell_name, first_index, numeric_array
from lexitour.model.costs import LARGEST_COST, Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, check_keys, counted, one_of, shown
from lexitour.model.figures import checked_figure
from lexitour.model.keys import ProblemKey, SalesmanKey, list_by_city
from lexitour.model.times import SECONDS_IN, StatedTime, Time, TimeUnit, checked_time, in_unit

# The earliest and the latest, which is None for no limit.
Window = tuple[Time, Time | None]
StatedWindow = tuple[StatedTime, StatedTime | None]

_LARGEST_SPEED = 1e6


class Break(NamedTuple):
    """A break as it is stated. It begins inside its window."""

    window: tuple[StatedTime, StatedTime]
    duration: StatedTime


def window_in_unit(window: StatedWindow, unit: TimeUnit | None, place: str) -> Window:
    earliest = in_unit(window[0], unit, place)
    latest = None if window[1] is None else in_unit(window[1], unit, place)
    if latest is not None and latest < earliest:
        hint = ' After midnight, count on: 06:00 is "30:00".' if isinstance(window[1], str) else ""
        raise InputError(
            f"{place}: the latest, {shown(window[1])}, is before the earliest, "
            f"{shown(window[0])}.{hint}"
        )
    return earliest, latest


def _time_limit(given: object, place: str) -> StatedTime | None:
    is_none = given is None or (isinstance(given, float) and given == math.inf)
    return None if is_none else checked_time(given, place)


def _window(given: object, place: str) -> StatedWindow:
    ends = as_list(given, place, "[earliest, latest]")
    if len(ends) != 2:
        raise InputError(f"{place}: expected [earliest, latest], not {shown(given)}.")
    earliest = 0 if ends[0] is None else checked_time(ends[0], f"{place}[0]")
    return earliest, _time_limit(ends[1], f"{place}[1]")


def _time_unit(given: object, _: ProblemData) -> TimeUnit | None:
    return None if given is None else one_of(given, SECONDS_IN, "time_unit")


def _durations(given: object, problem: ProblemData) -> Numbers | None:
    """Return a read-only array in which the forbidden legs are masked."""
    if given is None:
        return None
    values, forbidden = numeric_array(given, "durations")
    size, team = len(problem.cities), len(problem.salesmen)
    if values.shape not in ((size, size), (team, size, size)):
        raise InputError(
            f"durations is {' x '.join(map(str, values.shape))}, but for "
            f"{counted(size, 'city', 'cities')} and {counted(team, 'salesman', 'salesmen')} it "
            f"must be {size} x {size}, or {team} x {size} x {size} with a table for each salesman."
        )
    diagonal = np.arange(size)
    values[..., diagonal, diagonal], forbidden[..., diagonal, diagonal] = 0, False
    if (unusable := ~((values >= 0) & (values <= LARGEST_COST))).any():
        index = first_index(unusable)
        raise InputError(
            f"{cell_name('durations', index)}: {shown(values[index])} is not a time from 0 to "
            f"{LARGEST_COST:g}. To forbid a leg, use null in JSON, or None or infinity in Python."
        )
    if values.dtype.kind == "f" and values.max() < 2.0**63 and (values == np.floor(values)).all():
        values = values.astype(np.int64)
    values.flags.writeable = forbidden.flags.writeable = False
    return np.ma.masked_array(values, forbidden)


def _service_times(given: object, problem: ProblemData) -> tuple[Time, ...] | None:
    def checked(entry: object, place: str) -> Time:
        return in_unit(checked_time(entry, place), TIME_UNIT.of(problem), place)

    zero: Time = 0
    return list_by_city(given, problem, "service_times", checked, zero)


def _windows(given: object, problem: ProblemData) -> tuple[tuple[Window, ...] | None, ...] | None:
    """Return for each city None, or its windows, even if there is only one."""

    def one(entry: object, place: str) -> Window:
        return window_in_unit(_window(entry, place), TIME_UNIT.of(problem), place)

    def checked(entry: object, place: str) -> tuple[Window, ...] | None:
        items = as_list(entry, place, "[earliest, latest], or a list of such")
        if not items:
            raise InputError(f"{place} is an empty list. For a city that is always open, use null.")
        if not isinstance(items[0], list | tuple | np.ndarray):
            return (one(items, place),)
        windows = tuple(one(item, f"{place}[{number}]") for number, item in enumerate(items))
        for number in range(1, len(windows)):
            if windows[number][0] < windows[number - 1][0]:
                raise InputError(
                    f"{place}[{number}] opens before the window in front of it. "
                    "List a city's windows in rising order."
                )
        return windows

    return list_by_city(given, problem, "windows", checked, None)


def _written_windows(windows: Sequence[Sequence[Window] | None]) -> list[Any]:
    return [own and (list(map(list, own)) if own[1:] else list(own[0])) for own in windows]


def _speed(given: object, place: str) -> Cost:
    speed = checked_figure(given, place)
    if not 1 / _LARGEST_SPEED <= speed <= _LARGEST_SPEED:
        raise InputError(f"{place}: {shown(given)} is not between 0.000001 and 1,000,000.")
    return speed


def _breaks(given: object, place: str) -> tuple[Break, ...]:
    entries = as_list(given, place, "a list of breaks")
    return tuple(_break(entry, f"{place}[{number}]") for number, entry in enumerate(entries))


def _break(given: object, place: str) -> Break:
    given = given._asdict() if isinstance(given, Break) else given
    if not isinstance(given, Mapping):
        raise InputError(
            f'{place}: expected {{"window": [earliest, latest], "duration": d}}, '
            f"not {shown(given)}."
        )
    try:
        check_keys(given, Break._fields)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    for key in Break._fields:
        if given.get(key) is None:
            raise InputError(f"{place} has no '{key}'.")
    earliest, latest = _window(given["window"], f"{place}.window")
    if latest is None:
        raise InputError(f"{place}.window has no latest, so the break would never be needed.")
    return Break((earliest, latest), checked_time(given["duration"], f"{place}.duration"))


def _written_breaks(breaks: Sequence[Break]) -> list[dict[str, object]]:
    return [{"window": list(window), "duration": duration} for window, duration in breaks]


TIME_UNIT = ProblemKey("time_unit", "words", _time_unit, is_by_city=False)
DURATIONS = ProblemKey(
    "durations", "figures", _durations, is_by_city=False, written=lambda table: table.tolist()
)
SERVICE_TIMES = ProblemKey("service_times", "times", _service_times)
WINDOWS = ProblemKey("windows", "times", _windows, written=_written_windows)
SPEED = SalesmanKey("speed", "figures", _speed, default=1)
SHIFT = SalesmanKey("shift", "times", _window)
MAX_DURATION = SalesmanKey("max_duration", "times", _time_limit)
BREAKS = SalesmanKey("breaks", "times", _breaks, default=(), written=_written_breaks)
