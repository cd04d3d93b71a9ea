"""Problems of about 14 stops that mix all rules."""

import math
from dataclasses import dataclass
from itertools import pairwise
from random import Random
from typing import Any

from lexitour import Problem
from tests.helpers.random_teams import any_mix

Table = list[list[int]]


@dataclass(frozen=True)
class TightMix:
    """The tests' problems, whose limits lie close around one plan."""

    seed: int
    stops: int = 14

    @property
    def name(self) -> str:
        return f"tight mix of {self.stops} stops, seed {self.seed}"

    def problem(self) -> Problem:
        return Problem(**any_mix(self.seed, self.stops))


@dataclass(frozen=True)
class LooseMix:
    """Anyone may make any number of stops, and windows are wide, so few routes are ruled out."""

    seed: int
    stops: int = 14

    @property
    def name(self) -> str:
        return f"loose mix of {self.stops} stops, seed {self.seed}"

    def problem(self) -> Problem:
        return Problem(**self.stated())

    def stated(self) -> dict[str, Any]:
        random = Random(f"loose mix {self.seed}")
        size, count = self.stops + 1, random.choice((1, 2, 3, 4, 6, 6))
        team: list[dict[str, Any]] = [{"stops": [0, None]} for _ in range(count)]
        stated = {"salesmen": team, "objective": random.choice(("total", "longest"))}
        points = [(random.uniform(0, 100), random.uniform(0, 100)) for _ in range(size)]
        on_map = [[round(math.dist(here, there)) for there in points] for here in points]
        if random.random() < 0.7:
            for number, own in enumerate(team):
                own["factor"] = 10 + number
        stated |= _costs(random, on_map, count)
        if random.random() < 0.3:
            scale = team[0].get("factor", 1)
            stated["skip_costs"] = [scale * random.randint(0, 40) for _ in points]
        if random.random() < 0.3:
            for own in team:
                own["fixed_cost"] = own.get("factor", 1) * random.randint(0, 30)
        if random.random() < 0.7:
            stated |= _clock(random, on_map, team)
        return stated


def _random_table(random: Random, size: int) -> Table:
    return [[random.randint(0, 100) for _ in range(size)] for _ in range(size)]


def _costs(random: Random, on_map: Table, salesmen: int) -> dict[str, Any]:
    by, size = random.choice((None, "salesman", "leg", "facility", "facility")), len(on_map)
    layers = {None: 1, "salesman": salesmen, "leg": size, "facility": 3}[by]
    if random.random() < 0.5:
        tables = [_random_table(random, size) for _ in range(layers)]
    else:
        tables = [
            [[cost * (3 + layer) // 3 for cost in row] for row in on_map] for layer in range(layers)
        ]
    if by != "facility":
        return {"costs": tables, "by": by} if by else {"costs": tables[0]}
    limits = [random.randint(1, 6), random.randint(1, 6)]
    last = random.choice((None, size - 1 + salesmen - sum(limits)))
    return {"costs": tables, "by": by, "facility_limits": [*limits, last]}


def _clock(random: Random, on_map: Table, team: list[dict[str, Any]]) -> dict[str, Any]:
    """The days are a little longer than a share of a nearest-neighbour tour needs."""
    size = len(on_map)
    durations = on_map if random.random() < 0.5 else _random_table(random, size)
    tour, left = [0], list(range(1, size))
    while left:
        tour.append(min(left, key=durations[tour[-1]].__getitem__))
        left.remove(tour[-1])
    needed = sum(durations[here][there] for here, there in pairwise([*tour, 0])) + 10 * size
    day = round((needed / len(team) + 100 * (len(team) > 1)) * random.uniform(1.05, 1.6))
    breaks, limits_day = random.choice((0, 1, 1, 3)), random.random() < 0.5
    horizon = day * 3 // 2 if limits_day else day
    for number, own in enumerate(team):
        own["shift"] = [number, horizon + number]
        if limits_day:
            own["max_duration"] = day
        latests = [horizon * part // (breaks + 1) for part in range(1, breaks + 1)]
        own["breaks"] = [{"window": [end - day // 5, end], "duration": 10} for end in latests]

    def windows() -> list[list[int]]:
        opens = random.randint(0, horizon // 2)
        if random.random() < 0.5:
            return [[opens, opens + horizon // 2]]
        return [[0, opens], [opens + horizon // 4, horizon]]

    share = random.choice((0, 0.3, 0.7))
    return {
        "durations": durations,
        "service_times": [10] * size,
        "windows": [windows() if random.random() < share else None for _ in range(size)],
    }
