"""The page's timeline: a row of bars for each salesman, drawn as a few SVG paths."""

from collections.abc import Sequence
from typing import Any, NamedTuple, get_args

from lexitour.constraints.clock.keys import Window
from lexitour.model.times import Time
from lexitour.report.handout import Handout
from lexitour.report.workday import ActivityKind, Workday, shift_of, slots_of

# A row is so wide and 10 high, in the units of its paths.
WIDTH = 100_000
_HEIGHTS = {"shift": 10, "travel": 0.8, "wait": 3.5, "service": 6, "break": 6}
_MARGIN = 0.015


class Timeline(NamedTuple):
    rows: list[dict[str, str]]  # for each salesman: the path of each kind of bar that he has
    data: dict[str, Any]  # for the page's script


class _Axis(NamedTuple):
    first: Time
    last: Time

    def place(self, time: Time | None) -> int:
        """None is a time without limit."""
        share = 1 if time is None else (time - self.first) / (self.last - self.first)
        return round(WIDTH * min(1, max(0, share)))

    def places(self, window: Window) -> list[int]:
        return list(map(self.place, window))


def timeline_of(handout: Handout) -> Timeline | None:
    times, text = handout.timetable, handout.time_text
    days = [own.day for own in handout.itineraries]
    if times is None or text is None or not any(days):
        return None
    shifts = [shift_of(times, salesman) for salesman in range(len(days))]
    axis = _axis(list(filter(None, days)))
    scale = text.seconds_in_unit or 1
    data = {
        "width": WIDTH,
        "first": axis.first * scale,
        "last": axis.last * scale,
        "isClock": text.seconds_in_unit is not None,
        "visits": [[axis.places(stay) for stay in _stays(day)] if day else [] for day in days],
        "slots": [
            list(map(axis.places, slots_of(times, city))) for city in range(len(times.windows))
        ],
    }
    return Timeline([_row(axis, *own) for own in zip(days, shifts, strict=True)], data)


def _axis(days: Sequence[Workday]) -> _Axis:
    """It takes in the ends of the shifts, but for those so far off that the days would shrink."""
    first, last = min(day.begin for day in days), max(day.end for day in days)
    reach = (last - first) or max(1, last)
    limits = [limit for day in days for limit in day.shift if limit]
    near = [first, last, *(limit for limit in limits if first - reach <= limit <= last + reach)]
    # Floats cannot tell a very short day from its beginning.
    margin = max(_MARGIN * ((max(near) - min(near)) or reach), 1e-12 * last)
    return _Axis(min(near) - margin, max(near) + margin)


def _stays(day: Workday) -> list[Window]:
    """Return when he comes to each city of his path, and when he goes."""
    return [
        (
            day.begin if own.arrive is None else own.arrive,
            day.end if own.leave is None else own.leave,
        )
        for own in day.visits
    ]


def _row(axis: _Axis, day: Workday | None, shift: Window) -> dict[str, str]:
    bars: dict[str, list[Window]] = {"shift": [shift]} | {
        kind: [] for kind in get_args(ActivityKind)
    }
    if day is not None:
        for kind, begin, end in day.activities:
            if kind != "service":
                bars[kind].append((begin, end))
        # A service that takes no time is no activity, but its stop still gets a mark.
        bars["service"] = [(own.begin, own.end) for own in day.visits if own.begin is not None]
    return {kind: _path(axis, own, _HEIGHTS[kind]) for kind, own in bars.items() if own}


def _path(axis: _Axis, bars: Sequence[Window], height: float) -> str:
    top = 5 - height / 2
    return "".join(
        f"M{left} {top:g}H{right}v{height:g}H{left}Z" for left, right in map(axis.places, bars)
    )
