"""From the LP's solution to a plan, and from the best plan to first columns."""

from collections.abc import Iterator

import numpy as np

from lexitour.branch_price.columns import (
    Columns,
    joined,
    no_columns,
    route_columns,
    vehicle_types_of,
)
from lexitour.branch_price.model import Model, folded
from lexitour.model.arrays import Numbers

INTEGRALITY_TOLERANCE = 1e-5

# The stops, and the facility of each leg.
_Route = tuple[list[int], list[int]]


def flows_of(model: Model, columns: Columns, values: Numbers) -> Numbers:
    """Return how much each leg is used, both ways together if routes can be reversed."""
    legs = columns.legs(model.cities)
    weights = np.repeat(values, legs.shape[1])
    flows = np.bincount(legs.ravel(), weights, int(np.prod(model.shape))).reshape(model.shape)
    flows[0, 0, 0] = 0
    return folded(flows) if model.reversible else flows


def visits_of(model: Model, columns: Columns, values: Numbers) -> Numbers:
    """Return vehicle types x cities: how much each type visits each."""
    visits = np.zeros((len(model.vehicle_types), model.cities))
    np.add.at(visits, (vehicle_types_of(model, columns)[:, None], columns.paths), values[:, None])
    visits[:, 0] = 0
    return visits


def offer_if_integral(model: Model, flows: Numbers, visits: Numbers) -> None:
    """The core checks the plan. Only if it keeps it does the cutoff fall, and close any node."""
    if np.abs(flows - np.rint(flows)).max() > INTEGRALITY_TOLERANCE:
        return
    routes: list[_Route] = [([], []) for _ in range(model.real_salesmen + 1)]
    found = list(_routes_in(np.rint(flows).astype(np.int64), model.reversible))
    vehicle_types = [int(visits[:, stops[0]].argmax()) for stops, _ in found]
    for route, salesman in _matching(model, found, vehicle_types).items():
        routes[salesman] = found[route]
    stops, facilities = zip(*routes[: model.real_salesmen], strict=True)
    model.engines.offer(stops, facilities if model.facility_limits else [])
    model.follow_incumbent()


def best_plan_columns(model: Model) -> Columns:
    routes, facilities = model.engines.plan or ([], [])
    legs = 1 + max(map(len, routes), default=0)
    parts = [no_columns(legs)]
    for number, subtype in enumerate(model.subtypes):
        for salesman in (own for own in subtype.salesmen if own < len(routes) and routes[own]):
            path, used = np.zeros((1, legs + 1), np.int16), np.zeros((1, legs), np.int16)
            path[0, 1 : 1 + len(routes[salesman])] = routes[salesman]
            if facilities:
                used[0, : len(facilities[salesman])] = facilities[salesman]
            parts.append(route_columns(model, number, path, used))
    return joined(parts)


def _routes_in(counts: Numbers, reversible: bool) -> Iterator[_Route]:
    if reversible:
        counts = counts + np.swapaxes(counts, 1, 2)
    while counts[:, 0].any():
        city = 0
        stops: list[int] = []
        facilities = []
        while (city or not stops) and counts[:, city].any():
            facility, following = np.argwhere(counts[:, city])[0].tolist()
            counts[facility, city, following] -= 1
            counts[facility, following, city] -= reversible
            stops.append(city := following)
            facilities.append(facility)
        if stops[:-1]:
            yield stops[:-1], facilities


def _matching(model: Model, routes: list[_Route], vehicle_types: list[int]) -> dict[int, int]:
    """Return a salesman for each route. Those who must go out choose first, and stay matched."""
    subtypes = {salesman: subtype for subtype in model.subtypes for salesman in subtype.salesmen}
    holders: dict[int, int] = {}

    def place(salesman: int, tried: set[int]) -> bool:
        subtype = subtypes[salesman]
        for route, (stops, _) in enumerate(routes):
            fits = (
                vehicle_types[route] == subtype.vehicle_type
                and subtype.least <= len(stops) <= subtype.most
            )
            if fits and route not in tried:
                tried.add(route)
                if route not in holders or place(holders[route], tried):
                    holders[route] = salesman
                    return True
        return False

    for salesman in sorted(subtypes, key=lambda salesman: subtypes[salesman].least == 0):
        place(salesman, set())
    return holders
