"""The times in a workbook or CSV. They may be rounded or outdated, so they are only compared."""

import re

from lexitour.model.schedule import Schedule
from lexitour.model.times import SECONDS_IN, Time, TimeUnit
from lexitour.plans.row import PlanRow
from lexitour.replanning.matching import MatchedRoute

_ON_THE_CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?")
_SECONDS_IN_A_DAY = 86_400
_ROUNDING_IN_SECONDS = 31
_ROUNDING = 0.006


def has_written_times(route: MatchedRoute, schedule: Schedule, unit: TimeUnit | None) -> bool:
    """Tell whether each of its first stops begins when its row says, if the row says."""
    stops = zip(route.old.stops, route.cities, strict=True)
    rows = [stop.row for stop, city in stops if city is not None]
    pairs = zip(rows, schedule.stops, strict=False)
    return all(row is None or _agrees(row, times.begin, unit) for row, times in pairs)


def _agrees(row: PlanRow, begin: Time, unit: TimeUnit | None) -> bool:
    heading = "begin (plan)" if "begin (plan)" in row.cells else "begin"
    if unit is not None and (clock := _ON_THE_CLOCK.search(row.text(heading))):
        written = 3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0)
        apart = (written - begin * SECONDS_IN[unit]) % _SECONDS_IN_A_DAY
        return min(apart, _SECONDS_IN_A_DAY - apart) <= _ROUNDING_IN_SECONDS
    return (figure := row.number(heading)) is None or abs(figure - begin) <= _ROUNDING
