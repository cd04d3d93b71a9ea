"""Which cities a walk remembers at each city. More make a higher bound, and slower pricing."""

import numpy as np

from lexitour.lp.model import Model
from lexitour.model.arrays import Flags, Numbers

_NEAR = 3
_FIRST = 7
_MOST = 20


class Neighbours:
    def __init__(self, model: Model) -> None:
        group = model.groups[0]
        table = np.where(group.allowed, group.costs, np.inf)[len(group.costs) // 2 * model.by_leg]
        apart = np.minimum(table, table.T)
        apart[:, 0] = np.inf
        ranks = np.argsort(np.argsort(apart, axis=1, kind="stable"), axis=1)
        self.near: Flags = ranks < _NEAR
        self.remembered: Flags = ranks < _FIRST

    def learn_from(self, paths: Numbers) -> bool:
        """Forbid the shortest loops of some walks. Return whether anything was learnt."""
        before = self.remembered.sum()
        for path in paths.tolist():
            for city, between in sorted(_loops(path), key=lambda loop: len(loop[1]))[:3]:
                forgetful = [other for other in between if not self.remembered[other, city]]
                if (self.remembered[forgetful].sum(axis=1) < _MOST).all():
                    self.remembered[forgetful, city] = True
        return bool(self.remembered.sum() > before)

    def allow(self, paths: Numbers) -> Flags:
        allowed = np.ones(len(paths), np.bool_)
        memory = np.zeros((len(paths), len(self.remembered)), np.bool_)
        walks = np.arange(len(paths))
        for cities in paths.T[1:]:
            allowed &= ~memory[walks, cities]
            memory &= self.remembered[cities]
            memory[walks, cities] = cities > 0
        return allowed


def _loops(path: list[int]) -> list[tuple[int, list[int]]]:
    seen: dict[int, int] = {}
    loops = []
    for at, city in enumerate(path):
        if city and city in seen:
            loops.append((city, path[seen[city] + 1 : at]))
        seen[city] = at
    return loops
