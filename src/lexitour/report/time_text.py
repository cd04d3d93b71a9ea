"""Times as people read them: on the clock if the problem has a unit of time, or else as figures."""

from collections.abc import Sequence

from lexitour.constraints.clock.keys import Window
from lexitour.constraints.clock.timetable import ALWAYS, Timetable
from lexitour.model.times import SECONDS_IN, Time, clock_time
from lexitour.report.text import rounded
from lexitour.report.workday import VisitTimes, Workday, slots_of

# The headings of `TimeText.cells`, and of `TimeText.totals`.
VISIT_HEADINGS = ("Slot", "Arrive", "Wait", "Service", "Break")
DAY_HEADINGS = ("Day", "Travel", "Wait", "Service", "Breaks")

_SECONDS_OF_A_SHORT_DAY = 1800


class TimeText:
    """It rounds to the minute, unless the slots are finer, or all the days are short."""

    def __init__(self, times: Timetable, days: Sequence[Workday]) -> None:
        self._times = times
        self.seconds_in_unit = None if times.unit is None else SECONDS_IN[times.unit]
        self.has_seconds = False
        if seconds := self.seconds_in_unit:
            limits = {limit for windows in times.windows for window in windows for limit in window}
            longest = max((day.end - day.begin for day in days), default=None)
            self.has_seconds = any(round((limit or 0) * seconds) % 60 for limit in limits) or (
                longest is not None and longest * seconds < _SECONDS_OF_A_SHORT_DAY
            )

    def seconds(self, time: Time) -> int:
        """Round it as the text does."""
        assert self.seconds_in_unit is not None
        step = 1 if self.has_seconds else 60
        return int(time * self.seconds_in_unit / step + 0.5) * step

    def at(self, time: Time) -> str:
        if self._times.unit is None:
            return _figure(time)
        return clock_time(time, self._times.unit, with_seconds=self.has_seconds)

    def length(self, length: Time) -> str:
        """Write it for a narrow column, as "45m" or "2h05m"."""
        if self._times.unit is None:
            return _figure(length)
        minutes, seconds = divmod(self.seconds(length), 60)
        hours, minutes = divmod(minutes, 60)
        text = f"{hours}h{minutes:02}m" if hours else f"{minutes}m"
        return f"{text}{seconds:02}s" if seconds else text

    def between(self, begin: Time, end: Time) -> str:
        first, last = self.at(begin), self.at(end)
        if first == last:
            return first
        (time, _, day), (last_time, _, last_day) = first.partition(" "), last.partition(" ")
        if day == last_day:
            return f"{time}-{last}"
        # "08:00-09:00 +1d" is an hour of the second day.
        return f"{first}{' +0d' if not day and time <= last_time else ''}-{last}"

    def window(self, window: Window) -> str:
        earliest, latest = window
        if latest is None:
            return "" if window == ALWAYS else f"from {self.at(earliest)}"
        return self.between(earliest, latest) if earliest else f"until {self.at(latest)}"

    def slots(self, city: int) -> str:
        return ", ".join(map(self.window, slots_of(self._times, city)))

    def cells(self, city: int, times: VisitTimes | None) -> list[str]:
        """A city that is not visited has no times."""
        if times is None:
            return [self.slots(city), "", "", "", ""]
        if times.begin is not None and times.end is not None:
            slots, service = self.slots(city), self.between(times.begin, times.end)
        else:
            slots, service = "", "" if times.leave is None else f"leave {self.at(times.leave)}"
        return [
            slots,
            "" if times.arrive is None else self.at(times.arrive),
            self._unless_zero(times.wait),
            service,
            ", ".join(self.between(own.begin, own.end) for own in times.breaks),
        ]

    def sentence(self, city: int, times: VisitTimes) -> str:
        """Write the cells as one line, such as "Arrive 08:40, wait 20m, service 09:00-09:15"."""
        slot, *others = self.cells(city, times)
        headings = ["Arrive", "Wait", "" if times.begin is None else "Service", "Break", "Slot"]
        return _sentence(headings, [*others, slot])

    def totals(self, day: Workday) -> list[str]:
        return [self.between(day.begin, day.end), *map(self._unless_zero, day.totals)]

    def day_sentence(self, day: Workday) -> str:
        return _sentence([*DAY_HEADINGS, "Shift"], [*self.totals(day), self.window(day.shift)])

    def _unless_zero(self, length: Time | None) -> str:
        return "" if not length or (text := self.length(length)) == "0m" else text


def _sentence(headings: Sequence[str], cells: Sequence[str]) -> str:
    pairs = zip(headings, cells, strict=True)
    return ", ".join(f"{heading} {cell}".strip() for heading, cell in pairs if cell).capitalize()


def _figure(time: Time) -> str:
    """Commas part the items of a list here, so there are no thousands marks."""
    return rounded(time).replace(",", "").removesuffix(".0")
