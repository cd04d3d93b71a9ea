"""What reports show of a problem that was read with `roads`: its legs' figures, and its lines."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lexitour.constraints.factor import Factor
from lexitour.constraints.service import Service
from lexitour.model.arrays import Numbers
from lexitour.model.constraint import RouteFigure
from lexitour.model.data import ProblemData, path_of
from lexitour.report.text import rounded

CREDIT = "© OpenStreetMap contributors"
CREDIT_ADDRESS = "https://www.openstreetmap.org/copyright"


class RoadLeg(NamedTuple):
    minutes: float
    km: float

    def __str__(self) -> str:
        return f"{self.minutes:,.1f} min, {self.km:,.1f} km"


class Streets(NamedTuple):
    """For each route and each of its legs, the longitudes and latitudes from city to city."""

    legs: list[list[Numbers]]
    straight: int  # the legs for which no line could be had

    @property
    def leg_count(self) -> int:
        return sum(map(len, self.legs))

    @property
    def note(self) -> str:
        if not self.straight:
            return "Routes follow the streets."
        some = "Legs" if self.straight == self.leg_count else "Some legs"
        return f"{some} are drawn as straight lines, as their streets could not be had."

    def line(self, route: int) -> Numbers:
        """Return a route's legs as one line. He must have some."""
        first, *others = self.legs[route]
        return np.concatenate([first, *(leg[1:] for leg in others)])


def streets_along(
    problem: ProblemData, paths: Sequence[Sequence[int]], positions: Numbers
) -> Streets | None:
    """`positions` are the cities' longitudes and latitudes. A leg's longitudes go on from its
    first city's without a jump, so they may pass 180."""
    if (roads := problem.source.roads) is None:
        return None
    lines = roads.lines(paths)
    legs = [
        [
            _joined(positions[origin], line, positions[target])
            for (origin, target), line in zip(pairwise(path), own, strict=True)
        ]
        for path, own in zip(paths, lines, strict=True)
    ]
    return Streets(legs, sum(line is None for own in lines for line in own))


def _joined(origin: Numbers, line: Numbers | None, target: Numbers) -> Numbers:
    """A city lies beside its road, and the line goes right up to it."""
    points = np.vstack([origin, *([] if line is None else [line]), target])
    points[:, 0] = np.unwrap(points[:, 0], period=360)
    is_kept = np.append(True, np.diff(points, axis=0).any(axis=1))
    is_kept[-1] |= is_kept.sum() == 1
    return np.asarray(points[is_kept])


def road_leg(problem: ProblemData, origin: int, target: int) -> RoadLeg | None:
    if (roads := problem.source.roads) is None or np.isinf(roads.km[origin, target]):
        return None
    return RoadLeg(roads.minutes.item(origin, target), roads.km.item(origin, target))


def road_cells(leg: RoadLeg | None) -> list[str]:
    return [f"{leg.minutes:,.1f}", f"{leg.km:,.1f}"] if leg else ["", ""]


def figure_text(name: str, amount: float) -> str:
    """Write a route's figure as "load 40", or as "12.5 km" if its name is its unit."""
    return f"{rounded(amount)} {name}" if name in RoadLeg._fields else f"{name} {rounded(amount)}"


def road_figures(problem: ProblemData) -> list[RouteFigure]:
    """Return each route's minutes of travel and its km, but not the one that is its cost."""
    if (roads := problem.source.roads) is None:
        return []

    def sum_of(name: str, table: Numbers) -> RouteFigure:
        def along(salesman: int, route: Sequence[int]) -> float:
            legs = pairwise(path_of(problem, salesman, route))
            return round(float(sum(table[leg] for leg in legs if np.isfinite(table[leg]))), 9)

        return RouteFigure(name, along)

    figures = {"min": sum_of("minutes", roads.minutes), "km": sum_of("km", roads.km)}
    is_plain = not (problem.uses(Service) or problem.uses(Factor))
    return [own for unit, own in figures.items() if not is_plain or unit != problem.source.unit]
