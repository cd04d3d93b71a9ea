"""How options override what a file states."""

from collections.abc import Callable, Mapping, Sized
from contextlib import suppress
from typing import Any

from lexitour.model.costs import checked_points
from lexitour.model.errors import InputError, as_list, counted
from lexitour.model.metrics import decimal_degrees
from lexitour.model.team import TeamStops
from lexitour.problem import Problem
from lexitour.read.hints import LOAD_LIMIT
from lexitour.read.notation import is_id
from lexitour.salesman import Salesman, Team, keys_of, listed_team, own_rules


def overridden(
    stated: dict[str, Any],
    stops: TeamStops | None,
    salesmen: Team | None,
    objective: str | None,
    depot: int | str | None,
    metric: str | None,
    rules: Mapping[str, object],
    fitted: Callable[[dict[str, Any]], dict[str, Any]] | None = None,
) -> Problem:
    """Build the problem from a reader's arguments and the options that are not None.

    `rules` has keys of a salesman, each with a value for all or a list with one for each.
    `fitted` completes the arguments, once it is known who is in the team.
    """
    arguments = dict(stated)
    if objective is not None:
        arguments["objective"] = objective
    if depot is not None:
        arguments["depot"] = _depot(stated, depot)
    if metric is not None:
        arguments |= _measured(stated, metric)
    rules = {key: value for key, value in rules.items() if value is not None}
    file_team = listed_team(arguments.pop("salesmen")) if "salesmen" in stated else None

    def for_team(team: Team) -> dict[str, Any]:
        own = arguments | {"salesmen": team and _with_rules(team, rules), "stops": stops}
        return fitted(own) if fitted and team else own

    def with_team(team: Team) -> Problem:
        return Problem(**for_team(team))

    def with_size(size: int) -> Problem:
        return with_team(_resized(file_team or [], size, rules))

    items = len(stops) if isinstance(stops, Sized) and not isinstance(stops, str) else 1
    if salesmen is not None:
        team = listed_team(salesmen)
        return with_team(team) if isinstance(salesmen, Sized) else with_size(len(team))
    if file_team is None:
        if stops is None:
            alone = Problem(**arguments)
            return with_team(alone.salesmen) if rules or fitted else alone
        return with_size(items)
    if stops is None or isinstance(stops, str) or items == len(file_team):
        return with_team(file_team)
    if items != 1:
        return with_size(items)
    if fitted:
        # A fault in these rules is no reason to try another team.
        fitted(arguments | {"salesmen": file_team, "stops": stops})
    try:
        return with_team(file_team)
    except InputError:
        # One item serves each of the file's team. If that cannot add up, it means a team of one.
        with suppress(InputError):
            return with_size(1)
        raise


def _resized(file_team: list[Salesman], size: int, replaced: Mapping[str, object]) -> Team:
    """Return a team without counts. It keeps the file's rules, and its names if the size stays."""
    if size == len(file_team):
        return [keys_of(member) | {"stops": None} for member in file_team]
    first, *others = [own_rules(member) for member in file_team] or [{}]
    for other in others:
        for key in sorted((first.keys() | other.keys()) - replaced.keys()):
            if first.get(key) != other.get(key):
                raise InputError(
                    f"the file's {len(file_team)} salesmen differ in '{key}', so they cannot "
                    f"stand for a team of {size}. Change the team in the file."
                )
    return [Salesman(**first)] * size


def _with_rules(team: Team, rules: Mapping[str, object]) -> Team:
    if not rules:
        return team
    members = [keys_of(member) for member in listed_team(team)]
    for key, given in rules.items():
        values = [given] if isinstance(given, str) or not hasattr(given, "__len__") else given
        values = as_list(values, key)
        if len(values) not in (1, len(members)):
            raise InputError(
                f"{key} has {counted(len(values), 'item')} for "
                f"{counted(len(members), 'salesman', 'salesmen')}. "
                "Give one for each, or one for all."
            )
        for number, member in enumerate(members):
            value, own = values[number % len(values)], member.get(key)
            # One figure replaces the limit on the first kind of load.
            is_first = key == LOAD_LIMIT and isinstance(own, tuple) and not isinstance(value, Sized)
            member[key] = [value, *member[key][1:]] if is_first else value
    return members


def _depot(stated: dict[str, Any], depot: int | str) -> int | str:
    """Turn text into a position if no city has that name and the file numbers cities from 0."""
    if not isinstance(depot, str) or not is_id(depot):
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
