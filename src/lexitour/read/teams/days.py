"""Days as people write them: Mon-Fri, "Tu, Th", not Wed, 2025-03-31, or Day 2."""

import re
from datetime import date
from typing import Literal, NamedTuple

from lexitour.read.sheets.headings import folded

MOST_DAYS = 366

_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_SPELLINGS = (
    "monday mondays mon mo m montag lundi lun lunes",
    "tuesday tuesdays tue tues tu dienstag di mardi mar martes",
    "wednesday wednesdays wed weds we w mittwoch mi mercredi mer miercoles mie",
    "thursday thursdays thu thur thurs th donnerstag do jeudi jeu jueves jue",
    "friday fridays fri fr f freitag vendredi ven viernes vie",
    "saturday saturdays sat sa samstag samedi sam sabado sab",
    "sunday sundays sun su sonntag so dimanche dim domingo dom",
)
_WEEKDAYS = {word: number for number, words in enumerate(_SPELLINGS) for word in words.split()}
_GROUPS = {
    **dict.fromkeys(("weekday", "weekdays"), range(5)),
    **dict.fromkeys(("weekend", "weekends"), range(5, 7)),
    "daily": range(7),
}
_ANY = re.compile(r"(?:any|all|every)(?: ?days?| week)?")
_BUT = re.compile(r"(?:(?:any|all|every)(?: ?days?)? |daily )?(?:not|except|but|closed)(?: on)? ")
_TOKEN = re.compile(r"(\d{4}-\d\d-\d\d)(?:[ t]00:00(?::00)?)?|(\.\.|[^\W\d]+|\d+|[^\s.,;/+&|])")
_RANGES = ("-", "\u2013", "\u2014", "..", "to", "through", "thru", "bis")
_PLAIN_WORDS = ("and", "or", "only", "on", "day")


class Day(NamedTuple):
    kind: Literal["weekday", "date", "number"]
    number: int  # from 0 for Monday, a date's ordinal, or from 1

    @property
    def name(self) -> str:
        if self.kind == "weekday":
            return _NAMES[self.number]
        return f"Day {self.number}" if self.kind == "number" else str(date.fromordinal(self.number))

    @property
    def names(self) -> set["Day"]:
        """A date is a weekday too."""
        weekday = Day("weekday", (self.number - 1) % 7)
        return {self, weekday} if self.kind == "date" else {self}


class Days(NamedTuple):
    listed: tuple[Day, ...]
    are_excepted: bool = False

    def has(self, day: Day) -> bool:
        return day.names.isdisjoint(self.listed) == self.are_excepted


EVERY_DAY = Days((), are_excepted=True)


def days_in(text: str) -> Days | None:
    """Return None if the text is anything else."""
    text = folded(text).strip()
    if _ANY.fullmatch(text):
        return EVERY_DAY
    but = _BUT.match(text)
    tokens = [own[1] or own[2] for own in _TOKEN.finditer(text[but.end() if but else 0 :])]
    days: list[Day] = []
    is_range = False
    for token in (token for token in tokens if token not in _PLAIN_WORDS):
        if token in _RANGES and days and not is_range:
            is_range = True
        elif token in _GROUPS and not is_range:
            days += [Day("weekday", number) for number in _GROUPS[token]]
        elif (day := _day(token)) and (more := _up_to(days[-1], day) if is_range else [day]):
            days += more
            is_range = False
        else:
            return None
    return Days(tuple(dict.fromkeys(days)), bool(but)) if days and not is_range else None


def _day(token: str) -> Day | None:
    if token in _WEEKDAYS:
        return Day("weekday", _WEEKDAYS[token])
    if token.isdecimal() and len(token) < 4:
        return Day("number", int(token)) if 0 < int(token) <= MOST_DAYS else None
    try:
        return Day("date", date.fromisoformat(token).toordinal()) if "-" in token else None
    except ValueError:
        return None


def _up_to(first: Day, last: Day) -> list[Day]:
    """Return no days if the two make no range."""
    length = last.number - first.number
    if first.kind == last.kind == "weekday":
        return [Day("weekday", (first.number + step) % 7) for step in range(length % 7 + 1)]
    if first.kind != last.kind or length >= MOST_DAYS:
        return []
    return [Day(first.kind, first.number + step) for step in range(length + 1)]
