"""What a leg costs: from tables, or from points and a metric."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lexitour.model.arrays import Flags, Numbers, cell_name, first_index, numeric_array
from lexitour.model.errors import InputError, shown
from lexitour.model.metrics import METRICS

Cost = int | float

# Sums of costs, and squares of coordinates, must stay finite.
LARGEST_COST = 1e300
LARGEST_COORDINATE = 1e150

_ROWS_AT_ONCE = 256


class Tables(NamedTuple):
    """Read-only arrays of layers x n x n. `values` is int64 or float64, and 0 where `forbidden`.

    The diagonal is always forbidden.
    """

    values: Numbers
    forbidden: Flags


class TableCosts:
    """Costs given as one n x n table, or as layers of them."""

    def __init__(self, given: object) -> None:
        values, forbidden = numeric_array(given, "costs")
        _check_square(values.shape)
        diagonal = np.arange(values.shape[-1])
        values[..., diagonal, diagonal] = 0
        forbidden[..., diagonal, diagonal] = True
        _check_costs(values)
        self.layered = values.ndim == 3
        self.size: int = values.shape[-1]
        self.whole = values.dtype.kind == "i" or bool((values == np.floor(values)).all())
        shape = (-1, self.size, self.size)
        self._tables = _frozen(values.reshape(shape), forbidden.reshape(shape), self.whole)
        self.layers = len(self._tables.values)
        self.any_forbidden = int(forbidden.sum()) > self.layers * self.size

    def tables(self) -> Tables:
        return self._tables

    def along(self, path: Sequence[int], layers: Iterable[int]) -> list[Cost]:
        """Return the cost of each leg of a path, with 0 for a forbidden one."""
        costs = map(self._tables.values.item, layers, path, path[1:])
        return list(map(int if self.whole else float, costs))


class PointCosts:
    """Costs worked out from points when they are needed."""

    layered = False
    layers = 1
    any_forbidden = False

    def __init__(self, points: Numbers, metric: str) -> None:
        self._points = points
        self._distances = METRICS[metric].distances
        self.size = len(points)
        self.whole = METRICS[metric].whole

    def tables(self) -> Tables:
        """Build the n x n table. It is not kept."""
        values = np.empty((1, self.size, self.size))
        for start in range(0, self.size, _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            values[0, rows] = self._distances(self._points[rows, None], self._points[None])
        np.fill_diagonal(values[0], 0)
        return _frozen(values, np.eye(self.size, dtype=np.bool_)[None], self.whole)

    def along(self, path: Sequence[int], layers: Iterable[int]) -> list[Cost]:
        """Return the cost of each leg of a path."""
        points = self._points[list(path)]
        costs: list[Cost] = self._distances(points[:-1], points[1:]).tolist()
        return list(map(int, costs)) if self.whole else costs


def checked_points(given: object, metric: str) -> Numbers:
    values, missing = numeric_array(given, "points")
    dimensions = METRICS[metric].dimensions
    if values.ndim != 2 or not len(values) or values.shape[1] not in dimensions:
        raise InputError(
            f"points: the {metric} metric needs a row of {' or '.join(map(str, dimensions))} "
            f"coordinates for each city, but the shape is {_shape(values.shape)}."
        )
    points = values.astype(np.float64)
    unusable = missing | ~(np.abs(points) <= LARGEST_COORDINATE)
    if unusable.any():
        index = first_index(unusable)
        cause = "is missing or infinite" if missing[index] else f"is {shown(points[index])}"
        raise InputError(f"{cell_name('points', index)} {cause}, which is no usable coordinate.")
    if metric == "haversine":
        _check_degrees(points)
    points.flags.writeable = False
    return points


def _check_degrees(points: Numbers) -> None:
    limits = (90, 360)
    outside = np.abs(points) > limits
    if outside.any():
        city, axis = first_index(outside)
        raise InputError(
            f"points[{city}]: the {('latitude', 'longitude')[axis]} {points[city, axis]:g} is not "
            f"between -{limits[axis]} and {limits[axis]}. A point is [latitude, longitude]."
        )


def _shape(shape: Sequence[int]) -> str:
    return " x ".join(map(str, shape))


def _check_square(shape: Sequence[int]) -> None:
    if 0 in shape:
        raise InputError("costs is empty. It needs a row and a column for each city.")
    if len(shape) not in (2, 3):
        raise InputError(f"costs must be n x n or layers x n x n, but it is {_shape(shape)}.")
    if shape[-1] != shape[-2]:
        raise InputError(
            f"costs must be square, with a row and a column for each city, but it is "
            f"{_shape(shape)}. Is a {'row' if shape[-2] < shape[-1] else 'column'} missing?"
        )


def _check_costs(values: Numbers) -> None:
    if values.dtype.kind == "i":
        return
    unusable = ~(np.abs(values) <= LARGEST_COST)
    if unusable.any():
        index = first_index(unusable)
        cause = "NaN" if np.isnan(values[index]) else f"beyond the limit of ±{LARGEST_COST:g}"
        raise InputError(
            f"{cell_name('costs', index)} is {cause}. "
            "To forbid a leg, use null in JSON, or None or infinity in Python."
        )


def _frozen(values: Numbers, forbidden: Flags, whole: bool) -> Tables:
    if whole and values.dtype.kind == "f" and max(values.max(), -values.min()) < 2.0**63:
        values = values.astype(np.int64)
    values.flags.writeable = forbidden.flags.writeable = False
    return Tables(values, forbidden)
