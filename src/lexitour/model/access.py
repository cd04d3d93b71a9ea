"""Who can stop where, as far as the rules show it without a search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexitour.model.data import ProblemData, stop_cities


class Group(NamedTuple):
    """Cities that the same salesmen can visit."""

    cities: list[int]
    due: list[int]  # those that must be visited
    takers: list[int]


class Access:
    """Flags of salesmen x cities. A flag that is off is so in every plan."""

    def __init__(self, problem: ProblemData, due: Sequence[int]) -> None:
        self.stops, self.due = stop_cities(problem), list(due)
        self.allowed = np.ones((len(problem.salesmen), len(problem.cities)), np.bool_)
        self.able = self.allowed.copy()  # he is allowed, and nothing else keeps him away
        self.groups: list[Group] = []

    def first_unserved(self) -> int | None:
        """Return a city that must be visited, but where nobody is able to stop."""
        served = np.logical_or.reduce(self.able, axis=0)[self.due]
        return None if served.all() else self.due[served.argmin()]

    def form_groups(self, most: int) -> bool:
        """Fill in `groups` and return True, unless there are more than so many."""
        alike: dict[bytes, list[int]] = {}
        keys = np.ascontiguousarray(np.packbits(self.able, axis=0).T)
        for city in self.stops:
            alike.setdefault(keys[city].tobytes(), []).append(city)
        if len(alike) > most:
            return False
        is_due = set(self.due).__contains__
        for cities in alike.values():
            takers = np.flatnonzero(self.able[:, cities[0]]).tolist()
            self.groups.append(Group(cities, [*filter(is_due, cities)], takers))
        return True
