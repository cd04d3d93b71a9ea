"""From a file to a Problem. Each format's module turns text into the arguments of `Problem`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lexitour.model.errors import InputError
from lexitour.model.problem import Objective, Problem
from lexitour.model.team import Team, TeamStops
from lexitour.read import problem_json, tsplib
from lexitour.read.files import FilePath, naming, read_text
from lexitour.read.overrides import overridden


def read(
    path: FilePath,
    *,
    stops: TeamStops | None = None,
    salesmen: Team | None = None,
    objective: Objective | None = None,
    depot: int | str | None = None,
    metric: str | None = None,
    end: int | str | Sequence[int | str | None] | None = None,
    capacity: float | Sequence[float | None] | None = None,
    max_cost: float | Sequence[float | None] | None = None,
    factor: float | Sequence[float | None] | None = None,
) -> Problem:
    """Read a problem JSON, or a TSPLIB or CVRPLIB file.

    The options are those of `Problem`, and override the file. With no team in either there is one
    salesman. A `depot` given as text is a name or the file's own number for a city; an int is a
    position from 0. `end`, `capacity`, `max_cost` and `factor` are those of `Salesman`: one value
    for all, or a list with one for each.

    Raises:
        InputError: With the file, the place and the cause.
    """
    rules = {"end": end, "capacity": capacity, "max_cost": max_cost, "factor": factor}
    with naming(path):
        stated = _arguments(read_text(path), Path(path).suffix.lower())
        return overridden(stated, stops, salesmen, objective, depot, metric, rules)


def _arguments(text: str, extension: str) -> dict[str, Any]:
    # The content comes first, as a file may be misnamed or arrive through a pipe.
    if text.lstrip().startswith(("{", "[")):
        return problem_json.arguments(text)
    if tsplib.is_tsplib(text) or extension in (".tsp", ".atsp", ".vrp"):
        return tsplib.arguments(text)
    if extension == ".json":
        return problem_json.arguments(text)
    raise InputError("the format is not known. Lexitour reads problem JSON, TSPLIB and CVRPLIB.")
