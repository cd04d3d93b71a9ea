"""How options override what a file states."""

from collections.abc import Sized
from contextlib import suppress
from typing import Any

from lexitour.model.costs import checked_points
from lexitour.model.errors import InputError, one_of
from lexitour.model.metrics import METRICS, decimal_degrees
from lexitour.model.problem import Problem
from lexitour.model.team import Salesman, Team, TeamStops, listed_team


def overridden(
    stated: dict[str, Any],
    stops: TeamStops | None,
    salesmen: Team | None,
    objective: str | None,
    depot: int | str | None,
    metric: str | None,
) -> Problem:
    """Build the problem from a reader's arguments and the options that are not None."""
    arguments = dict(stated)
    if objective is not None:
        arguments["objective"] = objective
    if depot is not None:
        arguments["depot"] = _depot(stated, depot)
    if metric is not None:
        arguments |= _measured(stated, one_of(metric, METRICS, "metric"))
    file_team = listed_team(arguments.pop("salesmen")) if "salesmen" in stated else None

    def with_team(team: Team | None) -> Problem:
        return Problem(**arguments, salesmen=team, stops=stops)

    if salesmen is not None:
        return with_team(_keeping_names(salesmen, file_team))
    if file_team is None or stops is None or isinstance(stops, str):
        return with_team(file_team)
    items = len(stops) if isinstance(stops, Sized) else 1
    if items not in (1, len(file_team)):
        return with_team(None)
    try:
        return with_team(file_team)
    except InputError:
        # One item serves each of the file's team. If that cannot add up, it means a team of one.
        with suppress(InputError):
            return with_team(None)
        raise


def _keeping_names(salesmen: Team, file_team: list[Salesman] | None) -> Team:
    if file_team is None or isinstance(salesmen, Sized):
        return salesmen
    if len(listed_team(salesmen)) != len(file_team):
        return salesmen
    return [Salesman(name=member.name) for member in file_team]


def _depot(stated: dict[str, Any], depot: int | str) -> int | str:
    """Turn text into a position if no city has that name and the file numbers cities from 0."""
    if not isinstance(depot, str) or not depot.isdecimal() or len(depot) > 18:
        return depot
    names = stated.get("cities")
    if not isinstance(names, list):
        return int(depot)
    has_own_numbers = all(isinstance(name, int) for name in names)
    return depot if has_own_numbers or depot in map(str, names) else int(depot)


def _measured(stated: dict[str, Any], metric: str) -> dict[str, Any]:
    if "costs" in stated:
        raise InputError(f"the costs are given as a table, so the metric {metric} cannot apply.")
    if (stated.get("metric"), metric) == ("tsplib-geo", "haversine"):
        packed = checked_points(stated.get("points"), "tsplib-geo")
        return {"metric": metric, "points": decimal_degrees(packed)}
    return {"metric": metric}
