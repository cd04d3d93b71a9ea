"""The loads and limits that CVRPLIB's .vrp files add to TSPLIB."""

import math
from typing import Any

from lexitour.model.errors import InputError, shown
from lexitour.model.figures import checked_figure
from lexitour.model.team import MOST_SALESMEN
from lexitour.read.tsplib_syntax import Parts


def team_rules(parts: Parts, cities: list[int]) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    capacity, max_cost, service = (
        _figure(parts, keyword) for keyword in ("CAPACITY", "DISTANCE", "SERVICE_TIME")
    )
    kind = parts.keywords.get("TYPE")
    if capacity is None and kind is not None and "VRP" in kind.text.split()[0].upper():
        raise InputError("CAPACITY is missing.")
    if capacity is not None or "DEMAND_SECTION" in parts.sections:
        stated["demands"] = _demands(parts, cities)
    if service is not None:
        stated["service"] = [service] * len(cities)
    vehicles = _vehicles(parts, len(cities) - 1, stated.get("demands"), capacity, max_cost)
    if vehicles is not None:
        vehicle = {"stops": [0, None], "capacity": capacity, "max_cost": max_cost}
        stated["salesmen"] = [vehicle] * vehicles
    return stated


def _figure(parts: Parts, keyword: str) -> float | None:
    if (line := parts.keywords.get(keyword)) is None:
        return None
    if len(numbers := line.numbers()) != 1:
        raise line.fault(f"{keyword} needs one number, not {shown(line.text)}.")
    return checked_figure(numbers[0], f"line {line.number}: {keyword}", signed=False)


def _demands(parts: Parts, cities: list[int]) -> list[float]:
    if "DEMAND_SECTION" not in parts.sections:
        raise InputError("DEMAND_SECTION is missing.")
    known, demands = set(cities), {}
    for line in parts.sections["DEMAND_SECTION"]:
        if len(numbers := line.numbers()) != 2:
            raise line.fault(f"expected a city's number and its demand, not {shown(line.text)}.")
        city, demand = numbers
        if city not in known:
            raise line.fault(f"there is no city {shown(city)}.")
        if city in demands:
            raise line.fault(f"city {shown(city)} is listed twice.")
        demands[city] = checked_figure(demand, f"line {line.number}: demand", signed=False)
    if missing := known - demands.keys():
        raise InputError(f"DEMAND_SECTION has no line for city {min(missing)}.")
    return [demands[city] for city in cities]


def _vehicles(
    parts: Parts,
    stops: int,
    demands: list[float] | None,
    capacity: float | None,
    max_cost: float | None,
) -> int | None:
    """Most files leave the fleet open. It then gets so many that some plan surely fits."""
    if (stated := _figure(parts, "VEHICLES")) is not None:
        if not isinstance(stated, int) or not 1 <= stated <= MOST_SALESMEN:
            raise parts.keywords["VEHICLES"].fault(
                f"VEHICLES {shown(stated)} is not a whole number from 1 to {MOST_SALESMEN:,}."
            )
        return stated
    if capacity is None and max_cost is None:
        return None
    enough: float = stops
    if max_cost is None and capacity and demands:
        # Filled one after the other, any two in a row carry more than one can.
        enough = min(enough, 2 * sum(demands) / capacity)
    return min(max(1, math.ceil(enough)), MOST_SALESMEN)
