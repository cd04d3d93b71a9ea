"""Legs that no plan can take, and a lack of legs that rules out every plan."""

from collections.abc import Sequence

import numpy as np

from lexitour.model.arrays import Flags
from lexitour.model.errors import counted
from lexitour.model.problem import Problem, layers_needed, salesman_label

_MOST_NAMES = 5


def lack_of_legs(problem: Problem) -> str | None:
    if not problem._visits.possible:
        return None
    if problem.facility_limits is not None and (reason := _too_few_uses(problem)):
        return reason
    # With other bases or optional cities, each salesman's own reach is checked instead.
    if not problem._costs.any_forbidden or {"start", "end", "skip_costs"} & {*problem._rules}:
        return None
    usable = usable_legs(problem, problem._costs.tables().forbidden)
    return _blocked(problem, usable, "out of", "be reached from") or _blocked(
        problem, usable.transpose(0, 2, 1), "into", "get back to"
    )


def layer_limits(problem: Problem) -> list[int]:
    """Return the most legs that a plan can have in each layer of the costs that it may use."""
    mosts = [most for _, most in problem._stop_ranges]
    if problem.by == "salesman":
        return [most + 1 if most else 0 for most in mosts]
    if problem.by == "leg":
        legs = range(layers_needed(problem))
        return [sum(most >= max(leg, 1) for most in mosts) for leg in legs]
    every_leg = len(problem.cities) - 1 + len(mosts)
    limits = problem.facility_limits or (None,)
    return [every_leg if limit is None else min(limit, every_leg) for limit in limits]


def usable_legs(problem: Problem, forbidden: Flags) -> Flags:
    """Return layers x n x n flags, False for a leg that is forbidden or that fits no route."""
    limits = np.array(layer_limits(problem))
    usable = ~forbidden[: len(limits)]
    usable[limits == 0] = False
    if problem.by == "leg":
        # Leg 0 alone leaves the depot, and leg t returns to it after exactly t stops.
        stops = np.arange(len(problem.cities)) != problem.depot
        may_return = np.zeros(len(limits), np.bool_)
        for least, most in set(problem._stop_ranges):
            may_return[least : most + 1] = True
        usable[0, stops] = False
        usable[1:, problem.depot] = False
        usable[~may_return, :, problem.depot] = False
        usable[-1, :, stops] = False
    return usable


def _fewest_routes(problem: Problem) -> int:
    """Return how many salesmen go out at least: those who must, then those with the most room."""
    ranges = problem._stop_ranges
    routes = sum(least > 0 for least, _ in ranges)
    unvisited = problem._visits.due - sum(most for least, most in ranges if least)
    for most in sorted((most for least, most in ranges if not least), reverse=True):
        routes += unvisited > 0
        unvisited -= most
    return routes


def _too_few_uses(problem: Problem) -> str | None:
    uses, routes = sum(layer_limits(problem)), _fewest_routes(problem)
    stops = max(problem._visits.due, sum(least for least, _ in problem._stop_ranges))
    returns = max(0, routes - sum(end is None for _, end in problem._ends))
    if uses >= stops + returns:
        return None
    home = "the depot" if len(problem._bases) == 1 else "the bases"
    return (
        f"The facility limits add up to {counted(uses, 'leg')}, but a plan needs at least "
        f"{stops + returns}: one to each of the {counted(stops, 'stop')}"
        f"{f', and {returns} back to {home}' if returns else ''}."
    )


def _blocked(problem: Problem, usable: Flags, way: str, reach: str) -> str | None:
    """Look for a lack of legs out of a place, or, with `usable` transposed, into it."""
    depot = f"the depot, {problem.cities[problem.depot]}"
    legs = np.logical_or.reduce(usable, axis=0)
    if not (has_leg := np.logical_or.reduce(legs, axis=1)).all():
        return f"No allowed leg leads {way} {_named(problem, np.flatnonzero(~has_leg).tolist())}."
    if problem.by == "salesman":
        for salesman, (least, _) in enumerate(problem._stop_ranges):
            if least and not usable[salesman, problem.depot].any():
                return (
                    f"The route of {salesman_label(problem, salesman)} must have a stop, "
                    f"but has no allowed leg {way} {depot}."
                )
    neighbours, routes = int(legs[problem.depot].sum()), _fewest_routes(problem)
    if neighbours < routes:
        return (
            f"At least {routes} salesmen must go out, but the allowed legs {way} {depot}, "
            f"serve only {counted(neighbours, 'city', 'cities')}."
        )
    if cut_off := _unreached(legs, problem.depot):
        return f"By allowed legs, {_named(problem, cut_off)} cannot {reach} {depot}."
    return None


def _unreached(legs: Flags, source: int) -> list[int]:
    frontier = np.arange(len(legs)) == source
    unreached = ~frontier
    while frontier.any():
        frontier = legs[frontier].any(axis=0) & unreached
        unreached &= ~frontier
    return [int(city) for city in np.flatnonzero(unreached)]


def _named(problem: Problem, cities: Sequence[int]) -> str:
    names = ", ".join(problem.cities[city] for city in cities[:_MOST_NAMES])
    more = f" and {len(cities) - _MOST_NAMES} more" if len(cities) > _MOST_NAMES else ""
    return f"{'city' if len(cities) == 1 else 'cities'} {names}{more}"
