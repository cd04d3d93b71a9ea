"""The problem JSON. `Problem` checks the values; the keys are checked here."""

from typing import Any

from lexitour.model.errors import InputError, check_keys
from lexitour.model.problem import PROBLEM_FORMAT
from lexitour.model.stored import check_format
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
)
_TEAM_RULES = ("demands", "service", "allowed", "skip_costs")


def arguments(text: str) -> dict[str, Any]:
    given = parse_object(text)
    check_format(given.get("format"), PROBLEM_FORMAT)
    if "routes" in given and "status" in given:
        raise InputError("this is a result, not a problem.")
    if "stops" in given:
        raise InputError("""the key 'stops' belongs to a salesman: "salesmen": [{"stops": 3}].""")
    check_keys(given, ("format", *_ARGUMENTS), _TEAM_RULES)
    return {key: given[key] for key in _ARGUMENTS if given.get(key) is not None}
