"""From files to a Problem. Each file gives parts, which are joined and then overridden."""

from collections.abc import Sequence, Sized
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexitour.model import log
from lexitour.model.data import CostKind, Objective
from lexitour.model.errors import InputError, counted, one_of
from lexitour.model.labels import distance_name
from lexitour.model.metrics import METRICS
from lexitour.model.source import ChargeUnits, Source
from lexitour.model.team import TeamStops
from lexitour.model.warning import InputWarning
from lexitour.problem import Problem, data_of, with_source
from lexitour.read.assembly import assembled
from lexitour.read.bases import doubted_bases, doubts_about_bases, note_on_bases, with_default_depot
from lexitour.read.blame import blaming, check_limit_has_loads
from lexitour.read.clock.base_hours import with_hours_of_bases
from lexitour.read.column_roles import record_outcome
from lexitour.read.cvrplib import with_enough_vehicles
from lexitour.read.files import FilePath, naming
from lexitour.read.former import without_former_salesmen
from lexitour.read.hints import PLACE_COLUMNS, Columns, checked_hints
from lexitour.read.inputs import Input, NamedInput, further_part, named_input, parts_of_input
from lexitour.read.names import city_finder, with_salesmen_named
from lexitour.read.omissions import forbid_legs, skip_unlocated
from lexitour.read.overrides import overridden
from lexitour.read.parts import (
    Assembly,
    Depots,
    Orders,
    Part,
    Places,
    Roster,
    Whole,
    has_costs_by_salesman,
)
from lexitour.read.raw_columns import corrected_notes
from lexitour.read.teams import TeamOptions, fitting_for
from lexitour.read.truncation import truncated
from lexitour.salesman import Team

if TYPE_CHECKING:
    from lexitour.read.by_road import RoadOptions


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
    fixed_cost: float | Sequence[float | None] | None = None,
    may_stay_home: bool | None = None,
    days: str | int | Sequence[str] | None = None,
    move_cost: float | str | None = None,
    share: str | Sequence[str] | None = None,
    within: float | str | None = None,
    shift: str | Sequence[float | str] | None = None,
    service_time: float | str | None = None,
    breaks: str | Sequence[str] | None = None,
    max_duration: float | str | None = None,
    speed: float | str | None = None,
    team: Input | None = None,
    places: Input | None = None,
    orders: Input | None = None,
    depots: Input | None = None,
    sheet: str | Sequence[str] | None = None,
    columns: Columns | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    blanks: str | None = None,
    repeats: str | None = None,
    encoding: str | None = None,
    by: CostKind | None = None,
    no_road: float | None = None,
    unlocated: str | None = None,
    strict: bool = False,
    truncate: int | None = None,
    service_as: str | None = None,
    roads: FilePath | None = None,
    minimise: str | None = None,
    profile: str | None = None,
    refresh_roads: bool = False,
    geocode: str | None = None,
    country: str | None = None,
    refresh_geocode: bool = False,
    absent: str | Sequence[str] = (),
) -> Problem:
    """Read any file that the command reads, an open file, a pandas DataFrame, or JSON as a dict.

    `stops` to `metric` are the options of `Problem`, and override the file. With no team in either
    there is one salesman. A `depot` given as text is a name or the file's own number for a city; an
    int is a position from 0. `end` to `may_stay_home` are those of `Salesman`: one value for all,
    or a list with one for each. With a `fixed_cost`, anyone may stay home unless you say otherwise.

    `days="Mon-Fri"` gives each salesman a route on each day. `move_cost` is the charge for taking
    a place from its usual salesman, or "never". `share` names a column, or "stops", of which each
    route has an equal share, give or take `within`: 0.05 by default, or text such as "3%".

    `shift` to `speed` give one value for all, written as in a spreadsheet: `shift="8:00-16:00"`,
    `service_time=15`, `breaks="30 min at 12:00-13:30"`, `max_duration="8 h"`, and `speed=30` in
    km/h.

    `team` is a table of salesmen, and `places` a list of places to go with a table of costs. Each
    row of `orders` is a stop at one of the places, and `depots` lists bases apart from them. With
    a list of places, `depot` may also be coordinates, as in `"52.2, 0.12"`. The others settle what
    a spreadsheet leaves open, as the command's options of the same names do.
    `no_road` is a cost that stands for a forbidden leg, and `unlocated="skip"` leaves out the
    places without coordinates. The problem's `understood` says how the files were read.
    `strict` refuses a problem that has `warnings`. `truncate` cuts each distance down to so many
    decimals, and `service_as="time"` keeps service out of the cost.

    `roads` is the address of an OSRM server, or an .osm.pbf file, from which the costs and travel
    times are then taken. `minimise` is "time" or "distance", and `profile` "car", "bicycle" or
    "foot". The answers are kept, and `refresh_roads` asks for them again.

    `geocode` looks up the places that have no coordinates. It is "towns", or the address of a
    Nominatim server, and `country` is a code such as "GB" that narrows the search. A server's
    answers are kept, and `refresh_geocode` asks for them again.

    `absent` names those who were taken out of the team, but whom `allowed` or `owners` still name.

    Raises:
        InputError: With the file, the place and the cause.
    """
    main = named_input(path)
    with naming(main.name):
        metric = None if metric is None else one_of(metric, METRICS, "metric")
    hints = checked_hints(
        columns, sheet, encoding, metric, layout=layout, decimal=decimal, blanks=blanks,
        repeats=repeats, unlocated=unlocated, by=by, service_as=service_as,
    )  # fmt: skip
    by_road = _road_options(roads, minimise, profile, refresh_roads)
    if by_road is not None and (truncate is not None or no_road is not None):
        raise InputError("--truncate and --no-road cannot apply to the costs from --roads.")
    if geocode is not None or country is not None or refresh_geocode:
        # Imported here, to keep start-up short.
        from lexitour.geocode.geocoder import geocoder_for

        hints = replace(hints, geocoder=geocoder_for(geocode, country, refresh_geocode))
    hints = replace(hints, speed=speed, unit_of_roads=by_road.unit if by_road else None)
    inputs = [main]
    parts = parts_of_input(
        main, hints if places is None else hints.without_numbers(PLACE_COLUMNS), None
    )
    further_hints = replace(hints, sheets=(), layout=None)
    if has_costs_by_salesman(parts):
        further_hints = further_hints.without_numbers(["salesman"])
    for given, kind in ((places, Places), (orders, Orders), (depots, Depots), (team, Roster)):
        if given is not None:
            inputs.append(named_input(given))
            further = further_part(inputs[-1], further_hints, kind)
            further.notes += [
                f"{inputs[-1].name} replaces the {part.notes[0]} in {main.name}"
                for part in parts
                if isinstance(part, kind) and part.notes
            ]
            if kind is Places and [type(part) for part in parts] == [Places]:
                further.warnings.append(_doubt_about_two_lists(main.name, inputs[-1].name))
            parts = [part for part in parts if not isinstance(part, kind)] + [further]
    rules: dict[str, Any] = {
        "end": end,
        "capacity": capacity,
        "max_cost": max_cost,
        "factor": factor,
    }
    is_fleet = may_stay_home is None and fixed_cost is not None
    rules |= {"fixed_cost": fixed_cost, "may_stay_home": True if is_fleet else may_stay_home}
    with naming(main.name):
        hints.check_columns_were_found()
    times = {
        "shift": shift, "service_time": service_time, "break": breaks,
        "max_duration": max_duration, "speed": speed,
    }  # fmt: skip
    given_rules = [key for key in rules if rules[key] is not None]
    unit = by_road.unit if by_road else None
    assembly = assembled(parts, main.name, hints, given_rules, times, salesmen, depot, unit)
    depot = assembly.depot
    if hints.geocoder is not None and hints.geocoder.credit is None:
        assembly.notes.append("--geocode finds nothing to look up")
    rules |= {key: [value] for key, value in assembly.rules_for_all.items()}
    with naming(main.name):
        if no_road is not None:
            forbid_legs(assembly, no_road)
    if hints.unlocated == "skip":
        with naming(assembly.places.place if assembly.places else main.name):
            skip_unlocated(assembly, depot)
    if not isinstance(salesmen, Sized):
        check_limit_has_loads(assembly, main.name, capacity)
    with naming(main.name):
        options = TeamOptions(salesmen, days, move_cost, share, within, may_stay_home)
        fitting = fitting_for(assembly, options)
    stated, is_whole = assembly.arguments, any(isinstance(part, Whole) for part in parts)
    if not is_whole:
        stated = with_salesmen_named(stated, assembly.types)
        if isinstance(depot, str):
            city = city_finder(stated.get("cities"), assembly.ids)(depot)
            depot = depot if city is None else city
    elif team is None and salesmen is None and _has_open_fleet(parts):
        alters_legs = (
            no_road is not None or truncate is not None or metric not in (None, "euclidean")
        )
        is_altered = objective == "longest" or depot is not None or alters_legs or bool(by_road)
        stated = with_enough_vehicles(stated, stops, rules, is_altered=is_altered)
    if absent:
        with naming(main.name):
            stated = without_former_salesmen(stated, salesmen, absent)
    if truncate is not None:
        with naming(main.name):
            stated, metric = truncated(stated, truncate, metric), None

    def with_depot(depot: int | str | None) -> Problem:
        fitted = fitting.fitted if fitting else None
        return overridden(stated, stops, salesmen, objective, depot, metric, rules, fitted)

    is_depot_stated = depot is not None or "depot" in stated
    with blaming(assembly, main.name):
        if is_whole or is_depot_stated:
            problem = with_depot(depot)
        else:
            problem = with_default_depot(with_depot, assembly, salesmen)
        if not is_whole and "windows" in stated:
            doubted = doubted_bases(data_of(problem), assembly, is_depot_stated)
            problem = with_hours_of_bases(problem, assembly, doubted)
    if by_road is not None:
        with naming(main.name):
            problem = by_road.applied_to(problem, assembly)
    if fitting is not None:
        with blaming(assembly, main.name):
            problem = fitting.finished(problem)
    assembly.warnings += doubts_about_bases(data_of(problem), assembly, is_depot_stated)
    source = _source(problem, assembly, inputs, is_whole)
    is_even = isinstance(stops, str) and stops == "even"
    ignored = frozenset(hints.ignored_headings)
    source = source._replace(has_even_stops=is_even, ignored_headings=ignored)
    problem = with_source(problem, source)
    if strict and (doubts := problem.warnings):
        messages = " ".join(doubt.message for doubt in doubts)
        with naming(main.name):
            raise InputError(f"--strict refuses {counted(len(doubts), 'warning')}. {messages}")
    record_outcome(assembly)
    if problem.understood:
        log.info(f"Read {problem.understood}.")
    return problem


def _road_options(
    roads: FilePath | None, minimise: str | None, profile: str | None, refresh: bool
) -> "RoadOptions | None":
    if roads is None:
        given = {"minimise": minimise, "profile": profile, "refresh-roads": refresh or None}
        if needy := [name for name, value in given.items() if value is not None]:
            raise InputError(f"--{needy[0]} needs --roads: an OSRM server, or a map file.")
        return None
    # Imported here, to keep start-up short.
    from lexitour.read.by_road import RoadOptions

    return RoadOptions(roads, minimise, profile, refresh)


def _doubt_about_two_lists(main: str, places: str) -> InputWarning:
    return InputWarning(
        "unread_table",
        f"Nothing is read from {main}, as --places replaces its list. If it holds the orders for "
        f"those places, give {places} first, and then --orders {main}.",
    )


def _has_open_fleet(parts: list[Part]) -> bool:
    return any(isinstance(part, Whole) and part.has_open_fleet for part in parts)


def _source(
    problem: Problem, assembly: Assembly, inputs: list[NamedInput], is_whole: bool
) -> Source:
    notes = corrected_notes(assembly)
    if not is_whole:
        notes += filter(None, [distance_name(data_of(problem))])
        bases = note_on_bases(data_of(problem))
        notes.append("no route has a base" if assembly.has_idle_depot else bases)
    doubts = () if assembly.has_idle_depot else data_of(problem).source.warnings
    files = [named.file for named in inputs if named.file]
    has_title = inputs[0].file == inputs[0].name
    return Source(
        files=tuple(str(Path(file).absolute()) for file in files),
        title=Path(inputs[0].name).name if has_title else None,
        understood="; ".join(dict.fromkeys(notes)) or None,
        unit=assembly.unit,
        extras=assembly.extras,
        shares=tuple(assembly.shares.values()),
        load_names=tuple(assembly.load_names),
        charge_units=ChargeUnits(**assembly.charge_units),
        priority_names=assembly.priority_names,
        time_headings=assembly.time_headings,
        team_heading=assembly.roster.heading if assembly.roster else None,
        facilities=assembly.facilities,
        warnings=(*assembly.warnings, *doubts),
        roads=assembly.roads,
        credit=assembly.geocoder.credit if assembly.geocoder else None,
    )
