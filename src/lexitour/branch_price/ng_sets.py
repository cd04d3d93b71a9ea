"""The ng-sets: which cities a path remembers at each city (see cpp/pricing/labelling.hpp).

Larger sets give a higher bound and slower pricing. So they start small, and grow where the LP's
routes have cycles (Roberti and Mingozzi 2014, "Dynamic ng-path relaxation for the delivery man
problem").
"""

import numpy as np

from lexitour.branch_price.model import Model
from lexitour.model.arrays import Flags, Numbers

_SMALL_SIZE = 3
_FIRST_SIZE = 7
_LARGEST_SIZE = 20


class NgSets:
    def __init__(self, model: Model) -> None:
        vehicle_type = model.vehicle_types[0]
        table = np.where(vehicle_type.allowed, vehicle_type.costs, np.inf)[
            len(vehicle_type.costs) // 2 * model.by_leg
        ]
        apart = np.minimum(table, table.T)
        apart[:, 0] = np.inf
        ranks = np.argsort(np.argsort(apart, axis=1, kind="stable"), axis=1)
        self.small: Flags = ranks < _SMALL_SIZE
        self.current: Flags = ranks < _FIRST_SIZE

    def grow(self, paths: Numbers) -> bool:
        """Forbid the shortest cycles of some paths. Return whether any set grew."""
        before = self.current.sum()
        for path in paths.tolist():
            for city, between in sorted(_cycles(path), key=lambda cycle: len(cycle[1]))[:3]:
                forgetful = [other for other in between if not self.current[other, city]]
                if (self.current[forgetful].sum(axis=1) < _LARGEST_SIZE).all():
                    self.current[forgetful, city] = True
        return bool(self.current.sum() > before)

    def allow(self, paths: Numbers) -> Flags:
        """Tell which of the paths are ng-routes."""
        allowed = np.ones(len(paths), np.bool_)
        memory = np.zeros((len(paths), len(self.current)), np.bool_)
        numbers = np.arange(len(paths))
        for cities in paths.T[1:]:
            allowed &= ~memory[numbers, cities]
            memory &= self.current[cities]
            memory[numbers, cities] = cities > 0
        return allowed


def _cycles(path: list[int]) -> list[tuple[int, list[int]]]:
    seen: dict[int, int] = {}
    cycles = []
    for at, city in enumerate(path):
        if city and city in seen:
            cycles.append((city, path[seen[city] + 1 : at]))
        seen[city] = at
    return cycles
