"""Proofs that the clock keeps a city from everybody, or leaves the team too little time."""

import math
from collections.abc import Sequence
from operator import itemgetter

from lexitour.constraints.clock.reach import Reach, surely_past
from lexitour.constraints.clock.timetable import Hours, Timetable
from lexitour.model.access import Access
from lexitour.model.data import ProblemData
from lexitour.model.errors import counted
from lexitour.model.figures import exceeds
from lexitour.model.labels import (
    AMONG_THE_ALLOWED,
    cities_label,
    due_cities_label,
    salesman_label,
    team_label,
)
from lexitour.obstacles.bottleneck import crowded


def why_none_can_stop(
    problem: ProblemData, times: Timetable, reach: Reach, city: int, salesmen: Sequence[int]
) -> str | None:
    """Return the reason of the one who comes closest, or None if one of them may be able to."""
    kinds = {reach.kind_of(salesman): salesman for salesman in reversed(salesmen)}
    if not kinds or not all(reach.misfits(salesman)[city] for salesman in kinds.values()):
        return None
    name = cities_label(problem, [city], capital=True)
    among = "" if len(salesmen) == len(problem.salesmen) else AMONG_THE_ALLOWED
    trips = {}
    for salesman in sorted(kinds.values()):
        out, back = (float(ways[city]) for ways in reach.trip(salesman))
        if out + back < math.inf:
            trips[salesman] = out, back
    if not trips:
        anyone = f"any{among}" if among else "any salesman"
        return f"{name} is on no route of allowed legs from the start to the end of {anyone}."
    arrival = min(times.hours[salesman].earliest + out for salesman, (out, _) in trips.items())
    if (closes := times.windows[city][-1][1]) is not None and arrival > surely_past(closes):
        is_at = "is not before" if reach.is_rough else "is"
        return (
            f"{name} closes at {times.at(closes)}; "
            f"the earliest arrival{among} {is_at} {times.at(times.rounded(arrival, closes))}."
        )
    misses = [_miss(problem, times, city, salesman, *trip) for salesman, trip in trips.items()]
    _, reason = min(misses, key=itemgetter(0))
    if len(salesmen) == 1:
        return f"{name} {reason}."
    return f"{name} {reason}. Nobody else{among} comes closer."


def _miss(
    problem: ProblemData, times: Timetable, city: int, salesman: int, out: float, back: float
) -> tuple[float, str]:
    """Return by how much the city misses his day, and the words that follow its name."""
    own, who, at = times.hours[salesman], salesman_label(problem, salesman), times.at
    arrival, windows = own.earliest + out, times.windows[city]
    opens = next((first for first, last in windows if arrival <= surely_past(last)), None)
    if opens is None:
        closes = windows[-1][1] or 0
        late = times.rounded(arrival, closes)
        return arrival - closes, f"closes at {at(closes)}; {who} cannot arrive before {at(late)}"
    end = max(arrival, opens) + (times.service[city] + back)
    if own.latest is not None and end > surely_past(own.latest):
        fault = f"does not open until {at(opens)}" if opens > arrival else "takes too long"
        return end - own.latest, (
            f"{fault}: with a stop there, the day of {who} is not over before "
            f"{at(times.rounded(end, own.latest))}, but his shift ends at {at(own.latest)}"
        )
    length, most = out + times.service[city] + back, own.max_duration or 0
    return length - most, (
        f"takes too long: with a stop there, the day of {who} lasts at least "
        f"{times.span(times.rounded(length, most))}, but his max_duration is {times.span(most)}"
    )


def too_much_service(
    problem: ProblemData, times: Timetable, due: Sequence[int], access: Access | None
) -> str | None:
    def service(cities: Sequence[int]) -> float:
        return math.fsum(map(times.service.__getitem__, cities))

    team = range(len(problem.salesmen))
    suspects: list[tuple[Sequence[int], Sequence[int]]] = [(due, team)]
    if not service(due):
        return None
    rooms = [_longest_day(own, surely=True) for own in times.hours]
    if access is not None and (found := crowded(access.groups, service, rooms)) is not None:
        suspects.insert(0, found)
    for cities, takers in suspects:
        if not exceeds(service(cities), sum(rooms[salesman] for salesman in takers)):
            continue
        needed = times.span(service(cities))
        days = times.span(sum(_longest_day(times.hours[who], surely=False) for who in takers))
        if len(takers) < len(team):
            return (
                f"{cities_label(problem, cities, capital=True)} can only be visited by "
                f"{team_label(problem, takers)}, who can work for {days} in all, but their "
                f"service takes {needed}."
            )
        which = f" of {due_cities_label(problem)}" if problem.optional else ""
        return f"The service{which} takes {needed}, but the team can work for {days} in all."
    return None


def _longest_day(own: Hours, *, surely: bool) -> float:
    latest, most = (
        math.inf if limit is None else surely_past(limit) if surely else limit
        for limit in (own.latest, own.max_duration)
    )
    return min(latest - own.earliest, most)


def too_many_at_once(problem: ProblemData, times: Timetable, due: Sequence[int]) -> str | None:
    """From a city's latest beginning to its earliest end, its service is surely under way."""
    events = []
    for city in due:
        (opens, _), (_, closes) = times.windows[city][0], times.windows[city][-1]
        if (first := surely_past(closes)) < (last := opens + times.service[city]):
            events += [(first, True, city), (last, False, city)]
    served: set[int] = set()
    for _, begins, city in sorted(events):
        served ^= {city}
        if begins and len(served) > len(problem.salesmen):
            moment = times.at(times.windows[city][-1][1] or 0)
            return (
                f"{cities_label(problem, sorted(served), capital=True)} must all be served at "
                f"once, just after {moment}, but the team has only "
                f"{counted(len(problem.salesmen), 'salesman', 'salesmen')}."
            )
    return None
