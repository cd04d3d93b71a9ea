"""Distance rules for points. The core repeats them in cpp/model/ruler.cpp."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from lexitour.model.arrays import Numbers

EARTH_RADIUS_KM = 6371.0088
_TSPLIB_RADIUS_KM = 6378.388


@dataclass(frozen=True)
class Metric:
    """`distances` takes two broadcastable arrays of points, coordinates on the last axis."""

    distances: Callable[[Numbers, Numbers], Numbers]
    whole: bool
    dimensions: tuple[int, ...] = (2, 3)


def decimal_degrees(packed: Numbers) -> Numbers:
    """Unpack TSPLIB's DDD.MM, in which 38.30 stands for 38 degrees and 30 minutes."""
    degrees = np.trunc(packed)
    return np.asarray(degrees + 5 * (packed - degrees) / 3)


def tsplib_radians(packed: Numbers) -> Numbers:
    # The published lengths rest on TSPLIB's own pi.
    return np.asarray(3.141592 * decimal_degrees(packed) / 180)


def _nearest_whole(distances: Numbers) -> Numbers:
    return np.asarray(np.floor(distances + 0.5))


def _squared(here: Numbers, there: Numbers) -> Numbers:
    axes = range(here.shape[-1])
    return np.asarray(sum((here[..., axis] - there[..., axis]) ** 2 for axis in axes))


def _euclidean(here: Numbers, there: Numbers) -> Numbers:
    return np.asarray(np.sqrt(_squared(here, there)))


def _rounded(here: Numbers, there: Numbers) -> Numbers:
    return _nearest_whole(_euclidean(here, there))


def _haversine(here: Numbers, there: Numbers) -> Numbers:
    here, there = np.radians(here), np.radians(there)
    north = np.sin(np.abs(here[..., 0] - there[..., 0]) / 2) ** 2
    east = np.sin(np.abs(here[..., 1] - there[..., 1]) / 2) ** 2
    share = north + np.cos(here[..., 0]) * np.cos(there[..., 0]) * east
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(share, 1))))


def _ceiling(here: Numbers, there: Numbers) -> Numbers:
    return np.asarray(np.ceil(_euclidean(here, there)))


def _manhattan(here: Numbers, there: Numbers) -> Numbers:
    return _nearest_whole(np.abs(here - there).sum(axis=-1))


def _maximum(here: Numbers, there: Numbers) -> Numbers:
    return _nearest_whole(np.abs(here - there).max(axis=-1))


def _pseudo_euclidean(here: Numbers, there: Numbers) -> Numbers:
    return np.asarray(np.ceil(np.sqrt(_squared(here, there) / 10)))


def _geographical(here: Numbers, there: Numbers) -> Numbers:
    here, there = tsplib_radians(here), tsplib_radians(there)
    east = np.cos(here[..., 1] - there[..., 1])
    north = np.cos(here[..., 0] - there[..., 0])
    mirrored = np.cos(here[..., 0] + there[..., 0])
    cosine = 0.5 * ((1 + east) * north - (1 - east) * mirrored)
    return np.asarray(np.floor(_TSPLIB_RADIUS_KM * np.arccos(np.clip(cosine, -1, 1)) + 1))


def _diffractometer(speeds: tuple[float, ...], here: Numbers, there: Numbers) -> Numbers:
    """Return the time of the slowest of three motors. The first turns either way round."""
    turns = np.abs(here - there)
    turns[..., 0] = np.minimum(turns[..., 0], np.abs(turns[..., 0] - 360))
    return _nearest_whole(100 * (turns / speeds).max(axis=-1))


METRICS = {
    "euclidean": Metric(_euclidean, whole=False),
    "rounded": Metric(_rounded, whole=True),
    "haversine": Metric(_haversine, whole=False, dimensions=(2,)),
    "tsplib-ceil": Metric(_ceiling, whole=True),
    "tsplib-man": Metric(_manhattan, whole=True),
    "tsplib-max": Metric(_maximum, whole=True),
    "tsplib-att": Metric(_pseudo_euclidean, whole=True, dimensions=(2,)),
    "tsplib-geo": Metric(_geographical, whole=True, dimensions=(2,)),
    "tsplib-xray1": Metric(partial(_diffractometer, (1, 1, 1)), whole=True, dimensions=(3,)),
    "tsplib-xray2": Metric(
        partial(_diffractometer, (1.25, 1.5, 1.15)), whole=True, dimensions=(3,)
    ),
}
