"""Find a city from its position or its name, and name cities in a message."""

from collections.abc import Sequence
from numbers import Real
from unicodedata import normalize

from lexitour.model.errors import InputError, as_list, counted, shown, suggestion, whole_number


def city_names(cities: object, size: int) -> tuple[str, ...]:
    names = range(size) if cities is None else as_list(cities, "cities", "a list of names")
    if len(names) != size:
        raise InputError(
            f"cities has {counted(len(names), 'name')}, "
            f"but the problem has {counted(size, 'city', 'cities')}."
        )
    for position, name in enumerate(names):
        if isinstance(name, bool) or not isinstance(name, str | Real):
            raise InputError(f"cities[{position}]: expected a name, not {shown(name)}.")
    return tuple(map(str, names))


def position_of(city: object, names: Sequence[str], place: str) -> int:
    if isinstance(city, str):
        return _city_called(city, names, place)
    position = whole_number(city, place)
    if position >= len(names):
        raise InputError(
            f"{place}: there is no city {shown(position)}. They run from 0 to {len(names) - 1}."
        )
    return position


def joined(names: Sequence[str], most: int | None = 5) -> str:
    """Return "York", "York and Hull", or the first few "and 7 more"."""
    if most is not None and len(names) > most:
        names = [*names[:most], f"{len(names) - most} more"]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def _city_called(name: str, names: Sequence[str], place: str) -> int:
    # Names that look alike may differ in how they store an accent or a space.
    found = [city for city, other in enumerate(names) if other == name] or [
        city
        for city, other in enumerate(names)
        if normalize("NFKC", other) == normalize("NFKC", name)
    ]
    if not found:
        numbered = all(other.isdigit() for other in names)
        numbers = f" They are numbered from {names[0]} to {names[-1]}."
        hint = numbers if numbered else suggestion(name, names)
        raise InputError(f"{place}: no city is called {shown(name)}.{hint}")
    if len(found) > 1:
        raise InputError(f"{place}: {len(found)} cities are called {shown(name)}.")
    return found[0]
