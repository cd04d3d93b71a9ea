"""The published cases with their best known costs, and the formats that their files come in."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import lexitour
from lexitour.problem import data_of

BEST_KNOWN = "best_known.csv"
BEST_KNOWN_WITH_RULES = "best_known_rules.csv"
_METRICS = {"EUC_2D": "rounded", "ATT": "tsplib-att", "CEIL_2D": "tsplib-ceil"}


@dataclass(frozen=True)
class PublishedCase:
    set: str
    path: Path
    salesmen: int
    stops: tuple[int, int | None]
    objective: str
    metric: str | None
    best_known: float

    @property
    def name(self) -> str:
        return f"{self.path.stem}, m = {self.salesmen}"

    def problem(self) -> lexitour.Problem:
        team = {"stops": [self.stops] * self.salesmen, "objective": self.objective}
        if self.path.suffix == ".txt":
            return lexitour.Problem(**self._he_hao_points(), **team)
        if self.path.suffix == ".vrp":
            # Every demand is 1, so the counts stand in for the file's capacity.
            stated = lexitour.read(self.path, metric=self.metric)
            return lexitour.Problem(points=stated.points, metric=stated.metric, **team)
        problem = lexitour.read(self.path, metric=self.metric, **team)
        if self.set != "latency":
            return problem
        distances = data_of(problem).costs.tables().values
        waiting = np.arange(len(problem.cities), 0, -1)
        return lexitour.Problem(waiting[:, None, None] * distances, by="leg", **team)

    def _he_hao_points(self) -> dict[str, object]:
        """These files name their distance rule, and have rows of a number, x and y."""
        text = self.path.read_text(encoding="utf-8")
        rows = [line.split() for line in text.splitlines()]
        points = [[float(x), float(y)] for _, x, y in filter(_is_point, rows)]
        own_metric = next(_METRICS[word] for word in text.split() if word in _METRICS)
        return {"points": points, "metric": self.metric or own_metric}


def published_cases(data: Path) -> list[PublishedCase]:
    with (data / BEST_KNOWN).open(encoding="utf-8", newline="") as table:
        return [
            PublishedCase(
                set=row["set"],
                path=data / row["file"],
                salesmen=int(row["salesmen"]),
                stops=(int(row["min_stops"]), int(row["max_stops"]) if row["max_stops"] else None),
                objective=row["objective"],
                metric=None if row["metric"] == "file" else row["metric"],
                best_known=float(row["best_known"]),
            )
            for row in csv.DictReader(table)
        ]


@dataclass(frozen=True)
class WindowsCase:
    set: str
    path: Path
    best_known: float

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def family(self) -> str:
        """Such as RC2, or the authors of a set with one salesman."""
        if self.path.suffix == ".vrp":
            return re.match(r"[A-Z]+\d", self.name)[0]
        return self.set.removeprefix("tsptw-")

    def problem(self) -> lexitour.Problem:
        return lexitour.read(self.path, truncate=1 if self.path.suffix == ".vrp" else None)


def windows_cases(data: Path, group: str) -> list[WindowsCase]:
    """Return the cases of the sets whose names begin so, family by family."""
    cases = [WindowsCase(*row) for row in _rows_with_rules(data, group)]
    return sorted(cases, key=lambda case: case.family)


@dataclass(frozen=True)
class FleetCase:
    path: Path
    best_known: float

    @property
    def name(self) -> str:
        return self.path.stem

    def problem(self) -> lexitour.Problem:
        return lexitour.read(self.path)


def fleet_cases(data: Path, group: str) -> list[FleetCase]:
    return [FleetCase(path, cost) for _, path, cost in _rows_with_rules(data, group)]


def _rows_with_rules(data: Path, group: str) -> list[tuple[str, Path, float]]:
    with (data / BEST_KNOWN_WITH_RULES).open(encoding="utf-8", newline="") as table:
        return [
            (row["set"], data / row["file"], float(row["best_known"]))
            for row in csv.DictReader(table)
            if row["set"].startswith(group)
        ]


def _is_point(row: list[str]) -> bool:
    return len(row) == 3 and row[0].isdigit()
