"""Stop counts: the least and the most stops of each salesman."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from lexitour.constraints.clock import Clock
from lexitour.constraints.load import Load
from lexitour.constraints.staying_home import MAY_STAY_HOME, fewest_stops
from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, counted, shown, whole_number
from lexitour.model.labels import cities_label, salesman_label, team_label
from lexitour.model.plan import Plan
from lexitour.model.team import Member, Visits
from lexitour.model.violation import Fault
from lexitour.obstacles.bottleneck import bottleneck, crowded

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.fingerprint import Fingerprint


class StopCounts(Constraint):
    """Every problem has them. `Salesman` keeps them as `least` and `most`."""

    name = "the stop counts"
    is_in_paper = True
    ignores_order = ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        if problem.cost_kind.covers_any_counts(problem):
            self.when_relaxed = "with other stop counts"

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        leasts, mosts = zip(*problem.stop_ranges, strict=True)
        fingerprint.by_salesman |= {0: leasts, 1: mosts}

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        for salesman, (member, route) in enumerate(zip(problem.salesmen, plan.routes, strict=True)):
            if len(route) < member.least and not MAY_STAY_HOME.of(member):
                rule = f"at least {member.least}"
            elif member.most is not None and len(route) > member.most:
                rule = f"at most {member.most}"
            else:
                continue
            yield Fault(
                f"The route of {salesman_label(problem, salesman)} has "
                f"{counted(len(route), 'stop')}, "
                f"but must have {member.least if member.least == member.most else rule}.",
                salesman,
            )

    def partial_plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        for salesman, route in enumerate(plan.routes):
            if (
                route
                and (most := problem.salesmen[salesman].most) is not None
                and len(route) > most
            ):
                yield (
                    f"The route of {salesman_label(problem, salesman)} has "
                    f"{counted(len(route), 'stop')}, but may have at most {most}."
                )

    def shortage(
        self, problem: ProblemData, due: Sequence[int], access: Access | None
    ) -> str | None:
        if access is None:
            return None
        return _too_few_stops(problem, access) or _too_few_cities(problem, access)

    def relaxed(self, problem: ProblemData) -> dict[str, Any]:
        return {"stops": [(0, None)]}

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return problem.stop_ranges


def stop_range(stops: object) -> tuple[int, int | None]:
    """Read one salesman's counts."""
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


def team_counts(stops: object, team_size: int | None, to_visit: int) -> list[Any]:
    """Return an item for each salesman from the problem's `stops`, for `stop_range` to read."""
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


def check_sums(team: Sequence[Member], visits: Visits) -> None:
    least = sum(map(fewest_stops, team))
    most = sum(visits.possible if member.most is None else member.most for member in team)
    if least <= visits.possible and visits.due <= most:
        return
    exact = all(fewest_stops(member) == member.most for member in team)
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


def fewest_routes(problem: ProblemData) -> int:
    """Return how many salesmen go out at least: those who must, then those with the most room."""
    ranges = problem.stop_ranges
    routes = sum(least > 0 for least, _ in ranges)
    unvisited = problem.visits.due - sum(most for least, most in ranges if least)
    for most in sorted((most for least, most in ranges if not least), reverse=True):
        routes += unvisited > 0
        unvisited -= most
    return routes


def _means(problem: ProblemData) -> str:
    """Name what may keep a salesman from a city where he is allowed."""
    if not problem.uses(Clock):
        return f"the {Load.name} or the reach"
    return f"the time{f', the {Load.name}' * problem.uses(Load)} or the reach"


def _too_few_stops(problem: ProblemData, access: Access) -> str | None:
    mosts = [math.inf if member.most is None else member.most for member in problem.salesmen]
    if (found := crowded(access.groups, len, mosts)) is None:
        return None
    cities, takers = found
    room = int(sum(mosts[salesman] for salesman in takers))
    by_rule = access.allowed[:, cities].any(axis=1).sum() == len(takers)
    opening = (
        f"{cities_label(problem, cities[room:], capital=True)} {'may' if by_rule else 'can'} "
        f"only be visited by {team_label(problem, takers)}"
    )
    hint = "" if by_rule else f" The others lack {_means(problem)}."
    if room == 0:
        return f"{opening}, who may make no stops.{hint}"
    return (
        f"{opening}, whose {counted(room, 'stop')} {'is' if room == 1 else 'are'} needed for "
        f"{cities_label(problem, cities[:room])}.{hint}"
    )


def _too_few_cities(problem: ProblemData, access: Access) -> str | None:
    groups, leasts = access.groups, list(map(fewest_stops, problem.salesmen))
    open_to: list[list[int]] = [[] for _ in leasts]
    for number, group in enumerate(groups):
        for salesman in group.takers:
            open_to[salesman].append(number)
    if (found := bottleneck(leasts, [len(group.cities) for group in groups], open_to)) is None:
        return None
    team = sorted(found[0])
    cities = sorted(chain.from_iterable(groups[number].cities for number in found[1]))
    by_rule = access.allowed[team][:, access.stops].any(axis=0).sum() == len(cities)
    hint = "" if by_rule else f" For more, {_means(problem)} is lacking."
    return (
        f"At least {counted(sum(leasts[salesman] for salesman in team), 'stop')} must be made "
        f"by {team_label(problem, team)}, who can visit "
        f"{f'only {cities_label(problem, cities)}' if cities else 'no city'}.{hint}"
    )
