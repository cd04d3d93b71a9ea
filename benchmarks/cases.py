"""The problems: the paper's uniform costs in [0, 100] for each kind of cost, and files."""

import random
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import lexitour
from lexitour.paper import table_one

Kind = Literal["shared", "salesman", "leg", "facility", "longest", "slots"]
Stops = tuple[int, ...]
ProblemJson = dict[str, Any]

KIND_TITLES: dict[Kind, str] = {
    "shared": "shared",
    "salesman": "by salesman",
    "leg": "by leg",
    "facility": "by facility",
    "longest": "`longest`",
    "slots": "one slot a leg",
}
TRIALS, HIGHEST_COST = table_one.TRIALS, table_one.HIGHEST_COST

TABLE_ONE_ROWS: dict[int, tuple[Stops, ...]] = {
    cities: tuple(row.stops for row in table_one.ROWS if row.cities == cities)
    for cities in (10, 20, 30)
}


@dataclass(frozen=True)
class Case:
    """One random problem. Its name is its seed, so no two rows, kinds or trials share costs."""

    kind: Kind
    stops: Stops
    trial: int = 0

    @property
    def cities(self) -> int:
        return sum(self.stops) + 1

    @property
    def name(self) -> str:
        return f"{self.kind} {listed(self.stops)} trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        return lexitour.Problem(**self.problem_json())

    def problem_json(self) -> ProblemJson:
        legs = self.cities - 1 + len(self.stops)
        team = {"salesmen": [{"stops": count} for count in self.stops]}
        match self.kind:
            case "shared":
                return team | {"costs": self._layers(1)[0]}
            case "longest":
                return team | {"costs": self._layers(1)[0], "objective": "longest"}
            case "salesman":
                return team | {"costs": self._layers(len(self.stops)), "by": "salesman"}
            case "leg":
                return team | {"costs": self._layers(max(self.stops) + 1), "by": "leg"}
            case "facility":
                limits = [legs // 6, legs // 3, legs - legs // 6 - legs // 3]
            case "slots":
                limits = [1] * legs
        costs = self._layers(len(limits))
        return team | {"costs": costs, "by": "facility", "facility_limits": limits}

    def _layers(self, count: int) -> list[list[list[int]]]:
        draw, cities = random.Random(self.name).randint, range(self.cities)
        return [
            [[0 if i == j else draw(0, HIGHEST_COST) for j in cities] for i in cities]
            for _ in range(count)
        ]


@dataclass(frozen=True)
class FileCase:
    path: Path
    stops: Stops

    @property
    def name(self) -> str:
        return f"{self.path.name} {listed(self.stops)}"

    def problem(self) -> lexitour.Problem:
        return lexitour.read(self.path, stops=self.stops)


def trials(kind: Kind, stops: Stops, count: int = TRIALS) -> list[Case]:
    return [Case(kind, stops, trial) for trial in range(count)]


def two_three_four(cities: int) -> Stops:
    """Split the cities besides the depot among three salesmen, as near 2:3:4 as counts allow."""
    first, second = round((cities - 1) * 2 / 9), round((cities - 1) * 3 / 9)
    return first, second, cities - 1 - first - second


def listed(stops: Stops) -> str:
    return ",".join(map(str, stops))
