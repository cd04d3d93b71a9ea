"""Where to draw each city."""

from typing import Literal, NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.data import ProblemData, latitudes_and_longitudes

LAID_OUT = "This is no map: the cities are laid out so that distances resemble the costs."

_MOST_CITIES_REFINED = 400
# The street tiles end here.
_FARTHEST_LATITUDE = 85.0511
_PIVOTS = 100
_REFINEMENTS = 100


class Positions(NamedTuple):
    """On the globe, x is the longitude and y the latitude."""

    points: Numbers
    kind: Literal["globe", "plane", "laid out"]


def positions_of(problem: ProblemData) -> Positions:
    if (degrees := latitudes_and_longitudes(problem)) is not None:
        return Positions(np.column_stack([_unbroken(degrees[:, 1]), degrees[:, 0]]), "globe")
    if problem.points is not None:
        return Positions(problem.points[:, :2], "plane")
    return Positions(_laid_out(problem), "laid out")


def on_the_map(positions: Positions) -> Numbers:
    """Return points from 0 to 1, with y downwards. On the globe that is Web Mercator's square."""
    if positions.kind == "globe":
        return mercator(positions.points)
    x, y = positions.points.T
    span = np.ptp(positions.points, axis=0).max() or 1
    return np.column_stack([(x - x.min()) / span, (y.max() - y) / span])


def mercator(points: Numbers) -> Numbers:
    north = np.radians(np.clip(points[:, 1], -_FARTHEST_LATITUDE, _FARTHEST_LATITUDE))
    x, y = points[:, 0] / 360 + 0.5, 0.5 - np.arcsinh(np.tan(north)) / (2 * np.pi)
    return np.column_stack([x, y])


def _unbroken(longitudes: Numbers) -> Numbers:
    """Cut the globe at the widest gap between cities, which may not be at 180 degrees."""
    ordered = np.sort(longitudes)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps[-1] >= gaps.max():
        return longitudes
    return np.where(longitudes <= ordered[gaps.argmax()], longitudes + 360, longitudes)


def _laid_out(problem: ProblemData) -> Numbers:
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


def _lengths(problem: ProblemData, pivots: Numbers, is_whole_table: bool) -> Numbers:
    """Return cities x pivots, from 0 to 1: the cheapest leg either way, in any layer."""
    values, forbidden = problem.costs.tables()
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
