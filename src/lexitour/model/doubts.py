"""Checks a finished problem for sense, whichever file or program it came from.

Each check is linear in the size of the input.
"""

import numpy as np

from lexitour.model.arrays import Flags, Numbers
from lexitour.model.costs import PointCosts, TableCosts
from lexitour.model.data import ProblemData
from lexitour.model.fillers import filler_doubts
from lexitour.model.labels import cities_label
from lexitour.model.metrics import EARTH_RADIUS_KM, METRICS, decimal_degrees
from lexitour.model.warning import InputWarning

# A place is far if its distance from the middle is so many times that of all the others.
_FAR_ON_THE_GLOBE = 8
_FAR_ON_A_PLANE = 20
_LEAST_FAR_KM = 300
# Places that lie closer than this, on average, are hardly told apart by whole distances.
_LEAST_SPACING = 0.7
_IN_DEGREES = ("haversine", "tsplib-geo")
_ROUNDED_ON_A_PLANE = ("rounded", "tsplib-ceil", "tsplib-man", "tsplib-max", "tsplib-att")


def warnings_of(problem: ProblemData) -> tuple[InputWarning, ...]:
    """Return the readers' warnings and those of the checks, which run at the first call."""
    if problem.doubts is None:
        problem.doubts = tuple(_doubts(problem))
    return problem.source.warnings + problem.doubts


def _doubts(problem: ProblemData) -> list[InputWarning]:
    costs, points, metric = problem.costs, problem.points, problem.metric
    may_have_fillers = isinstance(costs, TableCosts) and problem.source.roads is None
    found = filler_doubts(problem, costs.tables()) if may_have_fillers else []
    if points is None:
        return found
    if metric in _IN_DEGREES:
        degrees = points if metric == "haversine" else decimal_degrees(points)
        found += _doubts_on_the_globe(problem, degrees)
    elif isinstance(costs, PointCosts) and metric in ("euclidean", *_ROUNDED_ON_A_PLANE):
        found += _doubts_on_a_plane(problem, points)
        if metric in _ROUNDED_ON_A_PLANE:
            found += _rounding_doubts(points, metric)
    return found


def _doubts_on_the_globe(problem: ProblemData, degrees: Numbers) -> list[InputWarning]:
    at_zero: Flags = ~np.asarray(degrees.any(axis=1))
    found = [_at_zero(np.flatnonzero(at_zero).tolist(), problem)] if at_zero.any() else []
    cities = np.flatnonzero(~at_zero)
    lat, lon = np.radians(degrees[cities]).T
    # In space, the two sides of the antimeridian are as close as they are on the ground.
    in_space = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    least = _LEAST_FAR_KM / EARTH_RADIUS_KM
    if far := _outliers(in_space, cities, problem.bases, _FAR_ON_THE_GLOBE, least):
        others = degrees[np.setdiff1d(cities, far, assume_unique=True)]
        km = METRICS["haversine"].distances(degrees[far[-1]], others).min()
        found.append(_far(far, f"{km:,.0f} km", problem))
    return found


def _doubts_on_a_plane(problem: ProblemData, points: Numbers) -> list[InputWarning]:
    """Here 0, 0 is an ordinary point, unless it is far from the others."""
    far = _outliers(points, np.arange(len(points)), problem.bases, _FAR_ON_A_PLANE, 0)
    at_zero = [city for city in far if not points[city].any()]
    found = [_at_zero(sorted(at_zero), problem)] if at_zero else []
    if elsewhere := [city for city in far if points[city].any()]:
        others = np.delete(points, far, axis=0)
        distance = METRICS["euclidean"].distances(points[elsewhere[-1]], others).min()
        found.append(_far(elsewhere, f"{distance:,.6g}", problem))
    return found


def _outliers(
    points: Numbers, cities: Numbers, bases: tuple[int, ...], ratio: float, least: float
) -> list[int]:
    """Return the few cities that lie far beyond all others, from the farthest."""
    most = min((len(points) - 1) // 3, max(3, len(points) // 20))
    if most < 1:
        return []
    straight = METRICS["euclidean"].distances
    radii = straight(points, np.median(points, axis=0))
    outer = np.argpartition(-radii, most)[: most + 1]
    outer = outer[np.argsort(-radii[outer], kind="stable")]
    beyond, within = radii[outer[:-1]], radii[outer[1:]]
    # On a plane, others that all coincide give no scale to judge by.
    is_gap = (beyond > ratio * within) & (beyond > least) & (within + least > 0)
    if not is_gap.any():
        return []
    far = outer[: np.flatnonzero(is_gap)[-1] + 1]
    # A base with a stop beside it is a region of its own.
    is_base = np.isin(cities[far], bases)
    if is_base.any() and points[base := far[is_base][0]].any():
        is_beside = ratio * straight(points[far], points[base]) < radii[base]
        if (is_beside & ~is_base).any():
            far = far[~is_beside]
    return list(cities[far].tolist())


def _at_zero(cities: list[int], problem: ProblemData) -> InputWarning:
    names = cities_label(problem, cities, capital=True)
    return InputWarning(
        "place_at_zero",
        f"{names} {'is' if len(cities) == 1 else 'are'} at 0, 0, which is what a failed look-up "
        "often gives. Mend the coordinates, or leave such places out with --unlocated skip.",
    )


def _far(cities: list[int], distance: str, problem: ProblemData) -> InputWarning:
    names = cities_label(problem, sorted(cities), capital=True)
    lies = f"is {distance}" if len(cities) == 1 else f"are {distance} or more"
    return InputWarning(
        "far_place",
        f"{names} {lies} from all the others. Check the coordinates for a place of the same name "
        "elsewhere, a lost sign or a swapped pair.",
    )


def _rounding_doubts(points: Numbers, metric: str) -> list[InputWarning]:
    lowest, highest = points.min(axis=0), points.max(axis=0)
    spacing = (highest - lowest).max() / np.sqrt(len(points))
    if not 0 < spacing < _LEAST_SPACING or (points == np.round(points)).all():
        return []
    rule = METRICS[metric].distances
    # Few points can be measured in full. For many, the corners of their box stand in.
    longest = (
        rule(points[:, None], points[None]).max() if len(points) < 500 else rule(lowest, highest)
    )
    fault = (
        "Every leg rounds to 0"
        if longest == 0
        else "The places are too close together for distances that are rounded to whole numbers"
    )
    return [
        InputWarning(
            "rounded_legs",
            f"{fault} under the metric {metric}. For distances that are not rounded, use "
            "--metric euclidean, or --metric haversine if these are latitudes and longitudes.",
        )
    ]
