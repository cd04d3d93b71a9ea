"""Salesmen and their stop counts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from lexitour.model.errors import InputError, as_list, check_keys, counted, shown, whole_number

Stops = int | Sequence[int | None]
TeamStops = int | Sequence[Stops] | Literal["even"]

MOST_SALESMEN = 100_000
_TEAM_RULES = ("start", "end", "capacity", "max_cost")


@dataclass(frozen=True, init=False)
class Salesman:
    """One member of the team.

    `stops` is a number, or `(least, most)` with None for no most. The default is one or more.
    A salesman whose least is 0 may stay home.
    """

    least: int
    most: int | None
    name: str | None

    def __init__(self, stops: Stops | None = None, *, name: str | None = None) -> None:
        least, most = _stop_range(stops)
        if name is not None and not isinstance(name, str):
            raise InputError(f"name: expected text, not {shown(name)}.")
        vars(self).update(least=least, most=most, name=name)

    @property
    def stops(self) -> int | tuple[int, int | None]:
        return self.least if self.least == self.most else (self.least, self.most)

    def __repr__(self) -> str:
        return f"Salesman(stops={self.stops}, name={self.name!r})"


Team = int | Sequence[Salesman | Mapping[str, Any]]


def build_team(salesmen: Team | None, stops: object, to_visit: int) -> tuple[Salesman, ...]:
    """Join the two ways to state a team. `stops` replaces the counts that `salesmen` has."""
    team = None if salesmen is None else listed_team(salesmen)
    if stops is not None:
        counts = _counts(stops, None if team is None else len(team), to_visit)
        names = [None] * len(counts) if team is None else [member.name for member in team]
        team = [
            _salesman({"stops": count, "name": name}, f"salesman {number}")
            for number, (count, name) in enumerate(zip(counts, names, strict=True))
        ]
    if team is None:
        team = [Salesman((min(1, to_visit), None))]
    if not team:
        raise InputError("The team is empty. Give at least one salesman.")
    _check_sums(team, to_visit)
    return tuple(team)


def possible_stops(team: Sequence[Salesman], to_visit: int) -> tuple[tuple[int, int], ...]:
    """Return each salesman's (least, most), narrowed by what the others must and can take."""
    mosts = [to_visit if member.most is None else min(member.most, to_visit) for member in team]
    spare = to_visit - sum(member.least for member in team)
    room = sum(mosts) - to_visit
    return tuple(
        (max(member.least, most - room), min(most, member.least + spare))
        for member, most in zip(team, mosts, strict=True)
    )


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
        check_keys(entry, ("stops", "name"), _TEAM_RULES)
        return Salesman(entry.get("stops"), name=entry.get("name"))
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


def _check_sums(team: Sequence[Salesman], to_visit: int) -> None:
    least = sum(member.least for member in team)
    most = sum(to_visit if member.most is None else member.most for member in team)
    if least <= to_visit <= most:
        return
    exact = all(member.least == member.most for member in team)
    asked = f"at least {shown(least)}" if least > to_visit else f"at most {shown(most)}"
    message = (
        f"The stops add up to {shown(least) if exact else asked}, but there "
        f"{'is' if to_visit == 1 else 'are'} {counted(to_visit, 'city', 'cities')} "
        "to visit besides the depot."
    )
    if exact and least == to_visit + len(team) and all(member.least for member in team):
        without_depot = ",".join(str(member.least - 1) for member in team)
        message += (
            " These counts seem to include the depot, as the paper's do."
            f" Leave it out: {without_depot}."
        )
    raise InputError(message)
