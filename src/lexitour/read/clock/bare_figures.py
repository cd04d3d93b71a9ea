"""What time of day a bare figure is: 8, 8.30, 830, 510 or 0.354. Its fellows decide."""

import re
from collections.abc import Callable, Collection
from datetime import date, timedelta
from typing import NamedTuple

from lexitour.read.clock.typed_times import Moment
from lexitour.read.units import Unit

DAY = 24 * 60

_PADDED = re.compile(r"0\d\d\d|0\d\.\d\d")
_QUARTERS = (0, 15, 30, 45)
# A spreadsheet counts days from this one. The range covers the years from 1982 to 2118.
_FIRST_DAY, _SERIAL_DAYS = date(1899, 12, 30), (30_000, 80_000)


class Notation(NamedTuple):
    """`moment` gives None for a figure that does not fit. `doubted` has those of two meanings."""

    moment: Callable[[str], Moment | None]
    note: str | None = None
    doubted: Collection[str] = ()


def shows_the_clock(figure: str) -> bool:
    return _PADDED.fullmatch(figure) is not None


def counted_from_midnight(unit: Unit, doubted: Collection[str] = ()) -> Notation:
    def moment(figure: str) -> Moment:
        return Moment(float(figure) * float(unit.size or 60) / 60, is_padded=True)

    return Notation(moment, f"{unit.name} from midnight", doubted)


def notation_of(figures: Collection[str], unit: Unit, is_beside_clock_times: bool) -> Notation:
    """`unit` is that of the problem's times."""
    values = [value for value in map(float, figures) if value]
    has_decimals = any(value % 1 for value in values)
    if has_decimals and max(values) <= 1:
        return Notation(_share_of_a_day, "shares of a day")
    if has_decimals and _SERIAL_DAYS[0] < min(values) <= max(values) < _SERIAL_DAYS[1]:
        return Notation(_serial_date, "a spreadsheet's dates and times")
    is_on_the_clock = is_beside_clock_times or any(map(shows_the_clock, figures))
    if is_on_the_clock or 4 * sum(value <= 24 for value in values) >= 3 * len(values):
        return _hours(figures, takes_four_digits=is_on_the_clock)
    if has_decimals or not all(100 <= own <= 2400 and own % 100 < 60 for own in values):
        counted = counted_from_midnight(unit)
        # So large a figure is likelier to be in another unit, or no time at all.
        most = 2 * DAY * 60 / (unit.size or 60)
        return counted._replace(
            moment=lambda own: counted.moment(own) if float(own) <= most else None
        )
    are_quarters = all(value % 100 in _QUARTERS for value in values)
    are_counted_quarters = all(value % 15 == 0 for value in values)
    if unit.size == 60 and are_counted_quarters and not are_quarters:
        return counted_from_midnight(unit)
    is_sure = unit.size != 1 and (max(values) > DAY or (are_quarters and not are_counted_quarters))
    return Notation(_four_digits, "hours and minutes", () if is_sure else figures)


def _hours(figures: Collection[str], takes_four_digits: bool) -> Notation:
    """8.30 is half past eight, and so is 8.5. But a spreadsheet also keeps 8.50 as 8.5."""
    parts = {own: round(float(own) % 1 * 100, 6) for own in figures if float(own) % 1}
    fit_minutes = all(part < 60 and part % 1 == 0 for part in parts.values())
    fit_hours = all(part % 25 == 0 for part in parts.values())
    is_padded = any(map(shows_the_clock, parts))
    are_minutes = fit_minutes and (
        is_padded or not fit_hours or any(own.endswith("0") for own in parts)
    )
    is_sure = fit_minutes != fit_hours or (is_padded and fit_minutes)

    def moment(figure: str) -> Moment | None:
        value, is_padded = float(figure), figure.startswith("0")
        if figure.isdecimal() and len(figure) in (3, 4) and takes_four_digits:
            return _four_digits(figure)
        minutes = 60 * int(value) + parts.get(figure, 0) * (1 if are_minutes else 0.6)
        return Moment(minutes, is_padded=is_padded) if value <= 24 else None

    return Notation(moment, None, () if is_sure else parts)


def _four_digits(figure: str) -> Moment | None:
    hours, minutes = divmod(int(float(figure)), 100)
    return Moment(60 * hours + minutes, is_padded=True) if hours <= 24 and minutes < 60 else None


def _share_of_a_day(figure: str) -> Moment:
    return Moment(round(float(figure) * DAY), is_padded=True)


def _serial_date(figure: str) -> Moment:
    days, minutes = divmod(round(float(figure) * DAY), DAY)
    return Moment(minutes, is_padded=True, date=str(_FIRST_DAY + timedelta(days)) if days else None)
