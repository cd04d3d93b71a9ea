"""The problem JSON. `Problem` checks the values; the keys are checked here."""

from typing import Any

from lexitour.model.errors import InputError, check_keys
from lexitour.model.problem import PROBLEM_FORMAT
from lexitour.model.stored import check_format
from lexitour.model.team import SALESMAN_KEYS
from lexitour.read.json_text import parse_object

_ARGUMENTS = (
    "cities",
    "costs",
    "by",
    "facility_limits",
    "points",
    "metric",
    "depot",
    "objective",
    "salesmen",
    "demands",
    "service",
    "allowed",
    "skip_costs",
)


def arguments(text: str) -> dict[str, Any]:
    given = parse_object(text)
    check_format(given.get("format"), PROBLEM_FORMAT)
    if "routes" in given and "status" in given:
        raise InputError("this is a result, not a problem.")
    for key in SALESMAN_KEYS:
        if key in given and key != "name":
            raise InputError(
                f"""the key '{key}' belongs to a salesman: "salesmen": [{{"{key}": 3}}]."""
            )
    check_keys(given, ("format", *_ARGUMENTS))
    return {key: given[key] for key in _ARGUMENTS if given.get(key) is not None}
