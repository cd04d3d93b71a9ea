"""The user's own words for her people and her units, as reports use them."""

import re

from lexitour.constraints.factor import Factor
from lexitour.constraints.priorities import PRIORITIES
from lexitour.model.data import ProblemData
from lexitour.model.labels import distance_name
from lexitour.read.units import is_time, unit_called
from lexitour.report.text import plain

_OF_NAMES = {
    *("name", "names", "first", "last", "full", "given", "family", "surname", "forename"),
    *("firstname", "lastname", "fullname", "nickname", "initials", "label", "title", "who"),
    *("id", "no", "nr", "number", "code", "of", "the", "s", "description", "email", "reg"),
    *("registration", "plate", "nom", "nombre", "nome", "naam", "vorname", "nachname"),
}
_MOST_WORDS, _LONGEST_WORD = 2, 15


def word_for_salesman(problem: ProblemData) -> str | None:
    """Return "Driver" if the team's names are headed "Driver" or "driver_name"."""
    heading = re.sub(r"[(\[].*", "", problem.source.team_heading or "")
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    words = [word for word in words if word.lower() not in _OF_NAMES]
    if not 0 < len(words) <= _MOST_WORDS:
        return None
    is_noun = all(word.isalpha() and len(word) <= _LONGEST_WORD for word in words)
    return " ".join(words).capitalize() if is_noun else None


def unit_of_routes(problem: ProblemData) -> str | None:
    """A factor on times is a pace. On anything else it may be a price, so the unit is lost."""
    unit = "km" if distance_name(problem) == "great-circle km" else problem.source.unit
    if problem.uses(Factor) and not is_time(unit_called(unit)):
        unit = None
    unit = problem.source.charge_units.priced_routes or unit
    return unit and plain(unit)


def priority_of(problem: ProblemData, city: int) -> str | None:
    """Return the user's word for its class, or else the number."""
    if (priorities := PRIORITIES.of(problem)) is None or (rank := priorities[city]) is None:
        return None
    return plain(dict(problem.source.priority_names).get(rank, str(rank)))


def capitalised(name: str) -> str:
    """The rest is left alone, as it may be a heading such as "Revenue (EUR)"."""
    return name[:1].upper() + name[1:]


def with_unit(amount: str, unit: str | None) -> str:
    return f"{amount} {unit}" if unit else amount


def headed(heading: str, unit: str | None) -> str:
    return f"{heading} ({unit})" if unit else heading


def heading_of_costs(unit: str | None) -> str:
    known = unit_called(unit)
    quantity = known and {"length": "Distance", "time": "Time"}.get(known.quantity)
    return headed(quantity or "Cost", unit)
