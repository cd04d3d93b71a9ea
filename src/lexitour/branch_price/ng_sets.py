"""The ng-sets: which cities a path remembers at each city (see cpp/pricing/*/labelling.hpp).

Larger sets give a higher bound and slower pricing. So they start small, and grow where the LP's
routes have cycles (Roberti and Mingozzi 2014, "Dynamic ng-path relaxation for the delivery man
problem"). It is far cheaper to remember a city along the legs of its cycle alone (Bulhões, Sadykov
and Uchoa 2018, "A branch-and-price algorithm for the minimum latency problem").
"""

from itertools import pairwise

import numpy as np

from lexitour.branch_price.model import Model
from lexitour.model.arrays import Flags, Numbers

_SMALL_SIZE = 3
_FIRST_SIZE = 7
_LARGEST_SIZE = 20


class NgSets:
    def __init__(self, model: Model, grows_by_legs: bool) -> None:
        vehicle_type = model.vehicle_types[0]
        table = np.where(vehicle_type.allowed, vehicle_type.costs, np.inf)[
            len(vehicle_type.costs) // 2 * model.by_leg
        ]
        apart = np.minimum(table, table.T)
        apart[:, 0] = np.inf
        ranks = np.argsort(np.argsort(apart, axis=1, kind="stable"), axis=1)
        self.small: Flags = ranks < _SMALL_SIZE
        self.current: Flags = ranks < _FIRST_SIZE
        # Each row is the two ends of a further leg, and the city that is remembered along it.
        self.legs: Numbers = np.zeros((0, 3), np.int32)
        self._grows_by_legs = grows_by_legs

    def grow(self, paths: Numbers) -> bool:
        """Forbid the shortest cycles of some paths. Return whether any set grew."""
        before, legs = (self.current.sum(), len(self.legs)), set(map(tuple, self.legs.tolist()))
        for path in paths.tolist():
            for city, between in sorted(_cycles(path), key=lambda cycle: len(cycle[1]))[:3]:
                forgetful = [other for other in between if not self.current[other, city]]
                if self._grows_by_legs:
                    legs.update((*sorted(leg), city) for leg in pairwise([city, *between, city]))
                elif (self.current[forgetful].sum(axis=1) < _LARGEST_SIZE).all():
                    self.current[forgetful, city] = True
        self.legs = np.array(sorted(legs), np.int32).reshape(-1, 3)
        return (self.current.sum(), len(self.legs)) != before

    def allow(self, paths: Numbers) -> Flags:
        """Tell which of the paths are ng-routes."""
        sets = self.current | np.eye(len(self.current), dtype=np.bool_)
        kept = sets[:, None] & sets
        ones, others, cities = self.legs.T
        kept[ones, others, cities] = kept[others, ones, cities] = True
        allowed = np.ones(len(paths), np.bool_)
        memory = np.zeros((len(paths), len(sets)), np.bool_)
        numbers = np.arange(len(paths))
        for starts, ends in pairwise(paths.T):
            memory &= kept[starts, ends]
            allowed &= ~memory[numbers, ends]
            memory[numbers, ends] = ends > 0
        return allowed


def _cycles(path: list[int]) -> list[tuple[int, list[int]]]:
    seen: dict[int, int] = {}
    cycles = []
    for at, city in enumerate(path):
        if city and city in seen:
            cycles.append((city, path[seen[city] + 1 : at]))
        seen[city] = at
    return cycles
