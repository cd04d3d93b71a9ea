"""What is asked of OSRM, whether it runs as a server or in this process."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from lexitour.model.arrays import Numbers

# OSRM keeps millionths of a degree, so two places that agree in those are the same to it.
_STEPS_A_DEGREE = 1_000_000
_LONGITUDES = 360 * _STEPS_A_DEGREE + 1


class Table(NamedTuple):
    """Sources x destinations, with infinity where there is no way."""

    seconds: Numbers
    metres: Numbers
    snaps: Numbers  # how many metres each source is from its road


class TooBigError(Exception):
    """The server takes fewer places at once."""


class Router(Protocol):
    """Places are given by their keys, from `keys_of`. A failure is an InputError."""

    name: str  # in a message
    cache_key: str
    table_side: int  # the most sources and destinations of a square block, unless it says less
    at_once: int  # how many tables it may be asked for at one time

    def table(self, sources: Sequence[int], destinations: Sequence[int]) -> Table: ...

    def lines(self, path: Sequence[int]) -> list[Numbers]:
        """Return the longitudes and latitudes along each leg."""

    def close(self) -> None:
        """Give up what is held. A further question takes it up again."""


def keys_of(degrees: Numbers) -> Numbers:
    """Return one whole number for each latitude and longitude."""
    north, east = np.rint((degrees + np.array([90, 180])) * _STEPS_A_DEGREE).astype(np.int64).T
    return np.asarray(north * _LONGITUDES + east)


def position_of(key: int) -> tuple[float, float]:
    """Return the longitude and the latitude, in OSRM's order."""
    north, east = divmod(key, _LONGITUDES)
    return round(east / _STEPS_A_DEGREE - 180, 6), round(north / _STEPS_A_DEGREE - 90, 6)


def table_request(
    sources: Sequence[int], destinations: Sequence[int]
) -> tuple[list[int], list[int], list[int]]:
    """Return the places to send, and where the sources and the destinations stand among them."""
    index = {key: at for at, key in enumerate(dict.fromkeys([*sources, *destinations]))}
    # OSRM refuses a single place.
    places = list(index) * (2 if len(index) == 1 else 1)
    return places, [index[key] for key in sources], [index[key] for key in destinations]


def table_in(reply: Mapping[str, Any], shape: tuple[int, int]) -> Table:
    """Raises ValueError, TypeError or LookupError if the reply is not such a table."""
    seconds, metres = (np.array(reply[key], dtype=np.float64) for key in ("durations", "distances"))
    snaps = np.array([own["distance"] for own in reply["sources"]], dtype=np.float64)
    if not seconds.shape == metres.shape == shape or snaps.shape != shape[:1]:
        raise ValueError("another shape")
    if not np.isfinite(snaps).all():
        raise ValueError("no distance from the road")
    has_way = np.isfinite(seconds) & np.isfinite(metres)
    # Between close neighbours, OSRM gives distances a little below 0.
    seconds, metres = (np.where(has_way, np.maximum(own, 0), np.inf) for own in (seconds, metres))
    return Table(seconds, metres, snaps)


def lines_in(reply: Mapping[str, Any], legs: int) -> list[Numbers]:
    """Raises ValueError, TypeError or LookupError if the reply is not such a route."""
    lines = []
    for leg in reply["routes"][0]["legs"]:
        points = [list(own) for step in leg["steps"] for own in step["geometry"]["coordinates"]]
        line = np.array(points, dtype=np.float64)
        if line.shape[1:] != (2,) or not (np.abs(line) <= (180, 90)).all():
            raise ValueError("no line")
        lines.append(line)
    if len(lines) != legs:
        raise ValueError("other legs")
    return lines
