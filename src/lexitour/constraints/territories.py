"""Territories: the salesmen who may stop at each city.

In a large problem many cities share one long list. Equal lists become one tuple, and whatever looks
through them does so once for each, by its `id`.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from lexitour.constraints.persons import TeamIndex
from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.errors import as_list
from lexitour.model.keys import ProblemKey, list_by_city
from lexitour.model.labels import cities_label, salesman_label
from lexitour.model.plan import Plan
from lexitour.model.team import Member
from lexitour.model.violation import Fault

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


# For each city None, or the salesmen in rising order.
Allowed = tuple[tuple[int, ...] | None, ...]


class _Reader:
    def __init__(self, team: Sequence[Member]) -> None:
        self._team = TeamIndex(team)
        self._read: dict[int, tuple[int, ...]] = {}  # by the id of an entry
        self._entries: list[object] = []  # kept, so that no other object gets their ids
        self._distinct: dict[tuple[int, ...], tuple[int, ...]] = {}

    def territory(self, entry: object, place: str) -> tuple[int, ...]:
        if id(entry) not in self._read:
            salesmen = tuple(sorted(set(self._salesmen(entry, place))))
            self._read[id(entry)] = self._distinct.setdefault(salesmen, salesmen)
            self._entries.append(entry)
        return self._read[id(entry)]

    def _salesmen(self, entry: Any, place: str) -> Iterable[int]:
        if not isinstance(entry, list | set | frozenset):
            entry = as_list(entry, place, "null or a list of salesmen")
        # Plain positions and plain names need no look at each in turn.
        kinds = set(map(type, entry))
        if kinds == {int} and min(entry) >= 0 and max(entry) < self._team.size:
            return list(entry)
        if kinds == {str} and all(map(self._team.named.__contains__, entry)):
            return chain.from_iterable(map(self._team.named.__getitem__, entry))
        return chain.from_iterable([self._team.salesmen(member, place) for member in entry])


def _checked(given: object, problem: ProblemData) -> Allowed | None:
    if given is None:
        return None
    return list_by_city(given, problem, "allowed", _Reader(problem.salesmen).territory, None)


ALLOWED = ProblemKey("allowed", "salesmen", _checked)


class Territories(Constraint):
    name = "allowed"
    problem_keys = (ALLOWED,)
    breach = "stops where a salesman is not allowed"
    when_relaxed = "without the territories in 'allowed'"
    ties_to_team = "Territories in 'allowed'"
    limits_access = True
    ignores_order = ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        team_size = len(problem.salesmen)
        return any(who is not None and len(who) < team_size for who in ALLOWED.of(problem) or ())

    def __init__(self, problem: ProblemData) -> None:
        self._allowed = ALLOWED.of(problem) or ()

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_city[2] = ALLOWED.of(problem)

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        for salesman, route in enumerate(plan.routes):
            for city in route:
                if (who := self._allowed[city]) is not None and not _is_among(salesman, who):
                    yield Fault(
                        f"The route of {salesman_label(problem, salesman)} stops at city "
                        f"{problem.cities[city]}, where he is not allowed.",
                        salesman,
                        city,
                    )

    def unwelcome_city(self, problem: ProblemData, due: Sequence[int]) -> tuple[int, str] | None:
        for city in due:
            if self._allowed[city] == ():
                name = cities_label(problem, [city], capital=True)
                return city, f"{name} must be visited, but no salesman is allowed there."
        return None

    def narrow_access(self, problem: ProblemData, access: Access) -> None:
        narrow_access_to(self._allowed, access)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        """The core sees the whole team, as all differ under this rule."""
        rules.restrict(context.at_stops(self._allowed))


def narrow_access_to(allowed: Allowed, access: Access) -> None:
    territories: dict[int, tuple[tuple[int, ...], list[int]]] = {}
    for city, who in enumerate(allowed):
        if who is not None:
            territories.setdefault(id(who), (who, []))[1].append(city)
    for who, cities in territories.values():
        flags = np.zeros((len(access.allowed), 1), np.bool_)
        flags[list(who)] = True
        access.allowed[:, cities] &= flags
    access.able &= access.allowed


def _is_among(salesman: int, who: Sequence[int]) -> bool:
    place = bisect_left(who, salesman)
    return place < len(who) and who[place] == salesman
