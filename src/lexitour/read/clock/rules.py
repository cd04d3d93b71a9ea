"""The clock's columns as the keys of a problem and of its salesmen, all in one unit."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from lexitour.model.costs import Cost
from lexitour.model.times import time_span
from lexitour.read.clock.bare_figures import DAY, shows_the_clock
from lexitour.read.clock.cells import (
    Columns,
    Length,
    Span,
    UnreadableError,
    about,
    breaks_in,
    lengths_in,
    spans_in,
)
from lexitour.read.clock.day import Day, Interval, moments_of, within, written
from lexitour.read.clock.typed_times import plain
from lexitour.read.notation import BLANKS
from lexitour.read.parts import TimeColumn
from lexitour.read.units import UNITS, Unit

_HOURS, _MINUTES, _SECONDS = UNITS["h"], UNITS["min"], UNITS["s"]
# In hours. Anything longer that seems to pass midnight is likelier to have its ends swapped.
_LONGEST_NIGHT_WINDOW, _LONGEST_NIGHT_SHIFT = 12, 16
_LONGEST_LUNCH = 60  # minutes


class Times:
    """The cells, as far as they can be read before the unit is known."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.windows = spans_in(columns, "window", "earliest", "latest")
        self.shifts = spans_in(columns, "shift", "shift_start", "shift_end")
        self.breaks = breaks_in(columns)
        self.lengths = {
            role: lengths_in(columns[role])
            for role in ("service_time", "max_duration")
            if role in columns
        }

    def show_the_clock(self) -> bool:
        """Tell whether any time is in hours or minutes, and no plain figure like a cost."""
        spans = [*self.windows, *self.shifts, *self.breaks]
        figures = {own.figure for own in moments_of(spans)}
        lengths = [length for own in self.lengths.values() for length in own.values()]
        lengths += [span.length for span in self.breaks if span.length]
        if any(own.unit for own in lengths) or any(own.unit for own in self.columns.values()):
            return True
        if any(figure is None or shows_the_clock(figure) for figure in figures):
            return True
        is_like_hours = bool(figures) and all(float(figure or 0) <= 24 for figure in figures)
        return is_like_hours and (
            not self.columns.keys().isdisjoint(("window", "shift"))
            or any(figure and figure.endswith(".30") for figure in figures)
        )


class Rules:
    """`by_row` has, for each key, the value in each row that has one. Without a `unit`, all
    figures are taken as they stand. `unit_of_lengths` is that of a length that states none."""

    def __init__(self, times: Times, unit: Unit | None, unit_of_lengths: Unit) -> None:
        self.times, self.unit, self.unit_of_lengths = times, unit, unit_of_lengths
        self.day = Day(unit or _MINUTES)
        self.by_row: dict[str, dict[int, Any]] = {}
        self.shown: dict[str, str] = {}  # the first value of some roles, as it was understood
        spans = times.shifts, times.windows, times.breaks
        if unit is not None:
            shifts, windows, breaks = map(self.day.without_figures, spans)
            spans = shifts, windows, breaks
            self.day.count_days([*shifts, *windows, *breaks])
        hours = self._add_shifts(spans[0])
        self._add_windows(spans[1], _hull(list(hours.values())))
        self._add_breaks(spans[2], hours)
        for role, key in (("service_time", "service_times"), ("max_duration", "max_duration")):
            if lengths := times.lengths.get(role):
                self._add_lengths(role, key, lengths)

    def _add_shifts(self, spans: list[Span]) -> dict[int, Interval]:
        hours: dict[int, Interval] = {}
        for span, own in zip(spans, self._intervals(spans, _LONGEST_NIGHT_SHIFT), strict=True):
            if span.row in hours or own[0] == own[1]:
                cause = "is not one shift, such as 08:00-16:00"
                raise UnreadableError(span.column, span.row, cause)
            hours[span.row] = own
            self.shown.setdefault("shift", self._written(own))
        if spans:
            self._doubt_days_off(spans[0].column, hours)
        self.by_row["shift"] = {row: self._window(own) for row, own in hours.items()}
        return hours

    def _doubt_days_off(self, column: TimeColumn, hours: dict[int, Interval]) -> None:
        for row, text in enumerate(column.texts):
            if text and plain(text) in BLANKS and row not in hours:
                remark = "is read as no limit on his hours. If he is off, delete his row. "
                remark += "If not, write 'any'."
                self.day.doubts.setdefault(column.name, about(column, row, remark))

    def _add_windows(self, spans: list[Span], hours: Interval) -> None:
        windows = self.by_row["windows"] = {}
        intervals = self._intervals(spans, _LONGEST_NIGHT_WINDOW, _is_by_day(hours))
        for span, own in zip(spans, intervals, strict=True):
            windows.setdefault(span.row, []).extend(map(self._window, self._on(span, own, hours)))
        for listed in windows.values():
            listed.sort(key=lambda window: window[0])

    def _add_breaks(self, spans: list[Span], shifts: dict[int, Interval]) -> None:
        breaks = self.by_row["breaks"] = {}
        hull = _hull(list(shifts.values()))
        intervals = self._intervals(spans, _LONGEST_NIGHT_WINDOW, _is_by_day(hull))
        for span, (first, last) in zip(spans, intervals, strict=True):
            assert first is not None
            assert last is not None
            if span.length is None:
                is_long = self.unit is not None and last - first > _LONGEST_LUNCH
                if is_long or "break_length" in self.times.columns:
                    remark = "is read as the break itself. If it is when a shorter one may begin, "
                    remark += "add its length, as in '30 min at 12:00-14:00'."
                    self.day.doubt(span, remark)
                duration, last = self._time(last - first), first
            else:
                duration = self._length(span.length, self.unit_of_lengths)
            hours = hull if span.column.is_option else shifts.get(span.row, hull)
            for own in self._on(span, (first, last), hours):
                entry = {"window": self._window(own), "duration": duration}
                breaks.setdefault(span.row, []).append(entry)
            said = f"{self._span(duration)}, beginning {self._written((first, last))}"
            self.shown["break"] = " and ".join(filter(None, [self.shown.get("break"), said]))[:200]
        for listed in breaks.values():
            listed.sort(key=lambda entry: entry["window"][1])

    def _add_lengths(self, role: str, key: str, lengths: dict[int, Length]) -> None:
        column, unit = self.times.columns[role], self.unit_of_lengths
        bare = {row: own.value for row, own in lengths.items() if own.value and not own.unit}
        if bare and self.unit is not None:
            values, is_guess = bare.values(), False
            if role == "max_duration":
                unit = _HOURS if max(values) <= 24 else unit
            elif not column.is_option and max(values) <= 4:
                unit, is_guess = _HOURS if any(own % 1 for own in values) else unit, True
            elif not column.is_option and min(values) >= 120 and self.unit == _SECONDS:
                unit, is_guess = _SECONDS, True
            if is_guess:
                remark = f"is read in {unit.name}. Put the unit in the heading, as in (min) or (h)."
                self.day.doubts.setdefault(column.name, about(column, next(iter(bare)), remark))
            elif not column.is_option:
                self.day.notes.append(f"{column.name} is taken to be in {unit.name}")
        exact = {own: self._length(own, unit) for own in set(lengths.values())}
        self.by_row[key] = {row: exact[own] for row, own in lengths.items()}
        self.shown[role] = self._span(next(iter(self.by_row[key].values())))

    def _intervals(
        self, spans: list[Span], longest_night: int, is_by_day: bool = False
    ) -> list[Interval]:
        if self.unit is not None:
            return self.day.intervals(spans, longest_night, is_by_day=is_by_day)
        intervals = []
        for span in spans:
            first, last = (own and float(own.figure or 0) for own in (span.first, span.last))
            if first is not None and last is not None and last < first:
                raise UnreadableError(span.column, span.row, "ends before it begins")
            intervals.append((first, last))
        return intervals

    def _on(self, span: Span, interval: Interval, hours: Interval) -> list[Interval]:
        is_dated = any(own.date in self.day.days for own in moments_of([span]))
        return [interval] if self.unit is None or is_dated else within(interval, hours)

    def _window(self, interval: Interval) -> list[Cost | None]:
        first, last = interval
        return [self._time(first or 0), None if last is None else self._time(last)]

    def _time(self, minutes: float) -> Cost:
        """Without a unit, the figure stays as it is."""
        value = round(minutes * 60, 6) / float(self.unit.size or 60) if self.unit else minutes
        return int(value) if value % 1 == 0 else value

    def _length(self, length: Length, default: Unit) -> Cost:
        if self.unit is None:
            return length.value
        seconds = Fraction(length.value) * ((length.unit or default).size or 60)
        return self._time(float(seconds / 60))

    def _written(self, interval: Interval) -> str:
        if self.unit is not None:
            return written(interval)
        return " to ".join("any" if own is None else f"{own:g}" for own in interval)

    def _span(self, length: Cost) -> str:
        if self.unit is None:
            return f"{length:g}"
        return time_span(length * float(self.unit.size or 60), "seconds", with_seconds=True)


def _hull(shifts: Sequence[Interval]) -> Interval:
    """Return the time from the first start to the last end that is stated."""
    ends = [last for _, last in shifts if last is not None]
    return min((first or 0 for first, _ in shifts), default=0), max(ends, default=None)


def _is_by_day(hours: Interval) -> bool:
    """The hours of a team that is out before five, or after midnight, may mean what they say."""
    return (hours[1] or 0) <= DAY and not 0 < (hours[0] or 0) < 5 * 60
