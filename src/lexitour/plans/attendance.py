"""A problem on a day when some of the team are absent."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from itertools import chain
from typing import Any, NamedTuple

from lexitour.constraints.load import Load, widened_shares
from lexitour.constraints.min_load import MIN_LOAD, MinLoad
from lexitour.constraints.persons import PERSON, names_of_people
from lexitour.constraints.staying_home import StayingHome, fewest_stops
from lexitour.constraints.stop_counts import possible_stops
from lexitour.model.checker import unreadable
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, shown, suggestion, whole_number
from lexitour.model.inspection import inspected
from lexitour.model.labels import cities_label, salesman_label
from lexitour.model.names import joined
from lexitour.model.plan import Plan
from lexitour.model.team import Member, Visits
from lexitour.model.warning import InputWarning
from lexitour.plans.matching import Names
from lexitour.salesman import Salesman, keys_of

Absent = str | int | Iterable[str | int] | None


def listed_absent(given: Absent) -> list[str | int]:
    if given is None:
        return []
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)


def absentees(
    problem: ProblemData, given: Iterable[object], former: Iterable[str] = ()
) -> list[int]:
    """Find salesmen by position, name or person. The `former` ones have left the team already."""
    size = len(problem.salesmen)
    team = Names(salesman_label(problem, at) for at in range(size))
    persons, gone = Names(own or "" for own in PERSON.of_team(problem)), Names(former)
    found: set[int] = set()
    for entry in given:
        if not isinstance(entry, str):
            if (position := whole_number(entry, "absent")) >= size:
                raise InputError(
                    f"absent: there is no salesman {position}. They run from 0 to {size - 1}."
                )
            found.add(position)
            continue
        name = entry.strip()
        named = team.positions_of(name) or team.positions_of(f"salesman {name}")
        of_person = persons.positions_of(name) if name else []
        if len(meant := {*named, *of_person}) > max(1, len(of_person)):
            raise InputError(
                f"absent: {len(meant)} salesmen are called {shown(entry)}. "
                "Give each a name of his own."
            )
        if not meant and not gone.positions_of(name):
            hint = suggestion(name, filter(None, team.names + persons.names))
            raise InputError(f"absent: no salesman is called {shown(entry)}.{hint}")
        found |= meant
    return sorted(found)


class Excused(NamedTuple):
    """What a result of `replan` was made without, by name."""

    absent: Sequence[str] = ()
    unused_bases: Sequence[str] = ()


def excused_in(result: Mapping[str, Any] | None) -> Excused:
    if result is None or not isinstance(stated := result.get("replan"), Mapping):
        return Excused()
    lists = (as_list(stated.get(key) or [], f"replan.{key}") for key in Excused._fields)
    return Excused(*(list(map(str, names)) for names in lists))


def as_replanned(
    problem: ProblemData, plan: Plan, excused: Excused, absent: Sequence[object]
) -> tuple[ProblemData, list[InputWarning]]:
    """Return the problem that a plan is checked against.

    What the plan excuses by itself is told, if it would otherwise break a rule.
    """
    named = absentees(problem, absent, former=[own for own in absent if isinstance(own, str)])
    as_told = attended(problem, named)
    if not any(excused) or unreadable(problem, plan):
        return as_told, []
    away = absentees(problem, excused.absent, former=excused.absent)
    cities, stops = Names(problem.cities), {*problem.bases, *chain(*plan.routes)}
    found = (set(cities.positions_of(name)) - stops for name in excused.unused_bases)
    unused = [own.pop() for own in found if len(own) == 1]
    today = attended(problem, {*named, *away}, unused)
    if len(inspected(today, plan)[1]) == len(inspected(as_told, plan)[1]):
        return today, []
    parts = [f"{joined(names_of_people(problem, away))} as absent"] if away else []
    parts += [f"{cities_label(problem, unused)} as no longer in use"] if unused else []
    message = f"The plan comes from replan, and is checked with {', and '.join(parts)}."
    return today, [InputWarning("replanned", message)]


def attended(
    problem: ProblemData, absent: Collection[int], unused_bases: Collection[int] = ()
) -> ProblemData:
    """Free the absent of their leasts, and make no stops of these cities.

    Even counts and fair shares widen, so that the others can share the stops of the absent.
    All positions stay. It is for the checker and the reports, and no engine may get it.
    """
    if not absent and not unused_bases:
        return problem
    today = copy(problem)
    today.bases = (problem.depot, *sorted({*problem.bases, *unused_bases} - {problem.depot}))
    today.optional = problem.optional.difference(unused_bases)
    possible = len(problem.cities) - len(today.bases)
    today.visits = Visits(possible - len(today.optional), possible, len(today.bases))
    even, present = None, len(problem.salesmen) - len(absent)
    if problem.source.has_even_stops and present:
        even = possible // present, -(-possible // present)
    today.salesmen = tuple(
        _member(own, salesman in absent, even, widened_shares(problem, salesman, present))
        for salesman, own in enumerate(problem.salesmen)
    )
    counts = [(fewest_stops(own), own.most) for own in today.salesmen]
    today.stop_ranges = possible_stops(counts, today.visits)
    today.constraints = tuple(
        type(rule)(today) if isinstance(rule, StayingHome | MinLoad | Load) else rule
        for rule in problem.constraints
    )
    return today


def _member(
    member: Member, is_absent: bool, even: tuple[int, int] | None, shares: Mapping[str, object]
) -> Member:
    keys: dict[str, Any] = {**keys_of(member), **shares}
    if is_absent:
        keys |= {"stops": (0, member.most), MIN_LOAD.name: None}
    elif even is not None and member.most is not None:
        keys["stops"] = min(member.least, even[0]), max(member.most, even[1])
    return Salesman(**keys)
