"""Salesmen, with their stop counts and their own rules."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Any

from lexitour.constraints import CONSTRAINTS
from lexitour.constraints.clock.keys import Break, StatedWindow
from lexitour.constraints.demands import LoadLimit
from lexitour.constraints.stop_counts import check_sums, stop_range, team_counts
from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, as_list, check_keys, shown, whole_number
from lexitour.model.team import MOST_SALESMEN, Member, Stops, Visits
from lexitour.model.times import StatedTime


@dataclass(frozen=True, init=False)
class Salesman:
    """One member of the team.

    Args:
        stops: A number, or `(least, most)` with None for no most. The default is one or more.
            A salesman whose least is 0 may stay home.
        name: What reports call him.
        start: His base, by position from 0 or by name, or "open" to begin at his first stop. The
            default is the depot.
        end: Where his route ends, or "open" for his last stop. The default is `start`.
        capacity: The most that the demands of his stops may add up to, or a list with that for each
            kind of load.
        max_cost: The most that his route may cost, service included.
        factor: Each of his legs costs so many times as much. The default is 1.
        speed: His travel times are divided by it. The default is 1.
        shift: `(earliest, latest)`, between which his day lies. None is no limit.
        max_duration: The most that his day may last, waiting and breaks included.
        breaks: Each is `{"window": (earliest, latest), "duration": d}`, and begins in its window.
            He needs those whose latest is strictly inside his day.
        min_load: Shaped like `capacity`: the least that his demands add up to, if he goes out.
        skills: Their names. He stops only where he has all that are needed.
        may_stay_home: He makes no stop at all, or a number within `stops`.
        fixed_cost: A charge if he goes out.
        person: Whose route this is, where one person has several. In `allowed` and `owners`, that
            name stands for them all.
        day: What reports call the day of this route.
    """

    least: int
    most: int | None
    name: str | None
    start: int | str | None = None
    end: int | str | None = None
    capacity: LoadLimit = None
    max_cost: Cost | None = None
    factor: Cost = 1
    speed: Cost = 1
    shift: StatedWindow | None = None
    max_duration: StatedTime | None = None
    breaks: tuple[Break, ...] = ()
    min_load: LoadLimit = None
    skills: tuple[str, ...] = ()
    may_stay_home: bool = False
    fixed_cost: Cost = 0
    person: str | None = None
    day: str | None = None

    def __init__(
        self,
        stops: Stops | None = None,
        *,
        name: str | None = None,
        start: int | str | None = None,
        end: int | str | None = None,
        capacity: float | Sequence[float | None] | None = None,
        max_cost: float | None = None,
        factor: float | None = None,
        speed: float | None = None,
        shift: Sequence[float | str | None] | None = None,
        max_duration: float | str | None = None,
        breaks: Sequence[Mapping[str, Any] | Break] | None = None,
        min_load: float | Sequence[float | None] | None = None,
        skills: Collection[str] | None = None,
        may_stay_home: bool | None = None,
        fixed_cost: float | None = None,
        person: str | None = None,
        day: str | None = None,
    ) -> None:
        stated = locals()
        least, most = stop_range(stops)
        if name is not None and not isinstance(name, str):
            raise InputError(f"name: expected text, not {shown(name)}.")
        values = vars(self)
        values.update(least=least, most=most, name=name)
        for key in OWN_KEYS:
            given = stated[key.name]
            values[key.name] = key.default if given is None else key.checked(given, key.name)

    @property
    def stops(self) -> int | tuple[int, int | None]:
        return self.least if self.least == self.most else (self.least, self.most)

    def __repr__(self) -> str:
        rules = "".join(f", {key}={value!r}" for key, value in own_rules(self).items())
        return f"Salesman(stops={self.stops}, name={self.name!r}{rules})"


Team = int | Sequence[Salesman | Mapping[str, Any]]


_BY_NAME = {key.name: key for rule in CONSTRAINTS for key in rule.salesman_keys}
# The keys of his own rules, in the order of his attributes.
OWN_KEYS = [_BY_NAME[field.name] for field in fields(Salesman) if field.name in _BY_NAME]
SALESMAN_KEYS = ("stops", "name", *(key.name for key in OWN_KEYS))

_own_values = attrgetter(*(key.name for key in OWN_KEYS))
_DEFAULTS = tuple(key.default for key in OWN_KEYS)
_PLAIN = Salesman()


def own_rules(member: Member) -> dict[str, Any]:
    """Return the rules that he has, by their keys."""
    values = zip(OWN_KEYS, _own_values(member), strict=True)
    return {key.name: value for key, value in values if value != key.default}


def keys_stated_by(team: Sequence[Member]) -> set[str]:
    """Return the keys of the rules that anybody has."""
    if not (distinct := set(map(_own_values, team)) - {_DEFAULTS}):
        return set()
    columns = zip(OWN_KEYS, zip(*distinct, strict=True), strict=True)
    return {key.name for key, values in columns if values.count(key.default) < len(values)}


def keys_of(member: Member) -> dict[str, Any]:
    """Return the arguments that make him."""
    name = {} if member.name is None else {"name": member.name}
    stops = member.least if member.least == member.most else [member.least, member.most]
    return {**name, "stops": stops, **own_rules(member)}


def listed_team(salesmen: Team) -> list[Salesman]:
    if hasattr(salesmen, "__len__"):
        entries = as_list(salesmen, "salesmen", "a number or a list of salesmen")
        return [_salesman(entry, f"salesman {number}") for number, entry in enumerate(entries)]
    size = whole_number(salesmen, "salesmen", least=1)
    if size > MOST_SALESMEN:
        raise InputError(f"salesmen: {shown(size)} is above the limit of {MOST_SALESMEN:,}.")
    return [Salesman()] * size


def build_team(team: list[Salesman] | None, stops: object, visits: Visits) -> tuple[Salesman, ...]:
    """Join the two ways to state a team. `stops` replaces the counts that `team` has."""
    if stops is not None:
        counts = team_counts(stops, None if team is None else len(team), visits.possible)
        members = [_PLAIN] * len(counts) if team is None else team
        team = list(map(_with_stops, members, counts, range(len(counts))))
    if team is None:
        team = [Salesman((min(1, visits.possible), None))]
    if not team:
        raise InputError("The team is empty. Give at least one salesman.")
    check_sums(team, visits)
    return tuple(team)


def _with_stops(member: Salesman, stops: object, number: int) -> Salesman:
    try:
        least, most = stop_range(stops)
    except InputError as error:
        raise InputError(f"salesman {number}, {error}") from None
    changed = object.__new__(Salesman)
    vars(changed).update(vars(member), least=least, most=most)
    return changed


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
