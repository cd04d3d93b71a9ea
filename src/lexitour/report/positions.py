"""Where to draw each city."""

from typing import Literal, NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.metrics import decimal_degrees
from lexitour.model.problem import Problem

LAID_OUT = "This is no map: the cities are laid out so that distances resemble the costs."

_MOST_CITIES_REFINED = 400
_PIVOTS = 100
_REFINEMENTS = 100


class Positions(NamedTuple):
    """On the globe, x is the longitude and y the latitude."""

    points: Numbers
    kind: Literal["globe", "plane", "laid out"]


def latitudes_and_longitudes(problem: Problem) -> Numbers | None:
    if problem.points is None or problem.metric not in ("haversine", "tsplib-geo"):
        return None
    points = decimal_degrees(problem.points) if problem.metric == "tsplib-geo" else problem.points
    if np.abs(points[:, 0]).max() > 90:
        return None
    longitudes = points[:, 1]
    wrapped = np.where(np.abs(longitudes) > 180, (longitudes + 180) % 360 - 180, longitudes)
    return np.column_stack([points[:, 0], wrapped])


def positions_of(problem: Problem) -> Positions:
    if (degrees := latitudes_and_longitudes(problem)) is not None:
        return Positions(np.column_stack([_unbroken(degrees[:, 1]), degrees[:, 0]]), "globe")
    if problem.points is not None:
        return Positions(problem.points[:, :2], "plane")
    return Positions(_laid_out(problem), "laid out")


def _unbroken(longitudes: Numbers) -> Numbers:
    """Cut the globe at the widest gap between cities, which may not be at 180 degrees."""
    ordered = np.sort(longitudes)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps[-1] >= gaps.max():
        return longitudes
    return np.where(longitudes <= ordered[gaps.argmax()], longitudes + 360, longitudes)


def _laid_out(problem: Problem) -> Numbers:
    """Classical scaling on some pivot cities, and for a small table then stress majorisation."""
    size = len(problem.cities)
    is_small = size <= _MOST_CITIES_REFINED
    pivots = np.arange(size) if is_small else np.linspace(0, size - 1, _PIVOTS).astype(int)
    lengths = _lengths(problem, pivots, is_small)
    squares = lengths**2
    centred = squares - squares.mean(0) - squares.mean(1, keepdims=True) + squares.mean()
    vectors, values, _ = np.linalg.svd(-centred / 2, full_matrices=False)
    points = np.zeros((size, 2))
    points[:, : min(size, 2)] = vectors[:, :2] * np.sqrt(values[:2])
    for _ in range(_REFINEMENTS if is_small else 0):
        apart = np.hypot(*(points[:, None, axis] - points[:, axis] for axis in (0, 1)))
        pulls = np.divide(lengths, apart, out=np.zeros_like(apart), where=apart > 1e-12)
        points = (pulls.sum(1, keepdims=True) * points - pulls @ points) / size
    return points


def _lengths(problem: Problem, pivots: Numbers, is_whole_table: bool) -> Numbers:
    """Return cities x pivots, from 0 to 1: the cheapest leg either way, in any layer."""
    values, forbidden = problem._costs.tables()
    there = np.where(forbidden[:, :, pivots], np.inf, values[:, :, pivots]).min(0)
    back = np.where(forbidden[:, pivots], np.inf, values[:, pivots]).min(0)
    lengths: Numbers = np.minimum(there, back.T)
    lengths -= lengths.min(initial=0)
    lengths /= lengths[np.isfinite(lengths)].max(initial=0) or 1
    lengths[pivots, np.arange(len(pivots))] = 0
    if is_whole_table and (absent := np.isinf(lengths)).any():
        paths = lengths.copy()
        for via in pivots:
            np.minimum(paths, paths[:, via, None] + paths[via], out=paths)
        lengths[absent] = paths[absent]
    farthest = lengths[np.isfinite(lengths)].max() or 1
    return np.asarray(np.minimum(lengths / farthest, 1))
