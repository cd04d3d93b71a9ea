"""Large cases in which every salesman has an exact number of stops."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

import lexitour

_STOPS = {
    "kroA200": (13, 26, 39, 53, 68),
    "lin318": (52, 105, 160),
    "rat783": (*[78] * 9, 80),
    "pr1002": (66, 133, 200, 266, 336),
    "pr2392": (*[119] * 19, 130),
}


@dataclass(frozen=True)
class MapCase:
    path: Path
    stops: tuple[int, ...]

    @property
    def name(self) -> str:
        return self.path.stem

    def problem(self) -> lexitour.Problem:
        return lexitour.read(self.path, stops=list(self.stops))


@dataclass(frozen=True)
class TeamCase:
    """Random points. A leg costs its length times a salesman's factor, and up to `noise` more."""

    name: str
    stops: tuple[int, ...]
    factors: tuple[float, ...]
    noise: float

    def problem(self) -> lexitour.Problem:
        size = sum(self.stops) + 1
        random = np.random.default_rng(size)
        points = random.uniform(0, 1000, (size, 2))
        lengths = np.linalg.norm(points[:, None] - points, axis=-1)
        delays = 1 + self.noise * random.random((len(self.stops), size, size))
        costs = np.rint(np.array(self.factors)[:, None, None] * lengths * delays).astype(int)
        return lexitour.Problem(costs, by="salesman", points=points, stops=list(self.stops))


TEAM_CASES = (
    TeamCase("factors300", (40, 65, 85, 109), (1.5, 1, 1.3, 1.15), noise=0),
    TeamCase("delays500", (60, 80, 100, 120, 139), (1, 1, 1, 1, 1), noise=0.5),
)


def map_cases(data: Path) -> list[MapCase]:
    cases = [MapCase(data / "tsplib" / f"{name}.tsp", stops) for name, stops in _STOPS.items()]
    return [case for case in cases if case.path.is_file()]
