"""The loads, limits and times that CVRPLIB's .vrp files add to TSPLIB."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.costs import PointCosts, checked_points
from lexitour.model.errors import InputError, shown
from lexitour.model.figures import checked_figure
from lexitour.model.team import MOST_SALESMEN
from lexitour.read.mixed_fleets import listed_vehicles, with_own_figures
from lexitour.read.tsplib_syntax import Document
from lexitour.read.window_files import checked_window

_MOST_PAIRED = 3000
# Rounding can favour three routes over any two of them only for stops so near the depot.
_NEAR_THE_DEPOT = 1.5
_LIMITS = {"end", "max_cost", "shift", "max_duration", "breaks", "speed"}


def team_rules(
    document: Document, cities_and_legs: Mapping[str, Any], service_as: str | None
) -> dict[str, Any]:
    cities = cities_and_legs["cities"]
    capacity, limit = _figure(document, "CAPACITY"), _figure(document, "DISTANCE")
    kind = document.type
    has_capacity = capacity is not None or "CAPACITY_SECTION" in document.sections
    if not has_capacity and "VRP" in kind:
        raise InputError("CAPACITY is missing.")
    stated: dict[str, Any] = {}
    if has_capacity or "DEMAND_SECTION" in document.sections:
        stated["demands"] = document.amounts("DEMAND_SECTION", "city", cities, "demand")
    vehicle: dict[str, Any] = {}
    if kind.endswith("TW") or "TIME_WINDOW_SECTION" in document.sections:
        rows = document.rows("TIME_WINDOW_SECTION", "city", cities, ["earliest", "latest"])
        stated["windows"] = [checked_window(line, window) for line, window in rows]
        vehicle["shift"] = stated["windows"][cities_and_legs["depot"]]
    stated |= _service(document, cities, is_time=service_as == "time" or "windows" in stated)
    # Where service is part of a route's length but not of its cost, the length is a duration.
    limits = {"capacity": capacity, "max_duration" if service_as == "time" else "max_cost": limit}
    is_limited = limit is not None or (capacity is not None and "windows" in stated)
    vehicles = _vehicles(document, cities_and_legs, stated.get("demands"), capacity, is_limited)
    if vehicles is not None:
        stated["salesmen"] = [{"stops": [0, None], **limits, **vehicle}] * vehicles
    elif vehicle:
        stated["salesmen"] = [vehicle]
    if document.lists_vehicles:
        stated["salesmen"] = with_own_figures(document, stated)
    return stated


def with_enough_vehicles(
    stated: dict[str, Any], stops: object, rules: Mapping[str, object], *, is_altered: bool
) -> dict[str, Any]:
    """Give an open fleet a vehicle for each stop, if options undo the reason for fewer.

    `is_altered` tells whether they change the objective, the depot or the legs.
    """
    given = {key: _items(own) for key, own in rules.items() if own is not None}
    ranges = [[0, None]] if stops is None else _items(stops)
    counts = _items(ranges[0]) if len(ranges) == 1 else []
    # Options with an item for each salesman, or that send all out, are about the team as it is.
    if any(len(own) != 1 for own in given.values()) or len(counts) != 2 or counts[0] != 0:
        return stated
    vehicle, (load,) = stated["salesmen"][0], given.get("capacity", [None])
    is_smaller = isinstance(load, Real) and load < (vehicle["capacity"] or 0)
    if is_altered or is_smaller or counts[1] is not None or given.keys() & _LIMITS:
        return stated | {"salesmen": [vehicle] * _fleet_size(len(stated["cities"]) - 1)}
    return stated


def _items(option: object) -> list[Any]:
    return list(option) if isinstance(option, list | tuple | np.ndarray) else [option]


def _figure(document: Document, keyword: str) -> float | None:
    if (line := document.keywords.get(keyword)) is None:
        return None
    if len(numbers := line.numbers()) != 1:
        raise line.fault(f"{keyword} needs one number, not {shown(line.text)}.")
    return checked_figure(numbers[0], f"line {line.number}: {keyword}", signed=False)


def _service(document: Document, cities: list[int], is_time: bool) -> dict[str, Any]:
    for_all = _figure(document, "SERVICE_TIME")
    if "SERVICE_TIME_SECTION" not in document.sections:
        key = "service_times" if is_time else "service"
        return {} if for_all is None else {key: [for_all] * len(cities)}
    if for_all is not None:
        raise document.keywords["SERVICE_TIME"].fault(
            "give SERVICE_TIME or SERVICE_TIME_SECTION, but not both."
        )
    times = document.amounts("SERVICE_TIME_SECTION", "city", cities, "service time")
    return {"service_times": times}


def _vehicles(
    document: Document,
    cities_and_legs: Mapping[str, Any],
    demands: list[float] | None,
    capacity: float | None,
    is_limited: bool,
) -> int | None:
    """Most files leave the fleet open. It then gets so many that no more could lower the cost.

    `is_limited` tells whether anything but their loads can keep two routes from being joined.
    """
    if (stated := _figure(document, "VEHICLES")) is not None:
        if not isinstance(stated, int) or not 1 <= stated <= MOST_SALESMEN:
            raise document.keywords["VEHICLES"].fault(
                f"VEHICLES {shown(stated)} is not a whole number from 1 to {MOST_SALESMEN:,}."
            )
        return stated
    if document.lists_vehicles:
        return _fleet_size(listed_vehicles(document))
    if capacity is None and not is_limited:
        return None
    stops = len(cities_and_legs["cities"]) - 1
    if not is_limited and capacity and demands:
        # Once no two routes can be joined, any two of them carry more than one vehicle can.
        by_load = math.ceil(min(stops, 2 * sum(demands) / capacity))
        if by_load < stops:
            return _fleet_size(min(stops, _enough(cities_and_legs, by_load)))
    return _fleet_size(stops)


def _fleet_size(wanted: int) -> int:
    return min(max(1, wanted), MOST_SALESMEN)


def _enough(stated: Mapping[str, Any], by_load: int) -> int:
    """Two light routes are best joined, unless a way through the depot is a short cut."""
    depot, size = stated["depot"], len(stated["cities"])
    if "costs" in stated:
        return size if _has_short_cut(stated["costs"], depot) else by_load
    points, surely = checked_points(stated["points"], stated["metric"]), size
    if stated["metric"] == "rounded" and points.shape[1] == 2:
        # Of any three stops, two lie within 120 degrees as seen from the depot. Between those,
        # the detour is more than rounding can save.
        offsets = points - points[depot]
        is_near = np.hypot(*offsets.T) < _NEAR_THE_DEPOT
        surely = max(2, by_load) + int((is_near & (offsets % 1).any(axis=1)).sum())
    if surely == by_load or size > _MOST_PAIRED:
        return surely
    costs = PointCosts(points, stated["metric"]).tables().values[0]
    return surely if _has_short_cut(costs, depot) else by_load


def _has_short_cut(costs: Numbers, depot: int) -> bool:
    back, out = costs[:, depot].astype(np.float64), costs[depot].astype(np.float64)
    back[depot] = out[depot] = np.inf
    return any(np.delete(row > back[at] + out, at).any() for at, row in enumerate(costs))
