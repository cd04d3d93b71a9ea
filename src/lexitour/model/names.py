"""Find a city from its position or its name, and name cities in a message."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Real
from unicodedata import normalize

from lexitour.model.errors import InputError, as_list, counted, shown, suggestion, whole_number


def city_names(cities: object, size: int) -> tuple[str, ...]:
    if cities is None:
        return tuple(map(str, range(size)))
    names = as_list(cities, "cities", "a list of names")
    if len(names) != size:
        raise InputError(
            f"cities has {counted(len(names), 'name')}, "
            f"but the problem has {counted(size, 'city', 'cities')}."
        )
    for position, name in enumerate(names):
        if isinstance(name, bool) or not isinstance(name, str | Real):
            raise InputError(f"cities[{position}]: expected a name, not {shown(name)}.")
    return tuple(map(str, names))


class CityIndex:
    """Finds many cities, each in constant time."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def has(self, name: str) -> bool:
        return name in self._names

    def position_of(self, city: object, place: str) -> int:
        if isinstance(city, str):
            return self._city_called(city, place)
        position, last = whole_number(city, place), len(self._names) - 1
        if position > last:
            raise InputError(
                f"{place}: there is no city {shown(position)}. They run from 0 to {last}."
            )
        return position

    def _city_called(self, name: str, place: str) -> int:
        # Names that look alike may differ in how they store an accent or a space.
        names, plain = self._names, normalize("NFKC", name)
        found = self._exact.get(name) if name in self._exact else self._alike.get(plain)
        if found is not None:
            return found
        if count := names.count(name) or [normalize("NFKC", own) for own in names].count(plain):
            raise InputError(f"{place}: {count} cities are called {shown(name)}.")
        numbered = all(other.isdigit() for other in names)
        numbers = f" They are numbered from {names[0]} to {names[-1]}."
        hint = numbers if numbered else suggestion(name, names)
        raise InputError(f"{place}: no city is called {shown(name)}.{hint}")

    @cached_property
    def _exact(self) -> dict[str, int | None]:
        return _positions(self._names)

    @cached_property
    def _alike(self) -> dict[str, int | None]:
        return _positions(normalize("NFKC", name) for name in self._names)


def joined(names: Sequence[str], most: int | None = 5) -> str:
    """Return "York", "York and Hull", or the first few "and 7 more"."""
    if most is not None and len(names) > most:
        names = [*names[:most], f"{len(names) - most} more"]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def typed(name: str) -> str:
    """Return a name as it is typed in a command, or NAME if shells differ on how to quote it."""
    if re.fullmatch(r"\w[\w.-]{0,60}", name):
        return name
    return f'"{name}"' if re.fullmatch(r"[\w(\[#][\w ()\[\]/.,:&#?'€£°-]{0,60}", name) else "NAME"


def _positions(names: Iterable[str]) -> dict[str, int | None]:
    """A name that several cities share has None."""
    positions: dict[str, int | None] = {}
    for position, name in enumerate(names):
        positions[name] = None if name in positions else position
    return positions
