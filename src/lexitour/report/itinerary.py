"""A route visit by visit, with its running cost, and a person's routes with their totals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lexitour.constraints.service import SERVICE
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData, path_of
from lexitour.model.figures import added
from lexitour.model.labels import facility_label
from lexitour.model.result import Route
from lexitour.report.streets import RoadLeg, road_leg
from lexitour.report.styles import Style
from lexitour.report.text import plain
from lexitour.report.totals import fixed_charge

if TYPE_CHECKING:
    from lexitour.report.workday import VisitTimes, Workday


class Visit(NamedTuple):
    """`kind` is start, stop, end, unused_base, skipped or left_out. The last has a `reason`."""

    kind: str
    city: int
    order: int | None = None
    leg_cost: Cost | None = None
    service: Cost | None = None
    running_cost: Cost | None = None
    facility: str | None = None
    times: VisitTimes | None = None
    reason: str | None = None
    road: RoadLeg | None = None
    fixed_charge: Cost | None = None  # on the first visit of a route
    violation: str | None = None  # the rules that are broken here


class Itinerary(NamedTuple):
    """One who stays home has no visits, and no `day`. Nobody has one without a clock.

    Programs know the route by its `label`, and people by its `title`.
    """

    label: str
    stops: int
    cost: Cost
    figures: dict[str, Cost]  # what the rules show of it, by name
    visits: list[Visit]
    day: Workday | None
    salesman: int
    style: Style
    title: str
    person: str | None
    day_name: str | None
    fixed_charge: Cost

    @property
    def path(self) -> list[int]:
        return [visit.city for visit in self.visits]


class Person(NamedTuple):
    """A person's routes, and their totals. A salesman who is given no person is one himself."""

    name: str
    stops: int
    cost: Cost
    figures: dict[str, Cost]
    fixed_charge: Cost
    itineraries: list[Itinerary]


def person_with(itineraries: list[Itinerary]) -> Person:
    def total(amounts: list[Cost]) -> Cost:
        return added(amounts, whole=all(isinstance(amount, int) for amount in amounts))

    first = itineraries[0]
    return Person(
        first.person or first.title,
        sum(own.stops for own in itineraries),
        total([own.cost for own in itineraries]),
        {name: total([own.figures[name] for own in itineraries]) for name in first.figures},
        total([own.fixed_charge for own in itineraries]),
        itineraries,
    )


def visits_of(
    problem: ProblemData, route: Route, items: Sequence[Cost], day: Workday | None
) -> Iterator[Visit]:
    if not route.cities:
        return
    path = path_of(problem, route.salesman, route.cities)
    legs, services = items[: len(path) - 1], items[len(path) - 1 :]
    has_start = problem.ends[route.salesman].start is not None
    running: Cost = 0
    # The first city has no leg before it, be it a base or a stop.
    for at, city in enumerate(path):
        order = at + (not has_start)
        kind = "start" if order == 0 else "stop" if order <= len(route.cities) else "end"
        leg = legs[at - 1] if at else None
        service = services[order - 1] if kind == "stop" and services else 0
        running += (leg or 0) + service
        facility = route.facilities[at - 1] if route.facilities and at else None
        yield Visit(
            kind,
            city,
            order,
            leg,
            service if kind == "stop" and SERVICE.of(problem) else None,
            route.cost if at == len(legs) else running,
            None if facility is None else plain(facility_label(problem, facility)),
            day.visits[at] if day else None,
            road=road_leg(problem, path[at - 1], city) if at else None,
            fixed_charge=None if at else fixed_charge(problem, route.salesman, route.cities),
        )
