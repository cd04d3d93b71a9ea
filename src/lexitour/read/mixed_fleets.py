"""VRPLIB's sections with a line for each vehicle: its capacity, and its prices."""

from typing import Any

from lexitour.model.errors import InputError
from lexitour.read.parts import Whole
from lexitour.read.tsplib_syntax import VEHICLE_SECTIONS, Document

_CAPACITIES, _FIXED_COSTS, _UNIT_COSTS = VEHICLE_SECTIONS
# The salesman's key that each section fills, and what a message calls its figures.
_KEYS = {
    _CAPACITIES: ("capacity", "capacity"),
    _FIXED_COSTS: ("fixed_cost", "fixed cost"),
    _UNIT_COSTS: ("factor", "cost for a unit of distance"),
}


def listed_vehicles(document: Document) -> int:
    return max(len(document.sections.get(section, ())) for section in VEHICLE_SECTIONS)


def with_own_figures(document: Document, stated: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the team, which is all alike so far, with each vehicle's own figures."""
    team = [dict(vehicle) for vehicle in stated["salesmen"]]
    if _CAPACITIES in document.sections and "CAPACITY" in document.keywords:
        raise document.keywords["CAPACITY"].fault(f"give CAPACITY or {_CAPACITIES}, but not both.")
    has_lengths = "service" in stated or team[0].get("max_cost") is not None
    if has_lengths and _UNIT_COSTS in document.sections:
        raise InputError(
            "DISTANCE and SERVICE_TIME are lengths, but these vehicles' costs are prices. "
            "Use --service-as time, which keeps the two apart."
        )
    for section, (key, noun) in _KEYS.items():
        if section in document.sections:
            figures = document.amounts(section, "vehicle", range(1, len(team) + 1), noun)
            for vehicle, figure in zip(team, figures, strict=True):
                vehicle[key] = figure
    return team


def as_published(whole: Whole) -> Whole:
    """Apply the two rules of the type HFVRP that its files do not state."""
    stated = whole.arguments
    if prices := stated["salesmen"][0].keys() & {"fixed_cost", "factor"}:
        for vehicle in stated["salesmen"]:
            vehicle.update({key: vehicle[key] / 100 for key in prices})
        whole.notes.append("the vehicles' prices as hundredths, as the type HFVRP has them")
    if stated.get("metric") == "rounded":
        stated["metric"] = "euclidean"
        whole.notes.append("distances of the type HFVRP are not rounded")
    return whole
