"""Take the plan out of a result JSON."""

from collections.abc import Mapping
from typing import Any

from lexitour.model.checker import BrokenPlanError, PricedPlan, price
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, shown, whole_number
from lexitour.model.plan import Plan
from lexitour.model.result import RESULT_FORMAT, ResultData, without_warnings

Start = ResultData | Mapping[str, Any]


def plan_from_result(data: Mapping[str, Any]) -> Plan:
    """Return the plan that a result states, unchecked. It has no routes if the result has none.

    Only `routes`, with their `cities` and `facilities`, are needed, so a plan can be typed in.
    """
    if not isinstance(data, Mapping) or data.get("routes") is None:
        raise InputError("expected a result: an object with a list of 'routes'.")
    check_format(data.get("format"), RESULT_FORMAT)
    entries = as_list(data["routes"], "routes")
    routes, facilities = [], []
    for salesman, entry in enumerate(entries):
        place = f"routes[{salesman}]"
        if not isinstance(entry, Mapping):
            raise InputError(f"{place}: expected an object with 'cities', not {shown(entry)}.")
        if entry.get("salesman") not in (None, salesman):
            raise InputError(
                f"{place} is marked as salesman {shown(entry['salesman'])}. "
                "List one route for each salesman, in order."
            )
        routes.append(positions(entry.get("cities"), f"{place}.cities"))
        chosen = entry.get("facilities")
        facilities.append([] if chosen is None else positions(chosen, f"{place}.facilities"))
    return Plan(routes, facilities if any(facilities) else None)


def checked_start(problem: ProblemData, start: Start) -> PricedPlan:
    """Return the plan of a result with its costs, or raise an InputError that names its faults."""
    try:
        stated = without_warnings(start) if isinstance(start, ResultData) else start
        return price(problem, plan_from_result(stated))
    except (InputError, BrokenPlanError) as error:
        raise InputError(f"start: {error}") from None


def check_format(stated: object, newest: int) -> None:
    if stated is not None and whole_number(stated, "format", least=1) > newest:
        raise InputError(
            f"format: this version of Lexitour reads format {newest}, not {shown(stated)}. "
            "A newer version may read it."
        )


def positions(given: object, place: str) -> list[int]:
    items = as_list(given, place, "a list of positions")
    return [whole_number(item, f"{place}[{index}]") for index, item in enumerate(items)]
