"""Finds each place of a list among the cities of a table of costs, by the coordinates of both."""

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, shown
from lexitour.model.metrics import METRICS
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.parts import Assembly, Places

# A road service moves each place to the nearest road, which is seldom further than this, in km.
_SNAP = 1.0


def order_by_points(places: Places, cities: Places, assembly: Assembly) -> list[int] | None:
    """Return the city for each place, or None if the coordinates cannot be compared."""
    if places.points is None or cities.points is None or places.size > cities.size:
        return None
    if np.isnan(places.points).any() or np.isnan(cities.points).any():
        return _order_with_blanks(places, cities)
    if places.metric != cities.metric:
        return _order_of_plain_degrees(places, cities)
    order, far = _nearest(places.points, cities.points, cities.metric)
    is_in_order = order == list(range(cities.size))
    names = [shown(places.names[at]) if places.names else f"place {at}" for at in far]
    if far and (not is_in_order or 2 * len(far) >= places.size):
        columns = ",".join(f"ignore={column}" for column in places.axis_columns)
        by_order = f" To match them by order alone, use --columns {columns}."
        raise InputError(
            f"the costs have no city at the coordinates of {joined(names)}. Are both files for "
            f"the same places?{by_order if columns and places.size == cities.size else ''}"
        )
    if far:
        message = (
            f"For {joined(names)}, the costs have other coordinates than the list in "
            f"{places.place}. Mend the list, or work out the costs again."
        )
        assembly.warnings.append(InputWarning("coordinates_differ", message))
    return order


def _order_with_blanks(places: Places, cities: Places) -> list[int] | None:
    """A place without coordinates is about to be left out, so any spare city will do for it."""
    assert places.points is not None
    assert cities.points is not None
    located = np.flatnonzero(~np.isnan(places.points).any(axis=1))
    if places.metric != cities.metric or not len(located) or np.isnan(cities.points).any():
        return None
    found, far = _nearest(places.points[located], cities.points, cities.metric)
    order = np.zeros(places.size, np.int64)
    order[located] = found
    return None if far else list(order.tolist())


def _order_of_plain_degrees(places: Places, cities: Places) -> list[int] | None:
    """Degrees under the headings x and y may stand either way round."""
    assert places.points is not None
    assert cities.points is not None
    if cities.metric == "haversine" and places.points.shape[1] == 2:
        for points in (places.points[:, ::-1], places.points):
            order, far = _nearest(points, cities.points, cities.metric)
            if not far:
                return order
    return None


def _nearest(points: Numbers, cities: Numbers, metric: str | None) -> tuple[list[int], list[int]]:
    """Give each point a city of its own. Return these, and the points that are far from theirs."""
    distances = METRICS[metric or "euclidean"].distances
    gaps = np.array([distances(point[None], cities) for point in points])
    rows, order = np.arange(len(points)), np.zeros(len(points), np.int64)
    is_free = np.ones(len(cities), np.bool_)
    for at in np.argsort(gaps.min(axis=1), kind="stable"):
        order[at] = np.where(is_free, gaps[at], np.inf).argmin()
        is_free[order[at]] = False
    # Neighbours may pass each other on their way to the road, which is no ground to swap them.
    moved = rows[order != rows]
    if (
        len(points) == len(cities)
        and gaps[moved, moved].sum() <= 2 * gaps[moved, order[moved]].sum()
    ):
        order = rows
    snap = _SNAP if metric == "haversine" else 0
    far = []
    for at in np.flatnonzero(gaps[rows, order] > snap).tolist():
        around = distances(cities[order[at]][None], cities)
        room = around[around > 0].min(initial=np.inf) if len(points) == len(cities) else 0
        if 2 * gaps[at, order[at]] > room:
            far.append(at)
    return order.tolist(), far
