"""One cell's times as people type them. What a bare figure means is left to its column."""

import re
from functools import lru_cache
from typing import NamedTuple

from lexitour.read.notation import BLANKS, NARROW

_LONGEST_CELL = 200
_FIGURE = re.compile(r"\d{1,12}(?:[.,]\d{1,20})?")
_MOMENT = re.compile(
    r"(?:(?P<date>\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-./]\d\d?[-./]\d{2,4}),?[ t])?"
    r"(?P<hour>\d\d??)(?:[:h.]?(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-5]\d)(?:\.\d+)?(?P<zone>z|[-+]\d\d:\d\d)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|h|hrs|uhr|o'clock)?"
)
_NAMED = {
    twelve + word: time
    for word, time in (("noon", "12pm"), ("midday", "12pm"), ("midnight", "12am"))
    for twelve in ("", "12", "12 ")
}
_ALWAYS = BLANKS | {"any", "anytime", "any time", "all day", "flexible", "24h", "24/7"}
_UNTIL = re.compile(r" ?(?:-|~|\.\.) ?| (?:to|until|till|bis|à|a) ")
_PAIR = re.compile(r"[(\[](.+), ?(.+)[)\]]|between (.+) and (.+)")
_ONLY_FIRST = re.compile(r"(?:after|from|not before|ab|>=?) ?(.+)|(.+?) ?(?:-|\+|onwards)")
_ONLY_LAST = re.compile(r"(?:before|by|until|till|not after|bis|<=?) ?(.+)")
# Several slots are parted by the first of these that works.
_BETWEEN_SLOTS = (r" ?[;|&] ?|, | (?:and|or|und|\+) ", r" ?[,/] ?", r"(?<!-) (?!-)")


class Moment(NamedTuple):
    """A time of day. A bare figure has only its `figure`, until its column is understood."""

    minutes: float = 0
    figure: str | None = None
    half: str | None = None  # "a" or "p"
    is_padded: bool = False  # as 08:30 is, which no clock of 12 hours shows
    date: str | None = None
    zone: str | None = None

    @property
    def may_be_afternoon(self) -> bool:
        return self.half is None and not self.is_padded and 60 <= self.minutes < 13 * 60


# The first and the last moment. None is no limit.
Slot = tuple[Moment | None, Moment | None]


def plain(text: str) -> str:
    text = re.sub("[\u2010-\u2015\u2212]", "-", text.translate(NARROW).lower())
    return " ".join(text.strip().replace("\n", ";").split()).removeprefix("'")


def is_unlimited(text: str) -> bool:
    return plain(text) in _ALWAYS


@lru_cache(maxsize=1 << 12)
def moment_of(text: str) -> Moment | None:
    text = plain(text)
    if _FIGURE.fullmatch(text):
        return Moment(figure=text.replace(",", "."))
    if (found := _MOMENT.fullmatch(_NAMED.get(text, text))) is None:
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if hour >= 48 or (hour > 12 and found["half"] == "a"):
        return None
    date = found["date"]
    # A spreadsheet puts a time without a date on the first days of its calendar.
    date = None if date and date.startswith(("1899", "1900", "1904")) else date
    minutes = 60 * hour + minute + (second / 60 if second else 0)
    is_padded = found["hour"].startswith("0") or bool(found["second"] and found["date"])
    return Moment(minutes, None, found["half"], is_padded, date, found["zone"])


@lru_cache(maxsize=1 << 12)
def slots_of(text: str) -> tuple[Slot, ...] | None:
    """Read "9-12", "9-12; 14-17", "before 10" or one exact time. None if it is none of these."""
    if len(text) > _LONGEST_CELL:
        return None
    if (text := plain(text)) in _ALWAYS:
        return ()
    if moment := moment_of(text):
        return ((moment, moment),)
    if slot := _slot(text):
        return (slot,)
    for separator in _BETWEEN_SLOTS:
        if all(slots := list(map(_slot, re.split(separator, text)))):
            return tuple(filter(None, slots))
    return None


def _slot(text: str) -> Slot | None:
    inner = re.sub("^(?:from|von|de|between) ", "", text)
    halves = [(inner[: gap.start()], inner[gap.end() :]) for gap in _UNTIL.finditer(inner)]
    if pair := _PAIR.fullmatch(text):
        halves.append((pair[1] or pair[3], pair[2] or pair[4]))
    for left, right in halves:
        if (first := moment_of(left)) and (last := moment_of(right)):
            return first, last
    if (found := _ONLY_FIRST.fullmatch(text)) and (first := moment_of(found[1] or found[2])):
        return first, None
    if (found := _ONLY_LAST.fullmatch(text)) and (last := moment_of(found[1])):
        return None, last
    return None
