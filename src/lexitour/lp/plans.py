"""From the LP's solution to a plan, and from the best plan to first columns."""

from collections.abc import Iterator

import numpy as np

from lexitour.lp.columns import Columns, groups_of, joined, no_columns, route_columns
from lexitour.lp.model import Model, folded
from lexitour.model.arrays import Numbers

NEARLY_WHOLE = 1e-5

# The stops, and the facility of each leg.
_Route = tuple[list[int], list[int]]


def usage_of(model: Model, columns: Columns, amounts: Numbers) -> Numbers:
    """Return how much each leg is used, both ways together if routes can be reversed."""
    legs = columns.legs(model.cities)
    weights = np.repeat(amounts, legs.shape[1])
    usage = np.bincount(legs.ravel(), weights, int(np.prod(model.shape))).reshape(model.shape)
    usage[0, 0, 0] = 0
    return folded(usage) if model.reversible else usage


def visits_of(model: Model, columns: Columns, amounts: Numbers) -> Numbers:
    """Return groups x cities: how much each group visits each."""
    visits = np.zeros((len(model.groups), model.cities))
    np.add.at(visits, (groups_of(model, columns)[:, None], columns.paths), amounts[:, None])
    visits[:, 0] = 0
    return visits


def offer_if_whole(model: Model, usage: Numbers, visits: Numbers) -> None:
    """The core checks the plan, and keeps it if it is valid and better."""
    if np.abs(usage - np.rint(usage)).max() > NEARLY_WHOLE:
        return
    routes: list[_Route] = [([], []) for _ in range(model.travellers + 1)]
    found = list(_routes_in(np.rint(usage).astype(np.int64), model.reversible))
    groups = [int(visits[:, stops[0]].argmax()) for stops, _ in found]
    for route, salesman in _matching(model, found, groups).items():
        routes[salesman] = found[route]
    stops, facilities = zip(*routes[: model.travellers], strict=True)
    model.engines.offer(stops, facilities if model.facility_limits else [])
    model.follow_incumbent()


def best_plan_columns(model: Model) -> Columns:
    legs = model.most_stops + 1
    parts = [no_columns(legs)]
    routes, facilities = model.engines.plan or ([], [])
    for number, kind in enumerate(model.kinds):
        for salesman in (own for own in kind.salesmen if own < len(routes) and routes[own]):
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


def _matching(model: Model, routes: list[_Route], groups: list[int]) -> dict[int, int]:
    """Return a salesman for each route. Those who must go out choose first, and stay matched."""
    kinds = {salesman: kind for kind in model.kinds for salesman in kind.salesmen}
    holders: dict[int, int] = {}

    def place(salesman: int, tried: set[int]) -> bool:
        kind = kinds[salesman]
        for route, (stops, _) in enumerate(routes):
            fits = groups[route] == kind.group and kind.least <= len(stops) <= kind.most
            if fits and route not in tried:
                tried.add(route)
                if route not in holders or place(holders[route], tried):
                    holders[route] = salesman
                    return True
        return False

    for salesman in sorted(kinds, key=lambda salesman: kinds[salesman].least == 0):
        place(salesman, set())
    return holders
