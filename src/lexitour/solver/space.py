"""Points as the core measures them, for problems too large for a table of costs."""

import numpy as np
from numpy.typing import NDArray

from lexitour import _core
from lexitour.model.arrays import Numbers, first_index
from lexitour.model.costs import PointCosts
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError
from lexitour.model.metrics import tsplib_radians

# Beyond this, TSPLIB's formula for the globe has more rounding noise than the core allows for.
_MOST_DEGREES = 1000
_MOST_CITIES_OFF_THE_GLOBE = 6000


def space_for(problem: ProblemData, legs: int, most_cities_in_table: int) -> _core.Space | None:
    """Return the points in the core's form, or None where a table serves better."""
    points, metric = problem.points, problem.metric
    if not isinstance(problem.costs, PointCosts) or len(problem.cities) <= most_cities_in_table:
        return None
    assert points is not None
    assert metric is not None
    if metric == "haversine":
        vectors = _on_globe(np.radians(points), problem.depot)
    elif metric == "tsplib-geo":
        if np.abs(points).max() > _MOST_DEGREES:
            _check_table_fits(points)
            return None
        vectors = _on_globe(tsplib_radians(points), problem.depot)
    else:
        vectors = np.zeros((len(points), 3))
        vectors[:, : points.shape[1]] = points
    return _core.Space(vectors, metric, problem.bases, legs)


def _check_table_fits(points: Numbers) -> None:
    if len(points) > _MOST_CITIES_OFF_THE_GLOBE:
        city, axis = first_index(np.abs(points) > _MOST_DEGREES)
        raise InputError(
            f"points[{city}]: {points[city, axis]:g} is not a number of degrees. With such points, "
            f"the tsplib-geo metric takes at most {_MOST_CITIES_OFF_THE_GLOBE} cities."
        )


def _on_globe(radians: Numbers, depot: int) -> NDArray[np.float64]:
    """Return vectors of length 1, with the axes east, north and up as seen from the depot."""
    latitude, longitude = radians.T
    level, height = np.cos(latitude), np.sin(latitude)
    east, outwards = (level * wave(longitude - longitude[depot]) for wave in (np.sin, np.cos))
    north = height * level[depot] - outwards * height[depot]
    up = height * height[depot] + outwards * level[depot]
    return np.stack([east, north, up], axis=1)
