"""Partial plans: routes that keep every rule but the leasts, and may leave out any city."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexitour.model.checker import (
    BrokenPlanError,
    PricedPlan,
    check_visits,
    costed,
    summed,
    unreadable,
)
from lexitour.model.constraint import Constraint
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData, path_of
from lexitour.model.errors import counted
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Plan, RouteCosts


class PricedPartial(NamedTuple):
    """`priced` has the optional cities that are left out, and `missing` the compulsory ones."""

    priced: PricedPlan
    missing: list[int]

    @property
    def rank(self) -> tuple[int, tuple[int, ...], Cost, Cost]:
        """The lower, the better."""
        return len(self.missing), *self.priced.rank


class Breach(NamedTuple):
    """`rule` is None if the costs have no layers for a route so long."""

    rule: Constraint | None
    fault: str


def price_partial(problem: ProblemData, plan: Plan) -> PricedPartial:
    """Work out what a partial plan costs, or raise BrokenPlanError."""
    if faults := unreadable(problem, plan):
        raise BrokenPlanError(faults)
    left_out, faults = check_visits(problem, plan, optional=range(len(problem.cities)))
    routes = costed(problem, plan)
    if faults := faults + [breach.fault for breach in _breaches(problem, plan, routes)]:
        raise BrokenPlanError(faults)
    skipped = [city for city in left_out if city in problem.optional]
    missing = [city for city in left_out if city not in problem.optional]
    return PricedPartial(summed(problem, plan, routes, skipped), missing)


def first_breach(
    problem: ProblemData,
    salesman: int,
    stops: Sequence[int],
    facilities: Sequence[Sequence[int]] | None,
) -> Breach | None:
    """Check one route, beside others that are valid. The facilities are those of all routes."""
    routes: list[Sequence[int]] = [()] * len(problem.salesmen)
    routes[salesman] = stops
    plan = Plan(routes, facilities)
    layers = problem.cost_kind.layers_along(problem, plan, salesman)
    legs = problem.costs.along(path_of(problem, salesman, stops), layers)
    route = RouteCosts(salesman, stops, legs, [])
    for rule in problem.constraints:
        rule.add_costs([route])
    return next(_breaches(problem, plan, [route]), None)


def most_stops(problem: ProblemData, salesman: int) -> int:
    """Without the leasts of the others he may have more, but not more than the costs cover."""
    stated, most = problem.salesmen[salesman].most, problem.visits.possible
    if problem.cost_kind.has_layer_for_each_leg:
        most = min(most, problem.costs.layers - 1 + problem.ends[salesman].count(None))
    return most if stated is None else min(most, stated)


def all_at_home(problem: ProblemData) -> Plan:
    routes: Sequence[Sequence[int]] = [()] * len(problem.salesmen)
    return Plan(routes, routes if problem.cost_kind.has_facilities else None)


def _breaches(problem: ProblemData, plan: Plan, routes: Sequence[RouteCosts]) -> Iterator[Breach]:
    """Whoever stays home breaks no rule."""
    out = [route for route in routes if route.stops]
    for route in out:
        if len(route.legs) < len(path_of(problem, route.salesman, route.stops)) - 1:
            yield Breach(
                None,
                f"The route of {salesman_label(problem, route.salesman)} has "
                f"{counted(len(route.stops), 'stop')}, which the costs by leg do not cover.",
            )
    for rule in problem.constraints:
        yield from (Breach(rule, fault) for fault in rule.partial_plan_faults(problem, plan))
        for route in out:
            yield from (Breach(rule, fault) for fault in rule.route_faults(problem, route))
