"""Salesmen, with their stop counts and their own rules."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, as_list, check_keys, counted, shown, whole_number
from lexitour.model.figures import checked_figure, checked_limit

Stops = int | Sequence[int | None]
TeamStops = int | Sequence[Stops] | Literal["even"]

MOST_SALESMEN = 100_000
OPEN = "open"

_OWN_RULES = ("start", "end", "capacity", "max_cost", "factor")
SALESMAN_KEYS = ("stops", "name", *_OWN_RULES)
_LARGEST_FACTOR = 1e6
_TYPED_STOPS = re.compile(
    r"\s*(\d{1,100})(?:[.,]0{1,2})?\s*(?:([-\u2013+]|to|\.\.)\s*(\d{0,100})\s*)?", re.IGNORECASE
)


@dataclass(frozen=True, init=False)
class Salesman:
    """One member of the team.

    Args:
        stops: A number, or `(least, most)` with None for no most. The default is one or more.
            A salesman whose least is 0 may stay home.
        name: What reports call him.
        start: His base, by position from 0 or by name. The default is the depot.
        end: Where his route ends, or "open" for his last stop. The default is `start`.
        capacity: The most that the demands of his stops may add up to.
        max_cost: The most that his route may cost, service included.
        factor: Each of his legs costs so many times as much. The default is 1.
    """

    least: int
    most: int | None
    name: str | None
    start: int | str | None = None
    end: int | str | None = None
    capacity: Cost | None = None
    max_cost: Cost | None = None
    factor: Cost = 1

    def __init__(
        self,
        stops: Stops | None = None,
        *,
        name: str | None = None,
        start: int | str | None = None,
        end: int | str | None = None,
        capacity: float | None = None,
        max_cost: float | None = None,
        factor: float | None = None,
    ) -> None:
        least, most = _stop_range(stops)
        if name is not None and not isinstance(name, str):
            raise InputError(f"name: expected text, not {shown(name)}.")
        vars(self).update(
            least=least,
            most=most,
            name=name,
            start=_city(start, "start"),
            end=_city(end, "end"),
            capacity=checked_limit(capacity, "capacity", signed=False),
            max_cost=checked_limit(max_cost, "max_cost"),
            factor=1 if factor is None else _factor(factor),
        )

    @property
    def stops(self) -> int | tuple[int, int | None]:
        return self.least if self.least == self.most else (self.least, self.most)

    def __repr__(self) -> str:
        rules = "".join(f", {key}={value!r}" for key, value in own_rules(self).items())
        return f"Salesman(stops={self.stops}, name={self.name!r}{rules})"


Team = int | Sequence[Salesman | Mapping[str, Any]]


class Visits(NamedTuple):
    """How many cities must be stops, how many can be, and how many are bases."""

    due: int
    possible: int
    bases: int


def own_rules(member: Salesman) -> dict[str, Any]:
    """Return the rules that he has, by their keys."""
    values = vars(member)
    return {key: values[key] for key in _OWN_RULES if values[key] != getattr(Salesman, key)}


def keys_of(member: Salesman) -> dict[str, Any]:
    """Return the arguments that make him."""
    name = {} if member.name is None else {"name": member.name}
    stops = member.least if member.least == member.most else [member.least, member.most]
    return {**name, "stops": stops, **own_rules(member)}


def stops_in(text: str) -> Stops | None:
    """Read 4, 2-5 or 3-, or return None."""
    if (match := _TYPED_STOPS.fullmatch(text)) is None or (match[2] == "+" and match[3]):
        return None
    least, dash, most = match.groups()
    return (int(least), int(most) if most else None) if dash else int(least)


def build_team(team: list[Salesman] | None, stops: object, visits: Visits) -> tuple[Salesman, ...]:
    """Join the two ways to state a team. `stops` replaces the counts that `team` has."""
    if stops is not None:
        counts = _counts(stops, None if team is None else len(team), visits.possible)
        members = [{}] * len(counts) if team is None else map(keys_of, team)
        team = [
            _salesman({**member, "stops": count}, f"salesman {number}")
            for number, (count, member) in enumerate(zip(counts, members, strict=True))
        ]
    if team is None:
        team = [Salesman((min(1, visits.possible), None))]
    if not team:
        raise InputError("The team is empty. Give at least one salesman.")
    _check_sums(team, visits)
    return tuple(team)


def possible_stops(
    ranges: Sequence[tuple[int, int | None]], visits: Visits
) -> tuple[tuple[int, int], ...]:
    """Return each (least, most), narrowed by what the others must and can take."""
    mosts = [visits.possible if most is None else min(most, visits.possible) for _, most in ranges]
    spare = visits.possible - sum(least for least, _ in ranges)
    room = sum(mosts) - visits.due
    return tuple(
        (max(least, most - room), min(most, least + spare))
        for (least, _), most in zip(ranges, mosts, strict=True)
    )


def _city(given: object, place: str) -> int | str | None:
    return given if given is None or isinstance(given, str) else whole_number(given, place)


def _factor(given: object) -> Cost:
    factor = checked_figure(given, "factor")
    if not 1 / _LARGEST_FACTOR <= factor <= _LARGEST_FACTOR:
        raise InputError(f"factor: {shown(given)} is not between 0.000001 and 1,000,000.")
    return factor


def _stop_range(stops: object) -> tuple[int, int | None]:
    if stops is None:
        return 1, None
    if isinstance(stops, str) or not hasattr(stops, "__len__"):
        count = whole_number(stops, "stops")
        return count, count
    ends = as_list(stops, "stops", "a number or [least, most]")
    if len(ends) != 2:
        raise InputError(f"stops: expected a number or [least, most], not {shown(stops)}.")
    least = whole_number(ends[0], "least stops")
    most = None if ends[1] is None else whole_number(ends[1], "most stops")
    if most is not None and most < least:
        raise InputError(f"stops: the least, {shown(least)}, is above the most, {shown(most)}.")
    return least, most


def _salesman(entry: object, place: str) -> Salesman:
    if isinstance(entry, Salesman):
        return entry
    if not isinstance(entry, Mapping):
        raise InputError(f'{place}: expected an object such as {{"stops": 3}}, not {shown(entry)}.')
    try:
        check_keys(entry, SALESMAN_KEYS)
        return Salesman(**entry)
    except InputError as error:
        raise InputError(f"{place}, {error}") from None


def listed_team(salesmen: Team) -> list[Salesman]:
    if hasattr(salesmen, "__len__"):
        entries = as_list(salesmen, "salesmen", "a number or a list of salesmen")
        return [_salesman(entry, f"salesman {number}") for number, entry in enumerate(entries)]
    size = whole_number(salesmen, "salesmen", least=1)
    if size > MOST_SALESMEN:
        raise InputError(f"salesmen: {shown(size)} is above the limit of {MOST_SALESMEN:,}.")
    return [Salesman()] * size


def _counts(stops: object, team_size: int | None, to_visit: int) -> list[Any]:
    if isinstance(stops, str) and stops == "even":
        size = team_size or 1
        return [(to_visit // size, -(-to_visit // size))] * size
    if isinstance(stops, str) or hasattr(stops, "__len__"):
        counts = as_list(stops, "stops", "a list with an item for each salesman, or 'even'")
    else:
        counts = [stops]
    if team_size is None or team_size == len(counts):
        return counts
    if len(counts) == 1:
        return counts * team_size
    raise InputError(
        f"stops has {counted(len(counts), 'item')} for "
        f"{counted(team_size, 'salesman', 'salesmen')}. Give one for each, or one for all."
    )


def _check_sums(team: Sequence[Salesman], visits: Visits) -> None:
    least = sum(member.least for member in team)
    most = sum(visits.possible if member.most is None else member.most for member in team)
    if least <= visits.possible and visits.due <= most:
        return
    exact = all(member.least == member.most for member in team)
    too_many = least > visits.possible
    asked = f"at least {shown(least)}" if too_many else f"at most {shown(most)}"
    cities = visits.possible if too_many else visits.due
    which = "to visit" if cities == visits.possible else "without a skip cost"
    message = (
        f"The stops add up to {shown(least) if exact else asked}, but there "
        f"{'is' if cities == 1 else 'are'} {counted(cities, 'city', 'cities')} {which} "
        f"besides the {'depot' if visits.bases == 1 else f'{visits.bases} bases'}."
    )
    if exact and least == visits.possible + len(team) and all(member.least for member in team):
        without_depot = ",".join(str(member.least - 1) for member in team)
        message += (
            " These counts seem to include the depot, as the paper's do."
            f" Leave it out: {without_depot}."
        )
    raise InputError(message)
