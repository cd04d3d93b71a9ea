"""VROOM's problem JSON. What cannot be honoured is refused, and what differs gets a warning."""

from functools import partial
from typing import Any

import numpy as np

from lexitour.model.errors import InputError, counted
from lexitour.model.warning import InputWarning
from lexitour.read.clock.cells import UnreadableError
from lexitour.read.clock.options import option_columns
from lexitour.read.clock.travel import speeds_in
from lexitour.read.hints import Hints
from lexitour.read.parts import Whole
from lexitour.read.units import Unit
from lexitour.read.vroom import prices
from lexitour.read.vroom.cities import Cities
from lexitour.read.vroom.entry import Entry, UnreadKeys, not_honoured
from lexitour.read.vroom.loads import loads_of
from lexitour.read.vroom.matrices import Matrices, has_matrices, stated_matrices, straight_lines
from lexitour.read.vroom.records import Job, Vehicle, jobs_of, vehicles_of
from lexitour.read.vroom.times import DIFFERS, enter_clock, has_time_limits

_KEYS = ("jobs", "shipments", "vehicles", "matrices", "matrix", "options")
# Those of VROOM's web service that set its effort or its output, and not the problem.
_HARMLESS_OPTIONS = ("g", "l", "t", "x")


def vroom_problem(given: dict[str, Any], hints: Hints) -> Whole:
    problem = Entry(given, "", _KEYS, UnreadKeys(hints))
    if problem.items("shipments"):
        raise not_honoured("", "shipments", "it does not pair a pickup with a delivery")
    problem.inner("options", _HARMLESS_OPTIONS)
    vehicles = vehicles_of(problem)
    jobs = jobs_of(problem, vehicles)
    whole = Whole(arguments={}, has_used_speed=True)
    counts = f"{counted(len(jobs), 'job')} and {counted(len(vehicles), 'vehicle')}"
    whole.notes.append(f"a problem for VROOM, with {counts}")
    _Translation(whole, problem, jobs, vehicles).enter(hints.speed, hints.unit_of_roads)
    return whole


class _Translation:
    def __init__(self, whole: Whole, problem: Entry, jobs: list[Job], vehicles: list[Vehicle]):
        self.whole, self.problem, self.jobs, self.vehicles = whole, problem, jobs, vehicles

    def enter(self, speed: object, unit_of_roads: Unit | None) -> None:
        """Fill in the problem. VROOM asks a server for what the file lacks, and here options do."""
        by_row = has_matrices(self.problem) and unit_of_roads is None
        if speed is not None and (by_row or unit_of_roads is not None):
            raise InputError("--speed cannot apply, as the travel times are given.")
        self.cities = cities = Cities(self.jobs, self.vehicles, by_row)
        self._enter_cities_and_team()
        if by_row:
            self._enter_matrices(stated_matrices(self.problem, self.vehicles, cities))
        elif len({own.profile for own in self.vehicles}) > 1:
            raise not_honoured("", "profile", "vehicles of different profiles need their matrices")
        elif unit_of_roads is not None:
            self._enter_roads(unit_of_roads)
        elif speed is not None:
            km_an_hour = _km_an_hour(speed)
            self.whole.notes.append(f"travel is in straight lines at {km_an_hour:g} km/h")
            self._enter_matrices({self.vehicles[0].profile: straight_lines(cities, km_an_hour)})
        else:
            self._enter_points_alone()
        self._enter_priorities()
        self.problem.unread.enter_in(self.whole)

    def _enter_cities_and_team(self) -> None:
        cities, stated = self.cities, self.whole.arguments
        stated["cities"] = cities.names
        if points := cities.points():
            stated |= {"points": points, "metric": "haversine"}
        stated["salesmen"] = [
            {
                "name": own.name,
                "stops": [0, own.max_tasks],
                "start": cities.base(own.start),
                "end": cities.base(own.end),
                "fixed_cost": own.fixed or None,
            }
            for own in self.vehicles
        ]
        if any(job.skills for job in self.jobs):
            stated["skills"] = cities.by_city([job.skills or None for job in self.jobs])
            self._give("skills", [own.skills for own in self.vehicles])
        if loads := loads_of(self.jobs, self.vehicles):
            stated["demands"] = cities.by_city(loads[0])
            self._give("capacity", loads[1])

    def _give(self, key: str, values: list[Any]) -> None:
        for salesman, value in zip(self.whole.arguments["salesmen"], values, strict=True):
            salesman[key] = value

    def _enter_matrices(self, profiles: dict[str, Matrices]) -> None:
        stated, vehicles = self.whole.arguments, self.vehicles
        matrices = [profiles[own.profile] for own in vehicles]
        tariffs = list(map(prices.tariff_of, vehicles, matrices))
        costs, factors = prices.costs_and_factors(matrices, tariffs)
        stated |= costs
        self._give("factor", factors)
        self._enter_other_prices(tariffs)
        is_plain = self._is_plain() and all(own.costs is None for own in matrices)
        self.whole.unit = "s" if is_plain else None
        self.whole.notes.append(f"costs are {'seconds of travel' if is_plain else 'as in VROOM'}")
        if not is_plain:
            stated["durations"] = matrices[0].durations
        if not is_plain and len(profiles) > 1:
            stated["durations"] = np.stack([own.durations for own in matrices])
        if not is_plain or self._has_times():
            enter_clock(self.whole, self.jobs, vehicles, self.cities)

    def _enter_roads(self, unit: Unit) -> None:
        """The roads will give the costs, in minutes or km. Prices become factors on those."""
        vehicles, is_time, is_plain = self.vehicles, unit.quantity == "time", self._is_plain()
        tariffs = [prices.Tariff(own.per_second, own.per_km / 1000) for own in vehicles]
        in_a_unit = float(unit.size or 1)
        if is_plain:
            tariffs = [prices.Tariff(*np.array([is_time, not is_time]) / in_a_unit)] * len(vehicles)
        for vehicle, own in zip(vehicles, tariffs, strict=True):
            if (own.metre or not own.second) if is_time else (own.second or not own.metre):
                cause = "the roads give one cost: 'per_hour', or 'per_km' with --minimise distance"
                raise not_honoured(vehicle.place, "costs", cause)
        self._give("factor", [round(sum(own) * in_a_unit, 12) for own in tariffs])
        self._enter_other_prices(tariffs)
        if not is_plain or self._has_times():
            enter_clock(self.whole, self.jobs, vehicles, self.cities)

    def _enter_points_alone(self) -> None:
        """Without limits or prices, the shortest plan is the quickest at any speed."""
        is_limited = any(
            own.max_travel_time is not None or own.max_distance is not None for own in self.vehicles
        )
        if is_limited or has_time_limits(self.jobs, self.vehicles) or not self._is_plain():
            raise InputError(
                "this problem for VROOM has no matrices, but its limits or costs need travel "
                "times. Take them from a map with --roads, or give an average --speed in km/h."
            )
        if self._has_times():
            self.whole.notes.append("setup and service are not read, as travel has no times")
        message = (
            "There are no matrices, so legs are straight lines, where VROOM would ask a routing "
            "server. Use --roads for the roads, or --speed to accept straight lines."
        )
        self.whole.warnings.append(InputWarning(DIFFERS, message))

    def _enter_other_prices(self, tariffs: list[prices.Tariff]) -> None:
        if task_costs := prices.task_costs(self.jobs, self.vehicles):
            self.whole.arguments["service"] = self.cities.by_city(task_costs)
        limit_of = partial(prices.max_cost, has_task_costs=bool(task_costs))
        self._give("max_cost", list(map(limit_of, self.vehicles, tariffs)))

    def _is_plain(self) -> bool:
        return all(own.is_plain for own in self.vehicles)

    def _has_times(self) -> bool:
        has_lengths = any(job.setup or job.service for job in self.jobs)
        return has_lengths or has_time_limits(self.jobs, self.vehicles)

    def _enter_priorities(self) -> None:
        """VROOM wants the highest sum of priorities, then the most jobs, then the least cost."""
        levels = sorted({job.priority for job in self.jobs}, reverse=True)
        classes = {level: 1 + rank for rank, level in enumerate(levels)}
        by_job = [classes[job.priority] for job in self.jobs]
        self.whole.arguments["priorities"] = self.cities.by_city(by_job)
        self.whole.notes.append("as in VROOM, jobs that do not fit are left out")
        if len(above_zero := [level for level in levels if level]) > 1:
            message = (
                "VROOM adds priorities up, so several lower jobs can outweigh a higher one. "
                f"Lexitour never gives up a job of priority {above_zero[0]} for any number of "
                f"priority {above_zero[1]}. That matters only if jobs are left out."
            )
            self.whole.warnings.append(InputWarning(DIFFERS, message))


def _km_an_hour(speed: object) -> float:
    try:
        return speeds_in(option_columns({"speed": speed})["speed"])[0]
    except UnreadableError as error:
        raise InputError(f"{error}.") from None
