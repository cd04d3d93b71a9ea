"""The old plan in any of its forms, as it names its salesmen and its cities."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lexitour.constraints.clock.stated_schedule import read_schedule
from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, as_list, shown, whole_number
from lexitour.model.result import ResultData
from lexitour.model.schedule import Schedule
from lexitour.model.stored import plan_from_result
from lexitour.model.warning import InputWarning
from lexitour.plans import PlanInput, text_unless_table
from lexitour.plans.attendance import Excused, excused_in
from lexitour.plans.row import PlanRow
from lexitour.plans.rows import PlanRows, plan_rows
from lexitour.read.files import naming, read_content
from lexitour.read.inputs import DataFrame, named_input
from lexitour.read.json_text import parse_object
from lexitour.read.vrplib_solution import is_solution


class OldStop(NamedTuple):
    """It has a name, or its position in the old problem, or both. A table also has its row."""

    name: str | None
    position: int | None = None
    row: PlanRow | None = None


class OldRoute(NamedTuple):
    """`salesman` is None where only its place in the plan says whose it is.

    `bases` has the names of its start and its end, if the plan says. Facilities are by position or
    by name.
    """

    salesman: str | None
    stops: list[OldStop]
    bases: tuple[str | None, str | None] | None = None
    facilities: Sequence[int | str] = ()
    schedule: Schedule | None = None


class OldPlan(NamedTuple):
    """`solution` is the text of a .sol, whose routes only a problem can number.

    `excused` is from the `replan` that made it, if one did.
    """

    routes: list[OldRoute]
    cost: Cost | None = None
    excused: Excused = Excused()
    warnings: Sequence[InputWarning] = ()
    solution: str | None = None

    @property
    def team(self) -> list[str]:
        return [route.salesman for route in self.routes if route.salesman]


def read_old_plan(given: PlanInput | OldPlan) -> OldPlan:
    if isinstance(given, OldPlan):
        return given
    if isinstance(given, ResultData | Mapping | list | tuple):
        with naming("old_plan"):
            if isinstance(given, list | tuple):
                return OldPlan([_of_list(route, at) for at, route in enumerate(given)])
            return _of_result(given.to_dict() if isinstance(given, ResultData) else given)
    try:
        named = named_input(given)
    except InputError:
        raise InputError(
            f"old_plan: expected a result, a list of routes or a file, not {shown(given)}."
        ) from None
    with naming(named.name):
        content = given if isinstance(given, DataFrame) else read_content(named.given)
        text = None if isinstance(content, DataFrame) else text_unless_table(content, named.name)
        if text is None:
            return _of_rows(plan_rows(content))
        return OldPlan([], solution=text) if is_solution(text) else _of_result(parse_object(text))


def _of_list(given: object, salesman: int) -> OldRoute:
    return OldRoute(
        None,
        [
            OldStop(stop)
            if isinstance(stop, str)
            else OldStop(None, whole_number(stop, f"route {salesman}"))
            for stop in as_list(given, f"route {salesman}", "a list of stops")
        ],
    )


def _of_result(stated: Mapping[str, Any]) -> OldPlan:
    """The partial plan of a result that has no other is what the team was given."""
    partial = stated.get("partial")
    holder = partial if isinstance(partial, Mapping) and not stated.get("routes") else stated
    plan = plan_from_result(holder)
    if not plan.routes:
        raise InputError("the result has no routes.")
    routes = []
    for at, (entry, cities) in enumerate(zip(holder["routes"], plan.routes, strict=True)):
        place, schedule = f"routes[{at}]", entry.get("schedule")
        names = _names(entry.get("names"), f"{place}.names") or [None] * len(cities)
        if len(names) != len(cities):
            raise InputError(f"{place}: 'names' and 'cities' differ in length.")
        if schedule is not None:
            schedule = read_schedule(schedule, f"{place}.schedule")
            # It was edited, and its times are outdated.
            schedule = schedule if len(schedule.stops) == len(cities) else None
        who, start, end = (
            None if (name := entry.get(f"{key}_name")) is None else str(name)
            for key in ("salesman", "start", "end")
        )
        bases = (start, end) if "start_name" in entry else None
        facilities = plan.facilities[at] if plan.facilities else ()
        routes.append(OldRoute(who, list(map(OldStop, names, cities)), bases, facilities, schedule))
    cost: Any = stated.get("cost")
    is_figure = type(cost) in (int, float) and abs(cost) < 1e308
    return OldPlan(routes, cost if is_figure else None, excused_in(stated))


def _names(given: object, place: str) -> list[Any]:
    return [] if given is None else list(map(str, as_list(given, place, "a list of names")))


def _of_rows(rows: PlanRows) -> OldPlan:
    if not rows.stops:
        raise InputError("no row has both a salesman and the name of a stop.")
    starts, ends = ({row.route: row for row in own} for own in (rows.starts, rows.ends))
    stops: dict[tuple[str, float | None], list[PlanRow]] = {route: [] for route in starts}
    for row in rows.stops:
        stops.setdefault(row.route, []).append(row)
    routes = []
    for route, own in stops.items():
        start, end = starts.get(route), ends.get(route)
        legs = own + ([] if end is None else [end])
        routes.append(
            OldRoute(
                route[0],
                [OldStop(row.name, _position(row), row) for row in own],
                (start and start.name, end and end.name) if start or end else None,
                [facility for row in legs if (facility := row.text("facility"))],
            )
        )
    return OldPlan(routes, excused=Excused((), rows.unused_bases), warnings=rows.warnings)


def _position(row: PlanRow) -> int | None:
    position = row.number("city_position")
    return int(position) if position is not None and 0 <= position < 1e18 else None
