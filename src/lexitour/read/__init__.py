"""From files to a Problem. Each file gives parts, which are joined and then overridden."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple, Protocol, runtime_checkable

from lexitour.model.errors import InputError, one_of, shown
from lexitour.model.metrics import METRICS
from lexitour.model.problem import CostKind, Objective, Problem, distance_name, with_source
from lexitour.model.source import Source
from lexitour.model.team import Team, TeamStops
from lexitour.read.assembly import Assembly, assembled, city_called, with_salesmen_named
from lexitour.read.files import FilePath, naming, read_content
from lexitour.read.formats import parts_of_content, parts_of_dataframe
from lexitour.read.hints import PLACE_COLUMNS, Columns, Hints, checked_hints
from lexitour.read.overrides import overridden
from lexitour.read.parts import Part, Places, Roster, Whole, has_costs_by_salesman


@runtime_checkable
class DataFrame(Protocol):
    def itertuples(self) -> Any: ...


Input = FilePath | IO[Any] | DataFrame


def read(
    path: Input,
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
    team: Input | None = None,
    places: Input | None = None,
    sheet: str | Sequence[str] | None = None,
    columns: Columns | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    blanks: str | None = None,
    repeats: str | None = None,
    encoding: str | None = None,
    by: CostKind | None = None,
) -> Problem:
    """Read any file that the command reads, an open file, or a pandas DataFrame.

    `stops` to `metric` are the options of `Problem`, and override the file. With no team in either
    there is one salesman. A `depot` given as text is a name or the file's own number for a city; an
    int is a position from 0. `end`, `capacity`, `max_cost` and `factor` are those of `Salesman`:
    one value for all, or a list with one for each.

    `team` is a table of salesmen, and `places` a list of places to go with a table of costs. The
    others settle what a spreadsheet leaves open, as the command's options of the same names do.
    The problem's `understood` says how the files were read.

    Raises:
        InputError: With the file, the place and the cause.
    """
    main = _named(path)
    with naming(main.name):
        metric = None if metric is None else one_of(metric, METRICS, "metric")
    hints = checked_hints(
        columns, sheet, encoding, metric, layout=layout, decimal=decimal, blanks=blanks,
        repeats=repeats, by=by,
    )  # fmt: skip
    inputs = [main]
    parts = _parts(main, hints if places is None else hints.unnumbered(PLACE_COLUMNS), None)
    others = replace(hints, sheets=(), layout=None)
    others = others.unnumbered(["salesman"]) if has_costs_by_salesman(parts) else others
    for given, kind in ((places, Places), (team, Roster)):
        if given is not None:
            inputs.append(_named(given))
            further = _parts(inputs[-1], others, kind)
            parts = [part for part in parts if not isinstance(part, kind)] + further
    rules = {"end": end, "capacity": capacity, "max_cost": max_cost, "factor": factor}
    with naming(main.name):
        hints.check_columns_were_found()
        assembly = assembled(parts)
        stated = assembly.arguments
        is_whole = any(isinstance(part, Whole) for part in parts)
        if not is_whole:
            stated = with_salesmen_named(stated)
            if isinstance(depot, str):
                city = city_called(depot, stated.get("cities"), assembly.ids)
                depot = depot if city is None else city
        problem = overridden(stated, stops, salesmen, objective, depot, metric, rules)
    return with_source(problem, _source(problem, assembly, inputs, is_whole))


class _Named(NamedTuple):
    given: Any
    name: str
    file: str | None


def _named(given: object) -> _Named:
    if isinstance(given, DataFrame):
        return _Named(given, "the DataFrame", None)
    if isinstance(given, str | os.PathLike) and isinstance(name := os.fspath(given), str) and name:
        return _Named(given, name, name)
    if not hasattr(given, "read"):
        raise InputError(f"expected the path of a file, not {shown(given)}.")
    name = getattr(given, "name", None)
    if name == "<stdin>":
        return _Named(given, "standard input", "/dev/stdin")
    return (
        _Named(given, name, name)
        if name and isinstance(name, str)
        else _Named(given, "the stream", None)
    )


def _parts(source: _Named, hints: Hints, wanted: type[Part] | None) -> list[Part]:
    with naming(source.name):
        if isinstance(source.given, DataFrame):
            parts = parts_of_dataframe(source.given, hints, wanted)
        else:
            extension = Path(source.name).suffix.lower()
            parts = parts_of_content(read_content(source.given), extension, hints, wanted)
        if wanted is not None and not isinstance(parts[0], wanted):
            raise InputError(f"expected a table of {'places' if wanted is Places else 'salesmen'}.")
    for part in parts:
        part.place = source.name
    return parts


def _source(problem: Problem, assembly: Assembly, inputs: list[_Named], is_whole: bool) -> Source:
    notes = list(assembly.notes)
    if not is_whole:
        notes += filter(None, [distance_name(problem)])
        notes.append(f"the depot is {shown(problem.cities[problem.depot])}")
    files = [source.file for source in inputs if source.file]
    has_title = inputs[0].file == inputs[0].name
    return Source(
        files=tuple(str(Path(file).absolute()) for file in files),
        title=Path(inputs[0].name).name if has_title else None,
        understood="; ".join(notes) or None,
        unit=assembly.unit,
        extras=assembly.extras,
        facilities=assembly.facilities,
    )
