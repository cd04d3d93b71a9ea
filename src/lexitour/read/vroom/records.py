"""VROOM's jobs and vehicles as the file states them, in its own words and units."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, shown
from lexitour.read.vroom.entry import Entry, Location, Window, not_honoured

SECONDS_AN_HOUR = 3600

_JOB_KEYS = (
    *("id", "description", "location", "location_index", "skills", "priority", "time_windows"),
    *("setup", "service", "setup_per_type", "service_per_type", "amount", "delivery", "pickup"),
)
_VEHICLE_KEYS = (
    *("id", "description", "profile", "type", "start", "start_index", "end", "end_index"),
    *("capacity", "costs", "skills", "time_window", "breaks", "speed_factor"),
    *("max_tasks", "max_travel_time", "max_distance"),
)
_COST_KEYS = ("fixed", "per_hour", "per_task_hour", "per_km")
_BREAK_KEYS = ("id", "description", "time_windows", "service", "max_load")
_SLOWEST, _FASTEST = 0.001, 5


class Job(NamedTuple):
    place: str  # in a message
    name: str
    location: Location
    setup: Cost
    service: Cost
    delivery: list[Cost]
    pickup: list[Cost]
    skills: list[str]
    priority: int
    windows: list[Window]


class Vehicle(NamedTuple):
    place: str
    name: str
    type: str | None
    profile: str
    start: Location | None
    end: Location | None
    capacity: list[Cost]
    skills: list[str]
    window: Window | None
    breaks: list[tuple[Window, Cost]]
    speed_factor: Cost
    fixed: Cost
    per_hour: Cost
    per_task_hour: Cost
    per_km: Cost
    max_tasks: int | None
    max_travel_time: Cost | None
    max_distance: Cost | None

    @property
    def slowness(self) -> float:
        """His seconds for each of the matrix. VROOM keeps two decimals of it."""
        return math.floor(1 / self.speed_factor * 100 + 0.5) / 100

    @property
    def per_second(self) -> float:
        """What a second of the matrix costs him."""
        return self.slowness * self.per_hour / SECONDS_AN_HOUR

    @property
    def has_own_tariff(self) -> bool:
        return self.per_hour != SECONDS_AN_HOUR or self.per_km != 0

    @property
    def is_plain(self) -> bool:
        """Tell whether all that he pays is the matrix's seconds."""
        return not (self.has_own_tariff or self.fixed or self.per_task_hour or self.slowness != 1)


def vehicles_of(problem: Entry) -> list[Vehicle]:
    return [_vehicle(entry) for entry in _entries(problem, "vehicle", _VEHICLE_KEYS)]


def jobs_of(problem: Entry, vehicles: list[Vehicle]) -> list[Job]:
    types = {own.type for own in vehicles}
    return [_job(entry, types) for entry in _entries(problem, "job", _JOB_KEYS)]


def _entries(problem: Entry, noun: str, known: Collection[str]) -> Iterator[Entry]:
    """Yield the jobs or the vehicles. Messages call each by its id."""
    if not (items := problem.items(f"{noun}s")):
        raise InputError(f"there are no {noun}s.")
    ids = set()
    for position, item in enumerate(items):
        entry = Entry(item, f"{noun}s[{position}]", known, problem.unread)
        if (number := entry.whole("id")) is None:
            raise InputError(f"{entry.place} has no 'id'.")
        if number in ids:
            raise InputError(f"two {noun}s have the id {shown(number)}.")
        ids.add(number)
        entry.place = f"{noun} {shown(number)}"
        yield entry


def _name(entry: Entry) -> str:
    description = (entry.text("description") or "").strip()
    return f"{description} ({entry.place})" if description else entry.place


def _job(entry: Entry, types: set[str | None]) -> Job:
    if (location := entry.location("location")) is None:
        raise InputError(f"{entry.place} has neither 'location' nor 'location_index'.")
    is_old = entry.members.keys().isdisjoint({"delivery", "pickup"})
    return Job(
        place=entry.place,
        name=_name(entry),
        location=location,
        setup=_for_every_type(entry, "setup", types),
        service=_for_every_type(entry, "service", types),
        delivery=entry.figures("amount" if is_old else "delivery"),
        pickup=entry.figures("pickup"),
        skills=entry.skills(),
        priority=entry.whole("priority") or 0,
        windows=entry.windows("time_windows"),
    )


def _for_every_type(entry: Entry, key: str, types: set[str | None]) -> Cost:
    usual, by_type = entry.figure(key), f"{key}_per_type"
    if not isinstance(stated := entry.members.get(by_type, {}), dict):
        raise InputError(f"{entry.at(by_type)}: expected an object, not {shown(stated)}.")
    own = entry.inner(by_type, stated)
    figures = {usual if kind is None else own.figure(kind, usual) for kind in types}
    if len(figures) > 1:
        raise not_honoured(entry.place, by_type, "a stop takes as long whoever makes it")
    return figures.pop()


def _vehicle(entry: Entry) -> Vehicle:
    start, end = entry.location("start"), entry.location("end")
    if start is None and end is None:
        raise InputError(f"{entry.place} has neither a start nor an end.")
    if not _SLOWEST <= (speed := entry.figure("speed_factor", 1)) <= _FASTEST:
        raise InputError(
            f"{entry.at('speed_factor')}: {speed} is not from {_SLOWEST} to {_FASTEST}."
        )
    costs = entry.inner("costs", _COST_KEYS)
    return Vehicle(
        place=entry.place,
        name=_name(entry),
        type=entry.text("type"),
        profile=entry.text("profile") or "car",
        start=start,
        end=end,
        capacity=entry.figures("capacity"),
        skills=entry.skills(),
        window=entry.window("time_window"),
        breaks=_breaks(entry),
        speed_factor=speed,
        fixed=costs.figure("fixed"),
        per_hour=costs.figure("per_hour", SECONDS_AN_HOUR),
        per_task_hour=costs.figure("per_task_hour"),
        per_km=costs.figure("per_km"),
        max_tasks=entry.whole("max_tasks"),
        max_travel_time=entry.limit("max_travel_time"),
        max_distance=entry.limit("max_distance"),
    )


def _breaks(vehicle: Entry) -> list[tuple[Window, Cost]]:
    breaks = []
    for position, item in enumerate(vehicle.items("breaks")):
        entry = Entry(item, vehicle.at(f"breaks[{position}]"), _BREAK_KEYS, vehicle.unread)
        if "max_load" in entry.members:
            raise not_honoured(entry.place, "max_load", "a break does not depend on the load")
        if len(windows := entry.windows("time_windows")) != 1:
            raise not_honoured(entry.place, "breaks", "each needs exactly one of 'time_windows'")
        breaks.append((windows[0], entry.figure("service")))
    latests = [latest for (_, latest), _ in breaks]
    if latests != sorted(latests):
        raise not_honoured(vehicle.place, "breaks", "their windows must end in rising order")
    return breaks
