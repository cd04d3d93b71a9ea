"""Places spans on the working day, in minutes from its first midnight."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import date

from lexitour.model.times import clock_time
from lexitour.read.clock.bare_figures import DAY, counted_from_midnight, notation_of
from lexitour.read.clock.cells import Span, UnreadableError, about
from lexitour.read.clock.typed_times import Moment
from lexitour.read.units import Unit

# The earliest and the latest. None is no limit.
Interval = tuple[float | None, float | None]

_NOON = DAY // 2
_DAWN = 6 * 60  # An earlier hour is likelier to be meant for the afternoon.
_SMALL_HOURS = "Write 14:00 or 2pm for the afternoon, and 02:00 or 2am for the night."


def moments_of(spans: Sequence[Span]) -> Iterator[Moment]:
    return (moment for span in spans for moment in (span.first, span.last) if moment)


def written(interval: Interval) -> str:
    first, last = (None if own is None else clock_time(own, "minutes") for own in interval)
    if first is None or last is None:
        return f"until {last}" if first is None else f"from {first}"
    return first if first == last else f"{first} to {last}"


class Day:
    """`notes` say how figures were read, and `doubts` name each guess with its remedy."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.notes: list[str] = []
        self.doubts: dict[str, str] = {}
        self.days: dict[str | None, int] = {}

    def without_figures(self, spans: list[Span]) -> list[Span]:
        """Turn the bare figures of one rule into times of day."""
        figures = {own.figure for own in moments_of(spans) if own.figure}
        if not figures:
            return spans
        headed = next((span.column.unit for span in spans if span.column.unit), None)
        if headed and headed.size != 3600:
            notation = counted_from_midnight(headed)
        else:
            has_others = any(own.figure is None for own in moments_of(spans))
            notation = notation_of(figures, headed or self.unit, has_others)
        if notation.note:
            self.notes.append(f"the figures of {spans[0].column.name} are {notation.note}")
        moments = {figure: notation.moment(figure) for figure in figures}

        def read(span: Span, moment: Moment | None) -> Moment | None:
            if moment is None or moment.figure is None:
                return moment
            if (known := moments[moment.figure]) is None:
                cause = "is no time of day. Write it as 08:30, or put its unit in the heading"
                raise UnreadableError(span.column, span.row, cause)
            if moment.figure in notation.doubted:
                remedy = "Write times as 08:30, or put (min) in the heading for minutes."
                guess = f"{moment.figure} is read as {written((known.minutes,) * 2)}"
                self.doubt(span, f"may be meant in two ways, and {guess}. {remedy}")
            return known

        return [own._replace(first=read(own, own.first), last=read(own, own.last)) for own in spans]

    def count_days(self, spans: Sequence[Span]) -> None:
        """The first date is day 0. Where there is only one, it tells nothing."""
        dated = [span for span in spans if any(own.date for own in moments_of([span]))]
        moments = [own for own in moments_of(dated) if own.date]
        if moments and not any(own.minutes for own in moments):
            raise UnreadableError(dated[0].column, dated[0].row, "is a date without a time")
        for span in dated:
            if any(own.zone for own in moments_of([span])):
                self.doubt(span, "has a time zone, which is ignored. Write the local time alone.")
        if len(texts := {own.date for own in moments if own.date}) > 1:
            if (dates := _dates(texts)) is None:
                cause = "is among dates that cannot be read. Write them as 2025-03-31"
                raise UnreadableError(dated[0].column, dated[0].row, cause)
            first = min(dates.values())
            self.days = {text: (own - first).days for text, own in dates.items()}
            self.notes.append(f"the clock begins on {first}")

    def intervals(
        self, spans: Sequence[Span], longest_night: int, *, is_by_day: bool
    ) -> list[Interval]:
        """A span that ends before it begins passes midnight, if it is no longer than so many hours.

        `is_by_day` lets an early hour such as 2 stand for the afternoon.
        """
        has_24_hours = any(
            own.half is None and not own.may_be_afternoon for own in moments_of(spans)
        )
        intervals = []
        for span in spans:
            is_unsure = _is_in_small_hours(span)
            first, last = self._ends(span, is_unsure and is_by_day and not has_24_hours)
            if first is not None and last is not None and last < first:
                assert span.first
                assert span.last
                is_same_clock = span.first.minutes < 13 * 60 and span.last.may_be_afternoon
                if is_same_clock and last + _NOON > first:
                    last, is_unsure = last + _NOON, is_unsure or has_24_hours
                elif (last + DAY - first <= 60 * longest_night or not last) and (
                    span.last.date not in self.days and last + DAY > first
                ):
                    last += DAY
                else:
                    raise UnreadableError(span.column, span.row, "ends before it begins")
            if is_unsure and (is_by_day or ":" not in span.column.texts[span.row]):
                self.doubt(span, f"is read as {written((first, last))}. {_SMALL_HOURS}")
            intervals.append((first, last))
        return intervals

    def _ends(self, span: Span, is_afternoon: bool) -> Interval:
        first, last = (own and _minutes(own) for own in (span.first, span.last))
        if span.first and span.last and span.last.half and span.first.may_be_afternoon:
            # In 1-3pm and in 11-1pm, the first is the latest such hour before the last.
            assert last is not None
            first = (last - (last - span.first.minutes) % _NOON) % DAY
        elif is_afternoon and first is not None and first == last:
            first = last = first + _NOON
        elif is_afternoon and first is not None:
            first += _NOON
        elif is_afternoon and last is not None:
            last += _NOON
        dates = [own.date for own in (span.first, span.last) if own and own.date] or [""]
        return (
            None if first is None else first + DAY * self.days.get(dates[0], 0),
            None if last is None else last + DAY * self.days.get(dates[-1], 0),
        )

    def doubt(self, span: Span, remark: str) -> None:
        self.doubts.setdefault(span.column.name, about(span.column, span.row, remark))


def within(interval: Interval, hours: Interval) -> list[Interval]:
    """Return a daily interval on each day on which it meets some working hours."""
    (first, last), begins, ends = interval, hours[0] or 0, hours[1]
    if ends is None or ends <= DAY:
        return [interval]
    if first is None:
        return [(None, last + DAY) if last is not None and last < begins else interval]
    if last is None:
        return [(first + DAY, None) if first < begins and first + DAY < ends else interval]
    days = [(first + later, last + later) for later in (0, DAY)]
    return [own for own in days if own[0] < ends and own[1] >= begins] or [interval]


def _minutes(moment: Moment) -> float:
    if moment.half is None:
        return moment.minutes
    return moment.minutes % _NOON + _NOON * (moment.half == "p")


def _is_in_small_hours(span: Span) -> bool:
    """Tell whether it begins at an hour such as 2, with nothing to say that this is at night."""
    moments = list(moments_of([span]))
    return moments[0].minutes < _DAWN and all(own.may_be_afternoon for own in moments)


def _dates(texts: Collection[str]) -> dict[str, date] | None:
    """Where the day or the month may come first, the dates that lie closer together are meant."""
    readings = []
    for order in ((2, 1, 0), (2, 0, 1)):
        with suppress(ValueError):
            readings.append({text: _date(text, order) for text in texts})
    return min(readings, key=lambda own: max(own.values()) - min(own.values()), default=None)


def _date(text: str, order: tuple[int, int, int]) -> date:
    parts = re.split("[-./]", text)
    year, month, day = (int(parts[at]) for at in ((0, 1, 2) if len(parts[0]) == 4 else order))
    return date(year + 2000 * (year < 100), month, day)
