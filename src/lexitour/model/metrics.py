"""Distance rules for points."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lexitour.model.arrays import Numbers

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True)
class Metric:
    """`distances` takes two broadcastable arrays of points, coordinates on the last axis."""

    distances: Callable[[Numbers, Numbers], Numbers]
    whole: bool
    dimensions: tuple[int, ...] = (2, 3)


def _euclidean(here: Numbers, there: Numbers) -> Numbers:
    squares = sum((here[..., axis] - there[..., axis]) ** 2 for axis in range(here.shape[-1]))
    return np.asarray(np.sqrt(squares))


def _rounded(here: Numbers, there: Numbers) -> Numbers:
    return np.asarray(np.floor(_euclidean(here, there) + 0.5))


def _haversine(here: Numbers, there: Numbers) -> Numbers:
    here, there = np.radians(here), np.radians(there)
    north = np.sin(np.abs(here[..., 0] - there[..., 0]) / 2) ** 2
    east = np.sin(np.abs(here[..., 1] - there[..., 1]) / 2) ** 2
    share = north + np.cos(here[..., 0]) * np.cos(there[..., 0]) * east
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(share, 1))))


METRICS = {
    "euclidean": Metric(_euclidean, whole=False),
    "rounded": Metric(_rounded, whole=True),
    "haversine": Metric(_haversine, whole=False, dimensions=(2,)),
}
