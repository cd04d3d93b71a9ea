"""One object of VROOM's JSON, whose keys are checked as they are read."""

from collections.abc import Collection
from typing import Any, NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, as_list, shown, suggestion, whole_number
from lexitour.model.figures import checked_figure
from lexitour.model.warning import InputWarning
from lexitour.read.hints import Hints
from lexitour.read.names import listed
from lexitour.read.parts import Part
from lexitour.read.unread_keys import note_unread, without_ignored

Window = tuple[Cost, Cost]


class Location(NamedTuple):
    """`place` is what a message calls whoever is there, and `key` holds his coordinates."""

    row: int | None
    point: tuple[float, float] | None  # latitude and longitude
    place: str
    key: str


class UnreadKeys:
    """Gathers the keys that nobody reads, so that each is named once."""

    def __init__(self, hints: Hints) -> None:
        self._hints = hints
        self._ignored: dict[str, None] = {}
        self._unknown: dict[str, str] = {}

    def without_ignored(self, given: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
        kept = without_ignored(given, self._hints) if self._hints.ignored else given
        self._ignored |= dict.fromkeys(key for key in given if key not in kept)
        for key in kept:
            if key not in known and key not in self._unknown and kept[key] not in (None, [], {}):
                self._unknown[key] = suggestion(key, known, closeness=0.8)
        return kept

    def enter_in(self, part: Part) -> None:
        note_unread(part, self._ignored | self._unknown)
        if self._unknown:
            first, hint = next(iter(self._unknown)), next(filter(None, self._unknown.values()), "")
            typed = first if first.isidentifier() else shown(first)
            message = (
                f"Nothing is read from {listed([shown(key) for key in self._unknown])}.{hint} To "
                f"accept that, name each, as in --columns ignore={typed}."
            )
            part.warnings.append(InputWarning("unread_key", message))


class Entry:
    """A key that is null counts as missing."""

    def __init__(self, given: object, place: str, known: Collection[str], unread: UnreadKeys):
        if not isinstance(given, dict):
            raise InputError(f"{place}: expected an object, in braces, not {shown(given)}.")
        self.place, self.unread = place, unread
        kept = unread.without_ignored(given, known)
        self.members = {key: value for key, value in kept.items() if value is not None}

    def at(self, key: str) -> str:
        return f"{self.place}, {key}" if self.place else key

    def inner(self, key: str, known: Collection[str]) -> "Entry":
        return Entry(self.members.get(key, {}), self.at(key), known, self.unread)

    def items(self, key: str) -> list[Any]:
        return as_list(self.members.get(key, []), self.at(key))

    def text(self, key: str) -> str | None:
        if not isinstance(value := self.members.get(key), str | None):
            raise InputError(f"{self.at(key)}: expected text, not {shown(value)}.")
        return value

    def whole(self, key: str) -> int | None:
        return whole_number(self.members[key], self.at(key)) if key in self.members else None

    def limit(self, key: str) -> Cost | None:
        return self.figure(key) if key in self.members else None

    def figure(self, key: str, default: Cost = 0) -> Cost:
        return checked_figure(self.members.get(key, default), self.at(key), signed=False)

    def figures(self, key: str) -> list[Cost]:
        return [checked_figure(own, self.at(key), signed=False) for own in self.items(key)]

    def skills(self) -> list[str]:
        """VROOM's are numbers. Names are taken too."""
        place = self.at("skills")
        skills = self.items("skills")
        names = (own if isinstance(own, str) else str(whole_number(own, place)) for own in skills)
        return list(dict.fromkeys(names))

    def window(self, key: str) -> Window | None:
        return _window(self.members[key], self.at(key)) if key in self.members else None

    def windows(self, key: str) -> list[Window]:
        return sorted(_window(own, self.at(key)) for own in self.items(key))

    def location(self, key: str) -> Location | None:
        row, point = self.whole(f"{key}_index"), None
        if key in self.members:
            axes = [checked_figure(own, self.at(key)) for own in self.items(key)]
            if len(axes) != 2 or abs(axes[0]) > 180 or abs(axes[1]) > 90:
                # Beside an index, VROOM only hands the coordinates back.
                if row is None:
                    raise InputError(f"{self.at(key)}: {shown(axes)} is not [longitude, latitude].")
            else:
                point = axes[1], axes[0]
        return None if row is None and point is None else Location(row, point, self.place, key)


def not_honoured(place: str, key: str, cause: str) -> InputError:
    return InputError(
        f"{place + ': ' if place else ''}Lexitour cannot honour VROOM's '{key}', as {cause}. To "
        f"plan without it, use --columns ignore={key}."
    )


def _window(given: object, place: str) -> Window:
    if not isinstance(given, list) or len(given) != 2:
        raise InputError(f"{place}: expected [start, end] in seconds, not {shown(given)}.")
    start, end = (checked_figure(own, place, signed=False) for own in given)
    if end < start:
        raise InputError(f"{place}: {shown(given)} ends before it starts.")
    return start, end
