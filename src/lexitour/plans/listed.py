"""A plan as a program lists it: the stops of each salesman, by position or by name."""

from collections.abc import Sequence
from itertools import pairwise

from lexitour.model.data import ProblemData, path_of
from lexitour.model.errors import InputError, as_list, counted, shown, suggestion, whole_number
from lexitour.model.plan import Plan
from lexitour.read.names import city_finder


def listed_plan(problem: ProblemData, given: Sequence[object]) -> Plan:
    if len(given) != len(problem.salesmen):
        team = counted(len(problem.salesmen), "salesman", "salesmen")
        raise InputError(
            f"plan: it has {counted(len(given), 'route')} for {team}. "
            "One who stays home has an empty list."
        )
    city_called, last = city_finder(problem.cities, None), len(problem.cities) - 1

    def city(stop: object, place: str) -> int:
        if not isinstance(stop, str):
            if (position := whole_number(stop, place)) > last:
                raise InputError(f"{place} is {position}, but positions run from 0 to {last}.")
            return position
        if (found := city_called(stop)) is None:
            hint = suggestion(stop, problem.cities)
            raise InputError(f"{place}: {shown(stop)} is not the name of one city.{hint}")
        return found

    routes = [
        [
            city(stop, f"plan[{salesman}][{at}]")
            for at, stop in enumerate(as_list(route, f"plan[{salesman}]", "a list of stops"))
        ]
        for salesman, route in enumerate(given)
    ]
    return with_facilities(problem, routes)


def with_facilities(
    problem: ProblemData,
    routes: Sequence[Sequence[int]],
    stated: Sequence[Sequence[int | None]] = (),
) -> Plan:
    """With costs by facility, a leg for which none is stated gets its cheapest."""
    if not problem.cost_kind.has_facilities:
        return Plan(routes)
    values, forbidden = problem.costs.tables()

    def cheapest(here: int, there: int) -> int:
        layers = range(len(values))
        return min(layers, key=lambda at: (forbidden[at, here, there], values[at, here, there]))

    facilities = []
    for salesman, route in enumerate(routes):
        chosen = iter(stated[salesman] if stated else ())
        legs = pairwise(path_of(problem, salesman, route))
        facilities.append(
            [cheapest(*leg) if (own := next(chosen, None)) is None else own for leg in legs]
        )
    return Plan(routes, facilities)
